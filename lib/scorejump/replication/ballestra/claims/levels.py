"""Claims about a quantity that is read as a level, such as a share, and not as a lead."""

from dataclasses import replace

from scorejump.report.claims import Claim
from scorejump.report.gaps import Gap
from scorejump.report.text import fixed


def bracketed(gap: Gap, decimals: int = 1) -> str:
    """Such as "94.2% (93.1 to 95.3)". The interval of a percentage stops at 0 and 100."""
    ends = gap.interval
    if gap.unit == "%":
        ends = max(ends[0], 0.0), min(ends[1], 100.0)
    low, high = (fixed(end, decimals) for end in ends)
    return f"{fixed(gap.estimate, decimals)}{gap.unit} ({low} to {high})"


def inside(gap: Gap, target: float, margin: float) -> Gap:
    """By how much a level stays within `margin` of its `target`, on the side that it strays to."""
    return gap.plus(-target).within(margin)


def worded(claim: Claim, replicated: str, level: Gap | None = None) -> Claim:
    """The claim, with our result in other words and the interval of the `level` that they quote."""
    finite = level is not None and level.high - level.low < float("inf")
    return replace(
        claim, replicated=replicated, interval=level.interval if level and finite else None
    )
