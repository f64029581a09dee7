"""Several climbs, and the choice among the places where they end."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import pandas as pd

from scorejump.errors import InputError
from scorejump.estimation.ascent import THOROUGH, Effort, Summit, climb
from scorejump.estimation.space import Space, Values
from scorejump.numerics.compiled import Array


@dataclass(frozen=True, eq=False)
class Candidate:
    """One climb's end. `objection` says why it lies outside the model's domain, if it does."""

    summit: Summit
    params: Array
    objection: str

    @property
    def confirmed(self) -> bool:
        return self.summit.converged and not self.objection

    @property
    def rank(self) -> tuple[bool, bool, float]:
        return self.confirmed, not self.objection, self.summit.slope.value


@dataclass(frozen=True, eq=False)
class Search:
    """All climbs of one fit, the best first."""

    space: Space
    candidates: list[Candidate]
    narrowed: bool = False  # whether the model's narrow bounds were in force

    @property
    def best(self) -> Candidate:
        return self.candidates[0]

    @property
    def on_bound(self) -> tuple[str, ...]:
        stuck = self.space.on_bound(self.best.summit.slope.point)
        pairs = zip(self.space.free, stuck, strict=True)
        names = {each.name for each, flag in pairs if flag and not each.tied}
        return tuple(name for name in self.space.names if name in names)

    def table(self) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "loglikelihood": each.summit.slope.value,
                "converged": each.summit.converged,
                "iterations": each.summit.iterations,
                "objection": each.objection,
            }
            | dict(zip(self.space.names, each.params, strict=True))
            for each in self.candidates
        )


def _calmed(start: Values, factor: float) -> Values:
    """Scale down the weights on news, which every model calls alpha or gamma.

    A filter that one extreme return throws off survives it when it reacts less.
    """
    return {
        name: value * factor if name.startswith(("alpha", "gamma")) else value
        for name, value in start.items()
    }


def search(
    log_densities: Callable[[Array], Any],
    space: Space,
    starts: Iterable[Values],
    objection: Callable[[Array], str],
    effort: Effort = THOROUGH,
    climb: Callable[..., Summit] = climb,
) -> Search:
    """Climb from every start. The highest confirmed maximum inside the model's domain wins."""

    def objective(points: Array) -> Any:
        return log_densities(space.decode(points.reshape(len(points), -1)))

    candidates = []
    for start in starts:
        for factor in (1.0, 0.1, 0.001):
            point = space.encode(_calmed(start, factor))
            summit = climb(objective, point, space.lower, space.upper, effort)
            if summit.iterations or summit.converged:
                break
        if summit.slope.is_finite:
            params = space.decode(summit.slope.point[:, None])[:, 0]
            candidates.append(Candidate(summit, params, objection(params)))
    if not candidates:
        raise InputError(
            "The filter breaks down on these returns at every starting point. Look for a bad "
            "price, or for given parameters that are far off."
        )
    return Search(space, sorted(candidates, key=lambda each: each.rank, reverse=True))
