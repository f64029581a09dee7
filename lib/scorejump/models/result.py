"""What `fit` and `fix` return."""

import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
import pandas as pd

from scorejump.data import read_quotes
from scorejump.errors import ExplosionWarning, InputError
from scorejump.filters.simulation import Simulation
from scorejump.models.fitted import Fitted
from scorejump.models.option_prices import price
from scorejump.models.specification import Params, Specification
from scorejump.models.summary import Summary, summarise
from scorejump.numerics.random_numbers import Seed
from scorejump.risk.forecast import checked_levels, first_day, forecast_table, later_days

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_Model = TypeVar("_Model", bound=Specification, covariant=True)


class Fit(Fitted[_Model]):
    """Parameters, their standard errors, and the states that they filter from the returns.

    A model's `fit` or `fix` makes one.

    Examples
    --------
    >>> fit = sj.SDJ().fit(returns)
    >>> fit.converged, fit.n_obs
    (True, 1258)
    >>> list(fit.states)[:2]
    ['variance', 'intensity']
    """

    def simulate(self, days: int = 252, paths: int = 1000, *, seed: Seed = None) -> Simulation:
        """Paths that carry on from the end of the sample, at its last risk-free rate.

        Parameters
        ----------
        days, paths
            How far ahead, and how many.
        seed
            Of the random numbers. With None, each call differs.

        Returns
        -------
        Simulation

        Examples
        --------
        >>> fit.simulate(days=20, paths=100, seed=0).returns.shape
        (20, 100)
        """
        state, rate = self.state_path[-1], self.sample.rate[-1]
        return self.model.paths_from(self.vector, state, days, paths, rate, seed)

    def forecast(
        self,
        horizon: int = 5,
        levels: float | Sequence[float] = (0.01, 0.05),
        *,
        paths: int = 100_000,
        seed: Seed = None,
    ) -> pd.DataFrame:
        """Value-at-Risk and expected shortfall. Day one is exact, and later days are simulated.

        Parameters
        ----------
        horizon
            How many days ahead.
        levels
            Tail probabilities: 0.01 gives the 99% VaR.
        paths, seed
            Of the simulation.

        Returns
        -------
        DataFrame
            A row for each day ahead and level. `var` is a quantile of that single day's log
            return, negative for a loss, and `es` the mean below it. `cumulative_var` and
            `cumulative_es` are those of the sum up to that day. `exploded` counts the paths left
            out.

        Examples
        --------
        >>> risk = fit.forecast(horizon=2, levels=0.01, seed=0)
        >>> (risk["es"] < risk["var"]).tolist()
        [True, True]
        """
        levels, rule = checked_levels(levels, horizon, paths), self.model.rule
        if not np.isfinite(self.loglikelihood):
            raise InputError(f"There is no state to forecast from. {self.status}")
        simulator, rates = (
            rule.simulator(np.random.default_rng(seed), horizon, paths),
            self.sample.rate,
        )
        risk, exploded = later_days(simulator(self.vector, self.state_path[-1]), rates[-1], levels)
        risk[0] = first_day(rule.distribution, self.next_law, rates[-1:], levels)[0]
        if exploded[-1]:
            message = f"{exploded[-1]} of {paths} paths exploded, and are left out of the forecast."
            warnings.warn(f"{self.model.label}: {message}", ExplosionWarning, stacklevel=2)
        return forecast_table(self.sample.index[-1], risk, exploded, levels)

    def price(
        self, quotes: Any, *, paths: int = 32_768, seed: Seed = None, premia: Params | None = None
    ) -> pd.DataFrame:
        """Price European options, each from the state after the last return on or before its date.

        Parameters
        ----------
        quotes
            Anything that `read_quotes` takes, or the table that it gives.
        paths, seed
            Of the simulation. Heston-Nandi and the realized models have exact prices.
        premia
            Those of a realized model's pricing kernel, by name.

        Returns
        -------
        DataFrame
            The `price`, its `std_err` and the `implied_vol`, in the rows of `read_quotes`.

        Examples
        --------
        >>> puts = pd.DataFrame({"expiry": "2020-03-20", "kind": "put", "strike": [3000, 3200]})
        >>> quotes = sj.read_quotes(puts, date="2019-12-31", spot=3230.78, rate=0.015)
        >>> fit.price(quotes, seed=0)["price"].is_monotonic_increasing
        True
        """
        if not (isinstance(quotes, pd.DataFrame) and "no_vol_reason" in quotes):
            quotes = read_quotes(quotes)
        return price(self, quotes, paths, seed, premia)

    def summary(self) -> Summary:
        """A table of the estimates, with everything that qualifies them.

        Examples
        --------
        >>> fit.summary().splitlines()[0]
        'SDJ: 1258 returns, 2015-01-02 to 2019-12-31'
        """
        return summarise(self)

    def plot(self) -> "Figure":
        """Returns, volatility and jumps through time, as a Matplotlib figure.

        Examples
        --------
        >>> len(fit.plot().axes)
        3
        """
        from scorejump.plotting.states import plot_filtered  # Matplotlib loads slowly

        return plot_filtered(self.model.label, self.returns, self.states)
