"""Verdicts on Theorem 1 and its condition."""

from collections.abc import Iterator

from scorejump.replication.ballestra.claims.levels import bracketed, worded
from scorejump.replication.ballestra.experiments.stationarity import Estimate
from scorejump.report.claims import Claim, comparison, nothing_to_test
from scorejump.report.gaps import Gap
from scorejump.report.text import number

PLACES = {"Abstract": "tab-g", "Condition (20)": "tab-g", "Theorem 1": "fig-merging"}
PLACES["Introduction"] = "fig-merging"


def theorem(mean_g: Estimate, bound: float, closed: Gap) -> Iterator[Claim]:
    """The two sides of condition (20), and the distance that simulated paths `closed` in a year."""
    left = Gap.of(*mean_g)
    condition = comparison(
        "stationarity-condition",
        "Condition (20)",
        "The condition for stationarity is mild enough to cover the estimated SDJ",
        "mild; not evaluated",
        (-left).plus(bound),
    )
    sides = f"{number(mean_g.value)} (standard error {number(mean_g.std_err, 1)})"
    sides += f", which must be below {number(bound)}"
    merging = comparison(
        "stationarity-paths-merge",
        "Introduction",
        "Simulated paths of SDJ from different starts draw together",
        "they merge",
        closed,
    )
    closing = f"they close {bracketed(closed)} of their distance in a year"
    met = {"holds": "meets", "fails": "does not meet"}.get(str(condition.outcome), "may not meet")
    yield nothing_to_test(
        "stationarity-theorem",
        "Abstract",
        "A sufficient condition ensures that the basic model, SDJ, is stationary and ergodic",
        "proved in a supplement",
        f"our copy lacks the proof; the fitted model {met} the condition",
    ).as_headline(
        "They could say that the condition is only sufficient, so a model that misses it may be "
        f"stationary all the same. At the estimates its left side is {sides}. When we simulate "
        f"pairs of paths from far apart, {closing}."
    )
    yield worded(condition, sides, left)
    yield worded(merging, closing, closed)
