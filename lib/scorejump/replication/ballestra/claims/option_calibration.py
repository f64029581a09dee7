"""Tables 11 to 13 of Ballestra et al., and what they conclude about option prices.

Our quotes are never the paper's, so each claim about them keeps its outcome and gets no verdict.
The headlines are those of `implied_indices`, which cover the paper's years.
"""

from collections.abc import Iterator, Mapping
from itertools import pairwise, product

import pandas as pd

from scorejump.replication.ballestra.claims.risk_neutral import published_fits
from scorejump.replication.common.option_fit import BLACK_SCHOLES
from scorejump.replication.common.option_scores import RELATIVE, Scores
from scorejump.report.checks import published_table
from scorejump.report.claims import Claim, comparisons, figure_claim, undecided
from scorejump.report.text import fixed, listed

PLACES = {
    "Table 11": "tab-counts",
    "Table 12": "tab-joint",
    "Table 13": "tab-ivrmse",
    "Abstract": "tab-ivrmse",
    "Conclusion": "tab-ivrmse",
} | {f"options-by-{name}": "tab-groups" for name in ("moneyness", "maturity", "vix")}
SCORE_DRIVEN, RIVALS = ["SDJ", "SDSDJ-1"], ["GARCHJ", "DVSDJ"]
MODELS = SCORE_DRIVEN + RIVALS
COUNTERPARTS = list(zip(SCORE_DRIVEN, RIVALS, strict=True))

_GROUPINGS = {"moneyness": "moneyness", "maturity": "maturity", "vix": "level of the VIX"}
_AT_QUOTE_TIME = "Priced from the state at the time of the quote, without refitting"


def published_errors() -> pd.DataFrame:
    """Table 13 by grouping and group, with Table 11's counts as `quotes`."""
    return published_table("ballestra-option-errors").set_index(["panel", "group"]).astype(float)


def overall(published: pd.DataFrame) -> pd.Series:
    return published.loc[("overall", "All"), MODELS]


def pooled(published: pd.DataFrame) -> dict[str, pd.Series]:
    """The overall errors that Panels B and C imply."""
    parts = {"B": published.loc["moneyness"], "C": published.loc["maturity"]}
    return {
        letter: (part["quotes"] @ part[MODELS] ** 2 / part["quotes"].sum()) ** 0.5
        for letter, part in parts.items()
    }


def published_pairs() -> str:
    theirs = fixed(overall(published_errors()))
    pairs = (f"{one} {theirs[one]} against {other} {theirs[other]}" for one, other in COUNTERPARTS)
    return f"errors in volatility points: {'; '.join(pairs)}"


def count(quotes: int) -> Iterator[Claim]:
    theirs = float(published_errors().loc[("overall", "All"), "quotes"])
    claim = "Number of quotes"
    yield undecided("options-count", "Table 11", claim, theirs, float(quotes)).on_other_data()


def smaller_errors(scores: Scores, timed: Scores | None = None) -> Iterator[Claim]:
    """`scores` cover every date, and `timed` the same from the state at the time of the quote."""

    def judged(some: Scores, pairs: list[tuple[str, str]] = COUNTERPARTS) -> Claim:
        claim = (
            "The score-driven models price options with smaller errors than the GARCH benchmarks"
        )
        gaps = some.pairs(pairs)
        return comparisons("options-errors", "Conclusion", claim, published_pairs(), gaps)

    inside = _dates(scores, held_out=False)
    choices = {name: judged(each) for name, each in _choices(scores, timed, False).items()}
    every_pair = list(product(SCORE_DRIVEN, RIVALS))
    choices["Each score-driven model against both benchmarks"] = judged(inside, every_pair)
    found = judged(inside)
    reply = "" if found.outcome == "holds" else _calm_weeks(scores, timed)
    yield found.defended(reply, choices).on_other_data()


def reliable_surfaces(scores: Scores, timed: Scores | None = None) -> Iterator[Claim]:
    """The paper sets no standard. Ours is a lower error on dates that were not fitted."""

    def judged(some: Scores) -> Claim:
        claim = (
            "The score-driven models give more reliable implied volatility surfaces than the "
            "GARCH benchmarks"
        )
        published = "said in words; we ask for lower errors on dates that were not fitted"
        gaps = some.pairs(COUNTERPARTS)
        return comparisons("options-surfaces", "Conclusion", claim, published, gaps)

    later = _dates(scores, held_out=True)
    choices = {name: judged(each) for name, each in _choices(scores, timed, True).items()}
    found, errors = judged(later), later.errors().map(fixed)
    reply = (
        "They could say that a few dates prove little either way, and point to the size of the "
        f"errors. On the {later.quotes['date'].nunique()} later dates those of "
        f"{listed(SCORE_DRIVEN)} are {listed(errors[SCORE_DRIVEN])} points, and that of one "
        f"constant volatility is {errors[BLACK_SCHOLES]}."
    )
    yield found.defended("" if found.outcome == "holds" else reply, choices).on_other_data()

    def against_flat(some: Scores) -> Claim:
        claim = "The score-driven models give reliable implied volatility surfaces"
        published = "said in words; we ask them to beat one constant volatility on later dates"
        gaps = some.pairs((label, BLACK_SCHOLES) for label in SCORE_DRIVEN)
        return comparisons("options-reliable", "Abstract", claim, published, gaps)

    choices = {name: against_flat(each) for name, each in _choices(scores, timed, True).items()}
    found = against_flat(later)
    yield found.defended("" if found.outcome == "holds" else reply, choices).on_other_data()


def errors(inside: Scores) -> Iterator[Claim]:
    """The levels of Table 13's overall errors, and their order."""
    theirs = overall(published_errors()).sort_values()
    published, ours = (listed(each[theirs.index].map(fixed)) for each in (theirs, inside.errors()))
    claim = f"Overall errors of {listed(theirs.index)}"
    yield undecided("options-levels", "Table 13", claim, published, ours).on_other_data()
    claim = f"From the lowest error to the highest, the order is {listed(theirs.index)}"
    gaps = inside.pairs(pairwise(theirs.index))
    yield comparisons("options-order", "Table 13", claim, published, gaps).on_other_data()


def groups(inside: Scores) -> Iterator[Claim]:
    """A group with no quotes is not measured, so that the claim can fail but not hold."""
    for name, words in _GROUPINGS.items():
        member = inside.quotes[name]
        if member.isna().all():
            continue
        theirs = published_errors().loc[name]
        wins = pd.concat(theirs[one] < theirs[other] for one, other in COUNTERPARTS)
        gaps = {
            f"{pair} at {group}": gap
            for group in theirs.index
            for pair, gap in inside.where(member == group).pairs(COUNTERPARTS).items()
        }
        claim = f"Each score-driven model beats its GARCH counterpart at every {words}"
        published = f"lower errors in {wins.sum()} of {len(wins)} cases"
        found = comparisons(f"options-by-{name}", "Table 13", claim, published, gaps)
        if empty := [group for group in theirs.index if not (member == group).any()]:
            found = found.noting(f"no quotes at {listed(empty)}")
        yield found.on_other_data()


def likelihoods(inside: Scores, log_densities: pd.DataFrame) -> Iterator[Claim]:
    theirs = published_fits()["loglikelihood"].astype(float)
    leads = listed(fixed(theirs[one] - theirs[other], 0) for one, other in COUNTERPARTS)
    gaps = {
        f"{one} against {other}": inside.likelihood_gap(one, other, log_densities)
        for one, other in COUNTERPARTS
    }
    claim = "Each score-driven model has a higher joint likelihood than its GARCH counterpart"
    published = f"ahead by {leads} log points"
    yield comparisons("options-likelihood", "Table 12", claim, published, gaps).on_other_data()


def pooling(published: pd.DataFrame) -> Iterator[Claim]:
    """Whether Table 13 agrees with itself."""
    gap = max((each - overall(published)).abs().max() for each in pooled(published).values())
    claim = "Largest gap between an overall error and those of Panel B or Panel C pooled"
    yield figure_claim("options-pooling", "Table 13", claim, 0, gap, (0.02, 0.1))


def _dates(scores: Scores, held_out: bool) -> Scores:
    return scores.where(scores.quotes["held_out"] == held_out)


def _choices(scores: Scores, timed: Scores | None, held_out: bool) -> Mapping[str, Scores]:
    """Other ways to score the same fits than on the dates that are `held_out`, or are not."""
    usual, quotes = _dates(scores, held_out), scores.quotes
    near = (quotes["strike"] / quotes["spot"]).between(0.9, 1.1)
    choices = {
        f"Scored on the {'fitted' if held_out else 'held-out'} dates": _dates(scores, not held_out),
        "Scored on all dates, fitted and held out": scores,
        "Scored on strikes within 10% of the spot": usual.where(near),
        RELATIVE: usual.under("relative"),
    }
    return choices | ({_AT_QUOTE_TIME: _dates(timed, held_out)} if timed else {})


def _calm_weeks(scores: Scores, timed: Scores | None) -> str:
    calm = published_errors().loc[("vix", "up to 22")]
    leads = {f"{one} against {other}": calm[other] - calm[one] for one, other in COUNTERPARTS}
    gaps = _dates(scores, held_out=False).pairs(COUNTERPARTS)
    inside = sum(gaps[name].low <= lead <= gaps[name].high for name, lead in leads.items())
    reply = (
        "They could say that a few calm weeks are not their six years: with the VIX at 22 or "
        f"less, their own leads are only {listed(map(fixed, leads.values()))} points. "
        f"Our intervals contain {['neither', 'one', 'both'][inside]} of those leads, and these "
        "quotes say nothing about turbulent markets, where their leads are mostly larger. "
        "Their GARCHJ also had next to no leverage, and we did not fit one without it."
    )
    if timed is None:
        return reply
    errors = _dates(timed, held_out=False).errors().map(fixed)
    again = listed(f"{errors[label]} for {label}" for pair in COUNTERPARTS for label in pair)
    return (
        f"{reply} They could add that our quotes were taken before the close. From the state at "
        f"that time, without refitting, the errors are {again}."
    )
