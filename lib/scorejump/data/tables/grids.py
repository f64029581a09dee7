"""Delimited text and workbooks as rows of cells, each under the number that an editor shows."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any

from scorejump.data.reading_options import MEND
from scorejump.data.tables.dates import is_written_date
from scorejump.data.tables.files import check_size
from scorejump.data.tables.names import Role, folded, role_of
from scorejump.data.tables.numbers import is_number
from scorejump.data.wording import quoted, quoted_list
from scorejump.errors import InputError

Grid = dict[int, list[Any]]
Rows = Iterable[tuple[int, list[Any]]]

# How far down a table may begin.
HEAD_ROWS = 200

# A comma or a space may also stand inside a cell, so they are tried last.
_DELIMITERS = "\t;|, "
_ANY_DELIMITER = re.compile(r"[\t;|,]|  +")


def holds_data(row: list[Any]) -> bool:
    values = (cell for cell in row if is_written_date(cell) or is_number(cell))
    return len(list(islice(values, 2))) == 2


def text_rows(text: str) -> tuple[Rows, str]:
    """The rows of a delimited text, one at a time, and its delimiter."""
    # StringIO would take four bytes a character.
    lines = io.TextIOWrapper(io.BytesIO(text.encode()), "utf-8", newline=None)
    first = list(islice(lines, HEAD_ROWS))
    delimiter = _delimiter(first)
    rows = records(chain(first, lines), delimiter)
    head = dict(islice(rows, HEAD_ROWS))
    for number, row in head.items():
        # Some exports separate the names with one mark and the data with another.
        if len(row) == 1:
            names = [name for name in _ANY_DELIMITER.split(row[0]) if name.strip()]
            if any(role_of(name) in (Role.DATE, Role.TIME) for name in names):
                head[number] = names
    return chain(head.items(), rows), delimiter


def _split(line: str, delimiter: str) -> list[str]:
    try:
        return next(csv.reader([line.strip(" \n")], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return []


def _delimiter(lines: list[str]) -> str:
    scores = {mark: sum(holds_data(_split(line, mark)) for line in lines) for mark in _DELIMITERS}
    if not any(scores.values()):
        scores = {mark: sum(mark in line for line in lines) for mark in _DELIMITERS[:-1]}
    return next(mark for mark, score in scores.items() if 2 * score >= max(scores.values()))


def records(
    lines: Iterable[str], delimiter: str, first: int = 1
) -> Iterator[tuple[int, list[str]]]:
    """The lines as rows of cells, numbered from `first`."""
    trimmed = (line.strip(" \n") + "\n" for line in lines)
    reader = csv.reader(trimmed, delimiter=delimiter, skipinitialspace=True)
    start = 1
    try:
        for row in reader:
            # A cell may hold a line break, but an open quote must not eat rows of data.
            if reader.line_num > start and any(
                holds_data(line.split(delimiter)) for cell in row for line in cell.split("\n")
            ):
                raise csv.Error
            yield start + first - 1, row
            start = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"row {start + first - 1} opens a quotation mark that it does not close, or is far "
            "too long. Correct the row."
        ) from None


def workbook_grid(content: bytes, sheet: str | None, notes: list[str]) -> Grid:
    """The rows of the sheet asked for, or of the only sheet that holds data."""
    sheets = _sheets(content)
    if sheet is not None:
        titles = [title for title in sheets if folded(title) == folded(sheet)]
        if not titles:
            raise InputError(
                f"there is no sheet {quoted(sheet)}. "
                f"Choose from {quoted_list(sheets)} with {MEND['sheet']}."
            )
    elif len(sheets) == 1:
        titles = list(sheets)
    else:
        titles = [
            title
            for title, grid in sheets.items()
            if any(map(holds_data, islice(grid.values(), HEAD_ROWS)))
        ]
    if len(titles) > 1:
        raise InputError(
            f"the sheets {quoted_list(titles)} hold data. Choose with {MEND['sheet']}."
        )
    if not titles:
        raise InputError("no sheet holds a table of dates and numbers.")
    if len(sheets) > 1:
        notes.append(f"The sheet {quoted(titles[0])} was used.")
    return sheets[titles[0]]


def _sheets(content: bytes) -> dict[str, Grid]:
    import openpyxl

    sheets = {}
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            check_size(sum(member.file_size for member in archive.infolist()))
        with warnings.catch_warnings():
            # Its complaints are about styles, which play no part here.
            warnings.filterwarnings("ignore", module="openpyxl")
            workbook = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            for sheet in workbook.worksheets:
                # Some vendors' files declare a size of one cell.
                sheet.reset_dimensions()
                rows = enumerate(sheet.values, start=1)
                sheets[sheet.title] = {number: list(row) for number, row in rows if row}
    except InputError:
        raise
    except Exception as error:  # A damaged workbook can fail anywhere in zip, XML or openpyxl.
        raise InputError(
            "this is a damaged workbook or another kind of zip archive. "
            "Unpack it, or save it again as xlsx or CSV."
        ) from error
    return sheets
