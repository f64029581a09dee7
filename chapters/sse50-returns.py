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
import scorejump as sj
from scorejump.data import load_dividends
from scorejump.replication.common import comparison
from scorejump.replication.common import value_at_risk as var
from scorejump.replication.shi.claims import returns as claims
from scorejump.replication.shi.exhibits import returns as exhibits
from scorejump.replication.shi.experiments import residuals
from scorejump.replication.shi.experiments import returns as experiments
from scorejump.report.page import SHI, Page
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
theirs = {name: fits[label] for name, label in experiments.LABELS.items()}

# %% tags=["remove-input"]
criteria = comparison.criteria_with_peers(fits.values(), returns)
loglikelihoods = criteria["loglikelihood"]
positive = comparison.within_narrow_bounds(fits["DVSDJ"])
exhibits.ranking(page, fits, criteria, positive)
exhibits.estimates(page, fits)

# %% [markdown]
# In {numref}`tab-sse-criteria`, {{ highest }} has the highest likelihood, and {{ best_bic }} the best BIC. The
# square changes the log-likelihood of SDJ by {{ square_sdj }}, and that of SDSDJ-1 by {{ square_sdsdj }}.
#
# A maximum with parameters on their bounds is a corner of the model, and may say little about its dynamics. Such
# parameters, counted in brackets, occur in {{ corners }}. If DVSDJ's intercepts must keep both of its states
# positive whatever the returns, its log-likelihood is {{ tame }}.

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
# Heston-Nandi, which is easy to fit, the paper is {{ offset }} points above us.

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
exhibits.quantiles(page, found)
exhibits.normality(page, shock, fair)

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
with_jumps = [theirs[name] for name in experiments.JUMP_FAMILIES]
forecasters = [RollingModel(fit.model) for fit in with_jumps]
forecasters.append(RollingArch("GJR skew-t"))
paths = page.size(quick=1_000, paper=100_000)
refit_every = page.size(quick=125, paper=1)
study = var.run_study(
    periods, paths, refit_every, seed, forecasters, var.a_fifth
)
summary = study.summary()

# %% tags=["remove-input"]
scores = var.one_day_scores(study.pooled(), seed)
exhibits.coverage(page, summary, refit_every)
exhibits.forecasts(page, study, summary, scores)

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
    means = [fit.params["mu"] for fit in with_jumps]
    page.judge(claims.sample(returns, moments, paid))
    page.judge(claims.printed_estimates(at_published["SDJ"]))
    page.judge(claims.rankings(criteria, experiments.t_ratios(fits)))
    page.judge(claims.poor_fits(loglikelihoods, positive.loglikelihood))
    page.judge(claims.mean_jumps(means))
    page.judge(claims.highest_states(volatility.max(), jumps.max()))
    page.judge(claims.normality(shock["gap"], fair["gap"]))
    page.judge(claims.value_at_risk(summary["kupiec_p"] < var.SIZE))

# %% tags=["remove-input", "published"]
page.verdicts("tab-sse-verdicts", claims.PLACES)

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
