"""Tables 11 to 13 of Ballestra et al.

`errors` are ours in sample by model, and `groups` the same by grouping and group (rows).
"""

from collections.abc import Iterator, Mapping, Sequence

import pandas as pd

from scorejump.replication.ballestra.claims.risk_neutral import published_fits
from scorejump.replication.common.option_fit import OptionFit
from scorejump.replication.common.ranking_claims import against, in_how_many, rank_fits
from scorejump.report.checks import published_table
from scorejump.report.claims import Claim, figure_claim, undecided

PLACES = {"Table 11": "tab-counts", "Table 12": "tab-joint", "Table 13": "tab-ivrmse"}
SCORE_DRIVEN, RIVALS = ["SDJ", "SDSDJ-1"], ["GARCHJ", "DVSDJ"]
MODELS = SCORE_DRIVEN + RIVALS
# The better model of each pair comes first.
_PAIRS = [
    ("SDSDJ-1", "SDJ"),
    ("SDSDJ-1", "DVSDJ"),
    ("SDJ", "DVSDJ"),
    ("SDJ", "GARCHJ"),
    ("DVSDJ", "GARCHJ"),
]

_Fits = Mapping[str, OptionFit]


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


def levels(errors: pd.Series, quotes: int) -> Iterator[Claim]:
    """Figures that rest on other quotes than the paper's, and so decide nothing."""
    theirs = published_errors().loc[("overall", "All")]
    yield undecided("Table 11", "Number of quotes", float(theirs["quotes"]), float(quotes))
    for label in MODELS:
        yield undecided(
            "Table 13", f"{label}: overall error", theirs[label], round(errors[label], 2)
        )


def pairs(errors: pd.Series, fits: _Fits) -> Iterator[Claim]:
    theirs = overall(published_errors())
    for one, other in _PAIRS:
        claim, holds = f"{one} prices better than {other}", errors[one] < errors[other]
        sides = [against(each[[one, other]]) for each in (theirs, errors)]
        yield rank_fits("Table 13", claim, sides, holds, ahead=[fits[one]], behind=[fits[other]])


def best_in_groups(groups: pd.DataFrame, fits: _Fits) -> Iterator[Claim]:
    tables = published_errors(), groups
    ahead, behind = [fits["SDSDJ-1"]], [fits[label] for label in ["SDJ", *RIVALS]]
    for name in groups.index.unique(0):
        theirs, ours = (each.loc[name, MODELS].idxmin(axis=1) == "SDSDJ-1" for each in tables)
        claim = f"SDSDJ-1 is best in every group by {name.replace('vix', 'VIX')}"
        sides = in_how_many(theirs), in_how_many(ours)
        yield rank_fits("Table 13", claim, sides, ours.all(), ahead=ahead, behind=behind)


def families(errors: pd.Series, groups: pd.DataFrame, fits: _Fits) -> Iterator[Claim]:
    """The score-driven models against their rivals: overall, and by the VIX if there is one."""
    published = published_errors()
    claim = "Both score-driven models price options better than both GARCH rivals"
    theirs, ours = _both_win(published.loc["overall"]), _both_win(errors.to_frame().T)
    sides = ["yes" if each.all() else "no" for each in (theirs, ours)]
    yield _rank_families("Abstract", claim, sides, ours.all(), fits)
    if "vix" in groups.index.unique(0):
        theirs, ours = _both_win(published.loc["vix"]), _both_win(groups.loc["vix"])
        claim, sides = (
            f"{claim} at every level of the VIX",
            [in_how_many(theirs), in_how_many(ours)],
        )
        yield _rank_families("Table 13", claim, sides, ours.all(), fits)


def likelihoods(fits: _Fits) -> Iterator[Claim]:
    claim = "The joint estimates and their likelihoods"
    yield undecided("Table 12", claim, "on 2013 to 2019", "ours rest on other quotes")
    reported = published_fits()["loglikelihood"].astype(float)
    found = pd.Series({label: fits[label].facts["loglikelihood"] for label in MODELS})
    theirs, ours = (each[MODELS].sort_values(ascending=False).index for each in (reported, found))
    claim = "The score-driven models have the two highest joint likelihoods"
    sides = ", ".join(theirs), ", ".join(ours)
    yield _rank_families("Table 12", claim, sides, set(ours[:2]) == set(SCORE_DRIVEN), fits)


def pooling(published: pd.DataFrame) -> Iterator[Claim]:
    """Whether Table 13 agrees with itself."""
    for letter, errors in pooled(published).items():
        claim = f"Largest gap between an overall error and Panel {letter} pooled"
        gap = (errors - overall(published)).abs().max()
        yield figure_claim("Table 13", claim, 0, gap, (0.02, 0.1))


def _both_win(errors: pd.DataFrame) -> pd.Series:
    return errors[SCORE_DRIVEN].max(axis=1) < errors[RIVALS].min(axis=1)


def _rank_families(item: str, claim: str, sides: Sequence[str], holds: bool, fits: _Fits) -> Claim:
    ahead, behind = ([fits[label] for label in family] for family in (SCORE_DRIVEN, RIVALS))
    return rank_fits(item, claim, sides, holds, ahead=ahead, behind=behind)
