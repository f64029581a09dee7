"""Option prices from a fit, by the pricer that suits its model."""

import warnings

import numpy as np
import pandas as pd

from scorejump.errors import ExplosionWarning, InputError, require_count, require_seed
from scorejump.filters.recursion import FilteredPath
from scorejump.models.fitted import Fitted
from scorejump.models.specification import Params
from scorejump.numerics.compiled import Array
from scorejump.numerics.random_numbers import Seed
from scorejump.pricing.black import intrinsic_value
from scorejump.pricing.contracts import Contracts
from scorejump.pricing.prices import exact_values, simulated_values

_TOLERATED_LOSS = 1e-3


def filtered_path(fit: Fitted) -> FilteredPath:
    """What the grid and the simulation pricers take. A model that they cannot price is refused."""
    return FilteredPath(fit.model.pricing_rule(), fit.vector, fit.sample.excess, fit.state_path)


def states_for(fit: Fitted, contracts: Contracts) -> Array:
    """The state on each of the contracts' dates."""
    states = fit.state_path[contracts.state_rows]
    if not np.isfinite(states).all():
        raise InputError(f"There is no state to price from. {fit.status}")
    return states


def time_values(
    fit: Fitted, contracts: Contracts, paths: int, seed: Seed, premia: Params | None = None
) -> tuple[Array, Array, float]:
    """Time values as shares of the forward, their standard errors, and the share of paths lost.

    They come from the model's generating function where that gives them, and else from simulation.
    """
    transform, states = (
        fit.model.generating_function(fit.params, premia),
        states_for(fit, contracts),
    )
    if transform is None:
        return simulated_values(filtered_path(fit), contracts, paths, seed)
    values = exact_values(transform, contracts, states)
    missing = np.isnan(values)
    if fit.model.kernels or not missing.any():
        return values, np.zeros(len(values)), 0.0
    # A closed form knows no floor, and gives no price where many paths would reach one.
    simulated, error, lost = simulated_values(filtered_path(fit), contracts, paths, seed)
    return np.where(missing, simulated, values), np.where(missing, error, 0.0), lost


def price(
    fit: Fitted, quotes: pd.DataFrame, paths: int, seed: Seed, premia: Params | None = None
) -> pd.DataFrame:
    """`price`, `std_err` and `implied_vol` for quotes with the columns of `read_quotes`."""
    exact = fit.model.generating_function(fit.params, premia) is not None
    if not exact:
        fit.model.pricing_rule()  # a refusal of the model comes before any of the quotes
    require_count("paths", paths)
    require_seed(seed)
    contracts = Contracts.of(quotes, fit.sample.index)
    time_value, error, lost = time_values(fit, contracts, paths, seed, premia)
    if lost > _TOLERATED_LOSS:
        message = f"up to {lost:.1%} of paths exploded, and were valued at a price of zero."
        warnings.warn(f"{fit.model.label}: {message}", ExplosionWarning, stacklevel=3)
    if exact and (missing := np.isnan(time_value).sum()):
        message = (
            f"{missing} options have no price, since at these parameters the generating "
            "function is not that of a law. The variance may explode, or go below zero."
        )
        warnings.warn(f"{fit.model.label}: {message}", ExplosionWarning, stacklevel=3)

    unit = quotes["forward"] * quotes["discount"]
    strikes = contracts.out_of_the_money[0]
    intrinsic = intrinsic_value(1.0, strikes, (quotes["kind"] == "call").to_numpy())
    return pd.DataFrame(
        {
            "price": unit * (intrinsic + time_value),
            "std_err": unit * error,
            "implied_vol": contracts.total_volatilities(time_value) / contracts.root_years,
        }
    )
