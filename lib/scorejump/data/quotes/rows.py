"""From a table's raw cells to one checked row a contract, with NaN for what it does not say."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from scorejump.data.quotes.layout import CONTRACT, KINDS, Columns, find_sides, title_facts
from scorejump.data.reading_options import QUOTE_MEND
from scorejump.data.tables.dates import parse_dates
from scorejump.data.tables.grids import holds_data
from scorejump.data.tables.names import Role, folded
from scorejump.data.tables.numbers import is_missing, is_number, text_of
from scorejump.data.tables.table import Table, distinct_cells
from scorejump.data.wording import quoted, quoted_list
from scorejump.errors import InputError

# Index options that settle on the opening prices. Their weeklies have other roots.
_MORNING_ROOTS = ("SPX", "NDX", "RUT", "DJX")
_EVENING_ROOTS = {"SPXW": "SPX", "SPXQ": "SPX", "SPXPM": "SPX", "NDXP": "NDX", "RUTW": "RUT"}
_TOTALS = ("total", "totals", "sum", "合计")
_FLAGS = {"1": 1.0, "1.0": 1.0, "true": 1.0, "0": 0.0, "0.0": 0.0, "false": 0.0}

# Above this a rate was surely meant in percent.
LARGEST_RATE = 0.5
_Rule = tuple[Callable[[pd.Series], pd.Series], str]
_POSITIVE: _Rule = (lambda x: x > 0, "above zero")
_NOT_NEGATIVE: _Rule = (lambda x: x >= 0, "zero or more")
_DECIMAL: _Rule = (lambda x: x.abs() <= LARGEST_RATE, "an annual decimal, such as 0.02 for 2%")
_NUMBERS: dict[Role, _Rule] = {
    **dict.fromkeys((Role.STRIKE, Role.SPOT, Role.FORWARD), _POSITIVE),
    **dict.fromkeys((Role.PRICE, Role.BID, Role.ASK), _NOT_NEGATIVE),
    **dict.fromkeys((Role.VOLUME, Role.OPEN_INTEREST), _NOT_NEGATIVE),
    **dict.fromkeys((Role.RATE, Role.DIVIDEND_YIELD), _DECIMAL),
    Role.DISCOUNT: (lambda x: (x > 0) & (x < 2), "a discount factor, such as 0.99"),
    Role.STEPS: (lambda x: (x >= 0) & (x % 1 == 0), "a whole number of trading days"),
}


def contract_rows(table: Table, date: pd.Timestamp | None) -> pd.DataFrame:
    """The table's contracts, indexed by their row in the source."""
    sides = find_sides(table)
    shared = next(iter(sides.values()))
    _drop_other_rows(table, shared)
    titles = title_facts(table)
    dates = _dates(table, shared, date, titles.get("date"))
    rows = pd.concat(
        pd.concat([dates, _numbers(table, columns), _contracts(table, columns, side)], axis=1)
        for side, columns in sides.items()
    )
    if "spot" in titles and Role.SPOT not in shared:
        number, text = titles["spot"]
        title = Table(
            pd.DataFrame({"spot": [text]}, [number]), table.options, [], {}, table.delimiter
        )
        rows["spot"] = _checked(title, "spot", _POSITIVE).iloc[0]
        table.notes.append(f"The spot was taken from title row {number}.")
    if _in_thousandths(shared, rows):
        rows["strike"] /= 1000
        table.notes.append("The strikes were divided by 1,000, as OptionMetrics stores them.")
    return rows


def _each(cells: pd.Series, parse: Callable[[Any], Any]) -> pd.Series:
    distinct, codes = distinct_cells(cells)
    return distinct.map(parse).iloc[codes].set_axis(cells.index)


def _refuse(table: Table, column: str, wrong: pd.Series, wanted: str) -> None:
    if wrong.any():
        row = wrong.idxmax()
        raise InputError(
            f"in row {row}, {quoted(text_of(table.cells.at[row, column]))} under {quoted(column)} "
            f"is not {wanted}. Correct the cell, or delete the row."
        )


def _drop_other_rows(table: Table, columns: Columns) -> None:
    """Drop footers and repeated headers. A row of data with no strike is a slip."""
    column, cells = columns[Role.STRIKE], table.cells
    if not cells.index.is_unique:
        raise InputError("the columns have two levels of names. Give each column one name.")
    total = _each(cells.iloc[:, 0], lambda cell: folded(cell) in _TOTALS)
    others = cells[total | ~_each(cells[column], is_number)]
    for row, values in others.iterrows():
        header = any(folded(cell) == folded(column) for cell in values)
        if header and not all(
            folded(name).startswith(folded(text_of(values[name]))) for name in columns.values()
        ):
            raise InputError(
                f"row {row} begins a second table with other columns. Keep one table to a file."
            )
        run_together = text_of(values.iloc[0]).replace(",", " ").replace(";", " ").split()
        dated = any(character.isdigit() for character in text_of(values[columns[Role.EXPIRY]]))
        slip = (dated and holds_data(list(values))) or sum(map(is_number, run_together)) > 2
        _refuse(table, column, pd.Series({row: slip}), "a strike")
    table.note_dropped(others.index, "with no contract")
    table.cells = cells.drop(others.index)
    if table.cells.empty:
        raise InputError(f"there are no strikes under {quoted(column)}.")


def _dates(
    table: Table, columns: Columns, date: pd.Timestamp | None, title: tuple[int, str] | None
) -> pd.DataFrame:
    names = {"date": columns.get(Role.DATE), "expiry": columns[Role.EXPIRY]}
    cells = {field: table.cells[name] for field, name in names.items() if name}
    if "date" not in cells and date is None:
        if title is None:
            raise InputError(
                "nothing says on which day these were quoted. Add a column 'date', or give "
                f"{QUOTE_MEND['date']}."
            )
        cells["date"] = pd.Series(title[1], table.cells.index)
        table.notes.append(f"The quote date was taken from title row {title[0]}.")
    # Read together, since one day's date rarely shows the order of day and month by itself.
    parts = {field: distinct_cells(column) for field, column in cells.items()}
    stamps, order = parse_dates(
        pd.concat(distinct for distinct, _ in parts.values()), table.options.day_first
    )
    if order:
        table.notes.append(f"The dates were read with the {order}.")
    dates, start = pd.DataFrame({"date": date}, table.cells.index), 0
    for field, (distinct, codes) in parts.items():
        dates[field] = stamps.dt.normalize().to_numpy()[start + codes]
        start += len(distinct)
        _refuse(table, str(names[field]), dates[field].isna(), "a date such as 2024-01-31")
    if date is not None and (other := dates["date"] != date).any():
        raise InputError(
            f"row {other.idxmax()} is dated {dates['date'][other].iloc[0].date()} under "
            f"{quoted(names['date'])}, which is not the date given, {date.date()}. "
            "Give no date for a table that has its own."
        )
    early = dates["expiry"] < dates["date"]
    _refuse(table, columns[Role.EXPIRY], early, "on or after the quote date")
    return dates.astype("datetime64[us]")


def _checked(table: Table, column: str, rule: _Rule) -> pd.Series:
    values, (holds, wanted) = table.numbers(column), rule
    if rule is _DECIMAL:
        values = values.mask(_each(table.cells[column], lambda c: "%" in text_of(c)), values / 100)
    _refuse(table, column, values.notna() & ~holds(values), wanted)
    return values


def _numbers(table: Table, columns: Columns) -> pd.DataFrame:
    two_sided = Role.BID in columns and Role.ASK in columns
    if Role.PRICE not in columns and not two_sided:
        if Role.CLOSE in columns:
            columns = columns | {Role.PRICE: columns[Role.CLOSE]}
        elif lone := columns.get(Role.BID) or columns.get(Role.ASK):
            raise InputError(
                f"{quoted(lone)} is only one side of a quote. Name the columns 'bid' and 'ask', "
                "or add one called 'price'."
            )
    if Role.PRICE in columns:
        table.notes.append(f"The prices are those in {quoted(columns[Role.PRICE])}.")
    elif two_sided:
        table.notes.append("The prices are midway between bid and ask.")
    else:
        table.notes.append("No column holds prices, so these are contracts to be priced.")
    return pd.DataFrame(
        {
            role.name.lower(): _checked(table, columns[role], rule) if role in columns else np.nan
            for role, rule in _NUMBERS.items()
        }
    )


def _contracts(table: Table, columns: Columns, side: str | None) -> pd.DataFrame:
    """Each row's kind, its underlying if named, and whether it settles in the morning if known."""
    cells = table.cells
    rows = pd.DataFrame({"kind": side, "underlying": None, "morning": np.nan}, cells.index)
    if Role.CONTRACT in columns:
        # A symbol's strike plays no part, and without it few symbols differ.
        stems = cells[columns[Role.CONTRACT]].map(lambda cell: str(cell).strip().upper())
        stems = stems.str.replace(r"(?<=\d[CP])[\d.]+$", "0", regex=True)
        roots = _each(stems, lambda stem: _symbol_part(stem, "root") or stem)
        known = roots.isin([*_MORNING_ROOTS, *_EVENING_ROOTS])
        letters = _each(stems, lambda stem: KINDS.get(_symbol_part(stem, "kind").lower()))
        rows["morning"] = roots.isin(_MORNING_ROOTS).astype(float).where(known | letters.notna())
        rows["underlying"] = roots.replace(_EVENING_ROOTS).where(rows["morning"].notna())
        rows["kind"] = side or letters
    if Role.TICKER in columns:
        _one_underlying(table, columns[Role.TICKER], rows)
    if Role.MORNING in columns:
        flags = _each(cells[columns[Role.MORNING]], lambda cell: _FLAGS.get(folded(text_of(cell))))
        blank = _each(cells[columns[Role.MORNING]], is_missing)
        _refuse(table, columns[Role.MORNING], flags.isna() & ~blank, "1 or 0")
        rows["morning"] = flags.astype(float).fillna(rows["morning"])
    if side is None and Role.KIND in columns:
        rows["kind"] = _each(cells[columns[Role.KIND]], lambda c: KINDS.get(folded(text_of(c))))
        _refuse(table, columns[Role.KIND], rows["kind"].isna(), "call or put")
    elif side is None and Role.CONTRACT in columns:
        wanted = "a symbol such as SPX190517C02900000, and no column 'kind' says call or put"
        _refuse(table, columns[Role.CONTRACT], rows["kind"].isna(), wanted)
    elif side is None:
        raise InputError(
            f"none of the columns {quoted_list(cells.columns)} tells calls from puts. "
            "Add a column 'kind' that holds call or put."
        )
    return rows


def _symbol_part(symbol: str, part: str) -> str:
    match = CONTRACT.fullmatch(text_of(symbol))
    return match[part] if match else ""


def _one_underlying(table: Table, column: str, rows: pd.DataFrame) -> None:
    tickers = _each(table.cells[column], lambda cell: text_of(cell).upper().lstrip("^$_"))
    # A code for each contract is no ticker: a ticker is shared by several strikes.
    if 2 * tickers.nunique() <= len(tickers) or not tickers.str.contains(r"\d").any():
        rows["underlying"] = rows["underlying"].fillna(
            tickers[tickers != ""].replace(_EVENING_ROOTS)
        )


def _in_thousandths(columns: Columns, rows: pd.DataFrame) -> bool:
    """OptionMetrics' names, and strikes so far above every price that nobody divided them yet."""
    names = [folded(columns.get(role)).replace("_", " ") for role in (Role.STRIKE, Role.EXPIRY)]
    largest = rows[["spot", "forward", "price", "ask"]].max().max()
    return names == ["strike price", "exdate"] and not rows["strike"].median() < 300 * largest
