"""Randomly shifted lattice points, stretched so that a distribution's tails get more of them."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from scorejump.numerics.compiled import Array
from scorejump.numerics.lanes import WIDTH

# How far the log odds of the points are stretched, and leant to one side, in four dimensions.
_STRETCH, _LEAN = 1.0, 0.9


def _is_prime(n: int) -> bool:
    return all(n % k for k in range(2, math.isqrt(n) + 1))


def prime_up_to(limit: int) -> int:
    """The largest prime that is at most `limit`, but at least 3."""
    return next(n for n in range(max(limit, 3), 2, -1) if _is_prime(n))


def _powers_of_a_primitive_root(n: int) -> Any:
    """1 to n - 1, in the order in which multiplication modulo the prime n is a rotation."""
    for root in range(2, n):
        powers = [1]
        while (following := powers[-1] * root % n) != 1:
            powers.append(following)
        if len(powers) == n - 1:
            break
    return np.array(powers)


@lru_cache(maxsize=32)
def generating_vector(n: int, dimensions: int) -> list[int]:
    """The z of a good lattice k z / n, for a prime n.

    Each component in turn minimises the worst-case error for smooth, periodic integrands. One
    circular correlation gives that error for every candidate.
    """
    order = _powers_of_a_primitive_root(n)
    x = order / n
    kernel = 2 * np.pi**2 * (x * x - x + 1 / 6) * min(0.3, 1.2 / dimensions)
    spectrum, product, vector = np.fft.rfft(kernel), 1 + kernel, [1]
    for _ in range(dimensions - 1):
        errors = np.fft.irfft(spectrum * np.fft.rfft(product).conj(), n - 1)
        best = int(np.round(errors / n, 11).argmin())  # so that rounding breaks no tie
        vector.append(int(order[best]))
        product = product * (1 + np.roll(kernel, -best))
    return vector


@dataclass(frozen=True)
class Points:
    """Eight copies of a lattice of `size` points, each with its own shift and in its own lane.

    The copies are independent, so their spread measures the error.
    """

    size: int  # a prime
    side: float  # 1 to favour low values, and -1 for high ones
    seed: int

    @property
    def paths(self) -> int:
        return WIDTH * self.size

    def coordinate(self, dimension: int, dimensions: int, lean: bool = True) -> tuple[Array, Array]:
        """One coordinate of every point as the log odds of a probability, and its weight.

        The weight undoes the stretch. It falls to zero at both ends, which makes any integrand
        periodic, as a lattice needs. A product of many weights would be left with few points that
        count, so the stretch fades with the number of dimensions.
        """
        step = generating_vector(self.size, dimensions)[dimension]
        shifts = np.random.default_rng((self.seed, dimension)).random(WIDTH)
        u = (np.arange(self.size)[:, None] * step % self.size / self.size + shifts).ravel()
        u = np.clip(u - np.floor(u), 1e-12, 1 - 1e-12)
        fade = min(4 / dimensions, 1.0) ** 0.65
        stretch = 1 + _STRETCH * fade
        log_odds = stretch * np.log(u / (1 - u)) - lean * self.side * _LEAN * fade
        odds = np.exp(log_odds)
        return log_odds, stretch * odds / ((1 + odds) ** 2 * u * (1 - u))
