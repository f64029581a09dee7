"""The paper's claims about its realized measures."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from scorejump.report.checks import grade
from scorejump.report.claims import Claim, figure_claim, statement, undecided
from scorejump.report.text import percent

METHOD_PLACES = {
    "Section 3.1, variance": "tab-estimators",
    "Section 3.1, test": "tab-size",
    "Section 3.1, count": "fig-power",
    "Section 1": "fig-power",
}
PRICE_PLACES = {
    "Figure 1": "fig-measures",
    "Section 3.1": "tab-periods",
    "Figure 2": "fig-autocorrelations",
}


def without_jumps(calm: pd.DataFrame) -> Iterator[Claim]:
    """The bias of the variance and the size of the test, on simulated days."""
    claim = "Two-scale variance is unbiased under noise: mean over truth"
    yield figure_claim("Section 3.1, variance", claim, 1, calm["mean"]["rv"]["Noise"], (0.02, 0.05))
    for level, rate in calm["five minutes"].loc["Constant variance"].items():
        size = f"{100 * level:g}%"
        claim = f"On a day of five-minute returns, C-Tz keeps its limiting size of {size}"
        verdict = grade(np.log(rate / level), np.log(1.5), np.log(3))
        yield Claim("Section 3.1, test", claim, size, percent(rate, 2), verdict)


def with_jumps(power: pd.DataFrame) -> Iterator[Claim]:
    """The count of planted jumps, and the bias that they cause."""
    exact = power.xs(10, level=1)["counted"].mean()
    claim = "Repeated testing counts one to three jumps of ten standard deviations"
    found = f"on {percent(exact)} of days"
    yield Claim("Section 3.1, count", claim, "holds", found, grade(1 - exact, 0.1, 0.25))
    crv, rbv = (power[["crv", "rbv"]] - 1).abs().mean()
    claim = "Bipower variation is the more biased by jumps: mean absolute bias"
    found = f"{percent(rbv)} against {percent(crv)} for CRV"
    yield statement("Section 1", claim, "holds", found, rbv > crv)


def on_prices(mean_variances: Sequence[float], significant: pd.DataFrame) -> Iterator[Claim]:
    """Both arguments are by period, and the first two periods are the paper's."""
    claim = "Returns and the parts of realized variance"
    yield undecided("Figure 1", claim, "futures, 1990 to 2011", "SPY, 2001 to 2019")
    rise = round(mean_variances[1] / mean_variances[0], 2)
    yield undecided("Section 3.1", "Mean realized variance, second period over first", 3.0, rise)
    for title, stray, above in significant[["robust", "rv"]].iloc[:2].itertuples():
        claim = f"Returns are not autocorrelated, {title}"
        yield statement("Figure 2", claim, "holds", f"{stray} of 60 lags significant", stray <= 6)
        claim = f"Lags at which realized variance is autocorrelated, {title}"
        yield Claim("Figure 2", claim, "60 of 60", f"{above} of 60", grade(60 - above, 0, 6))
