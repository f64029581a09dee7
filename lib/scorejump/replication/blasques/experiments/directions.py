"""Whether the updates of t-GAS and t-GARCH head for the true variance."""

from collections.abc import Sequence

import numpy as np
from scipy import special

from scorejump.models.result import Fit
from scorejump.numerics.compiled import Array
from scorejump.replication.blasques.experiments.stochastic_volatility import Path, Process

HIGH = 0.9  # the quantile above which the paper calls a true variance high

_EVERY = 5  # days: neighbours have nearly the same variances, and would add little


def _updates(fit: Fit, path: Path, skip: int) -> tuple[Array, Array]:
    """The filtered variance on the days that count, and its next step."""
    filtered = fit.model.rule.filter(fit.vector[:, None], path.returns)[0][skip:, 0, 0]
    return filtered[:-1:_EVERY], np.diff(filtered)[::_EVERY]


def _news(fit: Fit, h: Array, step: Array) -> Array:
    """The part of a step that is not the pull to the long-run level."""
    return h + step - fit.model.without_news(dict(fit.params), h)


def directions(fit: Fit, path: Path, process: Process, skip: int) -> dict[str, float]:
    """How often a linear filter's update heads for the true variance, and how far it strays.

    A mean step averages over the day's return, given the true and the filtered variance.
    """
    (h, step), f = _updates(fit, path, skip), path.variance[skip::_EVERY]
    rule, params = fit.model.rule, fit.vector[:, None]
    mean = sum(
        weight * (rule.step(params, h[None], np.sqrt(f) * shock)[0] - h)
        for shock, weight in zip(*process.quadrature(), strict=True)
    )
    right, on_average = step * (f - h) > 0, mean * (f - h) > 0
    rank = special.ndtr(np.log(f) / process.spread)
    return {
        "right": right.mean(),
        "right_on_average": on_average.mean(),
        "right_when_high": on_average[rank > HIGH].mean(),
        "wrong_size": np.sqrt(np.mean(step[~right] ** 2)),
        "actual_when_high": right[rank > HIGH].mean(),
        "right_in_top_quarter": on_average[rank > 0.75].mean(),
        "right_in_top_half": on_average[rank > 0.5].mean(),
        "right_when_low": on_average[rank < 1 - HIGH].mean(),
    }


def opposite_share(fits: Sequence[Fit], path: Path, skip: int) -> float:
    """The share of days on which two filters read the return as news of opposite signs."""
    first, second = (_news(fit, *_updates(fit, path, skip)) for fit in fits)
    return float(np.mean(first * second < 0))
