"""An exchange's trading days, and the number of daily returns that an option has left."""

from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from scorejump.data.wording import counted, quoted
from scorejump.errors import InputError


def weekdays(first: str | pd.Timestamp, last: str | pd.Timestamp) -> pd.DatetimeIndex:
    days = np.arange(np.datetime64(first, "D"), np.datetime64(last, "D") + 1)
    return pd.DatetimeIndex(days[np.is_busday(days)]).as_unit("us")


def trading_days(
    calendar: str, first: pd.Timestamp, last: pd.Timestamp, notes: list[str]
) -> pd.DatetimeIndex:
    """The sessions from some weeks before `first` to `last`; weekdays where none are recorded."""
    start, end = pd.Timestamp(first.year - 1, 12, 1), pd.Timestamp(last.year, 12, 31)
    recorded, low, high = _recorded(calendar, start, end)
    days = weekdays(start, end)
    unknown = days[(days < low) | (days > high)]
    if first < low or last > high:
        notes.append(
            f"The calendar {calendar} does not cover all of {first.date()} to {last.date()}; "
            "outside its records every weekday was counted."
        )
    return recorded.union(unknown)


def _recorded(
    calendar: str, start: pd.Timestamp, end: pd.Timestamp
) -> tuple[pd.DatetimeIndex, pd.Timestamp, pd.Timestamp]:
    found, start, end = exchange(calendar, start, end)
    return pd.DatetimeIndex([] if found is None else found.sessions).as_unit("us"), start, end


@cache
def exchange(
    calendar: str, start: pd.Timestamp, end: pd.Timestamp
) -> tuple[Any, pd.Timestamp, pd.Timestamp]:
    """The calendar over as much of a span as it records, or None, and the ends of that part."""
    import exchange_calendars

    if calendar not in exchange_calendars.get_calendar_names():
        raise InputError(
            f"there is no calendar {quoted(calendar)}. Give an exchange's code from the "
            "exchange_calendars package, such as XNYS, XSHG, XEUR or 24/7."
        )
    try:
        found = exchange_calendars.get_calendar(calendar, start=start, end=end)
    except ValueError:
        # Some exchanges announce their holidays only a year ahead.
        kind = type(exchange_calendars.get_calendar(calendar))
        start = max(start, kind.bound_min() or start)
        end = min(end, kind.bound_max() or end, pd.Timestamp.max.floor("D") - pd.Timedelta(days=9))
        if start >= end:
            return None, start, end
        found = kind(start=start, end=end)
    return found, start, end


def before_the_open(stamp: pd.Timestamp, calendar: str) -> bool:
    """Whether a time on the exchange's clock, other than midnight, comes before its day's open."""
    day = stamp.normalize()
    if stamp == day:
        return False
    found, _, _ = exchange(
        calendar, pd.Timestamp(day.year - 1, 12, 1), pd.Timestamp(day.year, 12, 31)
    )
    return found is not None and not found.open_offset and stamp.time() < found.open_times[-1][1]


def count_steps(rows: pd.DataFrame, calendar: str, notes: list[str]) -> pd.DataFrame:
    """Fill in `steps`, and move a quote dated on a closed day back to the last session.

    The steps are the closes after the quote date, up to and including the expiry. An option that
    settles at the open does not see that day's close, so it has one fewer.
    """
    missing = rows["steps"].isna()
    if not missing.any():
        return rows
    sessions = trading_days(calendar, rows["date"].min(), rows["expiry"].max(), notes)
    first, last = (sessions.searchsorted(rows[name], "right") - 1 for name in ("date", "expiry"))
    dates = rows["date"].mask(missing, sessions[first].to_numpy())
    if (moved := dates != rows["date"]).any():
        notes.append(
            f"{counted(moved.sum(), 'quote')} dated on a day when {calendar} was closed, such as "
            f"{rows['date'][moved].iloc[0].date()}, took the date of the session before."
        )
    morning = missing & (rows["morning"] == 1)
    notes.append(
        f"Steps are {calendar} trading days, one fewer for the "
        f"{counted(morning.sum(), 'quote')} settled in the morning."
        if morning.any()
        else f"Steps are {calendar} trading days, with settlement at the close."
    )
    return rows.assign(date=dates, steps=rows["steps"].fillna((last - first - morning).clip(0)))
