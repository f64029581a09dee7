"""Reset: a GARCH variance that starts afresh after each jump (Pan 1997).

R = r + mu + sqrt(h) Z + J y,   J ~ Bernoulli(p),   y ~ Normal(mu_jump, tau2)
"""

from dataclasses import dataclass
from functools import partial
from math import log as ln
from typing import Any, ClassVar, Literal

import numpy as np

from scorejump.errors import InputError
from scorejump.estimation.space import Parameter, Values
from scorejump.filters.tree import TreeFilter
from scorejump.filters.tree_rule import TreeRule
from scorejump.models.base import Model
from scorejump.models.return_equation import HIGHEST_PERSISTENCE, Scale
from scorejump.models.specification import Params
from scorejump.numerics.compiled import Array

Recursion = Literal["exact", "printed"]
Variance = Literal["garch", "exponential", "constant"]


_VARIANCE_NAMES = {
    "garch": "omega alpha beta h_reset h1",
    "exponential": "omega gamma alpha beta h_reset h1",
    "constant": "h_reset",
}
_IMPLAUSIBLE_VARIANCE = 1.0  # the exponential form can pass it after a crash
_CALM_SHARE = 0.7  # a first guess at the part of the variance that is not due to jumps


def _log_intercept(variance: float, params: Values) -> Any:
    """The omega at which the exponential form's variance hovers about `variance`."""
    return (1 - params["beta"]) * ln(variance) - params["alpha"] * variance


@dataclass(frozen=True)
class Reset(Model):
    """h' = h_reset after a jump, and omega + alpha e^2 + beta h otherwise, with e = R - r - mu.

    Jumps are not observed, so h is known only in distribution.

    Parameters
    ----------
    recursion
        How that distribution is updated: by Bayes' rule ("exact"), or as Pan's section I.B has it
        ("printed").
    variance
        "garch" is as above. "exponential" is log h' = omega + gamma e + alpha e^2 + beta log h, and
        "constant" is h = h_reset.
    clustering
        Whether the jump probability i days after a jump is p + (p_reset - p) rho^(i - 1), not p.

    Examples
    --------
    >>> sj.Reset().fit(returns).n_params
    9
    """

    family: ClassVar[str] = "Reset"

    recursion: Recursion = "exact"
    variance: Variance = "garch"
    clustering: bool = False

    def __post_init__(self) -> None:
        if not isinstance(self.recursion, str):
            super().__post_init__()
        for name, choices in [
            ("recursion", ("exact", "printed")),
            ("variance", tuple(_VARIANCE_NAMES)),
            ("clustering", (False, True)),
        ]:
            value = getattr(self, name)
            if type(value) is not type(choices[0]) or value not in choices:
                listed = ", ".join(map(str, choices))
                raise InputError(f"Unknown {name} {value!r}. Choose from {listed}.")

    @property
    def rule(self) -> TreeRule:
        jumps = f"mu p {'p_reset rho' * self.clustering} mu_jump tau2"
        tree = TreeFilter(self.variance == "exponential", self.recursion == "printed")
        return TreeRule(tuple(f"{jumps} {_VARIANCE_NAMES[self.variance]}".split()), tree)

    @property
    def unpriceable(self) -> str:
        return (
            "the change of measure is derived for Poisson jumps and a known variance, "
            "but its jumps are Bernoulli and its variance is hidden"
        )

    def rejection_reason(self, days: Any) -> str:
        return ""

    def persistence_at(self, vector: Array, state: Array) -> float:
        """A jump wipes out the past. In the exponential form only beta is counted."""
        d = self.rule.dynamics(vector)
        return float((1 - d.p) * (d.beta + d.alpha * (self.variance == "garch")))

    def remarks(self, days: Any) -> list[str]:
        count = np.count_nonzero(days.h > _IMPLAUSIBLE_VARIANCE)
        text = f"Days with an expected variance above 1, whose forecasts are useless: {count}."
        return [text] if count else []

    def parameters(self, scale: Scale) -> list[Parameter]:
        variance, deviation = scale.variance, scale.deviation
        if self.variance == "exponential":
            intercept = partial(_log_intercept, _CALM_SHARE * variance)
            news = [
                Parameter("gamma", -3.0, 3.0, unit=1 / deviation),
                Parameter("alpha", -1.0, 3.0, unit=1 / variance),
                Parameter("omega", -50.0, 50.0, unit=0.1, offset=intercept),
            ]
        else:
            # Resets keep the variance stationary whatever alpha + beta is.
            news = [
                Parameter("alpha", 0.0, 1.0),
                Parameter("omega", 1e-6, 100.0, unit=variance, link="log"),
            ]
        every = [
            Parameter("mu", -1.0, 1.0, unit=deviation, offset=scale.mean),
            Parameter("p", 1e-4, 0.5, link="log"),
            Parameter("p_reset", 1e-4, 0.95, link="log"),
            Parameter("rho", 0.0, 0.999, link="persistence"),
            Parameter("mu_jump", -30.0, 30.0, unit=deviation),
            Parameter("tau2", 0.01, 400.0, unit=variance, link="log"),
            Parameter("beta", 0.0, HIGHEST_PERSISTENCE, link="persistence"),
            *news,
            # The likelihood is unbounded as either falls to zero with a residual at zero.
            Parameter("h_reset", 0.01, 100.0, unit=variance, link="log"),
            Parameter("h1", 0.01, 100.0, unit=variance, link="log"),
        ]
        return [each for each in every if each.name in self.names]

    def starting_points(self, scale: Scale) -> list[dict[str, float]]:
        calm, points = _CALM_SHARE * scale.variance, []
        for p, alpha, beta, reset in [
            (0.01, 0.03, 0.955, 1.5),
            (0.05, 0.08, 0.9, 1.0),
            (0.003, 0.08, 0.9, 4.0),
        ]:
            mean_square = 0.5 * (scale.variance - calm) / p
            point = {"mu": scale.mean, "p": p, "p_reset": 0.2, "rho": 0.7}
            point |= {"mu_jump": -0.3 * mean_square**0.5, "tau2": 0.9 * mean_square}
            point |= {"omega": (1 - alpha - beta) * calm, "alpha": alpha, "beta": beta}
            point |= {"h_reset": reset * calm, "h1": scale.early_variance}
            if self.variance == "exponential":
                point |= {"gamma": -alpha / scale.deviation, "alpha": 0.2 * alpha / scale.variance}
                point["omega"] = _log_intercept(calm, point)
            points.append({name: point[name] for name in self.names})
        return points

    def _checked(self, params: Params, *, complete: bool) -> dict[str, float]:
        values = super()._checked(params, complete=complete)
        linear = self.variance == "garch"
        for name, value in values.items():
            if name in ("p", "p_reset", "rho") and not 0 <= value <= 1:
                raise InputError(f"{name} must lie between 0 and 1, but is {value}.")
            if name == "h_reset" and value <= 0:
                raise InputError(f"h_reset must be positive, but is {value}.")
            if linear and name in ("omega", "alpha", "beta") and value < 0:
                raise InputError(f"{name} must not be negative, but is {value}.")
        return values
