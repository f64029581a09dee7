# %% [markdown]
# (chapter-observed-or-filtered)=
# # Observed or filtered?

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
filters = {}  # changes to the quotes' filters, such as {"min_price": 0.375}
held_out = 0  # the last so many dates of quotes; 0 means a third of them

# %% tags=["remove-input"]
import numpy as np
import pandas as pd

import scorejump as sj
from scorejump.data import QuoteFilters, filter_quotes, load_vix
from scorejump.replication.alitab.exhibits import lharg as show
from scorejump.replication.alitab.experiments import (
    head_to_head,
    premia_fit,
)
from scorejump.replication.common import option_fit
from scorejump.replication.common.value_at_risk import SET_SIZE
from scorejump.report.page import ALITAB_BARS, IntradayPage
from scorejump.report.text import (
    date,
    fixed,
    listed,
    literal,
    number,
    percent,
)

page = IntradayPage(
    ALITAB_BARS, intraday, intraday_reading, start, end, profile, seed
)
measures = show.measures_of(page)
everything = show.quotes_of(page, quotes, quote_reading)

# %% [markdown]
# Two schools share one subject. {cite:t}`ballestra2023` infer variance and jumps from a single return a day.
# {cite:t}`alitab2019` measure them from intraday prices. Neither tests its models against the other's. What do
# hundreds of prices a day buy? And when both schools speak of a jump, do they mean the same thing?
#
# The [observed models](#chapter-lharg) are LHARG, LHARG-ARJ and BPJVM, the last with its variance kept positive. The
# [filtered ones](#chapter-estimation) are SDJ, SDSDJ-1, GARCHJ and DVSDJ. There is
# nothing to replicate here, so the page gives no verdicts.
#
# ## Tomorrow's return
#
# The likelihoods are of different observations, and we never compare them. But each model has a law for tomorrow's return,
# and that is common ground. For LHARG-ARJ we average over the variance that is not yet seen:
#
# $$
# \begin{aligned}
# f(R) &= \int \sum_{j} \pi_j\, \varphi (u_j;\, v + j \delta^2)\, g(v)\, dv , \\
# u_j &= R - (\lambda_c - \tfrac12) v - j (m + \Lambda) .
# \end{aligned}
# $$ (eq-lharg-density)
#
# Here $\pi_j$ are the Poisson weights, $\varphi(u; v)$ is the normal density of variance $v$, and $g$ is the
# non-central gamma density of tomorrow's CRV. The other letters are those of the [observed models](#chapter-lharg).
# Quadrature gives the quantiles too, so nothing here is simulated. We judge each law in three ways:
#
# - **Its variance** $V$, by the loss $\log V + \hat V / V$, where $\hat V$ measures the day's variance afterwards. If
#   that measure is unbiased, the true variance has the lowest mean loss.
# - **Its density**, by the log score $\log f(R)$.
# - **Its left tail**, by the hits and the quantile loss of its [Value-at-Risk](#chapter-value-at-risk).
#
# We use two measures $\hat V$. The *realized* one is the two-scale variance plus the squared overnight return, with no
# cap. A measure that is too low would reward low forecasts, so we scale it by one constant, here {{ proxy_scale }}, to
# the mean squared return of the days scored. No forecast sees that constant. The other is the squared daily return,
# which is noisy but owes nothing to intraday prices.
#
# All models get the same rolling window, and nothing after it. The cap on a day's variance looks only at earlier
# days. The chapter on the [observed models](#chapter-lharg) caps only CRV, but the cap moves the scores, so here
# BPJVM's RBV gets it too. The overnight factor is a parameter, and is estimated anew with the rest. We added the
# cap on RBV and the scale on the realized measure after seeing results without them.

# %%
refit_every = page.size(quick=250, paper=10)
origins = page.size(quick=500, paper=None)
result = head_to_head.forecast_tomorrow(measures, refit_every, origins)
losses = head_to_head.daily_losses(result, measures)
means, pvalues = head_to_head.rankings(losses, seed)

# %% tags=["hide-input"]
means[["var_0.01", "var_0.05"]] *= 1e4
means["log_score"] *= -1
titles = {
    "realized": ("Variance, realized", 3),
    "squared": ("Variance, squared return", 3),
    "log_score": ("Log score", 4),
    "var_0.01": ("1% VaR", 2),
    "var_0.05": ("5% VaR", 2),
}
cells = {
    title: show.ranked_cells(
        means[name], pvalues[name], decimals, SET_SIZE
    )
    for name, (title, decimals) in titles.items()
}
page.table(
    "tab-contest",
    pd.DataFrame(cells).rename_axis("Model"),
    "One day ahead, out of sample. A higher log score is better, and otherwise a lower loss; quantile losses are in basis "
    f"points. Bold marks the {percent(1 - SET_SIZE)} Model Confidence Set: the models that the data cannot tell from the best.",
    means.join(pvalues.add_suffix("_p")),
)
coverage = result.summary().droplevel("horizon")
cells = pd.DataFrame(
    {
        f"{percent(level)}: {title}": rows[name]
        .droplevel("level")
        .map(shown)
        for level, rows in coverage.groupby("level")
        for name, title, shown in [
            ("hit_rate", "hits", lambda x: percent(x, 1)),
            ("conditional_p", "$p$", lambda x: fixed(x, 3)),
        ]
    }
)
sources = result.sources()
cells["No maximum"] = (
    sources.drop(columns=["fitted", "narrowed"], errors="ignore")
    .sum(axis=1)
    .astype(int)
)
page.table(
    "tab-contest-coverage",
    cells.rename_axis("Model"),
    "How often each VaR was hit, with the $p$-value of the conditional coverage test. The last column counts the days whose "
    "forecast came from older parameters, an unconfirmed point or historical simulation.",
    coverage,
)
page.figure(
    "fig-advantage",
    show.plot_advantage(-losses["log_score"], "SDSDJ-1"),
    "Each model's running total of log score, less SDSDJ-1's. A line rises while its model forecasts better. The observed "
    "models are solid and the filtered ones dashed.",
    alt="Cumulative log score of six models relative to SDSDJ-1 through time",
)
observed = [model.label for model in head_to_head.OBSERVED]
best = (
    means.loc[observed, "log_score"].idxmax(),
    means["log_score"].drop(observed).idxmax(),
)
targets = losses["log_score"].index
page.glue(
    proxy_scale=fixed(
        head_to_head.realized_proxy(measures.loc[targets])[1]
    ),
    forecasts=fixed(len(targets), 0),
    first_target=date(targets[0]),
    last_target=date(targets[-1]),
    window=fixed(result.window, 0),
    refit_every=fixed(refit_every, 0),
    best_variance=means["realized"].idxmin(),
    variance_set=listed(pvalues.index[pvalues["realized"] >= SET_SIZE]),
    score_set=listed(pvalues.index[pvalues["log_score"] >= SET_SIZE]),
    tail_set=listed(pvalues.index[pvalues["var_0.01"] >= SET_SIZE]),
    best_observed=best[0],
    best_filtered=best[1],
    lead=fixed(
        252 * (means["log_score"][best[0]] - means["log_score"][best[1]]),
        1,
    ),
)
if profile == "quick":
    page.caution(
        "This is the quick profile, with few days and few refits, so its rankings can differ from those of "
        "`scorejump run observed-or-filtered --profile paper`."
    )

# %% [markdown]
# This run makes {{ forecasts }} forecasts with each model, for {{ first_target }} to {{ last_target }}. The window is
# {{ window }} days, and the models are refitted every {{ refit_every }} days.
#
# In {numref}`tab-contest`, the lowest loss against the realized variance is {{ best_variance }}'s, and the
# confidence set holds {{ variance_set }}. For the log score it holds {{ score_set }}. For the 1% VaR it holds
# {{ tail_set }}.
#
# By log score, the best observed model is {{ best_observed }} and the best filtered one is {{ best_filtered }}. The
# observed model's score less the filtered one's comes to {{ lead }} points a year, and {numref}`fig-advantage`
# shows when such gaps opened.
#
# ## Option prices
#
# Here the schools do not compete on equal terms, so we count what each may adjust. A filtered model either takes
# everything from returns, or is [fitted jointly](#chapter-option-calibration), in which case every parameter bends
# to the options. An observed model either has no premia, or fits one or two to the options.
#
# The quotes, and the dates held out, are those of the joint fits. {{ panel }} Each quote is priced from the state
# after its day's close, though the SPX quotes were taken during the day, so all models see some hours that the
# market had not.

# %% tags=["hide-input"]
if everything is not None:
    table = head_to_head.capped_alike(measures)
    returns, vix = table["return"], None
    if page.realized.name is not None:
        returns = show.index_returns()
        vix = load_vix()
    kept, _ = filter_quotes(everything, QuoteFilters(**filters))
    panel = option_fit.classify(
        kept, held_out or max(kept["date"].nunique() // 3, 1), vix
    )
    sizes = page.size(quick=option_fit.QUICK, paper=option_fit.FULL)
    joint = option_fit.fit_options(
        head_to_head.FILTERED, returns, panel, sizes, seed
    )
    priced = premia_fit.fit_premia(
        table, panel, ["LHARG", "LHARG-ARJ", "BPJVM variance"]
    )
    priced["BPJVM"] = priced.pop("BPJVM variance")

    for each in (joint | priced).values():
        for trouble in each.troubles:
            page.caution(literal(trouble))
    if profile == "quick":
        page.caution(
            "The quick profile cannot afford the global search, so the joint fits are rough and their errors rank nothing."
        )
    errors, by_group = head_to_head.option_errors(joint, priced, panel)
    cells = errors.map(fixed).assign(
        fitted=errors["fitted"].map(fixed, decimals=0),
        converged=errors["converged"].map({True: "yes", False: "no"}),
    )
    titles = [
        "Not fitted to options, all dates",
        "Parameters fitted to options",
        "Fitted, in sample",
        "Fitted, held out",
        "Converged",
    ]
    page.table(
        "tab-contest-options",
        cells.set_axis(titles, axis=1).rename_axis("Model"),
        "Root mean square errors in implied volatility, in points, on the same quotes. BPJVM has the variance kernel.",
        errors,
    )
    names = {"moneyness": "$K/S$ {}", "maturity": "{} days"}
    page.table(
        "tab-contest-groups",
        by_group.map(fixed)
        .set_axis(
            [names[kind].format(group) for kind, group in by_group],
            axis=1,
        )
        .rename_axis("Model"),
        "The errors of the fitted models on the held-out dates, in volatility points, by strike over spot and by days to expiry.",
        by_group,
    )
    leaders = [
        errors.loc[list(each), "held_out"].idxmin()
        for each in (priced, joint)
    ]
    page.glue(
        panel=f"There are {fixed(len(panel), 0)} quotes, of which {fixed(panel['held_out'].sum(), 0)} are held out. The filtered models are estimated "
        f"on returns from {date(returns.index[0])}, and the observed ones on measures from {date(table.index[0])}. The premia are calibrated "
        "on the cells' mean volatilities, and the joint fits on each quote's relative error.",
        outcome=f"With no help from options, the lowest error is that of {errors['unfitted'].idxmin()}, {fixed(errors['unfitted'].min())} points. "
        "On the held-out dates, the best of each school are "
        + listed(
            f"{label} ({fixed(errors['held_out'][label])}, with {errors['fitted'][label]} of its parameters fitted to options)"
            for label in leaders
        )
        + ". A gap between them mixes the worth of the dynamics with that of the extra freedom.",
    )
else:
    page.glue(
        panel="This run has no quotes that match its intraday prices.",
        outcome="To compare prices, give options on the same asset with `--quotes`.",
    )

# %% [markdown]
# {{ outcome }}
#
# (same-jumps)=
# ## Are they the same jumps?
#
# SDSDJ-1 *calls* a jump when, given the day's return, the probability of at least one is above a half. A jump is *seen* when the
# intraday test finds one. This is description and not forecasting, so we fit once to all the days.

# %%
fit = sj.SDSDJ1().fit(measures)
days = head_to_head.jump_days(fit, measures)
agreement = head_to_head.agreement(days)

# %% tags=["hide-input"]
page.vet(fit)
page.figure(
    "fig-same-jumps",
    show.plot_jump_days(days, fit.model.label),
    "The filter's probability of a jump. Left: against the return, on every day. Right: against the sum of the jumps seen, "
    "which is not rescaled, on the days that have any. Above the dotted line, the filter calls a jump.",
    alt="Two scatter plots of the filtered probability of a jump: against the daily return, with the days of intraday jumps marked, and against the sum of those jumps",
)
kinds = head_to_head.kinds_of_day(days)
names = {
    (False, False): "Neither",
    (False, True): "Seen only",
    (True, False): "Called only",
    (True, True): "Both",
}
cells = pd.DataFrame(
    {
        "Days": kinds["days"].map(fixed, decimals=0),
        "Falls": kinds["falls"].map(percent),
        "Return": kinds["return"].map(percent, decimals=2),
        "Overnight": kinds["overnight"].map(percent, decimals=2),
        "Jumps seen": kinds["jump_sum"].map(percent, decimals=2),
        "CRV over forecast": kinds["surprise"].map(fixed),
    }
)
page.table(
    "tab-kinds-of-day",
    cells.set_axis(list(map(names.get, cells.index))).rename_axis("Jump"),
    "Four kinds of day: their number, the share on which the price fell, and the median absolute size of the return, "
    "of its overnight part and of the jumps seen. The last column is the median of CRV, in trading hours, divided by SDSDJ-1's variance for the whole day.",
    kinds,
)
page.glue(
    **{
        name: fixed(agreement[name], 0)
        for name in ("called", "seen", "both")
    },
    by_chance=fixed(agreement["by_chance"], 1),
    fisher_p=number(agreement["fisher_p"], 2),
    area=fixed(agreement["area"]),
)

# %% [markdown]
# The filter calls a jump on {{ called }} days, and the test sees one on {{ seen }} ({numref}`fig-same-jumps`). They
# share {{ both }} days, where chance would give {{ by_chance }} (Fisher's exact $p$ is {{ fisher_p }}). We can also
# do without the cut-off of a half. Draw one day with a jump seen and one without: the filter rates the first higher
# with probability {{ area }}. A coin would score 0.5.
#
# The two need not agree. A daily filter sees a jump in any return that is too large for yesterday's variance. That can be a gap
# overnight, or a day-long slide on a variance that has risen, and the intraday test is blind to both. The test, for its part, finds
# five-minute moves that are large beside their neighbours and may leave no mark on the day. {numref}`tab-kinds-of-day` shows which of
# these is at work.
#
# ## What follows
#
# "Jump" names a part of a model, and an intensity or a jump premium from one school cannot be carried into the other without a check
# like the one above. For risk, compare the laws of the same return, as in {numref}`tab-contest`. For options, read each error beside
# the number of parameters that were allowed to chase it.
#
# ## Exercises
#
# **1.** The cap on extreme variances also hides them from tomorrow's forecast. What does it do to LHARG's log score?

# %% tags=["solution"]
uncapped = sj.backtest(
    sj.LHARG(),
    measures[-(result.window + len(targets)) :],
    window=result.window,
    horizon=1,
    paths=1,
    refit_every=refit_every,
)
print(f"Capped: {means['log_score']['LHARG']:.4f}")
print(f"Not capped: {uncapped.windows['log_score'].mean():.4f}")

# %% [markdown]
# **2.** Two forecasts that use different data may be worth more together. Score an equal mixture of the best density of each school.

# %% tags=["solution"]
pair = -losses["log_score"][list(best)]
pair["Mixture"] = np.logaddexp(*pair.to_numpy().T) - np.log(2)
print(pair.mean().round(4).to_string())
