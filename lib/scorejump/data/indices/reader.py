"""The reader of implied indices: a table with a column for each, or a file for each."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from scorejump.data.daily.reader import one_a_day
from scorejump.data.daily.rows import dated_rows
from scorejump.data.reading_options import ReadingOptions
from scorejump.data.tables.names import Role, bare, role_of
from scorejump.data.tables.numbers import text_of
from scorejump.data.tables.selection import PRICE_ROLES
from scorejump.data.tables.table import Source, Table, each, label_of, naming, read_table
from scorejump.data.wording import quoted, quoted_list
from scorejump.errors import InputError
from scorejump.pricing.indices.definitions import INDICES

_CHOOSE = "--index-column INDEX=NAME on the command line (columns= in Python)"
# Each index's names at Cboe, now and formerly, and at FRED, and other markets' 30-day indices.
_NAMES = {
    "vix9d": "vix9d vxst",
    "vix": "vix vixcls vix30 vix30d vstoxx v2x v2tx vdax vdaxnew vxn vxd rvx ovx gvz ivx vkospi "
    "indiavix dvol",
    "vix3m": "vix3m vxv vxvcls",
    "vix6m": "vix6m vxmt",
    "skew": "skew",
}
_INDEX_OF = {name: index for index, names in _NAMES.items() for name in names.split()}
_FILLERS = re.compile(r"\b(?:cboe|index|indx|close|closing|last|px|adj|history|daily|prices?)\b")
# A volatility index in percent and a SKEW lie well within these.
_RANGES = {"volatility": (1.0, 500.0), "skew": (50.0, 300.0)}

Columns: TypeAlias = Mapping[str, str]


@dataclass(frozen=True)
class IndexReading:
    indices: pd.DataFrame
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def index_named(text: object) -> str | None:
    """Which index a column, a ticker or a file of this name holds, as in "^VIX Close"."""
    words = re.sub(r"[\W_]+", " ", str(text).casefold())
    return _INDEX_OF.get(bare(_FILLERS.sub(" ", words)))


def read_index_tables(
    parts: list[tuple[str | None, Source]], options: ReadingOptions, columns: Columns
) -> IndexReading:
    """Each part is a source, with the index that it holds if the user has said so.

    Where two parts have the same index and day, the first has the say.
    """
    for index in [*columns, *(index for index, _ in parts if index)]:
        if index not in INDICES:
            raise InputError(
                f"There is no index {quoted(index)}. Choose from {', '.join(INDICES)}."
            )
    found: dict[str, pd.Series] = {}
    notes, warnings = list[str](), list[str]()
    for given, source in parts:
        with naming(source):
            table = read_table(source, options)
            for index, choice in _choices(table, source, given, columns).items():
                own = replace(table, options=replace(options, **choice))
                values = _values(own, index, warnings)
                found[index] = found[index].combine_first(values) if index in found else values
        notes += table.notes
    indices = pd.DataFrame(found).filter(INDICES).rename_axis("date")
    return IndexReading(indices, tuple(dict.fromkeys(notes)), tuple(dict.fromkeys(warnings)))


def _choices(
    table: Table, source: Source, given: str | None, columns: Columns
) -> dict[str, dict[str, Any]]:
    """For each index in the table, the reading option that picks it out."""
    if given:
        return {given: {}}
    choices: dict[str, dict[str, str]] = {}
    names = [("column", name) for name in table.cells.columns]
    for column in table.columns(Role.TICKER)[:1]:
        names += [("ticker", name) for name in each(table.cells[column], text_of).unique()]
    for option, name in names:
        if (index := index_named(name)) and index not in columns:
            if index in choices:
                raise InputError(f"two columns could be the {index}. Choose with {_CHOOSE}.")
            choices[index] = {option: name}
    choices |= {index: {"column": table.column_called(n, _CHOOSE)} for index, n in columns.items()}
    if choices:
        return choices
    # A file of one index has its prices under the usual names, and its name in the file's.
    stem = Path(source).name.split(".")[0] if isinstance(source, str | os.PathLike) else ""
    index = index_named(stem) or index_named(stem.casefold().removesuffix("dailyprices"))
    if index and any(role_of(name) in (*PRICE_ROLES, None) for name in table.cells.columns):
        return {index: {}}
    raise InputError(
        f"neither its name nor any of the columns {quoted_list(table.cells.columns)} names an "
        f"index. Call them {', '.join(INDICES)}, or say which is which with {_CHOOSE}."
    )


def _values(table: Table, index: str, warnings: list[str]) -> pd.Series:
    column, rows = dated_rows(table, warnings)
    rows = one_a_day(table, column, rows.assign(value=table.numbers(column)))
    if rows.empty:
        raise InputError(f"there are no values under {quoted(column)}.")
    table.notes.append(f"The {index} is from {quoted(table.options.ticker or column)}.")
    if index != "skew" and rows["value"].median() < 2:
        table.notes.append(f"{quoted(column)} was read as decimals, and multiplied by 100.")
        rows["value"] *= 100
    low, high = _RANGES["skew" if index == "skew" else "volatility"]
    what = "a SKEW, which is near 120" if index == "skew" else "a volatility in percent a year"
    table.refuse(column, ~rows["value"].between(low, high), what)
    return rows.set_index("day")["value"]


def label_of_parts(parts: list[tuple[str | None, Source]]) -> str:
    return label_of(parts[0][1]) if len(parts) == 1 else f"{len(parts)} tables of indices"
