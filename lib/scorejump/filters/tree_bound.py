"""Bounds on the log-likelihood of the whole tree, in time that is linear in the sample.

Bayes' recursion, left unnormalised, only adds and multiplies positive numbers. So it keeps the
order of its inputs: run with each day's least possible densities it gives a lower bound, and with
the greatest an upper one. Young nodes are kept apart and known exactly. All older ones share an
interval, which is narrow because each day shrinks it by the factor beta.
"""

import math

import numpy as np

from scorejump.filters.tree import Dynamics, TreeFilter, aged
from scorejump.numerics.compiled import Array

_SHRINKAGE = 1e-12  # of a difference between nodes, by the time that they share the interval
_DEEPEST = 3000


def _log_normal_range(shock: float, variances: Array) -> Array:
    """The least and the greatest log density (rows) over intervals of variance (columns)."""
    candidates = np.array([*variances, np.clip(shock**2, *variances)])
    values = -0.5 * (np.log(2 * math.pi * candidates) + shock**2 / candidates)
    return np.array([np.minimum(values[0], values[1]), values[2]])


def _log_sum(terms: Array) -> Array:
    top = np.nan_to_num(terms.max(axis=1), neginf=0.0)
    return top + np.log(np.exp(terms - top[:, None]).sum(axis=1))


def _grown(ends: Array, newborn: float) -> Array:
    """Intervals (columns, the youngest first) after a birth, with the two oldest joined."""
    oldest = [ends[:, -2:].min()], [ends[:, -2:].max()]
    return np.hstack([np.full((2, 1), newborn), np.sort(ends[:, :-2], axis=0), oldest])


@np.errstate(divide="ignore")
def enclose(
    tree: TreeFilter, d: Dynamics, excess: Array, depth: int | None = None
) -> tuple[float, float]:
    """Two numbers between which the exact recursion's log-likelihood lies, up to rounding."""
    if depth is None:
        memory = float(np.clip(max(abs(d.beta), d.rho), 0.1, 0.999))
        depth = min(math.ceil(math.log(_SHRINKAGE, memory)), _DEEPEST, len(excess) + 1)
    level, hazard = (np.full((2, depth), first) for first in (d.first_level, d.p))
    log_weight = np.full((2, depth), -np.inf)
    log_weight[:, 0] = 0.0
    for shock in excess - d.mu:
        variance = tree.variance(level)
        calm = log_weight + np.log1p(-hazard[::-1]) + _log_normal_range(shock, variance)
        jump = log_weight + np.log(hazard) + _log_normal_range(shock - d.mu_jump, variance + d.tau2)
        log_weight = np.column_stack([_log_sum(jump), calm[:, :-2], _log_sum(calm[:, -2:])])
        level, hazard = aged(d, level, hazard, shock)
        level, hazard = _grown(level, d.reset_level), _grown(hazard, d.p_reset)
    lowest, highest = _log_sum(log_weight)
    return float(lowest), float(highest)
