"""The reader of option quotes: tables in, one row a quote with its forward and volatility out."""

from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Real
from typing import TypeAlias

import numpy as np
import pandas as pd

from scorejump.data.quotes.forwards import add_forwards
from scorejump.data.quotes.prices import described, doubts, in_the_strikes_unit, priced
from scorejump.data.quotes.rows import LARGEST_RATE, contract_rows
from scorejump.data.quotes.settings import ByDate, QuoteOptions
from scorejump.data.reading_options import QUOTE_MEND
from scorejump.data.sessions import count_steps
from scorejump.data.tables.table import Source, as_pandas, label_of, naming, read_table, tables_in
from scorejump.data.wording import counted, quoted, quoted_list
from scorejump.errors import InputError
from scorejump.pricing.black import implied_total_volatility, why_no_volatility
from scorejump.pricing.contracts import DAYS_A_YEAR

QuoteSource: TypeAlias = Source | Sequence[Source]

_COLUMNS = [
    *("date", "expiry", "kind", "strike", "price", "bid", "ask", "volume", "open_interest"),
    *("spot", "forward", "discount", "days", "steps", "implied_vol", "no_vol_reason"),
]
_CONTRACT = ["date", "expiry", "steps", "kind", "strike"]


@dataclass(frozen=True)
class QuoteReading:
    quotes: pd.DataFrame
    label: str
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def read_panel(
    source: QuoteSource, options: QuoteOptions, data_set: str | None = None
) -> QuoteReading:
    """The quotes in `source`, which goes by the name of its `data_set` if it is one."""
    parts = tables_in(source)
    label = data_set or (
        counted(len(parts), "table")
        if isinstance(source, list | tuple)
        else label_of(as_pandas(source))
    )
    days = {name: options.day(name) for name in ("date", "expiry")}
    notes, warnings, underlyings, frames = list[str](), list[str](), set[str](), []
    for part in parts:
        with naming(part):
            table = read_table(part, options.reading())
            found = contract_rows(table, options, underlyings, warnings)
        if found is not None:
            frames.append(found)
            notes += table.notes
    with naming(label):
        rows = _of_one_underlying(frames, underlyings, options.ticker)
        for name, day in days.items():
            rows = rows if day is None else _of_one_day(rows, name, day, notes)
        rows = count_steps(rows, options.calendar, notes)
        rows = priced(rows, warnings, chosen=any("price" in key for key in options.columns or ()))
        rows = _without_repeats(rows, notes, warnings)
        for name in ("spot", "rate", "dividend_yield"):
            rows[name] = _given(name, getattr(options, name), rows)
        rows["days"] = (rows["expiry"] - rows["date"]).dt.days
        rows = _with_volatility(add_forwards(in_the_strikes_unit(rows, warnings), notes, warnings))
    warnings += doubts(rows)
    quotes = rows[_COLUMNS].astype({"kind": "str", "steps": "int64", "no_vol_reason": "str"})
    quotes.attrs["notes"] = distinct_notes = tuple(dict.fromkeys(notes))
    return QuoteReading(quotes, label, distinct_notes, tuple(dict.fromkeys(warnings)))


def _of_one_underlying(
    frames: list[pd.DataFrame], met: set[str], wanted: str | None
) -> pd.DataFrame:
    choose = f"Choose from {quoted_list(sorted(met))} with {QUOTE_MEND['ticker']}."
    if not frames:
        remedy = choose if met else "No column names the underlying, so give no ticker."
        raise InputError(f"there are no options on {quoted(wanted)}. {remedy}")
    if wanted is None and len(met) > 1:
        raise InputError(f"these are options on more than one underlying. {choose}")
    return pd.concat(frames, ignore_index=True)


def _of_one_day(rows: pd.DataFrame, name: str, day: pd.Timestamp, notes: list[str]) -> pd.DataFrame:
    """The rows whose `date` or `expiry` is that day."""
    days, ours = rows[name], rows[name] == day
    which = "of" if name == "date" else "that expire on"
    if not ours.any():
        nearest = days[(days - day).abs().idxmin()]
        raise InputError(
            f"there are no quotes {which} {day.date()}. They run from {days.min().date()} to "
            f"{days.max().date()}, and the nearest day is {nearest.date()}."
        )
    if not ours.all():
        notes.append(f"Only the quotes {which} {day.date()} were used.")
    return rows[ours].reset_index(drop=True)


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


def _without_repeats(rows: pd.DataFrame, notes: list[str], warnings: list[str]) -> pd.DataFrame:
    """Drop copies of a quote. Contracts with no price stay, one for each row asked about."""
    has_price = rows["price"].notna()
    copies = has_price & rows.duplicated([*_CONTRACT, "price", "bid", "ask", "volume", "spot"])
    if copies.any():
        notes.append(f"Dropped {counted(copies.sum(), 'quote')} repeating an earlier one.")
    rivals = rows[has_price & ~copies]
    rivals = rivals[rivals.duplicated(_CONTRACT)]
    if len(rivals):
        warnings.append(
            f"The same contract is quoted differently on one day, {counted(len(rivals), 'time')}, "
            f"first {described(rivals.iloc[0])}. All were kept; keep one snapshot a day, of one "
            "underlying."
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
