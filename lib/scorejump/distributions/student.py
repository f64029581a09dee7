"""Student's t law for one day's excess return, scaled so that its variance is h.

It is written in eta = 1 / nu, and every formula holds at eta = 0, which is the normal law.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from scorejump.distributions.base import LaneDistribution, on_arrays
from scorejump.distributions.tails import Tail, Tails
from scorejump.numerics.compiled import Array, evaluate
from scorejump.numerics.elementary import at_least, exp, log, log1p, square
from scorejump.numerics.lanes import Lanes, any_lane, broadcast, inlined, sqrt, where

# log Gamma(x + 1/2) - log Gamma(x) - log(x) / 2 in odd powers of 1 / x: exact to 1e-14 from 13 on.
_GAMMA_SERIES = (-31 / 18432, 17 / 14336, -1 / 640, 1 / 192, -1 / 8)
_GAMMA_SHIFT = 12
_MOST_TERMS = 100


class Student(NamedTuple):
    """One day's law. Its fields are lanes inside a kernel, and NumPy arrays outside."""

    h: Lanes
    chi: Lanes  # zero: there are no jumps
    mu: Lanes
    eta: Lanes


@inlined
def student(h: Lanes, mu: Lanes, eta: Lanes) -> Student:
    return Student(h, broadcast(0.0), broadcast(mu), broadcast(eta))


@inlined
def log_peak(eta: Lanes) -> Lanes:
    """The log density at the mean when h is one, by Gamma's recurrence and then its series."""
    shifted = 1.0 + 2 * _GAMMA_SHIFT * eta
    ratio = sqrt(shifted / (2.0 * math.pi * (1.0 - 2.0 * eta)))
    for k in range(_GAMMA_SHIFT):
        ratio *= (1.0 + 2 * k * eta) / (1.0 + (2 * k + 1) * eta)
    inverse, series = 2.0 * eta / shifted, broadcast(0.0)
    for coefficient in _GAMMA_SERIES:
        series = series * square(inverse) + coefficient
    return log(ratio) + series * inverse


@inlined
def log_density(day: Student, x: Lanes) -> Lanes:
    distance = square(x - day.mu) / ((1.0 - 2.0 * day.eta) * day.h)
    fall = where(day.eta > 0.0, (1.0 + 1.0 / day.eta) * log1p(day.eta * distance), distance)
    return log_peak(day.eta) - 0.5 * (log(day.h) + fall)


@inlined
def squared_shocks(day: Student, x: Lanes) -> tuple[Lanes, Lanes]:
    """The squared shock, and the same weighted so that less h it is 2 h^2 times the score of h."""
    plain = square(x - day.mu)
    return plain, (1.0 + day.eta) * plain * day.h / (
        (1.0 - 2.0 * day.eta) * day.h + day.eta * plain
    )


@inlined
def observe(
    signals: Callable[[Student, Lanes], tuple[Lanes, Lanes]],
    day: Student,
    x: Lanes,
    coarse: float = 0.0,
) -> tuple[Lanes, Lanes, Lanes]:
    """The density is no sum, so it has no coarse form."""
    one, two = signals(day, x)
    return log_density(day, x), one, two


@inlined
def decompose(day: Student, x: Lanes) -> tuple[Lanes, Lanes, Lanes, Lanes]:
    return log_density(day, x), day.chi, x - day.mu, day.chi


def noise(generator: np.random.Generator, shape: tuple[int, int]) -> tuple[Array, Array]:
    return generator.chisquare(2, shape), np.cos(np.pi * generator.random(shape))


@inlined
def draw(day: Student, chi_squared: Lanes, cosine: Lanes) -> Lanes:
    """One coordinate of a spherical t in the plane, from its radius and angle.

    The squared radius is (nu - 2) (exp(chi_squared / nu) - 1), so no draw depends on nu.
    """
    w = exp(day.eta * chi_squared)
    stretch = where(w > 1.0, (w - 1.0) / log(w), 1.0)  # the rounding of w cancels in the ratio
    radius2 = (1.0 - 2.0 * day.eta) * chi_squared * stretch
    return day.mu + sqrt(day.h * radius2) * cosine


def moments(day: Student) -> dict[str, Array]:
    """The kurtosis is infinite with four degrees of freedom or fewer."""
    with np.errstate(divide="ignore"):
        kurtosis = 3 + 6 * day.eta / np.maximum(1 - 4 * day.eta, 0.0)
    return {"mean": day.mu, "total_variance": day.h, "skewness": day.chi, "kurtosis": kurtosis}


def log_densities(day: Student, x: Array) -> Array:
    """`log_density` for arrays that broadcast together."""
    *fields, x = np.broadcast_arrays(*day, x)
    flat = Student(*(field.ravel() for field in fields))
    return evaluate(decompose, flat, x.ravel(), 4)[0].reshape(x.shape)


@inlined
def mean_and_variance(day: Student) -> tuple[Lanes, Lanes]:
    return day.mu, day.h


@inlined
def _central_series(eta: Lanes, t2: Lanes, tolerance: Lanes) -> Lanes:
    """P(0 < T < t) over t f(t), as a hypergeometric series."""
    ratio, term, total = t2 / (1.0 + eta * t2), broadcast(1.0), broadcast(1.0)
    for n in range(_MOST_TERMS):
        term *= (1.0 + (2 * n + 1) * eta) * ratio * (1.0 / (2 * n + 3))
        total += term
        if not any_lane(term > tolerance):
            break
    return total


@inlined
def _outer_fraction(eta: Lanes, t2: Lanes, tolerance: Lanes) -> Lanes:
    """P(T > t) over f(t) (1 + eta t^2) / t, as Gauss's continued fraction, by Steed's method."""
    ratio = change = total = broadcast(1.0)
    for m in range(1, _MOST_TERMS):
        below = (1.0 + (2 * m - 2) * eta) * (1.0 + 2 * m * eta) * t2
        ratio = below / (below + m * (1.0 + (m - 1) * eta) * ratio)
        change *= ratio - 1.0
        total += change
        if not any_lane(abs(change) > tolerance):
            break
    return total


@inlined
def tail(day: Student, x: Lanes, side: Lanes, negligible: Lanes) -> Tail:
    eta, density = day.eta, exp(log_density(day, x))
    shock, scale2 = side * (x - day.mu), (1.0 - 2.0 * eta) * day.h
    t2, width2 = square(shock) / scale2, scale2 + eta * square(shock)
    central = t2 * (1.0 + 6.0 * eta) < 6.0  # each expansion converges fast on its own side of this
    tolerance = at_least(negligible, 1e-15)
    series = _central_series(eta, where(central, t2, 0.0), tolerance)
    fraction = _outer_fraction(eta, where(central, 1e30, t2), 50.0 * tolerance)
    size = abs(shock)
    far = where(central, 0.5 - density * size * series, density * width2 * fraction / size)
    beyond = where(shock < 0.0, far, 1.0 - far)
    return beyond, day.mu * beyond - side * width2 * density / (1.0 - eta), density


_TAILS = Tails(Student, tail, mean_and_variance)
lower_tail = _TAILS.lower_tail
STUDENT = LaneDistribution(
    Student, on_arrays(decompose), moments, lower_tail, observe, draw, noise, _TAILS
)
