import numpy as np
import pandas as pd
import pytest
from scipy import stats

import scorejump as sj
from scorejump.replication.pan import experiments as study
from scorejump.replication.pan import published

PARAMS = {"mu": 5e-4, "p": 0.05, "mu_jump": -0.015, "tau2": 4e-4, "h_reset": 2e-4}
PARAMS |= {"omega": 3e-6, "alpha": 0.1, "beta": 0.82, "h1": 1e-4}


def test_the_papers_calendar_has_its_count_and_the_same_total_return():
    traded = sj.load_returns("sp500")["1986":"1996"]
    filled = study.on_weekdays(traded, "1986-01-01", "1996-12-31")
    assert len(filled) == 2870
    assert filled.sum() == pytest.approx(traded.sum())


def test_implied_moments_agree_with_simulation():
    paths = sj.Reset().simulate(PARAMS, days=600, paths=5000, seed=0)
    returns, h = paths.returns.to_numpy()[100:], paths.variance.to_numpy()[100:]
    x = returns.ravel()
    simulated = [x.mean(), x.std(), stats.skew(x), stats.kurtosis(x, fisher=False)]
    implied = study.implied_moments(PARAMS, 1)
    assert implied["mean"] == pytest.approx(simulated[0], abs=4 * stats.sem(x))
    np.testing.assert_allclose(implied[1:], simulated[1:], rtol=0.02)
    np.testing.assert_allclose(study.variance_moments(PARAMS), [h.mean(), (h**2).mean()], rtol=0.01)
    found = study.characteristics(PARAMS, 1)
    for name, today in [("autocorrelation", h), ("correlation", returns)]:
        expected = np.corrcoef(today[:-1].ravel(), h[1:].ravel())[0, 1]
        assert found[name] == pytest.approx(expected, abs=0.004)


def test_garchs_kurtosis_is_bollerslevs_and_may_not_exist():
    params = {"mu": 0.0, "omega": 1e-6, "alpha": 0.1, "beta": 0.85}
    expected = 3 * (1 - 0.95**2) / (1 - 0.95**2 - 2 * 0.1**2)
    assert study.implied_moments(params, 252)["kurtosis"] == pytest.approx(expected)
    assert study.implied_moments(params | {"alpha": 0.14}, 252)["kurtosis"] == np.inf


def test_sample_moments_have_the_normal_laws_errors():
    n = 100_000
    returns = pd.Series(np.random.default_rng(0).normal(1e-3, 0.01, n))
    found = study.sample_moments(returns, 1)
    skewness, kurtosis = stats.skew(returns), stats.kurtosis(returns, fisher=False)
    expected = [returns.mean(), returns.std(ddof=0), skewness, kurtosis]
    np.testing.assert_allclose(found["estimate"], expected)
    np.testing.assert_allclose(found["std_err"], np.sqrt([1e-4, 5e-5, 6, 24]) / n**0.5, rtol=0.05)


def test_the_means_error_weighs_five_lags_as_newey_and_west_do(sp500):
    x = (sp500 - sp500.mean()).to_numpy()
    long_run = x @ x + 2 * sum((1 - k / 6) * (x[k:] @ x[:-k]) for k in range(1, 6))
    error = study.sample_moments(sp500, 1)["std_err"]["mean"]
    assert error == pytest.approx(long_run**0.5 / len(x), rel=1e-6)


def test_ratios_without_jumps_are_small_and_seeded(sp500):
    garch = sj.GARCH().fit(sp500[:300])
    ratios = study.ratios_without_jumps(garch, 2, seed=0)
    assert ((ratios >= 0) & (ratios < 25)).all()
    assert ratios[0] != ratios[1]


def test_the_aftermath_pools_the_forecasts_of_the_days_that_follow(sp500):
    fit = sj.Reset().fix(sp500[:60], PARAMS)
    variances = fit.states["total_variance"].iloc[31:51]
    found = study.aftermath(fit, sp500.index[30], 252)
    assert found["throughout"] == pytest.approx(np.sqrt(252 * variances.mean()))


def test_the_printed_recursion_is_bayes_rule_only_if_the_nodes_share_a_variance(sp500):
    flat = PARAMS | {"omega": 2e-4, "alpha": 0.0, "beta": 0.0, "h1": 2e-4}
    assert study.misplaced_probability(sj.Reset().fix(sp500[:300], flat)).max() < 1e-9
    assert study.misplaced_probability(sj.Reset().fix(sp500[:300], PARAMS)).max() > 0.01


def test_the_wait_at_the_papers_estimates_is_that_of_a_normal_tail():
    chance = stats.norm.cdf(np.log(0.8), -0.0183, np.hypot(0.049, 0.13 / 260**0.5))
    assert published.wait_from_text(0.2) == pytest.approx(1 / (260 * 0.0124 * chance))


def test_jumps_alone_has_one_maximum_whatever_the_seed():
    returns = study.on_weekdays(sj.load_returns("sp500"), "1986-01-01", "1996-12-31")
    model = sj.Reset(variance="constant")
    found = [model.fit(returns, starts=6, seed=seed).loglikelihood for seed in (1, 2)]
    np.testing.assert_allclose(found, model.fit(returns).loglikelihood, atol=0.01)
