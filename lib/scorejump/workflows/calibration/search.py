"""The global search for the maximum of the joint likelihood."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from typing import Any

import numpy as np

from scorejump.errors import InputError
from scorejump.estimation.gauss_newton import Costly, gauss_newton
from scorejump.estimation.newton import Effort
from scorejump.estimation.race import Optimiser, Race, Start
from scorejump.estimation.runs import Search
from scorejump.estimation.space import Space, restricted
from scorejump.models.result import Fit
from scorejump.models.starts import design
from scorejump.numerics.compiled import Array
from scorejump.workflows.calibration.likelihood import Likelihood

# Gaps in log-likelihood, as the shares of the options' root mean square error that they are worth.
_PRECISION = 5e-4  # a run has converged when the predicted improvement is less
_SAME_MAXIMUM = 2e-3
_COARSE_ERROR = 0.03

_DRAWN, _SCREENED = 8, 4  # a batch has so many drawn starts, the best of so many times more
_BATCHES = 3
_ROUNDS = [(None, 3), (8, 5), (5, 8)]
_FINALISTS = 3  # with one state, runs are cheap and all go on to their end


@dataclass(frozen=True)
class JointSearch:
    """The settings of a calibration, which also serve the models that its model nests."""

    likelihood_of: Callable[[Fit], Likelihood]
    iterations: int
    seed: int
    over_runs: Callable[..., Any]  # `map`, or that of a pool of threads
    over_points: Callable[..., Any]  # likewise, for the points that one run asks for
    bar: Any

    def run(self, fit: Fit, starts: int | None) -> tuple[Likelihood, Search]:
        """Search, and if the highest optimum is rejected, search within the safe bounds too."""
        likelihood = self.likelihood_of(fit)
        found, safe = self._within({}, fit, likelihood, starts), fit.model.safe_bounds
        if safe and starts != 1 and (found.set_aside or found.best).rejection:
            second = self._within(safe, fit, likelihood, starts)
            first, other = (found, second)
            if second.best.accepted and (
                found.best.rejection or second.best.value > found.best.value
            ):
                first, other = replace(second, narrowed=True), found
            rejected = [each for each in other.candidates if each.rejection]
            tried = first.tried + len(rejected)
            found = replace(first, candidates=first.candidates + rejected, tried=tried)
        return likelihood, found

    def _within(
        self,
        bounds: Mapping[str, tuple[float, float]],
        fit: Fit,
        likelihood: Likelihood,
        starts: int | None,
    ) -> Search:
        model = fit.model
        parameters = [
            each.with_options or each for each in model.parameters(model.scale(fit.sample))
        ]
        space = Space(model.names, restricted(parameters, bounds), {})
        race = Race(
            space,
            self._optimiser(likelihood, space),
            partial(self._rejection, fit, likelihood, starts != 1),
            _SAME_MAXIMUM * likelihood.half,
            trusts_unconverged=True,
            each=partial(self._each, model.label),
        )
        if starts == 1:
            found = race.search([[Start("given", space.encode(fit.params))]])
        else:
            coarse = likelihood.coarse(fit)
            race = replace(
                race,
                optimiser=self._optimiser(coarse, space),
                rounds=_ROUNDS,
                finalists=_FINALISTS if len(likelihood.rule.state._fields) > 1 else None,
                finisher=race.optimiser,
                margin=_COARSE_ERROR * likelihood.half,
            )
            found = race.search(self._batches(fit, space, self._objective(coarse, space), starts))
        if found is None:
            raise InputError(
                f"{model.label} gives this market no prices at any starting point. Check that "
                "its data and the returns are of the same underlying."
            )
        return found

    def _known_starts(self, fit: Fit, space: Space) -> Iterator[Start]:
        model, sample = fit.model, fit.sample
        scale = model.scale(sample)
        built_in = model.starting_points(scale) + model.option_starts(scale)
        yield Start("returns" if fit.search else "given", space.encode(fit.params))
        if fit.search is None:
            with suppress(InputError):
                yield Start("returns", space.encode(model.best_fit(sample).params))
        for smaller, embedded in model.nested().items():
            with suppress(InputError):
                best = self.run(smaller.best_fit(sample), None)[1].best
                params = embedded(dict(zip(smaller.names, best.params, strict=True)))
                yield Start(
                    smaller.label, space.encode({**built_in[0], **params}), nested=best.accepted
                )
        for each in built_in:
            yield Start("built-in", space.encode(each))

    def _batches(
        self, fit: Fit, space: Space, objective: Costly, starts: int | None
    ) -> Iterator[list[Start]]:
        """A given number of `starts` makes one batch."""
        known = [*islice(self._known_starts(fit, space), starts)]
        drawn = design(fit.model, fit.model.scale(fit.sample), space, self.seed)

        def screened(count: int) -> list[Start]:
            points = [*islice(drawn, count * _SCREENED)]
            blocks = (np.array(points[at : at + 32]).T for at in range(0, len(points), 32))
            losses = [-each.value for block in blocks for each in objective(block)]
            return [Start("design", points[i]) for i in np.argsort(losses, kind="stable")[:count]]

        yield known + screened(_DRAWN if starts is None else starts - len(known))
        for _ in range(_BATCHES - 1 if starts is None else 0):
            yield screened(_DRAWN)

    def _objective(self, likelihood: Likelihood, space: Space) -> Costly:
        return lambda points: likelihood.at(space.decode(points), self.over_points)

    def _optimiser(self, likelihood: Likelihood, space: Space) -> Optimiser:
        objective = self._objective(likelihood, space)
        effort = Effort(self.iterations, _PRECISION * likelihood.half)
        return lambda point: gauss_newton(objective, point, space.lower, space.upper, effort)

    def _rejection(self, fit: Fit, likelihood: Likelihood, confirm: bool, params: Array) -> str:
        there = Fit(fit.model, fit.sample, params)
        reason = fit.model.rejection_reason(there.laws)
        return reason if reason or not confirm else likelihood.artefact(there)

    def _each(
        self, label: str, function: Callable[..., Any], runs: Sequence[Any], title: str
    ) -> None:
        if runs:
            self.bar.set_description(f"{label}, {title}", refresh=False)
            self.bar.reset(len(runs))
        for _ in self.over_runs(function, runs):
            self.bar.update()
