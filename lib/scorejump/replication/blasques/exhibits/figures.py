"""Figures of the study of when score-driven filters win."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import NullLocator, StrMethodFormatter

from scorejump.models import TGARCH, TGAS
from scorejump.plotting.axes import annualised, panels, through_time
from scorejump.plotting.style import GREY, INK, colour
from scorejump.replication.blasques.experiments import set_paths, updates
from scorejump.replication.blasques.experiments.optimality import FINITE, LIMIT, Study
from scorejump.replication.blasques.experiments.summaries import LABELS

_KINDS = {LIMIT: "At the pseudo-true values", FINITE: "Mean over the estimates"}
_SHADES = {3: "#5c0b1e", 4: "#a61c3c", 5: "#d4687f", 9: "#eab0bb"}  # of t-GAS's colour
_STATES = {"high": ("--", "High variance"), "all": ("-", "All days"), "low": (":", "Low variance")}
_RING: dict[str, Any] = {"marker": "o", "linestyle": "none", "color": "white", "mec": INK}
_LEAD = "Lead of t-GAS"
_SHADING = "#f0f0f0"


def _tails(nu: int) -> str:
    return f"$\\nu_0 = {nu}$"


def _zero_line(axes: Axes) -> None:
    axes.axhline(0, color=GREY, linewidth=0.6, zorder=0)


def _legend(figure: Figure, handles: list[Any]) -> None:
    figure.legend(handles=handles, loc="outside upper center", ncols=len(handles))


def plot_estimates(alpha: pd.DataFrame, limit: pd.Series) -> Figure:
    """Each sample's two estimates of alpha, and the pseudo-true pair."""
    figure, axes = panels(height=3.8)
    axes.plot(alpha["t-GAS"], alpha["t-GARCH"], ".", color=GREY, alpha=0.8, mew=0, label="Samples")
    axes.plot(limit["t-GAS"], limit["t-GARCH"], **_RING, ms=9, mew=1.5, label="Pseudo-true")
    axes.axline((0, 0), slope=1, color=GREY, linewidth=0.6, zorder=0)
    axes.set(xlabel="$\\hat\\alpha$ of t-GAS", ylabel="$\\hat\\alpha$ of t-GARCH")
    _legend(figure, axes.get_legend_handles_labels()[0])
    return figure


def plot_leads(study: Study) -> Figure:
    """Box plots of t-GAS's lead over each rival, in divergence and in the variance's error."""
    figure, both = panels(1, 2, 4.4, sharey=True)
    titles = {"divergence": "Kullback–Leibler divergence", "rmse": "RMSE of the variance"}
    for axes, (loss, title) in zip(both, titles.items(), strict=True):
        leads = study.leads(loss)
        tails = leads.index.unique("tails")
        for offset, rival in zip((-0.26, 0, 0.26), leads, strict=True):
            places = np.arange(len(tails)) + offset
            axes.boxplot(
                leads.loc[FINITE, rival].unstack("tails").to_numpy(),
                positions=places,
                widths=0.2,
                whis=(2.5, 97.5),
                showfliers=False,
                showmeans=True,
                meanline=True,
                patch_artist=True,
                boxprops={"facecolor": colour(rival), "edgecolor": colour(rival)},
                medianprops={"color": "white", "linewidth": 0.9},
                meanprops={"color": INK, "linestyle": "-"},
                whiskerprops={"color": colour(rival)},
                capprops={"color": colour(rival)},
            )
            axes.plot(places, leads.loc[LIMIT, rival], **_RING, ms=4.5, zorder=3)
        _zero_line(axes)
        axes.set_xticks(range(len(tails)), map(_tails, tails))
        axes.set_title(title)
    both[0].set_ylabel(_LEAD)
    rivals = [Patch(color=colour(rival), label=f"Over {rival}") for rival in leads]
    _legend(figure, [*rivals, Line2D([], [], **_RING, label="Pseudo-true")])
    return figure


def plot_breaks(breaks: pd.DataFrame, tails: list[int]) -> Figure:
    """The rate of VaR breaks less its level, by the state of the true variance."""
    figure, grid = panels(len(tails), 2, 5.2, sharex=True, sharey=True, squeeze=False)
    for row, nu in zip(grid, tails, strict=True):
        for axes, (kind, title) in zip(row, _KINDS.items(), strict=True):
            for label in LABELS:
                for state, (dashes, _) in _STATES.items():
                    excess = 100 * breaks.loc[(label, kind, nu), state]
                    axes.plot(100 * excess.index, excess, dashes, color=colour(label))
            _zero_line(axes)
            axes.set(title=f"{title}, {_tails(nu)}", xlim=(0, None))
    for axes in grid[-1]:
        axes.set_xlabel("Level of the VaR, %")
    figure.supylabel("Rate of breaks less the level, percentage points", fontsize="medium")
    models = [Patch(color=colour(label), label=label) for label in LABELS]
    states = [Line2D([], [], ls=ls, color=INK, label=name) for ls, name in _STATES.values()]
    _legend(figure, [*models, *states])
    return figure


def plot_given_variance(leads: pd.DataFrame, middle: tuple[float, float]) -> Figure:
    """t-GAS's lead over t-GARCH against the true variance, whose `middle` range is shaded."""
    figure, both = panels(1, 2, 3.3, sharey=True)
    for axes, (kind, title) in zip(both, _KINDS.items(), strict=True):
        axes.axvspan(*middle, color=_SHADING, linewidth=0, zorder=-1)
        for nu, lead in leads.loc[kind].iterrows():
            axes.semilogx(lead, ".-", color=_SHADES[nu], label=_tails(nu))
        _zero_line(axes)
        axes.set(title=title, xlabel="True variance $f_T$", xticks=[0.4, 0.6, 1, 1.5, 2.5])
        axes.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
        axes.xaxis.set_minor_locator(NullLocator())
    both[0].set_ylabel(_LEAD)
    _legend(figure, both[0].get_legend_handles_labels()[0])
    return figure


def plot_set_paths(leads: pd.DataFrame) -> Figure:
    """Each set path of the variance, and beside it t-GAS's lead over t-GARCH."""
    paths = set_paths.variances()
    figure, grid = panels(paths.shape[1], 2, 6.4, sharex=True, sharey="col", width_ratios=[1, 2])
    for (left, right), name in zip(grid, paths, strict=True):
        left.plot(paths[name], color=INK, linewidth=1)
        left.set(ylabel=name, ylim=(0, None))
        for nu, lead in leads[name].items():
            right.plot(lead, color=_SHADES[nu], linewidth=0.9, label=_tails(nu))
        _zero_line(right)
    for top, bottom, title in zip(grid[0], grid[-1], ("True variance $f_t$", _LEAD), strict=True):
        top.set_title(title)
        bottom.set_xlabel("Day")
    _legend(figure, grid[0, 1].get_legend_handles_labels()[0])
    return figure


def plot_scores(h: float) -> Figure:
    """The two models' scaled scores at the variance `h`, and where their signs differ."""
    figure, (left, right) = panels(1, 2, 3.3)
    sizes = np.sqrt(h) * np.linspace(0, 4, 400)
    left.plot(updates.scaled_scores(TGARCH(), [5], h, sizes), color=colour("t-GARCH"))
    for nu, score in updates.scaled_scores(TGAS(), [9, 5, 3], h, sizes).items():
        left.plot(score, color=_SHADES[nu], label=f"t-GAS, $\\nu = {nu}$")
    left.lines[0].set_label("t-GARCH")
    _zero_line(left)
    left.set(xlabel="Size of the return, $|R_t|$", ylabel="Scaled score", ylim=(-1.5 * h, 8 * h))

    sizes, tails = np.sqrt(h) * np.linspace(0, 1.6, 2000), np.linspace(2.02, 20, 400)
    opposite = updates.opposite_steps(list(tails), h, sizes).T
    right.contourf(sizes, tails, opposite, levels=[0.5, 1.5], colors=INK)
    for place, words in [(0.4, "Both step\ndown"), (1.3, "Both step\nup")]:
        right.text(place * np.sqrt(h), tails.mean(), words, ha="center")
    right.set(xlabel="Size of the return, $|R_t|$", ylabel="Degrees of freedom $\\nu$")
    right.set_yticks([2, 5, 10, 15, 20])
    _legend(figure, list(left.lines[:4]))
    return figure


def plot_updates(returns: pd.Series, daily: pd.DataFrame, turbulent: pd.Series) -> Figure:
    """Two filters on real returns: volatility, the gap in log density, and lowering updates."""
    figure, rows = panels(4, 1, 5.8, sharex=True, height_ratios=[2, 3.4, 2, 1])
    through_time(rows[0], 100 * returns, GREY)
    gain = daily["log_density", "t-GAS"] - daily["log_density", "t-GARCH"]
    through_time(rows[2], gain, INK)
    for place, label in enumerate(LABELS):
        volatility = annualised(daily["variance", label])
        through_time(rows[1], volatility, colour(label), linewidth=1, label=label)
        days = daily.index[daily["lowers", label]]
        rows[3].vlines(days, place - 0.35, place + 0.35, color=colour(label), linewidth=0.6)
    rows[3].set(yticks=[0, 1], yticklabels=LABELS, ylim=(1.5, -0.5))
    titles = ["Log return, %", "$\\sqrt{h_t}$, % a year", "Gain of t-GAS", ""]
    for axes, title in zip(rows, titles, strict=True):
        frame = axes.get_xaxis_transform()
        axes.fill_between(daily.index, 0, 1, turbulent, color=_SHADING, transform=frame, zorder=-1)
        axes.set_ylabel(title)
    figure.align_ylabels(rows[:3])
    _legend(figure, [*rows[1].lines, Patch(color=_SHADING, label="Turbulent days")])
    return figure
