"""Published against replicated: the record of one comparison, and the rules for its verdict."""

import re
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Literal, Self

import pandas as pd

from scorejump.report.text import literal, number
from scorejump.resources import ROOT

Verdict = Literal["reproduced", "close", "differs", "not comparable"]
Reason = Literal["other data", "undecided", "nothing to test"]  # why a row is "not comparable"
Outcome = Literal["holds", "nearly holds", "fails", "undecided"]
Profile = Literal["quick", "paper"]

VERSION = 2  # of a scorecard's rows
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
class Variation:
    """A headline's result under another of the choices that its paper leaves open."""

    choice: str
    replicated: float | str
    outcome: Outcome


@dataclass(frozen=True)
class Check:
    """One row of the scorecard. docs/scorecard.md describes the fields."""

    paper: str
    item: str
    claim: str
    published: float | str
    replicated: float | str
    verdict: Verdict
    data: str
    profile: str
    id: str = ""
    reason: Reason | None = None
    headline: bool = False
    follows_from: str | None = None
    outcome: Outcome | None = None
    interval: tuple[float, float] | None = None
    recurs: bool | None = None
    reply: str = ""
    robustness: tuple[Variation, ...] = ()
    version: int = VERSION

    @classmethod
    def from_row(cls, row: dict[str, Any]) -> Self:
        """The inverse of `dataclasses.asdict`, also after a trip through JSON."""
        robustness = tuple(Variation(**each) for each in row.get("robustness", ()))
        interval = tuple(row["interval"]) if row.get("interval") else None
        values: dict[str, Any] = row | {"robustness": robustness, "interval": interval}
        return cls(**values)

    @property
    def label(self) -> str:
        return label_of(self.verdict, self.reason)


def label_of(verdict: Verdict, reason: Reason | None) -> str:
    """A verdict as the reader sees it: "not comparable" goes by the name of its reason."""
    return reason or verdict


def key_from_words(item: str, claim: str) -> str:
    """A key for a row that was given none."""
    return "-".join(re.findall(r"[^\W_]+", f"{item} {claim}".lower())) or "row"


def unused(name: str, taken: set[str]) -> str:
    """The name, with a number if it is taken."""
    numbered = (f"{name}-{count}" for count in range(2, len(taken) + 3))
    return next(each for each in (name, *numbered) if each not in taken)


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
