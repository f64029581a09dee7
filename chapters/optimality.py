# %% [markdown]
# (chapter-optimality)=
# # When score-driven filters win

# %% tags=["parameters"]
prices = "google"  # a named series, or the path of your own file
reading = {}  # how to read that file, such as {"column": "Close"}
start = None  # with neither date: the paper's period on its series, else everything
end = None
profile = "quick"
seed = 0

# %% tags=["remove-input"]
import numpy as np

import scorejump as sj
from scorejump.replication.blasques import claims
from scorejump.replication.blasques.claims import (
    headlines,
    simulation,
    steps,
    stocks,
)
from scorejump.replication.blasques.exhibits import optimality as exhibits
from scorejump.replication.blasques.exhibits import steps as step_exhibits
from scorejump.replication.blasques.exhibits.stocks import daily_updates
from scorejump.replication.blasques.experiments import (
    optimality,
    replications,
    set_paths,
    small_steps,
    summaries,
    true_density,
    updates,
)
from scorejump.replication.blasques.experiments.stochastic_volatility import (
    Process,
)
from scorejump.report.page import BLASQUES, Page
from scorejump.report.views import on_design, on_series

page = Page(BLASQUES, prices, reading, start, end, profile, seed)
exhibits.constants(page)

# %% [markdown]
# Why drive a variance by the score, and not by the squared return? Theory says that a small step
# along the score brings the model's density closer to the true one, on average and at the best
# parameters. But nobody has the best parameters, and a gain on average may be earned on days that
# nobody cares about.
#
# {cite:t}`blasques2021` take up both doubts by simulation. They report that a score-driven filter
# keeps its lead over GARCH when it is estimated on only {{ short }} days, and that it does better when it
# matters most: when tails are fat and volatility is high. We repeat their experiments, and then their look at real
# returns. **Everything before that last part is simulated**, and does not depend on the data named
# above. Our copy of the paper has captions but no figures, so we test what its text says of them.
#
# ## Four filters
#
# Prices do not jump in this chapter. The return is $R_t = \sqrt{h_t}\, Z_t$, where $Z_t$ has Student's $t$
# distribution with $\nu$ degrees of freedom, scaled to unit variance. Following the paper, we write $p$ for a
# density, since $f$ will be a variance. Up to a term in $\nu$ alone,
#
# $$
# \log p(R_t \mid h_t) = -\frac12 \log h_t - \frac{\nu + 1}{2} \log \left( 1 + \frac{R_t^2}{(\nu - 2)\, h_t} \right) .
# $$ (eq-t-density)
#
# Differentiate in $h_t$, and multiply by $2 h_t^2$ to get a step in units of variance:
#
# $$
# s_t = w_t R_t^2 - h_t, \qquad w_t = \frac{\nu + 1}{\nu - 2 + R_t^2 / h_t} .
# $$ (eq-t-score)
#
# The weight $w_t$ falls as the return grows, because fat tails explain a large return without a higher variance.
# GARCH and t-GARCH ignore it, and follow the first line below. t-GAS follows the second, and log-GAS the third:
#
# $$
# \begin{aligned}
# h_{t+1} &= \omega + \alpha R_t^2 + \beta h_t , \\
# h_{t+1} &= \omega + \alpha w_t R_t^2 + \beta h_t , \\
# \log h_{t+1} &= \omega + \alpha s_t / h_t + \beta (\log h_t - \omega) .
# \end{aligned}
# $$ (eq-four-filters)
#
# GARCH alone takes $Z_t$ to be normal. As $\nu$ grows, $w_t$ tends to one and t-GAS becomes GARCH. In
# the first two lines the paper's $\beta$ is our $\alpha + \beta$, and the $\omega$ of its Table 1 is the long-run
# variance.
#
# ## A world that none of them describes
#
# The simulated returns have a hidden variance $f_t$ with shocks of its own:
#
# $$
# \begin{aligned}
# R_t &= \sqrt{f_t}\, Z_t, \\
# \log f_{t+1} &= {{ b }} \log f_t + {{ sigma }}\, \varepsilon_t ,
# \end{aligned}
# $$ (eq-sv)
#
# where $\varepsilon_t$ is standard normal and $Z_t$ has $\nu_0$ degrees of freedom (the paper's $\tau$). Write
# $p_0$ for this process's densities. The best possible forecast averages over what the past returns $R_{<t}$ leave
# unknown about $f_t$:
#
# $$
# p_0(R_t \mid R_{<t}) = \int p_0(R_t \mid f_t)\, p_0(f_t \mid R_{<t})\, df_t .
# $$ (eq-true-density)
#
# A model's Kullback–Leibler divergence is the mean amount by which its log density falls short of this
# one. We estimate each model on many short samples, and judge every estimate on one long, separate
# path of $H$ days, by that divergence and by the root mean square error of its variance:
#
# $$
# \begin{aligned}
# \mathrm{KL} &= \frac1H \sum_{t=1}^H \log \frac{p_0(R_t \mid R_{<t})}{p(R_t \mid h_t)}, \\
# \mathrm{RMSE} &= \sqrt{\frac1H \sum_{t=1}^H (h_t - f_t)^2} .
# \end{aligned}
# $$ (eq-divergence)
#
# A fit to a second long path gives the *pseudo-true* values, on which the estimates would settle with
# unlimited data.

# %%
design = optimality.Design(
    samples=page.size(quick=48, paper=1_000),
    long_days=page.size(quick=40_000, paper=500_000),
    particles=page.size(quick=100, paper=1_000),
    backward_paths=page.size(quick=60, paper=200),
    seed=seed,
)
designs = replications.split(design, page.size(quick=3, paper=10))
studies = optimality.run_studies(designs)
study = replications.pooled(studies)

# %% tags=["remove-input"]
exhibits.true_density(page, study, design, len(designs))

# %% [markdown]
# This run has {{ samples }} samples of {{ short }} days for each $\nu_0$, and long paths of {{ long_days }}
# days. The paper judges all its samples on one long path, whose luck they then share. We divide ours among
# {{ replications }} independent *replications*, each with its own paths and pseudo-true values. Every gap
# between two models is taken within a replication, and its 95% interval, which we give in brackets, comes
# from the spread across them.
#
# The paper computes {eq}`eq-true-density` with a particle filter. So do we, and since the hidden state is one
# number we also integrate it on a grid. In {numref}`tab-true-density` the two means are at most {{ particle_gap }}
# apart. We use the grid, which adds no noise, because the divergences that we measure go down to about {{ least }}.
#
# The paper leaves some details open, and these are our choices. A filter starts from the mean squared
# return of its sample, and runs for {{ burn_in }} days before it is judged. A fit takes the higher of
# two optimiser runs, one from a long memory and one from a short, with the persistence below one.
#
# Our bounds depart from the paper. After its equation (4) it assumes $\beta > \alpha > 0$, which makes
# both our $\alpha$ and our $\beta$ strictly positive. Our fits may reach zero. Of the {{ fits }} fits,
# {{ bounded }} ended on a bound and {{ unconverged }} failed to converge. All are kept, but each claim about
# the estimates is judged twice: on all samples, and on those in which t-GAS and t-GARCH have $\alpha > 0$.

# %% [markdown]
# ## How far the estimates stray
#
# First, how well does a short sample pin down the weight on news?

# %% tags=["remove-input"]
exhibits.weight_on_news(page, study)

# %% [markdown]
# In {numref}`fig-alpha` the pseudo-true $\alpha$ is {{ gas_alpha }} for t-GAS and {{ garch_alpha }} for
# t-GARCH. Nine in ten of t-GAS's estimates lie in the range {{ alpha_range }}.
#
# The paper puts the pair near 0.020 and 0.015. Its equation (4) scales the score as {eq}`eq-t-score` does, by a
# multiple of the inverse information. The inverse information itself is larger by the factor $1 + 3 / \nu$, and on
# that scale our $\alpha$ for t-GAS is {{ rescaled }}. The verdicts give both readings. The second
# changes the unit of $\alpha$, and no forecast.
#
# ## Does the lead survive estimation?
#
# Following the paper, we put the *lead* of t-GAS over a rival on a scale from −1 to 1:
#
# $$
# \text{lead} = \frac{\mathrm{KL}_\text{rival} - \mathrm{KL}_\text{t-GAS}}{\max(\mathrm{KL}_\text{rival},\, \mathrm{KL}_\text{t-GAS})} ,
# $$ (eq-lead)
#
# and likewise for the RMSE. A lead of 0.5 means that t-GAS has half the rival's loss.

# %% tags=["remove-input"]
exhibits.leads(page, study, studies)
exhibits.divergences(page, study)

# %% [markdown]
# In {numref}`fig-leads`, t-GAS has a lower divergence than GARCH in {{ garch_wins }} of all samples. But GARCH has
# the wrong tails as well as a different update. The real test of the score is t-GARCH, which differs in $w_t$
# alone, and against it the share is {{ wins }}. {numref}`tab-leads` gives the median leads with their uncertainty.
#
# Its last column is the lead at the pseudo-true values, which the paper finds equal to the median.
# The two need not agree, since estimation error adds to both divergences and so to the
# denominator of {eq}`eq-lead`. In the units of {numref}`tab-divergence`, having to estimate t-GAS costs
# {{ estimation_cost }}, from the fattest tails to the thinnest, while dropping its weight $w_t$ costs {{ rule_cost }}. Where two divergences are both near
# zero, their lead is a ratio of two noisy numbers and means little. That is the case of t-GAS and
# log-GAS at their pseudo-true values.
#
# ## When it matters
#
# ### Value-at-Risk
#
# A *break*, or hit, is a return below its [Value-at-Risk](#chapter-value-at-risk), and the rate of breaks should
# equal the level. We count them on all days of the long path, and on the tenth of days with the highest true
# variance and the tenth with the lowest. No filter can be right on those tenths, since it does not see $f_t$. The
# question is which is less wrong.

# %% tags=["remove-input"]
exhibits.value_at_risk(page, study, studies)

# %% [markdown]
# Over all days, no rate in {numref}`fig-breaks` is more than {{ worst }} percentage points from its level.
# Now take the 5% level, with estimated parameters and $\nu_0 = 3$. When the variance is high the rate of
# breaks is {{ high_breaks }}, so in nearness to the level t-GAS is {{ high_gap }}. When it is low, the rate is
# {{ low_breaks }}, and t-GAS is {{ low_gap }}. These are means over all samples, and the verdicts show how much they
# owe to the filters that we describe next.
#
# ### Filters that ignore the news
#
# The variance in {eq}`eq-sv` moves little beside the noise in a return, so in a short sample the likelihood
# can have its maximum at $\alpha = 0$, which our fits allow and the paper's assumption excludes. The filter
# is then a fixed curve from its first value to its long-run level, and it fits whatever drift the sample had.
# The level itself may be implausible, and on the long path nothing corrects it. A study that starts its
# filters at the long-run level has no such curves, and the paper may have done so.

# %% tags=["remove-input"]
exhibits.without_zero_alpha(page, study, studies)

# %% [markdown]
# t-GAS or t-GARCH has $\alpha = 0$ in {{ zero_alpha }} of samples. Without those, the largest miss over all days is
# {{ kept_worst }} points in place of {{ worst }}. In {numref}`fig-leads`, the lower whisker of the lead in
# divergence over GARCH at $\nu_0 = 3$ would end at {{ kept_lowest }} in place of {{ lowest }}. The share of samples
# in which t-GAS beats t-GARCH would be {{ kept_wins }}. The figures keep every sample. A verdict that changes
# without those samples is evidence neither for nor against the paper, so its row gives both results and is
# *undecided*. Such rows are listed under their one cause.
# The headline on Value-at-Risk takes the mean over samples, as the paper does. A few such filters can dominate it, so
# its other choices include the median.
#
# ### Given the true variance
#
# To see the whole range, fix the last day's variance $f_T$ and simulate the days that led to it. That is
# easy, because a stationary Gaussian autoregression obeys {eq}`eq-sv` backwards too. We filter
# {{ backward }} such paths of {{ short }} days with every estimate, and each replication has its own.
# The paper does not say which density is the
# true one here. We take the density given $f_T$, so the loss on one path is
#
# $$
# \int p_0(R \mid f_T) \log \frac{p_0(R \mid f_T)}{p(R \mid h_T)} \, dR ,
# $$ (eq-conditional-divergence)
#
# which we integrate numerically, average over paths and put into {eq}`eq-lead`.

# %% tags=["remove-input"]
exhibits.given_variance(page, study, studies)

# %% [markdown]
# The paper says that t-GAS does better when it matters most. Its Section 4 says both that it leads when the
# variance is high, and that it does so particularly then. {numref}`tab-given-variance` measures each, and the verdicts
# count the pseudo-true values too.
#
# ### Along set paths
#
# Last, let the variance follow a path that is set in advance, and take {eq}`eq-conditional-divergence`
# on every day. The paper names a sine, a pulse and a sawtooth among its four, and its text gives the
# sine's period. The rest is our choice: the levels, the days on which the variance jumps, a constant as the fourth, and
# filters that keep the pseudo-true values of {eq}`eq-sv`.

# %%
paths = page.size(quick=40, paper=250)
along = set_paths.replicated_leads(paths, designs)

# %% tags=["remove-input"]
exhibits.set_paths(page, along, paths)

# %% [markdown]
# Averaged over $\nu_0$, the lead in {numref}`fig-set-paths` is:
#
# - {{ peak }} within 25 days of the sine's peaks;
# - {{ trough }} around its troughs;
# - {{ between }} on its other days;
# - {{ at_once }} in the first five days from a jump of the variance;
# - {{ later }} from 50 to 100 days after one;
# - {{ constant }} when the variance never moves.
#
# ## Why the filters differ
#
# t-GARCH's step $R_t^2 - h_t$ has no limit, while {eq}`eq-t-score` never exceeds $\nu h_t$. The two can
# also point opposite ways. Solving $s_t > 0$ shows that t-GAS steps up and t-GARCH down when
#
# $$
# \frac{\nu - 2}{\nu}\, h_t < R_t^2 < h_t .
# $$ (eq-opposite)
#
# With fat tails, much of the variance comes from rare days, so a middling return is already a sign that
# the variance is high.

# %% tags=["remove-input"]
directions = [summaries.step_directions(each) for each in studies]
step_exhibits.scores(page)
step_exhibits.step_directions(page, directions)

# %% [markdown]
# {numref}`fig-t-scores` shows both effects. The paper offers them as the source of the lead, above all with
# fat tails: t-GAS should step the right way more often, or else less far the wrong way. Either is enough.
# Its conclusion adds that in expectation the step is right more often, particularly at high variance.
#
# The paper neither defines a right step nor counts them. In {numref}`tab-directions` a step is right if it
# heads for $f_t$, and we read "in expectation" as the mean step. That reading is kind to t-GARCH: its mean
# news is $f_t - h_t$, so only the pull to the long-run level can turn it the wrong way. The table therefore
# shows the actual step too. If the readings disagree, the result is ours and not the paper's, and the verdict
# is *undecided*.
#
# ### What the theorem promises
#
# The paper's equations (5) to (7) restate the theory behind the score. Drop the mean reversion, so that
# $h_{t+1} = h_t + \alpha s_t$, and let $D(h)$ be the divergence of $p(\cdot \mid h)$ from *today's* true
# density {eq}`eq-true-density`. Write $g_t$ for the mean of $\partial \log p(R_t \mid h_t) / \partial h_t$
# under that density. Then $D'(h_t) = -g_t$ and the mean of $s_t$ is $2 h_t^2 g_t$, so
#
# $$
# \mathrm{E}\left[ D(h_{t+1}) - D(h_t) \mid R_{<t} \right] = -2 \alpha h_t^2 g_t^2 + O(\alpha^2) .
# $$ (eq-small-step)
#
# The first term is never positive, however wrong the model. The second is the cost of a noisy step. Since the
# grid gives us the true density, we can compute the left side without expanding it, by quadrature over both
# returns. Two steps that do not follow the score, taken from the same $h_t$, show whether the check can fail.

# %%
days = page.size(quick=80, paper=400)
gains = small_steps.expected_gains(studies, designs, days)

# %% tags=["remove-input"]
step_exhibits.small_steps(page, gains, days)

# %% [markdown]
# The first row of {numref}`tab-small-steps` is the theorem's case. Even there a day can fail, if $g_t$ is so
# near zero that the second term or rounding decides. From the fattest tails to the thinnest, the first term
# of {eq}`eq-small-step` is {{ with_log }} times the mean change that we compute. In our copy, the paper's (6)
# and (7) differentiate $p$ where the divergence needs $\log p$. Read so, in its units and with the same
# scaling of the score, the ratios are {{ as_printed }}. Either form is minus a square, so the paper's
# conclusion stands.
#
# The other rows show how small "small" must be. A good filter keeps $g_t$ near zero, so a step of the size
# that is estimated has little to gain and much noise to add. With $\nu_0 = 5$, the whole estimated update
# changes the divergence from today's density by {{ from_today }} thousandths on average. This is no fault in
# the paper, which claims the theorem for small steps only and simulates for that reason. Nor is it one in the
# filter, whose job is to forecast *tomorrow*: the true density also moves with $R_t$, and the divergence from
# tomorrow's changes by {{ from_tomorrow }}.

# %% [markdown]
# ## On daily returns
#
# Outside a simulation the true density is unknown, but we can ask something simpler of an update. Having
# seen $R_t$, does the filter move to a variance under which $R_t$ is *less* likely?
#
# $$
# p(R_t \mid h_{t+1}) < p(R_t \mid h_t) .
# $$ (eq-lowering)
#
# A small step along the score cannot do that, so in t-GAS it comes from the pull to the long-run level
# or from overshooting. t-GARCH can also do it by stepping against the score, in the range
# {eq}`eq-opposite`. The count thus favours t-GAS by construction, and as the authors note, it does not
# show which filter is nearer the truth.
#
# The paper shades its turbulent periods without giving a rule. We take the quarter of days with the
# highest median absolute return over the {{ window }} days around them, which favours neither model.

# %%
views = [page]
if page.data.name == "google":
    views.append(on_series(page, "goldman-sachs"))
series = [stocks.Stock.of(v.data.label, v.returns) for v in views]

# %% tags=["remove-input"]
daily_updates(page, series)

# %% [markdown]
# {numref}`tab-updates` sums up these days. The gain in its last column is the fair comparison, since each
# density is set before its return is seen, though with parameters from the whole sample.
# {{ likelihoods }}

# %% [markdown]
# ## Verdicts
#
# Each comparison is decided by its interval, as [how we judge](how-we-judge.md) explains. Most of the paper's
# claims are in words, so we give each a meaning.
#
# ### On the simulations
#
# Leads are *equal* or *alike* within 0.1, which the table shows as 10% of the larger loss. A *vast majority*
# is four samples in five, and *sometimes each* is at least one in four. Breaks match their level within half
# a percentage point. A value of $\alpha$ is reproduced if its whole interval is within 0.002, and close
# within 0.005. The theorem must hold on every day whose mean score $s_t$ is further than {{ clear }} $h_t$ from
# zero, and its formula within 5%. The rows for the paper's
# Figure 6 rest on our paths, which need not be the paper's.

# %% tags=["remove-input"]
simulated = on_design(page, "Simulated by the paper’s design")
simulated.judge(
    [
        *headlines.headlines(studies),
        *steps.headlines(directions, gains),
        *steps.small_steps(gains),
        *simulation.details(studies),
        *steps.set_paths([set_paths.phases(each) for each in along]),
        *steps.directions(directions),
    ],
    needs_full_size=True,
)
simulated.judge(steps.UNTESTED)
simulated.verdicts("tab-optimality-verdicts", claims.SIMULATION_PLACES)

# %% [markdown]
# ### On the returns
#
# *Many fewer* is at most two thirds as many, and *hardly any* is at most 5% of turbulent days. The intervals
# allow for dependence between days, and take the fitted parameters as given. The rows on turbulence rest on our
# turbulent days, not on the paper's shading.

# %% [markdown] tags=["published"]
# The paper has total returns from Datastream, and we have adjusted closes on the same {{ days }} days. The
# headlines are judged on Google, and again on Goldman Sachs in rows of their own. The paper gives no dates for its
# Figure 2, so we use these. We date the crisis from September 2008 to March 2009, and test both stocks on it,
# since the paper's remark names neither.

# %% tags=["remove-input"]
own, *others = series
if views[-1].data.origin == "simulated":
    others = []
page.judge(stocks.headlines(own, updates.refitted(own.returns), others))
page.judge(stocks.details(own))
if page.replicates:
    views[-1].judge(stocks.papers_stocks(series))
    views[-1].judge(stocks.second_stock(series[-1]))
page.verdicts("tab-stock-verdicts", claims.STOCK_PLACES)

# %% [markdown]
# ### Set after seeing results
#
# We made these choices with results in view:
#
# - the second scale for $\alpha$, and the rule on samples with $\alpha = 0$;
# - the omission of log-GAS from the row on median and pseudo-true leads;
# - the rows on high and extreme against median variance;
# - the median lead in divergence as the measure of the headlines on short samples and on fat tails;
# - the measures of a right step, and the rule that the two readings which take an expectation must agree. At first the actual step
#   had to agree as well, which left both headlines on steps undecided. We dropped one more reading, the mean step without
#   mean reversion, under which t-GARCH cannot be wrong;
# - the rule that the whole interval of $\alpha$ must meet a tolerance;
# - the days on which the theorem must hold. We first asked for 99% of all days, which measured the size of our step;
# - the median over samples as another choice for the headline on Value-at-Risk;
# - the averaging over $\nu_0$ in the rows on t-GARCH's RMSE and on steps in other directions, and over
#   the paths in those on jumps of the variance.

# %% [markdown]
# ## What follows
#
# In {eq}`eq-sv` a huge return is an accident of the tails, and says little about tomorrow. That is the
# world in which it pays to discount one. Where a crash does raise the next day's variance, the same
# weight makes a filter slow. The authors claim finite-sample optimality only for their own process, though
# they also report that the score does best on real returns in times of distress. The
# [jump models](#chapter-likelihood) make the same bet in another form, with the chance of a jump in place
# of $w_t$. Whether it pays on a given market is for a backtest to say.
#
# ## Exercises
#
# **1.** A particle filter's density is unbiased, so its logarithm is too low. How does the error depend on
# the number of particles, and what would it do to the leads?

# %% tags=["solution"]
generator = np.random.default_rng(seed)
process = Process(nu=3)
path = process.simulate(200_000, generator).returns
exact = true_density.grid_filter(process, path)
for size in (8, 16, 32, 64):
    noisy = true_density.particle_filter(process, path, size, generator)
    print(f"{size:2d} particles: {(noisy - exact).mean():+.5f} a day")
# It shrinks about as one over the number. Too low a true density
# lowers every divergence alike, which pushes each lead away from zero.

# %% [markdown]
# **2.** Check that t-GAS tends to GARCH: hold $\nu$ at ever larger values and estimate the rest.

# %% tags=["solution"]
normal = sj.GARCH().fit(page.returns)
for nu in (10, 100, 1e4, 1e6):
    fit = sj.TGAS().fit(page.returns, fixed={"nu": nu})
    gap = fit.loglikelihood - normal.loglikelihood
    print(f"nu = {nu:9,.0f}: log-likelihood {gap:+.3f} from GARCH's")

# %% [markdown]
# **3.** Does the weight help on the S&P 500? Fit the three fat-tailed models to it, and compare their
# volatilities on the day after the crash of 19 October 1987.

# %% tags=["solution"]
sp500 = sj.load_returns("sp500")
for model in (sj.TGARCH(), sj.TGAS(), sj.LogGAS()):
    fit = model.fit(sp500)
    after = fit.states.loc["1987-10-20", "variance"] ** 0.5
    print(
        f"{model.label:8} log-likelihood {fit.loglikelihood:.1f},"
        f" daily volatility {after:.1%}"
    )
following = sp500["1987-10-20":].head(2)
print("The next two returns:", *following.map("{:+.1%}".format))
