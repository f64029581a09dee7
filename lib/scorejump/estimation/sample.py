"""A series of returns as the models take it, and what any such series must satisfy."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from os import PathLike
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from scorejump.errors import InputError
from scorejump.numerics.compiled import Array

Returns: TypeAlias = pd.Series | pd.DataFrame | Array | list[float]
Rate: TypeAlias = float | pd.Series

MIN_RETURNS = 100
_FEWEST_VALUES = 10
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
    if isinstance(label, pd.Timestamp):
        return f"{label:%Y-%m-%d}"
    return str(label) if isinstance(label, date | pd.Period) else f"observation {label}"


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
    require_time_order(series.index)
    rates = _daily_rate(rate, series.index)
    return Sample(series.index, series.to_numpy(copy=True), rates, measures)


def why_inestimable(sample: Sample) -> str:
    """Why no variance model can be learnt from a sample, or an empty string."""
    span = f"from {day_name(sample.index[0])} to {day_name(sample.index[-1])}"
    if len(sample) < MIN_RETURNS:
        return (
            f"The sample is too short: {len(sample)} returns {span}. "
            f"A fit needs at least {MIN_RETURNS}."
        )
    ordered = np.sort(sample.returns)
    low, middle, high = np.quantile(ordered, [0.2, 0.5, 0.8])
    if high - low < 1e-10:
        share = np.mean(np.abs(ordered - middle) < 1e-10)
        cause = f"are constant: {share:.0%} of those {span} equal {middle:.4g}"
    elif (count := 1 + np.count_nonzero(np.diff(ordered) > 1e-12)) < _FEWEST_VALUES:
        cause = f"{span} take only {count} different values"
    else:
        return ""
    return (
        f"The returns {cause}, so no density describes them. "
        "Check for stale, rounded or filled-in prices."
    )


def require_estimable(sample: Sample) -> None:
    if reason := why_inestimable(sample):
        raise InputError(reason)


def _as_series(values: Any, what: str) -> pd.Series:
    if isinstance(values, str | PathLike):
        raise InputError(f"The {what} must be numbers. To read a file, use read_returns.")
    if isinstance(values, pd.DataFrame) and values.shape[1] == 1:
        values = values.iloc[:, 0]
    elif isinstance(values, np.ndarray) and values.shape[1:] == (1,):
        values = values[:, 0]
    if np.ndim(values) != 1:
        raise InputError(
            f"The {what} must be one series, not of shape {np.shape(values)}. Choose one column."
        )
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


def require_time_order(index: pd.Index) -> None:
    if isinstance(index, pd.DatetimeIndex):
        if index.hasnans:
            raise InputError(
                f"Observation {index.isna().argmax()} has no valid date. Drop or correct it."
            )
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
        require_time_order(quoted.index)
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
