"""What the jump models share: the return equation (1), its parameters and their starting values.

R = r + (lambda_z - 1/2) h + (lambda_y - xi) chi + sqrt(h) Z + y,   xi = exp(mu + tau2/2) - 1
"""

from typing import Any, NamedTuple

import numpy as np

from scorejump.estimation.space import Parameter
from scorejump.numerics.compiled import Array
from scorejump.numerics.elementary import exp
from scorejump.numerics.lanes import Lanes, inlined
from scorejump.numerics.mixture import Mixture

HIGHEST_PERSISTENCE = 0.9999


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
    xi = exp(p.mu + 0.5 * p.tau2) - 1.0
    return Mixture(h, chi, p.lambda_z - 0.5, p.lambda_y - xi, p.mu, p.tau2)


def normal_parameters(scale: Scale) -> list[Parameter]:
    return [
        Parameter("lambda_z", -1.0, 1.0, unit=1 / scale.deviation),
        # The likelihood is unbounded as h1 falls to zero with the first residual at zero.
        Parameter("h1", 0.01, 100.0, unit=scale.variance, link="log"),
    ]


def jump_parameters(scale: Scale) -> list[Parameter]:
    return [
        *normal_parameters(scale),
        Parameter("lambda_y", -10.0, 10.0, unit=scale.deviation),
        Parameter("mu", -10.0, 10.0, unit=scale.deviation),
        Parameter("tau2", 0.01, 400.0, unit=scale.variance, link="log"),
    ]


def intensity(name: str) -> Parameter:
    return Parameter(name, 1e-3, 5.0, link="log")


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
