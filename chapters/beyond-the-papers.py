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
from scorejump.replication.beyond import claims, exhibits, experiments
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
# not a paper's.
#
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
# {{ fast_half }} days.
#
# ## How the form was chosen
#
# We tried 54 variants on the S&P 500 from 1990 to 2019. Eight of them were also fitted to 1928 to 1959 and 1960
# to 1989. The last 23 were also fitted to windows of four or eight years since 1950, and scored on the two years
# after each. {numref}`tab-sdcj-forms` shows what each part of the final form is worth. The other variants combined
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

# %%
forms = experiments.restricted_criteria(returns)
others = [sj.SDSDJ2(), sj.HestonNandi(), sj.TGARCH(), sj.LogGAS()]
others += [sj.Reset(), sj.Reset(variance="exponential")]
rivals = experiments.RIVALS + (others if full else [])
criteria = experiments.all_criteria(fit, rivals, returns)

# %% tags=["remove-input"]
exhibits.in_sample(page, forms, criteria)

# %% [markdown]
# The best of the other models in {numref}`tab-sdcj-criteria` is {{ runner_up }}, and on BIC, SDCJ {{ standing }}.
# BIC charges for parameters. It does not charge for the search, or for the constants and bounds that the search
# settled, so on the design sample it favours SDCJ. We kept the fast component's score because the index's earlier
# years needed it, though the design sample does not.
#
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
exhibits.losses(page, evaluations)
exhibits.leads(page, evaluations)
exhibits.outcome(page, evaluations)

# %% [markdown]
# By log score ({numref}`fig-trial`), SDCJ beats both EGARCH and APARCH on {{ won }}, and loses to at least one of
# them on {{ lost }}. Its VaR and ES losses are below both of theirs in {{ tails }} comparisons. It stays in the
# Model Confidence Set in {{ kept }} cases. That means only that it was not shown to be worse than the best, and not
# that it is as good.
#
# {{ aside }}

# %% [markdown] tags=["published"]
# ## Options
#
# The models of `arch` have no change of measure here, so the rivals are those of the chapter on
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

# %% [markdown] tags=["published"]
# {{ option_tally }}

# %% [markdown] tags=["published"]
# ## Verdicts
#
# The column "Published" holds what we set out to show. A claim about several losses is *reproduced* if it holds
# for all of them, and *close* if for three quarters. The hit rate passes if Kupiec's test does not reject it at 5%.
# The quick profile files no verdict on the out-of-sample evaluation. The log-likelihood in the first row was the aim of the search on the
# design sample, so reaching it is no test.
#
# **We changed the rule for options after seeing results.** It first ranked every joint fit. It now ranks only those that
# are settled, with a [convergence gap](#chapter-option-calibration) under 1%. A comparison is not comparable if SDCJ's own fit is not
# settled, or if SDCJ leads only because a lower error is left out. The two rows that sum up the markets were also added
# afterwards.


# %% tags=["remove-input", "published"]
def on(label: str) -> Page:
    view = on_design(page, label)
    view.replicates, view.checks = page.replicates, page.checks
    return view


page.judge(claims.design(criteria))
if full and page.data.origin != "simulated":
    wins = experiments.wins_by_market(evaluations, experiments.TO_BEAT)
    on(claims.ALL_MARKETS).judge(claims.across_markets(wins))
    for market, each in evaluations.items():
        view = on(exhibits.span(market, each))
        view.judge(claims.on_market(market, each.standing()))
    for (data, _, _), errors, settled, _ in options.values():
        if data.origin != "simulated":
            view = on(data.label)
            view.judge(claims.options(data.label, errors, settled))
page.verdicts("tab-trial-verdicts", claims.PLACES)

# %% [markdown]
# ## What follows
#
# Is SDCJ worth choosing over EGARCH and APARCH? {{ answer }}
#
# Choose by the whole evaluation on a market like yours, and not by the BIC of the design sample. The form has two costs.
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
