"""Risk premia from the market, with the other parameters held: Section 4.1 of Alitab et al."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

import numpy as np
import pandas as pd
from scipy.stats import qmc

from scorejump.errors import ConvergenceWarning, InputError
from scorejump.estimation.newton import RunResult, Slope, newton_step
from scorejump.estimation.race import Race, Start
from scorejump.estimation.runs import Evidence
from scorejump.estimation.space import Parameter, Space
from scorejump.models.result import Fit
from scorejump.numerics.compiled import Array
from scorejump.pricing.contracts import TRADING_DAYS
from scorejump.workflows.calibration.cells import cells_of_indices, cells_of_quotes
from scorejump.workflows.calibration.index_errors import is_index_table
from scorejump.workflows.calibration.inputs import require_calibration_inputs

_DIFFERENCE = 0.01  # in the model's units for its premia
_MOST_STEPS, _MOST_HALVINGS = 30, 6
_PRECISION = 1e-3  # the share of the squared distance that one more step is predicted to gain
_SAME_MINIMUM = 5e-3  # as a share of the distance
_NO_DISTANCE = 1e-3  # added to it, so that exact matches count as one minimum
_DRAWN, _BATCHES, _REACH = 4, 2, 2.0  # starts a batch, and how far they lie in the model's units


@dataclass(frozen=True, eq=False, repr=False)
class Premia:
    """Calibrated premia, which `fit.price` takes as `premia=premia.params`.

    `surface` has each cell's count of `quotes`, and their mean `market` and `model` volatility.
    `evidence` counts the `starts` and those that `reached` this minimum, and has the `next_best`
    distance.

    Examples
    --------
    >>> observed = sj.LHARG().fit(measures)
    >>> premia = sj.calibrate_premia(observed, quotes)
    >>> len(observed.price(quotes, premia=premia.params)) == len(quotes)
    True
    """

    params: pd.Series
    surface: pd.DataFrame
    converged: bool
    evidence: Evidence = Evidence(1, 1, np.nan)  # noqa: RUF009

    def __repr__(self) -> str:
        values = ", ".join(f"{name} {value:.4g}" for name, value in self.params.items())
        return f"<Premia {values}, distance {self.distance:.4f}>"

    @property
    def distance(self) -> float:
        """The root of the sum of the cells' squared errors, which the premia minimise."""
        return float(np.linalg.norm(self.surface["model"] - self.surface["market"]))


def calibrate_premia(
    fit: Fit, quotes: pd.DataFrame, *, kernel: str = "variance", seed: int = 0
) -> Premia:
    """Match the mean implied volatility in each cell of a 5 by 4 grid, by least squares.

    Parameters
    ----------
    fit
        Of a realized model. Its parameters are held.
    quotes
        A table of `read_quotes`, with an implied volatility in every row. Or a table of
        `read_indices`, in which each index is a cell.
    kernel
        "variance" is the paper's (2.13). BPJVM also has its own, "directional".
    seed
        It scrambles the starts that race against the one with no premia.

    Returns
    -------
    Premia

    Examples
    --------
    >>> sj.calibrate_premia(sj.LHARG().fit(measures), quotes).params.index.tolist()
    ['nu_c']
    """
    require_calibration_inputs(fit, quotes, seed)
    model: Any = fit.model
    if not model.kernels:
        raise InputError(f"{model.label} has no free premia. Use calibrate.")
    if kernel not in model.kernels:
        raise InputError(
            f"{model.label} has no kernel {kernel!r}, only {', '.join(model.kernels)}."
        )
    cells = (cells_of_indices if is_index_table(quotes) else cells_of_quotes)(fit, quotes)
    counts, target, _, states, last_step = cells
    units = pd.Series(model.premium_units(fit.params))[list(model.kernels[kernel])]
    if len(counts) < len(units):
        raise InputError(f"The data fill one cell of the grid, too few for {len(units)} premia.")

    # A premium that switches the jumps off runs to infinity, which asinh brings near.
    premia = [Parameter(name, -1e15, 1e15, unit, link="asinh") for name, unit in units.items()]
    space = Space(units.index, premia, {})

    def premia_at(point: Any) -> pd.Series:
        return pd.Series(space.values(np.array(point)))

    def far_variance(transform: Any) -> float:
        """Of the return to the last expiry, roughly."""
        steps = np.full(len(states), last_step)
        return float(np.mean(-2 * transform(states, steps, [1j]).real))

    start = np.zeros(len(units))
    neutral = model.generating_function(fit.params, premia_at(start))
    usual = max(far_variance(neutral), target.max() ** 2 * last_step / TRADING_DAYS)

    @lru_cache
    def surface(*point: float) -> Array:
        with suppress(InputError):
            transform = model.generating_function(fit.params, premia_at(point))
            # An explosive model is no candidate, and can take a minute to price.
            if 0 < far_variance(transform) < 2 * usual:
                return cells.model(transform)
        return np.full(len(counts), np.nan)

    if not np.isfinite(surface(*start)).all():
        raise InputError(
            f"{model.label} gives some of these options no price even with no premia: at these "
            "parameters its transform is not that of a law. Its variance may go below zero."
        )
    optimiser = partial(_descend, lambda point: surface(*point) - target)
    race = Race(space, optimiser, lambda _: "", _SAME_MINIMUM, trusts_unconverged=True)
    found = race.search(_batches(len(units), seed))
    assert found is not None
    point, converged = found.best.result.slope.point, found.best.confirmed
    if not converged:
        message = "the premia stopped short of a minimum, as they do where prices cease to exist."
        warnings.warn(f"{model.label}: {message}", ConvergenceWarning, stacklevel=2)
    table = pd.DataFrame({"quotes": counts, "market": target, "model": surface(*point)})
    evidence = found.evidence._replace(
        next_best=float(np.exp(-found.evidence.next_best)) - _NO_DISTANCE
    )
    return Premia(premia_at(point).rename("premia"), table, converged, evidence)


def _batches(size: int, seed: int) -> Iterator[list[Start]]:
    sobol, known = qmc.Sobol(size, rng=np.random.default_rng(seed)), [Start("none", np.zeros(size))]
    for _ in range(_BATCHES):
        yield known + [Start("design", _REACH * (2 * each - 1)) for each in sobol.random(_DRAWN)]
        known = []


def _descend(errors: Callable[[Array], Array], point: Array) -> Iterator[RunResult]:
    """Newton's method, with steps of at most one unit. The value is minus the log distance.

    SciPy's least squares lengthens its steps until they land among explosive models.
    """
    box, moves = np.ones(len(point)), _DIFFERENCE * np.eye(len(point))
    for iteration in range(_MOST_STEPS + 1):
        here = errors(point)
        if not np.isfinite(here).all():
            return
        up, down = (np.array([errors(point + each) for each in way]) for way in (moves, -moves))
        slopes, bends = (up - down) / (2 * _DIFFERENCE), (up - 2 * here + down) / _DIFFERENCE**2
        # The errors stay large, and a tilt either way can add variance, so their bends count.
        gradient, curvature = -slopes @ here, slopes @ slopes.T + np.diag(np.abs(bends @ here))
        step = newton_step(gradient, curvature, 1e-14, -box, box)
        smooth = bool(np.isfinite(bends).all())
        converged = (
            smooth and step @ (2 * gradient - curvature @ step) < _PRECISION * (here @ here) + 1e-14
        )
        value = -float(np.log(np.linalg.norm(here) + _NO_DISTANCE))
        yield RunResult(
            Slope(point, value, gradient, curvature, len(here)), bool(converged), iteration
        )
        if converged or not smooth:
            return
        trials = (point + step / 2**halvings for halvings in range(_MOST_HALVINGS))
        better = next((each for each in trials if np.sum(errors(each) ** 2) < here @ here), None)
        if better is None:
            return
        point = better
