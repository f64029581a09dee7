"""Cheap fits to samples whose jumps may be far rarer and larger than a market's."""

from dataclasses import dataclass
from math import log
from typing import ClassVar

import numpy as np

from scorejump.errors import InputError
from scorejump.estimation.newton import JUST_ENOUGH, Effort
from scorejump.estimation.sample import make_sample
from scorejump.estimation.space import Parameter
from scorejump.filters.protocol import Filter
from scorejump.models.base import Model
from scorejump.models.garch.affine import DVSDJ
from scorejump.models.result import Fit
from scorejump.models.return_equation import Scale
from scorejump.models.score_driven.sdsdj import SDSDJ1
from scorejump.numerics.compiled import Array

LARGEST_JUMP = 2.0  # bounds the mean and the standard deviation of a jump in the log price
LOWEST_INTENSITY = 1e-4

_OUTLIER = 12.0  # median absolute returns: eight deviations of a normal
_EFFORT = Effort(iterations=100, gain=JUST_ENOUGH)
_STARTS, _SPARE_STARTS = 2, 2


@dataclass(frozen=True)
class FreeSDSDJ1(SDSDJ1):
    """SDSDJ-1, which `fit_with_rare_jumps` then leaves its usual bounds."""

    narrow_bounds: ClassVar = {}


@dataclass(frozen=True)
class FreeDVSDJ(DVSDJ):
    """DVSDJ, likewise."""

    narrow_bounds: ClassVar = {}


@dataclass(frozen=True)
class _Widened(Model):
    """A model within its narrow bounds, but with room for a crash once in a sample.

    The usual bounds keep the mean jump within ten deviations of the returns.
    """

    inner: Model

    @property
    def rule(self) -> Filter:
        return self.inner.rule

    @property
    def label(self) -> str:
        return self.inner.label

    def parameters(self, scale: Scale) -> list[Parameter]:
        reach = LARGEST_JUMP / scale.deviation
        usual = {each.name: each for each in self.inner.parameters(scale)}
        lowest = {"mu": -reach, "chi": LOWEST_INTENSITY, "chi1": LOWEST_INTENSITY}
        if not isinstance(self.inner, DVSDJ):
            lowest["omega_chi"] = log(LOWEST_INTENSITY)
        highest = {"mu": reach, "tau2": reach**2}
        bounds = {
            name: (lowest.get(name, each.lower), highest.get(name, each.upper))
            for name, each in usual.items()
        } | dict(self.inner.narrow_bounds)
        return [each.within(*bounds[name]) for name, each in usual.items()]

    def starting_points(self, scale: Scale) -> list[dict[str, float]]:
        return self.inner.starting_points(scale)


def _starts(model: Model, returns: Array) -> list[dict[str, float]]:
    """The built-in starts. Any outliers set their jumps, and the other returns their scale."""
    outlying = np.abs(returns) > _OUTLIER * np.median(np.abs(returns))
    points = model.starting_points(Scale.of(returns[~outlying]))
    if not outlying.any():
        return points
    chi, sizes = float(outlying.mean()), returns[outlying]
    jumps = {"chi": chi, "chi1": chi, "mu": sizes.mean(), "tau2": np.mean(sizes**2) / 4}
    for point in points:
        point |= jumps
        if isinstance(model, DVSDJ):
            inflow = chi * (1 - point["beta_chi"])
            point |= {"omega_chi": inflow, "alpha_chi": 0.0, "gamma_chi": 0.0, "gamma_h": 0.0}
        else:
            point["omega_chi"] = log(chi)
    return points


def fit_with_rare_jumps(model: Model, returns: Array) -> Fit | None:
    """The best confirmed maximum, or else the best run. None if every filter breaks down."""
    sample, points = make_sample(returns), _starts(model, returns)
    fits = []
    for starts in (points[:_STARTS], points[_STARTS:][:_SPARE_STARTS]):
        try:
            fits.append(_Widened(model).estimate(sample, starts, effort=_EFFORT))
        except InputError:
            continue
        if fits[-1].converged:
            return fits[-1]
    return max(fits, key=lambda fit: fit.search.best.rank if fit.search else (), default=None)
