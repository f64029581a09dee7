"""The paper's conclusions on the fit to daily returns, and the rankings behind them."""

from collections.abc import Callable, Iterator, Mapping

import numpy as np

from scorejump.estimation.runs import SAME_MAXIMUM
from scorejump.models.result import Fit
from scorejump.replication.ballestra.claims.estimation import NOT_MAXIMA, NOT_RECOVERED, short
from scorejump.replication.ballestra.claims.levels import bracketed, inside, worded
from scorejump.replication.ballestra.experiments.estimation import (
    MARGINS,
    below_quantiles,
    published_criteria,
)
from scorejump.replication.ballestra.experiments.replies import (
    AS_ESTIMATED,
    BOTH_LEVERAGED,
    COUNTERPARTS,
    DAMPED,
    LOW_LIMIT,
    NO_LEVERAGE,
    Pairs,
    without_limit,
)
from scorejump.replication.common.likelihood_gaps import Criterion, Scored, likelihood_gap
from scorejump.report.checks import grade
from scorejump.report.claims import Claim, comparison, comparisons, statement
from scorejump.report.gaps import Gap
from scorejump.report.text import fixed, listed

Fits = Mapping[str, Fit]
Scores = Mapping[str, Scored]


def _published_lead(one: str, other: str) -> str:
    bic = published_criteria()["bic"].astype(float)
    return fixed(bic[other] - bic[one], 0)


def _scores(fits: Fits) -> Scores:
    return {label: Scored.of(fit) for label, fit in fits.items()}


def rankings(fits: Fits) -> Iterator[Claim]:
    """The pairs of Section 4.1 that no headline covers, and the damped SDSDJ-2 for theirs."""
    scored = _scores(fits)

    def leads(one: str, other: str) -> Claim:
        key, claim = f"fit-{short(one)}-{short(other)}", f"{one} leads {other} on BIC"
        published = f"ahead by {_published_lead(one, other)}"
        gap = likelihood_gap(scored[one], scored[other])
        return comparison(key, "Section 4.1", claim, published, gap)

    yield _size_of_leads(scored)
    yield leads("DVSDJ", "GARCHJ")
    for pair in [("SDSDJ-2", "DVSDJ"), ("SDSDJ-1", "SDSDJ-2")]:
        yield leads(*pair).on_our_version().because_of(NOT_RECOVERED)
    claim = "Given SDSDJ-1's damped scores, SDSDJ-2 leads DVSDJ on BIC"
    gap = likelihood_gap(scored[DAMPED], scored["DVSDJ"])
    yield comparison("fit-damped-dvsdj", "Section 4.1", claim, "not run", gap).on_our_version()


def _size_of_leads(scored: Scores) -> Claim:
    """On the paper's own sample a lead is a figure with no noise, whatever it says of others."""
    theirs = published_criteria()["bic"].astype(float)
    published = [theirs[other] - theirs[one] for one, other in COUNTERPARTS]
    found = [likelihood_gap(scored[one], scored[other]).estimate for one, other in COUNTERPARTS]
    verdict = grade(np.abs(np.subtract(published, found)).max(), 1, 4)
    claim = "The leads of SDJ over GARCHJ and of SDSDJ-1 over DVSDJ, in BIC"
    sides = (listed(fixed(each, 0) for each in side) for side in (published, found))
    figures = Claim("fit-size-of-leads", "Section 4.1", claim, next(sides), next(sides), verdict)
    return figures.because_of(NOT_MAXIMA)


def beats_garch(scored: Scores, criterion: Criterion = "bic") -> Claim:
    leads = " and ".join(_published_lead(*pair) for pair in COUNTERPARTS)
    return comparisons(
        "fit-beats-garch",
        "Abstract",
        "The score-driven jump models fit daily returns better than GARCH models with jumps",
        f"ahead by {leads} BIC points",
        {
            f"{one} against {other}": likelihood_gap(scored[one], scored[other], criterion)
            for one, other in COUNTERPARTS
        },
    )


def moving_intensity(scored: Scores, criterion: Criterion = "bic") -> Claim:
    pairs = [("SDSDJ-1", "SDJ"), ("DVSDJ", "GARCHJ")]
    return comparisons(
        "fit-moving-intensity",
        "Conclusion",
        "The models whose jump intensity moves fit returns better than those with a constant one",
        f"ahead by {listed(_published_lead(*pair) for pair in pairs)} BIC points",
        {
            f"{one} against {other}": likelihood_gap(scored[one], scored[other], criterion)
            for one, other in pairs
        },
    )


def agreement(label: str, shares: Mapping[int, Gap]) -> Claim:
    """From a model's `below_quantiles`. The level that strays furthest for its margin is quoted."""
    room = {level: inside(share, level, MARGINS[level]) for level, share in shares.items()}
    claim = comparisons(
        "fit-agrees-with-returns",
        "Abstract",
        "The score-driven jump models agree closely with the distribution of observed returns, "
        "tails included",
        "excellent agreement, with no figure",
        {str(level): gap for level, gap in room.items()},
    )
    worst = min(room, key=lambda level: room[level].low / MARGINS[level])
    low, high = (f"{worst + side * MARGINS[worst]:g}" for side in (-1, 1))
    found = (
        f"{sum(gap.sign > 0 for gap in room.values())} of {len(room)} quantiles are surely within "
        f"our margins; at the weakest, {bracketed(shares[worst], 2)} of returns fall below "
        f"{label}'s {worst}% quantile, where we allow {low} to {high}"
    )
    return worded(claim, found, shares[worst])


def easy_to_estimate(fit: Fit) -> Claim:
    """A plain fact of the search, which draws no random numbers."""
    runs = fit.runs
    same = runs["converged"] & ((runs["loglikelihood"] - fit.loglikelihood).abs() < SAME_MAXIMUM)
    return statement(
        "fit-easy-to-estimate",
        "Conclusion",
        "The basic model, SDJ, is straightforward to estimate by maximum likelihood",
        "straightforward",
        f"{same.sum()} of {len(runs)} starting points lead to the same maximum",
        fit.converged and same.all(),
    )


def _fit_reply(pairs: Pairs) -> str:
    gaps = {case: likelihood_gap(*pair) for case, pair in pairs.items()}
    return (
        "They could say that GARCHJ gains from a leverage term that SDJ lacks, and that our DVSDJ, "
        "with its small and frequent jumps, is not the rival that they meant. With that term in "
        f"neither model SDJ is {gaps['SDJ', NO_LEVERAGE]}, and with one in both it is "
        f"{gaps['SDJ', BOTH_LEVERAGED]}. The paper does not print its filter for DVSDJ, so "
        "ours may differ. Without DVSDJ's four asymmetries SDSDJ-1 is "
        f"{gaps['SDSDJ-1', NO_LEVERAGE]}, and with DVSDJ's intensity held near SDSDJ-1's "
        f"highest it is {gaps['SDSDJ-1', LOW_LIMIT]}. With our damping of its scores, their "
        "richest model, SDSDJ-2, against DVSDJ is "
        f"{gaps[DAMPED, AS_ESTIMATED]}."
    )


def _agreement_reply(fits: Fits) -> str:
    tails = {label: below_quantiles(fits[label])[1] for label in ("SDSDJ-1", "Heston-Nandi")}
    return (
        "They could say that the margins are ours, and that the agreement should be judged "
        "against a model without jumps. Below the 1% quantile fall "
        f"{bracketed(tails['SDSDJ-1'], 2)} of returns in SDSDJ-1, and "
        f"{bracketed(tails['Heston-Nandi'], 2)} in Heston-Nandi, whose shocks are normal."
    )


def headlines(
    fits: Fits, pairs: Pairs, refits: Mapping[str, Fits], *, in_paper: bool = False
) -> Iterator[Claim]:
    """`pairs` come from `on_other_terms`, and `refits` are the fits under each other choice."""

    def varied(rule: Callable[[Fits], Claim]) -> dict[str, Claim]:
        return {choice: rule(each) for choice, each in refits.items()}

    def ranked(rule: Callable[..., Claim], reply: str = "") -> Claim:
        unlimited = {label: without_limit(fit) for label, fit in fits.items()}
        choices = varied(lambda each: rule(_scores(each))) | {
            "The same fits, ranked by AIC": rule(_scores(fits), "aic"),
            "The same search, with no limit on the intensity": rule(unlimited),
        }
        return rule(_scores(fits)).as_headline(reply, choices)

    def agrees(each: Fits, label: str = "SDSDJ-1") -> Claim:
        return agreement(label, below_quantiles(each[label]))

    found, scored = ranked(beats_garch, _fit_reply(pairs)), _scores(fits)
    theirs = published_criteria()["bic"].astype(float)
    if beyond := [
        f"{one}, if our DVSDJ is theirs" if other == "DVSDJ" else one
        for one, other in COUNTERPARTS
        if in_paper
        and theirs[other] - theirs[one] > likelihood_gap(scored[one], scored[other]).high
    ]:
        found = found.noting(f"a lead of the published size is ruled out for {listed(beyond)}")
    yield found.because_of(NOT_MAXIMA)
    found = agrees(fits)
    choices = varied(agrees) | {"SDJ in the place of SDSDJ-1": agrees(fits, "SDJ")}
    yield found.as_headline(_agreement_reply(fits) * (found.verdict != "reproduced"), choices)
    yield ranked(moving_intensity)
    choices = varied(lambda each: easy_to_estimate(each["SDJ"]))
    yield easy_to_estimate(fits["SDJ"]).as_headline(robustness=choices)
