"""Losses that rank risk forecasts, and the set of models that the data cannot rank."""

from typing import Any

import numpy as np
import pandas as pd

from scorejump.risk.levels import side_of, tail_probability

_SMALLEST_SHORTFALL = 1e-6


def quantile_loss(realised: Any, var: Any, level: Any) -> Any:
    """The tick loss, whose expectation is lowest at the true quantile."""
    return (level - (realised < var)) * (realised - var)


def shortfall_loss(realised: Any, var: Any, es: Any, level: Any) -> Any:
    """(var - x)+ / (level |es|) + var / es + log |es| - 1.

    Its expectation is lowest at the true VaR and expected shortfall together. It is defined for
    a negative shortfall only, so a forecast of none is scored as a tiny one. In the upper tail
    the signs are reversed.
    """
    side, level = side_of(level), tail_probability(level)
    realised, var, size = side * realised, side * var, np.maximum(-side * es, _SMALLEST_SHORTFALL)
    return (np.maximum(var - realised, 0) / level - var) / size + np.log(size) - 1


def variance_loss(proxy: Any, variance: Any) -> Any:
    """QLIKE, whose expectation is lowest at the true variance for any unbiased proxy of it."""
    return np.log(variance) + proxy / variance


def confidence_set_pvalues(losses: pd.DataFrame, seed: int, replications: int = 2000) -> pd.Series:
    """Each column's Model Confidence Set p-value: it is in the set at any size below that.

    Columns that differ only by a constant would make the statistic 0 / 0. The best of such a
    group stands for it, and shares its p-value with its equals. The rest of the group get zero,
    as does a column with a loss that is not finite.
    """
    from arch.bootstrap import MCS

    finite = losses.loc[:, np.isfinite(losses).all()]
    leaders: dict[str, list[str]] = {}
    for name in finite.mean().sort_values(kind="stable").index:
        rounding = 1e-12 * finite[name].abs().max()
        for leader, equals in leaders.items():
            gap = finite[name] - finite[leader]
            if np.ptp(gap) <= rounding:
                equals += [name] if gap.abs().max() <= rounding else []
                break
        else:
            leaders[name] = [name]

    found = dict.fromkeys(leaders, 1.0)
    if len(leaders) > 1:
        procedure = MCS(finite[list(leaders)], size=0.1, reps=replications, seed=seed)
        procedure.compute()
        found = procedure.pvalues["Pvalue"].to_dict()
    shared = {name: found[leader] for leader, equals in leaders.items() for name in equals}
    return pd.Series(shared, losses.columns, dtype=float).fillna(0.0)
