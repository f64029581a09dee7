# %% [markdown]
# (chapter-volatility-reset)=
# # Volatility reset at jumps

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
from scorejump.pricing.contracts import TRADING_DAYS
from scorejump.replication.pan import (
    claims,
    findings,
    headlines,
    published,
    surge,
)
from scorejump.replication.pan import experiments as study
from scorejump.replication.pan.exhibits import crash
from scorejump.replication.pan.exhibits import (
    volatility_reset as exhibits,
)
from scorejump.replication.pan.overshoot import Overshoot
from scorejump.replication.pan.published import PAN
from scorejump.report.page import BALLESTRA, Page

page = Page(PAN, prices, reading, start, end, profile, seed)
returns, year = page.returns, TRADING_DAYS
longer = later = None
if page.replicates:
    returns = study.on_weekdays(returns, PAN.start, PAN.end)
    year, whole = study.WEEKDAYS, page.data.returns
    longer = study.on_weekdays(whole, PAN.start, "1997-01-31")
    later = whole[BALLESTRA.start : BALLESTRA.end]
worst = returns.iloc[:-20].idxmin()  # so that twenty days follow it
exhibits.sample(page, returns, worst, year)

# %% [markdown]
# GARCH takes every large return for news about the variance, and a crash can leave it alarmed for months.
# What if a jump did the opposite, and wiped the variance's memory? {cite:t}`pan1997` proposes such a model,
# and shows that its likelihood can be computed although nobody sees which days held a jump.

# %% [markdown] tags=["published"]
# The paper finds about three jumps a year in the S&P 500, and a fit far better than that of GARCH or of jumps
# alone. In October 1987 its GARCH volatility overshoots to 112.6%, while that of its own model never passes about
# 26%.
#
# Our copy of the paper lacks its Table I and its figures, so the targets are its Table II and the numbers in the
# text. The paper counts 2,870 observations from January 1986 to January 1997, which is more than there were trading
# days. It is the number of weekdays from 1986 to 1996, so we give each holiday a return of zero. That makes
# {{ count }} returns, and a year of {{ year }} days, which this chapter uses in place of the book's 252. The first
# exercise takes the holidays out again.

# %% [markdown]
# ## The model
#
# A day has a jump, $N_t = 1$, with probability $p$, and never more than one. Its size $X_t$ is normal with mean
# $\mu_J$ and variance $\tau^2$; $\mu$ is here the mean return without a jump. With $e_t = R_t - \mu$,
#
# $$
# \begin{aligned}
# e_t &= \sqrt{h_t}\, Z_t + N_t X_t, \\
# h_{t+1} &= \begin{cases} \bar h & \text{if } N_t = 1, \\ \omega + \alpha e_t^2 + \beta h_t & \text{if } N_t = 0. \end{cases}
# \end{aligned}
# $$ (eq-reset)
#
# The paper dates the variance a day earlier, and writes $a_0, a_1, a_2$ for $\omega, \alpha, \beta$. With $p = 0$
# this is GARCH(1,1). With $\alpha = \beta = 0$ and $\omega = h_1 = \bar h$ it has *jumps alone*, on a constant
# volatility. With neither restriction we call it the *full model*, or Reset.
#
# ### The tree
#
# Since the jumps are hidden, so is $h_t$, and $t$ days allow $2^t$ histories. But a reset erases all that came
# before it, so only the *age* matters: the number $i$ of days since the last jump. After day $t$ each age has one
# variance $H_t(i)$, with $H_t(0) = \bar h$ and $H_t(i) = \omega + \alpha e_t^2 + \beta H_{t-1}(i - 1)$, and a
# probability $\pi_t(i)$. These pairs are the *nodes* of a tree. Write $\varphi(e; v)$ for the normal density of
# variance $v$. Each node branches in two, with a jump and without,
#
# $$
# \begin{aligned}
# A_i &= \pi_{t-1}(i)\; p\; \varphi\bigl(e_t - \mu_J;\, H_{t-1}(i) + \tau^2\bigr), \\
# B_i &= \pi_{t-1}(i)\, (1 - p)\, \varphi\bigl(e_t;\, H_{t-1}(i)\bigr),
# \end{aligned}
# $$ (eq-reset-branches)
#
# and the day's density is the finite normal mixture $f(R_t) = \sum_i (A_i + B_i)$.
#
# (reset-recursion)=
# ### Two recursions
#
# Age $i + 1$ is reached only from age $i$ with no jump, so Bayes' rule gives
#
# $$
# \begin{aligned}
# \pi_t(0) &= \textstyle\sum_k A_k \,/\, f(R_t), \\
# \pi_t(i + 1) &= B_i \,/\, f(R_t) .
# \end{aligned}
# $$ (eq-reset-exact)
#
# We call this the *exact* recursion. The *printed* one, in the paper's Section I.B, has instead the product of two
# marginal probabilities, that of no jump today and that of yesterday's age:
#
# $$
# \pi_t(i + 1) = \frac{\sum_k B_k}{f(R_t)} \cdot \frac{A_i + B_i}{f(R_t)} .
# $$ (eq-reset-printed)
#
# The two events are independent before the return is seen, but not after: a large return is *either* a jump *or* a
# sign of a high variance. So {eq}`eq-reset-printed` is an approximation, which is exact if all nodes have one
# variance. Its weights still add up to one, which
# makes it a forecasting rule with a proper likelihood, and on a given sample that likelihood can be the higher of
# the two. The library's default is the exact recursion.

# %%
exact = sj.Reset().fit(returns)
printed = sj.Reset(recursion="printed").fit(returns)
jumps_alone = sj.Reset(variance="constant").fit(returns)
# Starting from the same variance keeps GARCH nested in the full model.
garch = sj.GARCH().fit(returns, fixed={"h1": exact.params["h1"]})

# %% tags=["remove-input"]
page.vet(exact, printed, garch)
if not jumps_alone.converged:
    page.vet(jumps_alone)
misplaced = study.misplaced_probability(exact)
shift = ((printed.params - exact.params) / exact.std_err).abs().max()
exhibits.tree(page, exact, worst, year)
exhibits.approximations(page, exact, misplaced, shift)

# %% [markdown]
# In {numref}`fig-reset-tree` a sure jump collapses the tree onto $\bar h$, and a doubtful one splits it. At the same
# parameters, the printed recursion puts {{ usual_gap }} of the probability on the wrong nodes on the median day, and
# {{ largest_gap }} at most. Neighbouring nodes have similar variances, which softens the effect. The largest gap between
# the two recursions' estimates is {{ shift }} standard errors.
#
# ### Keeping the tree small
#
# The whole tree costs time in proportion to the square of the sample's length. But the gap between two nodes'
# variances shrinks by the factor $\beta$ each day. So we keep 64 nodes, and each day merge two neighbours into
# their weighted mean, the old more readily than the young. The schedule looks at neither data nor parameters, which
# leaves the likelihood smooth.
#
# The error can be bounded. Without the division by $f(R_t)$, {eq}`eq-reset-exact` only adds and multiplies positive
# numbers. Give all very old nodes one *interval* of variance, and run the recursion once with the least density on
# that interval and once with the greatest: the whole tree's likelihood lies between the results. On this sample
# that proves the log-likelihood right to within {{ bound64 }}. With 16, 32 and 128 nodes the bounds are
# {{ bound16 }}, {{ bound32 }} and {{ bound128 }}.
#
# ## Estimates

# %% tags=["remove-input"]
implied = {
    title: study.derived(fit, study.characteristics, year)
    for title, fit in [("Exact", exact), ("Printed", printed)]
}
to_alone = study.likelihood_ratio(exact, jumps_alone)
to_garch = study.likelihood_ratio(exact, garch)
samples = page.size(quick=0, paper=49)
null = study.ratios_without_jumps(garch, samples, seed)
exhibits.estimates(page, exact, printed, garch, jumps_alone)
exhibits.characteristics(page, implied, year)
exhibits.waits(page, printed, year)
exhibits.likelihood_ratios(page, to_alone, to_garch, null)

# %% [markdown]
# The exact recursion finds {{ jumps_a_year }} jumps a year. Their sizes are normal, so their own tail is thin: at
# the printed recursion's estimates, one that takes 20% off the price comes once in {{ wait }} years. That figure is
# fragile: with $\tau$ one standard error higher it is {{ wait_short }}, and with $\tau$ one lower {{ wait_long }}.

# %% [markdown] tags=["published"]
# The paper's Footnote 5 puts that wait above ten thousand years, given its own estimates. Those give
# {{ stated_wait }} years for a fall of 20% in the price, and {{ stated_wait_in_logs }} for a log return of −20%, which is
# a slightly smaller fall.

# %% [markdown]
# The likelihood ratio to jumps alone, twice the gain in log-likelihood, is {{ ratio_alone }}. Four restrictions
# would put the 1% critical value at {{ critical }}, though that is only a guide, since $\alpha$ and $\beta$ are
# tested on their bounds. The ratio to GARCH is {{ ratio_garch }}, and there no chi-squared law applies at all:
# without jumps, $\mu_J$, $\tau^2$ and $\bar h$ mean nothing. {{ simulated }}
#
# ## Which days were jumps?
#
# This section and the next two use the printed recursion, as the paper does.

# %% tags=["remove-input"]
exhibits.jumps(page, printed, jumps_alone)

# %% [markdown]
# A model with a constant volatility can explain a turbulent month only as a run of jumps. Its probabilities in
# {numref}`fig-reset-jumps` add up to {{ found_alone }} jumps, whose fitted size has a root mean square of
# {{ size_alone }}. The full model's add up to {{ found_full }} jumps, of {{ size_full }}.
#
# ## Does GARCH overshoot?
#
# We follow each model through the sample's worst day, among those with at least twenty days after them. That is
# {{ worst }}, a fall of {{ fall }}.

# %% tags=["remove-input"]
exhibits.overshoot(page, garch, printed, worst, year)
overshoot = Overshoot.of(garch, printed, worst, year)
crash.overshoot(page, overshoot)

# %% [markdown]
# GARCH's volatility peaks at {{ garch_peak }} a year
# ({numref}`fig-reset-overshoot`), and the full model's at {{ reset_peak }}, on {{ peak_day }}. The two are not quite
# alike, as the second leaves out the jumps. The paper judges such peaks by eye, and makes no claim about which
# model forecasts better. We ask whether the returns that followed were as wild as GARCH said they would be.
#
# **Against the returns.** The next twenty days had a volatility of {{ realized }}, where GARCH's forecasts have a
# root mean square of {{ garch_throughout }}. Its forecast variance exceeded the squared surprise on {{ too_high }} of those
# days, and under its own normal law a stretch as calm has a chance of {{ chance }}. But this is one episode, and the
# paper's claim is about large moves in general. The share of each day's forecast variance
# that did not come, $1 - e_t^2 / h_t$, has a mean of {{ excess }}. Over the twenty days after
# every day that probably held a jump, the mean is {{ excess_after_jumps }}. Twenty days give so wide an interval that it can
# pass the share's ceiling of 100%, and decide little. The median is high even for a right forecast, since most squared
# returns lie below their mean: it is 55% under a normal law, and more with fat tails.
#
# **Against the reset.** Over the same twenty days the full model expected {{ reset_throughout }}, jumps included. In total
# log density on them, GARCH is {{ garch_lead }}. A forecast that is too low costs far
# more log density than one that is too high by the same factor, so a model can overshoot and still score better.
#
# GARCH is sure of its variance, but the tree is not. Its doubt, in {numref}`fig-reset-hidden`, is greatest on
# {{ doubt_day }}, when the variance of the annual variance is {{ doubt }}.
#
# (reset-moments)=
# ## Moments
#
# Today's jump is independent of today's variance, so taking means in {eq}`eq-reset` and in its square gives
#
# $$
# \begin{aligned}
# \mathbb E h &= \frac{p \bar h + (1 - p)\, \omega}{1 - (1 - p)(\alpha + \beta)}, \\
# \mathbb E h^2 &= \frac{p \bar h^2 + (1 - p)\, \omega \left[\omega + 2 (\alpha + \beta)\, \mathbb E h\right]}
# {1 - (1 - p) \left[(\alpha + \beta)^2 + 2 \alpha^2\right]},
# \end{aligned}
# $$ (eq-reset-variance)
#
# provided that the denominators are positive. The two shocks' cumulants add, and the normal one is symmetric. So the return
# has the variance and the third central moment
#
# $$
# \begin{aligned}
# m_2 &= \mathbb E h + p \left[\tau^2 + (1 - p)\, \mu_J^2\right], \\
# m_3 &= p (1 - p)\, \mu_J \left[3 \tau^2 + (1 - 2 p)\, \mu_J^2\right],
# \end{aligned}
# $$ (eq-reset-skewness)
#
# and its fourth cumulant is the jump's plus $3 \operatorname{Var} h$. The sample's moments are smooth functions of four
# means, whose covariance we estimate by Newey and West's method with five lags.

# %% tags=["remove-input"]
models = {
    "Full model": printed,
    "GARCH": garch,
    "Jumps alone": jumps_alone,
}
moments = {"Sample": study.sample_moments(returns, year)}
for title, fit in models.items():
    moments[title] = study.derived(fit, study.implied_moments, year)
exhibits.moments(page, moments)
exhibits.other_moments(page, printed, jumps_alone, year)

# %% [markdown] tags=["published"]
# One check of {numref}`tab-reset-moments` needs no data. The paper's text gives $p$, $\mu_J$, $\tau$ and $\mathbb E h$,
# which is all that {eq}`eq-reset-skewness` takes. They imply a skewness of {{ text_skewness }} and a standard deviation
# of {{ text_deviation }}, where its Table II has −0.6550 and 0.1568. The second exercise checks our formula by
# simulation.
#
# The paper prints no formulas for these moments, so what follows is a guess, made after seeing its numbers. Drop
# $\mu_J^2$ from $m_2$, and put $\tau^2$ for $3 \tau^2$ in $m_3$. The full model and jumps alone then have
# skewnesses of {{ guessed_skewness }}, beside the published −0.6550 and −0.2282, and deviations of
# {{ guessed_deviation }}, beside 0.1568 and 0.1569. The paper's conclusion, that the model is less skewed than the
# sample, is tested below with the full formulas.
#
# Its Table II also gives the sample's standard deviation an error of 0.0004. The method that yields the three
# errors beside it gives us {{ deviation_error }}, whose square is {{ error_squared }}, so that entry may be a
# variance.

# %% [markdown]
# ## Two extensions
#
# The paper proposes two extensions that keep the tree, and estimates neither. In the first, jumps cluster: their
# probability is a function of the age. The paper leaves the function open, and we take
#
# $$
# p(i) = p + (\bar p - p)\, \rho^i ,
# $$ (eq-reset-clustering)
#
# which is $\bar p$ on the day after a jump and decays to $p$. In the second, the logarithm of the variance moves, and
# the sign of the return matters. On a day with no jump,
#
# $$
# \log h_{t+1} = \omega + \gamma e_t + \alpha e_t^2 + \beta \log h_t .
# $$ (eq-reset-exponential)
#
# The paper's (12) has $R_t$ for $e_t$, which only renames the coefficients. Unlike EGARCH it does not divide the shock by its
# deviation, so a high variance feeds its own logarithm, and a path can explode before a jump resets it.

# %%
clustering = sj.Reset(clustering=True).fit(returns)
exponential = sj.Reset(variance="exponential").fit(returns)
rivals = [m.fit(returns) for m in (sj.TGARCH(), sj.SDJ(), sj.SDSDJ1())]

# %% tags=["remove-input"]
page.vet(clustering, exponential, *rivals)
variants = [exact, printed, clustering, exponential, jumps_alone]
exhibits.extensions(page, exact, clustering, exponential, year)
exhibits.ranking(page, [*variants, garch, *rivals])

# %% [markdown]
# With clustering, the chance of a jump is {{ p_after }} on the day after one and {{ p_later }} long after, and the
# likelihood ratio to the plain model is {{ ratio_clustering }}. The exponential form changes the log-likelihood by
# {{ gain_exponential }}, and about {{ exploded }} of its simulated paths explode within ten years. On the sample itself its
# highest expected volatility is {{ wildest }} a year.
#
# By the intervals in {numref}`tab-reset-ranking`, the models with a surely better BIC than the reset model's are:
# {{ surely_better }}. Those with a surely worse one are: {{ surely_worse }}. A gain over GARCH need not mean jumps, since
# t-GARCH gets its fat tails without them.

# %% [markdown] tags=["published"]
# The holidays' zero returns are in that sample, and they reward a density with a sharp peak. The ranking describes the
# paper's data, and not quite the market.

# %% [markdown]
# (reset-crash)=
# ## The same crash, score-driven
#
# A score-driven model has another defence against a jump. It keeps a single variance, and
# [its score](#chapter-likelihood) discounts a return as far as the fitted jumps can explain it. Here volatility
# includes the jumps, so that the models can be compared.

# %% tags=["remove-input"]
sdj, sdsdj = rivals[1:]
compared = [exact, clustering, garch, sdj, sdsdj]
crash.forecasts(page, compared, worst, year)

# %% [markdown]
# For the morning after, SDJ in {numref}`tab-reset-crash` expects a volatility of {{ sdj_after }}% and SDSDJ-1 of
# {{ sdsdj_after }}%. The returns of the next twenty days had {{ realized }}.
#
# ### When the defence fails
#
# SDJ adds $\alpha_h s^h$ to the *logarithm* of $h$. Its adjusted score is a damping factor $d$ times a surprise $S$:
#
# $$
# d = \frac{1}{1 + h + \chi \tau^2} \left(\frac{h}{h + \chi \tau^2}\right)^2, \qquad
# S \approx \sum_{j \ge 0} P_j \left(\frac{u_j^2}{h + j \tau^2} - 1\right).
# $$ (eq-reset-score)
#
# Here $\chi$ is the expected number of jumps a day, $P_j$ the probability of $j$ jumps given the return, and $u_j$ the return
# less its mean given $j$ jumps. The formula for $S$ leaves out terms of the order of the drift and of the squared mean jump, which
# the tables include. Three things follow.
#
# 1. Jumps discount a return through $j \tau^2$, so they help only as far as that is large beside $h$.
# 2. The damping looks at $h$ and not at the return. It fades as $h$ grows, which is when a crisis is under way.
# 3. What is left of the squared return goes into an exponent: the score multiplies $h$ by $\exp(\alpha_h\, d\, S)$, where GARCH only
#    adds a square to it.

# %% tags=["remove-input"]
crash.score(page, sdj, worst, year)

# %% [markdown]
# SDJ's estimate has {{ chi }} jumps a day, with a standard deviation of {{ sdj_tau }}%. The weight $\alpha_h d$ on the
# surprise is {{ usual_weight }} on the median day, and {{ weight }} on the worst. By {numref}`tab-reset-score` the model puts
# {{ sdj_jumps }} jumps on that day, and its score multiplies $h$ by {{ multiplier }}.

# %% [markdown] tags=["published"]
# So the defence does nothing here. These jumps are not crashes: they are small and almost daily, and they carry most of a calm day's
# variance. That makes $d$ only {{ usual_damping }} on the median day, and the estimate makes up for it with an $\alpha_h$ of
# {{ sdj_alpha }}. Once the falls of the week before have lifted $h$ above $\chi \tau^2$, the damping is gone and that weight acts in full.
# Friday's fall multiplies $h$ by {{ eve_multiplier }}, so SDJ enters Monday expecting {{ sdj_before }}%. The crash is then a move of
# {{ deviations }} standard deviations, which needs no jump: their expected number stays at the usual one, and $S$ is what it would
# be without them. A second multiplication gives {{ sdj_after }}%.

# %% [markdown]
# If small jumps are what leaves a return undiscounted, then larger ones should change the forecast. {numref}`tab-reset-surge`
# tests that, by refitting SDJ with $\tau$ held at the reset model's value. It also shows each model's next local maximum, and SDJ
# fitted without the worst day, which it then meets unprepared.

# %% tags=["remove-input"]
tau2 = printed.params["tau2"]
others = surge.other_estimates(sdj, sdsdj, worst, tau2, later)
crash.estimates(page, others, worst, year)
if page.replicates:
    crash.likelihood(page, others, worst, year)

# %% [markdown] tags=["published"]
# **The test.** With jumps of {{ large_tau }}%, SDJ puts {{ large_jumps }} of them on the crash, and forecasts {{ large_after }}%. Its next
# local maximum has jumps of {{ next_tau }}%, puts {{ next_jumps }} on the crash, and forecasts {{ next_after }}%.
#
# **Why the likelihood prefers the surge.** It is paid for seeing the crash coming. The estimate gains {{ gain_on_day }} log points over the next
# maximum on that one day, and loses only {{ loss_after }} over the twenty days after it. A variance that is too high costs
# just half the logarithm of the factor, and the large $\alpha_h$ brings it down quickly. Over the whole sample the estimate is
# {{ lead_of_maximum }}, so the data cannot choose between these two very different forecasts.
#
# **It is not a quirk of one maximum.** Fitted without the crash, SDJ has an $\alpha_h$ of only {{ unseen_alpha }}, but its jumps are still
# small, and it answers the crash with {{ unseen_after }}%. The estimate for 1990 to 2019, the sample of {cite:t}`ballestra2023`, answers with
# {{ later_after }}%. It enters the day at {{ later_before }}% and puts {{ later_jumps }} jumps on it, which only lower $S$ from
# {{ later_no_jumps }} to {{ later_surprise }}, so $h$ is multiplied by {{ later_multiplier }}. The adjusted score is bounded as $h$ falls to zero,
# which is what its authors designed it for, but that is no guard against a return far beyond the fitted jumps.
#
# **SDSDJ-1 can escape.** Its estimate on this sample is of the same kind as SDJ's, with small jumps and an $\alpha_h$ of {{ sdsdj_alpha }},
# and forecasts {{ sdsdj_after }}%. But its estimate for 1990 to 2019 has an $\alpha_h$ of {{ sdsdj_later_alpha }}: its variance follows the
# score of the intensity, which counts jumps and does not square the return. That estimate, which never saw the crash, forecasts
# {{ sdsdj_later_after }}%, and the next maximum on this sample {{ sdsdj_next_after }}%.

# %% [markdown]
# ## Verdicts
#
# The headlines are the claims of the paper's conclusion, judged as in [how we judge](how-we-judge.md). They use the printed
# recursion, as the paper does. Only the likelihood ratios and the extensions use the exact one.
#
# The better fit is that with the lower BIC. Between nested models the interval of that gap is wider than it need be, so read the likelihood ratios above beside it.
# The interval of an estimate, or of a gap between two fits' estimates, comes from the
# daily scores, and so does not assume that either model is right. It, and that of a gap in BIC, is the wider of those with and without serial dependence. Volatility is
# highly persistent if $\alpha + \beta$ exceeds 0.9. GARCH overshoots if $1 - e_t^2 / h_t$ has a positive mean over the twenty days after the
# worst. The `paper` profile refits every model under other choices.

# %% [markdown] tags=["published"]
# Total returns are not among those choices, since our series of them starts after the crash. Nor are the interest rate, which the
# model lacks, and the seed, on which no verdict depends.
#
# An estimate is reproduced within a unit of its last digit plus a tenth of our standard error. It is close within two standard errors,
# if that is also within 10%. A figure without an error, and an error itself, is reproduced within its rounding plus 2%, and close within
# 10%. A row of several figures takes the verdict of the worst. The printed recursion gives the nodes' probabilities if it never misplaces 1% of
# them. We take the crash period to be October 1987, and a jump of 20% to be a share
# of the price, as the crash's was.
#
# The paper does not say on which day its weeks end, and that decides how much of the crash's rebound shares a week
# with it. Depending on that day, the weekly kurtosis is {{ weekly }}. The sample's first and last days are Wednesdays, which
# suggests that choice. But we noticed this only after seeing which day fits, so we give no verdict.

# %% tags=["remove-input"]
fits = findings.Fits(
    printed, garch, jumps_alone, (clustering, exponential)
)
found, refitted = findings.Findings.of(fits, year), {}
if page.size(quick=False, paper=True):
    samples = findings.other_samples(returns, worst, longer)
    refitted = findings.refitted(returns, samples, year)
defence = headlines.Defence.of(fits, year)
page.judge(headlines.from_estimates(found, refitted, defence))
page.judge(headlines.overshoot(overshoot))
page.judge(headlines.proposals())

weekly = study.weekly_kurtosis(returns)
exhibits.weekly_kurtosis(page, weekly)
in_errors = study.gaps_in_errors(garch, printed)
page.judge(claims.tree(misplaced, shift))
page.judge(claims.special_cases(to_alone, found.gaps, in_errors))
if page.replicates:
    variances = [study.annual_variance(f, year) for f in (garch, printed)]
    calm = study.outside_month(returns, worst)
    kurtosis = stats.kurtosis(calm, fisher=False)
    page.judge(claims.estimates(implied["Printed"]))
    page.judge(claims.footnote(published.wait_from_text(0.2)))
    page.judge(claims.highest_variances(*variances))
    page.judge(claims.moments(moments, published.moments_from_text()))
    page.judge(claims.tails(moments, kurtosis, weekly))
page.verdicts("tab-reset-verdicts", claims.PLACES)

# %% [markdown]
# ### Set after seeing results
#
# - The threshold of 0.9 for high persistence, and the tolerance for misplaced probability.
# - The measure of overshooting. We saw it both as it is and with each day weighted by its forecast variance. We kept the first,
#   since the second lets a few days dominate, and show the second among the other choices. On the paper's sample the choice decides the verdict.
# - Taking the wider of two intervals. On the paper's sample the one that allows for serial dependence is at times the narrower, because the
#   crash and its rebound cancel, and alone it would have confirmed the signs of the mean jump and of the correlation.
# - The second measure of over-jumping, which asks on which days the jumps fall. Almost any series whose volatility clusters would pass it,
#   so the headline compares the two models' rates of jumps.
# - The limit of 10% on a close estimate. Two standard errors alone would pass a skewness more than twice the published one.
# - The guess at the formulas behind the paper's Table II, and the estimates chosen to explain SDJ's response to the worst day.

# %% [markdown]
# ## What follows
#
# The reset is what makes the likelihood computable, and it is also the model's strongest assumption, as the paper acknowledges: the morning after
# the worst crash is like the morning after any other jump. If turbulence goes on, the plain model must call each wild
# day a new and independent jump. Compare it with the clustering form before you use it for risk. A score-driven model
# can err the other way, so feed it a return beyond any in its sample, and look at what it forecasts.
#
# ## Exercises
#
# **1.** A return of exactly zero is likelier when the variance is low. Drop such days, holidays among them, and refit.
# Which estimates move?

# %% tags=["solution"]
traded = sj.Reset().fit(returns[returns != 0], starts=exact.params)
moved = pd.DataFrame(
    {"all days": exact.params, "no zeros": traded.params}
)
moved["in errors"] = (traded.params - exact.params) / exact.std_err
print(moved.to_string(float_format="{:.3g}".format))

# %% [markdown]
# **2.** Check {eq}`eq-reset-skewness` by simulation.

# %% tags=["solution"]
paths = printed.simulate(days=1500, paths=2000, seed=seed).returns
draws = paths.loc[501:].to_numpy().ravel()  # the start is forgotten
formula = study.implied_moments(printed.params, year)["skewness"]
print(f"simulated {stats.skew(draws):.2f}, formula {formula:.2f}")

# %% [markdown]
# **3.** On the evening of the worst day, what was the 1% Value-at-Risk for each of the next five days, with and without
# clustering?

# %% tags=["solution"]
for fit in (exact, clustering):
    then = fit.model.fix(returns[:worst], fit.params)
    week = then.forecast(5, levels=0.01, seed=seed)["var"]
    print(f"{fit.model.label:<19}", *week.map("{:7.1%}".format))
