# %% [markdown]
# (chapter-realized-indices)=
# # Do observed jumps price options?

# %% tags=["parameters"]
intraday = "spy-1min"  # or the path of your own bars or daily measures
intraday_reading = {}  # arguments of read_realized, such as {"calendar": "XLON"}
returns = None  # daily prices, for a file of daily measures that has none
start = None
end = None
profile = "quick"
seed = 0
indices = "cboe-indices"  # or the path of your own file or folder
index_reading = {}  # arguments of read_indices
first_fitted = (
    None  # with neither date: up to June 2011 on the book's data,
)
last_fitted = None  # and else the first two thirds of the days
quotes = (
    "spx-options"  # or your own; with other bars, the default is left out
)
quote_reading = {}  # arguments of read_quotes

# %% tags=["remove-input"]
from scorejump.data.intraday.sources import DAILY_MEASURES
from scorejump.replication.alitab import data
from scorejump.replication.alitab.claims import implied_indices as claims
from scorejump.replication.alitab.exhibits import (
    implied_indices as exhibits,
)
from scorejump.replication.alitab.experiments import (
    implied_indices as study,
)
from scorejump.replication.alitab.experiments import lharg
from scorejump.replication.common import index_exhibits, index_panel
from scorejump.report.page import ALITAB_BARS, IntradayPage

reading = {"returns": returns} | intraday_reading
page = IntradayPage(
    ALITAB_BARS, intraday, reading, start, end, profile, seed
)
table = lharg.cleaned(data.measures_of(page))
market = page.open_indices(indices, index_reading)
everything = data.quotes_of(page, quotes, quote_reading)
if first_fitted or last_fitted:
    page.replicates = False
elif page.replicates:
    last_fitted = study.LAST_QUOTE

# %% [markdown]
# The [models of observed variance](#chapter-lharg) leave only one or two risk premia for options to choose. Does seeing the jumps then give better prices? We ask that of years of
# [implied indices](#chapter-implied-indices), which summarise each day's option prices in up to five numbers.

# %% [markdown] tags=["published"]
# {cite:t}`alitab2019` find that LHARG-ARJ prices S&P 500 options from 1996 to June 2011 better than LHARG, which has no jumps, and than BPJVM. Our minute bars cover those years from 2001.
# The indices are not their quotes, so this is a test of their claims on the same market and years, by another instrument. The sizes of our errors cannot be set against theirs.
# The paper estimates separately before and after July 2007. We make one estimate, and show its way among the other choices.
# The VIX and SKEW cover all the years fitted, but VIX3M and VIX6M only those from about 2008, and VIX9D only the last six months.

# %% [markdown]
# ## The premia
#
# As in the paper, the other parameters come from the measures alone, with every $\lambda$ at zero. The premia then bring the mean of each index as near as they can to the market's.
# The paper does the same with the mean volatilities of its cells of quotes, and a mean counts a persistent error only once. The generating functions give the indices exactly.
#
# We have {{ indices_used }}. We fit the {{ fitted_days }}, and hold out the {{ later_days }}.

# %%
years = index_panel.fitted_years(
    market, table.index, first_fitted, last_fitted
)
panel = index_panel.panel_of(market, table.index, years)
seen = market[years[0] : years[1]]
fits = study.fit_premia(table, seen, seed)

# %% tags=["remove-input"]
index_exhibits.design(page, panel)
exhibits.premia(page, fits)
implied = study.implied(fits)
scores = study.on_indices(implied, market, panel)

# %% [markdown]
# The column to watch in {numref}`tab-index-premia` is the jumps' variation. Above 100%, investors pay for more jump risk than there is. Near zero, the prices have no use for the
# jumps, and comparing LHARG-ARJ with LHARG tests nothing.
#
# ## Errors
#
# The unit and the baselines are those of the chapter on [implied indices](#chapter-implied-indices).

# %% tags=["remove-input"]
exhibits.errors(page, scores, False, "inside")
exhibits.errors(page, scores, True, "later")
index_exhibits.crises(page, market, implied)

# %% [markdown]
# *On the days fitted* ({numref}`tab-alitab-indices-inside`). {{ baselines_inside }}
#
# *On the later days* ({numref}`tab-alitab-indices-later`). {{ baselines_later }}
#
# {numref}`fig-alitab-indices-crises` shows the VIX in crises. These models' variance follows the recent measures, so watch whether it falls back sooner
# than the market's.

# %% tags=["remove-input"]
fixed = {label: each.fit for label, each in fits.items()}
index_exhibits.risk_premium(page, market, implied, fixed, panel)

# %% [markdown]
# In {numref}`fig-alitab-indices-premium` the market's VIX exceeds the next month's volatility by {{ market_premium }} points on average, and the models' premia average {{ model_premia }}.

# %% [markdown] tags=["needs-arj"]
# ## What switches the jumps off?
#
# Calibrated to a few calm weeks of quotes, LHARG-ARJ's premia can all but remove its jumps. That could be a fault of the search, of the data, or of the model. To tell them apart we drop
# the search: we move the jump premium along a fixed grid, on the days fitted, on the later days, and on the calmest quarter of a year among those.

# %% tags=["needs-arj"]
if study.ARJ in fits:
    spans = study.spans(market, panel)
    profiles = study.profiles(fits, spans)

# %% tags=["remove-input", "needs-arj"]
if study.ARJ in fits:
    exhibits.profiles(page, profiles, spans, fits[study.ARJ])

# %% [markdown] tags=["needs-arj"]
# **The search.** On the days fitted it gives the jumps {{ searched }} of their variation, at a distance of {{ searched_distance }} points. The best point of the grid has a distance of {{ grid_distance }}.
#
# **The data.** In {numref}`fig-jump-profile` the best factor is {{ best_factors }}.
#
# **The model.** Its jumps are those of trading hours, with a mean of {{ jump_mean }} and a standard deviation of {{ jump_size }}.
# Anywhere on the grid its mean SKEW is at most {{ highest_skew }}, against the market's {{ market_skew }} on the days fitted.
#
# {{ cause }} So that the jumps are tested in any case, one of the other choices below leaves them at their physical size.

# %% [markdown] tags=["needs-arj", "published"]
# Jumps so small and so nearly symmetric add variance but hardly any skewness, which comes from the leverage in the continuous part. Moving variance from the jumps to that part steepens
# the smile, and the right panel shows it. The paper's own jump premia are negative, which enlarges the jumps. It has other measures, other years and real quotes, and we cannot tell which of these makes the difference.

# %% tags=["remove-input"]
chains = index_panel.chains_of(everything, {}, market, table.index, years)
later = None
if page.leave_out("needs-chains", unless=index_panel.any_later(chains)):
    baselines = index_panel.chain_baselines(chains, panel)
    later = study.on_chains(fits, chains, baselines).where(
        chains["held_out"]
    )

# %% [markdown] tags=["needs-chains"]
# ## Real chains
#
# These models need each day's measures, so they can price only the chains of days that have them. With the premia unchanged, they price the quotes that pass the filters of
# {cite:t}`ballestra2023`.

# %% tags=["remove-input", "needs-chains"]
if later:
    exhibits.chains(page, later)

# %% [markdown] tags=["needs-chains"]
# {{ baselines_chains }}

# %% [markdown] tags=["published"]
# ## From 1997, on daily measures
#
# Bollerslev, Patton and Quaedvlieg's daily measures of the S&P 500 reach back to April 1997, and so cover nearly all of the paper's years. They have no counts of jumps, so they
# serve LHARG and BPJVM alone.

# %% tags=["published"]
daily = None
if page.replicates:
    longer = page.open_realized(DAILY_MEASURES, {}, usual=DAILY_MEASURES)
    daily = study.on_measures(
        lharg.cleaned(longer), market, years[1], seed
    )

# %% tags=["remove-input", "published"]
if daily:
    exhibits.errors(
        page, daily, False, "daily", " from the daily measures"
    )
    exhibits.errors(
        page, daily, True, "after", " from the daily measures"
    )

# %% [markdown] tags=["published"]
# {{ baselines_daily }}

# %% [markdown]
# ## Verdicts
#
# A ranking follows [how we judge](how-we-judge.md), with an interval over days that allows for the errors' persistence. The loss pools all the indices. The paper's errors are in
# sample, so we judge on the days fitted. Our BPJVM is constrained so that it can be priced, and a result against it counts neither way. Nor does any result if the premia
# switch the jumps off.

# %% tags=["remove-input"]
if len(fits) == len(study.PRICERS):
    others = {"Scored on the later chains": later} if later else {}
    inside = panel[~panel["held_out"]]
    kept = {study.ARJ: study.with_jumps_kept(fixed[study.ARJ], seen)}
    others[claims.KEPT] = study.on_indices(implied | kept, market, inside)
    if page.replicates and profile == "paper":
        twice = study.by_period(table, seen, seed)
        others[claims.BY_PERIOD] = study.on_indices(twice, market, inside)
    page.judge(claims.headlines(scores, fits, others))
if daily:
    page.judge(claims.details(daily))
page.verdicts("tab-realized-index-verdicts", claims.PLACES)

# %% [markdown] tags=["published"]
# ### Set after seeing results
#
# The design, the rules above and the list of other choices were fixed before any of these models was set against an index. We knew by then how they price twelve Wednesdays of 2019 with premia
# fitted to those. After seeing the jumps go off on the indices too, we added the grid without SKEW, the choice that keeps the jumps at their physical size,
# the scores on the first period alone, and the rule that a fit without its jumps counts neither way.

# %% [markdown]
# ## What follows
#
# After a calibration, look at what the premia have done to the model. A fit can improve by removing the very feature that was to be tested.
#
# ## Exercises
#
# **1.** How much of the VIX's level do the premia supply? Compare LHARG's mean VIX with and without its premium.

# %% tags=["solution"]
found = fits["LHARG"]
for name, premia in {"none": None, "fitted": found.premia.params}.items():
    vix = found.fit.implied_indices(premia=premia)["vix"]
    print(name, round(vix[years[0] : years[1]].mean(), 1))
