"""A paper's claim with its verdict, and the rules that give one."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from scorejump.report.checks import Verdict, grade


class Claim(NamedTuple):
    """What a paper says under one `item`, such as a table, beside what we find."""

    item: str
    claim: str
    published: float | str
    replicated: float | str
    verdict: Verdict


def figure_claim(
    item: str, claim: str, published: Any, replicated: float, within: tuple[float, float]
) -> Claim:
    """A published figure. `within` holds the limits of "reproduced" and of "close"."""
    verdict = grade(replicated - float(published), *within)
    value: float | str = "none"
    if np.isfinite(replicated):
        # A digit more than the tolerance has, so that the gap can be read off.
        finest = min(each for each in (within[0], abs(replicated), 1.0) if each)
        value = round(float(replicated), 1 - int(np.floor(np.log10(finest))))
    return Claim(item, claim, float(published), value, verdict)


def statement(item: str, claim: str, published: str, replicated: str, holds: Any) -> Claim:
    """A statement, which holds or does not."""
    return Claim(item, claim, published, replicated, "reproduced" if holds else "differs")


def undecided(item: str, claim: str, published: float | str, replicated: float | str) -> Claim:
    """A claim that our results cannot decide."""
    return Claim(item, claim, published, replicated, "not comparable")


def in_all_cases(item: str, claim: str, cases: ArrayLike, note: str = "") -> Claim:
    """A statement of several cases: reproduced if all hold, and close if three quarters do."""
    held, count = np.count_nonzero(cases), np.size(cases)
    verdict = grade(1 - held / count, 0, 0.25)
    return Claim(item, claim, "holds", f"in {held} of {count} {note}".strip(), verdict)


def ranking(item: str, claim: str, sides: Sequence[str], holds: bool, settled: bool) -> Claim:
    """A ranking. If it fails while its winner's fit is not `settled`, nothing is decided."""
    published, ours = sides
    if holds or settled:
        return statement(item, claim, published, ours, holds)
    return undecided(item, claim, published, f"{ours}; the search is not settled")
