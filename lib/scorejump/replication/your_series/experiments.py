"""Fitting the book's models to one series, ranking them, and finding its jumps."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

from scorejump.errors import ForecastWarning, InputError
from scorejump.models import model_named
from scorejump.models.base import Model
from scorejump.models.result import Fit
from scorejump.replication.common.comparison import default_fits
from scorejump.replication.common.likelihood_gaps import Scored, likelihood_gap
from scorejump.report.gaps import Gap, mean_gap
from scorejump.workflows.backtesting.backtest import backtest
from scorejump.workflows.backtesting.results import Backtest

NORMAL = model_named("garch")
FAT_TAILED = [model_named(name) for name in ("t-garch", "t-gas", "beta-t-egarch")]
WITH_JUMPS = [model_named(name) for name in ("sdj", "sdsdj1", "garchj", "dvsdj", "sdcj")]
MODELS = [NORMAL, *FAT_TAILED, *WITH_JUMPS]
LEVEL, HORIZON = 0.01, 5

_LONGEST_WINDOW, _REFITS = 2000, 5
_FEWEST_RETURNS = 220  # a window of the 100 that a fit needs, and as many days to forecast


class Ranking(NamedTuple):
    """The model with the best score, and its lead over each of the others."""

    best: str
    leads: dict[str, Gap]

    @classmethod
    def of(cls, scores: pd.Series, gap: Callable[[str, str], Gap]) -> "Ranking":
        """The best was picked after the fact, so each interval allows for all its comparisons."""
        best, *others = scores.sort_values(ascending=False, kind="stable").index
        return cls(best, {other: gap(best, other).among(len(others)) for other in others})

    @property
    def level_with_best(self) -> list[str]:
        """The others that the data cannot put behind the best."""
        return [label for label, lead in self.leads.items() if lead.sign <= 0]


def fit_all(returns: pd.Series) -> dict[str, Fit]:
    if len(returns) < _FEWEST_RETURNS:
        raise InputError(
            f"A report needs at least {_FEWEST_RETURNS} returns, but there are {len(returns)}. "
            "`scorejump fit` takes a shorter series."
        )
    return default_fits(MODELS, returns)


def lowest_bic(fits: Mapping[str, Fit], models: Sequence[Model]) -> Fit:
    """The best fit among these models, of those that converged if any did."""
    return min((fits[each.label] for each in models), key=lambda fit: (not fit.converged, fit.bic))


def bic_gap(favoured: Fit, rival: Fit) -> Gap:
    """Here no model is an author's, so each is taken as the library defines it, bounds and all."""
    return likelihood_gap(Scored.of(favoured, favoured.on_bound), Scored.of(rival, rival.on_bound))


def by_bic(fits: Mapping[str, Fit]) -> Ranking:
    """Of the fits that converged, if any did."""
    usable = {label: fit for label, fit in fits.items() if fit.converged} or fits
    scores = pd.Series({label: -fit.bic for label, fit in usable.items()})
    return Ranking.of(scores, lambda best, other: bic_gap(fits[best], fits[other]))


def jump_chances(fit: Fit) -> pd.Series:
    """The probability that each day had a jump, given its return."""
    states = fit.states
    residual = states["normal_shock"] + states["jump_shock"]
    without = stats.norm.logpdf(residual, scale=np.sqrt(states["variance"])) - states["intensity"]
    return (1 - np.exp(without - states["log_density"])).clip(0, 1)


def out_of_sample(returns: pd.Series, seed: int) -> Backtest:
    """One-day forecasts from a rolling window of half the series, or of eight years if shorter."""
    window = min(len(returns) // 2, _LONGEST_WINDOW)
    every = -(-(len(returns) - window) // _REFITS)
    return backtest(
        MODELS, returns, window=window, horizon=1, levels=LEVEL, refit_every=every, seed=seed
    )


def by_log_score(result: Backtest) -> Ranking:
    scores = 1000 * result.windows.pivot(index="origin", columns="model", values="log_score")
    unit = "log points per 1,000 days"
    return Ranking.of(scores.mean(), lambda a, b: mean_gap(scores[a] - scores[b], unit))


def next_days(fits: Mapping[str, Fit], seed: int) -> tuple[pd.DataFrame, list[str]]:
    """Each model's risk for the next day and the next five, and why any forecast was left out."""
    rows, troubles = {}, []
    for label, fit in fits.items():
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            risk = fit.forecast(HORIZON, LEVEL, seed=seed)
        if doubts := [str(each.message) for each in caught if each.category is ForecastWarning]:
            troubles += doubts
            continue
        first, last = risk.iloc[0], risk.iloc[-1]
        rows[label] = {name: first[name] for name in ("volatility", "var", "es")}
        rows[label] |= {name: last[name] for name in ("cumulative_var", "cumulative_es")}
    return pd.DataFrame.from_dict(rows, orient="index"), troubles
