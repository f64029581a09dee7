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
import numpy as np
import pandas as pd
from scipy import stats

import scorejump as sj
from scorejump.pricing.contracts import TRADING_DAYS
from scorejump.replication.pan import experiments as study
from scorejump.replication.pan.exhibits import figures as show
from scorejump.report.checks import published_table
from scorejump.report.page import Page
from scorejump.report.text import date, fixed, listed, number, percent
from scorejump.report.views import tally

page = Page(show.PAN, prices, reading, start, end, profile, seed)
returns, year = page.returns, TRADING_DAYS
if page.replicates:
    returns = study.on_weekdays(returns, show.PAN.start, show.PAN.end)
    year = study.WEEKDAYS
worst = returns.iloc[:-20].idxmin()  # so that twenty days follow it
page.glue(
    count=fixed(len(returns), 0),
    year=fixed(year, 0),
    worst=date(worst),
    fall=percent(-np.expm1(returns[worst]), 1),
)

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

# %% tags=["hide-input"]
page.vet(exact, printed, garch)
if not jumps_alone.converged:
    page.vet(jumps_alone)
page.figure(
    "fig-reset-tree",
    show.plot_tree(exact, study.around(returns, worst, 15, 35), year),
    "The tree around the sample's worst day, by the exact recursion. Each disc is a value that the day's "
    "volatility may have, given the returns before it. Its area is its probability, and the least likely are left out.",
    alt="Bars of daily returns above a chart of the tree: for each day, discs at its possible volatilities, with a line through their mean and a dotted line at the reset level",
)
misplaced = study.misplaced_probability(exact)
bounds = study.merging_errors(exact, [16, 32, 64, 128])
page.glue(
    usual_gap=percent(misplaced.median(), 1),
    largest_gap=percent(misplaced.max(), 1),
    shift=fixed(
        ((printed.params - exact.params) / exact.std_err).abs().max(), 1
    ),
    **{f"bound{n}": number(each, 2) for n, each in bounds.items()},
)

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

# %% tags=["hide-input"]
cells, values = show.side_by_side(
    {
        "Exact": exact,
        "Printed": printed,
        "GARCH": garch,
        "Jumps alone": jumps_alone,
    }
)
page.table(
    "tab-reset-estimates",
    cells,
    "Daily parameters of the full model, by the exact and the printed recursion, and of its two special cases. Standard "
    "errors from the Hessian are in brackets, and † marks an estimate on a bound.",
    values,
)
ours = {
    title: study.derived(fit, study.characteristics, year)
    for title, fit in [("Exact", exact), ("Printed", printed)]
}
theirs = published_table("pan-estimates").set_index("name")
cells = pd.DataFrame(
    {title: show.with_errors(each, 4) for title, each in ours.items()}
)
if page.replicates:
    cells["Published"] = show.as_published(theirs)
page.table(
    "tab-reset-characteristics",
    cells.rename(show.CHARACTERISTICS),
    "What the full model's estimates imply under each recursion, with standard errors by the delta method. Volatilities are annual "
    "decimals, and leave out the jumps.",
    pd.concat(ours, axis=1),
)
ratios = {
    title: 2 * (exact.loglikelihood - fit.loglikelihood)
    for title, fit in [("garch", garch), ("alone", jumps_alone)]
}
samples = page.size(quick=0, paper=49)
null = study.ratios_without_jumps(garch, samples, seed)
rank = (1 + np.sum(null >= ratios["garch"])) / (1 + samples)
wait = study.years_between_falls(printed.params, 0.2, year)
wait_in_logs = study.years_between_falls(
    printed.params, -np.expm1(-0.2), year
)
rough_wait, rough_in_logs = (
    number(float(f"{each:.2g}"), 2) for each in (wait, wait_in_logs)
)
page.glue(
    jumps_a_year=fixed(year * exact.params["p"], 1),
    wait=rough_wait,
    wait_in_logs=rough_in_logs,
    ratio_garch=fixed(ratios["garch"], 1),
    ratio_alone=fixed(ratios["alone"], 1),
    critical=fixed(stats.chi2.isf(0.01, 4), 1),
    simulated=f"On {samples} samples simulated from the fitted GARCH, the largest ratio is "
    f"{fixed(null.max(), 1)}, and ours has a p-value of {fixed(rank)}. "
    f"So few samples allow none below {fixed(1 / (1 + samples))}."
    if samples
    else "The `paper` profile finds its distribution by simulation.",
)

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

# %% tags=["hide-input"]
pair = {"Full model": printed, "Jumps alone": jumps_alone}
page.figure(
    "fig-reset-jumps",
    show.plot_jump_probabilities(pair),
    "The probability that a day held a jump, given the returns up to and including it.",
    alt="Two charts of the daily probability of a jump through time: the full model above, and jumps alone below",
)
found = [fit.states["expected_jumps"].sum() for fit in pair.values()]
sizes = [
    np.hypot(fit.params["mu_jump"], fit.params["tau2"] ** 0.5)
    for fit in pair.values()
]
page.glue(
    found_full=fixed(found[0], 0),
    found_alone=fixed(found[1], 0),
    size_full=percent(sizes[0], 1),
    size_alone=percent(sizes[1], 1),
)

# %% [markdown]
# A model with a constant volatility can explain a turbulent month only as a run of jumps. Its probabilities in
# {numref}`fig-reset-jumps` add up to {{ found_alone }} jumps, whose fitted size has a root mean square of
# {{ size_alone }}. The full model's add up to {{ found_full }} jumps, of {{ size_full }}.
#
# ## Does GARCH overshoot?
#
# We follow each model through the sample's worst day, among those with at least twenty days after them. That is
# {{ worst }}, a fall of {{ fall }}.

# %% tags=["hide-input"]
page.figure(
    "fig-reset-overshoot",
    show.plot_overshoot(
        [garch, printed], study.around(returns, worst, 20, 90), year
    ),
    "The next day's volatility without jumps, as each evening's returns give it. The right panel "
    "enlarges the months around the worst day.",
    alt="GARCH volatility and the reset model's, over the sample and around its worst day",
)
page.figure(
    "fig-reset-hidden",
    show.plot_hidden_variance(printed, year),
    "The mean and the variance of the next day's annualised variance, over the nodes of the tree.",
    alt="Filtered mean of the variance, and the variance of the variance, through time",
)
hidden = study.filtered_variance(printed) * [year, year**2]
garch_peak = (year * study.filtered_variance(garch)["mean"].max()) ** 0.5
page.glue(
    garch_peak=percent(garch_peak, 1),
    reset_peak=percent(hidden["mean"].max() ** 0.5, 1),
    peak_day=date(hidden["mean"].idxmax()),
    doubt=number(hidden["variance"].max(), 2),
    doubt_day=date(hidden["variance"].idxmax()),
)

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

# %% tags=["hide-input"]
sources = {"Sample": study.sample_moments(returns, year)} | {
    title: study.derived(fit, study.implied_moments, year)
    for title, fit in [
        ("Full model", printed),
        ("GARCH", garch),
        ("Jumps alone", jumps_alone),
    ]
}
table2 = published_table("pan-moments").set_index(["source", "name"])
table2 = {title: table2.loc[title] for title in sources}
rows = {}
for title, each in sources.items():
    rows[title] = show.with_errors(each, 4)
    if page.replicates:
        rows[f"*{title}, published*"] = show.as_published(table2[title])
page.table(
    "tab-reset-moments",
    pd.DataFrame(rows).T.rename(columns=str.capitalize),
    "Moments of the daily return, with standard errors. The mean and the standard deviation are annualised.",
    pd.concat(sources),
)
stated = theirs["estimate"].astype(float)
from_text = study.implied_moments(
    {
        "mu": 0.0,
        "p": stated["p"],
        "mu_jump": stated["mu_jump"],
        "tau2": stated["tau"] ** 2,
        "h_reset": stated["mean_volatility"] ** 2 / study.WEEKDAYS,
    },
    study.WEEKDAYS,
)
guessed = pd.DataFrame(
    {
        title: study.shortened_moments(fit.params, year)
        for title, fit in pair.items()
    }
)
deviation_error = sources["Sample"]["std_err"]["deviation"]
page.glue(
    guessed_skewness=listed(
        guessed.loc["skewness"].map(fixed, decimals=3)
    ),
    guessed_deviation=listed(
        guessed.loc["deviation"].map(fixed, decimals=4)
    ),
    error_squared=fixed(deviation_error**2, 4),
    text_skewness=fixed(from_text["skewness"]),
    text_deviation=fixed(from_text["deviation"], 3),
    deviation_error=number(deviation_error, 2),
)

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

# %% tags=["hide-input"]
page.vet(clustering, exponential, *rivals)
cells, values = show.side_by_side(
    {"Clustering": clustering, "Exponential": exponential}
)
page.table(
    "tab-reset-extensions",
    cells,
    "The two extensions, by the exact recursion, with standard errors from the Hessian.",
    values,
    folded="Estimates of the extensions",
)
fits = [exact, printed, clustering, exponential, jumps_alone, garch]
fits += rivals
ranking = pd.DataFrame(
    [[fit.n_params, fit.loglikelihood, fit.bic] for fit in fits],
    pd.Index([fit.model.label for fit in fits], name="Model"),
    ["$k$", "Log-likelihood", "BIC"],
)
cells = ranking.map(fixed, decimals=1).assign(**{"$k$": ranking["$k$"]})
page.table(
    "tab-reset-ranking",
    cells,
    "The model's variants, GARCH, and three rivals from the rest of the book, each with $k$ parameters. The variant with a constant variance is jumps alone. A lower BIC is better.",
    ranking,
)
decade = exponential.simulate(10 * year, 1000, seed=seed)
page.glue(
    p_after=percent(clustering.params["p_reset"], 1),
    p_later=percent(clustering.params["p"], 1),
    ratio_clustering=fixed(
        2 * (clustering.loglikelihood - exact.loglikelihood), 1
    ),
    gain_exponential=fixed(
        exponential.loglikelihood - exact.loglikelihood, 1
    ),
    exploded=percent(decade.exploded.mean(), 1),
    wildest=number(100 * (year * exponential.laws.h.max()) ** 0.5) + "%",
    best=ranking["BIC"].idxmin(),
)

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

# %% tags=["hide-input"]
contenders = [exact, clustering, garch, *rivals[1:]]
page.figure(
    "fig-reset-crash",
    show.plot_crash(
        contenders, study.around(returns, worst, 10, 60), year
    ),
    "Around the worst day: the volatility that each model expected for the day, jumps included and on a log scale, and its running "
    "lead in log density over the reset model.",
    alt="Five models' total volatility and cumulative log density around the worst day",
)
taken = pd.DataFrame(
    {f.model.label: study.aftermath(f, worst, year) for f in contenders}
).T
cells = pd.concat(
    [
        (100 * taken[["before", "after", "later"]]).map(
            fixed, decimals=0
        ),
        taken[["on_the_day", "following"]].map(fixed, decimals=1),
    ],
    axis=1,
)
cells.columns = [
    "Volatility, that day",
    "Volatility, next day",
    "Volatility, 20 days on",
    "Log density, that day",
    "Log density, next 20 days",
]
page.table(
    "tab-reset-crash",
    cells.rename_axis("Model"),
    "The worst day and its aftermath. Volatilities are forecasts from the evening before, in percent a year. "
    "All parameters were estimated on the whole sample, that day included.",
    taken,
)
after = returns[study.around(returns, worst, -1, 20)]
realized = np.sqrt(year * (after**2).mean())
page.glue(
    best_on_day=taken["on_the_day"].idxmax(),
    best_after=taken["following"].idxmax(),
    realized=percent(realized),
    garch_throughout=percent(taken["throughout"]["GARCH"]),
    reset_throughout=percent(taken["throughout"]["Reset"]),
    garch_after=percent(taken["after"]["GARCH"]),
    sdj_after=percent(taken["after"]["SDJ"]),
    sdsdj_after=percent(taken["after"]["SDSDJ-1"]),
    reset_after=percent(taken["after"]["Reset"]),
    garch_lead=fixed(
        taken["following"]["GARCH"] - taken["following"]["Reset"], 1
    ),
)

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
page.record(
    "Figure 1",
    "The volatility tree",
    "a diagram",
    "nothing to measure",
    "not comparable",
)
page.claim(
    "Section I.B",
    "The printed recursion gives the probability of each node",
    "exactly",
    f"{percent(misplaced.median())} misplaced on the median day, {percent(misplaced.max())} at most",
    misplaced.max() < 1e-9,
)
page.record(
    "Table I",
    "Estimates of three models",
    "not in our copy",
    "see the figures in its text",
    "not comparable",
)
implied_by = ours["Printed"]["estimate"]
page.compare(
    "Section II",
    "The S&P 500 jumps about three times a year",
    3,
    year * implied_by["p"],
    (0.5, 1),
)
levels = ["reset_volatility", "mean_volatility"]
page.claim(
    "Section II",
    "After a jump, volatility restarts above its long-run level",
    *(
        " against ".join(each[levels].map(percent, decimals=1))
        for each in (stated, implied_by)
    ),
    implied_by[levels[0]] > implied_by[levels[1]],
)
for name, claim in show.CHARACTERISTICS.items():
    show.compare_estimate(
        page,
        "Section II",
        claim,
        theirs["estimate"][name],
        ours["Printed"].loc[name],
    )
for name, error in theirs["std_err"].dropna().items():
    claim = f"{show.CHARACTERISTICS[name]}: standard error"
    show.compare_figure(
        page, "Section II", claim, error, ours["Printed"]["std_err"][name]
    )
page.claim(
    "Footnote 5",
    "Years between jumps that take 20% off the price",
    "over 10,000",
    rough_wait,
    wait > 10_000,
)
page.claim(
    "Table I",
    "A likelihood ratio rejects jumps alone, at the 1% level",
    "rejects",
    f"ratio {fixed(ratios['alone'], 1)}",
    ratios["alone"] > stats.chi2.isf(0.01, 4),
)
page.claim(
    "Table I",
    "Volatility reset fits the S&P 500 better than GARCH does",
    "a large gain in likelihood",
    f"a gain of {fixed(ratios['garch'] / 2, 0)}, and of {fixed(garch.bic - exact.bic, 0)} in BIC",
    exact.bic < garch.bic,
)
page.claim(
    "Figure 2",
    "Jumps alone finds more jumps, and smaller ones",
    "holds",
    f"{found[1]:.0f} against {found[0]:.0f}",
    found[1] > found[0] and sizes[1] < sizes[0],
)
for item, claim, figure, value in [
    (
        "Figure 3",
        "GARCH's highest volatility, %",
        "112.6",
        100 * garch_peak,
    ),
    (
        "Figure 4",
        "Highest mean of the annual variance",
        "0.07",
        hidden["mean"].max(),
    ),
    (
        "Figure 5",
        "Highest variance of the annual variance",
        "0.0003",
        hidden["variance"].max(),
    ),
]:
    show.compare_figure(page, item, claim, figure, value)
page.claim(
    "Section II.B",
    "GARCH overshoots the volatility that followed the crash of 1987",
    "holds",
    f"{percent(taken['throughout']['GARCH'])} expected over twenty days and {percent(realized)} realized; "
    f"the reset model expected {percent(taken['throughout']['Reset'])}",
    taken["throughout"]["GARCH"] > realized,
)
gaps = (garch.params - printed.params) / np.hypot(
    *garch.std_err.align(printed.std_err)
)
page.claim(
    "Table I",
    "GARCH has a significantly higher α and lower β",
    "holds",
    f"by {fixed(gaps['alpha'], 1)} and {fixed(gaps['beta'], 1)} errors",
    gaps["alpha"] > 2 and gaps["beta"] < -2,
)
errors = []
for title, each in sources.items():
    for name, row in table2[title].iterrows():
        if float(row["std_err"]) == 0:
            continue  # GARCH's skewness is zero by construction
        claim, error = f"{title}: {name}", each["std_err"][name]
        show.compare_estimate(
            page, "Table II", claim, row["estimate"], each.loc[name]
        )
        if title == "Sample":
            show.compare_figure(
                page,
                "Table II",
                f"{claim}, standard error",
                row["std_err"],
                error,
            )
        else:
            errors.append(abs(error / float(row["std_err"]) - 1) <= 0.1)
tally(page, "Table II", "The models' standard errors, within 10%", errors)
for name in ("deviation", "skewness"):
    show.compare_figure(
        page,
        "Table II",
        f"Full model: {name}, from the paper's own estimates",
        table2["Full model"]["estimate"][name],
        from_text[name],
    )
seen, implied = (sources[k]["estimate"] for k in ("Sample", "Full model"))
page.claim(
    "Section II.C",
    "The model's skewness is negative, but it and the kurtosis fall short of the sample's",
    "holds",
    f"{fixed(implied['skewness'])} and {fixed(implied['kurtosis'], 0)}",
    seen["skewness"] < implied["skewness"] < 0
    and implied["kurtosis"] < seen["kurtosis"],
)
calm = returns[returns.index.to_period("M") != worst.to_period("M")]
kurtosis = stats.kurtosis(calm, fisher=False)
page.claim(
    "Section II.C",
    "Kurtosis without the crash period",
    "below 10",
    fixed(kurtosis, 1),
    kurtosis < 10,
)
weekly = study.weekly_kurtosis(returns)
page.record(
    "Section II.C",
    "Kurtosis of weekly returns",
    "12",
    f"{weekly.min():.1f} to {weekly.max():.1f}, by the week's last day",
    "not comparable",
)
page.glue(
    weekly=listed(f"{fixed(k, 1)} ({day})" for day, k in weekly.items())
)
for item, fit in [
    ("Section III.A", clustering),
    ("Section III.B", exponential),
]:
    claim = f"{fit.model.label} can be estimated by maximum likelihood"
    page.claim(
        item,
        claim,
        "feasible",
        "converges" if fit.converged else "does not converge",
        fit.converged,
    )
page.record(
    "Section III.C",
    "A random reset level defeats the tree",
    "infeasible",
    "no model is stated",
    "not comparable",
)

# %% tags=["remove-input", "published"]
page.verdicts(
    "tab-reset-verdicts",
    {
        "Figure 1": "fig-reset-tree",
        "Section I.B": "fig-reset-tree",
        "Table I": "tab-reset-estimates",
        "Section II": "tab-reset-characteristics",
        "Figure 2": "fig-reset-jumps",
        "Figure 3": "fig-reset-overshoot",
        "Figure 4": "fig-reset-hidden",
        "Figure 5": "fig-reset-hidden",
        "Section II.B": "tab-reset-crash",
        "Table II": "tab-reset-moments",
        "Section II.C": "tab-reset-moments",
        "Section III.A": "tab-reset-ranking",
        "Section III.B": "tab-reset-ranking",
    },
)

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
