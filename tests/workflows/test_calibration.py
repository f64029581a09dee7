import warnings

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import scorejump as sj
from examples import EXAMPLES
from scorejump.replication.ballestra.experiments.restarts import restarts
from scorejump.replication.common import option_fit
from scorejump.workflows.calibration.confirmation import fine_volatilities
from scorejump.workflows.calibration.joint import JointLikelihood

MODEL = sj.GARCHJ()
TRUTH = EXAMPLES[MODEL] | {"lambda_y": 0.01, "mu": -0.02, "tau2": 2e-4}


@pytest.fixture(scope="module")
def market(contracts):
    """Simulated returns, and volatilities at the true parameters with errors of 2%."""
    returns = MODEL.simulate(TRUTH, days=5000, seed=0).returns[0]
    returns.index = pd.bdate_range("2010", periods=len(returns))
    quotes = contracts(returns.index[99::120], [10, 30, 60], [94, 97, 100, 102])
    exact = MODEL.fix(returns, TRUTH).price(quotes, paths=32_768, seed=1)["implied_vol"]
    errors = np.random.default_rng(0).normal(0, 0.02, len(quotes))
    return returns, quotes.assign(implied_vol=exact / (1 - errors), spot=100.0)


def test_known_parameters_are_recovered_from_a_simulated_panel(market):
    returns, quotes = market
    alone = MODEL.fit(returns)
    joint = sj.calibrate(alone, quotes, paths=2048)
    assert joint.converged
    assert joint.sigma_u == pytest.approx(0.02, rel=0.15)
    assert joint.loglikelihood > joint.likelihood(MODEL.fix(returns, TRUTH).vector[:, None]).value
    assert ((joint.params - pd.Series(TRUTH)) / joint.std_err).abs().max(skipna=False) < 4
    for name in ("alpha", "beta", "c"):
        assert joint.params[name] == pytest.approx(TRUTH[name], rel=0.1)
        assert joint.std_err[name] < alone.std_err[name] / 3


def test_restarts_run_from_each_start_and_stay_below_the_maximum(market):
    returns, quotes = market
    starts, ends = (restarts([MODEL], returns, quotes, steps, 2) for steps in (0, 2))
    best = sj.calibrate(MODEL.fit(returns.loc[: quotes["date"].max()]), quotes).loglikelihood
    assert list(ends.index) == [("GARCHJ", 1), ("GARCHJ", 2)]
    assert (starts["loglikelihood"] < ends["loglikelihood"]).all()
    assert (ends["loglikelihood"] < best).all()


def test_the_objective_is_equation_41(market):
    returns, quotes = market
    fit = MODEL.fix(returns, TRUTH)
    likelihood = JointLikelihood(fit, quotes, 256, 0)
    u = likelihood.errors(fit.vector)
    options = stats.norm.logpdf(u, 0, np.sqrt(np.mean(u**2))).sum()
    half = (len(returns) + len(u)) / 2
    expected = half * fit.loglikelihood / len(returns) + half * options / len(u)
    assert likelihood(fit.vector[:, None]).value == pytest.approx(expected)


def test_threads_change_no_number(market):
    returns, quotes = market
    fit = MODEL.fix(returns, TRUTH | {"c": 100.0})
    with pytest.warns(sj.ConvergenceWarning, match="predicted improvement is still"):
        one, two = (sj.calibrate(fit, quotes, iterations=1, jobs=jobs) for jobs in (1, 2))
    assert one.params.equals(two.params)
    assert not one.params.equals(fit.params)


def test_a_model_or_a_raw_table_is_refused_with_the_mend(market):
    returns, quotes = market
    with pytest.raises(sj.InputError, match="starts from a fit"):
        sj.calibrate(MODEL, quotes)
    with pytest.raises(sj.InputError, match="read_quotes"):
        sj.calibrate(MODEL.fix(returns, TRUTH), "quotes.csv")


def test_a_two_state_model_reaches_the_noise_from_a_distant_jump_premium(sp500, contracts):
    model, returns = sj.SDSDJ1(), sp500["2015":]
    truth = model.fix(returns, EXAMPLES[model] | {"lambda_y": -0.002})
    quotes = contracts(returns.index[100::200], [10, 20], [95, 98, 101])
    errors = np.random.default_rng(0).normal(0, 0.02, len(quotes))
    quotes["implied_vol"] = fine_volatilities(truth, quotes) * (1 + errors)
    start = model.fix(returns, EXAMPLES[model])
    with warnings.catch_warnings(action="ignore", category=sj.ConvergenceWarning):
        joint = sj.calibrate(start, quotes, iterations=10, jobs=1)
    assert np.abs(joint.likelihood.errors(start.vector)).mean() > 0.1
    assert joint.sigma_u < 0.025


def test_failing_to_price_never_helps(market):
    returns, quotes = market
    likelihood = JointLikelihood(MODEL.fix(returns, TRUTH), quotes, 64, 0)
    impossible = MODEL.fix(returns, TRUTH | {"tau2": 0.0, "lambda_y": -0.5})
    assert np.isnan(likelihood(impossible.vector[:, None]).value)
    models = pd.DataFrame({"poor": 1.5 * quotes["implied_vol"], "silent": np.nan})
    errors = option_fit.ivrmse(models, quotes, "forward").iloc[0]
    assert errors["silent"] == pytest.approx(2 * errors["poor"])


def test_nothing_held_out_reaches_the_estimates(market, monkeypatch):
    monkeypatch.setenv("SCOREJUMP_JOBS", "1")
    returns, quotes = market
    panel = option_fit.classify(quotes[-72:], 2, None)
    later = returns.index > panel.loc[~panel["held_out"], "date"].max()
    changed = panel.assign(implied_vol=panel["implied_vol"].mask(panel["held_out"], 0.5))
    one, two = (
        option_fit.fit_options([MODEL], *data, option_fit.Sizes(64, 2, 64), 0)["GARCHJ"]
        for data in [(returns, panel), (returns.mask(later, 2 * returns), changed)]
    )
    assert one.params.equals(two.params)
    assert not one.volatilities.equals(two.volatilities)
