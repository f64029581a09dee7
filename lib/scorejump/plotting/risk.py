"""Figures of a forecast, of a backtest, and of a fit's diagnostics."""

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from scipy import stats

from scorejump.estimation.sample import day_name
from scorejump.plotting.axes import panels, through_time
from scorejump.plotting.style import FAINT, GREY, INK, RC, colour

_BINS = 20
_in_style: Any = plt.rc_context(RC)  # a context manager that also decorates


def _percent(level: Any) -> str:
    return f"{100 * level:g}%" if level <= 0.5 else f"upper {100 * (1 - level):g}%"


@_in_style
def plot_forecast(label: str, table: pd.DataFrame) -> Figure:
    """VaR and expected shortfall by horizon, for the single day and for the sum."""
    figure, axes = panels(1, 2, height=3.6)
    origin, dots = table["origin"].iloc[0], 4 * (table["horizon"].max() <= 20)
    figure.suptitle(f"{label}, forecast from {day_name(origin)}")
    for each, prefix, title in zip(
        axes, ("", "cumulative_"), ("That day's return", "The sum up to that day"), strict=True
    ):
        for number, (level, rows) in enumerate(table.groupby("level")):
            for measure, name, line in [("var", "VaR", "o-"), ("es", "shortfall", ".--")]:
                values, text = 100 * rows[prefix + measure], f"{_percent(level)} {name}"
                each.plot(rows["horizon"], values, line, color=f"C{number}", label=text, ms=dots)
        each.axhline(0, color=FAINT, zorder=0)
        each.set(title=title, xlabel="Days ahead", xmargin=0.05)
        each.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes[0].set_ylabel("Log return, %")
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    return figure


@_in_style
def plot_backtest(scored: pd.DataFrame) -> Figure:
    """Each model's one-day VaR at the outermost level of each tail, with the returns beyond it."""
    scored = scored[scored["horizon"] == 1].set_index("target")
    lowest, highest = scored["level"].min(), scored["level"].max()
    levels = [lowest] * int(lowest <= 0.5) + [highest] * int(highest > 0.5)
    models = scored.groupby("model", observed=True)
    figure, axes = panels(len(models), height=1 + 2.2 * len(models), sharex=True, sharey=True)
    for each, (label, rows) in zip(np.atleast_1d(axes), models, strict=True):
        through_time(each, 100 * rows.loc[rows["level"] == lowest, "realised"], FAINT)
        counts = []
        for level in levels:
            days = rows[rows["level"] == level]
            hits = days.loc[days["hit"], "realised"]
            through_time(each, 100 * days["var"], colour(str(label)), linewidth=0.9)
            each.plot(hits.index, 100 * hits, ".", color=INK, markersize=5)
            counts.append(f"{len(hits)} hits of the {_percent(level)} VaR")
        each.set(
            title=f"{label}: {' and '.join(counts)} in {len(days)} days", ylabel="Log return, %"
        )
    return figure


@_in_style
def plot_diagnostics(label: str, pit: pd.Series, news_impact: pd.Series) -> Figure:
    """The band holds 95% of a bar's heights if the model is right."""
    figure, (left, right) = panels(1, 2)
    left.axhspan(*stats.binom.interval(0.95, len(pit), 1 / _BINS), color=FAINT, label="95% range")
    left.legend(loc="lower center")
    left.hist(pit, _BINS, range=(0, 1), histtype="step", color=colour(label), linewidth=1.3)
    left.set(title=f"{label}: probability transforms", xlabel="Transform", ylabel="Days")
    right.axvline(0, color=GREY, linewidth=0.5)
    right.plot(100 * news_impact.index, 100 * news_impact, color=colour(label))
    right.set(title="News impact", xlabel="Log return, %", ylabel="Next day's volatility, %")
    return figure
