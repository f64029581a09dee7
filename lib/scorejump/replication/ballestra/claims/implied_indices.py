"""The option claims of Ballestra et al., tested on their market and years by another instrument.

Indices are not their quotes. So a ranking gets a verdict, and the level of an error does not.
"""

from collections.abc import Callable, Iterator, Mapping
from itertools import product

from scorejump.pricing.indices.definitions import CALENDAR_DAYS
from scorejump.replication.ballestra.claims.option_calibration import (
    COUNTERPARTS,
    MODELS,
    RIVALS,
    SCORE_DRIVEN,
    overall,
    published_errors,
    published_pairs,
)
from scorejump.replication.ballestra.experiments.implied_indices import INDEPENDENT, QUOTED_DAYS
from scorejump.replication.common.index_panel import AT_THE_VIX, TITLES, other_losses
from scorejump.replication.common.option_fit import BLACK_SCHOLES
from scorejump.replication.common.option_scores import Scores
from scorejump.report.claims import Claim, comparisons, undecided
from scorejump.report.gaps import Gap
from scorejump.report.text import fixed, listed

PLACES = {
    "indices-errors": "tab-ballestra-indices-inside",
    "Table 13": "tab-ballestra-indices-inside",
    "indices-surfaces": "tab-ballestra-indices-later",
    "indices-reliable": "tab-ballestra-indices-later",
}
ON_CHAINS = {"indices-chains": "tab-ballestra-indices-chains"}

_QUOTED = ("vix", "vix3m", "vix6m")  # the paper has no options of under 14 days
_INSTRUMENT = "this is by implied indices, and not by their quotes"
_Rule = Callable[[Scores], Claim]


def _side(scores: Scores, held_out: bool) -> Scores:
    return scores.where(scores.quotes["held_out"] == held_out)


def _headline(
    rule: _Rule, usual: Scores, choices: Mapping[str, Scores | Claim], reply: str
) -> Claim:
    others = {
        name: each if isinstance(each, Claim) else rule(each)
        for name, each in (other_losses(usual) | dict(choices)).items()
    }
    found = rule(usual).noting(_INSTRUMENT)
    return found.as_headline("" if found.outcome == "holds" else reply, others)


def headlines(
    scores: Scores, chains: Scores | None, refits: Mapping[str, Scores]
) -> Iterator[Claim]:
    """`chains` are the later ones, and `refits` have other limits on persistence."""
    inside, later = _side(scores, False), _side(scores, True)

    def smaller(some: Scores, pairs: list[tuple[str, str]] = COUNTERPARTS) -> Claim:
        claim = (
            "The score-driven models price options with smaller errors than the GARCH benchmarks"
        )
        return comparisons(
            "indices-errors", "Conclusion", claim, published_pairs(), some.pairs(pairs)
        )

    choices: dict[str, Scores | Claim] = {}
    quoted = inside.quotes["date"].between(*QUOTED_DAYS) & (
        inside.quotes["date"].dt.day_of_week == 2
    )
    if quoted.any():
        choices["Scored on the Wednesdays of the paper's own period"] = inside.where(quoted)
    every_pair = list(product(SCORE_DRIVEN, RIVALS))
    choices["Each score-driven model against both benchmarks"] = smaller(inside, every_pair)
    choices |= {name: _side(each, False) for name, each in refits.items()}
    yield _headline(smaller, inside, choices, _reply(inside, refits))

    def surfaces(some: Scores) -> Claim:
        claim = (
            "The score-driven models give more reliable implied volatility surfaces than the "
            "GARCH benchmarks"
        )
        published = "said in words; we ask for lower errors in the years after those fitted"
        return comparisons(
            "indices-surfaces", "Conclusion", claim, published, some.pairs(COUNTERPARTS)
        )

    def reliable(some: Scores, rival: str = BLACK_SCHOLES) -> Claim:
        claim = (
            "The score-driven models give reliable implied volatility surfaces, which we read as "
            "tracking the indices of later years better than one constant volatility does"
        )
        published = "said in words, with no test"
        gaps = some.pairs((label, rival) for label in SCORE_DRIVEN)
        return comparisons("indices-reliable", "Abstract", claim, published, gaps)

    year = later.quotes["date"].dt.year
    choices = {"Scored without the first of the later years": later.where(year > year.min())}
    choices |= {"Scored on the later chains": chains} if chains else {}
    choices |= {name: _side(each, True) for name, each in refits.items()}
    reply = (
        "They could say that they fit and score the same years, and promise nothing for a model "
        f"that is left unchanged for so long. {_errors(later)}"
    )
    yield _headline(surfaces, later, choices, reply)
    choices["Against a flat surface at the last VIX"] = reliable(later, AT_THE_VIX)
    yield _headline(reliable, later, choices, reply)


def _errors(scores: Scores) -> str:
    errors = scores.errors()[MODELS]
    return f"The errors of {listed(errors.index)} are {listed(fixed(errors))} points."


def _reply(inside: Scores, refits: Mapping[str, Scores]) -> str:
    def both(gaps: Mapping[str, Gap]) -> str:
        return listed(f"{name} is {gap}" for name, gap in gaps.items())

    theirs = ""
    if INDEPENDENT in refits:
        gaps = _side(refits[INDEPENDENT], False).pairs(COUNTERPARTS)
        theirs = f" They also take the errors as independent. Refitted so, {both(gaps)}."
    near = inside.where(inside.quotes["index"].isin(list(CALENDAR_DAYS))).pairs(COUNTERPARTS)
    return (
        "They could say that an index weighs the far puts which their filters drop, and that our "
        "GARCHJ and DVSDJ have more leverage than theirs, which the score-driven models lack. "
        f"{_errors(inside)} Without SKEW, which leans most on those puts, "
        f"{both(near)}.{theirs}"
    )


def details(scores: Scores, chains: Scores | None) -> Iterator[Claim]:
    inside, theirs = _side(scores, False), overall(published_errors())
    claim = f"Overall errors of {listed(MODELS)}"
    sides = (listed(fixed(each[MODELS])) for each in (theirs, inside.errors()))
    yield undecided("indices-levels", "Table 13", claim, *sides).on_other_data()

    quotes = inside.quotes
    groupings = {
        "maturity": {TITLES[name]: quotes["index"] == name for name in _QUOTED},
        "level of the VIX": {name: quotes["vix"] == name for name in quotes["vix"].cat.categories},
    }
    for key, (words, groups) in zip(("maturity", "vix"), groupings.items(), strict=True):
        gaps = {
            f"{pair} at {name}": gap
            for name, member in groups.items()
            if member.any()
            for pair, gap in inside.where(member).pairs(COUNTERPARTS).items()
        }
        claim = f"Each score-driven model beats its GARCH counterpart at every {words}"
        found = comparisons(f"indices-by-{key}", "Table 13", claim, "holds", gaps)
        if key == "maturity":
            # The paper's groups span all strikes, and these fits gave up accuracy here for SKEW.
            found = found.noting("these indices leave out the smile").on_other_data()
        yield found
    if chains:
        claim = (
            "The score-driven models price the later chains better than their GARCH counterparts"
        )
        gaps = chains.pairs(COUNTERPARTS)
        yield comparisons("indices-chains", "Conclusion", claim, "not run", gaps).on_other_data()
