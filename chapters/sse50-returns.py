# %% [markdown] tags=["published"]
# (chapter-sse50-returns)=
# # Returns and risk of the 50 ETF

# %% [markdown] tags=["other-data"]
# (chapter-sse50-returns)=
# # Fit and risk with the printed score

# %% tags=["parameters"]
prices = "sse50"  # a named series, or the path of your own file
reading = {}  # how to read that file, such as {"column": "Close"}
start = None  # with neither date: the paper's period on its series, else everything
end = None
profile = "quick"
seed = 0

# %% tags=["remove-input"]
import scorejump as sj
from scorejump.data import load_dividends
from scorejump.replication.common import comparison, risk_gaps
from scorejump.replication.common import value_at_risk as var
from scorejump.replication.shi.claims import returns as claims
from scorejump.replication.shi.claims import value_at_risk as var_claims
from scorejump.replication.shi.exhibits import returns as exhibits
from scorejump.replication.shi.exhibits import (
    value_at_risk as var_exhibits,
)
from scorejump.replication.shi.experiments import rankings, residuals
from scorejump.replication.shi.experiments import returns as experiments
from scorejump.replication.shi.experiments import (
    value_at_risk as backtests,
)
from scorejump.report.page import SHI, Page
from scorejump.workflows.backtesting.benchmarks import RollingArch
from scorejump.workflows.backtesting.rolling import RollingModel

page = Page(SHI, prices, reading, start, end, profile, seed)
returns = page.returns

# %% [markdown] tags=["other-data"]
# {cite:t}`shi2025` take the score-driven jump models to a second market, with the variance score as it was first printed. They
# find that SDSDJ, our SDSDJ-1, fits best, and that the score-driven models forecast extreme losses better than their GARCH
# rivals. This chapter asks the same of your series.

# %% [markdown] tags=["published"]
# The score-driven jump models were built for the S&P 500, where large moves are mostly falls. Do they keep their
# place on another market?

# %% [markdown] tags=["published"]
# {cite:t}`shi2025` take them to the ETF on Shanghai's SSE 50 index. They find that SDSDJ, our SDSDJ-1, fits best,
# that SDJ and DVSDJ fit worse than a GARCH model with no jumps at all, and that returns alone show no significant jump premium. The second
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

# %% tags=["remove-input"]
moments = comparison.describe(returns)
exhibits.sample(page, moments)
if page.replicates:
    paid = load_dividends().loc[: returns.index[-1]]
    exhibits.dividends(page, paid)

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
# The paper's own five, whose score-driven models have the printed score.
theirs = rankings.as_in_paper(fits)

# %% tags=["remove-input"]
criteria = comparison.criteria_with_peers(fits.values(), returns)
loglikelihoods = criteria["loglikelihood"]
positive = comparison.within_narrow_bounds(fits["DVSDJ"])
exhibits.ranking(page, fits, criteria, positive)
exhibits.estimates(
    page, fits | {f.model.label: f for f in theirs.values()}
)

# %% [markdown]
# In {numref}`tab-sse-criteria`, the square changes the log-likelihood of SDJ by {{ square_sdj }}, and that of SDSDJ-1 by {{ square_sdsdj }}.
#
# A maximum with parameters on their bounds is a corner of the model, and may say little about its dynamics. Such
# parameters, counted in brackets, occur in {{ corners }}. If DVSDJ's intercepts may not be negative and both of its $e$ are zero, which keeps its states
# positive whatever the returns but is more than that needs, its log-likelihood is {{ tame }}.
#
# The limit of ten jumps a day is ours and not the paper's. So wherever we test its claims about fit, and in the folded tables of its five
# models, each stands at its highest maximum, even one that the table sets aside. {numref}`tab-sse-bic-leads` then asks which gaps
# in BIC are larger than another sample of days could undo.

# %% tags=["remove-input"]
exhibits.bic_leads(page, theirs)

# %% [markdown]
# SDSDJ-1 is surely ahead of {{ sdsdj_ahead }}, and surely behind {{ sdsdj_behind }}. The comparison is undecided
# for {{ sdsdj_unclear }}.

# %% tags=["remove-input", "published"]
if page.replicates:
    at_published = experiments.at_published(returns)
    exhibits.printed_estimates(page, at_published, loglikelihoods)

# %% [markdown] tags=["published"]
# (sse-printed-score)=
# The paper's Table 4 used the printed form. Its weights $\alpha$ are in the hundreds and thousands, and with that
# form its rounded estimates give log-likelihoods of {{ sdj_at_printed }} for SDJ and {{ sdsdj_at_printed }} for
# SDSDJ, against the {{ sdj_reported }} and {{ sdsdj_reported }} that it reports. With the square, SDJ's filter
# {{ with_square }} at those values. But the form is not the whole story: in that same form, SDJ's maximum lies
# {{ sdj_gain }} points above what the published estimates give. Small gaps may come from the data: even for
# Heston-Nandi, which is easy to fit, the paper is {{ offset }} points above us. Our highest maximum of SDSDJ is
# {{ sdsdj_highest }}, where the intensity reaches {{ sdsdj_intensity }} jumps a day. Its estimates are in the folded table above,
# beside the paper's.

# %% [markdown]
# ## What the filters see
#
# In this section and the next two, the score-driven models have the printed score, as in {cite:t}`shi2025`.
# {numref}`fig-sse-volatility` and {numref}`fig-sse-jumps` show how each model divides the same returns between
# its normal shock and its jumps.

# %% tags=["remove-input"]
volatility, jumps = experiments.filtered_states(theirs)
exhibits.filtered_states(page, volatility, jumps)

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

# %% tags=["remove-input"]
found = residuals.by_kind(theirs)
shock, fair = (
    each.apply(residuals.distances).T for each in found.values()
)
nearer = [residuals.sdsdj_lead(each) for each in found.values()]
exhibits.quantiles(page, found)
exhibits.normality(page, shock, fair, nearer)

# %% [markdown]
# The gaps in {numref}`tab-sse-residuals` hang on a few extreme days, so we resample the days in blocks, for a rough interval. Against the best of the three GARCH models,
# SDSDJ-1 is {{ shock_lead }} on the filtered shocks, and {{ fair_lead }} on the fair residuals. On the fair residuals, normality is rejected at 5% for {{ rejected }}.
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
with_jumps = [theirs[name] for name in experiments.JUMP_FAMILIES]
forecasters = [RollingModel(fit.model) for fit in with_jumps]
forecasters.append(RollingArch(backtests.BENCHMARK))
paths = page.size(quick=1_000, paper=100_000)
refit_every = page.size(quick=125, paper=1)
study = var.run_study(
    periods, paths, refit_every, seed, forecasters, var.a_fifth
)
summary = study.summary()

# %% tags=["remove-input"]
one_day = var.one_day_scores(study.pooled(), seed)
var_exhibits.coverage(page, summary, refit_every)
var_exhibits.forecasts(page, study, summary, one_day)

# %% [markdown]
# The windows hold {{ windows }} returns, for up to 18 parameters. {numref}`tab-sse-var` scores the five forecasts on the same days.
# {{ dropped }}
#
# The counts of rejections are not separate pieces of evidence, since five horizons forecast the same returns. And a VaR
# can have the right number of hits on the wrong days. {numref}`tab-sse-leads` therefore compares losses, with an interval.

# %% tags=["remove-input"]
scores = risk_gaps.scored(study)
var_exhibits.leads(page, scores)

# %% [markdown]
# ## Verdicts
#
# The rule for every comparison is on the page [how we judge](how-we-judge.md). Fit is judged by BIC, which of the paper's three
# criteria is the kindest to SDSDJ against DVSDJ. Accuracy for extreme losses is judged by the overall leads of
# {numref}`tab-sse-leads`. The paper's own criterion, the count of Kupiec's rejections, has its own row, with a rough interval from
# resampling stretches of days. GARCHJ does "relatively well" if the loss of its 5% VaR is surely no more than 5% above the mean of the
# score-driven models'.

# %% [markdown] tags=["other-data"]
# Stable times are the half of the days on which GJR-GARCH forecasts the lowest variance, and the rest are turbulent.

# %% [markdown] tags=["published"]
# As in the paper, its second period is the stable one, and its first, third and fourth are turbulent. Its periods share two months, and we give
# each to the later period. We count its rejections from its statistics and not from its stars. Those counts rest on rolling
# fits for which it gives no bounds and no rule for failures, so we say how many recur within 5, and count that neither way.
#
# A moment is reproduced within one unit of its last printed digit, and close within ten. A volatility is reproduced
# within 1 point and close within 3, and a log-likelihood within 2 and 20. A published fit is not the maximum if ours is more than 20 higher.
# The paper does not say how it takes the normal shock from a return, so the row on its Q-Q plots tests our reading and counts neither way.
# The premia are tested at 10%, with the paper's kind of standard error. A
# statement about several models is reproduced if it holds in all, and close if in three quarters.

# %% tags=["remove-input"]
full = profile == "paper" and page.data.origin != "simulated"
samples = rankings.other_samples(returns, page.replicates) if full else {}
varied = rankings.varied_leads(fits, positive, samples)
ranked = {name: rankings.scored(fit) for name, fit in theirs.items()}
page.judge([claims.sdsdj_is_best(ranked, varied)])
if page.replicates:
    estimates = experiments.estimates_and_errors(theirs)
    page.judge(claims.sample(returns, moments, paid))
    page.judge(claims.printed_estimates(at_published["SDJ"]))
    page.judge(claims.likelihoods(ranked))
    page.judge(claims.premia(*estimates))
    page.judge(claims.mean_jumps(*estimates))
    page.judge(claims.highest_states(volatility.max(), jumps.max()))
    page.judge([claims.normality(nearer[0])])

# %% tags=["remove-input"]
summed = risk_gaps.scored(study, cumulative=True)
fewer = backtests.fewer_rejections(scores)
rejected = summary["kupiec_p"] < var.SIZE
on_risk = [
    var_claims.extreme_losses(scores, summed, fewer, page.replicates),
    var_claims.garchj_when_stable(scores, summed, page.replicates),
    var_claims.rejections(rejected, fewer),
]
if page.replicates:
    on_risk.append(var_claims.published_figures(rejected))
page.judge(on_risk, needs_full_size=True)
page.verdicts("tab-sse-verdicts", claims.PLACES | var_claims.PLACES)

# %% [markdown]
# ### Set after seeing results
#
# After seeing results on the paper's data, we added the fair residuals and the DVSDJ whose states stay positive, eased the level
# for the normal premium from 5%, and let each model stand at its highest maximum. We then also compared SDSDJ's residuals with the GARCH models' alone
# and the mean jump with 1% and not half of it, both as the paper's words have it, and took the row on the Q-Q plots out of the count. We knew the counts of rejections when we chose to judge the forecasts by
# loss, set the margin for GARCHJ, and decided that the published counts weigh neither way.
# We took the shortfall loss one day ahead only, on seeing that a few forecasts of almost no shortfall decide its mean further ahead.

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
for kind, of in residuals.KINDS.items():
    print(f"{kind}: standard deviation {of(truth).std():.3f}")

# %% [markdown]
# **2.** What share of the variance does each model give to jumps? Compare it with
# the top row of {numref}`fig-sse-quantiles`.

# %% tags=["solution"]
for name, fit in theirs.items():
    print(f"{name}: {comparison.jump_share(fit):.0%}")
