"""From a table's raw cells to one checked row a contract, with NaN for what it does not say."""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from scorejump.data.quotes.dating import quote_dates
from scorejump.data.quotes.layout import KINDS, Columns, find_sides
from scorejump.data.quotes.settings import QuoteOptions
from scorejump.data.quotes.symbols import EVENING_ROOTS, MORNING_ROOTS, parse_symbols
from scorejump.data.quotes.titles import title_facts
from scorejump.data.reading_options import QUOTE_MEND
from scorejump.data.tables.dates import date_in
from scorejump.data.tables.grids import holds_data
from scorejump.data.tables.names import Role, folded
from scorejump.data.tables.numbers import is_missing, is_number, text_of
from scorejump.data.tables.table import Table, each
from scorejump.data.wording import quoted, quoted_list
from scorejump.errors import InputError

_TOTALS = ("total", "totals", "tot", "sum", "合计")
_FUTURES = ("xx", "f", "fut", "future", "futures")
_FLAGS = {"1": 1.0, "1.0": 1.0, "true": 1.0, "0": 0.0, "0.0": 0.0, "false": 0.0}

# Above this a rate was surely meant in percent.
LARGEST_RATE = 0.5
_Rule = tuple[Callable[[pd.Series], pd.Series], str]
_POSITIVE: _Rule = (lambda x: x > 0, "above zero")
_NOT_NEGATIVE: _Rule = (lambda x: x >= 0, "zero or more")
_DECIMAL: _Rule = (lambda x: x.abs() <= LARGEST_RATE, "an annual decimal, such as 0.02 for 2%")
_NEEDED: dict[Role, _Rule] = {
    **dict.fromkeys((Role.SPOT, Role.FORWARD), _POSITIVE),
    **dict.fromkeys((Role.PRICE, Role.BID, Role.ASK), _NOT_NEGATIVE),
    **dict.fromkeys((Role.RATE, Role.DIVIDEND_YIELD), _DECIMAL),
    Role.DISCOUNT: (lambda x: (x > 0) & (x < 2), "a discount factor, such as 0.99"),
    Role.STEPS: (lambda x: (x >= 0) & (x % 1 == 0), "a whole number of trading days"),
}
# No price depends on these, so junk in them is left out.
_OPTIONAL = (Role.VOLUME, Role.OPEN_INTEREST, Role.CLOSE)


def contract_rows(
    table: Table, options: QuoteOptions, underlyings: set[str], warnings: list[str]
) -> pd.DataFrame | None:
    """The contracts on the chosen underlying, if any. Every one met is added to `underlyings`."""
    sides = find_sides(table, options.columns or {})
    # The spot that the user gives replaces the table's, which need not be readable.
    replaced = [
        Role[name.upper()] for name in ("spot", "rate") if getattr(options, name) is not None
    ]
    sides = {
        side: {r: n for r, n in own.items() if r not in replaced} for side, own in sides.items()
    }
    side, columns = next(iter(sides.items()))
    symbols = {side: _symbols(table, own) for side, own in sides.items()}
    listed = symbols[side].combine_first([*symbols.values()][-1])
    headings = _drop_other_rows(table, columns, listed)
    _keep_one_underlying(table, columns, listed, options.ticker, underlyings)
    if table.cells.empty:
        return None
    listed = listed.loc[table.cells.index]
    if Role.STRIKE in columns:
        listed["strike"] = _checked(table, columns[Role.STRIKE], _POSITIVE).fillna(listed["strike"])
    listed["kind"] = _kinds(table, columns, side, listed)
    dates = quote_dates(table, columns, listed.assign(heading=headings), options, warnings)
    table.cells = table.cells.loc[dates.index]
    rows = pd.concat(
        _numbers(table, own).assign(
            **dates,
            strike=listed["strike"],
            kind=side or listed["kind"],
            american=_american(table),
            in_coins=listed["in_coins"].astype(bool),
            morning=_morning(table, own, symbols[side]["root"]),
        )
        for side, own in sides.items()
    )
    if Role.SPOT not in columns:
        rows["spot"] = _spot_in_title(table, rows["strike"])
    if _in_thousandths(columns, rows):
        rows["strike"] /= 1000
        table.notes.append("The strikes were divided by 1,000, as OptionMetrics stores them.")
    return rows


def _symbols(table: Table, columns: Columns) -> pd.DataFrame:
    nothing = pd.Series("", table.cells.index, dtype=object)
    return parse_symbols(table.cells.get(columns.get(Role.CONTRACT), nothing))


def _drop_other_rows(table: Table, columns: Columns, listed: pd.DataFrame) -> pd.Series:
    """Drop footers, headings and repeated headers. Return the date in the heading above each row.

    A row of data with no strike is a slip.
    """
    cells, contracts = table.cells, listed["strike"].notna()
    if Role.STRIKE in columns:
        contracts |= each(cells[columns[Role.STRIKE]], is_number)
    elif not contracts.any():
        raise InputError(
            f"none of the columns {quoted_list(cells.columns)} holds the strike, or symbols such "
            f"as SPX190517C02900000. Name its column with {QUOTE_MEND['columns']}."
        )
    column = columns.get(Role.STRIKE) or columns[Role.CONTRACT]
    other_sort = each(cells.iloc[:, 0], lambda cell: folded(cell) in _TOTALS)
    if Role.KIND in columns:
        other_sort |= each(cells[columns[Role.KIND]], lambda cell: folded(cell) in _FUTURES)
    others, headings = cells[other_sort | ~contracts], {}
    for row, values in others.iterrows():
        header = any(folded(cell) == folded(column) for cell in values)
        if header and not all(
            folded(name).startswith(folded(text_of(values[name]))) for name in columns.values()
        ):
            raise InputError(
                f"row {row} begins a second table with other columns. Keep one table to a file."
            )
        run_together = text_of(values.iloc[0]).replace(",", " ").replace(";", " ").split()
        expiry = text_of(values[columns.get(Role.EXPIRY, cells.columns[0])])
        dated = any(map(str.isdigit, expiry))
        slip = (dated and holds_data(list(values))) or sum(map(is_number, run_together)) > 2
        heading = date_in(" ".join(map(text_of, values)))
        if other_sort[row]:
            continue
        if heading and not holds_data(list(values)) and Role.EXPIRY not in columns:
            headings[row] = heading
        else:
            table.refuse(column, pd.Series({row: slip}), "a strike")
    table.note_dropped(others.index, "with no contract")
    table.cells = cells.drop(others.index)
    if table.cells.empty:
        raise InputError(f"there are no strikes under {quoted(column)}.")
    return pd.Series(headings, dtype=object).reindex(table.cells.index, method="ffill")


def _ticker(cell: object) -> str:
    return text_of(cell).upper().lstrip("^$_.")


def _keep_one_underlying(
    table: Table, columns: Columns, listed: pd.DataFrame, wanted: str | None, met: set[str]
) -> None:
    """Cut the table down to the `wanted` ticker's rows, and add all underlyings to those `met`."""
    cells = table.cells
    underlying = roots = listed["root"].loc[cells.index].astype(object)
    if Role.TICKER in columns:
        tickers = each(cells[columns[Role.TICKER]], _ticker).astype(object)
        # A code for each contract is no ticker: a ticker is shared by several strikes.
        if 2 * tickers.nunique() <= len(tickers) or not tickers.str.contains(r"\d").any():
            underlying = roots.where(roots.notna(), tickers[tickers != ""])
    underlying = underlying.map(lambda root: EVENING_ROOTS.get(root, root))
    met.update(underlying.dropna().unique())
    if wanted is None:
        return
    ours = (underlying == _ticker(wanted)) | (roots == _ticker(wanted))
    # The column that names the underlying may have any name.
    for name in cells.columns:
        if not ours.any():
            ours = each(cells[name], _ticker) == _ticker(wanted)
    table.cells = cells[ours]
    table.notes.append(f"Only the options on {quoted(wanted)} were used.")


def _kinds(table: Table, columns: Columns, side: str | None, listed: pd.DataFrame) -> pd.Series:
    if side is not None:
        return pd.Series(side, table.cells.index)
    if Role.KIND in columns:
        kinds = each(table.cells[columns[Role.KIND]], lambda cell: KINDS.get(folded(text_of(cell))))
        # "Type" may say something else, such as weekly or standard, where symbols give the kind.
        if kinds.notna().any() or listed["kind"].isna().any():
            table.refuse(columns[Role.KIND], kinds.isna(), "call or put")
            return kinds
    if Role.CONTRACT not in columns:
        raise InputError(
            f"none of the columns {quoted_list(table.cells.columns)} tells calls from puts. Add a "
            f"column 'kind' that holds call or put, or name one with {QUOTE_MEND['columns']}."
        )
    wanted = "a symbol such as SPX190517C02900000, and no column 'kind' says call or put"
    table.refuse(columns[Role.CONTRACT], listed["kind"].isna(), wanted)
    return listed["kind"]


def _morning(table: Table, columns: Columns, roots: pd.Series) -> pd.Series:
    """One for a contract that settles at the open, by its flag or else by its root."""
    by_root = roots.isin(MORNING_ROOTS).astype(float)
    if Role.MORNING not in columns:
        return by_root
    cells = table.cells[columns[Role.MORNING]]
    flags = each(cells, lambda cell: _FLAGS.get(folded(text_of(cell)), np.nan))
    table.refuse(columns[Role.MORNING], flags.isna() & ~each(cells, is_missing), "1 or 0")
    return flags.fillna(by_root)


def _american(table: Table) -> float:
    """1 or 0 if a column of any name says American or European, in a word or by its letter."""
    for name, cell in table.cells.iloc[0].items():
        for style, flag in {"american": 1.0, "european": 0.0}.items():
            if folded(cell) == style or (folded(cell) == style[0] and "style" in folded(name)):
                return flag
    return np.nan


def _checked(table: Table, column: str, rule: _Rule) -> pd.Series:
    values, (holds, wanted) = table.numbers(column), rule
    if rule is _NOT_NEGATIVE:
        values = values.mask(values == -1)  # Interactive Brokers' mark for no quote
    if rule is _DECIMAL:
        values = values.mask(each(table.cells[column], lambda c: "%" in text_of(c)), values / 100)
    table.refuse(column, values.notna() & ~holds(values), wanted)
    return values


def _numbers(table: Table, columns: Columns) -> pd.DataFrame:
    two_sided = Role.BID in columns and Role.ASK in columns
    if Role.PRICE not in columns and not two_sided:
        if Role.CLOSE in columns:
            columns = columns | {Role.PRICE: columns[Role.CLOSE]}
        elif lone := columns.get(Role.BID) or columns.get(Role.ASK):
            raise InputError(
                f"{quoted(lone)} is only one side of a quote. Name the columns 'bid' and 'ask', "
                f"or choose a price with {QUOTE_MEND['columns']}."
            )
    if Role.PRICE in columns:
        table.notes.append(f"The prices are those in {quoted(columns[Role.PRICE])}.")
    elif two_sided:
        table.notes.append("The prices are midway between bid and ask.")
    else:
        if unread := [n for n in table.cells if re.search("bid|ask|prem", folded(n))]:
            raise InputError(
                f"{quoted_list(unread)} may hold prices, but under no name that is known. Choose "
                f"a price, or a bid and an ask, with {QUOTE_MEND['columns']}."
            )
        table.notes.append("No column holds prices, so these are contracts to be priced.")
    names = [role.name.lower() for role in (*_NEEDED, *_OPTIONAL)]
    numbers = pd.DataFrame(np.nan, table.cells.index, names)
    for role, column in columns.items():
        if role in _NEEDED:
            numbers[role.name.lower()] = _checked(table, column, _NEEDED[role])
        elif role in _OPTIONAL:
            values = table.numbers(column, strict=False)
            numbers[role.name.lower()] = values.where(values >= 0)
    return numbers


def _spot_in_title(table: Table, strikes: pd.Series) -> float:
    if (fact := title_facts(table.titles).get(Role.SPOT)) is None:
        return np.nan
    title = replace(table, cells=pd.DataFrame({"spot": [fact.text]}, [fact.row]), notes=[])
    if fact.labelled:
        spot = _checked(title, "spot", _POSITIVE).iloc[0]
    elif not strikes.min() / 1.5 < (spot := title.numbers("spot").iloc[0]) < 1.5 * strikes.max():
        return np.nan
    table.notes.append(f"The spot was taken from title row {fact.row}.")
    return spot


def _in_thousandths(columns: Columns, rows: pd.DataFrame) -> bool:
    """OptionMetrics' names, and strikes so far above every price that nobody divided them yet."""
    names = [folded(columns.get(role)).replace("_", " ") for role in (Role.STRIKE, Role.EXPIRY)]
    largest = rows[["spot", "forward", "price", "ask"]].max().max()
    return names == ["strike price", "exdate"] and not rows["strike"].median() < 300 * largest
