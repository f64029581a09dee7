"""The claims on the Monte Carlo study: the paper's Figures 1 and 3 to 5.

Each function takes the study's independent replications.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from scorejump.replication.blasques.claims.rules import (
    LEAD,
    POINTS,
    above,
    falls,
    over,
    span,
    within,
)
from scorejump.replication.blasques.experiments import summaries
from scorejump.replication.blasques.experiments.optimality import FINITE, LIMIT, Study
from scorejump.replication.blasques.experiments.replications import average
from scorejump.replication.blasques.experiments.summaries import GARCH_MODELS, LABELS
from scorejump.report.checks import grade
from scorejump.report.claims import Claim, comparison, comparisons, figure_claim, undecided
from scorejump.report.gaps import Gap, mean_gap
from scorejump.report.text import fixed

Studies = Sequence[Study]

ZERO_ALPHA = "zero-alpha"

_ALIKE = 10  # percent: the widest gap between two leads that count as equal
_ALPHA = (0.002, 0.005)


def details(studies: Studies) -> Iterator[Claim]:
    yield from pseudo_true_alphas(studies)
    yield zero_alpha(studies)
    kept = [study.heeding_news() for study in studies]
    for claims in (divergence, both_losses, value_at_risk, given_variance):
        yield from map(judged_twice, claims(studies), claims(kept))


def judged_twice(on_all: Claim, on_kept: Claim) -> Claim:
    """A verdict that changes without the samples in which α = 0 decides nothing."""
    if on_all.verdict == on_kept.verdict:
        return on_all
    both = f"{on_all.replicated}. Without the samples with α = 0, {on_kept.replicated}"
    found = undecided(on_all.key, on_all.item, on_all.claim, on_all.published, both)
    found = replace(found, outcome="undecided", interval=on_all.interval, recurs=on_all.recurs)
    return found.because_of(ZERO_ALPHA)


def zero_alpha(studies: Studies) -> Claim:
    shares = [100 * summaries.zero_alpha_share(study) for study in studies]
    share = span(mean_gap(shares, independent=True), 1, "% of samples")
    ours = f"our fits may reach α = 0, and t-GAS or t-GARCH does in {share}"
    claim = "Every estimate puts some weight on news"
    return undecided(ZERO_ALPHA, "Equation (4)", claim, "α > 0 is assumed", ours)


def pseudo_true_alphas(studies: Studies) -> Iterator[Claim]:
    limits = [summaries.alphas(study)[1] for study in studies]
    garch, gas = ([limit["alpha"][label] for limit in limits] for label in LABELS)
    rescaled = [*map(summaries.rescaled_alpha, limits)]
    for key, which, printed, ours in [
        ("alpha-t-garch", "t-GARCH", 0.015, garch),
        ("alpha-t-gas", "t-GAS, with the score scaled as in (4)", 0.020, gas),
        ("alpha-t-gas-rescaled", "t-GAS, with the score over its information", 0.020, rescaled),
    ]:
        yield _long_path_figure(key, f"Pseudo-true α of {which}", printed, pd.Series(ours))


def _long_path_figure(key: str, claim: str, printed: float, ours: pd.Series) -> Claim:
    """The whole interval must lie within a tolerance to meet it, and beyond both to differ."""
    gap = mean_gap(ours, independent=True)
    found = figure_claim(key, "Figure 1", claim, printed, gap.estimate, _ALPHA)
    found = replace(found, replicated=span(gap, 4), interval=gap.interval)
    verdict = grade(max(abs(end - printed) for end in gap.interval), *_ALPHA)
    if verdict == "differs" and gap.low - _ALPHA[1] <= printed <= gap.high + _ALPHA[1]:
        return replace(found, verdict="not comparable", reason="undecided")
    return replace(found, verdict=verdict)


def median_leads(
    studies: Studies, pick: Callable[[pd.DataFrame], object], loss: str = "divergence"
) -> dict[str, Gap]:
    """The gaps that `pick` finds in the median leads of t-GAS, by tails and rival."""
    return over(studies, lambda study: pick(summaries.median_leads(study.leads(loss))), LEAD)


def divergence(studies: Studies) -> Iterator[Claim]:
    def nearer(study: Study) -> pd.Series:
        estimates, limit = summaries.alphas(study)
        errors = (estimates - limit["alpha"][LABELS]).abs()
        share = (errors["t-GAS"] < errors["t-GARCH"]).mean()
        return pd.Series({"t-GAS": share, "t-GARCH": 1 - share})

    claim = "Either model’s α can be the nearer to its pseudo-true value"
    yield above("either-nearer", "Figure 1", claim, "sometimes each", over(studies, nearer, ""), 25)

    leads = [study.leads("divergence") for study in studies]

    def shortfall(lead: pd.DataFrame) -> pd.DataFrame:
        return (summaries.median_leads(lead) - lead.loc[LIMIT].droplevel("sample"))[GARCH_MODELS]

    claim = "The median lead over each GARCH model equals the pseudo-true one"
    gaps = over(leads, shortfall, LEAD)
    yield within("median-as-pseudo-true", "Figure 3", claim, "they coincide", gaps, _ALIKE)

    wins = [*map(summaries.win_shares, leads)]
    claim = "With 3 degrees of freedom, t-GAS beats GARCH in the whole middle 95% of samples"
    gaps = over(wins, lambda each: each["GARCH"].loc[[3]], POINTS)
    yield above("whiskers", "Figure 3", claim, "in over 97.5%, by the whiskers", gaps, 97.5)
    claim = "With 3 and 5 degrees of freedom, t-GAS beats t-GARCH in most samples"
    gaps = over(wins, lambda each: each["t-GARCH"].loc[[3, 5]], POINTS)
    yield above("vast-majority", "Figure 3", claim, "a vast majority", gaps, 80)
    claim = "The lead over GARCH is larger when tails are fatter"
    gaps = median_leads(studies, lambda median: falls(median["GARCH"]))
    yield comparisons("garch-by-tails", "Figure 3", claim, "somewhat larger", gaps)


def both_losses(studies: Studies) -> Iterator[Claim]:
    gaps = {
        f"{name}, {case}": gap
        for loss, name in [("divergence", "divergence"), ("rmse", "RMSE")]
        for case, gap in median_leads(studies, lambda median: median["log-GAS"], loss).items()
    }
    claim = "t-GAS and log-GAS are alike, by both losses"
    yield within("log-gas-alike", "Figure 3", claim, "highly similar", gaps, _ALIKE)
    gaps = median_leads(studies, lambda median: median[GARCH_MODELS], "rmse")
    yield comparisons("rmse", "Figure 3", "t-GAS leads both GARCH models in RMSE", "holds", gaps)
    leads = (summaries.median_leads(study.leads("rmse", "t-GARCH")) for study in studies)
    gaps = over(leads, lambda median: median.mean()[["GARCH"]], LEAD)
    claim = "On average over the tails, t-GARCH has a lower RMSE than GARCH"
    yield comparison("t-garch-rmse", "Figure 3", claim, "slightly lower", gaps["GARCH"])


def smaller_misses(breaks: Iterable[pd.DataFrame], state: str) -> dict[str, Gap]:
    """How much nearer t-GAS's rate of breaks is to its level than t-GARCH's, over the levels."""
    excesses = [each[state] for each in breaks]
    # The size of each replication's own excess would count its noise as a miss.
    signs = np.sign(average(excesses))
    misses = ((signs * each).mean(axis=1) for each in excesses)
    return over(misses, lambda miss: miss.loc["t-GARCH"] - miss.loc["t-GAS"], POINTS)


def value_at_risk(studies: Studies) -> Iterator[Claim]:
    breaks = [*map(summaries.shown_breaks, studies)]
    gaps = over(breaks, lambda each: each["all"].rename(columns=_level), POINTS)
    claim = "Over all days, the rate of breaks matches the level"
    yield within("breaks-all-days", "Figure 4", claim, "roughly", gaps, 0.5)

    def errors(each: pd.DataFrame) -> pd.DataFrame:
        high, low = (each[state].loc["t-GARCH"].mean(axis=1) for state in ("high", "low"))
        return pd.DataFrame({"high variance": high, "low variance": -low})

    claim = "t-GARCH understates risk at high variance, and overstates it at low"
    yield comparisons("breaks-bias", "Figure 4", claim, "holds", over(breaks, errors, POINTS))
    claim = "At low variance, t-GAS’s mean rate of breaks is nearer its level than t-GARCH’s"
    yield comparisons("breaks-low", "Figure 4", claim, "holds", smaller_misses(breaks, "low"))


def _level(level: float) -> str:
    return f"the {fixed(100 * level, 1)}% level"


def given_variance(studies: Studies) -> Iterator[Claim]:
    leads = [summaries.by_state(study.given_variance) for study in studies]

    def extreme(each: pd.DataFrame) -> pd.DataFrame:
        return each[["low", "high"]].mean(axis=1).unstack("kind")

    cases: list[tuple[str, str, Callable[[pd.DataFrame], object]]] = [
        ("low-variance", "t-GAS leads t-GARCH at low variance", lambda each: each["low"]),
        (
            "extremes-by-tails",
            "The lead at extreme variances is larger when tails are fatter",
            lambda each: falls(extreme(each)),
        ),
        (
            "extremes-pseudo-true",
            "The lead at extreme variances is larger at the pseudo-true values",
            lambda each: extreme(each)[LIMIT] - extreme(each)[FINITE],
        ),
        (
            "extremes-against-median",
            "The lead over t-GARCH is larger at high and at low variance than at the median",
            lambda each: each[["low", "high"]].sub(each["median"], axis=0).add_suffix(" variance"),
        ),
    ]
    for key, claim, measure in cases:
        yield comparisons(key, "Figure 5", claim, "holds", over(leads, measure, LEAD))
