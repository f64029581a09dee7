"""What `fit` and `fix` return."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import pandas as pd

from scorejump.data import read_quotes
from scorejump.errors import require_seed
from scorejump.estimation.sample import Rate, Returns
from scorejump.filters.simulation import Simulation
from scorejump.models.diagnostics import Diagnostics, diagnose
from scorejump.models.fitted import Fitted
from scorejump.models.forecasts import forecast
from scorejump.models.implied_indices import implied_indices
from scorejump.models.option_prices import price
from scorejump.models.specification import Params, Specification
from scorejump.models.storage import restored, write_fit
from scorejump.models.summary import Summary, summarise
from scorejump.models.updating import extended
from scorejump.numerics.random_numbers import Seed
from scorejump.risk.forecast import Method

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
        require_seed(seed)
        state, rate = self.state_path[-1], self.sample.rate[-1]
        return self.model.paths_from(self.vector, state, days, paths, rate, seed)

    def forecast(
        self,
        horizon: int = 5,
        levels: float | Sequence[float] = (0.01, 0.05),
        *,
        paths: int = 100_000,
        seed: Seed = None,
        calendar: str | None = None,
        method: Method = "lattice",
    ) -> pd.DataFrame:
        """Value-at-Risk, expected shortfall and volatility. The first day is exact.

        Parameters
        ----------
        horizon
            How many days ahead.
        levels
            Probabilities: 0.01 gives the 99% VaR of a long position, and 0.99 that of a short one.
        paths, seed
            The most paths to use, and the seed of their random numbers. More paths ask for a
            smaller error.
        calendar
            An exchange's code, such as "XNYS", so that the target dates skip its holidays. By
            default they follow the data's own week.
        method
            "lattice" averages each day's exact law over quasi-random paths. "plain" simulates.

        Returns
        -------
        DataFrame
            A row for each day ahead and level. `var` is a quantile of that single day's log
            return, negative for a fall, `es` the mean beyond it, and `volatility` its standard
            deviation. The `cumulative_` columns are those of the sum up to that day, and the
            `_error` columns are numerical standard errors. `exploded` says how many of `paths`
            paths are left out. A `ForecastWarning` says if the forecast is implausible.

        Examples
        --------
        >>> risk = fit.forecast(horizon=2, levels=0.01, seed=0)
        >>> (risk["es"] < risk["var"]).tolist()
        [True, True]
        """
        return forecast(self, horizon, levels, paths, seed, calendar, method)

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

    def implied_indices(
        self, *, premia: Params | None = None, paths: int = 2048, seed: Seed = None
    ) -> pd.DataFrame:
        """Cboe's indices as the model implies them, from the state after each day's return.

        Parameters
        ----------
        premia
            Those of a realized model's pricing kernel, by name.
        paths, seed
            Only a model with more than two states and no closed form is simulated.

        Returns
        -------
        DataFrame
            By date: `vix9d`, `vix`, `vix3m` and `vix6m` in percent a year, from the price of the
            log contract, and `skew`, which is 100 less ten times the skewness over 30 days.

        Examples
        --------
        >>> list(fit.implied_indices())
        ['vix9d', 'vix', 'vix3m', 'vix6m', 'skew']
        """
        return implied_indices(self, premia, paths, seed)

    def update(
        self,
        returns: Returns | Mapping[Any, float],
        *,
        rate: Rate | None = None,
        calendar: str | None = None,
        check: bool = True,
    ) -> "Fit[_Model]":
        """Filter on through new returns, with no new estimate. This is `fix` on the whole series.

        Parameters
        ----------
        returns
            The days after the sample, dated if it is. They may begin earlier, if they agree with
            it. A gap or a conflict raises `InputError`.
        rate
            Of the new days. By default the last one carries on.
        calendar
            An exchange's code, such as "XNYS", to tell a holiday from a gap. By default it is the
            exchange whose sessions match the sample's last year.
        check
            As for `Model.fit`.

        Returns
        -------
        Fit

        Examples
        --------
        >>> fit.update({"2020-01-02": 0.0083}).n_obs
        1259
        """
        sample = extended(self.sample, returns, rate, calendar, check)
        self.model.observations(sample)  # refuses bad measures
        return Fit(self.model, sample, self.vector)

    def save(self, path: str | Path) -> None:
        """Write the fit and its sample as JSON, for `load_fit`.

        Parameters
        ----------
        path
            The file, which is replaced whole or not at all.

        Examples
        --------
        >>> fit.save("sdj.json")
        """
        write_fit(self, path)

    def diagnostics(self) -> Diagnostics:
        """Probability transforms and their tests, the persistence, and the news impact curve.

        Examples
        --------
        >>> checks = fit.diagnostics()
        >>> bool(np.isclose(checks.persistence, fit.params["beta_h"]))
        True
        """
        return diagnose(self)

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


def load_fit(path: str | Path) -> Fit:
    """Read what `Fit.save` wrote. A model of your own must have been imported.

    Parameters
    ----------
    path
        The file. If it is damaged, or of a newer format, an `InputError` says so.

    Returns
    -------
    Fit

    Examples
    --------
    >>> fit.save("sdj.json")
    >>> sj.load_fit("sdj.json").params.equals(fit.params)
    True
    """
    return restored(Fit, path)
