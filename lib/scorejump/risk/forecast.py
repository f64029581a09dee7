"""Value-at-Risk and expected shortfall: exact at one day, and simulated beyond."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from scorejump.distributions.base import Distribution
from scorejump.errors import InputError, require_count
from scorejump.filters.simulation import exploded_by
from scorejump.numerics.compiled import Array
from scorejump.risk.sample_tails import empirical_tail

# The last axis of a risk array, whose two axes before it are the day ahead and the level.
MEASURES = ("var", "es", "cumulative_var", "cumulative_es")


def checked_levels(levels: float | Sequence[float], horizon: int, paths: int) -> tuple[float, ...]:
    require_count("horizon", horizon)
    require_count("paths", paths)
    values = np.unique(np.asarray(levels, dtype=float))
    if not (len(values) and ((values > 0) & (values <= 0.5)).all()):
        raise InputError(
            f"A level is a tail probability above 0 and at most 0.5, but got {levels}. "
            "For a 99% VaR give 0.01."
        )
    if horizon > 1 and paths * values[0] < 5:
        raise InputError(f"The level {values[0]:g} needs at least {5 / values[0]:.0f} paths.")
    return tuple(values.tolist())


def simulated_risk(returns: Array, exploded: Any, levels: Sequence[float]) -> Array:
    """A risk array from (day, path) returns, with NaN for the first day, which is known exactly."""
    risk = np.full((len(returns), len(levels), len(MEASURES)), np.nan)
    total = returns[0].copy()
    for day in range(1, len(returns)):
        with np.errstate(all="ignore"):
            total += returns[day]
        kept = ~exploded[day] if exploded[day].any() else slice(None)
        risk[day, :, :2] = empirical_tail(returns[day][kept], levels)
        risk[day, :, 2:] = empirical_tail(total[kept], levels)
    return risk


def later_days(simulated: Array, rate: float, levels: Sequence[float]) -> tuple[Array, Any]:
    """`simulated_risk` of a `Simulator`'s paths, and how many have exploded by each day."""
    excess, variance, _ = simulated
    exploded = exploded_by(excess, variance)
    excess += rate
    return simulated_risk(excess, exploded, levels), np.array([*map(np.count_nonzero, exploded)])


def first_day(family: Distribution, laws: Any, rates: Array, levels: Sequence[float]) -> Array:
    """The exact first row of a risk array, for each of several laws and their risk-free rates."""
    columns = family.record(*np.reshape(laws, (len(laws), -1, 1)))
    with np.errstate(all="ignore"):
        quantile, shortfall = family.tail_risk(columns, np.asarray(levels))
    return np.stack([quantile + rates[:, None], shortfall + rates[:, None]] * 2, axis=-1)


def _targets(origin: Any, ahead: Any) -> Any:
    if isinstance(origin, pd.Timestamp):
        return pd.DatetimeIndex(np.busday_offset(origin.date(), ahead, "backward"), tz=origin.tz)
    return origin + ahead if isinstance(origin, int | np.integer) else None


def forecast_table(
    origin: Any, risk: Array, exploded: Any, levels: Sequence[float]
) -> pd.DataFrame:
    """A risk array with a row for each day ahead and level."""
    ahead = np.arange(1, len(risk) + 1).repeat(len(levels))
    return pd.DataFrame(
        {"origin": origin, "target": _targets(origin, ahead), "horizon": ahead}
        | {"level": np.tile(levels, len(risk))}
        | dict(zip(MEASURES, risk.reshape(-1, len(MEASURES)).T, strict=True))
        | {"exploded": exploded[ahead - 1]}
    )
