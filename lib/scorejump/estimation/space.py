"""The box that the optimiser searches, and the map from it to a model's parameters."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from scorejump.numerics.compiled import Array

Values = Mapping[str, Any]


@dataclass(frozen=True)
class Parameter:
    """One parameter, searched as link((value - offset) / unit) between `lower` and `upper`.

    Units come from the data, so that every coordinate is of order one on any series. `unit` and
    `offset` may be functions of the parameters listed earlier: this is how a constraint that
    joins parameters becomes a box, and how a curved ridge of the likelihood is straightened.
    The bounds apply to (value - offset) / unit.
    """

    name: str
    lower: float
    upper: float
    unit: float | Callable[[Values], Any] = 1.0
    offset: float | Callable[[Values], Any] = 0.0
    link: Literal["linear", "log", "persistence"] = "linear"
    tied: bool = False  # its bounds meet by design, so that it is a function of the earlier ones

    def within(self, lower: float, upper: float) -> "Parameter":
        return replace(self, lower=lower, upper=upper)

    def coordinate(self, scaled: Any) -> Any:
        if self.link == "log":
            return np.log(scaled)
        return -np.log1p(-scaled) if self.link == "persistence" else scaled

    def scaled(self, coordinate: Array) -> Array:
        if self.link == "log":
            return np.exp(coordinate)
        return -np.expm1(-coordinate) if self.link == "persistence" else coordinate

    def frame(self, earlier: Values) -> tuple[Any, Any]:
        """The offset and the unit, given the earlier parameters."""
        return (
            self.offset(earlier) if callable(self.offset) else self.offset,
            self.unit(earlier) if callable(self.unit) else self.unit,
        )


class Space:
    """Coordinates for the parameters that are not held fixed."""

    def __init__(
        self, names: Sequence[str], parameters: Sequence[Parameter], fixed: Mapping[str, float]
    ) -> None:
        self.names = list(names)
        self.fixed = dict(fixed)
        self.free = [each for each in parameters if each.name not in fixed]
        self.lower = np.array([each.coordinate(each.lower) for each in self.free], dtype=float)
        self.upper = np.array([each.coordinate(each.upper) for each in self.free], dtype=float)

    def decode(self, points: Array) -> Array:
        """Parameters in the order of `names` (rows), for each point (columns)."""
        values: dict[str, Any] = dict(self.fixed)
        for parameter, coordinate in zip(self.free, points, strict=True):
            offset, unit = parameter.frame(values)
            values[parameter.name] = offset + unit * parameter.scaled(coordinate)
        table = np.empty((len(self.names), points.shape[1]))
        for row, name in enumerate(self.names):
            table[row] = values[name]
        return table

    def encode(self, params: Values) -> Array:
        """The point of the box that is nearest to `params`."""
        values = dict(self.fixed)
        point = []
        for parameter in self.free:
            offset, unit = parameter.frame(values)
            scaled = (params[parameter.name] - offset) / unit
            scaled = min(max(scaled, parameter.lower), parameter.upper)
            values[parameter.name] = offset + unit * scaled
            point.append(parameter.coordinate(scaled))
        return np.array(point, dtype=float)

    def on_bound(self, point: Array) -> np.typing.NDArray[np.bool_]:
        return np.minimum(point - self.lower, self.upper - point) < 1e-9
