"""Hansen's skewed t, with mean `mu` and variance `h`, as `arch` defines it.

It joins the halves of two Student laws at its mode. Their scales are as 1 - skew to 1 + skew. It
is also the law of Fernández and Steel, whose squared parameter is (1 + skew) / (1 - skew).
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from scorejump.distributions import student
from scorejump.distributions.base import LaneDistribution, on_arrays
from scorejump.distributions.tails import EXACT, Tail, Tails, at_log_odds
from scorejump.numerics.compiled import Array
from scorejump.numerics.elementary import exp, log, square
from scorejump.numerics.lanes import Lanes, inlined, sqrt, where


class SkewedStudent(NamedTuple):
    h: Lanes
    mu: Lanes
    eta: Lanes  # 1 / nu
    skew: Lanes


class SkewedDay(NamedTuple):
    """The same law, with the intensity that a filter expects of every day."""

    h: Lanes
    chi: Lanes  # zero: there are no jumps
    mu: Lanes
    eta: Lanes
    skew: Lanes


@inlined
def _half(day: SkewedStudent | SkewedDay, x: Lanes) -> tuple[student.Student, Lanes, Lanes]:
    """The Student law of the half that holds x, its side, and twice its probability."""
    peak = exp(student.log_peak(day.eta))
    shift = 4.0 * day.skew * peak * (1.0 - 2.0 * day.eta) / (1.0 - day.eta)
    scale = sqrt(day.h / (1.0 + 3.0 * square(day.skew) - square(shift)))
    mode = day.mu - shift * scale
    half = where(x < mode, 1.0, -1.0)
    width = 1.0 - half * day.skew
    return student.student(square(scale * width), mode, day.eta), half, width


@inlined
def tail(day: SkewedStudent | SkewedDay, x: Lanes, side: Lanes, negligible: Lanes) -> Tail:
    law, half, width = _half(day, x)
    far, partial, density = student.tail(law, x, half, negligible)
    far, partial, same = width * far, width * partial, half == side
    return where(same, far, 1.0 - far), where(same, partial, day.mu - partial), width * density


@inlined
def log_density(day: SkewedDay, x: Lanes) -> Lanes:
    law, _, width = _half(day, x)
    return student.log_density(law, x) + log(width)


@inlined
def score_and_shock(day: SkewedDay, x: Lanes) -> tuple[Lanes, Lanes]:
    """The score of the log standard deviation with the mean held, and the standardised return."""
    law, _, _ = _half(day, x)
    shock, past_mode = x - day.mu, x - law.mu
    spread = (1.0 - 2.0 * day.eta) * law.h + day.eta * square(past_mode)
    return (1.0 + day.eta) * shock * past_mode / spread - 1.0, shock / sqrt(day.h)


@inlined
def observe(
    signals: Callable[[SkewedDay, Lanes], tuple[Lanes, Lanes]],
    day: SkewedDay,
    x: Lanes,
    coarse: float = 0.0,
) -> tuple[Lanes, Lanes, Lanes]:
    one, two = signals(day, x)
    return log_density(day, x), one, two


@inlined
def decompose(day: SkewedDay, x: Lanes) -> tuple[Lanes, Lanes, Lanes, Lanes]:
    return log_density(day, x), day.chi, x - day.mu, day.chi


def noise(generator: np.random.Generator, shape: tuple[int, int]) -> tuple[Array, Array]:
    return generator.logistic(size=shape), np.zeros(shape)


@inlined
def draw(day: SkewedDay, log_odds: Lanes, unused: Lanes) -> Lanes:
    """By inversion, since a radius and an angle leave no number to choose the half."""
    return at_log_odds(tail, student.mean_and_variance, day, log_odds, EXACT)[0]


def moments(day: SkewedDay) -> dict[str, Array]:
    """The skewness needs over three degrees of freedom, and the kurtosis over four."""
    eta, skew = np.asarray(day.eta), np.asarray(day.skew)
    peak = np.exp(student.log_densities(student.Student(1.0, 0.0, 0.0, eta), np.zeros(())))
    with np.errstate(divide="ignore", invalid="ignore"):
        # The moments about the mode, when the halves have the scales 1 - skew and 1 + skew.
        first = 4 * skew * peak * (1 - 2 * eta) / (1 - eta)
        second = 1 + 3 * skew**2
        third = np.where(eta < 1 / 3, 4 * first * (1 + skew**2) * (1 - 2 * eta), np.nan)
        third = third / (1 - 3 * eta)
        fourth = 3 * (1 + 10 * skew**2 + 5 * skew**4) * (1 - 2 * eta) / (1 - 4 * eta)
        variance = second - first**2
        skewness = (third - 3 * first * second + 2 * first**3) / variance**1.5
        central = fourth - 4 * first * third + 6 * first**2 * second - 3 * first**4
    kurtosis = np.where(eta < 1 / 4, central / variance**2, np.inf)
    return {"mean": day.mu, "total_variance": day.h, "skewness": skewness, "kurtosis": kurtosis}


SKEWED_STUDENT = Tails(SkewedStudent, tail, student.mean_and_variance)
_TAILS = Tails(SkewedDay, tail, student.mean_and_variance)
SKEWED_DAY = LaneDistribution(
    SkewedDay, on_arrays(decompose), moments, _TAILS.lower_tail, observe, draw, noise, _TAILS
)
