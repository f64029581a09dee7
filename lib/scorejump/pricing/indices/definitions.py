"""From the risk-neutral moments of X = ln(S_T / F) to the indices.

    VIX = 100 sqrt(-2 E[X] / T),    SKEW = 100 - 10 skewness(X over 30 days).

The first is the price of the log contract, which Cboe's strip of options replicates. With jumps it
is not the variance.
"""

from typing import TypeVar

import numpy as np
import pandas as pd

from scorejump.numerics.compiled import Array
from scorejump.pricing.contracts import DAYS_A_YEAR, TRADING_DAYS

CALENDAR_DAYS = {"vix9d": 9, "vix": 30, "vix3m": 93, "vix6m": 184}
INDICES = (*CALENDAR_DAYS, "skew")

_YEARS = np.array([*CALENDAR_DAYS.values()]) / DAYS_A_YEAR
_BEFORE, _SHARE = np.divmod(_YEARS * TRADING_DAYS, 1)
# The whole numbers of trading days on either side of each maturity.
STEPS = np.ravel([_BEFORE, _BEFORE + 1], order="F").astype(np.int64)
_MONTH = INDICES.index("vix")
LAST_SKEW_STEP = int(STEPS[2 * _MONTH + 1])

_Skew = TypeVar("_Skew", Array, pd.Series)


@np.errstate(all="ignore")
def from_moments(moments: Array) -> Array:
    """The `INDICES` (columns) from E[X], E[X^2] and E[X^3], by order, entry of `STEPS` and state.

    Like Cboe, it interpolates between two expiries. Beyond a month it uses the first moment alone.
    """
    share = _SHARE[:, None]
    first, second, third = (1 - share) * moments[:, ::2] + share * moments[:, 1::2]
    mean, square, cube = first[_MONTH], second[_MONTH], third[_MONTH]
    skewness = (cube - 3 * mean * square + 2 * mean**3) / (square - mean**2) ** 1.5
    return np.vstack([100 * np.sqrt(-2 * first / _YEARS[:, None]), 100 - 10 * skewness]).T


def smile_slope(skew: _Skew, volatility: _Skew | float) -> _Skew:
    """What a SKEW adds to the implied volatility one standard deviation below the money.

    To first order in the skewness S, the volatility at d deviations is sigma (1 + S d / 6). So
    errors in SKEW and in the VIX can be put in one unit.
    """
    return volatility * (skew - 100) / 60
