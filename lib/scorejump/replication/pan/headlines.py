"""The claims of the conclusion of Pan (1997), which include those of its abstract."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple, Self

import pandas as pd

from scorejump.replication.pan.claims import with_interval
from scorejump.replication.pan.experiments import (
    derived,
    jumps_found,
    likelihood_ratio,
)
from scorejump.replication.pan.findings import EXACT, USUAL, Findings, Fits, quantities
from scorejump.replication.pan.overshoot import Overshoot
from scorejump.report.claims import Claim, comparison, comparisons, nothing_to_test, statement
from scorejump.report.gaps import Gap
from scorejump.report.text import fixed, listed, percent

ITEM = "Conclusion"
HIGH_PERSISTENCE = 0.9  # a shock then takes more than a week to halve


class Defence(NamedTuple):
    """What the author's replies draw on."""

    implied: pd.DataFrame  # the full model's `quantities`, with the Hessian's errors
    counts: tuple[float, float]  # of the jumps that jumps alone and the full model find
    ratios: tuple[float, float]  # of the likelihood, to GARCH and to jumps alone

    @classmethod
    def of(cls, fits: Fits, year: int) -> Self:
        full, garch, alone, _ = fits
        return cls(
            derived(full, quantities, year),
            (jumps_found(alone)["count"], jumps_found(full)["count"]),
            (likelihood_ratio(full, garch), likelihood_ratio(full, alone)),
        )


def feasible(found: Findings) -> Claim:
    claim = (
        "Resetting the variance at jumps makes maximum likelihood practical, although neither "
        "the jumps nor the variance can be seen"
    )
    ours = f"the estimate converges, from {found.evidence}"
    ours = ours if found.converged else "the estimate does not converge"
    return statement("likelihood-feasible", ITEM, claim, "easy to estimate", ours, found.converged)


def jumps_useful(found: Findings) -> Claim:
    claim = "Jumps are a useful feature: the model with them describes returns better than GARCH"
    theirs = "a significant gain in likelihood, with no test"
    return comparison("jumps-useful", ITEM, claim, theirs, found.gaps["garch"])


def volatility_useful(found: Findings) -> Claim:
    claim = (
        "A moving volatility is a useful feature: the model with it describes returns better "
        "than jumps on a constant volatility"
    )
    theirs = "a likelihood ratio rejects the constant volatility"
    return comparison("volatility-useful", ITEM, claim, theirs, found.gaps["alone"])


def over_jumping(found: Findings, measure: str = "count") -> Claim:
    """`measure` is "count", or "turbulence" to ask only on which days the jumps fall."""
    claim = "With a constant volatility, the model finds more and smaller jumps than it should"
    gaps = {name: found.gaps[name] for name in (measure, "size")}
    where = {"turbulence": "on volatile days than on calm ones", "count": "than the full model"}
    ours = (
        f"it finds {with_interval(gaps[measure], 0, unit=' more jumps a year')} {where[measure]}, "
        "and their typical size is below the full model's by "
        f"{with_interval(gaps['size'], 1, 100, ' percentage points')}"
    )
    judged = comparisons("over-jumping", ITEM, claim, "more and smaller jumps", gaps)
    return replace(judged, replicated=ours)


def persistent(found: Findings) -> Claim:
    claim, gap = "Between jumps, volatility is highly persistent", found.gaps["persistence"]
    theirs = "a daily persistence of 0.9857"
    judged = comparison("persistence", ITEM, claim, theirs, gap.plus(-HIGH_PERSISTENCE))
    return replace(judged, replicated=with_interval(gap, 3))


def falls(found: Findings) -> Claim:
    claim, gap = "The average jump is a fall", found.gaps["fall"]
    judged = comparison("negative-jumps", ITEM, claim, "a mean jump of −1.83%", gap)
    return replace(judged, replicated=with_interval(-gap, 2, 100, "%"))


def restarts_higher(found: Findings) -> Claim:
    claim, gap = "After a jump, volatility restarts above its long-run level", found.gaps["restart"]
    judged = comparison("restart-level", ITEM, claim, "3.6 points above: 16.6% against 13.0%", gap)
    return replace(judged, replicated=with_interval(gap, 1, 100, " points above"))


def asymmetry(found: Findings) -> Claim:
    claim = "Jumps and resets make returns negatively correlated with the next day's variance"
    theirs, gap = (
        "a correlation of −0.0319, with a standard error of 0.0174",
        found.gaps["asymmetry"],
    )
    judged = comparison("asymmetry", ITEM, claim, theirs, gap)
    return replace(judged, replicated=with_interval(-gap, 3))


def extensions(found: Findings) -> Claim:
    claim = (
        "The model can still be estimated if its jumps cluster, or if its variance is asymmetric"
    )
    failed = [label for label, converged in found.extensions.items() if not converged]
    ours = f"no convergence for {listed(failed)}" if failed else "both estimates converge"
    ours += ", which says nothing of whether their forecasts are sensible" * (not failed)
    judged = statement("extensions", ITEM, claim, "feasible, but not estimated", ours, not failed)
    # The paper leaves the clustering open, so a failure may be that of the form that we chose.
    return judged.on_our_version() if failed else judged


def from_estimates(
    found: Findings, others: Mapping[str, Findings], defence: Defence
) -> Iterator[Claim]:
    """The headlines that rest on the fits. `others` are the findings under other choices."""
    implied, (alone, full) = defence.implied, defence.counts

    def by_ratio(ratio: float) -> str:
        return (
            "The author could answer that the paper compares likelihoods of nested models, for "
            f"which our interval is too wide. The likelihood ratio is {fixed(ratio, 1)}."
        )

    def by_hessian(name: str, decimals: int, scale: float = 1.0, unit: str = "") -> str:
        gap = Gap.of(*implied.loc[name, ["estimate", "std_err"]])
        return with_interval(gap, decimals, scale, unit)

    described = "The author could answer that the paper describes its estimates and claims no test."
    rules: list[tuple[Callable[[Findings], Claim], str]] = [
        (feasible, ""),
        (jumps_useful, by_ratio(defence.ratios[0])),
        (volatility_useful, by_ratio(defence.ratios[1])),
        (
            over_jumping,
            "The author could answer that the paper describes a figure. With a constant "
            f"volatility the model finds {fixed(alone, 0)} jumps in the sample, and the full "
            f"model {fixed(full, 0)}. As the paper's explanation has it, they fall in turbulent "
            f"times: {with_interval(found.gaps['turbulence'], 0, unit=' more a year')} on the "
            "more volatile half of the days.",
        ),
        (persistent, f"{described} The Hessian gives {by_hessian('persistence', 3)}."),
        (
            falls,
            f"{described} The Hessian's errors, which trust the model's normal jumps, give "
            f"{by_hessian('mu_jump', 2, 100, '%')}. "
            f"The mean rests on about {fixed(full, 0)} jumps.",
        ),
        (
            restarts_higher,
            f"{described} The Hessian's errors, which trust the model, put the restart "
            f"{by_hessian('restart', 1, 100, ' points above')}.",
        ),
        (
            asymmetry,
            "The author could answer that the paper prints its standard error and claims no "
            f"significance. The Hessian's errors give us {by_hessian('correlation', 3)}.",
        ),
        (extensions, ""),
    ]
    signs: dict[object, str] = {falls: "fall", restarts_higher: "restart", asymmetry: "asymmetry"}
    signs |= {jumps_useful: "garch", volatility_useful: "alone"}
    for rule, reply in rules:
        choices = {name: rule(each) for name, each in others.items()}
        for name, gap in found.other_errors.get(signs.get(rule, ""), {}).items():
            choices[name] = rule(found._replace(gaps=found.gaps | {signs[rule]: gap}))
        if rule is over_jumping:
            choices["Asking only on which days the jumps fall"] = over_jumping(found, "turbulence")
        if rule is extensions:
            # They were estimated by the exact recursion in the first place.
            choices.pop(EXACT, None)
            choices = {f"{name}, by the printed recursion": each for name, each in choices.items()}
        judged = rule(found)
        if USUAL in choices and choices[USUAL].outcome == "holds" != judged.outcome:
            judged = judged.noting("it holds by the book's usual interval, which is narrower here")
            reply += f" By the book's usual interval it is {choices[USUAL].replicated}."
        yield _headline(judged, reply, choices)


def overshoot(found: Overshoot) -> Iterator[Claim]:
    claim = "Without jumps, GARCH overshoots the level of volatility after a very large price move"

    def judged(gap: Gap) -> Claim:
        theirs = "a peak of 112.6%, against 26% with resets"
        share = with_interval(gap, 0, 100, "%")
        ours = (
            f"on the average day, the share of the forecast variance that did not come is {share}"
        )
        return replace(comparison("overshoot", ITEM, claim, theirs, gap), replicated=ours)

    main = judged(found.excess)
    ours = (
        f"GARCH peaks at {percent(found.peak)}, and expects {percent(found.garch)} over the twenty "
        f"days after the worst, when {percent(found.realized)} came; {main.replicated}"
    )
    reply = (
        "The author could answer that twenty days are enough if GARCH is held to its own "
        "assumptions, and that the paper never says that resets forecast better. GARCH's forecast "
        f"was too high on {found.too_high} of those days. So calm a stretch has a chance of "
        f"{percent(found.chance, 1)} under its normal law, and {percent(found.as_calm, 1)} of the "
        "sample's other stretches were as calm beside their forecasts. The reset model expected "
        f"{percent(found.full)}, and in log density GARCH is {found.lead}."
    )
    others = {name: judged(gap) for name, gap in found.other_measures.items()}
    yield _headline(replace(main, replicated=ours), reply, others)


def proposals() -> Iterator[Claim]:
    claim = "A jump breaks the persistence of volatility"
    why = "the model assumes it, and neither the paper nor we test it against jumps with no reset"
    yield nothing_to_test("reset-assumed", "Abstract", claim, "assumed", why).as_headline()
    claim = "With a random level after each jump, this way of computing the likelihood would fail"
    why = "the paper states no such model"
    yield nothing_to_test("random-reset", ITEM, claim, "infeasible", why).as_headline()
    claim = "The model could be carried over to option prices, other stock markets and currencies"
    why = "the paper leaves these to further work"
    yield nothing_to_test("other-uses", ITEM, claim, "proposed", why).as_headline()


def _headline(claim: Claim, reply: str, others: Mapping[str, Claim]) -> Claim:
    return claim.as_headline("" if claim.verdict == "reproduced" else reply, others)
