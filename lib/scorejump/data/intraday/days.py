"""Rows of bars or ticks to clean trading days."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from scorejump.data.intraday.clock import Activity
from scorejump.data.intraday.rows import Tally
from scorejump.data.intraday.settings import IntradayOptions, flag
from scorejump.data.intraday.stamps import DAY, SECOND
from scorejump.errors import InputError
from scorejump.realized.days import INTERVAL, Day, Sampled, sample
from scorejump.realized.prints import bad_prints

_SPARSE = "with prices in under half of their five-minute intervals"
_STALE = "whose price moved in under a quarter of their five-minute intervals"
_REPEATED = "that repeat a time"
_FEWEST_RETURNS = 12


@dataclass
class DayCutter:
    """Cuts one batch of rows after another into sessions, and remembers what it left out."""

    sessions: pd.DataFrame
    options: IntradayOptions
    zone: str
    tally: Tally
    notes: list[str]
    lost: dict[str, list[pd.Timestamp]] = field(default_factory=lambda: defaultdict(list))
    # Evidence of a wrong clock or of mixed instruments, for the caller to weigh.
    signs: Counter[str] = field(default_factory=Counter)
    activity: Activity = field(default_factory=Activity)
    _stamped: str | None = None

    @cached_property
    def _edges(self) -> np.ndarray:
        return self.sessions[["open", "pause", "resume", "close"]].to_numpy().T.copy()

    def days(self, rows: np.ndarray) -> Iterator[tuple[int, Day, Sampled]]:
        """The usable days, with their sessions' numbers, among sorted rows of whole sessions."""
        rows = self._unrepeated(rows)
        length = _bar_length(rows["time"])
        if length:
            rows = self._without(rows, np.concatenate(([False], np.diff(rows["time"]) == 0)))
        shift = length * (length > 0 and self._stamps(rows, length) == "start")
        session, seconds, inside = self._place(rows["time"] + shift, shift)
        self._drop("outside trading hours", rows["time"][~inside])
        self.activity.add(rows, inside, self.zone)

        times, opens = rows["time"][inside], rows["open"][inside]
        session, seconds, log_prices = (
            session[inside],
            seconds[inside],
            np.log(rows["price"][inside]),
        )
        numbers, starts = np.unique(session, return_index=True)
        ends = [*starts[1:], len(session)]
        for number, start, end in zip(numbers, starts, ends, strict=False):
            day = Day(seconds[start:end], log_prices[start:end])
            opened = bool(length and opens[start] > 0 and day.seconds[0] > 0)
            if opened:
                day = Day(
                    np.concatenate(([max(day.seconds[0] - length / SECOND, 0)], day.seconds)),
                    np.concatenate(([np.log(opens[start])], day.log_prices)),
                )
            if (bad := bad_prints(day.log_prices)).any():
                self._drop("taken for bad prints", times[start:end][bad[opened:]])
                day = Day(day.seconds[~bad], day.log_prices[~bad])
            if sampled := self._usable(number, day):
                yield number, day, sampled

    def _usable(self, number: int, day: Day) -> Sampled | None:
        opens, pauses, resumes, closes = self._edges[:, number].tolist()
        span = (closes - resumes + pauses - opens) / SECOND
        if len(day.seconds) < _FEWEST_RETURNS:
            self.lost[_SPARSE].append(self.sessions.index[number])
            return None
        sampled = sample(day)
        if sampled.filled < max(span / INTERVAL / 2, _FEWEST_RETURNS):
            self.lost[_SPARSE].append(self.sessions.index[number])
        elif np.count_nonzero(sampled.returns) < len(sampled.returns) / 4:
            self.lost[_STALE].append(self.sessions.index[number])
        else:
            short = span - (day.seconds[-1] - day.seconds[0]) >= 6 * INTERVAL
            self.signs["short"] += int(short)
            self.signs["gaps"] += sampled.filled < span // INTERVAL
            return sampled
        return None

    def _drop(self, reason: str, times: np.ndarray) -> None:
        if len(times):
            first = pd.Timestamp(times[0], tz="UTC").tz_convert(self.zone)
            self.tally.drop(reason, len(times), f"{first:%Y-%m-%d %H:%M:%S}")

    def _unrepeated(self, rows: np.ndarray) -> np.ndarray:
        """Where files overlap, the first has the say."""
        if np.diff(rows["time"]).all():
            return rows
        return self._without(rows, rows["source"] != rows["source"][_leaders(rows)])

    def _without(self, rows: np.ndarray, repeats: np.ndarray) -> np.ndarray:
        if not repeats.any():
            return rows
        differ = rows["price"] != rows["price"][_leaders(rows)]
        self.signs.update(conflicts=int((repeats & differ).sum()))
        self._drop(_REPEATED, rows["time"][repeats])
        return rows.compress(~repeats)

    def _stamps(self, rows: np.ndarray, length: int) -> str:
        """Which end of a bar its stamp marks, as the first batch shows."""
        if self._stamped is None:
            self._stamped = self.options.stamped or self._shown_stamps(rows["time"], length)
            doubt = "" if self._stamped else f". That is assumed, and {flag('stamped')} changes it"
            # Prices without opens may be snapshots, which hold at their stamps.
            self._stamped = self._stamped or ("start" if np.isfinite(rows["open"]).any() else "end")
            self.notes.append(
                f"The rows are bars of {length / SECOND:g} seconds, stamped at their "
                f"{self._stamped}{doubt}."
            )
        return self._stamped

    def _shown_stamps(self, times: np.ndarray, length: int) -> str | None:
        """Only bars that stop with the session can show it, by which edge has a stamp."""
        opens, closes = self.sessions["open"], self.sessions["close"]
        at_open, last, at_close, after = (
            np.isin(edge, times).sum() for edge in (opens, closes - length, closes, closes + length)
        )
        if 2 * at_close < min(at_open, last):
            return "start"
        return "end" if 2 * max(at_open, after) < at_close else None

    def _place(self, times: np.ndarray, shift: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Each time's session, its seconds of trading since the open, and if it is in hours."""
        edges = self._edges
        session = np.minimum(edges[-1].searchsorted(times), len(self.sessions) - 1)
        opens, pauses, resumes, closes = (edge[session] for edge in edges)
        began, late = times - shift, times > pauses
        inside = (began >= np.where(late, resumes, opens)) & (times <= closes)
        return session, (times - opens - late * (resumes - pauses)) / SECOND, inside


def _leaders(rows: np.ndarray) -> np.ndarray:
    """For each row, the first that has its time."""
    new = np.diff(rows["time"], prepend=rows["time"][0] - 1) > 0
    return np.maximum.accumulate(np.arange(len(rows)) * new)


def _bar_length(times: np.ndarray) -> int:
    """The spacing of the grid that the times lie on, or 0 if they are ticks."""
    steps = np.diff(times)
    apart = steps[(steps > 0) & (steps < DAY // 2)]
    if not apart.size:
        return 0
    apart = np.sort(apart[:: 1 + apart.size // 1000])
    length = int(apart[apart.size // 10])
    # Stamps rounded to the second lie on a grid too, as do several trades in one minute.
    if length <= SECOND or np.mean(apart % length == 0) < 0.95 or np.mean(steps == 0) > 0.7:
        return 0
    if length > INTERVAL * SECOND and apart.size > 100:
        raise InputError(
            f"The prices are {length / SECOND / 60:g} minutes apart. "
            "Realized measures need them every five minutes or more often."
        )
    return length
