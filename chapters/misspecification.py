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
    explosions as explosion_claims,
)
from scorejump.replication.ballestra.claims import (
    misspecification as claims,
)
from scorejump.replication.ballestra.exhibits import (
    explosions as explosion_exhibits,
)
from scorejump.replication.ballestra.exhibits import (
    misspecification as exhibits,
)
from scorejump.replication.ballestra.experiments import (
    explosions,
    rare_jumps,
)
from scorejump.replication.ballestra.experiments.bates import DAY, Bates
from scorejump.replication.ballestra.experiments.misspecification import (
    ALL_PATHS,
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
exhibits.one_path(page, experiment)

# %% [markdown]
# By {numref}`tab-bates-fits`, {{ usable }} paths enter the comparison, and on {{ confirmed }} of them all
# five maxima are confirmed. {numref}`fig-bates-path` shows what a filter is up against. A jump says
# nothing about $v$, so the right response is to ignore it. The score-driven models and DVSDJ can do that, by assigning
# the return to the jumps, if their fitted jumps are large enough. GARCHJ squares the whole shock, so it must either overreact to a crash or respond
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
# ratios. A hard path is hard for every model, so a mean's interval comes from resampling whole paths with
# their losses together. Beside it we put the median of the paths' own ratios, with the interval of the sign test.

# %%
parts = experiment.comparisons()
losses = parts[ALL_PATHS]

# %% tags=["remove-input"]
exhibits.loss_ratios(page, experiment, losses)

# %% [markdown]
# SDJ's mean absolute error is {{ sdj_error }} of the mean variance, and {numref}`tab-bates-losses` measures
# the others against it. The published column is the paper's Table 9, whose gaps from SDJ run from {{ gaps }}.
#
# A mean can hang on a few paths. The worst make up {{ worst_share }} of {{ worst_model }}'s squared errors, against
# {{ sdj_worst_share }} of SDJ's. GARCHJ's MSE is {{ garchj_mean }} times SDJ's in the mean, and {{ garchj_median }} times on
# the median path. Where a few paths weigh so much, a mean's interval is only a rough guide, and another seed gives
# another figure. The median says what to expect of a typical sample, and the mean warns of what a crash can do.

# %% [markdown]
# ## What the ranking depends on
#
# {numref}`tab-bates-readings` sets each score-driven model against its counterpart. It does so on parts of the experiment, and under the other
# reading, in which the filtered variance is the total, $h_t + \chi_t (\mu^2 + \tau^2)$.

# %% tags=["remove-input"]
exhibits.readings(page, parts)
exhibits.mean_volatility(page, experiment)

# %% [markdown]
# On the median path with a jump, the MAEs of SDJ and SDSDJ-1 are {{ median_jumped }} times those of GARCHJ and DVSDJ.
# On the median path with none, they are {{ median_calm }} times. Falls raise this process's variance, and on a calm path
# GARCHJ has a leverage term with which to follow that, where SDJ has none.
#
# With the total variance, SDJ's own error is {{ inflation }} times what it was. That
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
# These follow the rule of [how we judge](how-we-judge.md). A ranking must hold by both MAE and MSE. Each is decided only if
# the mean, which is the paper's criterion, and the median path are surely on the same side. If the order is the paper's but a ratio of
# means is off by a factor of more than ten, the row is only close. The claim against GARCH needs both SDJ to lead GARCHJ and SDSDJ-1
# to lead DVSDJ. The paper makes it in its introduction, and not in its abstract. A model's row of Table 9 holds if
# both its ratios of means are surely within 0.03 of the published ones, and fails if either is surely not.
#
# The paper does not give its bounds, its starting values or its treatment of bad fits. A ratio that differs
# may reflect our choices of these, or our reading of the filtered variance, and need not be an error, so those rows count neither way. SDSDJ-2 is our version of that
# model, as the chapter on [estimation](#chapter-estimation) explains, and so is DVSDJ within its narrow bounds. Their own rows count neither way.
# So that those bounds do not decide the claim against GARCH, the full run lifts them on 200 of the paths, and the median there must agree too.

# %% tags=["remove-input"]
freed = None
if page.profile == "paper":
    free = [rare_jumps.FreeSDSDJ1(), rare_jumps.FreeDVSDJ()]
    again = run_experiment(free, process, length, 200, seed)
    freed = again.comparisons()[ALL_PATHS]
on_filters = [
    claims.headline(parts, freed),
    *claims.loss_ratios(losses),
    *claims.rankings(losses),
    *claims.UNCHECKED,
]
simulation.judge(on_filters, needs_full_size=True)
simulation.verdicts("tab-bates-verdicts", claims.PLACES)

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
explosion_exhibits.our_explosions(page, ours, fits)
explosion_exhibits.largest_variances(page, cases, fates, published)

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
    explosion_exhibits.published_explosions(page, theirs, checks)

# %% [markdown] tags=["published"]
# The paper has {{ their_share }} of SDSDJ-2's paths exploding, on average on day {{ their_day }}. At its
# printed estimates we find {{ our_share }} ({numref}`tab-explosions-published`). To see what rounding could
# do, we draw {{ draws }} parameter sets that would print the same, with {{ each_draw }} paths each. The highest
# share among them is {{ nearby }}.
#
# The danger that the authors describe can also be seen on the actual returns, where the same filter's daily
# variance {{ on_returns }}. But the chapter on [estimation](#chapter-estimation) could not recover their
# SDSDJ-2 fit from the equations in our copy either, so we may not be simulating the model that they ran.
#
# The printed estimates of the two GARCH models are too coarse to stand for the authors' fits, since their intercepts have
# one digit and must nearly cancel other terms. They put the simulated variance on its floor on
# {{ garchj_floored }} of days in GARCHJ and {{ dvsdj_floored }} in DVSDJ, so our own estimates are the better test.
#
# ## Verdicts on explosions
#
# Each share of paths has a binomial interval. A model *does not explode* if its share is surely below 1%, and *explodes* if it is surely above.
# SDSDJ-2's share is reproduced within 10 points of the published one. The last two rows are our own test of the paper's
# reason for the adjustment, which it argues from SDSDJ-2 alone.

# %% tags=["remove-input", "published"]
if page.replicates:
    page.judge(explosion_claims.explosions(published, fates))
    page.judge(explosion_claims.need_for_adjustment(fates))
page.verdicts("tab-misspecification-verdicts", explosion_claims.PLACES)

# %% [markdown]
# ### Set after seeing results
#
# - The claim against GARCH was worded, and SDSDJ-2 left out of it, after we had seen the losses.
# - Rankings were first judged by their means. We added the median path, and the factor of ten, on seeing how few paths made up GARCHJ's mean.
#   We required the mean, the median and the fits without narrow bounds to agree after a trial in which their estimates lay on different sides of one.
# - The split into paths with and without a jump, and the reading with the jumps' variance, were known to us before we listed them as other choices.
# - The rows of Table 9 first had verdicts, and two of them differed. We set them aside knowing that.
# - The margins of 0.03 for a ratio, and of 1% and 10 points for a share of explosions, were kept or set after a first run.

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
