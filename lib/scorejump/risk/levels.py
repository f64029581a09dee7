"""Probability levels. One above a half is in the upper tail, where a short position loses."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from scorejump.errors import InputError, require_count


def side_of(level: Any) -> Any:
    """1 for the lower tail, and -1 for the upper."""
    return np.where(np.asarray(level) > 0.5, -1.0, 1.0)


def tail_probability(level: Any) -> Any:
    return np.minimum(level, 1 - np.asarray(level))


def checked_levels(levels: float | Sequence[float], horizon: int, paths: int) -> tuple[float, ...]:
    require_count("horizon", horizon)
    require_count("paths", paths)
    values = np.unique(np.asarray(levels, dtype=float))
    if not (len(values) and ((values > 0) & (values < 1)).all()):
        raise InputError(
            f"A level is a probability above 0 and below 1, but got {levels}. "
            "For a 99% VaR give 0.01, or 0.99 for a short position."
        )
    rarest = values[tail_probability(values).argmin()]
    if horizon > 1 and paths < (needed := round(5 / tail_probability(rarest))):
        raise InputError(f"The level {rarest:.12g} needs at least {needed:.7g} paths.")
    return tuple(values.tolist())
