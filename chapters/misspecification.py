# %% [markdown]
# (chapter-misspecification)=
# # Misspecification and explosions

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
from scorejump.replication.ballestra.claims import (
    misspecification as claims,
)
from scorejump.replication.ballestra.exhibits import (
    misspecification as exhibits,
)
from scorejump.replication.ballestra.experiments import explosions
from scorejump.replication.ballestra.experiments.bates import DAY, Bates
from scorejump.replication.ballestra.experiments.misspecification import (
    pairwise_losses,
    relative_losses,
    run_experiment,
)
from scorejump.report.page import BALLESTRA, Page
from scorejump.report.views import on_design

page = Page(BALLESTRA, prices, reading, start, end, profile, seed)
returns = page.returns
simulation = on_design(page, "Simulated by the paper’s design")

# %% [markdown]
# No model is true, so a filter is useful only if it tracks the variance of a process that it does not
# describe. And a model can price options only if its own simulated paths stay finite.
# {cite:t}`ballestra2023` test both by simulation, and we repeat their two experiments.
#
# :::{note}
# Every path in this chapter is **simulated**, so nothing here is evidence about a market. The first
# experiment uses no data at all. The second uses the returns named above, to estimate the parameters
# that it simulates from.
# :::

# %% [markdown]
# The paper finds that the score-driven models filter better than their GARCH counterparts, and that
# SDSDJ-1 and SDSDJ-2 improve on SDJ. Its gaps are a few percent at most and come without standard errors,
# so we ask whether gaps of that size can be told from zero. It also finds that SDSDJ-2 alone explodes.

# %% [markdown]
# ## A process that none of the models describes
#
# In the Bates model the variance $v$ has a shock of its own, which returns do not reveal. With time in
# years, the price $S$ and its variance follow
#
# $$
# \begin{aligned}
# \mathrm dS / S &= m \, \mathrm dt + \sqrt v \, \mathrm dW_1 + (\eta - 1) \, \mathrm dJ, \\
# \mathrm dv &= \kappa (\theta - v) \, \mathrm dt + \sigma \sqrt v \, \mathrm dW_2 ,
# \end{aligned}
# $$ (eq-bates)
#
# where $W_1$ and $W_2$ have correlation $\rho$, $J$ counts jumps at the rate $\lambda$, and $\log \eta$ is
# normal with mean $\mu_J$ and standard deviation $\sigma_J$. The paper writes $\mu$ and $\gamma$ for our $m$
# and $\kappa$, and our copy of its (32) and (33) omits the two $\mathrm dt$. By Itô's lemma, an Euler step
# of length $\Delta$ in the log price is
#
# $$
# \begin{aligned}
# R_t &= (m - v_t / 2) \Delta + \sqrt{v_t \Delta} \, Z_t + y_t, \\
# v_{t+1} &= v_t + \kappa (\theta - v_t) \Delta + \sigma \sqrt{v_t \Delta} \, Z'_t ,
# \end{aligned}
# $$ (eq-euler)
#
# where $y_t$ sums the day's $\log \eta$, and the normal shocks $Z_t$ and $Z'_t$ have correlation $\rho$. The
# paper leaves some details open. We take $\Delta = 1/252$, start from $v_1 = \theta$, step the log price
# rather than the price, and let a negative $v_t$ act as zero.

# %%
process = Bates()
models = [sj.SDJ(), sj.SDSDJ1(), sj.SDSDJ2(), sj.GARCHJ(), sj.DVSDJ()]
length, paths = 1000, page.size(quick=20, paper=1000)
experiment = run_experiment(models, process, length, paths, seed)

# %% tags=["remove-input"]
exhibits.design(page, process, experiment)

# %% [markdown]
# The parameters are those of the paper's Table 8: {{ table_8 }}. These jumps are crashes. The median one
# is a fall of {{ fall }}, and on average one comes every {{ wait }} years.
#
# The paper simulates 1,000 paths of 1,000 days. This run has {{ paths }} paths of {{ length }} days, and
# {{ calm }} of them have no jump at all, against an expected {{ calm_expected }}.
#
# ## Fitting the wrong models
#
# Each model is estimated on each path, and sees only the returns. A path has too few jumps to say much about a moving
# intensity, and the two-state likelihoods have several local maxima. Our search differs from that of the
# chapter on [estimation](#chapter-estimation) in three ways.
#
# 1. **The jumps get more room.** The usual bounds would shut out a jump of this size, so we widen those on
#    $\mu$, $\tau^2$ and the intensity. Any outliers in the sample set the starting values of the jumps.
# 2. **The two-state models keep to their narrow bounds:** no negative weights in SDSDJ-1 and SDSDJ-2, and
#    in DVSDJ no negative intercept and no offsets $e_h$ and $e_\chi$. Without these they often have no maximum that we can confirm
#    on a short sample. The paper's Table 1 has such values in SDSDJ-2 and DVSDJ, so it is likely to have
#    given those two more freedom than we do.
# 3. **The search is short.** The optimiser runs from two starts, and from up to two more if neither gives a
#    confirmed maximum. A confirmed local maximum need not be the highest one.

# %% tags=["remove-input"]
exhibits.fit_outcomes(page, experiment)
exhibits.path_with_a_jump(page, experiment)

# %% [markdown]
# By {numref}`tab-bates-fits`, {{ usable }} paths enter the comparison, and on {{ confirmed }} of them all
# five maxima are confirmed. {numref}`fig-bates-path` shows what a filter is up against. The jump says
# nothing about $v$, so the right response is to ignore it. The score-driven models and DVSDJ can do that, by assigning
# the return to the jumps. GARCHJ squares the whole shock, so it must either overreact to a crash or respond
# too little on ordinary days.
#
# ## Which filter is closest
#
# A path's two losses are its mean absolute and mean squared errors,
#
# $$
# \mathrm{MAE} = \frac1T \sum_{t=1}^T |h_t - v_t \Delta|, \qquad
# \mathrm{MSE} = \frac1T \sum_{t=1}^T (h_t - v_t \Delta)^2 .
# $$ (eq-filter-losses)
#
# The paper does not say whether its filtered variance includes the jumps. Since $v_t$ does not, we use $h_t$
# alone, and show the other reading below.
#
# We read the paper's “average relative to SDJ” as a ratio of averages over the paths, not an average of
# ratios. A hard path is hard for every model, so the intervals come from resampling whole paths with
# all five losses together.

# %%
powers = {"MAE": 1, "MSE": 2}
losses = {name: experiment.losses(k) for name, k in powers.items()}
relative = {
    name: relative_losses(each, "SDJ", seed)
    for name, each in losses.items()
}

# %% tags=["remove-input"]
exhibits.loss_ratios(page, relative)
exhibits.loss_sizes(page, experiment, losses)

# %% [markdown]
# SDJ's mean absolute error is {{ sdj_error }} of the mean variance, and {numref}`tab-bates-losses` measures
# the others against it. By MAE, {{ by_mae }}. By MSE, {{ by_mse }}.
#
# Squared errors can hang on a few paths: a single one makes up {{ worst_share }} of {{ worst_model }}'s total.
# Where that share is large the interval is only a rough guide, and the median path says more about a
# typical sample.
#
# The published column is the paper's Table 9, whose gaps from SDJ run from {{ gaps }}. Our intervals' half-widths are
# {{ margins }} of their ratios. At that precision, {{ resolved }} published gaps could be told
# from zero. The paper's own precision may be better or worse, since it depends on how its fits behaved.

# %% [markdown]
# ## What the ranking depends on
#
# {numref}`tab-bates-readings` repeats the comparison on parts of the experiment, and under the other
# reading, in which the filtered variance is the total, $h_t + \chi_t (\mu^2 + \tau^2)$.

# %% tags=["remove-input"]
exhibits.readings(page, experiment, powers)
exhibits.mean_volatility(page, experiment)

# %% [markdown]
# The lowest MAE is {{ best_calm }}'s on paths with no jump, and {{ best_jumped }}'s on paths with one. With the
# total variance it is {{ best_total }}'s, and SDJ's own error is {{ inflation }} times what it was. That
# reading charges a model for jumps that it has rightly found, since the target leaves them out. On a path with no
# jump the unfairness runs the other way: $h_t$ alone omits whatever a model has assigned to small jumps.
#
# {numref}`fig-bates-means` averages over paths, which cancels the errors of timing and leaves the bias.
# The true volatility averages {{ true_level }}% a year, against {{ levels }}. A filter can sit low
# because its jumps have taken over some of the ordinary variance.
#
# The top row corresponds to the paper's Figures 5 and 6, of which our copy has only the captions.
#
# ## Verdicts on the filters
#
# A ratio of the paper's Table 9 is reproduced within 0.01 and close within 0.03. It is not comparable if our interval
# covers the published ratio without confirming it: if the gap or the half-width is over 0.03. A ranking is reproduced
# if its 95% interval lies below one, differs if it lies above, and is otherwise not comparable. The paper's
# summary is reproduced if all six rankings against a GARCH counterpart are, and differs if any of them does.
# **We worded that summary's row and its rule, and added the limit on the half-width, after seeing results.**
#
# The paper does not give its bounds, its starting values or its treatment of bad fits. A ratio that differs
# may reflect our choices of these, or our reading of the filtered variance, and need not be an error.

# %% tags=["remove-input"]
simulation.judge([claims.PROCESS])
simulation.judge(claims.loss_ratios(relative))
simulation.judge(claims.rankings(pairwise_losses(losses, seed)))
simulation.judge(claims.FIGURES)
simulation.verdicts("tab-bates-verdicts", claims.FILTER_PLACES)

# %% [markdown]
# ## Explosions
#
# The chapter on [likelihood and scores](#chapter-likelihood) shows why a score might need damping. With $j$
# jumps, and leaving the drift's small terms aside, the unadjusted variance score is
#
# $$
# \frac{h_t + j \tau^2}{h_t} \left( \frac{u_j^2}{h_t + j \tau^2} - 1 \right) .
# $$ (eq-runaway)
#
# On a jump day the first factor grows without limit as $h_t$ falls. The bracket can have either sign, so
# one jump can throw the log variance far up, or far down, where the next jump throws it further. SDSDJ-2 has
# a second such term: its intensity score is about $j / \chi_t$, which has no limit as $\chi_t$ falls.
#
# Like the paper, we simulate {{ trials }} paths of {{ horizon }} days from each model, and say that a path
# explodes once $h_t$ passes {{ limit }}. We also count a path that breaks down first, as one does when
# its variance collapses to nothing and the score ceases to be a number. Paths start from the estimated
# first states.
#
# SDSDJ-2 differs from SDSDJ-1 in more than its lack of damping. To isolate the effect of that adjustment we add SDJ without
# it, once with SDJ's parameters and once estimated afresh.

# %%
unadjusted = sj.SDJ(score="unadjusted")
fits = {model.label: model.fit(returns) for model in models}
cases = {label: (fit.model, fit.params) for label, fit in fits.items()}
kept, refitted = explosions.KEPT, explosions.REFITTED
fits[refitted] = unadjusted.fit(returns)
cases[kept] = unadjusted, fits["SDJ"].params
cases[refitted] = unadjusted, fits[refitted].params
fates = {
    label: explosions.simulated_fates(*case, seed)
    for label, case in cases.items()
}
ours = explosions.summary(fates)


# %% tags=["remove-input"]
published = {}
if page.replicates:
    published = explosions.published_fates(cases, seed)
exhibits.our_explosions(page, ours, fits)
exhibits.largest_variances(page, cases, fates, published)

# %% [markdown]
# At our estimates, in {numref}`tab-explosions`, paths explode in {{ exploding }}. With SDJ's parameters and
# no adjustment, {{ kept }} do, or {{ kept_passed }} by the paper's test alone. Estimating that model afresh
# moves $\alpha_h$ from {{ alpha }} to {{ new_alpha }}, and then {{ refitted }} do.
#
# A count of zero says only that the chance is below {{ unseen }}, with 95% confidence. And the limit is a
# generous one: a daily variance of 1 already means moves by a factor of $e$. So {numref}`fig-peaks` shows
# how near each model comes.

# %% tags=["remove-input", "published"]
if page.replicates:
    theirs = explosions.summary(published)
    draws, each_draw = page.size(quick=(25, 200), paper=(500, 1000))
    checks = explosions.diagnose_published(
        returns, draws, each_draw, seed
    )
    exhibits.published_explosions(page, theirs, checks)

# %% [markdown] tags=["published"]
# The paper has {{ their_share }} of SDSDJ-2's paths exploding, on average on day {{ their_day }}. At its
# printed estimates we find {{ our_share }} ({numref}`tab-explosions-published`). To see what rounding could
# do, we draw {{ draws }} parameter sets that would print the same, with {{ each_draw }} paths each. The highest
# share among them is {{ nearby }}.
#
# The danger that the authors describe is real: run over the actual returns, the same filter reaches a
# variance of {{ real_peak }} on {{ real_day }}. But the chapter on [estimation](#chapter-estimation) could not recover their
# SDSDJ-2 fit from the equations in our copy either, so we may not be simulating the model that they ran.
#
# The printed estimates of the two GARCH models are too coarse to stand for the authors' fits, since their intercepts have
# one digit and must nearly cancel other terms. They put the simulated variance on its floor on
# {{ garchj_floored }} of days in GARCHJ and {{ dvsdj_floored }} in DVSDJ, so our own estimates are the better test.
#
# ## Verdicts on explosions
#
# The share of explosions is reproduced within 0.03 and close within 0.1, and their mean day within 20 and 50.
# The last two rows are our own test of the paper's reason for the adjustment, which it argues from SDSDJ-2 alone.

# %% tags=["remove-input", "published"]
if page.replicates:
    page.judge(claims.explosions(theirs, ours))
    page.judge(claims.need_for_adjustment(ours))
page.verdicts("tab-misspecification-verdicts", claims.EXPLOSION_PLACES)

# %% [markdown]
# ## What follows
#
# A ranking of filters is a ranking on one process, by one loss, after one way of searching. With at most
# a few jumps in a path, this experiment mostly tests whether a filter can ignore a crash. Its true
# intensity is constant, so it cannot show what a moving one is worth.
#
# Before pricing with a model, simulate it over the longest maturity and look at the tail of the largest
# variance, not only at the count of explosions.
#
# ## Exercises
#
# **1.** Is filtering worth the trouble? Find the MAE of someone who knows $\theta$ and uses it every day,
# relative to SDJ's.

# %% tags=["solution"]
true = experiment.paths.variance[:, experiment.usable]
constant = np.abs(true - process.theta * DAY).mean(axis=0)
against = relative_losses(
    losses["MAE"].assign(constant=constant), "SDJ", seed
)
print(against.loc["constant"].round(3).to_string())

# %% [markdown]
# **2.** Shrink the jumps to falls of about 3% and make them monthly.
# How do SDJ and GARCHJ compare on 20 such paths?

# %% tags=["solution"]
milder = process._replace(lam=12.0, mu_j=-0.03, sigma_j=0.02)
rerun = run_experiment([sj.SDJ(), sj.GARCHJ()], milder, length, 20, seed)
print(relative_losses(rerun.losses(1), "SDJ", seed).round(3))

# %% [markdown]
# **3.** Does a year without explosions promise a decade? Simulate each case at our estimates for 2,520 days.

# %% tags=["solution"]
decade = {
    label: explosions.simulated_fates(*case, seed, days=2520, paths=400)
    for label, case in cases.items()
}
print(explosions.summary(decade)[["exploded", "day"]].round(3))
