"""LHARG and LHARG-ARJ, of Alitab, Bormetti, Corsi and Majewski (2019)."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from types import SimpleNamespace
from typing import Any, ClassVar, Literal

import numpy as np

from scorejump.distributions.normal import tilted
from scorejump.errors import InputError
from scorejump.estimation.sample import Sample
from scorejump.estimation.space import Parameter, Values
from scorejump.filters.observed import ObservedRule
from scorejump.models.realized.base import Levels, RealizedModel, one_less, require_above, tied
from scorejump.models.realized.lharg_day import CORNER, FORMULAS, LAGS, jump_drift
from scorejump.models.return_equation import HIGHEST_PERSISTENCE
from scorejump.numerics.compiled import Array

_BETAS, _ALPHAS = ("beta_d", "beta_w", "beta_m"), ("alpha_d", "alpha_w", "alpha_m")
_CONTINUOUS = ("theta", "kappa", *_BETAS, *_ALPHAS, "gamma")
_JUMPS = ("omega_bar", "xi", "zeta", "Lambda", "delta")
_FEWEST_JUMPS = 5


def _room(p: Values, taken: int) -> Any:
    """One less the persistence that the first so many betas account for."""
    return 1 - p["theta"] * sum(p[name] for name in _BETAS[:taken])


@dataclass(frozen=True)
class LHARG(RealizedModel):
    """R = r + (lambda_c - 1/2) CRV + sqrt(CRV) Z, where CRV is observed and non-central gamma.

    Its shape is kappa and its scale theta. Its centrality weights the last day's, week's and
    month's CRV by the betas, and their leverage Z^2 - 1 - 2 gamma sqrt(CRV) Z by the alphas.

    Examples
    --------
    >>> sj.LHARG().fit(measures).n_obs
    500
    """

    family: ClassVar[str] = "LHARG"
    measures: ClassVar[tuple[str, ...]] = ("crv", "jrv")
    kernels: ClassVar[Mapping[str, tuple[str, ...]]] = {"variance": ("nu_c",)}
    above_zero: ClassVar[tuple[str, ...]] = ("theta", "kappa", "delta", "omega_bar", "overnight")
    not_negative: ClassVar[tuple[str, ...]] = (*_BETAS, *_ALPHAS, "xi", "zeta")

    @property
    def rule(self) -> ObservedRule:
        absent = tuple((name, 0.0) for name in ("lambda_j", *_JUMPS, "squared"))
        return ObservedRule(FORMULAS, ("lambda_c", *_CONTINUOUS, "overnight"), LAGS + 1, absent)

    def parameters(self, scale: Levels) -> list[Parameter]:
        return [
            tied("overnight", scale.overnight),
            Parameter("lambda_c", -1.0, 1.0, unit=1 / scale.deviation),
            Parameter("theta", 0.002, 5.0, unit=partial(_mean, scale), link="log"),
            *(Parameter(name, 0.0, 0.999, partial(_beta_unit, i)) for i, name in enumerate(_BETAS)),
            tied("kappa", partial(_kappa, scale)),
            Parameter("gamma", -10.0, 10.0, unit=5 / scale.deviation),
            *(Parameter(name, 0.0, 20.0, unit=partial(_alpha_unit, scale)) for name in _ALPHAS),
        ]

    def starting_points(self, scale: Levels) -> list[dict[str, float]]:
        points = []
        for share, leverage in [(0.15, 3.0), (0.3, -3.0)]:
            theta = share * scale.overnight * scale.continuous
            points.append(
                dict.fromkeys(self.names, 0.0)
                | {"theta": theta, "gamma": leverage / scale.deviation}
                | {name: part / theta for name, part in zip(_BETAS, (0.4, 0.3, 0.1), strict=True)}
                | dict.fromkeys(_ALPHAS, 0.05)
            )
        return points

    def persistence(self, p: Values) -> dict[str, float]:
        return {"variance": 1 - _room(p, 3)}

    def remarks(self, days: Any) -> list[str]:
        floored = np.count_nonzero(days.h / days.theta - days.kappa < CORNER / 4)
        return [f"The centrality is floored at zero on {floored} days."] if floored else []

    def premium_units(self, p: Values) -> dict[str, float]:
        return {"nu_c": 0.1 * _room(p, 3) / p["theta"]}

    def _starred(self, p: Values, premia: Values) -> tuple[dict[str, float], Array]:
        """(C.4), which maps the betas of the form with leverage (Z - gamma sqrt(CRV))^2."""
        least = p["lambda_c"] ** 2 / 2 - 1 / p["theta"]
        require_above(premia, "nu_c", least)
        factor, gamma = 1 / (p["theta"] * (premia["nu_c"] - least)), p["gamma"] + p["lambda_c"]
        starred = {name: factor * p[name] for name in ("theta", *_ALPHAS)}
        for beta, alpha in zip(_BETAS, _ALPHAS, strict=True):
            starred[beta] = factor * (p[beta] + p[alpha] * (gamma**2 - p["gamma"] ** 2))
        return starred | {"gamma": gamma, "lambda_c": 0.0}, np.full(LAGS + 1, factor)


@dataclass(frozen=True)
class LHARGARJ(LHARG):
    """LHARG with n observed Normal(Lambda, delta^2) jumps a day, at a self-exciting intensity:

    chi' = omega_bar + xi chi + zeta n.

    Parameters
    ----------
    sizes
        The likelihood is that of the jumps' "signed" sizes. With "squared" it is the paper's (3.1),
        of their sum of squares, which cannot tell Lambda from -Lambda.

    Examples
    --------
    >>> sj.LHARGARJ().fit(measures).n_obs
    500
    """

    family: ClassVar[str] = "LHARG-ARJ"
    measures: ClassVar[tuple[str, ...]] = ("crv", "jrv", "jumps", "jump_sum")
    kernels: ClassVar[Mapping[str, tuple[str, ...]]] = {"variance": ("nu_c", "nu_j")}

    sizes: Literal["signed", "squared"] = "signed"

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.sizes not in ("signed", "squared"):
            raise InputError(f"Unknown sizes {self.sizes!r}. Choose signed or squared.")

    @property
    def rule(self) -> ObservedRule:
        names = ("lambda_c", "lambda_j", *_CONTINUOUS, *_JUMPS, "overnight")
        return ObservedRule(FORMULAS, names, LAGS + 1, (("squared", self.sizes == "squared"),))

    def observations(self, sample: Sample) -> Array:
        table = super().observations(sample)
        variation, count = table[:, 2], table[:, 3]
        self._refuse(sample, "jumps", (count < 0) | (count % 1 != 0), "must be a count")
        mismatched = (variation > 0) != (count > 0)
        self._refuse(sample, "jrv", mismatched, "must be positive on just the days with jumps")
        return table

    def scale(self, sample: Sample) -> Levels:
        levels = super().scale(sample)
        if (count := round(levels.jumps * len(sample))) < _FEWEST_JUMPS:
            raise InputError(
                f"The sample has {count} jumps, and {self.family} needs at least {_FEWEST_JUMPS}. "
                "Use a longer one, or LHARG."
            )
        return levels

    def parameters(self, scale: Levels) -> list[Parameter]:
        size = _jump_size(scale)
        return [
            *super().parameters(scale),
            Parameter("Lambda", -2.0, 2.0, unit=size),
            Parameter("delta", 0.02, 10.0, unit=size, link="log"),
            Parameter("lambda_j", -10.0, 10.0, unit=partial(_jump_premium_unit, scale)),
            Parameter("zeta", 0.0, 9.0, unit=0.1),
            Parameter(
                "xi", 0.0, HIGHEST_PERSISTENCE, partial(one_less, "zeta"), link="persistence"
            ),
            tied("omega_bar", partial(_omega_bar, scale)),
        ]

    def starting_points(self, scale: Levels) -> list[dict[str, float]]:
        size = _jump_size(scale)
        return [
            point | {"Lambda": -0.3 * size, "delta": 0.95 * size, "xi": xi, "zeta": zeta}
            for point, (xi, zeta) in zip(
                super().starting_points(scale), [(0.97, 0.02), (0.6, 0.05)], strict=True
            )
        ]

    def persistence(self, p: Values) -> dict[str, float]:
        return super().persistence(p) | {"intensity": p["xi"] + p["zeta"]}

    def premium_units(self, p: Values) -> dict[str, float]:
        return super().premium_units(p) | {"nu_j": 0.05 / p["delta"] ** 2}

    def _starred(self, p: Values, premia: Values) -> tuple[dict[str, float], Array]:
        """(2.14) and (C.7). The jump premium that (C.7) gives is zero."""
        starred, factors = super()._starred(p, premia)
        variance, nu = p["delta"] ** 2, premia["nu_j"]
        require_above(premia, "nu_j", -0.5 / variance)
        drift = jump_drift(SimpleNamespace(**p))
        mu = 0.5 + (p["Lambda"] + drift * (1 + 2 * nu * variance)) / variance
        mass, mean, variance = tilted(p["Lambda"], variance, mu, nu)
        factors[LAGS] = mass
        starred |= {name: mass * p[name] for name in ("omega_bar", "zeta")}
        return starred | {"Lambda": mean, "delta": variance**0.5, "lambda_j": 0.0}, factors


# Units and targets are functions of the module, so that a fit can be pickled.


def _mean(scale: Levels, p: Values) -> Any:
    return p["overnight"] * scale.continuous


def _beta_unit(taken: int, p: Values) -> Any:
    return _room(p, taken) / p["theta"]


def _kappa(scale: Levels, p: Values) -> Any:
    return _mean(scale, p) * _room(p, 3) / p["theta"]


def _alpha_unit(scale: Levels, p: Values) -> Any:
    """The data see mostly the product of alpha and gamma."""
    return 1 / np.hypot(1.0, p["gamma"] * scale.deviation)


def _jump_premium_unit(scale: Levels, p: Values) -> Any:
    return scale.deviation / (p["Lambda"] ** 2 + p["delta"] ** 2)


def _omega_bar(scale: Levels, p: Values) -> Any:
    intensity = p["overnight"] * scale.jump / (p["Lambda"] ** 2 + p["delta"] ** 2)
    return intensity * (1 - p["xi"] - p["zeta"])


def _jump_size(scale: Levels) -> float:
    return (scale.overnight * scale.jump / scale.jumps) ** 0.5
