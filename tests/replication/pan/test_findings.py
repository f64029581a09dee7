import numpy as np
import pandas as pd
import pytest
from scipy import stats

import scorejump as sj
from scorejump.replication.pan import findings, overshoot
from scorejump.report.gaps import mean_gap

GARCH = {"mu": 0.0, "omega": 2e-6, "alpha": 0.08, "beta": 0.9, "h1": 1e-4}
ALONE = {"mu": 0.0, "p": 0.05, "mu_jump": -0.02, "tau2": 9e-4, "h_reset": 5e-5}


def simulated(model, params, days):
    values = model.simulate(params, days, seed=0).returns[0].to_numpy()
    return pd.Series(values, pd.bdate_range("2000-01-03", periods=days))


def test_the_influence_terms_have_the_estimates_as_means_and_the_sandwichs_errors(sp500):
    fit = sj.GARCH().fit(sp500[:1500], fixed={"h1": 1e-4})
    terms = findings.influence(fit, lambda params, year: params, 1).drop(columns="h1")
    np.testing.assert_allclose(terms.mean(), fit.params.drop("h1"))
    np.testing.assert_allclose(terms.sem(), fit.std_errors["sandwich"].drop("h1"), rtol=0.02)


def test_the_influence_on_a_mean_is_the_return_itself(sp500):
    returns = sp500[:500]
    still = {"alpha": 0.0, "beta": 0.0, "omega": returns.var(), "h1": returns.var()}
    terms = findings.influence(sj.GARCH().fit(returns, fixed=still), lambda p, _: p, 1)
    np.testing.assert_allclose(terms["mu"], returns, atol=1e-5)


def test_jumps_favour_turbulent_days_only_if_the_volatility_moves():
    alone = sj.Reset(variance="constant")
    moving, steady = simulated(sj.GARCH(), GARCH, 4000), simulated(alone, ALONE, 4000)
    signs = [
        findings.jumps_in_turbulence(alone.fix(each, ALONE), sj.GARCH().fix(each, GARCH), 252).sign
        for each in (moving, steady)
    ]
    assert signs == [1, 0]


def test_a_forecast_twice_too_high_has_an_excess_of_a_half():
    returns = simulated(sj.GARCH(), GARCH, 4000)
    doubled = {name: 2 * GARCH[name] for name in ("omega", "alpha", "h1")}
    for params, expected in [(GARCH, 0.0), (GARCH | doubled, 0.5)]:
        gap = overshoot.excess(sj.GARCH().fix(returns, params), returns.index)
        assert gap.low < expected < gap.high < gap.low + 0.15


def test_the_overshoot_is_that_of_a_plain_garch_recursion(sp500):
    returns, h = sp500[:200], [GARCH["h1"]]
    for each in returns[:-1]:
        h.append(GARCH["omega"] + GARCH["alpha"] * each**2 + GARCH["beta"] * h[-1])
    squares = (returns**2 / h).iloc[101:121]
    garch, alone = sj.GARCH().fix(returns, GARCH), sj.Reset(variance="constant").fix(returns, ALONE)
    found = overshoot.Overshoot.of(garch, alone, returns.index[100], 252)
    assert found.excess.interval == pytest.approx(mean_gap(1 - squares).interval)
    assert found.chance == pytest.approx(stats.chi2.cdf(squares.sum(), 20))
    assert found.too_high == (squares < 1).sum()


def test_the_days_after_a_jump_leave_out_its_own():
    returns = pd.Series(1e-3, pd.bdate_range("2000-01-03", periods=60))
    returns.iloc[10] = -0.08
    fit = sj.Reset(variance="constant").fix(returns, ALONE)
    assert overshoot.days_after_jumps(fit).equals(returns.index[11:31])
