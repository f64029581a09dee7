"""The paper's claims about its realized measures."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from scorejump.replication.alitab.claims.wording import estimate, exceed
from scorejump.replication.alitab.experiments.realized_measures import rate_error
from scorejump.report.claims import (
    Claim,
    comparison,
    comparisons,
    in_all_cases,
    likeness,
    nothing_to_test,
    statement,
    undecided,
)
from scorejump.report.gaps import Gap
from scorejump.report.text import fixed, listed, percent

METHOD_PLACES = {
    "measures-two-scale": "tab-estimators",
    "measures-test-size": "tab-size",
    "measures-count": "fig-power",
    "measures-bipower-bias": "fig-power",
}
PRICE_PLACES = {
    "Figure 1": "fig-measures",
    "Section 3.1": "tab-periods",
    "Figure 2": "fig-autocorrelations",
}
_BIAS, _SIZE_FACTOR, _EXACT_COUNTS, _STRAY_LAGS = 0.02, 1.5, 0.9, 6


def without_jumps(calm: pd.DataFrame, days: int) -> Iterator[Claim]:
    """The bias of the variance and the size of the test, on so many simulated days."""
    mean = Gap.of(calm["mean"]["rv"]["Noise"], calm["deviation"]["rv"]["Noise"] / np.sqrt(days))
    claim = "Two-scale variance is unbiased under noise: mean over truth"
    judged = likeness("measures-two-scale", "Section 3.1", claim, "1", mean.plus(-1), _BIAS)
    yield replace(judged, replicated=estimate(mean, partial(fixed, decimals=4)))

    rates, room = calm["five minutes"].loc["Constant variance"], {}
    for level, rate in rates.items():
        ratio = Gap.of(rate, rate_error(rate, days)).times(1 / level)
        room[f"{level} below"] = ratio.plus(-1 / _SIZE_FACTOR)
        room[f"{level} above"] = (-ratio).plus(_SIZE_FACTOR)
    claim = "On a day of five-minute returns, the jump test has about the size of its limit"
    levels = listed(f"{100 * level:g}%" for level in rates.index)
    errors = listed(fixed(100 * rate_error(rate, days)) for rate in rates)
    text = f"{listed(percent(rates, 2))}, with standard errors of {errors} points"
    judged = comparisons("measures-test-size", "Section 3.1", claim, f"{levels} in the limit", room)
    # The paper cites only the limit, and our formulas for the test come from secondary accounts.
    yield replace(judged, replicated=text).on_our_version()


def with_jumps(power: pd.DataFrame, days: int) -> Iterator[Claim]:
    """The count of planted jumps, and the bias that they cause, on so many days for each case.

    The cases share their random numbers, so the error of a mean is taken as the mean error.
    """
    exact = power.xs(10, level=1)["counted"]
    share = {"exactly on": Gap.of(exact.mean(), rate_error(exact, days).mean())}
    claim = "Repeated testing counts one to three jumps of ten standard deviations"
    style = partial(percent, decimals=1)
    yield exceed(
        "measures-count",
        "Section 3.1",
        claim,
        "assumed, with no size of jump",
        share,
        _EXACT_COUNTS,
        style,
    )
    crv, rbv = (power[["crv", "rbv"]] - 1).abs().mean()
    gap = Gap.of(rbv - crv, power["deviation"].mean() / np.sqrt(days), "% of the true variance")
    claim = "Jumps bias CRV less than they bias bipower variation"
    judged = comparison("measures-bipower-bias", "Section 1", claim, "holds", gap.times(100))
    yield judged.noting(f"mean absolute biases of {percent(crv)} and {percent(rbv)}")


def on_prices(mean_variances: Sequence[float], significant: pd.DataFrame) -> Iterator[Claim]:
    """Both arguments are by period, and the first two periods are the paper's."""
    claim = "Returns and the parts of realized variance"
    yield nothing_to_test("measures-series", "Figure 1", claim, "a plot", "we draw it for SPY")
    claim = "Mean realized variance, second period over first"
    rise = f"{fixed(mean_variances[1] / mean_variances[0])}, with the first from 2001 only"
    yield undecided("measures-rise", "Section 3.1", claim, "3", rise).on_other_data()
    shared = significant.iloc[:2]
    stray, above = (f"{listed(map(str, shared[name]))} of 60 lags" for name in ("robust", "rv"))
    claim = "Returns are not significantly autocorrelated in either period"
    holds = all(shared["robust"] <= _STRAY_LAGS)
    usual = listed(map(str, shared["plain"]))
    text = f"{stray} are significant if the band allows for a changing variance, and {usual} if not"
    yield statement("measures-return-memory", "Figure 2", claim, "holds", text, holds)
    claim = "Realized variance is significantly autocorrelated at all 60 lags in both periods"
    cases = np.arange(60) < shared[["rv"]].to_numpy()
    judged = in_all_cases("measures-variance-memory", "Figure 2", claim, cases)
    yield replace(judged, replicated=f"at {above}")
