# %% [markdown]
# (chapter-lharg)=
# # Models of observed variance and jumps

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

# %% tags=["remove-input"]
import pandas as pd

import scorejump as sj
from scorejump.data import QuoteFilters, filter_quotes
from scorejump.replication.alitab import data
from scorejump.replication.alitab.claims import (
    diagnostics as on_diagnostics,
)
from scorejump.replication.alitab.claims import estimates as on_estimates
from scorejump.replication.alitab.claims import mathematics
from scorejump.replication.alitab.claims import options as on_options
from scorejump.replication.alitab.exhibits import lharg as show
from scorejump.replication.alitab.exhibits import premia
from scorejump.replication.alitab.experiments import (
    lharg,
    option_errors,
    premia_fit,
    results,
)
from scorejump.report.page import ALITAB_BARS, IntradayPage
from scorejump.report.views import on_design

reading = {"returns": returns} | intraday_reading
page = IntradayPage(
    ALITAB_BARS, intraday, reading, start, end, profile, seed
)
measures = data.measures_of(page)
everything = data.quotes_of(page, quotes, quote_reading)

# %% [markdown]
# The models so far see one number a day, and must infer variance and jumps from it. Intraday prices let us
# [measure both](#chapter-realized-measures). What does a model look like that takes those measures as the
# truth, and can it price options with only its risk premia left to choose?

# %% [markdown] tags=["published"]
# {cite:t}`alitab2019` propose such a model, LHARG-ARJ. They find that its option errors are 2% to 9% below those of
# LHARG, which has no jumps, and 6% to 24% below those of a rival, BPJVM. **Our data are not theirs.** They have
# S&P 500 futures ticks from 1990 and options from 1996 to 2011. We have minute bars of the SPY fund from 2001, with
# daily returns from the index, and twelve Wednesdays of options from 2019. So we judge their mathematics, and
# what they say of the market in general. Their estimates and option errors we can only set beside ours, and the
# [next chapter](#chapter-realized-indices) tests their claims about options on their own years.

# %% [markdown]
# (lharg-models)=
# ## The models
#
# Each day shows a continuous variance $\text{CRV}_t$, a number of jumps $N_t$, and their sizes $X_{t,i}$, whose
# squares add up to $\text{JRV}_t$. We keep the paper's names for the parameters, so on this page $\xi$, $\delta$,
# $\kappa$, $\mu$, $\Lambda$ and $\nu$ do not mean what they do elsewhere. In LHARG-ARJ the sizes are
# $\mathcal N(\Lambda, \delta^2)$, and
#
# $$
# \begin{aligned}
# R_t = r &+ (\lambda_c - \tfrac12) \text{CRV}_t + \sqrt{\text{CRV}_t}\, Z_t \\
# &+ m N_t + \textstyle\sum_{i=1}^{N_t} X_{t,i} ,
# \end{aligned}
# $$ (eq-lharg-return)
#
# with $m = \lambda_j (\Lambda^2 + \delta^2) - \Lambda - \delta^2 / 2$. Here $\lambda_c$ and $\lambda_j$ reward the
# continuous and the jump risk. The count is Poisson with mean $\chi_t$, and each jump makes the next more likely:
#
# $$
# \chi_{t+1} = \bar\omega + \xi \chi_t + \zeta N_t .
# $$ (eq-lharg-intensity)
#
# Tomorrow's continuous variance is $\theta$ times a gamma variable of shape $\kappa + K$, where $K$ is Poisson with
# mean
#
# $$
# \begin{aligned}
# \Theta_t &= \sum_{i=0}^{21} \left( \beta_i \text{CRV}_{t-i} + \alpha_i \ell_{t-i} \right), \\
# \ell_t &= Z_t^2 - 1 - 2 \gamma \sqrt{\text{CRV}_t}\, Z_t .
# \end{aligned}
# $$ (eq-lharg-centrality)
#
# The mean of $\text{CRV}_{t+1}$ is thus $\theta (\kappa + \Theta_t)$. The weights take three values each: $\beta_d$
# for today, $\beta_w / 4$ for the four days before, $\beta_m / 17$ for the rest of the month, and likewise
# $\alpha$. With $\gamma > 0$, a fall raises the variance. LHARG is the same model with no jumps.[^floor]
#
# [^floor]: A run of good news can make $\Theta_t$ negative, which the paper does not discuss. We floor it at zero, and
#     round the corner between $-0.1$ and $0.1$ so that the likelihood keeps its second derivatives.
#
# BPJVM keeps its variance $h_t$ and intensity $\chi_t$ hidden, as GARCH does, but updates them with bipower
# variation, RBV, and with the rest of the five-minute variance, RJV. Its return is
# [that of the earlier chapters](#chapter-likelihood), with jumps $\mathcal N(\theta, \delta^2)$; this $\theta$ is
# not LHARG's. Its states follow
#
# $$
# \begin{aligned}
# h_{t+1} &= \omega_z + b_z h_t + a_z \text{RBV}_t, \\
# \text{RBV}_t &= h_t + \sigma \left( W_t^2 - 1 - 2 \gamma \sqrt{h_t}\, W_t \right), \\
# \chi_{t+1} &= \omega_y + b_y \chi_t + a_y \text{RJV}_t, \\
# \text{RJV}_t &= \textstyle\sum_i X_{t,i}^2 ,
# \end{aligned}
# $$ (eq-bpjvm)
#
# where $W_t$ is standard normal, with correlation $\rho$ to $Z_t$. We have not seen BPJVM's own paper, so this
# is a reconstruction from {cite:t}`alitab2019`.[^swap]
#
# [^swap]: In our copy, their Section 3.3 has $a_y$ and $b_y$ the other way round from their Table 4 and Appendix D.
#     We follow the latter.
#
# (lharg-estimates)=
# ## Estimates
#
# Nothing in LHARG-ARJ is hidden, so its log-likelihood is a plain sum: $L^R$ for the normal shock,
# $L^{\text{CRV}}$ for the variance, and $L^{\text{JRV}}$ for the jumps.[^signed] For BPJVM we use the normal density with the
# conditional means and covariances of $(R_t, \text{RBV}_t, \text{RJV}_t)$. The three models describe different
# observations, so **their likelihoods cannot be ranked**.
#
# [^signed]: The paper's (3.1) is the density of $\text{JRV}_t$, which is the same at $\Lambda$ and $-\Lambda$. The signs
#     are observed, so we use the density of the sizes themselves; the first exercise tries the other. Both series in
#     the paper's likelihood must start at zero; that of $L^{\text{CRV}}$ starts at one in our copy.
#
# The paper removes the extremes of CRV. We cap them, at four standard deviations above the mean of the 200 days
# before. RBV is not capped. A factor $k$ then lifts all measures from trading hours to whole days, so that their
# mean is that of $R_t^2$. The intercepts $\kappa$, $\bar\omega$, $\omega_z$ and $\omega_y$ are set to match the
# sample's means.

# %% [markdown] tags=["needs-rbv"]
# We fit BPJVM twice: *free*, as in the paper, and with [a variance that stays positive](#lharg-positive).

# %%
table = lharg.cleaned(measures)
periods = lharg.split_periods(table, papers=page.replicates)
models = [
    sj.LHARGARJ(),
    sj.LHARG(),
    sj.BPJVM(variance="free"),
    sj.BPJVM(),
]
models = data.supported(page, models)
fits = {
    model.label: {name: model.fit(days) for name, days in periods.items()}
    for model in models
}

# %% tags=["remove-input"]
estimates = {
    label: results.estimates(each) for label, each in fits.items()
}
means = pd.DataFrame([days.mean() for days in periods.values()])
show.estimates(page, fits)
show.dynamics(page, fits, estimates)
if page.has("jumps"):
    show.jumps(page, means)

# %% [markdown] tags=["needs-jump_sum", "needs-rbv"]
# Period by period, the variance has persistence {{ arj_persistence }} in LHARG-ARJ, against {{ free_persistence }} in
# the free BPJVM. $\Theta_t$ is negative on {{ floored }} of days. The test finds {{ jump_rate }} jumps a day, which
# carry {{ jump_share }} of the variation, and a jump adds {{ zetas }} to the next day's intensity.

# %% [markdown] tags=["needs-rbv"]
# Once $\gamma$ is large, it acts in {eq}`eq-bpjvm` almost only through the product $\sigma \gamma$, so the free
# BPJVM's $\gamma$ is **not identified**. We bound it at 200 divided by the returns' standard deviation, and it ends
# on a bound in {{ gamma_bound }} fits. There, neither $\gamma$ nor $\sigma$ means anything alone.

# %% [markdown] tags=["published"]
# {{ gamma_excluded }}
#
# The paper gives the jumps' share as 18% and 9%, but those are JRV over CRV. On its stated definition, which is
# ours, its means give {{ their_shares }}. It does not give the level of its jump test, which sets how many jumps
# are found, and so how well $\xi$ and $\zeta$ can be known. The second exercise varies it.

# %% [markdown] tags=["needs-rbv"]
# (lharg-positive)=
# ### Why BPJVM appears twice
#
# Put RBV into the update of {eq}`eq-bpjvm` and complete the square:
#
# $$
# \begin{aligned}
# h_{t+1} = {} & (\omega_z - a_z \sigma) + (a_z + b_z - a_z \sigma \gamma^2)\, h_t \\
# & + a_z \sigma \big( W_t - \gamma \sqrt{h_t} \big)^2 .
# \end{aligned}
# $$ (eq-bpjvm-square)
#
# The variance is sure to stay positive only if neither of the first two brackets is negative. A fit does not
# notice, since measured RBV is always positive. A price does, since it averages over the model's own paths. At the
# paper's estimates for 1990 to 2007 both are negative, and {{ negative }} of the paths that start from the mean
# variance reach zero within a year. So we also fit BPJVM under the two constraints, which costs {{ cost }} points
# of quasi-likelihood. That version is the one that prices options below.

# %% [markdown]
# ## Diagnostics

# %% tags=["remove-input"]
paths = page.size(quick=20_000, paper=400_000)
show.negative_variance(page, paths // 20)
every_model = page.has(
    "jump_sum", "rbv", purpose="the comparisons of all three models"
)
if every_model:
    memory = results.memory(fits, measures["crv"])
    show.persistence(page, memory)

span = pd.concat(periods.values())
whole = {
    model.label: model.fit(span)
    for model in models[::-1]
    if isinstance(model, sj.LHARG)
}
page.vet(*whole.values())
diagnostics = results.diagnostics(whole)
show.diagnostics(page, diagnostics)

# %% [markdown] tags=["needs-jump_sum", "needs-rbv"]
# BPJVM's variance is filtered from RBV, which has no cap, so in {numref}`fig-lharg-persistence` the line to compare
# it with is the uncapped CRV. Period by period, its mean autocorrelation is {{ memory_h_z }}, against
# {{ memory_uncapped }} for that CRV: {{ memory_leads }}. The capped CRV's is {{ memory_crv }}.

# %% [markdown]
# If {{ shocks_model }} were right, its shocks would be independent standard normals. Over 50 lags, the Ljung–Box $p$-values
# of their first four powers ({numref}`fig-lharg-shocks`) are {{ ljung_box }}. The slope in
# {numref}`tab-lharg-diagnostics` would be one, but a model fitted to capped variances is bound to fall short on the
# wildest days, and those days decide a regression ({numref}`fig-lharg-forecasts`).

# %% [markdown] tags=["needs-jump_sum"]
# $L^R$ tends to favour LHARG-ARJ for a reason that earns no credit: it is told the day's jumps before it is asked
# for the return. The fair comparison gives both models the same past and asks for the density of the same return. Its
# mean logarithm, the log score, is {{ scores }}. LHARG-ARJ is {{ score_gap }}.

# %% [markdown]
# (lharg-recursion)=
# ## The generating function
#
# Let $X$ be the sum of the next $n$ excess returns. Guess that $\log \mathbb E\, e^{zX}$ is linear in the state,
# $A + \sum_i (b_i \text{CRV}_{t-i} + c_i \ell_{t-i}) + d \chi_{t+1}$, and put one more day in front. Averaging over that
# day's $Z$ leaves $\exp(x\, \text{CRV})$, with
#
# $$
# x = z (\lambda_c - \tfrac12) + b_0 + \frac{(z - 2 \gamma c_0)^2}{2 (1 - 2 c_0)} .
# $$ (eq-lharg-x)
#
# The gamma law turns this into $(1 - \theta x)^{-\kappa} e^{V \Theta}$, where $V = \theta x / (1 - \theta x)$, and the
# Poisson law deals with the jumps. The guess holds, with
#
# $$
# \begin{aligned}
# A' &= A + \bar\omega d - c_0 - \tfrac12 \log (1 - 2 c_0) - \kappa \log (1 - \theta x), \\
# b_i' &= b_{i+1} + \beta_i V, \qquad c_i' = c_{i+1} + \alpha_i V, \\
# d' &= \xi d + \exp \left( z (m + \Lambda) + \tfrac12 z^2 \delta^2 + \zeta d \right) - 1 .
# \end{aligned}
# $$ (eq-lharg-recursion)
#
# The lags shift, because what is $i + 1$ days old tomorrow is $i$ days old today. In our copy the paper's (A.2) has
# $b_i$ and $c_i$ on both sides. {numref}`tab-lharg-recursion` sets both forms beside simulation. BPJVM's recursion is found in the
# same way, with one lag.

# %% tags=["remove-input"]
recursion = results.recursion(5 * paths, seed)
show.recursion(page, recursion)

# %% [markdown]
# (lharg-kernel)=
# ## From premia to prices
#
# The pricing kernel has premia $\nu$ for variance and $\mu$ for direction, in both the continuous part and the jumps:
#
# $$
# \begin{aligned}
# M_t \propto \exp \big( & {-\nu_c} \text{CRV}_t - \mu_c \sqrt{\text{CRV}_t}\, Z_t \\
# & {-\nu_j} \text{JRV}_t - \mu_j \textstyle\sum_i X_{t,i} \big) .
# \end{aligned}
# $$ (eq-lharg-kernel)
#
# The discounted price must be a martingale, which fixes $\mu_c = \lambda_c$ and
# $\mu_j = \tfrac12 + [\Lambda + m (1 + 2 \nu_j \delta^2)] / \delta^2$. A gamma, a normal or a Poisson law that is tilted in this way stays in
# its family, so under $\mathbb Q$ we have the same model with other parameters. Both $\theta$ and $\Theta_t$ are multiplied by
# $1 / [1 + \theta (\nu_c - \lambda_c^2 / 2)]$, and $\gamma^* = \gamma + \lambda_c$.[^map] A jump has
#
# $$
# \begin{aligned}
# \delta^{*2} &= \delta^2 / (1 + 2 \nu_j \delta^2), \\
# \Lambda^* &= \Lambda - (\mu_j + 2 \nu_j \Lambda)\, \delta^{*2} ,
# \end{aligned}
# $$ (eq-lharg-jumps)
#
# and $\chi_t$, $\bar\omega$ and $\zeta$ are multiplied by $\mathbb E \exp(-\mu_j X_{t,i} - \nu_j X_{t,i}^2)$.
# Negative premia $\nu$ thus make variance higher and more persistent, and jumps larger and more frequent.
#
# [^map]: The paper's (C.4) scales the $\beta$ of the form with leverage $(Z - \gamma \sqrt{\text{CRV}})^2$, not those of its
#     tables. Its $\delta^* = \delta$ there, and the $\delta$ in its (2.11), must mean $\kappa$.
#
# BPJVM takes the same *variance* kernel, with RBV and RJV.[^sign] It also has its own *directional* one, which lowers
# $\gamma$ by a premium $\chi_0$ and tilts each jump by $e^{\nu_3 X_{t,i}}$.
#
# [^sign]: The paper's Appendix D.2 defines its functions with $x - y$ and calls them at $y = -\mu$. The kernel must enter as
#     $z - \mu$, or the price is no martingale under the conditions of D.1.
#
# We turn each generating function into prices by expanding the density of $X$ in a cosine series.
# As in the paper, we set every $\lambda$ to zero, sort the quotes into five ranges of moneyness and four of
# maturity, and choose the premia that bring the cells' mean implied volatilities closest to the market's.
# The search starts from no premia and from four or eight other points.
# Estimating the other parameters anew, with the $\lambda$ held at zero, is our own step.
#
# {{ panel }} Each quote is priced from the state after its day's close.

# %% [markdown] tags=["published"]
# The SPX quotes were taken during the day, so the models see some hours that the market had not.

# %%
priced = {}
if everything is not None:
    limits = QuoteFilters(**premia_fit.FILTERS)
    kept, _ = filter_quotes(everything, limits)
    panel = premia_fit.on_grid(kept, every=page.size(quick=5, paper=1))
    priced = premia_fit.fit_premia(table, panel)

# %% tags=["remove-input"]
if priced:
    pricing = None
    if every_model:
        pricing = results.pricing(priced, table, panel, paths, seed)
    premia.calibration(page, priced, pricing, panel)
else:
    premia.no_quotes(page, "calibrate the premia")

# %% [markdown]
# {{ outcome }}
#
# (lharg-floor)=
# ### Why simulation gives slightly higher prices
#
# The recursion {eq}`eq-lharg-recursion` is linear in $\Theta_t$ even where $\Theta_t$ is negative and the gamma law
# does not exist. A simulated path must floor it, and so has more variance. Let $G_k(s)$ be the recursion's
# $\mathbb E\, e^{zX}$ for $k$ days from the state $s$, and $s^+$ that state with $\Theta$ floored. Swap one day at a
# time from the one model to the other, and the floor is seen to add exactly
#
# $$
# \sum_{t=0}^{n-1} \mathbb E \left[ e^{z X_t} \left( G_{n-t}(s_t^+) - G_{n-t}(s_t) \right) \right] ,
# $$ (eq-lharg-floor)
#
# where $X_t$ is the return so far on the floored paths. Only days on the floor have a term, so a few paths measure it.
# It is good news that takes $\Theta_t$ below zero, so the floor should show most in calls far above the money. Like
# the paper, we price by the recursion. {{ floor }}

# %% [markdown]
# (lharg-figures)=
# ## Checks that need no data
#
# Each ratio in the paper's Tables 6 to 9 is LHARG-ARJ's error over a rival's, so multiplying back must give one
# error for each cell, whichever the rival. Rounding allows a gap of 2%. The panels for BPJVM's two kernels agree in
# {{ kernels_agree }} of the 40 cells. Those for LHARG agree with them in {{ tables_agree }}, and differ by up to
# {{ tables_gap }}. In its Table 5 all three rivals agree in {{ overall_agree }} columns. Our copy is the accepted
# manuscript, and the journal's tables may differ.
#
# Its Table 1 prints $\alpha_w = 0.67$ for 2007 to 2011, where its Table 3 has 0.053 with much the same standard
# error. In simulation, $\Theta_t$ is negative on {{ as_printed }} of days at 0.67, and on {{ tenth }} at 0.067,
# which we take to be meant. And at Table 1's premia for 1990 to 2007, the intensity has persistence {{ neutral }}
# under $\mathbb Q$.
#
# We test the propositions by numerical integration, at Table 1's figures for 1990 to 2007 and from the long-run state.
# For Proposition 1, $G_n(s)$ must be the mean of $e^{zR} G_{n-1}(s')$ over one day, which we check at $z = -3$ for $n$
# of 1, 2, 5, 22 and 63. The starred parameters give a martingale by construction, so that alone cannot test
# Propositions 2 and 3. For those we integrate one day's kernel {eq}`eq-lharg-kernel` against the physical law. We also
# try the figures for 2007 to 2011, whose rounded $\xi$ and $\zeta$ add up to one; there $\xi$ comes from the printed persistence.

# %% tags=["remove-input"]
consistency = results.consistency()
show.printed_figures(page, consistency)

# %% [markdown]
# (lharg-verdicts)=
# ## Verdicts
#
# The general rule is in [how we judge](how-we-judge.md). The first table needs no data. A generating function counts
# as exact if its logarithm is within $10^{-9}$ of the integral. That tests the algebra, which takes
# $\Theta_t$ to be positive; [the floor](#lharg-floor) is a separate matter.

# %% tags=["remove-input"]
alone = on_design(page, "The paper's own figures")
alone.judge(mathematics.propositions(results.propositions()))
alone.judge(mathematics.printed_recursion(recursion))
alone.judge(mathematics.printed_figures(consistency))
alone.verdicts("tab-lharg-alone", mathematics.PLACES)

# %% [markdown] tags=["published"]
# The rows on data are of three kinds.
#
# - **What the paper says of the market in general** is judged on SPY, in one fit to the years that we share, 2001 to
#   2011: that jumps cluster, that variance has a long memory, and that a fall raises it.
# - **What describes its own sample** is tested on other data: the estimates, the residuals, the forecasts, and all
#   option prices. A claim that fails here may well hold on the paper's data, and does not count against it.
# - **Whatever involves BPJVM** rests on our reconstruction, and counts neither way.

# %% [markdown] tags=["other-data", "needs-jump_sum", "needs-rbv", "needs-ctz"]
# These are not the paper's data, so the next table shows only whether its headline claims hold here.

# %% [markdown] tags=["needs-jump_sum", "needs-rbv", "needs-ctz"]
# Intervals for the estimates come from their sandwich covariance, with any parameter on a bound held there.
# We read long memory as a positive weight
# $\theta (\beta_w + \beta_m)$ on the month before today, and measure a surface by how much it matches of the
# variation in a day's implied volatilities about their mean. The paper sets no standard for that share, so it gets no outcome. A gap in option errors allows for a noise of 0.5% of each
# error from the search. Where the paper judges serial dependence from a plot, we use Ljung and Box's test, at 5% for the
# four powers together. When we recalibrate under another choice, a panel of over 100 expiries gives only every
# fifth to the search.

# %% tags=["remove-input"]
judged = page.has(
    "jump_sum", "rbv", "ctz", purpose="the verdicts on its data"
)
if judged:
    dynamics = results.dynamics(whole["LHARG-ARJ"])
    choices = results.choices(fits["LHARG-ARJ"], span, measures)
    page.judge(on_estimates.headlines(dynamics, choices))
if page.replicates:
    page.judge(on_estimates.leverage(dynamics))
    page.judge(on_estimates.tables(estimates))
    page.judge(on_estimates.jumps_share(means))
    page.judge(on_diagnostics.memory(memory))
    page.judge(on_diagnostics.fits(diagnostics))

# %% tags=["remove-input"]
others = {}
if priced and profile == "paper" and not page.realized.daily:
    level = option_errors.LOOSER_LEVEL
    looser = data.retested(page, intraday, intraday_reading, level)
    others = option_errors.under_other_choices(
        priced, table, panel, lharg.cleaned(looser)
    )
if judged and priced:
    claims = [*on_options.headlines(pricing.errors, others)]
    claims += on_options.details(pricing) if page.replicates else []
    page.judge(claims, needs_full_size=True)
elif judged:
    page.judge(on_options.without_quotes())
places = on_estimates.PLACES | on_diagnostics.PLACES
places |= on_options.PLACES if priced else {}
page.verdicts("tab-lharg-verdicts", places)

# %% [markdown]
# ### Set after seeing results
#
# - The paper's Figure 3 is judged with no cap on either measure. We first set the capped CRV against BPJVM's
#   variance, and the cap decided the outcome.
# - The jump variation's memory was first judged by Ljung and Box's test, and a failure to reject counted against the
#   paper. It is now a mean autocorrelation with its interval.
# - The sign of the premia gets no outcome, since it depends on the sample.
# - The residuals, the forecasts and the intensity's persistence first had verdicts. We moved them to "other data"
#   knowing how they came out.
# - The paper gives no measure of long memory or of a reproduced surface. We chose ours, and the other choices
#   under each headline, after seeing the estimates and the option errors.
# - We first asked a surface to match half of the variation, and dropped that bar, which we had set with the result in view.
# - The kernel was first integrated on an even grid, whose own error passed the tolerance at the figures for 2007 to
#   2011. We changed to Gaussian quadrature, and kept the tolerance.
# - A parameter on a bound is left out of the count of those within two standard errors.

# %% [markdown]
# ## What follows
#
# With the variance in plain sight, estimation is quick and needs no filter. In exchange, the model inherits every
# choice made in measuring: the level of the jump test, the cap, and one factor for all nights. And with
# $\lambda_j = 0$ the kernel can widen the jumps but hardly moves their mean, so they add curvature to a smile and
# little slope. Whether the extra data pay is a matter for [the next chapter](#chapter-observed-or-filtered).

# %% [markdown] tags=["needs-jump_sum"]
# ## Exercises
#
# **1.** Fit LHARG-ARJ by the paper's likelihood (3.1), of squared sizes. Then show that this likelihood's jump term
# cannot tell $\Lambda$ from $-\Lambda$.

# %% tags=["solution", "needs-jump_sum"]
if page.has("jump_sum"):
    days = list(periods.values())[-1]
    squared = sj.LHARGARJ(sizes="squared")
    estimate = squared.fit(days).params
    for mean in (estimate["Lambda"], 0.002, -0.002):
        fit = squared.fix(days, dict(estimate) | {"Lambda": mean})
        term = lharg.facts(fit)["jumps"]
        print(f"Lambda {mean:9.6f}: jump term {term:.4f}")

# %% [markdown] tags=["needs-jump_sum", "needs-ctz"]
# **2.** Is the intensity's memory a matter of the test's level? Flag days by the statistic C-Tz at three levels,
# and see whether one flagged day predicts others in the month after.

# %% tags=["solution", "needs-jump_sum", "needs-ctz"]
if page.has("ctz"):
    for level, critical in [(0.05, 1.645), (0.01, 2.326), (0.001, 3.090)]:
        flagged = (table["ctz"] > critical).astype(float)
        link = flagged.corr(flagged.shift().rolling(22).mean())
        share = flagged.mean()
        print(f"{level:.1%}: {share:.1%} of days, correlation {link:.3f}")
