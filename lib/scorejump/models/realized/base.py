"""What the models of realized measures share: their data, their checks and their premia."""

from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, ClassVar, NamedTuple

import numpy as np
import pandas as pd

from scorejump.errors import InputError
from scorejump.estimation.roles import Roles
from scorejump.estimation.sample import Rate, Returns, Sample, day_name
from scorejump.estimation.space import Parameter, Values
from scorejump.filters.observed import DAY_FIELDS, ObservedRule
from scorejump.filters.simulation import Simulation, as_frame, checked_generator
from scorejump.models.base import Model
from scorejump.models.result import Fit
from scorejump.models.specification import Params
from scorejump.numerics.compiled import Array
from scorejump.numerics.random_numbers import Seed
from scorejump.realized.adjust import overnight_factor

# Between the mean squared return and the mean realized variance. Markets give 1 to 3.
_WIDEST_GAP = 50.0
_ENOUGH_FOR_UNITS = 20  # days


class Levels(NamedTuple):
    """What bounds, targets and starting points need to know of the data."""

    deviation: float  # of the returns
    overnight: float
    continuous: float  # mean variations in trading hours
    jump: float
    jumps: float  # a day


def one_less(name: str, p: Values) -> Any:
    return 1 - p[name]


def tied(name: str, value: Any) -> Parameter:
    """A positive parameter that is a number, or a function of the earlier ones."""
    return Parameter(name, 1.0, 1.0, unit=value, tied=True)


@dataclass(frozen=True)
class RealizedModel(Model):
    """A model of daily returns together with their realized measures.

    It takes the table of `read_realized` in place of a series. The parameter `overnight` scales the
    measures from trading hours to whole days. Since it is a parameter, later data are scaled by
    the factor of the sample that was fitted.
    """

    roles: ClassVar[Roles] = Roles(jump_premium=None)  # the search draws no jumps: they are seen
    above_zero: ClassVar[tuple[str, ...]]
    not_negative: ClassVar[tuple[str, ...]]

    @property
    @abstractmethod
    def rule(self) -> ObservedRule:
        """The day's formulas."""

    @abstractmethod
    def persistence(self, p: Values) -> dict[str, float]:
        """Of the continuous variance, and of any intensity."""

    @abstractmethod
    def premium_units(self, p: Values) -> dict[str, float]:
        """For each premium of each kernel, a size that moves prices a little."""

    @abstractmethod
    def _starred(self, p: Values, premia: Values) -> tuple[dict[str, float], Array]:
        """The parameters that change under the pricing measure, and the factor on each state."""

    def observations(self, sample: Sample) -> Array:
        if missing := [name for name in self.measures if name not in sample.measures]:
            raise InputError(
                f"{self.family} needs the table of read_realized, with numbers in the columns "
                f"return, {', '.join(self.measures)}. There is no {', '.join(missing)}."
            )
        table = np.zeros((len(sample), DAY_FIELDS))
        table[:, 0] = sample.excess
        for column, name in enumerate(self.measures, start=1):
            table[:, column] = sample.measures[name]
            self._refuse(sample, name, ~np.isfinite(table[:, column]), "must be finite")
        self._refuse(sample, self.measures[0], table[:, 1] <= 0, "must be positive")
        self._refuse(sample, self.measures[1], table[:, 2] < 0, "cannot be negative")
        return table

    def scale(self, sample: Sample) -> Levels:
        table = self.observations(sample)
        continuous, jump, jumps = table[:, 1:4].mean(axis=0)
        overnight = overnight_factor(sample.returns, table[:, 1] + table[:, 2])
        if not 1 / _WIDEST_GAP < overnight < _WIDEST_GAP:
            raise InputError(
                f"The mean squared return is {overnight:.3g} times the mean realized variance. "
                "Give the measures as daily variances of decimal returns: 1% a day is 0.0001."
            )
        # n sizes whose squares add up to JRV cannot add up to more than the root of n JRV.
        if 0 < 2 * table[:, 3] @ table[:, 2] < table[:, 4] @ table[:, 4]:
            raise InputError("jump_sum is too large for jrv. Give it as a decimal log return.")
        return Levels(float(sample.excess.std()), overnight, continuous, jump, jumps)

    def fix(self, returns: Returns, params: Params, *, rate: Rate = 0.0, check: bool = True) -> Fit:
        fit = super().fix(returns, params, rate=rate, check=check)
        if fit.n_obs >= _ENOUGH_FOR_UNITS:
            self.scale(fit.sample)  # refuses measures in other units
        return fit

    def rejection_reason(self, days: Any) -> str:
        return ""

    def persistence_at(self, vector: Array, state: Array) -> float:
        return float(max(self.persistence(dict(zip(self.names, vector, strict=True))).values()))

    def paths_from(
        self, vector: Array, state: Array, days: int, paths: int, rate: float, seed: Seed
    ) -> Simulation:
        generator = checked_generator(seed, days, paths)
        out = self.rule.simulator(generator, days, paths, measures=True)(vector, state)
        overnight = vector[self.names.index("overnight")]
        out[0] += rate
        out[3:] /= np.array([overnight, overnight, 1.0, overnight**0.5])[:, None, None]
        frames = [as_frame(each) for each in out]
        measures = dict(zip(self.measures, frames[3:], strict=False))
        return replace(Simulation(*frames[:3]), measures=measures)

    def risk_neutral(self, params: Params, premia: Params | None) -> tuple[pd.Series, Array]:
        """The same model's parameters under the pricing measure, and the factor on each state.

        The names in `premia` choose the kernel. Those left out are zero.
        """
        p = self._checked(params, complete=True)
        choices = " or ".join(" and ".join(each) for each in self.kernels.values())
        try:
            given = {} if premia is None else {name: float(x) for name, x in premia.items()}
        except (AttributeError, TypeError, ValueError):
            raise InputError(f"Give the premia as numbers by name: {choices}.") from None
        names = next((each for each in self.kernels.values() if set(given) <= set(each)), None)
        if names is None or not np.isfinite(list(given.values())).all():
            raise InputError(f"{self.family} takes finite premia {choices}, but got {given}.")
        with np.errstate(all="ignore"):
            starred, factors = self._starred(p, dict.fromkeys(names, 0.0) | given)
        return pd.Series(p | starred)[list(self.names)], factors

    def generating_function(self, params: Params, premia: Params | None) -> Any:
        starred, factors = self.risk_neutral(params, premia)
        rule, vector = self.rule, starred.to_numpy()
        return lambda states, steps, z: rule.log_mgf(vector, states * factors, steps, z)

    def _checked(self, params: Params, *, complete: bool) -> dict[str, float]:
        values = super()._checked(params, complete=complete)
        for name, value in values.items():
            if (name in self.above_zero and value <= 0) or (
                name in self.not_negative and value < 0
            ):
                raise InputError(f"{name} must be positive, but is {value}.")
        if abs(values.get("rho", 0.0)) > 1:
            raise InputError(f"rho is a correlation, but is {values['rho']}.")
        for what, value in self.persistence(values).items() if complete else ():
            if value >= 1:
                raise InputError(
                    f"The {what} has persistence {value:.6g}, so it has no long-run mean to start "
                    "from. It must be below 1; check for rounded parameters."
                )
        return values

    def _refuse(self, sample: Sample, name: str, bad: Any, why: str) -> None:
        if bad.any():
            day = int(bad.argmax())
            raise InputError(
                f"{name} {why}, but that of {day_name(sample.index[day])} is "
                f"{sample.measures[name][day]:.4g}. Drop or correct that day."
            )


def require_above(premia: Mapping[str, float], name: str, least: float) -> None:
    if not premia[name] > least:
        raise InputError(
            f"{name} must be above {least:.6g} for the kernel to have a mean, "
            f"but is {premia[name]:.6g}."
        )
