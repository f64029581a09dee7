"""Heston and Nandi's closed form. Under the pricing measure a day's excess log return is

    -h / 2 + sqrt(h) Z,    h' = omega + beta h + alpha (Z - c* sqrt(h))^2,

and over n days ln E[exp(z X)] = A_n + B_n h, from A_0 = B_0 = 0 and

    A' = A + omega B - ln(1 - 2 alpha B) / 2,
    B' = beta B - z / 2 + (z^2 / 2 + alpha B c* (c* - 2 z)) / (1 - 2 alpha B).
"""

from typing import Any

import numpy as np

from scorejump.numerics.compiled import Array


def log_mgf(
    omega: float, alpha: float, beta: float, c_star: float, states: Array, steps: Any, z: Any
) -> Any:
    """A row for each state and its number of steps, and a column for each z."""
    h = states[:, 0]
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
