"""The figures, tables and quoted values of the fits to the ETF's returns."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from scorejump.models.result import Fit
from scorejump.plotting.style import GREY
from scorejump.replication.common.likelihood_gaps import likelihood_gap
from scorejump.replication.shi.experiments.rankings import scored
from scorejump.replication.shi.experiments.residuals import quantile_pairs
from scorejump.replication.shi.experiments.returns import (
    LABELS,
    BothScores,
    published_estimates,
    published_loglikelihoods,
)
from scorejump.report.checks import as_printed, published_table
from scorejump.report.estimates import beside_published, criteria_table
from scorejump.report.gaps import Gap
from scorejump.report.page import Page
from scorejump.report.plots import plot_paths, plot_quantiles, plot_returns
from scorejump.report.text import fixed, listed, number


def sample(page: Page, moments: pd.Series) -> None:
    """The returns and their moments."""
    figure = plot_returns(page.returns, GREY, height=2.4)
    alt = "Line chart of the daily log returns, in percent, over the whole sample"
    page.figure("fig-sse-returns", figure, "Daily log returns.", alt)
    cells = moments.map(number).to_frame("These returns")
    if page.replicates:
        cells["Published"] = published_table("shi-moments").iloc[0].map(as_printed)
    page.table(
        "tab-sse-moments",
        cells.rename(index=str.capitalize).T,
        "Moments of the daily returns, as decimals. A normal's kurtosis is 3.",
        moments.to_frame("value"),
    )


def dividends(page: Page, paid: pd.Series) -> None:
    """The number of payments, in all and since the options were listed."""
    page.glue(dividends=fixed(len(paid), 0), recent=fixed(len(paid.loc["2015-02":]), 0))


def ranking(page: Page, fits: Mapping[str, Fit], criteria: pd.DataFrame, positive: Fit) -> None:
    """The criteria of the fits and of their peers. `positive` is DVSDJ within narrow bounds."""
    page.vet(*fits.values())
    reported = published_loglikelihoods().rename(LABELS) if page.replicates else None
    page.table(
        "tab-sse-criteria",
        criteria_table(criteria, reported),
        "Fit to the returns, with $k$ parameters and the best point estimates in bold. The last "
        "column is the log-likelihood of a local maximum that was set aside because it needs more "
        "than ten jumps a day.",
        criteria,
    )
    found = criteria["loglikelihood"]
    corners = [f"{label} ({len(fit.on_bound)})" for label, fit in fits.items() if fit.on_bound]
    page.glue(
        corners=listed(corners, "no fit"),
        tame=fixed(positive.loglikelihood, 1),
        square_sdj=fixed(found["SDJ"] - found[LABELS["SDJ"]], 1),
        square_sdsdj=fixed(found["SDSDJ-1"] - found[LABELS["SDSDJ-1"]], 1),
    )


def bic_leads(page: Page, theirs: Mapping[str, Fit]) -> None:
    """SDSDJ's lead over each of the paper's other models."""
    sdsdj = scored(theirs["SDSDJ-1"])
    gaps = {
        name: likelihood_gap(sdsdj, scored(fit))
        for name, fit in theirs.items()
        if name != "SDSDJ-1"
    }
    rows = {name: (gap.estimate, *gap.interval) for name, gap in gaps.items()}
    page.table(
        "tab-sse-bic-leads",
        pd.Series(gaps).map(str).to_frame("SDSDJ-1 is").rename_axis("Against"),
        "The lead of SDSDJ-1 with the printed score, when every model is at its highest maximum.",
        pd.DataFrame.from_dict(rows, orient="index", columns=["lead", "low", "high"]),
    )
    ahead, behind, unclear = (
        listed((name for name, gap in gaps.items() if gap.sign == sign), "no model")
        for sign in (1, -1, 0)
    )
    page.glue(
        sdsdj_ahead=ahead,
        sdsdj_behind=behind,
        sdsdj_unclear=unclear,
        sdsdj_highest=fixed(theirs["SDSDJ-1"].loglikelihood, 0),
        sdsdj_intensity=fixed(theirs["SDSDJ-1"].states["intensity"].max(), 0),
    )


def estimates(page: Page, fits: Mapping[str, Fit]) -> None:
    """A folded table for each fit."""
    printed = published_estimates() if page.replicates else {}
    for label, fit in fits.items():
        errors = fit.std_errors["outer_product"]
        cells, values = beside_published(fit.params, errors, fit.on_bound, printed.get(label))
        page.table(
            f"tab-sse-{'-'.join(label.lower().replace('(', '').split()[:2])}",
            cells,
            f"{label}: estimates, with errors from the outer product of the scores. "
            "† marks a bound.",
            values,
            folded=f"The estimates of {label}",
        )


def printed_estimates(page: Page, at_published: Mapping[str, BothScores], ours: pd.Series) -> None:
    """The log-likelihoods at the paper's estimates, beside its own and `ours`, by label."""
    reported, sdj = published_loglikelihoods(), at_published["SDJ"]
    page.glue(
        sdj_at_printed=fixed(sdj.printed, 0),
        sdsdj_at_printed=fixed(at_published["SDSDJ-1"].printed, 0),
        sdj_reported=as_printed(reported["SDJ"]),
        sdsdj_reported=as_printed(reported["SDSDJ-1"]),
        with_square=f"gives {fixed(sdj.squared, 0)}" if np.isfinite(sdj.squared) else "breaks down",
        sdj_gain=fixed(ours[LABELS["SDJ"]] - sdj.printed, 0),
        offset=fixed(float(reported["Heston-Nandi"]) - ours["Heston-Nandi"], 0),
    )


def filtered_states(page: Page, volatility: pd.DataFrame, jumps: pd.DataFrame) -> None:
    page.figure(
        "fig-sse-volatility",
        plot_paths(dict(volatility), "$\\sqrt{h_t}$, % a year"),
        "The volatility of the normal shock. A model with a moving intensity can leave a crisis to "
        "its jumps instead.",
        alt="Five stacked line charts on one scale: the filtered volatility of Heston-Nandi, "
        "GARCHJ, SDJ, DVSDJ and SDSDJ-1 through time",
    )
    page.figure(
        "fig-sse-jumps",
        plot_paths(dict(jumps), "Expected jumps, given the day's return"),
        "The number of jumps that each model infers for a day, once it has seen that day's return.",
        alt="Four stacked line charts on one scale: the expected number of jumps in GARCHJ, SDJ, "
        "DVSDJ and SDSDJ-1 through time",
    )


def quantiles(page: Page, residuals: Mapping[str, pd.DataFrame]) -> None:
    """Q-Q plots of each kind of residual."""
    pairs = {
        kind: {name: quantile_pairs(table[name]) for name in table.columns}
        for kind, table in residuals.items()
    }
    page.figure(
        "fig-sse-quantiles",
        plot_quantiles(pairs),
        "Q-Q plots of the filtered shocks (top) and of the fair residuals (bottom). A standard "
        "normal lies on the line.",
        alt="Ten Q-Q plots against the normal: a column for each of five models, with filtered "
        "shocks above fair residuals",
    )


def normality(page: Page, shock: pd.DataFrame, fair: pd.DataFrame, leads: Sequence[Gap]) -> None:
    """Each family's `residuals.distances`, and `residuals.sdsdj_lead`, for the two kinds."""
    values = shock.drop(columns="p").add_prefix("Shock: ")
    values = values.join(fair.rename(columns={"p": "p-value"}).add_prefix("Fair: "))
    page.table(
        "tab-sse-residuals",
        values.map(fixed).rename_axis("Model"),
        "The filtered shocks and the fair residuals against a standard normal: their standard "
        "deviation, and the Q-Q plot's widest gap from its line between −3 and 3. The p-value is "
        "that of Jarque and Bera's test of normality.",
        values,
    )
    page.glue(
        shock_lead=str(leads[0]),
        fair_lead=str(leads[1]),
        rejected=listed(fair.index[fair["p"] < 0.05], "no model"),
    )
