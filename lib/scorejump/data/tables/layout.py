"""Find the table in a grid of cells: its header, its body, and the title rows above them."""

from collections import Counter
from collections.abc import Sequence
from itertools import chain, islice, zip_longest
from typing import Any, NamedTuple

import pandas as pd

from scorejump.data.tables.dates import counted_date, is_written_date
from scorejump.data.tables.grids import HEAD_ROWS, Grid, Rows, holds_data
from scorejump.data.tables.names import Role, folded, role_of
from scorejump.data.tables.numbers import is_missing, is_number, text_of
from scorejump.data.wording import counted
from scorejump.errors import InputError

_COMMENT_MARKS = ("#", "//")
# Rows are packed into columns this many cells at a time, since Python's own lists are large.
_BLOCK_CELLS = 300_000
_KEY_ROLES = {Role.DATE, Role.TIME, Role.STRIKE}


class FoundTable(NamedTuple):
    cells: pd.DataFrame
    # The rows above the header.
    titles: Grid
    # What is wrong with each row of data that does not fit the header.
    misfits: dict[int, str]


def _filled(row: list[Any]) -> list[Any]:
    return [cell for cell in row if text_of(cell)]


def _is_comment(row: list[Any]) -> bool:
    return text_of(row[0]).startswith(_COMMENT_MARKS) and not is_missing(row[0])


def find_table(rows: Rows, notes: list[str], delimiter: str | None) -> FoundTable:
    """The body under its column names. A workbook's rows have no `delimiter`."""
    rows = ((number, row) for number, row in rows if any(map(text_of, row)))
    head = dict(islice(rows, HEAD_ROWS))
    if not head:
        raise InputError("the file is empty.")
    header = _header_rows(head)
    start = header[-1] + 1 if header else _first_data_row(head)
    titles = {n: row for n, row in head.items() if n < start and n not in header}
    below = {number: row for number, row in head.items() if number >= start}
    levels = _levels([head[number] for number in header], list(below.values()))
    width = max(map(len, levels))

    rows = chain(below.items(), rows)
    blocks, misfits, skipped = [], dict[int, str](), len(titles)
    while block := dict(islice(rows, 1 + _BLOCK_CELLS // width)):
        body = {number: row for number, row in block.items() if not _is_comment(row)}
        skipped += len(block) - len(body)
        if body:
            misfits |= _misfits(body, width, aligned=delimiter != " ")
            blocks.append(_padded(body, width).astype("string[pyarrow]" if delimiter else object))
    if not blocks:
        raise InputError(f"there are no rows under the header in row {header[-1]}.")
    if skipped:
        notes.append(f"Skipped {counted(skipped, 'row')} of titles or comments.")
    return FoundTable(name_columns(pd.concat(blocks), levels), titles, misfits)


def fit_rows(body: Grid, width: int, *, aligned: bool) -> pd.DataFrame:
    """The rows cut or padded to one width. A row of data that would lose a cell is refused."""
    for problem in _misfits(body, width, aligned=aligned).values():
        raise InputError(problem)
    return _padded(body, width)


def _misfits(body: Grid, width: int, *, aligned: bool) -> dict[int, str]:
    """Rows that are not `aligned`, as when spaces separate the cells, may not be short either."""
    return {
        number: f"row {number} has {len(row)} cells, but the table has {width} columns. "
        "Correct the row, or put quotes around cells that contain the separator."
        for number, row in body.items()
        if (_filled(row[width:]) if len(row) > width else len(row) < width and not aligned)
        and holds_data(row)
    }


def _padded(body: Grid, width: int) -> pd.DataFrame:
    rows = [row[:width] + [None] * (width - len(row)) for row in body.values()]
    return pd.DataFrame(rows, index=list(body), dtype=object)


def _levels(header: list[list[Any]], body: list[list[Any]]) -> list[list[str]]:
    """The header's rows as text, with a name or a blank for each column."""
    levels = [[text_of(cell) for cell in row] for row in header]
    usual_width = Counter(map(len, body)).most_common(1)[0][0] if body else 0
    if not levels:
        return [[""] * usual_width]
    if len(levels) > 1:
        # A merged cell has its text in the first of its columns.
        top, under = levels[0], levels[1]
        top.extend([""] * (len(under) - len(top)))
        for at in range(1, len(under)):
            if under[at] and not top[at] and role_of(top[at - 1]) not in _KEY_ROLES:
                top[at] = top[at - 1]
    elif usual_width == len(levels[0]) + 1 and _lacks_first_name(levels[0], body[0]):
        levels[0].insert(0, "")
    return levels


def _lacks_first_name(names: list[str], row: list[Any]) -> bool:
    """R gives row names no heading, which leaves each name over the column before its own."""
    dated = [at for at, cell in enumerate(row) if is_written_date(cell)]
    named = [at for at, name in enumerate(names) if role_of(name) in (Role.DATE, Role.TIME)]
    return bool(text_of(row[-1])) and dated[:1] == [named[0] + 1 if named else 0]


def _first_data_row(head: Grid) -> int:
    for number, row in head.items():
        dated = any(is_written_date(cell) or counted_date(cell) for cell in row)
        if dated and len(row) > 1 and not _is_comment(row) and holds_data(row):
            return number
    raise InputError(
        f"no row among the first {HEAD_ROWS} has both a date and a number. The table needs a "
        "column of dates, such as 2024-01-31, and one of prices or returns."
    )


def _dateless_rows_above_data(head: Grid) -> Grid:
    # A title may hold a date and a number, but three such rows running are the data.
    rows, run = {}, 0
    for number, row in head.items():
        dated = any(map(is_written_date, row))
        run = run + 1 if dated and holds_data(row) and not _is_comment(row) else 0
        if run == 3:
            break
        if not dated:
            rows[number] = row
    return rows


def _header_rows(head: Grid) -> list[int]:
    dateless = _dateless_rows_above_data(head)
    roles = {n: [role for cell in row if (role := role_of(cell))] for n, row in dateless.items()}
    if named := [n for n in dateless if _KEY_ROLES & set(roles[n])]:
        return _with_other_levels(
            max(named, key=lambda n: (len(roles[n]), len(_filled(head[n])))), dateless
        )
    # A chain of options may have its dates and strikes in its symbols alone.
    telling = {Role.BID, Role.ASK}
    if len(dateless) == len(head):
        telling |= {Role.CLOSE, Role.PRICE, Role.CONTRACT, Role.TICKER}
    for number, row in dateless.items():
        parts = {role_of(cell, quotes=True) for cell in row}
        if len(parts & telling) > 1 and not any(map(is_number, row)):
            return [number]
    first = _first_data_row(head)
    width = len(_filled(head[first]))
    fitting = [n for n, row in dateless.items() if n < first and len(_filled(row)) >= width - 1]
    return [max(reversed(fitting), key=lambda n: (len(roles[n]), len(head[n])))] if fitting else []


def _with_other_levels(number: int, dateless: Grid) -> list[int]:
    """The row that names the dates or strikes, and any beside it that complete its names."""
    row = dateless[number]
    above = [n for n in (number - 2, number - 1) if len(dateless.get(n, ())) > 1]
    # pandas writes two levels of names on two rows, and the dates' name alone on a third.
    if len(_filled(row)) == 1:
        return [*above, number]
    key = next(at for at, cell in enumerate(row) if role_of(cell) in _KEY_ROLES)
    below = dateless.get(number + 1, [])
    if not _filled(below[key : key + 1]) and sum(role_of(cell) is not None for cell in below) > 1:
        return [number, number + 1]
    # Tickers may stand over groups of like names.
    names = [text_of(cell) for cell in _filled(row)]
    grouped = len(set(names)) < len(names) and role_of(row[key]) is not Role.STRIKE
    over = dateless.get(number - 1, [])
    tickers = len(_filled(over)) > 1 and len(over) > len(row) // 2
    return [number - 1, number] if grouped and tickers else [number]


def name_columns(cells: pd.DataFrame, levels: Sequence[Sequence[str]]) -> pd.DataFrame:
    """Give the columns distinct names. A level of tickers becomes a column of its own."""
    columns = list(zip_longest(*levels, fillvalue=""))
    if len(levels) == 1:
        return cells.set_axis(_distinct([name for (name,) in columns]), axis="columns")

    dates = [name for name in columns[0] if role_of(name) in (Role.DATE, Role.TIME)]
    by_level = [list(level) for level in zip(*columns[1:], strict=True) if any(level)]
    by_level.sort(key=lambda level: -sum(role_of(name) is not None for name in level))
    chain_of_options = any(role_of(name) is Role.STRIKE for level in levels for name in level)
    if chain_of_options or len(by_level) != 2 or not any(map(role_of, by_level[0])):
        joined = [" ".join(filter(None, names)) for names in columns]
        first = joined[0] if chain_of_options else dates[-1] if dates else ""
        return name_columns(cells, [[first, *joined[1:]]])
    fields, tickers = by_level
    groups: dict[str, list[int]] = {}
    for at, ticker in enumerate(tickers):
        groups.setdefault(folded(ticker), []).append(at)
    parts = []
    for own in groups.values():
        names = [fields[at] for at in own]
        places = [at + 1 for at in own]
        # Each ticker may have dates of its own.
        if not any(role_of(name) in (Role.DATE, Role.TIME) for name in names):
            names, places = [dates[-1] if dates else "", *names], [0, *places]
        part = cells.iloc[:, places].set_axis(range(len(places)), axis="columns")
        part.insert(0, "ticker", tickers[own[0]])
        parts.append(name_columns(part, [["Ticker", *names]]))
    return pd.concat(parts)


def _distinct(names: list[str]) -> list[str]:
    taken: dict[str, None] = {}
    for position, given in enumerate(names, start=1):
        name = given or f"column {position}"
        while name in taken:
            name = f"{name} (column {position})"
        taken[name] = None
    return list(taken)
