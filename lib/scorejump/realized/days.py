"""From each day's prices to its row of measures."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from scorejump.numerics.compiled import Array
from scorejump.realized.jumps import LEVEL, find_jumps
from scorejump.realized.threshold import ctz_statistic, threshold_bipower
from scorejump.realized.variation import bipower_variation, two_scale_variance

INTERVAL = 300
COLUMNS = (
    *("open_to_close", "rv", "crv", "jrv", "jumps", "jump_sum", "jump_minute"),
    *("rv5", "rbv", "rjv", "tbpv", "ctz"),
)


class Day(NamedTuple):
    """Log prices in order, at so many seconds of trading since the open."""

    seconds: Array
    log_prices: Array


class Sampled(NamedTuple):
    """A day's five-minute returns, the intervals before the first, and how many held a price."""

    returns: Array
    skipped: int
    filled: int


def sample(day: Day) -> Sampled:
    """The returns between the last prices of five-minute intervals, from the day's first price.

    A return r across k intervals becomes k returns of r / √k. Their squares keep their sum, and
    a gap in the data does not pass for a jump.
    """
    skipped = int(day.seconds[0] // INTERVAL)
    ends = INTERVAL * np.arange(skipped + 1, np.ceil(day.seconds[-1] / INTERVAL) + 1)
    last = np.concatenate(([0], day.seconds.searchsorted(ends, "right") - 1))
    prices = day.log_prices[last]
    returns, filled = prices[1:] - prices[:-1], np.flatnonzero(last[1:] > last[:-1])
    if len(filled) < len(returns):
        spans = np.diff(filled, prepend=-1)
        returns = np.repeat(returns[filled] / np.sqrt(spans), spans)
    return Sampled(returns, skipped, len(filled))


def _two_scale(day: Day) -> float:
    """With a slow scale of five minutes on average. NaN if the prices allow no faster one."""
    slow = round(INTERVAL * (len(day.seconds) - 1) / (day.seconds[-1] - day.seconds[0]))
    return two_scale_variance(day.log_prices, slow) if slow > 1 else np.nan


def measure_days(
    days: Sequence[Day], samples: Sequence[Sampled] | None = None, level: float = LEVEL
) -> pd.DataFrame:
    """One row of `COLUMNS` a day. `samples` spares a caller who has them the work of `sample`."""
    samples = samples or [sample(day) for day in days]
    table = {name: np.empty(len(days)) for name in COLUMNS}
    table["open_to_close"][:] = [day.log_prices[-1] - day.log_prices[0] for day in days]
    two_scale = np.array([_two_scale(day) for day in days])
    counts = np.array([len(each.returns) for each in samples])
    for count in np.unique(counts):
        rows = np.flatnonzero(counts == count)
        returns = np.array([samples[row].returns for row in rows.tolist()])
        for name, values in _decompose(returns, two_scale[rows], level).items():
            table[name][rows] = values
    table["jump_minute"] += INTERVAL / 60 * np.array([each.skipped for each in samples])
    return pd.DataFrame(table | {"jumps": table["jumps"].astype(int)})


def _decompose(returns: Array, two_scale: Array, level: float) -> dict[str, Array]:
    rv5, rbv = np.sum(returns**2, axis=1), bipower_variation(returns)
    rv, tbpv = np.where(two_scale > 0, two_scale, rv5), threshold_bipower(returns)
    # The two estimators sample differently, so a rejection can leave no variance for its jumps.
    jumps = find_jumps(returns, level) & ((rv > tbpv) & (tbpv > 0))[:, None]
    jumped, sizes = jumps.any(axis=1), returns * jumps
    crv = np.where(jumped, tbpv, rv)
    scale = np.sqrt((rv - crv) / np.where(jumped, np.sum(sizes**2, axis=1), 1))
    largest = np.abs(sizes).argmax(axis=1)
    return {
        "rv": rv,
        "crv": crv,
        "jrv": rv - crv,
        "jumps": jumps.sum(axis=1),
        "jump_sum": scale * sizes.sum(axis=1),
        "jump_minute": np.where(jumped, INTERVAL / 60 * (largest + 1), np.nan),
        "rv5": rv5,
        "rbv": rbv,
        "rjv": np.maximum(rv5 - rbv, 0),
        "tbpv": tbpv,
        "ctz": ctz_statistic(returns),
    }
