"""What the jump models share: the return equation (1), its parameters and their starting values.

R = r + (lambda_z - 1/2) h + (lambda_y - xi) chi + sqrt(h) Z + y,   xi = exp(mu + tau2/2) - 1
"""

from typing import Any, NamedTuple

import numpy as np

from scorejump.distributions.poisson_normal import Mixture
from scorejump.estimation.space import Parameter, Values
from scorejump.numerics.compiled import Array
from scorejump.numerics.elementary import exp
from scorejump.numerics.lanes import Lanes, broadcast, inlined

HIGHEST_PERSISTENCE = 0.9999
JUMP_DRAWS = 5  # the uniform numbers that `drawn_jumps` takes
RAREST_JUMPS = 1e-5  # a day, in a joint fit: one in four centuries


class Scale(NamedTuple):
    """What bounds and starting points need to know of the data."""

    mean: float
    deviation: float
    variance: float
    early_variance: float

    @classmethod
    def of(cls, excess: Array) -> "Scale":
        variance = float(excess.var())
        return cls(float(excess.mean()), variance**0.5, variance, float(np.mean(excess[:20] ** 2)))


@inlined
def jump_law(p: Any, h: Lanes, chi: Lanes) -> Mixture:
    """The day's law at variance h and intensity chi, with the rest from `jump_parameters`."""
    xi = exp(p.mu + 0.5 * p.tau2) - 1.0
    return Mixture(h, chi, p.lambda_z - 0.5, p.lambda_y - xi, p.mu, p.tau2)


@inlined
def no_jump_law(p: Any, h: Lanes) -> Mixture:
    none = broadcast(0.0)
    return Mixture(h, none, p.lambda_z - 0.5, none, none, none)


def first_variance(scale: Scale) -> Parameter:
    """The likelihood is unbounded as h1 falls to zero with the first residual at zero."""
    return Parameter("h1", 0.01, 100.0, unit=scale.variance, link="log")


def normal_parameters(scale: Scale) -> list[Parameter]:
    return [Parameter("lambda_z", -1.0, 1.0, unit=1 / scale.deviation), first_variance(scale)]


def _jump_size(p: Values) -> Any:
    return np.sqrt(p["mu"] ** 2 + p["tau2"])


def jump_parameters(scale: Scale) -> list[Parameter]:
    """The bounds of lambda_z, h1, lambda_y, mu and tau2.

    Options can price crashes that are far larger and rarer than any sample of returns shows.
    """
    return [
        *normal_parameters(scale),
        # Over the size of a jump, the premium is about the factor on the risk-neutral intensity.
        Parameter("lambda_y", -10.0, 10.0, unit=scale.deviation).widened(
            lower=-1e3, upper=1e3, unit=_jump_size, link="asinh"
        ),
        Parameter("mu", -10.0, 10.0, unit=scale.deviation).widened(
            lower=-30.0, upper=30.0, link="asinh"
        ),
        Parameter("tau2", 0.01, 400.0, unit=scale.variance, link="log"),
    ]


def intensity(name: str) -> Parameter:
    """The bounds of a parameter that is a number of jumps a day."""
    return Parameter(name, 1e-3, 5.0, link="log").widened(lower=RAREST_JUMPS)


def normal_start(scale: Scale) -> dict[str, float]:
    return {"lambda_z": 0.5 + scale.mean / scale.variance, "h1": scale.early_variance}


def jump_start(scale: Scale, chi: float, share: float, lean: float) -> dict[str, float]:
    """Jumps at rate `chi` that carry `share` of the variance, with mean `lean` times their size."""
    mean_square = share * scale.variance / chi
    return normal_start(scale) | {
        "lambda_y": 0.0,
        "chi": chi,
        "chi1": chi,
        "mu": lean * mean_square**0.5,
        "tau2": (1 - lean**2) * mean_square,
    }


def drawn_jumps(scale: Scale, uniforms: Array) -> dict[str, float]:
    """Jumps and premia from uniform numbers: from a crash in four years to a jump a day."""
    chi, share = np.exp(np.log([1e-3, 0.03]) + np.log([1e3, 10.0]) * uniforms[:2])
    start = jump_start(scale, chi, share, 1.25 * uniforms[2] - 0.95)
    # The premium adds up to half of the returns' variance to that of the risk-neutral jumps.
    start["lambda_y"] = uniforms[3] * 0.5 / share * max(-start["mu"], 0.0)
    start["lambda_z"] -= 0.3 * uniforms[4] ** 2 / scale.deviation
    return start
