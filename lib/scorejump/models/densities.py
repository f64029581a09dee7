"""The laws of a day's return that a `VolatilityModel` can pair with its variance."""

from collections.abc import Callable
from typing import Any, NamedTuple

from scorejump.distributions import scores
from scorejump.distributions.base import LaneDistribution
from scorejump.distributions.poisson_normal import POISSON_NORMAL, Mixture, Term
from scorejump.distributions.student import STUDENT, Student, squared_shocks, student
from scorejump.estimation.space import Parameter
from scorejump.models.no_jumps import DEGREES_OF_FREEDOM, constant_mean
from scorejump.models.return_equation import (
    Scale,
    first_variance,
    intensity,
    jump_law,
    jump_parameters,
    jump_start,
    no_jump_law,
    normal_parameters,
    normal_start,
)
from scorejump.numerics.lanes import Lanes, inlined

Pair = tuple[Lanes, Lanes]


class Density(NamedTuple):
    """A family of laws, each given by a variance h and some parameters."""

    distribution: LaneDistribution
    law: Callable[[Any, Lanes], Any]  # parameters, h -> the day's law
    signals: Callable[..., Pair]  # the first is the score of log h, over its information if normal
    parameters: Callable[[Scale], list[Parameter]]
    starting_points: Callable[[Scale], list[dict[str, float]]]


@inlined
def _with_jumps(p: Any, h: Lanes) -> Mixture:
    return jump_law(p, h, p.chi)


@inlined
def _normal_score(day: Mixture, term: Term) -> Pair:
    return term.residual**2 * term.precision - 1.0, day.chi


@inlined
def _t_law(p: Any, h: Lanes) -> Student:
    return student(h, p.mu, 1.0 / p.nu)


@inlined
def _t_score(day: Student, x: Lanes) -> Pair:
    return squared_shocks(day, x)[1] / day.h - 1.0, day.chi


DENSITIES = {
    "jumps": Density(
        POISSON_NORMAL,
        _with_jumps,
        scores.damped,
        lambda scale: [intensity("chi"), *jump_parameters(scale)],
        lambda scale: [jump_start(scale, chi, 0.1, -0.3) for chi in (0.1, 0.02)],
    ),
    "normal": Density(
        POISSON_NORMAL,
        no_jump_law,
        _normal_score,
        normal_parameters,
        lambda scale: [normal_start(scale)],
    ),
    "t": Density(
        STUDENT,
        _t_law,
        _t_score,
        lambda scale: [constant_mean(scale), DEGREES_OF_FREEDOM, first_variance(scale)],
        lambda scale: [{"mu": scale.mean, "nu": nu, "h1": scale.early_variance} for nu in (5, 20)],
    ),
}
