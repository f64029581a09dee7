"""The figures, tables and quoted values of the chapter on the ETF's returns and risk."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from scorejump.models.result import Fit
from scorejump.plotting.style import GREY
from scorejump.replication.common.risk_exhibits import plot_hit_rates, score_cells, statistic_cells
from scorejump.replication.common.value_at_risk import SIZE, Study
from scorejump.replication.shi.experiments.residuals import quantile_pairs
from scorejump.replication.shi.experiments.returns import (
    LABELS,
    BothScores,
    published_estimates,
    published_loglikelihoods,
    published_rejections,
    rejection_counts,
)
from scorejump.report.checks import as_printed, published_table
from scorejump.report.estimates import beside_published, criteria_table
from scorejump.report.page import Page
from scorejump.report.plots import plot_paths, plot_quantiles, plot_returns
from scorejump.report.text import fixed, listed, number, percent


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
        "Fit to the returns, with $k$ parameters and the best in bold. The last column is the "
        "log-likelihood of a local maximum that was set aside because it needs more than ten jumps "
        "a day.",
        criteria,
    )
    found = criteria["loglikelihood"]
    usable = criteria[criteria["converged"]] if criteria["converged"].any() else criteria
    corners = [f"{label} ({len(fit.on_bound)})" for label, fit in fits.items() if fit.on_bound]
    page.glue(
        corners=listed(corners, "no fit"),
        tame=fixed(positive.loglikelihood, 1),
        highest=str(usable["loglikelihood"].idxmax()),
        best_bic=str(usable["bic"].idxmin()),
        square_sdj=fixed(found["SDJ"] - found[LABELS["SDJ"]], 1),
        square_sdsdj=fixed(found["SDSDJ-1"] - found[LABELS["SDSDJ-1"]], 1),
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
    """The log-likelihoods at the paper's estimates, beside its own and `ours`."""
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


def normality(page: Page, shock: pd.DataFrame, fair: pd.DataFrame) -> None:
    """Each family's `residuals.distances`, for the two kinds of residual."""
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
        best_shock=str(shock["gap"].idxmin()),
        best_score=str(fair["gap"].idxmin()),
        rejected=listed(fair.index[fair["p"] < 0.05], "no model"),
    )


def coverage(page: Page, summary: pd.DataFrame, refit_every: int) -> None:
    """Every case of Kupiec's test."""
    if refit_every > 1:
        page.caution(
            f"This is the quick profile, which refits every {refit_every} days, so counts and "
            "verdicts can differ from those of `scorejump run sse50-returns --profile paper`."
        )
    page.figure(
        "fig-sse-kupiec",
        plot_hit_rates(summary, published_rejections().astype(float) if page.replicates else None),
        "Hit rates in percent, shaded by Kupiec's test."
        + " A dot marks a rejection at 5% in the paper's Table 5." * page.replicates,
        alt="Heat map of hit rates and Kupiec rejections by model, horizon, level and period",
    )
    cells, caption = (
        statistic_cells(summary, "kupiec"),
        "Kupiec's statistics, with p-values in brackets.",
    )
    page.table("tab-sse-kupiec", cells, caption, summary, folded="All Kupiec statistics")


def forecasts(page: Page, study: Study, summary: pd.DataFrame, scores: pd.DataFrame) -> None:
    """Each model's rejections and one-day scores, and how often its fit failed."""
    counts, windows = rejection_counts(summary["kupiec_p"] < SIZE), study.pooled().windows
    unconfirmed = (~windows["source"].isin(["fitted", "narrowed"])).groupby(windows["model"]).mean()
    cells = counts.map(fixed, decimals=0)
    if page.replicates:
        theirs = rejection_counts(published_rejections())
        cells += theirs.map(" ({})".format).reindex(cells.index).fillna("")
    cells = cells.rename(columns=lambda level: f"Rejections, {percent(level)}")
    cells = cells.join(score_cells(scores)[["Hits, 1%", "$10^4 L_q$", "Log score"]])
    cells["No maximum"] = unconfirmed.map(percent)
    page.table(
        "tab-sse-var",
        cells.rename_axis("Model"),
        f"Kupiec rejections out of {5 * len(study.periods)} cases at each level"
        + ", with the paper's in brackets" * page.replicates
        + ". Then, one day ahead: the hit rate and quantile loss of the 1% VaR, and the log score. "
        "Last, the share of days whose forecast did not come from a confirmed maximum.",
        pd.concat([counts, scores, unconfirmed], axis=1),
    )
    page.glue(
        windows=listed(fixed(each.window, 0) for each in study.periods.values()),
        best_loss=str(scores["quantile_loss"].idxmin()),
        best_density=str(scores["log_score"].idxmax()),
    )
