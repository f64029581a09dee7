"""The search on a likelihood that is cheap, so that every run can go on to its end."""

from collections.abc import Callable, Collection, Iterable, Iterator
from typing import Any

import numpy as np

from scorejump.errors import InputError
from scorejump.estimation.newton import THOROUGH, Effort, RunResult, newton
from scorejump.estimation.race import Race, Start
from scorejump.estimation.runs import SAME_MAXIMUM, Search
from scorejump.estimation.space import Space, Values
from scorejump.estimation.threads import run_ahead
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
    coarse: Callable[[Array, float], Any] | None = None,
    threads: int = 1,
) -> Search:
    """Run from every start. The highest confirmed maximum inside the model's domain wins.

    `news` names the parameters to scale down at a start where the filter breaks down. `coarse` is
    a cheaper `log_densities`, which takes the share of each density that it may leave out.
    """
    batch = []
    for each in starts:
        named = each if isinstance(each, NamedStart) else NamedStart(each, "given")
        batch.append(Start(named.origin, space.encode(named), named.nested))
    maxima: list[RunResult] = []

    def objective(points: Array) -> Any:
        return log_densities(space.decode(points.reshape(len(points), -1)))

    def cheaper(points: Array) -> Any:
        assert coarse is not None
        return coarse(space.decode(points), effort.coarse)

    def run_from(point: Array, nested: bool) -> Iterator[RunResult]:
        # A nested model's estimate sets a floor, so its value must be exact.
        first = cheaper if coarse and effort.coarse and not nested else None
        for factor in (1.0, 0.1, 0.001):
            start = (
                point if factor == 1 else space.encode(_calmed(space.values(point), news, factor))
            )
            at = None
            for at in newton(objective, start, space.lower, space.upper, effort, first):
                yield at
            if at and (at.iterations or at.converged):
                return

    def optimiser(point: Array) -> Iterator[RunResult]:
        """A run, cut short where the earlier ones show how it would end."""
        nested = any(point is each.point for each in batch if each.nested)
        for at in waiting.pop(id(point), None) or run_from(point, nested):
            if known := next(
                (each for each in maxima if _would_end_at(at, each, effort.near)), None
            ):
                yield known._replace(iterations=at.iterations)
                return
            yield at
            lead = max((each.slope.value for each in maxima), default=-np.inf) - at.slope.value
            if lead > _HOPELESS and nested:
                return
            maxima.extend([at] * at.converged)

    with run_ahead([run_from(each.point, each.nested) for each in batch], threads) as runs:
        waiting = {id(each.point): runs.pop(0) for each in batch}
        found = Race(space, optimiser, rejection, SAME_MAXIMUM).search([batch])
    if found is None:
        raise InputError(
            "The filter breaks down on these returns at every starting point. Look for a bad "
            "price, or for given parameters that are far off. In a model of your own, check that "
            "the variance stays positive."
        )
    return found
