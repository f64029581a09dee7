"""Residuals of a fit, and their distance from the standard normal."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from scipy import special, stats

from scorejump.models.diagnostics import probability_transforms
from scorejump.models.result import Fit
from scorejump.numerics.compiled import Array
from scorejump.report.gaps import Gap, bootstrap_gap

_GARCH_MODELS = ["Heston-Nandi", "GARCHJ", "DVSDJ"]
_MONTH = 21  # days


def filtered_shocks(fit: Fit) -> pd.Series:
    """E[Z | R]. With jumps it is narrower than a standard normal even if the model is right."""
    states = fit.states
    return states["normal_shock"] / np.sqrt(states["variance"])


def normal_scores(fit: Fit) -> pd.Series:
    """The probability-integral transform as normal scores, which a right model makes normal."""
    below = probability_transforms(fit).to_numpy()
    return pd.Series(special.ndtri(below.clip(1e-15, 1 - 1e-15)), fit.sample.index)


def quantile_pairs(residuals: pd.Series) -> pd.Series:
    """The sorted residuals, indexed by the normal quantiles that they should equal."""
    expected, found = stats.probplot(residuals, fit=False)
    return pd.Series(found, expected)


def _widest_gaps(residuals: Array, expected: Array) -> Array:
    """For each column, how far its Q-Q plot strays from the line between -3 and 3."""
    inside = np.abs(expected) <= 3
    return np.abs(np.sort(residuals.T) - expected)[..., inside].max(axis=-1)


def distances(residuals: pd.Series) -> pd.Series:
    """The deviation, the widest gap of the Q-Q plot within three, and Jarque and Bera's p-value."""
    expected = quantile_pairs(residuals).index.to_numpy()
    return pd.Series(
        {
            "deviation": residuals.std(),
            "gap": _widest_gaps(residuals.to_numpy(), expected),
            "p": stats.jarque_bera(residuals).pvalue,
        }
    )


def sdsdj_lead(residuals: pd.DataFrame) -> Gap:
    """How much narrower SDSDJ's widest gap is than that of the best GARCH model."""
    expected = quantile_pairs(residuals["SDSDJ-1"]).index.to_numpy()

    def lead(rows: Array) -> float:
        sdsdj, *rivals = _widest_gaps(rows, expected)
        return float(min(rivals) - sdsdj)

    rows = residuals[["SDSDJ-1", *_GARCH_MODELS]].to_numpy()
    return bootstrap_gap(lead, rows, "standard deviations", block=_MONTH)


KINDS = {"Filtered shock": filtered_shocks, "Fair residual": normal_scores}


def by_kind(fits: Mapping[str, Fit]) -> dict[str, pd.DataFrame]:
    """Each of the `KINDS` of residual, with a column for each fit."""
    return {
        kind: pd.DataFrame({name: of(fit) for name, fit in fits.items()})
        for kind, of in KINDS.items()
    }
