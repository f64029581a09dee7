"""Tails of a day's law on lanes, and the root finder that turns them into quantiles.

A `side` of 1 means the lower tail, and -1 the upper one.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import ArrayLike
from scipy import special

from scorejump.numerics.compiled import Array, Kernel, compile_kernel, fill_lanes
from scorejump.numerics.elementary import at_least, at_most, exp, inverse_sqrt, log, square
from scorejump.numerics.lanes import (
    WIDTH,
    Lanes,
    any_lane,
    broadcast,
    inlined,
    load,
    load_record,
    sqrt,
    store,
    where,
)

Tail = tuple[Lanes, Lanes, Lanes]  # P(X beyond x), E[X; X beyond x], and the density at x

EXACT = 1e-7  # a gap in log probability that one more Newton step squares to rounding error
_MOST_STEPS, _NEWTON_STEPS = 200, 12
_UNDERFLOW = 1e-200  # so small a probability says nothing of how far away the quantile is
_PEAK = 1 / math.sqrt(2 * math.pi)


def _mills_series() -> tuple[float, ...]:
    """(z + 4) times Mills' ratio at z >= 0, in powers of (z - 4) / (z + 4)."""

    def scaled_ratio(t: Any) -> Any:
        z = 4 * (1 + t) / (1 - t)
        return (z + 4) * math.sqrt(math.pi / 2) * special.erfcx(z / math.sqrt(2))

    return tuple(chebyshev.cheb2poly(chebyshev.chebinterpolate(scaled_ratio, 19)).tolist())


_MILLS = _mills_series()


@inlined
def normal_tail(mean: Lanes, variance: Lanes, x: Lanes, side: Lanes) -> Tail:
    """To twelve digits, however small the probability."""
    variance = at_least(variance, 1e-37)  # `inverse_sqrt` goes no lower
    inverse_deviation = inverse_sqrt(variance)
    z = side * (x - mean) * inverse_deviation
    inverse = 1.0 / (abs(z) + 4.0)
    t, c = 1.0 - 8.0 * inverse, _MILLS
    t2, series = t * t, broadcast(0.0)
    t4 = t2 * t2
    for k in range(16, -1, -4):  # four terms at a time shorten the chain of products
        series = series * t4 + (c[k] + c[k + 1] * t + (c[k + 2] + c[k + 3] * t) * t2)
    bell = _PEAK * exp(-0.5 * square(z))
    far, density = bell * series * inverse, bell * inverse_deviation
    beyond = where(z < 0.0, far, 1.0 - far)
    return beyond, mean * beyond - side * variance * density, density


@inlined
def added(total: Tail, weight: Lanes, part: Tail) -> Tail:
    return total[0] + weight * part[0], total[1] + weight * part[1], total[2] + weight * part[2]


@inlined
def solve(
    tail: Callable[..., Tail], law: Any, x: Lanes, side: Lanes, p: Lanes, reach: Lanes, gap: float
) -> tuple[Lanes, Lanes]:
    """The point with probability p beyond it, and the mean beyond that point, from the guess x.

    This is Newton's method on the log probability, until that is within `gap`. A step is at most
    `reach`, which doubles each time, and bisection takes over where Newton's method fails.
    """
    inner, outer = side * math.inf, -side * math.inf
    following = mean = x
    for count in range(_MOST_STEPS):
        beyond, partial, density = tail(law, x, side, p * gap * gap)
        miss = log(p / at_least(beyond, _UNDERFLOW))
        newton = where(beyond < _UNDERFLOW, reach, miss * beyond / density)
        step = side * at_most(at_least(newton, -reach), reach)
        # An exploded law can be narrower than the rounding of x.
        wide = at_most(abs(inner - outer), reach) > 1e-12 * abs(x)
        step = where(wide, step, 0.0)
        following = x + step
        mean = (partial + (x + 0.5 * step) * (p - beyond)) / p
        pending = (abs(miss) > gap) & wide
        if not any_lane(pending):
            break
        outer, inner = where(miss > 0.0, x, outer), where(miss > 0.0, inner, x)
        middle = 0.5 * (inner + outer)
        stray = (following - inner) * (following - outer) > 0.0
        if count > _NEWTON_STEPS and count % 2 == 0:
            stray = abs(middle) < math.inf
        x, reach = where(stray & pending, middle, following), 2.0 * reach
    return following, mean


@inlined
def at_log_odds(
    tail: Callable[..., Tail], spread: Any, law: Any, log_odds: Lanes, gap: float
) -> tuple[Lanes, Lanes]:
    """`solve` for the level with these log odds, from about where a normal law has its quantile."""
    side, p = where(log_odds > 0.0, -1.0, 1.0), 1.0 / (1.0 + exp(abs(log_odds)))
    mean, variance = spread(law)
    deviation, root = sqrt(variance), sqrt(-2.0 * log(p))
    guess = mean - side * deviation * (root - 1.386 / root)
    return solve(tail, law, guess, side, p, 3.0 * deviation, gap)


@dataclass(frozen=True)
class Tails:
    """A family of laws whose tails are `inlined` formulas. The methods run those on arrays."""

    record: Any
    tail: Callable[..., Tail]  # law, x, side, and a probability that may be neglected
    spread: Callable[[Any], tuple[Lanes, Lanes]]  # law -> its mean and variance

    def lower_tail(self, law: Any, x: ArrayLike) -> tuple[Array, Array]:
        """P(X < x) and E[X; X < x]."""
        return _on_arrays(_tail_kernel(self), law, x)

    def tail_risk(self, law: Any, level: ArrayLike) -> tuple[Array, Array]:
        """The quantile at `level`, and the mean of the nearer tail beyond it."""
        return self.at_log_odds(law, special.logit(level))

    def at_log_odds(self, law: Any, log_odds: ArrayLike) -> tuple[Array, Array]:
        """`tail_risk` at the levels that have these log odds."""
        return _on_arrays(_quantile_kernel(self), law, log_odds)


def _on_arrays(kernel: Kernel, law: Any, x: ArrayLike) -> tuple[Array, Array]:
    inputs = np.array(np.broadcast_arrays(*law, x), dtype=float)
    table = fill_lanes(inputs.reshape(len(inputs), -1))
    out = np.empty((2, table.shape[1]))
    kernel(table, out)
    first, second = out[:, : inputs[0].size].reshape(2, *inputs.shape[1:])
    return first, second


@cache
def _tail_kernel(family: Tails) -> Kernel:
    Law, tail = family.record, family.tail

    def lower_tails(table: Array, out: Array) -> None:
        for lane in range(0, table.shape[1], WIDTH):
            law, x = load_record(Law, table, 0, lane), load(table, len(table) - 1, lane)
            below, partial, _ = tail(law, x, broadcast(1.0), broadcast(1e-30))
            store(out, 0, lane, (below, partial))

    return compile_kernel(lower_tails)


@cache
def _quantile_kernel(family: Tails) -> Kernel:
    Law, tail, spread = family.record, family.tail, family.spread

    def quantiles(table: Array, out: Array) -> None:
        for lane in range(0, table.shape[1], WIDTH):
            law, log_odds = load_record(Law, table, 0, lane), load(table, len(table) - 1, lane)
            store(out, 0, lane, at_log_odds(tail, spread, law, log_odds, EXACT))

    return compile_kernel(quantiles)
