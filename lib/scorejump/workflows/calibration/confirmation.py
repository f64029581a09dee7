"""Checking a joint optimum against pricers that the search has not adapted to."""

import numpy as np
import pandas as pd

from scorejump.models.option_prices import filtered_path, time_values
from scorejump.models.result import Fit
from scorejump.numerics.compiled import Array
from scorejump.pricing.black import black_vega
from scorejump.pricing.contracts import Contracts
from scorejump.pricing.grid.pricer import GridPricer

_PATHS, _SEED = 16_384, 0  # the same draws judge every optimum, whatever seed found it
_DATES = 6  # few enough for each to be simulated from its own state
_MOST_NOISE = 0.1  # of a volatility; no more is excused, since exploding paths are noisy too

# The simulated prices' error may be this much larger than the grid's, or this much in all.
_TOLERATED_RATIO, _NEGLIGIBLE = 1.1, 0.02


def fine_volatilities(fit: Fit, quotes: pd.DataFrame) -> pd.Series:
    """Implied volatilities on twice the nodes a side, which a search has not adapted to."""
    pricer = GridPricer(filtered_path(fit), Contracts.of(quotes, fit.sample.index), fineness=2)
    return pd.Series(pricer.volatilities(fit.vector, fit.state_path), quotes.index)


def on_few_dates(quotes: pd.DataFrame) -> np.typing.NDArray[np.bool_]:
    """Which quotes lie on a few evenly spaced dates."""
    dates = np.unique(quotes["date"])
    places = np.linspace(0, len(dates) - 1, _DATES).round().astype(int)
    return quotes["date"].isin(dates[places]).to_numpy()


@np.errstate(all="ignore")
def simulated_error(fit: Fit, quotes: pd.DataFrame) -> float:
    """The root mean square relative error of simulated volatilities, less their own noise."""
    contracts, market = Contracts.of(quotes, fit.sample.index), Contracts.market(quotes)
    values, std_err, _ = time_values(fit, contracts, _PATHS, _SEED)
    totals = np.nan_to_num(contracts.total_volatilities(values))
    vega = black_vega(1.0, contracts.out_of_the_money[0], totals)
    quoted = market * contracts.root_years
    noise = np.minimum(np.nan_to_num(std_err / (vega * quoted)), _MOST_NOISE)
    squares = (1 - totals / quoted) ** 2 - noise**2
    return float(max(squares.mean(), 0.0) ** 0.5)


def grid_artefact(fit: Fit, quotes: pd.DataFrame, errors: Array) -> str:
    """Why a fit with these errors on the grid fails in simulation, or an empty string."""
    checked = on_few_dates(quotes)
    claimed = float(np.mean(errors[checked] ** 2) ** 0.5)
    simulated = simulated_error(fit, quotes[checked])
    if simulated <= max(_TOLERATED_RATIO * claimed, np.hypot(claimed, _NEGLIGIBLE)):
        return ""
    return (
        f"it rests on the grid's error: the relative error in volatility is {claimed:.1%} on the "
        f"grid, but {simulated:.1%} by simulation"
    )
