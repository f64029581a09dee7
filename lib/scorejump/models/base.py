"""What every model gets for its rule, its bounds and its starting points."""

import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, ClassVar, TypeAlias

import numpy as np
import pandas as pd

from scorejump.errors import ConvergenceWarning, InputError
from scorejump.estimation.ascent import THOROUGH, Effort
from scorejump.estimation.sample import Rate, Returns, Sample, make_sample, require_estimable
from scorejump.estimation.search import search
from scorejump.estimation.space import Parameter, Space, Values
from scorejump.models.result import Fit
from scorejump.models.return_equation import Scale
from scorejump.models.simulation import Seed, Simulation, simulate
from scorejump.numerics.compiled import Array, evaluate
from scorejump.numerics.mixture import POISSON_NORMAL, Mixture
from scorejump.numerics.recursion import Rule

Params: TypeAlias = Mapping[str, float] | pd.Series

# The most that Ballestra et al. contemplate (their footnote 1). Far beyond it, tiny jumps stand in
# for the normal shock, and 50 terms of the mixture no longer add up to a density.
HIGHEST_INTENSITY = 10.0

_POSITIVE = ("h1", "chi1")
_NOT_NEGATIVE = ("chi", "tau2")


@dataclass(frozen=True)
class Model(ABC):
    """A model of daily log returns. Models are immutable, and their results are `Fit` objects."""

    family: ClassVar[str]
    # On a short sample a rich model can fit noise with a filter that never settles. These bounds
    # replace those of `parameters` when that leaves no maximum.
    narrow_bounds: ClassVar[Mapping[str, tuple[float, float]]] = {}
    measures: ClassVar[tuple[str, ...]] = ()  # the columns that it needs beside the returns
    kernels: ClassVar[Mapping[str, tuple[str, ...]]] = {}  # pricing kernels and their free premia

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
    def rule(self) -> Rule:
        """The day's law and the state update."""

    @abstractmethod
    def parameters(self, scale: Any) -> list[Parameter]:
        """Each parameter's bounds and units, for data of this scale."""

    @abstractmethod
    def starting_points(self, scale: Any) -> list[dict[str, float]]:
        """Where the climbs begin, the most promising first."""

    def observations(self, sample: Sample) -> Array:
        """What the rule reads, a row a day."""
        return sample.excess

    def scale(self, sample: Sample) -> Any:
        """What `parameters` and `starting_points` are told of the data."""
        return Scale.of(sample.excess)

    def decompose(self, laws: Any, excess: Array) -> Array:
        """Each return's log density, expected jumps, normal shock and jump shock, a row each."""
        return evaluate(self.rule.distribution.decompose, laws, excess, 4)

    def paths_from(
        self, vector: Array, state: Array, days: int, paths: int, rate: float, seed: Seed
    ) -> Simulation:
        return simulate(self.rule, vector[:, None], state[:, None], days, paths, rate, seed)

    def generating_function(
        self, params: Params, premia: Params | None
    ) -> Callable[..., Any] | None:
        """(states, steps, z) -> ln E exp(z X) under the pricing measure, or None to simulate.

        X is the sum of `steps` excess returns. The result has a row a state and a column a z.
        """
        if premia is not None:
            raise InputError(f"{self.label} takes no premia: its own are among its parameters.")
        return None

    def objection(self, days: Mixture) -> str:
        """Why a filtered path lies outside the model's domain, or an empty string."""
        if days.chi.max() > HIGHEST_INTENSITY:
            return f"the intensity reaches {days.chi.max():.3g} jumps a day"
        return ""

    def remarks(self, days: Mixture) -> list[str]:
        """Sentences for the summary about a filtered path."""
        return []

    @property
    def unpriceable(self) -> str:
        """Why the model cannot price options, or an empty string."""
        if self.rule.distribution is not POISSON_NORMAL:
            return "the change of measure is derived for normal shocks with Poisson jumps"
        return ""

    @property
    def names(self) -> tuple[str, ...]:
        """The parameters' names."""
        return tuple(self.rule.params._fields)

    @property
    def label(self) -> str:
        """The family, and any option that is not at its default."""
        options = [
            field.name if value is True else f"{value} {field.name}"
            for field in fields(self)
            if (value := getattr(self, field.name)) != field.default
        ]
        return f"{self.family} ({', '.join(options)})" if options else self.family

    def fit(
        self,
        returns: Returns,
        *,
        rate: Rate = 0.0,
        starts: int | Params | Sequence[Params] | None = None,
        fixed: Params | None = None,
    ) -> Fit:
        """Estimate by maximum likelihood.

        `returns` are daily decimal log returns, and `rate` the daily risk-free rate: a number or
        a dated Series. `starts` is how many of the built-in starting points to climb from (all
        by default), or starting values of your own. `fixed` holds some parameters at given values.
        A table of `read_realized` may stand for the returns, and the realized models need one.
        """
        sample = make_sample(returns, rate)
        require_estimable(sample)
        held = {} if fixed is None else self._checked(fixed, complete=False)
        if len(held) == len(self.names):
            raise InputError("Every parameter is fixed, so there is nothing to fit. Use fix().")
        points = self._starts(starts, sample)
        fit = self.estimate(sample, points, held)
        if not fit.converged and self.narrow_bounds:
            narrowed = self.estimate(sample, points, held, narrow=True)
            fit = narrowed if narrowed.converged else fit
        if not fit.converged:
            warnings.warn(f"{self.label}: {fit.status}", ConvergenceWarning, stacklevel=2)
        return fit

    def fix(self, returns: Returns, params: Params, *, rate: Rate = 0.0) -> Fit:
        """Filter `returns` at the given parameters, with no estimation."""
        sample = make_sample(returns, rate)
        self.observations(sample)  # refuses bad measures now, not at first use
        return Fit(self, sample, self._vector(params))

    def simulate(
        self, params: Params, days: int, paths: int = 1, *, rate: float = 0.0, seed: Seed = None
    ) -> Simulation:
        """Simulate from the first day's state. `Fit.simulate` starts from the last one."""
        vector = self._vector(params)
        state = self.rule.filter(vector[:, None], np.empty(0))[0][0, :, 0]
        return self.paths_from(vector, state, days, paths, rate, seed)

    def estimate(
        self,
        sample: Sample,
        starts: Sequence[Values],
        fixed: Mapping[str, float] | None = None,
        *,
        narrow: bool = False,
        effort: Effort = THOROUGH,
    ) -> Fit:
        """`fit` without its checks and warnings, for studies that make thousands of fits."""
        rule, observed = self.rule, self.observations(sample)
        bounds = self.narrow_bounds if narrow else {}
        parameters = [
            each.within(*bounds[each.name]) if each.name in bounds else each
            for each in self.parameters(self.scale(sample))
        ]
        found = search(
            lambda params: rule.log_densities(params, observed),
            Space(self.names, parameters, fixed or {}),
            starts,
            lambda params: self.objection(Fit(self, sample, params).laws),
            effort,
        )
        return Fit(self, sample, found.best.params, replace(found, narrowed=bool(bounds)))

    def _starts(
        self, starts: int | Params | Sequence[Params] | None, sample: Sample
    ) -> Sequence[Values]:
        built_in = self.starting_points(self.scale(sample))
        if starts is None:
            return built_in
        if isinstance(starts, Mapping | pd.Series):
            starts = [starts]
        if not (starts > 0 if isinstance(starts, int) else len(starts)):
            raise InputError("A fit needs at least one start.")
        if isinstance(starts, int):
            return built_in[:starts]
        return [built_in[0] | self._checked(each, complete=False) for each in starts]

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
        for name, value in values.items():
            if not np.isfinite(value):
                raise InputError(f"{name} must be finite, but is {value}.")
            if (name in _POSITIVE and value <= 0) or (name in _NOT_NEGATIVE and value < 0):
                raise InputError(f"{name} must be positive, but is {value}.")
        return values
