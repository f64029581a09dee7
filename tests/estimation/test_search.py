"""The optimiser and the covariances, on problems that have closed forms."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

import scorejump as sj
from examples import EXAMPLES, each_model
from scorejump.errors import InputError
from scorejump.estimation.covariance import covariances
from scorejump.estimation.search import search
from scorejump.estimation.space import Parameter, Space
from scorejump.models.return_equation import Scale

X = np.random.default_rng(0).gamma(4.0, size=3000)


def normal(params):
    return stats.norm.logpdf(X[:, None], params[0], np.sqrt(params[1]))


def test_normal_estimates_and_all_three_covariances():
    parameters = [Parameter("m", -9, 9), Parameter("v", 0.01, 99, link="log")]
    space = Space(["m", "v"], parameters, {})
    best = search(normal, space, [{"m": 0.0, "v": 1.0}], lambda params: "").best
    assert best.params == pytest.approx([X.mean(), X.var()], rel=1e-3)

    v, third, fourth = (stats.moment(X, order) for order in (2, 3, 4))
    hessian = np.diag([v, 2 * v**2]) / len(X)
    sandwich = np.array([[v, third], [third, fourth - v**2]]) / len(X)
    outer = hessian @ np.linalg.inv(sandwich) @ hessian
    got = covariances(normal, space, best.result.slope)
    for kind, expected in {
        "hessian": hessian,
        "sandwich": sandwich,
        "outer_product": outer,
    }.items():
        np.testing.assert_allclose(got[kind], expected, rtol=2e-3, atol=2e-6)


@given(st.integers(0, 10_000))
def test_bounded_regression_matches_scipy(seed):
    generator = np.random.default_rng(seed)
    design = generator.normal(size=(300, 4)) @ generator.normal(size=(4, 4))
    y = design @ generator.normal(size=4) + generator.normal(size=300)
    space = Space(list("abcd"), [Parameter(name, -0.7, 0.7) for name in "abcd"], {})
    start = [dict.fromkeys("abcd", 0.0)]
    noise = optimize.lsq_linear(design, y, (-0.7, 0.7), method="bvls").cost / 150

    def log_densities(params):
        return -0.5 * (y[:, None] - design @ params) ** 2 / noise

    best = search(log_densities, space, start, lambda params: "").best
    assert best.confirmed
    assert best.result.slope.value == pytest.approx(-150, abs=1e-3)


def test_the_highest_maximum_that_is_not_rejected_wins():
    def two_peaks(params):
        return -((params[0] ** 2 - 1) ** 2) + 0.01 * params[0] + np.outer(X - X.mean(), params[0])

    space, starts = Space(["x"], [Parameter("x", -2, 2)], {}), [{"x": -1.1}, {"x": 1.1}]
    assert search(two_peaks, space, starts, lambda params: "").best.params[0] > 0
    objected = search(two_peaks, space, starts, lambda params: "too high" * int(params[0] > 0))
    assert objected.best.params[0] < 0


@each_model()
def test_coordinates_map_back_to_the_parameters(model, sp500):
    space = Space(model.names, model.parameters(Scale.of(sp500.to_numpy())), {})
    decoded = space.decode(space.encode(EXAMPLES[model])[:, None])[:, 0]
    assert decoded == pytest.approx([EXAMPLES[model][name] for name in model.names])


def test_errors_match_a_hessian_taken_in_the_parameters_themselves(sp500):
    fit = sj.HestonNandi().fit(sp500)
    steps = np.diag(0.01 * fit.std_err)

    def at(move):
        return sj.HestonNandi().fix(sp500, fit.params + move).loglikelihood

    hessian = [[at(a + b) - at(a - b) - at(b - a) + at(-a - b) for a in steps] for b in steps]
    errors = np.sqrt(np.linalg.inv(-np.array(hessian) / 4).diagonal()) * steps.diagonal()
    np.testing.assert_allclose(fit.std_err, errors, rtol=0.01)


def test_a_parameter_with_no_bounds_is_named():
    with pytest.raises(InputError, match="leave out b"):
        Space(["a", "b"], [Parameter("a", 0, 1)], {})
