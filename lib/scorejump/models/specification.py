"""What a model declares of itself: its rule, its parameters and its limits."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields
from typing import Any, ClassVar, TypeAlias

import numpy as np
import pandas as pd

from scorejump.distributions.poisson_normal import HIGHEST_INTENSITY, POISSON_NORMAL, Mixture
from scorejump.errors import InputError
from scorejump.estimation.roles import Roles
from scorejump.estimation.sample import Sample
from scorejump.estimation.space import Parameter
from scorejump.filters.persistence import persistence
from scorejump.filters.protocol import Filter
from scorejump.filters.recursion import Rule
from scorejump.filters.simulation import Simulation, simulate
from scorejump.models.return_equation import Scale
from scorejump.numerics.compiled import Array
from scorejump.numerics.random_numbers import Seed

Params: TypeAlias = Mapping[str, float] | pd.Series

_NO_MEASURE = "the change of measure is derived for normal shocks with Poisson jumps"


@dataclass(frozen=True)
class Specification(ABC):
    """The part of a `Model` that its fits need. `Model` adds the estimation."""

    family: ClassVar[str]
    roles: ClassVar[Roles] = Roles()
    # On a short sample a rich model can fit noise with a filter that never settles. These bounds
    # replace those of `parameters` when that leaves no maximum.
    narrow_bounds: ClassVar[Mapping[str, tuple[float, float]]] = {}
    # A joint fit tries these bounds too, if simulation rejects its highest optimum.
    safe_bounds: ClassVar[Mapping[str, tuple[float, float]]] = {}
    measures: ClassVar[tuple[str, ...]] = ()  # the columns that it needs beside the returns
    kernels: ClassVar[Mapping[str, tuple[str, ...]]] = {}  # pricing kernels and their free premia

    def __init_subclass__(cls) -> None:
        if not (hasattr(cls, "family") or cls.__module__.startswith("scorejump.")):
            cls.family = cls.__name__
        # `objection` is the released name of `rejection_reason`. A subclass may override either.
        if own := vars(cls).get("rejection_reason") or vars(cls).get("objection"):
            cls.rejection_reason = cls.objection = own  # type: ignore[method-assign]

    def __post_init__(self) -> None:
        for field in fields(self):
            given = type(getattr(self, field.name))
            if isinstance(field.default, str | bool) and given is not type(field.default):
                name = type(self).__name__
                raise InputError(
                    f"{name}'s first argument is its option `{field.name}`, such as "
                    f"{field.default!r}. The returns go to fit: {name}().fit(returns)."
                )

    @property
    @abstractmethod
    def rule(self) -> Filter:
        """The day's law and the state update."""

    @abstractmethod
    def parameters(self, scale: Any) -> list[Parameter]:
        """Each parameter's bounds and units, for data of this scale."""

    @abstractmethod
    def starting_points(self, scale: Any) -> list[dict[str, float]]:
        """Where the optimiser starts, the most promising first."""

    def option_starts(self, scale: Any) -> list[dict[str, float]]:
        """Further starts for a joint fit, in regions that only option prices lead to."""
        return []

    def at_intensity(self, start: dict[str, float], chi: float, scale: Any) -> dict[str, float]:
        """A start, changed so that the intensity reverts to `chi`."""
        return start

    def observations(self, sample: Sample) -> Array:
        """What the rule reads, a row a day."""
        return sample.excess

    def scale(self, sample: Sample) -> Any:
        """What `parameters` and `starting_points` are told of the data."""
        return Scale.of(sample.excess)

    def decompose(self, laws: Any, excess: Array) -> Array:
        """Each return's log density, expected jumps, normal shock and jump shock, a row each."""
        return self.rule.distribution.decompose(laws, excess)

    def paths_from(
        self, vector: Array, state: Array, days: int, paths: int, rate: float, seed: Seed
    ) -> Simulation:
        return simulate(self.rule, vector, state, days, paths, rate, seed)

    def persistence_at(self, vector: Array, state: Array) -> float:
        """The share of a small change in this state that is expected to remain a day later."""
        return persistence(self.rule, vector, state) if isinstance(self.rule, Rule) else np.nan

    def generating_function(
        self, params: Params, premia: Params | None
    ) -> Callable[..., Any] | None:
        """(states, steps, z) -> ln E exp(z X) under the pricing measure, or None to simulate.

        X is the sum of `steps` excess returns. The result has a row a state and a column a z.
        """
        if premia is not None:
            raise InputError(f"{self.label} takes no premia: its own are among its parameters.")
        return None

    def rejection_reason(self, days: Mixture) -> str:
        """Why a filtered path lies outside the model's domain, or an empty string."""
        if days.chi.max() > HIGHEST_INTENSITY:
            return f"the intensity reaches {days.chi.max():.3g} jumps a day"
        return ""

    objection = rejection_reason

    def remarks(self, days: Mixture) -> list[str]:
        """Sentences for the summary about a filtered path."""
        return []

    @property
    def unpriceable(self) -> str:
        """Why the model cannot price options, or an empty string."""
        return "" if self.rule.distribution is POISSON_NORMAL else _NO_MEASURE

    def pricing_rule(self) -> Rule:
        """The rule, if the change of measure of Ballestra et al. covers it."""
        if self.kernels:
            raise InputError(f"{self.label} has a pricing kernel of its own. Use calibrate_premia.")
        rule = self.rule
        if self.unpriceable or not (isinstance(rule, Rule) and rule.distribution is POISSON_NORMAL):
            raise InputError(
                f"{self.label} cannot price options: {self.unpriceable or _NO_MEASURE}."
            )
        return rule

    @property
    def names(self) -> tuple[str, ...]:
        """The parameters' names."""
        return self.rule.names

    @property
    def label(self) -> str:
        """The family, and any option that is not at its default."""
        options = [
            field.name if value is True else f"{value} {field.name}"
            for field in fields(self)
            if (value := getattr(self, field.name)) != field.default
        ]
        return f"{self.family} ({', '.join(options)})" if options else self.family

    def _vector(self, params: Params) -> Array:
        values = self._checked(params, complete=True)
        return np.array([values[name] for name in self.names])

    def _checked(self, params: Params, *, complete: bool) -> dict[str, float]:
        expected = f"{self.family} has {', '.join(self.names)}."
        try:
            values = {str(name): float(value) for name, value in params.items()}
        except (AttributeError, TypeError, ValueError):
            raise InputError(f"Give the parameters as numbers by name. {expected}") from None
        if unknown := [name for name in values if name not in self.names]:
            raise InputError(f"Unknown parameter {', '.join(unknown)}. {expected}")
        if complete and (missing := [name for name in self.names if name not in values]):
            raise InputError(f"No value for {', '.join(missing)}. {expected}")
        positive = self.roles.first_variance, self.roles.first_intensity
        not_negative = self.roles.intensity, self.roles.jump_variance
        for name, value in values.items():
            if not np.isfinite(value):
                raise InputError(f"{name} must be finite, but is {value}.")
            if (name in positive and value <= 0) or (name in not_negative and value < 0):
                raise InputError(f"{name} must be positive, but is {value}.")
        return values
