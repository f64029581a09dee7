"""The paper's figures on the fit to daily returns: Tables 1 and 2, and Figures 2 to 4."""

from collections.abc import Iterator, Mapping

import pandas as pd

from scorejump.models.result import Fit
from scorejump.replication.ballestra.claims.levels import bracketed, worded
from scorejump.replication.ballestra.experiments.estimation import (
    AtPublished,
    published_criteria,
    published_estimates,
)
from scorejump.replication.ballestra.experiments.standard_errors import Refits, generous_errors
from scorejump.report.checks import as_printed, last_digit, published_table
from scorejump.report.claims import (
    Claim,
    comparisons,
    figure_claim,
    nothing_to_test,
    statement,
    undecided,
)
from scorejump.report.estimates import parameter_verdicts, published_params, weakest
from scorejump.report.text import fixed, listed, number, percent

NOT_MAXIMA, NOT_RECOVERED = "fit-rivals-not-maxima", "fit-sdsdj2-not-recovered"
RIVALS = "GARCHJ", "DVSDJ"

PLACES = {
    "Abstract": "tab-criteria",
    "Conclusion": "tab-criteria",
    "Figure 2": "fig-returns",
    "Table 2": "tab-returns",
    "Table 1": "tab-criteria",
    "Section 4.1": "tab-criteria",
    "Figure 3": "fig-constant",
    "Figure 4": "fig-dynamic",
    "fit-beats-garch": "tab-replies",
    "fit-agrees-with-returns": "tab-quantiles",
    "fit-standard-errors": "tab-coverage",
    "fit-garchj-asymmetry": "fig-profile",
}
UNCHECKED = [
    undecided(
        "fit-sdsdj2-intensity",
        "Figure 4",
        "SDSDJ-2's intensity is smoother than SDSDJ-1's, with lower peaks",
        "plotted",
        "we could not recover the published SDSDJ-2",
    ).because_of(NOT_RECOVERED),
    nothing_to_test(
        "fit-supplement",
        "Figures S1, S2",
        "The filtered states over all thirty years",
        "plotted",
        "our copy has no supplement",
    ),
]

_LOGLIKELIHOOD = (0.1, 2)
_LEAST_COVERAGE = 90.0  # percent


def short(label: str) -> str:
    """A model's label as part of a key."""
    return label.lower().replace("-", "")


def _traced(claim: Claim, label: str) -> Claim:
    """A row on our fit of a model, under the reason why that fit is not the paper's."""
    if label == "SDSDJ-2":
        return claim.on_our_version().because_of(NOT_RECOVERED)
    return claim.because_of(NOT_MAXIMA) if label in RIVALS else claim


def moments(ours: pd.Series) -> Iterator[Claim]:
    """The mean and deviation are printed too coarsely to test."""
    published = published_table("ballestra-moments").iloc[0]
    for name in ("skewness", "kurtosis"):
        claim, digit = f"{name.capitalize()} of returns", last_digit(published[name])
        within = digit, 5 * digit
        yield figure_claim(f"fit-{name}", "Table 2", claim, published[name], ours[name], within)


def sample(days: int, with_dividends: float | None) -> Iterator[Claim]:
    """`with_dividends` is SDJ's log-likelihood on total returns, if they are at hand."""
    claim = "Number of daily returns from 1990 to 2019"
    yield figure_claim("fit-days", "Figure 2", claim, 7559, days, (0, 1))
    claim = "The data are total returns, on which SDJ has the published log-likelihood"
    row, printed = ("fit-total-returns", "Section 4", claim), published_criteria()["loglikelihood"]
    if with_dividends is None:
        yield undecided(*row, float(printed["SDJ"]), "needs the data set sp500-total-return")
    else:
        yield figure_claim(*row, printed["SDJ"], with_dividends, _LOGLIKELIHOOD)


def likelihoods(ours: pd.Series) -> Iterator[Claim]:
    """A higher point settles that a fit is not the maximum, so this needs no interval."""
    printed = published_criteria()["loglikelihood"]
    for label in printed.index.drop(list(RIVALS)):
        row = f"fit-{short(label)}-likelihood", "Table 1", f"{label} log-likelihood"
        yield _traced(figure_claim(*row, printed[label], ours[label], _LOGLIKELIHOOD), label)
    gains = {label: ours[label] - float(printed[label]) for label in RIVALS}
    yield statement(
        NOT_MAXIMA,
        "Table 1",
        "The published fits of GARCHJ and DVSDJ are the maxima of their likelihoods",
        listed(as_printed(printed[label]) for label in RIVALS),
        f"{listed(fixed(ours[label]) for label in RIVALS)}, "
        f"gains of {listed(fixed(gain, 1) for gain in gains.values())}; the paper does not "
        "print DVSDJ's filter, so that gain assumes that ours is theirs",
        all(gain <= _LOGLIKELIHOOD[1] for gain in gains.values()),
    )


def estimates(fits: Mapping[str, Fit]) -> Iterator[Claim]:
    """Each model takes the verdict of its weakest estimate."""
    for label, printed in published_estimates().items():
        verdicts = parameter_verdicts(fits[label], printed)
        row = f"fit-{short(label)}-estimates", "Table 1", f"{label} estimates"
        count, agreeing = f"{len(verdicts)} values", f"{verdicts.count('reproduced')} agree"
        yield _traced(Claim(*row, count, agreeing, weakest(verdicts)), label)


def printed_values(found: AtPublished, garchj: Fit) -> Iterator[Claim]:
    """Whether Table 1 is sound in itself."""
    claim = "SDSDJ-2's printed equations and estimates give a stable filter on the returns"
    highest = found.sdsdj2_variance.max(skipna=False)
    ours = f"daily variance up to {number(highest, 2)}"
    yield statement(NOT_RECOVERED, "Table 1", claim, "stable", ours, highest < 1)
    claim = "DVSDJ's printed estimates keep its variance positive"
    ours = f"on its floor on {percent(found.dvsdj_floored)} of days"
    positive = found.dvsdj_floored == 0
    yield statement("fit-dvsdj-intercept", "Table 1", claim, "positive", ours, positive)
    claim = "GARCHJ's published asymmetry c maximises its likelihood"
    gain = garchj.loglikelihood - found.held["GARCHJ"].loglikelihood
    theirs = f"c = {fixed(published_params(published_estimates()['GARCHJ'])['c'], 3)}"
    ours = f"c = {fixed(garchj.params['c'], 1)} gains {fixed(gain, 1)}"
    row = "fit-garchj-asymmetry", "Table 1", claim
    yield statement(*row, theirs, ours, gain <= _LOGLIKELIHOOD[1]).because_of(NOT_MAXIMA)


def standard_errors(bootstraps: Mapping[str, Refits]) -> Claim:
    """Whether intervals of the published width cover the truth, in samples from each model."""
    printed = published_estimates()
    theirs = {k: each.coverage(generous_errors(printed[k])) for k, each in bootstraps.items()}
    claim = comparisons(
        "fit-standard-errors",
        "Table 1",
        "The standard errors give 95% intervals that cover the true values",
        "95%",
        {label: gap.plus(-_LEAST_COVERAGE) for label, gap in theirs.items()},
    )
    found = listed(f"{bracketed(gap)} in {label}" for label, gap in theirs.items())
    ours = listed(bracketed(each.coverage(each.std_errs)) for each in bootstraps.values())
    return worded(claim, f"they cover {found}; ours cover {ours}")


def extremes(states: Mapping[str, pd.DataFrame]) -> Iterator[Claim]:
    """The lowest skewness and highest kurtosis in each model's filtered states."""
    for label, moment, printed in published_table("ballestra-extremes").itertuples(index=False):
        path, size = states[label][moment], abs(float(printed))
        word, ours = ("Lowest", path.min()) if moment == "skewness" else ("Highest", path.max())
        item = "Figure 3" if label in ("SDJ", "GARCHJ") else "Figure 4"
        row = f"fit-{short(label)}-{moment}", item, f"{word} {moment} of {label}"
        found = _traced(figure_claim(*row, printed, ours, (0.02 * size, 0.1 * size)), label)
        # The paper does not say over which years it takes an extreme, so ours are a guess.
        unexplained = found.verdict == "differs" and not found.follows_from
        yield found.on_our_version() if unexplained else found
    claim = "On this sample SDSDJ-1's filtered kurtosis peaks higher than DVSDJ's"
    one, other = (states[label]["kurtosis"].max() for label in ("SDSDJ-1", "DVSDJ"))
    peaks = f"{fixed(one)} against {fixed(other)}"
    yield statement("fit-kurtosis-peaks", "Figure 4", claim, "higher", peaks, one > other)
