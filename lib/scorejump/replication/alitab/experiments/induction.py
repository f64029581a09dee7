"""Proposition 1 by numerical integration, which leaves no noise of simulation.

If M_n is the generating function of n days, then M_n(s) = E[exp(z R) M_{n-1}(s')]. The right side
needs only one day's law and the filter's step from s to s', so it tests the recursion at any n.
"""

from collections.abc import Mapping
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd
from scipy import special, stats

from scorejump.models.realized.lharg import LHARGARJ
from scorejump.models.realized.lharg_day import jump_drift
from scorejump.replication.alitab.experiments.lharg import as_params, long_run_state, variance_nodes

DAYS = (1, 2, 5, 22, 63)
_SHOCKS, _MOST_JUMPS = 12, 16  # nodes of the quadrature


def induction_errors(published: Mapping[str, Any], z: float) -> pd.Series:
    """By days: the recursion's ln E exp(zX) less the integral, for a column of Table 1."""
    model = LHARGARJ()
    p = as_params(model, published)
    vector = np.array([p[name] for name in model.names])
    drift = jump_drift(SimpleNamespace(**p))

    def after(variance: float, shock: float, jumps: int) -> Any:
        """The state after a day whose jumps add up to zero, from the long-run state."""
        excess = (p["lambda_c"] - 0.5) * variance + variance**0.5 * shock + drift * jumps
        day = np.array([excess, variance, 0.0, jumps, 0.0])
        return model.rule.filter(vector[:, None], day)[0][1, :, 0]

    state = long_run_state(model, p)
    centrality, intensity = state[0, [0, -1]]

    variances, weights = variance_nodes(p, centrality)
    shocks, shock_weights = special.roots_hermitenorm(_SHOCKS)
    variance, shock = (each.ravel() for each in np.meshgrid(variances, shocks))
    smooth = np.outer(shock_weights / shock_weights.sum(), weights).ravel()
    smooth *= np.exp(z * ((p["lambda_c"] - 0.5) * variance + variance**0.5 * shock))
    counts = np.arange(_MOST_JUMPS)
    per_jump = z * (drift + p["Lambda"]) + (z * p["delta"]) ** 2 / 2
    rough = stats.poisson.pmf(counts, intensity) * np.exp(per_jump * counts)

    # The count moves the state by the same amount whatever the variance and the shock.
    moves = np.array([after(p["theta"], 0.0, count) for count in range(_MOST_JUMPS)])
    calm = np.array([after(*each, 0) for each in zip(variance, shock, strict=True)])
    states = (calm[:, None] + (moves - moves[0])).reshape(-1, state.size)
    errors = {}
    for days in DAYS:
        rest = model.rule.log_mgf(vector, states, np.full(len(states), days - 1), [z]).real
        integral = np.outer(smooth, rough).ravel() @ np.exp(rest[:, 0])
        errors[days] = model.rule.log_mgf(vector, state, [days], [z])[0, 0].real - np.log(integral)
    return pd.Series(errors)
