"""t-GAS against t-GARCH along variance paths that are set in advance."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from scorejump.execution import run_blocks
from scorejump.replication.blasques.experiments.judging import expected_divergence
from scorejump.replication.blasques.experiments.optimality import (
    DAYS,
    PAIR,
    Design,
    Stream,
    generator_for,
    pseudo_true,
    relative,
)
from scorejump.replication.blasques.experiments.stochastic_volatility import Process

TAILS = (3, 4, 5, 9)
CYCLE = 500
LOW, HIGH = 0.5, 2.0  # about two long-run standard deviations of the process's log variance


def variances(first: int = 0) -> pd.DataFrame:
    """The four paths (columns), from day `first`."""
    day = np.arange(first, DAYS + 1)
    phase = day % CYCLE / CYCLE
    shapes = {
        "Sine": (1 + np.cos(2 * np.pi * phase)) / 2,
        "Pulse": (phase >= 0.25) & (phase < 0.75),
        "Sawtooth": (phase + 0.5) % 1,
    }
    table = LOW + (HIGH - LOW) * pd.DataFrame(shapes, pd.Index(day, name="day"), dtype=float)
    return table.assign(Constant=1.0)


def _leads(nu: int, paths: int, design: Design) -> pd.DataFrame:
    process, shown = Process(nu), variances()
    fits = [pseudo_true(model, nu, design) for model in PAIR]
    # One cycle before day zero lets the filters forget their start.
    whole = variances(first=-CYCLE)
    shocks = process.shocks((paths, len(whole)), generator_for(design.seed, Stream.SET_PATHS, nu))
    leads = {}
    for name in shown:
        returns, variance = np.sqrt(whole[name].to_numpy()) * shocks, shown[name].to_numpy()
        rival, reference = (
            expected_divergence(fit.model.rule, fit.vector[:, None], process, returns, variance)
            for fit in fits
        )
        leads[name] = relative(rival, reference)[:, 0]
    return pd.DataFrame(leads, shown.index)


def leads(paths: int, design: Design, tails: Sequence[int] = TAILS) -> pd.DataFrame:
    """t-GAS's relative lead by day, at pseudo-true values. Columns are by path and tails."""
    return replicated_leads(paths, [design], tails)[0]


def replicated_leads(
    paths: int, designs: Sequence[Design], tails: Sequence[int] = TAILS
) -> list[pd.DataFrame]:
    tasks = [(nu, paths, design) for design in designs for nu in tails]
    tables = iter(run_blocks(_leads, tasks, "Set paths"))
    by_design = ({nu: next(tables) for nu in tails} for _ in designs)
    return [
        pd.concat(each, axis=1, names=["tails", "path"]).swaplevel(axis=1) for each in by_design
    ]


def after_breaks(leads: pd.DataFrame, first: int, last: int) -> pd.DataFrame:
    """The mean lead from `first` to `last` days after each jump of a path, for each tails."""
    jumps = (variances().diff().abs() > (HIGH - LOW) / 2).stack(future_stack=True)
    means = {
        (name, day): leads[name].loc[day + first : day + last].mean()
        for day, name in jumps.index[jumps]
    }
    return pd.DataFrame(means).T.sort_index()


def at_turns(leads: pd.DataFrame, reach: int) -> pd.DataFrame:
    """The mean lead within `reach` days of the sine's peaks, of its troughs, and on other days."""
    since_peak = leads.index.to_numpy() % CYCLE
    distance = np.minimum(since_peak, CYCLE - since_peak)
    near = [distance <= reach, distance >= CYCLE / 2 - reach]
    return leads["Sine"].groupby(np.select(near, ["peak", "trough"], "between")).mean()


class Phases(NamedTuple):
    """Mean leads, with a column for each tails."""

    turns: pd.DataFrame  # as `at_turns`
    at_once: pd.DataFrame  # in the first five days from each jump of the variance
    later: pd.DataFrame  # from 50 to 100 days after it


def phases(leads: pd.DataFrame) -> Phases:
    return Phases(at_turns(leads, 25), after_breaks(leads, 0, 4), after_breaks(leads, 50, 100))
