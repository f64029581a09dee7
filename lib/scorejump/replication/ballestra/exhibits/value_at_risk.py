"""The figures, tables and quoted values of the chapter on Value-at-Risk."""

from collections.abc import Mapping

import pandas as pd

from scorejump.replication.ballestra.experiments.value_at_risk import (
    COUNTERPARTS,
    LABELS,
    SYMMETRIC,
    against,
    mean_ratios,
    published_leads,
    published_outcomes,
    rejection_counts,
    times_in_set,
)
from scorejump.replication.common.risk_exhibits import (
    by_horizon,
    lead_cells,
    plot_hit_rates,
    plot_hits,
    plot_rejections,
    score_cells,
    statistic_cells,
    unless_quick,
)
from scorejump.replication.common.risk_gaps import ALL_PERIODS, lead_table
from scorejump.replication.common.value_at_risk import (
    JUMP_MODELS,
    SET_SIZE,
    SIZE,
    Study,
    rejections,
)
from scorejump.report.page import Page
from scorejump.report.text import fixed, listed, percent
from scorejump.workflows.backtesting.results import Backtest

_SOURCES = {
    "fitted": "Maximum",
    "narrowed": "Narrow bounds",
    "carried": "Carried",
    "unconfirmed": "Best point",
    "historical": "Historical",
    "exploded": "Exploded paths",
}
_TESTS = {"kupiec": "Kupiec", "independence": "independence", "conditional": "conditional coverage"}


def design(page: Page, study: Study, paths: int, refit_every: int) -> None:
    """The size of the study, and where each model's forecasts came from."""
    pooled = study.pooled()
    sources = pooled.sources().drop("Historical").reindex(columns=list(_SOURCES), fill_value=0)
    last_day = pooled.forecasts.query("horizon == 5 and level == 0.01")
    sources["exploded"] = last_day.groupby("model", observed=True)["exploded"].sum()
    page.table(
        "tab-sources",
        fixed(sources, 0).rename(columns=_SOURCES).rename_axis("Model"),
        "The number of days on which each model forecast from a confirmed maximum, or from each of "
        "the four fallbacks described below. The last column counts the paths that would explode "
        "in a plain simulation, and are left out.",
        sources,
    )
    modelled = last_day[last_day["model"] != "Historical"]
    page.glue(
        periods=listed(study.periods),
        windows=listed(dict.fromkeys(fixed(each.window, 0) for each in study.periods.values())),
        origins=fixed(pooled.windows["origin"].nunique(), 0),
        schedule="every day" if refit_every == 1 else f"every {refit_every} days",
        paths=fixed(paths, 0),
        noise=f"{(modelled['var_error'] / modelled['var'].abs()).median():.3%}",
    )
    if refit_every > 1:
        page.caution(
            "This is the quick profile, so its figures can differ from those of daily refits, and "
            "it judges no forecast. For that, run `scorejump run value-at-risk --profile paper`."
        )


def overlap_counts(page: Page, summary: pd.DataFrame) -> None:
    """The jump models' rejections, with and without the allowance for overlapping forecasts."""
    cases = summary[summary.index.isin([each.label for each in JUMP_MODELS], level="model")]
    tests = {
        "classic_rate": "kupiec_p",
        "classic_independence": "independence_p",
        "overlap_rate": "overlap_rate_p",
        "overlap_independence": "overlap_independence_p",
    }
    counts = {name: fixed((cases[column] < SIZE).sum(), 0) for name, column in tests.items()}
    page.glue(all_cases=fixed(len(cases), 0), **counts)


def coverage_maps(page: Page, summary: pd.DataFrame) -> None:
    """Every case of Kupiec's test and of the independence test."""
    theirs = published_outcomes()
    dots = " A dot marks a rejection in the paper's Table {}." * page.replicates
    page.figure(
        "fig-kupiec",
        plot_hit_rates(summary, theirs["kupiec"] if page.replicates else None),
        "Hit rates in percent, shaded by Kupiec's test." + dots.format(3),
        alt="A grid of hit rates for each period and VaR level, with a row for each model and a "
        "column for each horizon. Darker cells are stronger rejections by Kupiec's test.",
    )
    statistics = summary["independence"].map("{:.1f}".format)
    marked = theirs["independence"] if page.replicates else None
    page.figure(
        "fig-independence",
        plot_rejections(summary["independence_p"], statistics, marked),
        "Independence statistics, shaded by their p-values." + dots.format(4),
        alt="A grid of independence statistics for each period and VaR level, with a row for each "
        "model and a column for each horizon. Darker cells are stronger rejections.",
    )


def coverage_tables(page: Page, summary: pd.DataFrame) -> None:
    """The counts of rejections, then each test's statistics."""
    counts = rejections(summary)
    cases, values = len(summary) // len(counts), counts.rename(columns=str.capitalize)
    caption = f"Rejections at the 5% level, out of {cases} cases a model."
    if page.replicates:
        theirs = rejection_counts(published_outcomes())
        values.insert(1, "Table 3", theirs["kupiec"])
        values.insert(3, "Table 4", theirs["independence"])
        caption += " Tables 3 and 4 are the paper's, each beside our count."
    page.table("tab-rejections", fixed(values, 0).rename_axis("Model"), caption, values)
    for test, title in _TESTS.items():
        cells = statistic_cells(summary, test)
        caption = f"The {title} statistics, with p-values in brackets."
        page.table(f"tab-{test}", cells, caption, summary, folded=f"All {title} statistics")
    rates = summary.groupby(["level", "model"], observed=True)["hit_rate"].mean()[0.01][LABELS]
    page.glue(
        fewest=fixed(counts["kupiec"][LABELS].min(), 0),
        most=fixed(counts["kupiec"][LABELS].max(), 0),
        cases=fixed(cases, 0),
        lowest_rate=percent(rates.min(), 2),
        highest_rate=percent(rates.max(), 2),
    )


def hits(page: Page, pooled: Backtest, periods: Mapping[str, pd.Series]) -> None:
    """When the hits came, in the period with the worst day."""
    one_day = pooled.scored().query("horizon == 1 and level == 0.01")
    worst_day = one_day.loc[one_day["realised"].idxmin(), "target"]
    worst = next(name for name, each in periods.items() if worst_day in each.index)
    shown = one_day[one_day["model"].isin(["SDJ", "SDSDJ-1", "GARCHJ", "DVSDJ", "Historical"])]
    page.figure(
        "fig-hits",
        plot_hits(shown[shown["target"].isin(periods[worst].index)]),
        f"Returns, the one-day 1% VaR, and its hits (crosses) in {worst}, the period with the "
        "worst day.",
        alt="Five panels of the same daily returns, for SDJ, SDSDJ-1, GARCHJ, DVSDJ and historical "
        "simulation. Each has the model's VaR as a line, and a cross on every return below it.",
    )


def _ratio_cells(outcomes: pd.DataFrame, period: str) -> pd.Series:
    ratios, counts = mean_ratios(outcomes)[period], times_in_set(outcomes)[period]
    return ratios.map(fixed) + counts.map(" ({:.0f})".format).reindex(ratios.index).fillna("")


def loss_ratios(page: Page, outcomes: pd.DataFrame) -> None:
    """The loss ratios and confidence sets, by period and then case by case."""
    columns = {}
    for period in outcomes.index.unique("period"):
        columns[period, period] = _ratio_cells(outcomes, period)
        if page.replicates:
            columns[period, "Paper"] = _ratio_cells(published_outcomes(), period)
    cells = pd.DataFrame(columns).reindex(outcomes.index.unique("model"))
    page.table(
        "tab-ratios",
        cells.droplevel(0, axis=1).rename_axis("Model"),
        "SDJ's quantile loss over each model's, averaged over levels and horizons: above 1, the "
        "model beats SDJ. In brackets, the cases out of ten in which it is in the confidence set "
        "of the five jump models."
        + " Each “Paper” column is for the period on its left."
        * page.replicates,
        mean_ratios(outcomes).to_frame(),
    )
    ratios = outcomes[["ratio", "inside"]]
    page.table(
        "tab-all-ratios",
        by_horizon(ratios, lambda row: fixed(row["ratio"]) + " ✓" * (row["inside"] is True)),
        "Loss ratios by level and horizon. A tick marks the confidence set of the five jump "
        "models.",
        ratios,
        folded="All loss ratios",
    )


def one_day(page: Page, scores: pd.DataFrame) -> None:
    """The pooled one-day scores, and the models that each loss rules out."""
    page.table(
        "tab-overall",
        score_cells(scores),
        "One day ahead at the 1% level, over all periods. “Set” is the p-value for the confidence "
        "set of all eight models, which keeps those with at least 0.10. Lower losses and higher "
        "log scores are better.",
        scores,
    )
    by_quantile, by_shortfall = (
        listed(scores.index[scores[f"{loss}_loss_p"] < SET_SIZE], "no model")
        for loss in ("quantile", "shortfall")
    )
    finding = (
        f"On quantile loss the confidence set excludes {by_quantile}, and on shortfall loss "
        f"{by_shortfall}. It cannot rank the rest."
    )
    page.glue(dropped=unless_quick(page, finding))


def leads(page: Page, scores: pd.DataFrame) -> None:
    """Each score-driven model's lead over its counterpart, beside the paper's."""
    pairs = [*COUNTERPARTS.items()]
    if (scores["model"] == SYMMETRIC).any():
        pairs.append(("SDJ", SYMMETRIC))
    values = lead_table(scores, against(*pairs))
    if page.replicates:
        theirs = [published_leads(published_outcomes(), *pair) for pair in COUNTERPARTS.items()]
        values["published"] = pd.concat(theirs, keys=list(against()))
    page.table(
        "tab-var-leads",
        lead_cells(values),
        "How far the first model's quantile loss lies below the second's, in percent, over both "
        "levels and all horizons."
        + " The published leads follow from the paper's Tables 5 to 7."
        * page.replicates,
        values,
    )
    finding = (
        f"The interval lies above zero for {_rows(values['low'] > 0)}, and below zero for "
        f"{_rows(values['high'] < 0)}."
    )
    if page.replicates:
        beyond = _rows(values["published"] > values["high"])
        finding += f" The published lead lies above our interval for {beyond}."
    page.glue(decided=unless_quick(page, finding))


def _rows(chosen: pd.Series) -> str:
    """These rows of the table of leads, in words."""
    names = (
        f"{name} {'overall' if period == ALL_PERIODS else f'in {period}'}"
        for name, period in chosen.index[chosen]
    )
    return listed(names, "no comparison")
