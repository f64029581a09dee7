"""`Fit.price`: European prices with standard errors."""

import warnings

import numpy as np
import pandas as pd
from scipy import stats

from scorejump.errors import ExplosionWarning, InputError
from scorejump.models.result import Fit
from scorejump.models.simulation import Seed, require_count
from scorejump.pricing.black import black_price, implied_deviation, intrinsic_value
from scorejump.pricing.contracts import Contracts
from scorejump.pricing.measure import require_priceable
from scorejump.pricing.panel import PanelPricer
from scorejump.pricing.paths import Draws

_BATCHES = 8  # independent scramblings, whose spread is the standard error
_TOLERATED_LOSS = 1e-3


def price(fit: Fit, quotes: pd.DataFrame, paths: int, seed: Seed) -> pd.DataFrame:
    """`price`, `std_err` and `implied_vol` for quotes with the columns of `read_quotes`."""
    require_priceable(fit.model)
    require_count("paths", paths)
    contracts = Contracts.of(quotes, fit.sample.index)
    states = fit.state_path[contracts.state_rows]
    if not np.isfinite(states).all():
        raise InputError(f"There is no state to price from. {fit.status}")
    pricer = PanelPricer(fit.model, contracts, states)
    strikes, calls = np.exp(contracts.log_strike), contracts.log_strike >= 0
    batches, lost = [], []
    for generator in np.random.default_rng(seed).spawn(_BATCHES):
        draws = Draws.sobol(contracts.steps.max(), -(-paths // _BATCHES), generator)
        deviations = pricer.volatilities(fit.vector, states, draws) * contracts.root_years
        batches.append(black_price(1.0, strikes, deviations, calls))
        lost.append(pricer.lost)
    if np.mean(lost) > _TOLERATED_LOSS:
        message = (
            f"up to {np.mean(lost):.1%} of paths exploded, and were valued at a price of zero."
        )
        warnings.warn(f"{fit.model.label}: {message}", ExplosionWarning, stacklevel=3)

    time_value, unit = np.mean(batches, axis=0), quotes["forward"] * quotes["discount"]
    intrinsic = intrinsic_value(1.0, strikes, (quotes["kind"] == "call").to_numpy())
    deviations = implied_deviation(time_value, 1.0, strikes, calls)
    return pd.DataFrame(
        {
            "price": unit * (intrinsic + time_value),
            "std_err": unit * stats.sem(batches, axis=0),
            "implied_vol": deviations / contracts.root_years,
        }
    )
