"""Verdicts from independent replications of the Monte Carlo study."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from itertools import pairwise
from typing import Any, TypeVar

import pandas as pd

from scorejump.replication.blasques.experiments.optimality import FINITE, LIMIT
from scorejump.report.claims import Claim, comparisons
from scorejump.report.gaps import Gap, mean_gap
from scorejump.report.text import fixed

LEAD, POINTS = "% of the larger loss", "percentage points"

_Result = TypeVar("_Result")
_KINDS = {FINITE: "estimated parameters", LIMIT: "pseudo-true parameters"}


def over(
    results: Iterable[_Result], measure: Callable[[_Result], Any], unit: str, scale: float = 100
) -> dict[str, Gap]:
    """The mean and interval of each case that `measure` finds in one replication.

    It returns a series or a table of cases, each a paired difference. Shares become percentages.
    """
    found = (measure(each) for each in results)
    table = pd.DataFrame(
        [each.stack(future_stack=True) if each.ndim == 2 else each for each in found]
    )
    return {
        _case(labels): mean_gap(scale * values, unit, independent=True)
        for labels, values in table.items()
    }


def _case(labels: Any) -> str:
    parts = labels if isinstance(labels, tuple) else (labels,)
    return ", ".join(
        _KINDS.get(part, part) if isinstance(part, str) else f"{part} degrees of freedom"
        for part in parts
    )


def falls(table: pd.DataFrame | pd.Series) -> Any:
    """How far each row, by degrees of freedom, exceeds the next."""
    names = [f"{a} against {b} degrees of freedom" for a, b in pairwise(table.index)]
    return (-table.diff()).iloc[1:].set_axis(names)


def span(gap: Gap, decimals: int = 1, unit: str = "") -> str:
    """A level with its interval, where "ahead" and "behind" would make no sense."""
    estimate, low, high = (fixed(each, decimals) for each in (gap.estimate, *gap.interval))
    return f"{estimate}{unit} (95% interval {low} to {high})"


def above(
    key: str, item: str, claim: str, published: str, shares: Mapping[str, Gap], mark: float
) -> Claim:
    """That each of several percentages exceeds a mark."""
    found = comparisons(key, item, claim, published, {n: g.plus(-mark) for n, g in shares.items()})
    name = min(shares, key=lambda each: shares[each].estimate)
    which = f"the lowest of {len(shares)} cases, {name}: " if len(shares) > 1 else ""
    return replace(found, replicated=which + span(shares[name], 1, "%"))


def within(
    key: str, item: str, claim: str, published: str, gaps: Mapping[str, Gap], margin: float
) -> Claim:
    """`likeness` in each of several cases. The widest gap is quoted."""
    # An interval is symmetric, so its end nearer to a margin decides.
    rooms = {name: gap.within(margin) for name, gap in gaps.items()}
    found = comparisons(key, item, claim, published, rooms)
    name = min(rooms, key=lambda each: rooms[each].estimate)
    widest = gaps[name]
    text = (
        f"the widest of {len(gaps)} gaps, {name}: {span(widest, 1 + (margin < 1), _unit(widest))}"
    )
    return replace(found, replicated=text, interval=found.interval and widest.interval)


def _unit(gap: Gap) -> str:
    return gap.unit if gap.unit.startswith("%") else f" {gap.unit}"
