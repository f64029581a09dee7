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
    distance = np.abs(log_prices - median_filter(log_prices, 5, mode="mirror"))
    if distance.max() <= _FLOOR:
        return distance > _FLOOR
    moves = np.abs(np.diff(log_prices, prepend=log_prices[0]))
    return distance > np.clip(_MOVES * uniform_filter1d(moves, _NEIGHBOURS), _FLOOR, _CAP)
