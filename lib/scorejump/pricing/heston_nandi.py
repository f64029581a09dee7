"""Heston and Nandi's closed form. Under the pricing measure a day's excess log return is

    -h / 2 + sqrt(h) Z,    h' = omega + beta h + alpha (Z - c* sqrt(h))^2,

and over n days ln E[exp(z X)] = A_n + B_n h, from A_0 = B_0 = 0 and

    A' = A + omega B - ln(1 - 2 alpha B) / 2,
    B' = beta B - z / 2 + (z^2 / 2 + alpha B c* (c* - 2 z)) / (1 - 2 alpha B).
"""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from scorejump.errors import InputError
from scorejump.numerics.compiled import Array
from scorejump.pricing.black import intrinsic_value
from scorejump.pricing.cos import Complex, cos_price

# Bounds the table of laws by frequencies that one expansion holds.
_LAWS_AT_ONCE = 256


def heston_nandi_price(
    omega: float,
    alpha: float,
    beta: float,
    c_star: float,
    h: ArrayLike,
    steps: ArrayLike,
    forward: ArrayLike,
    strike: ArrayLike,
    is_call: ArrayLike,
) -> Array:
    """Undiscounted prices, where `h` is the variance of the first of a quote's `steps` returns.

    NaN where h is not positive, or omega is so far below zero that the transform is no law's.
    """
    h, steps, forward, strike, is_call = np.broadcast_arrays(h, steps, forward, strike, is_call)
    if not np.all((steps >= 0) & (steps == np.floor(steps))):
        raise InputError("steps must be whole numbers of trading days, zero or more.")
    prices = np.where(steps == 0, intrinsic_value(forward, strike, is_call), np.nan)
    # Maturities within a factor of two share their frequencies, and so one recursion.
    octave = np.where(h > 0, np.frexp(steps)[1], 0)
    for band in np.unique(octave[octave > 0]):
        quotes = np.flatnonzero(octave == band)
        laws, law = np.unique(h.flat[quotes] + 1j * steps.flat[quotes], return_inverse=True)
        for first in range(0, len(laws), _LAWS_AT_ONCE):
            some = laws[first : first + _LAWS_AT_ONCE]
            own = (first <= law) & (law < first + len(some))
            log_mgf = partial(_log_mgf, omega, alpha, beta, c_star, some.real, some.imag)
            at = quotes[own]
            prices.flat[at] = cos_price(
                log_mgf, forward.flat[at], strike.flat[at], is_call.flat[at], law[own] - first
            )
    return prices[()]


def _log_mgf(
    omega: float, alpha: float, beta: float, c_star: float, h: Array, steps: Array, z: Complex
) -> Complex:
    out = np.empty((len(h), len(z)), dtype=complex)
    a = b = np.zeros(len(z), dtype=complex)
    square, leverage = z * z / 2, alpha * c_star * (c_star - 2 * z)
    for step in range(1, int(steps.max()) + 1):
        shrink = 1 - 2 * alpha * b
        a = a + omega * b - np.log(shrink) / 2
        b = beta * b - z / 2 + (square + leverage * b) / shrink
        due = steps == step
        out[due] = a + h[due, None] * b
    return out
