"""Cut a table down to the dated rows of one ticker and one period."""

import re

import pandas as pd

from scorejump.data.daily.dating import trading_dates
from scorejump.data.period import Ends
from scorejump.data.reading_options import MEND
from scorejump.data.tables import selection
from scorejump.data.tables.grids import holds_data
from scorejump.data.tables.names import Role, folded, role_of
from scorejump.data.tables.numbers import is_number, text_of
from scorejump.data.tables.table import Table
from scorejump.data.wording import quoted
from scorejump.errors import InputError


def dated_rows(
    table: Table, warnings: list[str], period: Ends = (None, None)
) -> tuple[str, pd.DataFrame]:
    """The column of the series, and the `stamp` and `day` of each row that the table keeps."""
    if strikes := table.columns(Role.STRIKE):
        raise InputError(
            f"the column {quoted(strikes[0])} shows that these are option quotes. "
            "Give a file of the underlying's daily prices or returns."
        )
    dates = selection.date_column(table)
    tickers = selection.keep_one_ticker(table, dates)
    whole = period == (None, None)
    if whole:
        table.refuse_misfits()
    column = selection.value_column(table, dates, tickers)
    if column == dates:
        raise InputError(f"{quoted(column)} holds the dates. Name another with {MEND['column']}.")
    stamps = table.dates(dates, strict=whole)
    rows = pd.DataFrame({"stamp": stamps, "day": trading_dates(stamps.dropna(), warnings)})
    if not whole:
        rows = rows[_needed(rows["day"], table.numbers(column, strict=False).notna(), period)]
        table.cells = table.cells.loc[rows.index]
        table.refuse_misfits()
    undated = rows["stamp"].isna()
    _refuse_slips(table, dates, column, undated)
    table.note_dropped(rows.index[undated], "with no date")
    table.cells = table.cells[~undated]
    return column, rows[~undated]


def _needed(days: pd.Series, filled: pd.Series, period: Ends) -> pd.Series:
    """The rows of the period and the last price before it, and undated rows that may be in it."""
    first, last = period
    if first is not None:
        earlier = days[filled & (days < first)]
        first = earlier.max() if len(earlier) else first
    first, last = first or days.min(), last or days.max()
    inside = days.between(first, last)
    # With nothing in the period, the error should say which dates there are.
    if days[inside].nunique() < 2:
        return days.notna()
    beside = days.ffill().between(first, last) & days.bfill().between(first, last)
    return inside | beside


def _refuse_slips(table: Table, dates: str, column: str, undated: pd.Series) -> None:
    """Above and below the data, a row of units or totals is expected; among them it is a slip."""
    among_data = (~undated).cummax() & (~undated)[::-1].cummax()[::-1]
    for row in undated.index[undated]:
        cell = text_of(table.cells.at[row, dates])
        value = text_of(table.cells.at[row, column])
        if among_data[row] and role_of(cell) is Role.DATE and folded(value) != folded(column):
            raise InputError(
                f"row {row} begins a second table with other columns. Keep one table to a file."
            )
        suspect = among_data[row] or cell[:1].isdigit() or undated.all()
        run_together = holds_data(re.split(r"[\s,;|]+", cell)) and cell[:1].isdigit()
        if (suspect and is_number(value)) or (among_data[row] and run_together):
            raise InputError(
                f"in row {row}, {quoted(cell)} under {quoted(dates)} is not a date. "
                "Write it like 2024-01-31, or delete the row."
            )
