"""Whether a model's own simulated variance runs away: Ballestra et al., Section 5.2."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from scorejump.filters.simulation import EXPLOSION, Simulation, exploded_by
from scorejump.models.base import Model
from scorejump.models.garch.affine import DVSDJ, GARCHJ, VARIANCE_FLOOR
from scorejump.models.score_driven.sdsdj import SDSDJ2
from scorejump.models.specification import Params
from scorejump.report.checks import last_digit, published_table
from scorejump.report.estimates import published_params

DAYS, PATHS = 365, 1000  # the paper's design
# SDJ with the unadjusted score: at the adjusted model's estimates, and at its own.
KEPT, REFITTED = "SDJ unadjusted", "SDJ unadjusted, refitted"

Cases = Mapping[str, tuple[Model, Params]]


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


def _table_1(model: Model) -> pd.DataFrame:
    return published_table("ballestra-estimates").groupby("model").get_group(model.family)


def published_fates(cases: Cases, seed: int) -> dict[str, pd.DataFrame]:
    """The fates at the paper's estimates, for each case that has any."""
    return {
        label: simulated_fates(model, published_params(_table_1(model)), seed)
        for label, (model, _) in cases.items()
        if label != REFITTED
    }


class Diagnostics(NamedTuple):
    """How far the paper's printed estimates can stand for its fits."""

    nearby: pd.Series  # SDSDJ-2's share of explosions at parameters that would print the same
    paths: int  # behind each of those shares
    filtered: pd.Series  # SDSDJ-2's variance on the actual returns
    floored: dict[str, float]  # each GARCH model's share of simulated days on the variance floor


def diagnose_published(returns: pd.Series, draws: int, paths: int, seed: int) -> Diagnostics:
    """Try `draws` roundings of SDSDJ-2's estimates, and run the printed ones as they stand."""
    model, printed = SDSDJ2(), _table_1(SDSDJ2())
    centre = published_params(printed)
    digit = printed.set_index("parameter")["estimate"].map(last_digit) * np.sign(centre)
    # The printed figures may have been rounded or cut short.
    nearby = shares_within(model, centre - digit / 2, centre + digit, draws, paths, seed)
    floored = {}
    for garch in (GARCHJ(), DVSDJ()):
        simulation = garch.simulate(published_params(_table_1(garch)), DAYS, PATHS, seed=seed)
        floored[garch.label] = float((simulation.variance.to_numpy() <= VARIANCE_FLOOR).mean())
    return Diagnostics(nearby, paths, model.fix(returns, centre).states["variance"], floored)
