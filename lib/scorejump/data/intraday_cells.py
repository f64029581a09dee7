"""An intraday source as blocks of raw cells, so that its size does not matter."""

import os
import re
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet

from scorejump.data.files import open_stream, text_blocks
from scorejump.data.grids import HEAD_ROWS, records
from scorejump.data.intraday_layout import Layout, find_layout
from scorejump.data.intraday_options import IntradayOptions
from scorejump.data.layout import fit_rows
from scorejump.data.table import (
    DAMAGED_PARQUET,
    Source,
    Table,
    numbered_frame,
    read_table,
    text_table,
)
from scorejump.errors import InputError

BLOCK_CHARACTERS = 8_000_000
BLOCK_ROWS = 200_000

# A layout, and the cells of its parts indexed by their rows in the source.
Block = tuple[Layout, pd.DataFrame]


class CellReader:
    """Reads one source after another, and works out a layout once for all files that share it."""

    def __init__(self, options: IntradayOptions, notes: list[str]) -> None:
        self.options, self.notes = options, notes
        self._layouts: dict[str, Layout] = {}

    def blocks(self, source: Source) -> Iterator[Block]:
        if isinstance(source, pd.Series | pd.DataFrame):
            yield from self._frames([numbered_frame(source)])
            return
        with open_stream(Path(os.path.expanduser(source))) as stream:
            mark = stream.peek(4)
            if mark.startswith(b"PAR1"):
                yield from self._frames(_parquet_frames(stream))
            elif mark.startswith((b"PK\x03\x04", b"\xd0\xcf")) or self.options.sheet is not None:
                yield from self._whole(source)
            else:
                texts = text_blocks(stream, self.options.encoding, self.notes, BLOCK_CHARACTERS)
                yield from self._text(source, texts)

    def _whole(self, source: Source) -> Iterator[Block]:
        table = read_table(source, self.options.reading())
        self.notes.extend(table.notes)
        yield from self._frames([table.cells])

    def _frames(self, frames: Iterable[pd.DataFrame]) -> Iterator[Block]:
        layout = None
        for frame in frames:
            if layout is None:
                head = frame.head(HEAD_ROWS).astype(object)
                layout = find_layout(Table(head, self.options.reading(), self.notes), self.options)
            for start in range(0, len(frame), BLOCK_ROWS):
                rows = frame.iloc[start : start + BLOCK_ROWS]
                yield layout, rows[list(layout.parts.values())].set_axis(list(layout.parts), axis=1)

    def _text(self, source: Source, texts: Iterator[str]) -> Iterator[Block]:
        first = next(texts, "")
        *head, _ = (first + "\n").split("\n", HEAD_ROWS + 50)
        layout = next(
            (each for key, each in self._layouts.items() if key == _outline(head, each)), None
        )
        if layout is None:
            table = text_table("\n".join(head), self.options.reading(), self.notes)
            # Two levels of names have been reshaped, and no longer match the lines.
            if table.cells.columns[0] == "Ticker" and "ticker" not in _above(head, table):
                yield from self._whole(source)
                return
            layout = find_layout(table, self.options)
            self._layouts[_outline(head, layout)] = layout
        row = layout.first_row
        for text in chain([first.split("\n", row - 1)[-1]], texts):
            lines = text.count("\n") + (not text.endswith("\n"))
            yield layout, _regular(text, layout, row, lines)
            row += lines


def _above(head: list[str], table: Table) -> str:
    return head[table.cells.index[0] - 2].lower()


def _outline(head: list[str], layout: Layout) -> str:
    """The lines down to the first of data, whatever their digits."""
    return re.sub(r"\d+", "0", "\n".join(head[: layout.first_row]))


def _regular(text: str, layout: Layout, row: int, lines: int) -> pd.DataFrame:
    """The parts of some lines. Arrow reads them if each has the right number of cells."""
    wanted = list(layout.parts.values())
    try:
        table = pyarrow.csv.read_csv(
            pa.py_buffer(text.encode()),
            pyarrow.csv.ReadOptions(use_threads=False, column_names=layout.names),
            pyarrow.csv.ParseOptions(delimiter=layout.delimiter, ignore_empty_lines=False),
            pyarrow.csv.ConvertOptions(
                include_columns=wanted, column_types=dict.fromkeys(wanted, pa.large_string())
            ),
        )
    except pa.ArrowInvalid:
        table = None
    if table is not None and len(table) == lines:
        cells = table.to_pandas(use_threads=False).set_axis(pd.RangeIndex(row, row + lines))
    else:
        grid = dict(records(text.removesuffix("\n").split("\n"), str(layout.delimiter), row))
        fitted = fit_rows(grid, len(layout.names), aligned=layout.delimiter != " ")
        cells = fitted.set_axis(layout.names, axis=1)[wanted].astype("str")
    return cells.set_axis(list(layout.parts), axis=1)


def _parquet_frames(stream: Any) -> Iterator[pd.DataFrame]:
    done = 0
    try:
        for batch in pyarrow.parquet.ParquetFile(stream).iter_batches(BLOCK_ROWS):
            frame = numbered_frame(batch.to_pandas())
            yield frame.set_axis(frame.index + done)
            done += len(batch)
    except (pa.ArrowException, OSError):
        raise InputError(DAMAGED_PARQUET) from None
