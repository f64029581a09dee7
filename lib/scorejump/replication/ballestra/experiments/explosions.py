"""Whether a model's own simulated variance runs away: Ballestra et al., Section 5.2."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from scorejump.filters.simulation import EXPLOSION, Simulation, exploded_by
from scorejump.models.base import Model
from scorejump.models.specification import Params

DAYS, PATHS = 365, 1000  # the paper's design


def fates(simulation: Simulation) -> pd.DataFrame:
    """For each path: the `day` on which it exploded, if it did, and its `largest` variance so far.

    A path also counts as exploded if it ceases to be a number while its variance is in range.
    """
    variance = simulation.variance.to_numpy()
    gone = exploded_by(simulation.returns.to_numpy(), variance)
    last = np.where(gone[-1], gone.argmax(axis=0), len(gone) - 1)
    largest = np.fmax.accumulate(variance)[last, np.arange(len(last))]
    return pd.DataFrame({"day": np.where(gone[-1], last + 1, np.nan), "largest": largest})


def simulated_fates(
    model: Model, params: Params, seed: int, days: int = DAYS, paths: int = PATHS
) -> pd.DataFrame:
    """The fates of paths that start from the parameters' own first states."""
    return fates(model.simulate(params, days, paths, seed=seed))


def summary(cases: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """For each case's fates: the shares that `exploded` and that `passed` the limit on the
    variance, the mean `day` of an explosion, and quantiles of the largest variance.
    """
    rows = {
        label: {
            "exploded": each["day"].notna().mean(),
            "passed": (each["largest"] > EXPLOSION).mean(),
            "day": each["day"].mean(),
        }
        | {
            # Interpolation would make NaN of an infinite variance.
            name: np.quantile(each["largest"], level, method="inverted_cdf")
            for name, level in [("median", 0.5), ("99%", 0.99), ("highest", 1.0)]
        }
        for label, each in cases.items()
    }
    return pd.DataFrame(rows).T


def shares_within(
    model: Model, one: pd.Series, other: pd.Series, draws: int, paths: int, seed: int
) -> pd.Series:
    """The share of paths that explode, at each of many parameter sets drawn between two corners."""
    weights = np.random.default_rng(seed).random((draws, len(one)))
    return pd.Series(
        model.simulate(one + each * (other - one), DAYS, paths, seed=seed + draw).exploded.mean()
        for draw, each in enumerate(weights)
    )
