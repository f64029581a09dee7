"""Tables 6 to 8 of Shi et al.: their joint fits, and the details of their option errors."""

from collections.abc import Iterator, Sequence

import pandas as pd

from scorejump.replication.common.option_fit import BLACK_SCHOLES, ivrmse
from scorejump.replication.common.option_gaps import with_search_doubts
from scorejump.replication.common.option_scores import Scores
from scorejump.replication.shi.experiments.half_years import turbulent
from scorejump.report.checks import published_table
from scorejump.report.claims import Claim, comparisons, figure_claim, statement
from scorejump.report.gaps import Gap
from scorejump.report.text import fixed, listed

PLACES = {
    "Table 1": "tab-sse-counts",
    "Table 3": "tab-sse-smiles",
    "Table 6": "tab-sse-joint",
    "Table 7": "tab-sse-inside",
    "Table 8": "tab-sse-shared",
    "options-best-in-sample": "tab-sse-inside",
    "options-best-out-of-sample": "tab-sse-outside",
    "options-overfitting": "tab-sse-outside",
}
# On the paper's data the claims out of sample rest on the years that both samples have.
PLACES_IN_PAPER = PLACES | dict.fromkeys(
    ["options-best-out-of-sample", "options-overfitting"], "tab-sse-shared"
)
JUMP_MODELS = ["GARCHJ", "SDJ", "DVSDJ", "SDSDJ-1"]
MODELS = ["Heston-Nandi", *JUMP_MODELS]
PRICERS = [BLACK_SCHOLES, *MODELS]
LISTED_YEARS = range(2020, 2025)

_NOT_A_MAXIMUM = "options-joint-not-maximum"
# By grouping: the claim, the group that is easier to price, and the harder one.
_EASIER = {
    "moneyness": (
        "Options at the money are priced better than far puts",
        "0.9 to 1.02",
        "0.8 to 0.9",
    ),
    "maturity": ("Long options are priced better than short ones", "over 90", "up to 30"),
}


def published_errors(table: int) -> pd.DataFrame:
    """Table 7 or 8, laid out as our errors are."""
    both = published_table("shi-option-errors").set_index(["table", "panel", "group"])
    return both.loc[str(table)].astype(float)


def published_likelihoods() -> pd.Series:
    """Those of Table 6, by model."""
    return published_table("shi-criteria").set_index("model")["joint"].astype(float)


def pooling_gap(errors: pd.DataFrame) -> float:
    """The largest gap between an overall error and that of the years pooled."""
    return (pooled(errors.loc["year"]) - errors.iloc[0]).abs().max()


def pooled(yearly: pd.DataFrame) -> pd.Series:
    """With equal weight on each year, since the paper gives no counts."""
    return (yearly**2).mean() ** 0.5


def years_covered(published: pd.DataFrame) -> Iterator[Claim]:
    """Whether Table 8's overall errors are more than those of the years that it lists."""
    gap = pooling_gap(published)
    claim = "The overall errors cover the years from 2015, not only the five that are listed"
    ours = f"2020 to 2024 alone give them within {fixed(gap)}"
    yield statement("options-years-covered", "Table 8", claim, "from 2015", ours, gap > 0.2)


def nesting(published: pd.Series) -> Iterator[Claim]:
    """A model's maximum cannot be below that of its own special case."""
    general, special = published[["DVSDJ", "Heston-Nandi"]]
    claim = "The joint fit of DVSDJ is a maximum, so no lower than its special case Heston-Nandi"
    theirs = f"{fixed(general, 0)} against {fixed(special, 0)}"
    ours = f"by the paper's own figures, DVSDJ less Heston-Nandi is {fixed(general - special, 0)}"
    yield statement(_NOT_A_MAXIMUM, "Table 6", claim, theirs, ours, general >= special)


def joint_fits(inside: Scores, log_densities: pd.DataFrame) -> Iterator[Claim]:
    """The rankings of Table 6."""
    theirs = published_likelihoods()
    gaps = {
        f"against {rival}": inside.likelihood_gap("SDSDJ-1", rival, log_densities, bic=True)
        for rival in MODELS
        if rival != "SDSDJ-1"
    }
    lead = theirs["SDSDJ-1"] - theirs.drop("SDSDJ-1").max()
    claim, published = (
        "SDSDJ has the best joint BIC",
        f"best, with a lead of {fixed(lead, 0)} log points",
    )
    yield comparisons("options-bic", "Table 6", claim, published, gaps)

    gaps = {
        f"{other} against DVSDJ": inside.likelihood_gap(other, "DVSDJ", log_densities)
        for other in MODELS
        if other != "DVSDJ"
    }
    lead = theirs.drop("DVSDJ").min() - theirs["DVSDJ"]
    claim = "Every other model has a higher joint likelihood than DVSDJ"
    published = f"ahead by at least {fixed(lead, 0)} log points"
    found = comparisons("options-dvsdj-last", "Table 6", claim, published, gaps)
    yield found.because_of(_NOT_A_MAXIMUM)


def jump_signs(inside: Scores) -> Iterator[Claim]:
    """The signs of Table 6, with standard errors widened for the dependence between quotes."""
    for key, name, sign, claim in [
        ("options-jump-premium", "lambda_y", 1, "The jump premium is positive in each jump model"),
        ("options-jump-mean", "mu", -1, "The mean jump is negative in each jump model"),
    ]:
        gaps = {}
        for label in JUMP_MODELS:
            side = inside.priced(label)
            (fit,) = side.fits
            std_err = fit.std_err[name] * inside.dependence(label)
            gap = Gap.of(sign * fit.params[name], std_err, "percentage points").times(100)
            gaps[label] = with_search_doubts(gap, side, side)
        yield comparisons(key, "Table 6", claim, "in all four", gaps)


def error_levels(inside: Scores, shared: Scores, years: Sequence[str]) -> Iterator[Claim]:
    """The overall errors. Out of sample, both sides pool the `years` that both have."""
    printed = published_errors(8).loc["year"]
    yearly = ivrmse(shared.volatilities, shared.quotes, "year")
    for item, side, theirs, ours in [
        ("Table 7", "in", published_errors(7).iloc[0], inside.errors()),
        ("Table 8", "out-of", pooled(printed[printed.index.isin(years)]), pooled(yearly)),
    ]:
        for name, claim, labels in [
            ("constant", "Overall error of Black-Scholes", [BLACK_SCHOLES]),
            ("models", "Mean overall error of the five other models", MODELS),
        ]:
            figures = round(theirs[labels].mean(), 2), ours[labels].mean()
            key = f"options-level-{name}-{side}-sample"
            yield figure_claim(
                key, item, f"{claim}, {side.replace('-', ' ')} sample", *figures, (0.5, 1.5)
            )


def beat_black_scholes(shared: Scores) -> Iterator[Claim]:
    theirs = published_errors(8).iloc[0].map(fixed)
    published = f"{listed(theirs[['SDJ', 'SDSDJ-1']])} against {theirs[BLACK_SCHOLES]}"
    gaps = shared.pairs((label, BLACK_SCHOLES) for label in ("SDJ", "SDSDJ-1"))
    claim = "SDJ and SDSDJ both beat Black-Scholes out of sample"
    yield comparisons("options-beat-constant", "Section 4.4", claim, published, gaps)


def hard_quotes(inside: Scores, shared: Scores) -> Iterator[Claim]:
    """Where the models err more: far from the money, near expiry and in turbulent markets."""
    for table, side, scores in [(7, "in", inside), (8, "out-of", shared)]:
        theirs, where = published_errors(table), f"{side.replace('-', ' ')} sample"
        for name, (claim, easy, hard) in _EASIER.items():
            member = scores.quotes[name]
            # The paper says "generally", so we ask it only of the models for which it finds so.
            leads = (theirs.loc[(name, hard)] - theirs.loc[(name, easy)]).loc[lambda x: x > 0]
            masks = member == easy, member == hard
            gaps = {label: scores.ease(label, *masks) for label in leads.index}
            size = f"{fixed(leads.min())} to {fixed(leads.max())}"
            published = f"ahead by {size} points, for {len(leads)} of the {len(PRICERS)} models"
            key = f"options-{name}-{side}-sample"
            yield comparisons(key, f"Table {table}", f"{claim}, {where}", published, gaps)

    wild = turbulent(shared.quotes)
    gaps = {label: shared.ease(label, ~wild, wild) for label in PRICERS}
    claim = "Options are priced better on calm dates than on turbulent ones"
    yield comparisons("options-calm-dates", "Table 8", claim, "lower errors in calmer years", gaps)
