r"""The Poisson-normal mixture that every jump model gives for one day's excess return.

f(x) = sum_j Poisson(j; chi) Normal(x; a h + b chi + j mu, h + j tau2)
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import special

from scorejump.distributions.base import LaneDistribution, on_arrays
from scorejump.distributions.tails import Tail, Tails, added, normal_tail
from scorejump.numerics.compiled import Array
from scorejump.numerics.elementary import (
    LOWEST_EXPONENT,
    at_least,
    at_most,
    exp,
    inverse_sqrt,
    log,
    square,
)
from scorejump.numerics.lanes import Lanes, any_lane, broadcast, inlined, sqrt, where
from scorejump.numerics.random_numbers import standard_normals

MAX_JUMPS = 50
TRUNCATION_ERROR = 1e-9
# The most that Ballestra et al. contemplate (their footnote 1). Far beyond it, tiny jumps stand in
# for the normal shock, and 50 terms of the mixture no longer add up to a density.
HIGHEST_INTENSITY = 10.0

_HALF_LOG_2PI = 0.5 * math.log(2.0 * math.pi)
_FAR_TAIL = 600.0  # a squared z-score past which the terms need rescaling to stay representable


class Mixture(NamedTuple):
    """One day's law. Its fields are lanes inside a kernel, and NumPy arrays outside."""

    h: Lanes
    chi: Lanes
    a: Lanes  # slope of the drift in h
    b: Lanes  # slope of the drift in chi
    mu: Lanes
    tau2: Lanes


class Term(NamedTuple):
    """The normal component with `j` jumps, at the observed return."""

    j: float
    residual: Lanes
    variance: Lanes
    precision: Lanes


@inlined
def drift(day: Mixture) -> Lanes:
    """The mean excess return on a day with no jump."""
    return day.a * day.h + day.b * day.chi


@inlined
def component(day: Mixture, j: Lanes) -> tuple[Lanes, Lanes]:
    """The mean and variance of the excess return given `j` jumps."""
    return drift(day) + j * day.mu, day.h + j * day.tau2


@inlined
def _smallest_squared_z(day: Mixture, x: Lanes) -> Lanes:
    smallest = broadcast(math.inf)
    for j in range(MAX_JUMPS + 1):
        mean, variance = component(day, j)
        smallest = at_most(square(x - mean) / variance, smallest)
    return smallest


@inlined
def _beyond_one_jump(day: Mixture, x: Lanes) -> Lanes:
    """Whether the term with one jump is also too small to carry the sum."""
    mean, variance = component(day, 1.0)
    return square(x - mean) > where(day.chi > 1e-20, _FAR_TAIL * variance, 0.0)


@inlined
def posterior_means(
    quantities: Callable[[Mixture, Term], tuple[Lanes, Lanes]],
    day: Mixture,
    x: Lanes,
    coarse: float = 0.0,
) -> tuple[Lanes, Lanes, Lanes]:
    """log f(x), and the means of two quantities over the posterior of the jump count.

    No normal density exceeds its peak, so once j passes 2 chi the later terms add up to less than
    the j-th Poisson weight over that term's standard deviation. The sum stops when this bound is
    negligible beside the total: a crash, whose density is tiny, therefore gets more terms.

    A search may give up a share `coarse` of the density. A term then fades out as its bound nears
    that share, so that the result stays continuous in the parameters and its own in each lane.
    """
    shift, tolerance, share = broadcast(0.0), TRUNCATION_ERROR, broadcast(coarse)
    far = square(x - drift(day)) > _FAR_TAIL * day.h
    if any_lane(far) and any_lane(far := far & _beyond_one_jump(day, x)):
        shift, tolerance = where(far, _smallest_squared_z(day, x), 0.0), 0.0
        share = where(far, 0.0, share)

    poisson = broadcast(1.0)
    total = first = second = broadcast(0.0)
    for j in range(MAX_JUMPS + 1):
        mean, variance = component(day, j)
        inverse_deviation = inverse_sqrt(variance)
        residual, precision = x - mean, square(inverse_deviation)
        peak = poisson * inverse_deviation
        if coarse:
            peak = at_least(at_most(peak, 2.0 * (peak - share * total)), 0.0)
            if j and not any_lane(peak > 0.0):
                break
        exponent = 0.5 * (shift - square(residual) * precision)
        # A clipped exp could outweigh a far term whose Poisson weight is smaller still.
        weight = where(exponent < LOWEST_EXPONENT, 0.0, peak * exp(exponent))
        one, two = quantities(day, Term(float(j), residual, variance, precision))
        total += weight
        first += weight * one
        second += weight * two
        if not any_lane(peak > tolerance * total):
            break
        poisson *= day.chi * (1.0 / (j + 1))
    scale = 1.0 / total
    return log(total) - 0.5 * shift - day.chi - _HALF_LOG_2PI, first * scale, second * scale


@inlined
def count_and_normal_shock(day: Mixture, term: Term) -> tuple[Lanes, Lanes]:
    return broadcast(term.j), day.h * term.precision * term.residual


@inlined
def jump_shock(day: Mixture, x: Lanes, normal_shock: Lanes) -> Lanes:
    return x - drift(day) - normal_shock


@inlined
def decompose(day: Mixture, x: Lanes) -> tuple[Lanes, Lanes, Lanes, Lanes]:
    """log f(x), the expected jump count, and the filtered normal and jump shocks."""
    log_density, jumps, normal = posterior_means(count_and_normal_shock, day, x)
    return log_density, jumps, normal, jump_shock(day, x, normal)


@inlined
def draw(day: Mixture, uniform: Lanes, normal: Lanes) -> Lanes:
    """An excess return, with the jump count found by inverting its distribution function."""
    probability = exp(0.0 - day.chi)
    cumulative, jumps = probability, broadcast(0.0)
    for j in range(1, MAX_JUMPS + 1):
        more = uniform > cumulative
        if not any_lane(more):
            break
        jumps = where(more, j, jumps)
        probability *= day.chi * (1.0 / j)
        cumulative += probability
    mean, variance = component(day, jumps)
    return mean + sqrt(variance) * normal


@inlined
def mean_and_variance(day: Mixture) -> tuple[Lanes, Lanes]:
    return drift(day) + day.chi * day.mu, day.h + day.chi * (square(day.mu) + day.tau2)


def moments(day: Mixture) -> dict[str, Lanes]:
    """The mean, variance, skewness and kurtosis of the excess return, from its cumulants."""
    mu, tau2 = day.mu, day.tau2
    mean, variance = mean_and_variance(day)
    return {
        "mean": mean,
        "total_variance": variance,
        "skewness": day.chi * (mu**3 + 3 * mu * tau2) / variance**1.5,
        "kurtosis": 3 + day.chi * (mu**4 + 6 * mu**2 * tau2 + 3 * tau2**2) / variance**2,
    }


def noise(generator: np.random.Generator, shape: tuple[int, int]) -> tuple[Array, Array]:
    return generator.random(shape), standard_normals(generator, shape)


def poisson_weights(chi: Array) -> Array:
    """The probability of each jump count, along a new last axis."""
    chi, j = np.asarray(chi)[..., None], np.arange(MAX_JUMPS + 1)
    return np.exp(special.xlogy(j, chi) - chi - special.gammaln(j + 1))


@inlined
def tail(day: Mixture, x: Lanes, side: Lanes, negligible: Lanes) -> Tail:
    """As in `draw`, the last term takes the probability of all higher counts."""
    only_last = day.chi > 2.5 * MAX_JUMPS
    chi, first = where(only_last, 0.0, day.chi), where(only_last, MAX_JUMPS, 0.0)
    weight, left, zero = exp(-chi), broadcast(1.0), broadcast(0.0)
    total = zero, zero, zero
    for j in range(MAX_JUMPS + 1):
        mean, variance = component(day, first + j)
        total = added(total, weight, normal_tail(mean, variance, x, side))
        left -= weight
        weight *= chi * (1.0 / (j + 1))
        if j + 1 == MAX_JUMPS:
            weight = where(left > 1e-9, left, weight)
        if not any_lane((weight > negligible) | (chi > j + 1)):
            break
    return total


@inlined
def _spread_as_drawn(day: Mixture) -> tuple[Lanes, Lanes]:
    """`mean_and_variance`, with no more jumps than the terms allow."""
    mean, variance = mean_and_variance(
        Mixture(day.h, at_most(day.chi, MAX_JUMPS), 0.0, 0.0, day.mu, day.tau2)
    )
    return drift(day) + mean, variance


_TAILS = Tails(Mixture, tail, _spread_as_drawn)
lower_tail = _TAILS.lower_tail
POISSON_NORMAL = LaneDistribution(
    Mixture, on_arrays(decompose), moments, lower_tail, posterior_means, draw, noise, _TAILS
)
