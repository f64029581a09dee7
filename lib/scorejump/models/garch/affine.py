"""The GARCH benchmarks: Heston-Nandi, and its extensions with jumps, GARCHJ and DVSDJ."""

from collections import namedtuple
from dataclasses import dataclass
from functools import partial
from typing import Any, ClassVar

from scorejump.distributions.poisson_normal import (
    Mixture,
    count_and_normal_shock,
    drift,
    jump_shock,
)
from scorejump.estimation.space import Parameter, Values
from scorejump.filters.recursion import Rule
from scorejump.models.base import Model, Nested
from scorejump.models.garch.heston_nandi_transform import log_mgf
from scorejump.models.return_equation import (
    HIGHEST_PERSISTENCE,
    Scale,
    intensity,
    jump_law,
    jump_parameters,
    jump_start,
    no_jump_law,
    normal_parameters,
    normal_start,
)
from scorejump.models.specification import Params
from scorejump.numerics.elementary import at_least, square
from scorejump.numerics.lanes import Lanes, inlined, where

# The best fits have negative intercepts, so nothing else keeps the states positive. The floors
# belong to the rule, and so apply alike in estimation and in simulation.
VARIANCE_FLOOR = 1e-8
INTENSITY_FLOOR = 1e-4
_POSITIVE_INTERCEPT = {"omega": (0.0, 20.0)}  # with it no path reaches the floor

NormalParams = namedtuple("NormalParams", "omega alpha beta c lambda_z h1")
JumpParams = namedtuple("JumpParams", "omega alpha beta c lambda_z lambda_y chi mu tau2 h1")
DynamicParams = namedtuple(
    "DynamicParams",
    "omega_h alpha_h beta_h gamma_h c_h e_h omega_chi alpha_chi beta_chi gamma_chi c_chi e_chi "
    "lambda_z lambda_y mu tau2 h1 chi1",
)
Variance = namedtuple("Variance", "h")
VarianceAndIntensity = namedtuple("VarianceAndIntensity", "h chi")


@inlined
def _news(shock: Lanes, c: Lanes, h: Lanes) -> Lanes:
    return square(shock - c * h) / h


@inlined
def _start(p: Any) -> Variance:
    return Variance(p.h1)


@inlined
def _update(p: Any, state: Variance, day: Mixture, x: Lanes, jumps: Lanes, z: Lanes) -> Variance:
    h = p.omega + p.beta * state.h + p.alpha * _news(x - drift(day), p.c, state.h)
    return Variance(at_least(h, VARIANCE_FLOOR))


@inlined
def _normal_law(p: Any, state: Variance) -> Mixture:
    return no_jump_law(p, state.h)


@inlined
def _constant_intensity_law(p: Any, state: Variance) -> Mixture:
    return jump_law(p, state.h, p.chi)


@inlined
def _kept_positive(chi: Lanes) -> Lanes:
    """chi above the floor, and a hyperbola below: the maximum would sit on a hard floor's kink."""
    return where(chi < INTENSITY_FLOOR, INTENSITY_FLOOR**2 / (2 * INTENSITY_FLOOR - chi), chi)


@inlined
def _dynamic_start(p: Any) -> VarianceAndIntensity:
    return VarianceAndIntensity(p.h1, p.chi1)


@inlined
def _dynamic_law(p: Any, state: VarianceAndIntensity) -> Mixture:
    return jump_law(p, state.h, state.chi)


@inlined
def _dynamic_update(p: Any, state: Any, day: Mixture, x: Lanes, jumps: Lanes, z: Lanes) -> Any:
    y = jump_shock(day, x, z)
    h = p.omega_h + p.beta_h * state.h + p.alpha_h * _news(z, p.c_h, state.h)
    chi = p.omega_chi + p.beta_chi * state.chi + p.alpha_chi * _news(z, p.c_chi, state.h)
    return VarianceAndIntensity(
        at_least(h + p.gamma_h * square(y - p.e_h), VARIANCE_FLOOR),
        _kept_positive(chi + p.gamma_chi * square(y - p.e_chi)),
    )


# Units and offsets that depend on other parameters. Lambdas would keep a fit from being pickled.
def _largest_c(alpha: str, variance: float, p: Values) -> Any:
    return (variance * p[alpha]) ** -0.5


def _largest_beta(alpha: str, c: str, p: Values) -> Any:
    return 1 - p[alpha] * p[c] ** 2


def _over(gamma: str, size: float, p: Values) -> Any:
    return size / p[gamma]


def _cancelled(gamma: str, e: str, p: Values) -> Any:
    return -p[gamma] * p[e] ** 2


def _variance_parameters(scale: Scale, suffix: str = "") -> list[Parameter]:
    """alpha, c and beta, in a box on which beta >= 0 and the persistence beta + alpha c^2 < 1."""
    alpha, c, beta = (name + suffix for name in ("alpha", "c", "beta"))
    return [
        Parameter(alpha, 1e-4, 1.0, unit=scale.variance, link="log"),
        Parameter(c, -0.999, 0.999, unit=partial(_largest_c, alpha, 1.0)),
        Parameter(
            beta,
            0.0,
            HIGHEST_PERSISTENCE,
            unit=partial(_largest_beta, alpha, c),
            link="persistence",
        ),
    ]


def _intercept(scale: Scale) -> Parameter:
    return Parameter("omega", -5.0, 20.0, unit=0.1 * scale.variance)


def _variance_start(variance: float, persistence: float, leverage: float) -> dict[str, float]:
    alpha = 0.9 * variance * (1 - persistence)
    return {
        "omega": 0.1 * variance * (1 - persistence),
        "alpha": alpha,
        "beta": persistence - leverage**2,
        "c": leverage / alpha**0.5,
    }


def _with_no_jumps(heston_nandi: Values) -> Values:
    """Heston-Nandi as GARCHJ or DVSDJ. The bounds then leave jumps too rare and small to matter."""
    zeros = (
        "chi chi1 mu tau2 lambda_y gamma_h e_h omega_chi alpha_chi beta_chi gamma_chi c_chi e_chi"
    )
    renamed = {f"{name}_h": value for name, value in heston_nandi.items()}
    return {**heston_nandi, **renamed, **dict.fromkeys(zeros.split(), 0.0)}


class _Floored(Model):
    def remarks(self, days: Mixture) -> list[str]:
        floored = {
            "variance": days.h <= VARIANCE_FLOOR,
            "intensity": (days.chi < INTENSITY_FLOOR) & ("chi1" in self.names),
        }
        return [
            f"The {name} recursion falls through its floor on {flags.sum()} days."
            for name, flags in floored.items()
            if flags.any()
        ]


@dataclass(frozen=True)
class HestonNandi(_Floored):
    """R = r + (lambda_z - 1/2) h + sqrt(h) Z,   h' = omega + beta h + alpha (Z - c sqrt(h))^2.

    The affine GARCH model of Heston and Nandi (2000), which has no jumps.

    Examples
    --------
    >>> sj.HestonNandi().fit(returns).n_params
    6
    """

    family: ClassVar[str] = "Heston-Nandi"
    safe_bounds: ClassVar = _POSITIVE_INTERCEPT
    rule: ClassVar[Rule] = Rule(
        NormalParams, Variance, _start, _normal_law, count_and_normal_shock, _update
    )

    def parameters(self, scale: Scale) -> list[Parameter]:
        return [*_variance_parameters(scale), _intercept(scale), *normal_parameters(scale)]

    def starting_points(self, scale: Scale) -> list[dict[str, float]]:
        return [
            normal_start(scale) | _variance_start(scale.variance, persistence, leverage)
            for persistence, leverage in [(0.96, 0.3), (0.99, 0.0), (0.85, 0.5)]
        ]

    def generating_function(self, params: Params, premia: Params | None) -> Any:
        super().generating_function(params, premia)  # refuses premia
        if self.rule != HestonNandi.rule:
            return None  # a subclass with a rule of its own is simulated
        c_star = params["c"] + params["lambda_z"]
        return partial(log_mgf, params["omega"], params["alpha"], params["beta"], c_star)


@dataclass(frozen=True)
class GARCHJ(_Floored):
    """h' = omega + beta h + alpha (Z + y / sqrt(h) - c sqrt(h))^2, with jumps y at a constant rate.

    Section 3.1 of Ballestra, D'Innocenzo and Guizzardi (2023).

    Examples
    --------
    >>> sj.GARCHJ().fit(returns).n_params
    10
    """

    family: ClassVar[str] = "GARCHJ"
    safe_bounds: ClassVar = _POSITIVE_INTERCEPT
    rule: ClassVar[Rule] = Rule(
        JumpParams, Variance, _start, _constant_intensity_law, count_and_normal_shock, _update
    )

    def parameters(self, scale: Scale) -> list[Parameter]:
        return [
            *_variance_parameters(scale),
            _intercept(scale),
            intensity("chi"),
            *jump_parameters(scale),
        ]

    def starting_points(self, scale: Scale) -> list[dict[str, float]]:
        return [
            jump_start(scale, chi, share, -0.3)
            | _variance_start(0.6 * scale.variance, persistence, leverage)
            for chi, share, persistence, leverage in [
                (0.05, 0.1, 0.96, 0.3),
                (0.02, 0.15, 0.99, 0.0),
                (0.3, 0.2, 0.9, 0.4),
            ]
        ]

    def nested(self) -> Nested:
        return {HestonNandi(): _with_no_jumps}


def _jump_news_parameters(scale: Scale, suffix: str, level: float) -> list[Parameter]:
    """gamma, e and omega, searched as the coefficients of gamma y^2 - 2 gamma e y + constant.

    omega nearly cancels gamma e^2, so the paper's parameters lie along a narrow, curved ridge.
    """
    gamma, e, omega = (name + suffix for name in ("gamma", "e", "omega"))
    return [
        Parameter(gamma, 1e-4, 10.0, unit=0.1 * level / scale.variance),
        Parameter(e, -10.0, 10.0, unit=partial(_over, gamma, 0.1 * level / scale.deviation)),
        Parameter(omega, -20.0, 20.0, unit=0.1 * level, offset=partial(_cancelled, gamma, e)),
    ]


def _intensity_start(chi: float, beta: float, jump_variance: float) -> dict[str, float]:
    inflow = chi * (1 - beta)
    return {"beta_chi": beta, "omega_chi": 0.1 * inflow, "alpha_chi": 0.4 * inflow} | {
        "gamma_chi": 0.2 * inflow / jump_variance,
        "e_chi": 0.0,
    }


def _self_exciting_start(
    scale: Scale, chi: float, share: float, offspring: float
) -> dict[str, float]:
    """Falls of nearly one size drive both states, and each fall causes `offspring` more."""
    start, beta, persistence = jump_start(scale, chi, share, -0.99), 0.25, 0.96
    variance, mu = (1 - share) * scale.variance, start["mu"]
    start |= {f"{k}_h": v for k, v in _variance_start(0.2 * variance, persistence, 0.0).items()}
    start |= {"beta_chi": beta, "alpha_chi": 0.05 * chi * (1 - beta), "c_chi": 3 / scale.deviation}
    rises = {"h": 0.8 * variance * (1 - persistence) / chi, "chi": offspring * (1 - beta)}
    e = -20 * mu  # so far from any jump that the response to one is nearly linear
    for state, rise in rises.items():
        gamma = rise / ((mu - e) ** 2 - e**2)
        start |= {f"gamma_{state}": gamma, f"e_{state}": e, f"omega_{state}": -gamma * e**2}
    return start


@dataclass(frozen=True)
class DVSDJ(_Floored):
    """h'   = omega_h   + beta_h   h   + alpha_h   (z - c_h   h)^2 / h + gamma_h   (y - e_h)^2
    chi' = omega_chi + beta_chi chi + alpha_chi (z - c_chi h)^2 / h + gamma_chi (y - e_chi)^2

    Equations (29) and (30) of Ballestra, D'Innocenzo and Guizzardi (2023). z and y are the
    filtered normal and jump shocks, in simulation too, since that is the model whose likelihood
    is maximised.

    Examples
    --------
    >>> sj.DVSDJ().fit(returns).n_params
    18
    """

    family: ClassVar[str] = "DVSDJ"
    # With these, both recursions stay positive whatever the returns.
    narrow_bounds: ClassVar = {
        "e_h": (0.0, 0.0),
        "e_chi": (0.0, 0.0),
        "omega_h": (0.0, 20.0),
        "omega_chi": (0.0, 20.0),
    }
    rule: ClassVar[Rule] = Rule(
        DynamicParams,
        VarianceAndIntensity,
        _dynamic_start,
        _dynamic_law,
        count_and_normal_shock,
        _dynamic_update,
    )

    def parameters(self, scale: Scale) -> list[Parameter]:
        return [
            *_variance_parameters(scale, "_h"),
            *_jump_news_parameters(scale, "_h", scale.variance),
            Parameter("alpha_chi", 1e-5, 1.0, link="log"),
            Parameter("c_chi", -1.0, 1.0, unit=partial(_largest_c, "alpha_chi", scale.variance)),
            Parameter("beta_chi", 0.0, HIGHEST_PERSISTENCE, link="persistence"),
            *_jump_news_parameters(scale, "_chi", 0.3),
            intensity("chi1"),
            *jump_parameters(scale),
        ]

    def starting_points(self, scale: Scale) -> list[dict[str, float]]:
        points = []
        for chi, share, jump_mean, leverage, beta in [
            (0.1, 0.15, -0.7, 0.3, 0.9),
            (0.05, 0.1, -0.3, 0.3, 0.97),
            (0.3, 0.3, -0.5, 0.2, 0.95),
            (0.03, 0.15, 0.0, 0.0, 0.9),
            (0.2, 0.2, -0.8, 0.4, 0.8),
            (0.5, 0.3, 0.0, 0.1, 0.98),
        ]:
            variance = _variance_start(0.6 * scale.variance, 0.96, leverage)
            points.append(
                jump_start(scale, chi, share, jump_mean)
                | {f"{name}_h": value for name, value in variance.items()}
                | {"gamma_h": 0.02, "e_h": 0.0, "c_chi": 3 * leverage / scale.deviation}
                | _intensity_start(chi, beta, share * scale.variance)
            )
        return points

    def option_starts(self, scale: Scale) -> list[dict[str, float]]:
        shapes = [(0.2, 0.5, 0.6), (0.2, 0.65, 0.6), (0.05, 0.4, 0.3), (0.5, 0.5, 0.3)]
        return [_self_exciting_start(scale, *each) for each in shapes]

    def at_intensity(self, start: dict[str, float], chi: float, scale: Scale) -> dict[str, float]:
        jump_variance = chi * (start["mu"] ** 2 + start["tau2"])
        return start | _intensity_start(chi, start["beta_chi"], jump_variance)

    def nested(self) -> Nested:
        return {HestonNandi(): _with_no_jumps}
