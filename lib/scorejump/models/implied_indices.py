"""The implied indices of a fit, by the method that suits its model."""

import warnings
from typing import Any

import numpy as np
import pandas as pd

from scorejump.errors import ExplosionWarning, InputError, require_count, require_seed
from scorejump.models.fitted import Fitted
from scorejump.models.option_prices import filtered_path
from scorejump.models.specification import Params
from scorejump.numerics.compiled import Array
from scorejump.numerics.random_numbers import Seed
from scorejump.pricing.grid.states import has_grid
from scorejump.pricing.indices.definitions import INDICES, from_moments
from scorejump.pricing.indices.grid import IndexGrid
from scorejump.pricing.indices.moments import exact_moments, simulated_moments

TOLERATED_DRIFT, _SETTLED_DRIFT = 0.05, 0.005
_WIDER = (2.0, 4.0, 8.0)


def implied_indices(fit: Fitted, premia: Params | None, paths: int, seed: Seed) -> pd.DataFrame:
    require_count("paths", paths)
    require_seed(seed)
    transform = fit.model.generating_function(fit.params, premia)
    if transform is None:
        fit.model.pricing_rule()  # a refusal of the model comes before one of its states
    # Row i of the path is the state after i returns.
    rows = np.arange(1, fit.n_obs + 1)
    if not np.isfinite(fit.state_path).all():
        raise InputError(f"There is no state to price from. {fit.status}")
    doubt = ""
    if transform is not None:
        values = from_moments(exact_moments(transform, fit.state_path[rows]))
    elif has_grid(rule := fit.model.pricing_rule()):
        values, drift = _on_wide_enough_grid(fit, rows)
        if not drift <= TOLERATED_DRIFT:
            doubt = f"a wider grid moves the indices by {drift:.0%}"
    else:
        values = from_moments(
            simulated_moments(rule, fit.vector, fit.state_path[rows], paths, seed)
        )
    if missing := np.isnan(values).any(axis=1).sum():
        doubt = f"{missing:,} days lack an index"
    if doubt:
        message = f"{doubt}. Under the pricing measure the variance may explode, or go below zero."
        warnings.warn(f"{fit.model.label}: {message}", ExplosionWarning, stacklevel=3)
    return pd.DataFrame(values, fit.sample.index, list(INDICES))


def on_grid(fit: Fitted, rows: Any, margins: float = 1.0) -> Array:
    """On twice the nodes a side that a search uses, so that it has not adapted to them."""
    return IndexGrid(filtered_path(fit), rows, 2, margins=margins).values(
        fit.vector, fit.state_path
    )


def _on_wide_enough_grid(fit: Fitted, rows: Any) -> tuple[Array, float]:
    """The indices on the first grid that a wider one confirms, or the best, and by how much."""
    values, tried = on_grid(fit, rows), []
    for margins in _WIDER:
        wider = on_grid(fit, rows, margins)
        tried.append((values, np.nan_to_num(distance(values, wider), nan=np.inf)))
        if tried[-1][1] < _SETTLED_DRIFT:
            break
        values = wider
    return min(tried, key=lambda each: each[1])


@np.errstate(all="ignore")
def distance(values: Array, others: Array) -> float:
    """The largest root mean square of the share by which an index differs."""
    return float(np.sqrt(np.mean((others / values - 1) ** 2, axis=0)).max())
