"""The data, tables and figures of the two chapters on realized models."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator
from numpy.typing import ArrayLike

from scorejump.data import ReadingOptions, load_returns, open_returns
from scorejump.data.period import select_period
from scorejump.models.result import Fit
from scorejump.plotting.axes import annualised, panels, through_time
from scorejump.plotting.style import FAINT, GREY, INK, colour
from scorejump.replication.alitab.experiments.head_to_head import OBSERVED
from scorejump.replication.alitab.experiments.lharg import facts
from scorejump.replication.alitab.experiments.premia_fit import PRICERS
from scorejump.report.checks import as_printed
from scorejump.report.page import ALITAB_BARS, BALLESTRA, IntradayPage, Page
from scorejump.report.text import MISSING, fixed, number

USUAL_QUOTES = "spx-options"
_USUAL_QUOTES_SPAN = pd.Timestamp("2018-10-01"), pd.Timestamp("2019-07-17")  # with days to fit on

_OPTION_YEARS = {"first": "1996–2007", "second": "2007–2011"}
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


def measures_of(page: IntradayPage) -> pd.DataFrame:
    """The page's measures. SPY's bars ignore its dividends, so the index gives their returns."""
    if page.realized.origin != "dataset":
        return page.measures
    return page.measures.assign(**{"return": load_returns("sp500")})


def index_returns() -> pd.Series:
    """Ballestra et al.'s returns, opened as a page does so that stored joint fits are found."""
    returns = open_returns(BALLESTRA.series, ReadingOptions()).returns
    return select_period(returns, BALLESTRA.start, BALLESTRA.end)


def quotes_of(page: IntradayPage, quotes: str, reading: dict[str, Any]) -> pd.DataFrame | None:
    """The page's quotes. None if they are the index's, and the bars or their dates are not."""
    first, last = _USUAL_QUOTES_SPAN
    covered = page.returns.index[0] <= first and last <= page.returns.index[-1]
    if quotes == USUAL_QUOTES and not (covered and page.realized.name == ALITAB_BARS.series):
        return None
    return page.open_quotes(quotes, reading, usual=USUAL_QUOTES)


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
        errors, found = fit.std_errors["sandwich"], facts(fit)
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


def printed_estimates(published: pd.DataFrame, model: str, period: str) -> pd.DataFrame:
    """One column of the paper's Table 1, 3 or 4, by parameter."""
    rows = published[(published["model"] == model) & (published["period"] == period)]
    table = rows.set_index("parameter")[["estimate", "std_err"]]
    table.attrs["years"] = "1990–2007" if period == "first" else "2007–2011"
    return table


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


def count_only(page: Page, item: str, claim: str, cases: ArrayLike, note: str) -> None:
    """As `tally`, for cases that cannot decide the claim."""
    found = f"in {np.count_nonzero(cases)} of {np.size(cases)} {note}"
    page.record(item, claim, "holds", found, "not comparable")


def grid_table(errors: pd.DataFrame, rival: str, model: str) -> pd.DataFrame:
    """Cells by moneyness and maturity: the rival's error, and the model's as a ratio of it."""
    ratios = errors[model] / errors[rival]
    cells = errors[rival].map(fixed) + " (" + ratios.map(fixed) + ")"
    table = cells.unstack("maturity").fillna(MISSING).rename(columns="{} days".format)
    return table.rename_axis("Strike over spot")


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


def ranked_cells(means: pd.Series, pvalues: pd.Series, decimals: int, size: float) -> pd.Series:
    """Mean losses, in bold for the models in the confidence set of this size."""
    cells = means.map(fixed, decimals=decimals)
    return cells.mask(pvalues >= size, "**" + cells + "**")


def plot_advantage(log_scores: pd.DataFrame, reference: str) -> Figure:
    """Each model's running total of log score, less that of `reference`."""
    figure, axes = panels(height=3.6)
    observed = {model.label for model in OBSERVED}
    for label, values in log_scores.sub(log_scores[reference], axis=0).cumsum().items():
        # LHARG's blue is near SDJ's, so the two schools differ in their dashes too.
        dashes = "-" if label in observed else (0, (3, 1))
        through_time(axes, values, colour(label), linewidth=1.1, linestyle=dashes, label=label)
    axes.set_ylabel(f"Running lead in log score over {reference}")
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    return figure


def plot_jump_days(days: pd.DataFrame, label: str) -> Figure:
    """The filter's probability of a jump against the day's return, and against the seen jumps."""
    figure, (left, right) = panels(1, 2, 3.3, sharey=True)
    seen, other, tint = days[days["seen"]], days[~days["seen"]], colour("LHARG-ARJ")
    for rows, size, shade, name in [
        (other, 5, "#b5b5b5", "No jump seen"),
        (seen, 9, tint, "Jump seen"),
    ]:
        left.scatter(
            100 * rows["return"], rows["probability"], size, shade, linewidths=0, label=name
        )
    right.scatter(100 * seen["jump_sum"], seen["probability"], 9, tint, linewidths=0)
    left.set(xlabel="Day's return, %", ylabel=f"{label}'s probability of a jump")
    right.set_xlabel("Sum of the jumps seen, %")
    for axes in (left, right):
        axes.axhline(0.5, color=GREY, linewidth=0.7, linestyle=":")
        axes.margins(x=0.04)
    figure.legend(loc="outside upper center", ncols=2, markerscale=2)
    return figure
