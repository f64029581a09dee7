"""Bad prints: prices that leap away from their neighbours and straight back."""

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import median_filter, uniform_filter1d

from scorejump.numerics.compiled import Array

_MOVES, _NEIGHBOURS = 10, 51
# The floor spares a one-tick move among unchanged prices. The cap stops a cluster of gross
# errors from hiding one another.
_FLOOR, _CAP = 0.001, 0.05


def bad_prints(log_prices: Array) -> NDArray[np.bool_]:
    """Mark the prices more than ten usual moves from the median of the five centred on them.

    A median follows a lasting step exactly, so a jump is safe unless it is at the day's very edge.
    """
    moves = np.abs(np.concatenate(([0], log_prices[1:] - log_prices[:-1], [0])))
    limit = np.minimum(_MOVES * uniform_filter1d(moves[:-1], _NEIGHBOURS), _CAP)
    limit = np.maximum(limit, _FLOOR)
    # No price is further from that median than from both neighbours, which settles most days.
    suspect = np.maximum(moves[:-1], moves[1:]) > limit
    if not suspect.any():
        return suspect
    median = median_filter(log_prices, 5, mode="mirror")
    distance = np.abs(log_prices - median)
    far = distance > limit
    # The tip of a real crash is reached or left by steps, so a sound neighbour lies part way.
    at = np.flatnonzero(far)[:, None]
    beside = np.clip(at + np.array([-1, 1]), 0, len(far) - 1)
    part_way = ~far[beside] & (np.abs(log_prices[beside] - median[at]) > distance[at] / 3)
    far[at[part_way.any(axis=1)]] = False
    return far
