"""A table of options as arrays, each lined up with the state on its date."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from scorejump.errors import InputError
from scorejump.estimation.sample import day_name
from scorejump.numerics.compiled import Array
from scorejump.pricing.black import implied_total_volatility

DAYS_A_YEAR, TRADING_DAYS = 365, 252
_STALEST_STATE = 3  # weekdays; it allows for an odd missing price


@dataclass(frozen=True, eq=False)
class Contracts:
    state_rows: Any  # for each distinct date, its row in `Fit.state_path`
    date: Any  # for each option, its position among those dates
    steps: Any
    log_strike: Array  # over the forward
    root_years: Array

    @property
    def out_of_the_money(self) -> tuple[Array, Any]:
        """The strikes over the forward, and whether the call is the option out of the money."""
        return np.exp(self.log_strike), self.log_strike >= 0

    def total_volatilities(self, time_values: Array) -> Array:
        """Black's total volatilities, from time values as shares of the forward."""
        return implied_total_volatility(time_values, 1.0, *self.out_of_the_money)

    @staticmethod
    def market(quotes: pd.DataFrame) -> Array:
        """The implied volatilities, which every quote must have to be calibrated to."""
        volatilities = quotes["implied_vol"].to_numpy()
        if not (volatilities > 0).all():
            raise InputError(
                f"{np.count_nonzero(~(volatilities > 0))} quotes have no implied volatility. "
                "Drop them; the column no_vol_reason says why."
            )
        return volatilities

    @classmethod
    def of(cls, quotes: pd.DataFrame, dates: pd.Index) -> "Contracts":
        """`quotes` has the columns of `read_quotes`, and `dates` are those of the returns."""
        if not isinstance(dates, pd.DatetimeIndex):
            raise InputError("Pricing needs dated returns, to find the state on a quote's date.")
        if quotes.empty:
            raise InputError("There are no options to price.")
        if (expired := quotes["steps"] < 1).any():
            raise InputError(
                f"The option that expires on {day_name(quotes['expiry'][expired].iloc[0])} has no "
                f"daily return left after {day_name(quotes['date'][expired].iloc[0])}. Drop it."
            )
        date, days = pd.factorize(quotes["date"], sort=True)
        dates = dates.tz_localize(None).normalize()
        # Row i is the state after i returns, so no later return can reach a quote.
        rows = dates.searchsorted(days, side="right")
        latest = dates[np.maximum(rows - 1, 0)]
        waited = np.busday_count(*(each.to_numpy("datetime64[D]") for each in (latest, days)))
        if (stale := (rows == 0) | (waited > _STALEST_STATE)).any():
            raise InputError(
                f"There is no recent return for the quotes of {day_name(days[stale][0])}: the "
                f"returns run from {day_name(dates[0])} to {day_name(dates[-1])}. Use returns that "
                "reach that day; in Python, model.fix(returns, fit.params) needs no new fit."
            )
        return cls(
            rows,
            date,
            quotes["steps"].to_numpy(dtype=np.int64),
            np.log(quotes["strike"] / quotes["forward"]).to_numpy(),
            np.sqrt(quotes["days"].to_numpy() / DAYS_A_YEAR),
        )
