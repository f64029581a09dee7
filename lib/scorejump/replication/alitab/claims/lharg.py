"""The paper's claims about its models: estimates, diagnostics, prices and propositions."""

from collections.abc import Iterator, Mapping

import pandas as pd
from numpy.typing import ArrayLike

from scorejump.replication.alitab.data import YEARS, printed_column
from scorejump.replication.alitab.experiments.lharg import PAPERS_MEANS, jump_leverage, jump_share
from scorejump.replication.alitab.experiments.premia_fit import ARJ, JUMPS_OFF
from scorejump.replication.alitab.experiments.results import (
    FREE,
    Consistency,
    Estimates,
    Memory,
    Pricing,
)
from scorejump.report.checks import published_table
from scorejump.report.claims import Claim, in_all_cases, statement, undecided
from scorejump.report.text import fixed, listed, number, percent

PLACES = {
    "Table 1": "tab-arj-estimates",
    "Section 3.2": "tab-arj-estimates",
    "Table 3": "tab-lharg-estimates",
    "Table 4": "tab-bpjvm-free-estimates",
    "Figure 3": "fig-lharg-persistence",
    "Section 3.3": "tab-lharg-diagnostics",
    "Figure 4": "fig-lharg-shocks",
    "Figure 5": "fig-lharg-forecasts",
    "Tables 1, 3": "tab-lharg-premia",
    "Corollary 4": "tab-lharg-simulated",
    "Table 5": "tab-lharg-overall",
    "Tables 6, 7": "tab-cells-lharg",
    "Tables 8, 9": "tab-cells-bpjvm-variance",
}
DESIGN_PLACES = {"Proposition 1": "tab-lharg-recursion"}
_EXACT = 1e-9  # the error allowed in the logarithm of a generating function


def counted(item: str, claim: str, cases: ArrayLike, note: str) -> Claim:
    """As `in_all_cases`, for cases that cannot decide the claim."""
    return in_all_cases(item, claim, cases, note)._replace(verdict="not comparable")


def estimates(found: Mapping[str, Estimates]) -> Iterator[Claim]:
    """Tables 1, 3 and 4, from each model's estimates in the paper's two periods."""
    yield from _beside_published("Table 1", ARJ, found[ARJ])
    yield from _beside_published("Table 3", "LHARG", found["LHARG"])
    yield from _beside_published("Table 4", "BPJVM", found[FREE])
    yield from _dynamics(found[ARJ])


def _beside_published(item: str, family: str, found: Estimates) -> Iterator[Claim]:
    ours = ["SPY, from 2001 only", "SPY"]
    rows = zip(YEARS.values(), ours, found.near_published, found.on_bound, strict=True)
    for years, sample, near, bound in rows:
        text = f"{sample}; {near.sum()} of {len(near)} within two joint standard errors"
        text += f", leaving out {bound} on a bound" * bool(bound)
        yield undecided(item, f"{family}: estimates for {years}", "futures", text)
    theirs = float(printed_column(family, "second")["estimate"]["variance"])
    claim = f"{family}: persistence of the variance, 2007–2011"
    yield undecided(item, claim, theirs, round(found.facts["variance"].iloc[-1], 5))
    ratios = (found.params / found.std_err).filter(like="lambda_").abs()
    yield in_all_cases(item, f"{family}: no premium on direction is significant", ratios < 1.96)


def _dynamics(arj: Estimates) -> Iterator[Claim]:
    p, (first, second) = arj.params, arj.facts["intensity"]
    theirs = {period: printed_column(ARJ, period)["estimate"]["intensity"] for period in YEARS}
    claim = "A fall raises the next day's variance"
    yield in_all_cases("Table 1", claim, p["alpha_d"] * p["gamma"] > 0, "periods")
    claim = (
        "From 2007 to 2011 a jump raises the intensity of jumps, whose persistence is above 0.99"
    )
    holds = p["zeta"].iloc[-1] > 0 and second > 0.99
    yield statement("Table 1", claim, theirs["second"], fixed(second, 4), holds)
    claim = "The intensity's persistence, 1990–2007"
    yield undecided("Table 1", claim, theirs["first"], f"{fixed(first, 3)}, from 2001 only")
    spread = listed(number(each, 2) for each in arj.std_err["lambda_j"])
    claim = (
        "Jumps add leverage: the covariances of (2.9) and (2.11) with the next day's jumps are "
        "negative"
    )
    note = (
        f"periods; that needs a jump premium below about 0.5, and its standard errors are {spread}"
    )
    yield counted("Section 3.2", claim, jump_leverage(p) < 0, note)


def not_testable(log_scores: pd.Series, means: pd.DataFrame) -> Iterator[Claim]:
    """What our data cannot decide. The scores are by model, and the measures' means by period."""
    found = (
        "the two are of different observations; on the return alone, the mean log score is "
        f"{fixed(log_scores[ARJ], 4)} against LHARG's {fixed(log_scores['LHARG'], 4)}"
    )
    yield undecided("Table 1", "Jumps improve on LHARG's likelihood", "higher", found)
    theirs = listed(PAPERS_MEANS.apply(jump_share, axis=1).map(percent))
    ours = listed(means.apply(jump_share, axis=1).map(percent, decimals=1))
    yield undecided(
        "Section 4.2",
        "The jumps' share of the variation, by period",
        f"{theirs} from its means; printed as 18% and 9%",
        f"{ours}; it depends on the test's size, which the paper does not give",
    )
    yield undecided("Table 2", "The models' features", "a list", "nothing to test")


def persistence(found: Mapping[str, Estimates], memory: Memory) -> Iterator[Claim]:
    """Table 4 and Figure 3."""
    claim = "BPJVM's variance has persistence above 0.99, and LHARG-ARJ's below 0.9"
    cases = (found[FREE].facts["variance"] > 0.99) & (found[ARJ].facts["variance"] < 0.9)
    yield in_all_cases("Table 4", claim, cases, "periods")
    claim = "BPJVM's variance is more autocorrelated than CRV, on average over 60 lags"
    cases = memory.means["h_z"] > memory.means["uncapped"]
    yield in_all_cases("Figure 3", claim, cases, "periods, with neither capped")
    claim = "JRV and RJV are significantly autocorrelated in each period"
    yield in_all_cases("Figure 3", claim, memory.jump_pvalues < 0.05)


def shocks(diagnostics: pd.DataFrame, pvalues: pd.Series) -> Iterator[Claim]:
    """Section 3.3 and Figure 4. `pvalues` are Ljung and Box's, by the power of the shock."""
    claim = "Jarque–Bera rejects normal shocks at 1%"
    yield in_all_cases("Section 3.3", claim, diagnostics["jarque_bera_p"] < 0.01, "models")
    shape = diagnostics[["skewness", "excess_kurtosis"]].abs()
    claim = (
        "Allowing for observed jumps brings the return shocks' skewness and excess kurtosis nearer "
        "to zero"
    )
    yield in_all_cases("Section 3.3", claim, shape.loc[ARJ] < shape.loc["LHARG"])
    claim = "LHARG-ARJ's return shocks, and their powers, show no serial dependence"
    yield in_all_cases("Figure 4", claim, pvalues > 0.05, "powers")


def forecasts(lines: pd.DataFrame) -> Iterator[Claim]:
    """Figure 5, from each model's regression of realized on predicted variance."""
    theirs = published_table("alitab-diagnostics").set_index("model")["r2"].astype(float)
    ours = lines["r2"]
    claim = "LHARG-ARJ: share of variance explained"
    yield undecided("Figure 5", claim, theirs[ARJ], round(ours[ARJ], 2))
    published, found = (
        f"{fixed(each[ARJ], digits)} against {fixed(each['LHARG'], digits)}"
        for each, digits in [(theirs, 2), (ours, 4)]
    )
    gain = ours[ARJ] - ours["LHARG"]
    claim = "LHARG-ARJ explains slightly more of the next day's variance than LHARG"
    ranked = statement("Figure 5", claim, published, found, gain > 0)
    yield ranked._replace(verdict="close") if abs(gain) < 0.005 else ranked
    claim = "The regression's slope is above one"
    yield counted("Figure 5", claim, lines["slope"] > 1, "models; our cap pushes it up")


def options(found: Pricing) -> Iterator[Claim]:
    """The premia, Corollary 4, and Tables 5 to 9."""
    signs = found.premia.loc[["LHARG", ARJ], ["nu_c", "nu_j"]].stack().dropna() < 0
    note = (
        f"premia; the sign depends on the sample, and LHARG's is {number(found.later_premium)} if "
        f"estimated from {found.later_start.year}"
    )
    yield counted("Tables 1, 3", "The variance premia are negative", signs, note)
    claim = "At the calibrated premia, the generating functions keep the price a martingale"
    cases = found.martingale_errors < _EXACT
    yield in_all_cases("Corollary 4", claim, cases, "kernels, over 5 and 63 days")
    yield from _against_lharg(found)
    yield from _against_bpjvm(found)


def _against_lharg(found: Pricing) -> Iterator[Claim]:
    factor, cells = found.jump_factors[ARJ], found.by_cell
    rule = counted if factor < JUMPS_OFF else in_all_cases
    short, deep = cells.xs("up to 50", level="maturity"), cells.loc["0.8 to 0.9"]
    for item, claim, errors, cases in [
        ("Table 5", "LHARG-ARJ prices better than LHARG", found.overall, "ranges"),
        ("Tables 6, 7", "LHARG-ARJ beats LHARG up to 50 days", short, "cells"),
        ("Tables 6, 7", "LHARG-ARJ beats LHARG on the deepest puts", deep, "cells"),
    ]:
        gains = 1 - errors[ARJ] / errors["LHARG"]
        note = (
            f"{cases}, with a median gain of {percent(gains.median(), 1)}; "
            f"the calibration multiplies the jump variation by {fixed(factor)}"
        )
        yield rule(item, claim, gains > 0, note)


def _against_bpjvm(found: Pricing) -> Iterator[Claim]:
    overall, rivals = found.overall, ["BPJVM directional", "BPJVM variance"]
    published = published_table("alitab-option-errors")
    five = published.query("maturity == 'all' and moneyness == '0.8 to 1.2'").set_index("rival")
    for rival in rivals:
        theirs, ours = listed(five.loc[rival, "ratio"]), (overall[ARJ] / overall[rival]).iloc[-1]
        yield undecided(
            "Table 5", f"LHARG-ARJ's error over that of {rival}", theirs, round(ours, 2)
        )
    note = "; our BPJVM is constrained"
    better = overall["BPJVM variance"] < overall["BPJVM directional"]
    yield counted("Table 5", "The variance kernel improves BPJVM's prices", better, "ranges" + note)
    wins = found.by_cell[rivals].gt(found.by_cell[ARJ], axis=0)
    deep = wins.index.isin(["0.8 to 0.9", "1.1 to 1.2"], "moneyness")
    long = pd.concat(found.surfaces[rival] for rival in rivals).xs("over 160", level="maturity")
    for claim, cases in [
        ("LHARG-ARJ beats BPJVM beyond 160 days", wins.xs("over 160", level="maturity")),
        ("LHARG-ARJ beats BPJVM deep out of the money", wins[deep]),
        ("BPJVM over-prices options beyond 160 days", long["model"] > long["market"]),
    ]:
        yield counted("Tables 8, 9", claim, cases, "cells of the two kernels" + note)


def printed_tables(found: Consistency) -> Iterator[Claim]:
    """Whether the paper's tables of option errors agree with each other."""
    claim = "The tables against LHARG and against BPJVM imply the same error for LHARG-ARJ"
    note = f"cells of the accepted manuscript, but in {found.overall_agree} columns of Table 5"
    yield in_all_cases("Tables 6 to 9", claim, found.cells_agree["LHARG"], note)


def propositions(recursion: pd.DataFrame, kernel: pd.DataFrame) -> Iterator[Claim]:
    """Propositions 1 to 3, from `recursion_check` and `kernel_check`."""
    for column, form, source in [
        ("printed", "as printed", "holds"),
        ("shifted", "with the lags shifted", "not printed: our correction"),
    ]:
        agrees = (recursion[column] - recursion["simulated"]).abs() < 3 * recursion["std_err"]
        claim = f"(A.2) {form} is within three standard errors of simulation"
        yield in_all_cases("Proposition 1", claim, agrees, "horizons")._replace(published=source)
    claim = "The no-arbitrage conditions (2.14) make the discounted price a martingale"
    yield _by_integration("Proposition 2", claim, abs(kernel["kernel"][1.0]))
    claim = (
        "Under the pricing kernel, the next day's return is LHARG-ARJ's with the starred parameters"
    )
    error = (kernel["kernel"] - kernel["mapped"]).abs().max(skipna=False)
    yield _by_integration("Proposition 3", claim, error)


def _by_integration(item: str, claim: str, error: float) -> Claim:
    found = f"within {number(max(error, 1e-15), 1)}, by integration"
    return statement(item, claim, "holds", found, error < _EXACT)
