"""Time values of European options as shares of the forward: from a transform, or simulated."""

from typing import Any

import numpy as np
from scipy import stats

from scorejump.filters.recursion import FilteredPath
from scorejump.numerics.compiled import Array
from scorejump.numerics.random_numbers import Seed
from scorejump.pricing.black import black_price
from scorejump.pricing.contracts import Contracts
from scorejump.pricing.cos import RESOLUTION, panel_prices
from scorejump.pricing.monte_carlo.panel import PanelPricer
from scorejump.pricing.monte_carlo.paths import Draws

_BATCHES = 8  # independent scramblings, whose spread is the standard error


def exact_total_volatilities(transform: Any, contracts: Contracts, states: Array) -> Array:
    """Total volatilities from a model's `generating_function`, and NaN where it is no law's."""
    return contracts.total_volatilities(exact_values(transform, contracts, states))


def exact_values(transform: Any, contracts: Contracts, states: Array) -> Array:
    strikes, calls = contracts.out_of_the_money
    forwards = np.ones(len(strikes))
    values = panel_prices(
        transform, states, contracts.date, contracts.steps, forwards, strikes, calls
    )
    return np.maximum(values, RESOLUTION)


def simulated_values(
    filtered: FilteredPath, contracts: Contracts, paths: int, seed: Seed
) -> tuple[Array, Array, float]:
    """The values, their standard errors, and the share of paths that exploded."""
    pricer, states = PanelPricer(filtered, contracts), filtered.states[contracts.state_rows]
    strikes, calls = contracts.out_of_the_money
    batches, lost = [], []
    for generator in np.random.default_rng(seed).spawn(_BATCHES):
        draws = Draws.sobol(contracts.steps.max(), -(-paths // _BATCHES), generator)
        totals = pricer.volatilities(filtered.params, states, draws) * contracts.root_years
        batches.append(black_price(1.0, strikes, totals, calls))
        lost.append(pricer.lost)
    return np.mean(batches, axis=0), stats.sem(batches, axis=0), float(np.mean(lost))
