"""The Shibor curve, from one long and one wide file, as discount factors."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from scorejump.numerics.compiled import Array

_LONG, _WIDE = "MBK_SHIBORM.csv", "shibor.csv"

# Each tenor in days, and its name in the two files.
_TENORS = {
    1: ("1天", "O/N"),
    7: ("7天", "1W"),
    14: ("14天", "2W"),
    30: ("30天", "1M"),
    90: ("90天", "3M"),
    180: ("6个月", "6M"),
    270: ("9个月", "9M"),
    360: ("1年", "1Y"),
}
_YEAR = 360  # Shibor is simple interest, actual/360


def read_curve(paths: Mapping[str, Path]) -> pd.DataFrame:
    """Decimal rates by date (rows) and tenor in days (columns)."""
    long = pd.read_csv(paths[_LONG], parse_dates=["SgnDate"])
    long = long.pivot_table("Shibor", "SgnDate", "Term")[[name for name, _ in _TENORS.values()]]
    wide = pd.read_csv(paths[_WIDE], index_col=0, parse_dates=True)
    wide = wide[[f"{name}-定价" for _, name in _TENORS.values()]]
    early, late = (each.set_axis(list(_TENORS), axis=1) for each in (long, wide))
    return early.combine_first(late).sort_index().ffill() / 100


def discount_factors(curve: pd.DataFrame, dates: pd.Series, days: pd.Series) -> Array:
    """From the last curve on or before each date, linear between its tenors."""
    rates = curve.reindex(dates, method="ffill").to_numpy()
    weights = [np.interp(days, curve.columns, unit) for unit in np.eye(curve.shape[1])]
    return 1 / (1 + (rates * np.transpose(weights)).sum(axis=1) * days.to_numpy() / _YEAR)
