"""Verdicts on Theorem 1 and its condition."""

from collections.abc import Iterator

from scorejump.report.claims import Claim, statement, undecided
from scorejump.report.text import fixed, number

PLACES = {"Condition (20)": "tab-g", "Theorem 1": "fig-merging"}

PROOFS = undecided(
    "Supplement",
    "The proofs of Theorem 1 and Propositions 1 to 4 hold",
    "proved",
    "our copy has no supplement; we check the statements numerically",
)


def merging_day(day: int | None) -> str:
    """The result of `days_to_merge`, in words."""
    return f"from day {fixed(day, 0)}" if day else "on no day examined"


def theorem(mean_g: float, bound: float, merged: int | None) -> Iterator[Claim]:
    """The two sides of condition (20), and the day on which simulated paths `merged`, if any."""
    claim = "The condition for stationarity is mild enough to cover the estimated SDJ"
    found = f"{number(mean_g)} against {number(bound)}"
    yield statement("Condition (20)", claim, "mild; not evaluated", found, mean_g < bound)
    claim = "Simulated paths of SDJ from different starts merge"
    found = f"within 1% {merging_day(merged)}"
    yield statement("Theorem 1", claim, "merge", found, merged is not None)
