import pickle

import numpy as np
import pytest
from arch import arch_model
from scipy import stats

import scorejump as sj
from examples import SHARED, each_model, needs_shared
from scorejump.models import model_named

NORMAL = {"mu": 4e-4, "omega": 2e-6, "alpha": 0.08, "beta": 0.9, "h1": 8e-5}
FAT = NORMAL | {"nu": 5.0}
EXAMPLES = {
    sj.GARCH(): NORMAL,
    sj.TGARCH(): FAT,
    sj.TGAS(): FAT,
    sj.LogGAS(): FAT | {"omega": -9.3, "beta": 0.98},
}


def law(params, h):
    if "nu" not in params:
        return stats.norm(params["mu"], np.sqrt(h))
    return stats.t(params["nu"], params["mu"], np.sqrt(h * (1 - 2 / params["nu"])))


@needs_shared
def test_garch_meets_the_benchmark_of_fiorentini_calzolari_and_panattoni():
    in_percent = np.loadtxt(SHARED / "reference" / "dem_gbp.csv")
    fit = sj.GARCH().fit(in_percent / 100)
    units = np.array([100, 100**2, 1, 1])
    estimates = [-0.00619041, 0.0107613, 0.153134, 0.805974]
    assert fit.params.to_numpy()[:4] * units == pytest.approx(estimates, rel=2e-5)
    assert fit.loglikelihood - fit.n_obs * np.log(100) == pytest.approx(-1106.608, abs=5e-4)
    errors = [0.0265228, 0.0139737, 0.0535317]
    assert fit.std_errors.loc["alpha"].to_numpy() == pytest.approx(errors, rel=2e-5)


def test_t_garch_agrees_with_arch_given_the_same_start_up(sp500):
    percent = 100 * sp500
    peer = arch_model(percent, mean="Zero", dist="t")
    theirs = peer.fit(disp="off", backcast=np.mean(percent**2), tol=1e-12)
    fit = sj.TGARCH().fit(sp500, fixed={"mu": 0.0})
    names, units = ["omega", "alpha", "beta", "nu"], np.array([100**2, 1, 1, 1])
    assert fit.params[names].to_numpy() * units == pytest.approx(theirs.params.to_numpy(), rel=1e-4)
    shift = fit.n_obs * np.log(100)
    assert fit.loglikelihood - shift == pytest.approx(theirs.loglikelihood, abs=1e-6)
    errors = fit.std_errors["sandwich"][names].to_numpy() * units
    assert errors == pytest.approx(theirs.std_err.to_numpy(), rel=0.01)
    assert (fit.n_params, fit.on_bound) == (4, ())


def test_t_gas_tends_to_garch_as_the_tails_thin(sp500):
    limit = sj.GARCH().fix(sp500, NORMAL)
    fits = [sj.TGAS().fix(sp500, NORMAL | {"nu": nu}) for nu in (1e4, 1e6, 1e8)]
    for gaps in (
        [np.abs(fit.laws.h / limit.laws.h - 1).max() for fit in fits],
        [fit.loglikelihood - limit.loglikelihood for fit in fits],
    ):
        assert np.divide(gaps[1:], gaps[:-1]) == pytest.approx(0.01, rel=0.02)


@each_model(sj.TGAS(), sj.LogGAS())
def test_the_update_follows_the_numerical_score_through_the_1987_crash(model):
    p, returns = EXAMPLES[model], sj.load_returns("sp500")["1987-06":"1988-06"]
    fit = model.fix(returns, p)
    h, step = fit.laws.h, 1e-5
    up, down = (law(p, h * np.exp(each)).logpdf(returns) for each in (step, -step))
    score = (up - down) / step  # twice the derivative in log h
    if model == sj.TGAS():
        expected = p["omega"] + p["alpha"] * h * score + (p["alpha"] + p["beta"]) * h
    else:
        expected = np.exp(p["omega"] * (1 - p["beta"]) + p["alpha"] * score) * h ** p["beta"]
    np.testing.assert_allclose(h[1:], expected[:-1], rtol=1e-8)
    np.testing.assert_allclose(fit.states["log_density"], law(p, h).logpdf(returns), atol=1e-11)


@each_model(sj.GARCH(), sj.TGAS())
def test_draws_follow_the_law(model):
    p = EXAMPLES[model]
    draws = model.simulate(p, days=1, paths=100_000, seed=0).returns.loc[1]
    assert stats.kstest(draws, law(p, p["h1"]).cdf).pvalue > 0.01


@each_model(sj.TGAS(), sj.LogGAS())
def test_known_parameters_are_recovered(model):
    truth = EXAMPLES[model]
    fit = model.fit(model.simulate(truth, days=12_000, seed=1).returns[0])
    z = (fit.params - [truth[name] for name in model.names]) / fit.std_err
    assert fit.converged
    assert (z.drop("h1").abs() < 4).all()


def test_the_first_variance_can_be_given(sp500):
    fit = sj.TGARCH().fit(sp500["2018":], fixed={"h1": 3e-4})
    assert (fit.laws.h[0], fit.n_params, fit.converged) == (3e-4, 5, True)


def test_a_fit_pickles(sp500):
    fit = sj.TGAS().fit(sp500["2018":])
    assert pickle.loads(pickle.dumps(fit)).summary() == fit.summary()


def test_a_backtest_forecasts_the_quantile_of_each_windows_fit(sp500, tmp_path, monkeypatch):
    monkeypatch.setenv("SCOREJUMP_BLOCKS", str(tmp_path))
    returns, model = sp500[-503:], model_named("t-gas")
    result = sj.backtest(model, returns, window=500, horizon=1, levels=0.01, jobs=1)
    fits = [model.fit(returns[day : day + 500]) for day in range(3)]
    expected = [law(fit.params, fit.next_law.h).ppf(0.01) for fit in fits]
    assert result.forecasts["var"].to_numpy() == pytest.approx(expected, rel=0.02)


def test_tails_too_fat_for_a_variance_are_refused(sp500):
    with pytest.raises(sj.InputError, match="nu must exceed 2"):
        sj.TGAS().fix(sp500, FAT | {"nu": 2.0})
