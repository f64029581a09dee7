"""GARCH(1, 1), with normal or with Student's t shocks."""

from collections import namedtuple
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from scorejump.distributions.student import STUDENT, Student, squared_shocks, student
from scorejump.estimation.space import Parameter, Values
from scorejump.filters.recursion import Rule
from scorejump.models.no_jumps import NoJumpModel
from scorejump.models.return_equation import HIGHEST_PERSISTENCE, Scale
from scorejump.numerics.lanes import Lanes, inlined

NormalParams = namedtuple("NormalParams", "mu omega alpha beta h1")
Params = namedtuple("Params", "mu omega alpha beta nu h1")
State = namedtuple("State", "h")


@inlined
def start(p: Params) -> State:
    return State(p.h1)


@inlined
def normal_law(p: NormalParams, state: State) -> Student:
    return student(state.h, p.mu, 0.0)


@inlined
def law(p: Params, state: State) -> Student:
    return student(state.h, p.mu, 1.0 / p.nu)


@inlined
def next_variance(omega: Lanes, alpha: Lanes, beta: Lanes, h: Lanes, news: Lanes) -> Lanes:
    return omega + alpha * news + beta * h


@inlined
def update(p: Params, state: State, day: Student, x: Lanes, plain: Lanes, weighted: Lanes) -> State:
    return State(next_variance(p.omega, p.alpha, p.beta, state.h, plain))


def _room(params: Values) -> Any:
    # The floor matters only if a user holds alpha at one or more.
    return np.maximum(1 - params["alpha"], 1 - HIGHEST_PERSISTENCE)


@dataclass(frozen=True)
class LinearVariance(NoJumpModel):
    """A variance that is linear in its news, with the persistence alpha + beta kept below one."""

    def dynamics(self, scale: Scale) -> list[Parameter]:
        return [
            Parameter("omega", 1e-6, 100.0, unit=scale.variance, link="log"),
            Parameter("alpha", 0.0, HIGHEST_PERSISTENCE),
            Parameter("beta", 0.0, HIGHEST_PERSISTENCE, unit=_room, link="persistence"),
        ]

    def dynamics_start(self, variance: float, alpha: float, persistence: float) -> dict[str, float]:
        return {"omega": (1 - persistence) * variance, "alpha": alpha, "beta": persistence - alpha}

    def without_news(self, params: Values, h: Any) -> Any:
        return next_variance(params["omega"], params["alpha"], params["beta"], h, h)


@dataclass(frozen=True)
class GARCH(LinearVariance):
    """h' = omega + alpha e^2 + beta h, where the shock e = R - r - mu is normal.

    Examples
    --------
    >>> sj.GARCH().fit(returns).n_params
    4
    """

    family: ClassVar[str] = "GARCH"

    @property
    def rule(self) -> Rule:
        return Rule(NormalParams, State, start, normal_law, squared_shocks, update, STUDENT)


@dataclass(frozen=True)
class TGARCH(LinearVariance):
    """`GARCH` with a Student's t shock of `nu` degrees of freedom. It is not threshold GARCH.

    Examples
    --------
    >>> sj.TGARCH().fit(returns).n_params
    5
    """

    family: ClassVar[str] = "t-GARCH"

    @property
    def rule(self) -> Rule:
        return Rule(Params, State, start, law, squared_shocks, update, STUDENT)
