"""Which columns of an intraday table hold its stamps and prices, judged from its first rows."""

import re
from dataclasses import dataclass

import pandas as pd

from scorejump.data.intraday.settings import IntradayOptions, flag
from scorejump.data.intraday.stamps import is_clock, is_stamp, shows_clock
from scorejump.data.intraday.trading_hours import exchange_zone
from scorejump.data.intraday.zones import TITLE, named_zone
from scorejump.data.measures.columns import DailyMeasuresError, holds_measures
from scorejump.data.reading_options import MEND
from scorejump.data.tables.dates import counted_date, is_written_date
from scorejump.data.tables.names import Role, role_of
from scorejump.data.tables.numbers import is_missing, is_number, text_of
from scorejump.data.tables.selection import PRICE_ROLES, bar_columns, mostly, value_column
from scorejump.data.tables.table import Table
from scorejump.data.wording import quoted, quoted_list
from scorejump.errors import InputError


@dataclass(frozen=True)
class Layout:
    """The table's columns, and the one that serves each part: stamp, clock, price, open, ticker."""

    names: list[str]
    parts: dict[str, str]
    decimal_comma: bool | None
    delimiter: str | None
    first_row: int
    iso_stamps: bool
    zone: str | None  # if the file gives one


def find_layout(head: Table, options: IntradayOptions) -> Layout:
    if options.variance_column is not None or holds_measures(head):
        raise DailyMeasuresError
    parts = _stamp_columns(head, options)
    if tickers := _named(head, Role.TICKER):
        parts["ticker"] = tickers[0]
    parts |= _price_columns(head, options, parts)
    comma = head.decimal_comma(head.cells[parts["price"]])
    times = " and ".join(quoted(parts[part]) for part in ("stamp", "clock") if part in parts)
    head.notes.append(
        f"The times are from {times} and the prices from {quoted(parts['price'])}"
        + (", read with a decimal comma." if comma else ".")
    )
    first = text_of(head.cells[parts["stamp"]].iloc[0])
    iso = "clock" not in parts and re.fullmatch(r"\d{4}-\d\d-\d\d[ T][\d:.]+", first) is not None
    zone = _zone(head, parts, exchange_zone(options.calendar))
    return Layout(list(head.cells), parts, comma, head.delimiter, head.cells.index[0], iso, zone)


def _zone(head: Table, parts: dict[str, str], exchange: str) -> str | None:
    """From the stamps' names, their first cells, a column of zones, or a title."""
    names = [parts[part] for part in ("clock", "stamp") if part in parts]
    cells = head.cells[[*names, *filter(TITLE.search, head.cells.columns)]].iloc[0]
    titles = (" ".join(map(text_of, row)) for row in head.titles.values())
    texts = [*names, *map(text_of, cells), *filter(TITLE.search, titles)]
    return next(filter(None, (named_zone(text, exchange) for text in texts)), None)


def _named(head: Table, *roles: Role) -> list[str]:
    return [
        name
        for role in roles
        for name, cells in head.cells.items()
        if role_of(name, intraday=True) is role and not all(map(is_missing, cells))
    ]


def _stamp_columns(head: Table, options: IntradayOptions) -> dict[str, str]:
    cells = head.cells
    named = _named(head, Role.TIME, Role.DATE)
    # Under no telling name a count could be a price or a volume, unless it comes first.
    dated = [
        name
        for name in dict.fromkeys([*named, *cells.columns])
        if mostly(is_written_date, cells[name])
        or ((name in named or name == cells.columns[0]) and mostly(is_stamp, cells[name]))
    ]
    if options.date_column is not None:
        dated = [head.column_called(options.date_column, "date_column")]
    if not dated:
        raise InputError(
            f"none of the columns {quoted_list(cells.columns)} holds dates. Add stamps such as "
            f"2024-01-31 09:30:00, or name their column with {MEND['date_column']}."
        )
    if options.time_column is not None:
        if options.time_column not in cells.columns:
            raise InputError(
                f"there is no column {quoted(options.time_column)}. "
                f"Choose from {quoted_list(cells.columns)} with {flag('time_column')}."
            )
        if options.time_column in dated and _has_clock(cells[options.time_column]):
            return {"stamp": options.time_column}
        days = [name for name in dated if name != options.time_column]
        clocks = [options.time_column] if days else []
    else:
        days = [name for name in dated if _has_clock(cells[name])]
        if days:
            return {"stamp": days[0]}
        # A clock without colons is known only by its name, or by following the dates unnamed.
        after = list(cells.columns[cells.columns.get_loc(dated[0]) + 1 :][:1])
        bare = [*named, *(name for name in after if name.startswith("column "))]
        days = [name for name in dated if not mostly(is_clock, cells[name])] or dated
        clocks = [
            name
            for name in dict.fromkeys([*named, *cells.columns])
            if name != days[0]
            and mostly(is_clock, cells[name])
            and (name in bare or ":" in "".join(map(text_of, cells[name])))
        ]
    return {"stamp": (days or dated)[0]} | ({"clock": clocks[0]} if clocks else {})


def _has_clock(cells: pd.Series) -> bool:
    """Whether these are full stamps. Dates alone are the same from row to row, or a day apart."""
    texts = [text_of(cell) for cell in cells if is_stamp(cell)]
    if all(len(text) <= len("20240131") and counted_date(text) for text in texts):
        return False
    return any(not is_written_date(text) or shows_clock(text) for text in texts)


def _price_columns(head: Table, options: IntradayOptions, taken: dict[str, str]) -> dict[str, str]:
    others = [name for name in head.cells.columns if name not in taken.values()]
    named, opens = _named(head, *PRICE_ROLES), _named(head, Role.OPEN)
    if options.column is None and (options.ticker is None or "ticker" in taken):
        if not named and (
            bar := bar_columns(head, [n for n in others if mostly(is_number, head.cells[n])])
        ):
            return {"price": bar[1], "open": bar[0]}
        if named:
            # An adjusted close is not on the scale of the open.
            plain = [name for name in named if role_of(name) is not Role.ADJUSTED_CLOSE]
            roles = [role_of(name, intraday=True) for name in plain]
            if plain and roles.count(roles[0]) == 1:
                return {"price": plain[0]} | ({"open": opens[0]} if opens else {})
    rest = Table(head.cells[[taken["stamp"], *others]], head.options)
    price = value_column(rest, taken["stamp"], taken.get("ticker"))
    if role_of(price) in (Role.RETURN, Role.LOG_RETURN, Role.PERCENT_RETURN):
        raise InputError(f"{quoted(price)} holds returns, and realized measures need prices.")
    closes = role_of(price, intraday=True) is Role.CLOSE
    return {"price": price} | ({"open": opens[0]} if len(opens) == 1 and closes else {})
