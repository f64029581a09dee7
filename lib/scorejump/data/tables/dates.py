"""Dates in their usual spellings. A column has one order of day and month, never one a cell."""

import re
from datetime import date, datetime, timedelta
from typing import Any, NamedTuple

import pandas as pd

from scorejump.data.reading_options import MEND
from scorejump.data.tables.numbers import text_of
from scorejump.data.wording import quoted
from scorejump.errors import InputError

_MONTH_NAMES = "jan feb mar apr may jun jul aug sep oct nov dec"
_MONTHS = {name: number for number, name in enumerate(_MONTH_NAMES.split(), start=1)}

_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
_NAMED_MONTH = rf"(?P<month>{'|'.join(_MONTHS)})[a-z]*"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_GAP = r"[-/., ]{1,2}"
_CLOCK = (
    r"(?:(?:t|,? +)(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d(?:\.\d+)?))?"
    r" ?(?P<half>[ap]m)?(?: ?[a-z]{1,5})?(?: ?[-+]\d\d?(?::?\d\d)?)?(?: ?\[?[a-z]+/[a-z_]+\]?)?)?"
)
_SPELLINGS = [
    re.compile(_WEEKDAY + spelling + _CLOCK, re.ASCII)
    for spelling in (
        r"(?P<year>\d{4})[-/. 年] ?(?P<month>\d\d?)[-/. 月] ?(?P<day>\d\d?)[日.]?",
        r"(?P<year>(?:18|19|20)\d\d)(?P<month>[01]\d)(?P<day>[0-3]\d)(?:\.0)?",
        rf"(?P<first>\d\d?)(?P<mark>[-/.]) ?(?P<middle>\d\d?)(?P=mark) ?{_YEAR}",
        rf"{_DAY}(?:{_GAP})?{_NAMED_MONTH}(?:{_GAP})?{_YEAR}",
        rf"{_NAMED_MONTH}{_GAP}{_DAY}{_GAP}{_YEAR}",
        rf"(?P<year>\d{{4}}){_GAP}{_NAMED_MONTH}{_GAP}{_DAY}",
    )
]

# Dates kept as counts: the pattern, the origin and the seconds in a unit.
_COUNTS = [
    (re.compile(r"[1-7]\d{4}(?:[.,]\d+)?"), datetime(1899, 12, 30), 86400.0),
    (re.compile(r"(?:[3-9]|[12]\d)\d{8}(?:\.0)?"), datetime(1970, 1, 1), 1.0),
    (re.compile(r"(?:[3-9]|[12]\d)\d{11}(?:\.0)?"), datetime(1970, 1, 1), 0.001),
]

_DAY_FIRST, _MONTH_FIRST, _YEAR_FIRST = "day first", "month first", "year first"
_Fields = dict[str, Any]


class ParsedDates(NamedTuple):
    stamps: pd.Series
    order: str | None


def _fields(cell: Any) -> _Fields | None:
    text = text_of(cell).lower()
    for spelling in _SPELLINGS:
        if match := spelling.fullmatch(text):
            return match.groupdict()
    return None


def is_written_date(cell: Any) -> bool:
    """Whether the cell has the shape of a date, be it a real day or not."""
    return _fields(cell) is not None


def depends_on_order(cell: Any) -> bool:
    """Whether the cell is a date like 01/02/2024, which only its column can settle."""
    return "first" in (_fields(cell) or ())


def counted_date(cell: Any) -> datetime | None:
    """A spreadsheet's serial date, or Unix time in seconds or milliseconds."""
    text = text_of(cell)
    for pattern, origin, unit in _COUNTS:
        if pattern.fullmatch(text):
            return origin + timedelta(seconds=round(float(text.replace(",", ".")) * unit))
    return None


def _full_year(digits: str) -> int:
    if len(digits) > 2:
        return int(digits)
    # Histories reach far back, and option expiries only a few years ahead.
    latest = date.today().year + 10
    return latest - (latest - int(digits)) % 100


def _stamp(fields: _Fields, order: str | None) -> datetime | None:
    year, month, day = fields["year"], fields.get("month"), fields.get("day")
    if "first" in fields:
        first, middle = fields["first"], fields["middle"]
        year, month, day = {
            _DAY_FIRST: (year, middle, first),
            _MONTH_FIRST: (year, first, middle),
            _YEAR_FIRST: (first, middle, year),
        }[str(order)]
    hour = int(fields["hour"] or 0)
    if fields["half"]:
        hour = hour % 12 + (12 if fields["half"] == "pm" else 0)
    try:
        midnight = datetime(
            _full_year(year), _MONTHS.get(str(month)) or int(str(month)), int(str(day))
        )
        return midnight.replace(hour=hour, minute=int(fields["minute"] or 0)) + timedelta(
            seconds=float(fields["second"] or 0)
        )
    except (ValueError, OverflowError):
        return None


def parse_dates(cells: pd.Series, day_first: bool | None) -> ParsedDates:
    """The cells as times on their own wall clock, with NaT for what is not shaped like a date.

    A time zone is dropped, not converted, since converting can move a close to another day.
    """
    fields = [_fields(cell) for cell in cells]
    unordered = {at: found for at, found in enumerate(fields) if found and "first" in found}
    order = _order(cells, unordered, day_first) if unordered else None
    stamps = []
    for row, cell, found in zip(cells.index, cells, fields, strict=True):
        stamp = _stamp(found, order) if found else counted_date(cell)
        if found and stamp is None:
            problem = f"in row {row}, {quoted(cell)} is not a date"
            if "first" in found:
                raise InputError(
                    f"{problem} with the {order}. Correct the cell, or use {MEND['day_first']}."
                )
            raise InputError(f"{problem} on the calendar. Correct the cell.")
        stamps.append(stamp)
    return ParsedDates(pd.Series(stamps, index=cells.index, dtype="datetime64[us]"), order)


def _order(cells: pd.Series, unordered: dict[int, _Fields], day_first: bool | None) -> str:
    if day_first is not None:
        return _DAY_FIRST if day_first else _MONTH_FIRST

    def real_days(order: str) -> list[datetime]:
        return [stamp for found in unordered.values() if (stamp := _stamp(found, order))]

    by_day, by_month, by_year = map(real_days, (_DAY_FIRST, _MONTH_FIRST, _YEAR_FIRST))
    # 24/01/02, 24/01/03, ... are days in a row, not the same day in year after year.
    if len(by_year) == len(unordered) and all(
        len(other) < len(by_year) or max(by_year) - min(by_year) < max(other) - min(other)
        for other in (by_day, by_month)
    ):
        return _YEAR_FIRST
    if len(by_day) != len(by_month):
        return _DAY_FIRST if len(by_day) > len(by_month) else _MONTH_FIRST
    for at, found in unordered.items():
        if len(by_day) == len(unordered) and int(found["first"]) != int(found["middle"]):
            raise InputError(
                f"day and month cannot be told apart in {quoted(cells.iloc[at])} "
                f"(row {cells.index[at]}) or in any other row. Use {MEND['day_first']}."
            )
    return _DAY_FIRST
