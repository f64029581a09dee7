"""The highest jump intensity that a fit may have, and the best fit that keeps to it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from scorejump.distributions.poisson_normal import HIGHEST_INTENSITY
from scorejump.estimation.gauss_newton import Evaluation, gauss_newton
from scorejump.estimation.newton import JUST_ENOUGH, Effort
from scorejump.estimation.race import Race, Start
from scorejump.estimation.runs import SAME_MAXIMUM, Search
from scorejump.estimation.space import Space
from scorejump.filters.recursion import Rule
from scorejump.numerics.compiled import Array

NEAR_LIMIT = 0.75 * HIGHEST_INTENSITY  # from here on the penalty matters
AT_LIMIT = f"The intensity is held back by its limit of {HIGHEST_INTENSITY:g} jumps a day."

_STEEPNESS = 30.0
_EFFORT = Effort(iterations=150, gain=JUST_ENOUGH)
_RESTARTS = 2
_REACH = 10.0  # in widths


def soft_excess(x: Array, width: float) -> Array:
    """max(x, 0) with its corner rounded, so that an optimiser feels a limit before crossing it."""
    excess, near = np.zeros(len(x)), x > -_REACH * width
    excess[near] = width * (np.logaddexp(0.0, x[near] / width) - np.logaddexp(0.0, -_REACH))
    return excess


def excess_intensity(chi: Array) -> Array:
    """How far each day's log intensity lies beyond a point just inside the limit."""
    return soft_excess(np.log(chi / (0.93 * HIGHEST_INTENSITY)), 0.05)


def _penalised(rule: Rule, excess: Array, space: Space, points: Array) -> list[Evaluation]:
    trace, found = rule.trace(space.decode(points), excess), []
    for lane in range(points.shape[1]):
        log_densities = trace[:-1, 0, lane].copy()
        penalties = _STEEPNESS * excess_intensity(trace[:-1, 1, lane])
        value = float(log_densities.sum() - np.sum(penalties**2) / 2)
        found.append(Evaluation(value, log_densities, 1.0, penalties, np.ones(len(penalties))))
    return found


def held_at_limit(
    rule: Rule, excess: Array, free: Search, rejection: Callable[[Array], str]
) -> Search | None:
    """Go on from the best runs that passed the limit, under a penalty that holds them back.

    None unless that gives a confirmed maximum, and a higher one than the search had.
    """
    space, starts, last = free.space, [], np.inf
    least = free.best.value + SAME_MAXIMUM if free.best.confirmed else -np.inf
    for each in sorted(free.candidates, key=lambda each: -each.value):
        if each.rejection and least < each.value < last - SAME_MAXIMUM:
            starts.append((each.value, Start(each.origin, each.result.slope.point)))
            last = each.value
    objective = partial(_penalised, rule, excess, space)
    optimiser = partial(
        gauss_newton, objective, lower=space.lower, upper=space.upper, effort=_EFFORT
    )
    for unheld, start in starts[:_RESTARTS]:
        held = Race(space, optimiser, rejection, SAME_MAXIMUM).search([[start]])
        if held and held.best.confirmed and held.best.value > least:
            # Every run that had ended where this one began would have come here too.
            ends = [each for each in free.candidates if abs(each.value - unheld) < SAME_MAXIMUM]
            same = [replace(held.best, origin=each.origin) for each in ends]
            return replace(free, candidates=same + free.candidates)
    return None
