"""The figures, tables and quoted values of the backtests on the ETF."""

import pandas as pd

from scorejump.replication.common.risk_exhibits import (
    lead_cells,
    plot_hit_rates,
    score_cells,
    statistic_cells,
    unless_quick,
)
from scorejump.replication.common.risk_gaps import lead_table
from scorejump.replication.common.value_at_risk import SET_SIZE, SIZE, Study
from scorejump.replication.shi.experiments.returns import published_rejections, rejection_counts
from scorejump.replication.shi.experiments.value_at_risk import EXTREME, SIDES, at_level
from scorejump.report.page import Page
from scorejump.report.text import fixed, listed, percent


def coverage(page: Page, summary: pd.DataFrame, refit_every: int) -> None:
    """Every case of Kupiec's test."""
    if refit_every > 1:
        page.caution(
            f"This is the quick profile, which refits every {refit_every} days, so it judges no "
            "forecast. For that, run `scorejump run sse50-returns --profile paper`."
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
    unconfirmed = (
        (~windows["source"].isin(["fitted", "narrowed"]))
        .groupby(windows["model"], observed=True)
        .mean()
    )
    cells = fixed(counts, 0)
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
    excluded = listed(scores.index[scores["quantile_loss_p"] < SET_SIZE], "none of them")
    finding = f"On one-day quantile loss, the Model Confidence Set excludes {excluded}."
    page.glue(
        windows=listed(fixed(each.window, 0) for each in study.periods.values()),
        dropped=unless_quick(page, finding),
    )


def leads(page: Page, scores: pd.DataFrame) -> None:
    """The score-driven models' leads at the 1% level."""
    values = lead_table(at_level(scores, EXTREME), SIDES)
    page.table(
        "tab-sse-leads",
        lead_cells(values),
        "How far each model's quantile loss lies below the mean of GARCHJ's and DVSDJ's, in "
        "percent, for the 1% VaR at all horizons. The median month leaves out the crashes, and so "
        "favours a narrow VaR.",
        values,
    )
