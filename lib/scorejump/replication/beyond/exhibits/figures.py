"""Figures and tables of SDCJ and its trial."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from scorejump.models.result import Fit
from scorejump.plotting.axes import annualised, panels, through_time
from scorejump.plotting.style import FAINT, INK, colour
from scorejump.replication.beyond.experiments import CANDIDATE, LEVELS, LOG_SCORE, Hearing
from scorejump.replication.common.value_at_risk import SET_SIZE
from scorejump.report.checks import Verdict
from scorejump.report.text import fixed, listed, percent


def plot_components(fit: Fit) -> Figure:
    """The volatility with and without the fast component, and the intensity."""
    states, tint = fit.states, colour(fit.model.label)
    slow = pd.Series(np.exp(fit.params["omega_h"] + fit.state_path[:-1, 0]), states.index)
    figure, (top, bottom) = panels(2, height=4.4, sharex=True, height_ratios=[3, 2])
    through_time(top, annualised(states["variance"]), tint, linewidth=0.5, label="Both components")
    through_time(top, annualised(slow), INK, linewidth=0.9, label="Slow component alone")
    through_time(bottom, states["intensity"], tint, linewidth=0.5)
    top.set(yscale="log", ylabel="$\\sqrt{h_t}$, % a year")
    top.yaxis.set_major_formatter("{x:g}")
    top.yaxis.set_minor_formatter(lambda x, _: f"{x:g}" if f"{x:g}"[0] in "25" else "")
    bottom.set_ylabel("Intensity, jumps a day")
    figure.legend(loc="outside upper center", ncols=2)
    figure.align_ylabels()
    return figure


def plot_leads(hearings: Mapping[str, Hearing], rivals: list[str]) -> Figure:
    """For each market, SDCJ's running total of log score over each of `rivals`."""
    columns = min(len(hearings), 2)
    rows = -(-len(hearings) // columns)
    figure, grid = panels(rows, columns, 2.3 * rows + 0.6, squeeze=False)
    for axes, (market, hearing) in zip(grid.flat, hearings.items(), strict=False):
        scores = hearing.daily_log_score
        axes.axhline(0, color=FAINT, linewidth=0.8)
        for rival in rivals:
            lead = (scores[CANDIDATE.label] - scores[rival]).cumsum()
            through_time(axes, lead, colour(rival), ticks=6, linewidth=1.0, label=rival)
        axes.set_title(market, parse_math=False)
    for axes in grid.flat[len(hearings) :]:
        axes.set_visible(False)
    figure.supylabel("SDCJ's lead in log score", size=11)
    figure.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=4)
    return figure


def hearing_table(hearing: Hearing) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Markdown cells and their values: each loss against SDCJ's, and the hits of the lowest VaR."""
    losses = hearing.losses.T
    own = losses.loc[CANDIDATE.label]
    # The other losses are logarithms, whose differences do not depend on the returns' units.
    gaps = 100 * (losses - own) / own.where(own.index.str.startswith("VaR"), 1.0)
    gaps[LOG_SCORE] = len(hearing.daily_log_score) * (losses - own)[LOG_SCORE]
    cells = gaps.map(fixed, decimals=1)
    cells = cells.mask(losses == losses.min(), "**" + cells + "**")
    cells = cells.mask(hearing.pvalues.T < SET_SIZE, cells + "‡")
    coverage = hearing.backtest.summary().xs((LEVELS[0], 1), level=["level", "horizon"])
    cells["Hits"] = coverage["hit_rate"].map(percent, decimals=2)
    values = [losses, hearing.pvalues.T.add_suffix(" p"), coverage[["hit_rate", "kupiec_p"]]]
    return cells.rename_axis("Model"), pd.concat(values, axis=1)


def option_cells(errors: pd.DataFrame, settled: pd.DataFrame) -> pd.DataFrame:
    """Each column's lowest `settled` error is in bold, and † marks those that are not settled."""
    cells = errors.map(fixed)
    cells = cells.mask(settled & errors.eq(errors[settled].min()), "**" + cells + "**")
    return cells.where(settled, cells + "†").rename_axis("Model")


def option_standing(errors: pd.Series, settled: pd.Series) -> tuple[str, Verdict]:
    """SDCJ's error against the best `settled` rival's, in words, and whether it is the lowest.

    Nothing is decided if SDCJ is not settled, or leads only because a lower error is left out.
    """
    own, rivals = errors[CANDIDATE.label], errors.drop(CANDIDATE.label)
    best = rivals[settled].idxmin()
    found = f"{fixed(own)} against {fixed(errors[best])} for {best}"
    if not settled.all():
        left_out = (f"{name} ({fixed(error)})" for name, error in errors[~settled].items())
        found += f"; not settled: {listed(left_out)}"
    if not settled[CANDIDATE.label] or rivals.min() <= own < errors[best]:
        return found, "not comparable"
    return found, "reproduced" if own < errors[best] else "differs"
