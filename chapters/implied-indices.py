# %% [markdown]
# (chapter-implied-indices)=
# # Years of option prices

# %% tags=["parameters"]
prices = "sp500-long"  # a named series, or the path of your own file
reading = {}  # how to read that file, such as {"column": "Close"}
start = (
    None  # with neither date: 1990 onward on the S&P 500, else everything
)
end = None
profile = "quick"
seed = 0
indices = "cboe-indices"  # or the path of your own file or folder
index_reading = {}  # arguments of read_indices, such as {"columns": {"vix": "VHSI"}}
first_fitted = None  # with neither date: 2013 to 2019 on Cboe's indices,
last_fitted = None  # and else the first two thirds of the days
quotes = "spx-quote-tables"  # or your own; off the S&P 500, the default is left out
quote_reading = {}  # arguments of read_quotes
filters = {}  # changes to the paper's, such as {"min_price": 0.375}

# %% tags=["remove-input"]
import numpy as np

import scorejump as sj
from scorejump.replication.ballestra.claims import (
    implied_indices as claims,
)
from scorejump.replication.ballestra.exhibits import (
    implied_indices as exhibits,
)
from scorejump.replication.ballestra.experiments import (
    implied_indices as study,
)
from scorejump.replication.common import (
    index_exhibits,
    index_panel,
    option_fit,
)
from scorejump.report.page import Page

page = Page(study.STUDY, prices, reading, start, end, profile, seed)
returns = page.returns
market = page.open_indices(indices, index_reading)
if first_fitted or last_fitted:
    page.replicates = False
elif indices == "cboe-indices" and start is None and end is None:
    first_fitted, last_fitted = study.YEARS
everything = study.quotes_of(page, quotes, quote_reading)

# %% [markdown]
# A few calm weeks of quotes cannot tell a good model of option prices from one that has bent itself to a few smiles.
# That takes years, with crises in them. Years of quotes cost money, but an exchange publishes for free a daily summary of
# them: indices such as the VIX. Here we fit the models to such indices, freeze them, and see how they price what came next.

# %% [markdown] tags=["published"]
# {cite:t}`ballestra2023` find that their score-driven models price S&P 500 options from 2013 to 2019 better than GARCH models do.
# The indices are not their quotes. So this is a test of their claim on the same market and years, by another instrument. It can
# confirm or refute a ranking, but the sizes of our errors cannot be set against theirs.

# %% [markdown]
# ## What an index measures
#
# Let $X = \log(S_T / F)$ be the return on the forward up to a date $T$ years ahead. A strip of puts and calls out of the money, each
# weighted by one over its strike squared, pays $e^X - 1 - X$. The forward is fair, so the strip costs $-\mathbb E^{\mathbb Q} X$, the price
# of the *log contract*. The VIX quotes that price as a volatility, and SKEW quotes the skewness of $X$ over 30 days:
#
# $$
# \text{VIX} = 100 \sqrt{-\frac2T \, \mathbb E^{\mathbb Q} X}, \qquad \text{SKEW} = 100 - 10 \, \text{skewness}^{\mathbb Q}(X) .
# $$ (eq-indices)
#
# Without jumps the VIX is the root of the expected variance, and with them it is not quite. VIX9D, VIX, VIX3M and VIX6M look 9, 30, 93 and
# 184 days ahead. A SKEW of 100 means a symmetric law, and a higher one means dearer puts.
# We have {{ indices_used }} ({numref}`fig-ballestra-indices-market`).

# %%
years = index_panel.fitted_years(
    market, returns.index, first_fitted, last_fitted
)
panel = index_panel.panel_of(market, returns.index, years)

# %% tags=["remove-input"]
index_exhibits.design(page, panel)
index_exhibits.market(page, market, panel)

# %% [markdown]
# ### A model's indices
#
# A model gives {eq}`eq-indices` on every day, from its state after that day's return. Write $m_k(n, s)$ for the $k$th risk-neutral moment of the sum of
# $n$ returns from the state $s$. With $x$ the first return and $s'$ the state that follows it,
#
# $$
# m_k(n, s) = \sum_{j=0}^k \binom kj \, \mathbb E^{\mathbb Q}\!\left[ x^{k-j} \, m_j(n - 1, s') \,\middle|\, s \right], \qquad m_0 = 1 .
# $$ (eq-moment-recursion)
#
# One pass over a grid of states serves every day and maturity, with no simulation. A year has 252 steps, and we interpolate between whole
# numbers of them. A fit to returns alone already has indices, though it has never seen an option:

# %%
alone = sj.SDJ().fit(returns[: years[1]])
print(alone.implied_indices().tail(3).round(1))

# %% [markdown]
# ## Fitting returns and indices together
#
# A model that is too low today will be too low tomorrow, and at every maturity. A likelihood that took the errors as independent would
# count that one mistake hundreds of times, and drown the returns. So let $e_t$ be the log of an index over the model's, and
#
# $$
# e_t = \rho \, e_{t-1} + u_t .
# $$ (eq-index-errors)
#
# Each index has its own $\rho$, and the shocks $u_t$ are normal and correlated across indices. We add their log-likelihood to that of the returns, and
# search for its maximum as in the chapter on [option calibration](#chapter-option-calibration). We hold $\rho$ to at most 0.9. Nearer to one,
# a constant bias would cost almost nothing, and a model would fit the daily changes and ignore the level. An optimum is set aside if a finer and wider
# grid moves any of its indices by 5%.
#
# We fit the indices of {{ fitted_days }}, with all the returns up to then. On the {{ later_days }} the filters run on, but the parameters stay.

# %%
models = [
    sj.SDSDJ1(),
    sj.DVSDJ(),
    sj.SDJ(),
    sj.GARCHJ(),
    sj.HestonNandi(),
]
sizes = page.size(quick=option_fit.QUICK, paper=option_fit.FULL)
seen = market[years[0] : years[1]]
fits = study.fit_indices(models, returns, seen, sizes.iterations, seed)
frozen = study.frozen(models, fits, returns)

# %% tags=["remove-input"]
exhibits.joint_fits(page, fits)
implied = study.implied(frozen)
scores = study.on_indices(fits, frozen, implied, market, panel)

# %% [markdown]
# {numref}`tab-index-fits` has the fits. Read their jump premia with care. Indices say much about the risk-neutral jumps and returns say little about the real
# ones, so a fit may pair a rare jump in history with a very large premium.
#
# {{ search_notes }}
#
# ## Errors in the years fitted
#
# Errors are in volatility points. To put SKEW in that unit, we use what it does to the smile: to first order, ten points of SKEW raise the volatility one standard
# deviation below the money by a sixth of the VIX. Beside the models stand three baselines that a desk would use. *Black-Scholes* has one volatility for ever.
# *Flat at the VIX* uses yesterday's VIX for every strike and maturity. The *last surface* is simply yesterday's indices.

# %% tags=["remove-input"]
exhibits.errors(page, scores, held_out=False)

# %% [markdown]
# {numref}`tab-ballestra-indices-inside` splits the errors by maturity and by the level of the VIX. {{ baselines_inside }}
#
# ## Errors in later years
#
# The comparison with the last two baselines is uneven, and it is meant to be. They see yesterday's option prices, whereas a frozen model sees only returns.
# A model earns its keep where there is no quote to copy.

# %% tags=["remove-input"]
exhibits.errors(page, scores, held_out=True)
index_exhibits.crises(page, market, implied)

# %% [markdown]
# {{ baselines_later }} {numref}`fig-ballestra-indices-crises` shows where a model's errors come from: how far it rises in a crash, and how fast it forgets.
#
# ### The price of variance
#
# Option buyers pay for more variance than comes, on average. A model must explain that gap by its risk premia.

# %% tags=["remove-input"]
index_exhibits.risk_premium(page, market, implied, frozen, panel)

# %% [markdown]
# In {numref}`fig-ballestra-indices-premium` the market's VIX exceeds the next month's volatility by {{ market_premium }} points on average. The models' premia average
# {{ model_premia }}. The market's figure compares the VIX with a realized volatility, which is lower on average than the root of an expected variance, so it is a little
# the larger for that reason alone.

# %% tags=["remove-input"]
chains = index_panel.chains_of(
    everything, filters, market, returns.index, years
)
on_chains = later = None
if page.leave_out("needs-chains", unless=index_panel.any_later(chains)):
    baselines = index_panel.chain_baselines(chains, panel)
    on_chains = study.on_chains(
        fits, frozen, chains, baselines, sizes, seed
    )
    later = on_chains.where(chains["held_out"])

# %% [markdown] tags=["needs-chains"]
# ## Real chains
#
# Five numbers a day are not a surface. So the frozen models now price real quotes, which pass the filters of {cite:t}`ballestra2023` on any weekday. Here the flat
# baseline knows the same day's VIX, and the last surface is the chain before, which may be months old.

# %% tags=["remove-input", "needs-chains"]
if later:
    exhibits.chains(page, on_chains, later)
    smiles = study.smiles(frozen, everything, later.quotes)
    index_exhibits.two_days(page, market, implied, smiles)

# %% [markdown] tags=["needs-chains"]
# {{ baselines_chains }}
#
# **How much of the smile do the indices pin down?** No fit here has seen a strike. The share of a day's variation across strikes and maturities that the models match
# answers that ({numref}`tab-ballestra-indices-chains`). {{ shapes }} {numref}`fig-ballestra-indices-days` shows what they miss.

# %% [markdown] tags=["needs-chains", "published"]
# A few chains were taken during the day or the next morning, so on those the market and the models do not know quite the same.

# %% [markdown]
# ## Verdicts
#
# A ranking follows [how we judge](how-we-judge.md), with an interval over days that allows for the errors' persistence. We widen it for each fit by 1% of its error as a
# standard error, and by its distance from a second pricer. A fit can win a ranking but not lose one if its convergence gap is over 1%, or if only one start reached it.
# The limits on the intensity and on $\rho$ are part of the design, so a fit that they hold back is ranked like any other.
#
# The loss pools all the indices. Each score-driven model is set against its counterpart: SDJ against GARCHJ, and SDSDJ-1 against DVSDJ. The paper's errors are in sample, so
# its claim of smaller errors is judged on the years fitted. It does not say what makes a surface reliable, and we take that to be a low error in the later years.

# %% tags=["remove-input"]
refits = {}
if page.size(quick=False, paper=True):
    refits = study.refitted(
        models[:4], returns, market, panel, sizes.iterations, seed
    )
page.judge(claims.headlines(scores, later, refits), needs_full_size=True)
page.judge(claims.details(scores, later), needs_full_size=True)
page.verdicts(
    "tab-index-verdicts",
    claims.PLACES | (claims.ON_CHAINS if later else {}),
)

# %% [markdown] tags=["published"]
# ### Set after seeing results
#
# The design, the rules above and the list of other choices were fixed before any of these fits priced a day or a chain after 2019. We had by then seen each model's errors in 2013 to 2019,
# and on twelve Wednesdays of 2019. From those we chose the limit of 0.9 on $\rho$ over one of 0.99, after trying both on SDJ and GARCHJ, and added the rule on a maximum that only one start reaches.
# We also knew how fits to those twelve Wednesdays had priced the later chains.
#
# After seeing all the results we added the refit with independent errors, and the comparison with the flat baseline without SKEW. We also took VIX9D out of the row on maturities and withdrew
# its verdict, which was *differs*: the paper's groups span all strikes, and ours leave out the smile.

# %% [markdown]
# ## What follows
#
# Judge a pricing model on years that it has not seen, and beside a baseline that copies the market. In these models the only news is the return, so whatever moves option
# prices without moving the index is an error that no parameter can remove.
#
# ## Exercises
#
# **1.** How persistent are the errors? Estimate $\rho$ for each model's VIX, and the number of independent observations, $T (1 - \rho) / (1 + \rho)$, that the fitted days amount to.

# %% tags=["solution"]
level = index_panel.level_of(seen)
for label, table in implied.items():
    error = (level / table["vix"]).dropna().map(np.log)
    rho = error.autocorr()
    worth = len(error) * (1 - rho) / (1 + rho)
    print(
        f"{label}: rho {rho:.2f}; {len(error)} days are worth {worth:.0f}"
    )

# %% [markdown]
# **2.** Give SDJ's joint estimate no jump premium. What happens to its VIX and its SKEW?

# %% tags=["solution"]
params = fits["SDJ"].params.to_dict() | {"lambda_y": 0.0}
without = sj.SDJ().fix(returns, params).implied_indices()
both = {"as fitted": implied["SDJ"], "no premium": without}
for name, table in both.items():
    print(name, table[["vix", "skew"]].median().round(1).to_dict())
