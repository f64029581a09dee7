# %% [markdown]
# (chapter-beyond-the-papers)=
# # Beyond the papers

# %% tags=["parameters"]
prices = "sp500"  # a named series, or the path of your own file
reading = {}  # how to read that file, such as {"column": "Close"}
start = None  # with neither date: the design sample on the S&P 500, else everything
end = None
profile = "quick"
seed = 0

# %% tags=["remove-input"]
import numpy as np

import scorejump as sj
from scorejump.plotting.axes import annualised
from scorejump.replication.beyond import (
    claims,
    exhibits,
    experiments,
    in_sample,
    leads,
)
from scorejump.replication.common.option_fit import FULL, Sizes
from scorejump.report.checks import OURS
from scorejump.report.page import BALLESTRA, Page
from scorejump.report.views import on_design

study = BALLESTRA._replace(paper=OURS)
page = Page(study, prices, reading, start, end, profile, seed)
returns, full = page.returns, profile == "paper"

# %% [markdown]
# The chapter on [estimation](#chapter-estimation) sets the papers' jump models beside two that anyone can fit
# with the `arch` package: EGARCH and APARCH, with skewed Student's $t$ shocks. Is there a score-driven jump model
# worth choosing over those two? We build one, and call it SDCJ: score-driven components with jumps.
#
# A sample flatters the model that was shaped on it. So SDCJ's form was chosen only on the S&P 500 up to 2019, and
# we call its years from 1990 the *design sample*. The form was then frozen, together with the rules of its evaluation,
# before it met a later return, another market or a real option quote. The claims that this chapter judges are ours,
# not a paper's, and they are held to the same rules.

# %% [markdown] tags=["other-data"]
# This run is on {{ label }}, from {{ first }} to {{ last }}. SDCJ's form stays as it was chosen on the S&P 500, and
# only its parameters are estimated here.

# %% [markdown]
# ## The model
#
# The return is that of the chapter on the [likelihood](#chapter-likelihood): a normal shock of variance $h_t$, and
# a Poisson number of normal jumps at the rate $\chi_t$. Two kinds of news move the state. One is SDJ's score
# $s^h_t$, which says whether the return was large. The other is the standardised return $z_t$, the return less its
# conditional mean over its conditional standard deviation, which says whether it was a fall. They drive a slow and
# a fast component, each with its own three weights:
#
# $$
# \begin{aligned}
# c_{t+1} &= \beta\, c_t + \alpha\, B(s^h_t) - \gamma\, B(z_t), \\
# B(x) &= x \big/ \sqrt{1 + x^2 / 25} .
# \end{aligned}
# $$ (eq-sdcj-components)
#
# $B$ leaves ordinary news almost as it is, and bounds the rest. Both components set the variance and the intensity:
#
# $$
# \begin{aligned}
# \log h_t &= \omega_h + c^{\text{slow}}_t + c^{\text{fast}}_t, \\
# 1 / \chi_t &= \exp\!\left(-\omega_\chi - c^{\text{slow}}_t - \kappa\, c^{\text{fast}}_t\right) + \tfrac15 .
# \end{aligned}
# $$ (eq-sdcj-law)
#
# In calm times jumps come in proportion to the slow part of the variance, and with $\kappa > 1$ a recent fall
# raises them by more than it raises the variance. The last term keeps them below five a day. The first day has the
# variance $h_1$, and no fast component.
#
# **It cannot explode.** Since $|B| < 5$, {eq}`eq-sdcj-components` gives
# $|c_{t+1}| < \beta |c_t| + 5(\alpha + |\gamma|)$. So $|c_t|$ never passes the larger of $|c_1|$ and
# $5(\alpha + |\gamma|) / (1 - \beta)$. That uses nothing about the returns: it holds on a crash day, and under
# $\mathbb Q$ as under $\mathbb P$. With $h_t$ and $\chi_t$ bounded, the price has finite moments of every order at
# every horizon. The bound is far too wide to say what is typical, which the first exercise simulates. The law of a
# jump's size is constant, so the [change of measure](#chapter-risk-neutral) carries over as it stands.
#
# **Its bounds are part of it.** With wide ones, fits to four years of the index now and then ran away on the years
# that followed. So the slow component must heed its score and revert. The premia are bounded too: a negative one
# only imitates leverage, and a large one makes every return in a crisis look like a fall. With $\sigma^2$ the
# variance of the returns, the bounds are these.
#
# | Part | Bounds |
# |:--|:--|
# | Slow component | $0.05 \le \alpha \le 1$, $\lvert\gamma\rvert \le 0.4\alpha$, $0.95 \le \beta \le 0.997$ |
# | Fast component | $0 \le \alpha \le 1$, $\lvert\gamma\rvert \le 0.5$, $0 \le \beta \le 0.95$ |
# | Level of the variance | $-2.5 \le \omega_h - \log \sigma^2 \le 1$ |
# | Premia | $0 \le \lambda_z \le 5$, $0 \le \lambda_y \le \sigma / 5$ |
# | Jump size | $\tau^2 \ge \sigma^2 / 4$ |
# | Intensity | $e^{-4} \le e^{\omega_\chi - \omega_h} \tau^2 \le 1.5$, $1 \le \kappa \le 3$ |

# %%
fit = sj.SDCJ().fit(returns)

# %% tags=["remove-input"]
page.vet(fit)
exhibits.estimates(page, fit)

# %% [markdown]
# News loses half of its effect on the slow component in {{ slow_half }} days, and on the fast one in
# {{ fast_half }} days. The parameters that end on a bound: {{ on_bound }}.
#
# ## How the form was chosen
#
# We tried 54 variants on the S&P 500 from 1990 to 2019. Eight of them were also fitted to 1928 to 1959 and 1960
# to 1989. The last 23 were also fitted to windows of four or eight years since 1950, and scored on the two years
# after each. {numref}`tab-sdcj-forms` shows what each part of the final form is worth on this run's returns. The other variants combined
# the choices below.
#
# | Part | Tried, and not kept |
# |:--|:--|
# | Score | The plain gradient in $\log h$; that gradient plus the intensity's; the intensity's as a further term |
# | Leverage | The score of the mean, in place of $z_t$; weights of one sign only |
# | Bound on news | None; an estimated one; 10 for the score |
# | Intensity | Constant; a free power of $h_t$; a free power of each component; with a state of its own, beside one or two components |
# | Its ceiling | None; 10; an estimated one |
# | Jump sizes | In proportion to the volatility, or to an estimated power of it |
# | Bounds on parameters | Wide ones, and several sets between those and the final ones |
#
# Several variants had a higher likelihood. They exceeded the book's limit of ten jumps a day, or had a higher
# ceiling, negative premia, unbounded news or a free power of each component. We gave those up for stability.
#
# ## The closest rival without jumps
#
# Two components and leverage need no jumps. The two-component Beta-skew-t-EGARCH of {cite:t}`harvey2014`, or
# Beta-t-EGARCH for short, has both, and a skewed Student's $t$ shock $e_t$ about a constant mean. With $u_t$ the
# score of its log scale,
#
# $$
# \begin{aligned}
# \log h_t &= \omega + c^{\text{slow}}_t + c^{\text{fast}}_t, \\
# c_{t+1} &= \beta\, c_t + \alpha\, u_t + \gamma \operatorname{sign}(-e_t)\,(u_t + 1),
# \end{aligned}
# $$ (eq-beta-t-egarch)
#
# and $\gamma = 0$ in the slow component. That leverage is not SDCJ's. So we also fit a variant of our own, in which
# both components have SDCJ's term $-\gamma B(z_t)$ instead. It comes nearest to asking what the jumps themselves add.

# %%
forms = in_sample.restricted(returns)
others = [sj.SDSDJ2(), sj.HestonNandi(), sj.TGARCH(), sj.LogGAS()]
others += [sj.Reset(), sj.Reset(variance="exponential")]
ranking = in_sample.rank(returns, others if full else [])

# %% tags=["remove-input"]
exhibits.in_sample(page, forms, ranking)

# %% [markdown]
# Against {{ peer }}, the better of EGARCH and APARCH in {numref}`tab-sdcj-criteria`, SDCJ is {{ over_peer }}. Against
# Beta-t-EGARCH it is {{ over_beta_t }}, and against our variant of that it is {{ over_variant }}.
#
# A rival on a bound of ours might do better without it, so it can win a comparison but not lose one. SDCJ's bounds
# are part of the model, and excuse no loss. {{ set_aside }}

# %% [markdown] tags=["published"]
# These leads are weaker evidence than any that follow. BIC charges for parameters. Neither it nor its interval charges
# for the search, or for the constants and bounds that the search settled, so on the design sample both favour SDCJ.
# We kept the fast component's score because the index's earlier years needed it, though the design sample does not.

# %% [markdown]
# ## Out-of-sample evaluation
#
# Each model is fitted to a rolling window of {{ window }} returns, afresh every {{ refit }} days, and forecasts one
# day ahead. There are five losses: the log score with its sign reversed, and the losses of VaR and of expected
# shortfall (ES) at 1% and 5%, which the chapter on [Value-at-Risk](#chapter-value-at-risk) defines.

# %% [markdown] tags=["published"]
# The markets are the S&P 500 from 2020 on, and the 50 ETF, Goldman Sachs and Google on every day after their
# first window. The last three are new series but not new years: most of their days lie within those of the
# design sample.

# %% tags=["remove-input"]
markets, absent = {page.data.label: returns}, []
if page.replicates:
    markets, absent = experiments.unseen_markets(page.data)
exhibits.omissions(page, absent)

# %%
forecasters = experiments.forecasters(everyone=full)
days = page.size(quick=experiments.REFIT_EVERY, paper=None)
evaluations = {
    market: experiments.evaluate(series, forecasters, seed, days)
    for market, series in markets.items()
}

# %% tags=["remove-input"]
choices = leads.on_other_days(evaluations)
choices |= experiments.on_shorter_windows(markets, seed) if full else {}
forecasts = [
    *claims.out_of_sample(leads.daily_losses(evaluations), choices)
]
exhibits.losses(page, evaluations)
exhibits.leads(page, evaluations)
exhibits.outcome(page, evaluations, forecasts)

# %% [markdown]
# Does SDCJ forecast better than EGARCH and APARCH? {{ summary }}
#
# {numref}`fig-sdcj-leads` shows when the leads arose. A model that stays in the Model Confidence Set was not shown to
# be worse than the best, which does not make it as good.
#
# {{ aside }}

# %% [markdown] tags=["published"]
# ## Options
#
# Beta-t-EGARCH and the models of `arch` have no change of measure here, so the rivals are those of the chapter on
# [option calibration](#chapter-option-calibration). So is the method: fit the returns alone, then the returns and the
# first two thirds of the quotes' dates together, and price the last third.
#
# The SPX quotes are from 2019, so the returns of their dates are in the design sample, though the quotes are not.
# They were taken during the day but are priced from the state after its close, so all models see some hours that
# the market had not. The 50 ETF's quotes are those of the Wednesdays from 2023 on. Every joint fit comes from the
# [global search](#chapter-option-calibration). The quick profile prices only the SPX quotes, from returns alone.

# %% tags=["remove-input", "published"]
pricers = [sj.SDCJ(), *[sj.DVSDJ(), sj.SDSDJ1()] * full]
pricers += [sj.SDJ(), sj.GARCHJ(), sj.HestonNandi()]
sizes = page.size(quick=Sizes(256, 0, 512), paper=FULL)
quoted = {}
if page.replicates:
    quoted["spx"] = experiments.spx_options(returns, seed)
if page.replicates and full and "sse50" not in absent:
    quoted["etf"] = experiments.etf_options(seed)
options = {
    key: experiments.option_errors(each, pricers, sizes, seed)
    for key, each in quoted.items()
}
exhibits.options(page, options)

# %% [markdown]
# ## Verdicts
#
# The column "Published" holds what we set out to show, and [how we judge](how-we-judge.md) gives the rule. A claim
# about several series, losses or rivals must hold in every case. It fails only if one case is behind after allowing
# for their number, so a bold figure in the tables may not be enough. In sample the rivals are the models of the
# full out-of-sample evaluation. The intervals of BIC and of forecast losses come from the daily differences, and a
# median beside a forecast loss is that of stretches of {{ month }} days. The intervals of option errors take each date
# as one observation, so they are wide and unsteady where only a few dates are held out. The row on Kupiec's test is
# *reproduced* if no series rejects, and *close* if at most a quarter do. The quick profile withholds every
# verdict that is out of sample.


# %% tags=["remove-input"]
def on(label: str) -> Page:
    if not page.replicates:
        return page
    view = on_design(page, label)
    view.checks = page.checks
    return view


refits = (
    in_sample.on_other_samples(returns, page.replicates) if full else {}
)
page.judge(claims.in_sample(ranking, refits, designed=page.replicates))
forecasts.append(claims.coverage(experiments.own_coverage(evaluations)))
prices_found = (
    claims.options(options) if quoted else [claims.without_options()]
)
for label, found in [
    ("the four series of the out-of-sample evaluation", forecasts),
    ("SPX options and SSE 50 ETF options", prices_found),
]:
    found = [each.on_other_data() if absent else each for each in found]
    on(label).judge(found, needs_full_size=True)
page.verdicts("tab-sdcj-verdicts", claims.PLACES)

# %% [markdown]
# ### Set after seeing results
#
# - Beta-t-EGARCH and our variant of it joined the rivals after we had seen SDCJ's results, and knowing that the
#   variant came close to it on the S&P 500.
# - The rule for options first ranked every joint fit. Now one that is not settled, with a
#   [convergence gap](#chapter-option-calibration) of 1% or more, can win but not lose.
# - The headlines that sum up several series or sets of quotes were added afterwards. So were the choices under which
#   we repeat them, the window of 1,000 days among them.
# - We dropped two kinds of row, since neither tested a claim: that SDCJ reached the log-likelihood at which its
#   design aimed, and that it stayed in the Model Confidence Set.

# %% [markdown]
# ## What follows
#
# Is SDCJ worth choosing over EGARCH and APARCH? {{ answer }}
#
# Choose by the whole evaluation on a market like yours, and not by BIC in sample. The form has two costs.
# Normal jumps of a fixed variance give thinner far tails than Student's $t$, so a crash unlike anything in the
# window is scored harshly. And the bound on news, which keeps the variance from exploding, also limits how far it
# can rise in a day. The second exercise sets it beside two models with Student's $t$: t-GAS, whose news is bounded
# too, and t-GARCH, whose news is not.
#
# ## Exercises
#
# **1.** Simulate twenty years from the end of the sample. How high does the volatility get, beside the highest
# that the filter found?

# %% tags=["solution"]
paths = fit.simulate(days=20 * 252, paths=200, seed=seed)
peaks = annualised(paths.variance.max())
filtered = annualised(fit.states["variance"].max())
print(f"Filtered peak: {filtered:.0f}%")
print(f"Median simulated peak: {peaks.median():.0f}%")
print(f"Highest simulated peak: {peaks.max():.0f}%")
print(f"Exploded: {paths.exploded.sum()} of {len(peaks)}")

# %% [markdown]
# **2.** Add a fall of 20% to the end of the sample. What log score do SDCJ, t-GAS and t-GARCH give it, and what
# volatility do they expect on the next day?

# %% tags=["solution"]
crashed = [*returns, np.log(0.8), 0.0]
for each in (fit, sj.TGAS().fit(returns), sj.TGARCH().fit(returns)):
    states = each.model.fix(crashed, each.params).states
    score = states["log_density"].iloc[-2]
    after = annualised(states["total_variance"].iloc[-1])
    print(f"{each.model.label}: {score:.1f}, then {after:.0f}% a year")
