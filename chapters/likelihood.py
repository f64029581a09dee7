# %% [markdown]
# (chapter-likelihood)=
# # Likelihood and scores

# %% tags=["parameters"]
prices = "sp500"  # a named series, or the path of your own file
reading = {}  # how to read that file, such as {"column": "Close"}
start = None  # with neither date: the paper's period on its series, else everything
end = None
profile = "quick"
seed = 0

# %% tags=["remove-input"]
import numpy as np
import pandas as pd

import scorejump as sj
from scorejump.replication.ballestra.claims import likelihood as claims
from scorejump.replication.ballestra.exhibits import (
    likelihood as exhibits,
)
from scorejump.replication.ballestra.experiments import derivations
from scorejump.report.page import BALLESTRA, Page

page = Page(BALLESTRA, prices, reading, start, end, profile, seed)
returns = page.returns

# %% [markdown]
# A large return can mean that volatility has risen, or that the price has jumped once and will be
# calm again tomorrow. How should a filter divide it between the two?
#
# {cite:t}`ballestra2023` answer with the *score*: move the log variance in the direction that would
# have made today's return more likely. They claim that the usual scaling of this score is unbounded
# when the variance is small, and that an adjustment of theirs bounds it. This chapter derives the
# density, the scores and their scaling, checks each step numerically, and then looks at one square
# that is missing from the printed formula.
#
# ## The day's return
#
# The return is a drift, a normal shock and a Poisson number of normal jumps:
#
# $$
# R_t = r + a h_t + b \chi_t + \sqrt{h_t}\, Z_t + y_t, \qquad y_t = \sum_{i=1}^{N_t} X_{t,i},
# $$ (eq-return)
#
# with $Z_t \sim \mathcal N(0, 1)$, $N_t \sim \text{Poisson}(\chi_t)$ and
# $X_{t,i} \sim \mathcal N(\mu, \tau^2)$, all independent. The variance $h_t$ and the intensity
# $\chi_t$ are known the evening before, and every expectation below is conditional on them. Since
# $\mathbb E\, e^{y_t} = e^{\xi \chi_t}$ with $\xi = e^{\mu + \tau^2/2} - 1$, the choice
# $a = \lambda_z - \frac12$ and $b = \lambda_y - \xi$ gives
#
# $$
# \mathbb E\, e^{R_t} = \exp(r + \lambda_z h_t + \lambda_y \chi_t),
# $$ (eq-growth)
#
# so the two $\lambda$ are the rewards for the two risks.
#
# Given $j$ jumps the return is normal. Dropping the subscript $t$, write its residual and variance
# as $u_j = R - r - a h - b \chi - j \mu$ and $v_j = h + j \tau^2$. The density is the mixture
#
# $$
# f(R) = \sum_{j \ge 0} f_j(R), \qquad
# f_j(R) = \frac{e^{-\chi} \chi^j}{j!} \, \frac{1}{\sqrt{2 \pi v_j}} \exp\left(-\frac{u_j^2}{2 v_j}\right),
# $$ (eq-mixture)
#
# and by Bayes' rule $P_j = f_j / f$ is the probability of $j$ jumps once $R$ has been seen. The paper
# sums to $j = 50$. We stop sooner, once a bound on the remaining terms is below $10^{-9}$ of the
# sum, so a crash day takes more terms than a quiet one.
#
# To have numbers to check, we fit the simplest model, SDJ, whose intensity is constant, and take a
# day on which its variance is at the median.

# %%
fit = sj.SDJ().fit(returns)
day = derivations.typical_day(fit)

# %% tags=["remove-input"]
page.vet(fit)
exhibits.mixture(page, day)

# %% [markdown]
# On that day $\sqrt h$ is {{ volatility }}% a year. Jumps come at a rate of {{ chi }} a day, with a
# standard deviation of {{ tau }}. {numref}`fig-mixture` shows how the terms share out the density.
#
# ## Moments
#
# Cumulants of independent parts add, and the $n$-th cumulant of a compound Poisson sum is $\chi$
# times the $n$-th raw moment of one jump. Hence
#
# $$
# \begin{aligned}
# \mathbb E R &= r + a h + (b + \mu) \chi, &
# \operatorname{Var} R &= V = h + \chi (\mu^2 + \tau^2), \\
# \operatorname{Skew} R &= \frac{\chi (\mu^3 + 3 \mu \tau^2)}{V^{3/2}}, &
# \operatorname{Kurt} R &= 3 + \frac{\chi (\mu^4 + 6 \mu^2 \tau^2 + 3 \tau^4)}{V^2}.
# \end{aligned}
# $$ (eq-moments)
#
# With a constant intensity the numerators are fixed, so the model's returns are least normal when
# volatility is *low*. {numref}`tab-moments` checks the formulas.

# %%
moments = derivations.check_moments(day)

# %% tags=["remove-input"]
exhibits.moments(page, moments)

# %% [markdown]
# ## Scores
#
# The states are kept positive by working with $\psi = \log h$ and $\delta = \log \chi$. The
# derivative of $\log \sum_j f_j$ is $\sum_j P_j \, \partial \log f_j$, so each score is the posterior
# mean of a score that knows the jump count. Both states enter the drift as well as the shape, which
# brings in $a$ and $b$:
#
# $$
# \nabla^h_j = \frac{\partial \log f_j}{\partial \psi}
#   = \frac{h}{2 v_j} \left( \frac{u_j^2}{v_j} + 2 a u_j - 1 \right), \qquad
# \nabla^\chi_j = \frac{\partial \log f_j}{\partial \delta}
#   = \frac{\chi b u_j}{v_j} + j - \chi .
# $$ (eq-scores)
#
# {numref}`tab-scores` sets their posterior means beside numerical derivatives.

# %%
x = derivations.standard_deviation(day) * np.array([-8, -3, -1, 0, 1, 3])
gradients = derivations.check_gradients(day, x)

# %% tags=["remove-input"]
exhibits.gradients(page, gradients)

# %% [markdown]
# ## Fisher information
#
# A score becomes a Newton step when it is divided by its information. The mixture's information has
# no closed form, so the paper scales each term by the information that it would have if the jump
# count were known. Differentiate {eq}`eq-scores` again, and use $\mathbb E\, u_j = 0$ and
# $\mathbb E\, u_j^2 = v_j$ given $j$ jumps:
#
# $$
# I^{hh}_j = \frac{h^2 (1 + 2 a^2 v_j)}{2 v_j^2}, \qquad
# I^{\chi\chi}_j = \chi \left(1 + \frac{\chi b^2}{v_j}\right), \qquad
# I^{h\chi}_j = \frac{a b h \chi}{v_j}.
# $$ (eq-information)
#
# {numref}`tab-information` checks all three.

# %%
information = pd.concat(
    {j: derivations.check_information(day, j) for j in (0, 2)}
)

# %% tags=["remove-input"]
exhibits.information(page, information)

# %% [markdown]
# ## The driving force
#
# SDJ moves the log variance by a scaled score $s^h_t$:
#
# $$
# \psi_{t+1} = \omega_h + \alpha_h s^h_t + \beta_h (\psi_t - \omega_h).
# $$ (eq-sdj)
#
# The natural choice, the paper's (16), is $\sum_j P_j \nabla^h_j / I^{hh}_j$. Its $j$-th term carries
# the factor $v_j / h$, which for $j \ge 1$ has no bound as $h \to 0$. The paper therefore multiplies
# each term by a damping factor, its (18):
#
# $$
# D_j = \frac{h^3}{(1 + h + \chi \tau^2)(h + \chi \tau^2)^2 \, v_j \, (1 + \mu^2 j^2)} .
# $$ (eq-damping)
#
# The $v_j$ and one power of $h$ cancel, and leave the *adjusted* score
#
# $$
# s^h = \frac{h^2}{(1 + h + \chi \tau^2)(h + \chi \tau^2)^{2}}
#   \sum_{j \ge 0} P_j \, \frac{u_j^2 / v_j + 2 a u_j - 1}{(1 + 2 a^2 v_j)(1 + \mu^2 j^2)} .
# $$ (eq-adjusted)

# %%
psi = np.log(day.h) + np.linspace(-14, 10, 500)
curves = derivations.scores_on_a_quiet_day(day, psi)

# %% tags=["remove-input"]
exhibits.scores(page, day, curves)

# %% [markdown]
# At $\psi$ = {{ low_psi }}, the left edge of {numref}`fig-scores`, the unadjusted score has size
# {{ low_unadjusted }}. The adjusted one never exceeds {{ most_adjusted }} along the curve. The right
# panel shows a second effect. A fall of {{ far }} would give a score of about {{ far_plain }} in a model
# without jumps. With jumps, the unadjusted score is {{ far_unadjusted }} and the adjusted one {{ far_adjusted }}: the
# factor $1 / v_j$ in $D_j$ is what discounts a return that is put down to a jump. The discount is only as large as the
# fitted jumps: [October 1987](#chapter-volatility-reset) shows what a far larger fall can do.
#
# ## The missing square
#
# In our copy, the paper's (19) states {eq}`eq-adjusted` with $(h + \chi \tau^2)$ to the first power.
# That does not follow from its (17) and (18), and the difference is large: it multiplies the score
# by a daily variance, here {{ shrinkage }}. The library has all three forms, so we can ask the data.

# %%
printed = sj.SDJ(score="printed").fit(returns)
unadjusted = sj.SDJ(score="unadjusted").fit(returns)

# %% tags=["remove-input"]
exhibits.score_forms(page, fit, printed, unadjusted)

# %% [markdown]
# A larger $\alpha_h$ can undo the shrinkage on an average day, but not on all days: the printed form
# reacts in proportion to the variance, so it is sluggish in calm times and violent in a crisis. In
# {numref}`tab-forms`, set against the printed form, the squared one is {{ gap }}.

# %% tags=["remove-input", "published"]
if page.replicates:
    loglikelihoods = derivations.published_loglikelihoods(returns)
    exhibits.missing_square(page, *loglikelihoods)

# %% [markdown] tags=["published"]
# The paper's own estimates show which form its authors ran. It reports a log-likelihood of
# {{ reported }}. At its rounded estimates we get {{ squared }} with the square and {{ unsquared }}
# without. The slip is in the printed equation, then, and does not touch the paper's estimates.
#
# ## Verdicts
#
# None of these checks has any noise to allow for; see [how we judge](how-we-judge.md). A closed form is reproduced if its error is below $10^{-5}$, or $10^{-4}$ for second differences. A
# log-likelihood at rounded parameters is reproduced within 2, and close within 10. The paper's Figure 1 is
# reproduced if the unadjusted score grows tenfold from the middle of the plot to its left edge while
# the adjusted one stays within 1.

# %% tags=["remove-input", "published"]
page.judge(claims.closed_forms(moments, gradients, information))
page.judge(claims.bounded_score(curves))
if page.replicates:
    page.judge(claims.missing_square(*loglikelihoods))
page.verdicts("tab-likelihood-verdicts", claims.PLACES)

# %% [markdown]
# ## What follows
#
# Unless it says otherwise, the rest of the book uses {eq}`eq-adjusted`, with its square. The paper gives two reasons for
# the adjustment: it keeps simulated paths from exploding, and it allows a proof of stationarity. The
# chapter on [stationarity](#chapter-stationarity) evaluates that proof's condition.
#
# ## Exercises
#
# **1.** A true score has mean zero. Does the adjusted one? What does the answer mean for reading
# $\omega_h$ as the mean of $\psi_t$?

# %% tags=["solution"]
nodes, weights = derivations.quadrature(day)
scores = derivations.variance_scores(day, nodes)["adjusted"]
print(f"Mean of the adjusted score: {weights @ scores:.1e}")
# Each term of the sum has mean zero given its jump count, so any weights
# that do not depend on the return keep the mean at zero. Under the model,
# omega_h is therefore the mean of psi.

# %% [markdown]
# **2.** How many jumps does the model put on the five worst days of the sample, and how much of each
# return does it leave to the normal shock?

# %% tags=["solution"]
states = fit.states.assign(log_return=returns).nsmallest(5, "log_return")
parts = ["log_return", "expected_jumps", "normal_shock", "jump_shock"]
print(states[parts].round(4))

# %% [markdown]
# **3.** By {eq}`eq-moments`, what happens to the excess kurtosis when $h$ doubles?

# %% tags=["solution"]
for factor in (1, 2):
    kurtosis = derivations.check_moments(
        day._replace(h=factor * day.h)
    ).loc["kurtosis", "numerical"]
    print(f"h times {factor}: excess kurtosis {kurtosis - 3:.3f}")
# It falls with the square of the total variance, so by a factor of at
# most four.
