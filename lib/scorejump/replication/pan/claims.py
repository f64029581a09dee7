"""The figures and lesser claims of Pan (1997), and the rule that judges each."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import stats

from scorejump.replication.pan import published
from scorejump.report.checks import grade, last_digit, shown
from scorejump.report.claims import (
    Claim,
    comparisons,
    figure_claim,
    nothing_to_test,
    statement,
    undecided,
)
from scorejump.report.gaps import Gap
from scorejump.report.text import fixed, number, percent

PLACES = {
    "reset-assumed": "tab-reset-verdicts",
    "Section I.B": "fig-reset-tree",
    "Table I": "tab-reset-estimates",
    "Section II": "tab-reset-characteristics",
    "Footnote 5": "tab-reset-characteristics",
    "Figure 3": "fig-reset-overshoot",
    "Figures 4 and 5": "fig-reset-hidden",
    "Table II": "tab-reset-moments",
    "Section II.C": "tab-reset-moments",
    "Conclusion": "tab-reset-characteristics",
    "likelihood-feasible": "tab-reset-estimates",
    "jumps-useful": "tab-reset-ranking",
    "volatility-useful": "tab-reset-ranking",
    "overshoot": "fig-reset-overshoot",
    "over-jumping": "fig-reset-jumps",
    "extensions": "tab-reset-extensions",
    "random-reset": "tab-reset-verdicts",
    "other-uses": "tab-reset-verdicts",
}
CRITICAL_RATIO = float(stats.chi2.isf(0.01, 4))  # jumps alone makes four restrictions

_MISPLACED = 0.01  # of the probability, on any one day
_IN_ERRORS = (0.1, 2.0)  # how far an estimate may lie, to be reproduced and to be close
_BEST_TO_WORST = ("reproduced", "close", "differs")


def with_error(
    key: str, item: str, claim: str, printed: str, ours: pd.Series, furthest: float = 0.1
) -> Claim:
    """Reproduced within one printed digit plus a tenth of our standard error.

    It is close within two errors, but no further than the share `furthest` of the figure: the
    sample is the paper's own, so sampling cannot excuse a wide gap.
    """
    digit, error = last_digit(printed), np.nan_to_num(ours["std_err"])
    near, far = error * np.array(_IN_ERRORS)
    within = (digit + near, digit + np.fmin(far, furthest * abs(float(printed))))
    return figure_claim(key, item, claim, printed, ours["estimate"], within)


def without_error(key: str, item: str, claim: str, printed: str, ours: float) -> Claim:
    """For a figure with no error: reproduced within half a digit plus 2%, and close within 10%."""
    rounding, size = last_digit(printed) / 2, abs(float(printed))
    within = (rounding + 0.02 * size, rounding + 0.1 * size)
    return figure_claim(key, item, claim, printed, ours, within)


def together(key: str, item: str, claim: str, parts: Sequence[Claim]) -> Claim:
    """Several figures as one row, which takes the verdict of the worst and quotes it."""

    def distance(part: Claim) -> tuple[int, float]:
        ratio = np.inf if part.replicated == "none" else float(part.replicated)
        return _BEST_TO_WORST.index(part.verdict), abs(ratio / float(part.published) - 1)

    worst, count = max(parts, key=distance), sum(part.verdict == "reproduced" for part in parts)
    ours = (
        f"{count} of {len(parts)} reproduced; the furthest is {worst.claim}, "
        f"{shown(worst.replicated)} against {shown(worst.published)}"
    )
    return Claim(key, item, claim, f"{len(parts)} figures", ours, worst.verdict)


def with_interval(gap: Gap, decimals: int, scale: float = 1.0, unit: str = "") -> str:
    """A signed estimate with its interval, for a gap that is not one side's lead."""
    if np.isnan(gap.estimate):
        return "not measured"
    estimate, low, high = (fixed(scale * each, decimals) for each in (gap.estimate, *gap.interval))
    notes = f"95% interval {low} to {high}" if np.isfinite(gap.low) else "no interval"
    if gap.median is not None:
        notes += f"; median {fixed(scale * gap.median, decimals)}"
    return f"{estimate}{unit} ({notes})" + f", but {gap.doubt}" * bool(gap.doubt)


def roughly(value: float) -> str:
    """Two significant digits, with zeros for the rest."""
    return number(float(f"{value:.2g}"), 2)


def tree(misplaced: pd.Series, shift: float) -> Iterator[Claim]:
    """`misplaced` is by day, and `shift` is the most that an estimate moves, in standard errors."""
    usual, most = misplaced.median(), misplaced.max(skipna=False)
    claim = "The printed recursion gives the probability of each node"
    ours = f"{percent(usual)} misplaced on the median day, {percent(most)} at most"
    yield statement("recursion", "Section I.B", claim, "Bayes' rule", ours, most < _MISPLACED)
    claim = "The printed recursion gives the maximum-likelihood estimates"
    ours = f"they are within {fixed(shift)} standard errors of the exact recursion's"
    verdict = grade(shift, *_IN_ERRORS)
    yield Claim("recursion-estimates", "Section I.B", claim, "assumed", ours, verdict)


def estimates(implied: pd.DataFrame) -> Iterator[Claim]:
    """`implied` holds the full model's `characteristics`."""
    theirs = published.characteristics()
    names = {name: f"the {title.lower()}" for name, title in published.CHARACTERISTICS.items()}
    why = "our copy lacks the table, so we check the figures in the text"
    yield nothing_to_test("table-1", "Table I", "Estimates of three models", "not in our copy", why)
    parts = [
        with_error("", "", title, theirs["estimate"][name], implied.loc[name])
        for name, title in names.items()
    ]
    claim = "The full model's estimates, such as about three jumps a year"
    yield together("estimates", "Section II", claim, parts)
    parts = [
        without_error("", "", f"that of {names[str(name)]}", error, implied["std_err"][name])
        for name, error in theirs["std_err"].dropna().items()
    ]
    yield together("estimate-errors", "Section II", "The estimates' standard errors", parts)


def footnote(wait: float) -> Iterator[Claim]:
    """`wait` is in years between falls of 20%, at the paper's own estimates."""
    claim = "Years between jumps that take 20% off the price, at the paper's own estimates"
    row = ("crash-wait", "Footnote 5", claim, "over 10,000")
    if np.isfinite(wait):
        yield statement(*row, roughly(wait), wait > 10_000)
    else:
        yield undecided(*row, "no finite wait could be computed")


def special_cases(ratio: float, gaps: Mapping[str, Gap], in_errors: pd.Series) -> Iterator[Claim]:
    """`ratio` is the likelihood ratio to jumps alone, and `in_errors` is `gaps_in_errors`."""
    claim = "A likelihood ratio rejects jumps alone, at the 1% level"
    ours = f"ratio {fixed(ratio, 1)}, against a critical value of {fixed(CRITICAL_RATIO, 1)}"
    yield statement("ratio-test", "Table I", claim, "rejects", ours, ratio > CRITICAL_RATIO)
    claim = "GARCH has a higher α and a lower β than the full model"
    both = {"α": gaps["alpha"], "β": gaps["beta"]}
    ours = (
        f"GARCH's less the full model's: α {with_interval(gaps['alpha'], 3)} and β "
        f"{with_interval(-gaps['beta'], 3)}; by the Hessian's errors the gaps are "
        f"{fixed(in_errors['alpha'], 1)} and {fixed(in_errors['beta'], 1)} errors"
    )
    found = comparisons("garch-parameters", "Table I", claim, "significantly so", both)
    yield replace(found, replicated=ours)


def highest_variances(garch: pd.DataFrame, reset: pd.DataFrame) -> Iterator[Claim]:
    """The arguments are each model's `annual_variance`."""
    volatility, highest = 100 * garch["mean"].max() ** 0.5, reset.max()
    claim = "GARCH's highest volatility, %"
    yield without_error("garch-peak", "Figure 3", claim, "112.6", volatility)
    parts = [
        without_error("", "", f"its {moment}", printed, highest[moment])
        for moment, printed in [("mean", "0.07"), ("variance", "0.0003")]
    ]
    claim = "The highest mean and variance of the full model's annual variance"
    yield together("reset-peak", "Figures 4 and 5", claim, parts)


def moments(sources: Mapping[str, pd.DataFrame], from_text: pd.Series) -> Iterator[Claim]:
    """`sources` holds the sample's moments and each model's, under the titles of Table II.

    `from_text` holds those that the paper's own estimates imply.
    """

    def entries(title: str, names: Sequence[str], errors: Sequence[str]) -> list[Claim]:
        theirs, ours, whose = published.moments(title), sources[title], f"({title})"
        return [
            with_error("", "", f"the {name} {whose}", theirs["estimate"][name], ours.loc[name])
            for name in names
        ] + [
            without_error("", "", words, theirs["std_err"][name], ours["std_err"][name])
            for name in errors
            for words in [f"the standard error of the {name} {whose}"]
        ]

    even = ["mean", "deviation", "kurtosis"]
    parts = entries("Sample", [*even, "skewness"], ["mean", "skewness", "kurtosis"])
    claim = "The sample's moments, and three of their standard errors"
    yield together("sample-moments", "Table II", claim, parts)
    claim = "The standard error of the sample's standard deviation"
    (error,) = entries("Sample", [], ["deviation"])
    yield replace(error, key="deviation-error", item="Table II", claim=claim)
    claim = "GARCH's moments and their standard errors"
    yield together("garch-moments", "Table II", claim, entries("GARCH", even, even))
    parts = entries("Full model", even, even) + entries("Jumps alone", even, even)
    claim = "The two jump models' mean, deviation and kurtosis, and their standard errors"
    yield together("jump-model-moments", "Table II", claim, parts)
    printed = published.moments("Full model")["estimate"]["skewness"]
    claim = "The full model's skewness, from the paper's own estimates"
    yield without_error("model-skewness", "Table II", claim, printed, from_text["skewness"])
    parts = [
        part
        for title in ("Full model", "Jumps alone")
        for part in entries(title, ["skewness"], ["skewness"])
    ]
    claim = "The two jump models' skewness and its standard error, from our estimates"
    yield together("fitted-skewness", "Table II", claim, parts).because_of("model-skewness")


def tails(sources: Mapping[str, pd.DataFrame], calm: float, weekly: pd.Series) -> Iterator[Claim]:
    """`calm` is the kurtosis without the crash's month, and `weekly` that of weekly returns."""
    seen, implied = sources["Sample"]["estimate"], sources["Full model"]["estimate"]
    # The paper itself confines this claim to point estimates.
    claim = (
        "By point estimates the model's skewness is negative, but it and the kurtosis fall short "
        "of the sample's"
    )
    theirs, ours = (
        " and ".join(
            f"{fixed(float(model[name]), decimals)} against {fixed(float(sample[name]), decimals)}"
            for name, decimals in [("skewness", 2), ("kurtosis", 0)]
        )
        for model, sample in [
            [published.moments(title)["estimate"] for title in ("Full model", "Sample")],
            [implied, seen],
        ]
    )
    holds = seen["skewness"] < implied["skewness"] < 0 and implied["kurtosis"] < seen["kurtosis"]
    yield statement("thin-tails", "Section II.C", claim, theirs, ours, holds)
    claim = "Kurtosis without the crash period"
    yield statement("calm-kurtosis", "Section II.C", claim, "below 10", fixed(calm, 1), calm < 10)
    ours = (
        f"{weekly.min():.1f} to {weekly.max():.1f}, by the week's last day; weeks to Wednesday, "
        f"on which the sample begins and ends, give {weekly['Wednesday']:.1f}"
    )
    yield undecided("weekly-kurtosis", "Section II.C", "Kurtosis of weekly returns", "12", ours)
