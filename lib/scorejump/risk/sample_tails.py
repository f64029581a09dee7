"""The tails of a sample, without sorting all of it."""

from collections.abc import Sequence

import numpy as np

from scorejump.numerics.compiled import Array
from scorejump.numerics.kernel_cache import cached_njit

_PILOT = 2048  # values from which the place of the tail is guessed


@cached_njit(nogil=True)
def _up_to(values: Array, limit: float) -> Array:
    """values[values <= limit], with no branch for the processor to mispredict."""
    kept, count = np.empty(len(values)), 0
    for value in values:
        kept[count] = value
        count += value <= limit
    return kept[:count]


def lowest(values: Array, count: int) -> Array:
    """The `count` lowest values, in ascending order."""
    if len(values) > 4 * _PILOT:
        expected = _PILOT * count / len(values)
        rank = min(int(expected + 3 * expected**0.5) + 2, _PILOT - 1)
        candidates = _up_to(values, np.sort(values[:_PILOT])[rank])
        if len(candidates) >= count:
            values = candidates
    return np.sort(values)[:count]


def empirical_tail(values: Array, levels: Sequence[float]) -> Array:
    """The quantile and the mean of the nearer tail (columns), at each ascending level (rows)."""
    lower, upper = [p for p in levels if p <= 0.5], [1 - p for p in levels[::-1] if p > 0.5]
    parts = [_lower_tail(values, lower)] if lower else []
    return np.vstack(parts + ([-_lower_tail(-values, upper)[::-1]] if upper else []))


def _lower_tail(values: Array, levels: Sequence[float]) -> Array:
    if not len(values):
        return np.full((len(levels), 2), np.nan)
    # The k-th lowest of n values has on average k / (n + 1) of the distribution below it.
    ranks = np.clip(np.asarray(levels) * (len(values) + 1), 1, len(values))
    tail = lowest(values, int(ranks[-1]) + 1)
    quantiles = np.interp(ranks, np.arange(1.0, len(tail) + 1), tail)
    return np.array([quantiles, [tail[: int(rank)].mean() for rank in ranks]]).T
