"""The global search on returns and options."""

import numpy as np
import pandas as pd
import pytest

import scorejump as sj
from examples import EXAMPLES, SHARED, needs_shared
from scorejump.data import filter_quotes
from scorejump.workflows.calibration.confirmation import fine_volatilities, grid_artefact
from scorejump.workflows.calibration.option_likelihood import JointLikelihood


def panel(model, params, contracts, seed, noise=0.03):
    """Simulated returns, and short options at the true parameters with some noise."""
    returns = model.simulate(params, days=500, seed=seed).returns[0]
    returns.index = pd.bdate_range("2010", periods=len(returns))
    quotes = contracts(returns.index[99::100], [8, 16], [94, 97, 100, 102])
    errors = np.random.default_rng(seed).normal(0, noise, len(quotes))
    exact = fine_volatilities(model.fix(returns, params), quotes)
    return returns, quotes.assign(implied_vol=exact / (1 - errors))


@pytest.mark.filterwarnings("ignore::scorejump.ConvergenceWarning")
@pytest.mark.parametrize(
    ("model", "seed"), [(sj.GARCHJ(), 0), (sj.GARCHJ(), 1), (sj.SDSDJ1(), 2), (sj.DVSDJ(), 3)]
)
def test_a_joint_fit_never_ends_below_one_that_it_nests(model, seed, contracts):
    (smaller,) = model.nested()
    returns, quotes = panel(smaller, EXAMPLES[smaller], contracts, seed)
    floor = sj.calibrate(smaller.fit(returns), quotes, iterations=11)
    joint = sj.calibrate(model.fit(returns), quotes, iterations=11, starts=3)
    assert smaller.label in joint.runs["start"].tolist()
    assert joint.loglikelihood > floor.loglikelihood - 0.5


def test_crashes_beyond_the_bounds_for_returns_are_found_on_any_number_of_threads(contracts):
    model = sj.SDJ()
    truth = EXAMPLES[model] | {"chi": 4e-4, "mu": -0.16, "tau2": 1e-3, "lambda_y": 0.5}
    returns, quotes = panel(model, truth, contracts, 0, noise=0.01)
    one, two = (sj.calibrate(model.fit(returns), quotes, jobs=jobs) for jobs in (1, 2))
    assert one.runs.equals(two.runs)
    assert one.converged
    assert one.loglikelihood > one.likelihood(model.fix(returns, truth).vector[:, None]).value
    assert one.evidence.reached > 1
    assert str(one.evidence) in one.summary()


def test_an_intensity_that_explodes_beyond_the_grids_edge_fails_the_simulation(sp500, contracts):
    model, quotes = sj.SDSDJ1(), contracts(["2019-05-01"], [60, 200], [85, 95, 100, 105])
    explosive = [-10.7, 0.028, 0.985, -0.006, -8.04, 0.0115, 0.714, 0.235]
    explosive += [5.5, 0.99, 0.039, 0.00113, 9e-5, 7e-4]

    def reason(params):
        fit = model.fix(sp500, params)
        fitted = quotes.assign(implied_vol=fine_volatilities(fit, quotes))
        return grid_artefact(fit, fitted, JointLikelihood(fit, fitted, 0, 0).errors(fit.vector))

    assert "by simulation" in reason(dict(zip(model.names, explosive, strict=True)))
    assert reason(EXAMPLES[model]) == ""


@needs_shared
@pytest.mark.parametrize(("model", "floor"), [(sj.SDJ(), 18_597), (sj.GARCHJ(), 19_308)])
def test_the_spx_panel_reaches_the_cross_checked_maxima(model, floor, sp500, monkeypatch):
    monkeypatch.setenv("SCOREJUMP_DATA", str(SHARED / "data"))
    quotes = filter_quotes(sj.load_quotes("spx-options"))[0].query("date <= '2019-06-19'")
    joint = sj.calibrate(model.fit(sp500[:"2019-06-19"]), quotes)
    assert joint.converged
    assert joint.loglikelihood > floor


@needs_shared
@pytest.mark.filterwarnings("ignore::scorejump.ConvergenceWarning")
def test_a_self_exciting_start_leads_dvsdj_past_the_cross_checked_maximum(sp500, monkeypatch):
    monkeypatch.setenv("SCOREJUMP_DATA", str(SHARED / "data"))
    quotes = filter_quotes(sj.load_quotes("spx-options"))[0].query("date <= '2019-06-19'")
    model, returns = sj.DVSDJ(), sp500[:"2019-06-19"]
    start = model.option_starts(model.scale(model.fit(returns).sample))[0]
    given = model.fix(returns, {name: start[name] for name in model.names})
    joint = sj.calibrate(given, quotes, iterations=8)
    assert joint.loglikelihood > 22_900
    assert grid_artefact(joint.fit, quotes, joint.likelihood.errors(joint.fit.vector)) == ""
