"""The SSE 50 ETF's closes, and the dividends that two exports of them reveal."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from scorejump.data.daily.reader import Reading, log_returns, read_values
from scorejump.data.daily.screening import screen

UNADJUSTED = "510050_daily.xlsx"
FORWARD_ADJUSTED = "510050_forward_adjusted.csv"

# The ETF is quoted in thousandths of a yuan.
_DECIMALS = 3


def closes_and_dividends(paths: Mapping[str, Path]) -> tuple[pd.Series, pd.Series]:
    """Unadjusted closes by date, and cash dividends by ex-date.

    A forward-adjusted close is the close less all later dividends, so the difference between the
    two steps down by each dividend on its ex-date.
    """
    closes = read_values(paths[UNADJUSTED])
    still_to_pay = (closes - read_values(paths[FORWARD_ADJUSTED])).dropna()
    steps = -still_to_pay.diff().round(_DECIMALS)
    return closes, steps[steps > 0]


def read_sse50(paths: Mapping[str, Path]) -> Reading:
    closes, dividends = closes_and_dividends(paths)
    returns = log_returns(closes, dividends)
    note = (
        f"Log returns were computed from unadjusted closes and {len(dividends)} cash dividends, "
        "recovered as the steps between those closes and the forward-adjusted ones."
    )
    return Reading(returns, (note,), tuple(screen(returns)))
