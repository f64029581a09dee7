"""Tables and figures of the options on the 50 ETF, their joint fits and their errors."""

from collections.abc import Mapping

import pandas as pd

from scorejump.replication.common.option_exhibits import plot_at_the_money, plot_yearly_errors
from scorejump.replication.common.option_fit import OptionFit, group
from scorejump.replication.common.option_scores import Scores
from scorejump.replication.common.search_exhibits import (
    SEARCH_COLUMNS,
    fact_cells,
    joint_estimates,
    search_notes,
    search_table,
    standings,
)
from scorejump.replication.shi.claims import options as claims
from scorejump.replication.shi.claims.quotes import published_counts, published_smiles
from scorejump.replication.shi.experiments.half_years import COUNTED_MONEYNESS
from scorejump.replication.shi.experiments.smiles import mean_volatilities
from scorejump.report.checks import published_table
from scorejump.report.estimates import with_variance
from scorejump.report.page import Page
from scorejump.report.text import fixed, listed, literal, percent

_GROUPS = {"overall": "{}", "year": "{}", "moneyness": "$K/S$ {}", "maturity": "{} days"}
_ERRORS = "Root mean square errors in implied volatility, in points"


def source(page: Page, market: pd.DataFrame) -> None:
    """Say where the quotes end, and what the loader repaired."""
    repairs = " ".join(map(literal, market.attrs["notes"][:2]))
    page.glue(last_quote=f"{market['date'].max():%B %Y}", repairs=repairs)


def parity(page: Page, daily: dict[str, pd.DataFrame]) -> None:
    page.figure(
        "fig-sse-parity",
        plot_at_the_money(daily),
        "Top: implied volatility at the money, about a month from expiry. Bottom: the put's "
        "volatility less the call's, under each forward.",
        alt="Two line charts through time: at-the-money implied volatility, and below it the gap "
        "between puts and calls with the forward at the spot and from parity",
    )
    at_spot, at_parity = (
        100 * (each["put"] - each["call"]).abs().mean() for each in daily.values()
    )
    page.glue(at_spot=fixed(at_spot, 1), at_parity=fixed(at_parity, 1))


def smiles(page: Page, means: pd.DataFrame, zero: pd.DataFrame, market: pd.DataFrame) -> None:
    """The `means` with interest, beside those of the quotes with no interest and from parity."""
    parts = {
        "$r = 0$": mean_volatilities(zero),
        "interest": means,
        "parity": mean_volatilities(market),
    }
    caption = (
        "Mean implied volatility in percent over all quotes that have one, by moneyness and by "
        "calendar days to expiry. The forward is the spot ($r = 0$), the spot with interest, or "
        "that from parity. At the money (ATM) is within 3% of the spot. Options in and out of the "
        "money (ITM, OTM) are deep (DITM, DOTM) beyond 10%."
    )
    if page.replicates:
        parts["paper"] = published_smiles()
        caption += " The paper's Table 3 gives neither its limits nor its forward."
    values = pd.DataFrame(
        {f"{kind.capitalize()}s: {name}": parts[name][kind] for kind in means for name in parts}
    ).reindex(means.index)
    rows = [(row if row.isupper() else f"{row} days").replace(" ", "&nbsp;") for row in means.index]
    cells = fixed(values, 1).set_axis(rows).rename_axis("Group")
    page.table("tab-sse-smiles", cells, caption, values)


def quotes_kept(page: Page, panel: pd.DataFrame) -> None:
    moneyness = group(panel["strike"] / panel["spot"], COUNTED_MONEYNESS)
    counts = pd.crosstab(moneyness, panel["maturity"]).rename(index=str, columns=str)
    cells, printed = fixed(counts, 0), published_counts()
    caption = f"The {fixed(len(panel), 0)} quotes kept, by moneyness and trading days to expiry."
    if page.replicates:
        cells += printed.map(" ({:,})".format)
        caption += " In brackets, the paper's Table 1."
    cells = cells.add_suffix(" days").rename_axis("Strike over spot")
    page.table("tab-sse-counts", cells, caption, counts)
    page.glue(printed_total=fixed(printed.sum().sum(), 0))


def joint_fits(page: Page, fits: Mapping[str, OptionFit], facts: pd.DataFrame) -> None:
    """The fits in sample, with their `facts` by model."""
    facts = facts.loc[claims.MODELS]
    cells = fact_cells(facts, "loglikelihood", "bic", "returns_cost", "sigma_u", "simulation_gap")
    page.table(
        "tab-sse-joint",
        cells.rename_axis("Model"),
        "The joint fits in sample: $\\ell$ is the joint log-likelihood, and $\\hat\\sigma_u$ the "
        "root mean square of the relative errors. The cost is the fall in the returns' "
        "log-likelihood from its own maximum. The simulation gap is the distance, in volatility "
        "points, between the grid's prices and simulated ones on up to six dates.",
        facts,
    )
    estimates = published_table("shi-estimates").groupby("model")
    note = " † marks a bound. The errors treat the quotes as independent, and are too small."
    for label in claims.MODELS:
        printed = with_variance(estimates.get_group(label), "joint") if page.replicates else None
        joint_estimates(page, "tab-sse-joint", label, fits[label], note, printed)
    theirs = fixed(claims.published_likelihoods(), 0)
    page.glue(printed_dvsdj=theirs["DVSDJ"], printed_nested=theirs["Heston-Nandi"])
    page.glue(search_notes=search_notes({label: fits[label] for label in claims.MODELS}))


def searches(page: Page, fits: Mapping[str, Mapping[str, OptionFit]], facts: pd.DataFrame) -> None:
    """Every fit, by panel and model."""
    for name, label in facts.index:
        for trouble in fits[name][label].troubles:
            page.caution(literal(f"Quotes of {name}: {trouble}"))
    parts = (
        fact_cells(facts, "sigma_u"),
        search_table(facts)[0],
        fact_cells(facts, "simulation_gap"),
    )
    cells = pd.concat(parts, axis=1).rename_axis(["Quotes", "Model"]).reset_index("Model")
    caption = f"Every joint fit of this chapter. A year stands for its first half. {SEARCH_COLUMNS}"
    page.table("tab-sse-every-fit", cells, caption, facts, folded="Every joint fit")
    page.glue(
        fits=fixed(len(facts), 0),
        converged=str(int(facts["converged"].sum()) or "none"),
        settled=str(sum(fits[name][label].settled for name, label in facts.index) or "none"),
        repeated=str((facts["reached"] > 1).sum() or "none"),
        set_aside=str(facts["set_aside"].count() or "none"),
        typical_gap=fixed(facts["simulation_gap"].median()),
        widest_gap=fixed(facts["simulation_gap"].max()),
    )
    if page.profile == "quick":
        page.caution(
            "This is the quick profile: two steps from one start, on a few dates, short options "
            "and one year. The errors below show the method and rank nothing. For the study, run "
            "`scorejump run sse50-options --profile paper`."
        )


def in_sample(page: Page, inside: pd.DataFrame, on_parity: pd.DataFrame) -> None:
    caption = (
        f"{_ERRORS}, in sample and with $r = 0$. "
        "The groups are by strike over spot and by trading days to expiry."
    )
    _errors(page, "tab-sse-inside", inside, caption, table=7)
    caption = "The errors in sample, after refitting with forwards from parity."
    _errors(page, "tab-sse-on-parity", on_parity, caption)
    change = on_parity.iloc[0] - inside.iloc[0]
    page.glue(least_change=fixed(change.min()), most_change=fixed(change.max()))


def rankings(page: Page, **scores: Scores) -> None:
    """Say which model is best on each set of quotes, under the name `ranked_` and its own."""
    page.glue(**{f"ranked_{name}": standings(page, each) for name, each in scores.items()})


def first_year(page: Page, inside: Scores) -> None:
    """Say how much of the error in sample comes from the first year."""
    year = inside.quotes["year"].min()
    first = inside.quotes["year"] == year
    shares = first.mean() * (inside.where(first).errors() / inside.errors())[claims.MODELS] ** 2
    page.glue(first_year=str(year), first_quotes=percent(first.mean()))
    page.glue(first_squares=f"{percent(shares.min())} to {percent(shares.max())}")


def out_of_sample(page: Page, outside: pd.DataFrame) -> None:
    yearly = outside.loc["year"]
    page.figure(
        "fig-sse-years",
        plot_yearly_errors(yearly[claims.PRICERS]),
        "Each model's error in the second half of a year, after a fit to the first half. "
        "The scale is logarithmic.",
        alt="Dot chart of six models' out-of-sample errors in implied volatility, grouped by year, "
        "on a logarithmic axis",
    )
    _errors(page, "tab-sse-outside", outside, f"{_ERRORS}, out of sample.")


def shared_years(page: Page, shared: pd.DataFrame) -> None:
    page.glue(pooling=fixed(claims.pooling_gap(claims.published_errors(8))))
    caption = (
        f"Errors out of sample in {listed(shared.loc['year'].index)}. The paper's pooled rows "
        "include 2024, and its lowest strikes have no lower limit."
    )
    _errors(page, "tab-sse-shared", shared, caption, table=8)


def _errors(
    page: Page, name: str, errors: pd.DataFrame, caption: str, table: int | None = None
) -> None:
    """A table of errors, with those of the paper's `table` in brackets."""
    errors = errors[claims.PRICERS]
    cells = errors.map(fixed)
    if page.replicates and table:
        printed = claims.published_errors(table).map(" ({:.2f})".format)
        cells += printed.reindex(cells.index).fillna("")[claims.PRICERS]
        caption += f" In brackets, the paper's Table {table}."
    rows = [_GROUPS[kind].format(row) for kind, row in cells.index]
    page.table(name, cells.set_axis(rows).rename_axis("Quotes"), caption, errors)
