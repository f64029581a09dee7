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
from scorejump.pricing.cos import Complex, panel_prices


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
    live = (h > 0) & (steps > 0)
    states, rows = np.unique(h[live], return_inverse=True)
    log_mgf = partial(_log_mgf, omega, alpha, beta, c_star)
    contracts = steps[live].astype(int), forward[live], strike[live], is_call[live]
    prices[live] = panel_prices(log_mgf, states, rows, *contracts)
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
