"""The paper's sample, and the figures that it prints."""

import pandas as pd

from scorejump.replication.pan.experiments import WEEKDAYS, implied_moments, years_between_falls
from scorejump.report.checks import published_table
from scorejump.report.page import Study

PAN = Study("pan", "sp500", "1986-01-01", "1996-12-31")

CHARACTERISTICS = {
    "p": "Jump probability",
    "mu_jump": "Mean jump",
    "tau": "Standard deviation of a jump",
    "persistence": "Persistence between jumps",
    "autocorrelation": "Autocorrelation of the variance",
    "reset_volatility": "Volatility after a jump",
    "mean_volatility": "Long-run volatility",
    "correlation": "Correlation of return and next variance",
}


def characteristics() -> pd.DataFrame:
    """Each `estimate` and `std_err` in the text of Section II, as printed."""
    return published_table("pan-estimates").set_index("name")


def moments(source: str) -> pd.DataFrame:
    """Table II for the sample or for one model, as printed."""
    return published_table("pan-moments").query("source == @source").set_index("name")


def _params_from_text() -> dict[str, float]:
    """The jumps that the text describes, on a variance that stays at its stated mean."""
    stated = characteristics()["estimate"].astype(float)
    jumps = {"p": stated["p"], "mu_jump": stated["mu_jump"], "tau2": stated["tau"] ** 2}
    return {"mu": 0.0, "h_reset": stated["mean_volatility"] ** 2 / WEEKDAYS} | jumps


def moments_from_text() -> pd.Series:
    """What the estimates in the text imply. Only the deviation and the skewness are determined."""
    return implied_moments(_params_from_text(), WEEKDAYS)


def wait_from_text(fall: float) -> float:
    """The years between jumps that take this share off the price, by the estimates in the text."""
    return years_between_falls(_params_from_text(), fall, WEEKDAYS)
