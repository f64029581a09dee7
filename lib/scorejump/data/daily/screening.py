"""Signs that a series was read as written but is not what the models expect."""

import numpy as np
import pandas as pd

_LONGEST_DAILY_STEP = 4
# The Spring Festival has closed Shanghai for twelve days.
_LONGEST_CLOSURE = 14
_FROZEN_DAYS = 5
_RISES_IN_A_ROW = 20
# A three-for-two split is a log return of -0.405; the crash of 1987 was -0.229.
_LEAP = 0.33
_SPLIT_RATIOS = np.array([1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 10, 15, 20, 25, 30, 40, 50, 100])


def screen(returns: pd.Series) -> list[str]:
    """A sentence for each kind of trouble, naming its worst case."""
    days, values = np.asarray(returns.index, dtype="datetime64[D]"), returns.to_numpy()
    found = (_spacing(days), _leap(days, values), _frozen(days, values), _never_falls(values))
    return [sentence for sentence in found if sentence]


def _others(count: int) -> str:
    return f" It is the worst of {count:,} such cases." if count > 1 else ""


def _spacing(days: np.ndarray) -> str | None:
    steps = np.diff(days).astype(int)
    if not steps.size:
        return None
    if (usual := np.median(steps)) > _LONGEST_DAILY_STEP:
        return (
            f"The data are not daily: the dates are typically {usual:.0f} days apart, "
            "and the models treat each step as one trading day."
        )
    if (worst := steps.max()) <= _LONGEST_CLOSURE:
        return None
    at = steps.argmax()
    return (
        f"There is a gap of {worst} days from {days[at]} to {days[at + 1]}, which the models "
        f"treat as one trading day.{_others(int(np.sum(steps > _LONGEST_CLOSURE)))}"
    )


def _leap(days: np.ndarray, values: np.ndarray) -> str | None:
    sizes = np.abs(values)
    # The lower quantile keeps a leap from raising its own bar in a short series.
    leaps = np.sum(sizes > max(_LEAP, 10 * np.quantile(sizes, 0.5, method="lower")))
    if not leaps:
        return None
    at = sizes.argmax()
    misses = np.abs(np.log(_SPLIT_RATIOS) - sizes[at])
    ratio = _SPLIT_RATIOS[misses.argmin()]
    cause = "is so large that it may be a bad value or an unadjusted split"
    # Shares are merged only in whole numbers.
    if misses.min() < 0.06 and (values[at] < 0 or ratio.is_integer()):
        shares = f"{ratio:g}-for-1" if values[at] < 0 else f"1-for-{ratio:g}"
        cause = f"looks like an unadjusted {shares} split"
    return (
        f"The log return of {values[at]:.2f} on {days[at]} {cause}, "
        f"which the models would take for a jump.{_others(leaps)}"
    )


def _frozen(days: np.ndarray, values: np.ndarray) -> str | None:
    edges = np.flatnonzero(np.diff(np.concatenate([[False], values == 0, [False]])))
    starts, lengths = edges[::2], edges[1::2] - edges[::2]
    stretches = int(np.sum(lengths >= _FROZEN_DAYS))
    if not stretches:
        return None
    start, length = starts[lengths.argmax()], lengths.max()
    return (
        f"The price is frozen for {length} days, from {days[start]} to "
        f"{days[start + length - 1]}, which pulls the estimated variance down.{_others(stretches)}"
    )


def _never_falls(values: np.ndarray) -> str | None:
    if np.any(values < 0) or np.sum(values > 0) < _RISES_IN_A_ROW:
        return None
    return "No return is below zero, so the column may not hold what it was read as."
