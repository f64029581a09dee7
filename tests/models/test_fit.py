import pickle

import numpy as np
import pytest

import scorejump as sj
from examples import EXAMPLES, SDJ, each_model
from scorejump.distributions import poisson_normal as mixture
from scorejump.estimation.newton import Effort


def test_sdj_reaches_the_cross_checked_estimates(sdj_fit):
    expected = [-9.6321, 0.13488, 0.99202, -4.077, 0.00578, 0.13618, -0.002057, 8.77e-5, 9.66e-5]
    assert sdj_fit.loglikelihood == pytest.approx(25082.76, abs=0.01)
    assert sdj_fit.params.to_numpy() == pytest.approx(expected, rel=3e-3)
    assert (sdj_fit.aic, sdj_fit.bic) == pytest.approx((-50147.52, -50085.15), abs=0.02)
    assert sdj_fit.states["skewness"].min() == pytest.approx(-0.637, abs=0.002)
    assert sdj_fit.states["kurtosis"].max() == pytest.approx(8.99, abs=0.02)


@pytest.mark.parametrize(
    ("model", "floor"),
    [
        (sj.SDSDJ1(), 25242.6),
        (sj.GARCHJ(), 25124.8),
        (sj.DVSDJ(), 25230),
        (sj.HestonNandi(), 24992.5),
        (sj.SDSDJ2(damped=True), 25298),
    ],
)
def test_default_starts_reach_an_interior_maximum(model, floor, sp500):
    fit = model.fit(sp500)
    assert fit.loglikelihood >= floor
    assert fit.converged
    assert not fit.on_bound
    assert fit.std_errors.notna().all(axis=None)
    assert fit.states["intensity"].max() <= 10


@each_model(sj.SDJ(), sj.SDSDJ1(), sj.SDSDJ2(), sj.GARCHJ(), sj.DVSDJ(), sj.HestonNandi())
def test_known_parameters_are_recovered(model, monkeypatch):
    # NumPy's normals keep this sample fixed. DVSDJ's intensity is weakly identified, so on another
    # sample its z-scores can pass 4 though the likelihood ratio is ordinary.
    monkeypatch.setattr(mixture, "standard_normals", np.random.Generator.standard_normal)
    truth = EXAMPLES[model]
    returns = model.simulate(truth, days=12_000, seed=3).returns[0]
    fit = model.fit(returns, starts=2)
    # Twice the gain over the truth is chi-squared, with as many degrees as parameters.
    assert 0 <= 2 * (fit.loglikelihood - model.fix(returns, truth).loglikelihood) < 45
    z = ((fit.params - [truth[name] for name in model.names]) / fit.std_err).dropna()
    assert len(z) >= len(truth) - 3
    assert z.drop(["h1", "chi1"], errors="ignore").abs().max() < 4


@pytest.mark.parametrize("factor", [0.1, 5.0])
def test_the_maximum_is_found_at_any_scale(factor, sp500):
    returns = sp500["2010":]
    fit, scaled = sj.GARCHJ().fit(returns), sj.GARCHJ().fit(factor * returns)
    shift = len(returns) * np.log(factor)
    assert scaled.loglikelihood + shift == pytest.approx(fit.loglikelihood, abs=0.01)


def test_fixed_parameters_are_held_and_not_counted(sp500):
    fit = sj.GARCHJ().fit(sp500, fixed={"c": 3.085})
    assert (fit.params["c"], fit.n_params) == (3.085, 9)
    assert fit.loglikelihood == pytest.approx(24953.5, abs=0.1)
    assert list(fit.std_err.index[fit.std_err.isna()]) == ["c"]


def test_a_parameter_on_its_bound_is_reported():
    noise = np.random.default_rng(0).uniform(-0.02, 0.02, 2000)
    fit = sj.SDJ().fit(noise)
    assert fit.on_bound
    assert fit.std_err[list(fit.on_bound)].isna().all()
    assert fit.on_bound[0] in fit.summary().split("On a bound")[1]


def test_a_climb_cut_short_is_not_called_converged(sdj_fit):
    assert not sj.SDJ().estimate(sdj_fit.sample, [SDJ], effort=Effort(iterations=1)).converged


def test_a_fit_outside_the_domain_warns(sp500):
    with pytest.warns(sj.ConvergenceWarning, match="intensity reaches 15"):
        fit = sj.SDJ().fit(sp500["2018":], fixed={"chi": 15.0})
    assert not fit.converged


def test_one_absurd_return_does_not_stop_a_fit(sp500):
    returns = sp500["2015":].copy()
    returns.iloc[500] = -0.7
    assert sj.SDJ().fit(returns).states["expected_jumps"].iloc[500] > 0.99


def test_fix_gives_the_same_result_type_without_errors(sdj_fit, sp500):
    same = sj.SDJ().fix(sp500, sdj_fit.params[::-1])
    assert same.loglikelihood == sdj_fit.loglikelihood
    assert same.states.index.equals(sp500.index)
    assert same.std_err.isna().all()


def test_a_fit_pickles_and_plots(sp500):
    fit = sj.GARCHJ().fit(sp500["2017":])
    assert pickle.loads(pickle.dumps(fit)).summary() == fit.summary()
    assert fit.plot().axes[0].lines[0].get_ydata() == pytest.approx(100 * fit.returns.to_numpy())


@pytest.mark.parametrize(
    ("params", "message"),
    [
        (SDJ | {"gamma": 1.0}, "Unknown parameter gamma"),
        ({"omega_h": -9.0}, "No value for alpha_h"),
        (SDJ | {"h1": 0.0}, "h1 must be positive"),
        (SDJ | {"mu": np.nan}, "mu must be finite"),
        (list(SDJ.values()), "by name"),
    ],
)
def test_bad_parameters_are_named(params, message, sp500):
    with pytest.raises(sj.InputError, match=message):
        sj.SDJ().fix(sp500, params)
