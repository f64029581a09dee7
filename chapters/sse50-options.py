# %% [markdown]
# (chapter-sse50-options)=
# # Option prices over the years

# %% tags=["parameters"]
prices = "sse50"  # a named series, or the path of your own file
reading = {}  # how to read that file, such as {"column": "Close"}
start = None  # with neither date: the paper's period on its series, else everything
end = None
profile = "quick"
seed = 0
quotes = "sse50-options"  # or the path of your own file or folder
quote_reading = {}  # arguments of read_quotes, such as {"calendar": "XSHG"}
filters = {}  # changes to ours, such as {"min_price": 0.005}

# %% tags=["remove-input"]
import scorejump as sj
from scorejump.data import QuoteFilters, filter_quotes
from scorejump.replication.common import option_fit
from scorejump.replication.shi.claims import (
    option_headlines,
)
from scorejump.replication.shi.claims import options as claims
from scorejump.replication.shi.claims import quotes as quote_claims
from scorejump.replication.shi.exhibits import options as exhibits
from scorejump.replication.shi.experiments import half_years, smiles
from scorejump.report.page import SHI, Page

page = Page(SHI, prices, reading, start, end, profile, seed)
returns = page.returns
market = page.open_quotes(quotes, quote_reading, usual="sse50-options")

# %% [markdown]
# A few weeks of quotes can flatter any model. Over years, with crashes and calms, which model prices options
# best, and does it still do so in the months after it was fitted?

# %% [markdown] tags=["published"]
# {cite:t}`shi2025` ask this of the options on the SSE 50 ETF. They find SDSDJ, our SDSDJ-1, best in sample, and SDJ
# best out of sample. Their tables also put Black-Scholes ahead of most of the other models in both.
#
# ## What the public data hold
#
# The paper uses settlement prices to October 2024. The public panel has **closing prices, no volumes, and nothing
# after {{ last_quote }}**. So we cannot make the paper's Figure 1(b) or Table 3's Panel A, we cannot tell a stale close
# from a fresh one, and we miss the violent rally that ends its sample.
#
# The contracts are protected against dividends. When the ETF, at $S$, pays $D$, each contract becomes
# $S / (S - D)$ contracts at the strike $K (S - D) / S$. An option's price $C$ is homogeneous in spot and strike, so
#
# $$
# \frac{S}{S - D} \, C\!\left(S - D, \frac{S - D}{S} K\right) = C(S, K) ,
# $$ (eq-protection)
#
# and an option is worth what it would be if no dividend were paid. We therefore price on the total return, with no
# dividend yield. The panel needs one repair for that: it lists each contract at its *last* strike, even before
# the adjustment was made, and we undo this. The loader reports:
#
# > {{ repairs }}

# %% [markdown]
# ## Do calls and puts agree?
#
# With no interest the forward is the spot, and a call and a put at one strike must have one implied volatility.
# {cite:t}`shi2025` set $r = 0$, and so do we. The alternative is to take each expiry's
# forward from put-call parity, which absorbs interest and the cost of selling short.

# %%
zero = smiles.at_spot(market)
daily = {
    "Forward at the spot": smiles.at_the_money(zero),
    "Forward from parity": smiles.at_the_money(market),
}
with_interest = smiles.at_spot(market, interest=True)
means = smiles.mean_volatilities(with_interest)

# %% tags=["remove-input"]
exhibits.source(page, market)
exhibits.parity(page, daily)
exhibits.smiles(page, means, zero, market)

# %% [markdown]
# In {numref}`fig-sse-parity`, calls and puts at the money differ on an average day by {{ at_spot }} volatility
# points with the forward at the spot, and by {{ at_parity }} with the forward from parity. We fit puts below the
# spot and calls above it, so any such gap is a step in the middle of the smile. No model can price it, since all of
# them obey parity.
#
# ## The quotes that we fit
#
# By default we keep Wednesdays, as in the chapter on [option calibration](#chapter-option-calibration), and options out of
# the money with 10 to 250 trading days left and a price of at least ten ticks.

# %%
rules = {
    "days": None,
    "steps": (10, 250),
    "moneyness": None,
    "most_traded": None,
    "min_price": 0.001,
}
kept, removed = filter_quotes(zero, QuoteFilters(**rules | filters))
panel = half_years.classify(kept)

# %% tags=["remove-input"]
exhibits.quotes_kept(page, panel)

# %% [markdown] tags=["published"]
# The paper keeps options at and out of the money, of up to a year, but does not say which dates give its
# {{ printed_total }} quotes. That total is about what one day a week gives. The paper takes a year to be 250 days,
# so here we count trading days, though its Table 3 must count calendar days. {numref}`tab-sse-counts` shows how
# near these guesses come.

# %% [markdown]
# ## The joint fits
#
# Each model is fitted to the returns and the options together, with equal weight on each, by the
# [global search](#chapter-option-calibration). The score-driven models use the squared score, as the risk-neutral equation (11) of
# {cite:t}`shi2025` does. They do not say which volatility Black-Scholes gets. We give it the constant that
# minimises the same loss as the other models. That loss is in relative errors, so the constant lies below the mean
# implied volatility.
#
# *In sample*, one fit covers all the quotes. *Out of sample*, each year has its own fit, to that year's quotes up to
# June and to all returns up to the last of those quotes. It then prices July to December: the filter runs on, but
# the parameters stay, and so does the Black-Scholes volatility. We also repeat the fit in sample with forwards from
# parity.

# %%
models = [
    sj.SDSDJ1(),
    sj.DVSDJ(),
    sj.SDJ(),
    sj.GARCHJ(),
    sj.HestonNandi(),
]
years = half_years.by_year(panel)
every_year = list(years)
if profile == "quick":
    panel = half_years.thinned(panel, dates=24, longest=45)
    last = max(years)
    years = {last: half_years.thinned(years[last], dates=12, longest=45)}
whole = {
    "r = 0": panel,
    "parity": half_years.classify(
        market.loc[panel.index].dropna(subset="implied_vol")
    ),
}
sizes = page.size(
    quick=option_fit.Sizes(256, iterations=2, pricing_paths=1024),
    paper=option_fit.Sizes(1024, iterations=40, pricing_paths=16_384),
)
fits = option_fit.fit_panels(models, returns, whole | years, sizes, seed)

# %% tags=["remove-input"]
facts = half_years.facts(fits)
exhibits.joint_fits(page, fits["r = 0"], facts.loc["r = 0"])
exhibits.searches(page, fits, facts)

# %% [markdown] tags=["published"]
# The paper's own Table 6 shows how hard these searches are. As its jumps vanish,
# DVSDJ becomes Heston-Nandi, so its maximum cannot be the lower of the two. Yet the paper gives it {{ printed_dvsdj }}, against
# {{ printed_nested }} for Heston-Nandi. Unless that is a misprint, the search stopped short, and DVSDJ's poor showing in the paper's Table 7
# is that of this fit, not of the model.

# %% [markdown]
# Of the {{ fits }} searches, {{ converged }} converged, and {{ settled }} may be ranked, with a convergence gap under 1%
# ({numref}`tab-sse-every-fit`). In {{ repeated }} more than one start reached the best value, and in {{ set_aside }} a higher
# optimum was set aside. These notes qualify the fits in sample:
#
# {{ search_notes }}
#
# As in the chapter on [option calibration](#chapter-option-calibration), prices come from a grid of states. Prices by
# simulation, or for Heston-Nandi in closed form, differ from the grid's by {{ typical_gap }} points in the median fit
# and by {{ widest_gap }} at most. The global search checks a fit by simulation only on the dates that it was fitted to. A wide gap on later
# dates means that many paths leave the grid. They explode, or a GARCH variance with a negative intercept falls to its
# floor, from where one jump sends it soaring. The grid holds them at its edge, so the errors that we give for such a fit
# are those of a tamer model than the one that it simulates.
#
# Out of sample, the search's grid knows nothing of the second half-year. The finer grid that prices those months is
# laid around all the filtered states, which moves its nodes but not the model.
#
# ## Errors in sample

# %% tags=["remove-input"]
at_zero, at_parity = (
    half_years.errors(fits, {name: rows}, returns, held_out=False)
    for name, rows in whole.items()
)
groups = "moneyness", "maturity"
exhibits.in_sample(page, at_zero.by(*groups), at_parity.by(*groups))
inside = half_years.scores(at_zero, fits, ["r = 0"])
parity = half_years.scores(at_parity, fits, ["parity"])
exhibits.rankings(page, inside=inside, parity=parity)
exhibits.first_year(page, inside)

# %% [markdown]
# *With $r = 0$.* {{ ranked_inside }}
#
# *With forwards from parity,* the errors change by between {{ least_change }} and {{ most_change }} points.
# {{ ranked_parity }}
#
# A root mean square leans on its worst dates. The year {{ first_year }} has {{ first_quotes }} of the quotes, and gives
# {{ first_squares }} of a model's squared error. So we show the gap on the median date beside each interval, and the
# full profile scores the headline claims again without that year.
#
# ## Errors out of sample

# %% tags=["remove-input"]
held_out = half_years.errors(fits, years, returns, held_out=True)
exhibits.out_of_sample(page, held_out.by("year", *groups))
outside = all_years = half_years.scores(held_out, fits, years)
exhibits.rankings(page, outside=all_years)

# %% [markdown]
# *Pooled over the years.* {{ ranked_outside }}
#
# {numref}`fig-sse-years` shows each year, since one bad year can decide a pooled error. A GARCH
# variance with a negative intercept is especially exposed: in a half-year calmer than any that it was fitted to it
# can reach its floor, from where the next return sends it soaring.

# %% [markdown] tags=["published"]
# The paper's Table 8 lists only 2020 to 2024, and its overall errors lie within {{ pooling }} points of those five
# years pooled. So we judge its claims out of sample on the years that we share ({numref}`tab-sse-shared`). {{ ranked_shared }}

# %% tags=["remove-input", "published"]
if page.replicates:
    listed = held_out.during(claims.LISTED_YEARS)
    exhibits.shared_years(page, listed.by("year", *groups))
    outside = half_years.scores(listed, fits, years)
    exhibits.rankings(page, shared=outside)

# %% [markdown]
# ## Verdicts
#
# A ranking follows [how we judge](how-we-judge.md), with an interval over dates that is widened for the search and the pricer
# as in the chapter on [option calibration](#chapter-option-calibration). “Median” is the gap on the median date. A model with
# any fit whose convergence gap is over 1% can win a ranking but not lose one. The paper's SDSDJ is our SDSDJ-1.
# The allowance for our own pricer is a large part of some intervals, and more data would not narrow it.
#
# The paper says that its models do well across groups of options, and at its most cautious means that they beat most of the GARCH-type models.
# So we ask for a sure lead over two of Heston-Nandi, GARCHJ and DVSDJ in each group: of SDSDJ in sample, and of SDJ out of
# sample. We ask the same on calm and on turbulent dates, which are the halves with the lower and the higher median implied
# volatility. The standard error of a parameter is multiplied by the factor by which dependence between quotes widens the
# interval of that model's mean error.

# %% [markdown] tags=["published"]
# A mean implied volatility is reproduced within 1 point and close within 3. An error is reproduced within 0.5 and close within
# 1.5; out of sample we pool the years that both samples have. An error that differs by being *lower* than the paper's is in the
# models' favour. Our prices are closes and our sample is shorter, which may explain part of any gap. The paper's overall errors
# count as those of its five listed years if these, pooled with equal weights, give them within 0.2 points.

# %% tags=["remove-input"]
usual = option_headlines.Samples(inside, outside)
choices = {}
if profile == "paper":
    choices = option_headlines.other_choices(usual, parity, all_years)
page.judge(
    option_headlines.headlines(usual, choices), needs_full_size=True
)
page.judge(quote_claims.shapes(with_interest))
if page.replicates:
    page.judge(quote_claims.levels(means))
    page.judge(quote_claims.data(len(kept)))
    page.judge(claims.years_covered(claims.published_errors(8)))
    page.judge(claims.nesting(claims.published_likelihoods()))
    levels = claims.error_levels(inside, outside, every_year)
    page.judge(levels, needs_full_size=True)
densities = option_fit.log_densities(
    models, fits["r = 0"], returns, panel
)
for found in (
    claims.joint_fits(inside, densities),
    claims.jump_signs(inside),
    claims.beat_black_scholes(outside),
    claims.hard_quotes(inside, outside),
):
    page.judge(found, needs_full_size=True)
places = claims.PLACES_IN_PAPER if page.replicates else claims.PLACES
page.verdicts("tab-sse-option-verdicts", places)

# %% [markdown] tags=["published"]
# ### Set after seeing results
#
# - We judge the paper's Table 3 on volatilities with interest, as vendors quote them, after seeing that $r = 0$ matched less well.
# - We once required the score-driven model to be the best in every group. The paper's own tables do not meet that, so we now ask
#   for a lead over most of the GARCH-type models, which they do meet.
# - The limit of 0.2 points for the years that the paper's overall errors cover, and with it the choice to judge the errors out of sample
#   on the years that both samples have. All years are among the other choices.
# - The split into calm and turbulent dates, the allowances for the search, the pricer and dependence, and the list of other
#   choices were all set when we knew the overall errors.

# %% [markdown]
# ## What follows
#
# A joint fit has many local maxima, and a ranking of models can be a ranking of their searches. Read beside each
# error how many starts reached that fit. And settle the forward before reading a smile:
# a gap between calls and puts looks like skewness, and a model will spend its jumps on it.
#
# ## Exercises
#
# **1.** A forward that lies below the spot, after interest, shows what it costs to sell short. In which years was
# that cost highest?

# %% tags=["solution"]
rows = market[market["days"] > 30].drop_duplicates(["date", "expiry"])
shortfall = 1 - rows["forward"] * rows["discount"] / rows["spot"]
cost = 100 * shortfall * 365 / rows["days"]
for year, median in cost.groupby(rows["date"].dt.year).median().items():
    print(f"{year}: {median:4.1f}% a year")

# %% [markdown]
# **2.** How much of each model's error out of sample is a miss of the day's level, and how much a miss of the
# smile's shape?

# %% tags=["solution"]
misses = held_out.models.sub(
    held_out.quotes["implied_vol"], axis=0
).dropna()
level = misses.groupby(held_out.quotes["date"]).transform("mean")
print("Share of the squared error that is the day's level")
print(((level**2).mean() / (misses**2).mean()).round(2).to_string())
