"""The box that the optimiser searches, and the map from it to a model's parameters."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

import numpy as np

from scorejump.errors import InputError
from scorejump.numerics.compiled import Array

Values = Mapping[str, Any]


class _Link(NamedTuple):
    forth: Callable[[Any], Any]  # to the search's coordinate
    back: Callable[[Any], Any]


_LINKS = {
    "linear": _Link(np.positive, np.positive),
    "log": _Link(np.log, np.exp),
    "asinh": _Link(np.arcsinh, np.sinh),
    "persistence": _Link(lambda x: -np.log1p(-x), lambda x: -np.expm1(-x)),
}


@dataclass(frozen=True)
class Parameter:
    """One parameter, searched as link((value - offset) / unit) between `lower` and `upper`.

    Units come from the data, so that every coordinate is of order one on any series. `unit` and
    `offset` may be functions of the parameters listed earlier: this is how a constraint that
    joins parameters becomes a box, and how a curved ridge of the likelihood is straightened.
    The bounds apply to (value - offset) / unit.

    Parameters
    ----------
    name, lower, upper, unit, offset
        As above.
    link
        "log" suits a positive parameter, "persistence" one just below 1, and "asinh" one of either
        sign and any size.

    Examples
    --------
    >>> Parameter("omega", 1e-4, 1.0, unit=1e-4, link="log").coordinate(1.0).item()
    0.0
    """

    name: str
    lower: float
    upper: float
    unit: float | Callable[[Values], Any] = 1.0
    offset: float | Callable[[Values], Any] = 0.0
    link: Literal["linear", "log", "asinh", "persistence"] = "linear"
    tied: bool = False  # its bounds meet by design, so that it is a function of the earlier ones
    with_options: "Parameter | None" = None  # what takes its place in a joint fit

    def within(self, lower: float, upper: float) -> "Parameter":
        return replace(self, lower=lower, upper=upper, with_options=None)

    def widened(self, **changes: Any) -> "Parameter":
        """The same on returns alone, and with these fields changed in a joint fit."""
        return replace(self, with_options=replace(self, **changes))

    def coordinate(self, scaled: Any) -> Any:
        with np.errstate(divide="ignore"):  # a bound at the end of a link's domain is infinite
            return _LINKS[self.link].forth(scaled)

    @property
    def dependent(self) -> bool:
        return callable(self.offset) or callable(self.unit)

    def frame(self, earlier: Values) -> tuple[Any, Any]:
        """The offset and the unit, given the earlier parameters."""
        return (
            self.offset(earlier) if callable(self.offset) else self.offset,
            self.unit(earlier) if callable(self.unit) else self.unit,
        )


def restricted(
    parameters: Sequence[Parameter], bounds: Mapping[str, tuple[float, float]]
) -> list[Parameter]:
    """The parameters, with other bounds for those that are named."""
    return [each.within(*bounds[each.name]) if each.name in bounds else each for each in parameters]


class Space:
    """Coordinates for the parameters that are not held fixed."""

    def __init__(
        self, names: Sequence[str], parameters: Sequence[Parameter], fixed: Mapping[str, float]
    ) -> None:
        self.names = list(names)
        self.fixed = dict(fixed)
        if missing := set(names) - set(fixed) - {each.name for each in parameters}:
            raise InputError(f"The model's `parameters` leave out {', '.join(sorted(missing))}.")
        if extra := {each.name for each in parameters} - set(names):
            raise InputError(f"The rule's parameter record leaves out {', '.join(sorted(extra))}.")
        self.free = [each for each in parameters if each.name not in fixed]
        self.lower = np.array([each.coordinate(each.lower) for each in self.free], dtype=float)
        self.upper = np.array([each.coordinate(each.upper) for each in self.free], dtype=float)

        # A search decodes thousands of times, so all that can be is done on whole tables.
        links = np.array([each.link for each in self.free])
        self._linked = {link: np.flatnonzero(links == link) for link in set(links) - {"linear"}}
        self._dependent = [each for each in self.free if each.dependent]
        frames = [(0.0, 1.0) if each.dependent else each.frame({}) for each in self.free]
        self._offsets, self._units = np.reshape(frames, (-1, 2)).T[:, :, None]
        self._rows = np.array([self.names.index(each.name) for each in self.free], dtype=int)
        self._held = np.array([[self.fixed.get(name, np.nan)] for name in self.names])

    def decode(self, points: Array) -> Array:
        """Parameters in the order of `names` (rows), for each point (columns)."""
        scaled = np.array(points, dtype=float, order="C")
        for link, rows in self._linked.items():
            scaled[rows] = _LINKS[link].back(scaled[rows])
        table = self._held.repeat(points.shape[1], axis=1)
        table[self._rows] = self._offsets + self._units * scaled
        if self._dependent:
            values = dict(zip(self.names, table, strict=True))  # views of the table's rows
            for parameter in self._dependent:
                offset, unit = parameter.frame(values)
                values[parameter.name][:] = offset + unit * values[parameter.name]
        return table

    def encode(self, params: Values) -> Array:
        """The point of the box that is nearest to `params`."""
        if missing := [each.name for each in self.free if each.name not in params]:
            raise InputError(f"A starting point has no value for {', '.join(missing)}.")
        values = dict(self.fixed)
        point = {}
        for parameter in sorted(self.free, key=lambda each: each.dependent):
            offset, unit = parameter.frame(values)
            scaled = (params[parameter.name] - offset) / unit
            scaled = min(max(scaled, parameter.lower), parameter.upper)
            values[parameter.name] = offset + unit * scaled
            point[parameter.name] = parameter.coordinate(scaled)
        return np.array([point[each.name] for each in self.free], dtype=float)

    def values(self, point: Array) -> dict[str, float]:
        """The parameters at one point, by name."""
        return dict(zip(self.names, self.decode(point[:, None])[:, 0].tolist(), strict=True))

    def on_bound(self, point: Array) -> np.typing.NDArray[np.bool_]:
        return np.minimum(point - self.lower, self.upper - point) < 1e-9
