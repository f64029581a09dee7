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
import scorejump as sj
from scorejump.replication.ballestra.claims import value_at_risk as claims
from scorejump.replication.ballestra.exhibits import (
    value_at_risk as exhibits,
)
from scorejump.replication.ballestra.experiments import (
    value_at_risk as experiments,
)
from scorejump.replication.common import risk_gaps
from scorejump.replication.common import value_at_risk as var
from scorejump.report.page import BALLESTRA, Page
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
# As in {cite:t}`ballestra2023`, the $l$-day forecast is of the *single day* $t + l$, not of the sum of $l$ returns.
# That day's state depends on the returns in between. The paper simulates all $l$ days and takes a sample quantile. We
# draw only the days before the last, on quasi-random paths, and average the right-hand sides of {eq}`eq-var`
# over the states that they lead to. That estimates the same quantile with far less noise.
#
# Each model is estimated on a rolling window, a fifth of the period long but at least a year, and sees nothing
# after the day on which it forecasts. We add three benchmarks: GARCH with Student's $t$ shocks and GJR-GARCH
# with skewed ones, both from `arch`, and historical simulation, which takes
# the window's own quantiles.

# %%
years = [(1996, 2003), (2004, 2011), (2012, 2019)]
periods = var.split_periods(returns, years if page.replicates else None)
paths = page.size(quick=2_000, paper=100_000)
refit_every = page.size(quick=125, paper=1)
study = var.run_study(periods, paths, refit_every, seed)
summary = study.summary()
pooled = study.pooled()

# %% tags=["remove-input"]
exhibits.design(page, study, paths, refit_every)

# %% [markdown]
# This run covers {{ periods }}, with windows of {{ windows }} returns and {{ origins }} forecasts a model.
# It refits {{ schedule }} and uses up to {{ paths }} paths. The numerical error of a five-day 1% VaR is
# {{ noise }} of it on the median day.
#
# Such windows are short for models of up to 18 parameters, and a likelihood may then have no maximum that we can
# confirm. No day is dropped for that. We try narrower bounds, then carry the last confirmed parameters
# forward, then take the best point found. Narrow bounds, once needed, stay until the next fresh start, 50 or
# more days later.
#
# Even a true maximum can give an implausible forecast, since the likelihood never sees the state that the window's
# last return produces. One VaR of minus several thousand percent would decide every mean loss, so we screen: if
# a VaR is over three times the window's largest move, the volatility is under a fiftieth of the window's, or
# tomorrow's VaR is not a loss, historical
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

# %% tags=["remove-input"]
exhibits.coverage_maps(page, summary)
exhibits.coverage_tables(page, summary)
exhibits.overlap_counts(page, summary)

# %% [markdown]
# {numref}`fig-kupiec` and {numref}`fig-independence` show every case, and {numref}`tab-rejections` counts the
# rejections. Kupiec's test rejects each of the five jump models in between {{ fewest }} and {{ most }} of {{ cases }} cases. Averaged
# over periods and horizons, their 1% VaR is hit on between {{ lowest_rate }} and
# {{ highest_rate }} of days.
#
# These counts look like more evidence than they are. The five horizons forecast the same returns, so
# one bad month can fill a whole row. And beyond one day the tests do not have their stated size. The
# forecasts for days $t + l$ and $t + l + 1$ are both made before the first of those returns is seen, so a burst of
# volatility in the meantime catches both. Hits then cluster *even if the model is right*, which the
# independence test takes for a fault and which makes the hit count vary more than Kupiec's test allows.
# For cumulative returns, which share days, it is much worse: see the first exercise. Tests that allow for the
# overlap reject the five jump models' rate in {{ overlap_rate }} of {{ all_cases }} cases, where Kupiec's rejects
# {{ classic_rate }}, and their independence in {{ overlap_independence }}, where Christoffersen's rejects {{ classic_independence }}.

# %% [markdown] tags=["published"]
# The paper calls its Table 4 a test of conditional coverage. But its statistics are often smaller than
# Table 3's, which a sum cannot be, and its p-values have one degree of freedom. We therefore compare it
# with the independence test, and report both.

# %% [markdown]
# A count does not say when the hits came. {numref}`fig-hits` does, for one period.

# %% tags=["remove-input"]
exhibits.hits(page, pooled, periods)

# %% [markdown]
# ## Which forecasts lose least?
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

# %% tags=["remove-input"]
ours = experiments.outcomes(study, summary, seed)
exhibits.loss_ratios(page, ours)
exhibits.one_day(page, var.one_day_scores(pooled, seed))

# %% [markdown]
# The eight forecasts of {numref}`tab-overall` are scored on the same days. {{ dropped }}
#
# ## Does the score help?
#
# SDJ and GARCHJ have the same law for a day's return, and so have SDSDJ-1 and DVSDJ. The two in a pair differ in how they
# update that law, so we compare the losses within each pair. All horizons and both levels forecast the same
# return. We therefore average them into one difference a day, and give its mean a Diebold-Mariano interval that allows for
# dependence between days and for numerical error. A few crashes can decide a mean, so {numref}`tab-var-leads` also has the
# median month. Read that with care: most months have no large fall, and so favour whichever VaR is narrower.

# %% [markdown] tags=["published"]
# Our GARCHJ is a harder rival than the paper's may have been. The chapter on [estimation](#chapter-estimation) finds
# that the published fit has next to no leverage, so the paper profile also backtests GARCHJ with $c$ held at zero.

# %%
studies = [study]
if page.replicates and profile == "paper":
    rival = experiments.WITHOUT_LEVERAGE
    studies.append(
        var.run_study(periods, paths, refit_every, seed, rival)
    )
scores = risk_gaps.scored(*studies)

# %% tags=["remove-input"]
exhibits.leads(page, scores)

# %% [markdown]
# {{ decided }}

# %% [markdown]
# ## Verdicts
#
# The rule for every comparison is on the page [how we judge](how-we-judge.md). The claim of better forecasts is judged by the
# overall leads of {numref}`tab-var-leads`, and needs both pairs. The paper's first criterion, the count of rejections, has rows
# of its own. Their intervals come from resampling stretches of days, the same for every model, level and horizon, and are
# rough, since a count moves in steps. A VaR is hit "about as often as promised" if its rate over all horizons is surely within half of the promised one, for SDJ and SDSDJ-1
# at both levels. Another row asks the stricter question of the paper's tests, whether SDSDJ-1's rate differs at all from the promised one: a test at 5%, shared
# between the two levels. Two losses are "about the same" if they are surely within 5%.

# %% [markdown] tags=["published"]
# The published counts and loss ratios come from our sample, so no sampling error separates them from ours. But they rest
# on thousands of rolling fits, for which the paper gives no bounds, no starting values and no rule for windows that fail, and
# on simulated quantiles. We say how many recur, within 5 rejections or 0.02, and count that neither way. We could not recover
# the published SDSDJ-2 even in sample, and its narrow bounds exclude the paper's negative weights, so it enters only its own row.
#
# The last three rows check the printed tables against themselves. Each is reproduced if it holds in all cells, and close if in three quarters. A
# p-value follows from its statistic if it is within 0.01 of the $\chi^2_1$ one; a miss may be a fault of our copy. The
# captions of Tables 5 to 7 put the rival's loss over SDJ's, but their notes say that above one is better. The
# model with the lowest loss is always in a confidence set, so the paper's own sets tell the readings apart. We follow the notes.

# %% tags=["remove-input"]
theirs = experiments.published_outcomes()
summed = risk_gaps.scored(*studies, cumulative=True)
fewer = experiments.rejection_leads(scores)
found = [
    claims.beats_garch(theirs, scores, summed, fewer),
    claims.agrees_with_returns(scores, summed),
    claims.exact_rate(theirs, scores),
    *claims.rejections(theirs, ours, fewer),
]
if page.replicates:
    found += [*claims.each_period(theirs, scores), claims.sdsdj2(scores)]
    found += claims.published_figures(theirs, ours)
page.judge(found, needs_full_size=True)
if page.replicates:
    page.judge(claims.printed_tables(theirs))
page.verdicts("tab-var-verdicts", claims.PLACES)

# %% [markdown]
# ### Set after seeing results
#
# We added the screen on implausible forecasts after seeing unscreened losses. We knew the counts of rejections and the mean loss
# ratios on the paper's data when we worded the two headlines, chose to judge the first by loss, set the margin for the
# hit rate, added the GARCHJ without leverage, and decided that the published counts and ratios weigh neither way. We added the
# stricter row on SDSDJ-1's hit rate after seeing that rate and its interval.
# We took the shortfall loss one day ahead only, on seeing that a few forecasts of almost no shortfall decide its mean further ahead.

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
        f"independence p {row['independence_p']:.2g}, "
        f"with overlap {row['overlap_independence_p']:.2g}"
    )
# Neighbouring five-day sums share four days, so their hits come in runs
# under any model. The overlap test takes every fifth forecast instead.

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
