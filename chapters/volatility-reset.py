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
from scorejump.replication.pan import claims
from scorejump.replication.pan import experiments as study
from scorejump.replication.pan.exhibits import (
    volatility_reset as exhibits,
)
from scorejump.replication.pan.published import PAN, moments_from_text
from scorejump.report.page import Page

page = Page(PAN, prices, reading, start, end, profile, seed)
returns, year = page.returns, TRADING_DAYS
if page.replicates:
    returns = study.on_weekdays(returns, PAN.start, PAN.end)
    year = study.WEEKDAYS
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
# sign of a high variance. So {eq}`eq-reset-printed` is an approximation. Its weights still add up to one, which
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
exhibits.tree(page, exact, worst, year)
exhibits.approximations(page, exact, printed, misplaced)

# %% [markdown]
# In {numref}`fig-reset-tree` a sure jump collapses the tree onto $\bar h$, and a doubtful one splits it. At the same
# parameters, the printed recursion puts {{ usual_gap }} of the probability on the wrong nodes on the median day, and
# {{ largest_gap }} at most. That need not matter much, since neighbouring nodes have similar variances: no estimate
# differs between the two recursions by more than {{ shift }} standard errors.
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
wait = study.years_between_falls(printed.params, 0.2, year)
to_alone = study.likelihood_ratio(exact, jumps_alone)
to_garch = study.likelihood_ratio(exact, garch)
samples = page.size(quick=0, paper=49)
null = study.ratios_without_jumps(garch, samples, seed)
exhibits.estimates(page, exact, printed, garch, jumps_alone)
exhibits.characteristics(page, implied, year)
exhibits.waits(page, printed, wait, year)
exhibits.likelihood_ratios(page, to_alone, to_garch, null)

# %% [markdown]
# The exact recursion finds {{ jumps_a_year }} jumps a year. Their sizes are normal, so their own tail is thin: at
# the printed recursion's estimates, one that takes 20% off the price comes once in {{ wait }} years. That figure is
# fragile: for a log return of −20%, a slightly smaller fall, it is {{ wait_in_logs }}.
#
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

# %% [markdown]
# GARCH's volatility peaks at {{ garch_peak }} a year
# ({numref}`fig-reset-overshoot`), and the full model's at {{ reset_peak }}, on {{ peak_day }}. The two are not quite
# alike, as the second leaves out the jumps. Whether the higher one is *too* high is a question about forecasts,
# which [a later section](#reset-crash) takes up.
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
# {{ gain_exponential }}, and {{ exploded }} of its simulated paths explode within ten years. On the sample itself its
# highest expected volatility is {{ wildest }} a year. The lowest BIC in
# {numref}`tab-reset-ranking` is that of {{ best }}.

# %% [markdown] tags=["published"]
# The holidays' zero returns are in that sample, and they reward a density with a sharp peak. The ranking describes the
# paper's data, and not quite the market.

# %% [markdown]
# (reset-crash)=
# ## The same crash, score-driven
#
# A score-driven model has another defence against a jump. It keeps a single variance, and
# [its score](#chapter-likelihood) discounts a return as far as jumps can explain it. That defence is only as good as the
# fitted jumps are large, and it erases no memory. Here volatility includes the jumps, so that the models can be compared.

# %% tags=["remove-input"]
compared = [exact, clustering, garch, *rivals[1:]]
taken = pd.DataFrame(
    {f.model.label: study.aftermath(f, worst, year) for f in compared}
).T
realized = study.volatility_after(returns, worst, year)
exhibits.crash(page, compared, worst, year)
exhibits.aftermath(page, taken, realized)

# %% [markdown]
# In {numref}`tab-reset-crash` the day itself is likeliest under {{ best_on_day }}, and the twenty days after it
# under {{ best_after }}. The returns of those days had a volatility of {{ realized }}. Over the same days GARCH's
# forecasts have a root mean square of {{ garch_throughout }} and the reset model's {{ reset_throughout }}. GARCH's
# total log density on them, less the reset model's, is {{ garch_lead }}. For the first of those days GARCH expected
# a volatility of {{ garch_after }}, against {{ reset_after }} for the reset model, {{ sdj_after }} for SDJ and
# {{ sdsdj_after }} for SDSDJ-1.

# %% [markdown] tags=["published"]
# ## Verdicts
#
# The paper's estimates are set against the printed recursion's, and tests of fit and of forecasts use the exact one.
# The better fit is that with the lower BIC.
#
# An estimate is reproduced within a unit of its last digit plus a tenth of our standard error, and close within two
# standard errors, which for a skewness or a kurtosis is a wide net. A figure without an error, and an error itself,
# is reproduced within its rounding plus 2%, and close within 10%. A tally is reproduced if every case holds, and
# close if three quarters do. Two estimates differ significantly if their gap exceeds twice its standard error,
# taking them as independent.
#
# We take the crash period to be October 1987, and a jump of 20% to be a share of the price, as the crash's was.
# "About three" jumps a year is reproduced within a half, and close within one. GARCH overshoots if its forecasts
# for the twenty days after the crash exceed their volatility.
#
# The paper does not say on which day its weeks end, and that decides how much of the crash's rebound shares a week
# with it. Depending on that day, the weekly kurtosis is {{ weekly }}. Choosing among these would be choosing the
# verdict, so we give none.

# %% tags=["remove-input"]
found = [study.jumps_found(fit) for fit in (printed, jumps_alone)]
variances = [study.annual_variance(fit, year) for fit in (garch, printed)]
calm = study.kurtosis_without_month(returns, worst)
weekly = study.weekly_kurtosis(returns)
converged = {
    f.model.label: f.converged for f in (clustering, exponential)
}
exhibits.weekly_kurtosis(page, weekly)
page.judge(claims.tree(misplaced))
page.judge(claims.estimates(implied["Printed"], wait, year))
page.judge(claims.better_fit(to_alone, to_garch, garch.bic - exact.bic))
page.judge(claims.jumps(*found))
page.judge(claims.highest_variances(*variances))
page.judge(claims.overshoot(taken["throughout"], realized))
page.judge(claims.garch_parameters(study.gaps_in_errors(garch, printed)))
page.judge(claims.moments(moments))
page.judge(claims.own_estimates(moments_from_text()))
page.judge(claims.tails(moments, calm, weekly))
page.judge(claims.extensions(converged))

# %% tags=["remove-input", "published"]
page.verdicts("tab-reset-verdicts", claims.PLACES)

# %% [markdown]
# ## What follows
#
# The reset is what makes the likelihood computable, and it is also the model's strongest assumption: the morning after
# the worst crash is like the morning after any other jump. If turbulence goes on, the plain model must call each wild
# day a new and independent jump. Compare it with the clustering form before you use it for risk.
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
