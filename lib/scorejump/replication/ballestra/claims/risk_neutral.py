"""Propositions 3 and 4 of Ballestra et al., and the jump tilts of their Table 12."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from scorejump.replication.ballestra.experiments.risk_neutral import tilt_range
from scorejump.report.checks import last_digit, published_table
from scorejump.report.claims import Claim, likeness, statement
from scorejump.report.gaps import Gap
from scorejump.report.text import fixed, number

PLACES = {"measure-risk-neutral": "tab-martingale", "measure-martingale": "tab-martingale"}
_MARGIN = 0.1  # percent in three months, a small part of any equity premium


def published_fits() -> pd.DataFrame:
    """Table 12 by model, as printed."""
    return published_table("ballestra-joint").set_index("model")


def largest_departures(gains: pd.DataFrame) -> tuple[float, float]:
    """The largest neutral premium of a day, and the largest simulated one in standard errors."""
    simulated = gains["simulated"] / gains["std_err"]
    return gains["neutral"].abs().max(skipna=False), simulated.abs().max(skipna=False)


def no_premium(gains: pd.DataFrame, other_days: pd.DataFrame) -> Iterator[Claim]:
    """`gains` has a row of `martingale_check` for each model, and `other_days` a column a day."""
    choices = {f"On the {day} day": _no_premium(each) for day, each in other_days.items()}
    yield _no_premium(gains["neutral"]).as_headline(robustness=choices)


def martingale(gains: pd.DataFrame) -> Iterator[Claim]:
    """Whether simulation confines the growth of every model to the margin."""
    gaps = {
        label: Gap.of(row["simulated"], row["std_err"]).times(100).among(len(gains))
        for label, row in gains.iterrows()
    }
    claim = "Risk-neutral paths are a martingale over three months"
    found = {
        label: likeness("measure-martingale", "Proposition 4", claim, "no growth", gap, _MARGIN)
        for label, gap in gaps.items()
    }
    order = ["differs", "not comparable", "reproduced"]
    label = min(found, key=lambda k: (order.index(found[k].verdict), -abs(gaps[k].estimate)))
    low, high = (fixed(end, 3) for end in gaps[label].interval)
    ours = f"the weakest case, {label}, grows by {low}% to {high}%"
    yield replace(found[label], replicated=ours)


def jump_tilts(printed: pd.DataFrame) -> Iterator[Claim]:
    """Whether each printed tilt solves (38), given the rounding of the parameters beside it."""
    for label, row in printed.iterrows():
        low, high = tilt_range(row.astype(float), row.map(last_digit))
        tilt, ours = float(row["jump_tilt"]), f"{fixed(low, 1)} to {fixed(high, 1)}"
        key, claim = (
            f"measure-tilt-{label}".lower(),
            f"{label}: the published jump tilt solves (38)",
        )
        yield statement(key, "Table 12", claim, fixed(tilt, 1), ours, low <= tilt <= high)


def _no_premium(gains: pd.Series) -> Claim:
    premium = gains.abs().max(skipna=False)
    claim = "A change of measure makes the models risk-neutral, so that they can price options"
    published = "proved: no risk premium remains (Proposition 3)"
    ours = f"the premium that remains is at most about {number(premium, 1)} a day"
    return statement("measure-risk-neutral", "Abstract", claim, published, ours, premium < 1e-9)
