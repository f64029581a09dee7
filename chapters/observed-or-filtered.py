# %% [markdown]
# (chapter-observed-or-filtered)=
# # Observed or filtered?

# %% tags=["parameters"]
intraday = "spy-1min"  # or the path of your own bars or daily measures
intraday_reading = {}  # arguments of read_realized, such as {"calendar": "XLON"}
returns = None  # daily prices, for a file of daily measures that has none
start = None
end = None
profile = "quick"
seed = 0
quotes = (
    "spx-options"  # or your own; with other bars, the default is left out
)
quote_reading = {}  # arguments of read_quotes
filters = {}  # changes to the quotes' filters, such as {"min_price": 0.375}
held_out = 0  # the last so many dates of quotes; 0 means a third of them

# %% tags=["remove-input"]
import numpy as np

import scorejump as sj
from scorejump.data import QuoteFilters, filter_quotes, load_vix
from scorejump.replication.alitab import data
from scorejump.replication.alitab.exhibits import head_to_head as show
from scorejump.replication.alitab.exhibits.premia import no_quotes
from scorejump.replication.alitab.experiments import (
    head_to_head,
    premia_fit,
)
from scorejump.replication.common import option_fit
from scorejump.report.page import ALITAB_BARS, IntradayPage

reading = {"returns": returns} | intraday_reading
page = IntradayPage(
    ALITAB_BARS, intraday, reading, start, end, profile, seed
)
measures = data.measures_of(page)
everything = data.quotes_of(page, quotes, quote_reading)

# %% [markdown]
# Two schools share one subject. {cite:t}`ballestra2023` infer variance and jumps from a single return a day.
# {cite:t}`alitab2019` measure them from intraday prices. Neither tests its models against the other's. What do
# hundreds of prices a day buy? And when both schools speak of a jump, do they mean the same thing?
#
# The [observed models](#chapter-lharg) are LHARG, LHARG-ARJ and BPJVM, the last with its variance kept positive. The
# [filtered ones](#chapter-estimation) are SDJ, SDSDJ-1, GARCHJ and DVSDJ. There is
# nothing to replicate here, so the page gives no verdicts, but its rankings follow [how we judge](how-we-judge.md).
#
# ## Tomorrow's return
#
# The likelihoods are of different observations, and we never compare them. But each model has a law for tomorrow's return,
# and that is common ground. For LHARG-ARJ we average over the variance that is not yet seen:
#
# $$
# \begin{aligned}
# f(R) &= \int \sum_{j} \pi_j\, \varphi (u_j;\, v + j \delta^2)\, g(v)\, dv , \\
# u_j &= R - (\lambda_c - \tfrac12) v - j (m + \Lambda) .
# \end{aligned}
# $$ (eq-lharg-density)
#
# Here $\pi_j$ are the Poisson weights, $\varphi(u; v)$ is the normal density of variance $v$, and $g$ is the
# non-central gamma density of tomorrow's CRV. The other letters are those of the [observed models](#chapter-lharg).
# Quadrature gives the quantiles too, so nothing here is simulated. We judge each law in three ways:
#
# - **Its variance** $V$, by the loss $\log V + \hat V / V$, where $\hat V$ measures the day's variance afterwards. If
#   that measure is unbiased, the true variance has the lowest mean loss.
# - **Its density**, by the log score $\log f(R)$.
# - **Its left tail**, by the hits and the quantile loss of its [Value-at-Risk](#chapter-value-at-risk).
#
# We use two measures $\hat V$. The *realized* one is the realized variance plus any squared overnight return, with no
# cap. A measure that is too low would reward low forecasts, so we scale it by one constant, here {{ proxy_scale }}, to
# the mean squared return of the days scored. No forecast sees that constant. The other is the squared daily return,
# which is noisy but owes nothing to intraday prices.
#
# All models get the same rolling window, and nothing after it. The cap on a day's variance looks only at earlier
# days. The chapter on the [observed models](#chapter-lharg) caps only CRV, but the cap moves the scores, so here
# BPJVM's RBV gets it too. The overnight factor is a parameter, and is estimated anew with the rest.

# %%
refit_every = page.size(quick=250, paper=10)
origins = page.size(quick=500, paper=None)
observed = data.supported(page, head_to_head.OBSERVED)
result = head_to_head.forecast_tomorrow(
    measures, refit_every, origins, [*observed, *head_to_head.FILTERED]
)
losses = head_to_head.daily_losses(result, measures)
means, pvalues = head_to_head.rankings(losses, seed)

# %% tags=["remove-input"]
means = head_to_head.as_reported(means)
best = head_to_head.best_of_each_school(means["log_score"])
targets = losses["log_score"].index
show.rankings(page, means, pvalues)
show.coverage(page, result)
show.advantage(page, -losses["log_score"])
show.design(page, measures.loc[targets], result.window, refit_every)

# %% [markdown]
# This run makes {{ forecasts }} forecasts with each model, for {{ first_target }} to {{ last_target }}. The window is
# {{ window }} days, and the models are refitted every {{ refit_every }} days.
#
# {{ sets }}
#
# {numref}`fig-advantage` shows when the gaps in log score opened. {{ lead }}
#
# ## Option prices
#
# Here the schools do not compete on equal terms, so we count what each may adjust. A filtered model either takes
# everything from returns, or is [fitted jointly](#chapter-option-calibration), in which case every parameter bends
# to the options. An observed model either has no premia, or fits one or two to the options.
#
# The quotes, and the dates held out, are those of the joint fits. {{ panel }} Each quote is priced from the state
# after its day's close.

# %% [markdown] tags=["published"]
# The SPX quotes were taken during the day, so all models see some hours that the market had not.

# %% tags=["remove-input"]
if everything is not None:
    table = head_to_head.capped_alike(measures)
    daily, vix = table["return"], None
    if page.realized.name is not None:
        daily, vix = data.index_returns(), load_vix()
    kept, _ = filter_quotes(everything, QuoteFilters(**filters))
    last_dates = held_out or max(kept["date"].nunique() // 3, 1)
    panel = option_fit.classify(kept, last_dates, vix)
    sizes = page.size(quick=option_fit.QUICK, paper=option_fit.FULL)
    joint = option_fit.fit_options(
        head_to_head.FILTERED, daily, panel, sizes, seed
    )
    labels = ["LHARG", "LHARG-ARJ", "BPJVM variance"]
    priced = premia_fit.fit_premia(table, panel, labels)
    if page.has("rbv"):
        priced["BPJVM"] = priced.pop("BPJVM variance")
    show.option_panel(page, panel, daily, table)
    show.option_errors(page, joint, priced, panel)
else:
    no_quotes(page, "compare prices")

# %% [markdown]
# {{ outcome }}
#
# (same-jumps)=
# ## Are they the same jumps?
#
# SDSDJ-1 *calls* a jump when, given the day's return, the probability of at least one is above a half. A jump is *seen* when the
# intraday test finds one. This is description and not forecasting, so we fit once to all the days.

# %%
seen = page.has("jump_sum", "open_to_close", purpose="this comparison")
if seen:
    fit = sj.SDSDJ1().fit(measures)
    days = head_to_head.jump_days(fit, measures)
    agreement = head_to_head.agreement(days)

# %% tags=["remove-input"]
if seen:
    show.same_jumps(page, fit, days, agreement)
    show.kinds_of_day(page, days)

# %% [markdown] tags=["needs-jump_sum", "needs-open_to_close"]
# The filter calls a jump on {{ called }} days, and the test sees one on {{ seen }} ({numref}`fig-same-jumps`). They
# share {{ both }} days, where chance would give {{ by_chance }} (Fisher's exact $p$ is {{ fisher_p }}). We can also
# do without the cut-off of a half. Draw one day with a jump seen and one without: the filter rates the first higher
# with probability {{ area }}. A coin would score 0.5.
#
# The two need not agree. A daily filter sees a jump in any return that is too large for yesterday's variance. That can be a gap
# overnight, or a day-long slide on a variance that has risen, and the intraday test is blind to both. The test, for its part, finds
# five-minute moves that are large beside their neighbours and may leave no mark on the day. {numref}`tab-kinds-of-day` shows which of
# these is at work.

# %% [markdown]
# ## Verdicts
#
# There are none to give, since no paper makes this comparison. BPJVM is our own reconstruction, with a constrained
# variance, so its place in these tables says nothing of its authors' model.
#
# ### Set after seeing results
#
# - We added the cap on RBV, and the scale on the realized measure, after seeing results without them.
#
# ## What follows
#
# "Jump" names a part of a model, and an intensity or a jump premium from one school cannot be carried into the other without a check
# like the one above. For risk, compare the laws of the same return, as in {numref}`tab-contest`. For options, read each error beside
# the number of parameters that were allowed to chase it.
#
# ## Exercises
#
# **1.** The cap on extreme variances also hides them from tomorrow's forecast. What does it do to LHARG's log score?

# %% tags=["solution"]
uncapped = sj.backtest(
    sj.LHARG(),
    measures[-(result.window + len(targets)) :],
    window=result.window,
    horizon=1,
    paths=1,
    refit_every=refit_every,
)
print(f"Capped: {means['log_score']['LHARG']:.4f}")
print(f"Not capped: {uncapped.windows['log_score'].mean():.4f}")

# %% [markdown]
# **2.** Two forecasts that use different data may be worth more together. Score an equal mixture of each school's highest-scoring density.

# %% tags=["solution"]
pair = -losses["log_score"][list(best)]
pair["Mixture"] = np.logaddexp(*pair.to_numpy().T) - np.log(2)
print(pair.mean().round(4).to_string())
