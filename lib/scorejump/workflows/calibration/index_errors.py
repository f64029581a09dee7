"""The likelihood of a model's errors in implied indices.

An index's log error e persists for weeks, and the indices' errors move together. Taken as
independent, one error would count hundreds of times. So

    e[t] = rho e[t - 1] + u[t],

with a rho for each index, and each u is regressed on those of the indices before it. What is left
is taken as independent and normal. All these coefficients are at their least-squares values.
"""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from scorejump.errors import InputError
from scorejump.estimation.sample import day_name
from scorejump.numerics.compiled import Array
from scorejump.pricing.indices.definitions import INDICES

# A day. Near one, a constant bias would cost next to nothing, and only changes would be fitted.
HIGHEST_PERSISTENCE = 0.9
_FEWEST_DAYS = 30


def is_index_table(data: Any) -> bool:
    return (
        isinstance(data, pd.DataFrame)
        and "strike" not in data
        and any(map(data.columns.__contains__, INDICES))
    )


class Observed(NamedTuple):
    """The market's `INDICES` (columns) on the days that have a return and any of them."""

    rows: Any  # in `Fit.state_path`
    values: Array  # NaN where the market has none

    @classmethod
    def of(cls, indices: pd.DataFrame, dates: pd.Index) -> "Observed":
        if not all(isinstance(each, pd.DatetimeIndex) for each in (dates, indices.index)):
            raise InputError("A calibration to indices needs dated returns and dated indices.")
        days, own = (each.tz_localize(None).normalize() for each in (dates, indices.index))
        if not own.is_unique:
            raise InputError("The indices have a date twice. Read them with read_indices.")
        table = indices.set_axis(own).reindex(index=days, columns=list(INDICES)).astype(float)
        table.loc[:, table.count() < _FEWEST_DAYS] = np.nan
        if table.isna().all(axis=None):
            raise InputError(
                f"No index shares {_FEWEST_DAYS} days with the returns, which run from "
                f"{day_name(dates[0])} to {day_name(dates[-1])}."
            )
        if (low := table.median() < 2).any() or (table <= 0).any(axis=None):
            raise InputError(
                f"{table.columns[low.argmax()] if low.any() else 'An index'} is too low. Give the "
                "indices as Cboe does, such as 20 for 20%, or read them with read_indices."
            )
        kept = table.notna().any(axis=1).to_numpy()
        # Row i of the path is the state after i returns.
        return cls(1 + np.flatnonzero(kept), table.to_numpy()[kept])


class Innovations(NamedTuple):
    loglikelihood: float
    residuals: Array
    weights: Array  # one over each residual's standard deviation
    persistence: dict[str, float]  # from one observation to the next


class IndexErrors:
    """From log errors, in the layout of `Observed.values`, to their independent innovations."""

    def __init__(self, observed: Observed, highest_persistence: float) -> None:
        known = np.isfinite(observed.values)
        self._days = len(known)
        self._indices = []
        # The longest first, so that each is regressed on indices that its days have.
        for column in np.argsort(-known.sum(axis=0), kind="stable"):
            if (days := np.flatnonzero(known[:, column])).size:
                steps = np.diff(observed.rows[days])
                usual = np.median(steps)
                follows = steps <= 3 * usual
                highest = highest_persistence**usual
                self._indices.append((column, days[1:][follows], days[:-1][follows], highest))
        self.count = sum(len(today) for _, today, _, _ in self._indices)

    def innovations(self, errors: Array) -> Innovations:
        earlier = np.zeros((len(self._indices), self._days))
        value, residuals, weights, persistence = 0.0, [], [], {}
        for at, (column, today, before, highest) in enumerate(self._indices):
            now, last = errors[today, column], errors[before, column]
            rho = float(np.clip(np.sum(now * last) / np.sum(last * last), 0, highest))
            left = now - rho * last
            # The earlier residuals are all but orthogonal, so one at a time will do.
            for other in earlier[:at, today] if highest else ():
                left = left - other * (np.sum(left * other) / (np.sum(other * other) or 1.0))
            earlier[at, today], variance = left, np.mean(left**2)
            value -= len(left) / 2 * (np.log(2 * np.pi * variance) + 1)
            residuals.append(left)
            weights.append(np.full(len(left), variance**-0.5))
            persistence[INDICES[column]] = rho
        return Innovations(value, np.concatenate(residuals), np.concatenate(weights), persistence)
