# %% [markdown]
# (chapter-beyond-the-papers)=
# # Beyond the papers

# %% tags=["parameters"]
prices = "sp500"  # a named series, or the path of your own file
reading = {}  # how to read that file, such as {"column": "Close"}
start = None  # with neither date: the design sample on the S&P 500, else everything
end = None
profile = "quick"
seed = 0

# %% tags=["remove-input"]
import numpy as np
import pandas as pd

import scorejump as sj
from scorejump.data import (
    QuoteFilters,
    filter_quotes,
    load_vix,
    open_quotes,
    open_returns,
)
from scorejump.plotting.axes import annualised
from scorejump.replication.beyond import experiments as trial
from scorejump.replication.beyond.exhibits.figures import (
    hearing_table,
    option_cells,
    option_standing,
    plot_components,
    plot_leads,
)
from scorejump.replication.common import comparison, option_fit
from scorejump.replication.common.value_at_risk import SET_SIZE, SIZE
from scorejump.report.checks import OURS, grade
from scorejump.report.estimates import (
    criteria_table,
    estimates_caption,
    estimates_table,
)
from scorejump.report.page import BALLESTRA, Page
from scorejump.report.text import date, fixed, listed, literal, percent
from scorejump.report.views import on_design, tally
from scorejump.workflows.calibration.joint import SETTLED

study = BALLESTRA._replace(paper=OURS)
page = Page(study, prices, reading, start, end, profile, seed)
returns, full = page.returns, profile == "paper"

# %% [markdown]
# The chapter on [estimation](#chapter-estimation) sets the papers' jump models beside two that anyone can fit
# with the `arch` package: EGARCH and APARCH, with skewed Student's $t$ shocks. Is there a score-driven jump model
# worth choosing over those two? We build one, and call it SDCJ: score-driven components with jumps.
#
# A sample flatters the model that was shaped on it. So SDCJ's form was chosen only on the S&P 500 up to 2019, and
# we call its years from 1990 the *design sample*. The form was then frozen, together with the rules of its trial,
# before it met a later return, another market or a real option quote. The claims that this chapter judges are ours,
# not a paper's.
#
# ## The model
#
# The return is that of the chapter on the [likelihood](#chapter-likelihood): a normal shock of variance $h_t$, and
# a Poisson number of normal jumps at the rate $\chi_t$. Two kinds of news move the state. One is SDJ's score
# $s^h_t$, which says whether the return was large. The other is the standardised return $z_t$, the return less its
# conditional mean over its conditional standard deviation, which says whether it was a fall. They drive a slow and
# a fast component, each with its own three weights:
#
# $$
# \begin{aligned}
# c_{t+1} &= \beta\, c_t + \alpha\, B(s^h_t) - \gamma\, B(z_t), \\
# B(x) &= x \big/ \sqrt{1 + x^2 / 25} .
# \end{aligned}
# $$ (eq-sdcj-components)
#
# $B$ leaves ordinary news almost as it is, and bounds the rest. Both components set the variance and the intensity:
#
# $$
# \begin{aligned}
# \log h_t &= \omega_h + c^{\text{slow}}_t + c^{\text{fast}}_t, \\
# 1 / \chi_t &= \exp\!\left(-\omega_\chi - c^{\text{slow}}_t - \kappa\, c^{\text{fast}}_t\right) + \tfrac15 .
# \end{aligned}
# $$ (eq-sdcj-law)
#
# In calm times jumps come in proportion to the slow part of the variance, and with $\kappa > 1$ a recent fall
# raises them by more than it raises the variance. The last term keeps them below five a day. The first day has the
# variance $h_1$, and no fast component.
#
# **It cannot explode.** Since $|B| < 5$, {eq}`eq-sdcj-components` gives
# $|c_{t+1}| < \beta |c_t| + 5(\alpha + |\gamma|)$. So $|c_t|$ never passes the larger of $|c_1|$ and
# $5(\alpha + |\gamma|) / (1 - \beta)$. That uses nothing about the returns: it holds on a crash day, and under
# $\mathbb Q$ as under $\mathbb P$. With $h_t$ and $\chi_t$ bounded, the price has finite moments of every order at
# every horizon. The bound is far too wide to say what is typical, which the first exercise simulates. The law of a
# jump's size is constant, so the [change of measure](#chapter-risk-neutral) carries over as it stands.
#
# **Its bounds are part of it.** With wide ones, fits to four years of the index now and then ran away on the years
# that followed. So the slow component must heed its score and revert. The premia are bounded too: a negative one
# only imitates leverage, and a large one makes every return in a crisis look like a fall. With $\sigma^2$ the
# variance of the returns, the bounds are these.
#
# | Part | Bounds |
# |:--|:--|
# | Slow component | $0.05 \le \alpha \le 1$, $\lvert\gamma\rvert \le 0.4\alpha$, $0.95 \le \beta \le 0.997$ |
# | Fast component | $0 \le \alpha \le 1$, $\lvert\gamma\rvert \le 0.5$, $0 \le \beta \le 0.95$ |
# | Level of the variance | $-2.5 \le \omega_h - \log \sigma^2 \le 1$ |
# | Premia | $0 \le \lambda_z \le 5$, $0 \le \lambda_y \le \sigma / 5$ |
# | Jump size | $\tau^2 \ge \sigma^2 / 4$ |
# | Intensity | $e^{-4} \le e^{\omega_\chi - \omega_h} \tau^2 \le 1.5$, $1 \le \kappa \le 3$ |

# %%
fit = sj.SDCJ().fit(returns)

# %% tags=["hide-input"]
page.vet(fit)
cells, values = estimates_table(fit, None)
page.table(
    "tab-sdcj",
    cells.rename_axis("Parameter"),
    estimates_caption(fit),
    values,
)
page.figure(
    "fig-sdcj",
    plot_components(fit),
    "SDCJ's filtered volatility of the normal shock, on a logarithmic scale, and its jump intensity.",
    alt="Two line charts through time: the volatility with both components and with the slow one alone, and below it the jump intensity",
)
with np.errstate(divide="ignore"):
    halves = np.log(0.5) / np.log(fit.params[["beta_slow", "beta_fast"]])
page.glue(
    slow_half=fixed(halves["beta_slow"], 0),
    fast_half=fixed(halves["beta_fast"], 1),
)

# %% [markdown]
# News loses half of its effect on the slow component in {{ slow_half }} days, and on the fast one in
# {{ fast_half }} days.
#
# ## How the form was chosen
#
# We tried 54 variants on the S&P 500 from 1990 to 2019. Eight of them were also fitted to 1928 to 1959 and 1960
# to 1989. The last 23 were also fitted to windows of four or eight years since 1950, and scored on the two years
# after each. {numref}`tab-sdcj-forms` shows what each part of the final form is worth. The other variants combined
# the choices below.
#
# | Part | Tried, and not kept |
# |:--|:--|
# | Score | The plain gradient in $\log h$; that gradient plus the intensity's; the intensity's as a further term |
# | Leverage | The score of the mean, in place of $z_t$; weights of one sign only |
# | Bound on news | None; an estimated one; 10 for the score |
# | Intensity | Constant; a free power of $h_t$; a free power of each component; with a state of its own, beside one or two components |
# | Its ceiling | None; 10; an estimated one |
# | Jump sizes | In proportion to the volatility, or to an estimated power of it |
# | Bounds on parameters | Wide ones, and several sets between those and the final ones |
#
# Several variants had a higher likelihood. They exceeded the book's limit of ten jumps a day, or had a higher
# ceiling, negative premia, unbounded news or a free power of each component. We gave those up for stability.

# %% tags=["hide-input"]
forms = trial.restricted_criteria(returns)
page.table(
    "tab-sdcj-forms",
    criteria_table(forms, None)
    .drop(columns="Set aside")
    .rename_axis("Form"),
    "SDCJ and five restrictions of it, each with $k$ parameters. The best of each column is in bold.",
    forms,
)
others = [sj.SDSDJ2(), sj.HestonNandi(), sj.TGARCH(), sj.LogGAS()]
others += [sj.Reset(), sj.Reset(variance="exponential")]
criteria = pd.concat(
    [
        comparison.criteria([fit]),
        trial.rival_criteria(trial.RIVALS + others * full, returns),
        comparison.peer_criteria(returns),
    ]
)
page.table(
    "tab-sdcj-criteria",
    criteria_table(criteria, None).drop(columns="Set aside"),
    "SDCJ beside the papers' models and, in the last four rows, those of `arch`.",
    criteria,
)
bic = criteria.loc[criteria["converged"], "bic"]
runner_up = bic.drop("SDCJ", errors="ignore").idxmin()
lead = bic[runner_up] - fit.bic
standing = f"{'leads' if lead > 0 else 'trails'} {runner_up} by {fixed(abs(lead), 0)}"
page.glue(standing=standing.replace(runner_up, "it"), runner_up=runner_up)
page.claim(
    "Design",
    "SDCJ's log-likelihood on its design sample",
    f"the search's aim: at least {fixed(trial.TARGET, 0)}",
    fixed(fit.loglikelihood),
    fit.converged and fit.loglikelihood >= trial.TARGET,
)
page.claim(
    "Design",
    "SDCJ's BIC on its design sample",
    "best",
    standing,
    fit.converged and lead > 0,
)

# %% [markdown]
# The best of the other models in {numref}`tab-sdcj-criteria` is {{ runner_up }}, and on BIC, SDCJ {{ standing }}.
# BIC charges for parameters. It does not charge for the search, or for the constants and bounds that the search
# settled, so on the design sample it favours SDCJ. We kept the fast component's score because the index's earlier
# years needed it, though the design sample does not.
#
# ## The trial
#
# Each model is fitted to a rolling window of {{ window }} returns, afresh every {{ refit }} days, and forecasts one
# day ahead. There are five losses: the log score with its sign reversed, and the losses of VaR and of expected
# shortfall (ES) at 1% and 5%, which the chapter on [Value-at-Risk](#chapter-value-at-risk) defines.

# %% [markdown] tags=["published"]
# The markets are the S&P 500 from 2020 on, and the 50 ETF, Goldman Sachs and Google on every day after their
# first window. The last three are new series but not new years: most of their days lie within those of the
# design sample.

# %% tags=["hide-input"]
markets, absent = {page.data.label: returns}, []
if page.replicates:
    index = open_returns("sp500-long", stand_in=True)
    index = page.data if index.origin == "simulated" else index
    markets = {"S&P 500": trial.unseen(index.returns)}
    for name in trial.OTHER_MARKETS:
        data = open_returns(name, stand_in=True)
        if data.origin == "simulated":
            absent.append(name)
        else:
            markets[data.label] = data.returns
if absent:
    page.caution(
        f"The trial leaves out the series that are not here: {listed(absent)}. Run "
        "`scorejump data fetch` and rebuild for those, and for the S&P 500 after 2022."
    )
if not full:
    page.caution(
        "This is the quick profile. It shows each market's first year of forecasts against two rivals, and "
        "makes no joint fits to options, so it cannot decide the trial. For the whole of it, run "
        "`scorejump run beyond-the-papers --profile paper`."
    )

# %%
entrants = trial.forecasters(everyone=full)
days = page.size(quick=trial.REFIT_EVERY, paper=None)
hearings = {
    market: trial.hear(series, entrants, seed, days)
    for market, series in markets.items()
}

# %% tags=["hide-input"]
spans, rescued = {}, set()
for position, (market, hearing) in enumerate(hearings.items(), 1):
    dates = hearing.daily_log_score.index
    spans[market] = f"{market}, {date(dates[0])} to {date(dates[-1])}"
    replaced = hearing.backtest.windows.query("source == 'historical'")
    counts = replaced["model"].astype(str).value_counts()
    rescued |= set(counts.index)
    stand_ins = listed(f"{n} for {name}" for name, n in counts.items())
    cells, values = hearing_table(hearing)
    key = (
        "The gaps are totals for the log score, percentages for VaR, and hundredths a day for ES. The best is in bold, "
        f"and ‡ marks a model outside the {percent(1 - SET_SIZE)} Model Confidence Set. Hits are those of the 1% VaR."
        if position == 1
        else "Units and marks are those of {numref}`tab-trial-1`."
    )
    page.table(
        f"tab-trial-{position}",
        cells,
        f"{literal(spans[market])}: {fixed(len(dates), 0)} forecasts. Each figure is the model's loss less SDCJ's, so "
        f"**a negative one beats SDCJ**. {key}"
        + f" Historical simulation replaced absurd forecasts: {stand_ins}."
        * bool(len(counts)),
        values,
    )
page.figure(
    "fig-trial",
    plot_leads(hearings, trial.TO_BEAT + ["SDSDJ-1", "DVSDJ"] * full),
    "SDCJ's running total of log score, less each rival's. A line rises while SDCJ forecasts better.",
    alt="One line chart for each market: SDCJ's cumulative lead in log score through time, with a line for each rival",
)
wins = pd.DataFrame(
    {
        market: trial.beats(hearing, trial.TO_BEAT)
        for market, hearing in hearings.items()
    }
)
kept = pd.DataFrame(
    {
        market: hearing.pvalues["SDCJ"] >= SET_SIZE
        for market, hearing in hearings.items()
    }
)
papers = [model.label for model in trial.RIVALS]
jumpy = [each.label for each in trial.RIVALS if "tau2" in each.names]
aside = ""
if full:
    planned, unplanned = (
        sum(
            trial.beats(each, rivals)[trial.LOG_SCORE]
            for each in hearings.values()
        )
        for rivals in (papers, jumpy)
    )
    aside = (
        "We also planned to set it against the papers' models, t-GAS included. Its log score is above all of theirs "
        f"on {planned} of {len(hearings)} series. Without t-GAS, which leaves the models with jumps, the count is "
        f"{unplanned}, but we had not planned that comparison."
    )
if rescued:
    aside += (
        f" On some days the scores of {listed(sorted(rescued))} are those of a stand-in: historical simulation, "
        "with the window's normal density for the log score. The captions count those days."
    )
density, tails = wins.loc[trial.LOG_SCORE], wins.drop(trial.LOG_SCORE)
outcome = (
    f"SDCJ's log score is above both of theirs on {density.sum()} of {len(density)} series, and its VaR and ES "
    f"losses are below both in {tails.sum(axis=None)} of {tails.size} comparisons."
)
if not full:
    answer = f"The quick profile cannot say. Over one year of each series, {outcome}"
elif wins.all(axis=None):
    answer = f"On this trial, yes: {outcome}"
elif wins.any(axis=None):
    answer = f"Not across the board: {outcome}"
else:
    answer = f"On this trial, no: {outcome}"
page.glue(
    answer=answer,
    aside=aside,
    window=fixed(hearing.backtest.window, 0),
    refit=fixed(trial.REFIT_EVERY, 0),
    won=listed(map(literal, density.index[density]), "no market"),
    lost=listed(map(literal, density.index[~density]), "no market"),
    tails=f"{tails.sum(axis=None)} of {tails.size}",
    kept=f"{kept.sum(axis=None)} of {kept.size}",
)

# %% [markdown]
# By log score ({numref}`fig-trial`), SDCJ beats both EGARCH and APARCH on {{ won }}, and loses to at least one of
# them on {{ lost }}. Its VaR and ES losses are below both of theirs in {{ tails }} comparisons. It stays in the
# Model Confidence Set in {{ kept }} cases. That means only that it was not shown to be worse than the best, and not
# that it is as good.
#
# {{ aside }}

# %% [markdown] tags=["published"]
# ## Options
#
# The models of `arch` have no change of measure here, so the rivals are those of the chapter on
# [option calibration](#chapter-option-calibration). So is the method: fit the returns alone, then the returns and the
# first two thirds of the quotes' dates together, and price the last third.
#
# The SPX quotes are from 2019, so the returns of their dates are in the design sample, though the quotes are not.
# They were taken during the day but are priced from the state after its close, so all models see some hours that
# the market had not. The 50 ETF's quotes are those of the Wednesdays from 2023 on. Every joint fit comes from the
# [global search](#chapter-option-calibration). The quick profile prices only the SPX quotes, from returns alone.

# %% tags=["hide-input", "published"]
pricers = [sj.SDCJ(), *[sj.DVSDJ(), sj.SDSDJ1()] * full]
pricers += [sj.SDJ(), sj.GARCHJ(), sj.HestonNandi()]
kinds = {"returns": "Returns alone", "joint": "Joint"}
kinds = kinds if full else {"returns": kinds["returns"]}
sizes = page.size(
    quick=option_fit.Sizes(256, 0, 512),
    paper=option_fit.FULL,
)
contests, standings = {}, {}
if page.replicates:
    data = open_quotes("spx-options", stand_in=True, seed=seed)
    quotes = filter_quotes(data.quotes)[0]
    contests["spx"] = data, quotes, returns, load_vix()
if page.replicates and full and "sse50" not in absent:
    data = open_quotes("sse50-options", stand_in=True, seed=seed)
    quotes = filter_quotes(
        data.quotes[data.quotes["date"] >= trial.FIRST_ETF_QUOTE],
        QuoteFilters(min_price=trial.LEAST_ETF_PRICE),
    )[0]
    contests["etf"] = data, quotes, sj.load_returns("sse50"), None
for key, (data, quotes, series, vix) in contests.items():
    page.flag(data)
    panel = option_fit.classify(
        quotes, quotes["date"].nunique() // 3, vix
    )
    fits = option_fit.fit_options(pricers, series, panel, sizes, seed)
    table = pd.DataFrame(
        {
            f"{title}, {part}": option_fit.ivrmse(
                option_fit.volatilities(fits, kind, series, panel),
                panel,
                "held_out",
            ).loc[held]
            for kind, title in kinds.items()
            for held, part in [(False, "in sample"), (True, "held out")]
        }
    )
    stalled = [name for name, each in fits.items() if not each.settled]
    settled = pd.DataFrame(True, table.index, table.columns)
    settled.loc[stalled, table.columns.str.startswith("Joint")] = False
    page.table(
        f"tab-trial-{key}",
        option_cells(table, settled),
        f"{literal(data.label)}: root mean square errors in implied volatility, in points, on {fixed(len(panel), 0)} quotes. "
        "The best is in bold."
        + f" † marks a joint fit that is not settled, and so ranks nothing: its search stopped with a convergence gap of {percent(SETTLED)} or more."
        * (not settled.all(axis=None)),
        table.assign(settled=settled.all(axis=1)),
    )
    for each in fits.values():
        for trouble in each.troubles:
            page.caution(literal(trouble))
    if data.origin != "simulated":
        for column in table.filter(like="held out"):
            standings[data.label, column] = option_standing(
                table[column], settled[column]
            )
results = [verdict for _, verdict in standings.values()]
page.glue(
    option_tally="Each set of held-out quotes and each way of fitting makes one contest. This run has "
    f"{len(results)}: SDCJ wins {results.count('reproduced') or 'none'} and loses {results.count('differs') or 'none'}."
    + f" Fits that are not settled leave {results.count('not comparable')} undecided."
    * ("not comparable" in results)
    if results
    else "This run has no real quotes, so these errors rank nothing."
)

# %% [markdown] tags=["published"]
# {{ option_tally }}

# %% [markdown] tags=["published"]
# ## Verdicts
#
# The column "Published" holds what we set out to show. A claim about several losses is *reproduced* if it holds
# for all of them, and *close* if for three quarters. The hit rate passes if Kupiec's test does not reject it at 5%.
# The quick profile files no verdict on the trial. The log-likelihood in the first row was the aim of the search on the
# design sample, so reaching it is no test.
#
# **We changed the rule for options after seeing results.** It first ranked every joint fit. It now ranks only those that
# are settled, with a [convergence gap](#chapter-option-calibration) under 1%. A contest is not comparable if SDCJ's own fit is not
# settled, or if SDCJ leads only because a lower error is left out. The two rows that sum up the markets were also added
# afterwards.


# %% tags=["remove-input"]
def on(label: str) -> Page:
    view = on_design(page, label)
    view.replicates, view.checks = page.replicates, page.checks
    return view


decisive = full and page.data.origin != "simulated"
if decisive:
    view = on("the trial's series together")
    sides = {"ahead": density, "behind": ~density}
    view.record(
        "Trial",
        "SDCJ's one-day log score out of sample, against EGARCH and APARCH",
        "ahead of both",
        "; ".join(
            f"{side} on {listed(each.split(',')[0] for each in cases.index[cases])}"
            for side, cases in sides.items()
            if cases.any()
        ),
        grade(1 - density.mean(), 0, 0.25),
    )
    view.record(
        "Trial",
        "SDCJ's VaR and shortfall losses out of sample, against EGARCH and APARCH",
        "lower than both",
        f"lower in {tails.sum(axis=None)} of {tails.size} comparisons",
        grade(1 - tails.mean(axis=None), 0, 0.25),
    )
for market, hearing in hearings.items() if decisive else ():
    view, item = on(spans[market]), "Trial"
    totals = hearing.daily_log_score.sum()
    for whom, rivals in [
        ("EGARCH and APARCH", trial.TO_BEAT),
        ("the papers' models", papers),
    ]:
        best = totals[rivals].idxmax()
        lead = totals["SDCJ"] - totals[best]
        found = f"{'leads' if lead > 0 else 'trails'} {best} by {fixed(abs(lead), 1)}"
        claim = f"SDCJ's log score against {whom}, {market}"
        view.claim(item, claim, "higher", found, lead > 0)
    claim = f"Lower VaR and ES losses than EGARCH and APARCH, {market}"
    tally(view, item, claim, tails[market], "losses")
    claim = f"In the Model Confidence Set, {market}"
    tally(view, item, claim, kept[market], "losses")
    own = hearing_table(hearing)[1].loc["SDCJ"]
    view.claim(
        item,
        f"Hit rate of the 1% VaR, {market}",
        "1%",
        f"{percent(own['hit_rate'], 2)}, p = {fixed(own['kupiec_p'], 3)}",
        own["kupiec_p"] >= SIZE,
    )
for (label, column), standing in standings.items() if decisive else ():
    claim = f"SDCJ's error on {label.split(',')[0]} ({column.lower()})"
    on(label).record("Options", claim, "lowest", *standing)

# %% tags=["remove-input", "published"]
page.verdicts("tab-trial-verdicts", {"Design": "tab-sdcj-criteria"})

# %% [markdown]
# ## What follows
#
# Is SDCJ worth choosing over EGARCH and APARCH? {{ answer }}
#
# Choose by the whole trial on a market like yours, and not by the BIC of the design sample. The form has two costs.
# Normal jumps of a fixed variance give thinner far tails than Student's $t$, so a crash unlike anything in the
# window is scored harshly. And the bound on news, which keeps the variance from exploding, also limits how far it
# can rise in a day. The second exercise sets it beside two models with Student's $t$: t-GAS, whose news is bounded
# too, and t-GARCH, whose news is not.
#
# ## Exercises
#
# **1.** Simulate twenty years from the end of the sample. How high does the volatility get, beside the highest
# that the filter found?

# %% tags=["solution"]
paths = fit.simulate(days=20 * 252, paths=200, seed=seed)
peaks = annualised(paths.variance.max())
filtered = annualised(fit.states["variance"].max())
print(f"Filtered peak: {filtered:.0f}%")
print(f"Median simulated peak: {peaks.median():.0f}%")
print(f"Highest simulated peak: {peaks.max():.0f}%")
print(f"Exploded: {paths.exploded.sum()} of {len(peaks)}")

# %% [markdown]
# **2.** Add a fall of 20% to the end of the sample. What log score do SDCJ, t-GAS and t-GARCH give it, and what
# volatility do they expect on the next day?

# %% tags=["solution"]
crashed = [*returns, np.log(0.8), 0.0]
for each in (fit, sj.TGAS().fit(returns), sj.TGARCH().fit(returns)):
    states = each.model.fix(crashed, each.params).states
    score = states["log_density"].iloc[-2]
    after = annualised(states["total_variance"].iloc[-1])
    print(f"{each.model.label}: {score:.1f}, then {after:.0f}% a year")
