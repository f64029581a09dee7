"""Tests of a sequence of VaR hits. The likelihood ratios work in logs, with 0 log 0 = 0."""

from typing import Any

import numpy as np
from scipy import special, stats

_FEWEST_HITS = 5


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


def overlap_tests(hits: Any, level: float, horizon: int) -> dict[str, float]:
    """p-values of the rate and of independence that allow for forecasts `horizon` days ahead.

    Under the right model, hits less than `horizon` days apart may still be correlated. Kupiec's
    statistic is divided by the factor by which that raises the count's variance. Independence is
    tested exactly on each series of every `horizon`-th day, with Bonferroni's correction.
    """
    hits = np.asarray(hits, dtype=int)
    centred = hits - hits.mean()
    covariance = sum(centred[lag:] @ centred[:-lag] for lag in range(1, horizon))
    # A few hits say little of their own clustering, so one more is added that lasts `horizon` days.
    runs = (2 * covariance + horizon - 1) / (centred @ centred + 1)
    rate = kupiec(len(hits), int(hits.sum()), level) / max(1 + runs, 1.0)
    clustering = []
    for series in (hits[first::horizon] for first in range(horizon)):
        before, after = series[:-1], series[1:]
        table = before @ after - 1, len(before), before.sum(), after.sum()
        clustering.append(stats.hypergeom.sf(*table) if before @ after else 1.0)
    return {
        "overlap_rate_p": float(stats.chi2.sf(rate, 1)),
        "overlap_independence_p": float(min(horizon * min(clustering), 1.0)),
    }


def shortfall_test(depths: Any, hits: Any, horizon: int) -> float:
    """The one-sided p-value that losses beyond the VaR are no deeper than forecast.

    `depths` are those losses over the forecast mean of them, so that their mean should be one.
    Hits less than `horizon` days apart count as one. Hall's transformation removes the skewness
    of the t statistic. NaN with fewer than five hits.
    """
    days = np.flatnonzero(hits)
    episodes = np.cumsum(np.diff(days, prepend=-horizon) >= horizon) - 1
    sums = np.bincount(episodes, np.asarray(depths)[days] - 1)
    if len(sums) < _FEWEST_HITS or not sums.std() > 0:
        return np.nan
    mean, skewness = sums.mean() / sums.std(ddof=1), stats.skew(sums)
    bent = mean + skewness * mean**2 / 3 + skewness**2 * mean**3 / 27 + skewness / (6 * len(sums))
    return float(stats.t.sf(len(sums) ** 0.5 * bent, len(sums) - 1))


def traffic_light(hits: Any, level: float) -> dict[str, Any]:
    """The Basel zone of the last 250 days: at 1%, green up to 4 hits, and red from 10."""
    hits = np.asarray(hits, dtype=int)[-250:]
    probability = float(stats.binom.cdf(hits.sum(), len(hits), level))
    zone = (
        "green"
        if probability < 0.95 or not hits.any()
        else "yellow"
        if probability < 0.9999
        else "red"
    )
    return {"days": len(hits), "hits": int(hits.sum()), "probability": probability, "zone": zone}
