"""The estimates and diagnostics of LHARG, LHARG-ARJ and BPJVM."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator
from numpy.typing import ArrayLike

from scorejump.models.realized.lharg import LHARG
from scorejump.models.result import Fit
from scorejump.plotting.axes import annualised, panels
from scorejump.plotting.style import FAINT, GREY, INK, colour
from scorejump.replication.alitab.data import printed_column
from scorejump.replication.alitab.experiments import lharg
from scorejump.replication.alitab.experiments.premia_fit import ARJ
from scorejump.replication.alitab.experiments.results import (
    FREE,
    Consistency,
    Diagnostics,
    Estimates,
    Fits,
    Memory,
)
from scorejump.report.checks import as_printed, published_table
from scorejump.report.claims import in_all_cases, undecided
from scorejump.report.page import Page
from scorejump.report.text import MISSING, date, fixed, listed, number, percent

_SYMBOLS = {"omega_bar": r"\bar\omega", "overnight": "k", "chi": r"\chi_0"}
_FACTS = {
    "variance": "Persistence, variance",
    "intensity": "Persistence, intensity",
    "return": "$L^R$",
    "continuous": "$L^{\\text{CRV}}$",
    "jumps": "$L^{\\text{JRV}}$",
    "total": "Quasi-likelihood",
}
# The paper's L^CRV fits variances in annual percent squared, though it does not say so.
_PAPERS_UNIT = 252 * 100**2


def estimates(page: Page, fits: Fits) -> None:
    """A table for each model, beside the paper's on its data."""
    page.vet(*(fit for each in fits.values() for fit in each.values()))
    errors, bound = ", with sandwich standard errors in brackets.", " † marks a bound."
    caption = (
        f"LHARG-ARJ's estimates{errors} The errors take $k$ and the sample's means as "
        f"known.{bound} $L^{{\\text{{CRV}}}}$ is for variances in percent squared a year."
    )
    source = (
        "Table 1. It does not give the units of its $L^{\\text{CRV}}$, and its $L^{\\text{JRV}}$ "
        "is of squared sizes"
    )
    if ARJ in fits:
        _beside_published(page, "arj", fits[ARJ], caption, source)
    _beside_published(page, "lharg", fits["LHARG"], f"LHARG's estimates{errors}", "Table 3")
    if FREE not in fits:
        return
    caption = f"The free BPJVM's estimates{errors}{bound}"
    _beside_published(page, "bpjvm-free", fits[FREE], caption, "Table 4")
    cells, values = estimates_table(fits["BPJVM"], {})
    caption = f"BPJVM's estimates when its variance cannot go below zero{errors}{bound}"
    page.table("tab-bpjvm-estimates", cells, caption, values, "BPJVM with a positive variance")


def _beside_published(
    page: Page, name: str, fits: Mapping[str, Fit], caption: str, source: str
) -> None:
    printed = {}
    if page.replicates:
        caption += f" The paper's columns are from its {source}."
        for (title, fit), period in zip(fits.items(), lharg.PERIODS, strict=True):
            printed[title] = printed_column(fit.model.family, period)
    cells, values = estimates_table(fits, printed)
    page.table(f"tab-{name}-estimates", cells, caption, values)


def dynamics(page: Page, fits: Fits, found: Mapping[str, Estimates]) -> None:
    """What the prose quotes of the estimates."""
    if ARJ in fits:
        floored = [(fit.state_path[:-1, 0] < 0).mean() for fit in fits[ARJ].values()]
        page.glue(
            arj_persistence=listed(fixed(found[ARJ].facts["variance"], 3)),
            zetas=listed(number(found[ARJ].params["zeta"], 2)),
            floored=listed(percent(share, 1) for share in floored),
        )
    if FREE not in fits:
        return
    free = found[FREE]
    bounded = ["gamma" in fit.on_bound for fit in fits[FREE].values()]
    ours = free.params["gamma"].iloc[-1]
    theirs = float(printed_column("BPJVM", "second")["estimate"]["gamma"])
    excluded = (
        f"For 2007 to 2011 our bound on $\\gamma$, {fixed(ours, 0)}, excludes the paper's "
        f"{fixed(theirs, 0)}, so the two cannot be compared."
    )
    page.glue(
        gamma_bound=f"{sum(bounded)} of {len(bounded)}",
        gamma_excluded=excluded if bounded[-1] and ours < theirs else "",
        free_persistence=listed(fixed(free.facts["variance"], 5)),
        cost=listed(fixed(free.facts["total"] - found["BPJVM"].facts["total"], 0)),
    )


def jumps(page: Page, means: pd.DataFrame) -> None:
    """What the prose quotes of the measures' `means`, which have a row for each period."""
    page.glue(
        jump_rate=listed(means["jumps"].map(fixed)),
        jump_share=listed(percent(means.apply(lharg.jump_share, axis=1), 1)),
        their_shares=listed(lharg.PAPERS_MEANS.apply(lharg.jump_share, axis=1).map(percent)),
    )


def negative_variance(page: Page, paths: int) -> None:
    """How often BPJVM's variance reaches zero at the paper's estimates."""
    theirs = printed_column("BPJVM", "first")["estimate"]
    page.glue(negative=percent(lharg.negative_variance_share(theirs, paths, page.seed)))


def persistence(page: Page, memory: Memory) -> None:
    caption = (
        "Autocorrelations of the measures (solid) and of the states that the models filter from "
        "them (dashed). BPJVM is the free one. The dotted line is the capped CRV, which LHARG and "
        "LHARG-ARJ see. An intensity that is constant has no line."
    )
    caption += _as_in_paper(page, 3)
    alt = (
        "Autocorrelations up to sixty days of continuous and jump variation, and of the filtered "
        "variance and intensities"
    )
    page.figure("fig-lharg-persistence", plot_persistence(memory.by_period), caption, alt)
    means = memory.means[["h_z", "uncapped", "crv"]].map(fixed)
    page.glue(
        memory_leads="; ".join(f"in {title} it is {gap}" for title, gap in memory.leads.items()),
        **{f"memory_{name}": listed(each) for name, each in means.items()},
    )


def diagnostics(page: Page, found: Diagnostics) -> None:
    """The table of diagnostics, and the paper's Figures 4 and 5."""
    _diagnostics_table(page, found.table, found.days)
    model = found.table.index[-1]
    caption = (
        f"Autocorrelations of four powers of {model}'s shock, with the 95% band for independence."
    )
    alt = (
        "Four bar charts, for the shock and its second, third and fourth powers: autocorrelations "
        "up to fifty days against a shaded band"
    )
    figure = plot_shock_powers(found.powers, len(found.days))
    page.figure("fig-lharg-shocks", figure, caption + _as_in_paper(page, 4), alt)
    caption = (
        "Each day's volatility against its prediction, on logarithmic axes. The realized one is "
        "rescaled but not capped. The regression is of variances, so it bends here."
    )
    alt = f"Scatter plots of realized against predicted volatility for {listed(found.forecasts)}"
    figure = plot_variance_forecasts(found.forecasts, found.lines)
    page.figure("fig-lharg-forecasts", figure, caption + _as_in_paper(page, 5), alt)
    page.glue(
        shocks_model=model,
        ljung_box=listed(fixed(found.pvalues, 3)),
        score_gap=str(found.log_score),
        scores=listed(
            f"{fixed(x, 4)} for {label}" for label, x in found.table["log_score"].items()
        ),
    )


def _diagnostics_table(page: Page, values: pd.DataFrame, days: pd.Index) -> None:
    cells = values.map(fixed).assign(
        jarque_bera_p=fixed(values["jarque_bera_p"], 3),
        log_score=fixed(values["log_score"], 4),
    )
    if page.replicates:
        theirs = published_table("alitab-diagnostics").set_index("model").astype(float)
        cells = pd.concat([cells, theirs.map(fixed).rename("{}, paper".format)]).fillna(MISSING)
    moments = ["Mean", "Variance", "Skewness", "Excess kurtosis"]
    cells = cells.set_axis([*moments, "Jarque–Bera $p$", "Slope", "$R^2$", "Log score"], axis=1)
    caption = (
        f"One fit from {date(days[0])} to {date(days[-1])}: the moments of $Z_t$, the regression "
        "of realized on predicted variance, and the mean log density of the return alone, given "
        "the days before it."
    )
    page.table("tab-lharg-diagnostics", cells.rename_axis("Model"), caption, values)


def _as_in_paper(page: Page, figure: int) -> str:
    return f" This is the paper's Figure {figure}, for our prices." * page.replicates


def recursion(page: Page, values: pd.DataFrame) -> None:
    titles = ["As printed", "With the shift", "Simulated", "Standard error"]
    cells = fixed(values, 5).set_axis(titles, axis=1).rename_axis("Days")
    caption = (
        "LHARG's $\\log \\mathbb E\\, e^{-3X}$ from its long-run state, at the paper's estimates "
        "for 1990 to 2007."
    )
    caption += " A dash is a value that does not exist." * bool(values.isna().any(axis=None))
    page.table("tab-lharg-recursion", cells, caption, values)


def printed_figures(page: Page, tables: Consistency) -> None:
    """What the prose quotes of the paper's tables, and of the models at its estimates."""
    misprint = lharg.as_params(LHARG(), printed_column(ARJ, "second")["estimate"])
    neutral = lharg.neutral_intensity_persistence(printed_column(ARJ, "first")["estimate"])
    page.glue(
        overall_agree=tables.overall_agree,
        kernels_agree=fixed(tables.cells_agree["BPJVM directional"].sum(), 0),
        tables_agree=fixed(tables.cells_agree["LHARG"].sum(), 0),
        tables_gap=percent(tables.cells["LHARG"].max()),
        as_printed=percent(lharg.floored_share(misprint, page.seed), 1),
        tenth=percent(lharg.floored_share(misprint | {"alpha_w": 0.067}, page.seed), 1),
        neutral=fixed(neutral, 3),
    )


def count_only(page: Page, item: str, claim: str, cases: ArrayLike, note: str) -> None:
    """File cases that cannot decide a claim. Readers' downloaded notebooks call this."""
    count = in_all_cases("", item, claim, cases, note).replicated
    page.judge([undecided("", item, claim, "holds", count)])


def symbol(name: str) -> str:
    head, _, subscript = name.partition("_")
    tex = (f"\\{head}" if len(head) > 1 else head) + (f"_{subscript}" if subscript else "")
    return f"${_SYMBOLS.get(name, tex)}$"


def estimates_table(
    fits: Mapping[str, Fit], printed: Mapping[str, pd.DataFrame]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Cells and values: a column for each fit, and after it any `printed` one of the same key."""
    cells, values = {}, {}
    for title, fit in fits.items():
        errors, found = fit.std_errors["sandwich"], lharg.facts(fit)
        column = fit.params.map(number) + errors.map(
            lambda x: f" ({number(x, 2)})" if x > 0 else ""
        )
        column[list(fit.on_bound)] += "†"
        if fit.model.family == "BPJVM":
            found = found[["variance", "intensity", "total"]]
        else:
            found["continuous"] -= fit.n_obs * np.log(_PAPERS_UNIT)
            found = found.drop(["total"] if "jumps" in fit.model.measures else ["total", "jumps"])
        shown = {
            name: fixed(x, 5 if name in ("variance", "intensity") else 0)
            for name, x in found.items()
        }
        cells[title] = pd.concat([column, pd.Series(shown | {"Days": fixed(fit.n_obs, 0)})])
        values[title] = (
            pd.concat([fit.params, found]).rename("estimate").to_frame().join(fit.std_errors)
        )
        if title in printed:
            theirs = printed[title]
            spread = theirs["std_err"].map(lambda x: f" ({as_printed(x)})", na_action="ignore")
            column = theirs["estimate"].map(as_printed) + spread.fillna("")
            cells[f"Paper, {theirs.attrs['years']}"] = column.reindex(cells[title].index)
    titles = {name: symbol(name) for name in fit.model.names} | _FACTS
    table = pd.DataFrame(cells).fillna(MISSING).rename(index=titles)
    return table.rename_axis("Parameter"), pd.concat(values, names=["fit", "parameter"])


def plot_persistence(correlations: Mapping[str, pd.DataFrame]) -> Figure:
    """The paper's Figure 3, with a column for each period."""
    arj, bpjvm = colour("LHARG-ARJ"), colour("BPJVM")
    rows = [
        [
            *[("uncapped", "CRV", arj, "-"), ("crv", "CRV, capped", arj, ":")],
            *[("rbv", "RBV", bpjvm, "-"), ("h_z", "$h$, BPJVM", bpjvm, "--")],
        ],
        [
            *[("jrv", "JRV", arj, "-"), ("chi", "$\\chi$, LHARG-ARJ", arj, "--")],
            *[("rjv", "RJV", bpjvm, "-"), ("h_y", "$\\chi$, BPJVM", bpjvm, "--")],
        ],
    ]
    figure, grid = panels(2, len(correlations), 4.9, sharex=True, sharey=True, squeeze=False)
    for column, (period, table) in zip(grid.T, correlations.items(), strict=True):
        for axes, lines in zip(column, rows, strict=True):
            axes.axhline(0, color=FAINT, linewidth=0.8)
            for name, label, tint, dashes in lines:
                axes.plot(table[name], dashes, color=tint, label=label, linewidth=1.1)
        column[0].set_title(period)
        column[1].set_xlabel("Lag, days")
    for row, part in zip(grid, ("continuous", "jumps"), strict=True):
        row[0].set_ylabel(f"Autocorrelation, {part}")
        row[-1].legend(loc="center left", bbox_to_anchor=(1, 0.5))
    return figure


def plot_shock_powers(correlations: pd.DataFrame, days: int) -> Figure:
    """The paper's Figure 4. The columns are the powers of the shock."""
    figure, grid = panels(2, 2, 3.9, sharex=True, sharey=True)
    band = 1.96 / days**0.5
    for axes, (power, values) in zip(grid.flat, correlations.items(), strict=True):
        axes.axhspan(-band, band, color=FAINT, alpha=0.6, linewidth=0)
        axes.vlines(values.index, 0, values, color=colour("LHARG-ARJ"), linewidth=1.4)
        axes.set_title("$Z_t$" if power == 1 else f"$Z_t^{power}$")
    figure.supxlabel("Lag, days", size=11)
    figure.supylabel("Autocorrelation", size=11)
    return figure


def plot_variance_forecasts(forecasts: Mapping[str, pd.DataFrame], lines: pd.DataFrame) -> Figure:
    """The paper's Figure 5, as volatilities on logarithmic axes."""
    figure, grid = panels(1, len(forecasts), 3.5, sharex=True, sharey=True)
    grid = np.atleast_1d(grid)
    for axes, (label, table) in zip(grid, forecasts.items(), strict=True):
        line = lines.loc[label]
        x = np.geomspace(table["predicted"].min(), table["predicted"].max(), 200)
        fitted = line["intercept"] + line["slope"] * x
        seen = fitted > table["realized"].min()
        axes.scatter(*annualised(table).T.to_numpy(), 3, colour(label), alpha=0.35, linewidths=0)
        axes.plot(annualised(x), annualised(x), color=GREY, linewidth=0.9, label="Equality")
        axes.plot(*annualised(np.array([x, fitted])[:, seen]), "--", color=INK, label="Regression")
        axes.set(title=label, xscale="log", yscale="log", xlabel="Predicted, % a year")
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
            axis.set_major_formatter("{x:g}")
        axes.minorticks_off()
    grid[0].set_ylabel("Realized, % a year")
    grid[0].legend(loc="upper left")
    return figure
