"""The studies behind the two chapters on realized models."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import scorejump as sj
from realized_examples import MODELS, PARAMS, contracts, lharg_history, simulated_table
from scorejump.replication.alitab.data import printed_estimates
from scorejump.replication.alitab.exhibits.premia import printed_overall, printed_premia
from scorejump.replication.alitab.experiments import head_to_head, lharg, premia_fit
from scorejump.report.checks import published_table


@pytest.fixture(scope="module")
def measures():
    """Every column that the studies read, with spikes for the cleaning to cap."""
    table = simulated_table(sj.LHARGARJ(), 420)
    table.loc[table.index[[150, 260, 300]], "crv"] *= 12
    return table.assign(
        rv=table["crv"] + table["jrv"],
        rbv=table["crv"],
        rjv=table["jrv"],
        open_to_close=0.8 * table["return"],
    )


def with_another_future(measures, last):
    """After `last`, returns and measures that would move any cap, factor or target."""
    changed, later = measures.copy(), measures.index > last
    changed.loc[later, "return"] *= -2
    changed.loc[later, ["crv", "rv", "rbv", "jrv", "rjv"]] *= 25
    changed.loc[later, "jump_sum"] *= 5
    return changed


def test_no_forecast_sees_a_later_day_even_through_cleaning_or_rescaling(measures):
    last = measures.index[310]
    assert (lharg.cleaned(measures)["crv"] < measures["crv"])[:last].sum() >= 3
    results = [
        head_to_head.forecast_tomorrow(each, 50, models=MODELS)
        for each in (measures, with_another_future(measures, last))
    ]
    for name, column in [("forecasts", "var"), ("forecasts", "es"), ("windows", "variance")]:
        one, other = (getattr(each, name) for each in results)
        known = one["origin"] <= last
        np.testing.assert_allclose(one[column][known], other[column][known], rtol=1e-8)
        assert (np.abs(one[column] / other[column] - 1)[~known] > 1e-6).all()
    assert (results[0].windows["source"] == "fitted").all()


def test_the_comparison_caps_both_continuous_measures(measures):
    table = head_to_head.capped_alike(measures)
    assert (table["rbv"] < measures["rbv"]).sum() >= 3
    np.testing.assert_array_equal(table["rbv"], table["crv"])


def test_a_rolling_forecast_is_that_of_a_fit_to_its_window(measures):
    model = sj.LHARGARJ()
    result = sj.backtest(model, measures[:303], window=300, horizon=2, paths=500, refit_every=50)
    fit = model.fit(measures[:300])
    tomorrow = model.fix(measures[:301], fit.params).states.iloc[-1]
    first = result.windows.iloc[0]
    assert first["log_score"] == pytest.approx(tomorrow["log_density"], abs=0.02)
    assert first["variance"] == pytest.approx(tomorrow["total_variance"], rel=0.02)
    np.testing.assert_allclose(result.forecasts["var"][:2], fit.forecast(1)["var"], rtol=0.02)


def test_each_loss_judges_the_day_after_its_origin(measures):
    result = head_to_head.forecast_tomorrow(measures, 50, 20, [sj.LHARG(), sj.GARCH()])
    losses, day = head_to_head.daily_losses(result, measures), measures.iloc[-1]
    variance = result.windows.groupby("model")["variance"].last()["GARCH"]
    squares = measures["return"][-20:] ** 2
    measured = measures["rv"][-20:] + 0.2**2 * squares
    proxy = measured.iloc[-1] * squares.mean() / measured.mean()
    assert losses["realized"]["GARCH"][day.name] == pytest.approx(
        np.log(variance) + proxy / variance
    )
    assert all(each.index.equals(measures.index[-20:]) for each in losses.values())


def test_held_out_quotes_and_days_do_not_reach_the_premia(measures):
    last, grid = measures.index[-6], contracts([20, 45], [0.95, 1.0])
    inside = grid.assign(date=last, implied_vol=0.2, held_out=False)

    def found(table, later_volatility):
        outside = grid.assign(implied_vol=later_volatility, held_out=True)
        quotes = pd.concat([inside, outside], ignore_index=True)
        return premia_fit.fit_premia(lharg.cleaned(table), quotes, ["LHARG"])["LHARG"]

    one, other = found(measures, 0.2), found(with_another_future(measures, last), 0.5)
    assert one.premia.params.equals(other.premia.params)
    assert one.fit.params.equals(other.fit.params)
    assert (other.volatilities["premia"][4:] > one.volatilities["premia"][4:]).all()


def test_the_shocks_are_those_of_the_return_equation(measures):
    p = PARAMS["LHARG-ARJ"]
    found = lharg.shocks(sj.LHARGARJ().fix(measures, p))
    np.testing.assert_allclose(found, lharg_history(p, measures)[1])


def test_the_ljung_box_test_has_its_size_and_power():
    noise = pd.DataFrame(np.random.default_rng(0).standard_normal((500, 200)))
    sticky = noise + 0.3 * noise.shift(fill_value=0.0)
    rejected = [
        (lharg.ljung_box_pvalues(lharg.autocorrelations(each, 5), 500) < 0.05).mean()
        for each in (noise, sticky)
    ]
    assert 0.02 <= rejected[0] <= 0.09
    assert rejected[1] > 0.95


def test_the_printed_recursion_is_right_for_one_day_only():
    table = lharg.recursion_check(PARAMS["LHARG"], 20_000, 0)
    assert table["printed"][1] == pytest.approx(table["shifted"][1])
    assert ((table["shifted"] - table["simulated"]).abs() < 4 * table["std_err"]).all()
    assert not abs(table["printed"][22] - table["simulated"][22]) < 20 * table["std_err"][22]


def test_the_published_premia_make_the_intensity_explosive():
    printed = printed_estimates(published_table("alitab-estimates"), "LHARG-ARJ", "first")
    assert lharg.neutral_intensity_persistence(printed["estimate"]) == pytest.approx(
        1.001, abs=5e-4
    )


def test_the_integrated_kernel_gives_a_martingale_and_the_starred_law():
    printed = printed_estimates(published_table("alitab-estimates"), "LHARG-ARJ", "first")
    table = lharg.kernel_check(printed["estimate"])
    assert abs(table["kernel"][1.0]) < 1e-12 < 1e-4 < table["kernel"][3.0]
    np.testing.assert_allclose(table["kernel"], table["mapped"], atol=1e-10)


def test_a_parameter_on_a_bound_is_not_counted_as_near_or_far():
    fit = SimpleNamespace(
        params=pd.Series({"near": 1.0, "far": 1.0, "bound": 1.0, "targeted": 1.0}),
        std_errors=pd.DataFrame({"sandwich": {"near": 0.3, "far": 0.3}}),
        on_bound=("bound",),
    )
    printed = {"estimate": ["1.9", "2.1", "1", "1"], "std_err": ["0.4", "0.4", "0.4", None]}
    near = lharg.near_published(fit, pd.DataFrame(printed, fit.params.index))
    assert near.to_dict() == {"near": True, "far": False}


def test_the_papers_premia_and_overall_errors_are_shown_in_full():
    premia = printed_premia(published_table("alitab-estimates"))
    cell = premia.loc["BPJVM directional", "2007–2011"]
    assert cell == r"${\chi_0 = \text{−2.01}}$, ${\nu_3 = \text{1.70}}$"
    overall = printed_overall(published_table("alitab-option-errors"))
    assert overall.shape == (4, 3)
    assert overall.loc["0.9 to 1.1, paper, 1996–2007", "BPJVM directional"] == "6.77 (0.76)"


def test_a_filter_finds_the_seen_jumps_when_they_are_large():
    generator, days = np.random.default_rng(1), 600
    seen = generator.random(days) < 0.05
    jump_sum = seen * generator.normal(-0.06, 0.005, days)
    table = pd.DataFrame({"return": generator.normal(0, 0.01, days) + jump_sum, "crv": 1e-4})
    table = table.assign(jumps=1 * seen, jump_sum=jump_sum, open_to_close=table["return"])
    still = {"omega_h": np.log(1e-4), "alpha_h": 0, "beta_h": 0, "h1": 1e-4, "lambda_z": 0.5}
    jumps = {"chi": 0.05, "mu": -0.06, "tau2": 2.5e-5, "lambda_y": np.expm1(-0.06 + 1.25e-5)}
    found = head_to_head.jump_days(sj.SDJ().fix(table, still | jumps), table)
    x, j = table["return"].to_numpy()[:, None], np.arange(6)
    joint = stats.poisson.pmf(j, 0.05) * stats.norm.pdf(x, -0.06 * j, (1e-4 + 2.5e-5 * j) ** 0.5)
    np.testing.assert_allclose(found["probability"], 1 - joint[:, 0] / joint.sum(1), atol=1e-7)
    assert head_to_head.agreement(found)["area"] > 0.99
    unrelated = head_to_head.agreement(found.assign(seen=np.roll(seen, 100)))
    assert unrelated["area"] == pytest.approx(0.5, abs=0.15)
