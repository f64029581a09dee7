"""What every model gets for its rule, its bounds and its starting points."""

import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from functools import partial
from itertools import islice
from typing import Any, ClassVar, TypeAlias

import numpy as np
import pandas as pd

from scorejump.errors import ConvergenceWarning, InputError
from scorejump.estimation.ascent import THOROUGH, Effort
from scorejump.estimation.runs import SAME_MAXIMUM
from scorejump.estimation.sample import Rate, Returns, Sample, make_sample, require_estimable
from scorejump.estimation.search import NamedStart, search
from scorejump.estimation.space import Parameter, Space, Values, restricted
from scorejump.models.intensity_limit import HIGHEST_INTENSITY, held_at_limit
from scorejump.models.result import Fit
from scorejump.models.return_equation import Scale
from scorejump.models.simulation import Seed, Simulation, simulate
from scorejump.models.starts import design
from scorejump.numerics.compiled import Array, evaluate
from scorejump.numerics.mixture import POISSON_NORMAL, Mixture
from scorejump.numerics.recursion import Rule

Params: TypeAlias = Mapping[str, float] | pd.Series
Nested: TypeAlias = "dict[Model, Callable[[Values], Values]]"

_POSITIVE = ("h1", "chi1")
_NOT_NEGATIVE = ("chi", "tau2")


@dataclass(frozen=True)
class Model(ABC):
    """A model of daily log returns. Models are immutable, and their results are `Fit` objects."""

    family: ClassVar[str]
    # On a short sample a rich model can fit noise with a filter that never settles. These bounds
    # replace those of `parameters` when that leaves no maximum.
    narrow_bounds: ClassVar[Mapping[str, tuple[float, float]]] = {}
    # A joint fit tries these bounds too, if simulation rejects its highest optimum.
    safe_bounds: ClassVar[Mapping[str, tuple[float, float]]] = {}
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
        """Where the optimiser starts, the most promising first."""

    def option_starts(self, scale: Any) -> list[dict[str, float]]:
        """Further starts for a joint fit, in regions that only option prices lead to."""
        return []

    def nested(self) -> Nested:
        """The models that are special cases of this one, each with the map of its parameters."""
        return {}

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
        seed: int = 0,
    ) -> Fit:
        """Estimate by maximum likelihood.

        `returns` are daily decimal log returns, and `rate` the daily risk-free rate: a number or
        a dated Series. By default the search starts from the built-in points and from the estimates
        of the models that this one nests. `starts` may give starting values of your own instead, or
        a count: of the built-in points, and beyond them of a design that `seed` scrambles.
        `fixed` holds some parameters at given values.
        A table of `read_realized` may stand for the returns, and the realized models need one.
        """
        sample = make_sample(returns, rate)
        require_estimable(sample)
        held = {} if fixed is None else self._checked(fixed, complete=False)
        if len(held) == len(self.names):
            raise InputError("Every parameter is fixed, so there is nothing to fit. Use fix().")
        fit = self.best_fit(sample, starts, held, seed)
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

    def best_fit(
        self,
        sample: Sample,
        starts: int | Params | Sequence[Params] | None = None,
        fixed: Mapping[str, float] | None = None,
        seed: int = 0,
    ) -> Fit:
        """`fit` without its checks and warnings."""
        points = self._starts(
            starts, sample, Space(self.names, self._bounds(sample), fixed or {}), seed
        )
        fit = self.estimate(sample, points, fixed)
        assert fit.search is not None
        # A maximum inside the domain stands, unless it is only the one next to a nested model.
        nested = {each.origin for each in points if each.nested}
        ends = [each for each in fit.search.candidates if each.origin not in nested]
        if fit.converged and any(each.confirmed for each in ends):
            return fit
        # What replaces a fit must not fall below a nested model either.
        floor = fit.search.floor - SAME_MAXIMUM
        if type(self.rule) is Rule:
            held = held_at_limit(
                self.rule, sample.excess, fit.search, partial(self._rejects, sample)
            )
            if held and held.best.value >= floor:
                return Fit(self, sample, held.best.params, held)
        if self.narrow_bounds and not fit.converged:
            narrowed = self.estimate(sample, points, fixed, narrow=True)
            if narrowed.converged and narrowed.loglikelihood >= floor:
                return narrowed
        return fit

    def estimate(
        self,
        sample: Sample,
        starts: Sequence[Values],
        fixed: Mapping[str, float] | None = None,
        *,
        narrow: bool = False,
        effort: Effort = THOROUGH,
    ) -> Fit:
        """One search from the given starts, for studies that make thousands of fits."""
        rule, observed = self.rule, self.observations(sample)
        found = search(
            lambda params: rule.log_densities(params, observed),
            Space(self.names, self._bounds(sample, narrow), fixed or {}),
            starts,
            partial(self._rejects, sample),
            effort,
        )
        narrowed = narrow and bool(self.narrow_bounds)
        return Fit(self, sample, found.best.params, replace(found, narrowed=narrowed))

    def _rejects(self, sample: Sample, params: Array) -> str:
        return self.objection(Fit(self, sample, params).laws)

    def _bounds(self, sample: Sample, narrow: bool = False) -> list[Parameter]:
        return restricted(self.parameters(self.scale(sample)), self.narrow_bounds if narrow else {})

    def _starts(
        self,
        starts: int | Params | Sequence[Params] | None,
        sample: Sample,
        space: Space,
        seed: int,
    ) -> list[NamedStart]:
        scale = self.scale(sample)
        built_in = self.starting_points(scale)
        if isinstance(starts, Mapping | pd.Series):
            starts = [starts]
        if starts is not None and not (starts > 0 if isinstance(starts, int) else len(starts)):
            raise InputError("A fit needs at least one start.")
        if not (starts is None or isinstance(starts, int)):
            given = [built_in[0] | self._checked(each, complete=False) for each in starts]
            return [NamedStart(each, "given") for each in given]
        points = [NamedStart(each, "built-in") for each in built_in[:starts]]
        if starts is None or starts > len(built_in):
            for smaller, embedded in self.nested().items():
                with suppress(InputError):
                    values = {**built_in[0], **embedded(dict(smaller.best_fit(sample).params))}
                    points.append(NamedStart(values, smaller.label, nested=True))
        drawn = islice(design(self, scale, space, seed), max((starts or 0) - len(points), 0))
        return points + [NamedStart(space.values(point), "design") for point in drawn]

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
