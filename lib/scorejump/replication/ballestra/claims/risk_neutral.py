"""Propositions 3 and 4 of Ballestra et al., and the jump tilts of their Table 12."""

from collections.abc import Iterator

import pandas as pd

from scorejump.replication.ballestra.experiments.risk_neutral import tilt_range
from scorejump.report.checks import last_digit, published_table
from scorejump.report.claims import Claim, statement
from scorejump.report.text import fixed, number

PLACES = {"Proposition 3": "tab-martingale", "Proposition 4": "tab-martingale"}


def published_fits() -> pd.DataFrame:
    """Table 12 by model, as printed."""
    return published_table("ballestra-joint").set_index("model")


def largest_departures(gains: pd.DataFrame) -> tuple[float, float]:
    """The largest neutral premium of a day, and the largest simulated one in standard errors."""
    simulated = gains["simulated"] / gains["std_err"]
    return gains["neutral"].abs().max(skipna=False), simulated.abs().max(skipna=False)


def martingale(gains: pd.DataFrame) -> Iterator[Claim]:
    """`gains` has a row of `martingale_check` for each model."""
    premium, errors = largest_departures(gains)
    claim = "Equations (37) and (38) remove the risk premium"
    ours = f"about {number(premium, 1)} a day at most"
    yield statement("Proposition 3", claim, "zero", ours, premium < 1e-9)
    claim, ours = (
        "Risk-neutral paths are a martingale",
        f"within {fixed(errors, 1)} standard errors",
    )
    yield statement("Proposition 4", claim, "zero", ours, errors < 3.5)


def jump_tilts(printed: pd.DataFrame) -> Iterator[Claim]:
    """Whether each printed tilt solves (38), given the rounding of the parameters beside it."""
    for label, row in printed.iterrows():
        low, high = tilt_range(row.astype(float), row.map(last_digit))
        tilt, ours = float(row["jump_tilt"]), f"{fixed(low, 1)} to {fixed(high, 1)}"
        claim = f"{label}: the published jump tilt solves (38)"
        yield statement("Table 12", claim, fixed(tilt, 1), ours, low <= tilt <= high)
