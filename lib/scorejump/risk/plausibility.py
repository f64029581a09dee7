"""Forecasts that no user should act on, whatever the likelihood of the fit behind them."""

from collections.abc import Sequence

import numpy as np

from scorejump.numerics.compiled import Array
from scorejump.risk.levels import side_of, tail_probability

_LARGEST_VAR = 3.0  # of a single day, over the largest move in the sample
_DEEPEST_SHORTFALL = 5.0
_LEAST_VOLATILITY = 0.02  # of the first day, over the sample's
_FAR_TAIL = 0.05  # this far out, the quantile itself is a loss for any real asset
_ENOUGH_RETURNS = 100  # to know how large a move is usual


def implausibility(risk: Array, variance: float, levels: Sequence[float], past: Array) -> str:
    """What is wrong with a risk array and its first day's `variance`, or an empty string."""
    if not np.isfinite(risk).all():
        return "the variance has exploded, and the forecast is not a number"
    if len(past) >= _ENOUGH_RETURNS:
        var, largest = np.abs(risk[..., 0]).max(), np.abs(past).max()
        if var > _LARGEST_VAR * largest:
            return (
                f"the variance has exploded: a day's VaR has size {var:.3g}, and the largest "
                f"move in the sample {largest:.3g}"
            )
        if variance < _LEAST_VOLATILITY**2 * past.var():
            return (
                f"the variance has collapsed: the next day's volatility is {variance**0.5:.3g}, "
                f"and the sample's {past.std():.3g}"
            )
    var, es = side_of(levels) * risk[0, :, :2].T
    if (es >= 0).any() or (var[tail_probability(levels) < _FAR_TAIL + 1e-9] >= 0).any():
        return "the mean return outweighs the volatility, so that the next day's tail is a gain"
    return ""


def first_wild_shortfall(risk: Array, past: Array) -> int | None:
    """The first day ahead whose shortfall is far beyond both its VaR and any past move."""
    usual = np.maximum(np.abs(risk[..., 0]), np.abs(past).max())
    wild = (np.abs(risk[..., 1]) > _DEEPEST_SHORTFALL * usual).any(axis=1)
    return int(wild.argmax()) if wild.any() and len(past) >= _ENOUGH_RETURNS else None
