"""Published against replicated: the record of one comparison, and the rules for its verdict."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

import pandas as pd

from scorejump.report.text import literal, number
from scorejump.resources import ROOT

Verdict = Literal["reproduced", "close", "differs", "not comparable"]
Profile = Literal["quick", "paper"]

OURS = "beyond"  # the key of the book's own claims
PAPERS = {
    "ballestra": "Ballestra, D’Innocenzo and Guizzardi (2023)",
    "shi": "Shi, Zhang, Chen and Härdle (2025)",
    "alitab": "Alitab, Bormetti, Corsi and Majewski (2019)",
    "pan": "Pan (1997)",
    "blasques": "Blasques, Lucas and van Vlodrop (2021)",
    "beyond": "This book’s own claims",
}


@dataclass(frozen=True)
class Check:
    """One row of the scorecard. `published` and `replicated` are numbers or plain text."""

    paper: str
    item: str
    claim: str
    published: float | str
    replicated: float | str
    verdict: Verdict
    data: str
    profile: str


def grade(gap: float, tolerance: float, close: float) -> Verdict:
    """The verdict on a gap between two figures. NaN differs."""
    if abs(gap) <= tolerance:
        return "reproduced"
    return "close" if abs(gap) <= close else "differs"


def published_table(name: str) -> pd.DataFrame:
    """A paper's table, as text, so that each figure keeps the precision it was printed with."""
    return pd.read_csv(ROOT / "data" / "published" / f"{name}.csv", dtype=str, comment="#")


def last_digit(printed: str) -> float:
    """One unit in the last printed place."""
    return 10.0 ** int(Decimal(printed).as_tuple().exponent)


def as_printed(printed: str) -> str:
    """A published figure in the book's typography, with the digits that the paper gives."""
    return number(float(printed), len(Decimal(printed).as_tuple().digits))


def shown(value: float | str) -> str:
    """One side of a check as Markdown."""
    return literal(value) if isinstance(value, str) else as_printed(f"{value:.7g}")


def checks_table(checks: Iterable[Check]) -> pd.DataFrame:
    """Checks as Markdown cells."""

    rows = [
        {
            "Item": literal(check.item).replace(" ", "&nbsp;", 1),
            "Claim": literal(check.claim),
            "Published": shown(check.published),
            "Replicated": shown(check.replicated),
            "Verdict": f'<span class="verdict {check.verdict.replace(" ", "-")}">'
            f"{check.verdict}</span>",
        }
        for check in checks
    ]
    return pd.DataFrame(rows).set_index("Item")
