"""How far one side of a comparison leads, with a 95% interval.

A gap is positive when the side that a claim favours is ahead.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import fft, stats

from scorejump.report.text import fixed, number

SIZE = 0.05
FEW_DEGREES = 2  # with which an interval is over twice as wide as the normal one, and erratic

_RESAMPLES = 2000
# Resampling only evaluates an integral, so the same losses should get the same interval.
_RESAMPLING_SEED = 0


@dataclass(frozen=True)
class Gap:
    """An estimate and its interval, in `unit`.

    `may_rise` and `may_fall` say why the gap could lie beyond that end of the interval, as when
    a better search might improve one side's fit.
    """

    estimate: float
    low: float
    high: float
    unit: str = ""
    median: float | None = None
    may_rise: str = ""
    may_fall: str = ""
    degrees: float = np.inf  # of the Student's t behind the interval

    @classmethod
    def of(cls, estimate: float, std_err: float, unit: str = "", degrees: float = np.inf) -> Self:
        """From a standard error. With a missing one, the interval is the whole line."""
        reach = _critical(SIZE, degrees) * std_err
        reach = reach if np.isfinite(reach) else np.inf
        return cls(float(estimate), estimate - reach, estimate + reach, unit, degrees=degrees)

    @property
    def sign(self) -> int:
        """1 if the favoured side is surely ahead, -1 if it is surely behind, and else 0."""
        if self.low > 0 and not self.may_fall:
            return 1
        return -1 if self.high < 0 and not self.may_rise else 0

    @property
    def doubt(self) -> str:
        """Why an interval that excludes zero decides nothing."""
        return self.may_fall if self.low > 0 else self.may_rise if self.high < 0 else ""

    def __neg__(self) -> Self:
        median = None if self.median is None else -self.median
        ends: dict[str, Any] = {"low": -self.high, "high": -self.low}
        doubts: dict[str, Any] = {"may_rise": self.may_fall, "may_fall": self.may_rise}
        return replace(self, estimate=-self.estimate, median=median, **ends, **doubts)

    def times(self, factor: float) -> Self:
        """In other units, by a positive factor."""
        median = None if self.median is None else factor * self.median
        estimate, low, high = factor * self.estimate, factor * self.low, factor * self.high
        return replace(self, estimate=estimate, low=low, high=high, median=median)

    def plus(self, constant: float) -> Self:
        """With a known amount added, such as a penalty for parameters."""
        median = None if self.median is None else self.median + constant
        estimate, low, high = self.estimate + constant, self.low + constant, self.high + constant
        return replace(self, estimate=estimate, low=low, high=high, median=median)

    def within(self, margin: float) -> Self:
        """By how much it stays within `margin` of zero, on the side that it strays to."""
        return (-self if self.estimate > 0 else self).plus(margin)

    def with_noise(self, std_err: float) -> Self:
        """Widened by an independent error of simulation or of search."""
        reach = _critical(SIZE, np.inf) * (std_err if np.isfinite(std_err) else np.inf)
        below, above = np.hypot([self.estimate - self.low, self.high - self.estimate], reach)
        return replace(self, low=self.estimate - below, high=self.estimate + above)

    def with_doubts(self, *, favoured: str = "", rival: str = "") -> Self:
        """With the reasons, if any, why either side might do better than we found."""
        return replace(self, may_rise=favoured or self.may_rise, may_fall=rival or self.may_fall)

    def among(self, count: int) -> Self:
        """Widened by Bonferroni's rule, for when any one of `count` gaps could decide."""
        factor = _critical(SIZE / count, self.degrees) / _critical(SIZE, self.degrees)
        low, high = (self.estimate + factor * (end - self.estimate) for end in self.interval)
        return replace(self, low=low, high=high)

    @property
    def interval(self) -> tuple[float, float]:
        return float(self.low), float(self.high)

    def __str__(self) -> str:
        """Such as "behind by 75 BIC points (95% interval −20 to 170)"."""
        if np.isnan(self.estimate):
            return "not measured"
        side, gap = ("behind", -self) if self.estimate < 0 else ("ahead", self)
        shown = gap._digits
        notes = [f"95% interval {shown(gap.low)} to {shown(gap.high)}"]
        if not np.isfinite(gap.high - gap.low):
            notes = ["too few observations for an interval"]
        elif gap.degrees <= FEW_DEGREES:
            notes[0] += ", from very few independent observations"
        if gap.median is not None:
            notes.append(f"median {number(gap.median, 2)}")
        unit = self.unit if self.unit.startswith("%") else f" {self.unit}".rstrip()
        size = shown(gap.estimate) if shown(gap.estimate).strip("0.") else number(gap.estimate, 1)
        text = f"{side} by {size}{unit} ({'; '.join(notes)})"
        return f"{text}, but {self.doubt}" if self.doubt else text

    def _digits(self, value: float) -> str:
        """To the second digit of the interval's reach, which is as much as is known."""
        reach = (self.high - self.low) / 2
        if not 1e-4 < reach < 1e6:
            return number(value, 2)
        return fixed(value, max(1 - int(np.floor(np.log10(reach))), 0))


def mean_gap(differences: ArrayLike, unit: str = "", *, independent: bool = False) -> Gap:
    """The mean of paired differences: the rival's losses less the favoured side's.

    Differences in the order of time get a Diebold-Mariano interval. Its variance comes from the
    slowest cosines of the series, with Student's t for their number, as Lazarus, Lewis, Stock and
    Watson advise for persistent data. Simulated paths are `independent`.
    """
    values = np.asarray(differences, dtype=float)
    count = len(values)
    if count < (2 if independent else 4) or not np.isfinite(values).all():
        return Gap(float(values.mean()) if count else np.nan, -np.inf, np.inf, unit)
    degrees = count - 1 if independent else _cosines(values)
    # With every cosine, this is the ordinary sample variance.
    variance = np.mean(fft.dct(values, norm="ortho")[1 : degrees + 1] ** 2)
    return Gap.of(values.mean(), np.sqrt(variance / count), unit, degrees)


def heavy_tailed_gap(differences: ArrayLike, unit: str = "", *, independent: bool = False) -> Gap:
    """`mean_gap` with the median beside it, for losses that a few cases may dominate."""
    gap = mean_gap(differences, unit, independent=independent)
    return replace(gap, median=float(np.median(np.asarray(differences, dtype=float))))


def median_gap(differences: ArrayLike, unit: str = "") -> Gap:
    """The median of independent differences, with the interval of the sign test."""
    values = np.asarray(differences, dtype=float)
    ends = np.array(stats.quantile_test(values).confidence_interval(1 - SIZE), dtype=float)
    low, high = np.where(np.isnan(ends), [-np.inf, np.inf], ends)
    return Gap(float(np.median(values)), low, high, unit)


def smooth_gap(
    function: Callable[[pd.Series], float],
    terms: pd.DataFrame,
    unit: str = "",
    *,
    independent: bool = False,
) -> Gap:
    """A smooth `function` of the columns' means, such as a ratio, by the delta method."""
    means = terms.mean(skipna=False)
    influence = pd.Series(function(means), terms.index, dtype=float)
    for name, step in (1e-4 * terms.std() / np.sqrt(len(terms))).items():
        if step > 0:
            nudge = step * (means.index == name)
            slope = (function(means + nudge) - function(means - nudge)) / (2 * step)
            influence += slope * (terms[name] - means[name])
    return mean_gap(influence, unit, independent=independent)


def bootstrap_gap(
    statistic: Callable[[Any], float], rows: Any, unit: str = "", *, block: float
) -> Gap:
    """Any `statistic` of an array or table, by a stationary bootstrap of its rows.

    `block` is the mean number of neighbouring rows kept together, and 1 for independent ones.
    """
    from arch.bootstrap import StationaryBootstrap

    resampler = StationaryBootstrap(max(round(block), 1), rows, seed=_RESAMPLING_SEED)
    draws = [statistic(each) for (each,), _ in resampler.bootstrap(_RESAMPLES)]
    low, high = np.quantile(draws, [SIZE / 2, 1 - SIZE / 2])
    estimate = float(statistic(rows))
    return Gap(estimate, min(low, estimate), max(high, estimate), unit)


def _cosines(values: np.ndarray) -> int:
    """The authors' rule, or fewer if the series is so persistent that its spectrum falls sooner."""
    centred, count = values - values.mean(), len(values)
    persistence = centred[1:] @ centred[:-1] / (centred @ centred or 1.0)
    return max(min(int(0.4 * count ** (2 / 3)), round(count * (1 - persistence) / (2 * np.pi))), 1)


def _critical(size: float, degrees: float) -> float:
    return float(stats.t.isf(size / 2, degrees))
