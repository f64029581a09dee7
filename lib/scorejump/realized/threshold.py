"""The threshold measures of Corsi, Pirino and Renò. Each row of `returns` is one day."""

from functools import lru_cache

import numpy as np
from scipy.linalg import toeplitz
from scipy.special import gamma, gammaincc, ndtr

from scorejump.numerics.compiled import Array
from scorejump.realized.variation import bipower_variation

# A return is past its threshold at so many local standard deviations.
_CUT = 3.0
_BANDWIDTH = 25
# Leaving returns out can cycle, though it nearly always settles in three rounds.
_MOST_ROUNDS = 20
_ASYMPTOTIC_VARIANCE = np.pi**2 / 4 + np.pi - 5


def _absolute_moment(power: float, beyond: float = 0.0) -> float:
    """E[|Z|^power given |Z| > beyond], for a standard normal Z."""
    shape = (power + 1) / 2
    tail = 2 ** (power / 2) * gamma(shape) * gammaincc(shape, beyond**2 / 2) / np.sqrt(np.pi)
    return tail / (2 * ndtr(-beyond))


@lru_cache(maxsize=8)
def _weights(count: int) -> Array:
    lags = np.arange(count)
    return toeplitz(np.exp(-((lags / _BANDWIDTH) ** 2) / 2) * ((lags >= 2) & (lags <= _BANDWIDTH)))


def local_variance(returns: Array) -> Array:
    """A weighted mean of the squares around each return, without those past their thresholds."""
    squares, weights = returns**2, _weights(returns.shape[1])
    variance, kept = np.empty_like(squares), np.ones(squares.shape, dtype=bool)
    rows = np.arange(len(squares))
    for _ in range(_MOST_ROUNDS):
        total = np.maximum(kept[rows] @ weights, np.finfo(float).tiny)
        variance[rows] = (squares[rows] * kept[rows]) @ weights / total
        within = squares[rows] <= _CUT**2 * variance[rows]
        changed = (within != kept[rows]).any(axis=1)
        kept[rows] = within
        rows = rows[changed]
        if not rows.size:
            break
    return variance


def threshold_bipower(returns: Array) -> Array:
    """Bipower variation over the pairs of returns that are both within their thresholds."""
    return bipower_variation(returns * (returns**2 <= _CUT**2 * local_variance(returns)))


def ctz_statistic(returns: Array) -> Array:
    """C-Tz, which tends to a standard normal without jumps and is large with them.

    It is NaN for a day whose returns are all zero.
    """
    count, sizes, spread = returns.shape[1], np.abs(returns), np.sqrt(local_variance(returns))

    def corrected(power: float) -> Array:
        expected = _absolute_moment(power, _CUT) * spread**power
        return np.where(sizes > _CUT * spread, expected, sizes**power)

    bipower = bipower_variation(corrected(1))
    terms = corrected(4 / 3) / _absolute_moment(4 / 3)
    quarticity = count * np.sum(terms[:, 2:] * terms[:, 1:-1] * terms[:, :-2], axis=1)
    with np.errstate(invalid="ignore"):
        share = 1 - bipower / np.sum(sizes**2, axis=1)
        return share / np.sqrt(_ASYMPTOTIC_VARIANCE * np.fmax(1, quarticity / bipower**2) / count)
