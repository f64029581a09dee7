"""What a user can tell the reader of option quotes."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date as Day
from typing import TypeAlias

import pandas as pd

from scorejump.data.reading_options import ReadingOptions
from scorejump.data.tables.dates import parse_dates
from scorejump.data.wording import quoted
from scorejump.errors import InputError

ByDate: TypeAlias = float | pd.Series | None


@dataclass(frozen=True, kw_only=True, eq=False)
class QuoteOptions:
    """How to read quotes. `read_quotes` describes the fields."""

    date: str | Day | None = None
    expiry: str | Day | None = None
    ticker: str | None = None
    columns: Mapping[str, str] | None = None
    spot: ByDate = None
    rate: ByDate = None
    dividend_yield: ByDate = None
    calendar: str = "XNYS"
    day_first: bool | None = None
    decimal_comma: bool | None = None
    sheet: str | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.columns, Mapping | None):
            raise InputError(f"columns is {quoted(self.columns)}. Write {{'price': 'Mark'}}.")

    def reading(self) -> ReadingOptions:
        """The options that all readers share."""
        return ReadingOptions(
            day_first=self.day_first,
            decimal_comma=self.decimal_comma,
            sheet=self.sheet,
            encoding=self.encoding,
        )

    def day(self, name: str) -> pd.Timestamp | None:
        """The `date` or the `expiry`."""
        if (given := getattr(self, name)) is None:
            return None
        try:
            stamp = parse_dates(pd.Series([str(given)]), self.day_first).stamps.iloc[0]
        except InputError:
            stamp = pd.NaT
        if pd.isna(stamp):
            raise InputError(f"{name} is {quoted(given)}. Write it like 2024-01-31.")
        return stamp.normalize()
