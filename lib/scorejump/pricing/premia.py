"""Risk premia from option quotes, with the other parameters held: Section 4.1 of Alitab et al."""

import warnings
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
from scipy import optimize

from scorejump.errors import ConvergenceWarning, InputError
from scorejump.models.result import Fit
from scorejump.numerics.compiled import Array
from scorejump.pricing.contracts import Contracts
from scorejump.pricing.prices import exact_deviations, states_for

# The paper's grid, as upper limits. Quotes beyond it join the outer cells.
MONEYNESS = {
    "0.8 to 0.9": 0.9,
    "0.9 to 0.98": 0.98,
    "0.98 to 1.02": 1.02,
    "1.02 to 1.1": 1.1,
    "1.1 to 1.2": np.inf,
}
MATURITY = {"up to 50": 50, "51 to 90": 90, "91 to 160": 160, "over 160": np.inf}

_DIFFERENCE = 1e-3  # in the model's units for its premia
_MOST_STEPS = 40


@dataclass(frozen=True, eq=False, repr=False)
class Premia:
    """Calibrated premia, which `fit.price` takes as `premia=premia.params`.

    `surface` has each cell's count of `quotes`, and their mean `market` and `model` volatility.
    """

    params: pd.Series
    surface: pd.DataFrame
    converged: bool

    def __repr__(self) -> str:
        values = ", ".join(f"{name} {value:.4g}" for name, value in self.params.items())
        return f"<Premia {values}, distance {self.distance:.4f}>"

    @property
    def distance(self) -> float:
        """The root of the sum of the cells' squared errors, which the premia minimise."""
        return float(np.linalg.norm(self.surface["model"] - self.surface["market"]))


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


def calibrate_premia(fit: Fit, quotes: pd.DataFrame, *, kernel: str = "variance") -> Premia:
    """Match the mean implied volatility in each cell of a 5 by 4 grid, by least squares.

    `fit` is of a realized model, and `quotes` come from `read_quotes`. The `kernel` "variance" is
    the paper's (2.13). BPJVM also has its own, "directional". The search starts from no premia.
    """
    model: Any = fit.model
    if not model.kernels:
        raise InputError(f"{model.label} has no free premia. Use calibrate.")
    if kernel not in model.kernels:
        raise InputError(
            f"{model.label} has no kernel {kernel!r}, only {', '.join(model.kernels)}."
        )
    contracts = Contracts.of(quotes, fit.sample.index)
    states, market = states_for(fit, contracts), contracts.market(quotes)
    units = pd.Series(model.premium_units(fit.params))[list(model.kernels[kernel])]
    groups = grid_cells(quotes).groupby(["moneyness", "maturity"], observed=True)
    cell, counts = groups.ngroup().to_numpy(), groups.size()
    if len(counts) < len(units):
        raise InputError(f"The quotes fill one cell of the grid, too few for {len(units)} premia.")

    def cell_means(volatilities: Array) -> Array:
        return np.bincount(cell, volatilities) / counts.to_numpy()

    @lru_cache
    def surface(*point: float) -> Array:
        try:
            transform = model.generating_function(fit.params, units * np.array(point))
        except InputError:
            return np.full(len(counts), np.nan)
        return cell_means(exact_deviations(transform, contracts, states) / contracts.root_years)

    def slopes(point: Array) -> Array:
        # Upward, since premia that give no prices mostly lie below.
        moved = point + _DIFFERENCE * np.eye(len(point))
        changes = [surface(*each) - surface(*point) for each in moved]
        return np.nan_to_num(np.transpose(changes)) / _DIFFERENCE

    start, target = np.zeros(len(units)), cell_means(market)
    if not np.isfinite(surface(*start)).all():
        raise InputError(
            f"{model.label} gives some of these options no price even with no premia: at these "
            "parameters its transform is not that of a law. Its variance may go below zero."
        )
    found = optimize.least_squares(
        lambda point: surface(*point) - target,
        start,
        slopes,
        ftol=1e-4,
        xtol=1e-4,
        gtol=1e-10,
        max_nfev=_MOST_STEPS,
    )
    # A search also stops where the prices end, so ask what a full step would still gain.
    step = np.linalg.lstsq(found.jac, found.fun, rcond=1e-4)[0]
    converged = bool(np.linalg.norm(found.jac @ step) < 0.1 * np.linalg.norm(found.fun) + 1e-6)
    if not converged:
        message = "the premia stopped short of a minimum, as they do where prices cease to exist."
        warnings.warn(f"{model.label}: {message}", ConvergenceWarning, stacklevel=2)
    table = pd.DataFrame({"quotes": counts, "market": target, "model": surface(*found.x)})
    return Premia((units * found.x).rename("premia"), table, converged)
