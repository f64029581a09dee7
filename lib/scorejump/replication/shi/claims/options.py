"""What Shi et al. say of the options on the 50 ETF.

Errors are tables from `half_years.Errors.by`, whose first row is the overall error: `inside` in
sample, `outside` out of sample, and `shared` out of sample in the years that the paper lists.
"""

from collections.abc import Iterator, Mapping

import pandas as pd

from scorejump.replication.common.option_fit import BLACK_SCHOLES, OptionFit
from scorejump.replication.common.ranking_claims import (
    NEEDS_SEARCH,
    against,
    in_how_many,
    rank_fits,
)
from scorejump.report.checks import published_table
from scorejump.report.claims import Claim, figure_claim, in_all_cases, statement, undecided
from scorejump.report.text import fixed, listed

PLACES = {
    "Table 1": "tab-sse-counts",
    "Table 3": "tab-sse-smiles",
    "Table 6": "tab-sse-joint",
    "Table 7": "tab-sse-inside",
    "Table 8": "tab-sse-shared",
}
JUMP_MODELS = ["GARCHJ", "SDJ", "DVSDJ", "SDSDJ-1"]
MODELS = ["Heston-Nandi", *JUMP_MODELS]
PRICERS = [BLACK_SCHOLES, *MODELS]
LISTED_YEARS = range(2020, 2025)
WITHHELD = [undecided("Tables 6 to 8", "Joint fits and option errors", "shown", NEEDS_SEARCH)]

_Fits = Mapping[str, OptionFit]


def published_counts() -> pd.DataFrame:
    return published_table("shi-counts").set_index("moneyness").astype(int)


def published_smiles() -> pd.DataFrame:
    return published_table("shi-smiles").set_index("group").astype(float)


def published_errors(table: int) -> pd.DataFrame:
    """Table 7 or 8, laid out as our errors are."""
    both = published_table("shi-option-errors").set_index(["table", "panel", "group"])
    return both.loc[str(table)].astype(float)


def pooling_gap(errors: pd.DataFrame) -> float:
    """The largest gap between an overall error and that of the years pooled."""
    return (_pooled(errors.loc["year"]) - errors.iloc[0]).abs().max()


def data(quotes: int) -> Iterator[Claim]:
    """What the public panel cannot decide."""
    for item, claim, reason in [
        ("Figure 1(b)", "Trading volume and open interest grew", "the public panel has neither"),
        ("Table 2", "The contract's terms", "a description, not a result"),
        ("Table 3", "Panel A: shares of trading volume", "the public panel has no volumes"),
    ]:
        yield undecided(item, claim, "shown", reason)
    claim = "Number of quotes, on dates that the paper does not state"
    yield undecided("Table 1", claim, float(published_counts().sum(axis=None)), float(quotes))


def years_covered(published: pd.DataFrame) -> Iterator[Claim]:
    """Whether Table 8's overall errors are more than those of the years that it lists."""
    gap = pooling_gap(published)
    claim = "The overall errors cover the years from 2015, not only the five that are listed"
    ours = f"2020 to 2024 alone give them within {fixed(gap)}"
    yield statement("Table 8", claim, "from 2015", ours, gap > 0.2)


def smiles(means: pd.DataFrame) -> Iterator[Claim]:
    """`means` is from `mean_volatilities`: five rows by moneyness, then those by maturity."""
    printed = published_smiles()
    for kind in means:
        claim = f"Mean implied volatility of at-the-money {kind}s, %"
        yield figure_claim("Table 3", claim, printed.at["ATM", kind], means.at["ATM", kind], (1, 3))
    claim = "Puts have higher volatilities than calls at each maturity"
    yield in_all_cases("Table 3", claim, (means["put"] > means["call"]).iloc[5:])
    theirs, ours = (each.loc[["DITM", "ATM", "OTM"], "put"] for each in (printed, means))
    claim = "Deep in-the-money puts have higher volatilities than those at and out of the money"
    published, replicated = (listed(each.map(fixed, decimals=1)) for each in (theirs, ours))
    yield statement("Table 3", claim, published, replicated, ours.idxmax() == "DITM")


def joint_fits(facts: pd.DataFrame, fits: _Fits) -> Iterator[Claim]:
    """Table 6, from the fits in sample and their `bic` and `loglikelihood` by model."""
    best, worst = facts.loc[MODELS, "bic"].idxmin(), facts.loc[MODELS, "loglikelihood"].idxmin()
    yield _sdsdj_is_best("Table 6", "SDSDJ has the best joint BIC", best, fits)
    claim, sides = "DVSDJ has the lowest joint likelihood", ("DVSDJ", worst)
    yield rank_fits(
        "Table 6", claim, sides, worst == "DVSDJ", ahead=[fits[worst]], behind=[fits["DVSDJ"]]
    )
    jumping = [fits[label] for label in JUMP_MODELS]
    significant = [fit.params["lambda_y"] > 1.96 * fit.std_err["lambda_y"] for fit in jumping]
    claim = "The jump premium is positive and significant at 5%"
    yield in_all_cases("Table 6", claim, significant, "models")
    negative = [fit.params["mu"] < 0 for fit in jumping]
    yield in_all_cases("Table 6", "The mean jump is negative", negative, "models")


def error_levels(inside: pd.DataFrame, shared: pd.DataFrame) -> Iterator[Claim]:
    """The overall errors. Out of sample, both sides pool the years that both have."""
    yearly = shared.loc["year"]
    same_years = published_errors(8).loc["year"].loc[yearly.index]
    for item, theirs, ours in [
        ("Table 7", published_errors(7).iloc[0], inside.iloc[0]),
        ("Table 8", _pooled(same_years).round(2), _pooled(yearly)),
    ]:
        for label in PRICERS:
            claim = f"{label}: overall error"
            yield figure_claim(item, claim, theirs[label], ours[label], (0.5, 1.5))


def in_sample(inside: pd.DataFrame, fits: _Fits) -> Iterator[Claim]:
    yield _sdsdj_is_best("Table 7", "SDSDJ prices best in sample", inside.iloc[0].idxmin(), fits)


def out_of_sample(
    outside: pd.DataFrame, shared: pd.DataFrame, levels: pd.Series
) -> Iterator[Claim]:
    """`levels` are the market's mean implied volatilities by year."""
    for years, errors in [("the years that we share", shared), ("all years", outside)]:
        claim, best = f"SDJ prices best out of sample, over {years}", errors.iloc[0].idxmin()
        yield statement("Table 8", claim, "SDJ", best, best == "SDJ")

    overall = published_errors(8).iloc[0], shared.iloc[0]
    theirs, ours = (each[["SDJ", "SDSDJ-1", BLACK_SCHOLES]] for each in overall)
    claim = "SDJ and SDSDJ both beat Black-Scholes out of sample"
    published, replicated = listed(theirs.map(fixed)), listed(ours.map(fixed))
    yield statement("Section 4.4", claim, published, replicated, ours.idxmax() == BLACK_SCHOLES)

    claim = "Errors are higher in volatile years: a positive rank correlation"
    correlations = outside.loc["year"].corrwith(levels, method="spearman")
    yield in_all_cases("Table 8", claim, correlations > 0, "models")

    theirs, ours = (each[["SDSDJ-1", "SDJ"]] for each in overall)
    claim = "SDSDJ prices worse than SDJ out of sample"
    yield statement("Table 8", claim, against(theirs), against(ours), ours.idxmax() == "SDSDJ-1")


def groups(inside: pd.DataFrame, shared: pd.DataFrame) -> Iterator[Claim]:
    """The errors by moneyness and by maturity, in sample and then out of it."""
    for table, errors, label, side in [(7, inside, "SDSDJ-1", "in"), (8, shared, "SDJ", "out of")]:
        published = published_errors(table).loc[["moneyness", "maturity"]]
        matched = errors.reindex(published.index).dropna()
        theirs, ours = (each.idxmin(axis=1) == label for each in (published, matched))
        claim = f"{label} is best {side} sample at every moneyness and maturity"
        yield statement("Abstract", claim, in_how_many(theirs), in_how_many(ours), ours.all())

        item, strikes, maturities = (
            f"Table {table}",
            errors.loc["moneyness"],
            errors.loc["maturity"],
        )
        claim = "Far puts are priced worse than options at the money"
        worse = strikes.loc["0.8 to 0.9"] > strikes.loc["0.9 to 1.02"]
        yield in_all_cases(item, claim, worse, "models")
        claim = "Long options are priced better than short ones"
        yield in_all_cases(item, claim, maturities.iloc[-1] < maturities.iloc[0], "models")


def _pooled(yearly: pd.DataFrame) -> pd.Series:
    return (yearly**2).mean() ** 0.5


def _sdsdj_is_best(item: str, claim: str, best: str, fits: _Fits) -> Claim:
    sides, holds = ("SDSDJ-1", best), best == "SDSDJ-1"
    return rank_fits(item, claim, sides, holds, ahead=[fits["SDSDJ-1"]], behind=fits.values())
