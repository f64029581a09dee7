# %% [markdown]
# (chapter-option-calibration)=
# # Option calibration

# %% tags=["parameters"]
prices = "sp500"  # a named series, or the path of your own file
reading = {}  # how to read that file, such as {"column": "Close"}
start = None  # with neither date: the paper's period on its series, else everything
end = None
profile = "quick"
seed = 0
quotes = "spx-options"  # or the path of your own file or folder
quote_reading = {}  # arguments of read_quotes, such as {"calendar": "XSHG"}
filters = {}  # changes to the paper's, such as {"min_price": 0.375}
held_out = 0  # the last so many dates; 0 means a third of them

# %% tags=["remove-input"]
import scorejump as sj
from scorejump.data import QuoteFilters, filter_quotes, load_vix
from scorejump.replication.ballestra.claims import (
    option_calibration as claims,
)
from scorejump.replication.ballestra.exhibits import (
    option_calibration as exhibits,
)
from scorejump.replication.ballestra.experiments import (
    option_calibration as experiments,
)
from scorejump.replication.common import option_fit
from scorejump.replication.common.option_scores import Scores
from scorejump.report.page import BALLESTRA, Page

# Other quotes may be later than the paper's returns, so take all that follow.
if quotes != "spx-options" and prices == BALLESTRA.series:
    start = start or BALLESTRA.start
page = Page(BALLESTRA, prices, reading, start, end, profile, seed)
returns = page.returns
everything = page.open_quotes(quotes, quote_reading, usual="spx-options")

# %% [markdown]
# Can one set of parameters explain both an index's history and the prices of its options? And if the
# models are made to try, which comes closest?

# %% [markdown] tags=["published"]
# {cite:t}`ballestra2023` fit returns and options together, and rank SDSDJ-1 first, then SDJ, DVSDJ and
# GARCHJ. Their six years of quotes are licensed, and we know of no free copy. We have twelve Wednesdays from
# the last of those years, all of them calm. That is not their sample, so nothing that we find here confirms or
# refutes their results: we ask only whether their claims hold on these weeks too. The [next chapter](#chapter-implied-indices) tests them on their own years. Our benchmarks also differ. They start from
# their own maxima on returns, and so have the leverage that the paper's GARCHJ nearly lacks.

# %% [markdown]
# ## The quotes
#
# Forwards and discount factors come from put-call parity, expiry by expiry, so no dividend has to be
# forecast. A model takes one step for each trading day, and starts from its state after the return of the
# quote's date. The filters of {numref}`tab-filters` are those of {cite:t}`ballestra2023`, unless this run changed them.
# We pick the most traded strikes last, so that no other filter thins them out. {numref}`tab-counts` sorts what is left.

# %% [markdown] tags=["published"]
# **These quotes were taken during the trading day, before the close whose state prices them.** The forwards and the spot
# are those of the quotes' own moment, but each model has seen the rest of that day's return, and the market had not.
# {numref}`tab-timing` measures how much that matters.

# %%
kept, removed = filter_quotes(everything, QuoteFilters(**filters))
dates = held_out or max(kept["date"].nunique() // 3, 1)
panel = option_fit.classify(
    kept, dates, load_vix() if page.data.name == "sp500" else None
)

# %% tags=["remove-input"]
exhibits.quotes_kept(page, removed, panel)

# %% [markdown]
# ## The joint likelihood
#
# Let $u_i = 1 - \sigma^{\text{model}}_i / \sigma^{\text{market}}_i$ be the relative error in option $i$'s
# implied volatility, and treat the $N$ errors as independent normals. Their variance is best set to their mean
# square $\hat\sigma_u^2$. Giving the $T$ returns and the options equal weight, we maximise
#
# $$
# \ell = \frac{T + N}{2} \left[ \frac1T \sum_{t=1}^T \log f(R_t) - \frac12 \log (2 \pi \hat\sigma_u^2) - \frac12 \right] .
# $$ (eq-joint)
#
# ### Prices for a search
#
# A search needs prices that move smoothly with the parameters. Simulated ones do not quite, even on fixed draws: a
# few paths decide each far strike, and a small change can send one of them elsewhere. So we use no draws. Let
# $\phi_n(z, s)$ be the risk-neutral mean of $e^{(1/2 + \mathrm i z) X}$, for the sum $X$ of $n$ excess returns from the state
# $s$. With $x$ the first of them, and $s'$ the state to which the model then moves,
#
# $$
# \phi_n(z, s) = \mathbb E^{\mathbb Q}\!\left[ e^{(1/2 + \mathrm i z) x} \, \phi_{n-1}(z, s') \,\middle|\, s \right], \qquad \phi_0 = 1 .
# $$ (eq-backward)
#
# We run this on a grid of states, with a spline between the nodes, and one pass serves every date and maturity. For a
# strike of $e^k$ times the forward, an undiscounted call is worth $1 - m$ times the forward and a put $e^k - m$ times, where
#
# $$
# m = \mathbb E^{\mathbb Q} \min(e^X, e^k) = \frac{e^{k/2}}{\pi} \int_0^\infty \frac{\operatorname{Re}\left[ e^{-\mathrm i z k} \phi_n(z, s) \right]}{z^2 + 1/4} \, dz .
# $$ (eq-inversion)
#
# A path that would leave the grid stays at its edge. The errors below are measured on a grid twice as fine as the search's, so
# that a model gains little from having fitted the nodes. Both grids share their other approximations, so we also check them against
# the simulated prices of the chapter on [risk neutralisation](#chapter-risk-neutral), or for Heston-Nandi against its closed form where that gives a price.
#
# ### The fits
#
# We estimate on the returns and the {{ fitted }} quotes up to {{ last_fitted }}. The {{ tested }} quotes of the
# last {{ held }} dates are held out: for them the filter runs on, but the parameters stay.

# %%
models = [
    sj.DVSDJ(),
    sj.SDSDJ1(),
    sj.SDJ(),
    sj.GARCHJ(),
    sj.HestonNandi(),
]
sizes = page.size(quick=option_fit.QUICK, paper=option_fit.FULL)
fits = option_fit.fit_options(models, returns, panel, sizes, seed)

# %% tags=["remove-input"]
fits = {label: fits[label] for label in exhibits.ORDER}
exhibits.joint_fits(page, fits)

# %% [markdown]
# To fit the options, the models give up between {{ least_cost }} and {{ most_cost }} points of log-likelihood on
# returns ({numref}`tab-joint`). If a model were right, the two sets of data would agree and that cost would be slight. The
# standard errors take {eq}`eq-joint` at its word, and are too small: its weights count each quote
# $(T + N) / (2N)$ times, and neighbouring options share their errors.
#
# ### Is it the highest maximum?
#
# The likelihood {eq}`eq-joint` has many local maxima, and they can lie thousands of points apart. A skew can come from
# leverage, from frequent small jumps or from a rare crash, and an optimiser that starts with one explanation seldom
# finds another. So `sj.calibrate` searches globally.
#
# 1. **It starts from many points:** the fit on returns, the model's built-in points, the joint estimate of any model
#    that it nests, and a space-filling design that runs from a jump a day to a crash in four years.
# 2. **It races them** on a coarse grid, and finishes the leaders on a finer one. If only one start reaches the best
#    value, it draws more, up to twice.
# 3. **It confirms each optimum by simulation.** A search can exploit the grid, above all with an intensity that would
#    explode but for the grid's edge. If simulated prices err by clearly more than the grid's, the optimum is set aside.
#
# Options can price crashes that no sample of returns contains, so the bounds are wider than on returns alone: down to one
# jump in four centuries, and up to a mean jump of 30 standard deviations. Two penalties, which $\ell$ includes, keep the intensity
# below 10 and the variance away from zero; the notes below say where they bind. No search can prove that it found the highest
# maximum. {numref}`tab-search` shows how good the evidence is.

# %% tags=["remove-input"]
exhibits.searches(page, fits)

# %% [markdown]
# {{ search_notes }}
#
# ## Option errors
#
# {numref}`tab-ivrmse` gives the root mean square error in implied volatility, in percentage points, and
# {numref}`tab-groups` breaks it down. Black-Scholes is the baseline,
# with one volatility: that of the returns under “returns alone”, and the one that minimises $\hat\sigma_u$ under “joint”.

# %% tags=["remove-input"]
alone = option_fit.volatilities(fits, "returns", returns, panel)
joint = option_fit.volatilities(fits, "joint", returns, panel)
overall = experiments.overall_errors(alone, joint, panel)
groups = experiments.group_errors(joint, panel)
exhibits.overall_errors(page, overall)
exhibits.group_errors(page, groups)
scores, timed = Scores(panel, joint, [fits]), None
exhibits.rankings(page, scores)

# %% [markdown]
# *In sample.* {{ ranked_inside }}
#
# *On the held-out dates.* {{ ranked_outside }}
#
# The quotes of one date share their errors, and so do neighbouring dates. Our intervals therefore count dates, of which
# {{ fitted_dates }} are in sample, and allow for their persistence. With few dates they are very wide, even
# around a lead that is there on every date. A model with more parameters
# has more ways to bend to a few smiles, and the held-out dates follow closely on the others, so neither
# ranking says much about other years.
#
# {numref}`fig-smiles` shows the smiles of one held-out date, and {numref}`fig-errors` the error at every quote.

# %% tags=["remove-input"]
shown = experiments.all_strikes(everything, panel["date"].max(), filters)
smiles = experiments.fitted_smiles(
    models, fits, returns, shown, sizes.pricing_paths, seed
)
exhibits.smiles(page, shown, smiles)
exhibits.every_error(page, panel, joint)

# %% [markdown] tags=["published"]
# ### The time of the quotes
#
# After the quotes were taken, the index moved by {{ typical_move }} on the median date and by {{ largest_move }} at most. To
# see what the models gain or lose by knowing that, we end each quote date's return at the spot beside the quotes, pass the
# rest to the next day, and price again ({numref}`tab-timing`). In sample, the error that moves most is that of
# {{ timing_change }} points. The parameters were fitted at the close, which favours the close, so a new fit might lose less.
# Set that change beside the gaps between the models before reading anything into them.

# %% tags=["remove-input", "published"]
if page.replicates:
    moves = experiments.moves_after_quotes(panel)
    earlier = experiments.up_to_quotes(returns, moves)
    again = option_fit.repriced(models, fits, earlier, panel, sizes, seed)
    timed = Scores(panel, joint.assign(**again), [fits])
    exhibits.timing(page, moves, scores, timed)

# %% [markdown]
# ## Verdicts
#
# A ranking follows [how we judge](how-we-judge.md), with an interval over dates. “Median” is the gap on the median date. We
# widen the interval twice for each fit: by 1% of its error as a standard error, since searches that close count as equal, and
# by its whole simulation gap. A fit with a convergence gap over 1% can win a ranking but not lose one.
#
# The paper's errors are in sample, so we test its rankings in sample, and set each score-driven model against its counterpart:
# SDJ against GARCHJ, and SDSDJ-1 against DVSDJ. It does not say what makes a surface reliable. We take it to be a low
# error on the held-out dates.

# %% [markdown] tags=["published"]
# The last row needs none of our data. An overall error must be the pooled error of its panels, weighted by the
# paper's Table 11; it is reproduced within 0.02, and close within 0.1. Under either pooling the paper's ranking
# {{ survives }}.

# %% tags=["remove-input"]
inside = scores.where(~panel["held_out"])
densities = option_fit.log_densities(models, fits, returns, inside.quotes)
page.judge(claims.count(len(panel)))
for found in (
    claims.smaller_errors(scores, timed),
    claims.reliable_surfaces(scores, timed),
    claims.likelihoods(inside, densities),
    claims.errors(inside),
    claims.groups(inside),
):
    page.judge(found, needs_full_size=True)
if page.replicates:
    published = claims.published_errors()
    page.judge(claims.pooling(published))
    exhibits.pooled_ranking(page, published)
page.verdicts("tab-option-verdicts", claims.PLACES)

# %% [markdown] tags=["published"]
# ### Set after seeing results
#
# - We knew the errors when we chose to set each model against its counterpart, which is the weaker reading of the paper. The
#   stronger one, that each beats both benchmarks, is among the other choices.
# - The standard for a reliable surface, and the allowances for the search and the pricer, also came after the errors.
#   For the abstract's claim we ask only for a lower error than one constant volatility has. The conclusion claims more.
# - We had seen the main intervals, and those over all dates, when we listed the other choices.

# %% [markdown]
# ## What follows
#
# Read the error of a joint fit beside its cost in returns. A model that matches the smile by abandoning the
# history has become a curve-fitting device, and its premia no longer measure a price of risk.
#
# ## Exercises
#
# **1.** The likelihood takes the errors to be independent. How much of their variance do the quotes of one
# date and expiry share?

# %% tags=["solution"]
errors = 1 - joint.div(panel["implied_vol"], axis=0)
shared = errors.groupby([panel["date"], panel["expiry"]]).transform(
    "mean"
)
print((shared.var() / errors.var()).round(2).to_string())

# %% [markdown]
# **2.** The paper's price floor of 3.8 dollars may be a slip for 3/8 of a dollar, the traditional one. How many quotes, and which,
# does the choice change?

# %% tags=["solution"]
for floor in (3.8, 0.375):
    some = filter_quotes(
        everything, QuoteFilters(**filters | {"min_price": floor})
    )[0]
    cheap = (some["price"] < 3.8).mean()
    print(f"Floor {floor}: {len(some)} quotes, {cheap:.0%} under 3.8")
# To refit:
# scorejump run option-calibration -p filters '{"min_price": 0.375}'
