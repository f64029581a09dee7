"""One variance recursion, paired with each density."""

import pickle
from collections import namedtuple

import numpy as np
import pytest
from arch import arch_model
from scipy import stats

import scorejump as sj
from scorejump.building_blocks import Parameter, Roles, VolatilityModel
from scorejump.estimation.sample import make_sample

State = namedtuple("State", "h")


class Squares(VolatilityModel):
    """GARCH(1, 1), under names that say nothing."""

    family, state, roles = "Squares", State, Roles(news=("a",))

    @staticmethod
    def start(p):
        return State(p.h1)

    @staticmethod
    def variance(p, state):
        return state.h

    @staticmethod
    def update(p, state, news):
        return State(p.w + p.a * news.shock**2 + p.b * state.h)

    def dynamics(self, scale):
        level = Parameter("w", 1e-4, 1.0, unit=scale.variance, link="log")
        return [level, Parameter("a", 0.0, 1.0), Parameter("b", 0.0, 0.999)]

    def dynamics_starts(self, scale):
        return [{"w": 0.03 * scale.variance, "a": 0.1, "b": 0.85}]


class Scores(Squares):
    @staticmethod
    def update(p, state, news):
        return State(p.w + p.a * state.h * (news.score + 1) + p.b * state.h)


class Slipshod(Squares):
    narrow_bounds = {"beta": (0.5, 0.99)}  # noqa: RUF012

    def dynamics(self, scale):
        return [*super().dynamics(scale), Parameter("c", -1.0, 1.0)]

    def dynamics_starts(self, scale):
        return [start | {"c": 0.1, "d": 0.1} for start in super().dynamics_starts(scale)]


def test_an_unknown_or_unused_parameter_is_named(sp500):
    with pytest.warns(sj.ModelWarning) as issued:
        Slipshod("normal").fit(sp500[-500:])
    said = " ".join(str(each.message) for each in issued)
    for slip in (
        "does not depend on c,",
        "`dynamics_starts` name d,",
        "`narrow_bounds` name beta,",
    ):
        assert slip in said


@pytest.mark.filterwarnings("error::scorejump.ModelWarning")
def test_a_parameter_that_another_switches_off_is_not_called_unused(sp500):
    fit = sj.SDJ().fit(sp500[-500:], fixed={"chi": 0.0}, starts=1)
    assert (fit.search.best.result.slope.outer_product.diagonal() == 0).any()


def test_with_students_t_it_reaches_the_maximum_of_arch(sp500):
    fit = Squares("t").fit(sp500)
    peer = arch_model(100 * sp500, dist="t").fit(disp="off")
    assert fit.loglikelihood == pytest.approx(peer.loglikelihood + len(sp500) * np.log(100), abs=1)
    assert fit.params["nu"] == pytest.approx(peer.params["nu"], rel=0.01)
    assert pickle.loads(pickle.dumps(fit)).loglikelihood == fit.loglikelihood


def test_the_score_of_students_t_gives_t_gas(sp500):
    gas = sj.TGAS().fit(sp500)
    params = gas.params.rename({"omega": "w", "alpha": "a", "beta": "b"})
    assert Scores("t").fix(sp500, params).loglikelihood == pytest.approx(gas.loglikelihood)


@pytest.mark.parametrize("kind", [Squares, Scores])
def test_with_the_normal_density_it_is_a_plain_recursion(kind, sp500):
    h, total = 1e-4, 0.0
    for x in sp500[:200]:
        total += stats.norm.logpdf(x, 1.5 * h, h**0.5)
        h = 2e-6 + 0.1 * (x - 1.5 * h) ** 2 + 0.88 * h
    params = {"w": 2e-6, "a": 0.1, "b": 0.88, "lambda_z": 2.0, "h1": 1e-4}
    assert kind("normal").fix(sp500[:200], params).loglikelihood == pytest.approx(total)


def test_a_start_that_breaks_the_filter_is_retried_with_less_of_the_declared_news(sp500):
    class Declared(Scores):
        def dynamics(self, scale):
            return [Parameter(name, -1.0, 1.0) for name in "wab"]

    class Undeclared(Declared):
        roles = Roles()

    start = {"w": 1e-5, "a": -0.9, "b": 0.9}  # a negative weight takes the variance below zero
    with pytest.raises(sj.InputError, match="breaks down"):
        Undeclared("normal").fit(sp500[:500], starts=start)
    assert np.isfinite(Declared("normal").best_fit(make_sample(sp500[:500]), start).loglikelihood)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"roles": Roles(first_variance="h0")}, "name h0, which it lacks"),
        ({"variance": lambda self, p, state: state.h}, r"@staticmethod variance\(p, state\)"),
        ({"dynamics": lambda self, scale: [Parameter("mu", 0, 1)]}, "has a parameter mu too"),
    ],
)
def test_a_mistake_in_a_model_is_named(change, cause, sp500):
    with pytest.raises(sj.InputError, match=cause):
        type("Mistaken", (Squares,), change)().fit(sp500)


def test_an_unknown_density_and_prices_without_a_measure_are_refused(sp500, contracts):
    with pytest.raises(sj.InputError, match="Choose from jumps, normal, t"):
        Squares("cauchy")
    with pytest.raises(sj.InputError, match="cannot price options"):
        Squares("t").fit(sp500).price(contracts(["2019-12-31"], [5], [100]))
