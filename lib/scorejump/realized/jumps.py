"""Which of a day's returns were jumps."""

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtri

from scorejump.numerics.compiled import Array
from scorejump.realized.threshold import ctz_statistic, threshold_bipower

LEVEL = 0.001


def find_jumps(returns: Array, level: float) -> NDArray[np.bool_]:
    """Mark the jumps in each row of returns.

    While C-Tz rejects, the largest return left is a jump, and gives way to the mean of the rest.
    Each such return, being near zero, lowers the bipower variation, and the test might then go on
    rejecting. So the count also ends once the jumps explain all the variance above TBPV.
    """
    jumps = np.zeros(returns.shape, dtype=bool)
    rows, adjusted = np.arange(len(returns)), returns
    continuous = threshold_bipower(returns)
    for found in range(1, returns.shape[1] // 2):
        rows = rows[ctz_statistic(adjusted) > -ndtri(level)]
        if not rows.size:
            break
        jumps[rows, np.where(jumps[rows], -1, np.abs(returns[rows])).argmax(axis=1)] = True
        rows = rows[np.sum((returns[rows] * ~jumps[rows]) ** 2, axis=1) > continuous[rows]]
        rest = np.sum(returns[rows] * ~jumps[rows], axis=1, keepdims=True)
        adjusted = np.where(jumps[rows], rest / (returns.shape[1] - found), returns[rows])
    return jumps
