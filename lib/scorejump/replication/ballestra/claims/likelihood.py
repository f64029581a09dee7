"""Verdicts on the mixture's closed forms, and on the square that equation (19) lacks."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from scorejump.report.claims import Claim, figure_claim, statement
from scorejump.report.text import number

PLACES = {
    "Equation (4)": "tab-moments",
    "Equations (13), (25)": "tab-scores",
    "Propositions 1, 2": "tab-information",
    "Figure 1": "fig-scores",
    "Equations (17), (18)": "tab-forms",
    "Equation (19)": "tab-forms",
}


def _closed_form(key: str, item: str, claim: str, kind: str, error: float, limit: float) -> Claim:
    return statement(key, item, claim, "closed form", f"{kind} {number(error, 1)}", error < limit)


def closed_forms(
    moments: pd.DataFrame, gradients: pd.DataFrame, information: pd.DataFrame
) -> Iterator[Claim]:
    """The largest error in each table. In `gradients`, each score precedes its numerical value."""
    claim, worst = "The moments are those of the mixture", moments["error"].max(skipna=False)
    yield _closed_form("score-moments", "Equation (4)", claim, "relative error", worst, 1e-5)
    claim = "The scores are the derivatives of the log density"
    errors = np.abs(gradients.to_numpy()[:, ::2] - gradients.to_numpy()[:, 1::2])
    yield _closed_form(
        "score-gradients", "Equations (13), (25)", claim, "error", errors.max(), 1e-5
    )
    claim = "The information given the jump count is as stated"
    worst = information["error"].max(skipna=False)
    yield _closed_form(
        "score-information", "Propositions 1, 2", claim, "relative error", worst, 1e-4
    )


def bounded_score(curves: pd.DataFrame) -> Iterator[Claim]:
    """Figure 1, from the two scores in order of rising log variance."""
    unadjusted, adjusted = curves["unadjusted"].abs(), curves["adjusted"].abs()
    yield statement(
        "score-bounded",
        "Figure 1",
        "As the variance falls the unadjusted score diverges and the adjusted one does not",
        "unbounded; bounded",
        f"sizes {number(unadjusted.iloc[0])}; {number(adjusted.iloc[0], 1)}",
        unadjusted.iloc[0] > 10 * unadjusted.iloc[len(curves) // 2] and (adjusted <= 1).all(),
    )


def missing_square(reported: float, squared: float, unsquared: float) -> Iterator[Claim]:
    """The log-likelihood that the paper reports, against ours at its estimates with each score."""
    claim = "Table 1's SDJ estimates give its log-likelihood when the score"
    within = (2, 10)
    row = "score-with-square", "Equations (17), (18)", f"{claim} has its square"
    yield figure_claim(*row, reported, squared, within)
    row = "score-square-missing", "Equation (19)", f"{claim} is as printed"
    yield figure_claim(*row, reported, unsquared, within)
