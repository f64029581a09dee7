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
from scorejump.data import open_returns
from scorejump.models.garch.affine import VARIANCE_FLOOR
from scorejump.plotting.axes import panels, through_time
from scorejump.plotting.style import GREY, INK, colour
from scorejump.replication.common import comparison
from scorejump.report.checks import (
    as_printed,
    last_digit,
    published_table,
)
from scorejump.report.estimates import (
    criteria_table,
    estimates_caption,
    estimates_table,
    parameter_verdicts,
    published_params,
    weakest,
)
from scorejump.report.page import BALLESTRA, Page
from scorejump.report.plots import plot_states
from scorejump.report.text import (
    date,
    fixed,
    listed,
    number,
    percent,
    symbol,
)
from scorejump.report.views import tally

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

# %% tags=["hide-input"]
figure, axes = panels(height=2.6)
through_time(axes, 100 * returns, INK, linewidth=0.4)
axes.set_ylabel("Log return, %")
page.figure(
    "fig-returns",
    figure,
    "The daily log returns to which the models are fitted.",
    alt="A line of daily log returns, in percent, against the date over the whole sample.",
)

statistics = comparison.describe(returns)
rows = {"This sample": statistics.map(number, digits=4)}
theirs = published_table("ballestra-moments").iloc[0]
reported = published_table("ballestra-criteria").set_index("model")
if page.replicates:
    rows["Published"] = theirs.str.replace("-", "−")
titles = ["Mean", "Standard deviation", "Skewness", "Kurtosis"]
cells = pd.DataFrame(rows).T.set_axis(titles, axis=1)
page.table(
    "tab-returns",
    cells,
    "Moments of the daily log returns.",
    statistics.to_frame("value"),
)
for name, printed in theirs[["skewness", "kurtosis"]].items():
    digit = last_digit(printed)
    page.compare(
        "Table 2",
        f"{name.capitalize()} of returns",
        printed,
        statistics[name],
        (digit, 5 * digit),
    )
page.glue(
    worst=percent(returns.min(), 1),
    worst_day=date(returns.idxmin()),
    kurtosis=fixed(statistics["kurtosis"], 1),
)

# %% [markdown]
# The sample has {{ days }} returns of {{ label }}, from {{ first }} to {{ last }}. The worst was
# {{ worst }}, on {{ worst_day }}, and the kurtosis is {{ kurtosis }}, where a normal's is 3. The
# risk-free rate is set to zero, so the premia below absorb it.

# %% tags=["remove-input", "published"]
if page.replicates:
    page.compare(
        "Figure 2",
        "Number of daily returns from 1990 to 2019",
        7559,
        len(returns),
        (0, 1),
    )
    total = open_returns("sp500-total-return", stand_in=True)
    claim = "The data are total returns, on which SDJ has the published log-likelihood"
    printed = reported.loc["SDJ", "loglikelihood"]
    if total.origin == "dataset":
        with_dividends = sj.SDJ().fit(
            total.returns[BALLESTRA.start : BALLESTRA.end]
        )
        page.compare(
            "Section 4",
            claim,
            printed,
            with_dividends.loglikelihood,
            (0.1, 2),
        )
    else:
        page.record(
            "Section 4",
            claim,
            float(printed),
            "needs the data set sp500-total-return",
            "not comparable",
        )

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
criteria = pd.concat(
    [
        comparison.criteria(fits.values()),
        comparison.peer_criteria(returns),
    ]
)

# %% tags=["hide-input"]
page.vet(*fits.values())
page.table(
    "tab-criteria",
    criteria_table(
        criteria, reported["loglikelihood"] if page.replicates else None
    ),
    "The fit of each model, with the best of each column in bold; $k$ counts its parameters. “Set aside” is the "
    "log-likelihood of the highest maximum past the limit on the intensity, if it beats the estimate. The last four models have no jumps but fat-tailed "
    "shocks, and are estimated by the `arch` package.",
    criteria,
)
bic = criteria["bic"]
for label, printed in reported["loglikelihood"].items():
    page.compare(
        "Table 1",
        f"{label} log-likelihood",
        printed,
        fits[label].loglikelihood,
        (0.1, 2),
    )
contests = [
    ("SDJ", "GARCHJ"),
    ("SDSDJ-1", "DVSDJ"),
    ("SDSDJ-2", "DVSDJ"),
    ("SDSDJ-1", "SDJ"),
    ("DVSDJ", "GARCHJ"),
    ("SDSDJ-1", "SDSDJ-2"),
]
for one, other in contests:
    lead, their_lead = (
        float(each[other]) - float(each[one])
        for each in (bic, reported["bic"])
    )
    claim = f"{one} leads {other} on BIC"
    if other == "SDJ":
        claim = f"A moving jump intensity improves the fit: {claim}"
    found = (
        f"{'leads' if lead > 0 else 'trails'} by {fixed(abs(lead), 0)}"
    )
    if fits[one].on_bound or fits[other].on_bound:
        page.record(
            "Section 4.1",
            claim,
            f"leads by {fixed(their_lead, 0)}",
            f"{found}, with a fit on a bound",
            "not comparable",
        )
    else:
        page.claim(
            "Section 4.1",
            claim,
            f"leads by {fixed(their_lead, 0)}",
            found,
            lead > 0,
        )
tally(
    page,
    "Abstract",
    "The score-driven models fit the returns better than their GARCH counterparts",
    [bic[one] < bic[other] for one, other in contests[:2]],
    "contests by BIC",
)


def contest(one: str, other: str) -> str:
    if not criteria.loc[[one, other], "converged"].all():
        return f"{one} and {other} cannot be ranked"
    winner, loser = sorted([one, other], key=bic.get)
    return (
        f"{winner} leads {loser} by {fixed(bic[loser] - bic[winner], 0)}"
    )


unlimited = bic - 2 * (
    criteria["set_aside"] - criteria["loglikelihood"]
).fillna(0)
ranked = bic + 1e9 * ~criteria["converged"]  # failed fits come last
peers = ranked.drop(list(fits))
page.glue(
    constant=contest("SDJ", "GARCHJ"),
    dynamic=contest("SDSDJ-1", "DVSDJ"),
    moving=contest("SDSDJ-1", "SDJ"),
    best_jump=ranked[list(fits)].idxmin(),
    best_peer=peers.idxmin(),
    best=ranked.idxmin(),
    best_unlimited=unlimited.idxmin(),
    against_peers=contest(ranked[list(fits)].idxmin(), peers.idxmin()),
)

# %% [markdown]
# Read {numref}`tab-criteria` by BIC, where lower is better. With a constant intensity, {{ constant }}.
# With a moving one, {{ dynamic }}. As for letting the intensity move at all, {{ moving }}.
#
# The best of the first seven models is {{ best_jump }}, and the best of the last four is {{ best_peer }}.
# Between the two, {{ against_peers }}. Our limit on the intensity can matter here. With it the
# best model of all is {{ best }}; if the peaks set aside are let in, it is {{ best_unlimited }}.
#
# ## The estimates
#
# Each table gives three standard errors: from the Hessian, from the outer product of the daily gradients,
# and from the sandwich of the two. In a long sample they agree if the model is right. Where they do not,
# the sandwich is the one to trust.

# %% tags=["hide-input"]
estimates = dict(
    list(
        published_table("ballestra-estimates").groupby(
            "model", sort=False
        )
    )
)
for label, fit in fits.items():
    cells, values = estimates_table(
        fit, estimates.get(label) if page.replicates else None
    )
    name = f"tab-{label.lower().replace(' (', '-').rstrip(')')}"
    folded = (
        ""
        if label in ("SDJ", "SDSDJ-1", "GARCHJ")
        else f"The estimates of {label}"
    )
    page.table(
        name,
        cells.rename_axis("Parameter"),
        estimates_caption(fit),
        values,
        folded,
    )

# %% tags=["hide-input", "published"]
if page.replicates:
    for label, printed in estimates.items():
        verdicts = parameter_verdicts(fits[label], printed)
        agreeing = f"{verdicts.count('reproduced')} agree"
        page.record(
            "Table 1",
            f"{label} estimates",
            f"{len(verdicts)} values",
            agreeing,
            weakest(verdicts),
        )
    ratios = {}
    for label in ("SDJ", "SDSDJ-1"):
        their_errors = (
            estimates[label]
            .set_index("parameter")["std_err"]
            .astype(float)
        )
        ratios[label] = (fits[label].std_err / their_errors).median()
        page.compare(
            "Table 1",
            f"{label} standard errors: median of ours over the published",
            1,
            ratios[label],
            (0.25, 1),
        )

    at_theirs = {
        label: fits[label].model.fix(
            returns, published_params(estimates[label])
        )
        for label in ("SDSDJ-2", "DVSDJ")
    }
    dvsdj = at_theirs["DVSDJ"].params
    variance = at_theirs["SDSDJ-2"].states["variance"]
    floored = (
        at_theirs["DVSDJ"].states["variance"].le(VARIANCE_FLOOR).mean()
    )
    page.claim(
        "Table 1",
        "SDSDJ-2's printed estimates give a stable filter on the returns",
        "stable",
        f"daily variance up to {number(variance.max(), 2)}",
        variance.max() < 1,
    )
    page.claim(
        "Table 1",
        "DVSDJ's printed estimates keep its variance positive",
        "positive",
        f"on its floor on {percent(floored)} of days",
        floored == 0,
    )
    page.glue(
        sdj_ratio=fixed(ratios["SDJ"], 0),
        sdsdj_ratio=fixed(ratios["SDSDJ-1"], 0),
        root_days=fixed(len(returns) ** 0.5, 0),
        bounded=listed(
            map(symbol, fits["SDSDJ-2"].on_bound), "no parameter"
        ),
        excess=fixed(
            -dvsdj["omega_h"] / (dvsdj["gamma_h"] * dvsdj["e_h"] ** 2), 0
        ),
        blow_up=number(variance[variance > 1].iloc[0], 1),
        blow_up_day=date(variance[variance > 1].index[0]),
        floored=percent(floored),
        dvsdj_gain=fixed(
            fits["DVSDJ"].loglikelihood
            - float(reported.loc["DVSDJ", "loglikelihood"]),
            1,
        ),
        dvsdj_chi=fixed(fits["DVSDJ"].states["intensity"].median()),
        damped=fixed(fits["SDSDJ-2 (damped)"].loglikelihood),
    )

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
# to {{ blow_up }} on {{ blow_up_day }}. Our estimate is one of several peaks, has {{ bounded }} on a bound,
# and should not be read as the paper's. The damped form reaches a log-likelihood of {{ damped }}.
#
# **DVSDJ.** Its $\omega_h$ has to nearly cancel $\gamma_h e_h^2$. In our copy it is {{ excess }} times the size
# of that term, which suggests a slip in an exponent, and it leaves the variance on its floor on {{ floored }} of
# days. Our own search reaches a peak {{ dvsdj_gain }} points above the published one.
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

# %% tags=["hide-input"]
figure, axes = panels(height=3.2)
axes.plot(
    likelihood, color=colour("GARCHJ"), label="GARCHJ, with $c$ held"
)
axes.plot(
    c, garchj.loglikelihood, "o", color=colour("GARCHJ"), label="Estimate"
)
axes.axhline(
    fits["SDJ"].loglikelihood,
    color=colour("SDJ"),
    linestyle="--",
    linewidth=1,
    label="SDJ",
)
axes.axvline(0, color=GREY, linewidth=0.5)
if page.replicates:
    their_c = published_params(estimates["GARCHJ"])["c"]
    axes.plot(
        their_c,
        float(reported.loc["GARCHJ", "loglikelihood"]),
        "x",
        color=INK,
        markersize=8,
        label="Published",
    )
    held = sj.GARCHJ().fit(returns, fixed={"c": their_c})
    gain = garchj.loglikelihood - held.loglikelihood
    page.claim(
        "Table 1",
        "GARCHJ's published asymmetry c maximises its likelihood",
        f"c = {fixed(their_c, 3)}",
        f"c = {fixed(c, 1)} gains {fixed(gain, 1)}",
        gain <= 2,
    )
    page.glue(
        their_c=fixed(their_c, 3),
        held=fixed(held.loglikelihood),
        their_garchj=as_printed(reported.loc["GARCHJ", "loglikelihood"]),
    )
axes.set(xlabel="Asymmetry $c$", ylabel="Log-likelihood")
figure.legend(loc="outside upper center", ncols=4)
page.figure(
    "fig-profile",
    figure,
    "GARCHJ's highest log-likelihood at each value of its asymmetry $c$, beside SDJ's maximum.",
    alt="A curve of GARCHJ's log-likelihood against c, with a dot at the estimate and a level line at SDJ's log-likelihood.",
)
page.glue(
    verdict="reject symmetry"
    if garchj.loglikelihood - symmetric.loglikelihood > 1.92
    else "show no asymmetry",
    c=fixed(c, 1),
    garchj=fixed(garchj.loglikelihood),
    leverage=fixed(garchj.loglikelihood - symmetric.loglikelihood, 1),
)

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

# %% tags=["hide-input"]
period = (
    slice("2004", "2011")
    if page.replicates
    else slice(returns.index[20:][-2016:][0], None)
)
span = " to ".join(
    date(day) for day in returns.loc[period].index[[0, -1]]
)
page.figure(
    "fig-constant",
    plot_states(
        [fits["SDJ"], fits["GARCHJ"]],
        ["volatility", "skewness", "kurtosis"],
        period,
    ),
    f"The normal shock's volatility, and the return's skewness and kurtosis, in the models with a constant intensity, {span}.",
    alt="Six time series: columns for SDJ and GARCHJ, and rows for volatility, skewness and kurtosis.",
)
dynamic = [fits[label] for label in ("SDSDJ-1", "SDSDJ-2", "DVSDJ")]
page.figure(
    "fig-dynamic",
    plot_states(
        dynamic,
        ["volatility", "intensity", "skewness", "kurtosis"],
        period,
    ),
    f"The models with a moving intensity, {span}. The intensity is on a log scale.",
    alt="Twelve time series: columns for SDSDJ-1, SDSDJ-2 and DVSDJ, and rows for volatility, intensity, skewness and kurtosis.",
)
states = {label: fit.states for label, fit in fits.items()}
for label, moment, printed in published_table(
    "ballestra-extremes"
).itertuples(index=False):
    word, extreme = (
        ("Lowest", np.min)
        if moment == "skewness"
        else ("Highest", np.max)
    )
    item = "Figure 3" if label in ("SDJ", "GARCHJ") else "Figure 4"
    size = abs(float(printed))
    page.compare(
        item,
        f"{word} {moment} of {label}",
        printed,
        extreme(states[label][moment]),
        (0.02 * size, 0.1 * size),
    )
peaks = [
    states[label]["kurtosis"].max() for label in ("SDSDJ-1", "DVSDJ")
]
page.claim(
    "Figure 4",
    "SDSDJ-1 reaches a higher kurtosis than DVSDJ",
    "higher",
    " against ".join(map(fixed, peaks)),
    peaks[0] > peaks[1],
)
if page.replicates:
    for item, claim, reason in [
        (
            "Figure 4",
            "SDSDJ-2's intensity is smoother than SDSDJ-1's, with lower peaks",
            "we could not recover the published SDSDJ-2",
        ),
        (
            "Figures S1, S2",
            "The filtered states over all thirty years",
            "our copy has no supplement",
        ),
    ]:
        page.record(item, claim, "plotted", reason, "not comparable")
page.glue(zoomed=fixed(states["SDSDJ-1"].loc[period, "kurtosis"].max()))
shares = {
    label: 1 - each["variance"].sum() / each["total_variance"].sum()
    for label, each in states.items()
}
page.glue(
    shares=listed(
        f"{percent(shares[label])} in {label}" for label in reported.index
    )
)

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

# %% tags=["remove-input", "published"]
page.verdicts(
    "tab-estimation-verdicts",
    {
        "Abstract": "tab-criteria",
        "Figure 2": "fig-returns",
        "Table 2": "tab-returns",
        "Table 1": "tab-criteria",
        "Section 4.1": "tab-criteria",
        "Figure 3": "fig-constant",
        "Figure 4": "fig-dynamic",
    },
)

# %% [markdown]
# ## What follows
#
# A ranking by likelihood ranks the optimisers too, so look at `fit.climbs` before trusting a small lead.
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
