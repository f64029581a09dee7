"""Figures of fitted models."""

from collections.abc import Mapping, Sequence
from typing import Any

import matplotlib.dates
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from scorejump.models.result import Fit
from scorejump.pricing.contracts import TRADING_DAYS
from scorejump.report.style import GREY, RC, WIDTH, colour

_AXIS_LABELS = {
    "volatility": "$\\sqrt{h_t}$, % a year",
    "intensity": "Intensity, jumps a day",
    "expected_jumps": "Expected jumps",
    "skewness": "Skewness",
    "kurtosis": "Kurtosis",
}


def annualised(variance: Any) -> Any:
    """A daily variance as a volatility in percent a year."""
    return 100 * np.sqrt(TRADING_DAYS * variance)


def panels(rows: int = 1, columns: int = 1, height: float = 3.0, **options: Any) -> Any:
    """A figure as wide as the text, and its axes."""
    return plt.subplots(rows, columns, figsize=(WIDTH, height), **options)


def through_time(axes: Axes, series: pd.Series, tint: str, ticks: int = 9, **style: Any) -> None:
    """Draw a daily series, with no more date labels than fit."""
    style.setdefault("linewidth", 0.6)
    axes.plot(series.index, series.to_numpy(), color=tint, **style)
    if isinstance(series.index, pd.DatetimeIndex):
        locator = matplotlib.dates.AutoDateLocator(minticks=2, maxticks=ticks)
        axes.xaxis.set_major_locator(locator)
        axes.xaxis.set_major_formatter(matplotlib.dates.ConciseDateFormatter(locator))


def _states(fit: Fit) -> pd.DataFrame:
    states = fit.states
    return states.assign(volatility=annualised(states["variance"]))


def plot_fit(fit: Fit) -> Figure:
    """Returns and volatility, and where the model has them, the intensity and the jumps."""
    states, label = _states(fit), fit.model.label
    rows = ["volatility"]
    rows += ["intensity"] if states["intensity"].nunique() > 1 else []
    rows += ["expected_jumps"] if states["intensity"].any() else []
    with plt.rc_context(RC):
        figure, axes = panels(len(rows) + 1, height=1.8 * len(rows) + 2.2, sharex=True)
        through_time(axes[0], 100 * fit.returns, GREY)
        axes[0].set(title=label, ylabel="Log return, %")
        for each, row in zip(axes[1:], rows, strict=True):
            through_time(each, states[row], colour(label))
            each.set_ylabel(_AXIS_LABELS[row])
        figure.align_ylabels()
    return figure


def plot_states(fits: Sequence[Fit], rows: Sequence[str], period: slice) -> Figure:
    """One column for each fit and one row for each state, on shared scales."""
    figure, axes = panels(
        len(rows), len(fits), 1.65 * len(rows) + 0.4, sharex=True, sharey="row", squeeze=False
    )
    for column, fit in zip(axes.T, fits, strict=True):
        states = _states(fit).loc[period]
        column[0].set_title(fit.model.label)
        for each, row in zip(column, rows, strict=True):
            through_time(each, states[row], colour(fit.model.label), ticks=12 // len(fits) + 1)
    for each, row in zip(axes[:, 0], rows, strict=True):
        each.set_ylabel(_AXIS_LABELS[row])
        if row == "intensity":
            each.set_yscale("log")
            each.set_ylim(bottom=max(each.get_ylim()[0], 1e-3))
    figure.align_ylabels()
    return figure


def plot_paths(paths: Mapping[str, pd.Series], label: str) -> Figure:
    """One row for each model's series, on one scale."""
    figure, grid = panels(
        len(paths), height=1.1 * len(paths) + 0.4, sharex=True, sharey=True, squeeze=False
    )
    for axes, (model, series) in zip(grid[:, 0], paths.items(), strict=True):
        through_time(axes, series, colour(model))
        axes.set_title(model, loc="left", size=10.5, pad=2)
    figure.supylabel(label, size=11)
    return figure


def plot_quantiles(rows: Mapping[str, Mapping[str, pd.Series]]) -> Figure:
    """Q-Q plots: a row for each kind of residual, and a column for each model."""
    columns = len(next(iter(rows.values())))
    figure, grid = panels(
        len(rows), columns, 1.9 * len(rows) + 0.4, sharex=True, sharey=True, squeeze=False
    )
    for row, (kind, models) in zip(grid, rows.items(), strict=True):
        row[0].set_ylabel(kind)
        for axes, top, (model, pairs) in zip(row, grid[0], models.items(), strict=True):
            axes.axline((0, 0), slope=1, color=GREY, linewidth=0.7)
            axes.plot(pairs, ".", color=colour(model), markersize=2.5)
            axes.set_xticks([-3, 0, 3])
            top.set_title(model, size=10.5)
    figure.supxlabel("Normal quantile", size=11)
    return figure
