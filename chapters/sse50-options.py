# %% [markdown]
# (chapter-sse50-options)=
# # Nine years of options on the 50 ETF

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
import pandas as pd

import scorejump as sj
from scorejump.data import QuoteFilters, filter_quotes
from scorejump.replication.common import option_fit
from scorejump.replication.common.option_exhibits import (
    plot_at_the_money,
    plot_yearly_errors,
)
from scorejump.replication.common.search_exhibits import (
    SEARCH_COLUMNS,
    rank_fits,
    search_notes,
    search_table,
)
from scorejump.replication.shi.experiments import half_years, smiles
from scorejump.report.checks import published_table
from scorejump.report.estimates import beside_published, with_variance
from scorejump.report.page import SHI, Page
from scorejump.report.text import fixed, listed, literal
from scorejump.report.views import tally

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
# ## Calls and puts disagree
#
# With no interest the forward is the spot, and a call and a put at one strike must have one implied volatility.
# {cite:t}`shi2025` set $r = 0$, and so do we for the replication. The alternative is to take each expiry's
# forward from put-call parity, which absorbs interest and the cost of selling short.

# %%
zero = smiles.at_spot(market)
daily = {
    "Forward at the spot": smiles.at_the_money(zero),
    "Forward from parity": smiles.at_the_money(market),
}
means = smiles.mean_volatilities(smiles.at_spot(market, interest=True))

# %% tags=["hide-input"]
page.figure(
    "fig-sse-parity",
    plot_at_the_money(daily),
    "Top: implied volatility at the money, about a month from expiry. Bottom: the put's volatility less the call's, under each forward.",
    alt="Two line charts through time: at-the-money implied volatility, and below it the gap between puts and calls with the forward at the spot and from parity",
)
printed_means = (
    published_table("shi-smiles").set_index("group").astype(float)
)
parts = {
    "$r = 0$": smiles.mean_volatilities(zero),
    "interest": means,
    "parity": smiles.mean_volatilities(market),
}
if page.replicates:
    parts["paper"] = printed_means
values = pd.DataFrame(
    {
        f"{kind.capitalize()}s: {name}": part[kind]
        for kind in means
        for name, part in parts.items()
    }
).reindex(means.index)
page.table(
    "tab-sse-smiles",
    values.map(fixed, decimals=1)
    .rename(lambda group: group if group.isupper() else f"{group} days")
    .rename(lambda group: group.replace(" ", "&nbsp;"))
    .rename_axis("Group"),
    "Mean implied volatility in percent over all quotes that have one, by moneyness and by calendar days to expiry. "
    "The forward is the spot ($r = 0$), the spot with interest, or that from parity. "
    "At the money (ATM) is within 3% of the spot. Options in and out of the money (ITM, OTM) are deep (DITM, DOTM) beyond 10%."
    + " The paper's Table 3 gives neither its limits nor its forward."
    * page.replicates,
    values,
)
at_spot, at_parity = (
    100 * (each["put"] - each["call"]).abs().mean()
    for each in daily.values()
)
page.glue(
    last_quote=f"{market['date'].max():%B %Y}",
    repairs=" ".join(map(literal, market.attrs["notes"][:2])),
    at_spot=fixed(at_spot, 1),
    at_parity=fixed(at_parity, 1),
)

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

# %% tags=["hide-input"]
counts = pd.crosstab(
    option_fit.group(
        kept["strike"] / kept["spot"], half_years.COUNTED_MONEYNESS
    ),
    panel["maturity"],
).rename(index=str, columns=str)
printed_counts = (
    published_table("shi-counts").set_index("moneyness").astype(int)
)
cells = counts.map(fixed, decimals=0)
if page.replicates:
    cells += printed_counts.map(" ({:,})".format)
page.table(
    "tab-sse-counts",
    cells.add_suffix(" days").rename_axis("Strike over spot"),
    f"The {fixed(len(panel), 0)} quotes kept, by moneyness and trading days to expiry."
    + " In brackets, the paper's Table 1." * page.replicates,
    counts,
)
page.glue(printed_total=fixed(printed_counts.sum(axis=None), 0))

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

# %% tags=["hide-input"]
order = ["Heston-Nandi", "GARCHJ", "SDJ", "DVSDJ", "SDSDJ-1"]
rivals = [option_fit.BLACK_SCHOLES, *order]
facts = half_years.facts(fits)
overall = facts.loc["r = 0"].loc[order]
titles = {
    "loglikelihood": ("$\\ell$", 0),
    "bic": ("BIC", 0),
    "returns_cost": ("Cost in returns", 0),
    "sigma_u": ("$\\hat\\sigma_u$", 3),
    "simulation_gap": ("Simulation gap", 2),
}
cells = pd.DataFrame(
    {
        title: overall[name].map(fixed, decimals=decimals)
        for name, (title, decimals) in titles.items()
    }
)
page.table(
    "tab-sse-joint",
    cells.rename_axis("Model"),
    "The joint fits in sample: $\\ell$ is the joint log-likelihood, and $\\hat\\sigma_u$ the root mean square of the "
    "relative errors. The cost is the fall in the returns' log-likelihood from its own maximum. The "
    "simulation gap is the distance, in volatility points, between the grid's prices and simulated ones on up to six dates.",
    overall,
)
estimates = published_table("shi-estimates").groupby("model")
for label in order:
    each = fits["r = 0"][label]
    printed = with_variance(estimates.get_group(label), "joint")
    cells, values = beside_published(
        each.params,
        each.std_err,
        each.on_bound,
        printed if page.replicates else None,
    )
    page.table(
        f"tab-sse-joint-{label.lower()}",
        cells,
        f"{label}, jointly estimated. † marks a bound. The errors treat the quotes as independent, and are too small.",
        values,
        folded=f"The joint estimates of {label}",
    )
cells = search_table(facts)[0]
cells.insert(
    0, "$\\hat\\sigma_u$", facts["sigma_u"].map(fixed, decimals=3)
)
cells["Simulation gap"] = facts["simulation_gap"].map(fixed)
every = [fits[name][label] for name, label in cells.index]
for name, label in cells.index:
    for trouble in fits[name][label].troubles:
        page.caution(literal(f"Quotes of {name}: {trouble}"))
page.table(
    "tab-sse-every-fit",
    cells.reset_index("model")
    .rename(columns={"model": "Model"})
    .rename_axis("Quotes"),
    f"Every joint fit of this chapter. A year stands for its first half. {SEARCH_COLUMNS}",
    facts,
    folded="Every joint fit",
)
page.glue(
    fits=fixed(len(facts), 0),
    converged=str(int(facts["converged"].sum()) or "none"),
    settled=str(sum(each.settled for each in every) or "none"),
    repeated=str((facts["reached"] > 1).sum() or "none"),
    set_aside=str(facts["set_aside"].count() or "none"),
    search_notes=search_notes(
        {label: fits["r = 0"][label] for label in order}
    ),
    typical_gap=fixed(facts["simulation_gap"].median()),
    widest_gap=fixed(facts["simulation_gap"].max()),
)
if profile == "quick":
    page.caution(
        "This is the quick profile: two steps from one start, on a few dates, short options and one year. The "
        "errors below show the method and rank nothing. For the study, run "
        "`scorejump run sse50-options --profile paper`."
    )

# %% [markdown]
# Of the {{ fits }} searches, {{ converged }} converged, and {{ settled }} may be ranked, with a convergence gap under 1%
# ({numref}`tab-sse-every-fit`). In {{ repeated }} more than one start reached the best value, and in {{ set_aside }} a higher
# optimum was set aside. These notes qualify the fits in sample:
#
# {{ search_notes }}
#
# As in the chapter on [option calibration](#chapter-option-calibration), prices come from a grid of states. Prices by
# simulation, or for Heston-Nandi in closed form, differ from the grid's by {{ typical_gap }} points in the median fit
# and by {{ widest_gap }} at most. Simulation has confirmed each fit on the dates that it was fitted to. A wide gap on later
# dates means that many paths leave the grid. They explode, or a GARCH variance with a negative intercept falls to its
# floor, from where one jump sends it soaring. The grid holds them at its edge, so the errors that we give for such a fit
# are those of a tamer model than the one that it simulates.
#
# Out of sample, the search's grid knows nothing of the second half-year. The finer grid that prices those months is
# laid around all the filtered states, which moves its nodes but not the model.
#
# ## Errors in sample

# %% tags=["hide-input"]
printed_errors = (
    published_table("shi-option-errors")
    .set_index(["table", "panel", "group"])
    .astype(float)
)
names = {
    "overall": "{}",
    "year": "{}",
    "moneyness": "$K/S$ {}",
    "maturity": "{} days",
}


def show(
    name: str, errors: pd.DataFrame, table: str, caption: str
) -> None:
    cells = errors[rivals].map(fixed)
    if page.replicates and table:
        printed = printed_errors.loc[table].map(" ({:.2f})".format)
        cells += printed.reindex(cells.index).fillna("")[rivals]
        caption += f" In brackets, the paper's Table {table}."
    rows = [names[kind].format(group) for kind, group in cells.index]
    page.table(
        name,
        cells.set_axis(rows).rename_axis("Quotes"),
        caption,
        errors[rivals],
    )


inside, on_parity = (
    half_years.errors(fits, {name: rows}, returns, held_out=False).by(
        "moneyness", "maturity"
    )
    for name, rows in whole.items()
)
show(
    "tab-sse-inside",
    inside,
    "7",
    "Root mean square errors in implied volatility, in points, in sample and with $r = 0$. The groups are by strike over spot and by trading days to expiry.",
)
show(
    "tab-sse-on-parity",
    on_parity,
    "",
    "The errors in sample, after refitting with forwards from parity.",
)


def ranking(errors: pd.DataFrame) -> str:
    return listed(
        f"{label} ({fixed(error)})"
        for label, error in errors.iloc[0].sort_values().items()
    )


change = on_parity.iloc[0] - inside.iloc[0]
page.glue(
    ranked_inside=ranking(inside),
    ranked_parity=ranking(on_parity),
    least_change=fixed(change.min()),
    most_change=fixed(change.max()),
)

# %% [markdown]
# With $r = 0$ the models rank, from best to worst, {{ ranked_inside }}. Forwards from parity change the errors by
# between {{ least_change }} and {{ most_change }} points, and the ranking is then {{ ranked_parity }}.
#
# ## Errors out of sample

# %% tags=["hide-input"]
held_out = half_years.errors(fits, years, returns, held_out=True)
outside = held_out.by("year", "moneyness", "maturity")
page.figure(
    "fig-sse-years",
    plot_yearly_errors(outside.loc["year", rivals]),
    "Each model's error in the second half of a year, after a fit to the first half. The scale is logarithmic.",
    alt="Dot chart of six models' out-of-sample errors in implied volatility, grouped by year, on a logarithmic axis",
)
show(
    "tab-sse-outside",
    outside,
    "",
    "Root mean square errors in implied volatility, in points, out of sample.",
)
wins = outside.loc["year"].idxmin(axis=1).value_counts()
page.glue(
    worst="{1} in {0}".format(*outside.loc["year"].stack().idxmax()),
    ranked_outside=ranking(outside),
    wins=listed(
        f"{label} in {count} of {wins.sum()}"
        for label, count in wins.items()
    ),
)

# %% [markdown]
# Pooled over the years, the models rank {{ ranked_outside }}. Year by year ({numref}`fig-sse-years`), the best
# model is {{ wins }}. One bad year can decide a pooled error, and the highest here is that of {{ worst }}. A GARCH
# variance with a negative intercept is especially exposed: in a half-year calmer than any that it was fitted to it
# can reach its floor, from where the next return sends it soaring.

# %% [markdown] tags=["published"]
# The paper's Table 8 lists only 2020 to 2024, and its overall errors lie within {{ pooling }} points of those five
# years pooled. So we compare it with the years that we share.

# %% tags=["remove-input", "published"]
if page.replicates:
    shared = held_out.during(range(2020, 2025)).by(
        "year", "moneyness", "maturity"
    )
    yearly = printed_errors.loc["8"].loc["year"]
    pooled = (yearly**2).mean() ** 0.5
    pooling = (pooled - printed_errors.loc["8"].iloc[0]).abs().max()
    page.glue(pooling=fixed(pooling))
    show(
        "tab-sse-shared",
        shared,
        "8",
        f"Errors out of sample in {listed(shared.loc['year'].index)}. The paper's pooled rows include 2024, and its lowest strikes have no lower limit.",
    )

# %% [markdown] tags=["published"]
# ## Verdicts
#
# A mean implied volatility is reproduced within 1 point and close within 3. We judge the paper's Table 3 on
# volatilities with interest, as vendors quote them; we chose so after seeing that $r = 0$ matched less well. An
# error is reproduced within 0.5 and close within 1.5; out of sample we pool the years that both samples have. A
# statement about groups is reproduced if it holds in all, and close if in three quarters.
#
# A ranking in sample is not comparable if the side that loses has a convergence gap over 1%. Our prices are closes and
# our sample is shorter, which may explain part of any gap. The quick profile gives no verdict on the fits.

# %% tags=["remove-input"]
if page.replicates:
    for item, claim, reason in [
        (
            "Figure 1(b)",
            "Trading volume and open interest grew",
            "the public panel has neither",
        ),
        (
            "Table 2",
            "The contract's terms",
            "a description, not a result",
        ),
        (
            "Table 3",
            "Panel A: shares of trading volume",
            "the public panel has no volumes",
        ),
    ]:
        page.record(item, claim, "shown", reason, "not comparable")
    page.record(
        "Table 1",
        "Number of quotes, on dates that the paper does not state",
        float(printed_counts.sum(axis=None)),
        float(len(kept)),
        "not comparable",
    )
    page.claim(
        "Table 8",
        "The overall errors cover the years from 2015, not only the five that are listed",
        "from 2015",
        f"2020 to 2024 alone give them within {fixed(pooling)}",
        pooling > 0.2,
    )
    for kind in means:
        claim = f"Mean implied volatility of at-the-money {kind}s, %"
        page.compare(
            "Table 3",
            claim,
            printed_means.loc["ATM", kind],
            means.loc["ATM", kind],
            (1, 3),
        )
    tally(
        page,
        "Table 3",
        "Puts have higher volatilities than calls at each maturity",
        (means["put"] > means["call"]).iloc[5:],
    )
    puts = [
        each.loc[["DITM", "ATM", "OTM"], "put"]
        for each in (printed_means, means)
    ]
    page.claim(
        "Table 3",
        "Deep in-the-money puts have higher volatilities than those at and out of the money",
        *(listed(each.map(fixed, decimals=1)) for each in puts),
        puts[1].idxmax() == "DITM",
    )

if page.replicates and profile == "quick":
    page.record(
        "Tables 6 to 8",
        "Joint fits and option errors",
        "shown",
        "needs the paper profile",
        "not comparable",
    )
elif page.replicates:
    pooled_fits = fits["r = 0"]
    sdsdj = [pooled_fits["SDSDJ-1"]]
    best = overall["bic"].idxmin()
    rank_fits(
        page,
        "Table 6",
        "SDSDJ has the best joint BIC",
        ["SDSDJ-1", best],
        best == "SDSDJ-1",
        ahead=sdsdj,
        behind=pooled_fits.values(),
    )
    worst = overall["loglikelihood"].idxmin()
    rank_fits(
        page,
        "Table 6",
        "DVSDJ has the lowest joint likelihood",
        ["DVSDJ", worst],
        worst == "DVSDJ",
        ahead=[pooled_fits[worst]],
        behind=[pooled_fits["DVSDJ"]],
    )
    jumping = [fits["r = 0"][label] for label in order[1:]]
    tally(
        page,
        "Table 6",
        "The jump premium is positive and significant at 5%",
        [
            each.params["lambda_y"] > 1.96 * each.std_err["lambda_y"]
            for each in jumping
        ],
        "models",
    )
    tally(
        page,
        "Table 6",
        "The mean jump is negative",
        [each.params["mu"] < 0 for each in jumping],
        "models",
    )

    both = (yearly.loc[shared.loc["year"].index] ** 2).mean() ** 0.5
    for item, published, ours in [
        ("Table 7", printed_errors.loc["7"].iloc[0], inside.iloc[0]),
        (
            "Table 8",
            both.round(2),
            (shared.loc["year"] ** 2).mean() ** 0.5,
        ),
    ]:
        for label in rivals:
            page.compare(
                item,
                f"{label}: overall error",
                published[label],
                ours[label],
                (0.5, 1.5),
            )
    best = inside.iloc[0].idxmin()
    rank_fits(
        page,
        "Table 7",
        "SDSDJ prices best in sample",
        ["SDSDJ-1", best],
        best == "SDSDJ-1",
        ahead=sdsdj,
        behind=pooled_fits.values(),
    )
    for years_text, errors in [
        ("the years that we share", shared),
        ("all years", outside),
    ]:
        best = errors.iloc[0].idxmin()
        page.claim(
            "Table 8",
            f"SDJ prices best out of sample, over {years_text}",
            "SDJ",
            best,
            best == "SDJ",
        )
    sides = [
        each.iloc[0][["SDJ", "SDSDJ-1", "Black-Scholes"]]
        for each in (printed_errors.loc["8"], shared)
    ]
    page.claim(
        "Section 4.4",
        "SDJ and SDSDJ both beat Black-Scholes out of sample",
        *(listed(each.map(fixed)) for each in sides),
        sides[1].idxmax() == "Black-Scholes",
    )
    level = (
        held_out.quotes.groupby("year")["implied_vol"].mean().rename(str)
    )
    tally(
        page,
        "Table 8",
        "Errors are higher in volatile years: a positive rank correlation",
        outside.loc["year"].corrwith(level, method="spearman") > 0,
        "models",
    )
    sides = [
        each.iloc[0][["SDSDJ-1", "SDJ"]]
        for each in (printed_errors.loc["8"], shared)
    ]
    page.claim(
        "Table 8",
        "SDSDJ prices worse than SDJ out of sample",
        *(" against ".join(each.map(fixed)) for each in sides),
        sides[1].idxmax() == "SDSDJ-1",
    )
    for item, errors, label, side in [
        ("Table 7", inside, "SDSDJ-1", "in"),
        ("Table 8", shared, "SDJ", "out of"),
    ]:
        published = printed_errors.loc[item[-1]].loc[
            ["moneyness", "maturity"]
        ]
        wins = [
            each.idxmin(axis=1) == label
            for each in (
                published,
                errors.reindex(published.index).dropna(),
            )
        ]
        claim = f"{label} is best {side} sample at every moneyness and maturity"
        page.claim(
            "Abstract",
            claim,
            *(f"in {each.sum()} of {len(each)}" for each in wins),
            wins[1].all(),
        )
        wings = errors.loc["moneyness"]
        tally(
            page,
            item,
            "Far puts are priced worse than options at the money",
            wings.loc["0.8 to 0.9"] > wings.loc["0.9 to 1.02"],
            "models",
        )
        ends = errors.loc["maturity"]
        tally(
            page,
            item,
            "Long options are priced better than short ones",
            ends.iloc[-1] < ends.iloc[0],
            "models",
        )

# %% tags=["remove-input", "published"]
page.verdicts(
    "tab-sse-option-verdicts",
    {
        "Table 1": "tab-sse-counts",
        "Table 3": "tab-sse-smiles",
        "Table 6": "tab-sse-joint",
        "Table 7": "tab-sse-inside",
        "Table 8": "tab-sse-shared",
    },
)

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
