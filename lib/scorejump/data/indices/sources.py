"""The ways in for implied indices: a user's data, Cboe's by name, or either with provenance."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from scorejump.data.daily.sources import open_returns
from scorejump.data.datasets.registry import data_sets
from scorejump.data.datasets.store import AbsentDataError, absent_error, all_paths
from scorejump.data.indices.reader import Columns, IndexReading, label_of_parts, read_index_tables
from scorejump.data.indices.stand_in import simulate_indices
from scorejump.data.provenance import Origin, issue_warnings, stand_in_label
from scorejump.data.reading_options import ReadingOptions, options_from
from scorejump.data.tables.table import Source, tables_in
from scorejump.data.wording import printable
from scorejump.errors import InputError, require_seed

CBOE = "cboe-indices"
_LABEL = "Cboe's VIX term structure and SKEW"

IndexSource: TypeAlias = Source | Sequence[Source] | Mapping[str, Source]


@dataclass(frozen=True, eq=False)
class IndexData:
    """Implied indices, and what a page should say about them. Escape its text as `ReturnData`'s."""

    indices: pd.DataFrame
    label: str
    name: str | None
    origin: Origin
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    fetch_command: str | None = None


def read_indices(
    source: IndexSource,
    *,
    columns: Columns | None = None,
    date_column: str | None = None,
    sheet: str | None = None,
    day_first: bool | None = None,
    decimal_comma: bool | None = None,
    encoding: str | None = None,
) -> pd.DataFrame:
    """Indices of implied volatility and skewness by date, as `Fit.implied_indices` gives them.

    The columns are those of vix9d, vix, vix3m, vix6m and skew that the source has, with NaN on
    days that one lacks. ``attrs["notes"]`` says how they were read.

    Parameters
    ----------
    source
        A file or table with a column or a ticker for each index, a file of one index that is named
        after it, a folder or list of these, or a dict from the indices' names to their sources.
    columns
        The column of any index that goes by another name, as in ``{"vix": "VHSI"}``.
    date_column, sheet, day_first, decimal_comma, encoding
        As for `read_returns`.

    Returns
    -------
    DataFrame

    Examples
    --------
    >>> table = pd.DataFrame({"Date": ["2020-03-13", "2020-03-16"], "VIX Close": [57.83, 82.69]})
    >>> sj.read_indices(table)["vix"].tolist()
    [57.83, 82.69]
    """
    options = {name: value for name, value in locals().items() if name != "source"}
    data = _open_own(source, options)
    issue_warnings(data.label, data.warnings)
    return data.indices


def load_indices() -> pd.DataFrame:
    """Cboe's indices of the S&P 500, which need ``scorejump data fetch cboe-indices vix`` first.

    Returns
    -------
    DataFrame
        As from `read_indices`. The VIX and SKEW begin in 1990, VIX3M in December 2007, VIX6M in
        2008 and VIX9D in 2011.

    Examples
    --------
    >>> float(sj.load_indices().loc["2020-03-16", "vix9d"])
    106.66
    """
    return open_indices(CBOE).indices


def open_indices(
    source: str | Path,
    options: dict[str, Any] | None = None,
    *,
    stand_in: bool = False,
    seed: int = 0,
) -> IndexData:
    """Cboe's indices by name, or a file or folder, with notes and warnings carried, not issued.

    `options` are the keywords of `read_indices`. With `stand_in`, Cboe's are simulated from `seed`
    if they have not been fetched.
    """
    require_seed(seed)
    if not (isinstance(source, str) and source == CBOE):
        if not os.path.exists(os.path.expanduser(source)):
            raise InputError(
                f"There is no file or folder '{printable(str(source))}'. Give a path, or {CBOE}."
            )
        return _open_own(source, options or {})
    if any(value is not None for value in (options or {}).values()):
        raise InputError(f"{CBOE} is built from several files, and takes no reading options.")
    command = f"{data_sets()[CBOE].fetch_command} vix"
    try:
        paths = [*all_paths(CBOE).values(), *all_paths("vix").values()]
    except AbsentDataError:
        if not stand_in:
            raise absent_error(data_sets()[CBOE], ["vix"]) from None
        indices = simulate_indices(open_returns("sp500").returns["1990":], seed)
        notes = (f"The indices were simulated from squared returns, seed {seed}.",)
        return IndexData(indices, stand_in_label(_LABEL), CBOE, "simulated", notes, (), command)
    reading = read_index_tables([(None, path) for path in paths], ReadingOptions(), {})
    return IndexData(_noted(reading), _LABEL, CBOE, "dataset", reading.notes, (), command)


def _open_own(source: IndexSource, options: dict[str, Any]) -> IndexData:
    options = dict(options)
    columns = options.pop("columns", None) or {}
    if not isinstance(columns, Mapping):
        raise InputError("columns must be a dict, such as {'vix': 'Close'}.")
    given = source.items() if isinstance(source, Mapping) else [(None, source)]
    parts = [(index, part) for index, each in given for part in tables_in(each)]
    if not parts:
        raise InputError("The dict of indices is empty.")
    reading = read_index_tables(parts, options_from(ReadingOptions, options, "Indices"), columns)
    label = label_of_parts(parts)
    return IndexData(_noted(reading), label, None, "file", reading.notes, reading.warnings)


def _noted(reading: IndexReading) -> pd.DataFrame:
    reading.indices.attrs["notes"] = reading.notes
    return reading.indices
