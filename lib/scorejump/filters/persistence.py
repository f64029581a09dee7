"""How fast a recursion forgets: the largest root of its expected step, linearised at a state."""

import numpy as np

from scorejump.filters.recursion import Rule
from scorejump.numerics.compiled import Array

_LOG_ODDS = np.linspace(-40.0, 40.0, 1601)  # the nodes of a trapezoid rule over the day's return
_STEP = 1e-4


def persistence(rule: Rule, params: Array, state: Array) -> float:
    """For GARCH this is alpha + beta, and for a score-driven state its beta."""
    weights = 1 / np.cosh(_LOG_ODDS / 2) ** 2

    def expected(state: Array) -> Array:
        law = rule.laws(params, state[:, None])
        returns = rule.distribution.tails.at_log_odds(law, _LOG_ODDS)[0]
        states = np.repeat(state[:, None], len(returns), axis=1)
        return rule.step(params[:, None], states, returns) @ weights / weights.sum()

    steps = _STEP * np.where(state == 0, 1.0, np.abs(state))
    slopes = [(expected(state + move) - expected(state - move)) / 2 for move in np.diag(steps)]
    jacobian = np.transpose(slopes) / steps
    return (
        float(np.abs(np.linalg.eigvals(jacobian)).max()) if np.isfinite(jacobian).all() else np.nan
    )
