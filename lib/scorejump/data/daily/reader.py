"""The reader of daily prices or returns."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from scorejump.data.daily.corporate_actions import adjusted
from scorejump.data.daily.dating import without_filled_weekends
from scorejump.data.daily.rows import dated_rows
from scorejump.data.daily.screening import screen
from scorejump.data.period import Ends, ends_of, select_period
from scorejump.data.reading_options import MEND, Kind, ReadingOptions
from scorejump.data.tables import selection
from scorejump.data.tables.names import Role, folded, role_of, says_percent
from scorejump.data.tables.numbers import text_of
from scorejump.data.tables.table import Source, Table, naming, read_table
from scorejump.data.wording import quoted
from scorejump.errors import InputError

# Bounds on the mean absolute daily return. A wild asset moves 0.05 a day, a calm one 0.2 percent.
_SURELY_DECIMAL, _SURELY_PERCENT = 0.06, 0.2
# With no trade CRSP gives the midpoint of bid and ask a minus sign, and writes zero for no price.
_CRSP_PRICES = ("prc", "dlyprc")


@dataclass(frozen=True)
class Reading:
    returns: pd.Series
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def read_daily(
    source: Source, options: ReadingOptions, start: str | None = None, end: str | None = None
) -> Reading:
    """The returns from `start` to `end`. Rows that these do not need may be unreadable."""
    period, warnings = ends_of(start, end), list[str]()
    with naming(source):
        table = read_table(source, options, strict=False)
        returns = table_returns(table, warnings, period)
    returns = select_period(without_filled_weekends(returns, warnings), start, end)
    return Reading(returns, tuple(dict.fromkeys(table.notes)), (*warnings, *screen(returns)))


def table_returns(table: Table, warnings: list[str], period: Ends = (None, None)) -> pd.Series:
    """The log returns of a table's prices or returns."""
    column, rows = dated_rows(table, warnings, period)
    kind = table.options.kind or _kind(table, column)
    if kind == "prices":
        return _from_prices(table, column, rows, warnings)
    return _from_returns(table, column, rows, kind)


def read_values(source: Source) -> pd.Series:
    """A file's closes by date as they stand, even where they could not be prices."""
    with naming(source):
        table = read_table(source, ReadingOptions())
        column, rows = dated_rows(table, [])
        return _by_day(one_a_day(table, column, rows.assign(value=table.numbers(column))))


def log_returns(prices: pd.Series, dividends: pd.Series | None = None) -> pd.Series:
    """ln((S + D) / S_prev). A dividend on a day with no price counts on the next that has one."""
    paid = np.zeros(len(prices) + 1)
    if dividends is not None:
        np.add.at(paid, prices.index.searchsorted(dividends.index), dividends.to_numpy())
    closes = prices.to_numpy()
    return as_returns(np.log(closes[1:] + paid[1:-1]) - np.log(closes[:-1]), prices.index[1:])


def as_returns(values: np.ndarray, days: pd.Index) -> pd.Series:
    # The name lets the series be saved and read back without being taken for simple returns.
    return pd.Series(values, index=pd.DatetimeIndex(days, name="date"), name="log_return")


def _kind(table: Table, column: str) -> Kind:
    role = role_of(column)
    # The table of `read_realized` has its log returns under the plain name.
    if role is Role.LOG_RETURN or (column == "return" and "crv" in table.cells):
        return "log-returns"
    if role in selection.RETURN_ROLES:
        return "returns"
    if role is None and (table.numbers(column, any_scale=True).dropna() < 0).mean() > 0.2:
        raise InputError(
            f"{quoted(column)} looks like returns, but its name does not say whether simple or "
            f"logarithmic. Use {MEND['kind']}."
        )
    return "prices"


def _by_day(rows: pd.DataFrame) -> pd.Series:
    return rows.set_index("day")["value"]


def one_a_day(table: Table, column: str, rows: pd.DataFrame) -> pd.DataFrame:
    """The rows that have a value, oldest first and without repeats."""
    missing = rows["value"].isna()
    table.note_dropped(rows.index[missing], f"with no value under {quoted(column)}")
    rows = rows[~missing]
    repeated = rows.duplicated(["day", "value"])
    table.note_dropped(rows.index[repeated], "repeating an earlier date and value")
    rows = rows[~repeated]
    clashing = rows["day"][rows.duplicated("day")]
    if len(clashing):
        day = clashing.iloc[0]
        first, second = rows.index[rows["day"] == day][:2]
        raise InputError(
            f"rows {first} and {second} are both dated {day.date()}, but have "
            f"{quoted(table.cells.at[first, column])} and {quoted(table.cells.at[second, column])} "
            f"under {quoted(column)}. Keep one series, with one row a day."
        )
    return rows.sort_values("day")


def _from_prices(table: Table, column: str, rows: pd.DataFrame, warnings: list[str]) -> pd.Series:
    if table.options.percent:
        raise InputError(
            f"{quoted(column)} was taken for prices, which cannot be in percent. "
            f"If it holds returns, use {MEND['kind']}."
        )
    dividends = _dividends(table, column, rows)
    rows = rows.assign(value=table.numbers(column, any_scale=dividends is None))
    if folded(column) in _CRSP_PRICES:
        rows["value"] = rows["value"].abs().replace(0, np.nan)
    impossible = rows.index[rows["value"] <= 0]
    if len(impossible):
        raise InputError(
            f"row {impossible[0]} has the price {quoted(table.cells.at[impossible[0], column])} "
            f"under {quoted(column)}, and a log return needs prices above zero. Empty the cell if "
            "the price is missing; export the prices unadjusted if dividends were subtracted from "
            f"them; or, if these are returns, use {MEND['kind']}."
        )
    priced = rows.dropna()
    if priced["stamp"].nunique() > 1.5 * priced["day"].nunique():
        rows = priced[priced["stamp"] == priced.groupby("day")["stamp"].transform("max")]
        table.note_dropped(priced.index.difference(rows.index), "from earlier in the day")
        warnings.append(
            "The data are not daily: there are several prices a day. The last of each day was "
            "used, which is not the close if the data include trading after hours."
        )
    prices = one_a_day(table, column, rows)
    if len(prices) < 2:
        raise InputError(f"a return needs prices on two days, and there are {len(prices)}.")
    table.notes.insert(0, f"Log returns were computed from the prices in {quoted(column)}.")
    returns = log_returns(_by_day(prices), dividends)
    if role_of(column) is Role.ADJUSTED_CLOSE:
        return returns
    return adjusted(table, column, prices, returns, warnings)


def _dividends(table: Table, column: str, rows: pd.DataFrame) -> pd.Series | None:
    wanted, names = table.options.dividends, table.columns(Role.DIVIDEND)
    if not names:
        if wanted:
            raise InputError("there are no dividends to add. Name their column 'Dividends'.")
        return None
    name = names[0]
    # yfinance lists dividends and splits beside closes that allow for both, and writes raw closes
    # only when it also writes an adjusted column.
    included = role_of(column) is Role.ADJUSTED_CLOSE or bool(
        table.columns(Role.SPLIT) and not table.columns(Role.ADJUSTED_CLOSE)
    )
    if wanted is False or (wanted is None and included):
        why = "as asked" if wanted is False else "since the prices were taken to include them"
        table.notes.append(f"The dividends in {quoted(name)} were not added, {why}.")
        return None
    paid = rows.assign(value=table.numbers(name)).dropna().drop_duplicates(["day", "value"])
    negative = paid.index[paid["value"] < 0]
    if len(negative):
        raise InputError(
            f"row {negative[0]} has a dividend below zero under {quoted(name)}. "
            f"Correct the cell, or use {MEND['dividends']}."
        )
    table.notes.append(f"The dividends in {quoted(name)} were added on their dates.")
    return _by_day(paid)


def _from_returns(table: Table, column: str, rows: pd.DataFrame, kind: Kind) -> pd.Series:
    if table.options.dividends:
        raise InputError(f"dividends can be added to prices, but {quoted(column)} holds returns.")
    values = table.numbers(column)
    if values.isna().all():
        raise InputError(f"there are no returns under {quoted(column)}.")
    percent = _in_percent(table, column, values)
    if percent:
        values = values / 100
    if kind == "returns":
        ruinous = values.index[values <= -1]
        if len(ruinous):
            raise InputError(
                f"row {ruinous[0]} has the return {quoted(table.cells.at[ruinous[0], column])}, a "
                f"loss of everything or more. Correct the cell, or use {MEND['percent']}."
            )
        values = values.apply(np.log1p)
    daily = _by_day(one_a_day(table, column, rows.assign(value=values)))
    table.notes.insert(
        0,
        f"The column {quoted(column)} was read as {'simple' if kind == 'returns' else 'log'} "
        f"returns in {'percent' if percent else 'decimals'}.",
    )
    return as_returns(daily.to_numpy(), daily.index)


def _in_percent(table: Table, column: str, values: pd.Series) -> bool:
    if table.options.percent is not None:
        return table.options.percent
    signed = table.cells[column][values.fillna(0) != 0].map(lambda cell: "%" in text_of(cell))
    if signed.any():
        if not signed.all():
            raise InputError(
                f"row {signed.idxmin()} has no percent sign under {quoted(column)}, unlike row "
                f"{signed.idxmax()}. Correct the cell, or use {MEND['percent']}."
            )
        return True
    size = values.abs().mean()
    # A spreadsheet shows 0.01 as 1%, so a name with "%" can stand over decimals.
    if size > (_SURELY_DECIMAL if says_percent(column) else _SURELY_PERCENT):
        return True
    if size <= _SURELY_DECIMAL and not says_percent(column):
        return False
    raise InputError(
        f"the returns under {quoted(column)} average {size:.2g} in size, which could be percent "
        f"or decimals. Use {MEND['percent']}."
    )
