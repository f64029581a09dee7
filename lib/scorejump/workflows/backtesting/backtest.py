"""Out-of-sample backtests: running the blocks, and judging their forecasts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view
from scipy import stats

from scorejump.errors import InputError
from scorejump.estimation.sample import Rate, Returns, Sample, make_sample
from scorejump.execution import Workers, run_blocks
from scorejump.models.base import Model
from scorejump.numerics.compiled import Array
from scorejump.risk.coverage import coverage_tests
from scorejump.risk.forecast import MEASURES
from scorejump.risk.losses import confidence_set_pvalues, quantile_loss, shortfall_loss
from scorejump.workflows.backtesting.benchmarks import historical_risk
from scorejump.workflows.backtesting.design import Block, Design, Forecaster
from scorejump.workflows.backtesting.rolling import RollingModel

_ABSURD = 3.0  # a single day's VaR, over the largest move in its window
_CELL = ["level", "horizon"]


@dataclass(frozen=True, eq=False, repr=False)
class Backtest:
    """Rolling forecasts beside what happened.

    `forecasts` has a row for each model, origin, horizon and level whose target is in the sample.
    `windows` has one for each model and origin: the `source` of its forecast, and the next
    return's `log_score` and forecast `variance`.

    Examples
    --------
    >>> result = sj.backtest(sj.GARCH(), returns, horizon=1, refit_every=250, jobs=1)
    >>> result.summary().index.names
    FrozenList(['model', 'level', 'horizon'])
    """

    forecasts: pd.DataFrame
    windows: pd.DataFrame
    window: int

    def __repr__(self) -> str:
        models, origins = self.windows["model"].unique(), self.windows["origin"].nunique()
        return f"<Backtest of {', '.join(models)}: {origins} windows of {self.window} returns>"

    def scored(self, cumulative: bool = False) -> pd.DataFrame:
        """`forecasts` with each one's `hit`, `quantile_loss` and `shortfall_loss`."""
        table, prefix = self.forecasts, "cumulative_" if cumulative else ""
        realised, var, es = (table[prefix + name] for name in ("realised", "var", "es"))
        return table.assign(
            hit=realised < var,
            quantile_loss=quantile_loss(realised, var, table["level"]),
            shortfall_loss=shortfall_loss(realised, var, es, table["level"]),
        )

    def summary(self, cumulative: bool = False) -> pd.DataFrame:
        """Hits, coverage tests and mean losses, by model, level and horizon."""
        rows = {
            key: coverage_tests(cell["hit"], key[1])
            | cell[["quantile_loss", "shortfall_loss"]].mean().to_dict()
            | {"exploded": cell["exploded"].sum()}
            for key, cell in self.scored(cumulative).groupby(["model", *_CELL], observed=True)
        }
        return pd.DataFrame.from_dict(rows, orient="index").rename_axis(["model", *_CELL])

    def confidence_set(self, loss: str = "quantile_loss", seed: int = 0) -> pd.DataFrame:
        """Model Confidence Set p-values by level and horizon (rows) and model."""
        if loss not in ("quantile_loss", "shortfall_loss"):
            raise InputError(f"Unknown loss {loss!r}. Choose quantile_loss or shortfall_loss.")
        rows = {
            key: confidence_set_pvalues(cell.pivot(index="origin", columns="model")[loss], seed)
            for key, cell in self.scored().groupby(_CELL)[["origin", "model", loss]]
        }
        return pd.DataFrame(rows).T.rename_axis(_CELL)

    def sources(self) -> pd.DataFrame:
        """How many of each model's origins had each source."""
        return pd.crosstab(self.windows["model"], self.windows["source"])

    def only(self, labels: Sequence[str]) -> "Backtest":
        """The backtest of these models alone."""
        forecasts, windows = (
            table[table["model"].isin(labels)].assign(
                model=lambda kept: kept["model"].cat.set_categories(labels)
            )
            for table in (self.forecasts, self.windows)
        )
        return Backtest(forecasts, windows, self.window)


def backtest(
    models: Model | Sequence[Model],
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
) -> Backtest:
    """Refit on a rolling window, forecast from each day, and compare with what followed.

    Finished blocks are stored, so a run that is stopped resumes.

    Parameters
    ----------
    models
        One model, or several.
    returns, rate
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
    sample = make_sample(returns, rate)
    window = default_window(len(sample)) if window is None else window
    design = Design(window, horizon, tuple(np.atleast_1d(levels)), paths, refit_every)
    models = models if isinstance(models, Sequence) else [models]
    for model in models:
        if model.measures:
            model.scale(sample)  # refuses bad measures, for which every window would fall back
    forecasters = [RollingModel(each) for each in models]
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
    largest = sliding_window_view(np.abs(returns[:-1]), design.window).max(axis=1)
    usable = (
        np.isfinite(block.risk).all(axis=(1, 2, 3))
        & (np.abs(block.risk[..., 0]).max(axis=(1, 2)) <= _ABSURD * largest)
        & (block.risk[:, 0, :, 1] < 0).all(axis=1)
    )
    for day in np.flatnonzero(~usable):
        past = returns[day : day + design.window]
        block.risk[day], block.source[day] = historical_risk(past, design), "historical"
        block.variance[day] = past.var()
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
    )
    origins = sample.index[design.window - 1 : -1]
    windows = {"origin": origins, "source": block.source, "log_score": block.log_score}
    return forecasts, pd.DataFrame(windows | {"variance": block.variance})
