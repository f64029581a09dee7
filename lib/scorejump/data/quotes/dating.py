"""On which day each contract was quoted, and when it expires."""

from typing import Any

import pandas as pd

from scorejump.data.quotes.layout import Columns
from scorejump.data.quotes.settings import QuoteOptions
from scorejump.data.quotes.titles import title_facts
from scorejump.data.reading_options import QUOTE_MEND
from scorejump.data.sessions import before_the_open
from scorejump.data.tables.dates import counted_date, is_written_date, parse_dates
from scorejump.data.tables.names import Role, folded
from scorejump.data.tables.numbers import text_of
from scorejump.data.tables.selection import mostly
from scorejump.data.tables.table import Table, distinct_cells, each
from scorejump.data.wording import quoted, quoted_list
from scorejump.errors import InputError

# A symbol may give the Saturday after the Friday or Thursday that a column gives.
_SAME_EXPIRY = pd.Timedelta(days=3)


def quote_dates(
    table: Table,
    columns: Columns,
    contracts: pd.DataFrame,
    options: QuoteOptions,
    warnings: list[str],
) -> pd.DataFrame:
    """The `date` and `expiry` of the rows that had not expired.

    `contracts` has each row's strike and kind, its symbol's `expiry`, and the `heading` above it.
    """
    titles, index = title_facts(table.titles), table.cells.index
    date, expiry = options.day("date"), options.day("expiry")
    names = {"date": columns.get(Role.DATE) or columns.get(Role.TIME)}
    names["expiry"] = columns.get(Role.EXPIRY)
    # Under a name such as "Time", an export of one day's quotes has each contract's last trade.
    timed = Role.DATE not in columns and "quote" not in folded(names["date"])
    once = not contracts.assign(written=table.cells.get(names["expiry"])).duplicated().any()
    last_trades = timed and once and names["date"] is not None
    if last_trades and (date is not None or Role.DATE in titles):
        table.notes.append(f"The times of last trades in {quoted(names['date'])} were not used.")
        names["date"] = None
    cells = {field: table.cells[name] for field, name in names.items() if name}
    if "expiry" not in cells and contracts["heading"].notna().all():
        cells["expiry"] = contracts["heading"]
        table.notes.append("The expiries were taken from the headings among the rows.")
    for field, given, role in (("date", date, Role.DATE), ("expiry", expiry, Role.EXPIRY)):
        if field not in cells and given is None and role in titles:
            cells[field] = pd.Series(titles[role].text, index)
            what = "quote date" if field == "date" else field
            table.notes.append(f"The {what} was taken from title row {titles[role].row}.")

    listed, day = contracts["expiry"], date
    if "expiry" in cells and not mostly(_is_dated, cells["expiry"]):
        if day is None and "date" in cells:
            day = _parsed(table, {"date": cells["date"]}, False)["date"].min()
        if pd.notna(day) and mostly(lambda cell: _with_year(cell, day), cells["expiry"]):
            cells["expiry"] = each(cells["expiry"], lambda cell: _with_year(cell, day))
        elif expiry is not None:
            del cells["expiry"]
    stamps = _parsed(table, cells, spare_expiry=listed.notna().all())
    if "date" not in stamps and date is None:
        raise InputError(
            "nothing says on which day these were quoted. Add a column 'date', or give "
            f"{QUOTE_MEND['date']}."
        )
    if "expiry" not in stamps and expiry is None and listed.isna().any():
        raise InputError(
            f"none of the columns {quoted_list(table.cells.columns)} holds the expiry. "
            f"Give {QUOTE_MEND['expiry']}, or name its column with {QUOTE_MEND['columns']}."
        )
    dates = pd.DataFrame({"date": date, "expiry": expiry} | stamps, index).astype("datetime64[us]")
    clock, dates = dates["date"], dates.apply(lambda column: column.dt.normalize())
    agrees = ((dates["expiry"] - listed).abs() <= _SAME_EXPIRY) & ("expiry" in stamps)
    if (listed.notna() & ~agrees).any():
        table.notes.append("The expiries were taken from the contracts' symbols.")
        dates["expiry"] = dates["expiry"].where(agrees | listed.isna(), listed)
    for field, name in names.items():
        table.refuse(name or field, dates[field].isna(), "a date such as 2024-01-31")

    if last_trades and dates["date"].nunique() > 1 and _mostly_the_latest(dates["date"]):
        dates["date"] = dates["date"].max()
        warnings.append(
            f"{quoted(names['date'])} seems to hold each contract's last trade, so its latest day, "
            f"{dates['date'].iloc[0].date()}, was taken for all. If not, give {QUOTE_MEND['date']}."
        )
    dates = _unexpired(table, dates)
    if names["date"] is None and before_the_open(clock.iloc[0], options.calendar):
        table.notes.append("The table was saved before the open, so it holds the day before.")
        dates["date"] -= pd.Timedelta(days=1)
    return dates


def _is_dated(cell: object) -> bool:
    return is_written_date(cell) or counted_date(cell) is not None


def _with_year(cell: object, today: Any) -> str:
    """An expiry such as "Jun 21" as its next occurrence, or an empty string."""
    texts = pd.Series([f"{text_of(cell)} {today.year + ahead}" for ahead in (0, 1)])
    days = parse_dates(texts, True, strict=False).stamps
    return next((str(day.date()) for day in days if day >= today.normalize()), "")


def _parsed(table: Table, cells: dict[str, pd.Series], spare_expiry: bool) -> dict[str, pd.Series]:
    """The columns as times. Expiries that the symbols can replace need not be readable."""
    if not cells:
        return {}
    # Read together, since one day's date rarely shows the order of day and month by itself.
    parts = {field: distinct_cells(column) for field, column in cells.items()}
    joined = pd.concat(distinct.astype(object) for distinct, _ in parts.values())
    try:
        stamps, order = parse_dates(joined, table.options.day_first)
    except InputError:
        if not (spare_expiry and "expiry" in cells):
            raise
        return _parsed(table, {"date": cells["date"]} if "date" in cells else {}, False)
    if order:
        table.notes.append(f"The dates were read with the {order}.")
    parsed, start = {}, 0
    for field, (distinct, codes) in parts.items():
        parsed[field] = stamps.iloc[start + codes].set_axis(table.cells.index)
        start += len(distinct)
    return parsed


def _mostly_the_latest(days: pd.Series) -> bool:
    counts = days.value_counts().sort_index()
    return bool(counts.iloc[-1] > counts.iloc[:-1].max())


def _unexpired(table: Table, dates: pd.DataFrame) -> pd.DataFrame:
    expired = dates["expiry"] < dates["date"]
    if expired.all():
        raise InputError(
            f"every contract expired before it was quoted: row {dates.index[0]} is dated "
            f"{dates['date'].iloc[0].date()} and expires on {dates['expiry'].iloc[0].date()}. "
            "Check the quote date, and the order of day and month."
        )
    table.note_dropped(dates.index[expired], "of contracts that had expired")
    return dates[~expired].copy()
