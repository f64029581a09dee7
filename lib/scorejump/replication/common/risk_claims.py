"""Claims about how often coverage tests reject a model."""

from collections.abc import Iterable

from scorejump.report.claims import Claim, figure_claim, statement

_SIMILAR = 5  # rejections


def rejection_count(item: str, claim: str, published: float, ours: float) -> Claim:
    """A published number of rejections."""
    return figure_claim(item, claim, published, ours, (2, _SIMILAR))


def rejection_pair(
    item: str, claim: str, published: Iterable[float], ours: Iterable[float], similar: bool = False
) -> Claim:
    """That the first of two counts is the lower, or with `similar` that they are about equal."""
    one, other = ours
    holds = abs(one - other) <= _SIMILAR if similar else one < other
    words = "{:.0f} against {:.0f}".format
    return statement(item, claim, words(*published), words(one, other), holds)
