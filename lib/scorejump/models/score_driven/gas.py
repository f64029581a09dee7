"""t-GAS and log-GAS: a variance driven by the score of Student's t, with no jumps."""

from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np

from scorejump.distributions.student import STUDENT, Student, squared_shocks, student
from scorejump.estimation.space import Parameter, Values
from scorejump.filters.recursion import Rule
from scorejump.models.garch import standard as garch
from scorejump.models.garch.standard import LinearVariance, Params
from scorejump.models.no_jumps import NoJumpModel
from scorejump.models.return_equation import HIGHEST_PERSISTENCE, Scale
from scorejump.models.score_driven import sdj
from scorejump.numerics.elementary import exp
from scorejump.numerics.lanes import Lanes, inlined


@inlined
def update(
    p: Params, state: garch.State, day: Student, x: Lanes, plain: Lanes, weighted: Lanes
) -> garch.State:
    return garch.State(garch.next_variance(p.omega, p.alpha, p.beta, state.h, weighted))


@inlined
def log_law(p: Params, state: sdj.State) -> Student:
    return student(exp(state.psi), p.mu, 1.0 / p.nu)


@inlined
def log_update(
    p: Params, state: sdj.State, day: Student, x: Lanes, plain: Lanes, weighted: Lanes
) -> sdj.State:
    score = weighted / day.h - 1.0
    return sdj.State(sdj.autoregression(p.omega, p.beta, state.psi) + p.alpha * score)


@dataclass(frozen=True)
class TGAS(LinearVariance):
    """h' = omega + alpha w e^2 + beta h, with w = (nu + 1) / (nu - 2 + e^2 / h).

    Equation (4) of Blasques, Lucas and van Vlodrop (2021), whose beta is our alpha + beta. So
    written it has the parameters of `TGARCH`, and tends to `GARCH` as `nu` grows.

    Examples
    --------
    >>> sj.TGAS().fit(returns).n_params
    5
    """

    family: ClassVar[str] = "t-GAS"

    @property
    def rule(self) -> Rule:
        return Rule(Params, garch.State, garch.start, garch.law, squared_shocks, update, STUDENT)


@dataclass(frozen=True)
class LogGAS(NoJumpModel):
    """psi' = omega + alpha (w e^2 / h - 1) + beta (psi - omega), with h = exp(psi).

    The weight w is that of `TGAS`.

    Examples
    --------
    >>> sj.LogGAS().fit(returns).n_params
    5
    """

    family: ClassVar[str] = "log-GAS"

    @property
    def rule(self) -> Rule:
        return Rule(Params, sdj.State, sdj.start, log_law, squared_shocks, log_update, STUDENT)

    def dynamics(self, scale: Scale) -> list[Parameter]:
        return [
            replace(sdj.log_variance_level(scale), name="omega"),
            Parameter("alpha", 0.0, 1.0),
            Parameter("beta", 0.0, HIGHEST_PERSISTENCE, link="persistence"),
        ]

    def dynamics_start(self, variance: float, alpha: float, persistence: float) -> dict[str, float]:
        return {"omega": float(np.log(variance)), "alpha": alpha, "beta": persistence}

    def without_news(self, params: Values, h: Any) -> Any:
        return np.exp(sdj.autoregression(params["omega"], params["beta"], np.log(h)))
