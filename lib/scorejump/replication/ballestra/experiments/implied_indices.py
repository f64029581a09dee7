"""Joint fits to returns and implied indices, which then price later days and chains unchanged."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from scorejump.errors import ConvergenceWarning, ExplosionWarning
from scorejump.execution import run_blocks
from scorejump.models.base import Model
from scorejump.models.implied_indices import on_grid
from scorejump.models.result import Fit
from scorejump.pricing.indices.definitions import INDICES
from scorejump.replication.common import index_panel, option_fit
from scorejump.replication.common.option_fit import OptionFit, Sizes
from scorejump.replication.common.option_scores import Scores
from scorejump.report.page import Page, Study
from scorejump.workflows.calibration.index_errors import HIGHEST_PERSISTENCE
from scorejump.workflows.calibration.joint import calibrate

STUDY = Study("ballestra", "sp500-long", "1990-01-03", "2026-06-08")
YEARS, QUOTED_DAYS = ("2013", "2019"), ("2013-09-18", "2019-11-27")
CHAINS, WEDNESDAYS = "spx-quote-tables", "spx-options"
INDEPENDENT = "Refitted with independent errors, as in the paper"
_OTHER_LIMITS = {"Refitted with errors that may persist longer": 0.99, INDEPENDENT: 0.0}


class IndexFit(OptionFit):
    @property
    def settled(self) -> bool:
        """A maximum that only one start reached may well not be the highest."""
        return super().settled and self.facts["reached"] > 1


def quotes_of(page: Page, quotes: str, reading: dict[str, Any]) -> pd.DataFrame | None:
    """The page's quotes. The book's chains go with the S&P 500 alone, and with those of 2019."""
    if quotes != CHAINS:
        return page.open_quotes(quotes, reading, usual=CHAINS)
    if page.data.name not in ("sp500", STUDY.series):
        return None
    parts = [page.open_quotes(name, reading, usual=name) for name in (WEDNESDAYS, CHAINS)]
    return pd.concat(parts, ignore_index=True)


def fit_indices(
    models: Sequence[Model],
    returns: pd.Series,
    indices: pd.DataFrame,
    iterations: int,
    seed: int,
    persistence: float = HIGHEST_PERSISTENCE,
) -> dict[str, OptionFit]:
    """On these indices and the returns up to their last day, and on nothing later."""
    known = returns[: indices.index[-1]].copy()
    tasks = [(model, known, indices.copy(), iterations, seed, persistence) for model in models]
    fits = run_blocks(_fit, tasks, "Indices")
    return {model.label: fit for model, fit in zip(models, fits, strict=True)}


def _fit(
    model: Model,
    returns: pd.Series,
    indices: pd.DataFrame,
    iterations: int,
    seed: int,
    persistence: float,
) -> OptionFit:
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
        alone = model.fit(returns)
        settings: dict[str, Any] = {"iterations": iterations, "persistence": persistence}
        joint = calibrate(alone, indices, seed=seed, jobs=1, **settings)
    return IndexFit(**vars(option_fit.described(joint, alone)))


def frozen(
    models: Sequence[Model], fits: Mapping[str, OptionFit], returns: pd.Series
) -> dict[str, Fit]:
    """The filters run on through all the returns, at the estimates."""
    return {model.label: model.fix(returns, fits[model.label].params) for model in models}


def implied(fits: Mapping[str, Fit]) -> dict[str, pd.DataFrame]:
    # The scores allow for the grid's error, of which this would warn.
    with warnings.catch_warnings(action="ignore", category=ExplosionWarning):
        return {label: fit.implied_indices() for label, fit in fits.items()}


def on_indices(
    fits: Mapping[str, OptionFit],
    fixed: Mapping[str, Fit],
    models: Mapping[str, pd.DataFrame],
    indices: pd.DataFrame,
    panel: pd.DataFrame,
) -> Scores:
    """A model's pricing noise is the distance of its indices from those of a wider grid."""
    columns, noted = {}, {}
    for label, table in models.items():
        fit, values = fixed[label], index_panel.as_volatilities(table, panel)
        wider = on_grid(fit, np.arange(1, fit.n_obs + 1), margins=2.0)
        other = index_panel.as_volatilities(pd.DataFrame(wider, table.index, INDICES), panel)
        columns[label] = values
        noted[label] = _with_prices(
            fits[label], values, 100 * ((values - other) ** 2).mean() ** 0.5
        )
    baselines = index_panel.index_baselines(indices, panel)
    return Scores(panel, pd.DataFrame(columns).join(baselines), [noted])


def refitted(
    models: Sequence[Model],
    returns: pd.Series,
    indices: pd.DataFrame,
    panel: pd.DataFrame,
    iterations: int,
    seed: int,
) -> dict[str, Scores]:
    """The scores under other limits on the errors' persistence."""
    days, found = panel.loc[~panel["held_out"], "date"], {}
    seen = indices[days.min() : days.max()]
    for name, limit in _OTHER_LIMITS.items():
        fits = fit_indices(models, returns, seen, iterations, seed, limit)
        fixed = frozen(models, fits, returns)
        found[name] = on_indices(fits, fixed, implied(fixed), indices, panel)
    return found


def on_chains(
    fits: Mapping[str, OptionFit],
    fixed: Mapping[str, Fit],
    chains: pd.DataFrame,
    baselines: pd.DataFrame,
    sizes: Sizes,
    seed: int,
) -> Scores:
    """Here the pricing noise is the distance from simulated prices."""
    columns, noted, paths = {}, {}, sizes.pricing_paths
    with warnings.catch_warnings(action="ignore", category=ExplosionWarning):
        for label, fit in fixed.items():
            columns[label] = values = option_fit.implied_volatilities(fit, chains, paths, seed + 1)
            gap = option_fit.simulation_gap(fit, chains, values, paths, seed + 2)
            noted[label] = _with_prices(fits[label], values, gap)
    return Scores(chains, pd.DataFrame(columns).join(baselines), [noted])


def _with_prices(fit: OptionFit, values: pd.Series, noise: float) -> OptionFit:
    facts = pd.Series(fit.facts.to_dict() | {"simulation_gap": noise})
    return replace(fit, facts=facts, volatilities=values.to_frame("joint"))


def smiles(fixed: Mapping[str, Fit], quotes: pd.DataFrame, chains: pd.DataFrame) -> Scores:
    """Every strike out of the money, about a month out, on the calmest and the wildest date."""
    level = chains.groupby("date")["level"].first()
    shown = quotes[quotes["date"].isin([level.idxmin(), level.idxmax()]) & (quotes["days"] >= 14)]
    moneyness = shown["strike"] / shown["forward"]
    outside = (moneyness >= 1) == (shown["kind"] == "call")
    shown = shown[outside & moneyness.between(0.8, 1.2) & (shown["bid"] != 0)]
    shown = shown.dropna(subset="implied_vol")
    distance = (shown["steps"] - 21.1).abs()
    shown = shown[distance == distance.groupby(shown["date"]).transform("min")]
    found = {
        label: option_fit.implied_volatilities(fit, shown, 4096, 0) for label, fit in fixed.items()
    }
    return Scores(shown, pd.DataFrame(found), [])
