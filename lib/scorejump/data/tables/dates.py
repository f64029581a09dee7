"""Dates in their usual spellings. A column has one order of day and month, never one a cell."""

import re
from datetime import date, datetime, timedelta
from typing import Any, NamedTuple

import pandas as pd

from scorejump.data.reading_options import MEND
from scorejump.data.tables.months import is_weekday, month_number
from scorejump.data.tables.numbers import text_of
from scorejump.data.wording import quoted
from scorejump.errors import InputError

_WORD = r"[^\W\d_]+"
_WEEKDAY = rf"(?:(?P<weekday>{_WORD}(?:-feira)?)\.?,? )?"
_NAMED_MONTH = rf"(?P<month>{_WORD})"
_DAY = r"(?P<day>[0-9]{1,2})(?:st|nd|rd|th|er)?"
_YEAR = r"(?P<year>[0-9]{4}|[0-9]{2})"
_GAP = r"(?:[-/., ]{1,2}|\.? del? )"
# The word for "year" in Russian and Polish, or a weekday in brackets as Japan and Korea put it.
_AFTER = r"(?: ?[гr]\.?| ?\(\w+\))?"
_CLOCK = (
    rf"(?:(?:t|,? +(?:(?:{_WORD}|@) )?)(?P<hour>[0-9]{{1,2}}):(?P<minute>[0-9]{{2}})"
    r"(?::(?P<second>[0-9]{2})(?:[.,:](?P<fraction>[0-9]+))?)? ?(?P<half>[ap]m)?(?: ?[a-z]{1,5})?"
    r"(?: ?[-+−][0-9]{1,2}(?::?[0-9]{2})?)?(?: ?\[?[a-z]+/[a-z_]+\]?)?)?"
)
_COMPACT_DAY = r"(?P<year>(?:18|19|20)[0-9]{2})(?P<month>[01][0-9])(?P<day>[0-3][0-9])"
_SPELLINGS = [
    re.compile(_WEEKDAY + spelling + _AFTER + _CLOCK)
    for spelling in (
        r"(?P<year>[0-9]{4})[-/. 年년] ?(?P<month>[0-9]{1,2})[-/. 月월] ?"
        r"(?P<day>[0-9]{1,2})[日일.]?",
        rf"{_COMPACT_DAY}(?:\.0)?",
        r"(?P<year>1[0-4][0-9])/(?P<month>[0-9]{2})/(?P<day>[0-9]{2})",
        rf"(?P<first>[0-9]{{1,2}})(?P<mark>[-/.]) ?(?P<middle>[0-9]{{1,2}})(?P=mark) ?{_YEAR}",
        rf"{_DAY}{_GAP}?{_NAMED_MONTH}{_GAP}?{_YEAR}",
        rf"{_NAMED_MONTH}{_GAP}{_DAY}{_GAP}{_YEAR}",
        rf"(?P<year>[0-9]{{4}}){_GAP}{_NAMED_MONTH}{_GAP}{_DAY}\.?",
    )
]
_SPELLINGS.append(
    re.compile(
        rf"{_COMPACT_DAY}[t ]?(?P<hour>[01][0-9]|2[0-3])(?P<minute>[0-5][0-9])"
        r"(?:(?P<second>[0-5][0-9])\.?(?P<fraction>[0-9]*))?z?"
    )
)
_LONGEST_DATE = 80
_TAIWANS_YEAR_ZERO = 1911

_UNIX = datetime(1970, 1, 1)
# Dates kept as counts: the pattern, the origin and the seconds in a unit.
_COUNTS = [
    (re.compile(r"[1-7]\d{4}(?:[.,]\d+)?"), datetime(1899, 12, 30), 86400.0),
    *(
        (re.compile(rf"(?:[3-9]|[12]\d)\d{{{8 + places}}}(?:\.\d+)?"), _UNIX, 10.0**-places)
        for places in (0, 3, 6, 9)
    ),
]

_DAY_FIRST, _MONTH_FIRST, _YEAR_FIRST = "day first", "month first", "year first"
_Fields = dict[str, Any]


class ParsedDates(NamedTuple):
    stamps: pd.Series
    order: str | None


def _fields(cell: Any) -> _Fields | None:
    text = text_of(cell).lower()
    for spelling in _SPELLINGS if len(text) <= _LONGEST_DATE else ():
        if not (match := spelling.fullmatch(text)):
            continue
        fields = match.groupdict()
        if (month := fields.get("month")) and not month.isdigit():
            fields["month"] = month_number(month)
            if fields["month"] is None:
                continue
        if not fields.get("weekday") or is_weekday(fields["weekday"]):
            return fields
    return None


def is_written_date(cell: Any) -> bool:
    """Whether the cell has the shape of a date, be it a real day or not."""
    return _fields(cell) is not None


def date_in(text: str) -> str | None:
    """The first date in some words, with its time of day if one follows."""
    text = text[: 3 * _LONGEST_DATE]
    words = list(re.finditer(r"[0-9]+(?:st|nd|rd|th)?[日일]?|[^\W\d_]+", text))
    for at, first in enumerate(words):
        pieces = (text[first.start() : last.end()] for last in reversed(words[at : at + 14]))
        if found := next(filter(is_written_date, pieces), None):
            return found
    return None


def depends_on_order(cell: Any) -> bool:
    """Whether the cell is a date like 01/02/2024, which only its column can settle."""
    return "first" in (_fields(cell) or ())


def counted_date(cell: Any) -> datetime | None:
    """A spreadsheet's serial date, or Unix time in any unit from seconds to nanoseconds."""
    text = text_of(cell)
    for pattern, origin, unit in _COUNTS:
        if pattern.fullmatch(text):
            return origin + timedelta(seconds=round(float(text.replace(",", ".")) * unit))
    return None


def _full_year(digits: str) -> int:
    if len(digits) > 2:
        return int(digits) + (_TAIWANS_YEAR_ZERO if len(digits) == 3 else 0)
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
    if fields.get("half"):
        hour = hour % 12 + (12 if fields["half"] == "pm" else 0)
    try:
        midnight = datetime(_full_year(year), int(str(month)), int(str(day)))
        return midnight.replace(hour=hour, minute=int(fields["minute"] or 0)) + timedelta(
            seconds=float(f"{fields['second'] or 0}.{fields['fraction'] or 0}")
        )
    except (ValueError, OverflowError):
        return None


def parse_dates(cells: pd.Series, day_first: bool | None, *, strict: bool = True) -> ParsedDates:
    """The cells as times on their own wall clock, with NaT for what is not shaped like a date.

    A time zone is dropped, not converted, since converting can move a close to another day.
    A day that does not exist is refused if `strict`, and is NaT otherwise.
    """
    # Six digits are a date only where a whole column of dates is written so.
    if len(cells) and all(re.fullmatch(r"[0-9]{6}", text_of(cell)) for cell in cells):
        cells = cells.map(lambda cell: "/".join(re.findall("..", text_of(cell))))
    fields = [_fields(cell) for cell in cells]
    unordered = {at: found for at, found in enumerate(fields) if found and "first" in found}
    order = _order(cells, unordered, day_first) if unordered else None
    stamps = []
    for row, cell, found in zip(cells.index, cells, fields, strict=True):
        stamp = _stamp(found, order) if found else counted_date(cell)
        if strict and found and stamp is None:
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
