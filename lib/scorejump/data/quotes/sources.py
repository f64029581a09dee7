"""The ways in for option quotes: a user's data, a data set by name, or either with provenance."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from datetime import date as Day
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from scorejump.data.daily.reader import read_values
from scorejump.data.datasets import sse50_options
from scorejump.data.datasets.registry import data_sets
from scorejump.data.datasets.sse50 import closes_and_dividends
from scorejump.data.datasets.store import AbsentDataError, absent_error, all_paths
from scorejump.data.provenance import Origin, issue_warnings, stand_in_label
from scorejump.data.quotes.reader import QuoteReading, QuoteSource, read_panel
from scorejump.data.quotes.settings import ByDate, QuoteOptions
from scorejump.data.quotes.stand_in import chains_stand_in, spx_stand_in, sse50_stand_in
from scorejump.data.reading_options import options_from
from scorejump.data.wording import printable, quoted
from scorejump.errors import InputError, require_seed


@dataclass(frozen=True, eq=False)
class QuoteData:
    """Option quotes, and what a page should say about them. Escape its text as `ReturnData`'s."""

    quotes: pd.DataFrame
    label: str
    name: str | None
    origin: Origin
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    fetch_command: str | None = None


def read_quotes(
    source: QuoteSource,
    *,
    date: str | Day | None = None,
    expiry: str | Day | None = None,
    ticker: str | None = None,
    columns: Mapping[str, str] | None = None,
    spot: ByDate = None,
    rate: ByDate = None,
    dividend_yield: ByDate = None,
    calendar: str = "XNYS",
    day_first: bool | None = None,
    decimal_comma: bool | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
) -> pd.DataFrame:
    """European option quotes, one a row, with forwards, trading days and implied volatilities.

    The columns are date, expiry, kind, strike, price, bid, ask, volume, open_interest, spot,
    forward, discount, days, steps, implied_vol and no_vol_reason. A forward, discount or steps in
    the source is kept, and ``attrs["notes"]`` says how the rest was found.

    Parameters
    ----------
    source
        A file as it was exported, a pandas or polars table, a folder, or a list of these. It needs
        expiries, strikes and kinds, or symbols; contracts that are to be priced need no prices.
    date, expiry
        The day of the quotes and of their expiry, for a table that does not say. From one that
        does, they pick the quotes of that day or expiry.
    ticker
        The underlying to take from a table of several.
    columns
        The column for any part that the reader cannot find or finds twice, as in
        ``{"price": "Mark", "call_bid": "CB"}``.
    spot
        The underlying's price, or a Series of them by date, in place of the table's.
    rate, dividend_yield
        Annual, continuously compounded decimals, or Series of them by date. They serve where
        put-call parity gives no plausible discount or forward, as for American options.
    calendar
        The exchange whose trading days are the steps, by its code in `exchange_calendars`.
    day_first, decimal_comma, sheet, encoding
        As for `read_returns`.

    Returns
    -------
    DataFrame

    Examples
    --------
    >>> put = pd.DataFrame([{"expiry": "2020-03-20", "kind": "put", "strike": 3100, "price": 45}])
    >>> table = sj.read_quotes(put, date="2019-12-31", spot=3230.78, rate=0.015)
    >>> table["implied_vol"].round(2).tolist()
    [0.17]
    """
    options = QuoteOptions(
        date=date,
        expiry=expiry,
        ticker=ticker,
        columns=columns,
        spot=spot,
        rate=rate,
        dividend_yield=dividend_yield,
        calendar=calendar,
        day_first=day_first,
        decimal_comma=decimal_comma,
        sheet=sheet,
        encoding=encoding,
    )
    reading = read_panel(source, options)
    issue_warnings(reading.label, reading.warnings)
    return reading.quotes


def load_quotes(name: str) -> pd.DataFrame:
    """The option quotes of a data set, which needs ``scorejump data fetch`` first.

    Parameters
    ----------
    name
        "spx-options", "spx-quote-tables" or "sse50-options".

    Returns
    -------
    DataFrame
        As from `read_quotes`.

    Examples
    --------
    >>> sorted(sj.load_quotes("spx-options")["kind"].unique())
    ['call', 'put']
    """
    if name not in _PANELS:
        raise InputError(
            f"There are no quotes called {quoted(name)}. The names are {', '.join(_PANELS)}; "
            "read_quotes reads a file."
        )
    data = open_quotes(name)
    issue_warnings(data.label, data.warnings)
    return data.quotes


def open_quotes(
    source: str | Path,
    options: dict[str, Any] | None = None,
    *,
    stand_in: bool = False,
    seed: int = 0,
) -> QuoteData:
    """A data set, file or folder, with its notes and warnings carried instead of issued.

    `options` are the keywords of `read_quotes`. A `Path` never means a data set. With `stand_in`,
    one that is absent gives quotes simulated from `seed`.
    """
    require_seed(seed)
    chosen = options_from(QuoteOptions, options, "Quotes")
    if isinstance(source, str) and source in _PANELS:
        return _open_panel(source, chosen, stand_in, seed)
    if not os.path.exists(os.path.expanduser(source)):
        raise InputError(
            f"There is no file, folder or set of quotes '{printable(str(source))}'. "
            f"Give a path, or {', '.join(_PANELS)}."
        )
    reading = read_panel(source, chosen)
    return QuoteData(reading.quotes, reading.label, None, "file", reading.notes, reading.warnings)


def _read_spx(options: QuoteOptions) -> QuoteReading:
    return read_panel(list(all_paths("spx-options").values()), options, "spx-options")


def _read_chains(options: QuoteOptions) -> QuoteReading:
    """Each file is named after its trading day, which one of them does not hold."""
    name, wanted = "spx-quote-tables", options.day("date")
    by_day: dict[str, list[Path]] = {}
    for file, path in all_paths(name).items():
        by_day.setdefault(str(pd.Timestamp(file[4:12]).date()), []).append(path)
    if wanted is not None and str(wanted.date()) not in by_day:
        raise InputError(f"{name} has no quotes of {wanted.date()}, only {', '.join(by_day)}.")
    days = by_day if wanted is None else [str(wanted.date())]
    readings = [read_panel(by_day[day], replace(options, date=day), name) for day in days]
    quotes = pd.concat([each.quotes for each in readings], ignore_index=True)
    quotes.attrs["notes"] = notes = ("Each table has the date of its file's name.",)
    return QuoteReading(quotes, name, notes, ())


def _read_sse50(options: QuoteOptions) -> QuoteReading:
    paths = all_paths("sse50-options") | all_paths("sse50") | all_paths("shibor")
    table, notes = sse50_options.repaired(paths)
    if options.rate is not None:
        table, notes = table.drop(columns="discount"), notes[:-1]
    reading = read_panel(table, replace(options, calendar="XSHG"), "sse50-options")
    reading.quotes.attrs["notes"] = every = (*notes, *reading.notes)
    return replace(reading, notes=every)


class _Panel(NamedTuple):
    label: str
    read: Callable[[QuoteOptions], QuoteReading]
    simulate: Callable[[int], pd.DataFrame]
    also_needs: tuple[str, ...] = ()


_PANELS = {
    "spx-options": _Panel("SPX options, twelve Wednesdays of 2019", _read_spx, spx_stand_in),
    "spx-quote-tables": _Panel("SPX chains, 2011 to 2025", _read_chains, chains_stand_in),
    "sse50-options": _Panel("SSE 50 ETF options", _read_sse50, sse50_stand_in, ("sse50", "shibor")),
}


def _open_panel(name: str, options: QuoteOptions, stand_in: bool, seed: int) -> QuoteData:
    panel = _PANELS[name]
    command = " ".join([data_sets()[name].fetch_command, *panel.also_needs])
    try:
        reading = panel.read(options)
    except AbsentDataError:
        if not stand_in:
            raise absent_error(data_sets()[name], panel.also_needs) from None
        quotes = read_panel(panel.simulate(seed), options, name).quotes
        notes = (f"The quotes were simulated from a parametric smile, seed {seed}.",)
        quotes.attrs["notes"] = notes
        label = stand_in_label(panel.label)
        return QuoteData(quotes, label, name, "simulated", notes, fetch_command=command)
    return QuoteData(
        reading.quotes, panel.label, name, "dataset", reading.notes, reading.warnings, command
    )


def load_vix() -> pd.Series | None:
    """The VIX's closes in percent by date, or None if the data set "vix" has not been fetched."""
    try:
        (path,) = all_paths("vix").values()
    except AbsentDataError:
        return None
    return read_values(path).rename("vix").rename_axis("date")


def load_dividends() -> pd.Series:
    """The SSE 50 ETF's cash dividends by ex-date."""
    return closes_and_dividends(all_paths("sse50"))[1]
