"""Value-at-Risk and expected shortfall: exact at one day, and simulated beyond."""

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from scorejump.errors import ExplosionWarning, InputError
from scorejump.models.result import Fit
from scorejump.models.simulation import Seed, exploded_by, require_count
from scorejump.numerics.compiled import Array
from scorejump.numerics.tails import empirical_tail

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


def later_days(fit: Fit, noise: tuple[Array, Array], levels: Sequence[float]) -> tuple[Array, Any]:
    """`simulated_risk` for a fit, and how many paths have exploded by each day."""
    params, state = fit.vector[:, None], fit.state_path[-1][:, None]
    excess, variance, _ = fit.model.rule.simulate(params, state, noise)
    exploded = exploded_by(excess, variance)
    excess += fit.sample.rate[-1]
    return simulated_risk(excess, exploded, levels), np.array([*map(np.count_nonzero, exploded)])


def first_day(fits: Sequence[Fit], levels: Sequence[float]) -> Array:
    """The exact first row of each fit's risk array. The fits are of one model."""
    family = fits[0].model.rule.distribution
    laws = family.record(*np.array([fit.next_law for fit in fits]).T[:, :, None])
    rates = np.array([fit.sample.rate[-1] for fit in fits])[:, None]
    with np.errstate(all="ignore"):
        quantile, shortfall = family.tail_risk(laws, np.asarray(levels))
    return np.stack([quantile + rates, shortfall + rates] * 2, axis=-1)


def _targets(origin: Any, ahead: Any) -> Any:
    if isinstance(origin, pd.Timestamp):
        return pd.DatetimeIndex(np.busday_offset(origin.date(), ahead, "backward"), tz=origin.tz)
    return origin + ahead if isinstance(origin, int | np.integer) else None


def forecast(
    fit: Fit, horizon: int, levels: float | Sequence[float], paths: int, seed: Seed
) -> pd.DataFrame:
    levels = checked_levels(levels, horizon, paths)
    if not np.isfinite(fit.loglikelihood):
        raise InputError(f"There is no state to forecast from. {fit.status}")
    noise = fit.model.rule.distribution.noise(np.random.default_rng(seed), (horizon, paths))
    risk, exploded = later_days(fit, noise, levels)
    risk[0] = first_day([fit], levels)[0]
    if exploded[-1]:
        message = f"{exploded[-1]} of {paths} paths exploded, and are left out of the forecast."
        warnings.warn(f"{fit.model.label}: {message}", ExplosionWarning, stacklevel=3)

    origin = fit.sample.index[-1]
    ahead = np.arange(1, horizon + 1).repeat(len(levels))
    return pd.DataFrame(
        {"origin": origin, "target": _targets(origin, ahead), "horizon": ahead}
        | {"level": np.tile(levels, horizon)}
        | dict(zip(MEASURES, risk.reshape(-1, len(MEASURES)).T, strict=True))
        | {"exploded": exploded[ahead - 1]}
    )
