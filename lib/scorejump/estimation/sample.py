"""Checking a series of returns before any model sees it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from scorejump.errors import InputError
from scorejump.numerics.compiled import Array

Returns: TypeAlias = pd.Series | pd.DataFrame | Array | list[float]
Rate: TypeAlias = float | pd.Series

MIN_RETURNS = 100
_LARGEST_TYPICAL_MOVE = 0.1  # the median absolute return; the wildest assets stay below 0.05
_LARGEST_DAILY_RATE = 0.002  # 50% a year
_STALEST_RATE = pd.Timedelta(days=31)


@dataclass(frozen=True, eq=False)
class Sample:
    """Finite decimal log returns in time order, with the risk-free rate of each day.

    `measures` are other daily series, such as realized variance. A model checks those it uses.
    """

    index: pd.Index
    returns: Array
    rate: Array
    measures: Mapping[str, Array] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.returns)

    def __getitem__(self, days: slice) -> "Sample":
        measures = {name: values[days] for name, values in self.measures.items()}
        return Sample(self.index[days], self.returns[days], self.rate[days], measures)

    @property
    def excess(self) -> Array:
        return self.returns - self.rate


def day_name(label: Any) -> str:
    """A day as messages and summaries write it."""
    return f"{label:%Y-%m-%d}" if isinstance(label, pd.Timestamp) else f"observation {label}"


def make_sample(returns: Returns, rate: Rate = 0.0) -> Sample:
    """Check returns for filtering, and line the rate up with them.

    Of a table with a column `return`, the other columns of numbers become the measures. Its days
    with no return are left out, since `read_realized` has none after a session that it lacks.
    """
    measures = {}
    if isinstance(returns, pd.DataFrame) and "return" in returns and returns.shape[1] > 1:
        returns = returns.dropna(subset="return")
        others = returns.drop(columns="return").select_dtypes("number")
        measures = {name: each.to_numpy(float, copy=True) for name, each in others.items()}
        returns = returns["return"]
    series = _as_series(returns, "returns")
    if series.empty:
        raise InputError("There are no returns. Check the dates that select them.")
    _require_finite(series, "return")
    _require_time_order(series.index)
    typical = series.abs().median()
    if typical > _LARGEST_TYPICAL_MOVE and len(series) > 5:
        day = series.abs().argmax()
        looks_like, mend = (
            ("prices or gross returns", "Take differences of their logarithms")
            if series.min() > 0
            else ("percentages", "Divide them by 100")
        )
        raise InputError(
            f"The returns look like {looks_like}: a typical one has size {typical:.3g}, and that "
            f"of {day_name(series.index[day])} is {series.iloc[day]:.4g}. "
            f"{mend}, so that 0.01 means 1%, or check that the right column was read."
        )
    rates = _daily_rate(rate, series.index)
    return Sample(series.index, series.to_numpy(copy=True), rates, measures)


def require_estimable(sample: Sample) -> None:
    """Refuse a sample from which no variance model can be learnt."""
    span = f"from {day_name(sample.index[0])} to {day_name(sample.index[-1])}"
    if len(sample) < MIN_RETURNS:
        raise InputError(
            f"The sample is too short: {len(sample)} returns {span}. "
            f"A fit needs at least {MIN_RETURNS}."
        )
    low, middle, high = np.quantile(sample.returns, [0.2, 0.5, 0.8])
    if high - low < 1e-10:
        share = np.mean(np.abs(sample.returns - middle) < 1e-10)
        raise InputError(
            f"The returns are constant: {share:.0%} of those {span} equal {middle:.4g}, so the "
            "likelihood has no maximum. Check for stale or filled-in prices."
        )


def _as_series(values: Any, what: str) -> pd.Series:
    if isinstance(values, pd.DataFrame) and values.shape[1] == 1:
        values = values.iloc[:, 0]
    if np.ndim(values) != 1:
        raise InputError(f"The {what} must be one series, not of shape {np.shape(values)}.")
    try:
        return pd.Series(values).astype(float)
    except (TypeError, ValueError) as error:
        raise InputError(f"The {what} must be numbers: {error}.") from None


def _require_finite(series: pd.Series, what: str) -> None:
    bad = series[~np.isfinite(series)]
    if len(bad):
        cause = "missing (NaN)" if np.isnan(bad.iloc[0]) else "infinite"
        others = f", and {len(bad) - 1} more are not finite" if len(bad) > 1 else ""
        raise InputError(
            f"The {what} of {day_name(bad.index[0])} is {cause}{others}. Drop or correct it."
        )


def _require_time_order(index: pd.Index) -> None:
    if isinstance(index, pd.DatetimeIndex):
        backward = np.flatnonzero(~(index[1:] > index[:-1]))
        if len(backward):
            before, after = (day_name(day) for day in index[backward[0] : backward[0] + 2])
            raise InputError(
                f"The dates must increase, but {after} follows {before}. "
                "Sort the returns oldest first, with one for each day."
            )


def _daily_rate(rate: Rate, index: pd.Index) -> Array:
    if isinstance(rate, pd.Series) and isinstance(rate.index, pd.DatetimeIndex):
        if not isinstance(index, pd.DatetimeIndex):
            raise InputError("A dated risk-free rate needs dated returns.")
        quoted = _as_series(rate, "rates").dropna().sort_index().tz_localize(None)
        _require_time_order(quoted.index)
        # Bond and stock markets keep different holidays, so the last quote stands in.
        daily = quoted.reindex(index.tz_localize(None), method="ffill", tolerance=_STALEST_RATE)
    elif np.ndim(rate) == 0:
        daily = _as_series(pd.Series(rate, index=index), "rates")
    else:
        raise InputError("The risk-free rate must be a number, or a Series indexed by date.")
    _require_finite(daily, "risk-free rate")
    day = daily.abs().argmax()
    if abs(daily.iloc[day]) > _LARGEST_DAILY_RATE:
        raise InputError(
            f"The risk-free rate of {day_name(index[day])} is {daily.iloc[day]:.4g}, which looks "
            "annual or in percent. Give a daily decimal rate: 5% a year is 0.05 / 252."
        )
    return daily.to_numpy(copy=True)
