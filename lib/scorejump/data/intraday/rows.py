"""Blocks of cells to rows of numbers, filed on disk by month so that they may come in any order."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import numpy as np
import pandas as pd

from scorejump.data.intraday.cells import CellReader
from scorejump.data.intraday.layout import Layout
from scorejump.data.intraday.settings import IntradayOptions, flag
from scorejump.data.intraday.stamps import (
    DAY,
    MISSING,
    Stamps,
    as_text,
    date_texts,
    nanoseconds,
    parse_stamps,
)
from scorejump.data.period import ends_of
from scorejump.data.reading_options import MEND
from scorejump.data.tables.dates import depends_on_order, parse_dates
from scorejump.data.tables.names import folded
from scorejump.data.tables.numbers import parse_numbers
from scorejump.data.tables.table import Source, label_of, naming
from scorejump.data.wording import quoted, quoted_list
from scorejump.errors import InputError

# `time` is in nanoseconds since 1970, UTC. `open` is NaN for a tick.
ROW = np.dtype([("time", "i8"), ("price", "f8"), ("open", "f8"), ("source", "i4")])
# A period's first return needs the session before it, which may lie beyond a long holiday.
_BEFORE, _AFTER = pd.Timedelta(days=21), pd.Timedelta(days=1)


@dataclass
class Tally:
    """How many rows were read, and how many were dropped for each reason, with the first."""

    read: int = 0
    dropped: Counter[str] = field(default_factory=Counter)
    first: dict[str, str] = field(default_factory=dict)

    def drop(self, reason: str, count: int, first: str) -> None:
        self.dropped[reason] += int(count)
        self.first.setdefault(reason, first)


class RowReader:
    def __init__(
        self, sources: Sequence[Source], options: IntradayOptions, zone: str, notes: list[str]
    ) -> None:
        self.sources, self.options, self.zone, self.notes = sources, options, zone, notes
        self.tally = Tally()
        # The zone of any stamps whose file did not give it.
        self.assumed_zone: str | None = None
        self._cells = CellReader(options, notes)
        self._tickers: dict[str, str] = {}

    def file_by_month(self, folder: Path) -> list[np.datetime64]:
        """Write every usable row to its month's file, and return the months in order."""
        months: set[np.datetime64] = set()
        for rows in self._blocks():
            codes, days = pd.factorize(rows["time"] // DAY)
            of_day = days.astype("datetime64[D]").astype("datetime64[M]")
            for month in np.unique(of_day):
                with (folder / str(month)).open("ab") as file:
                    rows.compress((of_day == month)[codes]).tofile(file)
                months.add(month)
        wanted = self.options.ticker
        if wanted is not None and self._tickers and folded(wanted) not in self._tickers:
            raise InputError(f"There is no ticker {quoted(wanted)}. {self._choose_a_ticker()}")
        return sorted(months)

    def _blocks(self) -> Iterator[np.ndarray]:
        for number, source in enumerate(self.sources):
            with naming(source):
                for layout, cells in self._cells.blocks(source):
                    rows = self._rows(layout, cells, label_of(source))
                    rows["source"] = number
                    # Ticks that share a stamp must keep their order in time.
                    yield rows.take(np.arange(len(rows))[::-1]) if _newest_first(rows) else rows

    def _rows(self, layout: Layout, cells: pd.DataFrame, label: str) -> np.ndarray:
        def kept(keep: np.ndarray, reason: str) -> pd.DataFrame:
            if keep.all():
                return cells
            self.tally.drop(reason, (~keep).sum(), f"row {cells.index[~keep][0]} of {label}")
            return cells[keep]

        self.tally.read += len(cells)
        stamps = parse_stamps(cells["stamp"], cells.get("clock"), self._dates)
        times = self._utc(stamps, layout)
        cells, times = kept(times != MISSING, "without a readable time"), times[times != MISSING]
        wanted = self._in_period(times)
        cells, times = kept(wanted, "outside the period"), times[wanted]
        if "ticker" in cells:
            ours = self._ours(cells["ticker"])
            cells, times = kept(ours, "of other tickers"), times[ours]
        rows = np.empty(len(cells), ROW)
        rows["time"], rows["open"] = times, np.nan
        for part in ("price", "open"):
            if part in cells:
                rows[part] = _numbers(cells[part].rename(layout.parts[part]), layout.decimal_comma)
        priced = np.isfinite(rows["price"]) & (rows["price"] > 0)
        kept(priced, "without a positive price")
        return rows if priced.all() else rows.compress(priced)

    def _utc(self, stamps: Stamps, layout: Layout) -> np.ndarray:
        if stamps.absolute.any():
            self.notes.append("The stamps give their own time zone.")
        on_wall = ~stamps.absolute & (stamps.values != MISSING)
        if not on_wall.any():
            return stamps.values
        zone = self.options.timezone or layout.zone or self.zone
        if zone == layout.zone:
            self.notes.append(
                f"The stamps were read as {zone} time, as the file says; {flag('timezone')} "
                "changes that."
            )
        else:
            self.assumed_zone = zone
            other = f", though the file says {layout.zone}" if layout.zone else ""
            self.notes.append(f"The stamps were read as {zone} time{other}.")
        wall = pd.DatetimeIndex(stamps.values.view("datetime64[ns]"))
        # A wall clock cannot place the hour that is repeated or skipped when the clocks change.
        placed = wall.tz_localize(zone, ambiguous="NaT", nonexistent="NaT")
        return np.where(on_wall, placed.asi8, stamps.values)

    def _in_period(self, times: np.ndarray) -> np.ndarray:
        first, last = ends_of(self.options.start, self.options.end)
        stamps, wanted = pd.to_datetime(times), np.ones(len(times), dtype=bool)
        if first is not None:
            wanted &= stamps >= first - _BEFORE
        return wanted if last is None else wanted & (stamps <= last + _AFTER)

    def _ours(self, cells: pd.Series) -> np.ndarray:
        codes, names = as_text(cells).factorize()
        self._tickers |= {folded(name): name for name in names if name}
        if self.options.ticker is not None:
            return np.array([folded(name) == folded(self.options.ticker) for name in names])[codes]
        if len(self._tickers) > 1:
            raise InputError(f"there are several tickers. {self._choose_a_ticker()}")
        return np.ones(len(cells), dtype=bool)

    def _choose_a_ticker(self) -> str:
        return f"Choose from {quoted_list(self._tickers.values())} with {MEND['ticker']}."

    def _dates(self, texts: pd.Series) -> np.ndarray:
        if self.options.day_first is None and any(map(depends_on_order, texts)):
            days = self._every_date.reindex(texts)
        else:
            days = parse_dates(texts, self.options.day_first).stamps
        return nanoseconds(days)

    @cached_property
    def _every_date(self) -> pd.Series:
        """All sources' dates by their text. One block may not show whether day or month leads."""
        found = []
        for source in self.sources:
            for _, cells in self._cells.blocks(source):
                texts = date_texts(cells["stamp"], cells.get("clock"))
                found.append(texts.add_suffix(f" of {label_of(source)}"))
        texts = pd.concat(found).drop_duplicates()
        days, order = parse_dates(texts, None)
        self.notes.append(f"The dates were read with the {order}.")
        return days.set_axis(texts)


def _newest_first(rows: np.ndarray) -> bool:
    steps = np.diff(rows["time"])
    return bool(np.sign(steps).sum() < 0)


def _numbers(cells: pd.Series, decimal_comma: bool | None) -> np.ndarray:
    if cells.dtype.kind in "fiu":
        return cells.to_numpy(float, na_value=np.nan)
    codes, _ = cells.factorize(use_na_sentinel=False)
    # Whether 100.035 is a hundred or a hundred thousand makes no difference to a return.
    distinct = cells[~pd.Index(codes).duplicated()]
    return parse_numbers(distinct, decimal_comma, any_scale=True).to_numpy()[codes]
