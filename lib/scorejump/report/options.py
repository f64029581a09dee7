"""Figures of implied volatilities. `volatilities` has a row a quote and a column a model."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from scorejump.report.plots import panels
from scorejump.report.style import INK, colour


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
