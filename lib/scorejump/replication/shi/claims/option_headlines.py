"""What the abstract and the conclusion of Shi et al. say about option prices."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from scorejump.replication.common.option_fit import ivrmse
from scorejump.replication.common.option_scores import RELATIVE, Scores
from scorejump.replication.shi.claims.options import MODELS, PRICERS, pooled, published_errors
from scorejump.replication.shi.experiments.half_years import turbulent
from scorejump.report.claims import Claim, comparison, comparisons
from scorejump.report.gaps import Gap
from scorejump.report.text import fixed, listed

GARCH_TYPE = ["Heston-Nandi", "GARCHJ", "DVSDJ"]


class Samples(NamedTuple):
    """The quotes in sample and out of it, each scored in one way."""

    inside: Scores
    outside: Scores

    def both(self, change: Callable[[Scores], Scores]) -> "Samples":
        return Samples(change(self.inside), change(self.outside))


def other_choices(usual: Samples, parity: Scores, all_years: Scores) -> dict[str, Samples]:
    """`parity` was refitted in sample. The other choices score the same fits in another way."""
    first = usual.inside.quotes["year"].min()

    def without_first(each: Scores) -> Scores:
        return each.where(each.quotes["year"] > first)

    def not_far(each: Scores) -> Scores:
        return each.where((each.quotes["strike"] / each.quotes["spot"]).between(0.8, 1.2))

    return {
        "Refitted in sample with forwards from parity": usual._replace(inside=parity),
        "Scored out of sample on all years": usual._replace(outside=all_years),
        f"Scored on every year after {first}": Samples(usual.inside, all_years).both(without_first),
        "Scored on strikes within 20% of the spot": usual.both(not_far),
        RELATIVE: usual.both(lambda each: each.under("relative")),
        "Scored on the median date": usual.both(lambda each: each.under("median")),
        "Sampling error alone, with no allowance for our search or pricer": usual.both(
            lambda each: replace(each, fits=())
        ),
    }


def headlines(usual: Samples, choices: Mapping[str, Samples]) -> Iterator[Claim]:
    """Each headline, under those of the `choices` that change what it rests on."""
    for judge, reply, sides in _HEADLINES:
        found = judge(usual)
        robustness = {
            name: judge(other)
            for name, other in choices.items()
            if any(getattr(other, side) is not getattr(usual, side) for side in sides)
        }
        yield found.as_headline("" if found.outcome == "holds" else reply(usual), robustness)


def _best_in_sample(samples: Samples) -> Claim:
    claim = (
        "In sample, SDSDJ, the score-driven model with a moving jump intensity, has the lowest "
        "option pricing error of the models compared"
    )
    gaps = samples.inside.leads("SDSDJ-1", PRICERS)
    return comparisons("options-best-in-sample", "Abstract", claim, _printed(7, "SDSDJ-1"), gaps)


def _best_out_of_sample(samples: Samples) -> Claim:
    claim = "Out of sample, the simpler score-driven model SDJ prices options most accurately"
    gaps = samples.outside.leads("SDJ", PRICERS)
    found = comparisons("options-best-out-of-sample", "Abstract", claim, _printed(8, "SDJ"), gaps)
    years = samples.outside.quotes["year"]
    return found.noting(f"this is on the years {years.min()} to {years.max()}")


def _overfitting(samples: Samples) -> Claim:
    claim = "Flexibility has a cost: out of sample SDJ prices options better than the richer SDSDJ"
    theirs = published_errors(8).iloc[0]
    published = f"an error of {fixed(theirs['SDJ'])} points against {fixed(theirs['SDSDJ-1'])}"
    gap = samples.outside.gap("SDJ", "SDSDJ-1")
    found = comparison("options-overfitting", "Conclusion", claim, published, gap)
    lead = theirs["SDSDJ-1"] - theirs["SDJ"]
    if samples.outside.loss == "ivrmse" and lead > gap.high:
        return found.noting(f"a lead as large as the paper's {fixed(lead)} is outside the interval")
    return found


def _across_groups(samples: Samples) -> Claim:
    claim = (
        "SDSDJ in sample, and SDJ out of sample, price options better than most GARCH-type models "
        "across moneyness and maturities"
    )
    printed = [published_errors(table).loc[["moneyness", "maturity"]] for table in (7, 8)]
    wins = pd.concat(_beats_most(*each) for each in zip(printed, ("SDSDJ-1", "SDJ"), strict=True))
    published = f"ahead of most of the GARCH-type models in {wins.sum()} of {len(wins)} groups"
    gaps = _in_groups(samples, _groups)
    return comparisons("options-across-groups", "Abstract", claim, published, gaps)


def _across_conditions(samples: Samples) -> Claim:
    claim = (
        "The score-driven models are robust across market conditions, which we read as SDSDJ in "
        "sample and SDJ out of it beating most GARCH-type models in calm and in turbulent markets"
    )
    wins = _beats_most(published_errors(8).loc["year"], "SDJ")
    published = (
        f"SDJ is ahead of most of the GARCH-type models in {wins.sum()} of {len(wins)} years"
    )
    gaps = _in_groups(samples, _conditions)
    found = comparisons("options-across-conditions", "Conclusion", claim, published, gaps)
    if samples.outside.loss != "ivrmse":
        return found
    ours = _beats_most(ivrmse(samples.outside.volatilities, samples.outside.quotes, "year"), "SDJ")
    return found.noting(f"by year, as in the paper, SDJ is ahead in {ours.sum()} of {len(ours)}")


def _groups(quotes: pd.DataFrame) -> dict[str, pd.Series]:
    wording = {"moneyness": "at strike over spot {}", "maturity": "at {} days"}
    return {
        wording[name].format(group): quotes[name] == group
        for name, group in published_errors(7).index
        if name in wording
    }


def _conditions(quotes: pd.DataFrame) -> dict[str, pd.Series]:
    wild = turbulent(quotes)
    return {"on calm dates": ~wild, "on turbulent dates": wild}


_Split = Callable[[pd.DataFrame], dict[str, pd.Series]]


def _sides(samples: Samples) -> list[tuple[str, str, Scores]]:
    return [("SDSDJ-1", "in", samples.inside), ("SDJ", "out of", samples.outside)]


def _in_groups(samples: Samples, split: _Split) -> dict[str, Gap]:
    """In each group the middle one of three leads: if it is sure, two of the three are."""
    gaps = {}
    for label, side, scores in _sides(samples):
        for group, member in split(scores.quotes).items():
            leads = scores.where(member).leads(label, GARCH_TYPE)
            rival, gap = sorted(leads.items(), key=lambda each: _sureness(each[1]))[1]
            gaps[f"{label} {rival} {side} sample {group}"] = gap
    return gaps


def _sureness(gap: Gap) -> tuple[int, float]:
    return gap.sign, float(np.nan_to_num(gap.estimate / (gap.high - gap.low or np.inf)))


def _beats_most(errors: pd.DataFrame, label: str) -> pd.Series:
    return errors[label] < errors[GARCH_TYPE].median(axis=1)


def _printed(table: int, label: str) -> str:
    theirs = published_errors(table).iloc[0]
    rest = theirs.drop(label)
    return (
        f"an error of {fixed(theirs[label])} points against {fixed(rest.min())} for the next best"
    )


def _in_their_favour(scores: Scores, label: str) -> str:
    errors = scores.errors()
    rest = errors.drop(label)
    beaten = [rival for rival in rest.index if scores.gap(label, rival).sign > 0]
    text = (
        f"Our error for {label} is {fixed(errors[label])} points, and the lowest of the others is "
        f"{fixed(rest.min())}, for {rest.idxmin()}."
    )
    return f"{text} {label} is surely ahead of {listed(beaten)}." if beaten else text


def _reply_in_sample(samples: Samples) -> str:
    theirs = published_errors(7).iloc[0]
    leads = theirs[MODELS].drop("SDSDJ-1") - theirs["SDSDJ-1"]
    beyond = [
        name for name, lead in leads.items() if lead > samples.inside.gap("SDSDJ-1", name).high
    ]
    return (
        "They could say that our intervals are wide partly through the allowance for our own "
        "pricer, which one of the other choices leaves out, and that the bounds and floors of the "
        "fits are ours. They could also point to the errors themselves. "
        f"{_in_their_favour(samples.inside, 'SDSDJ-1')}"
        + f" The paper's leads over {listed(beyond)} are larger than our intervals allow."
        * bool(beyond)
    )


def _reply_out_of_sample(samples: Samples) -> str:
    years = sorted(map(str, samples.outside.quotes["year"].unique()))
    yearly = published_errors(8).loc["year"]
    theirs = pooled(yearly[yearly.index.isin(years)])
    lead = theirs.drop("SDJ").min() - theirs["SDJ"]
    return (
        "They could say that we lack the turbulent second half of 2024. We cannot test it, but in "
        f"the years that we share their own table has SDJ's lead at {fixed(lead)} points. "
        f"{_in_their_favour(samples.outside, 'SDJ')} They could also point to the whole period "
        "that their table names, which is among the other choices."
    )


def _reply_overfitting(samples: Samples) -> str:
    inside, outside = (each.gap("SDSDJ-1", "SDJ") for each in samples)
    return (
        "They could say that the lesson is the loss of SDSDJ's advantage, whichever model is then "
        f"ahead. Against SDJ in sample, SDSDJ is {inside}. Out of sample it is {outside}."
    )


def _reply_groups(split: _Split) -> Callable[[Samples], str]:
    def reply(samples: Samples) -> str:
        wins = [
            _beats_most(scores.where(member).errors().to_frame().T, label).item()
            for label, _, scores in _sides(samples)
            for member in split(scores.quotes).values()
        ]
        return (
            "They could say that they compared errors, and claimed no significance in each small "
            "group. By that standard the score-driven model is ahead of at least two of the three "
            f"GARCH-type models in {sum(wins)} of our {len(wins)} cases."
        )

    return reply


# Each headline, the authors' best reply, and the samples that it rests on.
_HEADLINES = [
    (_best_in_sample, _reply_in_sample, ["inside"]),
    (_best_out_of_sample, _reply_out_of_sample, ["outside"]),
    (_across_groups, _reply_groups(_groups), Samples._fields),
    (_overfitting, _reply_overfitting, ["outside"]),
    (_across_conditions, _reply_groups(_conditions), Samples._fields),
]
