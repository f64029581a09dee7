"""European prices from a generating function, by Fang and Oosterlee's cosine expansion.

On a range [a, b] the density of X = ln(S_T / F) is the sum of w_j cos(u_j (x - a)), with

    u_j = j pi / (b - a),    w_j = 2 / (b - a) Re E[exp(i u_j (X - a))],    w_0 halved.

Puts are summed, since their payoff is bounded, and calls follow by parity.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from scorejump.numerics.compiled import Array
from scorejump.numerics.kernel_cache import cached_njit
from scorejump.pricing.black import intrinsic_value

Complex: TypeAlias = NDArray[np.complexfloating]
LogMgf: TypeAlias = Callable[[Complex], Complex]

# Errors as shares of the forward: aimed at in frequency and in range, and the worst returned.
_SERIES_ERROR, _RANGE_ERROR, _WORST_ERROR = 1e-14, 1e-11, 1e-5
RESOLUTION = _RANGE_ERROR  # a smaller time value is noise of either sign
_PROBES = 2.0 ** np.arange(-2, 24, 0.25)
_TINY_FREQUENCY = 1e-7
_FIRST_DEVIATIONS = 10
_MOST_TERMS, _MOST_WIDENINGS = 2**16, 10
_LAWS_AT_ONCE = 256  # bounds the table of laws by frequencies that one expansion holds


def cos_price(
    log_mgf: LogMgf, forward: ArrayLike, strike: ArrayLike, is_call: ArrayLike, law: ArrayLike = 0
) -> Array:
    """Undiscounted prices, to about 1e-11 of the forward.

    `log_mgf(z)` is ln E[exp(z X)], and is called on vectors of imaginary z. It may return one row
    for each of several laws of like width, and `law` then gives each quote's row.

    A transform that turns and grows is cut where it is least. Prices are NaN if that, or the limit
    on the number of terms, would leave an error above 1e-5 of the forward.
    """
    forward, strike, is_call, law = np.broadcast_arrays(forward, strike, is_call, law)
    with np.errstate(all="ignore"):
        weights, low, high = _expansion(lambda u: np.atleast_2d(log_mgf(1j * u)))
        ratio = np.where((forward > 0) & (strike > 0), strike / forward, np.nan)
        position = np.log(ratio)
    rows = np.arange(len(weights))[law].ravel()
    puts = _puts(weights, rows, np.clip(position, low, high).ravel(), low, high)
    time_value = puts.reshape(ratio.shape) - np.maximum(ratio - 1, 0)
    inside = (low < position) & (position < high)
    time_value = np.clip(time_value * inside, 0, np.minimum(ratio, 1))
    return intrinsic_value(forward, strike, is_call) + forward * time_value


def panel_prices(
    log_mgf: Callable[[Array, Any, Complex], Complex],
    states: Array,
    rows: Any,
    steps: Any,
    forward: Array,
    strike: Array,
    is_call: Any,
) -> Array:
    """`cos_price` for quotes that each start from a row of `states` and last so many steps.

    `log_mgf(states, steps, z)` gives a row for each state and its number of steps.
    """
    prices = np.empty(len(steps))
    # Maturities within a factor of two share their frequencies, and so one recursion.
    octave = np.frexp(steps)[1]
    for band in np.unique(octave):
        quotes, span = np.flatnonzero(octave == band), 2 ** int(band)
        laws, law = np.unique(rows[quotes] * span + steps[quotes], return_inverse=True)
        for first in range(0, len(laws), _LAWS_AT_ONCE):
            row, days = np.divmod(laws[first : first + _LAWS_AT_ONCE], span)
            own = (first <= law) & (law < first + len(row))
            at, transform = quotes[own], partial(log_mgf, states[row], days)
            prices[at] = cos_price(
                transform, forward[at], strike[at], is_call[at], law[own] - first
            )
    return prices


def _expansion(transform: Callable[[Array], Complex]) -> tuple[Array, float, float]:
    """Each law's weights, on a range that is widened until it holds all of them."""
    probed = transform(np.append(_TINY_FREQUENCY, _PROBES))
    mean = probed[:, 0].imag / _TINY_FREQUENCY
    deviation = np.sqrt(-2 * probed[:, 1].real) / _PROBES[0]
    # The payoff's coefficients fall as 1 / u^2, so the terms beyond u add up to about this.
    remainder = np.nan_to_num(np.exp(probed[:, 1:].real) / _PROBES, nan=np.inf)
    last = _last_probe(remainder)
    laws = np.arange(len(last))
    usable = (deviation > 0) & np.isfinite(mean) & (remainder[laws, last] < _WORST_ERROR)
    if not usable.any():
        return np.full((len(laws), 1), np.nan), -1.0, 1.0

    low = float(np.min((mean - _FIRST_DEVIATIONS * deviation)[usable]))
    high = float(np.max((mean + _FIRST_DEVIATIONS * deviation)[usable]))
    for widenings_left in reversed(range(_MOST_WIDENINGS)):
        width = high - low
        terms = min(math.ceil(_PROBES[last[usable].max()] * width / math.pi) + 2, _MOST_TERMS)
        u = np.arange(terms) * math.pi / width
        weights = np.exp(transform(u) - 1j * u * low).real * (2 / width)
        weights = np.where(u <= _PROBES[last, None], weights, 0.0)
        weights[:, 0] = 1 / width
        cut = remainder[laws, np.minimum(last, np.searchsorted(_PROBES[1:], u[-1]))]
        spill = _spill(weights, u, width, high - mean)
        below, above = (usable & (spill > _RANGE_ERROR + 2 * cut)).any(axis=1)
        if not (below or above) or not widenings_left:
            break
        low, high = low - below * width / 2, high + above * width / 2
    weights[~(usable & (cut < _WORST_ERROR) & (spill.max(axis=0) < 3 * _WORST_ERROR))] = np.nan
    return weights, low, high


def _last_probe(remainder: Array) -> NDArray[np.intp]:
    """Where each remainder becomes negligible for good, or else where it is least."""
    index = np.arange(len(_PROBES))
    least = remainder.argmin(axis=1)
    matters = (remainder > _SERIES_ERROR) & (index < least[:, None])
    return np.where(matters, index + 1, 0).max(axis=1)


def _spill(weights: Array, u: Array, width: float, mean_to_top: Array) -> Array:
    """How much each law seems to reach below the range, and above it.

    The expansion folds outside mass back in. A tail then shows in the outer sixteenth of the
    range, and a distant jump, wherever it lands, moves the mean.
    """
    reach = width * np.array([1 / 16, 15 / 16, 1])
    # E[(a + reach - X)+], from the integrals of (1 - cos) / u^2.
    kernel = reach**2 / 2 * np.sinc(np.outer(u, reach) / (2 * math.pi)) ** 2
    bottom, most, whole = np.einsum("lj,jr->rl", weights, kernel)
    top = most - whole + width / 16
    shift = mean_to_top - whole
    return np.array([np.maximum(bottom, shift), np.maximum(top, -shift)])


@cached_njit(error_model="numpy", nogil=True)
def _puts(weights: Array, rows: NDArray[np.intp], y: Array, low: float, high: float) -> Array:
    """E[(exp(y) - exp(X))+] for each y in the range."""
    spacing = math.pi / (high - low)
    u = spacing * np.arange(weights.shape[1])
    damping = 1 / (1 + u * u)
    sine_damping = damping / u
    out = np.empty(len(y))
    for i in range(len(y)):
        w, reach = weights[rows[i]], y[i] - low
        turn, phase = np.exp(1j * spacing * reach), 1 + 0j
        at_strike, at_low = w[0] * (reach - 1), w[0]
        for j in range(1, len(u)):
            phase *= turn
            at_strike += w[j] * (phase.imag * sine_damping[j] - phase.real * damping[j])
            at_low += w[j] * damping[j]
        out[i] = math.exp(y[i]) * at_strike + math.exp(low) * at_low
    return out
