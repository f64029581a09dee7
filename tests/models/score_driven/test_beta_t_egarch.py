import pickle

import numpy as np
import pandas as pd
import pytest
from arch.univariate import SkewStudent
from scipy import special, stats

import scorejump as sj
from examples import each_model
from scorejump.models import model_named

THEIRS, VARIANT = sj.BetaTEGARCH(), sj.BetaTEGARCH(leverage="sdcj")
PARAMS = {"mu": 3e-4, "omega": -9.4, "nu": 7.0, "skew": -0.2, "h1": 1.2e-4}
PARAMS |= {"alpha_slow": 0.06, "beta_slow": 0.99}
PARAMS |= {"alpha_fast": 0.04, "beta_fast": 0.85, "gamma_fast": 0.1}
EXAMPLES = {THEIRS: PARAMS, VARIANT: PARAMS | {"gamma_slow": 0.03}}
SHAPE = np.array([PARAMS["nu"], PARAMS["skew"]])


def oracle(p, returns):
    """Log densities and variances, in the log scale and the skewing of Fernández and Steel.

    The score is a numerical derivative.
    """
    nu, g = p["nu"], np.sqrt((1 + p["skew"]) / (1 - p["skew"]))
    mean = 2 * np.sqrt(nu) / ((nu - 1) * special.beta(nu / 2, 0.5)) * (g - 1 / g)
    variance = nu / (nu - 2) * (g**2 - 1 + g**-2) - mean**2

    def log_density(y, log_scale):
        shock = y / np.exp(log_scale) + mean
        return np.log(2 / (g + 1 / g)) + stats.t.logpdf(shock / g ** np.sign(shock), nu) - log_scale

    level = (p["omega"] - np.log(variance)) / 2
    slow, fast, rows = (np.log(p["h1"]) - p["omega"]) / 2, 0.0, []
    for y in returns - p["mu"]:
        below, here, above = log_density(y, level + slow + fast + np.array([-1e-6, 0, 1e-6]))
        u, h = (above - below) / 2e-6, variance * np.exp(2 * (level + slow + fast))
        rows.append((here, h))
        fall = -y / np.sqrt(h + y**2 / 25) if "gamma_slow" in p else np.sign(-y) * (u + 1)
        slow = p["beta_slow"] * slow + (p["alpha_slow"] * u + p.get("gamma_slow", 0) * fall) / 2
        fast = p["beta_fast"] * fast + (p["alpha_fast"] * u + p["gamma_fast"] * fall) / 2
    return np.transpose(rows)


@each_model(THEIRS, VARIANT)
def test_the_filter_is_the_oracles_through_the_1987_crash(model):
    returns = sj.load_returns("sp500")["1987-06":"1988-06"]
    states = model.fix(returns, EXAMPLES[model]).states
    log_densities, variances = oracle(EXAMPLES[model], returns)
    np.testing.assert_allclose(states["variance"], variances, rtol=1e-7)
    np.testing.assert_allclose(states["log_density"], log_densities, atol=1e-6)


def test_with_one_component_and_no_skew_it_is_log_gas(sp500):
    shared = {name: PARAMS[name] for name in ("mu", "omega", "nu", "h1")}
    nested = sj.LogGAS().fix(sp500, shared | {"alpha": 0.06, "beta": 0.99})
    fit = THEIRS.fix(sp500, PARAMS | {"alpha_fast": 0.0, "gamma_fast": 0.0, "skew": 0.0})
    pd.testing.assert_frame_equal(fit.states, nested.states, rtol=1e-9)


@pytest.mark.parametrize(
    ("nu", "expected"),
    [
        (7.0, [SkewStudent().moment(order, SHAPE) for order in (3, 4)]),
        (3.5, [SkewStudent().moment(3, [3.5, PARAMS["skew"]]), np.inf]),
        (3.0, [np.nan, np.inf]),
    ],
)
def test_the_moments_are_archs(nu, expected, sp500):
    day = THEIRS.fix(sp500[:5], PARAMS | {"nu": nu}).states.iloc[0]
    np.testing.assert_allclose(day[["skewness", "kurtosis"]], expected, rtol=1e-9)


def test_simulated_shocks_follow_the_law():
    paths = THEIRS.simulate(PARAMS, days=20, paths=2500, seed=0)
    shocks = ((paths.returns - PARAMS["mu"]) / paths.variance**0.5).to_numpy().ravel()
    assert stats.kstest(shocks, lambda z: SkewStudent().cdf(z, SHAPE)).pvalue > 0.01
    np.testing.assert_allclose(paths.variance[0], oracle(PARAMS, paths.returns[0])[1], rtol=1e-7)


@each_model(THEIRS, VARIANT)
def test_known_parameters_are_recovered(model):
    truth = EXAMPLES[model]
    fit = model.fit(model.simulate(truth, days=12_000, seed=1).returns[0])
    z = (fit.params - pd.Series(truth)) / fit.std_err
    assert fit.converged
    assert (z.drop("h1").abs() < 4).all()


def test_forecasts_are_the_quantiles_of_simulated_paths(sp500):
    fit = THEIRS.fix(sp500[-300:], PARAMS)
    risk = fit.forecast(horizon=3, levels=0.05, seed=0)
    paths = fit.simulate(days=3, paths=100_000, seed=0).returns
    np.testing.assert_allclose(risk["var"], paths.quantile(0.05, axis=1), rtol=0.025)


def test_a_backtest_forecasts_the_quantile_of_the_windows_fit(sp500, tmp_path, monkeypatch):
    monkeypatch.setenv("SCOREJUMP_BLOCKS", str(tmp_path))
    returns, model = sp500[-1503:], model_named("beta-t-egarch")
    result = sj.backtest(model, returns, window=1500, horizon=1, levels=0.01, refit_every=3, jobs=1)
    p = model.fit(returns[:1500]).params
    deviations = oracle(p, returns)[1][1500:] ** 0.5
    expected = p["mu"] + deviations * SkewStudent().ppf(0.01, p[["nu", "skew"]].to_numpy())
    np.testing.assert_allclose(result.forecasts["var"], expected, rtol=0.01)


def test_a_fit_can_be_stored(sp500, tmp_path):
    fit = VARIANT.fit(sp500[-1500:])
    fit.save(tmp_path / "fit.json")
    assert pickle.loads(pickle.dumps(sj.load_fit(tmp_path / "fit.json"))).summary() == fit.summary()


def test_what_it_cannot_do_is_refused(sp500):
    put = pd.DataFrame([{"expiry": "2020-03-20", "kind": "put", "strike": 3100.0}])
    quotes = sj.read_quotes(put, date="2019-12-31", spot=3230.78, rate=0.015)
    with pytest.raises(sj.InputError, match="Beta-t-EGARCH cannot price options"):
        THEIRS.fix(sp500, PARAMS).price(quotes)
    with pytest.raises(sj.InputError, match="skew must lie between"):
        THEIRS.fix(sp500, PARAMS | {"skew": 1.0})
    with pytest.raises(sj.InputError, match="Unknown leverage"):
        sj.BetaTEGARCH(leverage="none")
