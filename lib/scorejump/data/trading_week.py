"""The days on which a series trades: those of its own week, or of an exchange's calendar."""

import re
from calendar import day_name
from typing import Any

import numpy as np
import pandas as pd

from scorejump.data.sessions import exchange
from scorejump.data.tables.dates import is_written_date, parse_dates
from scorejump.errors import InputError

_RECENT = 70  # days. Some markets have changed their weekend.
_WORKING_WEEK = np.arange(7) < 5
_LIKELY_FIRST = ("XNYS", "XSHG", "XLON", "XETR", "XTKS")
_ISO = re.compile(r"\d{8}|\d{4}[-/]\d\d[-/]\d\d([ T]\d\d:\d\d:\d\d.*)?")
_YEAR_LAST = re.compile(r"\d\d?([-/.])\d\d?\1\d{4}")
_FEWEST_FOR_A_WEEK = 21  # days


def calendar_days(index: pd.DatetimeIndex) -> Any:
    """Each label's day in its own time zone."""
    return index.tz_localize(None).to_numpy().astype("datetime64[D]")


def dates_of(labels: pd.Index) -> pd.DatetimeIndex | None:
    """The labels as dates, be they text, objects, periods or 20240131. None if they are not."""
    if isinstance(labels, pd.DatetimeIndex):
        return labels
    if isinstance(labels, pd.PeriodIndex):
        return labels.to_timestamp()
    if isinstance(labels, pd.MultiIndex):
        levels = (dates_of(labels.get_level_values(each)) for each in range(labels.nlevels))
        return next((each for each in levels if each is not None), None)
    if labels.empty or not is_written_date(str(labels[len(labels) // 2])):
        return None
    text = pd.Index([str(each) for each in labels.tolist()], dtype=object, name=labels.name)
    if (dates := _in_one_format(text)) is not None:
        return dates
    try:
        dates = pd.DatetimeIndex(parse_dates(pd.Series(text), None).stamps, name=labels.name)
    except InputError:  # too few to tell day from month, or not on the calendar
        return None
    # Counts and volumes can resemble dates.
    return None if dates.hasnans and labels.dtype.kind in "iuf" else dates


def _in_one_format(text: pd.Index) -> pd.DatetimeIndex | None:
    """The usual spellings, far quicker than the reader. Like it, this drops an offset from UTC."""
    middle = text[len(text) // 2]
    if _ISO.fullmatch(middle):
        text, formats = text.str[:19], ["ISO8601"]
    elif match := _YEAR_LAST.fullmatch(middle):
        formats = [match[1].join(order) for order in (["%d", "%m", "%Y"], ["%m", "%d", "%Y"])]
    else:
        return None
    readings = (pd.to_datetime(text, format=each, errors="coerce") for each in formats)
    whole = [each for each in readings if not each.hasnans]
    return whole[0] if len(whole) == 1 else None


def own_week(days: Any) -> Any:
    """Whether each weekday, Monday first, is among the recent `days` a third as often as any."""
    recent = days[days > days[-1] - _RECENT]
    counts = np.bincount((recent.astype(int) + 3) % 7, minlength=7)  # 1970 began on a Thursday
    if days[-1] - days[0] < _FEWEST_FOR_A_WEEK:
        return _WORKING_WEEK | (counts > 0)
    return 3 * counts > counts.max()


def _sessions(calendar: str, first: Any, last: Any) -> tuple[Any, Any, Any]:
    """The sessions of some whole years, and the ends of what the calendar records of these."""
    first, last = pd.Timestamp(first), pd.Timestamp(last)
    start, end = pd.Timestamp(first.year, 1, 1), pd.Timestamp(last.year, 12, 31)
    found, low, high = exchange(calendar, start, end)
    sessions = calendar_days(pd.DatetimeIndex([] if found is None else found.sessions))
    return sessions, np.datetime64(low, "D"), np.datetime64(high, "D")


def open_days(days: Any, until: Any, calendar: str | None = None) -> Any:
    """The trading days after the last of `days`, up to `until`.

    Where there is no calendar, or it has no record, they are the days of the series' own week.
    """
    every = np.arange(days[-1] + 1, until + 1)
    trades = np.is_busday(every, own_week(days))
    if calendar is not None:
        sessions, low, high = _sessions(calendar, days[-1], until)
        trades = np.where((low <= every) & (every <= high), np.isin(every, sessions), trades)
    return every[trades]


def week_conflict(days: Any, calendar: str | None) -> str:
    """How the week of an exchange contradicts that of the recent `days`, or an empty string."""
    days = days[days > days[-1] - _RECENT]
    if calendar is None or days[-1] - days[0] < _FEWEST_FOR_A_WEEK:
        return ""
    sessions = _sessions(calendar, days[0], days[-1])[0]
    sessions = sessions[(days[0] <= sessions) & (sessions <= days[-1])]
    if not len(sessions):
        return ""
    ours, theirs = own_week(days), own_week(sessions)
    for odd, cause in [
        (ours & ~theirs, "The returns fall on {}, when {} is closed."),
        (theirs & ~ours, "No returns fall on {}, when {} is open."),
    ]:
        if odd.any():
            names = " and ".join(f"{day_name[day]}s" for day in range(7) if odd[day])
            return (
                f"{cause.format(names, calendar)} Check their time zone, or leave out "
                "--calendar (calendar= in Python) to follow the data's own week."
            )
    return ""


def following_labels(index: pd.Index, count: int, calendar: str | None = None) -> pd.Index | None:
    """The labels of the next `count` days, or None if they cannot be known."""
    if not isinstance(index, pd.DatetimeIndex):
        if calendar is not None:
            raise InputError("A calendar needs dated returns.")
        return index[-1] + pd.RangeIndex(1, count + 1) if index.dtype.kind in "iu" else None
    days = calendar_days(index[-_RECENT:])
    until = days[-1] + (7 * count if calendar is None else 2 * count + 60)
    return pd.DatetimeIndex(open_days(days, until, calendar)[:count], tz=index.tz)


def closed_days(days: Any, new: Any, calendar: str | None) -> Any:
    """Those of the `new` days, which follow `days`, on which there is no trading."""
    return np.setdiff1d(new, open_days(days, new[-1], calendar))


def own_calendar(days: Any) -> tuple[str | None, bool]:
    """An exchange whose last year's sessions are these days, or nearly; and whether exactly."""
    import exchange_calendars

    year, nearest = days[days > days[-1] - 366], None
    holidays = len(np.setdiff1d(open_days(year[:1], year[-1]), year))
    # With no holiday in them, the days point to no exchange.
    names = exchange_calendars.get_calendar_names(include_aliases=False)
    for name in dict.fromkeys([*_LIKELY_FIRST, *names]) if holidays else ():
        sessions = _sessions(name, year[0], year[-1])[0]
        odd = len(np.setxor1d(sessions[(year[0] <= sessions) & (sessions <= year[-1])], year))
        if not odd:
            return name, True
        if nearest is None and odd <= holidays // 7:
            nearest = name
    return nearest, False
