"""`Fit.price`: European prices with standard errors."""

import warnings
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from scorejump.errors import ExplosionWarning, InputError
from scorejump.models.base import Params
from scorejump.models.result import Fit
from scorejump.models.simulation import Seed, require_count
from scorejump.numerics.compiled import Array
from scorejump.pricing.black import black_price, intrinsic_value
from scorejump.pricing.contracts import Contracts
from scorejump.pricing.cos import RESOLUTION, panel_prices
from scorejump.pricing.measure import require_priceable
from scorejump.pricing.panel import PanelPricer
from scorejump.pricing.paths import Draws

_BATCHES = 8  # independent scramblings, whose spread is the standard error
_TOLERATED_LOSS = 1e-3


def price(
    fit: Fit, quotes: pd.DataFrame, paths: int, seed: Seed, premia: Params | None = None
) -> pd.DataFrame:
    """`price`, `std_err` and `implied_vol` for quotes with the columns of `read_quotes`."""
    transform = fit.model.generating_function(fit.params, premia)
    if transform is None:
        require_priceable(fit.model)
    require_count("paths", paths)
    contracts = Contracts.of(quotes, fit.sample.index)
    time_value, error, lost = time_values(fit, transform, contracts, paths, seed)
    if lost > _TOLERATED_LOSS:
        message = f"up to {lost:.1%} of paths exploded, and were valued at a price of zero."
        warnings.warn(f"{fit.model.label}: {message}", ExplosionWarning, stacklevel=3)
    if transform and (missing := np.isnan(time_value).sum()):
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
            "implied_vol": contracts.deviations(time_value) / contracts.root_years,
        }
    )


def require_calibration_inputs(fit: Any, quotes: Any) -> None:
    if not isinstance(fit, Fit):
        raise InputError("A calibration starts from a fit, such as SDJ().fit(returns).")
    if not (isinstance(quotes, pd.DataFrame) and {"steps", "implied_vol"} <= set(quotes)):
        raise InputError("A calibration needs the table that read_quotes makes of your quotes.")


def states_for(fit: Fit, contracts: Contracts) -> Array:
    """The state on each of the contracts' dates."""
    states = fit.state_path[contracts.state_rows]
    if not np.isfinite(states).all():
        raise InputError(f"There is no state to price from. {fit.status}")
    return states


def exact_deviations(transform: Any, contracts: Contracts, states: Array) -> Array:
    """Implied deviations from a model's `generating_function`, and NaN where it is no law's."""
    return contracts.deviations(_exact_values(transform, contracts, states))


def _exact_values(transform: Any, contracts: Contracts, states: Array) -> Array:
    strikes, calls = contracts.out_of_the_money
    forwards = np.ones(len(strikes))
    values = panel_prices(
        transform, states, contracts.date, contracts.steps, forwards, strikes, calls
    )
    return np.maximum(values, RESOLUTION)


def time_values(
    fit: Fit, transform: Any, contracts: Contracts, paths: int, seed: Seed
) -> tuple[Array, Array, float]:
    """Time values as shares of the forward, their standard errors, and the share of paths lost.

    They come from the model's `transform` where that gives them, and else from simulation.
    """
    states = states_for(fit, contracts)
    if transform is None:
        return _simulated_values(fit, contracts, states, paths, seed)
    values = _exact_values(transform, contracts, states)
    missing = np.isnan(values)
    if fit.model.kernels or not missing.any():
        return values, np.zeros(len(values)), 0.0
    # A closed form knows no floor, and gives no price where many paths would reach one.
    simulated, error, lost = _simulated_values(fit, contracts, states, paths, seed)
    return np.where(missing, simulated, values), np.where(missing, error, 0.0), lost


def _simulated_values(
    fit: Fit, contracts: Contracts, states: Array, paths: int, seed: Seed
) -> tuple[Array, Array, float]:
    pricer = PanelPricer(fit, contracts)
    strikes, calls = contracts.out_of_the_money
    batches, lost = [], []
    for generator in np.random.default_rng(seed).spawn(_BATCHES):
        draws = Draws.sobol(contracts.steps.max(), -(-paths // _BATCHES), generator)
        deviations = pricer.volatilities(fit.vector, states, draws) * contracts.root_years
        batches.append(black_price(1.0, strikes, deviations, calls))
        lost.append(pricer.lost)
    return np.mean(batches, axis=0), stats.sem(batches, axis=0), float(np.mean(lost))
