"""What every model gets for its rule, its bounds and its starting points."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from typing import TypeAlias

import numpy as np
import pandas as pd

from scorejump.distributions.poisson_normal import POISSON_NORMAL
from scorejump.errors import (
    ConvergenceWarning,
    InputError,
    ModelWarning,
    require_count,
    require_seed,
)
from scorejump.estimation.newton import THOROUGH, Effort
from scorejump.estimation.runs import SAME_MAXIMUM
from scorejump.estimation.sample import Rate, Returns, Sample, require_estimable
from scorejump.estimation.search import NamedStart, search
from scorejump.estimation.space import Parameter, Space, Values, restricted
from scorejump.estimation.threads import threads_for
from scorejump.filters.recursion import Rule
from scorejump.filters.simulation import Simulation
from scorejump.models.inputs import checked_sample
from scorejump.models.intensity_limit import held_at_limit
from scorejump.models.result import Fit
from scorejump.models.specification import Params, Specification
from scorejump.models.starts import design
from scorejump.models.unused import slips
from scorejump.numerics.compiled import Array
from scorejump.numerics.random_numbers import Seed

Nested: TypeAlias = "dict[Model, Callable[[Values], Values]]"


@dataclass(frozen=True)
class Model(Specification):
    """A model of daily log returns. Models are immutable, and their results are `Fit` objects."""

    def nested(self) -> Nested:
        """The models that are special cases of this one, each with the map of its parameters."""
        return {}

    def fit(
        self,
        returns: Returns,
        *,
        rate: Rate = 0.0,
        starts: int | Params | Sequence[Params] | None = None,
        fixed: Params | None = None,
        seed: int = 0,
        check: bool = True,
    ) -> Fit:
        """Estimate by maximum likelihood.

        Parameters
        ----------
        returns
            Daily decimal log returns, or for a realized model a table of `read_realized`.
        rate
            The daily risk-free rate: a number or a dated Series.
        starts
            By default, the built-in points and the estimates of the models that this one nests.
            Give starting values of your own instead, or a count: of those points, and beyond them
            of a space-filling design.
        fixed
            Values at which to hold some parameters, by name.
        seed
            It scrambles the design.
        check
            Whether to refuse what looks like prices, percentages or filled-in weekends, and to
            issue a `DataWarning` for stale or oddly sized returns.

        Returns
        -------
        Fit
            If it has not `converged`, a `ConvergenceWarning` says why.

        Examples
        --------
        >>> held = sj.SDJ().fit(returns, fixed={"lambda_y": 0.0})
        >>> held.converged, held.n_params
        (True, 8)
        """
        require_seed(seed)
        sample = checked_sample(returns, rate, check)
        require_estimable(sample)
        held = {} if fixed is None else self._checked(fixed, complete=False)
        if len(held) == len(self.names):
            raise InputError("Every parameter is fixed, so there is nothing to fit. Use fix().")
        fit = self.best_fit(sample, starts, held, seed)
        for slip in slips(fit):
            warnings.warn(f"{self.label}: {slip}", ModelWarning, stacklevel=2)
        if not fit.converged:
            warnings.warn(f"{self.label}: {fit.status}", ConvergenceWarning, stacklevel=2)
        return fit

    def fix(self, returns: Returns, params: Params, *, rate: Rate = 0.0, check: bool = True) -> Fit:
        """Filter `returns` at the given parameters, with no estimation.

        Parameters
        ----------
        returns, rate, check
            As for `fit`.
        params
            A value for every parameter, by name.

        Returns
        -------
        Fit
            It has no standard errors.

        Examples
        --------
        >>> sj.SDJ().fix(returns["2019"], fit.params).n_obs
        252
        """
        sample = checked_sample(returns, rate, check)
        self.observations(sample)  # refuses bad measures now, not at first use
        return Fit(self, sample, self._vector(params))

    def simulate(
        self, params: Params, days: int, paths: int = 1, *, rate: float = 0.0, seed: Seed = None
    ) -> Simulation:
        """Simulate from the first day's state. `Fit.simulate` starts from the last one.

        Parameters
        ----------
        params
            A value for every parameter, by name.
        days, paths
            How far, and how many.
        rate
            The daily risk-free rate.
        seed
            Of the random numbers. With None, each call differs.

        Returns
        -------
        Simulation

        Examples
        --------
        >>> sj.SDJ().simulate(fit.params, days=250, seed=0).returns.shape
        (250, 1)
        """
        require_seed(seed)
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
        coarse = None
        if isinstance(rule, Rule) and rule.distribution is POISSON_NORMAL:

            def coarse(params: Array, share: float) -> Array:
                return rule.log_densities(params, observed, share)

        found = search(
            lambda params: rule.log_densities(params, observed),
            Space(self.names, self._bounds(sample, narrow), fixed or {}),
            starts,
            partial(self._rejects, sample),
            effort,
            self.roles.news_among(self.names),
            coarse,
            threads_for(len(sample)),
        )
        narrowed = narrow and bool(self.narrow_bounds)
        return Fit(self, sample, found.best.params, replace(found, narrowed=narrowed))

    def _rejects(self, sample: Sample, params: Array) -> str:
        return self.rejection_reason(Fit(self, sample, params).laws)

    def _bounds(self, sample: Sample, narrow: bool = False) -> list[Parameter]:
        if unknown := self.roles.unknown(self.names):
            raise InputError(f"The model's `roles` name {', '.join(unknown)}, which it lacks.")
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
        elif isinstance(starts, int | float | np.number):
            require_count("starts", starts)
            starts = int(starts)
        if not (starts is None or isinstance(starts, int)):
            if not len(starts):
                raise InputError("A fit needs at least one start.")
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
