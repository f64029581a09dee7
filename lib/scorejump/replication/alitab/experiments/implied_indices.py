"""Risk premia from implied indices, with everything else from the measures."""

import warnings
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy import optimize

from scorejump.errors import ConvergenceWarning, ExplosionWarning, InputError
from scorejump.execution import run_blocks
from scorejump.models.result import Fit
from scorejump.replication.alitab.experiments.premia_fit import (
    ARJ,
    PRICERS,
    PremiaFit,
    without_lambdas,
)
from scorejump.replication.common import index_panel
from scorejump.replication.common.option_scores import Scores
from scorejump.workflows.calibration.cells import Cells, cells_of_indices
from scorejump.workflows.calibration.index_errors import Observed
from scorejump.workflows.calibration.premia import calibrate_premia

LAST_QUOTE, SECOND_PERIOD = "2011-06-28", "2007-07-01"

_QUARTER = 63
_JUMP_PREMIA = np.sinh(np.linspace(-2.6, 6, 25))  # in the model's units


def fit_premia(table: pd.DataFrame, indices: pd.DataFrame, seed: int) -> dict[str, PremiaFit]:
    """On these indices and the measures up to their last day. The filters run on through all days.

    A model is left out if the table lacks its measures, or it has more premia than indices.
    """
    count = np.isfinite(Observed.of(indices, table.index).values).any(axis=0).sum()
    labels = [
        label
        for label, (model, kernel) in PRICERS.items()
        if set(model.measures) <= set(table) and len(model.kernels[kernel]) <= count
    ]
    tasks = [(*PRICERS[label], table.copy(), indices.copy(), seed) for label in labels]
    return dict(zip(labels, run_blocks(_fit, tasks, "Premia"), strict=True))


def _fit(
    model: Any, kernel: str, table: pd.DataFrame, indices: pd.DataFrame, seed: int
) -> PremiaFit:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        fit = without_lambdas(model, table, indices.index[-1])
        premia = calibrate_premia(fit, indices, kernel=kernel, seed=seed)
        implied = fit.implied_indices(premia=premia.params)
    troubles = [
        str(e.message) for e in caught if e.category in (ConvergenceWarning, ExplosionWarning)
    ]
    return PremiaFit(Fit(model, fit.sample, fit.vector), premia, implied, troubles)


def implied(fits: Mapping[str, PremiaFit]) -> dict[str, pd.DataFrame]:
    return {label: each.volatilities for label, each in fits.items()}


def on_indices(
    models: Mapping[str, pd.DataFrame], indices: pd.DataFrame, panel: pd.DataFrame
) -> Scores:
    columns = {label: index_panel.as_volatilities(each, panel) for label, each in models.items()}
    return Scores(
        panel, pd.DataFrame(columns).join(index_panel.index_baselines(indices, panel)), []
    )


def on_chains(
    fits: Mapping[str, PremiaFit], chains: pd.DataFrame, baselines: pd.DataFrame
) -> Scores:
    with warnings.catch_warnings(action="ignore", category=ExplosionWarning):
        columns = {
            label: each.fit.price(chains, premia=each.premia.params)["implied_vol"]
            for label, each in fits.items()
        }
    return Scores(chains, pd.DataFrame(columns).join(baselines), [])


def by_period(table: pd.DataFrame, indices: pd.DataFrame, seed: int) -> dict[str, pd.DataFrame]:
    """The models' indices from separate estimates on the paper's two periods."""
    parts = []
    for days in (slice(None, pd.Timestamp(SECOND_PERIOD)), slice(SECOND_PERIOD, indices.index[-1])):
        parts.append(implied(fit_premia(table.loc[days], indices.loc[days], seed)))
    return {label: pd.concat(part[label] for part in parts) for label in parts[0]}


def on_measures(
    table: pd.DataFrame, indices: pd.DataFrame, last: pd.Timestamp, seed: int
) -> Scores:
    """The whole study on other measures, fitted from their first day."""
    fits = fit_premia(table, indices[table.index[0] : last], seed)
    panel = index_panel.panel_of(indices, table.index, (table.index[0], last))
    return on_indices(implied(fits), indices, panel)


def spans(indices: pd.DataFrame, panel: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """The days fitted, the later ones, and the 63 of those in a row with the lowest VIX."""
    days = panel.groupby("date")[["level", "held_out"]].first()
    later = days.loc[days["held_out"], "level"]
    found = {"the days fitted": days.index[~days["held_out"]]}
    if len(later) >= 2 * _QUARTER:
        calmest = later[: later.rolling(_QUARTER).mean().idxmin()].index[-_QUARTER:]
        found |= {"the later days": later.index, "the calmest quarter": calmest}
    tables = {name: indices.loc[each] for name, each in found.items()}
    if "skew" in indices and tables["the days fitted"].drop(columns="skew").count().gt(30).any():
        tables["the days fitted, without SKEW"] = tables["the days fitted"].drop(columns="skew")
    return tables


class Profile(NamedTuple):
    """By the factor on the jumps' variation: the least distance over the other premium."""

    distances: pd.Series
    skews: pd.Series  # the model's mean SKEW there


def profiles(
    fits: Mapping[str, PremiaFit], spans: Mapping[str, pd.DataFrame]
) -> dict[str, Profile]:
    """Of LHARG-ARJ on the indices of each span, on a fixed grid and so with no search."""
    tasks = [(fits[ARJ], each.copy()) for each in spans.values()]
    return dict(zip(spans, run_blocks(_profile, tasks, "Profiles"), strict=True))


def _profile(found: PremiaFit, indices: pd.DataFrame) -> Profile:
    fit, rows = found.fit, {}
    model: Any = fit.model
    cells = cells_of_indices(fit, indices)
    for nu_j in model.premium_units(fit.params)["nu_j"] * _JUMP_PREMIA:
        premia, distance = _at_jump_premium(fit, cells, nu_j)
        if distance < 1:
            skew = fit.implied_indices(premia=premia)["skew"].reindex(indices.index).mean()
            rows[found.jump_factor_at(premia)] = 100 * distance, skew
    table = pd.DataFrame(rows, ["distance", "skew"]).T.sort_index()
    return Profile(table["distance"], table["skew"])


def with_jumps_kept(fit: Fit, indices: pd.DataFrame) -> pd.DataFrame:
    """LHARG-ARJ's indices with no jump premium, so that its jumps keep their physical size."""
    premia, _ = _at_jump_premium(fit, cells_of_indices(fit, indices), 0.0)
    return fit.implied_indices(premia=premia)


def _at_jump_premium(fit: Fit, cells: Cells, nu_j: float) -> tuple[pd.Series, float]:
    """The premia with the best nu_c, and their distance, which is 1 if there are no prices."""
    model: Any = fit.model
    unit = model.premium_units(fit.params)["nu_c"]

    def distance(nu_c: float) -> float:
        try:
            means = cells.model(model.generating_function(fit.params, {"nu_c": nu_c, "nu_j": nu_j}))
        except InputError:
            return 1.0
        return float(np.fmin(np.linalg.norm(means - cells.market), 1.0))

    grid = unit * np.linspace(-8, 16, 13)
    at = int(np.argmin([distance(each) for each in grid]))
    ends = grid[max(at - 1, 0)], grid[min(at + 1, len(grid) - 1)]
    best = optimize.minimize_scalar(distance, bounds=ends, options={"xatol": 1e-3 * unit})
    return pd.Series({"nu_c": best.x, "nu_j": nu_j}), float(best.fun)
