"""Black's formula and its inverse, undiscounted, in the total volatility s = sigma sqrt(T).

A call or a put is its intrinsic value plus min(F, K) c, where with k = |ln(F / K)|

    c = Phi(d) - exp(k) Phi(d - s),    d = s / 2 - k / s.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from scorejump.numerics.compiled import Array
from scorejump.numerics.kernel_cache import cached_njit

_compiled = cached_njit(error_model="numpy", nogil=True)

_ROOT_TWO_PI = math.sqrt(2 * math.pi)
# The iteration is of fourth order, so a step this small leaves only rounding.
_LAST_STEP = 3e-5
_MOST_STEPS = 80


def intrinsic_value(forward: ArrayLike, strike: ArrayLike, is_call: ArrayLike) -> Array:
    gain = np.subtract(forward, strike, dtype=float)
    return np.maximum(np.where(is_call, gain, -gain), 0.0)


def black_price(
    forward: ArrayLike, strike: ArrayLike, total_volatility: ArrayLike, is_call: ArrayLike
) -> Array:
    """The undiscounted price. NaN for a negative volatility."""
    share = _over(_time_values, _distance(forward, strike), total_volatility)
    return intrinsic_value(forward, strike, is_call) + np.minimum(forward, strike) * share


def black_vega(forward: ArrayLike, strike: ArrayLike, total_volatility: ArrayLike) -> Array:
    """The price's derivative in the total volatility, the same for a call and a put."""
    return np.minimum(forward, strike) * _over(
        _slopes, _distance(forward, strike), total_volatility
    )


def implied_total_volatility(
    price: ArrayLike, forward: ArrayLike, strike: ArrayLike, is_call: ArrayLike
) -> Array:
    """The total volatility that gives this price. NaN on or outside the arbitrage bounds."""
    return _over(_inverses, *_normalised(price, forward, strike, is_call))


def why_no_volatility(
    price: ArrayLike, forward: ArrayLike, strike: ArrayLike, is_call: ArrayLike
) -> NDArray[np.str_]:
    """The reason for each NaN of `implied_total_volatility`, and "" elsewhere."""
    distance, share = _normalised(price, forward, strike, is_call)
    reasons = {
        "no price": np.isnan(np.asarray(price, dtype=float)),
        "no positive forward and strike": ~np.isfinite(distance),
        "at or below intrinsic value": share <= 0,
        "at or above the upper bound": share >= 1,
    }
    return np.select(list(reasons.values()), list(reasons), "")


def _distance(forward: ArrayLike, strike: ArrayLike) -> Array:
    with np.errstate(all="ignore"):
        lesser = np.minimum(forward, strike)
        gap = np.abs(np.subtract(forward, strike, dtype=float))
        return np.where(lesser > 0, np.log1p(gap / lesser), np.nan)


def _normalised(
    price: ArrayLike, forward: ArrayLike, strike: ArrayLike, is_call: ArrayLike
) -> tuple[Array, Array]:
    """k and c. A price on the upper bound gets c = 1 whatever the rounding."""
    with np.errstate(all="ignore"):
        time_value = np.asarray(price, dtype=float) - intrinsic_value(forward, strike, is_call)
        share = time_value / np.asarray(np.minimum(forward, strike))
    capped = np.asarray(price) >= np.where(is_call, forward, strike)
    return _distance(forward, strike), np.where(capped, 1.0, share)


def _over(kernel: Any, first: ArrayLike, second: ArrayLike) -> Array:
    pair = np.array(np.broadcast_arrays(first, second), dtype=float, order="C")
    return kernel(*pair.reshape(2, -1)).reshape(pair.shape[1:])[()]


@_compiled
def _upper_argument(k: float, s: float) -> float:
    if not s >= 0:
        return math.nan
    return s / 2 - (0.0 if k == 0 else k / abs(s))


@_compiled
def _density(d: float) -> float:
    return math.exp(-d * d / 2) / _ROOT_TWO_PI


@_compiled
def _gap(d: float, s: float, ratio: float, side: float) -> float:
    """c for side 1, and 1 - c without cancellation for side -1. `ratio` is exp(k)."""
    root = math.sqrt(0.5)
    return (math.erfc(-side * d * root) - side * ratio * math.erfc((s - d) * root)) / 2


@_compiled
def _time_values(k: Array, s: Array) -> Array:
    out = np.empty(len(k))
    for i in range(len(k)):
        out[i] = _gap(_upper_argument(k[i], s[i]), s[i], math.exp(k[i]), 1.0)
    return np.maximum(out, 0.0)


@_compiled
def _slopes(k: Array, s: Array) -> Array:
    return np.array([_density(_upper_argument(k[i], s[i])) for i in range(len(k))])


@_compiled
def _first_guess(k: float, c: float, ratio: float) -> float:
    """Solve Phi(d) = p, which is exact at the money and bounds s from below elsewhere."""
    scale = 2 * c + (ratio - 1)
    p, q = c * (c + ratio) / scale, (1 - c) * (c + (ratio - 1)) / scale
    # Winitzki's approximate inverse of the error function.
    spread = min(math.log(4 * p * q), 0.0)
    centre = 2 / (math.pi * 0.147) + spread / 2
    size = math.sqrt(2 * max(math.sqrt(centre * centre - spread / 0.147) - centre, 0.0))
    root = math.sqrt(size * size + 2 * k)
    return max(c * _ROOT_TWO_PI, 2 * k / (root + size) if p < q and k > 0 else root + size)


@_compiled
def _inverse(k: float, c: float) -> float:
    """Householder's method on the log of the distance to the nearer bound, kept in a bracket."""
    if not (0 < c < 1 and k < math.inf):
        return math.nan
    side, target = (1.0, c) if c < 0.5 else (-1.0, 1 - c)
    ratio = math.exp(k)
    s, low, high = _first_guess(k, c, ratio), 0.0, math.inf
    for _ in range(_MOST_STEPS):
        d = _upper_argument(k, s)
        gap = _gap(d, s, ratio, side)
        low, high = (s, high) if side * (gap - target) < 0 else (low, s)
        slope = side * _density(d) / gap
        bend = d * (d - s) / s
        second = bend - slope
        third = second * (second - slope) - 3 * (k / (s * s)) ** 2 - 0.25
        newton = math.log(target / gap) / slope
        step = newton * (1 + second * newton / 2) / (1 + newton * (second + third * newton / 6))
        if abs(newton) < _LAST_STEP * s:
            return s + step
        s = s + step if low < s + step < high else min(2 * s, (low + high) / 2)
    return s


@_compiled
def _inverses(k: Array, c: Array) -> Array:
    out = np.empty(len(k))
    for i in range(len(k)):
        out[i] = _inverse(k[i], c[i])
    return out
