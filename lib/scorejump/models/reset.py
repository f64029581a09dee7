"""Reset: a GARCH variance that starts afresh after each jump (Pan 1997).

R = r + mu + sqrt(h) Z + J y,   J ~ Bernoulli(p),   y ~ Normal(mu_jump, tau2)
"""

from collections import namedtuple
from dataclasses import dataclass, replace
from functools import cache, partial
from math import log as ln
from typing import Any, ClassVar, Literal

import numpy as np

from scorejump.errors import InputError
from scorejump.estimation.space import Parameter, Values
from scorejump.models.base import Model, Params
from scorejump.models.return_equation import HIGHEST_PERSISTENCE, Scale
from scorejump.numerics.compiled import Array
from scorejump.numerics.recursion import Rule
from scorejump.numerics.tree import Dynamics, TreeFilter
from scorejump.numerics.tree_law import NODE_FIELDS, NODES, TREE, not_on_lanes

Recursion = Literal["exact", "printed"]
Variance = Literal["garch", "exponential", "constant"]

State = namedtuple("State", [name.replace("variance", "level") for name in NODE_FIELDS])  # type: ignore[misc]

_VARIANCE_NAMES = {
    "garch": "omega alpha beta h_reset h1",
    "exponential": "omega gamma alpha beta h_reset h1",
    "constant": "h_reset",
}
_ABSURD_VARIANCE = 1.0  # the exponential form can pass it after a crash
_CALM_SHARE = 0.7  # a first guess at the part of the variance that is not due to jumps


@dataclass(frozen=True)
class TreeRule(Rule):
    """A rule whose state is a distribution over the hidden variance. `tree` has its loops."""

    tree: TreeFilter = TreeFilter()  # noqa: RUF009

    def dynamics(self, params: Array) -> Dynamics:
        """The variant's parameters (rows) as those of the most general model."""
        given = dict(zip(self.params._fields, params, strict=True))
        reset = given.pop("h_reset")
        first = given.pop("h1", reset)
        if self.tree.exponential:
            first, reset = np.log(first), np.log(reset)
        absent = {"omega": reset, "gamma": 0.0, "alpha": 0.0, "beta": 0.0}
        absent |= {"p_reset": given["p"], "rho": 0.0}
        return Dynamics(first_level=first, reset_level=reset, **(absent | given))

    def log_densities(self, params: Array, excess: Array) -> Array:
        alike = not {"beta", "rho"} & set(self.params._fields)  # then one node stands for all
        tree = replace(self.tree, nodes=1) if alike else self.tree
        return tree.run(self.dynamics(params), excess)[0]

    def filter(self, params: Array, excess: Array) -> tuple[Array, Array]:
        d = self.dynamics(params)
        states = self.tree.run(d, excess, keep=True)[1]
        nodes = states.copy()
        nodes[:, 1::3] = self.tree.variance(states[:, 1::3])
        h, chi = ((nodes[:, ::3] * nodes[:, field::3]).sum(axis=1) for field in (1, 2))
        chi = chi if "rho" in self.params._fields else d.p  # so that rounding cannot vary it
        head = np.stack(np.broadcast_arrays(h, chi, d.mu, d.mu_jump, d.tau2), axis=1)
        return states, np.concatenate([head, nodes], axis=1)

    def step(self, params: Array, states: Array, excess: Array) -> Array:
        raise InputError("A tree has no step on its own: which nodes merge depends on the day.")

    def simulate(self, params: Array, state: Array, noise: tuple[Array, Array]) -> Array:
        return self.tree.simulate(self.dynamics(params[:, 0]), state[:, 0], noise)


@cache
def _rule(recursion: str, variance: str, clustering: bool) -> TreeRule:
    names = f"mu p {'p_reset rho' * clustering} mu_jump tau2 {_VARIANCE_NAMES[variance]}"
    tree = TreeFilter(variance == "exponential", recursion == "printed", NODES)
    unused: Any = [not_on_lanes] * 4
    return TreeRule(namedtuple("Params", names), State, *unused, distribution=TREE, tree=tree)  # type: ignore[misc]


def _log_intercept(variance: float, params: Values) -> Any:
    """The omega at which the exponential form's variance hovers about `variance`."""
    return (1 - params["beta"]) * ln(variance) - params["alpha"] * variance


@dataclass(frozen=True)
class Reset(Model):
    """h' = h_reset after a jump, and omega + alpha e^2 + beta h otherwise, with e = R - r - mu.

    Jumps are not observed, so h is known only in distribution. `recursion` updates that by Bayes'
    rule ("exact"), or as Pan's section I.B has it ("printed"). `variance` may be "exponential",
    for log h' = omega + gamma e + alpha e^2 + beta log h, or "constant", for h = h_reset. With
    `clustering`, the jump probability i days after a jump is p + (p_reset - p) rho^(i - 1).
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
        return _rule(self.recursion, self.variance, self.clustering)

    @property
    def unpriceable(self) -> str:
        return (
            "the change of measure is derived for Poisson jumps and a known variance, "
            "but its jumps are Bernoulli and its variance is hidden"
        )

    def objection(self, days: Any) -> str:
        return ""

    def remarks(self, days: Any) -> list[str]:
        count = np.count_nonzero(days.h > _ABSURD_VARIANCE)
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
