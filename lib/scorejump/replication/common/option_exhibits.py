"""Figures of implied volatilities. `volatilities` has a row a quote and a column a model."""

from itertools import cycle

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from scorejump.plotting.axes import panels, through_time
from scorejump.plotting.style import FAINT, GREY, INK, colour


def plot_smiles(quotes: pd.DataFrame, volatilities: pd.DataFrame, days: list[int]) -> Figure:
    """One date's market and model smiles, at the expiries nearest to `days`."""
    available = quotes["days"].unique()
    chosen = sorted({available[np.abs(available - each).argmin()] for each in days})
    figure, grid = panels(1, len(chosen), 3.3, sharey=True, squeeze=False)
    for axes, maturity in zip(grid[0], chosen, strict=True):
        rows = quotes[quotes["days"] == maturity].sort_values("strike")
        rows = rows[rows["steps"] == rows["steps"].mode()[0]]  # one settlement time
        x = rows["strike"] / rows["spot"]
        axes.plot(x, 100 * rows["implied_vol"], "o", color=INK, markersize=2.5, label="Market")
        for label, values in volatilities.loc[rows.index].items():
            axes.plot(x, 100 * values, color=colour(label), linewidth=1.1, label=label)
        axes.set(title=f"{maturity} days", xlabel="Strike over spot")
    grid[0, 0].set_ylabel("Implied volatility, %")
    figure.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=6)
    return figure


def plot_at_the_money(panels_of: dict[str, pd.DataFrame]) -> Figure:
    """The level of at-the-money volatility, and under each forward the put's less the call's."""
    figure, (level, gap) = panels(2, height=4.2, sharex=True)
    through_time(level, 100 * [*panels_of.values()][-1].mean(axis=1), INK)
    for (label, daily), tint in zip(panels_of.items(), ("#a63603", GREY), strict=True):
        through_time(gap, 100 * (daily["put"] - daily["call"]), tint, label=label)
    level.set_ylabel("Volatility, %")
    gap.set_ylabel("Put less call, points")
    gap.legend(loc="upper right", ncols=2)
    figure.align_ylabels()
    return figure


def plot_yearly_errors(errors: pd.DataFrame) -> Figure:
    """Each model's (columns) error in each year (rows), on a log axis, as one year can be wild."""
    figure, axes = panels(height=3.6)
    places = np.arange(len(errors))
    offsets = np.linspace(-0.33, 0.33, errors.shape[1])
    for offset, marker, (label, values) in zip(offsets, cycle("os^DvP"), errors.items()):
        axes.plot(places + offset, values, marker, color=colour(label), ms=5, label=label)
    for place in places[1::2]:
        axes.axvspan(place - 0.5, place + 0.5, color="#f2f2f2", linewidth=0, zorder=0)
    axes.set_xticks(places, errors.index)
    axes.set(xlabel="Second half of", xlim=(-0.5, len(errors) - 0.5))
    axes.set(ylabel="Error, volatility points", yscale="log")
    # The axis ends on round figures, so that even a narrow range has two labels.
    low, high = errors.min(axis=None), errors.max(axis=None)
    ticks = np.outer(10.0 ** np.arange(-4, 6), [1, 2, 5]).ravel()
    ticks = ticks[max(ticks.searchsorted(low / 1.05) - 1, 0) : ticks.searchsorted(1.05 * high) + 1]
    axes.set_yticks(ticks, [f"{tick:g}" for tick in ticks])
    axes.set_ylim(ticks[0], ticks[-1])
    axes.minorticks_off()
    axes.grid(axis="y", color=FAINT, linewidth=0.5)
    figure.legend(loc="outside upper center", ncols=6, columnspacing=1.2, handletextpad=0.1)
    return figure


def plot_errors(quotes: pd.DataFrame, volatilities: pd.DataFrame) -> Figure:
    """Each model's error at every quote's moneyness and maturity."""
    errors = 100 * volatilities.loc[quotes.index].sub(quotes["implied_vol"], axis=0)
    reach = np.nanquantile(errors.abs(), 0.95)
    figure, grid = panels(2, -(-errors.shape[1] // 2), 4.6, sharex=True, sharey=True)
    x, y = quotes["strike"] / quotes["spot"], quotes["days"]
    for axes, (label, values) in zip(grid.flat, errors.items(), strict=False):
        dots = axes.scatter(x, y, 5, values, cmap="RdBu_r", vmin=-reach, vmax=reach, linewidths=0)
        axes.set(title=label, yscale="log", facecolor="#ececec")
        axes.set_yticks([20, 50, 150, 365], ["20", "50", "150", "365"])
        axes.minorticks_off()
    figure.supxlabel("Strike over spot", size=11)
    figure.supylabel("Days to expiry", size=11)
    figure.colorbar(dots, ax=grid, label="Model less market, volatility points", extend="both")
    return figure
