"""Claims that rank joint fits, which are only as good as the searches that found them."""

from collections.abc import Iterable, Sequence

import pandas as pd

from scorejump.replication.common.option_fit import OptionFit
from scorejump.report.claims import Claim, statement, undecided
from scorejump.report.text import fixed

NEEDS_SEARCH = "needs the paper profile"


def rank_fits(
    item: str,
    claim: str,
    sides: Sequence[str],
    holds: bool,
    *,
    ahead: Iterable[OptionFit],
    behind: Iterable[OptionFit],
) -> Claim:
    """A claim that some fits are `ahead` of others. `sides` are the paper's result and ours.

    Nothing is decided unless the side that lost is settled, and no winner was rejected.
    """
    published, ours = sides
    winners, losers = ([*ahead], [*behind]) if holds else ([*behind], [*ahead])
    if any(each.facts["starts"] == 1 for each in losers):
        return undecided(item, claim, published, NEEDS_SEARCH)
    if all(each.settled for each in losers) and not any(each.facts["rejected"] for each in winners):
        return statement(item, claim, published, ours, holds)
    return undecided(item, claim, published, f"{ours}; the search is not settled")


def against(errors: pd.Series) -> str:
    return " against ".join(errors.map(fixed))


def in_how_many(wins: pd.Series) -> str:
    return f"in {wins.sum()} of {len(wins)}"
