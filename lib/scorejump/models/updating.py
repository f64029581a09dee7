"""Joining new returns to a fit's sample, with no day lost and none changed."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from scorejump.data.trading_week import calendar_days, open_days, own_calendar
from scorejump.data.wording import counted
from scorejump.errors import InputError
from scorejump.estimation.sample import Rate, Returns, Sample, day_name, make_sample

_SAME_RETURN = 1e-6  # vendors round their adjusted prices afresh after each dividend
_LONGEST_HOLIDAY = np.timedelta64(7, "D")


def extended(
    old: Sample, returns: Returns | Mapping[Any, float], rate: Rate | None, calendar: str | None
) -> Sample:
    """`old`, and those of `returns` that follow it."""
    rate = old.rate[-1] if rate is None else rate
    new = make_sample(_labelled(returns, old.index), 0.0)
    new = replace(new, index=_like(old.index, new.index))
    known = int((new.index <= old.index[-1]).sum())
    _check_overlap(old, new[:known], continues=known < len(new))
    new = new[known:]
    if not len(new):
        return old
    if isinstance(old.index, pd.DatetimeIndex):
        _check_dates(calendar_days(old.index), calendar_days(new.index), known > 0, calendar)
    elif not np.array_equal(new.index, old.index[-1] + np.arange(1, len(new) + 1)):
        raise InputError(f"There is a gap: the new returns must count on from {old.index[-1]}.")
    rates = make_sample(pd.Series(new.returns, new.index), rate).rate
    shared = [name for name in old.measures if name in new.measures]
    return Sample(
        old.index.append(new.index.rename(old.index.name)),
        np.append(old.returns, new.returns),
        np.append(old.rate, rates),
        {name: np.append(old.measures[name], new.measures[name]) for name in shared},
    )


def _labelled(returns: Any, index: pd.Index) -> pd.Series | pd.DataFrame:
    dated = isinstance(index, pd.DatetimeIndex)
    if not (dated or index.dtype.kind in "iu"):
        raise InputError("Only a fit to dated or numbered returns can be updated. Use fix().")
    if isinstance(returns, pd.Series | pd.DataFrame):
        return returns
    if isinstance(returns, Mapping):
        return pd.Series(returns)
    values = np.atleast_1d(returns)
    after = 0 if dated else index[-1] + 1
    return pd.DataFrame(values, after + np.arange(len(values)))


def _like(old: pd.Index, new: pd.Index) -> pd.Index:
    """The new labels, of the old ones' kind."""
    if not isinstance(old, pd.DatetimeIndex):
        if new.dtype.kind not in "iu":
            raise InputError("The fit's returns have no dates. Give the new ones as a list.")
        return new
    try:
        dates = None if new.dtype.kind in "iuf" else pd.to_datetime(new, format="ISO8601")
    except (TypeError, ValueError):
        dates = None
    if dates is None:
        raise InputError(
            "The new returns need dates, so that a gap can be seen. "
            "Give a dated Series, or a dictionary such as {'2020-01-02': 0.008}."
        )
    # A daily label stands for its day, whatever its hour.
    hour = old[-1].tz_localize(None) - old[-1].tz_localize(None).normalize()
    dates = (dates.tz_localize(None).normalize() + hour).tz_localize(old.tz).as_unit(old.unit)
    make_sample(pd.Series(0.0, dates))  # checks their order
    return dates


def _check_overlap(old: Sample, again: Sample, continues: bool) -> None:
    ours, theirs = (
        pd.Series(each.returns, calendar_days(each.index) if _is_dated(each) else each.index)
        for each in (old, again)
    )
    if theirs.empty:
        return
    first, last = max(ours.index[0], theirs.index[0]), (ours if continues else theirs).index[-1]
    both = pd.concat([ours, theirs], axis=1, sort=True).loc[first:last]
    if len(differing := both[~((both[0] - both[1]).abs() <= _SAME_RETURN)]):
        had, given = (
            "no return" if np.isnan(each) else f"{each:.6g}" for each in differing.iloc[0]
        )
        raise InputError(
            f"The new returns conflict with the fit's: on {day_name(differing.index[0])} it has "
            f"{had}, and they have {given}. Correct them, or fit again."
        )


def _is_dated(sample: Sample) -> bool:
    return isinstance(sample.index, pd.DatetimeIndex)


def _check_dates(old: Any, new: Any, overlaps: bool, calendar: str | None) -> None:
    """Without a calendar, a series that overlaps the fit's is trusted on its short holidays."""
    if calendar is None:
        longest = np.diff(old).max(initial=_LONGEST_HOLIDAY)
        steps = np.diff(new, prepend=old[-1])
        doubtful = steps > longest
        doubtful[0] |= not overlaps
        spans = list(zip((new - steps)[doubtful], new[doubtful], strict=True))
    else:
        spans = [(old[-1], new[-1])]

    def missing(calendar: str | None) -> Any:
        absent = np.setdiff1d(open_days(old, new[-1], calendar), new)
        return [day for day in absent if any(before < day < after for before, after in spans)]

    lost = missing(calendar)
    if lost and calendar is None:
        lost = missing(own_calendar(old))
    if lost:
        raise InputError(
            f"There is a gap: the new returns lack {counted(len(lost), 'trading day')} from "
            f"{lost[0]}. If the market was closed, give its `calendar`, or begin the new returns "
            f"with the fit's last one, of {old[-1]}."
        )
