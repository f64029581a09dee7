"""SDCJ: a score-driven variance in two components, with leverage, and jumps that follow it."""

from collections import namedtuple
from dataclasses import dataclass
from functools import partial
from math import log as ln
from typing import Any, ClassVar

import numpy as np

from scorejump.distributions import scores
from scorejump.distributions.poisson_normal import Mixture, mean_and_variance
from scorejump.estimation.space import Parameter, Values
from scorejump.filters.recursion import Rule
from scorejump.models.return_equation import Scale, jump_law, jump_parameters, jump_start
from scorejump.models.score_driven.sdj import WithLogIntensity, log_variance_level
from scorejump.numerics.elementary import exp, inverse_sqrt, log, square
from scorejump.numerics.lanes import Lanes, inlined

LARGEST_NEWS = 5.0
MOST_JUMPS = 5.0  # a day, which leaves the mixture's 50 terms room for a risk-neutral tilt

Params = namedtuple(
    "Params",
    "omega_h alpha_slow beta_slow gamma_slow alpha_fast beta_fast gamma_fast "
    "omega_chi kappa lambda_z lambda_y mu tau2 h1",
)
State = namedtuple("State", "slow fast")


@inlined
def start(p: Params) -> State:
    return State(log(p.h1) - p.omega_h, 0.0 * p.h1)


@inlined
def law(p: Params, state: State) -> Mixture:
    wait = exp(0.0 - p.omega_chi - state.slow - p.kappa * state.fast) + 1.0 / MOST_JUMPS
    return jump_law(p, exp(p.omega_h + state.slow + state.fast), 1.0 / wait)


@inlined
def bounded(news: Lanes) -> Lanes:
    return news * inverse_sqrt(1.0 + square(news * (1.0 / LARGEST_NEWS)))


@inlined
def update(p: Params, state: State, day: Mixture, x: Lanes, s_h: Lanes, s_chi: Lanes) -> State:
    mean, variance = mean_and_variance(day)
    size, fall = bounded(s_h), bounded((mean - x) * inverse_sqrt(variance))
    return State(
        p.beta_slow * state.slow + p.alpha_slow * size + p.gamma_slow * fall,
        p.beta_fast * state.fast + p.alpha_fast * size + p.gamma_fast * fall,
    )


# Lambdas would keep a fit from being pickled.
def _slow_weight(least: float, p: Values) -> Any:
    return np.maximum(p["alpha_slow"], least)


def _log_h_over_tau2(least: float, p: Values) -> Any:
    return p["omega_h"] - np.log(np.maximum(p["tau2"], least))


@dataclass(frozen=True)
class SDCJ(WithLogIntensity):
    """log h = omega_h + slow + fast,   1 / chi = exp(-omega_chi - slow - kappa fast) + 1/5

    Each component follows c' = beta c + alpha B(s_h) - gamma B(z), with its own weights. s_h is
    SDJ's score, z the standardised return, and B(x) = x / sqrt(1 + x^2 / 25). As B is bounded, so
    is the variance, whatever the returns and under any measure.

    Examples
    --------
    >>> sj.SDCJ().fit(returns).n_params
    14
    """

    family: ClassVar[str] = "SDCJ"

    @property
    def rule(self) -> Rule:
        return Rule(Params, State, start, law, scores.damped, update)

    def parameters(self, scale: Scale) -> list[Parameter]:
        shared = {each.name: each for each in jump_parameters(scale)}
        least_alpha, least_tau2 = 0.05, 0.25
        return [
            log_variance_level(scale).within(-2.5, 1.0),
            # Leverage alone cannot correct a variance that is too low, so the score must lead.
            Parameter("alpha_slow", least_alpha, 1.0),
            Parameter("beta_slow", 0.95, 0.997, link="persistence"),
            Parameter("gamma_slow", -0.4, 0.4, partial(_slow_weight, least_alpha)),
            Parameter("alpha_fast", 0.0, 1.0),
            Parameter("beta_fast", 0.0, 0.95, link="persistence"),
            Parameter("gamma_fast", -0.5, 0.5),
            Parameter("kappa", 1.0, 3.0),
            # A large premium makes every return in a crisis look like a fall, which feeds it.
            Parameter("lambda_z", 0.0, 5.0),
            shared["lambda_y"].within(0.0, 0.2),
            shared["mu"],
            shared["tau2"].within(least_tau2, 400.0),
            shared["h1"],
            # Searched as log(chi tau2 / h). The score fades away where jumps dwarf the variance.
            Parameter(
                "omega_chi",
                -4.0,
                ln(1.5),
                offset=partial(_log_h_over_tau2, least_tau2 * scale.variance),
            ),
        ]

    def starting_points(self, scale: Scale) -> list[dict[str, float]]:
        return [
            jump_start(scale, chi, share, jump_mean)
            | {"omega_h": ln(0.5 * scale.variance), "omega_chi": ln(chi), "kappa": 1.5}
            | {"alpha_slow": 0.1, "beta_slow": 0.99, "gamma_slow": 0.1 * gamma}
            | {"alpha_fast": alpha, "beta_fast": beta, "gamma_fast": gamma}
            for chi, share, jump_mean, alpha, beta, gamma in [
                (0.2, 0.15, -0.4, 0.02, 0.88, 0.1),
                (0.02, 0.1, 0.0, 0.05, 0.6, 0.02),
                (0.8, 0.3, -0.2, 0.1, 0.9, 0.05),
            ]
        ]
