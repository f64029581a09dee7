"""The exhibits of the chapter on realized measures."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from scorejump.plotting.axes import annualised, panels, through_time
from scorejump.plotting.style import FAINT, GREY, INK, colour
from scorejump.realized.adjust import overnight_factor
from scorejump.realized.jumps import LEVEL
from scorejump.replication.alitab.experiments.realized_measures import (
    autocorrelations,
    rate_error,
    rejections,
)
from scorejump.report.page import IntradayPage, Page
from scorejump.report.text import fixed, literal, percent

_TINTS = {"return": GREY, "rv": INK, "crv": "#3d6a99", "jrv": "#b5651d"}
_NAMES = {"return": "Return", "rv": "Total", "crv": "Continuous", "jrv": "Jumps"}


def estimators(page: Page, calm: pd.DataFrame, days: int) -> None:
    """The estimators' bias and the test's size, on so many days without jumps."""
    titles = {"rv1": "Squares, 1 min", "rv5": "Squares, 5 min", "rv": "Two-scale"}
    means = calm["mean"].rename(columns=titles | {"rbv": "RBV", "tbpv": "TBPV"})
    means = means.rename_axis("Design")
    caption = (
        f"Each estimator's mean as a multiple of the true variance, on {fixed(days, 0)} simulated "
        "days without jumps. The two-scale one's standard error is at most "
        f"{fixed(calm['deviation']['rv'].max() / np.sqrt(days), 4)}."
    )
    page.table("tab-estimators", fixed(means, 3), caption, means)
    finer = calm["one minute"].iloc[:1].rename("{}, 1-minute returns".format)
    size = pd.concat([calm["five minutes"], finer]).rename(columns=lambda p: f"Level {100 * p:g}%")
    errors = 100 * rate_error(size, days)
    cells = percent(size, 2) + " (" + errors.map(fixed) + ")"
    caption = (
        "How often C-Tz rejects on the same days, with the simulation's standard error in "
        "percentage points."
    )
    page.table("tab-size", cells.rename_axis("Design"), caption, size)
    rates = calm["five minutes"][0.001]
    alarms = fixed(1000 * rates, 1) + (1000 * rate_error(rates, days)).map(
        lambda error: f" (standard error {fixed(error, 1)})"
    )
    page.glue(false_plain=alarms["Constant variance"], false_busy=alarms["Busy open and close"])


def planted_jumps(page: Page, power: pd.DataFrame, days: int) -> None:
    caption = (
        f"Planted jumps, tested at the {percent(LEVEL, 1)} level on {fixed(days, 0)} simulated "
        "days for each point. From the left: how often a jump is found, how often the count is "
        "exact, and two estimates of the continuous variance. Markers give the number of jumps in "
        "all three panels."
    )
    alt = (
        "Detection rate, rate of exact counts and bias in continuous variance, against the size of "
        "planted jumps"
    )
    page.figure("fig-power", plot_power(power), caption, alt)
    page.glue(
        seen_small=percent(power.loc[(1, 5), "detected"]),
        seen_large=percent(power.loc[(1, 10), "detected"]),
        left_rbv=fixed(power.loc[(3, 10), "rbv"]),
        left_crv=fixed(power.loc[(3, 10), "crv"]),
    )


def loader_report(page: IntradayPage) -> None:
    """What the loader noted and dropped. A file's notes are in the page's banner already."""
    data = page.realized
    notes = " ".join(literal(note) for note in data.notes if not note.startswith("Dropped"))
    quoted = bool(notes) and data.origin != "file"
    page.glue(reading=f"Of these prices it reports:\n\n> {notes}" * quoted)
    if data.dropped:
        rows = pd.DataFrame(data.dropped)
        rows.index = (rows["unit"].str.capitalize() + "s " + rows["reason"]).rename("Dropped")
        cells = {
            "Number": fixed(rows["count"], 0),
            "First": rows["first"].map(literal),
        }
        caption = "What the loader left out of the whole source, and the first case of each kind."
        page.table("tab-dropped", pd.DataFrame(cells), caption, rows[["count", "first"]])


def adjustments(
    page: IntradayPage, adjusted: pd.DataFrame, capped: pd.Series, factor: float
) -> None:
    """The measures after the cap and the overnight factor."""
    crv = page.measures["crv"]
    cut = percent(1 - capped.sum() / crv.sum(), 1)
    page.glue(factor=fixed(factor), capped=fixed((capped < crv).sum(), 0), cut=cut)
    caption = (
        "Daily returns, and the square roots of RV, CRV and JRV after rescaling. Only the "
        "continuous part is capped."
    )
    caption += " This is the paper's Figure 1, for our prices." * page.replicates
    alt = "Four daily series: returns, realized volatility, and its continuous and jump parts"
    page.figure("fig-measures", plot_measures(adjusted), caption, alt)


def by_period(page: Page, spans: Mapping[str, pd.DataFrame]) -> None:
    """A summary of each period's measures, whose `crv` is capped."""
    facts = pd.DataFrame({title: _summary(part) for title, part in spans.items()})
    cells = facts.map(fixed)
    cells.update(fixed(facts.filter(["Days", "Jumps"], axis="index"), 0))
    caption = (
        "The measures by period, before rescaling. Each period has its own overnight factor here."
    )
    page.table("tab-periods", cells, caption, facts)


def _summary(part: pd.DataFrame) -> dict[str, float]:
    facts = {
        "Days": len(part),
        "Volatility in trading hours, % a year": annualised(part["rv"].mean()),
        "Overnight factor": overnight_factor(part["return"], part["crv"] + part["jrv"]),
    }
    if "ctz" in part:
        facts["Days rejected at the 1% level, %"] = 100 * rejections(part["ctz"])[0.01]
    if "jumps" in part:
        facts |= {"Days with a jump, %": 100 * (part["jumps"] > 0).mean()}
        facts |= {"Jumps": part["jumps"].sum()}
    return facts | {"Jumps' share of variance, %": 100 * part["jrv"].sum() / part["rv"].sum()}


def jump_times(page: Page, measures: pd.DataFrame) -> None:
    caption = (
        "When jumps come: the days with a jump, counted by the five-minute interval of their "
        "largest."
    )
    alt = "Bar chart of the number of days against the minutes from the open to their largest jump"
    page.figure("fig-jump-times", plot_jump_times(measures), caption, alt)
    minutes = measures["jump_minute"].dropna()
    page.glue(
        jump_days=percent(len(minutes) / len(measures), 1),
        early=fixed((minutes <= 35).sum(), 0),
        jumped=fixed(len(minutes), 0),
    )


def dependence(page: Page, spans: Mapping[str, pd.DataFrame], significant: pd.DataFrame) -> None:
    caption = (
        "Autocorrelations of returns, and of RV, capped CRV and JRV. The grey band holds 95% of "
        "those of independent days. The thin lines allow for a changing variance."
    )
    caption += " The first two columns are the paper's Figure 2, for our prices." * page.replicates
    alt = (
        "A grid of autocorrelation bar charts with confidence bands: rows for returns and for "
        "total, continuous and jump variance, and a column for each period"
    )
    page.figure("fig-autocorrelations", plot_autocorrelations(spans), caption, alt)
    titles = {
        "lags": "Lags",
        "plain": "Returns, outside the grey band",
        "robust": "Returns, outside the thin lines",
    }
    counts = significant.T.rename(lambda x: titles.get(x, f"{x.upper()}, above the grey band"))
    caption = (
        "The number of significant autocorrelations. Chance alone puts one in twenty outside a "
        "band."
    )
    page.table("tab-significant", fixed(counts, 0), caption, counts)


def plot_measures(measures: pd.DataFrame) -> Figure:
    """Returns, and the two-scale volatility with its two parts on one scale."""
    figure, axes = panels(4, height=6.8, sharex=True)
    through_time(axes[0], 100 * measures["return"], GREY)
    axes[0].set_ylabel("Log return, %")
    for each, name in zip(axes[1:], ("rv", "crv", "jrv"), strict=True):
        through_time(each, annualised(measures[name]), _TINTS[name])
        each.set_ylim(0, 1.03 * annualised(measures[["rv", "jrv"]].max().max()))
        each.set_ylabel(f"{_NAMES[name]},\n% a year")
    figure.align_ylabels()
    return figure


def plot_autocorrelations(periods: Mapping[str, pd.DataFrame]) -> Figure:
    """One column for each period, and one row for the returns and for each variance."""
    figure, axes = panels(4, len(periods), 6.6, sharex=True, sharey="row", squeeze=False)
    for column, (title, measures) in zip(axes.T, periods.items(), strict=True):
        column[0].set_title(title)
        column[-1].set_xlabel("Lag, days")
        for each, name in zip(column, _NAMES, strict=True):
            table = autocorrelations(measures[name])
            each.fill_between(table.index, -table["plain"], table["plain"], color=FAINT, lw=0)
            each.vlines(table.index, 0, table["value"], color=_TINTS[name], linewidth=1.1)
            if name == "return":
                each.plot(table.index, np.outer(table["robust"], [-1, 1]), color=INK, lw=0.5)
    for each, name in zip(axes[:, 0], _NAMES.values(), strict=True):
        each.set_ylabel(name)
    figure.supylabel("Autocorrelation", fontsize=11)
    figure.align_ylabels()
    return figure


def plot_power(power: pd.DataFrame) -> Figure:
    """How often planted jumps are seen and counted, and the continuous variance left."""
    figure, axes = panels(1, 3, 2.9, sharex=True)
    for count, marker in zip(power.index.unique(0), "os^Dv", strict=False):
        rows = power.loc[count]
        style = {"marker": marker, "markersize": 3.5, "linewidth": 0.9}
        label = f"{count} jump{'s' * (count > 1)}"
        axes[0].plot(100 * rows["detected"], color=INK, label=label, **style)
        axes[1].plot(100 * rows["counted"], color=INK, **style)
        for name, tint in (("crv", _TINTS["crv"]), ("rbv", colour("BPJVM"))):
            axes[2].plot(rows[name], color=tint, label=name.upper() * (count == 1), **style)
    axes[0].set(ylabel="Days detected, %", ylim=(0, 103))
    axes[1].set(ylabel="Days counted exactly, %", ylim=(0, 103))
    axes[2].set(ylabel="Estimate over true variance")
    axes[2].axhline(1, color=GREY, linewidth=0.6)
    axes[0].legend(loc="lower right")
    axes[2].legend(loc="upper left")
    for each in axes:
        each.margins(x=0.05)
    figure.supxlabel(
        "Size of each jump, in standard deviations of a five-minute return", fontsize=11
    )
    return figure


def plot_jump_times(measures: pd.DataFrame) -> Figure:
    """When in the session each day's largest jump came."""
    figure, axes = panels(height=2.4)
    counts = measures["jump_minute"].value_counts()
    axes.bar(counts.index - 2.5, counts.to_numpy(), width=4.2, color=_TINTS["jrv"])
    axes.set(xlabel="Minutes of trading since the open", ylabel="Days")
    axes.set_xlim(left=0)
    axes.xaxis.set_major_locator(MaxNLocator(steps=[3, 6], nbins=14, integer=True))
    axes.yaxis.set_major_locator(MaxNLocator(nbins=5, integer=True))
    return figure
