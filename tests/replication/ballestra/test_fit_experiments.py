from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import scorejump as sj
from examples import SDJ
from scorejump.execution import BLOCKS, JOBS
from scorejump.models.result import Fit
from scorejump.replication.ballestra.experiments import fit_choices, replies
from scorejump.replication.ballestra.experiments.estimation import below_quantiles
from scorejump.replication.ballestra.experiments.standard_errors import (
    Refits,
    parametric_bootstrap,
)


@pytest.fixture(autouse=True)
def own_blocks(tmp_path, monkeypatch):
    monkeypatch.setenv(BLOCKS, str(tmp_path))
    monkeypatch.setenv(JOBS, "1")


def test_leverage_is_the_only_thing_added_to_sdj(sp500):
    returns = sp500.iloc[:50]
    plain = sj.SDJ().fix(returns, SDJ).states
    zero, some = (
        replies.LeveragedSDJ().fix(returns, SDJ | {"leverage": each}).states for each in (0, 0.1)
    )
    np.testing.assert_allclose(zero, plain)
    z = (returns.iloc[0] - plain["mean"].iloc[0]) / plain["total_variance"].iloc[0] ** 0.5
    assert some["variance"].iloc[1] == pytest.approx(plain["variance"].iloc[1] * np.exp(-0.1 * z))


def test_without_the_limit_a_rejected_higher_maximum_wins(sp500):
    high = sj.SDJ().fit(sp500.iloc[:1000])
    assert replies.without_limit(high).log_densities.sum() == pytest.approx(high.loglikelihood)
    low = sj.SDJ().fit(sp500.iloc[:1000], fixed={"beta_h": 0.5})
    candidates = [low.search.best, replace(high.search.best, rejection="too many jumps")]
    fit = Fit(low.model, low.sample, low.vector, replace(high.search, candidates=candidates))
    free = replies.without_limit(fit)
    assert free.converged
    assert free.log_densities.sum() == pytest.approx(high.loglikelihood)


def test_each_choice_is_refitted_on_its_own_sample(sp500):
    returns = sp500.iloc[:600]
    late, early, rated, total = (
        each["SDJ"] for each in fit_choices.refits([sj.SDJ()], returns, 2 * returns).values()
    )
    assert late.returns.equals(returns.iloc[100:]) and early.returns.equals(returns.iloc[:500])
    assert rated.loglikelihood == sj.SDJ().fit(returns, rate=0.03 / 252).loglikelihood
    assert total.returns.equals(2 * returns)


def test_returns_are_counted_below_the_quantiles_of_a_normal_model(sp500):
    params = {"omega": 1e-4, "alpha": 0, "beta": 0, "c": 0, "lambda_z": 0.5, "h1": 1e-4}
    for level, share in below_quantiles(sj.HestonNandi().fix(sp500, params)).items():
        counted = 100 * (sp500 < 0.01 * stats.norm.ppf(level / 100)).mean()
        assert share.low < share.estimate == pytest.approx(counted, abs=0.06)


def test_coverage_is_that_of_normal_theory_and_leaves_out_the_first_state():
    draws = np.random.default_rng(0).standard_normal((4000, 3)) * [1, 1, 100]
    estimates = pd.DataFrame(draws, columns=["a", "b", "h1"])
    refits = Refits(0 * estimates.iloc[0], estimates, 0 * estimates + 1, 4000)
    for error in (1.0, 0.1):
        expected = 100 * (2 * stats.norm.cdf(1.96 * error) - 1)
        assert refits.coverage(error * refits.std_errs).estimate == pytest.approx(expected, abs=1)
    assert refits.coverage(np.nan * refits.std_errs).estimate == 0


def test_the_bootstrap_draws_distinct_samples_around_the_truth(sp500):
    fit = sj.SDJ().fit(sp500)
    refits = parametric_bootstrap(fit, 6, seed=0)
    assert refits.estimates["alpha_h"].nunique() == 6
    errors = (refits.estimates.mean() - fit.params) / fit.std_err
    assert errors.drop("h1").abs().max() < 2
    assert not refits.estimates.equals(parametric_bootstrap(fit, 6, seed=1).estimates)


def test_a_limit_on_a_constant_intensity_is_the_same_as_holding_it_there(sp500):
    fit = sj.SDJ().fit(sp500.iloc[:2000])
    limit = fit.params["chi"] / 3
    held = sj.SDJ().fit(fit.returns, fixed={"chi": limit}).loglikelihood
    assert held < fit.loglikelihood - 0.5
    limited = replies.within_intensity(fit, limit).log_densities.sum()
    assert limited == pytest.approx(held, abs=0.1)
