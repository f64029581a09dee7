"""An intraday source as blocks of raw cells, so that its size does not matter."""

import io
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet

from scorejump.data.intraday.layout import Layout, find_layout
from scorejump.data.intraday.settings import IntradayOptions
from scorejump.data.tables.files import (
    PARQUET_MARK,
    XLS_MARK,
    XLSX_MARK,
    HeldText,
    open_stream,
    utf8_blocks,
)
from scorejump.data.tables.grids import HEAD_ROWS, records
from scorejump.data.tables.layout import fit_rows
from scorejump.data.tables.table import (
    DAMAGED_PARQUET,
    Source,
    Table,
    numbered_frame,
    read_table,
    text_table,
)
from scorejump.errors import InputError

BLOCK_BYTES = 2_000_000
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
        if isinstance(source, HeldText):
            yield from self._text(source, io.BytesIO(source.content()))
            return
        with open_stream(Path(os.path.expanduser(source))) as stream:
            mark = stream.peek(4)
            if mark.startswith(PARQUET_MARK):
                yield from self._frames(_parquet_frames(stream))
            elif mark.startswith((XLSX_MARK, XLS_MARK)) or self.options.sheet is not None:
                yield from self._whole(source)
            else:
                yield from self._text(source, stream)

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
                yield layout, _parts(frame.iloc[start : start + BLOCK_ROWS], layout)

    def _text(self, source: Source, stream: Any) -> Iterator[Block]:
        texts = utf8_blocks(stream, self.options.encoding, self.notes, BLOCK_BYTES)
        first = next(texts, b"")
        lines = list(islice(io.BytesIO(first), HEAD_ROWS + 50))
        head = b"".join(lines).decode().split("\n")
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
        for text in chain([first[sum(map(len, lines[: row - 1])) :]], texts):
            ends = np.count_nonzero(np.frombuffer(text, np.uint8) == ord("\n"))
            rows = pd.RangeIndex(row, row + ends + (not text.endswith(b"\n")))
            yield layout, _cells(text, layout, rows)
            row = rows.stop


def _above(head: list[str], table: Table) -> str:
    return head[table.cells.index[0] - 2].lower()


def _outline(head: list[str], layout: Layout) -> str:
    """The lines down to the first of data, whatever their digits, unless those name a zone."""
    lines = "\n".join(head[: layout.first_row])
    return re.sub(r"(?i)((?:utc|gmt) ?[-+][\d:]+)|\d+", lambda match: match[1] or "0", lines)


def _cells(text: bytes, layout: Layout, rows: pd.RangeIndex) -> pd.DataFrame:
    """The parts of some lines, by the fastest of three ways that can read them."""
    as_text = dict.fromkeys(layout.parts.values(), pa.large_string())
    typed = {name: pa.float64() for part, name in layout.parts.items() if part in ("price", "open")}
    if layout.iso_stamps:
        typed[layout.parts["stamp"]] = pa.timestamp("ns")
    for types in [as_text | typed, as_text][layout.decimal_comma is not False :]:
        with suppress(pa.ArrowInvalid):
            table = pyarrow.csv.read_csv(
                pa.py_buffer(text),
                pyarrow.csv.ReadOptions(use_threads=False, column_names=layout.names),
                pyarrow.csv.ParseOptions(delimiter=layout.delimiter, ignore_empty_lines=False),
                pyarrow.csv.ConvertOptions(include_columns=list(types), column_types=types),
            )
            if len(table) == len(rows):
                columns = {part: _column(table[name]) for part, name in layout.parts.items()}
                return pd.DataFrame(columns, index=rows, copy=False)
    lines = text.decode().removesuffix("\n").split("\n")
    grid = dict(records(lines, str(layout.delimiter), rows.start))
    fitted = fit_rows(grid, len(layout.names), aligned=layout.delimiter != " ")
    return _parts(fitted.set_axis(layout.names, axis=1), layout).astype("str")


def _column(values: Any) -> Any:
    return pd.array(values, dtype="str") if values.type == pa.large_string() else values.to_numpy()


def _parts(cells: pd.DataFrame, layout: Layout) -> pd.DataFrame:
    return cells[list(layout.parts.values())].set_axis(list(layout.parts), axis=1)


def _parquet_frames(stream: Any) -> Iterator[pd.DataFrame]:
    done = 0
    try:
        for batch in pyarrow.parquet.ParquetFile(stream).iter_batches(BLOCK_ROWS):
            frame = numbered_frame(batch.to_pandas())
            yield frame.set_axis(frame.index + done)
            done += len(batch)
    except (pa.ArrowException, OSError):
        raise InputError(DAMAGED_PARQUET) from None
