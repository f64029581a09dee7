"""Pick one dated series out of a table: its dates, its ticker and its column of values."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from scorejump.data.reading_options import MEND
from scorejump.data.tables.dates import counted_date, is_written_date
from scorejump.data.tables.grids import HEAD_ROWS
from scorejump.data.tables.names import Role, folded, role_of
from scorejump.data.tables.numbers import is_missing, is_number, text_of
from scorejump.data.tables.table import Table, distinct_cells, each
from scorejump.data.wording import quoted, quoted_list
from scorejump.errors import InputError

PRICE_ROLES = (Role.ADJUSTED_CLOSE, Role.CLOSE, Role.PRICE)
RETURN_ROLES = (Role.RETURN, Role.PERCENT_RETURN)
_PREFERENCE = {
    None: (*PRICE_ROLES, Role.LOG_RETURN, *RETURN_ROLES, None),
    "prices": (*PRICE_ROLES, None),
    "returns": (*RETURN_ROLES, None, *PRICE_ROLES),
    "log-returns": (Role.LOG_RETURN, *RETURN_ROLES, None, *PRICE_ROLES),
}
# Contents decide between columns only where there are rows enough, and it is no wide panel.
_FEWEST_ROWS, _MOST_RIVALS = 10, 12


def mostly(test: Callable[[Any], object], cells: pd.Series) -> bool:
    sample = [cell for cell in cells.head(HEAD_ROWS) if not is_missing(cell)]
    return bool(sample) and 2 * sum(bool(test(cell)) for cell in sample) >= len(sample)


def _counts_days(cells: pd.Series) -> bool:
    """Serial dates under no telling name differ from prices only in running one way."""
    stamps = pd.Index([stamp for cell in cells if (stamp := counted_date(cell))])
    in_order = stamps.is_monotonic_increasing or stamps.is_monotonic_decreasing
    return mostly(counted_date, cells) and in_order


def date_column(table: Table) -> str:
    if table.options.date_column is not None:
        return table.column_called(table.options.date_column, "date_column")
    cells = table.cells
    for role in (Role.DATE, Role.TIME, None):
        found = [
            name
            for name in table.columns(role)
            if mostly(is_written_date, cells[name]) or (role and mostly(counted_date, cells[name]))
        ]
        # A column that hardly changes holds the day of the download, or of the listing.
        counts = {name: cells[name].nunique() for name in found}
        found = unlike(cells, [n for n in found if 2 * counts[n] > max(counts.values())])
        if len(found) > 1:
            raise InputError(
                f"the columns {quoted_list(found)} hold dates. Choose with {MEND['date_column']}."
            )
        if found:
            return found[0]
    if named := table.columns(Role.DATE):
        return named[0]
    if role_of(cells.columns[0]) is None and _counts_days(cells.iloc[:, 0]):
        return cells.columns[0]
    raise InputError(
        f"none of the columns {quoted_list(cells.columns)} holds dates. "
        f"Add dates such as 2024-01-31, or name their column with {MEND['date_column']}."
    )


def unlike(cells: pd.DataFrame, names: list[str]) -> list[str]:
    """The columns that are no copy of an earlier one."""
    return [
        name
        for at, name in enumerate(names)
        if not any(cells[name].equals(cells[earlier]) for earlier in names[:at])
    ]


def keep_one_ticker(table: Table, dates: str) -> str | None:
    """Cut a table of several tickers down to one. Return the column that named them, if any."""
    cells, wanted = table.cells, table.options.ticker
    dated = each(cells[dates], lambda cell: is_written_date(cell) or counted_date(cell) is not None)
    columns = table.columns(Role.TICKER)
    # A name, unlike a ticker, changes over the years, so it counts only where dates repeat.
    if wanted is not None or (not columns and cells[dates].duplicated().mean() > 0.25):
        words = [name for name in table.columns(None) if mostly(_is_word, cells[name])]
        columns += [*table.columns(Role.NAME), *words]
    # Tickers that stood side by side share their rows, so each counts, named or not.
    counted = cells[columns][dated] if cells.index.is_unique else cells[columns]
    found = {
        column: {
            folded(text): text
            for text in map(text_of, distinct_cells(counted[column])[0])
            if text or not cells.index.is_unique
        }
        for column in columns
    }
    found = {column: tickers for column, tickers in found.items() if tickers}
    if wanted is not None and folded(wanted) in map(folded, cells.columns):
        found = {column: tickers for column, tickers in found.items() if role_of(column)}
    if not found:
        return None
    column = next(iter(found))
    choose = f"Choose from {quoted_list(found[column].values())} with {MEND['ticker']}."
    if wanted is None:
        if len(found[column]) > 1:
            raise InputError(f"there are several tickers under {quoted(column)}. {choose}")
        return column
    for column, tickers in found.items():
        if folded(wanted) in tickers:
            ours = each(cells[column], lambda cell: folded(text_of(cell))) == folded(wanted)
            table.cells = cells[ours.to_numpy()]
            table.notes.append(f"Only the rows of {quoted(tickers[folded(wanted)])} were used.")
            return column
    raise InputError(f"there is no ticker {quoted(wanted)}. {choose}")


def _is_word(cell: Any) -> bool:
    return any(map(str.isalpha, text_of(cell))) and not (is_number(cell) or is_written_date(cell))


def value_column(table: Table, dates: str, tickers: str | None) -> str:
    options = table.options
    if options.ticker is not None and tickers is None:
        if options.column is not None:
            raise InputError("no column names tickers. Give a column or a ticker, not both.")
        return table.column_called(options.ticker, "ticker")
    if options.column is not None:
        return table.column_called(options.column, "column")
    others = [name for name in table.cells.columns if name != dates]
    for role in _PREFERENCE[options.kind]:
        found = [name for name in table.columns(role) if name != dates]
        empty = [name for name in found if all(map(is_missing, table.cells[name]))]
        if role is not None:
            table.notes.extend(f"The column {quoted(name)} is empty." for name in empty)
        found = [name for name in found if name not in empty]
        if role is None:
            found = [name for name in found if _could_be_the_series(name, table.cells[name])]
            if options.kind in (None, "prices") and (bar := bar_columns(table, found, dates)):
                return bar[1]
        if len(found) > 1:
            found = _likeliest(table, found)
        if len(found) > 1:
            raise InputError(
                f"any of the columns {quoted_list(found)} could be the series. "
                f"Choose with {MEND['column']}."
            )
        if found:
            return found[0]
    if blank := [name for name in others if all(map(is_missing, table.cells[name]))]:
        raise InputError(
            f"there are no values under {quoted_list(blank)}, and no closing prices or returns "
            f"elsewhere. Export the data again, or name a column with {MEND['column']}."
        )
    if not others:
        raise InputError("there are dates, but no column of prices or returns beside them.")
    raise InputError(
        f"found no closing prices or returns in {quoted_list(others)}. "
        f"Name their column with {MEND['column']}."
    )


def _could_be_the_series(name: str, cells: pd.Series) -> bool:
    if not any(map(is_number, cells)) or mostly(is_written_date, cells):
        return False
    # pandas and R write row numbers as a first column with no name.
    row_numbers = name in ("column 1", "index 1", "Unnamed: 0")
    return not (row_numbers and mostly(lambda cell: text_of(cell).isdigit(), cells))


def first_numbers(table: Table, names: list[str]) -> pd.DataFrame:
    """The first rows of some columns as numbers, with NaN for junk."""
    head = replace(table, cells=table.cells.head(HEAD_ROWS))
    return pd.DataFrame({name: head.numbers(name, strict=False).to_numpy() for name in names})


def _likeliest(table: Table, names: list[str]) -> list[str]:
    """Of columns that could each be the series, those that their contents do not rule out."""
    if len(names) > _MOST_RIVALS:
        return names
    sample = first_numbers(table, unlike(table.cells, names))
    names = [name for name in sample if sample[name].nunique() > 1] or list(sample)
    if len(sample) < _FEWEST_ROWS or table.options.kind not in (None, "prices"):
        return names
    # A price rises and falls by a little a day, which volumes, returns and counters do not.
    changes = sample[names].where(sample[names] > 0).apply(np.log).diff()
    priced = (changes.abs().median() < 0.1) & (changes.min() < 0) & ~(sample[names] < 0).any()
    return list(priced.index[priced]) or names


def bar_columns(table: Table, names: list[str], dates: str | None = None) -> tuple[str, str] | None:
    """The open and the close, if four columns in a row behave as a bar's, whatever their names.

    With the column of `dates`, an order other than open, high, low, close is found too.
    """
    sample = first_numbers(table, names[:_MOST_RIVALS])
    for start in range(sample.shape[1] - 3):
        bar = sample.iloc[:, start : start + 4].dropna()
        highest = bar.eq(bar.max(axis=1), axis=0).mean()
        lowest = bar.eq(bar.min(axis=1), axis=0).mean()
        ranges = (bar.max(axis=1) - bar.min(axis=1)) / bar.min(axis=1)
        if not 0 <= ranges.median() < 0.2:
            continue
        if min(highest.iloc[1], lowest.iloc[2]) > 0.9:
            return bar.columns[0], bar.columns[3]
        ends = list(bar.columns[(highest <= 0.9) & (lowest <= 0.9)])
        if dates and len(ends) == 2 and len(bar) >= _FEWEST_ROWS and highest.max() > 0.9:
            days = table.dates(dates, strict=False).to_numpy()[bar.index]
            one, other = bar[ends].to_numpy()[np.argsort(days)].T
            # A day opens nearer the last close than it closes to the last open.
            nights = [np.abs(a[1:] - b[:-1]).mean() for a, b in ((one, other), (other, one))]
            if 1.5 * min(nights) < max(nights):
                return (ends[0], ends[1]) if nights[0] < nights[1] else (ends[1], ends[0])
    return None
