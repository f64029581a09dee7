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
import pandas as pd

import scorejump as sj
from scorejump.data import QuoteFilters, filter_quotes, load_vix
from scorejump.replication.common import option_fit
from scorejump.replication.common.option_exhibits import (
    plot_errors,
    plot_smiles,
)
from scorejump.replication.common.search_exhibits import (
    SEARCH_COLUMNS,
    rank_fits,
    search_notes,
    search_table,
)
from scorejump.report.checks import published_table
from scorejump.report.estimates import beside_published
from scorejump.report.page import BALLESTRA, Page
from scorejump.report.text import (
    MISSING,
    date,
    fixed,
    listed,
    literal,
    number,
)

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
# the last of those years. Our error *levels* are therefore not comparable with theirs. The ranking is what we
# can test. Even that is a different comparison: the weeks differ, and our GARCH rivals start from their own
# maxima, and so have the leverage that the paper's GARCHJ nearly lacks.

# %% [markdown]
# ## The quotes
#
# Forwards and discount factors come from put-call parity, expiry by expiry, so no dividend has to be
# forecast. A model takes one step for each trading day, and starts from its state after the return of the
# quote's date. The filters of {numref}`tab-filters` are those of {cite:t}`ballestra2023`, unless this run changed them.
# We pick the most traded strikes last, so that no other filter thins them out. {numref}`tab-counts` sorts what is left.

# %%
kept, removed = filter_quotes(everything, QuoteFilters(**filters))
dates = held_out or max(kept["date"].nunique() // 3, 1)
panel = option_fit.classify(
    kept, dates, load_vix() if page.data.name == "sp500" else None
)

# %% tags=["hide-input"]
removed = removed.set_index("rule")
page.table(
    "tab-filters",
    removed.map(fixed, decimals=0)
    .rename(index=literal, columns=str.capitalize)
    .rename_axis("Filter"),
    "What each filter removed.",
    removed,
)
counts = pd.crosstab(panel["moneyness"], panel["maturity"], margins=True)
theirs = (
    published_table("ballestra-option-errors")
    .set_index(["panel", "group"])
    .astype(float)
)
page.table(
    "tab-counts",
    counts.map(fixed, decimals=0).rename_axis("Strike over spot"),
    "The quotes kept, by moneyness and calendar days to expiry."
    + " This is the paper's Table 11, for our weeks." * page.replicates,
    counts,
)
inside, outside = panel[~panel["held_out"]], panel[panel["held_out"]]
page.glue(
    fitted=fixed(len(inside), 0),
    tested=fixed(len(outside), 0),
    last_fitted=date(inside["date"].max()),
    held=fixed(dates, 0),
)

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

# %% tags=["hide-input"]
papers = ["SDJ", "SDSDJ-1", "GARCHJ", "DVSDJ"]
fits = {label: fits[label] for label in [*papers, "Heston-Nandi"]}
facts = pd.DataFrame(
    {label: each.facts for label, each in fits.items()}
).T
cells = pd.DataFrame(
    {
        "$\\ell$": facts["loglikelihood"].map(
            lambda each: fixed(each, 0)
        ),
        "Cost in returns": facts["returns_cost"].map(
            lambda each: fixed(each, 0)
        ),
        "$\\hat\\sigma_u$": facts["sigma_u"].map(
            lambda each: fixed(each, 3)
        ),
        "$\\Lambda_V$": facts["normal_tilt"].map(number),
        "$\\Lambda_y$": facts["jump_tilt"]
        .map(number)
        .replace("0", MISSING),
        "Simulation gap": facts["simulation_gap"].map(fixed),
    }
)
page.table(
    "tab-joint",
    cells.rename_axis("Model"),
    "The joint fits. The cost is the fall in the returns' log-likelihood from its own "
    "maximum. The simulation gap is the distance from simulated prices on up to six dates, in volatility points.",
    facts,
)
for label, each in fits.items():
    cells, values = beside_published(
        each.params, each.std_err, each.on_bound, None
    )
    page.table(
        f"tab-joint-{label.lower()}",
        cells,
        f"{label}, jointly estimated."
        + " † marks a bound." * bool(each.on_bound),
        values,
        folded=f"The joint estimates of {label}",
    )
page.glue(
    least_cost=fixed(facts["returns_cost"].min(), 0),
    most_cost=fixed(facts["returns_cost"].max(), 0),
)
for each in fits.values():
    for trouble in each.troubles:
        page.caution(literal(trouble))
if profile == "quick":
    page.caution(
        "The quick profile cannot afford the global search. Each fit is one short run from the fit on returns, so "
        "its errors rank nothing. For the study, run `scorejump run option-calibration --profile paper`."
    )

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

# %% tags=["hide-input"]
cells, values = search_table(facts)
page.table(
    "tab-search",
    cells.rename_axis("Model"),
    f"The search for each joint fit. {SEARCH_COLUMNS}",
    values,
)
page.glue(search_notes=search_notes(fits))

# %% [markdown]
# {{ search_notes }}
#
# ## Option errors
#
# {numref}`tab-ivrmse` gives the root mean square error in implied volatility, in percentage points, and
# {numref}`tab-groups` breaks it down. Black-Scholes is the baseline,
# with one volatility: that of the returns under “returns alone”, and the one that minimises $\hat\sigma_u$ under “joint”.

# %% tags=["hide-input"]
alone, joint = (
    option_fit.volatilities(fits, kind, returns, panel)
    for kind in ("returns", "joint")
)
overall = pd.concat(
    [
        option_fit.ivrmse(each, panel, "held_out").T
        for each in (alone, joint)
    ],
    axis=1,
)
overall.columns = [
    "Returns alone, in sample",
    "Returns alone, held out",
    "Joint, in sample",
    "Joint, held out",
]
cells = overall.map(fixed)
if page.replicates:
    cells["Paper, other quotes"] = (
        theirs.loc[("overall", "All"), papers]
        .map(fixed)
        .reindex(cells.index)
        .fillna(MISSING)
    )
page.table(
    "tab-ivrmse",
    cells.rename_axis("Model"),
    "Root mean square errors in implied volatility, in points, with the parameters estimated on returns alone or jointly with the options.",
    overall,
)
within, beyond = overall["Joint, in sample"], overall["Joint, held out"]
page.glue(
    ranking=listed(
        f"{label} ({fixed(error)})"
        for label, error in within.sort_values().items()
    ),
    best_beyond=beyond.idxmin(),
    beyond=fixed(beyond.min()),
    best_alone=overall["Returns alone, held out"].idxmin(),
)

titles = {
    "moneyness": "Strike over spot {}",
    "maturity": "{} days",
    "vix": "VIX {}",
}
groups = pd.concat(
    {
        name: option_fit.ivrmse(joint, inside, name)
        for name in titles
        if inside[name].notna().any()
    }
)
cells = groups.map(fixed).set_axis(
    [titles[name].format(group) for name, group in groups.index]
)
page.table(
    "tab-groups",
    cells.rename_axis("In sample"),
    "Errors of the joint fits by group. Groups with no quotes are left out."
    + " This is the paper's Table 13, for our weeks." * page.replicates,
    groups,
)

# %% [markdown]
# In sample the joint fits rank {{ ranking }}. On the held-out dates the best is {{ best_beyond }}, with
# {{ beyond }}. From returns alone, the best on those dates is {{ best_alone }}. A model with more parameters
# has more ways to bend to a few weeks' smiles, and the held-out dates follow closely on the others, so neither
# ranking says much about other years.
#
# {numref}`fig-smiles` shows the smiles of one held-out date, and {numref}`fig-errors` the error at every quote.

# %% tags=["hide-input"]
day = everything[everything["date"] == outside["date"].max()]
shown = filter_quotes(
    day, QuoteFilters(**filters | {"most_traded": None})
)[0].drop_duplicates(["expiry", "strike"])
lines = pd.DataFrame(
    {
        model.label: model.fix(returns, fits[model.label].params).price(
            shown, paths=sizes.pricing_paths, seed=seed
        )["implied_vol"]
        for model in models
    }
)
page.figure(
    "fig-smiles",
    plot_smiles(shown, lines[list(fits)], [30, 90, 330]),
    f"Market and jointly fitted smiles on {date(day['date'].max())}, the last held-out date, at all strikes that pass the other filters.",
    alt="A panel of implied volatility against the strike for each of up to three maturities, with the market as dots and five models as lines.",
)
page.figure(
    "fig-errors",
    plot_errors(panel, joint),
    "Where each joint fit errs, over all dates. Red is a model volatility above the market's.",
    alt="A panel for each of six models. Every quote is a dot, placed by its strike and days to expiry, and coloured from blue to red by the model's error.",
)

# %% [markdown] tags=["published"]
# ## Verdicts
#
# Levels are not comparable. The paper's errors are in sample, so a ranking is reproduced if it holds in sample. It is
# not comparable if the side that loses has a convergence gap over 1%, since a better search might reverse it, and the
# quick profile decides none. **We worded the abstract's row and its counterpart by level of the VIX after seeing
# results.**
#
# The last two rows need none of our data. An overall error must be the pooled error of its panels, weighted by the
# paper's Table 11; it is reproduced within 0.02, and close within 0.1. Under either pooling the paper's ranking
# {{ survives }}.

# %% tags=["remove-input"]
published = theirs.loc[("overall", "All"), papers]
page.record(
    "Table 11",
    "Number of quotes",
    float(theirs.loc[("overall", "All"), "quotes"]),
    float(len(panel)),
    "not comparable",
)
for label in papers:
    page.record(
        "Table 13",
        f"{label}: overall error",
        published[label],
        round(within[label], 2),
        "not comparable",
    )


def rank(
    item: str,
    claim: str,
    sides: list[str],
    holds: bool,
    ahead: list[str],
    behind: list[str],
) -> None:
    rank_fits(
        page,
        item,
        claim,
        sides,
        holds,
        ahead=map(fits.get, ahead),
        behind=map(fits.get, behind),
    )


for one, other in [
    ("SDSDJ-1", "SDJ"),
    ("SDSDJ-1", "DVSDJ"),
    ("SDJ", "DVSDJ"),
    ("SDJ", "GARCHJ"),
    ("DVSDJ", "GARCHJ"),
]:
    sides = [
        f"{fixed(each[one])} against {fixed(each[other])}"
        for each in (published, within)
    ]
    rank(
        "Table 13",
        f"{one} prices better than {other}",
        sides,
        within[one] < within[other],
        [one],
        [other],
    )
for name in groups.index.unique(0):
    wins = [
        each.loc[name, papers].idxmin(axis=1) == "SDSDJ-1"
        for each in (theirs, groups)
    ]
    claim = (
        f"SDSDJ-1 is best in every group by {name.replace('vix', 'VIX')}"
    )
    rank(
        "Table 13",
        claim,
        [f"in {each.sum()} of {len(each)}" for each in wins],
        wins[1].all(),
        ["SDSDJ-1"],
        ["SDJ", *papers[2:]],
    )
for item, groups_of in [("Abstract", "overall"), ("Table 13", "vix")]:
    ours = (
        within.to_frame().T
        if groups_of == "overall"
        else groups.get(papers).loc[
            groups.index.get_level_values(0) == "vix"
        ]
    )
    wins = [
        each[papers[:2]].max(axis=1) < each[papers[2:]].min(axis=1)
        for each in (theirs.loc[groups_of], ours)
    ]
    if len(ours):
        claim = "Both score-driven models price options better than both GARCH rivals"
        rank(
            item,
            claim + " at every level of the VIX" * (groups_of == "vix"),
            [
                f"in {each.sum()} of {len(each)}"
                if groups_of == "vix"
                else "yes"
                if each.all()
                else "no"
                for each in wins
            ],
            wins[1].all(),
            papers[:2],
            papers[2:],
        )
page.record(
    "Table 12",
    "The joint estimates and their likelihoods",
    "on 2013 to 2019",
    "ours rest on other quotes",
    "not comparable",
)
reported = (
    published_table("ballestra-joint")
    .set_index("model")["loglikelihood"]
    .astype(float)
)
orders = [
    each[papers].sort_values(ascending=False).index
    for each in (reported, facts["loglikelihood"])
]
claim = "The score-driven models have the two highest joint likelihoods"
rank(
    "Table 12",
    claim,
    [", ".join(each) for each in orders],
    set(orders[1][:2]) == set(papers[:2]),
    papers[:2],
    papers[2:],
)
if page.replicates:
    same = []
    for letter, name in [("B", "moneyness"), ("C", "maturity")]:
        part = theirs.loc[name]
        pooled = (
            part["quotes"] @ part[papers] ** 2 / part["quotes"].sum()
        ) ** 0.5
        same.append(pooled.rank().equals(published.rank()))
        gap = (pooled - published).abs().max()
        page.compare(
            "Table 13",
            f"Largest gap between an overall error and Panel {letter} pooled",
            0,
            gap,
            (0.02, 0.1),
        )
    page.glue(survives="is unchanged" if all(same) else "can change")

# %% tags=["remove-input", "published"]
page.verdicts(
    "tab-option-verdicts",
    {
        "Table 11": "tab-counts",
        "Table 12": "tab-joint",
        "Table 13": "tab-ivrmse",
    },
)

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
