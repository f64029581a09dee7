# %% [markdown]
# (chapter-value-at-risk)=
# # Value-at-Risk

# %% tags=["parameters"]
prices = "sp500"  # a named series, or the path of your own file
reading = {}  # how to read that file, such as {"column": "Close"}
start = None  # with neither date: the paper's period on its series, else everything
end = None
profile = "quick"
seed = 0

# %% tags=["remove-input"]
import pandas as pd
from scipy import stats

import scorejump as sj
from scorejump.replication.common import value_at_risk as var
from scorejump.replication.common.risk_exhibits import (
    by_horizon,
    indexed_as_summary,
    plot_hits,
    plot_rejections,
)
from scorejump.report.checks import published_table
from scorejump.report.page import BALLESTRA, Page
from scorejump.report.text import fixed, listed, percent
from scorejump.report.views import tally
from scorejump.risk.coverage import kupiec

page = Page(BALLESTRA, prices, reading, start, end, profile, seed)
returns = page.returns

# %% [markdown]
# A model earns its parameters by forecasting. If it says that tomorrow's return has a 1% chance of
# falling below some level, does that happen on 1% of days, and do those days come unannounced?

# %% [markdown] tags=["published"]
# {cite:t}`ballestra2023` find that the score-driven models pass such tests far more often than their
# GARCH rivals: SDSDJ-1 fails Kupiec's test of the rate in one of thirty cases and SDSDJ-2 in none, against seventeen
# for DVSDJ. They also find lower losses for the score-driven models in the first of their three periods.

# %% [markdown]
# ## The forecasts
#
# The Value-at-Risk (VaR) at level $p$ is the $p$-quantile $q$ of a future return, and the expected shortfall
# $e$ is the mean return below it. One day ahead both are exact. With $m_j$ and $v_j$ the mean and
# variance given $j$ jumps, $\pi_j$ the Poisson weights, $z_j = (q - m_j) / \sqrt{v_j}$, and $\Phi$ and
# $\varphi$ the standard normal distribution and density,
#
# $$
# p = \sum_j \pi_j \Phi(z_j), \qquad
# e = \frac1p \sum_j \pi_j \left[ m_j \Phi(z_j) - \sqrt{v_j}\, \varphi(z_j) \right] .
# $$ (eq-var)
#
# Further ahead the states are random, so we simulate. As in {cite:t}`ballestra2023`, the $l$-day
# forecast is of the *single day* $t + l$, not of the sum of $l$ returns.
#
# Each model is estimated on a rolling window, a fifth of the period long but at least a year, and sees nothing
# after the day on which it forecasts. We add three benchmarks: GARCH with Student's $t$ shocks and GJR-GARCH
# with skewed ones, both from `arch` and on at most 10,000 paths, and historical simulation, which takes
# the window's own quantiles.

# %%
years = [(1996, 2003), (2004, 2011), (2012, 2019)]
periods = var.split_periods(returns, years if page.replicates else None)
paths = page.size(quick=2_000, paper=100_000)
refit_every = page.size(quick=125, paper=1)
study = var.run_study(periods, paths, refit_every, seed)
summary = study.summary()

# %% tags=["hide-input"]
pooled = study.pooled()
jump_models = [model.label for model in var.JUMP_MODELS]
sources = pooled.sources().drop("Historical")
sources = sources.reindex(
    columns=[
        "fitted",
        "narrowed",
        "carried",
        "unconfirmed",
        "historical",
    ],
    fill_value=0,
)
last_day = pooled.forecasts.query("horizon == 5 and level == 0.01")
sources["exploded"] = last_day.groupby("model")["exploded"].sum()
titles = [
    "Maximum",
    "Narrow bounds",
    "Carried",
    "Best point",
    "Historical",
    "Exploded paths",
]
page.table(
    "tab-sources",
    sources.map(fixed, decimals=0)
    .set_axis(titles, axis=1)
    .rename_axis("Model"),
    "The number of days on which each model forecast from a confirmed maximum, or from each of the four fallbacks "
    "described below. The last column counts the simulated paths that exploded and were left out.",
    sources,
)
page.glue(
    periods=listed(periods),
    windows=listed(
        dict.fromkeys(
            fixed(each.window, 0) for each in study.periods.values()
        )
    ),
    origins=fixed(pooled.windows["origin"].nunique(), 0),
    schedule="every day"
    if refit_every == 1
    else f"every {refit_every} days",
    paths=fixed(paths, 0),
)
if refit_every > 1:
    page.caution(
        "This is the quick profile, so counts and verdicts can differ from those of daily refits on "
        "100,000 paths. For those, run `scorejump run value-at-risk --profile paper`."
    )

# %% [markdown]
# This run covers {{ periods }}, with windows of {{ windows }} returns and {{ origins }} forecasts a model.
# It refits {{ schedule }} and simulates {{ paths }} paths.
#
# Such windows are short for models of up to 18 parameters, and a likelihood may then have no maximum that we can
# confirm. No day is dropped for that. We try narrower bounds, then carry the last confirmed parameters
# forward, then take the best point found. Narrow bounds, once needed, stay until the next fresh start, 50 or
# more days later.
#
# Even a true maximum can give an absurd forecast, since the likelihood never sees the state that the window's
# last return produces. One VaR of minus several thousand percent would decide every mean loss, so we screen: if
# a VaR is over three times the window's largest move, or tomorrow's shortfall is not a loss, historical
# simulation stands in. The screen flatters the models that need it. {numref}`tab-sources` counts each case.
#
# ## Are the hits as rare as promised?
#
# A *hit* is a return below its VaR. With $x$ hits in $n$ days, Kupiec's statistic compares the
# likelihood of independent hits at their observed rate with that at the promised one:
#
# $$
# \mathrm{LR}_{\text{rate}} = 2 \left[ x \log \frac{x}{n p} + (n - x) \log \frac{n - x}{n (1 - p)} \right] \sim \chi^2_1 .
# $$ (eq-kupiec)
#
# Christoffersen's independence statistic lets the chance of a hit depend on whether the day before was
# one. With $n_{ik}$ the number of times that state $i$ is followed by state $k$, and dots for sums,
#
# $$
# \mathrm{LR}_{\text{ind}} = 2 \sum_{i, k} n_{ik} \log \frac{n_{ik} \, n_{\cdot\cdot}}{n_{i\cdot} \, n_{\cdot k}} \sim \chi^2_1 .
# $$ (eq-independence)
#
# Their sum tests both at once, and is the conditional coverage test, with two degrees of freedom.

# %% tags=["hide-input"]
theirs = indexed_as_summary(published_table("ballestra-var"))
dots = (
    " A dot marks a rejection in the paper's Table {}."
    if page.replicates
    else ""
)
page.figure(
    "fig-kupiec",
    plot_rejections(
        summary["kupiec_p"],
        (100 * summary["hit_rate"]).map("{:.1f}".format),
        theirs["table3_rejects"] if page.replicates else None,
    ),
    "Hit rates in percent, shaded by Kupiec's test." + dots.format(3),
    alt="A grid of hit rates for each period and VaR level, with a row for each model and a column for each "
    "horizon. Darker cells are stronger rejections by Kupiec's test.",
)
page.figure(
    "fig-independence",
    plot_rejections(
        summary["independence_p"],
        summary["independence"].map("{:.1f}".format),
        theirs["table4_rejects"] if page.replicates else None,
    ),
    "Independence statistics, shaded by their p-values." + dots.format(4),
    alt="A grid of independence statistics for each period and VaR level, with a row for each model and a column "
    "for each horizon. Darker cells are stronger rejections.",
)
counts = var.rejections(summary)
their_counts = (
    theirs[["table3_rejects", "table4_rejects"]].groupby("model").sum()
)
cells = counts.set_axis(["Kupiec", "Independence", "Conditional"], axis=1)
if page.replicates:
    cells.insert(1, "Table 3", their_counts["table3_rejects"])
    cells.insert(3, "Table 4", their_counts["table4_rejects"])
cases = len(summary) // len(counts)
page.table(
    "tab-rejections",
    cells.map(fixed, decimals=0).rename_axis("Model"),
    f"Rejections at the 5% level, out of {cases} cases a model."
    + " Tables 3 and 4 are the paper's, each beside our count."
    * page.replicates,
    cells,
)
for test, title in [
    ("kupiec", "Kupiec"),
    ("independence", "independence"),
    ("conditional", "conditional coverage"),
]:
    page.table(
        f"tab-{test}",
        by_horizon(
            summary[[test, f"{test}_p"]],
            lambda row: f"{fixed(row.iloc[0])} ({fixed(row.iloc[1], 3)})",
        ),
        f"The {title} statistics, with p-values in brackets.",
        summary,
        folded=f"All {title} statistics",
    )
rates = summary.groupby(["level", "model"])["hit_rate"].mean()[0.01]
page.glue(
    fewest=listed(
        counts.index[counts["kupiec"] == counts["kupiec"].min()]
    ),
    fewest_count=fixed(counts["kupiec"].min(), 0),
    cases=fixed(cases, 0),
    lowest_rate=percent(rates[jump_models].min(), 2),
    highest_rate=percent(rates[jump_models].max(), 2),
)

# %% [markdown]
# {numref}`fig-kupiec` and {numref}`fig-independence` show every case, and {numref}`tab-rejections` counts the
# rejections. Kupiec's test rejects least often for {{ fewest }}: in {{ fewest_count }} of {{ cases }} cases. Averaged
# over periods and horizons, the five jump models' 1% VaR is hit on between {{ lowest_rate }} and
# {{ highest_rate }} of days.
#
# These counts look like more evidence than they are. The five horizons forecast the same returns, so
# one bad month can fill a whole row. And beyond one day the tests do not have their stated size. The
# forecasts for days $t + l$ and $t + l + 1$ are both made before the first of those returns is seen, so a burst of
# volatility in the meantime catches both. Hits then cluster *even if the model is right*, which the
# independence test takes for a fault and which makes the hit count vary more than Kupiec's test allows.
# For cumulative returns, which share days, it is much worse: see the first exercise.

# %% [markdown] tags=["published"]
# The paper calls its Table 4 a test of conditional coverage. But its statistics are often smaller than
# Table 3's, which a sum cannot be, and its p-values have one degree of freedom. We therefore compare it
# with the independence test, and report both.

# %% [markdown]
# A count does not say when the hits came. {numref}`fig-hits` does, for one period.

# %% tags=["hide-input"]
scored = pooled.scored()
one_day = scored.query("horizon == 1 and level == 0.01")
worst_day = one_day.loc[one_day["realised"].idxmin(), "target"]
worst = next(
    name for name, each in periods.items() if worst_day in each.index
)
shown = one_day[
    one_day["model"].isin(
        ["SDJ", "SDSDJ-1", "GARCHJ", "DVSDJ", "Historical"]
    )
]
page.figure(
    "fig-hits",
    plot_hits(shown[shown["target"].isin(periods[worst].index)]),
    f"Returns, the one-day 1% VaR, and its hits (crosses) in {worst}, the period with the worst day.",
    alt="Five panels of the same daily returns, for SDJ, SDSDJ-1, GARCHJ, DVSDJ and historical simulation. Each "
    "has the model's VaR as a line, and a cross on every return below it.",
)

# %% [markdown]
# ## Which forecasts are best?
#
# A forecast can have the right number of hits and still be useless, if it stays the same in calm and in crisis. A loss
# function rewards a VaR that widens and narrows at the right times. The quantile loss judges VaR, and the shortfall loss judges VaR
# and expected shortfall together; each has its lowest expectation at the truth:
#
# $$
# L_q = (p - \mathbf 1\{R < q\})(R - q), \qquad
# L_e = \frac{(q - R)^+}{p \, |e|} + \frac{q}{e} + \log |e| - 1 .
# $$ (eq-losses)
#
# The log score, the mean log density given to the next return, judges the whole distribution. To tell
# a gap from noise we use the Model Confidence Set, which drops the worst model until a bootstrap can no
# longer tell the rest apart at the 10% level. {numref}`tab-ratios` compares quantile losses period by period, and
# {numref}`tab-overall` pools the one-day forecasts.

# %% tags=["hide-input"]
ratios = var.loss_ratios(summary).to_frame("ratio")
ratios["inside"] = study.confidence_sets(jump_models, seed)
groups = ["period", "model"]
means = ratios["ratio"].groupby(groups, sort=False).mean()
inside = (
    ratios["inside"]
    .dropna()
    .astype(int)
    .groupby(groups, sort=False)
    .sum()
)
their_means = theirs["loss_ratio"].groupby(groups).mean()
their_inside = theirs["in_set"].groupby(groups).sum()
columns = {}
for period in periods:
    for title, ratio, count in [
        (period, means, inside),
        ("Paper", their_means, their_inside),
    ][: 1 + page.replicates]:
        sets = (
            count[period]
            .map(" ({:.0f})".format)
            .reindex(ratio[period].index)
            .fillna("")
        )
        columns[period, title] = ratio[period].map(fixed) + sets
page.table(
    "tab-ratios",
    pd.DataFrame(columns)
    .reindex(counts.index)
    .droplevel(0, axis=1)
    .rename_axis("Model"),
    "SDJ's quantile loss over each model's, averaged over levels and horizons: above 1, the model beats "
    "SDJ. In brackets, the cases out of ten in which it is in the confidence set of the five jump models."
    + " Each “Paper” column is for the period on its left."
    * page.replicates,
    means.to_frame(),
)
page.table(
    "tab-all-ratios",
    by_horizon(
        ratios,
        lambda row: fixed(row["ratio"]) + " ✓" * (row["inside"] is True),
    ),
    "Loss ratios by level and horizon. A tick marks the confidence set of the five jump models.",
    ratios,
    folded="All loss ratios",
)

overall = var.one_day_scores(pooled, seed)
cells = pd.DataFrame(
    {
        "Hits, 1%": overall["hit_rate"].map(
            lambda each: percent(each, 2)
        ),
        "$10^4 L_q$": (1e4 * overall["quantile_loss"]).map(fixed),
        "Set, $L_q$": overall["quantile_loss_p"].map(fixed),
        "$L_e$": overall["shortfall_loss"].map(
            lambda each: fixed(each, 3)
        ),
        "Set, $L_e$": overall["shortfall_loss_p"].map(fixed),
        "Log score": overall["log_score"].map(
            lambda each: fixed(each, 3)
        ),
    }
)
page.table(
    "tab-overall",
    cells.rename_axis("Model"),
    "One day ahead at the 1% level, over all periods. “Set” is the p-value for the confidence set of all eight "
    "models, which keeps those with at least 0.10. Lower losses and higher log scores are better.",
    overall,
)
winners = pd.Series(
    {
        "quantile loss": overall["quantile_loss"].idxmin(),
        "shortfall loss": overall["shortfall_loss"].idxmin(),
        "log score": overall["log_score"].idxmax(),
    }
)
page.glue(
    winners="; ".join(
        f"{model} by {listed(won.index)}"
        for model, won in winners.groupby(winners, sort=False)
    ),
    dropped=listed(
        overall.index[overall["quantile_loss_p"] < var.SET_SIZE],
        "no model",
    ),
)

# %% [markdown]
# The best model in {numref}`tab-overall` is {{ winners }}. On quantile loss the confidence set
# excludes {{ dropped }}.

# %% [markdown] tags=["published"]
# ## Verdicts
#
# A count of rejections is reproduced within 2, and close within 5. A mean loss ratio is reproduced within
# 0.02, and close within 0.05. "About the same" means that all five mean ratios lie within 0.05 of one,
# and "about as often" means within 5 rejections. The paper's own counts for 2004 to 2011 lie further apart than that,
# so that row tests its words and not its tables.
#
# The paper gives no level for its confidence sets, nor a rule for windows that fail, and either may
# account for some of a difference; we added the screen after seeing unscreened losses. Our GARCHJ also has the leverage that the chapter on
# [estimation](#chapter-estimation) found missing from the published fit. We could not recover the
# published SDSDJ-2 at all, and its narrow bounds exclude the paper's negative weights, so its rows test our
# estimate of it and not theirs.
#
# The abstract's claim has four cases: SDJ against GARCHJ and SDSDJ-1 against DVSDJ, each by rejections in both
# tests and by mean quantile loss over all periods. It is reproduced if all hold, and close if three do.
# **We worded that row and its rule after seeing the results.**
#
# The last four rows check the printed tables against themselves, by the same rule of all or three quarters. A
# p-value follows from its statistic if it is within 0.01 of the $\chi^2_1$ one; a miss may be a fault of our copy. The
# captions of Tables 5 to 7 put the rival's loss over SDJ's, but their notes say that above one is better. The
# model with the lowest loss is always in a confidence set, so the paper's own sets tell the readings apart. We follow the notes.

# %% tags=["remove-input"]
for item, test, column in [
    ("Table 3", "kupiec", "table3_rejects"),
    ("Table 4", "independence", "table4_rejects"),
]:
    for model in jump_models:
        claim = f"{model}: rejections by the {test.replace('kupiec', 'Kupiec')} test"
        page.compare(
            item,
            claim,
            their_counts.loc[model, column],
            counts.loc[model, test],
            (2, 5),
        )
ours = counts["kupiec"] + counts["independence"]
published = their_counts.sum(axis=1)
contests = [("SDJ", "GARCHJ"), ("SDSDJ-1", "DVSDJ"), ("SDSDJ-2", "DVSDJ")]
for one, other in contests:
    page.claim(
        "Section 4.2",
        f"{one} is rejected less often than {other}, by both tests together",
        *(
            f"{each[one]:.0f} against {each[other]:.0f}"
            for each in (published, ours)
        ),
        ours[one] < ours[other],
    )
page.claim(
    "Section 4.2",
    "SDSDJ-1 and SDSDJ-2 are rejected about as often",
    *(
        f"{each['SDSDJ-1']:.0f} against {each['SDSDJ-2']:.0f}"
        for each in (published, ours)
    ),
    abs(ours["SDSDJ-1"] - ours["SDSDJ-2"]) <= 5,
)
mean_loss = summary["quantile_loss"].groupby("model").mean()
tally(
    page,
    "Abstract",
    "The score-driven models forecast Value-at-Risk better than their GARCH counterparts",
    [
        each[one] < each[other]
        for each in (ours, mean_loss)
        for one, other in contests[:2]
    ],
    "contests",
)
if page.replicates:
    for item, period in zip(
        ("Table 5", "Table 6", "Table 7"), periods, strict=True
    ):
        for model in jump_models[1:]:
            claim = f"{model}: mean loss ratio, {period}"
            page.compare(
                item,
                claim,
                round(their_means[period, model], 3),
                means[period, model],
                (0.02, 0.05),
            )
    early, middle, late = periods
    for period, claim in [
        (early, "is rejected less often than"),
        (middle, "is rejected about as often as"),
        (late, "is rejected less often than"),
    ]:
        tests = (
            ["kupiec"] if period == late else ["kupiec", "independence"]
        )
        ours = var.rejections(summary.loc[period])[tests].sum(axis=1)
        published = (
            theirs.loc[
                period, ["table3_rejects", "table4_rejects"][: len(tests)]
            ]
            .groupby("model")
            .sum()
            .sum(axis=1)
        )
        lead = ours["GARCHJ"] - ours["SDJ"]
        page.claim(
            "Section 4.2",
            f"{period}: SDJ {claim} GARCHJ"
            + ", by Kupiec's test" * (period == late),
            *(
                f"{each['SDJ']:.0f} against {each['GARCHJ']:.0f}"
                for each in (published, ours)
            ),
            abs(lead) <= 5 if period == middle else lead > 0,
        )
    score_driven, garch = jump_models[:3], jump_models[3:]
    sides = [
        [each[early][score_driven].min(), each[early][garch].max()]
        for each in (their_means, means)
    ]
    page.claim(
        "Table 5",
        "Each score-driven model has a lower loss than each GARCH rival",
        *(
            f"ratios from {fixed(worst)}, against up to {fixed(best)}"
            for worst, best in sides
        ),
        sides[1][0] > sides[1][1],
    )
    gaps = [
        (each[middle][jump_models] - 1).abs().max()
        for each in (their_means, means)
    ]
    page.claim(
        "Table 6",
        "All five perform about the same",
        *(f"within {fixed(gap)}" for gap in gaps),
        gaps[1] <= 0.05,
    )
    constant, moving = ["SDJ", "GARCHJ"], ["SDSDJ-1", "SDSDJ-2", "DVSDJ"]
    sides = [
        [each[late][constant].max(), each[late][moving].min()]
        for each in (their_inside, inside)
    ]
    page.claim(
        "Table 7",
        "Constant intensities are in the confidence set less often than moving ones",
        *(
            f"up to {most:.0f}, against from {least:.0f}"
            for most, least in sides
        ),
        sides[1][0] < sides[1][1],
    )

# %% tags=["remove-input", "published"]
if page.replicates:
    printed = indexed_as_summary(
        published_table("ballestra-var-p-values")
    )
    for table in (3, 4):
        implied = stats.chi2.sf(theirs[f"table{table}"], 1)
        tally(
            page,
            f"Table {table}",
            "The printed p-values follow from the statistics, at one degree of freedom",
            (printed[f"table{table}_p"].loc[theirs.index] - implied).abs()
            <= 0.01,
            "cells",
        )
    tally(
        page,
        "Table 4",
        "The statistics are of conditional coverage, and so no lower than Kupiec's",
        theirs["table4"] >= theirs["table3"],
        "cells",
    )
    by_cell = theirs["loss_ratio"].groupby(["period", "level", "horizon"])
    lowest, highest = (
        theirs["in_set"][theirs["loss_ratio"] == by_cell.transform(end)]
        .groupby(["period", "level", "horizon"])
        .max()
        for end in ("min", "max")
    )
    tally(
        page,
        "Tables 5 to 7",
        "As captioned, the lowest ratio marks the best model, which is in the confidence set",
        lowest,
        f"cells; the highest is in {highest.sum():.0f}",
    )
page.verdicts(
    "tab-var-verdicts",
    {
        "Abstract": "tab-rejections",
        "Table 3": "fig-kupiec",
        "Table 4": "fig-independence",
        "Section 4.2": "tab-rejections",
        "Table 5": "tab-ratios",
        "Table 6": "tab-ratios",
        "Table 7": "tab-ratios",
    },
)

# %% [markdown]
# ## What follows
#
# Counting rejections rewards a model for being hard to reject, and a noisy forecast can be. Read the
# losses and their confidence sets first, and the coverage tests as a check on the level.
#
# ## Exercises
#
# **1.** Regulators ask for the VaR of the return *summed* over several days. Test SDJ's five-day
# cumulative forecasts. Which test now fails, and is the model to blame?

# %% tags=["solution"]
for cumulative in (False, True):
    row = pooled.summary(cumulative).loc["SDJ", 0.05, 5]
    print(
        f"cumulative={cumulative}: hit rate {row['hit_rate']:.1%}, "
        f"independence {row['independence']:.1f}"
    )
# Neighbouring five-day sums share four days, so their hits come in runs
# under any model. Test every fifth forecast instead.

# %% [markdown]
# **2.** How much can Kupiec's test see? Find the hit counts that it accepts for a 1% VaR in one year, and
# in six.

# %% tags=["solution"]
for days in (250, 1500):
    accepted = [
        hits for hits in range(100) if kupiec(days, hits, 0.01) < 3.84
    ]
    print(
        f"{days} days: {accepted[0]} to {accepted[-1]} hits, "
        f"{days / 100:g} expected"
    )

# %% [markdown]
# **3.** Forecast the week after the sample ends. Does the five-day VaR equal the one-day VaR times
# $\sqrt 5$?

# %% tags=["solution"]
week = sj.SDJ().fit(returns).forecast(5, levels=0.01, seed=seed)
week["root of time"] = week["var"][0] * week["horizon"] ** 0.5
print(
    week[["horizon", "var", "cumulative_var", "root of time"]]
    .round(4)
    .to_string(index=False)
)
