"""Rolling refits of one of the library's models, with warm starts."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from inspect import isabstract
from typing import Any, TypeAlias

import numpy as np

from scorejump.errors import InputError
from scorejump.estimation.newton import JUST_ENOUGH, Effort
from scorejump.estimation.sample import Sample, require_estimable
from scorejump.estimation.space import Values
from scorejump.models import model_named
from scorejump.models.base import Model
from scorejump.models.result import Fit
from scorejump.risk.forecast import all_days, first_day
from scorejump.workflows.backtesting.design import Block, Design

_Choice: TypeAlias = Model | type[Model] | str
Models: TypeAlias = _Choice | Iterable[_Choice] | Mapping[str, _Choice]

_EFFORT = Effort(iterations=80, gain=JUST_ENOUGH, coarse=1e-4)
_RETRIES = 2  # built-in starts tried when a warm start fails


@dataclass(frozen=True)
class RollingModel:
    model: Model
    name: str | None = None

    @property
    def label(self) -> str:
        return self.name or self.model.label

    def forecast(self, sample: Sample, design: Design, generator: np.random.Generator) -> Block:
        rule, windows = self.model.rule, design.windows(sample)
        block, fits = Block.empty(len(windows), design, "historical"), {}
        for day, (fit, source) in enumerate(self._fits(windows, design.refit_every)):
            if fit is not None:
                fits[day], block.source[day] = fit, source
        if not (days := list(fits)):
            return block
        laws = rule.distribution.record(*np.array([fit.next_law for fit in fits.values()]).T)
        following = sample.returns[design.window :] - sample.rate[design.window - 1 : -1]
        block.log_score[days] = self.model.decompose(laws, following[days])[0]
        firsts = first_day(rule.distribution, laws, design.levels)
        sizes = design.levels, design.horizon, design.paths
        for (day, fit), first in zip(fits.items(), firsts, strict=True):
            found = all_days(rule, fit.vector, fit.state_path[-1], first, *sizes, generator)
            block.record(day, found.at_rate(fit.sample.rate[-1]), design.paths)
        return block

    def _fits(self, windows: list[Sample], refit_every: int) -> Iterator[tuple[Fit | None, str]]:
        fit, source, narrow = None, "historical", False
        for day, window in enumerate(windows):
            fit = None if fit is None else _advanced(fit, window)
            if day % refit_every == 0 or fit is None:
                found = self._refit(window, fit, narrow)
                if found is not None and found.search is not None and found.converged:
                    fit, narrow = found, found.search.narrowed
                    source = "narrowed" if narrow else "fitted"
                elif fit is not None and source != "unconfirmed":
                    source = "carried"
                else:
                    fit, source = found, "unconfirmed"
            yield fit, source

    def _refit(self, window: Sample, last: Fit | None, narrow: bool) -> Fit | None:
        """The first confirmed maximum of a series of attempts, or else the last attempt."""
        try:
            require_estimable(window)
            scale = self.model.scale(window)
        except InputError:
            return None
        built_in: list[Values] = [*self.model.starting_points(scale)]
        can_narrow = bool(self.model.narrow_bounds)
        if last is None:
            attempts = [(built_in, False)] + [(built_in, True)] * can_narrow
        else:
            warm: Values = dict(zip(self.model.names, last.vector, strict=True))
            attempts = [([warm], narrow), (built_in[:_RETRIES], can_narrow)]
        fit = None
        for starts, within in attempts:
            try:
                fit = self.model.estimate(window, starts, narrow=within, effort=_EFFORT)
            except InputError:
                continue
            if fit.converged:
                break
        return fit


def rolling_models(models: Models) -> list[RollingModel]:
    if isinstance(models, Mapping):
        return [RollingModel(_as_model(each), str(name)) for name, each in models.items()]
    several = isinstance(models, Iterable) and not isinstance(models, str)
    return [RollingModel(_as_model(each)) for each in (models if several else [models])]  # type: ignore[union-attr]


def _as_model(choice: Any) -> Model:
    if isinstance(choice, str):
        return model_named(choice)
    if isinstance(choice, type) and issubclass(choice, Model) and not isabstract(choice):
        return choice()
    if not isinstance(choice, Model):
        raise InputError(
            f"A backtest takes models and then returns, but a {type(choice).__name__} stands "
            "among the models. Write backtest([GARCH(), SDJ()], returns)."
        )
    return choice


def _advanced(fit: Fit, window: Sample) -> Fit | None:
    """The same filter on the next window, or None if the new return breaks it.

    Its first states are the old filter's second ones.
    """
    roles = fit.model.roles
    second = {roles.first_variance: fit.laws.h[1], roles.first_intensity: fit.laws.chi[1]}
    pairs = zip(fit.model.names, fit.vector, strict=True)
    moved = Fit(fit.model, window, np.array([second.get(name, value) for name, value in pairs]))
    return moved if np.isfinite(moved.next_law).all() else None
