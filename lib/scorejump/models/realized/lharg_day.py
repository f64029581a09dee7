"""One day of LHARG-ARJ, which is LHARG when the intensity is zero.

The centrality Theta is a weighted sum of 22 days' news. Entry i of the state is what the past has
already contributed to the Theta of i days from now, and the last entry is the intensity.
"""

import cmath
import math
from typing import Any

from scorejump.distributions.gamma_mixture import GammaMixture, log_noncentral_gamma
from scorejump.distributions.normal import complex_log, draw_jumps, inverse, log_normal_density
from scorejump.filters.observed import Formulas, Observation
from scorejump.numerics.compiled import Array
from scorejump.numerics.lanes import inlined

WEEK, LAGS = 5, 22
CORNER = 0.1


@inlined
def _weights(lag: int, daily: float, weekly: float, monthly: float) -> float:
    if lag == 0:
        return daily
    return weekly * (1 / (WEEK - 1)) if lag < WEEK else monthly * (1 / (LAGS - WEEK))


@inlined
def jump_drift(p: Any) -> float:
    """(lambda_j - eta) (Lambda^2 + delta^2): what each jump adds to the drift."""
    return p.lambda_j * (p.Lambda**2 + p.delta**2) - p.Lambda - 0.5 * p.delta**2


@inlined
def residual(p: Any, day: Observation) -> float:
    """sqrt(CRV) times the normal shock."""
    excess, variance, _, jumps, jump_sum = day
    return excess - jump_sum - (p.lambda_c - 0.5) * variance - jump_drift(p) * jumps


@inlined
def start(p: Any, state: Array) -> None:
    mean = p.theta * p.kappa / (1 - p.theta * (p.beta_d + p.beta_w + p.beta_m))
    total = 0.0
    for lag in range(LAGS - 1, -1, -1):
        total += mean * _weights(lag, p.beta_d, p.beta_w, p.beta_m)
        state[lag] = total
    state[LAGS] = p.omega_bar / (1 - p.xi - p.zeta)


@inlined
def _centrality(state: Array) -> float:
    """Good news can take the sum below zero, where the law does not exist, so it is floored.

    The corner is rounded: a maximum could sit on a sharp one, and would have no Hessian.
    """
    if abs(state[0]) < CORNER:
        return (state[0] + CORNER) ** 2 / (4 * CORNER)
    return 0.0 if state[0] < 0 else state[0]


@inlined
def law(p: Any, state: Array) -> GammaMixture:
    h, size = p.theta * (p.kappa + _centrality(state)), p.Lambda + jump_drift(p)
    return GammaMixture(h, state[LAGS], p.lambda_c - 0.5, 0.0, size, p.delta**2, p.kappa, p.theta)


@inlined
def terms(p: Any, state: Array, day: Observation) -> tuple[float, float, float]:
    _, variance, squares, n, jump_sum = day
    continuous = log_noncentral_gamma(variance / p.theta, p.kappa, _centrality(state))
    jumps = -state[LAGS]
    if n > 0:
        jumps += n * math.log(state[LAGS]) - math.lgamma(n + 1)
        unit = 2 * p.delta**2
        if p.squared:
            jumps += log_noncentral_gamma(squares / unit, n / 2, n * p.Lambda**2 / unit)
            jumps -= math.log(unit)
        else:
            deviations = squares - 2 * p.Lambda * jump_sum + n * p.Lambda**2
            jumps -= deviations / unit + 0.5 * n * math.log(math.pi * unit)
    return log_normal_density(residual(p, day), variance), continuous - math.log(p.theta), jumps


@inlined
def draw(p: Any, state: Array, generator: Any) -> Observation:
    centrality = _centrality(state)
    count = generator.poisson(centrality) if centrality < 1e15 else centrality
    variance = p.theta * generator.standard_gamma(p.kappa + count)
    squares, jumps, jump_sum = draw_jumps(state[LAGS], p.Lambda, p.delta, generator)
    shock = math.sqrt(variance) * generator.standard_normal()
    excess = shock - residual(p, (0.0, variance, squares, jumps, jump_sum))
    return excess, variance, squares, jumps, jump_sum


@inlined
def update(p: Any, state: Array, day: Observation) -> None:
    variance, shock = day[1], residual(p, day)
    leverage = shock * shock / variance - 1 - 2 * p.gamma * shock
    daily = p.beta_d * variance + p.alpha_d * leverage
    weekly = p.beta_w * variance + p.alpha_w * leverage
    monthly = p.beta_m * variance + p.alpha_m * leverage
    for lag in range(LAGS - 1):
        state[lag] = state[lag + 1] + _weights(lag, daily, weekly, monthly)
    state[LAGS - 1] = _weights(LAGS - 1, daily, weekly, monthly)
    state[LAGS] = p.omega_bar + p.xi * state[LAGS] + p.zeta * day[3]


@inlined
def backward(p: Any, z: complex, slopes: Any) -> complex:
    """(A.2), with the shift of the lags that the paper omits."""
    daily, weekly, monthly = slopes[0], 0j, 0j
    for lag in range(LAGS - 1, WEEK - 1, -1):
        monthly, slopes[lag] = monthly + slopes[lag], slopes[lag - 1]
    for lag in range(WEEK - 1, 0, -1):
        weekly, slopes[lag] = weekly + slopes[lag], slopes[lag - 1]
    weekly, monthly = weekly * (1 / (WEEK - 1)), monthly * (1 / (LAGS - WEEK))
    b = p.beta_d * daily + p.beta_w * weekly + p.beta_m * monthly
    c = p.alpha_d * daily + p.alpha_w * weekly + p.alpha_m * monthly
    linear = z - 2 * p.gamma * c
    x = p.theta * (z * (p.lambda_c - 0.5) + b + 0.5 * linear * linear * inverse(1 - 2 * c))
    slopes[0] = x * inverse(1 - x)

    d = slopes[LAGS]
    per_jump = z * (p.Lambda + jump_drift(p) + 0.5 * p.delta**2 * z)
    if p.omega_bar:
        slopes[LAGS] = cmath.exp(per_jump + p.zeta * d) - 1 + p.xi * d
    return p.omega_bar * d - c - 0.5 * complex_log(1 - 2 * c) - p.kappa * complex_log(1 - x)


FORMULAS = Formulas(start, law, terms, draw, update, backward)
