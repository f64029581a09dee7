"""Student's t law for one day's excess return, scaled so that its variance is h.

It is written in eta = 1 / nu, and every formula holds at eta = 0, which is the normal law.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import special

from scorejump.distributions.base import LaneDistribution, on_arrays
from scorejump.numerics.compiled import Array, evaluate
from scorejump.numerics.elementary import exp, log, log1p, square
from scorejump.numerics.lanes import Lanes, broadcast, inlined, sqrt, where

# log Gamma(x + 1/2) - log Gamma(x) - log(x) / 2 in odd powers of 1 / x: exact to 1e-14 from 13 on.
_GAMMA_SERIES = (-31 / 18432, 17 / 14336, -1 / 640, 1 / 192, -1 / 8)
_GAMMA_SHIFT = 12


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
def _log_peak(eta: Lanes) -> Lanes:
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
    return _log_peak(day.eta) - 0.5 * (log(day.h) + fall)


@inlined
def squared_shocks(day: Student, x: Lanes) -> tuple[Lanes, Lanes]:
    """The squared shock, and the same weighted so that less h it is 2 h^2 times the score of h."""
    plain = square(x - day.mu)
    return plain, (1.0 + day.eta) * plain * day.h / (
        (1.0 - 2.0 * day.eta) * day.h + day.eta * plain
    )


@inlined
def observe(
    signals: Callable[[Student, Lanes], tuple[Lanes, Lanes]], day: Student, x: Lanes
) -> tuple[Lanes, Lanes, Lanes]:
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


def lower_tail(day: Student, x: Array) -> tuple[Array, Array]:
    """P(X < x) and E[X; X < x]."""
    shock, spread = x - day.mu, (1 - 2 * day.eta) * day.h
    with np.errstate(divide="ignore"):
        below = special.stdtr(np.divide(1.0, day.eta), shock / np.sqrt(spread))
    partial = (spread + day.eta * shock**2) / (1 - day.eta) * np.exp(log_densities(day, x))
    return below, day.mu * below - partial


STUDENT = LaneDistribution(Student, on_arrays(decompose), moments, lower_tail, observe, draw, noise)
