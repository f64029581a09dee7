"""The layer under every reader: any supported source as named columns of raw cells."""

import io
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from scorejump.data.reading_options import MEND, ReadingOptions
from scorejump.data.tables.dates import parse_dates
from scorejump.data.tables.files import (
    KEEP_LESS,
    PARQUET_MARK,
    TABLE_SUFFIXES,
    XLS_MARK,
    XLSX_MARK,
    check_size,
    decode,
    read_bytes,
)
from scorejump.data.tables.grids import HEAD_ROWS, Grid, Rows, text_rows, workbook_grid
from scorejump.data.tables.layout import find_table, name_columns
from scorejump.data.tables.memory import spare_address_space
from scorejump.data.tables.names import Role, folded, role_of
from scorejump.data.tables.numbers import parse_numbers, shows_decimal_comma, text_of
from scorejump.data.wording import counted, printable, quoted, quoted_list
from scorejump.errors import InputError

Source: TypeAlias = str | os.PathLike[str] | pd.Series | pd.DataFrame

DAMAGED_PARQUET = "the parquet file is damaged or cut short. Get a fresh copy."


@dataclass
class Table:
    """Raw cells, indexed by their row in the source, and notes on what was done to them."""

    cells: pd.DataFrame
    options: ReadingOptions
    notes: list[str] = field(default_factory=list)
    titles: Grid = field(default_factory=dict)
    delimiter: str | None = None
    misfits: dict[int, str] = field(default_factory=dict)

    def refuse_misfits(self) -> None:
        """Refuse a row with too many cells, unless it has been cut from the table."""
        for row in self.cells.index.intersection(list(self.misfits))[:1]:
            raise InputError(self.misfits[row])

    def columns(self, *roles: Role | None) -> list[str]:
        return [name for name in self.cells.columns if role_of(name) in roles]

    def column_called(self, name: str, option: str) -> str:
        """The column that the user named with an `option`: a key of `MEND`, or its own words."""
        if name in self.cells.columns:
            return name
        for column in self.cells.columns:
            if folded(column) == folded(name):
                return column
        raise InputError(
            f"there is no column {quoted(name)}. "
            f"Choose from {quoted_list(self.cells.columns)} with {MEND.get(option, option)}."
        )

    def dates(self, column: str, *, strict: bool = True) -> pd.Series:
        cells, codes = distinct_cells(self.cells[column])
        stamps, order = parse_dates(cells, self.options.day_first, strict=strict)
        if order:
            self.notes.append(f"The dates in {quoted(column)} were read with the {order}.")
        return stamps.iloc[codes].set_axis(self.cells.index)

    def decimal_comma(self, cells: pd.Series) -> bool | None:
        """Whether a comma begins the decimals of these cells, or None if nothing shows."""
        comma = self.options.decimal_comma
        if comma is None:
            comma = shows_decimal_comma(chain(cells, self.cells.head(HEAD_ROWS).to_numpy().flat))
        # Where commas separate the cells, 1.234 is not a way to write a thousand.
        if comma is None and self.delimiter == "," and "," not in "".join(map(text_of, cells)):
            comma = False
        return comma

    def numbers(self, column: str, *, any_scale: bool = False, strict: bool = True) -> pd.Series:
        """A column's numbers. One that the result can do without need not be `strict`."""
        cells, codes = distinct_cells(self.cells[column])
        comma = self.decimal_comma(cells)
        if comma and strict:
            self.notes.append(f"The numbers in {quoted(column)} were read with a decimal comma.")
        values = parse_numbers(cells, comma, any_scale=any_scale, strict=strict)
        return values.iloc[codes].set_axis(self.cells.index)

    def refuse(self, column: str, wrong: pd.Series, wanted: str) -> None:
        """Name the first cell of the column that is `wrong`, if there is one."""
        if wrong.any():
            row = wrong.idxmax()
            mend = "Correct the cell, or delete the row."
            if wrong.all() and len(wrong) > 1:
                mend = "No cell there is, so rewrite the column or choose another."
            raise InputError(
                f"in row {row}, {quoted(text_of(self.cells.at[row, column]))} under "
                f"{quoted(column)} is not {wanted}. {mend}"
            )

    def note_dropped(self, rows: pd.Index, reason: str) -> None:
        if len(rows):
            where = f"row {rows.min()}" if len(rows) == 1 else f"the first is row {rows.min()}"
            self.notes.append(f"Dropped {counted(len(rows), 'row')} {reason} ({where}).")


def distinct_cells(cells: pd.Series) -> tuple[pd.Series, np.ndarray]:
    """Each different cell under its first row, to be parsed once, and every cell's place there."""
    # Among mixed cells True equals 1, and a list has no hash.
    mixed = pd.api.types.infer_dtype(cells).startswith("mixed")
    codes, _ = pd.factorize(cells.map(repr) if mixed else cells, use_na_sentinel=False)
    _, firsts, codes = np.unique(codes, return_index=True, return_inverse=True)
    return cells.iloc[firsts], codes


def each(cells: pd.Series, parse: Callable[[Any], Any]) -> pd.Series:
    """`parse` of every cell, called once for cells that are alike."""
    distinct, codes = distinct_cells(cells)
    return pd.Series([parse(cell) for cell in distinct]).iloc[codes].set_axis(cells.index)


def as_pandas(source: Any) -> Any:
    """A polars or Arrow table as pandas' own, and anything else as it is."""
    if hasattr(source, "collect") and hasattr(source, "collect_schema"):
        source = source.collect()
    converts = not isinstance(source, pd.Series | pd.DataFrame) and hasattr(source, "to_pandas")
    return source.to_pandas() if converts else source


def tables_in(source: Any) -> list[Source]:
    """The source, or each table of a list or a folder."""
    if isinstance(source, list | tuple):
        if not source:
            raise InputError("The list of files is empty.")
        return [part for item in source for part in tables_in(item)]
    if not (isinstance(source, str | os.PathLike) and os.path.isdir(os.path.expanduser(source))):
        return [as_pandas(source)]
    files: list[Source] = [
        path
        for path in sorted(Path(os.path.expanduser(source)).glob("[!.~]*"))
        if path.suffix.lower() in TABLE_SUFFIXES and path.is_file()
    ]
    if not files:
        raise InputError(f"{label_of(source)}: no file here ends in {quoted_list(TABLE_SUFFIXES)}.")
    return files


def label_of(source: Source) -> str:
    """What to call the source. A file goes by its name alone, since labels get published."""
    if isinstance(source, pd.Series | pd.DataFrame):
        return f"the {type(source).__name__}"
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"Give a path, a Series or a DataFrame, not {type(source).__name__}.")
    return printable(Path(source).name or str(source))


@contextmanager
def naming(source: Source) -> Iterator[None]:
    """Around all reading: begin every InputError raised inside with the source's name."""
    label = label_of(source)
    spare_address_space()
    try:
        yield
    except InputError as error:
        raise InputError(f"{label}: {error}") from error.__cause__
    except MemoryError:
        raise InputError(f"{label}: there is not enough memory to read it. {KEEP_LESS}") from None


def read_table(source: Source, options: ReadingOptions, *, strict: bool = True) -> Table:
    """Read a file by what it contains, whatever its extension says.

    A caller that is not `strict` calls `refuse_misfits` once it has cut the rows it does not need.
    """
    if isinstance(source, pd.Series | pd.DataFrame):
        return Table(_frame_cells(source), options)
    content = read_bytes(Path(os.path.expanduser(source)))
    if content.startswith(PARQUET_MARK):
        return Table(_frame_cells(_parquet_frame(content)), options)
    if content.startswith(XLS_MARK):
        raise InputError("this is an old xls or a locked workbook. Save it as xlsx or CSV.")
    notes: list[str] = []
    rows: Rows
    if content.startswith(XLSX_MARK):
        rows, delimiter = workbook_grid(content, options.sheet, notes).items(), None
    elif options.sheet is not None:
        raise InputError("a sheet was named, but this is not a workbook.")
    else:
        rows, delimiter = text_rows(decode(content, options.encoding, notes))
    del content
    return _table(rows, delimiter, options, notes, strict)


def text_table(text: str, options: ReadingOptions, notes: list[str]) -> Table:
    return _table(*text_rows(text), options, notes, strict=True)


def _table(
    rows: Rows, delimiter: str | None, options: ReadingOptions, notes: list[str], strict: bool
) -> Table:
    cells, titles, misfits = find_table(rows, notes, delimiter)
    table = Table(cells, options, notes, titles, delimiter, misfits)
    if strict:
        table.refuse_misfits()
    return table


def _parquet_frame(content: bytes) -> pd.DataFrame:
    import pyarrow
    import pyarrow.parquet

    try:
        file = pyarrow.parquet.ParquetFile(io.BytesIO(content))
        # A column of like values packs to almost nothing, so count the cells.
        check_size(8 * file.metadata.num_rows * file.metadata.num_columns)
        return file.read().to_pandas()
    except (pyarrow.ArrowException, OSError):
        raise InputError(DAMAGED_PARQUET) from None


def _frame_cells(data: pd.Series | pd.DataFrame) -> pd.DataFrame:
    return numbered_frame(data).astype(object)


def numbered_frame(data: pd.Series | pd.DataFrame) -> pd.DataFrame:
    """The data with its index as columns, its names distinct and its rows numbered from one."""
    frame = data
    if isinstance(frame, pd.Series):
        frame = frame.to_frame("values" if frame.name is None else frame.name)
    if frame.empty:
        raise InputError("there are no rows or no columns.")
    if not isinstance(frame.index, pd.RangeIndex):
        # A date set as the index may have been kept as a column too.
        names = [
            f"index {level}" if name is None or name in frame.columns else str(name)
            for level, name in enumerate(frame.index.names, start=1)
        ]
        frame = frame.rename_axis(index=names).reset_index(allow_duplicates=True)
    levels = [
        [text_of(name) for name in frame.columns.get_level_values(level)]
        for level in range(frame.columns.nlevels)
    ]
    return name_columns(frame.set_axis(range(1, len(frame) + 1)), levels)
