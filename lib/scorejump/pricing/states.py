"""What a model's states are, as its law shows: the pricers space them accordingly."""

from typing import Any, NamedTuple

import numpy as np

from scorejump.distributions.poisson_normal import HIGHEST_INTENSITY
from scorejump.filters.recursion import FilteredPath
from scorejump.numerics.compiled import Array

# Past twice the highest admitted intensity, the mixture's terms no longer add up to a density.
_CEILING = 2 * HIGHEST_INTENSITY
_PROBE, _FAR_BELOW_ZERO = 2.0, -30.0


class StateKinds(NamedTuple):
    """Each field has an entry for each state variable."""

    in_levels: Any  # whether it must be positive, like a variance and unlike its logarithm
    ceilings: Array  # finite for an intensity or its logarithm

    @classmethod
    def of(cls, filtered: FilteredPath) -> "StateKinds":
        path = filtered.states[np.isfinite(filtered.states).all(axis=1)]

        def laws(value: float) -> Any:
            """With each state in turn at this value."""
            states = np.where(np.eye(path.shape[1], dtype=bool), value, path[0][:, None])
            return filtered.rule.laws(filtered.params, states)

        with np.errstate(all="ignore"):
            negative, chi = laws(_FAR_BELOW_ZERO), laws(_PROBE).chi
        valid = (negative.h > 0) & (negative.chi >= 0) & (negative.tau2 >= 0)
        is_intensity = [np.isclose(chi, each, rtol=1e-12) for each in (_PROBE, np.exp(_PROBE))]
        moves = chi != negative.chi
        ceilings = np.select(is_intensity, [_CEILING, np.log(_CEILING)], np.inf)
        return cls(~valid & (path > 0).all(axis=0), np.where(moves, ceilings, np.inf))
