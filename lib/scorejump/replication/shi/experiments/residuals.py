"""Residuals of a fit, and their distance from the standard normal."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from scipy import special, stats

from scorejump.models.diagnostics import probability_transforms
from scorejump.models.result import Fit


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


def distances(residuals: pd.Series) -> pd.Series:
    """The deviation, the widest gap of the Q-Q plot within three, and Jarque and Bera's p-value."""
    pairs = quantile_pairs(residuals).loc[-3:3]
    return pd.Series(
        {
            "deviation": residuals.std(),
            "gap": np.abs(pairs - pairs.index).max(),
            "p": stats.jarque_bera(residuals).pvalue,
        }
    )


KINDS = {"Filtered shock": filtered_shocks, "Fair residual": normal_scores}


def by_kind(fits: Mapping[str, Fit]) -> dict[str, pd.DataFrame]:
    """Each of the `KINDS` of residual, with a column for each fit."""
    return {
        kind: pd.DataFrame({name: of(fit) for name, fit in fits.items()})
        for kind, of in KINDS.items()
    }
