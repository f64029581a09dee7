"""Out-of-sample backtests: running the blocks, and screening their forecasts."""

import warnings
from collections.abc import Mapping, Sequence
from itertools import islice

import numpy as np
import pandas as pd
from scipy import stats

from scorejump.errors import DataWarning, InputError, require_count
from scorejump.estimation.sample import Rate, Returns, Sample, why_inestimable
from scorejump.execution import Workers, run_blocks
from scorejump.models.inputs import checked_sample
from scorejump.numerics.compiled import Array
from scorejump.risk.estimates import MEASURES
from scorejump.risk.plausibility import implausibility
from scorejump.workflows.backtesting.benchmarks import historical_risk
from scorejump.workflows.backtesting.design import Block, Design, Forecaster
from scorejump.workflows.backtesting.results import Backtest
from scorejump.workflows.backtesting.rolling import Models, rolling_models


def backtest(
    models: Models,
    returns: Returns,
    *,
    window: int | None = None,
    horizon: int = 5,
    levels: float | Sequence[float] = (0.01, 0.05),
    paths: int = 100_000,
    refit_every: int = 1,
    rate: Rate = 0.0,
    seed: int = 0,
    jobs: int | None = None,
    scheduler: str | None = None,
    check: bool = True,
) -> Backtest:
    """Refit on a rolling window, forecast from each day, and compare with what followed.

    Finished blocks are stored, so a run that is stopped resumes.

    Parameters
    ----------
    models
        One model or several, each as `sj.GARCH()`, `sj.GARCH` or "garch". A dictionary's keys
        become their labels.
    returns, rate, check
        As for `Model.fit`.
    window
        The returns in each fit: by default a fifth of the sample.
    horizon, levels, paths, seed
        As for `Fit.forecast`.
    refit_every
        Days between refits. The filter runs on between them.
    jobs, scheduler
        The number of local processes, one a core by default; or the address of a Dask scheduler.

    Returns
    -------
    Backtest

    Examples
    --------
    >>> sj.backtest(sj.GARCH(), returns, window=1000, horizon=1, refit_every=50, jobs=1)
    <Backtest of GARCH: 258 windows of 1000 returns>
    """
    forecasters = rolling_models(models)
    require_count("seed", seed, least=0)
    sample = checked_sample(returns, rate, check)
    window = default_window(len(sample)) if window is None else window
    design = Design(window, horizon, tuple(np.atleast_1d(levels)), paths, refit_every)
    firsts = range(len(sample) - window)
    if firsts and all(why_inestimable(sample[day : day + window]) for day in firsts):
        message = "No window can be fitted, so every forecast is historical simulation."
        warnings.warn(f"{message} {why_inestimable(sample[:window])}", DataWarning, stacklevel=2)
    for each in forecasters:
        if each.model.measures:
            each.model.scale(sample)  # refuses bad measures, for which every window would fall back
    return run_backtest(forecasters, sample, design, seed, Workers(jobs, scheduler))


def default_window(days: int) -> int:
    """A fifth of the sample, but a year if there are two, and otherwise half."""
    return max(days // 5, min(250, days // 2), 100)


def run_backtest(
    forecasters: Sequence[Forecaster],
    sample: Sample,
    design: Design,
    seed: int,
    workers: Workers | None = None,
    title: str = "Backtest",
) -> Backtest:
    labels = [each.label for each in forecasters]
    if not labels or len(set(labels)) < len(labels):
        raise InputError("A backtest needs at least one model, and each only once.")
    if len(sample) <= design.window + design.horizon:
        raise InputError(
            f"A window of {design.window} and a horizon of {design.horizon} need more than "
            f"{design.window + design.horizon} returns, but there are {len(sample)}."
        )
    firsts = range(0, len(sample) - design.window, design.block)
    span = design.window + design.block
    parts = {day: sample[day : day + span] for day in firsts}
    tasks = [
        (each, part.returns, part.rate, design, (seed, day), part.measures)
        for each in forecasters
        for day, part in parts.items()
    ]
    blocks = iter(run_blocks(_forecast_block, tasks, title, workers))
    tables = [
        _tabulate(
            Block(*map(np.concatenate, zip(*islice(blocks, len(firsts)), strict=True))),
            sample,
            design,
        )
        for _ in forecasters
    ]
    forecasts, windows = (
        pd.concat(parts, keys=pd.CategoricalIndex(labels, labels), names=["model"])
        .reset_index("model")
        .reset_index(drop=True)
        .astype({"model": pd.CategoricalDtype(labels)})
        for parts in zip(*tables, strict=True)
    )
    return Backtest(forecasts, windows, design.window)


def _forecast_block(
    forecaster: Forecaster,
    returns: Array,
    rate: Array,
    design: Design,
    seed: tuple[int, int],
    measures: Mapping[str, Array] | None = None,
) -> Block:
    sample = Sample(pd.RangeIndex(len(returns)), returns, rate, measures or {})
    block = forecaster.forecast(sample, design, np.random.default_rng(seed))
    return _screened(block, returns, design)


def _screened(block: Block, returns: Array, design: Design) -> Block:
    """Let historical simulation stand in where the model gave no forecast, or an implausible one.

    The likelihood never sees the state that the window's last return produces, so that state can be
    wild even at a true maximum. One such day would outweigh all the others in a mean loss.
    """
    for day, risk in enumerate(block.risk):
        past = returns[day : day + design.window]
        if not implausibility(risk, block.variance[day], design.levels, past):
            continue
        block.risk[day], block.source[day] = historical_risk(past, design), "historical"
        block.variance[day], block.error[day] = past.var(), 0.0
        # The model is not excused from scoring: it gets the window's normal density.
        block.log_score[day] = stats.norm.logpdf(
            returns[day + design.window], past.mean(), max(past.std(), 1e-6)
        )
    return block


def _tabulate(block: Block, sample: Sample, design: Design) -> tuple[pd.DataFrame, pd.DataFrame]:
    row, ahead, level = np.indices(block.risk.shape[:3]).reshape(3, -1)
    known = row + design.window + ahead < len(sample)
    row, ahead, level = row[known], ahead[known], level[known]
    origin, target = row + design.window - 1, row + design.window + ahead
    growth = sample.returns.cumsum()
    forecasts = pd.DataFrame(
        {"origin": sample.index[origin], "target": sample.index[target], "horizon": ahead + 1}
        | {"level": np.take(design.levels, level)}
        | dict(zip(MEASURES, block.risk[row, ahead, level].T, strict=True))
        | {"exploded": block.exploded[row, ahead], "realised": sample.returns[target]}
        | {"cumulative_realised": growth[target] - growth[origin]}
        | {f"{name}_error": block.error[row, ahead, level, k] for k, name in enumerate(MEASURES)}
    )
    origins = sample.index[design.window - 1 : -1]
    windows = {"origin": origins, "source": block.source, "log_score": block.log_score}
    return forecasts, pd.DataFrame(windows | {"variance": block.variance})
