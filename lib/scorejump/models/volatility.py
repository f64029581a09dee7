"""A model that states only how its variance moves, and takes any of the densities."""

import inspect
import warnings
from abc import abstractmethod
from collections import namedtuple
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any, ClassVar, NamedTuple

from scorejump.errors import InputError, ModelWarning
from scorejump.estimation.space import Parameter
from scorejump.filters.recursion import Rule
from scorejump.models.base import Model
from scorejump.models.densities import DENSITIES
from scorejump.models.return_equation import Scale
from scorejump.numerics.compiled import make_importable
from scorejump.numerics.lanes import Lanes, broadcast, inlined, sqrt

_FORMULAS = {"start": ["p"], "variance": ["p", "state"], "update": ["p", "state", "news"]}


class News(NamedTuple):
    """What a day's return says about the variance."""

    shock: Lanes  # the return less its mean
    z: Lanes  # the shock over its standard deviation
    score: Lanes  # of the log variance: z^2 - 1 for the normal density, and damped for the others


@dataclass(frozen=True)
class VolatilityModel(Model):
    """The base of a model that is a recursion for the variance h.

    A subclass gives `family`, `state`, the static methods `start`, `variance` and `update`, and
    `dynamics` with `dynamics_starts`.

    Parameters
    ----------
    density
        Of the return given h: "jumps" is a normal shock with Poisson jumps, "normal" has none, and
        "t" is Student's. The first two price options.
    """

    state: ClassVar[Any]  # a namedtuple class
    start: ClassVar[Callable[..., Any]]  # parameters -> the first day's state
    variance: ClassVar[Callable[..., Lanes]]  # parameters, state -> h
    update: ClassVar[Callable[..., Any]]  # parameters, state, `News` -> the next day's state

    density: str = "jumps"

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.density not in DENSITIES:
            raise InputError(
                f"Unknown density {self.density!r}. Choose from {', '.join(DENSITIES)}."
            )

    @abstractmethod
    def dynamics(self, scale: Scale) -> list[Parameter]:
        """The recursion's own parameters, with their bounds for returns of this scale."""

    @abstractmethod
    def dynamics_starts(self, scale: Scale) -> list[dict[str, float]]:
        """One or more starting values for them."""

    @property
    def rule(self) -> Rule:
        return _composed(self)

    def parameters(self, scale: Scale) -> list[Parameter]:
        return [*self.dynamics(scale), *DENSITIES[self.density].parameters(scale)]

    def starting_points(self, scale: Scale) -> list[dict[str, float]]:
        others = DENSITIES[self.density].starting_points(scale)
        starts = self.dynamics_starts(scale)
        starts = [starts] if isinstance(starts, dict) else starts
        for start in starts:
            _check_start(start, self.dynamics(scale))
            if unknown := set(start) - {each.name for each in self.parameters(scale)}:
                names = ", ".join(sorted(unknown))
                message = f"`dynamics_starts` name {names}, which `dynamics` lacks."
                warnings.warn(f"{self.label}: {message}", ModelWarning, stacklevel=1)
        return [other | own for own in starts for other in others]


def _check_start(start: dict[str, float], parameters: list[Parameter]) -> None:
    if missing := [each.name for each in parameters if each.name not in start]:
        raise InputError(f"A start in `dynamics_starts` has no value for {', '.join(missing)}.")
    for each in (each for each in parameters if not each.dependent):
        offset, unit = each.frame({})
        low, high = sorted(offset + unit * bound for bound in (each.lower, each.upper))
        if not low <= start[each.name] <= high:
            raise InputError(
                f"The start {each.name} = {start[each.name]:.4g} is outside its range, {low:.4g} "
                f"to {high:.4g}. The bounds of a Parameter apply to (value - offset) / unit."
            )


def _formula(model: VolatilityModel, name: str) -> Callable[..., Any]:
    function, arguments = getattr(model, name, None), _FORMULAS[name]
    if not inspect.isfunction(function) or function.__code__.co_argcount != len(arguments):
        raise InputError(
            f"{type(model).__name__} needs a @staticmethod {name}({', '.join(arguments)})."
        )
    return inlined(function)


@cache
def _params_record(names: tuple[str, ...]) -> Any:
    """numba's disk cache knows a class again only if it can be found in a module, by its name."""
    if repeated := {name for name in names if names.count(name) > 1}:
        raise InputError(f"The density has a parameter {', '.join(repeated)} too. Rename yours.")
    name = "__".join(("Params", *names))
    return globals().setdefault(name, namedtuple(name, names))


@cache
def _composed(model: VolatilityModel) -> Rule:
    if not hasattr(getattr(model, "state", None), "_fields"):
        raise InputError(f"{type(model).__name__} needs `state`, which is a namedtuple class.")
    density = DENSITIES[model.density]
    start, variance, move = (_formula(model, name) for name in _FORMULAS)
    law_of, moments = density.law, density.distribution.tails.spread

    @inlined
    def law(p: Any, state: Any) -> Any:
        return law_of(p, broadcast(variance(p, state)))

    @inlined
    def update(p: Any, state: Any, day: Any, x: Lanes, score: Lanes, _: Lanes) -> Any:
        mean, total = moments(day)
        return move(p, state, News(x - mean, (x - mean) / sqrt(total), score))

    for formula in (law, update):
        make_importable(formula, f"{type(model).__module__}.{model!r}")

    names = tuple(each.name for each in model.parameters(Scale(0.0, 0.01, 1e-4, 1e-4)))
    return Rule(
        _params_record(names),
        model.state,
        start,
        law,
        density.signals,
        update,
        density.distribution,
    )
