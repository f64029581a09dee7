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
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

import scorejump as sj
from scorejump.replication.blasques.exhibits import figures
from scorejump.replication.blasques.experiments import (
    optimality,
    set_paths,
    true_density,
    updates,
)
from scorejump.replication.blasques.experiments.optimality import (
    FINITE,
    LIMIT,
    Study,
)
from scorejump.replication.blasques.experiments.stochastic_volatility import (
    Process,
)
from scorejump.report.checks import Verdict, grade
from scorejump.report.page import BLASQUES, Page
from scorejump.report.text import fixed, listed, literal, number, percent
from scorejump.report.views import on_design, on_series, tally

page = Page(BLASQUES, prices, reading, start, end, profile, seed)
simulation = on_design(page, "Simulated by the paper’s design")
pair = ["t-GARCH", "t-GAS"]
page.glue(
    short=fixed(optimality.DAYS, 0),
    burn_in=fixed(optimality.BURN_IN, 0),
    b=str(Process.b),
    sigma=str(Process.sigma),
    window=str(updates.TURBULENCE_WINDOW),
)


def by_tails(values: pd.Series, form: Callable = fixed) -> str:
    return listed(
        f"{form(value)} at $\\nu_0 = {nu}$"
        for nu, value in values.items()
    )


# %% [markdown]
# Why drive a variance by the score, and not by the squared return? Theory says that a small step
# along the score brings the model's density closer to the true one, on average and at the best
# parameters. But nobody has the best parameters, and a gain on average may be earned on days that
# nobody cares about.
#
# {cite:t}`blasques2021` take up both doubts by simulation. They report that a score-driven filter
# keeps its lead over GARCH when it is estimated on only {{ short }} days, and that the lead is largest when
# tails are fat and volatility is extreme. We repeat their experiments, and then their look at real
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
    samples=page.size(quick=40, paper=1_000),
    long_days=page.size(quick=100_000, paper=500_000),
    particles=page.size(quick=100, paper=1_000),
    backward_paths=page.size(quick=160, paper=1_000),
    seed=seed,
)
study = optimality.run_study(design)

# %% tags=["hide-input"]
truth = study.truth
cells = pd.DataFrame(
    {
        "Grid": truth["grid"].map(fixed, decimals=5),
        "Particles": truth["particle"].map(fixed, decimals=5),
        "Mean gap": truth["gap"].map(number, digits=2),
        "Typical daily gap": truth["daily_gap"].map(number, digits=2),
    }
)
page.table(
    "tab-true-density",
    cells.rename_axis("$\\nu_0$"),
    "Simulated: the mean of the true log density by two methods, the second with "
    f"{fixed(design.particles, 0)} particles. The typical gap is a root mean square.",
    truth,
)
heeding = study.heeding_news()
estimated = study.fits.xs(FINITE, level="kind")
limits = study.fits.xs((LIMIT, 0), level=("kind", "sample"))
page.glue(
    samples=fixed(design.samples, 0),
    long_days=fixed(design.long_days, 0),
    backward=fixed(design.backward_paths, 0),
    fits=fixed(len(estimated), 0),
    unconverged=str((~estimated["converged"]).sum() or "none"),
    bounded=percent(estimated["on_bound"].mean()),
    particle_gap=number(truth["gap"].abs().max(), 2),
    least=number(limits["divergence"].abs().min(), 2),
)

# %% [markdown]
# This run has {{ samples }} samples of {{ short }} days for each $\nu_0$, and a long path of {{ long_days }} days.
# The paper computes {eq}`eq-true-density` with a particle filter. So do we, and since the hidden state is one
# number we also integrate it on a grid. In {numref}`tab-true-density` the two means are at most {{ particle_gap }}
# apart. We use the grid, which adds no noise, because the divergences that we measure go down to about {{ least }}.
#
# The paper leaves some details open, and these are our choices. A filter starts from the mean squared
# return of its sample, and runs for {{ burn_in }} days before it is judged. A fit takes the higher of
# two climbs, one from a long memory and one from a short, with the persistence below one.
#
# Our bounds depart from the paper. After its equation (4) it assumes $\beta > \alpha > 0$, which makes
# both our $\alpha$ and our $\beta$ strictly positive. Our fits may reach zero. Of the {{ fits }} fits,
# {{ bounded }} ended on a bound and {{ unconverged }} failed to converge. All are kept, but each claim about
# the estimates is judged twice: on all samples, and on those in which t-GAS and t-GARCH have $\alpha > 0$.


# %% tags=["remove-input"]
def judge(
    item: str, claim: str, measure: Callable, published: str = "holds"
) -> None:
    """File what `measure` finds in all samples and in those with α > 0."""
    (found, verdict), (without, second) = measure(study), measure(heeding)
    if (found, verdict) != (without, second):
        found += f" ({without} without α = 0)"
    if verdict != second:
        verdict = "not comparable"
    simulation.record(item, claim, published, found, verdict)


def counted(cases: ArrayLike) -> tuple[str, Verdict]:
    held, count = np.count_nonzero(cases), np.size(cases)
    return f"in {held} of {count}", grade(1 - held / count, 0, 0.25)


def judge_cases(item: str, claim: str, cases: Callable) -> None:
    judge(item, claim, lambda each: counted(cases(each)))


# %% [markdown]
# ## How far the estimates stray
#
# First, how well does a short sample pin down the weight on news?

# %% tags=["hide-input"]
alpha = study.by_model("alpha")[pair].loc[FINITE].loc[5]
limit = limits.xs(5, level="tails")
page.figure(
    "fig-alpha",
    figures.plot_estimates(alpha, limit["alpha"]),
    "Simulated: the weight on news in each sample, at $\\nu_0 = 5$. The two are equal on the line. "
    "After the paper's Figure 1.",
    alt="Scatter plot of each sample's estimate of alpha in t-GARCH against that in t-GAS, with a ring at the pseudo-true pair",
)
rescaled = limit.loc["t-GAS", "alpha"] / (
    1 + 3 / limit.loc["t-GAS", "nu"]
)
for claim, printed, ours in [
    ("of t-GARCH", "0.015", limit.loc["t-GARCH", "alpha"]),
    ("of t-GAS, as in (4)", "0.020", limit.loc["t-GAS", "alpha"]),
    ("of t-GAS, score over its information", "0.020", rescaled),
]:
    simulation.compare(
        "Figure 1",
        f"Pseudo-true α {claim}",
        printed,
        ours,
        (0.002, 0.005),
    )


def either_nearer(each: Study) -> tuple[str, Verdict]:
    estimates = each.by_model("alpha")[pair].loc[FINITE].loc[5]
    errors = (estimates - limit["alpha"][pair]).abs()
    share = (errors["t-GAS"] < errors["t-GARCH"]).mean()
    return f"t-GAS in {percent(share)}", grade(share - 0.5, 0.25, 0.25)


judge(
    "Figure 1",
    "Either estimate can be the nearer to its pseudo-true value",
    either_nearer,
    "sometimes each",
)
page.glue(
    gas_alpha=fixed(limit.loc["t-GAS", "alpha"], 4),
    garch_alpha=fixed(limit.loc["t-GARCH", "alpha"], 4),
    rescaled=fixed(rescaled, 4),
    alpha_range=" to ".join(
        fixed(each, 3) for each in alpha["t-GAS"].quantile([0.05, 0.95])
    ),
)

# %% [markdown]
# In {numref}`fig-alpha` the pseudo-true $\alpha$ is {{ gas_alpha }} for t-GAS and {{ garch_alpha }} for
# t-GARCH. Nine in ten of t-GAS's estimates lie in the range {{ alpha_range }}.
#
# The paper puts the pair near 0.020 and 0.015. Its equation (4) scales the score as {eq}`eq-t-score` does, by a
# multiple of the inverse information. The inverse information itself is larger by the factor $1 + 3 / \nu$, and on
# that scale our $\alpha$ for t-GAS is {{ rescaled }}. We tried this second reading after seeing the first, and the
# verdicts give both. It changes the unit of $\alpha$, and no forecast.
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

# %% tags=["hide-input"]
page.figure(
    "fig-leads",
    figures.plot_leads(study),
    "Simulated: the lead of t-GAS across samples. A box holds the middle half and its whiskers the "
    "middle 95%. The white bar is the median and the black one the mean. After the paper's Figure 3.",
    alt="Box plots of the lead of t-GAS over GARCH, t-GARCH and log-GAS at three degrees of freedom, in divergence on the left and in RMSE on the right",
)
divergence = study.by_model("divergence").groupby(["kind", "tails"])
typical = divergence.median().loc[[LIMIT, FINITE]]
cells = (1000 * typical).map(fixed)
cells.index = [
    f"{kind.capitalize()}, $\\nu_0 = {nu}$" for kind, nu in cells.index
]
page.table(
    "tab-divergence",
    cells.rename_axis("Parameters"),
    "Simulated: the divergence itself, times 1,000. For estimated parameters it is the median over "
    "samples. Chance can make a tiny value negative, and it then counts as zero in a lead.",
    typical,
)

leads = study.leads("divergence")
in_limit, by_sample = (
    leads.loc[LIMIT].droplevel("sample"),
    leads.loc[FINITE],
)
median = by_sample.groupby("tails").median()
wins = (by_sample > 0).groupby("tails").mean()
kept = heeding.leads("divergence").loc[FINITE]
rivals = ["GARCH", "t-GARCH"]


def medians(
    each: Study, loss: str = "divergence", reference: str = "t-GAS"
) -> pd.DataFrame:
    return (
        each.leads(loss, reference).loc[FINITE].groupby("tails").median()
    )


def whisker(each: Study) -> float:
    return (
        each.leads("divergence")
        .loc[FINITE]
        .loc[3, "GARCH"]
        .quantile(0.025)
    )


def whole_box(each: Study) -> tuple[str, Verdict]:
    end = whisker(each)
    return f"from {fixed(end)}", "reproduced" if end > 0 else "differs"


def shrinks(each: Study) -> pd.Series:
    lead = medians(each)["GARCH"]
    return ((lead.diff() < 0) & (lead > 0)).iloc[1:]


def majority(each: Study, nu: int) -> tuple[str, Verdict]:
    lead = each.leads("divergence").loc[FINITE].loc[nu, "t-GARCH"]
    share = (lead > 0).mean()
    return f"in {percent(share)}", grade(1 - share, 0.2, 1 / 3)


judge_cases(
    "Abstract",
    "Estimated on short samples, t-GAS is closer to the true density than GARCH and t-GARCH",
    lambda each: medians(each)[rivals] > 0,
)
judge_cases(
    "Abstract",
    "The lead of t-GAS over t-GARCH is larger when tails are fatter",
    lambda each: medians(each)["t-GARCH"].diff().iloc[1:] < 0,
)
judge_cases(
    "Figure 3",
    "The median lead over each GARCH model equals the pseudo-true one",
    lambda each: (medians(each) - in_limit)[rivals].abs() <= 0.1,
)
judge(
    "Figure 3",
    "With 3 degrees, the whole box for GARCH is above zero",
    whole_box,
    "far above",
)
judge_cases(
    "Figure 3",
    "The lead over GARCH shrinks as tails thin, but remains",
    shrinks,
)
for nu in (3, 5):
    judge(
        "Figure 3",
        f"With {nu} degrees, t-GAS beats t-GARCH",
        partial(majority, nu=nu),
        "vast majority",
    )
for claim, cases in {
    "t-GAS and log-GAS are alike, by both losses": lambda each: [
        medians(each, loss)["log-GAS"].abs() <= 0.1
        for loss in ("divergence", "rmse")
    ],
    "t-GAS leads both GARCH models in RMSE too": lambda each: (
        medians(each, "rmse")[rivals] > 0
    ),
    "t-GARCH has a lower RMSE than GARCH": lambda each: (
        medians(each, "rmse", "t-GARCH")["GARCH"] > 0
    ),
}.items():
    judge_cases("Figure 3", claim, cases)
page.glue(
    wins=by_tails(wins["t-GARCH"], percent),
    garch_wins=percent((by_sample["GARCH"] > 0).mean(), 1),
    median_lead=fixed(median.loc[5, "t-GARCH"]),
    limit_lead=fixed(in_limit.loc[5, "t-GARCH"]),
    log_lead=fixed(median["log-GAS"].abs().max()),
    estimation_cost=fixed(
        1000 * (typical.loc[FINITE] - typical.loc[LIMIT]).loc[5, "t-GAS"]
    ),
    rule_cost=fixed(
        1000
        * (limit["divergence"]["t-GARCH"] - limit["divergence"]["t-GAS"])
    ),
)

# %% [markdown]
# In {numref}`fig-leads`, t-GAS has a lower divergence than GARCH in {{ garch_wins }} of all samples. But GARCH has
# the wrong tails as well as a different update. The real test of the score is t-GARCH, which differs in $w_t$
# alone, and against it the share is {{ wins }}. Against log-GAS the median lead is never further from zero than
# {{ log_lead }}.
#
# At $\nu_0 = 5$ the median lead over t-GARCH is {{ median_lead }}, and the pseudo-true one is
# {{ limit_lead }}. The two need not agree, since estimation error adds to both divergences and so to the
# denominator of {eq}`eq-lead`. In the units of {numref}`tab-divergence`, having to estimate t-GAS costs
# {{ estimation_cost }}, while dropping its weight $w_t$ costs {{ rule_cost }}. Where two divergences are both near
# zero, their lead is a ratio of two noisy numbers and means little. The verdict on median against
# pseudo-true leads therefore leaves out log-GAS.
#
# ## When it matters
#
# ### Value-at-Risk
#
# A *break*, or hit, is a return below its [Value-at-Risk](#chapter-value-at-risk), and the rate of breaks should
# equal the level. We count them on all days of the long path, and on the tenth of days with the highest true
# variance and the tenth with the lowest. No filter can be right on those tenths, since it does not see $f_t$. The
# question is which is less wrong.

# %% tags=["hide-input"]
page.figure(
    "fig-breaks",
    figures.plot_breaks(study.breaks, [3, 5]),
    "Simulated: the rate at which the Value-at-Risk is broken, less its level. Above zero, risk is understated. "
    "After the paper's Figure 4.",
    alt="Four line charts of the excess rate of breaks against the VaR's level, for t-GARCH and t-GAS on days of high variance, of low variance and on all days",
)
breaks = study.breaks.loc[pair, :, [3, 5]]


def largest_miss(each: Study) -> float:
    return each.breaks.loc[pair, :, [3, 5]]["all"].abs().max(axis=None)


def match_level(each: Study) -> tuple[str, Verdict]:
    miss = largest_miss(each)
    return f"within {fixed(100 * miss)} points", grade(miss, 0.005, 0.01)


def errs_less(each: Study, state: str, sign: int) -> pd.Series:
    excess = each.breaks.loc[pair, :, [3, 5]][state]
    garch, gas = excess.loc["t-GARCH"], excess.loc["t-GAS"]
    return (sign * garch.mean(axis=1) > 0) & (
        (gas.abs() - garch.abs()).mean(axis=1) < 0
    )


judge(
    "Figure 4",
    "Over all days, breaks match the level",
    match_level,
    "roughly",
)
for state, sign, wrong in [("high", 1, "under"), ("low", -1, "over")]:
    judge_cases(
        "Figure 4",
        f"At {state} variance t-GARCH {wrong}states risk, and t-GAS errs less",
        partial(errs_less, state=state, sign=sign),
    )
rates = 0.05 + breaks.xs(0.05, axis=1, level="level").loc[:, FINITE, 3]
page.glue(
    worst=fixed(100 * largest_miss(study)),
    **{
        f"{state}_breaks": listed(
            f"{percent(rates.loc[label, state], 1)} for {label}"
            for label in pair
        )
        for state in ("high", "low")
    },
)

# %% [markdown]
# Over all days, no rate in {numref}`fig-breaks` is more than {{ worst }} percentage points from its level.
# Now take the 5% level, with estimated parameters and $\nu_0 = 3$. When the variance is high the rate of
# breaks is {{ high_breaks }}. When it is low, it is {{ low_breaks }}.
#
# ### Filters that ignore the news
#
# The variance in {eq}`eq-sv` moves little beside the noise in a return, so in a short sample the likelihood can
# peak at $\alpha = 0$, which our fits allow and the paper's assumption excludes. The filter is then a fixed curve
# from its first value to its long-run level, and it fits whatever drift the sample had. The level itself may be
# absurd, and on the long path nothing corrects it. A study that starts its filters at the long-run level has no
# such curves, and the paper may have done so.

# %% tags=["remove-input"]
page.glue(
    deaf=percent(1 - len(kept) / len(by_sample)),
    lowest=fixed(whisker(study)),
    kept_lowest=fixed(whisker(heeding)),
    kept_wins=by_tails(
        (kept["t-GARCH"] > 0).groupby("tails").mean(), percent
    ),
    kept_worst=fixed(100 * largest_miss(heeding)),
)

# %% [markdown]
# t-GAS or t-GARCH has $\alpha = 0$ in {{ deaf }} of samples. Without those, the largest miss over all days is
# {{ kept_worst }} points in place of {{ worst }}. In {numref}`fig-leads`, the lower whisker of the lead in
# divergence over GARCH at $\nu_0 = 3$ would end at {{ kept_lowest }} in place of {{ lowest }}. The share of samples
# in which t-GAS beats t-GARCH would be {{ kept_wins }}. The figures keep every sample. A verdict that changes
# without those samples is evidence neither for nor against the paper, so its row gives both results and reads *not
# comparable*.
#
# ### Given the true variance
#
# To see the whole range, fix the last day's variance $f_T$ and simulate the days that led to it. That is
# easy, because a stationary Gaussian autoregression obeys {eq}`eq-sv` backwards too. We filter
# {{ backward }} such paths of {{ short }} days with every estimate. The paper does not say which density is the
# true one here. We take the density given $f_T$, so the loss on one path is
#
# $$
# \int p_0(R \mid f_T) \log \frac{p_0(R \mid f_T)}{p(R \mid h_T)} \, dR ,
# $$ (eq-conditional-divergence)
#
# which we integrate numerically, average over paths and put into {eq}`eq-lead`.

# %% tags=["hide-input"]
given = study.given_variance
middle = np.exp(
    Process(3).spread * optimality.EXTREME * np.array([-1, 1])
)
page.figure(
    "fig-given-variance",
    figures.plot_given_variance(given, middle),
    "Simulated: the lead of t-GAS over t-GARCH, given the true variance. Four days in five fall in "
    "the shaded range. After the paper's Figure 5.",
    alt="Two line charts of the lead of t-GAS against the last day's true variance, at the pseudo-true values and over the estimates, with a line for each degree of freedom",
)
sides = {
    "high": given.columns[given.columns > middle[1]],
    "low": given.columns[given.columns < middle[0]],
}
outer = sides["low"].union(sides["high"])


def extreme(each: Study) -> pd.DataFrame:
    return each.given_variance[outer].mean(axis=1).unstack("kind")


def above_centre(each: Study, side: str) -> pd.Series:
    lead = each.given_variance
    return lead[sides[side]].mean(axis=1) > lead[1.0]


for claim, cases in {
    "t-GAS leads at high and at low variances": lambda each: (
        each.given_variance[outer] > 0
    ),
    "The lead at extreme variances grows as tails fatten": lambda each: (
        extreme(each).diff().iloc[1:] < 0
    ),
    "The lead at extreme variances is larger at the pseudo-true values": lambda each: (
        extreme(each)[LIMIT] > extreme(each)[FINITE]
    ),
}.items():
    judge_cases("Figure 5", claim, cases)
for side in sides:
    judge_cases(
        "Figure 5",
        f"The lead of t-GAS over t-GARCH is larger at {side} variance than at the median",
        partial(above_centre, side=side),
    )
page.glue(
    **{
        f"{side}_lead": by_tails(given.loc[FINITE, columns].mean(axis=1))
        for side, columns in sides.items()
    },
    centre=by_tails(given.loc[FINITE, 1.0]),
)

# %% [markdown]
# The paper's headline is that the lead is largest when volatility is extreme, so we set each side of
# {numref}`fig-given-variance` against its centre. With estimated parameters, the lead at the median variance
# is {{ centre }}. Above the shaded range it averages {{ high_lead }}, and below it {{ low_lead }}. The verdicts
# count the pseudo-true values too. These gaps have no error estimate, so a small one says little.
#
# ### Along set paths
#
# Last, let the variance follow a path that is set in advance, and take {eq}`eq-conditional-divergence`
# on every day. The paper names a sine, a pulse and a sawtooth among its four, and its text gives the
# sine's period. The rest is our choice: the levels, the days on which the variance jumps, a constant as the fourth, and
# filters that keep the pseudo-true values of {eq}`eq-sv`.

# %%
paths = page.size(quick=120, paper=2_500)
along = set_paths.leads(paths, design)

# %% tags=["hide-input"]
page.figure(
    "fig-set-paths",
    figures.plot_set_paths(along),
    f"Simulated: the lead of t-GAS over t-GARCH along four paths, from {fixed(paths, 0)} draws of "
    "the returns. After the paper's Figure 6.",
    alt="Four rows, for a sine, a pulse, a sawtooth and a constant: the true variance by day on the left, and the lead of t-GAS along it on the right",
)
turns = set_paths.at_turns(along, reach=25)
at_once = set_paths.after_breaks(along, 0, 4)
later = set_paths.after_breaks(along, 50, 100)
for claim, cases in {
    "The lead is positive and highest at the sine’s turns": (
        turns.loc[["peak", "trough"]] > turns.loc["between"].clip(lower=0)
    ),
    "t-GAS trails at a jump of the variance": at_once < 0,
    "t-GAS leads again soon after a jump of the variance": later > 0,
}.items():
    tally(simulation, "Figure 6", claim, cases)
page.glue(
    **{name: fixed(lead.mean()) for name, lead in turns.iterrows()},
    at_once=fixed(at_once.mean(axis=None)),
    later=fixed(later.mean(axis=None)),
    constant=fixed(along["Constant"].mean(axis=None)),
)

# %% [markdown]
# Averaged over $\nu_0$, the lead in {numref}`fig-set-paths` is {{ peak }} within 25 days of the sine's peaks,
# {{ trough }} around its troughs and {{ between }} in between. It is {{ at_once }} in the first five days from a
# jump of the variance, and {{ later }} from 50 to 100 days after. When the variance never moves it is
# {{ constant }}.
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

# %% tags=["hide-input"]
page.figure(
    "fig-t-scores",
    figures.plot_scores(h=4.0),
    "Left: each filter's scaled score when $h_t = 4$. Right: at the same variance, t-GAS steps up and t-GARCH down "
    "in the black region. After the paper's Figure 7.",
    alt="Scaled scores of t-GAS and t-GARCH, and the region in which their signs differ",
)
band = updates.opposite_steps(
    [3, 5, 9, 30], 4.0, np.linspace(0, 4, 999)
).sum()
tally(
    simulation,
    "Figure 7",
    "The region of opposite steps narrows as tails thin",
    band.diff().iloc[1:] < 0,
)
response = updates.scaled_scores(
    sj.TGAS(), [3, 5, 9, 30], 4.0, np.array([10.0])
).iloc[0]
tally(
    simulation,
    "Figure 7",
    "t-GAS responds less to a return of five deviations as tails fatten",
    response.diff().iloc[1:] > 0,
)
titles = {
    "right": "Right",
    "right_on_average": "Right on average",
    "right_when_high": "The same, at high variance",
    "wrong_size": "Size when wrong",
}
steps = limits.loc[pair, list(titles)]
cells = steps.map(percent, decimals=1).assign(
    wrong_size=steps["wrong_size"].map(fixed, decimals=3)
)
cells.index = [f"{label}, $\\nu_0 = {nu}$" for label, nu in cells.index]
page.table(
    "tab-directions",
    cells.rename(columns=titles).rename_axis("Filter"),
    "Simulated: the share of days on which the update moves $h_t$ towards $f_t$, at the pseudo-true "
    "values. “On average” averages the step over the returns that the day might have had. The last column is the root mean square of the "
    "steps that go the wrong way.",
    steps,
)
share_tie, size_tie = 0.01, 0.05
gas, garch = steps.loc["t-GAS"], steps.loc["t-GARCH"]
# t-GAS's advantage in tie bands: a win above 1, and a loss below -1.
ahead = ((gas - garch) / share_tie).assign(
    wrong_size=(1 - gas["wrong_size"] / garch["wrong_size"]) / size_tie
)
for item, claim, margin in [
    (
        "Section 4",
        "t-GAS steps the right way more often, or else less far the wrong way, "
        "above all with fat tails",
        ahead[["right", "wrong_size"]].max(axis=1),
    ),
    (
        "Section 6",
        "The mean step of t-GAS is right more often than that of t-GARCH",
        ahead["right_on_average"],
    ),
    (
        "Section 6",
        "At high variance too, the mean step of t-GAS is right more often",
        ahead["right_when_high"],
    ),
]:
    tied = (margin.abs() <= 1) & (margin.index != 3)
    note = f"(and {tied.sum()} tied)" if tied.any() else ""
    tally(simulation, item, claim, margin[~tied] > 1, note)
page.glue(
    share_tie=fixed(100 * share_tie, 0),
    size_tie=percent(size_tie),
)

# %% [markdown]
# {numref}`fig-t-scores` shows both effects. The paper offers them as the source of the lead, above all with
# fat tails: t-GAS should step the right way more often, or else less far the wrong way. Either is enough.
# Its conclusion adds that the mean step is right more often, especially at high variance.
#
# {numref}`tab-directions` measures each of these on one path, with no error estimate. So two shares within
# {{ share_tie }} percentage point are a *tie*, as are two sizes within {{ size_tie }} of t-GARCH's. A tie is left out
# of the count, except that at $\nu_0 = 3$, where the gap should be clearest, t-GAS must win.
#
# ## Verdicts on the simulations
#
# Most of the paper's claims are in words, so we fixed a meaning for each before measuring it. **The exceptions,
# which we set with results in view, are:**
#
# - the second scale for $\alpha$, and the rule on samples with $\alpha = 0$;
# - the omission of log-GAS from the row on median leads;
# - the two rows on extreme against median variance;
# - the rows for the paper's Sections 4 and 6, with their rule on ties;
# - the two rows for its abstract, which take the median lead in divergence at each $\nu_0$.
#
# A claim that covers several cases, such as each $\nu_0$, is reproduced if all hold and close if three
# quarters do. Leads are *equal* or *alike* within 0.1. A *vast majority* is four samples in five, and
# two in three is close. *Sometimes each* is at least one in four. Breaks match their level within half a
# percentage point, and are close within one. A value of $\alpha$ is reproduced within 0.002, and close
# within 0.005. The rows for the paper's Figure 6 rest on our paths, which need not be the paper's.

# %% tags=["remove-input"]
if profile == "quick":
    page.caution(
        "This is the quick profile, with few samples and shorter paths, so its verdicts can differ from those of "
        "`scorejump run optimality --profile paper`."
    )
for item, claim, published, reason in [
    (
        "Table 1",
        "The four models",
        "defined",
        "definitions, not results; used with another intercept",
    ),
    (
        "Equations (5) to (7)",
        "A small step along the score lowers the expected divergence",
        "cited",
        "a theorem of earlier papers, for steps without mean reversion; not tested",
    ),
    (
        "Section 1",
        "BIP-GARCH, which responds to news much as t-GAS does, shares its lead",
        "expected",
        "neither the paper nor this book runs it",
    ),
]:
    simulation.record(item, claim, published, reason, "not comparable")
simulation.verdicts(
    "tab-optimality-verdicts",
    {
        "Abstract": "fig-leads",
        "Figure 1": "fig-alpha",
        "Figure 3": "fig-leads",
        "Figure 4": "fig-breaks",
        "Figure 5": "fig-given-variance",
        "Figure 6": "fig-set-paths",
        "Figure 7": "fig-t-scores",
        "Section 4": "tab-directions",
        "Section 6": "tab-directions",
    },
)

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
stocks = [page]
if page.data.name == "google":
    stocks.append(on_series(page, "goldman-sachs"))
daily = [updates.compare_updates(stock.returns) for stock in stocks]

# %% tags=["hide-input"]
summaries, sentences = {}, []
for place, (stock, days) in enumerate(zip(stocks, daily, strict=True)):
    name, turbulent = (
        literal(stock.data.label),
        updates.turbulent(stock.returns),
    )
    page.figure(
        f"fig-updates-{place}",
        figures.plot_updates(stock.returns, days, turbulent),
        f"{name}. From the top: returns, the two volatilities, t-GAS's log density less t-GARCH's, "
        "and the updates that make the day's return less likely."
        + f" After the paper's {'Figure 8' if place else 'Figures 2 and 8'}."
        * stock.replicates,
        alt="Four panels through time, with turbulent days shaded: returns, the volatilities of t-GARCH and t-GAS, their gap in log density, and a tick for each update that makes the return less likely",
    )
    summaries[name] = updates.by_period(days, turbulent)
    gain = summaries[name].loc["all", "gain"] * len(days)
    sentences.append(
        f"On {name}, {'t-GAS' if gain > 0 else 't-GARCH'} has the higher "
        f"log-likelihood, by {fixed(abs(gain), 1)}."
    )
summary = pd.concat(summaries, names=["series", "days"])
cells = summary[pair].map(percent, decimals=1)
cells["Gap in volatility"] = (
    100 * 252**0.5 * summary["volatility_gap"]
).map(fixed, decimals=1)
cells["Gain of t-GAS"] = summary["gain"].map(fixed, decimals=4)
cells.index = [f"{name}, {which}" for name, which in cells.index]
page.table(
    "tab-updates",
    cells.rename_axis("Days"),
    "The share of each model's updates that make the return less likely, the mean absolute gap "
    "between the two volatilities in percent a year, and t-GAS's mean gain in log density.",
    summary,
)
page.glue(likelihoods=" ".join(sentences))

# %% [markdown]
# {numref}`tab-updates` sums up these days. The gain in its last column is the fair comparison, since each
# density is set before its return is seen, though with parameters from the whole sample.
# {{ likelihoods }}

# %% [markdown] tags=["published"]
# ### Verdicts on the two stocks
#
# The paper has total returns from Datastream, and we have adjusted closes on the same {{ days }} days. It
# gives no dates for its Figure 2, so we use these. *Many fewer* is at most two thirds as many, and any
# fewer is close. *Hardly any* is at most 5% of turbulent days, and 10% is close. We date the crisis from
# September 2008 to March 2009. The rows for its Figure 2 rest on our turbulent days, not on its shading.

# %% tags=["remove-input", "published"]
if page.replicates:
    google = summaries["Google"]
    for claim, column, form in [
        (
            "the volatilities of t-GAS and t-GARCH differ most",
            "volatility_gap",
            lambda gap: fixed(100 * 252**0.5 * gap, 1),
        ),
        (
            "t-GAS gains most likelihood over t-GARCH",
            "gain",
            lambda gain: fixed(gain, 4),
        ),
    ]:
        rough, calm = google.loc[["turbulent", "calm"], column]
        page.claim(
            "Figure 2",
            f"On Google’s returns, {claim} on turbulent days",
            "holds",
            f"{form(rough)} against {form(calm)}",
            rough > calm,
        )
    page.record(
        "Figure 2",
        "The marked outliers distort t-GARCH’s volatility more than t-GAS’s",
        "holds",
        "our copy does not show which days are marked",
        "not comparable",
    )
    for stock, days in zip(stocks, daily, strict=True):
        name, counts = stock.data.label, days["lowers"].sum()
        stock.record(
            "Figure 8",
            f"On {name}, t-GAS makes far fewer updates that lower the day’s likelihood than t-GARCH",
            "many fewer",
            f"{counts['t-GAS']} against {counts['t-GARCH']}",
            grade(counts["t-GAS"] / counts["t-GARCH"], 2 / 3, 0.999),
        )
        share = summaries[literal(name)].loc["turbulent", "t-GAS"]
        stock.record(
            "Figure 8",
            f"On {name}, t-GAS has hardly any lowering updates on turbulent days",
            "hardly any",
            percent(share, 1),
            grade(share, 0.05, 0.1),
        )
        shares = summaries[literal(name)].loc[["turbulent", "calm"]]
        rough, calm = 100 * (shares["t-GARCH"] - shares["t-GAS"])
        stock.claim(
            "Figure 8",
            f"On {name}, t-GARCH’s excess of lowering updates is largest on turbulent days",
            "holds",
            f"{fixed(rough, 1)} points against {fixed(calm, 1)}",
            rough > calm,
        )
        crisis = days.loc["2008-09":"2009-03", "variance"].mean()
        stock.claim(
            "Figure 8",
            f"On {name}, t-GAS has the higher variance in the crisis",
            "higher",
            f"ratio {fixed(crisis['t-GAS'] / crisis['t-GARCH'])}",
            crisis["t-GAS"] > crisis["t-GARCH"],
        )
page.verdicts(
    "tab-stock-verdicts",
    {
        "Figure 2": "fig-updates-0",
        "Figure 8": "tab-updates",
    },
)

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
simulated = process.simulate(200_000, generator).returns
exact = true_density.grid_filter(process, simulated)
for size in (8, 16, 32, 64):
    noisy = true_density.particle_filter(
        process, simulated, size, generator
    )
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
