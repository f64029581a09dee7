"""The days on which a series trades: those of its own week, or of an exchange's calendar."""

from typing import Any

import numpy as np
import pandas as pd

from scorejump.data.sessions import exchange
from scorejump.errors import InputError

_RECENT = 70  # days. Some markets have changed their weekend.
_WORKING_WEEK = np.arange(7) < 5
_LIKELY_FIRST = ("XNYS", "XSHG", "XLON", "XETR", "XTKS")


def calendar_days(index: pd.DatetimeIndex) -> Any:
    """Each label's day in its own time zone."""
    return index.tz_localize(None).to_numpy().astype("datetime64[D]")


def own_week(days: Any) -> Any:
    """Whether each weekday, Monday first, is among the recent `days` a third as often as any."""
    recent = days[days > days[-1] - _RECENT]
    counts = np.bincount((recent.astype(int) + 3) % 7, minlength=7)  # 1970 began on a Thursday
    if days[-1] - days[0] < 21:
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
