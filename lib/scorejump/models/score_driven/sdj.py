"""SDJ: a score-driven variance, and jumps at a constant rate."""

from collections import namedtuple
from dataclasses import dataclass
from math import log as ln
from typing import ClassVar

from scorejump.distributions.poisson_normal import Mixture
from scorejump.distributions.scores import UNDAMPED, ScoreForm, score_formula, score_unit
from scorejump.estimation.space import Parameter
from scorejump.filters.recursion import Rule
from scorejump.models.base import Model
from scorejump.models.return_equation import (
    HIGHEST_PERSISTENCE,
    Scale,
    intensity,
    jump_law,
    jump_parameters,
    jump_start,
)
from scorejump.numerics.elementary import exp, log
from scorejump.numerics.lanes import Lanes, inlined

Params = namedtuple("Params", "omega_h alpha_h beta_h lambda_z lambda_y chi mu tau2 h1")
State = namedtuple("State", "psi")


@inlined
def start(p: Params) -> State:
    return State(log(p.h1))


@inlined
def law(p: Params, state: State) -> Mixture:
    return jump_law(p, exp(state.psi), p.chi)


@inlined
def autoregression(omega: Lanes, beta: Lanes, value: Lanes) -> Lanes:
    return omega + beta * (value - omega)


@inlined
def update(p: Params, state: State, day: Mixture, x: Lanes, s_h: Lanes, s_chi: Lanes) -> State:
    return State(autoregression(p.omega_h, p.beta_h, state.psi) + p.alpha_h * s_h)


def log_variance_level(scale: Scale) -> Parameter:
    return Parameter("omega_h", -7.0, 5.0, offset=ln(scale.variance))


@dataclass(frozen=True)
class WithScoreForm(Model):
    """A model whose scores come in the three forms."""

    score: ScoreForm = "adjusted"

    def __post_init__(self) -> None:
        super().__post_init__()
        score_formula(self.score)

    @property
    def unpriceable(self) -> str:
        return UNDAMPED if self.score == "unadjusted" else ""


class WithLogIntensity(Model):
    """A model whose log intensity reverts to omega_chi."""

    def at_intensity(self, start: dict[str, float], chi: float, scale: Scale) -> dict[str, float]:
        return start | {"omega_chi": ln(chi)}


@dataclass(frozen=True)
class SDJ(WithScoreForm):
    """psi' = omega_h + alpha_h s_h + beta_h (psi - omega_h), with h = exp(psi).

    Equation (12) of Ballestra, D'Innocenzo and Guizzardi (2023).

    Parameters
    ----------
    score
        The form of s_h: "adjusted" is (17) and (18), "printed" is (19), which lacks a square, and
        "unadjusted" is (16).

    Examples
    --------
    >>> sj.SDJ().fit(returns).n_params
    9
    """

    family: ClassVar[str] = "SDJ"

    @property
    def rule(self) -> Rule:
        return Rule(Params, State, start, law, score_formula(self.score), update)

    def parameters(self, scale: Scale) -> list[Parameter]:
        return [
            log_variance_level(scale),
            Parameter("alpha_h", 0.0, 3.0, unit=score_unit(self.score, scale.variance)),
            Parameter("beta_h", 0.0, HIGHEST_PERSISTENCE, link="persistence"),
            intensity("chi"),
            *jump_parameters(scale),
        ]

    def starting_points(self, scale: Scale) -> list[dict[str, float]]:
        unit = score_unit(self.score, scale.variance)
        return [
            jump_start(scale, chi, share, -0.2)
            | {"omega_h": ln(0.6 * scale.variance), "alpha_h": alpha * unit, "beta_h": beta}
            for chi, share, alpha, beta in [
                (0.1, 0.1, 0.1, 0.98),
                (0.02, 0.15, 0.06, 0.99),
                (0.5, 0.2, 0.2, 0.93),
            ]
        ]
