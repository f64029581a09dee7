"""The two adjustments that depend on the sample, and so are not in the daily measures."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from scorejump.errors import InputError


def clean_extremes(variance: pd.Series, window: int = 200, deviations: float = 4.0) -> pd.Series:
    """Cap each day at the mean plus so many standard deviations of the `window` days before it.

    Only earlier days count, so cleaning a whole series looks nothing ahead. They count as they
    were measured, which lets the cap rise with a lasting change. Days with under a quarter of a
    window behind them are left alone.
    """
    if window < 8 or not deviations > 0:
        raise InputError("Cleaning needs a window of at least 8 days, and positive deviations.")
    past = variance.shift().rolling(window, min_periods=window // 4)
    return variance.clip(upper=past.mean() + deviations * past.std())


def overnight_factor(returns: ArrayLike, variance: ArrayLike) -> float:
    """What lifts the mean of an open-to-close `variance` to that of the squared daily `returns`.

    Multiply variances by it, and jump sizes by its root. Days that lack either figure are skipped.
    A backtest should pass only the days that it has seen.
    """
    if isinstance(returns, pd.Series) and isinstance(variance, pd.Series):
        returns, variance = returns.align(variance, join="inner")
    squares, measured = np.asarray(returns, dtype=float) ** 2, np.asarray(variance, dtype=float)
    if squares.shape != measured.shape:
        raise InputError(f"There are {squares.size} returns, but {measured.size} variances.")
    both = np.isfinite(squares + measured)
    if not measured[both].sum() > 0:
        raise InputError("No day has both a close-to-close return and a positive variance.")
    return float(squares[both].sum() / measured[both].sum())
