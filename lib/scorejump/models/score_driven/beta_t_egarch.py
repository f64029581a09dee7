"""The two-component Beta-skew-t-EGARCH of Harvey and Sucarrat (2014), and our variant of it."""

from collections import namedtuple
from collections.abc import Mapping
from dataclasses import dataclass, replace
from operator import itemgetter
from typing import Any, ClassVar, Literal

import numpy as np

from scorejump.distributions.skewed_student import SKEWED_DAY, SkewedDay, score_and_shock
from scorejump.errors import InputError
from scorejump.estimation.space import Parameter, Values
from scorejump.filters.recursion import Rule
from scorejump.models import specification
from scorejump.models.no_jumps import NoJumpModel
from scorejump.models.return_equation import HIGHEST_PERSISTENCE, Scale
from scorejump.models.score_driven import sdj
from scorejump.models.score_driven.sdcj import State, bounded
from scorejump.numerics.elementary import exp, log
from scorejump.numerics.lanes import Lanes, broadcast, inlined, where

Params = namedtuple(
    "Params", "mu omega alpha_slow beta_slow alpha_fast beta_fast gamma_fast nu skew h1"
)
VariantParams = namedtuple(
    "VariantParams",
    "mu omega alpha_slow beta_slow gamma_slow alpha_fast beta_fast gamma_fast nu skew h1",
)


@inlined
def start(p: Params) -> State:
    return State(log(p.h1) - p.omega, 0.0 * p.h1)


@inlined
def law(p: Params, state: State) -> SkewedDay:
    return SkewedDay(exp(p.omega + state.slow + state.fast), broadcast(0.0), p.mu, 1 / p.nu, p.skew)


@inlined
def update(p: Params, state: State, day: SkewedDay, x: Lanes, u: Lanes, z: Lanes) -> State:
    fall = where(z < 0.0, 1.0, -1.0) * (u + 1.0)
    return State(
        p.beta_slow * state.slow + p.alpha_slow * u,
        p.beta_fast * state.fast + p.alpha_fast * u + p.gamma_fast * fall,
    )


@inlined
def variant_update(
    p: VariantParams, state: State, day: SkewedDay, x: Lanes, u: Lanes, z: Lanes
) -> State:
    rise = bounded(z)
    return State(
        p.beta_slow * state.slow + p.alpha_slow * u - p.gamma_slow * rise,
        p.beta_fast * state.fast + p.alpha_fast * u - p.gamma_fast * rise,
    )


@dataclass(frozen=True)
class BetaTEGARCH(NoJumpModel):
    """log h = omega + slow + fast, with a skewed Student's t shock and no jumps.

    The two-component Beta-skew-t-EGARCH of Harvey and Sucarrat (2014), with a constant mean `mu`.
    Each component follows c' = beta c + alpha u, where u is the score of the log scale. The fast
    one adds gamma sign(mu - R) (u + 1). They write it in the log scale, so their kappas are half
    of our alphas and gamma. Their skewness parameter is sqrt((1 + skew) / (1 - skew)).

    Parameters
    ----------
    leverage
        "sign" is theirs. "sdcj" is our variant, in which both components have the leverage term
        of `SDCJ` instead.

    References
    ----------
    Harvey, A. and Sucarrat, G. (2014). EGARCH models with fat tails, skewness and leverage.
    Computational Statistics & Data Analysis 76, 320-338.

    Examples
    --------
    >>> sj.BetaTEGARCH().fit(returns).n_params
    9
    >>> sj.BetaTEGARCH(leverage="sdcj").label
    'Beta-t-EGARCH (our variant)'
    """

    leverage: Literal["sign", "sdcj"] = "sign"

    family: ClassVar[str] = "Beta-t-EGARCH"
    narrow_bounds: ClassVar[Mapping[str, tuple[float, float]]] = {
        "alpha_slow": (0.01, 1.0),
        "alpha_fast": (0.0, 1.0),
    }

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.leverage not in ("sign", "sdcj"):
            raise InputError(f"Unknown leverage {self.leverage!r}. Choose from sign, sdcj.")

    @property
    def label(self) -> str:
        return self.family if self.leverage == "sign" else f"{self.family} (our variant)"

    @property
    def rule(self) -> Rule:
        if self.leverage == "sign":
            return Rule(Params, State, start, law, score_and_shock, update, SKEWED_DAY)
        return Rule(VariantParams, State, start, law, score_and_shock, variant_update, SKEWED_DAY)

    def dynamics(self, scale: Scale) -> list[Parameter]:
        return [
            replace(sdj.log_variance_level(scale), name="omega"),
            Parameter("alpha_slow", 0.0, 1.0),
            Parameter("beta_slow", 0.5, HIGHEST_PERSISTENCE, link="persistence"),
            Parameter("alpha_fast", -1.0, 1.0),
            # As a share of the slow one's, or the components could swap places.
            Parameter("beta_fast", 0.0, 0.999, itemgetter("beta_slow"), link="persistence"),
            *(Parameter(name, -1.0, 1.0) for name in self.names if name.startswith("gamma")),
        ]

    def parameters(self, scale: Scale) -> list[Parameter]:
        return [*super().parameters(scale), Parameter("skew", -0.9, 0.9)]

    def dynamics_start(self, variance: float, alpha: float, persistence: float) -> dict[str, float]:
        slow = {"alpha_slow": 0.03, "beta_slow": 0.99, "gamma_slow": 0.0}
        fast = {"alpha_fast": alpha, "beta_fast": 0.92 * persistence, "gamma_fast": 0.03}
        values = {"omega": float(np.log(variance)), "skew": 0.0} | slow | fast
        return {name: value for name, value in values.items() if name in self.names}

    def without_news(self, params: Values, h: Any) -> Any:
        return np.exp(sdj.autoregression(params["omega"], params["beta_slow"], np.log(h)))

    def _checked(self, params: specification.Params, *, complete: bool) -> dict[str, float]:
        values = super()._checked(params, complete=complete)
        if abs(values.get("skew", 0.0)) >= 1:
            raise InputError(f"skew must lie between -1 and 1, but is {values['skew']}.")
        return values
