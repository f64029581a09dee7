"""Pick one dated series out of a table: its dates, its ticker and its column of values."""

from collections.abc import Callable
from typing import Any

import pandas as pd

from scorejump.data.reading_options import MEND
from scorejump.data.tables.dates import counted_date, is_written_date
from scorejump.data.tables.grids import HEAD_ROWS
from scorejump.data.tables.names import Role, folded, role_of
from scorejump.data.tables.numbers import is_missing, is_number, text_of
from scorejump.data.tables.table import Table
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
        if len(found) > 1 and not all(cells[name].equals(cells[found[0]]) for name in found):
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


def keep_one_ticker(table: Table, dates: str) -> str | None:
    """Cut a table of several tickers down to one. Return the column that named them, if any."""
    days = table.cells[dates]
    # A name, unlike a ticker, changes over the years, so it counts only where dates repeat.
    by_name = table.options.ticker is not None or days.map(text_of).duplicated().mean() > 0.25
    columns = table.columns(Role.TICKER) or (table.columns(Role.NAME) if by_name else [])
    if not columns:
        return None
    tickers = table.cells[columns[0]].map(text_of)
    dated = days.map(lambda cell: is_written_date(cell) or counted_date(cell) is not None)
    # Tickers that stood side by side share their rows, so each counts, named or not.
    present = tickers[dated & (tickers != "")] if tickers.index.is_unique else tickers
    found = {folded(ticker): ticker for ticker in present.unique()}
    choose = f"Choose from {quoted_list(found.values())} with {MEND['ticker']}."
    if table.options.ticker is None:
        if len(found) > 1:
            raise InputError(f"there are several tickers under {quoted(columns[0])}. {choose}")
        return columns[0]
    wanted = folded(table.options.ticker)
    if wanted not in found:
        raise InputError(f"there is no ticker {quoted(table.options.ticker)}. {choose}")
    table.cells = table.cells[tickers.map(folded) == wanted]
    table.notes.append(f"Only the rows of {quoted(found[wanted])} were used.")
    return columns[0]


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
