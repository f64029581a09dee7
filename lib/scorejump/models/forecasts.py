"""A fit's risk forecast, with its dates and its warnings."""

import warnings
from collections.abc import Sequence

import numpy as np
import pandas as pd

from scorejump.data.trading_week import calendar_days, dates_of, following_labels, week_conflict
from scorejump.errors import (
    DataWarning,
    ExplosionWarning,
    ForecastWarning,
    InputError,
    require_seed,
)
from scorejump.estimation.sample import Sample, day_name
from scorejump.models.fitted import Fitted
from scorejump.numerics.random_numbers import Seed
from scorejump.risk.estimates import MEASURES
from scorejump.risk.forecast import Method, all_days, first_day, forecast_table
from scorejump.risk.levels import checked_levels
from scorejump.risk.plausibility import first_wild_shortfall, implausibility

_STALE_DAYS = 5
_RECENT_DAYS = 20


def forecast(
    fit: Fitted,
    horizon: int,
    levels: float | Sequence[float],
    paths: int,
    seed: Seed,
    calendar: str | None,
    method: Method,
) -> pd.DataFrame:
    levels, rule, sample = checked_levels(levels, horizon, paths), fit.model.rule, fit.sample
    require_seed(seed)
    dates = dates_of(sample.index)
    targets = following_labels(sample.index if dates is None else dates, horizon, calendar)
    if dates is not None and (conflict := week_conflict(calendar_days(dates), calendar)):
        warnings.warn(conflict, DataWarning, stacklevel=3)
    if not np.isfinite(fit.loglikelihood):
        raise InputError(f"There is no state to forecast from. {fit.status}")
    first = first_day(rule.distribution, fit.next_law, levels)[0]
    generator = np.random.default_rng(seed)
    risk = all_days(
        rule, fit.vector, fit.state_path[-1], first, levels, horizon, paths, generator, method
    ).at_rate(sample.rate[-1])
    if exploded := risk.exploded_among(paths)[-1]:
        message = f"{exploded} of {paths} paths exploded, and are left out of the forecast."
        warnings.warn(f"{fit.model.label}: {message}", ExplosionWarning, stacklevel=3)
    measures = risk.values[..., : len(MEASURES)]
    if reason := implausibility(measures, first[0, -1] ** 2, levels, sample.returns):
        message = f"The forecast is implausible, since {reason}. {_likely_cause(sample)}"
        warnings.warn(f"{fit.model.label}: {message}", ForecastWarning, stacklevel=3)
    elif (day := first_wild_shortfall(measures, sample.returns)) is not None:
        message = (
            f"From day {day + 1} on, rare paths that nearly explode dominate the expected "
            "shortfall and the volatility. Only the VaR is of use."
        )
        warnings.warn(f"{fit.model.label}: {message}", ForecastWarning, stacklevel=3)
    return forecast_table(sample.index[-1], targets, risk, levels, paths)


def _likely_cause(sample: Sample) -> str:
    returns = sample.returns
    if (returns > 0).all():
        return "Every return is positive: check that they are not prices."
    if (still := int(np.argmax(returns[::-1] != returns[-1]))) >= _STALE_DAYS:
        return f"The last {still} returns are all {returns[-1]:.3g}: check for a halt."
    day = int(np.abs(returns[-_RECENT_DAYS:]).argmax()) - min(_RECENT_DAYS, len(returns))
    return (
        f"The largest recent return is {returns[day]:.3g}, on {day_name(sample.index[day])}. "
        "Check the data, and fit again or use another model."
    )
