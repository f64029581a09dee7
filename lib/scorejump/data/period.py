"""Cutting a series to the dates that a user names."""

import re

import pandas as pd

from scorejump.errors import InputError

Ends = tuple[pd.Timestamp | None, pd.Timestamp | None]


def _span(text: str) -> pd.Period:
    try:
        if re.fullmatch(r"\d{4}(-\d\d?){0,2}|\d{8}", str(text).strip()):
            return pd.Period(str(text).strip())
    except ValueError:
        pass
    raise InputError(f"{text!r} is not a date. Write 2019-12-31, 2019-12 or 2019.")


def check_dates(*texts: str | None) -> None:
    """Refuse what `select_period` would not take for a date, before there are returns to cut."""
    for text in texts:
        if text is not None:
            _span(text)


def ends_of(start: str | None, end: str | None) -> Ends:
    """The first moment of `start` and the last of `end`."""
    return (
        None if start is None else _span(start).start_time,
        None if end is None else _span(end).end_time.floor("s"),
    )


def select_period(
    returns: pd.Series, start: str | None, end: str | None, what: str = "returns"
) -> pd.Series:
    """The returns dated from `start` to `end` inclusive, each a day, a month or a year."""
    first, last = ends_of(start, end)
    selected = returns.loc[first:last]
    if selected.empty:
        raise InputError(
            f"There are no {what} from {start or 'the start'} to {end or 'the end'}. "
            f"The series runs from {returns.index[0]:%Y-%m-%d} to {returns.index[-1]:%Y-%m-%d}."
        )
    return selected
