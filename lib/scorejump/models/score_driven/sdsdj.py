"""SDSDJ-1 and SDSDJ-2: scores drive both the variance and the jump intensity."""

from collections import namedtuple
from dataclasses import dataclass
from math import log as ln
from typing import Any, ClassVar

from scorejump.distributions import scores
from scorejump.distributions.poisson_normal import Mixture
from scorejump.distributions.scores import UNDAMPED, score_formula, score_unit
from scorejump.estimation.space import Parameter, Values
from scorejump.filters.recursion import Rule
from scorejump.models.base import Nested
from scorejump.models.return_equation import (
    HIGHEST_PERSISTENCE,
    RAREST_JUMPS,
    Scale,
    intensity,
    jump_law,
    jump_parameters,
    jump_start,
)
from scorejump.models.score_driven.sdj import (
    SDJ,
    WithLogIntensity,
    WithScoreForm,
    autoregression,
    log_variance_level,
)
from scorejump.numerics.elementary import exp, log
from scorejump.numerics.lanes import Lanes, inlined

_NAMES = (
    "omega_h alpha_h beta_h gamma_h omega_chi alpha_chi beta_chi gamma_chi "
    "lambda_z lambda_y mu tau2 h1 chi1"
)
Params = namedtuple("Params", _NAMES)  # type: ignore[misc]
CrossParams = namedtuple("CrossParams", f"{_NAMES} beta_h_chi beta_chi_h")  # type: ignore[misc]
State = namedtuple("State", "psi delta")


@inlined
def start(p: Any) -> State:
    return State(log(p.h1), log(p.chi1))


@inlined
def law(p: Any, state: State) -> Mixture:
    return jump_law(p, exp(state.psi), exp(state.delta))


@inlined
def update(p: Any, state: State, day: Mixture, x: Lanes, s_h: Lanes, s_chi: Lanes) -> State:
    """(23) and (24)."""
    return State(
        autoregression(p.omega_h, p.beta_h, state.psi) + p.alpha_h * s_h + p.gamma_h * s_chi,
        autoregression(p.omega_chi, p.beta_chi, state.delta)
        + p.alpha_chi * s_chi
        + p.gamma_chi * s_h,
    )


@inlined
def cross_update(p: Any, state: State, day: Mixture, x: Lanes, s_h: Lanes, s_chi: Lanes) -> State:
    """(27)."""
    own = update(p, state, day, x, s_h, s_chi)
    return State(
        own.psi + p.beta_h_chi * (state.delta - p.omega_chi),
        own.delta + p.beta_chi_h * (state.psi - p.omega_h),
    )


def _parameters(scale: Scale, unit: float, lowest_alpha: float) -> list[Parameter]:
    return [
        log_variance_level(scale),
        Parameter("alpha_h", lowest_alpha, 3.0, unit=unit),
        Parameter("gamma_h", -1.0, 3.0),
        Parameter("omega_chi", -7.0, ln(5.0)).widened(lower=ln(RAREST_JUMPS)),
        Parameter("alpha_chi", lowest_alpha, 3.0),
        Parameter("gamma_chi", -1.0, 3.0, unit=unit),
        intensity("chi1"),
        *jump_parameters(scale),
    ]


# The likelihood has several maxima, which differ in how frequent the jumps are and in which state
# is the slow one. Columns: intensity, the jumps' share of the variance and their standardised
# mean, then beta, alpha and gamma for the variance, and the same for the intensity.
_REGIMES = [
    (0.3, 0.3, -0.5, 0.95, 0.05, 0.15, 0.95, 0.15, 0.015),
    (0.03, 0.15, 0.0, 0.98, 0.06, 0.01, 0.98, 0.01, 0.02),
    (0.2, 0.2, -0.3, 0.85, 0.0, 0.3, 0.98, 0.02, 0.08),
    (0.1, 0.2, -0.6, 0.99, 0.06, 0.0, 0.85, 0.15, 0.0),
    (1.5, 0.6, -0.05, 0.995, 0.3, 0.0, 0.97, 0.08, 0.0),
    (0.1, 0.1, -0.2, 0.98, 0.1, 0.0, 0.98, 0.0, 0.03),
    (0.2, 0.3, 0.3, 0.97, 0.08, 0.05, 0.97, 0.05, 0.025),
]


def _starting_points(scale: Scale, unit: float, damping: float) -> list[dict[str, float]]:
    return [
        jump_start(scale, chi, share, mean)
        | {"omega_h": ln(0.8 * (1 - share) * scale.variance), "omega_chi": ln(chi)}
        | {"beta_h": beta_h, "beta_chi": beta_chi, "beta_h_chi": 0.0, "beta_chi_h": 0.0}
        | {"alpha_h": alpha_h * unit * damping, "gamma_chi": gamma_chi * unit * damping}
        | {"gamma_h": gamma_h * damping, "alpha_chi": alpha_chi * damping}
        for chi, share, mean, beta_h, alpha_h, gamma_h, beta_chi, alpha_chi, gamma_chi in _REGIMES
    ]


def _with_constant_intensity(sdj: Values) -> Values:
    still = dict.fromkeys(["gamma_h", "alpha_chi", "gamma_chi"], 0.0)
    return {**sdj, **still, "omega_chi": ln(sdj["chi"]), "chi1": sdj["chi"], "beta_chi": 0.9}


def _without_cross_terms(sdsdj1: Values) -> Values:
    return {**sdsdj1, "beta_h_chi": 0.0, "beta_chi_h": 0.0}


@dataclass(frozen=True)
class SDSDJ1(WithLogIntensity, WithScoreForm):
    """psi'   = omega_h   + alpha_h   s_h   + gamma_h   s_chi + beta_h   (psi   - omega_h)
    delta' = omega_chi + alpha_chi s_chi + gamma_chi s_h   + beta_chi (delta - omega_chi)

    Equations (23) and (24) of Ballestra, D'Innocenzo and Guizzardi (2023), with h = exp(psi) and
    chi = exp(delta).

    Parameters
    ----------
    score
        As in `SDJ`. "unadjusted" drops the damping of both scores.

    Examples
    --------
    >>> sj.SDSDJ1().fit(returns).n_params
    14
    """

    family: ClassVar[str] = "SDSDJ-1"
    narrow_bounds: ClassVar = dict.fromkeys(["gamma_h", "gamma_chi"], (0.0, 3.0))

    @property
    def rule(self) -> Rule:
        return Rule(Params, State, start, law, score_formula(self.score), update)

    def parameters(self, scale: Scale) -> list[Parameter]:
        return [
            # A state moves with its own score, not against it: that is what corrects its errors.
            *_parameters(scale, score_unit(self.score, scale.variance), lowest_alpha=0.0),
            Parameter("beta_h", 0.0, HIGHEST_PERSISTENCE, link="persistence"),
            Parameter("beta_chi", 0.0, HIGHEST_PERSISTENCE, link="persistence"),
        ]

    def starting_points(self, scale: Scale) -> list[dict[str, float]]:
        damping = 0.2 if self.score == "unadjusted" else 1.0
        return _starting_points(scale, score_unit(self.score, scale.variance), damping)

    def nested(self) -> Nested:
        return {SDJ(self.score): _with_constant_intensity}


@dataclass(frozen=True)
class SDSDJ2(WithLogIntensity):
    """SDSDJ-1 plus beta_h_chi (delta - omega_chi) in psi' and beta_chi_h (psi - omega_h) in delta'

    Equation (27) of Ballestra, D'Innocenzo and Guizzardi (2023) scales the scores by the whole
    information matrix and does not damp them.

    Parameters
    ----------
    damped
        Whether to use SDSDJ-1's scores instead.

    Examples
    --------
    >>> sj.SDSDJ2(damped=True).fit(returns).n_params
    16
    """

    damped: bool = False
    family: ClassVar[str] = "SDSDJ-2"
    narrow_bounds: ClassVar = (
        dict.fromkeys(["alpha_h", "alpha_chi", "gamma_h", "gamma_chi"], (0.0, 3.0))
        | dict.fromkeys(["beta_h", "beta_chi"], (0.0, HIGHEST_PERSISTENCE))
        | dict.fromkeys(["beta_h_chi", "beta_chi_h"], (0.0, 0.2))
    )

    @property
    def rule(self) -> Rule:
        signals = scores.damped if self.damped else scores.fully_scaled
        return Rule(CrossParams, State, start, law, signals, cross_update)

    @property
    def unpriceable(self) -> str:
        return UNDAMPED if not self.damped else ""

    def parameters(self, scale: Scale) -> list[Parameter]:
        return [
            # The paper's own estimates of this model have negative alphas.
            *_parameters(scale, 1.0, lowest_alpha=-1.0),
            Parameter("beta_h", 0.0, 1.5),
            Parameter("beta_chi", 0.0, 1.5),
            Parameter("beta_h_chi", -1.0, 1.0),
            Parameter("beta_chi_h", -1.0, 1.0),
        ]

    def starting_points(self, scale: Scale) -> list[dict[str, float]]:
        points = _starting_points(scale, 1.0, 1.0 if self.damped else 0.1)
        # Some maxima are reached only if the intensity feeds the variance from the outset.
        for point in points[1::2]:
            point.update(beta_h=point["beta_h"] - 0.1, beta_h_chi=0.1)
        return points

    def nested(self) -> Nested:
        return {SDSDJ1(): _without_cross_terms} if self.damped else {}
