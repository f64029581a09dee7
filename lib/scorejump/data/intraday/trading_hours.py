"""When each session opens, pauses and closes."""

import exchange_calendars
import numpy as np
import pandas as pd

from scorejump.data.intraday.settings import IntradayOptions
from scorejump.data.sessions import exchange
from scorejump.errors import InputError

_ANY_SPAN = pd.Timestamp("2021-06-01"), pd.Timestamp("2021-06-30")


def exchange_zone(calendar: str) -> str:
    # Making a calendar is slow, and its class knows its zone.
    kinds = exchange_calendars.ExchangeCalendar.__subclasses__()
    found = next((kind for kind in kinds if kind.name == calendar), None)
    return str((found or exchange(calendar, *_ANY_SPAN)[0]).tz)


def schedule(options: IntradayOptions, first: pd.Timestamp, last: pd.Timestamp) -> pd.DataFrame:
    """By date: open, pause, resume and close in nanoseconds since 1970, and `early`.

    A session without a break pauses and resumes at its close.
    """
    found, _, _ = exchange(options.calendar, first, last)
    if found is None:
        raise InputError(
            f"The calendar {options.calendar} has no records from {first.date()} to "
            f"{last.date()}. Use calendar='24/5' with hours= in UTC."
        )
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
    return table[closes > opens]
