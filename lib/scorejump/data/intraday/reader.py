"""Intraday prices to a table of daily measures, a month at a time, with a report."""

import tempfile
from collections.abc import Collection, Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from scorejump.data.intraday.clock import ClockCheck
from scorejump.data.intraday.days import DayCutter
from scorejump.data.intraday.rows import ROW, RowReader, Tally
from scorejump.data.intraday.settings import FOR_MEASURES, IntradayOptions, flag
from scorejump.data.intraday.trading_hours import exchange_zone, schedule
from scorejump.data.tables.table import Source
from scorejump.data.wording import counted
from scorejump.errors import InputError
from scorejump.realized.days import Day, Sampled, measure_days

_LARGEST_NIGHT = 0.3
_ROWS, _PRICES = 500_000, 100_000


def read_intraday(
    sources: Sequence[Source], options: IntradayOptions, corrupt: Collection[str] = ()
) -> pd.DataFrame:
    """The measures by date, without the `corrupt` days.

    Its attrs are `notes`, `warnings` and `dropped`, the report as records.
    """
    notes: list[str] = []
    zone = exchange_zone(options.calendar)
    reader = RowReader(sources, options, zone, notes)
    with tempfile.TemporaryDirectory() as folder:
        months = reader.file_by_month(Path(folder))
        if unused := options.given(FOR_MEASURES):
            raise InputError(f"{flag(unused[0])} is for daily files, and these prices are not.")
        if not months:
            raise InputError(
                f"No row with a time and a price is left. {_told(_report(reader.tally, {}))}"
            )
        first, last = pd.Timestamp(months[0] - 1), pd.Timestamp(months[-1] + 2)
        cutter = DayCutter(schedule(options, first, last), options, zone, reader.tally, notes)
        batches = _whole_sessions(Path(folder), months, cutter.sessions)
        parts = list(_measure(cutter, batches))
    if not parts and reader.tally.read <= 31 * len(months):
        raise InputError(
            "There is about one price a day, and no column of realized variance. Give intraday "
            f"prices, or name that column with {flag('variance_column')}."
        )
    clock = ClockCheck(cutter.activity, options, reader.assumed_zone)
    if not parts:
        raise InputError(
            f"No {options.calendar} session has enough intraday prices. "
            f"{_told(_report(reader.tally, cutter.lost))} {clock.advice()}"
        )
    return _finish(pd.concat(parts), cutter, clock, corrupt)


def _whole_sessions(
    folder: Path, months: list[np.datetime64], sessions: pd.DataFrame
) -> Iterator[np.ndarray]:
    """Each month's rows in order. A session that spans two months goes with the second."""
    opens, closes = sessions["open"].to_numpy(), sessions["close"].to_numpy()
    carried = np.empty(0, ROW)
    for month in months:
        rows = np.fromfile(folder / str(month), ROW)
        rows = np.concatenate([carried, rows]) if len(carried) else rows
        order = np.argsort(rows["time"], kind="stable")
        starts = rows["time"][order].searchsorted(opens)
        unfinished = starts[closes >= pd.Timestamp(month + 1).as_unit("ns").value]
        cut = unfinished[0] if month != months[-1] and len(unfinished) else len(rows)
        # A month of ticks is worked through some sessions at a time.
        starts = starts[starts < cut]
        for part in np.split(order[:cut], starts[np.diff(starts // _ROWS, prepend=0) > 0]):
            if len(part):
                yield rows.take(part)
        carried = rows.take(order[cut:])


def _measure(cutter: DayCutter, batches: Iterator[np.ndarray]) -> Iterator[pd.DataFrame]:
    """Days wait until there are enough prices among them to be worth measuring together."""
    waiting: list[tuple[int, Day, Sampled]] = []
    for rows in chain(batches, [None]):
        if rows is not None:
            waiting.extend(cutter.days(rows))
        if waiting and (rows is None or sum(len(each[1].seconds) for each in waiting) > _PRICES):
            numbers, days, samples = zip(*waiting, strict=True)
            table = measure_days(days, samples, cutter.options.level)
            table["close"] = [day.log_prices[-1] for day in days]
            yield table.set_axis(cutter.sessions.index[list(numbers)])
            waiting = []


def _finish(
    table: pd.DataFrame, cutter: DayCutter, clock: ClockCheck, corrupt: Collection[str]
) -> pd.DataFrame:
    sessions = cutter.sessions.loc[table.index[0] : table.index[-1]]
    cautions = _cautions(cutter)
    if caution := clock.caution(sessions, cutter.signs["short"] > len(table) / 2):
        cautions.insert(0, caution)
    lost = dict(cutter.lost)
    seen = table.index.union([date for dates in lost.values() for date in dates])
    # Beyond the calendar's records, a day without prices is taken for a holiday.
    sessions = sessions[sessions["recorded"] | sessions.index.isin(seen)]
    lost["without prices"] = list(sessions.index.difference(seen))
    lost["known to be corrupt"] = list(table.index.intersection(pd.to_datetime(list(corrupt))))
    table = table.drop(lost["known to be corrupt"])
    if len(table) < 0.9 * len(sessions):
        cautions.append(f"Only {len(table):,} of {len(sessions):,} sessions could be measured.")

    table.insert(0, "return", table.pop("close").reindex(sessions.index).diff())
    nights = (table["return"] - table["open_to_close"]).abs()
    if (nights > _LARGEST_NIGHT).any():
        cautions.append(
            f"The price leaps overnight to {nights.idxmax().date()}, as at a split. "
            "That day's return was left as it is; the other measures do not see it."
        )
    report = _report(cutter.tally, lost)
    kinds = {
        f"lay outside the records of {cutter.options.calendar}, and had its regular hours": (
            ~sessions["recorded"][table.index]
        ).sum(),
        "closed early": sessions["early"][table.index].sum(),
        "had five minutes or more without a price": cutter.signs["gaps"],
        "had too few prices for a two-scale variance, so rv is rv5": (
            table["rv"] == table["rv5"]
        ).sum(),
        "had no return, for want of the session before": table["return"].isna().sum(),
    }
    notes = [
        *cutter.notes,
        f"Read {counted(cutter.tally.read, 'row')}, and measured "
        f"{counted(len(table), f'{cutter.options.calendar} session')}.",
        *(f"{counted(count, 'day')} {kind}." for kind, count in kinds.items() if count),
        _told(report),
    ]
    table.attrs = {
        "notes": list(dict.fromkeys(filter(None, notes))),
        "warnings": cautions,
        "dropped": report,
    }
    return table


def _cautions(cutter: DayCutter) -> list[str]:
    signs, tally = cutter.signs, cutter.tally
    if signs["conflicts"] > 0.1 * tally.read:
        raise InputError(
            f"{counted(signs['conflicts'], 'row')} repeat a time with another price, as when "
            "instruments are mixed or the hours lack AM and PM. Give one instrument's prices."
        )
    cautions = []
    unread = sum(count for reason, count in tally.dropped.items() if reason.startswith("without"))
    if unread > max(0.05 * tally.read, 10):
        cautions.append(f"{unread:,} of {tally.read:,} rows have no usable time or price.")
    return cautions


def _report(tally: Tally, lost: dict[str, list[pd.Timestamp]]) -> list[dict[str, Any]]:
    rows = [("row", reason, count, tally.first[reason]) for reason, count in tally.dropped.items()]
    days = [("day", reason, len(on), str(on[0].date())) for reason, on in lost.items() if on]
    names = ("unit", "reason", "count", "first")
    return [dict(zip(names, each, strict=True)) for each in rows + days]


def _told(report: list[dict[str, Any]]) -> str:
    return " ".join(
        f"Dropped {counted(each['count'], each['unit'])} {each['reason']} (first: {each['first']})."
        for each in report
    )
