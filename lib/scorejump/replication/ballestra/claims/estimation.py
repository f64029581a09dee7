"""The paper's claims about the fit to daily returns: Tables 1 and 2, and Figures 2 to 4."""

from collections.abc import Collection, Iterator, Mapping

import pandas as pd

from scorejump.models.result import Fit
from scorejump.replication.ballestra.experiments.estimation import (
    AtPublished,
    published_criteria,
    published_estimates,
)
from scorejump.report.checks import last_digit, published_table
from scorejump.report.claims import Claim, figure_claim, in_all_cases, statement, undecided
from scorejump.report.estimates import parameter_verdicts, weakest
from scorejump.report.text import fixed, number, percent

PLACES = {
    "Abstract": "tab-criteria",
    "Figure 2": "fig-returns",
    "Table 2": "tab-returns",
    "Table 1": "tab-criteria",
    "Section 4.1": "tab-criteria",
    "Figure 3": "fig-constant",
    "Figure 4": "fig-dynamic",
}
UNCHECKED = [
    undecided(
        "Figure 4",
        "SDSDJ-2's intensity is smoother than SDSDJ-1's, with lower peaks",
        "plotted",
        "we could not recover the published SDSDJ-2",
    ),
    undecided(
        "Figures S1, S2",
        "The filtered states over all thirty years",
        "plotted",
        "our copy has no supplement",
    ),
]

_LOGLIKELIHOOD = (0.1, 2)
# The paper's winner, then its loser.
_COUNTERPARTS = [("SDJ", "GARCHJ"), ("SDSDJ-1", "DVSDJ")]
_OTHER_PAIRS = [
    ("SDSDJ-2", "DVSDJ"),
    ("SDSDJ-1", "SDJ"),
    ("DVSDJ", "GARCHJ"),
    ("SDSDJ-1", "SDSDJ-2"),
]


def moments(ours: pd.Series) -> Iterator[Claim]:
    """The mean and deviation are printed too coarsely to test."""
    published = published_table("ballestra-moments").iloc[0]
    for name in ("skewness", "kurtosis"):
        claim, digit = f"{name.capitalize()} of returns", last_digit(published[name])
        yield figure_claim("Table 2", claim, published[name], ours[name], (digit, 5 * digit))


def sample(days: int, with_dividends: float | None) -> Iterator[Claim]:
    """`with_dividends` is SDJ's log-likelihood on total returns, if they are at hand."""
    yield figure_claim("Figure 2", "Number of daily returns from 1990 to 2019", 7559, days, (0, 1))
    claim = "The data are total returns, on which SDJ has the published log-likelihood"
    printed = float(published_criteria()["loglikelihood"]["SDJ"])
    if with_dividends is None:
        yield undecided("Section 4", claim, printed, "needs the data set sp500-total-return")
    else:
        yield figure_claim("Section 4", claim, printed, with_dividends, _LOGLIKELIHOOD)


def likelihoods(ours: pd.Series) -> Iterator[Claim]:
    for label, printed in published_criteria()["loglikelihood"].to_dict().items():
        claim = f"{label} log-likelihood"
        yield figure_claim("Table 1", claim, printed, ours[label], _LOGLIKELIHOOD)


def rankings(bic: pd.Series, bounded: Collection[str]) -> Iterator[Claim]:
    """A ranking of two models is undecided if either is among those `bounded`."""
    theirs = published_criteria()["bic"].astype(float)
    for one, other in _COUNTERPARTS + _OTHER_PAIRS:
        claim = f"{one} leads {other} on BIC"
        if other == "SDJ":
            claim = f"A moving jump intensity improves the fit: {claim}"
        lead = bic[other] - bic[one]
        published = f"leads by {fixed(theirs[other] - theirs[one], 0)}"
        found = f"{'leads' if lead > 0 else 'trails'} by {fixed(abs(lead), 0)}"
        if one in bounded or other in bounded:
            yield undecided("Section 4.1", claim, published, f"{found}, with a fit on a bound")
        else:
            yield statement("Section 4.1", claim, published, found, lead > 0)
    claim = "The score-driven models fit the returns better than their GARCH counterparts"
    leads = [bic[one] < bic[other] for one, other in _COUNTERPARTS]
    yield in_all_cases("Abstract", claim, leads, "comparisons by BIC")


def estimates(fits: Mapping[str, Fit]) -> Iterator[Claim]:
    """Each model takes the verdict of its weakest estimate."""
    for label, printed in published_estimates().items():
        verdicts = parameter_verdicts(fits[label], printed)
        count, agreeing = f"{len(verdicts)} values", f"{verdicts.count('reproduced')} agree"
        yield Claim("Table 1", f"{label} estimates", count, agreeing, weakest(verdicts))


def printed_values(found: AtPublished, c: float, loglikelihood: float) -> Iterator[Claim]:
    """Whether Table 1 is sound in itself. `c` and `loglikelihood` are those of our GARCHJ."""
    for label, ratio in found.error_ratios.items():
        claim = f"{label} standard errors: median of ours over the published"
        yield figure_claim("Table 1", claim, 1, ratio, (0.25, 1))
    claim = "SDSDJ-2's printed estimates give a stable filter on the returns"
    highest = found.sdsdj2_variance.max()
    ours = f"daily variance up to {number(highest, 2)}"
    yield statement("Table 1", claim, "stable", ours, highest < 1)
    claim = "DVSDJ's printed estimates keep its variance positive"
    ours = f"on its floor on {percent(found.dvsdj_floored)} of days"
    yield statement("Table 1", claim, "positive", ours, found.dvsdj_floored == 0)
    claim = "GARCHJ's published asymmetry c maximises its likelihood"
    gain = loglikelihood - found.held_loglikelihood
    ours = f"c = {fixed(c, 1)} gains {fixed(gain, 1)}"
    yield statement("Table 1", claim, f"c = {fixed(found.c, 3)}", ours, gain <= 2)


def extremes(states: Mapping[str, pd.DataFrame]) -> Iterator[Claim]:
    """The lowest skewness and highest kurtosis in each model's filtered states."""
    for label, moment, printed in published_table("ballestra-extremes").itertuples(index=False):
        path, size = states[label][moment], abs(float(printed))
        word, ours = ("Lowest", path.min()) if moment == "skewness" else ("Highest", path.max())
        item = "Figure 3" if label in ("SDJ", "GARCHJ") else "Figure 4"
        claim = f"{word} {moment} of {label}"
        yield figure_claim(item, claim, printed, ours, (0.02 * size, 0.1 * size))
    claim = "SDSDJ-1 reaches a higher kurtosis than DVSDJ"
    one, other = (states[label]["kurtosis"].max() for label in ("SDSDJ-1", "DVSDJ"))
    yield statement(
        "Figure 4", claim, "higher", f"{fixed(one)} against {fixed(other)}", one > other
    )
