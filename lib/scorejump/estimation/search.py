"""The search on a likelihood that is cheap, so that every run can go on to its end."""

from collections.abc import Callable, Collection, Iterable, Iterator
from typing import Any

import numpy as np

from scorejump.errors import InputError
from scorejump.estimation.newton import THOROUGH, Effort, RunResult, newton
from scorejump.estimation.race import Race, Start
from scorejump.estimation.runs import SAME_MAXIMUM, Search
from scorejump.estimation.space import Space, Values
from scorejump.numerics.compiled import Array

# A nested model that is this far behind says nothing of where the maximum lies.
_HOPELESS = 50.0


class NamedStart(dict[str, Any]):
    """Starting values that say where they come from. `nested` is as on a `Start`."""

    def __init__(self, values: Values, origin: str, nested: bool = False) -> None:
        super().__init__(values)
        self.origin, self.nested = origin, nested


def _calmed(start: Values, news: Collection[str], factor: float) -> Values:
    """A filter that one extreme return throws off survives it when it reacts less to news."""
    return {name: value * factor if name in news else value for name, value in start.items()}


def _would_end_at(run: RunResult, maximum: RunResult, near: float) -> bool:
    """Whether a run is near a maximum both in value and by the quadratic approximation there."""
    if not 0 <= maximum.slope.value - run.slope.value < near:
        return False
    away = run.slope.point - maximum.slope.point
    return bool(away @ maximum.slope.outer_product @ away < 4 * near)


def search(
    log_densities: Callable[[Array], Any],
    space: Space,
    starts: Iterable[Values],
    rejection: Callable[[Array], str],
    effort: Effort = THOROUGH,
    news: Collection[str] = (),
) -> Search:
    """Run from every start. The highest confirmed maximum inside the model's domain wins.

    `news` names the parameters to scale down at a start where the filter breaks down.
    """
    batch = []
    for each in starts:
        named = each if isinstance(each, NamedStart) else NamedStart(each, "given")
        batch.append(Start(named.origin, space.encode(named), named.nested))
    maxima: list[RunResult] = []

    def objective(points: Array) -> Any:
        return log_densities(space.decode(points.reshape(len(points), -1)))

    def optimiser(point: Array) -> Iterator[RunResult]:
        for factor in (1.0, 0.1, 0.001):
            start = (
                point if factor == 1 else space.encode(_calmed(space.values(point), news, factor))
            )
            at = None
            for at in newton(objective, start, space.lower, space.upper, effort):
                if known := next(
                    (each for each in maxima if _would_end_at(at, each, effort.near)), None
                ):
                    yield known._replace(iterations=at.iterations)
                    return
                yield at
                lead = max((each.slope.value for each in maxima), default=-np.inf) - at.slope.value
                if lead > _HOPELESS and any(point is each.point for each in batch if each.nested):
                    return
            if at and (at.iterations or at.converged):
                maxima.extend([at] * at.converged)
                return

    found = Race(space, optimiser, rejection, SAME_MAXIMUM).search([batch])
    if found is None:
        raise InputError(
            "The filter breaks down on these returns at every starting point. Look for a bad "
            "price, or for given parameters that are far off. In a model of your own, check that "
            "the variance stays positive."
        )
    return found
