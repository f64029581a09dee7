import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import oracle
import scorejump as sj
from examples import EXAMPLES, SDJ, each_model
from scorejump.report.checks import published_table
from scorejump.report.estimates import published_params

COLUMNS = ["variance", "intensity", "log_density", "expected_jumps", "normal_shock", "jump_shock"]


def table_1(model):
    table = published_table("ballestra-estimates")
    return published_params(table[table["model"] == model.family]).to_dict()


@each_model()
def test_filter_matches_the_oracle_through_the_1987_crash(model):
    returns = sj.load_returns("sp500")["1987-06":"1988-06"]
    fit = model.fix(returns, EXAMPLES[model])
    got, expected = fit.states[COLUMNS].to_numpy(), oracle.run(model, EXAMPLES[model], returns)
    assert np.isfinite(expected).all()
    np.testing.assert_allclose(got[:, :2], expected[:, :2], rtol=1e-8)
    np.testing.assert_allclose(got[:, 2:], expected[:, 2:], atol=1e-8, rtol=0)
    assert fit.loglikelihood == pytest.approx(expected[:, 2].sum(), abs=1e-7)


@each_model()
@given(log_h=st.floats(-12, -5), log_chi=st.floats(-6, np.log(10)), x=st.floats(-0.25, 0.12))
def test_one_step_matches_the_oracle_from_any_state(model, log_h, log_chi, x):
    h, chi = np.exp(log_h), np.exp(log_chi) if "mu" in model.names else 0.0
    changes = {"h1": h, "chi": chi, "chi1": chi}
    params = {name: changes.get(name, value) for name, value in EXAMPLES[model].items()}
    states = model.fix([x, 0.0], params).states
    day, *following = oracle.step(model, params, h, chi, x)
    assert states["log_density"][0] == pytest.approx(day.log_f, abs=1e-8)
    if 1e-200 < following[0] < 1e200:
        assert list(states.loc[1, ["variance", "intensity"]]) == pytest.approx(following, rel=1e-8)


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        (sj.SDJ(), [-2.5056215091, 2.3551718218e-4, 0.136]),
        (sj.SDSDJ1(), [-1.7171186140, 5.1464412267e-4, 0.4249561469]),
    ],
)
def test_one_step_matches_a_separate_implementation(model, expected):
    start = {"h1": 1e-4} | ({"chi1": 0.1} if "chi1" in model.names else {})
    states = model.fix([-0.04, 0.0], table_1(model) | start).states
    got = [states["log_density"][0], states["variance"][1], states["intensity"][1]]
    assert got == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    ("model", "expected"),
    [(sj.SDJ(), 25082.1285), (sj.SDJ(score="printed"), 23755.6569), (sj.SDSDJ1(), 25196.7963)],
)
def test_likelihood_at_the_published_values(model, expected, sp500):
    assert model.fix(sp500, table_1(model)).loglikelihood == pytest.approx(expected, abs=1e-4)


def test_a_filter_that_breaks_down_says_when(sp500):
    fit = sj.SDJ().fix(sp500, SDJ | {"alpha_h": 1e4})
    assert fit.loglikelihood == -np.inf
    assert "breaks down on 1990-01" in fit.summary()


def test_the_rate_shifts_returns_and_means(sp500):
    returns = sp500["2018"]
    monthly = pd.Series(np.linspace(0, 2e-4, 12), pd.date_range("2018", periods=12, freq="MS"))
    daily = monthly.to_numpy()[returns.index.month - 1]
    fit, net = sj.SDJ().fix(returns, SDJ, rate=monthly), sj.SDJ().fix(returns - daily, SDJ)
    assert fit.loglikelihood == net.loglikelihood
    np.testing.assert_allclose(fit.states["mean"], net.states["mean"] + daily)


def test_floors_are_reported(sp500):
    params = EXAMPLES[sj.DVSDJ()] | {"omega_chi": -0.02}
    fit = sj.DVSDJ().fix(sp500["2017"], params)
    assert "intensity recursion falls through its floor" in fit.summary()
    expected = oracle.run(sj.DVSDJ(), params, sp500["2017"])[:, 1]
    np.testing.assert_allclose(fit.states["intensity"], expected, rtol=1e-7)
