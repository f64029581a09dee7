"""Find the table in a grid of cells: its header, its body, and the title rows above them."""

from collections import Counter
from collections.abc import Sequence
from itertools import islice, zip_longest
from typing import Any

import pandas as pd

from scorejump.data.tables.dates import counted_date, is_written_date
from scorejump.data.tables.grids import HEAD_ROWS, Grid, holds_data
from scorejump.data.tables.names import Role, folded, role_of
from scorejump.data.tables.numbers import is_missing, text_of
from scorejump.data.wording import counted
from scorejump.errors import InputError

_COMMENT_MARKS = ("#", "//")


def _filled(row: list[Any]) -> list[Any]:
    return [cell for cell in row if text_of(cell)]


def _is_comment(row: list[Any]) -> bool:
    return text_of(row[0]).startswith(_COMMENT_MARKS) and not is_missing(row[0])


def find_table(grid: Grid, notes: list[str], *, aligned: bool) -> tuple[pd.DataFrame, Grid]:
    """The body under its column names, and the rows above the header.

    Rows that are not `aligned`, as when spaces separate the cells, must match the header in length.
    """
    grid = {number: row for number, row in grid.items() if any(map(text_of, row))}
    if not grid:
        raise InputError("the file is empty.")
    head = dict(islice(grid.items(), HEAD_ROWS))
    header = _header_rows(head)
    start = header[-1] + 1 if header else _first_data_row(head)
    titles = {n: row for n, row in head.items() if n < start and n not in header}
    below = {number: row for number, row in grid.items() if number >= start}
    body = {number: row for number, row in below.items() if not _is_comment(row)}
    if not body:
        raise InputError(f"there are no rows under the header in row {header[-1]}.")
    if skipped := len(titles) + len(below) - len(body):
        notes.append(f"Skipped {counted(skipped, 'row')} of titles or comments.")

    levels = [[text_of(cell) for cell in grid[number]] for number in header]
    usual_width = Counter(map(len, body.values())).most_common(1)[0][0]
    width = max(map(len, levels), default=usual_width)
    return name_columns(fit_rows(body, width, aligned=aligned), levels or [[""] * width]), titles


def fit_rows(body: Grid, width: int, *, aligned: bool) -> pd.DataFrame:
    """The rows cut or padded to one width. A row of data that would lose a cell is refused."""
    for number, row in body.items():
        misfit = _filled(row[width:]) if len(row) > width else len(row) < width and not aligned
        if misfit and holds_data(row):
            raise InputError(
                f"row {number} has {len(row)} cells, but the table has {width} columns. "
                "Correct the row, or put quotes around cells that contain the separator."
            )
    rows = [row[:width] + [None] * (width - len(row)) for row in body.values()]
    return pd.DataFrame(rows, index=list(body), dtype=object)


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
    named = [n for n in dateless if {Role.DATE, Role.TIME, Role.STRIKE} & set(roles[n])]
    if named:
        header = max(named, key=lambda n: (len(roles[n]), len(_filled(head[n]))))
        # pandas writes two levels of names on two rows, and the dates' name alone on a third.
        above = [n for n in (header - 2, header - 1) if len(head.get(n, ())) > 1 and n in dateless]
        return [*above, header] if len(_filled(head[header])) == 1 else [header]
    first = _first_data_row(head)
    width = len(_filled(head[first]))
    fitting = [n for n, row in dateless.items() if n < first and len(row) >= width]
    fitting = [n for n in fitting if len(_filled(head[n])) >= width - 1]
    return [max(reversed(fitting), key=lambda n: len(roles[n]))] if fitting else []


def name_columns(cells: pd.DataFrame, levels: Sequence[Sequence[str]]) -> pd.DataFrame:
    """Give the columns distinct names. A level of tickers becomes a column of its own."""
    columns = list(zip_longest(*levels, fillvalue=""))
    if len(levels) == 1:
        return cells.set_axis(_distinct([name for (name,) in columns]), axis="columns")

    dates = [name for name in columns[0] if role_of(name) in (Role.DATE, Role.TIME)]
    by_level = [list(level) for level in zip(*columns[1:], strict=True) if any(level)]
    by_level.sort(key=lambda level: -sum(role_of(name) is not None for name in level))
    if len(by_level) != 2 or not any(map(role_of, by_level[0])):
        joined = [" ".join(filter(None, names)) for names in columns[1:]]
        return name_columns(cells, [[dates[-1] if dates else "", *joined]])
    fields, tickers = by_level
    spellings = {folded(ticker): ticker for ticker in tickers}
    tickers = [spellings[folded(ticker)] for ticker in tickers]
    parts = []
    for ticker in dict.fromkeys(tickers):
        own = [at for at, name in enumerate(tickers) if name == ticker]
        part = cells.iloc[:, [0, *(at + 1 for at in own)]]
        names = [dates[-1] if dates else "", *(fields[at] for at in own)]
        part = part.set_axis(range(len(own) + 1), axis="columns")
        part.insert(0, "ticker", ticker)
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
