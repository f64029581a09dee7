"""The claims of the abstract and the conclusion that rest on the Monte Carlo study's losses."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd

from scorejump.replication.blasques.claims.rules import LEAD, POINTS, falls, over
from scorejump.replication.blasques.claims.simulation import (
    Studies,
    judged_twice,
    median_leads,
    smaller_misses,
)
from scorejump.replication.blasques.experiments import summaries
from scorejump.replication.blasques.experiments.optimality import FINITE, LIMIT
from scorejump.replication.blasques.experiments.summaries import BREAK_TAILS, GARCH_MODELS
from scorejump.report.claims import Claim, comparisons
from scorejump.report.gaps import Gap
from scorejump.report.text import fixed, listed

Gaps = dict[str, Gap]


def headlines(studies: Studies) -> Iterator[Claim]:
    yield finite_samples(studies)
    yield fat_tails(studies)
    yield high_variance(studies)
    yield larger_at_high_variance(studies)
    yield risk_at_high_variance(studies)


def _headline(
    rule: Callable[[Gaps], Claim],
    measure: Callable[[Studies], Gaps],
    studies: Studies,
    choices: Mapping[str, Gaps],
) -> Claim:
    kept = rule(measure([study.heeding_news() for study in studies]))
    robustness = {"Without the samples with α = 0": kept}
    robustness |= {choice: rule(gaps) for choice, gaps in choices.items()}
    found = judged_twice(rule(measure(studies)), kept)
    reply = ""
    if found.verdict != "reproduced":
        reply = (
            "They could say that they assume α > 0, whereas our fits may reach zero. That may come "
            "of our starting each filter at the sample’s variance; we did not try another start. "
            f"Without those samples the claim’s outcome is “{kept.outcome}”: {kept.replicated}."
        )
    return found.as_headline(reply, robustness)


def _on_leads(
    rule: Callable[[Gaps], Claim], studies: Studies, pick: Callable[[pd.DataFrame], object]
) -> Claim:
    leads = [study.leads("divergence") for study in studies]
    means = (pick(lead.loc[FINITE].groupby("tails").mean()) for lead in leads)
    limits = (pick(lead.loc[LIMIT].droplevel("sample")) for lead in leads)
    choices = {
        "The mean lead in place of the median": over(means, lambda each: each, LEAD),
        "The RMSE of the variance in place of the divergence": median_leads(studies, pick, "rmse"),
        "Pseudo-true parameters in place of estimates": over(limits, lambda each: each, LEAD),
    }
    return _headline(rule, partial(median_leads, pick=pick), studies, choices)


def finite_samples(studies: Studies) -> Claim:
    claim = (
        "Under simulated fat-tailed stochastic volatility, the score-driven t-GAS stays closer to "
        "the true density than GARCH and t-GARCH even when all are estimated on short samples"
    )
    rule = partial(comparisons, "finite-samples", "Abstract", claim, "t-GAS has the lower loss")
    return _on_leads(rule, studies, lambda leads: leads[GARCH_MODELS])


def fat_tails(studies: Studies) -> Claim:
    claim = "In simulations, the fatter the tails, the further t-GAS leads t-GARCH"
    rule = partial(comparisons, "fat-tails", "Abstract", claim, "the lead grows as tails fatten")
    found = _on_leads(rule, studies, lambda leads: falls(leads["t-GARCH"]))
    leads = median_leads(studies, lambda leads: leads["t-GARCH"]).values()
    sizes = listed(f"{fixed(lead.estimate, 0)}%" for lead in leads)
    ours = f"the median leads are {sizes}, fattest tails first; {found.replicated}"
    return replace(found, replicated=ours)


def high_variance(studies: Studies) -> Claim:
    claim = "In simulations, t-GAS beats t-GARCH at times of high volatility"
    rule = partial(comparisons, "high-variance", "Abstract", claim, "t-GAS has the lower loss")
    return _at_high_variance(rule, studies, lambda _: 0)


def larger_at_high_variance(studies: Studies) -> Claim:
    claim = "In simulations, t-GAS’s lead over t-GARCH is larger at high volatility than usual"
    rule = partial(comparisons, "larger-at-high-variance", "Conclusion", claim, "particularly so")
    return _at_high_variance(rule, studies, lambda leads: summaries.by_state(leads)["median"])


def _at_high_variance(
    rule: Callable[[Gaps], Claim], studies: Studies, mark: Callable[[pd.DataFrame], Any]
) -> Claim:
    """The lead at a high variance, less the `mark` that it must pass."""

    def lead(leads: pd.DataFrame) -> pd.Series:
        return summaries.by_state(leads)["high"] - mark(leads)

    def measure(some: Studies) -> Gaps:
        return over((study.given_variance for study in some), lead, LEAD)

    given = [study.given_variance for study in studies]
    high = summaries.extreme_variances(given[0])["high"]
    medians = (study.each_given.groupby(["kind", "tails"]).median() for study in studies)
    choices = {
        "The median over samples in place of the mean": over(medians, lead, LEAD),
        "Only the lowest of the high variances": over(given, lambda e: e[high[0]] - mark(e), LEAD),
        "Only the highest variance": over(given, lambda e: e[high[-1]] - mark(e), LEAD),
    }
    return _headline(rule, measure, studies, choices)


def risk_at_high_variance(studies: Studies) -> Claim:
    claim = (
        "In simulations, the Value-at-Risk of t-GAS is more accurate than that of t-GARCH when "
        "volatility is high"
    )
    published = "its rate of breaks is nearer the level"
    rule = partial(comparisons, "risk-high-variance", "Conclusion", claim, published)

    def measure(some: Studies) -> Gaps:
        return smaller_misses(map(summaries.shown_breaks, some), "high")

    def medians(levels: Any = slice(None), tails: Any = BREAK_TAILS) -> Gaps:
        return over(studies, lambda s: summaries.median_nearness(s, levels).loc[:, tails], POINTS)

    choices = {"The median over samples in place of the paper’s mean": medians()}
    choices |= {
        f"The median, at the {each:.0%} level only": medians([each]) for each in (0.01, 0.05)
    }
    choices["The median, with 9 degrees of freedom too"] = medians(tails=slice(None))
    return _headline(rule, measure, studies, choices)
