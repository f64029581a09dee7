"""When each session opens, pauses and closes."""

from collections.abc import Iterator
from datetime import time
from functools import cache
from typing import Any

import exchange_calendars
import numpy as np
import pandas as pd

from scorejump.data.intraday.settings import IntradayOptions
from scorejump.data.sessions import exchange

_ANY_SPAN = pd.Timestamp("2021-06-01"), pd.Timestamp("2021-06-30")


@cache
def calendars() -> dict[str, Any]:
    """Each calendar's class by its code. Making one is slow, and the class knows zone and hours."""

    def kinds(parent: Any) -> Iterator[Any]:
        for kind in parent.__subclasses__():
            yield from (kind, *kinds(kind))

    codes = exchange_calendars.get_calendar_names(include_aliases=False)
    found = kinds(exchange_calendars.ExchangeCalendar)
    return {kind.name: kind for kind in reversed([*found]) if kind.name in codes}


def _kind(calendar: str) -> Any:
    return calendars().get(calendar) or type(exchange(calendar, *_ANY_SPAN)[0])


def exchange_zone(calendar: str) -> str:
    return str(_kind(calendar).tz)


def regular_hours(calendar: str, day: pd.Timestamp) -> list[int]:
    """That day's open, any pause and resumption, and close, in minutes on the exchange's clock."""
    minutes = []
    for edge in ("open", "break_start", "break_end", "close"):
        changes = getattr(_kind(calendar), f"{edge}_times")
        if isinstance(changes, tuple | list):
            now: time | None = [at for since, at in changes if since is None or since <= day][-1]
            minutes += [] if now is None else [60 * now.hour + now.minute]
    return minutes


def schedule(options: IntradayOptions, first: pd.Timestamp, last: pd.Timestamp) -> pd.DataFrame:
    """By date: open, pause, resume and close in nanoseconds since 1970, `early` and `recorded`.

    A session without a break pauses and resumes at its close. Beyond the calendar's records its
    hours and working week go on, without the holidays that it does not know.
    """
    kind = _kind(options.calendar)
    low, high = kind.bound_min() or first, kind.bound_max() or last
    if low <= first and last <= high:
        found = exchange(options.calendar, first, last)[0]
    else:
        unbounded = dict.fromkeys(("bound_min", "bound_max"), classmethod(lambda _: None))
        found = type(kind.__name__, (kind,), unbounded)(start=first, end=last)
    opens, closes, pauses, resumes = (
        pd.DatetimeIndex(found.schedule[name]).as_unit("ns").asi8
        for name in ("open", "close", "break_start", "break_end")
    )
    unbroken = found.schedule["break_start"].isna().to_numpy()
    early = found.sessions.isin(found.early_closes)
    if minutes := options.minutes():
        opens, ends = (
            (found.sessions + pd.Timedelta(minutes=each))
            .tz_localize(found.tz, ambiguous=False, nonexistent="shift_forward")
            .as_unit("ns")
            .asi8
            for each in minutes
        )
        closes = np.where(early, np.minimum(ends, closes), ends)
    pauses, resumes = (
        np.where(unbroken, closes, np.clip(each, opens, closes)) for each in (pauses, resumes)
    )
    table = pd.DataFrame(
        {"open": opens, "pause": pauses, "resume": resumes, "close": closes, "early": early},
        index=found.sessions.as_unit("us").rename("date"),
    )
    table["recorded"] = (table.index >= low) & (table.index <= high)
    return table[closes > opens]
