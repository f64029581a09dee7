import numpy as np
import pandas as pd
import pytest
from scipy import signal, stats

import scorejump as sj
from scorejump.data import open_realized
from scorejump.workflows.calibration.index_errors import IndexErrors, Observed

TRUTH = {"omega": 2e-7, "alpha": 3e-6, "beta": 0.8, "c": 220, "lambda_z": 8, "h1": 1e-4}


def persistent_errors(days, rho=0.8, size=0.01):
    shocks = np.random.default_rng(0).normal(0, size, (days, 6))
    return signal.lfilter([1], [1, -rho], shocks[:, :1] + 0.5 * shocks[:, 1:], axis=0)


@pytest.fixture(scope="module")
def market():
    values = sj.HestonNandi().simulate(TRUTH, 1500, seed=1).returns.iloc[:, 0].to_numpy()
    returns = pd.Series(values, pd.bdate_range("2010-01-04", periods=1500))
    indices = sj.HestonNandi().fix(returns, TRUTH).implied_indices()
    return returns, indices * np.exp(persistent_errors(1500))


def test_the_errors_likelihood_is_that_of_a_normal_vector_autoregression():
    errors = persistent_errors(3000)
    found = IndexErrors(Observed(np.arange(3000), np.ones((3000, 5))), 0.99).innovations(errors)
    assert list(found.persistence.values()) == pytest.approx([0.8] * 5, abs=0.03)
    shocks = errors[1:] - np.array([*found.persistence.values()]) * errors[:-1]
    law = stats.multivariate_normal(cov=shocks.T @ shocks / len(shocks))
    assert found.loglikelihood == pytest.approx(law.logpdf(shocks).sum(), rel=1e-9)


def test_a_persistent_error_is_not_counted_on_every_day():
    observed, errors = Observed(np.arange(3000), np.ones((3000, 5))), persistent_errors(3000)

    def cost_of_a_bias(limit):
        values = [IndexErrors(observed, limit).innovations(errors + b)[0] for b in (0, 0.01)]
        return values[0] - values[1]

    assert 0 < 10 * cost_of_a_bias(0.9) < cost_of_a_bias(0)


@pytest.mark.parametrize("kept", [lambda each: each, lambda each: each[["vix"]][::5]])
def test_a_calibration_recovers_the_risk_neutral_dynamics(market, kept):
    returns, indices = market
    joint = sj.calibrate(sj.HestonNandi().fit(returns), kept(indices), starts=3)
    truth = sj.HestonNandi().fix(returns, TRUTH).implied_indices()[100:]
    assert joint.converged
    pd.testing.assert_frame_equal(joint.fit.implied_indices()[100:], truth, rtol=0.03)
    assert "persistence" in joint.summary()


def test_premia_are_recovered_from_indices():
    measures = open_realized("spy-1min", stand_in=True).measures.dropna(subset="return")[-1000:]
    fit = sj.LHARG().fit(measures)
    indices = fit.implied_indices(premia={"nu_c": -1500})
    indices.iloc[:400, 0] = np.nan
    assert sj.calibrate_premia(fit, indices).params["nu_c"] == pytest.approx(-1500, rel=0.01)


@pytest.mark.parametrize(
    ("spoil", "options", "message"),
    [
        (lambda each: each / 100, {}, "too low"),
        (lambda each: each.shift(4000, freq="D"), {}, "No index shares 30 days"),
        (lambda each: each.reset_index(drop=True), {}, "dated"),
        (lambda each: each, {"persistence": 1}, "from 0 to under 1"),
    ],
)
def test_refusals(market, spoil, options, message):
    returns, indices = market
    with pytest.raises(sj.InputError, match=message):
        sj.calibrate(sj.HestonNandi().fix(returns, TRUTH), spoil(indices), **options)
