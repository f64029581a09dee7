"""How well wrong models filter the variance of Bates paths: Ballestra et al., Section 5.1."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from scorejump.errors import require_count
from scorejump.execution import run_blocks
from scorejump.models.base import Model
from scorejump.replication.ballestra.experiments.bates import Bates, Paths
from scorejump.replication.ballestra.experiments.rare_jumps import fit_with_rare_jumps
from scorejump.report.gaps import Gap, median_gap

# Which of a fit's states stands for the variance: h alone, or h and what the jumps add.
Reading = Literal["variance", "total_variance"]
READINGS: tuple[Reading, ...] = ("variance", "total_variance")
OUTCOMES = ("confirmed", "unconfirmed", "failed")
POWERS = {"MAE": 1, "MSE": 2}
BY_INTENSITY = (["SDJ", "GARCHJ"], ["SDSDJ-1", "SDSDJ-2", "DVSDJ"])  # constant, and moving
ALL_PATHS, NO_JUMP, SOME_JUMP = "All paths", "Paths with no jump", "Paths with a jump"
WITH_JUMPS = "All paths, counting the jumps' variance"

_BLOCK = 10  # paths
_RESAMPLES = 2000


@dataclass(frozen=True, eq=False)
class Experiment:
    """Simulated paths, and what each model made of them."""

    paths: Paths
    outcomes: pd.DataFrame  # one of OUTCOMES for each path (rows) and model
    filtered: dict[Reading, Any]  # (model, day, path) arrays, NaN where the fit failed

    @property
    def usable(self) -> pd.Series:
        """For each path, whether every model has a filter, so that all can be compared on it."""
        return (self.outcomes != "failed").all(axis=1)

    @property
    def confirmed(self) -> pd.Series:
        """For each path, whether every model has a confirmed maximum."""
        return (self.outcomes == "confirmed").all(axis=1)

    @property
    def jumped(self) -> pd.Series:
        return pd.Series(self.paths.jumps.any(axis=0))

    def tally(self) -> pd.DataFrame:
        """How many fits of each model (rows) had each outcome."""
        return pd.DataFrame({outcome: (self.outcomes == outcome).sum() for outcome in OUTCOMES})

    def losses(
        self, power: int, reading: Reading = "variance", among: pd.Series | None = None
    ) -> pd.DataFrame:
        """The mean of |filtered - true variance| ** power, for each usable path and model."""
        means = (np.abs(self.filtered[reading] - self.paths.variance) ** power).mean(axis=1)
        keep = self.usable if among is None else self.usable & among
        return pd.DataFrame(means.T, columns=self.outcomes.columns)[keep]

    def comparisons(self) -> dict[str, dict[str, pd.DataFrame]]:
        """Both kinds of `losses`, on parts of the experiment and with the other reading."""
        parts: dict[str, tuple[Reading, pd.Series]] = {
            ALL_PATHS: ("variance", self.usable),
            NO_JUMP: ("variance", ~self.jumped),
            SOME_JUMP: ("variance", self.jumped),
            "Paths with every maximum confirmed": ("variance", self.confirmed),
            WITH_JUMPS: ("total_variance", self.usable),
        }
        return {
            title: {loss: self.losses(power, *part) for loss, power in POWERS.items()}
            for title, part in parts.items()
        }

    def variances(self, path: int, reading: Reading = "variance") -> pd.DataFrame:
        """The true and filtered variances of one path, by day."""
        return self._by_day(self.paths.variance[:, path], self.filtered[reading][:, :, path])

    def mean_volatility(self, reading: Reading = "variance") -> pd.DataFrame:
        """The true and filtered daily volatilities by day, averaged over the usable paths."""
        both = self.paths.variance, self.filtered[reading]
        return self._by_day(*(np.sqrt(each[..., self.usable]).mean(axis=-1) for each in both))

    def _by_day(self, true: Any, filtered: Any) -> pd.DataFrame:
        days = pd.RangeIndex(1, len(true) + 1, name="day")
        return pd.DataFrame(np.vstack([true, filtered]).T, days, ["True", *self.outcomes])


def run_experiment(
    models: Sequence[Model], process: Bates, days: int, paths: int, seed: int
) -> Experiment:
    """Fit every model to every path. A smaller run's paths are the first of a larger one's."""
    require_count("paths", paths)
    tasks = [
        (tuple(models), process, days, min(_BLOCK, paths - first), (seed, first))
        for first in range(0, paths, _BLOCK)
    ]
    simulated, outcomes, filtered = zip(*run_blocks(_block, tasks, "Bates paths"), strict=True)
    return Experiment(
        Paths(*map(np.hstack, zip(*simulated, strict=True))),
        pd.concat(outcomes, ignore_index=True),
        dict(zip(READINGS, np.concatenate(filtered, axis=-1), strict=True)),
    )


def _block(
    models: Sequence[Model], process: Bates, days: int, paths: int, seed: tuple[int, int]
) -> tuple[Paths, pd.DataFrame, Any]:
    simulated = Paths._make(each[:, :paths] for each in process.simulate(days, _BLOCK, seed))
    outcomes = pd.DataFrame("failed", range(paths), [model.label for model in models])
    filtered = np.full((len(READINGS), len(models), days, paths), np.nan)
    for path in range(paths):
        for column, model in enumerate(models):
            fit = fit_with_rare_jumps(model, simulated.returns[:, path].copy())
            if fit is not None:
                outcomes.iloc[path, column] = "confirmed" if fit.converged else "unconfirmed"
                filtered[:, column, :, path] = fit.states[list(READINGS)].T
    return simulated, outcomes, filtered


def relative_losses(losses: pd.DataFrame, reference: str, seed: int) -> pd.DataFrame:
    """Each model's mean loss over the reference's, with a 95% interval, and the median path's.

    The bootstrap resamples whole paths, so the luck that the models share on a path cancels.
    With fewer than two paths there is no interval.
    """
    low = high = np.full(losses.shape[1], np.nan)
    if (size := len(losses)) > 1:
        draws = np.random.default_rng(seed).integers(size, size=(_RESAMPLES, size))
        totals = np.array([losses[model].to_numpy()[draws].sum(axis=1) for model in losses])
        ratios = totals / totals[list(losses).index(reference)]
        low, high = np.quantile(ratios, [0.025, 0.975], axis=1)
    return pd.DataFrame(
        {
            "ratio": losses.mean() / losses[reference].mean(),
            "low": low,
            "high": high,
            "median": losses.div(losses[reference], axis=0).median(),
        }
    )


def median_ratio(losses: pd.DataFrame, one: str, other: str) -> Gap:
    """The median over paths of one model's loss over the other's, with the sign test's interval."""
    if losses.empty:
        return Gap(np.nan, -np.inf, np.inf)
    return median_gap(losses[one] / losses[other])


def mean_ratio(losses: pd.DataFrame, one: str, other: str) -> Gap:
    """The paper's criterion, a ratio of mean losses, with the interval of `relative_losses`."""
    # The resampling only evaluates an integral, so it needs no seed of the run's.
    row = relative_losses(losses[[one, other]], other, seed=0).loc[one]
    low, high = row[["low", "high"]].fillna({"low": -np.inf, "high": np.inf})
    return Gap(row["ratio"], low, high)


def worst_share(losses: pd.DataFrame) -> pd.Series:
    """The share of each model's total loss that its worst hundredth of the paths makes up."""
    count = max(len(losses) // 100, 1)
    return losses.apply(lambda each: each.nlargest(count).sum()) / losses.sum()
