"""What the models without jumps share: a constant mean, the shock's law, and the start-up.

R = r + mu + sqrt(h) Z, with Z of unit variance
"""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from scorejump.errors import InputError
from scorejump.estimation.newton import Effort
from scorejump.estimation.sample import Sample
from scorejump.estimation.space import Parameter, Values
from scorejump.models.base import Model
from scorejump.models.result import Fit
from scorejump.models.return_equation import Scale
from scorejump.models.specification import Params

# These likelihoods are smooth and cheap, so a fit can afford five digits.
_PRECISE = Effort(gain=1e-10)

DEGREES_OF_FREEDOM = Parameter("nu", 0.05, 498.0, offset=2.0, link="log")


def constant_mean(scale: Scale) -> Parameter:
    return Parameter("mu", -1.0, 1.0, unit=scale.deviation, offset=scale.mean)


@dataclass(frozen=True)
class NoJumpModel(Model):
    """`h1` is not estimated. It is one step on from a day whose variance was the sample's mean
    squared shock and which brought no news, unless `fixed` gives it.
    """

    @abstractmethod
    def dynamics(self, scale: Scale) -> list[Parameter]:
        """The bounds and units of omega, alpha and beta."""

    @abstractmethod
    def dynamics_start(self, variance: float, alpha: float, persistence: float) -> dict[str, float]:
        """Values of omega, alpha and beta that revert to this variance."""

    @abstractmethod
    def without_news(self, params: Values, h: Any) -> Any:
        """The variance on the day after one with variance `h` and a score of zero."""

    def parameters(self, scale: Scale) -> list[Parameter]:
        return [
            constant_mean(scale),
            *self.dynamics(scale),
            *([DEGREES_OF_FREEDOM] if "nu" in self.names else []),
            Parameter("h1", 1.0, 1.0, unit=partial(self._first_variance, scale), tied=True),
        ]

    def starting_points(self, scale: Scale) -> list[dict[str, float]]:
        # A short sample often has one maximum with a long memory and another with almost none.
        return [
            {"mu": scale.mean, "nu": 5.0, "h1": scale.variance}
            | self.dynamics_start(scale.variance, alpha, persistence)
            for alpha, persistence in [(0.01, 0.995), (0.1, 0.6)]
        ]

    def estimate(
        self,
        sample: Sample,
        starts: Sequence[Values],
        fixed: Mapping[str, float] | None = None,
        *,
        narrow: bool = False,
        effort: Effort = _PRECISE,
    ) -> Fit:
        return super().estimate(sample, starts, fixed, narrow=narrow, effort=effort)

    def _first_variance(self, scale: Scale, params: Values) -> Any:
        return self.without_news(params, scale.variance + (scale.mean - params["mu"]) ** 2)

    def _checked(self, params: Params, *, complete: bool) -> dict[str, float]:
        values = super()._checked(params, complete=complete)
        if values.get("nu", 3.0) <= 2:
            raise InputError(f"nu must exceed 2 for there to be a variance, but is {values['nu']}.")
        return values
