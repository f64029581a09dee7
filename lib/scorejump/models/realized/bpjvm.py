"""BPJVM, reconstructed from the account of it in Alitab et al. (2019)."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from operator import itemgetter
from types import SimpleNamespace
from typing import Any, ClassVar, Literal

import numpy as np
from scipy import optimize

from scorejump.distributions.normal import tilted
from scorejump.errors import InputError
from scorejump.estimation.sample import Sample
from scorejump.estimation.space import Parameter, Values
from scorejump.filters.observed import ObservedRule
from scorejump.models.realized.base import Levels, RealizedModel, one_less, require_above, tied
from scorejump.models.realized.bpjvm_day import FORMULAS, jump_drift
from scorejump.models.return_equation import HIGHEST_PERSISTENCE
from scorejump.numerics.compiled import Array

_NAMES = (
    *("lambda_z", "lambda_y", "gamma", "omega_z", "omega_y", "sigma", "theta", "delta", "rho"),
    *("b_z", "b_y", "a_z", "a_y", "overnight"),
)
_WIDEST_TILT = 8.0  # the shift of a jump's mean, in its standard deviations


def _square(p: Values) -> Any:
    """The mean square of a jump."""
    return p["theta"] ** 2 + p["delta"] ** 2


@dataclass(frozen=True)
class BPJVM(RealizedModel):
    """A variance that follows bipower variation, and an intensity that follows jump variation:

    h' = omega_z + b_z h + a_z RBV,   chi' = omega_y + b_y chi + a_y RJV.

    The likelihood is a normal quasi-likelihood, so read the sandwich standard errors.

    Parameters
    ----------
    variance
        The fit keeps to parameters at which it stays "positive". The paper's is "free": h can then
        go below zero, and the generating function may give no prices.

    Examples
    --------
    >>> sj.BPJVM().fit(measures).n_obs
    500
    """

    family: ClassVar[str] = "BPJVM"
    measures: ClassVar[tuple[str, ...]] = ("rbv", "rjv")
    kernels: ClassVar[Mapping[str, tuple[str, ...]]] = {
        "variance": ("nu_c", "nu_j"),
        "directional": ("chi", "nu_3"),
    }
    above_zero: ClassVar[tuple[str, ...]] = ("omega_z", "omega_y", "sigma", "delta", "overnight")
    not_negative: ClassVar[tuple[str, ...]] = ("b_z", "b_y", "a_z", "a_y")

    variance: Literal["positive", "free"] = "positive"

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.variance not in ("positive", "free"):
            raise InputError(f"Unknown variance {self.variance!r}. Choose positive or free.")

    @property
    def rule(self) -> ObservedRule:
        return ObservedRule(FORMULAS, _NAMES, 2)

    def scale(self, sample: Sample) -> Levels:
        levels = super().scale(sample)
        if not levels.jump:
            raise InputError("rjv is zero on every day, so BPJVM has no jumps to fit.")
        return levels

    def parameters(self, scale: Levels) -> list[Parameter]:
        def memory(name: str, unit: Any) -> Parameter:
            return Parameter(name, 0.0, HIGHEST_PERSISTENCE, unit, link="persistence")

        size = scale.deviation
        return [
            tied("overnight", scale.overnight),
            Parameter("lambda_z", -1.0, 1.0, unit=1 / size),
            Parameter("rho", -0.999, 0.999),
            Parameter("a_z", 0.001, 0.999),
            memory("b_z", partial(one_less, "a_z")),
            tied("omega_z", partial(_omega_z, scale)),
            *self._noise(size),
            Parameter("delta", 0.03, 20.0, unit=size, link="log"),
            Parameter("theta", -3.0, 3.0, unit=itemgetter("delta")),
            Parameter("lambda_y", -10.0, 10.0, unit=itemgetter("delta")),
            Parameter("a_y", 0.0, 9.99, unit=_a_y_unit),
            memory("b_y", _b_y_unit),
            tied("omega_y", partial(_omega_y, scale)),
        ]

    def _noise(self, size: float) -> list[Parameter]:
        """gamma and sigma. Only the product of gamma and rho has a sign, and rho carries it."""
        if self.variance == "free":
            return [
                Parameter("gamma", 0.05, 200.0, unit=1 / size, link="log"),
                Parameter("sigma", 1e-3, 20.0, unit=partial(_sigma_unit, size), link="log"),
            ]
        return [
            Parameter("sigma", 1e-4, 1.0, unit=_largest_sigma, link="log"),
            Parameter("gamma", 1e-3, 1.0, unit=_largest_gamma, link="log"),
        ]

    def starting_points(self, scale: Levels) -> list[dict[str, float]]:
        size = scale.deviation
        return [
            dict.fromkeys(_NAMES, 0.0)
            | {"gamma": leverage / size, "sigma": 0.3 * size**2 / leverage, "rho": 0.3}
            | {"a_z": 0.4, "b_z": 0.5, "delta": jump * size}
            | {"a_y": news / (jump * size) ** 2, "b_y": 0.98 - news}
            for leverage, jump, news in [(20.0, 0.25, 0.05), (2.0, 0.6, 0.2)]
        ]

    def persistence(self, p: Values) -> dict[str, float]:
        return {"variance": p["b_z"] + p["a_z"], "intensity": p["b_y"] + p["a_y"] * _square(p)}

    def premium_units(self, p: Values) -> dict[str, float]:
        # The first two move the variance's persistence by about 0.005.
        weight = abs(p["sigma"] * p["gamma"]) + p["sigma"] ** 0.5 * 1e-3
        chi = 0.0025 / (max(p["a_z"], 0.01) * weight)
        jumps = {"nu_j": 0.05 / p["delta"] ** 2, "nu_3": 0.2 / p["delta"]}
        return {"chi": chi, "nu_c": chi / (2 * weight)} | jumps

    def _starred(self, p: Values, premia: Values) -> tuple[dict[str, float], Array]:
        """Either kernel leaves Z2 normal, with variance `spread` and mean `shift` times sqrt(h)."""
        sigma, gamma, rho, a = p["sigma"], p["gamma"], p["rho"], p["a_z"]
        if "chi" in premia:
            spread, shift, factor = 1.0, premia["chi"], 1.0
            mass, mean, variance = tilted(p["theta"], p["delta"] ** 2, -premia["nu_3"], 0.0)
        else:
            require_above(premia, "nu_c", -0.5 / sigma)
            require_above(premia, "nu_j", -0.5 / p["delta"] ** 2)
            spread = 1 / (1 + 2 * premia["nu_c"] * sigma)
            pull, factor = 2 * premia["nu_c"] * sigma * gamma, 1 + rho**2 * (spread - 1)
            mu = (p["lambda_z"] + (factor - 1) / 2 + rho * spread * pull) / factor
            shift = spread * (pull - mu * rho)
            mass, mean, variance = _fair_jumps(p, premia["nu_j"])

        # Z1 has variance `factor`, so the starred h is that times h.
        sigma_star, gamma_star = sigma * spread * factor, (gamma - shift) / (spread * factor) ** 0.5
        starred = {"lambda_z": 0.0, "lambda_y": 0.0, "sigma": sigma_star, "gamma": gamma_star}
        starred |= {
            "rho": rho * (spread / factor) ** 0.5,
            "omega_z": factor * (p["omega_z"] - a * sigma) + a * sigma_star,
            "b_z": p["b_z"] + a * sigma * shift * (shift - 2 * gamma),
            "theta": mean,
            "delta": variance**0.5,
        }
        starred |= {name: mass * p[name] for name in ("omega_y", "a_y")}
        return starred, np.array([factor, mass])


def _omega_z(scale: Levels, p: Values) -> Any:
    return p["overnight"] * scale.continuous * (1 - p["b_z"] - p["a_z"])


def _omega_y(scale: Levels, p: Values) -> Any:
    return p["overnight"] * scale.jump / _square(p) * (_b_y_unit(p) - p["b_y"])


def _a_y_unit(p: Values) -> Any:
    return 0.1 / _square(p)


def _b_y_unit(p: Values) -> Any:
    return 1 - p["a_y"] * _square(p)


def _sigma_unit(size: float, p: Values) -> Any:
    return size / p["gamma"]


def _largest_sigma(p: Values) -> Any:
    """h' = (omega - a sigma) + (a + b - a sigma gamma^2) h + a square: the first bracket's root."""
    return p["omega_z"] / p["a_z"]


def _largest_gamma(p: Values) -> Any:
    """The second bracket's root."""
    return np.sqrt((1 + p["b_z"] / p["a_z"]) / p["sigma"])


def _fair_jumps(p: Values, nu: float) -> tuple[float, float, float]:
    """The tilt of the jumps whose mean growth cancels their drift: D.1's second condition."""
    theta, delta, drift = p["theta"], p["delta"], jump_drift(SimpleNamespace(**p))

    def gap(mu: float) -> float:
        mass, mean, variance = tilted(theta, delta**2, mu, nu)
        return mass * np.expm1(mean + variance / 2) + drift

    reach = _WIDEST_TILT / tilted(theta, delta**2, 0.0, nu)[2] ** 0.5
    low, high = -2 * nu * theta - reach, -2 * nu * theta + reach
    if not gap(low) > 0 > gap(high):
        raise InputError(
            f"No change of measure with nu_j = {nu:g} removes the jump premium "
            f"lambda_y = {p['lambda_y']:g}."
        )
    return tilted(theta, delta**2, optimize.brentq(gap, low, high, xtol=1e-13, rtol=1e-15), nu)
