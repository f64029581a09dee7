"""Figures of realized measures."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from scorejump.plotting.axes import annualised, panels, through_time
from scorejump.plotting.style import FAINT, GREY, INK, colour
from scorejump.replication.alitab.experiments.realized_measures import autocorrelations

_TINTS = {"return": GREY, "rv": INK, "crv": "#3d6a99", "jrv": "#b5651d"}
_NAMES = {"return": "Return", "rv": "Total", "crv": "Continuous", "jrv": "Jumps"}


def plot_measures(measures: pd.DataFrame) -> Figure:
    """Returns, and the two-scale volatility with its two parts on one scale."""
    figure, axes = panels(4, height=6.8, sharex=True)
    through_time(axes[0], 100 * measures["return"], GREY)
    axes[0].set_ylabel("Log return, %")
    for each, name in zip(axes[1:], ("rv", "crv", "jrv"), strict=True):
        through_time(each, annualised(measures[name]), _TINTS[name])
        each.set_ylim(0, 1.03 * annualised(measures[["rv", "jrv"]].max().max()))
        each.set_ylabel(f"{_NAMES[name]},\n% a year")
    figure.align_ylabels()
    return figure


def plot_autocorrelations(periods: Mapping[str, pd.DataFrame]) -> Figure:
    """One column for each period, and one row for the returns and for each variance."""
    figure, axes = panels(4, len(periods), 6.6, sharex=True, sharey="row", squeeze=False)
    for column, (title, measures) in zip(axes.T, periods.items(), strict=True):
        column[0].set_title(title)
        column[-1].set_xlabel("Lag, days")
        for each, name in zip(column, _NAMES, strict=True):
            table = autocorrelations(measures[name])
            each.fill_between(table.index, -table["plain"], table["plain"], color=FAINT, lw=0)
            each.vlines(table.index, 0, table["value"], color=_TINTS[name], linewidth=1.1)
            if name == "return":
                each.plot(table.index, np.outer(table["robust"], [-1, 1]), color=INK, lw=0.5)
    for each, name in zip(axes[:, 0], _NAMES.values(), strict=True):
        each.set_ylabel(name)
    figure.supylabel("Autocorrelation", fontsize=11)
    figure.align_ylabels()
    return figure


def plot_power(power: pd.DataFrame) -> Figure:
    """How often planted jumps are seen and counted, and the continuous variance left."""
    figure, axes = panels(1, 3, 2.9, sharex=True)
    for count, marker in zip(power.index.unique(0), "os^Dv", strict=False):
        rows = power.loc[count]
        style = {"marker": marker, "markersize": 3.5, "linewidth": 0.9}
        label = f"{count} jump{'s' * (count > 1)}"
        axes[0].plot(100 * rows["detected"], color=INK, label=label, **style)
        axes[1].plot(100 * rows["counted"], color=INK, **style)
        for name, tint in (("crv", _TINTS["crv"]), ("rbv", colour("BPJVM"))):
            axes[2].plot(rows[name], color=tint, label=name.upper() * (count == 1), **style)
    axes[0].set(ylabel="Days detected, %", ylim=(0, 103))
    axes[1].set(ylabel="Days counted exactly, %", ylim=(0, 103))
    axes[2].set(ylabel="Estimate over true variance")
    axes[2].axhline(1, color=GREY, linewidth=0.6)
    axes[0].legend(loc="lower right")
    axes[2].legend(loc="upper left")
    for each in axes:
        each.margins(x=0.05)
    figure.supxlabel(
        "Size of each jump, in standard deviations of a five-minute return", fontsize=11
    )
    return figure


def plot_jump_times(measures: pd.DataFrame) -> Figure:
    """When in the session each day's largest jump came."""
    figure, axes = panels(height=2.4)
    counts = measures["jump_minute"].value_counts()
    axes.bar(counts.index - 2.5, counts.to_numpy(), width=4.2, color=_TINTS["jrv"])
    axes.set(xlabel="Minutes of trading since the open", ylabel="Days")
    axes.set_xlim(left=0)
    axes.xaxis.set_major_locator(MaxNLocator(steps=[3, 6], nbins=14, integer=True))
    axes.yaxis.set_major_locator(MaxNLocator(nbins=5, integer=True))
    return figure
