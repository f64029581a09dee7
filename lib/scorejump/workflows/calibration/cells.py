"""The mean volatilities that risk premia are to match: of cells of quotes, or of indices."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from scorejump.models.option_prices import states_for
from scorejump.models.result import Fit
from scorejump.numerics.compiled import Array
from scorejump.pricing.contracts import Contracts
from scorejump.pricing.indices.definitions import INDICES, STEPS, from_moments, smile_slope
from scorejump.pricing.indices.moments import exact_moments
from scorejump.pricing.prices import exact_total_volatilities
from scorejump.workflows.calibration.index_errors import Observed

# The paper's grid, as upper limits. Quotes beyond it join the outer cells.
MONEYNESS = {
    "0.8 to 0.9": 0.9,
    "0.9 to 0.98": 0.98,
    "0.98 to 1.02": 1.02,
    "1.02 to 1.1": 1.1,
    "1.1 to 1.2": np.inf,
}
MATURITY = {"up to 50": 50, "51 to 90": 90, "91 to 160": 160, "over 160": np.inf}


class Cells(NamedTuple):
    counts: pd.Series
    market: Array
    model: Callable[[Any], Array]  # from a generating function
    states: Array
    last_step: int


def grid_cells(quotes: pd.DataFrame) -> pd.DataFrame:
    """Each quote's `moneyness` (strike over spot) and `maturity` (calendar days) in the grid."""
    axes = {
        "moneyness": (quotes["strike"] / quotes["spot"].fillna(quotes["forward"]), MONEYNESS),
        "maturity": (quotes["days"], MATURITY),
    }
    return pd.DataFrame(
        {
            name: pd.cut(values, [-np.inf, *limits.values()], labels=list(limits))
            for name, (values, limits) in axes.items()
        }
    )


def cells_of_quotes(fit: Fit, quotes: pd.DataFrame) -> Cells:
    contracts = Contracts.of(quotes, fit.sample.index)
    states, market = states_for(fit, contracts), contracts.market(quotes)
    groups = grid_cells(quotes).groupby(["moneyness", "maturity"], observed=True)
    cell, counts = groups.ngroup().to_numpy(), groups.size()

    def means(volatilities: Array) -> Array:
        return np.bincount(cell, volatilities) / counts.to_numpy()

    def model(transform: Any) -> Array:
        return means(exact_total_volatilities(transform, contracts, states) / contracts.root_years)

    return Cells(counts, means(market), model, states, int(contracts.steps.max()))


def cells_of_indices(fit: Fit, indices: pd.DataFrame) -> Cells:
    """Each index is a cell. SKEW's is the slope of the smile at the market's usual volatility."""
    rows, values = Observed.of(indices, fit.sample.index)
    states, known = fit.state_path[rows], np.isfinite(values)
    used: Any = known.any(axis=0)
    volatility = np.nanmean(values[:, :-1]) if used[:-1].any() else 20.0

    def means(table: Array) -> Array:
        table = np.column_stack([table[:, :-1], smile_slope(table[:, -1], volatility)]) / 100
        return np.where(known, table, 0).sum(axis=0)[used] / known.sum(axis=0)[used]

    def model(transform: Any) -> Array:
        return means(from_moments(exact_moments(transform, states)))

    counts = pd.Series(known.sum(axis=0), pd.Index(INDICES, name="index"))[used]
    return Cells(counts, means(values), model, states, int(STEPS[-1]))
