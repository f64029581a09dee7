"""Tables and figures of the change of measure, and of the smiles that it gives."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from scorejump.plotting.axes import panels
from scorejump.plotting.style import INK, colour
from scorejump.replication.ballestra.claims.risk_neutral import largest_departures
from scorejump.report.page import Page
from scorejump.report.text import fixed, number

_STRIKE, _VOLATILITY = "Strike over forward", "Implied volatility, %"


def tilts(page: Page, values: pd.DataFrame) -> None:
    titles = [r"\lambda_y", r"\Lambda_V", r"\Lambda_y", r"\chi^* / \chi", r"\mu", r"\mu^*"]
    cells = values.map(number).set_axis([f"${each}$" for each in titles], axis=1)
    caption = "The change of measure at each model's estimates."
    page.table("tab-tilts", cells.rename_axis("Model"), caption, values)


def martingale(page: Page, gains: pd.DataFrame, paths: int) -> None:
    titles = [r"Day, $\mathbb P$", r"Day, $\mathbb Q$", r"63 days, $\mathbb Q$", "Standard error"]
    cells = number(gains, 2).set_axis(titles, axis=1).rename_axis("Model")
    caption = (
        "Expected growth beyond the risk-free rate. "
        f"The last two columns are from {fixed(paths, 0)} simulated paths."
    )
    page.table("tab-martingale", cells, caption, gains)
    premium, errors = largest_departures(gains)
    page.glue(worst=number(premium, 1), furthest=fixed(errors, 1))


def densities(page: Page, by_model: Mapping[str, pd.DataFrame]) -> None:
    figure, grid = panels(1, 4, 2.6, sharex=True, sharey=True)
    for axes, (label, histograms) in zip(grid, by_model.items(), strict=True):
        x, density = 100 * histograms.index, histograms.replace(0, np.nan) / 100
        axes.semilogy(x, density["physical"], "--", color=INK, linewidth=0.9)
        axes.semilogy(x, density["neutral"], color=colour(label))
        axes.set(title=label, xlabel="Return, %")
    grid[0].set_ylabel("Density, per percentage point")
    page.figure(
        "fig-densities",
        figure,
        "The simulated log return over 21 days, under the physical measure (dashed) and the "
        "risk-neutral one (solid).",
        alt="Four panels, for SDJ, SDSDJ-1, GARCHJ and DVSDJ, each with the physical and the "
        "risk-neutral density of the 21-day return on a log scale.",
    )


def surfaces(page: Page, smiles: pd.DataFrame, levels: pd.DataFrame) -> None:
    smiles, strikes = 100 * smiles, smiles.index.to_numpy()
    figure, (left, right) = panels(1, 2, 3.2, sharey=True)
    for label in smiles:
        left.plot(smiles[label], color=colour(label), label=label)
        right.plot(100 * levels[label], color=colour(label))
    left.set(xlabel=_STRIKE, ylabel=_VOLATILITY, title="Smile at 63 days")
    right.set(xlabel="Trading days to expiry", title="At the money")
    figure.legend(loc="outside upper center", ncols=5)
    page.figure(
        "fig-surfaces",
        figure,
        "Implied volatility by strike (left) and by maturity (right), at the estimates from "
        "returns alone.",
        alt="Two panels with a line for each of five models: implied volatility against the strike "
        "at 63 days, and against the maturity at the money.",
    )
    skews = smiles.iloc[0] - smiles.iloc[np.abs(strikes - 1).argmin()]
    page.glue(low=fixed(strikes[0]), steepest=skews.idxmax(), flattest=skews.idxmin())
    page.glue(most=fixed(skews.max(), 1), least=fixed(skews.min(), 1))


def premia(page: Page, effects: Mapping[str, pd.DataFrame]) -> None:
    figure, both = panels(1, 2, 3.2, sharey=True)
    for axes, (name, smiles) in zip(both, effects.items(), strict=True):
        for (value, smile), dashes in zip(smiles.items(), (":", "-", "--"), strict=True):
            axes.plot(100 * smile, dashes, color=colour("SDJ"), label=f"$\\{name} = {value:g}$")
        axes.set_xlabel(_STRIKE)
        axes.legend()
    both[0].set_ylabel(_VOLATILITY)
    page.figure(
        "fig-premia",
        figure,
        "SDJ's smile at 63 days as one premium moves, from the same state and on the same draws.",
        alt="Two panels of SDJ's implied volatility against the strike: at three values of the "
        "normal premium on the left, and of the jump premium on the right.",
    )


def simulation_noise(page: Page, noise: pd.DataFrame, repeats: int) -> None:
    points = 100 * noise
    figure, axes = panels(height=2.8)
    axes.plot(points["plain"], "--", color=INK, label="Plain average of payoffs")
    axes.plot(points["ours"], color=colour("SDSDJ-1"), label="This book's pricer")
    axes.set(xlabel=_STRIKE, ylabel="Noise, volatility points", ylim=(0, None))
    axes.legend()
    page.figure(
        "fig-noise",
        figure,
        f"The standard deviation of SDSDJ-1's 63-day implied volatility over {repeats} simulations "
        "of 1,024 paths. Strikes below the forward use puts and the rest use calls. A plain price "
        "of zero counts as zero volatility.",
        alt="Two lines of simulation noise in implied volatility against the strike, for a plain "
        "average of payoffs and for this book's pricer.",
    )
    typical = (points**2).mean() ** 0.5
    page.glue(plain=fixed(typical["plain"]), ours=fixed(typical["ours"]))
