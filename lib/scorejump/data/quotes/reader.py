"""The reader of option quotes: tables in, one row a quote with its forward and volatility out."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date as Day
from numbers import Real
from pathlib import Path
from typing import TypeAlias

import numpy as np
import pandas as pd

from scorejump.data.quotes.forwards import add_forwards
from scorejump.data.quotes.rows import LARGEST_RATE, contract_rows
from scorejump.data.reading_options import ReadingOptions
from scorejump.data.sessions import count_steps
from scorejump.data.tables.dates import parse_dates
from scorejump.data.tables.files import TABLE_SUFFIXES
from scorejump.data.tables.table import Source, label_of, naming, read_table
from scorejump.data.wording import counted, quoted, quoted_list
from scorejump.errors import InputError
from scorejump.pricing.black import implied_total_volatility, why_no_volatility
from scorejump.pricing.contracts import DAYS_A_YEAR

QuoteSource: TypeAlias = Source | Sequence[Source]
ByDate: TypeAlias = float | pd.Series | None

_COLUMNS = [
    *("date", "expiry", "kind", "strike", "price", "bid", "ask", "volume", "open_interest"),
    *("spot", "forward", "discount", "days", "steps", "implied_vol", "no_vol_reason"),
]
_CONTRACT = ["date", "expiry", "steps", "kind", "strike"]


@dataclass(frozen=True, kw_only=True, eq=False)
class QuoteOptions:
    """How to read quotes. `read_quotes` describes the fields."""

    date: str | Day | None = None
    spot: ByDate = None
    rate: ByDate = None
    dividend_yield: ByDate = None
    calendar: str = "XNYS"
    day_first: bool | None = None
    decimal_comma: bool | None = None
    sheet: str | None = None
    encoding: str | None = None


@dataclass(frozen=True)
class QuoteReading:
    quotes: pd.DataFrame
    label: str
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def read_panel(
    source: QuoteSource, options: QuoteOptions, data_set: str | None = None
) -> QuoteReading:
    """The quotes in `source`. If they are the `data_set` of that name, a date picks one day."""
    parts = _parts(source)
    label = data_set or (
        counted(len(parts), "table") if isinstance(source, list | tuple) else label_of(source)
    )
    reading = ReadingOptions(
        day_first=options.day_first,
        decimal_comma=options.decimal_comma,
        sheet=options.sheet,
        encoding=options.encoding,
    )
    date = _given_date(options)
    notes: list[str] = []
    warnings: list[str] = []
    frames = []
    for part in parts:
        with naming(part):
            table = read_table(part, reading)
            frames.append(contract_rows(table, None if data_set else date))
        notes += table.notes
    with naming(label):
        rows = pd.concat(frames, ignore_index=True)
        if data_set and date is not None:
            rows = _of_one_day(rows, date, notes)
        if len(underlyings := rows["underlying"].dropna().unique()) > 1:
            raise InputError(
                f"these are options on {quoted_list(underlyings)}. Keep one underlying."
            )
        rows = count_steps(rows, options.calendar, notes)
        rows = _without_repeats(_priced(rows), notes, warnings)
        for name in ("spot", "rate", "dividend_yield"):
            rows[name] = _given(name, getattr(options, name), rows)
        rows["days"] = (rows["expiry"] - rows["date"]).dt.days
        rows = _with_volatility(add_forwards(rows, notes, warnings))
    quotes = rows[_COLUMNS].astype({"kind": "str", "steps": "int64", "no_vol_reason": "str"})
    quotes.attrs["notes"] = distinct_notes = tuple(dict.fromkeys(notes))
    return QuoteReading(quotes, label, distinct_notes, tuple(warnings))


def _parts(source: QuoteSource) -> list[Source]:
    if isinstance(source, list | tuple):
        if not source:
            raise InputError("The list of files is empty.")
        return [part for item in source for part in _parts(item)]
    if not (isinstance(source, str | os.PathLike) and os.path.isdir(os.path.expanduser(source))):
        return [source]
    files: list[Source] = [
        path
        for path in sorted(Path(os.path.expanduser(source)).glob("[!.~]*"))
        if path.suffix.lower() in TABLE_SUFFIXES and path.is_file()
    ]
    if not files:
        raise InputError(f"{label_of(source)}: no file here ends in {quoted_list(TABLE_SUFFIXES)}.")
    return files


def _given_date(options: QuoteOptions) -> pd.Timestamp | None:
    if options.date is None:
        return None
    try:
        stamp = parse_dates(pd.Series([str(options.date)]), options.day_first).stamps.iloc[0]
    except InputError:
        stamp = pd.NaT
    if pd.isna(stamp):
        raise InputError(f"date is {quoted(options.date)}. Write it like 2024-01-31.")
    return stamp.normalize()


def _of_one_day(rows: pd.DataFrame, date: pd.Timestamp, notes: list[str]) -> pd.DataFrame:
    days = rows["date"]
    if not (days == date).any():
        nearest = days[(days - date).abs().idxmin()]
        raise InputError(
            f"there are no quotes on {date.date()}. They run from {days.min().date()} to "
            f"{days.max().date()}, and the nearest day is {nearest.date()}."
        )
    notes.append(f"Only the quotes of {date.date()} were used.")
    return rows[days == date].reset_index(drop=True)


def _given(name: str, value: ByDate, rows: pd.DataFrame) -> pd.Series:
    """An argument's value for each row, in place of the column of its name."""
    if value is None:
        return rows[name]
    if isinstance(value, pd.Series) and isinstance(value.index, pd.DatetimeIndex):
        known = pd.to_numeric(value, errors="coerce").dropna().sort_index()
        known = known.groupby(pd.DatetimeIndex(known.index).tz_localize(None).normalize()).last()
        # Rates keep other holidays than the exchange, but an old spot is simply wrong.
        age = pd.Timedelta(days=0 if name == "spot" else 31)
        values = known.reindex(rows["date"], method="ffill", tolerance=age).set_axis(rows.index)
        if values.isna().any():
            day = rows["date"][values.isna()].iloc[0].date()
            raise InputError(f"the Series given as {name} has no value for {day}. Add one.")
    elif isinstance(value, Real):
        if name == "spot" and rows["date"].nunique() > 1:
            raise InputError(
                "one spot cannot serve several dates. Keep one day's quotes, "
                "or give a Series by date in Python."
            )
        values = pd.Series(value, rows.index, dtype=float)
    else:
        raise InputError(f"{name} must be a number, or a Series indexed by date.")
    fits = values.between(0, np.inf, "neither") if name == "spot" else values.abs() <= LARGEST_RATE
    if not fits.all():
        wanted = "a price above zero" if name == "spot" else "an annual decimal, 0.02 for 2%"
        raise InputError(f"{name} is {values[~fits].iloc[0]:g}. Give {wanted}.")
    return values.astype(float)


def _priced(rows: pd.DataFrame) -> pd.DataFrame:
    # Vendors write an ask of zero where there is no market.
    two_sided = (rows["ask"] > 0) & (rows["bid"] <= rows["ask"])
    mid = ((rows["bid"] + rows["ask"]) / 2).where(two_sided)
    return rows.assign(price=rows["price"].fillna(mid))


def _without_repeats(rows: pd.DataFrame, notes: list[str], warnings: list[str]) -> pd.DataFrame:
    """Drop copies of a quote. Contracts with no price stay, one for each row asked about."""
    priced = rows["price"].notna()
    copies = priced & rows.duplicated([*_CONTRACT, "price", "bid", "ask", "volume", "spot"])
    if copies.any():
        notes.append(f"Dropped {counted(copies.sum(), 'quote')} repeating an earlier one.")
    rivals = rows[priced & ~copies]
    rivals = rivals[rivals.duplicated(_CONTRACT)]
    if len(rivals):
        first = rivals.iloc[0]
        warnings.append(
            f"The same contract is quoted differently on one day, {counted(len(rivals), 'time')}, "
            f"first the {first['strike']:g} {first['kind']} of {first['expiry'].date()} on "
            f"{first['date'].date()}. All were kept; keep one snapshot a day."
        )
    return rows[~copies].reset_index(drop=True)


def _with_volatility(rows: pd.DataFrame) -> pd.DataFrame:
    quote = [
        column.to_numpy()
        for column in (
            rows["price"] / rows["discount"],
            rows["forward"],
            rows["strike"],
            rows["kind"] == "call",
        )
    ]
    crossed = rows["price"].isna() & (rows["bid"] > rows["ask"]) & (rows["ask"] > 0)
    years = rows["days"].where(rows["days"] > 0) / DAYS_A_YEAR
    return rows.assign(
        implied_vol=implied_total_volatility(*quote) / np.sqrt(years),
        no_vol_reason=np.select(
            [crossed, years.isna()],
            ["bid above ask", "expires on the quote date"],
            why_no_volatility(*quote),
        ),
    )
