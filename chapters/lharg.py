# %% [markdown]
# (chapter-lharg)=
# # Models of observed variance and jumps

# %% tags=["parameters"]
intraday = "spy-1min"  # or the path of your own bars: a file or folder
intraday_reading = {}  # arguments of read_realized, such as {"calendar": "XLON"}
start = None
end = None
profile = "quick"
seed = 0
quotes = (
    "spx-options"  # or your own; with other bars, the default is left out
)
quote_reading = {}  # arguments of read_quotes

# %% tags=["remove-input"]
import pandas as pd

import scorejump as sj
from scorejump.data import QuoteFilters, filter_quotes
from scorejump.replication.alitab.exhibits import lharg as show
from scorejump.replication.alitab.experiments import lharg, premia_fit
from scorejump.replication.alitab.experiments.premia_fit import ARJ
from scorejump.replication.common.option_fit import ivrmse
from scorejump.report.checks import grade, published_table
from scorejump.report.page import ALITAB_BARS, IntradayPage
from scorejump.report.text import (
    MISSING,
    date,
    fixed,
    listed,
    literal,
    number,
    percent,
)
from scorejump.report.views import on_design, tally

page = IntradayPage(
    ALITAB_BARS, intraday, intraday_reading, start, end, profile, seed
)
measures = show.measures_of(page)
everything = show.quotes_of(page, quotes, quote_reading)
published = published_table("alitab-estimates")
their_errors = published_table("alitab-option-errors")

# %% [markdown]
# The models so far see one number a day, and must infer variance and jumps from it. Intraday prices let us
# [measure both](#chapter-realized-measures). What does a model look like that takes those measures as the
# truth, and can it price options with only its risk premia left to choose?

# %% [markdown] tags=["published"]
# {cite:t}`alitab2019` propose such a model, LHARG-ARJ. They find that its option errors are 2% to 9% below those of
# LHARG, which has no jumps, and 6% to 24% below those of a rival, BPJVM. **Our data are not theirs.** They have
# S&P 500 futures ticks from 1990 and options from 1996 to 2011. We have minute bars of the SPY fund from 2001, with
# daily returns from the index, and twelve Wednesdays of options from 2019. So we set our figures beside theirs,
# but give verdicts only on statements that should carry over.

# %% [markdown]
# (lharg-models)=
# ## The models
#
# Each day shows a continuous variance $\text{CRV}_t$, a number of jumps $N_t$, and their sizes $X_{t,i}$, whose
# squares add up to $\text{JRV}_t$. We keep the paper's names for the parameters, so on this page $\xi$, $\delta$,
# $\kappa$, $\mu$, $\Lambda$ and $\nu$ do not mean what they do elsewhere. In LHARG-ARJ the sizes are
# $\mathcal N(\Lambda, \delta^2)$, and
#
# $$
# \begin{aligned}
# R_t = r &+ (\lambda_c - \tfrac12) \text{CRV}_t + \sqrt{\text{CRV}_t}\, Z_t \\
# &+ m N_t + \textstyle\sum_{i=1}^{N_t} X_{t,i} ,
# \end{aligned}
# $$ (eq-lharg-return)
#
# with $m = \lambda_j (\Lambda^2 + \delta^2) - \Lambda - \delta^2 / 2$. Here $\lambda_c$ and $\lambda_j$ reward the
# continuous and the jump risk. The count is Poisson with mean $\chi_t$, and each jump makes the next more likely:
#
# $$
# \chi_{t+1} = \bar\omega + \xi \chi_t + \zeta N_t .
# $$ (eq-lharg-intensity)
#
# Tomorrow's continuous variance is $\theta$ times a gamma variable of shape $\kappa + K$, where $K$ is Poisson with
# mean
#
# $$
# \begin{aligned}
# \Theta_t &= \sum_{i=0}^{21} \left( \beta_i \text{CRV}_{t-i} + \alpha_i \ell_{t-i} \right), \\
# \ell_t &= Z_t^2 - 1 - 2 \gamma \sqrt{\text{CRV}_t}\, Z_t .
# \end{aligned}
# $$ (eq-lharg-centrality)
#
# The mean of $\text{CRV}_{t+1}$ is thus $\theta (\kappa + \Theta_t)$. The weights take three values each: $\beta_d$
# for today, $\beta_w / 4$ for the four days before, $\beta_m / 17$ for the rest of the month, and likewise
# $\alpha$. With $\gamma > 0$, a fall raises the variance. LHARG is the same model with no jumps.[^floor]
#
# [^floor]: A run of good news can make $\Theta_t$ negative, which the paper does not discuss. We floor it at zero, and
#     round the corner between $-0.1$ and $0.1$ so that the likelihood keeps its second derivatives.
#
# BPJVM keeps its variance $h_t$ and intensity $\chi_t$ hidden, as GARCH does, but updates them with bipower
# variation, RBV, and with the rest of the five-minute variance, RJV. Its return is
# [that of the earlier chapters](#chapter-likelihood), with jumps $\mathcal N(\theta, \delta^2)$; this $\theta$ is
# not LHARG's. Its states follow
#
# $$
# \begin{aligned}
# h_{t+1} &= \omega_z + b_z h_t + a_z \text{RBV}_t, \\
# \text{RBV}_t &= h_t + \sigma \left( W_t^2 - 1 - 2 \gamma \sqrt{h_t}\, W_t \right), \\
# \chi_{t+1} &= \omega_y + b_y \chi_t + a_y \text{RJV}_t, \\
# \text{RJV}_t &= \textstyle\sum_i X_{t,i}^2 ,
# \end{aligned}
# $$ (eq-bpjvm)
#
# where $W_t$ is standard normal, with correlation $\rho$ to $Z_t$. We have not seen BPJVM's own paper, so this
# is a reconstruction from {cite:t}`alitab2019`.[^swap]
#
# [^swap]: In our copy, their Section 3.3 has $a_y$ and $b_y$ the other way round from their Table 4 and Appendix D.
#     We follow the latter.
#
# (lharg-estimates)=
# ## Estimates
#
# Nothing in LHARG-ARJ is hidden, so its log-likelihood is a plain sum: $L^R$ for the normal shock,
# $L^{\text{CRV}}$ for the variance, and $L^{\text{JRV}}$ for the jumps.[^signed] For BPJVM we use the normal density with the
# conditional means and covariances of $(R_t, \text{RBV}_t, \text{RJV}_t)$. The three models describe different
# observations, so **their likelihoods cannot be ranked**.
#
# [^signed]: The paper's (3.1) is the density of $\text{JRV}_t$, which is the same at $\Lambda$ and $-\Lambda$. The signs
#     are observed, so we use the density of the sizes themselves; the first exercise tries the other. Both series in
#     the paper's likelihood must start at zero; that of $L^{\text{CRV}}$ starts at one in our copy.
#
# As in the paper, we cap the extremes of CRV, here at four standard deviations above the mean of the 200 days
# before. RBV is not capped. A factor $k$ then lifts all measures from trading hours to whole days, so that their
# mean is that of $R_t^2$. The intercepts $\kappa$, $\bar\omega$, $\omega_z$ and $\omega_y$ are set to match the
# sample's means. We fit BPJVM twice: *free*, as in the paper, and with
# [a variance that stays positive](#lharg-positive).

# %%
table = lharg.cleaned(measures)
periods = lharg.split_periods(table, papers=page.replicates)
models = [
    sj.LHARGARJ(),
    sj.LHARG(),
    sj.BPJVM(variance="free"),
    sj.BPJVM(),
]
fits = {
    model.label: {name: model.fit(days) for name, days in periods.items()}
    for model in models
}

# %% tags=["hide-input"]
FREE = lharg.FREE_BPJVM.label
page.vet(*(fit for each in fits.values() for fit in each.values()))
theirs = {
    (family, period): show.printed_estimates(published, family, period)
    for family in (ARJ, "LHARG", "BPJVM")
    for period in lharg.PERIODS
}
matched = (
    dict(zip(periods, lharg.PERIODS, strict=False))
    if page.replicates
    else {}
)
for name, model, caption, item in [
    (
        "arj",
        models[0],
        "LHARG-ARJ's estimates, with sandwich standard errors in brackets. The errors take $k$ and the sample's means as known. † marks a "
        "bound. $L^{\\text{CRV}}$ is for variances in percent squared a year.",
        " The paper's columns are from its Table 1. It does not give the units of its $L^{\\text{CRV}}$, and its $L^{\\text{JRV}}$ is of squared sizes.",
    ),
    (
        "lharg",
        models[1],
        "LHARG's estimates, with sandwich standard errors in brackets.",
        " The paper's columns are from its Table 3.",
    ),
    (
        "bpjvm-free",
        models[2],
        "The free BPJVM's estimates, with sandwich standard errors in brackets. † marks a bound.",
        " The paper's columns are from its Table 4.",
    ),
    (
        "bpjvm",
        models[3],
        "BPJVM's estimates when its variance cannot go below zero, with sandwich standard errors in brackets. † marks a bound.",
        "",
    ),
]:
    printed = {
        title: theirs[model.family, period]
        for title, period in matched.items()
        if item
    }
    cells, values = show.estimates_table(fits[model.label], printed)
    folded = "" if item else "BPJVM with a positive variance"
    page.table(
        f"tab-{name}-estimates",
        cells,
        caption + item * page.replicates,
        values,
        folded,
    )
facts = {
    label: pd.DataFrame(map(lharg.facts, each.values()))
    for label, each in fits.items()
}
shares = [
    lharg.jump_share(days[["crv", "jrv"]].mean())
    for days in periods.values()
]
their_shares = lharg.PAPERS_MEANS.apply(lharg.jump_share, axis=1)
free_crisis = list(fits[FREE].values())[-1]
their_gamma = float(theirs["BPJVM", "second"]["estimate"]["gamma"])
excluded = (
    "gamma" in free_crisis.on_bound
    and free_crisis.params["gamma"] < their_gamma
)
page.glue(
    gamma_bound=f"{sum('gamma' in fit.on_bound for fit in fits[FREE].values())} of {len(periods)}",
    gamma_excluded=f"For 2007 to 2011 our bound on $\\gamma$, {fixed(free_crisis.params['gamma'], 0)}, excludes the paper's "
    f"{fixed(their_gamma, 0)}, so the two cannot be compared."
    * bool(excluded),
    their_shares=listed(their_shares.map(percent)),
    arj_persistence=listed(facts[ARJ]["variance"].map(fixed, decimals=3)),
    free_persistence=listed(
        facts[FREE]["variance"].map(fixed, decimals=5)
    ),
    jump_rate=listed(
        fixed(days["jumps"].mean()) for days in periods.values()
    ),
    jump_share=listed(percent(share, 1) for share in shares),
    zetas=listed(
        number(fit.params["zeta"], 2) for fit in fits[ARJ].values()
    ),
    floored=listed(
        percent((fit.state_path[:-1, 0] < 0).mean(), 1)
        for fit in fits[ARJ].values()
    ),
    cost=listed(
        (facts[FREE]["total"] - facts["BPJVM"]["total"]).map(
            fixed, decimals=0
        )
    ),
)

# %% [markdown]
# Period by period, the variance has persistence {{ arj_persistence }} in LHARG-ARJ, against {{ free_persistence }} in
# the free BPJVM. $\Theta_t$ is negative on {{ floored }} of days. The test finds {{ jump_rate }} jumps a day, which
# carry {{ jump_share }} of the variation, and a jump adds {{ zetas }} to the next day's intensity.
#
# Once $\gamma$ is large, it acts in {eq}`eq-bpjvm` almost only through the product $\sigma \gamma$, so the free
# BPJVM's $\gamma$ is **not identified**. We bound it at 200 divided by the returns' standard deviation, and it ends
# on a bound in {{ gamma_bound }} fits. There, neither $\gamma$ nor $\sigma$ means anything alone.

# %% [markdown] tags=["published"]
# {{ gamma_excluded }}
#
# The paper gives the jumps' share as 18% and 9%, but those are JRV over CRV. On its stated definition, which is
# ours, its means give {{ their_shares }}. It does not give the level of its jump test, which sets how many jumps
# are found, and so how well $\xi$ and $\zeta$ can be known. The second exercise varies it.

# %% [markdown]
# (lharg-positive)=
# ### Why BPJVM appears twice
#
# Put RBV into the update of {eq}`eq-bpjvm` and complete the square:
#
# $$
# \begin{aligned}
# h_{t+1} = {} & (\omega_z - a_z \sigma) + (a_z + b_z - a_z \sigma \gamma^2)\, h_t \\
# & + a_z \sigma \big( W_t - \gamma \sqrt{h_t} \big)^2 .
# \end{aligned}
# $$ (eq-bpjvm-square)
#
# The variance is sure to stay positive only if neither of the first two brackets is negative. A fit does not
# notice, since measured RBV is always positive. A price does, since it averages over the model's own paths. At the
# paper's estimates for 1990 to 2007 both are negative, and {{ negative }} of the paths that start from the mean
# variance reach zero within a year. So we also fit BPJVM under the two constraints, which costs {{ cost }} points
# of quasi-likelihood. That version is the one that prices options below.
#
# ## Diagnostics

# %% tags=["hide-input"]
paths = page.size(quick=20_000, paper=400_000)
negative = lharg.negative_variance_share(
    theirs["BPJVM", "first"]["estimate"], paths // 20, seed
)
memory = {
    name: lharg.autocorrelations(
        lharg.persistent_series(fits[ARJ][name], fits[FREE][name]).assign(
            uncapped=measures["crv"][days.index].to_numpy()
        ),
        60,
    )
    for name, days in periods.items()
}
mean_memory = pd.DataFrame([each.mean() for each in memory.values()])
page.figure(
    "fig-lharg-persistence",
    show.plot_persistence(memory),
    "Autocorrelations of the measures (solid) and of the states that the models filter from them (dashed). BPJVM is the "
    "free one. The dotted line is the capped CRV, which LHARG and LHARG-ARJ see. An intensity that is constant has no line."
    + " This is the paper's Figure 3, for our prices."
    * page.replicates,
    alt="Autocorrelations up to sixty days of continuous and jump variation, and of the filtered variance and intensities",
)

span = pd.concat(periods.values())
whole = {model.label: model.fit(span) for model in models[1::-1]}
page.vet(*whole.values())
shocks = pd.DataFrame(
    {label: lharg.shocks(fit) for label, fit in whole.items()}
)
moments = shocks.apply(lharg.shock_moments).T
forecasts = {
    label: lharg.variance_forecasts(fit) for label, fit in whole.items()
}
lines = pd.DataFrame(
    {label: lharg.regression(each) for label, each in forecasts.items()}
).T
scores = pd.Series(
    {
        label: fit.states["log_density"].mean()
        for label, fit in whole.items()
    }
)
diagnostics = moments.join(lines[["slope", "r2"]]).assign(
    log_score=scores
)
their_diagnostics = (
    published_table("alitab-diagnostics").set_index("model").astype(float)
)
cells = diagnostics.map(fixed).assign(
    jarque_bera_p=moments["jarque_bera_p"].map(fixed, decimals=3),
    log_score=scores.map(fixed, decimals=4),
)
if page.replicates:
    cells = pd.concat(
        [cells, their_diagnostics.map(fixed).rename("{}, paper".format)]
    ).fillna(MISSING)
titles = [
    "Mean",
    "Variance",
    "Skewness",
    "Excess kurtosis",
    "Jarque–Bera $p$",
    "Slope",
    "$R^2$",
    "Log score",
]
page.table(
    "tab-lharg-diagnostics",
    cells.set_axis(titles, axis=1).rename_axis("Model"),
    f"One fit from {date(span.index[0])} to {date(span.index[-1])}: the moments of $Z_t$, the regression of realized on "
    "predicted variance, and the mean log density of the return alone, given the days before it.",
    diagnostics,
)
powers = lharg.autocorrelations(
    pd.DataFrame({n: shocks[ARJ] ** n for n in range(1, 5)}), 50
)
dependence = lharg.ljung_box_pvalues(powers, len(span))
page.figure(
    "fig-lharg-shocks",
    show.plot_shock_powers(powers, len(span)),
    "Autocorrelations of four powers of LHARG-ARJ's shock, with the 95% band for independence."
    + " This is the paper's Figure 4, for our prices." * page.replicates,
    alt="Four bar charts, for the shock and its second, third and fourth powers: autocorrelations up to fifty days against a shaded band",
)
page.figure(
    "fig-lharg-forecasts",
    show.plot_variance_forecasts(forecasts, lines),
    "Each day's volatility against its prediction, on logarithmic axes. The realized one is rescaled but not capped. The "
    "regression is of variances, so it bends here."
    + " This is the paper's Figure 5, for our prices."
    * page.replicates,
    alt="Scatter plots of realized against predicted volatility for LHARG and LHARG-ARJ",
)
page.glue(
    negative=percent(negative),
    **{
        f"memory_{name}": listed(mean_memory[name].map(fixed))
        for name in ("h_z", "uncapped", "crv")
    },
    ljung_box=listed(dependence.map(fixed, decimals=3)),
    scores=listed(
        f"{fixed(value, 4)} for {label}"
        for label, value in scores.items()
    ),
)

# %% [markdown]
# BPJVM's variance is filtered from RBV, which has no cap, so in {numref}`fig-lharg-persistence` the line to compare
# it with is the uncapped CRV. Period by period, its mean autocorrelation is {{ memory_h_z }}, against
# {{ memory_uncapped }} for that CRV. The capped CRV's is {{ memory_crv }}.
#
# If LHARG-ARJ were right, its shocks would be independent standard normals. Over 50 lags, the Ljung–Box $p$-values
# of their first four powers ({numref}`fig-lharg-shocks`) are {{ ljung_box }}. The slope in
# {numref}`tab-lharg-diagnostics` would be one, but a model fitted to capped variances is bound to fall short on the
# wildest days, and those days decide a regression ({numref}`fig-lharg-forecasts`).
#
# $L^R$ tends to favour LHARG-ARJ for a reason that earns no credit: it is told the day's jumps before it is asked
# for the return. The fair contest gives both models the same past and asks for the density of the same return. Its
# mean logarithm, the log score, is {{ scores }}.
#
# (lharg-recursion)=
# ## The generating function
#
# Let $X$ be the sum of the next $n$ excess returns. Guess that $\log \mathbb E\, e^{zX}$ is linear in the state,
# $A + \sum_i (b_i \text{CRV}_{t-i} + c_i \ell_{t-i}) + d \chi_{t+1}$, and put one more day in front. Averaging over that
# day's $Z$ leaves $\exp(x\, \text{CRV})$, with
#
# $$
# x = z (\lambda_c - \tfrac12) + b_0 + \frac{(z - 2 \gamma c_0)^2}{2 (1 - 2 c_0)} .
# $$ (eq-lharg-x)
#
# The gamma law turns this into $(1 - \theta x)^{-\kappa} e^{V \Theta}$, where $V = \theta x / (1 - \theta x)$, and the
# Poisson law deals with the jumps. The guess holds, with
#
# $$
# \begin{aligned}
# A' &= A + \bar\omega d - c_0 - \tfrac12 \log (1 - 2 c_0) - \kappa \log (1 - \theta x), \\
# b_i' &= b_{i+1} + \beta_i V, \qquad c_i' = c_{i+1} + \alpha_i V, \\
# d' &= \xi d + \exp \left( z (m + \Lambda) + \tfrac12 z^2 \delta^2 + \zeta d \right) - 1 .
# \end{aligned}
# $$ (eq-lharg-recursion)
#
# The lags shift, because what is $i + 1$ days old tomorrow is $i$ days old today. In our copy the paper's (A.2) has
# $b_i$ and $c_i$ on both sides. {numref}`tab-lharg-recursion` lets simulation decide. BPJVM's recursion is found in the
# same way, with one lag.

# %% tags=["hide-input"]
table_three = lharg.as_params(
    sj.LHARG(), theirs["LHARG", "first"]["estimate"]
)
recursion = lharg.recursion_check(table_three, 5 * paths, seed)
titles = ["As printed", "With the shift", "Simulated", "Standard error"]
page.table(
    "tab-lharg-recursion",
    recursion.map(fixed, decimals=5)
    .set_axis(titles, axis=1)
    .rename_axis("Days"),
    "LHARG's $\\log \\mathbb E\\, e^{-3X}$ from its long-run state, at the paper's estimates for 1990 to 2007."
    + " A dash is a value that does not exist."
    * bool(recursion.isna().any(axis=None)),
    recursion,
)

# %% [markdown]
# (lharg-kernel)=
# ## From premia to prices
#
# The pricing kernel has premia $\nu$ for variance and $\mu$ for direction, in both the continuous part and the jumps:
#
# $$
# \begin{aligned}
# M_t \propto \exp \big( & {-\nu_c} \text{CRV}_t - \mu_c \sqrt{\text{CRV}_t}\, Z_t \\
# & {-\nu_j} \text{JRV}_t - \mu_j \textstyle\sum_i X_{t,i} \big) .
# \end{aligned}
# $$ (eq-lharg-kernel)
#
# The discounted price must be a martingale, which fixes $\mu_c = \lambda_c$ and
# $\mu_j = \tfrac12 + [\Lambda + m (1 + 2 \nu_j \delta^2)] / \delta^2$. A gamma, a normal or a Poisson law that is tilted in this way stays in
# its family, so under $\mathbb Q$ we have the same model with other parameters. Both $\theta$ and $\Theta_t$ are multiplied by
# $1 / [1 + \theta (\nu_c - \lambda_c^2 / 2)]$, and $\gamma^* = \gamma + \lambda_c$.[^map] A jump has
#
# $$
# \begin{aligned}
# \delta^{*2} &= \delta^2 / (1 + 2 \nu_j \delta^2), \\
# \Lambda^* &= \Lambda - (\mu_j + 2 \nu_j \Lambda)\, \delta^{*2} ,
# \end{aligned}
# $$ (eq-lharg-jumps)
#
# and $\chi_t$, $\bar\omega$ and $\zeta$ are multiplied by $\mathbb E \exp(-\mu_j X_{t,i} - \nu_j X_{t,i}^2)$.
# Negative premia $\nu$ thus make variance higher and more persistent, and jumps larger and more frequent.
#
# [^map]: The paper's (C.4) scales the $\beta$ of the form with leverage $(Z - \gamma \sqrt{\text{CRV}})^2$, not those of its
#     tables. Its $\delta^* = \delta$ there, and the $\delta$ in its (2.11), must mean $\kappa$.
#
# BPJVM takes the same *variance* kernel, with RBV and RJV.[^sign] It also has its own *directional* one, which lowers
# $\gamma$ by a premium $\chi_0$ and tilts each jump by $e^{\nu_3 X_{t,i}}$.
#
# [^sign]: The paper's Appendix D.2 defines its functions with $x - y$ and calls them at $y = -\mu$. The kernel must enter as
#     $z - \mu$, or the price is no martingale under the conditions of D.1.
#
# We turn each generating function into prices by expanding the density of $X$ in a cosine series.
# As in the paper, we set every $\lambda$ to zero, sort the quotes into five ranges of moneyness and four of
# maturity, and choose the premia that bring the cells' mean implied volatilities closest to the market's.
# The search starts from no premia and from four or eight other points.
# Estimating the other parameters anew, with the $\lambda$ held at zero, is our own step.
#
# {{ panel }} Each quote is priced from the state after its day's close, though the SPX quotes were taken during the
# day, so the models see some hours that the market had not.

# %%
priced = {}
if everything is not None:
    limits = QuoteFilters(**premia_fit.FILTERS)
    kept, _ = filter_quotes(everything, limits)
    panel = premia_fit.on_grid(kept, every=page.size(quick=5, paper=1))
    priced = premia_fit.fit_premia(table, panel)

# %% tags=["hide-input"]
if priced:
    for each in priced.values():
        for trouble in each.troubles:
            page.caution(literal(trouble))
    vols = premia_fit.volatilities(priced)
    overall = premia_fit.overall_errors(vols, panel)
    bare = premia_fit.overall_errors(
        premia_fit.volatilities(priced, "none"), panel
    ).iloc[-1]
    by_cell = ivrmse(vols, panel, ["moneyness", "maturity"])
    neutral = pd.DataFrame(
        {
            label: each.neutral_persistence
            for label, each in priced.items()
        }
    ).T
    premia = pd.DataFrame(
        {label: each.premia.params for label, each in priced.items()}
    ).T
    cells = pd.DataFrame(
        {
            "Premia": {
                label: show.premia_cell(each.premia.params.map(number))
                for label, each in priced.items()
            },
            "Persistence, variance": neutral["variance"].map(
                fixed, decimals=3
            ),
            "Persistence, intensity": neutral["intensity"].map(
                fixed, decimals=3
            ),
            "Jump variation": {
                label: fixed(each.jump_factor)
                for label, each in priced.items()
            },
            "Error, no premia": bare.map(fixed),
            "Error": overall.iloc[-1].map(fixed),
            "Reached": {
                label: "{1} of {0}".format(*each.premia.evidence)
                for label, each in priced.items()
            },
        }
    )
    page.table(
        "tab-lharg-premia",
        cells.rename_axis("Model"),
        "The calibrated premia, the two persistences under $\\mathbb Q$, the expected jump variation under $\\mathbb Q$ as a multiple of that under $\\mathbb P$, and the root mean square error in implied volatility, in points. “Reached” counts the starts that ended at these premia's distance.",
        premia.join(neutral).assign(bare=bare, error=overall.iloc[-1]),
    )
    if page.replicates:
        page.table(
            "tab-lharg-their-premia",
            show.printed_premia(published),
            "The paper's premia, from its Tables 1, 3 and 4.",
        )
    page.figure(
        "fig-lharg-surface",
        show.plot_surfaces(
            {label: each.premia.surface for label, each in priced.items()}
        ),
        "The cells to which the premia are calibrated: the market's mean implied volatility in each, and the models'.",
        alt="Market and model implied volatilities by moneyness, in four ranges of maturity",
    )
    rivals = overall.columns.drop(ARJ)
    ratios = overall[rivals].rdiv(overall[ARJ], axis=0)
    cells = overall[rivals].map(fixed) + " (" + ratios.map(fixed) + ")"
    if page.replicates:
        cells = pd.concat([cells, show.printed_overall(their_errors)])
    page.table(
        "tab-lharg-overall",
        cells.rename_axis("Strike over spot"),
        "Each rival's root mean square error in implied volatility, in points. In brackets, LHARG-ARJ's error divided by it: below one, LHARG-ARJ is better."
        + " The paper's rows are from its Table 5." * page.replicates,
        overall,
    )
    for rival, item in zip(
        rivals,
        [
            "Tables 6 and 7",
            "Tables 8 and 9, A and B",
            "Tables 8 and 9, C and D",
        ],
        strict=True,
    ):
        page.table(
            f"tab-cells-{rival.lower().replace(' ', '-')}",
            show.grid_table(by_cell, rival, ARJ),
            f"{rival}: the error in each cell, and in brackets LHARG-ARJ's divided by it."
            + f" This is the form of the paper's {item}."
            * page.replicates,
            by_cell,
        )
    simulated = pd.concat(
        {
            label: premia_fit.against_simulation(each, paths, seed)
            for label, each in priced.items()
        },
        names=["model"],
    )
    cells = simulated.reset_index(["steps", "strike"]).drop(
        columns="growth"
    )
    page.table(
        "tab-lharg-simulated",
        cells.map(fixed)
        .assign(steps=cells["steps"])
        .set_axis(
            [
                "Days",
                "Strike",
                "Transform",
                "Simulated",
                "Standard error",
            ],
            axis=1,
        )
        .rename_axis("Model"),
        "Implied volatilities from the last day's state, at the 1%, 50% and 99% quantiles of the price.",
        simulated,
        folded="Prices from the generating functions, against simulation",
    )
    free = lharg.FREE_BPJVM.fit(table.loc[: panel["date"].max()])
    unpriced = premia_fit.unpriced_share(
        free, table, panel.iloc[:: 1 + len(panel) // 20]
    )
    later = table.loc[: panel["date"].min()].index
    later = table.loc[later[len(later) // 2] :]
    recent = premia_fit.fit_premia(later, panel, ["LHARG"])["LHARG"]
    growth = simulated["growth"].abs().groupby("model").max()
    gaps = (simulated["cos"] - simulated["simulated"]).abs()
    page.glue(
        panel=f"There are {fixed(len(panel), 0)} out-of-the-money quotes, of 10 to 365 days and worth at least 0.05"
        + page.size(quick=", from every fifth expiry", paper="")
        + f". The estimates use the days up to {date(panel['date'].max())}, the last of their dates.",
        outcome=f"Over all quotes the lowest error is that of {overall.iloc[-1].idxmin()}, {fixed(overall.iloc[-1].min())} points, "
        f"and the highest is {fixed(overall.iloc[-1].max())}. The free BPJVM, fitted to the same days, fails to price "
        f"{percent(unpriced)} of a sample of the quotes. The paper does report prices from it, and our reconstruction or our cosine "
        "series may differ from its authors'.\n\nIn {numref}`tab-lharg-premia`, a persistence above one under $\\mathbb Q$ still gives prices, but "
        "means a state that grows without limit. A jump variation near zero means that the calibration has switched the jumps off, "
        "and the size of $\\nu_j$ then says nothing more.\n\n"
        "A premium is a gap between the options and the sample's long-run variance, so it depends on the sample. LHARG's $\\nu_c$ is "
        f"{number(premia['nu_c']['LHARG'])} above, and {number(recent.premia.params['nu_c'])} if the model is estimated from "
        f"{date(later.index[0])} on. The premia are fitted to the cells' means, so they need not lower the error over all quotes.\n\n"
        f"Under all four kernels, the logarithm of the expected price over the forward is within {number(max(growth.max(), 1e-15), 1)} of zero. The "
        f"generating functions and simulation differ by at most {fixed(gaps.max())} volatility points, where the standard error is "
        f"{fixed(simulated['std_err'][gaps.idxmax()])}. The gap may be due to the floor on $\\Theta_t$, "
        "which {eq}`eq-lharg-recursion` ignores.",
    )
else:
    page.glue(
        panel="This run has no quotes that match its intraday prices.",
        outcome="To calibrate the premia, give options on the same asset with `--quotes`.",
    )

# %% [markdown]
# {{ outcome }}

# %% [markdown] tags=["published"]
# (lharg-verdicts)=
# ## Verdicts
#
# Levels are not comparable, since the instrument or the years differ. Nor are the contests with BPJVM on options,
# since ours is constrained. A statement about several cases is reproduced if it holds in all, and close if in three
# quarters. Tests are at 5% unless the paper names a level. Where the paper judges serial dependence from a plot, we
# use Ljung and Box's test. A statement that differs here has failed to carry over to our data, and may well hold on
# the paper's.
#
# **We changed these rules after seeing the results.**
#
# - The paper's Figure 3 is judged with no cap on either measure. We first set the capped CRV against BPJVM's
#   variance, and the cap decided the verdict.
# - The intensity's persistence is judged on 2007 to 2011 alone, the one period that we share in full.
# - The sign of the premia is not comparable, since it depends on the sample. Nor is the regression's slope, which our cap
#   pushes up.
# - The contests of LHARG-ARJ with LHARG on options are not comparable if the calibration leaves under a tenth of the jump
#   variation. They then say nothing of jumps, whichever model wins.
# - Two $R^2$ within 0.005 are a tie. A tie counts as close, since the paper calls the two models comparable.
# - A parameter on a bound is left out of the count of those within two standard errors.

# %% tags=["remove-input"]
if page.replicates:
    for item, label, family in [
        ("Table 1", ARJ, ARJ),
        ("Table 3", "LHARG", "LHARG"),
        ("Table 4", FREE, "BPJVM"),
    ]:
        for title, years, ours in zip(
            periods,
            ["1990–2007", "2007–2011"],
            ["SPY, from 2001 only", "SPY"],
            strict=True,
        ):
            fit = fits[label][title]
            near = lharg.near_published(
                fit, theirs[family, matched[title]]
            )
            page.record(
                item,
                f"{family}: estimates for {years}",
                "futures",
                f"{ours}; {near.sum()} of {len(near)} within two joint standard errors"
                + f", leaving out {len(fit.on_bound)} on a bound"
                * bool(fit.on_bound),
                "not comparable",
            )
        page.record(
            item,
            f"{family}: persistence of the variance, 2007–2011",
            float(theirs[family, "second"]["estimate"]["variance"]),
            round(facts[label]["variance"].iloc[-1], 5),
            "not comparable",
        )
        ratios_to_error = pd.concat(
            (each.params / each.std_errors["sandwich"]).filter(
                like="lambda_"
            )
            for each in fits[label].values()
        )
        tally(
            page,
            item,
            f"{family}: no premium on direction is significant",
            ratios_to_error.abs() < 1.96,
        )
    arj = pd.DataFrame([fit.params for fit in fits[ARJ].values()])
    tally(
        page,
        "Table 1",
        "A fall raises the next day's variance",
        arj["alpha_d"] * arj["gamma"] > 0,
        "periods",
    )
    zeta, lasting = arj["zeta"].iloc[-1], facts[ARJ]["intensity"]
    page.claim(
        "Table 1",
        "From 2007 to 2011 a jump raises the intensity of jumps, whose persistence is above 0.99",
        theirs[ARJ, "second"]["estimate"]["intensity"],
        fixed(lasting.iloc[-1], 4),
        zeta > 0 and lasting.iloc[-1] > 0.99,
    )
    page.record(
        "Table 1",
        "The intensity's persistence, 1990–2007",
        theirs[ARJ, "first"]["estimate"]["intensity"],
        f"{fixed(lasting.iloc[0], 3)}, from 2001 only",
        "not comparable",
    )
    spread = listed(
        number(fit.std_errors["sandwich"]["lambda_j"], 2)
        for fit in fits[ARJ].values()
    )
    show.count_only(
        page,
        "Section 3.2",
        "Jumps add leverage: the covariances of (2.9) and (2.11) with the next day's jumps are negative",
        lharg.jump_leverage(arj) < 0,
        f"periods; that needs a jump premium below about 0.5, and its standard errors are {spread}",
    )
    page.record(
        "Table 1",
        "Jumps improve on LHARG's likelihood",
        "higher",
        "the two are of different observations; on the return alone, the mean log score is "
        f"{fixed(scores[ARJ], 4)} against LHARG's {fixed(scores['LHARG'], 4)}",
        "not comparable",
    )
    page.record(
        "Section 4.2",
        "The jumps' share of the variation, by period",
        f"{listed(their_shares.map(percent))} from its means; printed as 18% and 9%",
        f"{listed(percent(share, 1) for share in shares)}; it depends on the test's size, which the paper does not give",
        "not comparable",
    )
    page.record(
        "Table 2",
        "The models' features",
        "a list",
        "nothing to test",
        "not comparable",
    )
    tally(
        page,
        "Table 4",
        "BPJVM's variance has persistence above 0.99, and LHARG-ARJ's below 0.9",
        (facts[FREE]["variance"] > 0.99) & (facts[ARJ]["variance"] < 0.9),
        "periods",
    )
    tally(
        page,
        "Figure 3",
        "BPJVM's variance is more autocorrelated than CRV, on average over 60 lags",
        mean_memory["h_z"] > mean_memory["uncapped"],
        "periods, with neither capped",
    )
    jumpy = [
        lharg.ljung_box_pvalues(memory[name][["jrv", "rjv"]], len(days))
        < 0.05
        for name, days in periods.items()
    ]
    tally(
        page,
        "Figure 3",
        "JRV and RJV are significantly autocorrelated in each period",
        jumpy,
    )
    tally(
        page,
        "Section 3.3",
        "Jarque–Bera rejects normal shocks at 1%",
        moments["jarque_bera_p"] < 0.01,
        "models",
    )
    shape = moments[["skewness", "excess_kurtosis"]].abs()
    tally(
        page,
        "Section 3.3",
        "Allowing for observed jumps brings the return shocks' skewness and excess kurtosis nearer to zero",
        shape.loc[ARJ] < shape.loc["LHARG"],
    )
    tally(
        page,
        "Figure 4",
        "LHARG-ARJ's return shocks, and their powers, show no serial dependence",
        dependence > 0.05,
        "powers",
    )
    page.record(
        "Figure 5",
        "LHARG-ARJ: share of variance explained",
        their_diagnostics["r2"][ARJ],
        round(lines["r2"][ARJ], 2),
        "not comparable",
    )
    sides = [
        f"{fixed(each[ARJ], digits)} against {fixed(each['LHARG'], digits)}"
        for each, digits in [
            (their_diagnostics["r2"], 2),
            (lines["r2"], 4),
        ]
    ]
    gain = lines["r2"][ARJ] - lines["r2"]["LHARG"]
    verdict = "reproduced" if gain > 0 else "differs"
    page.record(
        "Figure 5",
        "LHARG-ARJ explains slightly more of the next day's variance than LHARG",
        *sides,
        "close" if abs(gain) < 0.005 else verdict,
    )
    show.count_only(
        page,
        "Figure 5",
        "The regression's slope is above one",
        lines["slope"] > 1,
        "models; our cap pushes it up",
    )

if page.replicates and priced:
    signs = (
        premia.loc[["LHARG", ARJ], ["nu_c", "nu_j"]].stack().dropna() < 0
    )
    show.count_only(
        page,
        "Tables 1, 3",
        "The variance premia are negative",
        signs,
        f"premia; the sign depends on the sample, and LHARG's is {number(recent.premia.params['nu_c'])} "
        f"if estimated from {later.index[0].year}",
    )
    tally(
        page,
        "Corollary 4",
        "At the calibrated premia, the generating functions keep the price a martingale",
        growth < 1e-9,
        "kernels, over 5 and 63 days",
    )
    factor = priced[ARJ].jump_factor
    judge = show.count_only if factor < premia_fit.JUMPS_OFF else tally
    for item, claim, errors, cases in [
        (
            "Table 5",
            "LHARG-ARJ prices better than LHARG",
            overall,
            "ranges",
        ),
        (
            "Tables 6, 7",
            "LHARG-ARJ beats LHARG up to 50 days",
            by_cell.xs("up to 50", level="maturity"),
            "cells",
        ),
        (
            "Tables 6, 7",
            "LHARG-ARJ beats LHARG on the deepest puts",
            by_cell.loc["0.8 to 0.9"],
            "cells",
        ),
    ]:
        gains = 1 - errors[ARJ] / errors["LHARG"]
        note = (
            f"{cases}, with a median gain of {percent(gains.median(), 1)}; "
            f"the calibration multiplies the jump variation by {fixed(factor)}"
        )
        judge(page, item, claim, gains > 0, note)
    five = their_errors.query(
        "maturity == 'all' and moneyness == '0.8 to 1.2'"
    ).set_index("rival")
    for rival in rivals[1:]:
        quoted = listed(five.loc[rival, "ratio"])
        page.record(
            "Table 5",
            f"LHARG-ARJ's error over that of {rival}",
            quoted,
            round(ratios[rival].iloc[-1], 2),
            "not comparable",
        )
    constrained = "; our BPJVM is constrained"
    show.count_only(
        page,
        "Table 5",
        "The variance kernel improves BPJVM's prices",
        overall["BPJVM variance"] < overall["BPJVM directional"],
        "ranges" + constrained,
    )
    wins = by_cell[rivals[1:]].gt(by_cell[ARJ], axis=0)
    deep = wins.index.isin(["0.8 to 0.9", "1.1 to 1.2"], "moneyness")
    surfaces = pd.concat(
        priced[rival].premia.surface for rival in rivals[1:]
    ).xs("over 160", level="maturity")
    for claim, cases in [
        (
            "LHARG-ARJ beats BPJVM beyond 160 days",
            wins.xs("over 160", level="maturity"),
        ),
        ("LHARG-ARJ beats BPJVM deep out of the money", wins[deep]),
        (
            "BPJVM over-prices options beyond 160 days",
            surfaces["model"] > surfaces["market"],
        ),
    ]:
        note = "cells of the two kernels" + constrained
        show.count_only(page, "Tables 8, 9", claim, cases, note)

# %% tags=["remove-input", "published"]
page.verdicts(
    "tab-lharg-verdicts",
    {
        "Table 1": "tab-arj-estimates",
        "Section 3.2": "tab-arj-estimates",
        "Table 3": "tab-lharg-estimates",
        "Table 4": "tab-bpjvm-free-estimates",
        "Figure 3": "fig-lharg-persistence",
        "Section 3.3": "tab-lharg-diagnostics",
        "Figure 4": "fig-lharg-shocks",
        "Figure 5": "fig-lharg-forecasts",
        "Tables 1, 3": "tab-lharg-premia",
        "Corollary 4": "tab-lharg-simulated",
        "Table 5": "tab-lharg-overall",
        "Tables 6, 7": "tab-cells-lharg",
        "Tables 8, 9": "tab-cells-bpjvm-variance",
    },
)

# %% [markdown]
# (lharg-figures)=
# ## Checks that need no data
#
# Each ratio in the paper's Tables 6 to 9 is LHARG-ARJ's error over a rival's, so multiplying back must give one
# error for each cell, whichever the rival. Rounding allows a gap of 2%. The panels for BPJVM's two kernels agree in
# {{ kernels_agree }} of the 40 cells. Those for LHARG agree with them in {{ tables_agree }}, and differ by up to
# {{ tables_gap }}. In its Table 5 all three rivals agree in {{ overall_agree }} columns. Our copy is the accepted
# manuscript, and the journal's tables may differ.
#
# Its Table 1 prints $\alpha_w = 0.67$ for 2007 to 2011, where its Table 3 has 0.053 with much the same standard
# error. In simulation, $\Theta_t$ is negative on {{ as_printed }} of days at 0.67, and on {{ tenth }} at 0.067,
# which we take to be meant. And at Table 1's premia for 1990 to 2007, the intensity has persistence {{ neutral }}
# under $\mathbb Q$.
#
# The starred parameters give a martingale by construction, so that alone cannot test Propositions 2 and 3. For those we
# integrate one day's kernel {eq}`eq-lharg-kernel` against the physical law, at Table 1's figures for 1990 to 2007, and
# allow an error of $10^{-9}$ in $\log \mathbb E^{\mathbb Q} e^{zX}$.

# %% tags=["remove-input"]
apart, apart_overall = (
    (each.div(each["BPJVM variance"], axis=0) - 1).abs()
    for each in (
        premia_fit.implied_arj_errors(their_errors),
        premia_fit.implied_arj_errors(their_errors, overall=True),
    )
)
agree = apart < 0.02
overall_agree = (
    f"{(apart_overall < 0.02).all(axis=1).sum()} of {len(apart_overall)}"
)
misprint = lharg.as_params(sj.LHARG(), theirs[ARJ, "second"]["estimate"])
page.glue(
    overall_agree=overall_agree,
    kernels_agree=fixed(agree["BPJVM directional"].sum(), 0),
    tables_agree=fixed(agree["LHARG"].sum(), 0),
    tables_gap=percent(apart["LHARG"].max()),
    as_printed=percent(lharg.floored_share(misprint, seed), 1),
    tenth=percent(
        lharg.floored_share(misprint | {"alpha_w": 0.067}, seed), 1
    ),
    neutral=fixed(
        lharg.neutral_intensity_persistence(
            theirs[ARJ, "first"]["estimate"]
        ),
        3,
    ),
)
alone = on_design(page, "The paper's own figures")
tally(
    alone,
    "Tables 6 to 9",
    "The tables against LHARG and against BPJVM imply the same error for LHARG-ARJ",
    agree["LHARG"],
    f"cells of the accepted manuscript, but in {overall_agree} columns of Table 5",
)
for column, claim, source in [
    ("printed", "as printed", "holds"),
    ("shifted", "with the lags shifted", "not printed: our correction"),
]:
    agrees = (
        recursion[column] - recursion["simulated"]
    ).abs() < 3 * recursion["std_err"]
    alone.record(
        "Proposition 1",
        f"(A.2) {claim} is within three standard errors of simulation",
        source,
        f"in {agrees.sum()} of {len(agrees)} horizons",
        grade(1 - agrees.mean(), 0, 0.25),
    )
kernel = lharg.kernel_check(theirs[ARJ, "first"]["estimate"])
for item, claim, error in [
    (
        "Proposition 2",
        "The no-arbitrage conditions (2.14) make the discounted price a martingale",
        abs(kernel["kernel"][1.0]),
    ),
    (
        "Proposition 3",
        "Under the pricing kernel, the next day's return is LHARG-ARJ's with the starred parameters",
        (kernel["kernel"] - kernel["mapped"]).abs().max(skipna=False),
    ),
]:
    found = f"within {number(max(error, 1e-15), 1)}, by integration"
    alone.claim(item, claim, "holds", found, error < 1e-9)
alone.verdicts(
    "tab-lharg-alone", {"Proposition 1": "tab-lharg-recursion"}
)

# %% [markdown]
# ## What follows
#
# With the variance in plain sight, estimation is quick and needs no filter. In exchange, the model inherits every
# choice made in measuring: the level of the jump test, the cap, and one factor for all nights. And with
# $\lambda_j = 0$ the kernel can widen the jumps but hardly moves their mean, so they add curvature to a smile and
# little slope. Whether the extra data pay is a matter for [the next chapter](#chapter-observed-or-filtered).
#
# ## Exercises
#
# **1.** Fit LHARG-ARJ by the paper's likelihood (3.1), of squared sizes. Then show that this likelihood's jump term
# cannot tell $\Lambda$ from $-\Lambda$.

# %% tags=["solution"]
days = list(periods.values())[-1]
squared = sj.LHARGARJ(sizes="squared")
estimate = squared.fit(days).params
for mean in (estimate["Lambda"], 0.002, -0.002):
    fit = squared.fix(days, dict(estimate) | {"Lambda": mean})
    term = lharg.facts(fit)["jumps"]
    print(f"Lambda {mean:9.6f}: jump term {term:.4f}")

# %% [markdown]
# **2.** Is the intensity's memory a matter of the test's level? Flag days by the statistic C-Tz at three levels,
# and see whether one flagged day predicts others in the month after.

# %% tags=["solution"]
for level, critical in [(0.05, 1.645), (0.01, 2.326), (0.001, 3.090)]:
    flagged = (table["ctz"] > critical).astype(float)
    link = flagged.corr(flagged.shift().rolling(22).mean())
    share = flagged.mean()
    print(f"{level:.1%}: {share:.1%} of days, correlation {link:.3f}")
