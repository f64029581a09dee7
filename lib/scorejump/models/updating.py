"""Joining new returns to a fit's sample, with no day lost and none changed."""

import warnings
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from scorejump.data.trading_week import (
    calendar_days,
    closed_days,
    dates_of,
    open_days,
    own_calendar,
    week_conflict,
)
from scorejump.data.wording import counted
from scorejump.errors import DataWarning, InputError
from scorejump.estimation.sample import (
    Rate,
    Returns,
    Sample,
    day_name,
    make_sample,
    require_time_order,
)
from scorejump.models.inputs import checked_sample, indexed

_SAME_RETURN = 1e-6  # vendors round their adjusted prices afresh after each dividend
_ODD_RETURN = 0.1
_FEWEST_TO_COMPARE = 5
_LONGEST_HOLIDAY = np.timedelta64(7, "D")


def extended(
    old: Sample,
    returns: Returns | Mapping[Any, float],
    rate: Rate | None,
    calendar: str | None,
    check: bool,
) -> Sample:
    """`old`, and those of `returns` that follow it."""
    rate = old.rate[-1] if rate is None else rate
    if old.index.dtype.kind not in "iu" and (dates := dates_of(old.index)) is not None:
        old = replace(old, index=dates)
    new = checked_sample(_labelled(returns, old.index), 0.0, check, stacklevel=4)
    new = replace(new, index=_like(old.index, new.index))
    if new.index[-1] < old.index[0]:
        raise InputError(
            f"The new returns end on {day_name(new.index[-1])}, before the fit's begin."
        )
    known = int((new.index <= old.index[-1]).sum())
    _check_overlap(old, new[:known], continues=known < len(new))
    new = new[known:]
    if not len(new):
        return old
    if isinstance(old.index, pd.DatetimeIndex):
        days = calendar_days(old.index), calendar_days(new.index)
        _check_open(*days, calendar)
        _check_gaps(*days, known > 0, calendar)
    elif not np.array_equal(new.index, old.index[-1] + np.arange(1, len(new) + 1)):
        raise InputError(f"There is a gap: the new returns must count on from {old.index[-1]}.")
    if check:
        _check_sizes(old, new)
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
    if isinstance(table := indexed(returns), pd.DataFrame):
        return table if dated else table.set_axis(index[-1] + 1 + np.arange(len(table)))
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
    dates = dates_of(new)
    if dates is None:
        raise InputError(
            "The new returns need dates, year first, so that a gap can be seen. "
            "Give a dated Series, or a dictionary such as {'2020-01-02': 0.008}."
        )
    # A daily label stands for its day, whatever its hour.
    hour = old[-1].tz_localize(None) - old[-1].tz_localize(None).normalize()
    dates = (dates.tz_localize(None).normalize() + hour).tz_localize(old.tz).as_unit(old.unit)
    require_time_order(dates)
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


def _check_sizes(old: Sample, new: Sample) -> None:
    """A few new days have no typical size of their own, so they are held against the old days."""
    sizes, largest = np.abs(new.returns), np.abs(old.returns).max()
    day = int(sizes.argmax())
    all_larger = min(len(new), len(old)) >= _FEWEST_TO_COMPARE and np.median(sizes) > 3 * largest
    if all_larger or sizes[day] > max(_ODD_RETURN, 3 * largest):
        message = (
            f"The new return of {day_name(new.index[day])} is {new.returns[day]:.4g}, and the "
            f"largest so far had size {largest:.3g}. Check that it is no price or percentage."
        )
        warnings.warn(message, DataWarning, stacklevel=4)


def _check_open(old: Any, new: Any, calendar: str | None) -> None:
    if conflict := week_conflict(old, calendar):
        warnings.warn(conflict, DataWarning, stacklevel=4)
    if len(closed := closed_days(old, new, calendar)):
        when = f"{calendar} was closed" if calendar else "the series does not trade"
        message = f"There is a new return on {closed[0]}, when {when}. Check its time zone."
        if calendar:
            raise InputError(message)
        warnings.warn(message, DataWarning, stacklevel=4)


def _check_gaps(old: Any, new: Any, overlaps: bool, calendar: str | None) -> None:
    def missing(calendar: str | None) -> Any:
        return np.setdiff1d(open_days(old, new[-1], calendar), new)

    lost, exact = missing(calendar), True
    if len(lost) and calendar is None:
        calendar, exact = own_calendar(old)
        lost = missing(calendar)
    remedy = f"{calendar} was open. If there is no such return, use fix() on the whole series."
    if not exact:
        # With no sure calendar, a series is trusted on the short closures that it spans itself.
        steps = np.diff(new, prepend=old[-1])
        doubtful = steps > np.diff(old).max(initial=_LONGEST_HOLIDAY)
        doubtful[0] |= not overlaps
        lost = lost[doubtful[new.searchsorted(lost)]]
        remedy = (
            "No exchange's holidays match the sample exactly. If the market was closed, name its "
            f"calendar, or begin the new returns with the fit's last one, of {old[-1]}."
        )
    if len(lost):
        days = counted(len(lost), "trading day")
        raise InputError(f"There is a gap: the new returns lack {days} from {lost[0]}. {remedy}")
