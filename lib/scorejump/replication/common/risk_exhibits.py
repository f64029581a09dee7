"""Figures and tables of VaR backtests. A summary is indexed by period, model, level and horizon."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from scorejump.plotting.axes import panels, through_time
from scorejump.plotting.style import FAINT, INK, colour
from scorejump.report.page import Page
from scorejump.report.text import fixed, percent

CELL = ["period", "model", "level", "horizon"]

_SHADES = {
    "p < 0.001": "#a63603",
    "p < 0.01": "#f16913",
    "p < 0.05": "#fdbe85",
    "Not rejected": "#eef2f5",
}


def indexed_as_summary(published: pd.DataFrame) -> pd.DataFrame:
    """A published table of backtests as numbers."""
    return published.astype({"level": float, "horizon": int}).set_index(CELL).astype(float)


def plot_rejections(pvalues: pd.Series, labels: pd.Series, marked: pd.Series | None) -> Figure:
    """A heat map of p-values for each level and period. `marked` cells get a dot in the corner."""
    periods, models, levels, horizons = (pvalues.index.unique(name) for name in CELL)
    shades, limits = ListedColormap(list(_SHADES.values())), [0, 0.001, 0.01, 0.05, 1.01]
    upright = len(periods) > 3  # more would not fit side by side
    rows, columns = (periods, levels) if upright else (levels, periods)
    height = 0.27 * len(models) * len(rows) + 0.7 + 0.35 * len(rows)
    figure, grid = panels(len(rows), len(columns), height, squeeze=False)
    for level, row in zip(levels, grid.T if upright else grid, strict=True):
        for period, axes in zip(periods, row, strict=True):
            cells = pd.MultiIndex.from_product([[period], models, [level], horizons])
            shape = len(models), len(horizons)
            p = pvalues[cells].to_numpy().reshape(shape)
            axes.pcolormesh(p, cmap=shades, norm=BoundaryNorm(limits, 4), ec="white", lw=1)
            for (y, x), text in zip(np.ndindex(shape), labels[cells], strict=True):
                tint = "white" if p[y, x] < 0.001 else INK
                axes.text(x + 0.5, y + 0.54, text, ha="center", va="center", size=9, color=tint)
            if marked is not None:
                y, x = np.nonzero(marked.reindex(cells).to_numpy().reshape(shape) == 1)
                axes.plot(x + 0.89, y + 0.2, "o", ms=3.8, color="black", mec="white", mew=0.5)
            axes.set_xticks(np.arange(shape[1]) + 0.5, horizons)
            axes.set_yticks(
                np.arange(shape[0]) + 0.5, models if axes in grid[:, 0] else [""] * shape[0]
            )
            axes.set(title=f"{period}, {percent(level)} VaR", ylim=(shape[0], 0))
            axes.spines[:].set_visible(False)
            axes.tick_params(length=0)
    for axes in grid[-1]:
        axes.set_xlabel("Days ahead")
    keys = [Patch(color=shade, label=name) for name, shade in _SHADES.items()]
    figure.legend(handles=keys, loc="outside lower center", ncols=4)
    return figure


def plot_hits(scored: pd.DataFrame) -> Figure:
    """For each model in `scored`, which has one level and horizon: returns, VaR and hits."""
    models = list(scored.groupby("model", observed=True))
    figure, grid = panels(len(models), height=1.45 * len(models) + 0.3, sharex=True, sharey=True)
    for axes, (model, rows) in zip(np.atleast_1d(grid), models, strict=True):
        rows = rows.set_index("target")
        hits = 100 * rows.loc[rows["hit"], "realised"]
        through_time(axes, 100 * rows["realised"], FAINT)
        through_time(axes, 100 * rows["var"], colour(model), linewidth=0.9)
        axes.plot(hits, "x", color=INK, markersize=4.5)
        expected = len(rows) * rows["level"].iloc[0]
        axes.set_title(f"{model}: {len(hits)} hits, {expected:.0f} expected", loc="left", size=10.5)
        axes.set_ylabel("Return, %")
    extent = 100 * scored["realised"].abs().max()
    axes.set_ylim(-1.6 * extent, 0.7 * extent)
    return figure


def unstacked_in_order(values: pd.Series, level: str) -> pd.DataFrame:
    """`unstack(sort=False)`, which in pandas 2.2 can put values under the wrong labels."""
    rows, columns = values.index.droplevel(level).unique(), values.index.unique(level)
    return values.unstack(level).reindex(index=rows, columns=columns)


def by_horizon(table: pd.DataFrame, cell: Callable[[Any], str]) -> pd.DataFrame:
    """Markdown cells from each row of a summary, with the horizons as columns."""
    cells = unstacked_in_order(table.apply(cell, axis=1), "horizon").reset_index()
    cells["level"] = cells["level"].map(percent)
    titles = {"period": "Period", "model": "Model", "level": "Level"}
    return cells.rename(columns=lambda name: titles.get(name, f"$l = {name}$")).set_index("Period")


def plot_hit_rates(summary: pd.DataFrame, marked: pd.Series | None) -> Figure:
    """`plot_rejections` for Kupiec's test, with the hit rates in percent."""
    rates = (100 * summary["hit_rate"]).map("{:.1f}".format)
    return plot_rejections(summary["kupiec_p"], rates, marked)


def statistic_cells(summary: pd.DataFrame, test: str) -> pd.DataFrame:
    """A coverage test's statistics by horizon, with p-values in brackets."""
    return by_horizon(summary, lambda row: f"{fixed(row[test])} ({fixed(row[f'{test}_p'], 3)})")


def lead_cells(leads: pd.DataFrame) -> pd.DataFrame:
    """Markdown cells for `lead_table`, and for any `published` column beside it."""
    shown = fixed(leads, 1)
    cells = shown.assign(low=shown["low"] + " to " + shown["high"]).drop(columns="high")
    cells = cells.rename(columns={"low": "95% interval", "median": "Median month"}).reset_index()
    cells["period"] = cells["period"].str.replace("–", "\u2060–\u2060")  # no line break in a span
    cells["comparison"] = cells["comparison"].mask(cells["comparison"].duplicated(), "")
    return cells.rename(columns=str.capitalize).set_index("Comparison")


def unless_quick(page: Page, finding: str) -> str:
    """A sentence that ranks forecasts, which a quick run must leave unsaid."""
    return "A quick run refits too seldom to rank them." if page.profile == "quick" else finding


def score_cells(scores: pd.DataFrame) -> pd.DataFrame:
    """Markdown cells for `one_day_scores`."""
    cells = {
        "Hits, 1%": percent(scores["hit_rate"], 2),
        "$10^4 L_q$": (1e4 * scores["quantile_loss"]).map(fixed),
        "Set, $L_q$": fixed(scores["quantile_loss_p"], 3),
        "$L_e$": fixed(scores["shortfall_loss"], 3),
        "Set, $L_e$": fixed(scores["shortfall_loss_p"], 3),
        "Log score": fixed(scores["log_score"], 3),
    }
    return pd.DataFrame(cells).rename_axis("Model")
