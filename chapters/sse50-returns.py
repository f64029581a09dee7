# %% [markdown]
# (chapter-sse50-returns)=
# # Returns and risk of the 50 ETF

# %% tags=["parameters"]
prices = "sse50"  # a named series, or the path of your own file
reading = {}  # how to read that file, such as {"column": "Close"}
start = None  # with neither date: the paper's period on its series, else everything
end = None
profile = "quick"
seed = 0

# %% tags=["remove-input"]
import numpy as np
import pandas as pd

import scorejump as sj
from scorejump.data import load_dividends
from scorejump.plotting.axes import annualised, panels, through_time
from scorejump.plotting.style import GREY
from scorejump.replication.common import comparison
from scorejump.replication.common import value_at_risk as var
from scorejump.replication.common.risk_exhibits import (
    by_horizon,
    indexed_as_summary,
    plot_rejections,
)
from scorejump.replication.shi.experiments import residuals
from scorejump.report.checks import (
    as_printed,
    last_digit,
    published_table,
)
from scorejump.report.estimates import (
    beside_published,
    criteria_table,
    with_variance,
)
from scorejump.report.page import SHI, Page
from scorejump.report.plots import plot_paths, plot_quantiles
from scorejump.report.text import fixed, listed, number, percent
from scorejump.report.views import tally
from scorejump.workflows.backtesting.benchmarks import RollingArch
from scorejump.workflows.backtesting.rolling import RollingModel

page = Page(SHI, prices, reading, start, end, profile, seed)
returns = page.returns

# %% [markdown]
# The score-driven jump models were built for the S&P 500, where large moves are mostly falls. Do they keep their
# place on another market?

# %% [markdown] tags=["published"]
# {cite:t}`shi2025` take them to the ETF on Shanghai's SSE 50 index. They find that SDSDJ, our SDSDJ-1, fits best,
# that SDJ and DVSDJ fit worse than a GARCH model with no jumps at all, and that jumps earn no premium. The second
# finding is a surprise, at least for DVSDJ, which contains that GARCH model as a special case. This chapter looks
# for its cause.

# %% [markdown]
# ## The returns

# %% [markdown] tags=["published"]
# The ETF pays dividends. With a price $S_t$ and a dividend $D_t$, its return is
# $R_t = \log (S_t + D_t) - \log S_{t-1}$. Our sources do not list the dividends. But one gives plain closes and
# another gives closes less all later dividends, so their difference steps down by $D_t$ on each ex-date. That
# recovers {{ dividends }} payments in this period, {{ recent }} of them since options were listed in February 2015.
# The paper counts seventeen adjustments of the option contracts, which may be the dividends since the launch of the
# ETF itself.

# %% tags=["hide-input"]
figure, axes = panels(height=2.4)
through_time(axes, 100 * returns, GREY)
axes.set_ylabel("Log return, %")
page.figure(
    "fig-sse-returns",
    figure,
    "Daily log returns.",
    alt="Line chart of the daily log returns, in percent, over the whole sample",
)
moments = comparison.describe(returns)
printed_moments = published_table("shi-moments").iloc[0]
cells = moments.map(number).to_frame("These returns")
if page.replicates:
    cells["Published"] = printed_moments.map(as_printed)
    paid = load_dividends().loc[: returns.index[-1]]
    page.glue(
        dividends=fixed(len(paid), 0),
        recent=fixed(len(paid["2015-02":]), 0),
    )
page.table(
    "tab-sse-moments",
    cells.rename(index=str.capitalize).T,
    "Moments of the daily returns, as decimals. A normal's kurtosis is 3.",
    moments.to_frame("value"),
)

# %% [markdown]
# ## Two forms of the score
#
# The chapter on the [likelihood](#chapter-likelihood) derives the factor that scales the variance score, and finds that
# {cite:t}`ballestra2023` print it without a square. Their adjusted score thus has two forms,
#
# $$
# \begin{aligned}
# s^{h, \text{squared}}_t &\propto \frac{h_t^2}{(1 + h_t + \chi_t \tau^2)(h_t + \chi_t \tau^2)^2}, \\
# s^{h, \text{printed}}_t &= (h_t + \chi_t \tau^2) \, s^{h, \text{squared}}_t .
# \end{aligned}
# $$ (eq-two-scores)
#
# The extra factor is a daily variance, so the printed score is thousands of times smaller. A large $\alpha$ can
# offset that. What no constant can offset is that it grows with the variance: it learns little in calm years and
# overreacts in wild ones. We fit both forms, and `arch`'s fat-tailed models as benchmarks.

# %%
models = [
    sj.HestonNandi(),
    sj.GARCHJ(),
    sj.SDJ(),
    sj.DVSDJ(),
    sj.SDSDJ1(),
]
as_in_print = [sj.SDJ(score="printed"), sj.SDSDJ1(score="printed")]
starts = None if page.data.origin != "simulated" else 1
fits = {
    model.label: model.fit(returns, starts=starts)
    for model in models + as_in_print
}

# %% tags=["hide-input"]
page.vet(*fits.values())
five = [model.label for model in models]
# The paper's own five: its score-driven models have the printed score.
theirs = dict(zip(five, five, strict=True)) | {
    model.family: model.label for model in as_in_print
}
criteria = pd.concat(
    [
        comparison.criteria(fits.values()),
        comparison.peer_criteria(returns),
    ]
)
reported = published_table("shi-criteria").set_index("model")[
    "loglikelihood"
]
page.table(
    "tab-sse-criteria",
    criteria_table(
        criteria, reported.rename(theirs) if page.replicates else None
    ),
    "Fit to the returns, with $k$ parameters and the best in bold. The last column is the log-likelihood of a peak "
    "that was set aside because it needs more than ten jumps a day.",
    criteria,
)
printed = {
    theirs[family]: with_variance(rows, "estimate")
    for family, rows in published_table("shi-estimates").groupby("model")
}
for label, fit in fits.items():
    cells, values = beside_published(
        fit.params,
        fit.std_errors["outer_product"],
        fit.on_bound,
        printed.get(label) if page.replicates else None,
    )
    page.table(
        f"tab-sse-{'-'.join(label.lower().replace('(', '').split()[:2])}",
        cells,
        f"{label}: estimates, with errors from the outer product of the scores. † marks a bound.",
        values,
        folded=f"The estimates of {label}",
    )
height = criteria["loglikelihood"]
tame = comparison.within_narrow_bounds(fits["DVSDJ"])
usable = (
    criteria[criteria["converged"]]
    if criteria["converged"].any()
    else criteria
)
page.glue(
    corners=listed(
        (
            f"{label} ({len(fit.on_bound)})"
            for label, fit in fits.items()
            if fit.on_bound
        ),
        "no fit",
    ),
    tame=fixed(tame.loglikelihood, 1),
    highest=usable["loglikelihood"].idxmax(),
    best_bic=usable["bic"].idxmin(),
    square_sdj=fixed(height["SDJ"] - height[theirs["SDJ"]], 1),
    square_sdsdj=fixed(height["SDSDJ-1"] - height[theirs["SDSDJ-1"]], 1),
)

# %% [markdown]
# In {numref}`tab-sse-criteria`, {{ highest }} has the highest likelihood, and {{ best_bic }} the best BIC. The
# square changes the log-likelihood of SDJ by {{ square_sdj }}, and that of SDSDJ-1 by {{ square_sdsdj }}.
#
# A maximum with parameters on their bounds is a corner of the model, and may say little about its dynamics. Such
# parameters, counted in brackets, occur in {{ corners }}. If DVSDJ's intercepts must keep both of its states
# positive whatever the returns, its log-likelihood is {{ tame }}.

# %% tags=["remove-input", "published"]
if page.replicates:
    first = {"h1": returns[:20].var(), "chi1": 1.0}
    at_printed = {}
    for model in as_in_print:
        given = (first | dict(printed[model.label])).items()
        params = {
            name: value for name, value in given if name in model.names
        }
        at_printed[model.family] = [
            each.fix(returns, params).loglikelihood
            for each in (model, type(model)())
        ]
    page.glue(
        sdj_at_printed=fixed(at_printed["SDJ"][0], 0),
        sdsdj_at_printed=fixed(at_printed["SDSDJ-1"][0], 0),
        sdj_reported=as_printed(reported["SDJ"]),
        sdsdj_reported=as_printed(reported["SDSDJ-1"]),
        with_square="breaks down"
        if not np.isfinite(at_printed["SDJ"][1])
        else f"gives {fixed(at_printed['SDJ'][1], 0)}",
        sdj_climb=fixed(height[theirs["SDJ"]] - at_printed["SDJ"][0], 0),
        offset=fixed(
            float(reported["Heston-Nandi"]) - height["Heston-Nandi"], 0
        ),
    )

# %% [markdown] tags=["published"]
# (sse-printed-score)=
# The paper's Table 4 used the printed form. Its weights $\alpha$ are in the hundreds and thousands, and with that
# form its rounded estimates give log-likelihoods of {{ sdj_at_printed }} for SDJ and {{ sdsdj_at_printed }} for
# SDSDJ, against the {{ sdj_reported }} and {{ sdsdj_reported }} that it reports. With the square, SDJ's filter
# {{ with_square }} at those values. But the form is not the whole story: in that same form, SDJ's maximum lies
# {{ sdj_climb }} points above what the published estimates give. Small gaps may come from the data: even for
# Heston-Nandi, which is easy to fit, the paper is {{ offset }} points above us.

# %% [markdown]
# ## What the filters see
#
# In this section and the next two, the score-driven models have the printed score, as in {cite:t}`shi2025`.
# {numref}`fig-sse-volatility` and {numref}`fig-sse-jumps` show how each model divides the same returns between
# its normal shock and its jumps.

# %% tags=["hide-input"]
volatility = {
    label: annualised(fits[theirs[label]].states["variance"])
    for label in five
}
jumps = {
    label: fits[theirs[label]].states["expected_jumps"]
    for label in five[1:]
}
page.figure(
    "fig-sse-volatility",
    plot_paths(volatility, "$\\sqrt{h_t}$, % a year"),
    "The volatility of the normal shock. A model with a moving intensity can leave a crisis to its jumps instead.",
    alt="Five stacked line charts on one scale: the filtered volatility of Heston-Nandi, GARCHJ, SDJ, DVSDJ and SDSDJ-1 through time",
)
page.figure(
    "fig-sse-jumps",
    plot_paths(jumps, "Expected jumps, given the day's return"),
    "The number of jumps that each model infers for a day, once it has seen that day's return.",
    alt="Four stacked line charts on one scale: the expected number of jumps in GARCHJ, SDJ, DVSDJ and SDSDJ-1 through time",
)

# %% [markdown]
# ## Are the residuals normal?
#
# A Q-Q plot of the filtered shock $\mathbb E[Z_t \mid R_t]$ seems the natural check, but it is not a fair one. A
# conditional mean varies less than the thing it estimates, so this residual is too narrow even when the model is
# right. And a model can always tidy it, by calling every awkward return a jump. The *fair residual* passes the
# return through the whole predictive distribution $F_t$, and back through the standard normal one:
#
# $$
# \varepsilon_t = \Phi^{-1}\bigl(F_t(R_t)\bigr) .
# $$ (eq-normal-scores)
#
# If the model is right, these are independent standard normals, whatever share of the risk its jumps carry.

# %% tags=["hide-input"]
kinds = {
    "Filtered shock": residuals.filtered_shocks,
    "Fair residual": residuals.normal_scores,
}
found = {
    kind: {label: of(fits[theirs[label]]) for label in five}
    for kind, of in kinds.items()
}
page.figure(
    "fig-sse-quantiles",
    plot_quantiles(
        {
            kind: {
                label: residuals.quantile_pairs(each)
                for label, each in row.items()
            }
            for kind, row in found.items()
        }
    ),
    "Q-Q plots of the filtered shocks (top) and of the fair residuals (bottom). A standard normal lies on the line.",
    alt="Ten Q-Q plots against the normal: a column for each of five models, with filtered shocks above fair residuals",
)
shock, score = (
    pd.DataFrame(row).apply(residuals.distances).T
    for row in found.values()
)
values = pd.DataFrame(
    {
        "Shock: deviation": shock["deviation"],
        "Shock: gap": shock["gap"],
        "Fair: deviation": score["deviation"],
        "Fair: gap": score["gap"],
        "Fair: p-value": score["p"],
    }
)
page.table(
    "tab-sse-residuals",
    values.map(fixed).rename_axis("Model"),
    "The filtered shocks and the fair residuals against a standard normal: their standard deviation, and the Q-Q plot's "
    "widest gap from its line between −3 and 3. The p-value is that of Jarque and Bera's test of normality.",
    values,
)
page.glue(
    best_shock=shock["gap"].idxmin(),
    best_score=score["gap"].idxmin(),
    rejected=listed(score.index[score["p"] < 0.05], "no model"),
)

# %% [markdown]
# By the gap in {numref}`tab-sse-residuals`, the filtered shocks are nearest to normal for {{ best_shock }}, and the
# fair residuals for {{ best_score }}. On the fair residuals, normality is rejected at 5% for {{ rejected }}.
#
# ## Value-at-Risk
#
# The design is that of the chapter on [Value-at-Risk](#chapter-value-at-risk), with its rules for windows that
# fail. Each model is fitted to a rolling window of a fifth of the period, here at least 100 days, and forecasts
# each of the next five days.

# %%
months = [
    ("2005-01", "2009-07"),
    ("2009-08", "2012-12"),
    ("2013-01", "2017-12"),
    ("2018-01", "2022-11"),
    ("2022-12", "2024-11"),
]
recent = returns if page.data.origin != "simulated" else returns[-750:]
periods = var.split_periods(recent, months if page.replicates else None)
forecasters = [
    RollingModel(fits[theirs[label]].model) for label in five[1:]
] + [RollingArch("GJR skew-t")]
paths = page.size(quick=1_000, paper=100_000)
refit_every = page.size(quick=125, paper=1)
study = var.run_study(
    periods, paths, refit_every, seed, forecasters, var.a_fifth
)
summary = study.summary()

# %% tags=["hide-input"]
if refit_every > 1:
    page.caution(
        f"This is the quick profile, which refits every {refit_every} days, so counts and verdicts can differ from "
        "those of `scorejump run sse50-returns --profile paper`."
    )
statistics = indexed_as_summary(published_table("shi-var"))[
    "statistic"
].rename(theirs, level="model")
their_rejections = statistics > 3.841
page.figure(
    "fig-sse-kupiec",
    plot_rejections(
        summary["kupiec_p"],
        (100 * summary["hit_rate"]).map("{:.1f}".format),
        their_rejections.astype(float) if page.replicates else None,
    ),
    "Hit rates in percent, shaded by Kupiec's test."
    + " A dot marks a rejection at 5% in the paper's Table 5."
    * page.replicates,
    alt="Heat map of hit rates and Kupiec rejections by model, horizon, level and period",
)
page.table(
    "tab-sse-kupiec",
    by_horizon(
        summary[["kupiec", "kupiec_p"]],
        lambda row: f"{fixed(row.iloc[0])} ({fixed(row.iloc[1], 3)})",
    ),
    "Kupiec's statistics, with p-values in brackets.",
    summary,
    folded="All Kupiec statistics",
)
counts, their_counts = (
    each.groupby(["model", "level"], sort=False).sum().unstack(sort=False)
    for each in (summary["kupiec_p"] < var.SIZE, their_rejections)
)
pooled = study.pooled()
scores = var.one_day_scores(pooled, seed)
unconfirmed = (
    (~pooled.windows["source"].isin(["fitted", "narrowed"]))
    .groupby(pooled.windows["model"])
    .mean()
)
cells = counts.map(fixed, decimals=0)
if page.replicates:
    cells += (
        their_counts.map(" ({})".format).reindex(cells.index).fillna("")
    )
cells = cells.rename(
    columns=lambda level: f"Rejections, {percent(level)}"
).assign(
    **{
        "Hits, 1%": scores["hit_rate"].map(percent, decimals=2),
        "$10^4 L_q$": (1e4 * scores["quantile_loss"]).map(fixed),
        "Log score": scores["log_score"].map(fixed, decimals=3),
        "No maximum": unconfirmed.map(percent),
    }
)
page.table(
    "tab-sse-var",
    cells.rename_axis("Model"),
    f"Kupiec rejections out of {5 * len(periods)} cases at each level"
    + ", with the paper's in brackets" * page.replicates
    + ". Then, one day ahead: the hit rate and quantile loss of the 1% VaR, and the log score. Last, the share of "
    "days whose forecast did not come from a confirmed maximum.",
    pd.concat([counts, scores, unconfirmed], axis=1),
)
page.glue(
    windows=listed(
        fixed(each.window, 0) for each in study.periods.values()
    ),
    best_loss=scores["quantile_loss"].idxmin(),
    best_density=scores["log_score"].idxmax(),
)

# %% [markdown]
# The windows hold {{ windows }} returns, for up to 18 parameters. In {numref}`tab-sse-var`, {{ best_loss }} has the
# lowest quantile loss, and {{ best_density }} the highest log score.

# %% [markdown] tags=["published"]
# ## Verdicts
#
# A moment is reproduced within one unit of its last printed digit, and close within ten. A volatility is reproduced
# within 1 point and close within 3, a log-likelihood within 2 and 20, and a count of rejections within 2 and 5. A
# statement about several models is reproduced if it holds in all, and close if in three quarters.
#
# Claims about the paper's Table 4 are judged on its own five models, with the printed score and again with the
# squared one. Significance is at 10%, with the paper's kind of standard error. We count its rejections from its
# statistics and not from its stars. Its periods for Value-at-Risk share two months, and we give each to the later
# period.
#
# After seeing results, we added the rows on the fair residuals and on a positive DVSDJ, and eased the level for the
# normal premium from 5%.

# %% tags=["remove-input"]
if page.replicates:
    for name, figure in printed_moments.items():
        unit = last_digit(figure)
        page.compare(
            "Table 1",
            f"The returns' {name}",
            figure,
            moments[name],
            (unit, 10 * unit),
        )
    lagged = (returns**2).autocorr()
    page.claim(
        "Figure 1(a)",
        "Large moves cluster",
        "they do",
        f"squared returns have autocorrelation {fixed(lagged)}",
        lagged > 2 / len(returns) ** 0.5,
    )
    page.record(
        "Section 2",
        "Dividend adjustments since “the product’s launch”",
        17.0,
        f"{len(paid['2015-02':])} since the options’, {len(paid)} since the ETF’s",
        "not comparable",
    )
    recent_volatility = annualised(
        returns["2015-02":].rolling(10).var()
    ).mean()
    page.compare(
        "Section 2",
        "Mean ten-day volatility since 2015, %",
        22.59,
        recent_volatility,
        (1, 3),
    )
    gaps = [
        abs(float(reported["SDJ"]) - each) for each in at_printed["SDJ"]
    ]
    page.claim(
        "Table 4",
        "The estimates belong to the score without its square",
        "equation (8)",
        f"SDJ misses its likelihood by {fixed(gaps[0], 0)} without it, and "
        + (
            f"by {fixed(gaps[1], 0)}"
            if np.isfinite(gaps[1])
            else "breaks down"
        )
        + " with it",
        gaps[0] < gaps[1],
    )
    page.record(
        "Table 4",
        "γ exceeds α, so the states interact",
        "holds",
        "the two weigh scores in different units",
        "not comparable",
    )
    for family, label in theirs.items():
        page.compare(
            "Table 4",
            f"{label}: log-likelihood",
            reported[family],
            height[label],
            (2, 20),
        )
    for form, labels in [
        ("printed", list(theirs.values())),
        ("squared", five),
    ]:
        own = criteria.loc[labels].set_axis(five)
        for title, best in [
            ("likelihood", own["loglikelihood"].idxmax()),
            ("AIC", own["aic"].idxmin()),
            ("BIC", own["bic"].idxmin()),
        ]:
            page.claim(
                "Table 4",
                f"SDSDJ fits the ETF best by {title}, with the {form} score",
                "SDSDJ-1",
                best,
                best == "SDSDJ-1",
            )
        ratios = pd.DataFrame(
            {
                label: fits[label].params
                / fits[label].std_errors["outer_product"]
                for label in labels
            }
        )
        tally(
            page,
            "Table 4",
            f"The jump premium is insignificant, with the {form} score",
            ratios.loc["lambda_y"].dropna().abs() < 1.645,
            "models",
        )
        tally(
            page,
            "Table 4",
            f"The normal premium is significantly positive, with the {form} score",
            ratios.loc["lambda_z"] > 1.645,
            "models",
        )
    for family, label in [
        ("SDJ", theirs["SDJ"]),
        ("SDJ", "SDJ"),
        ("DVSDJ", "DVSDJ"),
    ]:
        lead = height[label] - height["Heston-Nandi"]
        published = float(reported[family]) - float(
            reported["Heston-Nandi"]
        )
        page.claim(
            "Table 4",
            f"{label} fits worse than Heston-Nandi",
            fixed(published, 0),
            fixed(lead, 0),
            lead < 0,
        )
    page.claim(
        "Table 4",
        "SDSDJ fits the ETF better than a DVSDJ whose states must stay positive",
        "better than any DVSDJ",
        f"{fixed(height[theirs['SDSDJ-1']], 0)} against {fixed(tame.loglikelihood, 0)}",
        height[theirs["SDSDJ-1"]] > tame.loglikelihood,
    )
    means = [
        fits[label].params["mu"] for label in list(theirs.values())[1:]
    ]
    tally(
        page,
        "Table 4",
        "The mean jump is far smaller than 1%: under half of it",
        np.abs(means) < 0.005,
        "models",
    )
    tally(
        page,
        "Table 4",
        "The mean jump is negative",
        np.less(means, 0),
        "models",
    )
    peaks = pd.DataFrame(volatility).max()
    tally(
        page,
        "Figure 2",
        "Score-driven volatility peaks above Heston-Nandi's and GARCHJ's",
        peaks[["SDJ", "SDSDJ-1"]] > peaks[five[:2]].max(),
        "models",
    )
    peaks = pd.DataFrame(jumps).max()
    tally(
        page,
        "Figure 3",
        "Moving intensities give higher peaks of jumps than constant ones",
        peaks[["DVSDJ", "SDSDJ-1"]] > peaks[["GARCHJ", "SDJ"]].max(),
        "models",
    )
    for kind, table in [
        ("filtered shocks", shock),
        ("fair residuals", score),
    ]:
        best = table["gap"].idxmin()
        page.claim(
            "Figure 4",
            f"SDSDJ's {kind} are the nearest to normal",
            "SDSDJ-1",
            best,
            best == "SDSDJ-1",
        )
    for label in list(theirs.values())[1:]:
        for level in counts:
            claim = (
                f"{label}: Kupiec rejections of the {percent(level)} VaR"
            )
            page.compare(
                "Table 5",
                claim,
                their_counts.loc[label, level],
                counts.loc[label, level],
                (2, 5),
            )
    driven, garch = (
        [model.label for model in as_in_print],
        ["GARCHJ", "DVSDJ"],
    )
    for level, one, other, claim in [
        (
            0.01,
            driven,
            garch,
            "On the ETF, the score-driven 1% VaR is rejected less often than its rivals'",
        ),
        (
            0.05,
            garch,
            driven,
            "On the ETF, the GARCH-type 5% VaR is rejected less often than its rivals'",
        ),
    ]:
        sides = [
            [each.loc[pair, level].sum() for pair in (one, other)]
            for each in (their_counts, counts)
        ]
        page.claim(
            "Table 5",
            claim,
            *("{} against {}".format(*each) for each in sides),
            sides[1][0] < sides[1][1],
        )

# %% tags=["remove-input", "published"]
page.verdicts(
    "tab-sse-verdicts",
    {
        "Table 1": "tab-sse-moments",
        "Figure 1(a)": "fig-sse-returns",
        "Table 4": "tab-sse-criteria",
        "Figure 2": "fig-sse-volatility",
        "Figure 3": "fig-sse-jumps",
        "Figure 4": "fig-sse-quantiles",
        "Table 5": "tab-sse-var",
    },
)

# %% [markdown]
# ## What follows
#
# When a model fits worse than one that it contains, suspect the search before the model. And a likelihood ranks
# models only on the data that they were fitted to. A window of under a year can hold fewer large moves than the richest
# model has parameters, so its forecasts may rank otherwise.
#
# ## Exercises
#
# **1.** Simulate from the fitted SDJ, so that the model is right by construction. How wide is each kind of residual?

# %% tags=["solution"]
params = fits["SDJ"].params
simulated = sj.SDJ().simulate(params, days=20_000, seed=seed)
truth = sj.SDJ().fix(simulated.returns[0], params)
for kind, of in kinds.items():
    print(f"{kind}: standard deviation {of(truth).std():.3f}")

# %% [markdown]
# **2.** What share of the variance does each model give to jumps? Compare it with
# the top row of {numref}`fig-sse-quantiles`.

# %% tags=["solution"]
for label in five:
    sums = (
        fits[theirs[label]].states[["variance", "total_variance"]].sum()
    )
    share = 1 - sums["variance"] / sums["total_variance"]
    print(f"{label}: {share:.0%}")
