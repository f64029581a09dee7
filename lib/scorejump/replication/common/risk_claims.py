"""Rules that both papers' claims about Value-at-Risk share."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from scorejump.report.claims import Claim, comparisons, in_all_cases
from scorejump.report.gaps import Gap
from scorejump.report.text import fixed

SAME_LOSS = 5  # percent, within which two forecasts count as about as good
_SAME_COUNT = 5  # rejections


def all_within(
    key: str, item: str, claim: str, published: str, gaps: Mapping[str, Gap], margin: float
) -> Claim:
    """`likeness` in each of several cases, with symmetric intervals. It quotes the farthest."""
    room = {name: gap.within(margin) for name, gap in gaps.items()}
    name = min(room, key=lambda each: room[each].low)
    found = comparisons(key, item, claim, published, room)
    interval = found.interval and gaps[name].interval
    return replace(found, replicated=f"at the farthest, {name}: {gaps[name]}", interval=interval)


def published_counts(key: str, item: str, theirs: pd.Series, ours: pd.Series) -> Claim:
    """A paper's counts of rejections. They belong to its rolling fits, which we do not have."""
    claim = f"The published counts of rejections recur, each within {_SAME_COUNT}"
    misses = (ours[theirs.index] - theirs).abs()
    note = f"counts; the largest miss is {fixed(misses.max(), 0)}"
    return in_all_cases(key, item, claim, misses <= _SAME_COUNT, note).on_our_version()
