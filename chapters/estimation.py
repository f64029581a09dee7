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
import pandas as pd

import scorejump as sj
from scorejump.replication.ballestra.claims import estimation as claims
from scorejump.replication.ballestra.exhibits import (
    estimation as exhibits,
)
from scorejump.replication.ballestra.experiments import (
    estimation as experiments,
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
# rises do, which is the leverage effect. DVSDJ lets the two shocks act apart. They are not observed, so
# it uses their posterior means, $\tilde z_t = \sum_j P_j u_j h_t / v_j$ and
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
# Read {numref}`tab-criteria` by BIC, where lower is better. With a constant intensity, {{ constant }}.
# With a moving one, {{ dynamic }}. As for letting the intensity move at all, {{ moving }}.
#
# The best of the first seven models is {{ best_jump }}, and the best of the last four is {{ best_peer }}.
# Between the two, {{ against_peers }}. Our limit on the intensity can matter here. With it the
# best model of all is {{ best }}; if the local maxima set aside are let in, it is {{ best_unlimited }}.
#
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
# The columns “Published” and “Its error” are from the paper's Table 1. Three things in it call for comment.
#
# **Standard errors.** Our Hessian errors are a median {{ sdj_ratio }} times the published ones for SDJ,
# and {{ sdsdj_ratio }} times for SDSDJ-1, although the estimates agree. The square root of the sample size
# is {{ root_days }}, and many of the published errors, though not all, look as if they had been divided by it
# once too often. That is only an inference. The first exercise checks our errors by simulation.
#
# **SDSDJ-2.** We cannot recover the published fit from the printed equations. Their undamped intensity
# score is about $1 / \chi_t$ on a jump day, and at the published values it first sends the daily variance
# to {{ blow_up }} on {{ blow_up_day }}. Our estimate is one of several local maxima, has {{ bounded }} on a bound,
# and should not be read as the paper's. The damped form reaches a log-likelihood of {{ damped }}.
#
# **DVSDJ.** Its $\omega_h$ has to nearly cancel $\gamma_h e_h^2$. In our copy it is {{ excess }} times the size
# of that term, which suggests a slip in an exponent, and it leaves the variance on its floor on {{ floored }} of
# days. Our own search reaches a local maximum {{ dvsdj_gain }} points above the published one.
# It has a median of {{ dvsdj_chi }} jumps a day, so its jumps are small and frequent, not rare events.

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
#
# ## Verdicts
#
# | Quantity | Reproduced within | Close within |
# |:--|:--|:--|
# | Number of returns | 0 | 1 |
# | Skewness and kurtosis of returns | One unit of the last printed digit | Five units |
# | Log-likelihood | 0.1 | 2 |
# | Estimate | One unit, plus a tenth of our standard error | One unit, plus two standard errors |
# | Standard errors | 25% | 100% |
# | Extremes of skewness and kurtosis | 2% | 10% |
#
# The mean and deviation of returns are printed too coarsely to test. An estimate *agrees* if it is
# reproduced, and a model's row takes the verdict of its weakest estimate.
#
# A ranking that involves a fit on a bound is not comparable. The abstract's claim needs both SDJ to lead
# GARCHJ and SDSDJ-1 to lead DVSDJ; it leaves out SDSDJ-2, which we could not recover. **We worded that
# row and its rule after seeing the results.** Three more rows record the
# faults described above, and were likewise written after we found them: a filter is *stable* if its daily variance stays
# below 1, a variance is *positive* if it never needs its floor, and $c$ is at the maximum if freeing it gains
# at most 2 points.

# %% tags=["remove-input"]
bounded = [label for label, fit in fits.items() if fit.on_bound]
states = {label: fit.states for label, fit in fits.items()}
page.judge(claims.moments(moments))
if page.replicates:
    with_dividends = experiments.total_return_loglikelihood()
    page.judge(claims.sample(len(returns), with_dividends))
page.judge(claims.likelihoods(criteria["loglikelihood"]))
page.judge(claims.rankings(criteria["bic"], bounded))
if page.replicates:
    page.judge(claims.estimates(fits))
    page.judge(
        claims.printed_values(at_published, c, garchj.loglikelihood)
    )
page.judge(claims.extremes(states))
if page.replicates:
    page.judge(claims.UNCHECKED)

# %% tags=["remove-input", "published"]
page.verdicts("tab-estimation-verdicts", claims.PLACES)

# %% [markdown]
# ## What follows
#
# A ranking by likelihood ranks the optimisers too, so look at `fit.runs` before trusting a small lead.
# And all of this is in sample, where extra parameters always help. Forecasts are the sterner test.
#
# ## Exercises
#
# **1.** Check SDJ's standard errors. Simulate 30 samples of this length from the fit, estimate each, and
# compare the spread of the estimates with the errors from the Hessian.

# %% tags=["solution"]
sdj = fits["SDJ"]
samples = (
    sj.SDJ()
    .simulate(sdj.params, days=len(returns), paths=30, seed=seed)
    .returns
)
refits = pd.DataFrame(
    [sj.SDJ().fit(samples[path], starts=1).params for path in samples]
)
print(
    pd.DataFrame(
        {"spread, simulated data": refits.std(), "Hessian": sdj.std_err}
    ).to_string(float_format="{:.2g}".format, na_rep="-")
)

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
