"""The three ways in: a user's data, a series by name, or either with its provenance."""

import os
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from scorejump.data.daily.reader import read_daily
from scorejump.data.daily.stand_in import simulate_returns
from scorejump.data.datasets.catalogue import SERIES
from scorejump.data.datasets.registry import data_sets
from scorejump.data.datasets.store import BUNDLED_SP500, AbsentDataError, checked_paths
from scorejump.data.period import select_period
from scorejump.data.provenance import Origin, issue_warnings, stand_in_label
from scorejump.data.reading_options import Kind, ReadingOptions
from scorejump.data.tables.table import Source, as_pandas, label_of
from scorejump.data.wording import printable, quoted
from scorejump.errors import InputError, require_seed


@dataclass(frozen=True, eq=False)
class ReturnData:
    """Daily log returns, and what a page should say about them.

    `label`, `notes` and `warnings` hold no folder names, but do quote a user's file and column
    names: escape them before putting them in markup.
    """

    returns: pd.Series
    label: str
    name: str | None
    origin: Origin
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    fetch_command: str | None = None


def read_returns(
    source: Source,
    *,
    column: str | None = None,
    date_column: str | None = None,
    ticker: str | None = None,
    sheet: str | None = None,
    kind: Kind | None = None,
    percent: bool | None = None,
    dividends: bool | None = None,
    day_first: bool | None = None,
    decimal_comma: bool | None = None,
    encoding: str | None = None,
    start: str | None = None,
    end: str | None = None,
) -> pd.Series:
    """Dated decimal log returns from daily prices or returns, oldest first.

    The result's ``attrs["notes"]`` says which column and reading were used, and which rows were
    dropped. What cannot be settled from the data raises `InputError`. A `DataWarning` tells of a
    likely split, a long gap or a frozen stretch, and of dates or closes that had to be corrected.

    Parameters
    ----------
    source
        A CSV, TSV, gzip, xlsx or parquet file as it was exported, or a pandas or polars table.
    column, date_column
        The columns of values and of dates. The adjusted close is preferred.
    ticker, sheet
        Which to take from a table of several tickers, or a workbook of several sheets.
    kind
        "prices", "returns" (simple) or "log-returns".
    percent
        Whether a return of 1.5 means 1.5%.
    dividends
        Whether to add the dividend column to the prices.
    day_first
        Whether 01/02/2024 is the first of February.
    decimal_comma
        Whether 1,234 is a little over one.
    encoding
        The text's encoding, if the reader takes it for another.
    start, end
        The first and last return's day, month or year. Other rows need not be readable.

    Returns
    -------
    Series

    Examples
    --------
    >>> closes = pd.DataFrame({"Date": ["2024-01-02", "2024-01-03"], "Close": [4742.83, 4704.81]})
    >>> sj.read_returns(closes).round(4).tolist()
    [-0.008]
    """
    options = ReadingOptions(
        column=column,
        date_column=date_column,
        ticker=ticker,
        sheet=sheet,
        kind=kind,
        percent=percent,
        dividends=dividends,
        day_first=day_first,
        decimal_comma=decimal_comma,
        encoding=encoding,
    )
    source = as_pandas(source)
    reading = read_daily(source, options, start, end)
    issue_warnings(label_of(source), reading.warnings)
    reading.returns.attrs["notes"] = reading.notes
    return reading.returns


def load_returns(name: str) -> pd.Series:
    """Dated decimal log returns of a named series. This function never downloads.

    Parameters
    ----------
    name
        "sp500" comes with the package. "sp500-long", "sp500-total-return", "goldman-sachs",
        "google" and "sse50" need ``scorejump data fetch`` first.

    Returns
    -------
    Series

    Examples
    --------
    >>> len(sj.load_returns("sp500")["2019"])
    252
    """
    if name not in SERIES:
        raise InputError(
            f"There is no series {quoted(name)}. The names are {', '.join(SERIES)}; "
            "read_returns reads a file."
        )
    data = open_returns(name)
    issue_warnings(data.label, data.warnings)
    return data.returns


def open_returns(
    source: str | Path,
    options: ReadingOptions | None = None,
    *,
    stand_in: bool = False,
    seed: int = 0,
    start: str | None = None,
    end: str | None = None,
) -> ReturnData:
    """A named series or a file, with its notes and warnings carried instead of issued.

    A string that is a series' name means that series; a `Path` always means a file. With
    `stand_in`, a data set that is absent gives returns simulated from `seed`.
    """
    require_seed(seed)
    options = options or ReadingOptions()
    if isinstance(source, str) and source in SERIES:
        data = _open_series(source, options, stand_in, seed)
        return replace(data, returns=select_period(data.returns, start, end))
    if not os.path.exists(os.path.expanduser(source)):
        problem = f"There is no file or return series '{printable(str(source))}'."
        if data_set := data_sets().get(str(source)):
            problem += f" The data set of that name holds {data_set.content}."
        raise InputError(f"{problem} Give a file's path, or one of {', '.join(SERIES)}.")
    reading = read_daily(source, options, start, end)
    return ReturnData(
        reading.returns, label_of(source), None, "file", reading.notes, reading.warnings
    )


def _open_series(name: str, options: ReadingOptions, stand_in: bool, seed: int) -> ReturnData:
    series = SERIES[name]
    if series.reader and options != ReadingOptions():
        raise InputError(f"{name} is built from several files, and takes no reading options.")
    paths, command = {BUNDLED_SP500.name: BUNDLED_SP500}, None
    if series.data_set:
        data_set = data_sets()[series.data_set]
        command = data_set.fetch_command
        try:
            paths = checked_paths(data_set, series.files)
        except AbsentDataError:
            if not stand_in:
                raise
            return ReturnData(
                simulate_returns(*series.outline, seed),
                stand_in_label(series.label),
                name,
                "simulated",
                notes=(f"The returns were simulated from a GJR-GARCH with jumps, seed {seed}.",),
                fetch_command=command,
            )
    first = next(iter(paths.values()))
    reading = series.reader(paths) if series.reader else read_daily(first, options)
    cautions = (*series.warnings, *reading.warnings)
    return ReturnData(
        reading.returns, series.label, name, "dataset", reading.notes, cautions, command
    )
