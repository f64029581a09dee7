"""The change of measure of Ballestra et al., Propositions 3 and 4."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from scipy import optimize

from scorejump.distributions.poisson_normal import Mixture
from scorejump.errors import InputError
from scorejump.filters.recursion import Rule
from scorejump.numerics.compiled import Array
from scorejump.pricing.tilted import LARGEST_FACTOR, Solved, Tilt

_ROUNDING = 1e-15


class Measure(NamedTuple):
    """The coefficients of the normal and the jump shock in the log Radon-Nikodym derivative."""

    normal: float
    jump: float
    tilt: Tilt


def risk_neutral(params: Mapping[str, float]) -> Measure:
    """The measure for the papers' return equation, from its parameters by name."""
    mu, tau2, premium = (float(params.get(name, 0.0)) for name in ("mu", "tau2", "lambda_y"))
    return _solved(float(params["lambda_z"]), premium, mu, tau2)


def measure_of(day: Mixture) -> Measure:
    """The measure for one day's law, whatever the model calls its parameters."""
    premium = day.b + np.expm1(day.mu + day.tau2 / 2)
    return _solved(day.a + 0.5, premium if abs(premium) > _ROUNDING else 0.0, day.mu, day.tau2)


def solved_at(rule: Rule, params: Array, state: Array) -> Solved:
    """The law at one state with its measure, as the kernels take them."""
    day = Mixture(*(float(each[0]) for each in rule.laws(params, state[:, None])))
    measure = measure_of(day)
    return Solved(day, measure.jump, Tilt(*map(float, measure.tilt)))


def _solved(normal_premium: float, premium: float, mu: float, tau2: float) -> Measure:
    """Solve (37) and (38).

    With M the jump's generating function, (38) is M(L + 1) - M(L) = xi - lambda_y. M is convex, so
    the left side increases and the root is unique.
    """
    normal = -normal_premium

    def tilt(jump: float) -> Tilt:
        return Tilt(normal, np.exp(jump * mu + jump**2 * tau2 / 2), mu + jump * tau2)

    def growth(jump: float) -> float:
        return tilt(jump).intensity * np.expm1(tilt(jump).mu + tau2 / 2)

    def gap(jump: float) -> float:
        return growth(jump) - growth(0.0) + premium

    jump = 0.0
    if premium:
        # Step outward from no tilt until the gap changes sign, or the jumps become implausible.
        far = -np.sign(premium) * 0.1 / max(np.sqrt(mu**2 + tau2), 1e-9)
        with np.errstate(all="ignore"):
            while (
                gap(far) * premium > 0 and tilt(far).intensity < LARGEST_FACTOR and abs(far) < 1e9
            ):
                far *= 1.5
        if not gap(far) * premium <= 0:
            raise InputError(
                f"No change of measure removes the jump premium lambda_y = {premium:g} from jumps "
                f"of mean {mu:g} and variance {tau2:g}: equation (38) has no usable solution."
            )
        jump = optimize.brentq(gap, 0.0, far, xtol=1e-14, rtol=1e-15)
    return Measure(normal, jump, tilt(jump))
