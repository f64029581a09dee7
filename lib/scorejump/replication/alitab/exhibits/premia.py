"""The premia of the realized models, and their errors on options."""

from collections.abc import Iterable, Iterator, Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from scorejump.plotting.axes import panels
from scorejump.plotting.style import INK, colour
from scorejump.replication.alitab.exhibits.lharg import symbol
from scorejump.replication.alitab.experiments.floor import unexplained
from scorejump.replication.alitab.experiments.option_errors import Errors
from scorejump.replication.alitab.experiments.premia_fit import (
    ARJ,
    PRICERS,
    PremiaFit,
    overall_errors,
    volatilities,
)
from scorejump.replication.alitab.experiments.results import (
    Pricing,
)
from scorejump.replication.common.option_fit import OptionFit
from scorejump.report.checks import as_printed, published_table
from scorejump.report.page import Page
from scorejump.report.text import MISSING, date, fixed, literal, number, percent

_OPTION_YEARS = {"first": "1996–2007", "second": "2007–2011"}
_RIVALS = {
    "LHARG": "Tables 6 and 7",
    "BPJVM directional": "Tables 8 and 9, A and B",
    "BPJVM variance": "Tables 8 and 9, C and D",
}


def no_quotes(page: Page, purpose: str) -> None:
    """The prose of a run without options."""
    page.glue(
        panel="This run has no quotes that match its realized measures.",
        floor="",
        outcome=f"To {purpose}, give options on the same asset with `--quotes`.",
    )


def troubles(page: Page, fits: Iterable[PremiaFit | OptionFit]) -> None:
    for fit in fits:
        for trouble in fit.troubles:
            page.caution(literal(trouble))


def calibration(
    page: Page, priced: dict[str, PremiaFit], found: Pricing | None, quotes: pd.DataFrame
) -> None:
    """The exhibits on options, and the prose that follows them. `found` compares all the models."""
    troubles(page, priced.values())
    _premia_table(page, priced, quotes)
    if page.replicates:
        cells = printed_premia(published_table("alitab-estimates"))
        page.table(
            "tab-lharg-their-premia", cells, "The paper's premia, from its Tables 1, 3 and 4."
        )
    caption = (
        "The cells to which the premia are calibrated: the market's mean implied volatility in "
        "each, and the models'."
    )
    alt = "Market and model implied volatilities by moneyness, in four ranges of maturity"
    surfaces = {label: each.premia.surface for label, each in priced.items()}
    page.figure("fig-lharg-surface", plot_surfaces(surfaces), caption, alt)
    thinned = page.size(quick=", from every fifth expiry", paper="")
    panel = (
        f"There are {fixed(len(quotes), 0)} out-of-the-money quotes, of 10 to 365 days and worth "
        f"at least 0.05{thinned}. The estimates use the days up to {date(quotes['date'].max())}, "
        "the last of their dates."
    )
    page.glue(panel=panel, outcome="", floor="")
    if found:
        _error_tables(page, found.overall, found.by_cell)
        _simulation_table(page, found.simulated)
        page.glue(outcome="\n\n".join(_outcome(page, found)), floor=_floor(found))


def _premia_table(page: Page, priced: dict[str, PremiaFit], quotes: pd.DataFrame) -> None:
    premia = {label: each.premia for label, each in priced.items()}
    neutral = pd.DataFrame({label: each.neutral_persistence for label, each in priced.items()}).T
    neutral = neutral.reindex(columns=["variance", "intensity"])
    bare, error = (
        overall_errors(volatilities(priced, kind), quotes).iloc[-1] for kind in ("none", "premia")
    )
    cells = {
        "Premia": {label: premia_cell(each.params.map(number)) for label, each in premia.items()},
        "Persistence, variance": fixed(neutral["variance"], 3),
        "Persistence, intensity": fixed(neutral["intensity"], 3),
        "Jump variation": {label: fixed(each.jump_factor) for label, each in priced.items()},
        "Error, no premia": bare.map(fixed),
        "Error": error.map(fixed),
        "Reached": {label: "{1} of {0}".format(*each.evidence) for label, each in premia.items()},
    }
    caption = (
        "The calibrated premia, the two persistences under $\\mathbb Q$, the expected jump "
        "variation under $\\mathbb Q$ as a multiple of that under $\\mathbb P$, and the root mean "
        "square error in implied volatility, in points. “Reached” counts the starts that ended at "
        "these premia's distance."
    )
    values = pd.DataFrame({label: each.params for label, each in premia.items()}).T
    values = values.join(neutral).assign(bare=bare, error=error)
    page.table("tab-lharg-premia", pd.DataFrame(cells).rename_axis("Model"), caption, values)


def _error_tables(page: Page, overall: pd.DataFrame, by_cell: pd.DataFrame) -> None:
    cells = pd.DataFrame({rival: _with_ratio(overall, rival, ARJ) for rival in _RIVALS})
    caption = (
        "Each rival's root mean square error in implied volatility, in points. In brackets, "
        "LHARG-ARJ's error divided by it: below one, its error is the lower on these dates."
    )
    if page.replicates:
        cells = pd.concat([cells, printed_overall(published_table("alitab-option-errors"))])
        caption += " The paper's rows are from its Table 5."
    page.table("tab-lharg-overall", cells.rename_axis("Strike over spot"), caption, overall)
    for rival, item in _RIVALS.items():
        name = f"tab-cells-{rival.lower().replace(' ', '-')}"
        caption = f"{rival}: the error in each cell, and in brackets LHARG-ARJ's divided by it."
        caption += f" This is the form of the paper's {item}." * page.replicates
        page.table(name, grid_table(by_cell, rival, ARJ), caption, by_cell)


def _simulation_table(page: Page, simulated: pd.DataFrame) -> None:
    rows = simulated.join(unexplained(simulated)).reset_index(["steps", "strike"])
    rows = rows[["steps", "strike", "cos", "floor", "simulated", "left", "left_err"]]
    titles = ["Days", "Strike", "Transform", "Floor adds", "Simulated", "Left", "Standard error"]
    cells = rows.map(fixed).assign(steps=rows["steps"]).set_axis(titles, axis=1)
    caption = (
        "Implied volatilities from the last day's state, at the 1%, 50% and 99% quantiles of the "
        "price. “Left” is the simulated one less the transform's and the floor's part, and the "
        "standard error is of that. BPJVM has no floor."
    )
    folded = "Prices from the generating functions, against simulation"
    page.table("tab-lharg-simulated", cells.rename_axis("Model"), caption, simulated, folded)


def _outcome(page: Page, found: Pricing) -> Iterator[str]:
    errors = found.overall.iloc[-1]
    yield (
        f"Over all quotes the errors run from {fixed(errors.min())} to {fixed(errors.max())} "
        + page.size(quick="points.", paper=f"points. {_leads(found.errors)}")
    )
    yield (
        f"The free BPJVM, fitted to the same days, fails to price {percent(found.unpriced)} of a "
        "sample of the quotes. The paper does report prices from it, and our reconstruction or our "
        "cosine series may differ from its authors'."
    )
    yield (
        "In {numref}`tab-lharg-premia`, a persistence above one under $\\mathbb Q$ still gives "
        "prices, but means a state that grows without limit. A jump variation near zero means that "
        "the calibration has switched the jumps off, and the size of $\\nu_j$ then says nothing "
        "more."
    )
    yield (
        "A premium is a gap between the options and the sample's long-run variance, so it depends "
        f"on the sample. LHARG's $\\nu_c$ is {number(found.premia['nu_c']['LHARG'])} above, and "
        f"{number(found.later_premium)} if the model is estimated from {date(found.later_start)} "
        "on. The premia are fitted to the cells' means, so they need not lower the error over all "
        "quotes."
    )


def _leads(errors: Errors) -> str:
    leads = (f"Against {rival} it is {errors.gap(ARJ, rival)}." for rival in _RIVALS)
    return (
        f"The quotes of one date share their errors, so the {errors.quotes['date'].nunique()} "
        "dates are our only observations of LHARG-ARJ's lead. " + " ".join(leads)
    )


def _floor(found: Pricing) -> str:
    growth = max(found.martingale_errors.max(), 1e-15)
    table = found.simulated.join(unexplained(found.simulated))
    label, steps, strike = worst = table["floor"].fillna(0).idxmax()
    row = table.loc[worst]
    before = ((table["simulated"] - table["cos"]) / table["std_err"]).abs().max()
    after = (table["left"] / table["left_err"]).abs().max()
    return (
        "Under all four kernels, the logarithm of the expected price over the forward is within "
        f"{number(growth, 1)} of zero. In {{numref}}`tab-lharg-simulated` the floor matters most "
        f"for {label} at {steps} days and a strike of {fixed(strike)}. There simulation less the "
        f"transform is {fixed(row['simulated'] - row['cos'], 3)} volatility points, with a "
        f"standard error of {fixed(row['std_err'], 3)}, and {{eq}}`eq-lharg-floor` gives "
        f"{fixed(row['floor'], 3)}, with one of {fixed(row['floor_err'], 3)}. Over the "
        f"{len(table)} prices, the largest gap is {fixed(before, 1)} standard errors before we "
        f"allow for the floor, and {fixed(after, 1)} after."
    )


def premia_cell(figures: Mapping[str, str] | pd.Series) -> str:
    """Premia as equations, which a narrow column breaks only at the commas."""
    equations = (f"{symbol(name).strip('$')} = \\text{{{x}}}" for name, x in figures.items())
    return ", ".join(f"${{{each}}}$" for each in equations)


def printed_premia(published: pd.DataFrame) -> pd.DataFrame:
    """Cells: the premia of the paper's Tables 1, 3 and 4, by pricer and period."""
    figures = published.set_index(["model", "period", "parameter"])["estimate"]
    cells = {
        years: {
            label: premia_cell(
                {
                    name: as_printed(figures[model.family, period, name])
                    for name in model.kernels[kernel]
                }
            )
            for label, (model, kernel) in PRICERS.items()
        }
        for period, years in _OPTION_YEARS.items()
    }
    return pd.DataFrame(cells).rename_axis("Model")


def printed_overall(published: pd.DataFrame) -> pd.DataFrame:
    """Cells: the paper's Table 5, with a column for each rival."""
    five = published[published["maturity"] == "all"]
    cells = five.assign(
        row=five["moneyness"] + ", paper, " + five["period"].map(_OPTION_YEARS),
        cell=five["error"] + " (" + five["ratio"] + ")",
    )
    return cells.pivot(index="row", columns="rival", values="cell").loc[cells["row"].unique()]


def grid_table(errors: pd.DataFrame, rival: str, model: str) -> pd.DataFrame:
    """Cells by moneyness and maturity: the rival's error, and the model's as a ratio of it."""
    table = _with_ratio(errors, rival, model).unstack("maturity").fillna(MISSING)
    return table.rename(columns="{} days".format).rename_axis("Strike over spot")


def _with_ratio(errors: pd.DataFrame, rival: str, model: str) -> pd.Series:
    return errors[rival].map(fixed) + " (" + (errors[model] / errors[rival]).map(fixed) + ")"


def plot_surfaces(surfaces: Mapping[str, pd.DataFrame]) -> Figure:
    """Each cell's mean implied volatility, the market's and the models', by maturity."""
    market = next(iter(surfaces.values()))["market"].unstack("maturity")
    figure, grid = panels(1, market.shape[1], 3.3, sharey=True, squeeze=False)
    for axes, maturity in zip(grid[0], market, strict=True):
        x = np.arange(len(market))
        axes.plot(x, 100 * market[maturity], "o", color=INK, markersize=4, label="Market", zorder=3)
        for label, surface in surfaces.items():
            values = 100 * surface["model"].unstack("maturity")[maturity]
            dashes = "--" if label.endswith("directional") else "-"
            axes.plot(x, values, dashes, color=colour(label.split()[0]), label=label, linewidth=1.1)
        axes.set_xticks(
            x, [each.replace(" to ", "–") for each in market.index], rotation=60, size=9
        )
        axes.set(title=f"{maturity} days".capitalize(), xmargin=0.06)
    grid[0, 0].set_ylabel("Mean implied volatility, %")
    figure.supxlabel("Strike over spot", size=11)
    figure.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=5)
    return figure
