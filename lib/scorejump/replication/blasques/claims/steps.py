"""The claims on single updates: equations (5) to (7), Figures 6 and 7, and which way filters step.

Each function takes a table from each replication.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

import pandas as pd

from scorejump.replication.blasques.claims.rules import LEAD, POINTS, falls, over, within
from scorejump.replication.blasques.experiments.optimality import LIMIT
from scorejump.replication.blasques.experiments.set_paths import Phases
from scorejump.report.claims import Claim, comparisons, nothing_to_test, statement, undecided
from scorejump.report.gaps import Gap
from scorejump.report.text import listed, number, percent

Tables = Sequence[pd.DataFrame]

UNTESTED = (
    undecided(
        "bip-garch",
        "Conclusion",
        "Other models that respond to news as t-GAS does, such as BIP-GARCH, share its advantages",
        "argued from the likeness of the responses",
        "neither the paper nor this book runs BIP-GARCH",
    ).as_headline(
        "They could point to log-GAS, which also discounts large returns. The row on its likeness "
        "to t-GAS tests that."
    ),
    undecided(
        "filters-differ",
        "Abstract",
        "t-GAS does better when the models’ filtered volatilities differ most",
        "as in financial distress",
        "we condition on high and turbulent volatility, and not on the gap between the filters",
    ).as_headline(),
    nothing_to_test(
        "models",
        "Table 1",
        "The four models",
        "defined",
        "definitions, used with another intercept",
    ),
    nothing_to_test(
        "score-shapes",
        "Figure 7",
        "With fatter tails the score is flatter, and opposes t-GARCH’s on a wider range",
        "drawn",
        "this is algebra from equation (4), which the chapter derives",
    ),
)


def _step(gains: pd.DataFrame, step: str) -> pd.DataFrame:
    """One step at the pseudo-true values, by tails."""
    return pd.DataFrame(gains.xs((LIMIT, step), level=("kind", "step")))


def _by_theorem(gains: pd.DataFrame) -> pd.DataFrame:
    """By tails, how much more often a small step of t-GAS is right than one of t-GARCH."""
    return _step(gains, "tiny") - _step(gains, "squared")


def formula_over_gain(gains: Tables, column: str) -> list[pd.Series]:
    """A first-order formula over the computed gain, by tails, in each replication."""
    return [_step(each, "tiny")[column] / _step(each, "tiny")["today"] for each in gains]


def small_steps(gains: Tables) -> Iterator[Claim]:
    """`gains` are as `small_steps.expected_gains` gives them."""
    tiny = pd.concat(gains).xs("tiny", level="step")
    clear, exceptions = tiny["clear"].mean(), tiny["exceptions"].mean()
    claim = "A small enough step along the score lowers the expected divergence"
    ours = (
        f"on {percent(1 - exceptions / clear, 2)} of the days whose mean score is clear of zero, "
        f"and on {percent(tiny['share'].mean(), 1)} of all days"
    )
    yield statement("small-step", "Equation (5)", claim, "on every day", ours, exceptions == 0)

    def shortfall(each: pd.DataFrame) -> pd.Series:
        others = {"the reversed step": "reversed", "t-GARCH’s step": "squared"}
        shares = each["share"].xs(LIMIT, level="kind").groupby("step").mean()
        return pd.Series({name: shares["tiny"] - shares[step] for name, step in others.items()})

    claim = "A small step in another direction lowers it on fewer days"
    gaps = over(gains, shortfall, POINTS)
    yield comparisons("other-steps", "Equation (5)", claim, "only the score’s always does", gaps)

    for key, column, form in [
        ("first-order", "with_log", "with the slope of log p"),
        ("first-order-as-printed", "as_printed", "with the slope of p, as printed"),
    ]:
        ratios = formula_over_gain(gains, column)
        errors = over(ratios, lambda ratio: ratio - 1, "% of the gain")
        claim = f"The first-order formula, {form}, gives the gain from a small step"
        found = within(key, "Equations (6) and (7)", claim, "approximately", errors, 5)
        times = listed(pd.DataFrame(ratios).mean().map(number))
        ours = f"{times} times the gain, from the fattest tails to the thinnest"
        yield replace(found, replicated=ours)


def set_paths(phases: Sequence[Phases]) -> Iterator[Claim]:
    def at_turns(each: Phases) -> pd.DataFrame:
        return each.turns.loc[["peak", "trough"]] - each.turns.loc["between"].clip(lower=0)

    claim = "The lead is positive and highest at the sine’s peaks and troughs"
    yield comparisons("sine", "Figure 6", claim, "holds", over(phases, at_turns, LEAD))
    gaps = over(phases, lambda each: -each.at_once.mean(), LEAD)
    claim = "t-GARCH leads t-GAS just after a jump of the variance"
    yield comparisons("at-a-break", "Figure 6", claim, "briefly", gaps)
    gaps = over(phases, lambda each: each.later.mean(), LEAD)
    claim = "t-GAS leads again soon after a jump of the variance"
    yield comparisons("after-a-break", "Figure 6", claim, "holds", gaps)


def more_often(steps: Tables, column: str, less: str = "") -> dict[str, Gap]:
    """t-GAS's lead over t-GARCH in a share of right steps, less its lead in another if named."""
    return _lead([each.loc["t-GAS"] - each.loc["t-GARCH"] for each in steps], column, less)


def _lead(leads: Tables, column: str, less: str = "") -> dict[str, Gap]:
    return over(leads, lambda each: each[column] - (each[less] if less else 0), POINTS)


def _if_agreed(found: Claim, readings: Iterable[Claim]) -> Claim:
    """The paper does not define a right step, so a result that turns on our reading is ours."""
    agreed = all(each.outcome == found.outcome for each in readings)
    return found if agreed else found.on_our_version()


def directions(steps: Tables) -> Iterator[Claim]:
    """`steps` are as `summaries.step_directions` gives them."""
    sizes = (each["wrong_size"] for each in steps)
    gentler = over(sizes, lambda size: 1 - size["t-GAS"] / size["t-GARCH"], "% in size")
    either = {
        case: max(gap, gentler[case], key=lambda g: g.estimate / (g.high - g.low or 1)).among(2)
        for case, gap in more_often(steps, "right").items()
    }
    claim = "t-GAS steps the right way more often than t-GARCH, or else less far the wrong way"
    rule = partial(comparisons, "right-or-gentler", "Section 4", claim, "one or the other")
    found, by_mean = rule(either), rule(more_often(steps, "right_on_average"))
    yield _if_agreed(found, [by_mean]).noting(
        f"this is by the actual step, and the outcome by the mean step is “{by_mean.outcome}”"
    )
    gaps = over(steps, lambda each: falls(each["opposite"]["t-GAS"]), POINTS)
    claim = "The two filters read a return in opposite ways more often when tails are fatter"
    yield comparisons("opposite-steps", "Section 4", claim, "holds", gaps)


_ACTUAL = "The actual step in place of its mean"
_THEOREM = "A small step is right if it lowers the expected divergence"


def headlines(steps: Tables, gains: Tables) -> Iterator[Claim]:
    by_theorem = [*map(_by_theorem, gains)]
    claim = (
        "In simulations, t-GAS’s update of the variance goes the right way, in expectation, more "
        "often than t-GARCH’s"
    )
    readings = {_ACTUAL: more_often(steps, "right"), _THEOREM: _lead(by_theorem, "share")}
    states = {"Only the lowest tenth of variances": more_often(steps, "right_when_low")}
    first = _by_reading("right-way", claim, more_often(steps, "right_on_average"), readings, states)

    claim = (
        "In simulations, t-GAS’s advantage over t-GARCH in stepping the right way, in expectation, "
        "is particularly large when volatility is high"
    )
    readings = {
        _ACTUAL: more_often(steps, "actual_when_high", less="right"),
        _THEOREM: _lead(by_theorem, "share_when_high", less="share"),
    }
    states = {
        f"High means the top {part}": more_often(steps, f"right_in_top_{part}", "right_on_average")
        for part in ("quarter", "half")
    }
    gaps = more_often(steps, "right_when_high", less="right_on_average")
    second = _by_reading("right-way-high-variance", claim, gaps, readings, states)
    second = replace(
        second, replicated=f"its advantage then, less that on all days: {second.replicated}"
    )
    yield from (first, second)


def _by_reading(
    key: str,
    claim: str,
    gaps: dict[str, Gap],
    readings: Mapping[str, dict[str, Gap]],
    states: Mapping[str, dict[str, Gap]],
) -> Claim:
    rule = partial(comparisons, key, "Conclusion", claim, "stated, with no figure")
    robustness = {choice: rule(each) for choice, each in {**readings, **states}.items()}
    # The claim is about expectations, so the actual step has no say in the verdict.
    found, actual = _if_agreed(rule(gaps), [robustness[_THEOREM]]), robustness[_ACTUAL]
    reply = (
        "They could say that they meant another test of a step than ours, which asks whether its "
        "mean heads for the true variance, at the pseudo-true parameters. The outcome is "
        f"“{robustness[_THEOREM].outcome}” by the test of their equation (5). By the actual step, "
        f"which takes no expectation, it is “{actual.outcome}”: {actual.replicated}."
    )
    return found.as_headline("" if found.verdict == "reproduced" else reply, robustness)
