"""Figures of returns, and of several fitted models side by side."""

from collections.abc import Mapping, Sequence

import pandas as pd
from matplotlib.figure import Figure

from scorejump.models.result import Fit
from scorejump.plotting.axes import panels, through_time
from scorejump.plotting.states import STATE_LABELS, with_volatility
from scorejump.plotting.style import GREY, colour


def plot_returns(returns: pd.Series, tint: str, height: float, linewidth: float = 0.6) -> Figure:
    """Daily log returns, in percent."""
    figure, axes = panels(height=height)
    through_time(axes, 100 * returns, tint, linewidth=linewidth)
    axes.set_ylabel("Log return, %")
    return figure


def plot_states(fits: Sequence[Fit], rows: Sequence[str], period: slice) -> Figure:
    """One column for each fit and one row for each state, on shared scales."""
    figure, axes = panels(
        len(rows), len(fits), 1.65 * len(rows) + 0.4, sharex=True, sharey="row", squeeze=False
    )
    for column, fit in zip(axes.T, fits, strict=True):
        states = with_volatility(fit.states).loc[period]
        column[0].set_title(fit.model.label)
        for each, row in zip(column, rows, strict=True):
            through_time(each, states[row], colour(fit.model.label), ticks=12 // len(fits) + 1)
    for each, row in zip(axes[:, 0], rows, strict=True):
        each.set_ylabel(STATE_LABELS[row])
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
