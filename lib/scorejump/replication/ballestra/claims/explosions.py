"""Verdicts on Section 5.2: which models' simulated paths explode."""

from collections.abc import Iterator, Mapping

import pandas as pd

from scorejump.replication.ballestra.claims.estimation import NOT_RECOVERED
from scorejump.replication.ballestra.claims.levels import bracketed, inside, worded
from scorejump.replication.ballestra.experiments.estimation import percentage
from scorejump.replication.ballestra.experiments.explosions import DAYS, KEPT, REFITTED
from scorejump.report.checks import published_table
from scorejump.report.claims import Claim, comparison, comparisons
from scorejump.report.gaps import Gap
from scorejump.report.text import listed

PLACES = {"Table 10": "tab-explosions-published", "Section 5.2": "tab-explosions"}

Fates = Mapping[str, pd.DataFrame]

_RARE, _NEAR = 1.0, 10.0  # percent of paths


def table_10() -> pd.DataFrame:
    """The published share of paths that `exploded` and their mean `day`, by model, as text."""
    return published_table("ballestra-explosions").set_index("model")


def _share(fates: pd.DataFrame) -> Gap:
    return percentage(fates["day"].notna())


def explosions(theirs: Fates, ours: Fates) -> Iterator[Claim]:
    """Table 10, from the fates of paths at the paper's estimates and at ours."""
    published = table_10().astype(float)
    stable = published.index[published["exploded"] == 0]
    shares = {
        f"{label} at {whose}": _share(fates[label])
        for whose, fates in [("its published estimates", theirs), ("our estimates", ours)]
        for label in stable
    }
    claim = comparisons(
        "explosion-stable-models",
        "Table 10",
        f"{listed(stable)} do not explode, at their published estimates or at ours",
        "0%",
        {case: (-share).plus(_RARE) for case, share in shares.items()},
    )
    worst = max(shares, key=lambda case: shares[case].estimate)
    where = f"for {worst}" if shares[worst].estimate else "in each case"
    yield worded(claim, f"at most {bracketed(shares[worst])} of paths, {where}", shares[worst])

    printed, share = published.loc["SDSDJ-2"], _share(theirs["SDSDJ-2"])
    claim = comparison(
        "explosion-sdsdj2",
        "Table 10",
        "Share of SDSDJ-2's paths that explode, at its published estimates",
        f"{printed['exploded']:.0%}, on average on day {printed['day']:.0f}",
        inside(share, 100 * printed["exploded"], _NEAR),
    )
    yield worded(claim, bracketed(share), share).on_our_version().because_of(NOT_RECOVERED)


def need_for_adjustment(ours: Fates) -> Iterator[Claim]:
    """Whether SDJ explodes with the unadjusted score, from the fates at our estimates."""

    def explodes(key: str, label: str, how: str) -> Claim:
        share = _share(ours[label])
        claim = f"Without the adjustment SDJ's paths explode within {DAYS} days, {how}"
        found = comparison(key, "Section 5.2", claim, "not run for SDJ", share.plus(-_RARE))
        return worded(found, f"{bracketed(share)} of paths", share)

    yield explodes("explosion-unadjusted", KEPT, "if its parameters are kept")
    yield explodes("explosion-refitted", REFITTED, "even if it is refitted").on_our_version()
