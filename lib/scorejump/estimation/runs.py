"""What a search found: where each optimiser run ended, and how good the evidence is."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from scorejump.estimation.newton import RunResult
from scorejump.estimation.space import Space
from scorejump.numerics.compiled import Array

SAME_MAXIMUM = 0.1  # in log-likelihood


class Evidence(NamedTuple):
    """How many starts were tried, how many reached the chosen optimum, and the next best one.

    `next_best` is NaN if no other was found.
    """

    starts: int
    reached: int
    next_best: float

    def __str__(self) -> str:
        if self.starts < 2:
            return "Only one start was tried, so there may be a better optimum." * self.starts
        text = f"{self.reached} of {self.starts} starts reached this value."
        if self.reached == 1:
            text = f"Only {text[:-1]}, so there may be a better optimum."
        if np.isfinite(self.next_best):
            text += f" The next best optimum is {self.next_best:,.7g}."
        return text


@dataclass(frozen=True, eq=False)
class Candidate:
    """One run's end. `rejection` is the reason for rejecting it, if there is one."""

    result: RunResult
    params: Array
    rejection: str
    origin: str = "given"  # of its start
    finished: bool = True  # false if it was dropped in a race

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Version 1 of a pickled fit has other names for two fields."""
        renamed = {"summit": "result", "objection": "rejection"}
        vars(self).update({renamed.get(name, name): value for name, value in state.items()})

    @property
    def value(self) -> float:
        return self.result.slope.value

    @property
    def accepted(self) -> bool:
        return self.finished and not self.rejection

    @property
    def confirmed(self) -> bool:
        return self.result.converged and self.accepted

    @property
    def rank(self) -> tuple[bool, bool, float]:
        return self.confirmed, not self.rejection, self.value


@dataclass(frozen=True, eq=False)
class Search:
    """All optimiser runs of one fit, the chosen one first."""

    space: Space
    candidates: list[Candidate]
    narrowed: bool = False  # whether the model's narrow bounds were in force
    tried: int = 0  # starts, with those that had no likelihood
    tolerance: float = SAME_MAXIMUM
    floor: float = -np.inf  # the value at the best nested model's estimate

    @property
    def best(self) -> Candidate:
        return self.candidates[0]

    @property
    def evidence(self) -> Evidence:
        gaps = [(self.best.value - each.value, each) for each in self.candidates if each.finished]
        lower = [each.value for gap, each in gaps if gap >= self.tolerance and each.confirmed]
        alike = [gap for gap, each in gaps if each.accepted == self.best.accepted]
        reached = sum(abs(gap) < self.tolerance for gap in alike)
        return Evidence(self.tried or len(self.candidates), reached, max(lower, default=np.nan))

    @property
    def set_aside(self) -> Candidate | None:
        """The highest run that ended above the chosen one, if any did."""
        highest = max(
            (each for each in self.candidates if each.finished), key=lambda each: each.value
        )
        return highest if highest.value > self.best.value + self.tolerance else None

    @property
    def on_bound(self) -> tuple[str, ...]:
        stuck = self.space.on_bound(self.best.result.slope.point)
        pairs = zip(self.space.free, stuck, strict=True)
        names = {each.name for each, flag in pairs if flag and not each.tied}
        return tuple(name for name in self.space.names if name in names)

    def table(self) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "loglikelihood": each.value,
                "converged": each.result.converged,
                "iterations": each.result.iterations,
                "rejection": each.rejection,
            }
            | dict(zip(self.space.names, each.params, strict=True))
            | {"start": each.origin, "finished": each.finished}
            for each in self.candidates
        )
