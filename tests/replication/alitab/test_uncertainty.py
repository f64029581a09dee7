"""The intervals, the integral and the floor's effect, each against something independent."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import scorejump as sj
from realized_examples import PARAMS, contracts, simulated_table
from scorejump.filters.observed import ObservedRule
from scorejump.replication.alitab.data import printed_column
from scorejump.replication.alitab.experiments import (
    floor,
    intervals,
    lharg,
    option_errors,
    realized_measures,
)
from scorejump.replication.alitab.experiments.induction import induction_errors


def printed(model, **changes):
    column = printed_column(model.family, "first")["estimate"]
    return pd.Series(lharg.as_params(model, column) | changes)


def test_the_integral_confirms_the_recursion_and_would_notice_a_wrong_one(monkeypatch):
    p, log_mgf = printed(sj.LHARGARJ()), ObservedRule.log_mgf
    assert induction_errors(p, -3.0).abs().max() < 1e-11

    def without_monthly_leverage(self, vector, *others):
        return log_mgf(self, vector * (p.index != "alpha_m"), *others)

    monkeypatch.setattr(ObservedRule, "log_mgf", without_monthly_leverage)
    assert abs(induction_errors(p, -3.0)[22]) > 1e-8


@pytest.mark.parametrize("model", [sj.LHARG(), sj.LHARGARJ()], ids=lambda model: model.label)
def test_the_floor_explains_the_gap_between_the_transform_and_simulation(model):
    p = printed(model, lambda_c=0.0, gamma=1500.0, overnight=1.5)
    state = 0.3 * model.rule.filter(p.to_numpy()[:, None], np.empty(0))[0][:, :, 0]
    fit = SimpleNamespace(model=model, params=p, state_path=state)
    table = floor._gaps(SimpleNamespace(fit=fit, premia=SimpleNamespace(params={})), 50_000, 0)
    left = floor.unexplained(table)
    assert ((table["simulated"] - table["cos"]) / table["std_err"]).max() > 6
    assert (left["left"].abs() < 3.5 * left["left_err"]).all()


def test_a_model_that_stays_off_the_floor_gains_nothing():
    model = sj.LHARG()
    p = printed(model, alpha_d=0.0, alpha_w=0.0, alpha_m=0.0)
    state = model.rule.filter(p.to_numpy()[:, None], np.empty(0))[0][0, :, 0]
    assert not floor.floor_effect(model, p, state, 5, np.array([1.02]), 50, 0)["floor"].any()


def test_the_three_leverages_are_the_covariances_of_simulated_days():
    """Jumps are made large enough to measure, and lambda_c = 1/2 removes a term (2.11) omits."""
    model = sj.LHARGARJ()
    jumps = {"omega_bar": 0.5, "xi": 0.2, "zeta": 0.5, "lambda_j": -80.0}
    p = printed(model, lambda_c=0.5, **jumps)
    paths = model.simulate(p, 2, 400_000, seed=0)
    tomorrow = {"intensity": paths.intensity, "JRV": paths.measures["jrv"]}
    tomorrow["CRV"] = paths.measures["crv"]
    for name, covariance in intervals.leverages(p, p).items():
        assert paths.returns.iloc[0].cov(tomorrow[name].iloc[1]) == pytest.approx(
            covariance, rel=0.15
        )


def test_the_delta_method_agrees_with_the_sandwich_covariance():
    fit = sj.LHARG().fit(simulated_table(sj.LHARG(), 1500))
    names, weights = ["beta_d", "beta_w"], np.array([1.0, -2.0])
    gap = intervals.of_estimates(fit, lambda p: p[names] @ weights)
    variance = weights @ fit.covariance("sandwich").loc[names, names] @ weights
    assert gap.high - gap.estimate == pytest.approx(1.96 * variance**0.5, rel=1e-3)
    assert intervals.of_estimates(fit, lambda p: 1.0).sign == 0


def test_daily_statistics_match_scipy_and_their_intervals_cover():
    generator = np.random.default_rng(0)
    x, y = (pd.Series(generator.standard_gamma(shape, 3000)) for shape in (9, 2))
    for power, shape in [(3, stats.skew), (4, stats.kurtosis)]:
        found = intervals.nearer_to_normal(x, y, power).estimate
        assert found == pytest.approx(abs(shape(y)) - abs(shape(x)))
    good, bad = (pd.DataFrame({"predicted": each, "realized": x + y}) for each in (x, y))
    lines = lharg.regression(good), lharg.regression(bad)
    assert intervals.slope(good).estimate == pytest.approx(lines[0]["slope"])
    gain = intervals.explained_gap(good, bad).estimate
    assert gain == pytest.approx(lines[0]["r2"] - lines[1]["r2"])
    slow = x.rolling(10, min_periods=1).mean()
    means = [realized_measures.autocorrelations(each, 22)["value"].mean() for each in (slow, y)]
    lead = intervals.mean_autocorrelation(slow, 22, y)
    assert lead.estimate == pytest.approx(means[0] - means[1])
    rare = (pd.Series(generator.poisson(0.1, 2000) * 1.0) for _ in range(200))
    assert np.mean([intervals.mean_autocorrelation(each, 22).sign != 0 for each in rare]) < 0.1


def test_the_day_before_is_the_state_that_has_not_seen_the_quotes_day():
    model, p = sj.LHARG(), PARAMS["LHARG"]
    table = simulated_table(model, 420)
    quotes = contracts([20], [0.95, 1.0]).assign(date=table.index[-1])
    found = option_errors._from_day_before(model, p, {}, table, quotes)
    earlier = model.fix(table[:-1], p).price(quotes.assign(date=table.index[-2]))
    np.testing.assert_allclose(found, earlier["implied_vol"])
