"""What Pan (1997) claims, and the rule that judges each claim."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd
from scipy import stats

from scorejump.replication.pan import published
from scorejump.report.checks import last_digit
from scorejump.report.claims import Claim, figure_claim, in_all_cases, statement, undecided
from scorejump.report.text import fixed, number, percent

PLACES = {
    "Figure 1": "fig-reset-tree",
    "Section I.B": "fig-reset-tree",
    "Table I": "tab-reset-estimates",
    "Section II": "tab-reset-characteristics",
    "Figure 2": "fig-reset-jumps",
    "Figure 3": "fig-reset-overshoot",
    "Figure 4": "fig-reset-hidden",
    "Figure 5": "fig-reset-hidden",
    "Section II.B": "tab-reset-crash",
    "Table II": "tab-reset-moments",
    "Section II.C": "tab-reset-moments",
    "Section III.A": "tab-reset-ranking",
    "Section III.B": "tab-reset-ranking",
}
CRITICAL_RATIO = float(stats.chi2.isf(0.01, 4))  # jumps alone makes four restrictions


def with_error(item: str, claim: str, printed: str, ours: pd.Series) -> Claim:
    """Reproduced within one printed digit plus a tenth of our standard error; close within two."""
    digit, error = last_digit(printed), np.nan_to_num(ours["std_err"])
    within = (digit + 0.1 * error, digit + 2 * error)
    return figure_claim(item, claim, printed, ours["estimate"], within)


def without_error(item: str, claim: str, printed: str, ours: float) -> Claim:
    """For a figure with no error: reproduced within half a digit plus 2%, and close within 10%."""
    rounding, size = last_digit(printed) / 2, abs(float(printed))
    return figure_claim(item, claim, printed, ours, (rounding + 0.02 * size, rounding + 0.1 * size))


def roughly(value: float) -> str:
    """Two significant digits, with zeros for the rest."""
    return number(float(f"{value:.2g}"), 2)


def tree(misplaced: pd.Series) -> Iterator[Claim]:
    """`misplaced` is by day, as `misplaced_probability` gives it."""
    yield undecided("Figure 1", "The volatility tree", "a diagram", "nothing to measure")
    usual, most = misplaced.median(), misplaced.max(skipna=False)
    claim = "The printed recursion gives the probability of each node"
    ours = f"{percent(usual)} misplaced on the median day, {percent(most)} at most"
    yield statement("Section I.B", claim, "exactly", ours, most < 1e-9)


def estimates(implied: pd.DataFrame, wait: float, year: int) -> Iterator[Claim]:
    """`implied` holds the `characteristics`, and `wait` is in years between falls of 20%."""
    theirs, ours = published.characteristics(), implied["estimate"]
    claim = "Estimates of three models"
    yield undecided("Table I", claim, "not in our copy", "see the figures in its text")
    claim = "The S&P 500 jumps about three times a year"
    yield figure_claim("Section II", claim, 3, year * ours["p"], (0.5, 1))
    levels = ["reset_volatility", "mean_volatility"]
    stated, found = (
        " against ".join(each[levels].astype(float).map(percent, decimals=1))
        for each in (theirs["estimate"], ours)
    )
    claim = "After a jump, volatility restarts above its long-run level"
    yield statement("Section II", claim, stated, found, ours[levels[0]] > ours[levels[1]])
    for name, claim in published.CHARACTERISTICS.items():
        yield with_error("Section II", claim, theirs["estimate"][name], implied.loc[name])
    for name, error in theirs["std_err"].dropna().items():
        claim = f"{published.CHARACTERISTICS[name]}: standard error"
        yield without_error("Section II", claim, error, implied["std_err"][name])
    claim = "Years between jumps that take 20% off the price"
    yield statement("Footnote 5", claim, "over 10,000", roughly(wait), wait > 10_000)


def better_fit(to_alone: float, to_garch: float, bic_gain: float) -> Iterator[Claim]:
    """The full model's likelihood ratios to its special cases, and GARCH's BIC less its own."""
    claim = "A likelihood ratio rejects jumps alone, at the 1% level"
    ours = f"ratio {fixed(to_alone, 1)}"
    yield statement("Table I", claim, "rejects", ours, to_alone > CRITICAL_RATIO)
    claim = "Volatility reset fits the S&P 500 better than GARCH does"
    ours = f"a gain of {fixed(to_garch / 2, 0)}, and of {fixed(bic_gain, 0)} in BIC"
    yield statement("Table I", claim, "a large gain in likelihood", ours, bic_gain > 0)


def jumps(full: pd.Series, alone: pd.Series) -> Iterator[Claim]:
    """The arguments are the `jumps_found` by the full model and by jumps alone."""
    claim = "Jumps alone finds more jumps, and smaller ones"
    ours = f"{alone['count']:.0f} against {full['count']:.0f}"
    holds = alone["count"] > full["count"] and alone["size"] < full["size"]
    yield statement("Figure 2", claim, "holds", ours, holds)


def highest_variances(garch: pd.DataFrame, reset: pd.DataFrame) -> Iterator[Claim]:
    """The arguments are each model's `annual_variance`."""
    volatility, highest = 100 * garch["mean"].max() ** 0.5, reset.max()
    yield without_error("Figure 3", "GARCH's highest volatility, %", "112.6", volatility)
    for item, moment, printed in [("Figure 4", "mean", "0.07"), ("Figure 5", "variance", "0.0003")]:
        claim = f"Highest {moment} of the annual variance"
        yield without_error(item, claim, printed, highest[moment])


def overshoot(expected: pd.Series, realized: float) -> Iterator[Claim]:
    """The volatility of the twenty days after the crash: by each model's forecasts, and as seen."""
    claim = "GARCH overshoots the volatility that followed the crash of 1987"
    ours = (
        f"{percent(expected['GARCH'])} expected over twenty days and {percent(realized)} realized; "
        f"the reset model expected {percent(expected['Reset'])}"
    )
    yield statement("Section II.B", claim, "holds", ours, expected["GARCH"] > realized)


def garch_parameters(gaps: pd.Series) -> Iterator[Claim]:
    """`gaps` are GARCH's estimates less the full model's, in standard errors."""
    claim = "GARCH has a significantly higher α and lower β"
    ours = f"by {fixed(gaps['alpha'], 1)} and {fixed(gaps['beta'], 1)} errors"
    yield statement("Table I", claim, "holds", ours, gaps["alpha"] > 2 and gaps["beta"] < -2)


def moments(sources: Mapping[str, pd.DataFrame]) -> Iterator[Claim]:
    """`sources` holds the sample's moments and each model's, under the titles of Table II."""
    agree = []
    for title, ours in sources.items():
        for name, row in published.moments(title).iterrows():
            if float(row["std_err"]) == 0:
                continue  # GARCH's skewness is zero by construction
            claim, error = f"{title}: {name}", ours["std_err"][name]
            yield with_error("Table II", claim, row["estimate"], ours.loc[name])
            if title == "Sample":
                yield without_error("Table II", f"{claim}, standard error", row["std_err"], error)
            else:
                agree.append(abs(error / float(row["std_err"]) - 1) <= 0.1)
    yield in_all_cases("Table II", "The models' standard errors, within 10%", agree)


def own_estimates(from_text: pd.Series) -> Iterator[Claim]:
    """Table II against the moments that the paper's own estimates imply."""
    printed = published.moments("Full model")["estimate"]
    for name in ("deviation", "skewness"):
        claim = f"Full model: {name}, from the paper's own estimates"
        yield without_error("Table II", claim, printed[name], from_text[name])


def tails(sources: Mapping[str, pd.DataFrame], calm: float, weekly: pd.Series) -> Iterator[Claim]:
    """`calm` is the kurtosis without the crash's month, and `weekly` that of weekly returns."""
    seen, implied = sources["Sample"]["estimate"], sources["Full model"]["estimate"]
    claim = "The model's skewness is negative, but it and the kurtosis fall short of the sample's"
    ours = f"{fixed(implied['skewness'])} and {fixed(implied['kurtosis'], 0)}"
    holds = seen["skewness"] < implied["skewness"] < 0 and implied["kurtosis"] < seen["kurtosis"]
    yield statement("Section II.C", claim, "holds", ours, holds)
    claim = "Kurtosis without the crash period"
    yield statement("Section II.C", claim, "below 10", fixed(calm, 1), calm < 10)
    ours = f"{weekly.min():.1f} to {weekly.max():.1f}, by the week's last day"
    yield undecided("Section II.C", "Kurtosis of weekly returns", "12", ours)


def extensions(converged: Mapping[str, bool]) -> Iterator[Claim]:
    """Whether the clustering and then the exponential model converged, by label."""
    for part, (label, holds) in zip("AB", converged.items(), strict=True):
        claim = f"{label} can be estimated by maximum likelihood"
        ours = "converges" if holds else "does not converge"
        yield statement(f"Section III.{part}", claim, "feasible", ours, holds)
    claim = "A random reset level defeats the tree"
    yield undecided("Section III.C", claim, "infeasible", "no model is stated")
