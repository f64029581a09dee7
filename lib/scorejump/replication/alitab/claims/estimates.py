"""The paper's claims about the dynamics of variance and jumps: Section 3.2, and Tables 1 to 4."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

import pandas as pd

from scorejump.replication.alitab.claims.wording import estimate, estimates, exceed
from scorejump.replication.alitab.data import YEARS, printed_column
from scorejump.replication.alitab.experiments.intervals import difference
from scorejump.replication.alitab.experiments.lharg import PAPERS_MEANS, jump_share
from scorejump.replication.alitab.experiments.premia_fit import ARJ
from scorejump.replication.alitab.experiments.results import FREE, Choices, Dynamics, Estimates
from scorejump.report.claims import Claim, comparisons, nothing_to_test, statement, undecided
from scorejump.report.gaps import Gap
from scorejump.report.text import fixed, listed, number, percent

PLACES = {
    "model-jump-clustering": "tab-arj-estimates",
    "model-memory-and-leverage": "tab-arj-estimates",
    "Table 1": "tab-arj-estimates",
    "Tables 1, 3": "tab-arj-estimates",
    "Section 3.2": "tab-arj-estimates",
    "Table 3": "tab-lharg-estimates",
    "Table 4": "tab-bpjvm-free-estimates",
}
_SIGNIFICANT = 1.96  # standard errors


def headlines(found: Dynamics, choices: Choices) -> Iterator[Claim]:
    """What the model is meant to capture of any market."""
    days = {
        f"No model: days with a jump at the {100 * level:g}% level, over 22 lags": gap
        for level, gap in choices.jump_days.items()
    }
    others = {choice: _rise(each.excitation) for choice, each in choices.refitted.items()}
    others |= {choice: _clustering("Mean autocorrelation", gap) for choice, gap in days.items()}
    claim = _rise(found.excitation)
    level = max(choices.jump_days)
    reply = (
        "They could answer that they have twice our years, and that their estimates imply several "
        f"times as many jumps as our test finds. At the {percent(level)} level, which finds more, "
        "days with a jump have a mean autocorrelation over the next month of "
        f"{estimate(choices.jump_days[level])}, though many of those days may be false alarms."
    )
    yield claim.as_headline(reply * (claim.outcome != "holds"), others)

    refits = choices.refitted | {"No cap on the variance, refitted": choices.uncapped}
    others = {choice: _memory_and_leverage(each) for choice, each in refits.items()}
    claim = _memory_and_leverage(found)
    reply = (
        "They could answer that our cap on extreme variances is not theirs. Without it, we find: "
        f"{_memory_and_leverage(choices.uncapped).replicated}."
    )
    yield claim.as_headline(reply * (claim.outcome != "holds"), others)


def _rise(excitation: Gap) -> Claim:
    return _clustering("The rise in the next day's expected number of jumps is", excitation)


def _clustering(words: str, gap: Gap) -> Claim:
    claim = "A jump makes further jumps more likely for a time, and the model captures this"
    theirs = listed(number(float(_printed(ARJ, period)["zeta"]), 2) for period in YEARS)
    published = f"A rise of {theirs} jumps a day in its two periods"
    return exceed("model-jump-clustering", "Abstract", claim, published, {words: gap})


def _memory_and_leverage(found: Dynamics) -> Claim:
    claim = (
        "Variance depends on the past month, which is the model's stand-in for long memory, and "
        "rises after a fall in price"
    )
    values = {
        "The weight of the past month is": found.older_weight,
        "the covariance of a loss with the next variance is": -found.leverages["CRV"],
    }
    published = "Both effects are positive"
    return exceed("model-memory-and-leverage", "Conclusion", claim, published, values)


def leverage(found: Dynamics) -> Iterator[Claim]:
    """(2.9) and both lines of (2.11)."""
    claim = (
        "Jumps add to the leverage effect: a return's covariances with the next day's intensity, "
        "in (2.9), and with its JRV and CRV, in (2.11), are negative"
    )
    gaps = {name: -each for name, each in found.leverages.items()}
    judged = comparisons("model-jump-leverage", "Section 3.2", claim, "all negative", gaps)
    # The paper's signs need a jump premium of zero or near it, and ours is left free.
    ours = f"{estimates(found.leverages)}; the first two rest on our estimate of λ_j"
    ours += ", and with λ_j at zero, as the paper argues, they have the sign of −ζ"
    yield replace(judged, replicated=ours, recurs=None)


def tables(found: Mapping[str, Estimates]) -> Iterator[Claim]:
    """Tables 1, 3 and 4, from each model's estimates in the paper's two periods."""
    yield _beside_published("model-arj-estimates", "Table 1", ARJ, found[ARJ]).on_other_data()
    lharg = _beside_published("model-lharg-estimates", "Table 3", "LHARG", found["LHARG"])
    yield lharg.on_other_data()
    bpjvm = _beside_published("model-bpjvm-estimates", "Table 4", "BPJVM", found[FREE])
    yield bpjvm.on_our_version()
    yield nothing_to_test(
        "model-features", "Table 2", "The models' features", "a list", "no result"
    )

    ratios = pd.concat(
        (found[label].params / found[label].std_err)
        .filter(like="lambda_")
        .abs()
        .stack(future_stack=True)
        for label in (ARJ, "LHARG")
    )
    claim = "No premium on direction is significant at 5% in LHARG or LHARG-ARJ"
    text = f"the largest of {len(ratios)} is {fixed(ratios.max(), 1)} standard errors from zero"
    holds = (ratios < _SIGNIFICANT).all()
    yield statement("model-no-premia", "Tables 1, 3", claim, "holds", text, holds).on_other_data()

    claim = "The intensity of jumps is highly persistent: above 0.99"
    values = {f"{title}:": gap for title, gap in found[ARJ].persistence["intensity"].items()}
    theirs = listed(_printed(ARJ, period)["intensity"] for period in YEARS)
    style = partial(fixed, decimals=3)
    key = "model-intensity-persistence"
    yield exceed(key, "Table 1", claim, theirs, values, 0.99, style).on_other_data()

    claim = "BPJVM's variance is more persistent than LHARG-ARJ's"
    bpjvms, arjs = (found[label].persistence["variance"] for label in (FREE, ARJ))
    gaps = {title: difference(bpjvms[title], arjs[title]) for title in arjs}
    theirs = " against ".join(
        listed(_printed(model, period)["variance"] for period in YEARS) for model in ("BPJVM", ARJ)
    )
    ours = " against ".join(listed(fixed(found[each].facts["variance"], 5)) for each in (FREE, ARJ))
    judged = comparisons("model-variance-persistence", "Table 4", claim, theirs, gaps)
    yield judged.noting(ours).on_our_version()


def _beside_published(key: str, item: str, family: str, found: Estimates) -> Claim:
    counts = listed(f"{near.sum()} of {len(near)}" for near in found.near_published)
    text = f"by period, {counts} are within two joint standard errors"
    text += f", leaving out {sum(found.on_bound)} on a bound" * any(found.on_bound)
    return undecided(key, item, f"{family}'s estimates", "from futures, 1990 to 2011", text)


def jumps_share(means: pd.DataFrame) -> Iterator[Claim]:
    """From the measures' means, by period."""
    theirs = listed(PAPERS_MEANS.apply(jump_share, axis=1).map(percent))
    ours = listed(percent(means.apply(jump_share, axis=1), 1))
    yield undecided(
        "model-jump-share",
        "Section 4.2",
        "The jumps' share of the variation, by period",
        f"{theirs}, from its means",
        f"{ours}; it depends on the test's level, which the paper does not give",
    ).on_other_data()


def _printed(model: str, period: str) -> pd.Series:
    return printed_column(model, period)["estimate"]
