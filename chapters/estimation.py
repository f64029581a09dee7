# %% [markdown]
# (chapter-estimation)=
# # Estimation

# %% tags=["parameters"]
prices = "sp500"  # a named series, or the path of your own file
reading = {}  # how to read that file, such as {"column": "Close"}
start = None  # with neither date: the paper's period on its series, else everything
end = None
profile = "quick"
seed = 0

# %% tags=["remove-input"]
import numpy as np

import scorejump as sj
from scorejump.replication.ballestra.claims import estimation as claims
from scorejump.replication.ballestra.claims import fit as conclusions
from scorejump.replication.ballestra.exhibits import (
    estimation as exhibits,
)
from scorejump.replication.ballestra.exhibits import fit as evidence
from scorejump.replication.ballestra.experiments import (
    estimation as experiments,
)
from scorejump.replication.ballestra.experiments import (
    fit_choices,
    replies,
    standard_errors,
)
from scorejump.replication.common import comparison
from scorejump.report.page import BALLESTRA, Page

page = Page(BALLESTRA, prices, reading, start, end, profile, seed)
returns = page.returns

# %% [markdown]
# Do score-driven jump models describe daily returns better than GARCH models with jumps? We estimate
# three of the first kind and two of the second, as {cite:t}`ballestra2023` do, and add rivals that a
# practitioner would try first.

# %% [markdown] tags=["published"]
# The paper says yes: SDJ beats GARCHJ by about 300 points of BIC, and SDSDJ-1 and
# SDSDJ-2 beat DVSDJ by about 100. A comparison of likelihoods is only as good as the maximisation on
# each side, so much of this chapter is about whether each maximum has been found.

# %% [markdown]
# ## The data

# %% tags=["remove-input"]
moments = comparison.describe(returns)
exhibits.sample(page, moments)

# %% [markdown]
# The sample has {{ days }} returns of {{ label }}, from {{ first }} to {{ last }}. The worst was
# {{ worst }}, on {{ worst_day }}, and the kurtosis is {{ kurtosis }}, where a normal's is 3. The
# risk-free rate is set to zero, so the premia below absorb it.

# %% [markdown] tags=["published"]
# {numref}`fig-returns` and {numref}`tab-returns` correspond to the paper's Figure 2 and Table 2. It speaks of
# total returns and gives no risk-free rate. We use the price index, without dividends, because that is the
# series on which its SDJ and SDSDJ-1 likelihoods come out as printed. The verdicts also try SDJ on total
# returns, if that data set has been fetched.

# %% [markdown]
# ## The models
#
# All share the return equation of the chapter on [likelihood and scores](#chapter-likelihood), and
# differ in how they update the variance $h_t = e^{\psi_t}$ and the intensity $\chi_t = e^{\delta_t}$.
#
# **Score-driven.** SDSDJ-2 is the most general:
#
# $$
# \begin{pmatrix} \psi_{t+1} - \omega_h \\ \delta_{t+1} - \omega_\chi \end{pmatrix}
# = \begin{pmatrix} \beta_h & \beta_{h\chi} \\ \beta_{\chi h} & \beta_\chi \end{pmatrix}
#   \begin{pmatrix} \psi_t - \omega_h \\ \delta_t - \omega_\chi \end{pmatrix}
# + \begin{pmatrix} \alpha_h & \gamma_h \\ \gamma_\chi & \alpha_\chi \end{pmatrix}
#   \begin{pmatrix} s^h_t \\ s^\chi_t \end{pmatrix} .
# $$ (eq-sdsdj)
#
# Its scores are $\sum_j P_j I_j^{-1} \nabla_j$: the gradient given $j$ jumps, scaled by its whole information
# matrix, with no damping. SDSDJ-1 has $\beta_{h\chi} = \beta_{\chi h} = 0$, and scales each gradient by its
# own information and a damping factor. That gives the adjusted score for $s^h$, and
#
# $$
# s^\chi = \sum_{j \ge 0} P_j \, \frac{h}{(v_j + \chi b^2)(1 + \mu^2 j^2)}
#   \left( \frac{b u_j}{v_j} + \frac{j}{\chi} - 1 \right) .
# $$ (eq-intensity-score)
#
# SDJ holds the intensity constant. We add a *damped* SDSDJ-2, which is not in the paper: the full
# {eq}`eq-sdsdj` with SDSDJ-1's scores.
#
# **GARCH.** With $\varepsilon_t = \sqrt{h_t} Z_t + y_t$ the return less its drift, GARCHJ sets
#
# $$
# h_{t+1} = \omega + \beta h_t + \frac{\alpha}{h_t} (\varepsilon_t - c h_t)^2 ,
# $$ (eq-garchj)
#
# and Heston-Nandi is the same with no jumps. A positive $c$ makes falls raise the variance more than
# rises do, which is the leverage effect. DVSDJ lets the two shocks act apart. They are not observed, and the
# paper does not print its filter. We assume that it uses their posterior means, $\tilde z_t = \sum_j P_j u_j h_t / v_j$ and
# $\tilde y_t = \varepsilon_t - \tilde z_t$:
#
# $$
# \begin{aligned}
# h_{t+1} &= \omega_h + \beta_h h_t + \frac{\alpha_h}{h_t} (\tilde z_t - c_h h_t)^2 + \gamma_h (\tilde y_t - e_h)^2, \\
# \chi_{t+1} &= \omega_\chi + \beta_\chi \chi_t + \frac{\alpha_\chi}{h_t} (\tilde z_t - c_\chi h_t)^2 + \gamma_\chi (\tilde y_t - e_\chi)^2 .
# \end{aligned}
# $$ (eq-dvsdj)
#
# The intercepts may be negative, so we floor $h_t$ at $10^{-8}$ and bend $\chi_t$ away from zero below
# $10^{-4}$. A table's caption says if a fit needs either. Simulation uses the same posterior means,
# since that is the model whose likelihood is maximised.
#
# ## Finding the maximum
#
# Each fit maximises $\sum_t \log f(R_t)$ from three to seven starting points, all set from the mean and
# variance of the data, and from the estimate of any model that it nests. The richer models have several local
# maxima, and three rules choose among them.
#
# 1. **The gradient must vanish.** A run counts only if the gain in log-likelihood that the gradient
#    predicts is below 0.01.
#    On short samples some runs instead end on a filter that amplifies its own errors. If all do, the
#    two-state models search again within narrower bounds, and the caption says so.
# 2. **The intensity must stay below 10.** Some maxima have dozens of tiny jumps a day in place of the
#    normal shock. That is no longer a model of jumps, and near 50 the cut-off mixture is not even a
#    density. The limit is our choice: it is the intensity at which the paper justifies its cut-off.
#    {numref}`tab-criteria` shows the maxima that it sets aside. If it leaves none, the fit is held at the limit.
# 3. **The parameters must stay in bounds.** These keep $h_1$, $\tau^2$ and $\chi$ off zero, where the
#    likelihood is unbounded or flat, and $|\lambda_z|$ below one over the standard deviation of returns.
#    In SDJ and SDSDJ-1 we also keep a state from moving against its own score, which the paper does not
#    require; the last exercise shows what that costs. A parameter on a bound is marked †.

# %%
models = [
    sj.SDJ(),
    sj.SDSDJ1(),
    sj.SDSDJ2(),
    sj.SDSDJ2(damped=True),
    sj.GARCHJ(),
    sj.DVSDJ(),
    sj.HestonNandi(),
]
fits = {model.label: model.fit(returns) for model in models}
criteria = comparison.criteria_with_peers(fits.values(), returns)

# %% tags=["remove-input"]
exhibits.ranking(page, fits, criteria)

# %% [markdown]
# Read {numref}`tab-criteria` by BIC, where lower is better. A lead is a sum over days, and another sample
# would give another, so each comes with an interval from the daily differences.
#
# - With a constant intensity, SDJ against GARCHJ is {{ constant }}.
# - With a moving one, SDSDJ-1 against DVSDJ is {{ dynamic }}.
# - As for letting the intensity move at all, SDSDJ-1 against SDJ is {{ moving }}. Its intensity also feeds its variance, which can
#   act as leverage, so some of that lead may be asymmetry.
# - The damped SDSDJ-2 against DVSDJ is {{ damped_lead }}. Against SDSDJ-1 it is {{ damped_gain }}.
#
# The lowest BIC of all is that of {{ best }}, and the data cannot separate it from that of {{ tied }}. The lowest of the first seven
# is that of {{ best_jump }}. Against {{ best_peer }}, the lowest of the last four, it is {{ against_peers }}.

# %% [markdown] tags=["published"]
# Of the published leads over GARCH, {{ their_leads }}. An interval that covers zero leaves the order
# open, yet it can still rule out a lead of the published size.

# %% [markdown]
# A ranking does not say whether any of the models is good. For that, {numref}`tab-quantiles` counts the
# returns that fell below each model's own quantiles. These are the days that it was fitted to, so the
# test is a lenient one.

# %% tags=["remove-input"]
evidence.quantiles(page, fits)

# %% [markdown]
# ## The estimates
#
# Each table gives three standard errors: from the Hessian, from the outer product of the daily gradients,
# and from the sandwich of the two. In a long sample they agree if the model is right. Where they do not,
# the sandwich is the one to trust.

# %% tags=["remove-input"]
exhibits.estimates(page, fits)

# %% tags=["remove-input", "published"]
if page.replicates:
    at_published = experiments.at_published(fits, returns)
    exhibits.printed_values(page, fits, at_published)

# %% [markdown] tags=["published"]
# The columns “Published” and “Its error” are from the paper's Table 1. Two of its fits call for comment here.
#
# **SDSDJ-2.** We cannot recover the published fit from the printed equations. Their undamped intensity
# score is about $1 / \chi_t$ on a jump day, and at the published values the daily variance {{ blow_up }}.
# Our estimate is one of several local maxima, has {{ bounded }} on a bound,
# and should not be read as the paper's, so no result of it counts for or against the authors.
# The damped form reaches a log-likelihood of {{ damped }}.
#
# **DVSDJ.** Its $\omega_h$ has to nearly cancel $\gamma_h e_h^2$. In our copy it is {{ excess }} times the size
# of that term, which suggests a slip in an exponent, and it leaves the variance on its floor on {{ floored }} of
# days. Our own search reaches a local maximum {{ dvsdj_gain }} points above the published one.
# It has a median of {{ dvsdj_chi }} jumps a day, so its jumps are small and frequent, not rare events.
# With $\mu$ and $\tau^2$ held at their published values, the median is {{ held_chi }}, the highest intensity is
# {{ held_most }}, and the gain is {{ held_gain }} points.

# %% [markdown]
# ## Are the standard errors right?
#
# A standard error promises that an interval of 1.96 errors either side of the estimate covers the truth in
# 95% of samples. In a simulation we know the truth, so we can count. We draw {{ samples }} samples of this
# length from each of the fitted SDJ and SDSDJ-1, and estimate each one, starting from the true values.

# %%
samples = page.size(quick=8, paper=500)
bootstraps = {
    name: standard_errors.parametric_bootstrap(fits[name], samples, seed)
    for name in ("SDJ", "SDSDJ-1")
}

# %% tags=["remove-input"]
evidence.coverage(page, bootstraps)

# %% [markdown]
# Over the parameters of {numref}`tab-coverage`, intervals from our Hessian errors cover the truth at a rate of
# {{ ours_cover }}. The brackets are the 95% intervals of those rates. They leave out $h_1$ and $\chi_1$, about
# which a longer sample says no more. We dropped the fits that did not converge: {{ lost }}. An estimate
# on a bound has no interval, and counts as a miss. All this takes the model as true; if it is not, the sandwich errors
# are the safer ones.

# %% [markdown] tags=["published"]
# On the real returns our Hessian errors are a median {{ sdj_ratio }} times the published ones for SDJ,
# and {{ sdsdj_ratio }} times for SDSDJ-1, although the estimates agree, so both cannot be right. Table 1 prints
# its errors to one digit, and we give each one a unit more. Intervals of that width cover at a rate of
# {{ theirs_cover }}.
#
# The square root of the sample size is {{ root_days }}, and many of the published errors, though not all, look as
# if they had been divided by it once too often. That is only an inference. The errors do not enter the paper's
# rankings, which rest on the likelihoods.

# %% [markdown]
# ## GARCHJ and leverage
#
# GARCHJ has one thing that SDJ lacks, the asymmetry $c$. To see what it is worth, hold $c$ at each of a
# range of values and maximise over everything else.

# %%
garchj = fits["GARCHJ"]
c = garchj.params["c"]
reach = np.copysign(max(abs(c), 0.5 / returns.std()), c)
points = page.size(quick=12, paper=34)
likelihood = comparison.profile_likelihood(
    garchj, "c", c + reach * np.linspace(-1.15, 0.5, points)
)
symmetric = sj.GARCHJ().fit(returns, fixed={"c": 0.0})

# %% tags=["remove-input"]
exhibits.leverage(page, fits, likelihood, symmetric)

# %% [markdown]
# The estimate in {numref}`fig-profile` is $c$ = {{ c }}, with a log-likelihood of {{ garchj }}. That is
# {{ leverage }} points above the symmetric model with $c = 0$, so at the 5% level the data
# {{ verdict }}.

# %% [markdown] tags=["published"]
# The paper reports $c$ = {{ their_c }} and a log-likelihood of {{ their_garchj }}. With $c$ held there we get {{ held }}. So
# nearly all of the distance from the published fit to the maximum lies along $c$, in which the
# likelihood is still rising steeply. SDJ's published lead is a lead over a GARCHJ with almost no
# leverage.

# %% [markdown]
# ## On equal terms
#
# The comparison of SDJ with GARCHJ thus mixes two questions: whether a score is better news than a squared
# shock, and whether leverage matters. To part them, we take leverage out of GARCHJ, and we also put it into SDJ,
# by subtracting a multiple of the standardised return from $\psi_{t+1}$. That model is ours, not the paper's.
# Likewise we take from DVSDJ the four parameters, $c_h$, $c_\chi$, $e_h$ and $e_\chi$, that SDSDJ-1 lacks.

# %%
held = at_published.held if page.replicates else {}
pairs = replies.on_other_terms(fits, held)

# %% tags=["remove-input"]
evidence.other_terms(page, pairs, fits["DVSDJ"])

# %% [markdown]
# By {numref}`tab-replies`, SDJ against GARCHJ is {{ no_leverage }} when neither has leverage, and
# {{ both_leveraged }} when both have. They still differ in more than the score, since one updates the log
# variance and the other the variance. Against DVSDJ without its asymmetries, SDSDJ-1 is {{ no_asymmetries }}.
#
# Two choices of ours could shape DVSDJ's fit. One is the floors. {{ floors }}. The other is the limit on
# the intensity. If each side may take the highest maximum that its search found, SDSDJ-1 is {{ no_limit }}.
# If instead a penalty holds DVSDJ's intensity near the highest that SDSDJ-1 reaches, SDSDJ-1 is {{ low_limit }}.

# %% [markdown] tags=["published"]
# The rows marked “Published” hold GARCHJ's $c$, or DVSDJ's $\mu$ and $\tau^2$, at the values of Table 1. They are as
# near as its rounded figures let us come to the rivals that the authors faced. The paper's first footnote implies that no
# intensity of theirs went much above 1, which is the reason for the lower limit.

# %% [markdown]
# ## What the filters see
#
# {numref}`fig-constant` and {numref}`fig-dynamic` show at most eight years, so that single episodes can be made out.

# %% tags=["remove-input"]
exhibits.filtered_states(page, fits)

# %% [markdown]
# The top rows show $\sqrt{h_t}$, the normal shock's volatility alone, so a model that gives more to its
# jumps sits lower. Over the whole sample, jumps carry this share of the variance: {{ shares }}.

# %% [markdown] tags=["published"]
# These figures redraw the paper's Figures 3 and 4 at our estimates.
# The paper does not say over which years it takes the extremes that it quotes. We use the whole sample,
# on which SDJ's agree. Over the plotted years, SDSDJ-1's highest kurtosis is {{ zoomed }}.

# %% [markdown]
# ## Verdicts
#
# Rankings are by BIC, and follow the rule of [how we judge](how-we-judge.md). A fit on a bound of ours can win
# one but not lose one. The claim against GARCH needs both SDJ to lead GARCHJ and SDSDJ-1 to lead DVSDJ.
#
# Agreement with the returns is judged on SDSDJ-1, the paper's choice by BIC. The shares of {numref}`tab-quantiles` must lie
# within half a point of the levels of 1% and 99%, one point of 5% and 95%, and three points of the others.
# SDJ is *straightforward to estimate* if all its starting points lead to one confirmed maximum.
# The full run also refits the models under the other choices that it lists beneath the verdicts.

# %% [markdown] tags=["published"]
# | Quantity | Reproduced within | Close within |
# |:--|:--|:--|
# | Number of returns | 0 | 1 |
# | Skewness and kurtosis of returns | One unit of the last printed digit | Five units |
# | Log-likelihood | 0.1 | 2 |
# | A lead in BIC | 1 | 4 |
# | Estimate | One unit, plus a tenth of our standard error | One unit, plus two standard errors |
# | Extremes of skewness and kurtosis | 2% | 10% |
#
# The mean and deviation of returns are printed too coarsely to test. An estimate *agrees* if it is
# reproduced, and a model's row takes the verdict of its weakest estimate. A filter is *stable* if its daily variance stays
# below 1, a variance is *positive* if it never needs its floor, and a fit is a *maximum* if we gain at most 2 points on it.
# Standard errors are reproduced if their intervals surely cover in more than 90% of cases.

# %% tags=["remove-input"]
total = fit_choices.total_returns() if page.replicates else None
compared = [fits[k].model for pair in replies.COUNTERPARTS for k in pair]
refits = {}
if page.profile == "paper":
    refits = fit_choices.refits(compared, returns, total)
page.judge(
    conclusions.headlines(fits, pairs, refits, in_paper=page.replicates)
)
if page.replicates:
    page.judge(claims.moments(moments))
    total_fit = None if total is None else sj.SDJ().fit(total)
    with_dividends = total_fit and total_fit.loglikelihood
    page.judge(claims.sample(len(returns), with_dividends))
    page.judge(claims.likelihoods(criteria["loglikelihood"]))
page.judge(conclusions.rankings(fits))
if page.replicates:
    page.judge(claims.estimates(fits))
    page.judge(claims.printed_values(at_published, garchj))
    page.judge([claims.standard_errors(bootstraps)], needs_full_size=True)
    page.judge(
        claims.extremes({k: fit.states for k, fit in fits.items()})
    )
    page.judge(claims.UNCHECKED)
page.verdicts("tab-estimation-verdicts", claims.PLACES)

# %% [markdown] tags=["published"]
# ### Set after seeing results
#
# - The claim against GARCH was worded, and SDSDJ-2 left out of it, after we had seen the fits.
# - So were the rows on a stable filter, a positive variance and the maxima, which record faults that we had found.
# - The comparisons on equal terms and the bootstrap were designed once we knew the likelihoods and the errors
#   that they examine. So was the rule for a straightforward estimation.
# - We dropped a separate row for SDSDJ-1 against DVSDJ, which repeated half of the claim against GARCH, on seeing how much
#   its interval depends on the limit on the intensity. Alone, on the paper's sample, it would have read *differs*.
# - An extreme of skewness or kurtosis that misses, with no known cause, is undecided, since the years over which we take it are our guess.
# - The claim on a moving intensity took in DVSDJ against GARCHJ, which both have leverage, once we had seen what leverage alone gains.
# - The other choices were listed after the main fits, and before any of them was run.
# - The paper gives no measure of agreement with the returns. The margins are ours, and were set after the fits
#   but before the shares were counted.

# %% [markdown]
# ## What follows
#
# A ranking by likelihood ranks the optimisers too, so look at `fit.runs` before trusting a small lead.
# And all of this is in sample, where extra parameters always help. Forecasts are the sterner test.
#
# ## Exercises
#
# **1.** SDJ's $\chi$ and $\tau^2$ are hard to tell apart: more jumps can be smaller ones. How are their estimates
# correlated in the bootstrap, and is the jumps' variance, $\chi (\mu^2 + \tau^2)$, known better than either?

# %% tags=["solution"]
draws = bootstraps["SDJ"].estimates
draws = draws.assign(jumps=draws.eval("chi * (mu**2 + tau2)"))
logs = np.log(draws[["chi", "tau2", "jumps"]])
print(f"Correlation of the logs: {logs.corr().iloc[0, 1]:.2f}")
print("Standard deviation of each log:")
print(logs.std().round(2).to_string())

# %% [markdown]
# **2.** Where did each of SDSDJ-1's starting points end? What sets the maxima apart?

# %% tags=["solution"]
print(
    fits["SDSDJ-1"]
    .runs[
        ["start", "loglikelihood", "converged", "lambda_z", "rejection"]
    ]
    .round(4)
    .to_string()
)

# %% [markdown]
# **3.** SDSDJ-1's bounds keep $\alpha_h \ge 0$, but a value that you fix is not bounded. Does a negative
# one fit better?

# %% tags=["solution"]
for alpha in page.size(quick=[-0.05], paper=[-0.1, -0.05, 0.0]):
    held = sj.SDSDJ1().fit(returns, fixed={"alpha_h": alpha})
    gain = held.loglikelihood - fits["SDSDJ-1"].loglikelihood
    status = "converged" if held.converged else "not converged"
    print(f"alpha_h = {alpha:5.2f}: gain {gain:+.2f}, {status}")
# A gain of under about 2 points is not significant at the 5% level.
