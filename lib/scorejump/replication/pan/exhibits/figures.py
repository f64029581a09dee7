"""The figures of the chapter on volatility reset."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

from scorejump.models.result import Fit
from scorejump.plotting.axes import panels, through_time
from scorejump.plotting.style import GREY, INK, colour
from scorejump.replication.pan.experiments import filtered_variance, node_table

_VOLATILITY = "Volatility, % a year"


def _percent_a_year(variance: Any, year: int) -> Any:
    return 100 * np.sqrt(year * variance)


def _line(fit: Fit) -> dict[str, Any]:
    """Variants share their family's colour, so their dashes tell them apart."""
    dashes = {"Reset (clustering)": "--"}.get(fit.model.label, "-")
    return {"label": fit.model.label, "linestyle": dashes, "linewidth": 1.2}


def plot_tree(fit: Fit, days: pd.Index, year: int) -> Figure:
    """Returns, and each day's nodes as discs whose area is their probability."""
    figure, (top, bottom) = panels(2, height=4.4, sharex=True, height_ratios=(1, 2.2))
    top.vlines(days, 0, 100 * fit.returns[days], color=GREY, linewidth=3)
    top.axhline(0, color=GREY, linewidth=0.5)
    top.set_ylabel("Log return, %")
    nodes = node_table(fit, days).query("weight > 0.002")
    heights, tint = _percent_a_year(nodes["variance"], year), colour(fit.model.label)
    bottom.scatter(nodes.index, heights, 90 * nodes["weight"], tint, alpha=0.6, linewidths=0)
    mean = _percent_a_year(fit.states["variance"][days], year)
    through_time(bottom, mean, INK, label="Root of the mean variance")
    reset = _percent_a_year(fit.params["h_reset"], year)
    bottom.axhline(reset, color=INK, linewidth=0.8, linestyle=":", label="Reset level")
    bottom.set_ylabel(_VOLATILITY)
    figure.legend(loc="outside upper center", ncols=2)
    figure.align_ylabels()
    return figure


def plot_jump_probabilities(fits: Mapping[str, Fit]) -> Figure:
    figure, axes = panels(len(fits), height=1.8 * len(fits) + 0.3, sharex=True, sharey=True)
    for each, (title, fit) in zip(axes, fits.items(), strict=True):
        through_time(each, fit.states["expected_jumps"], colour(fit.model.label))
        each.set(title=title, ylabel="Probability of a jump")
    return figure


def plot_overshoot(fits: Sequence[Fit], days: pd.Index, year: int) -> Figure:
    """The normal shock's volatility over the whole sample, and over `days`."""
    figure, (whole, near) = panels(1, 2, 3.2, sharey=True, width_ratios=(2, 1))
    for fit in fits:
        path, tint = _percent_a_year(filtered_variance(fit)["mean"], year), colour(fit.model.label)
        through_time(whole, path, tint, ticks=7, linewidth=0.8, label=fit.model.label)
        through_time(near, path[days], tint, ticks=5, linewidth=1.2)
    whole.set(ylabel=_VOLATILITY, ylim=(0, None))
    whole.legend()
    return figure


def plot_hidden_variance(fit: Fit, year: int) -> Figure:
    """The mean and the variance of the annual variance, given the returns so far."""
    figure, (top, bottom) = panels(2, height=4.0, sharex=True)
    found, tint = filtered_variance(fit), colour(fit.model.label)
    through_time(top, year * found["mean"], tint)
    through_time(bottom, 1e4 * year**2 * found["variance"], tint)
    top.set(ylabel="Mean of annual $h$", ylim=(0, None))
    bottom.set(ylabel="Its variance $\\times 10^4$", ylim=(0, None))
    figure.align_ylabels()
    return figure


def plot_crash(fits: Sequence[Fit], days: pd.Index, year: int) -> Figure:
    """Each model's total volatility, and its running lead in log density over the first."""
    figure, (top, bottom) = panels(2, height=5.2, sharex=True)
    states = [fit.states.loc[days] for fit in fits]
    for fit, each in zip(fits, states, strict=True):
        tint, style = colour(fit.model.label), _line(fit)
        through_time(top, _percent_a_year(each["total_variance"], year), tint, **style)
        lead = (each["log_density"] - states[0]["log_density"]).cumsum()
        through_time(bottom, lead, tint, **style)
    top.set(ylabel=_VOLATILITY, yscale="log")
    top.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    top.yaxis.set_major_formatter("{x:g}")
    top.yaxis.set_minor_formatter(NullFormatter())
    bottom.set_ylabel(f"Lead over {fits[0].model.label}, log points")
    figure.legend(*top.get_legend_handles_labels(), loc="outside upper center", ncols=len(fits))
    figure.align_ylabels()
    return figure
