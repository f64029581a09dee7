"""What a user can tell the intraday reader."""

import re
from dataclasses import dataclass, fields
from numbers import Real
from typing import Any, Literal

from scorejump.data.intraday.zones import is_zone
from scorejump.data.period import check_dates
from scorejump.data.reading_options import Kind, ReadingOptions
from scorejump.data.wording import quoted
from scorejump.errors import InputError
from scorejump.realized.jumps import LEVEL

# The options that only one of the two kinds of source has a use for.
FOR_PRICES = ("timezone", "hours", "stamped", "time_column")
FOR_MEASURES = ("returns", "variance_column", "unit", "kind", "percent", "dividends")


def flag(name: str, value: str | None = None) -> str:
    """An option as a mend gives it, for the command line and for Python."""
    dashed = f"--{name.replace('_', '-')}"
    if value is None:
        return f"{dashed} ({name}= in Python)"
    return f"{dashed} {value} ({name}={value!r} in Python)"


@dataclass(frozen=True, kw_only=True)
class IntradayOptions:
    """`read_realized` describes the fields."""

    calendar: str = "XNYS"
    timezone: str | None = None
    hours: str | None = None
    stamped: Literal["start", "end"] | None = None
    level: float = LEVEL
    column: str | None = None
    date_column: str | None = None
    time_column: str | None = None
    ticker: str | None = None
    sheet: str | None = None
    day_first: bool | None = None
    decimal_comma: bool | None = None
    encoding: str | None = None
    start: str | None = None
    end: str | None = None
    returns: Any = None
    variance_column: str | None = None
    unit: str | None = None
    kind: Kind | None = None
    percent: bool | None = None
    dividends: bool | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.calendar, str):
            raise InputError(f"calendar is {quoted(self.calendar)}; give a code such as XNYS.")
        if self.stamped not in (None, "start", "end"):
            raise InputError(f"stamped is {quoted(self.stamped)}; use 'start' or 'end'.")
        if not (isinstance(self.level, Real) and 0 < self.level < 0.5):
            raise InputError(
                f"level is {quoted(self.level)}; give the chance of a false jump, such as 0.001."
            )
        if self.timezone is not None and not is_zone(self.timezone):
            raise InputError(
                f"There is no time zone {quoted(self.timezone)}. Give a name such as UTC or "
                f"America/Chicago with {flag('timezone')}."
            )
        check_dates(self.start, self.end)
        self.reading()
        self.minutes()

    def given(self, names: tuple[str, ...]) -> list[str]:
        return [name for name in names if getattr(self, name) is not None]

    def reading(self) -> ReadingOptions:
        """The options that all readers share."""
        names = [field.name for field in fields(ReadingOptions) if hasattr(self, field.name)]
        return ReadingOptions(**{name: getattr(self, name) for name in names})

    def minutes(self) -> tuple[int, int] | None:
        """The two ends of `hours`, in minutes after midnight."""
        if self.hours is None:
            return None
        if match := re.fullmatch(r"(\d\d?):([0-5]\d) ?[-–] ?(\d\d?):([0-5]\d)", str(self.hours)):
            first, last = (60 * int(match[at]) + int(match[at + 1]) for at in (1, 3))
            if first + 60 <= last <= 24 * 60:
                return first, last
        raise InputError(
            f"hours is {quoted(self.hours)}; give an hour or more of one day, as in "
            f"{flag('hours', '09:30-16:00')}."
        )
