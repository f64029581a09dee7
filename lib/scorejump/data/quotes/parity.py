"""What calls and puts at the same strikes say, through C - P = D (F - K)."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from scorejump.numerics.compiled import Array

# Morning and evening contracts share an expiry, but not their steps or their forward.
SERIES = ["date", "expiry", "steps"]
# Deep in the money, quotes are wide or stale.
_MOST_PAIRS = 60


class Pairs(NamedTuple):
    """One series' strikes nearest the money that have both prices, and C - P at each."""

    strikes: Array
    gaps: Array

    def discount(self) -> float:
        """Minus the median slope between strikes, which stale quotes do not move."""
        rise, run = (np.subtract.outer(each, each) for each in (self.gaps, self.strikes))
        return float(-np.median(rise[run > 0] / run[run > 0])) if run.any() else np.nan

    def forwards(self, discount: float) -> Array:
        return self.strikes + self.gaps / discount

    def noise(self) -> float:
        """About how far the scatter of the gaps around their line could move the discount."""
        misses = self.gaps + self.discount() * self.strikes
        return float(3 * np.median(np.abs(misses - np.median(misses))) / self.strikes.std())

    def halves(self) -> tuple["Pairs", "Pairs"]:
        """The lower strikes and the higher, which share the middle one."""
        order, half = np.argsort(self.strikes), len(self.strikes) // 2 + 1
        low, high = (Pairs(self.strikes[at], self.gaps[at]) for at in (order[:half], order[-half:]))
        return low, high


def pairs_by_series(rows: pd.DataFrame, series: pd.Series) -> dict[int, Pairs]:
    live = rows.assign(series=series)[(rows["price"] > 0) & (rows["bid"] != 0)]
    prices = live.groupby(["series", "strike", "kind"])["price"].first().unstack()
    prices = prices.reindex(columns=["call", "put"]).dropna()
    gaps = (prices["call"] - prices["put"]).rename("gap").reset_index()
    nearest = gaps.sort_values("gap", key=np.abs, kind="stable").groupby("series").head(_MOST_PAIRS)
    strikes, values = nearest["strike"].to_numpy(), nearest["gap"].to_numpy()
    places = nearest.groupby("series").indices
    return {key: Pairs(strikes[at], values[at]) for key, at in places.items()}
