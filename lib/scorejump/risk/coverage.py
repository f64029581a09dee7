"""Likelihood-ratio tests of a sequence of VaR hits. All work in logs, with 0 log 0 = 0."""

from typing import Any

import numpy as np
from scipy import special, stats


def _loglikelihood(days: int, hits: int, probability: float | None = None) -> float:
    """Of independent hits, at `probability` or else at its estimate."""
    if probability is None:
        probability = hits / days if days else 0.0
    return float(special.xlogy(hits, probability) + special.xlog1py(days - hits, -probability))


def kupiec(days: int, hits: int, level: float) -> float:
    """Whether hits come at the rate `level`. Chi-squared with one degree of freedom."""
    return max(2 * (_loglikelihood(days, hits) - _loglikelihood(days, hits, level)), 0.0)


def independence(n00: int, n01: int, n10: int, n11: int) -> float:
    """Whether a hit is as likely after a hit as after none; n_ij counts i followed by j."""
    markov = _loglikelihood(n00 + n01, n01) + _loglikelihood(n10 + n11, n11)
    return max(2 * (markov - _loglikelihood(n00 + n01 + n10 + n11, n01 + n11)), 0.0)


def coverage_tests(hits: Any, level: float) -> dict[str, float]:
    """Kupiec's test, the independence test, and their sum: conditional coverage."""
    hits = np.asarray(hits, dtype=int)
    days, count = len(hits), int(hits.sum())
    rate = kupiec(days, count, level)
    clustering = independence(*np.bincount(2 * hits[:-1] + hits[1:], minlength=4))
    row = {"days": days, "hits": count, "hit_rate": count / days}
    for name, statistic, degrees in [
        ("kupiec", rate, 1),
        ("independence", clustering, 1),
        ("conditional", rate + clustering, 2),
    ]:
        row |= {name: statistic, f"{name}_p": float(stats.chi2.sf(statistic, degrees))}
    return row
