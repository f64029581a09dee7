"""The Monte Carlo study of Blasques, Lucas and van Vlodrop (2021), Sections 3 and 4."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from scorejump.estimation.newton import THOROUGH
from scorejump.estimation.sample import Sample
from scorejump.execution import run_blocks
from scorejump.models import GARCH, TGARCH, TGAS, LogGAS
from scorejump.models.base import Model
from scorejump.models.result import Fit
from scorejump.models.return_equation import Scale
from scorejump.numerics.compiled import Array
from scorejump.replication.blasques.experiments.directions import HIGH, directions, opposite_share
from scorejump.replication.blasques.experiments.judging import expected_divergence, mark
from scorejump.replication.blasques.experiments.stochastic_volatility import Path, Process
from scorejump.replication.blasques.experiments.true_density import grid_filter, particle_filter

MODELS = (GARCH(), TGARCH(), TGAS(), LogGAS())
PAIR = (TGARCH(), TGAS())
TAILS = (3, 5, 9)
LIMIT, FINITE = "pseudo-true", "estimated"

DAYS = 1_000  # of an estimation sample, and of a path that leads to a given variance
BURN_IN = 1_000
LEVELS = np.arange(1, 21) / 200
EXTREME = float(special.ndtri(HIGH))  # a high or low log variance, in long-run standard deviations
FINAL_STATES = np.linspace(-3, 3, 9)  # in the same units

_BLOCK = 40  # samples: whole lanes, and a few seconds' work


class Stream(IntEnum):
    """Each use of random numbers has its own."""

    SHORT, LONG, JUDGED, PARTICLES, BACKWARD, SET_PATHS, THEOREM = range(7)


class Design(NamedTuple):
    samples: int
    long_days: int  # of the path that gives pseudo-true values, and of the one that judges
    particles: int  # with none, only the grid gives the true density
    backward_paths: int
    seed: int


def generator_for(seed: int, stream: Stream, nu: int, number: int = 0) -> np.random.Generator:
    return np.random.default_rng([seed, stream, nu, number])


def fit_as_simulated(model: Model, returns: Array) -> Fit:
    """A fit with the mean held at zero, in the paper's units, which `Model.fit` would refuse."""
    sample = Sample(pd.RangeIndex(len(returns)), returns, np.zeros(len(returns)))
    starts = model.starting_points(Scale.of(returns))
    return model.estimate(sample, starts, {"mu": 0.0}, effort=THOROUGH)


def relative(rival: Any, reference: Any) -> Any:
    """The gap between two losses over the larger: positive where `reference` is better."""
    return (rival - reference) / np.maximum(rival, reference)


def _judged_path(nu: int, design: Design) -> Path:
    generator = generator_for(design.seed, Stream.JUDGED, nu)
    return Process(nu).simulate(BURN_IN + design.long_days, generator)


def _truth(nu: int, design: Design) -> dict[str, float]:
    process, returns = Process(nu), _judged_path(nu, design).returns
    grid = grid_filter(process, returns)[BURN_IN:]
    if not design.particles:
        return {"grid": grid.mean()}
    generator = generator_for(design.seed, Stream.PARTICLES, nu)
    gaps = particle_filter(process, returns, design.particles, generator)[BURN_IN:] - grid
    return {
        "grid": grid.mean(),
        "particle": grid.mean() + gaps.mean(),
        "gap": gaps.mean(),
        "daily_gap": np.sqrt(np.mean(gaps**2)),
    }


def _table(fits: Sequence[Fit]) -> Array:
    return np.array([fit.vector for fit in fits]).T


def _marks(fits: Sequence[Fit], path: Path, process: Process) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A row for each fit of one model: its estimates and marks, and its excess of VaR breaks."""
    group = np.digitize(np.log(path.variance) / process.spread, [-EXTREME, EXTREME])
    marks = mark(fits[0].model.rule, _table(fits), path, BURN_IN, group, LEVELS)
    summary = pd.DataFrame(_table(fits).T, columns=fits[0].model.names).assign(
        converged=[fit.converged for fit in fits],
        on_bound=[bool(fit.on_bound) for fit in fits],
        log_score=marks.log_score,
        rmse=marks.rmse,
    )
    overall = np.average(marks.breaks, axis=0, weights=np.bincount(group[BURN_IN:]))
    shares = {"all": overall, "high": marks.breaks[2], "low": marks.breaks[0]}
    excess = {name: pd.DataFrame(each.T - LEVELS, columns=LEVELS) for name, each in shares.items()}
    return summary, pd.concat(excess, axis=1, names=["state", "level"])


def _given_final_variance(fits: dict[str, list[Fit]], nu: int, design: Design) -> pd.DataFrame:
    process, columns = Process(nu), {}
    for final in np.exp(process.spread * FINAL_STATES):
        generator = generator_for(design.seed, Stream.BACKWARD, nu)
        paths = process.leading_to(final, design.backward_paths, DAYS, generator).returns
        rival, reference = (
            expected_divergence(m.rule, _table(fits[m.label]), process, paths, np.array([final]))[0]
            for m in PAIR
        )
        columns[final] = relative(rival, reference)
    return pd.DataFrame(columns).rename_axis(columns="final_variance")


def pseudo_true(model: Model, nu: int, design: Design) -> Fit:
    """The estimates from one long path, which is not the one that judges them."""
    path = Process(nu).simulate(design.long_days, generator_for(design.seed, Stream.LONG, nu))
    return fit_as_simulated(model, path.returns)


def _block(kind: str, nu: int, numbers: range, design: Design) -> list[pd.DataFrame]:
    process, path = Process(nu), _judged_path(nu, design)
    if kind == LIMIT:
        fits = {model.label: [pseudo_true(model, nu, design)] for model in MODELS}
    else:
        generators = (generator_for(design.seed, Stream.SHORT, nu, each) for each in numbers)
        samples = [process.simulate(DAYS, generator).returns for generator in generators]
        fits = {m.label: [fit_as_simulated(m, each) for each in samples] for m in MODELS}

    index = pd.MultiIndex.from_product([[kind], [nu], numbers], names=["kind", "tails", "sample"])
    summaries, breaks = {}, {}
    for label, each in fits.items():
        summaries[label], breaks[label] = (t.set_axis(index) for t in _marks(each, path, process))
    if kind == LIMIT:
        pair = [fits[model.label][0] for model in PAIR]
        opposite = {"opposite": opposite_share(pair, path, BURN_IN)}
        for fit in pair:
            steps = directions(fit, path, process, BURN_IN) | opposite
            summaries[fit.model.label] = summaries[fit.model.label].assign(**steps)
    by_model = [pd.concat(tables, names=["model"]) for tables in (summaries, breaks)]
    return [*by_model, _given_final_variance(fits, nu, design).set_axis(index)]


@dataclass(frozen=True, eq=False)
class Study:
    """`tails` is the process's degrees of freedom, and `kind` is `LIMIT` or `FINITE`."""

    truth: pd.DataFrame  # by tails: the mean log density under each filter, and their gaps
    fits: pd.DataFrame  # by model, kind, tails and sample: estimates, `divergence` and `rmse`
    each_breaks: pd.DataFrame  # the same rows: the rate of VaR breaks less the level
    each_given: pd.DataFrame  # t-GAS's relative lead over t-GARCH, given the final variance

    @property
    def breaks(self) -> pd.DataFrame:
        return self.each_breaks.groupby(["model", "kind", "tails"]).mean()

    @property
    def given_variance(self) -> pd.DataFrame:
        return self.each_given.groupby(["kind", "tails"]).mean()

    def heeding_news(self) -> "Study":
        """The study without the samples in which t-GAS or t-GARCH estimates alpha as zero."""
        heeds = (self.by_model("alpha")[[model.label for model in PAIR]] > 0).all(axis=1)
        fits, breaks = (
            table[heeds.loc[table.index.droplevel("model")].to_numpy()]
            for table in (self.fits, self.each_breaks)
        )
        return Study(self.truth, fits, breaks, self.each_given[heeds])

    def by_model(self, column: str) -> pd.DataFrame:
        return self.fits[column].unstack("model")[[model.label for model in MODELS]]

    def leads(self, loss: str, reference: str = "t-GAS") -> pd.DataFrame:
        """The reference's relative lead over each other model (columns) in each sample."""
        # On a short path, chance can put a model's measured divergence below zero.
        losses = self.by_model(loss).clip(lower=np.finfo(float).tiny)
        return losses.drop(columns=reference).apply(relative, args=(losses[reference],))


def run_study(design: Design, tails: Sequence[int] = TAILS) -> Study:
    return run_studies([design], tails)[0]


def run_studies(designs: Sequence[Design], tails: Sequence[int] = TAILS) -> list[Study]:
    cases = [(nu, design) for design in designs for nu in tails]
    truths = dict(zip(cases, run_blocks(_truth, cases, "True densities"), strict=True))
    tasks = [(LIMIT, nu, range(1), design) for nu, design in cases] + [
        (FINITE, nu, range(first, min(first + _BLOCK, design.samples)), design)
        for nu, design in cases
        for first in range(0, design.samples, _BLOCK)
    ]
    blocks = list(zip(tasks, run_blocks(_block, tasks, "Fits"), strict=True))
    studies = []
    for design in designs:
        truth = pd.DataFrame([truths[nu, design] for nu in tails], pd.Index(tails, name="tails"))
        own = [block for task, block in blocks if task[-1] == design]
        fits, breaks, given = (pd.concat(each).sort_index() for each in zip(*own, strict=True))
        fits["divergence"] = fits["log_score"].rsub(truth["grid"], level="tails")
        studies.append(Study(truth, fits, breaks, given))
    return studies
