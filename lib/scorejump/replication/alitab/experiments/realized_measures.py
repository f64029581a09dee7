"""How well realized measures recover a known truth, and how real ones depend on their past."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtri

from scorejump.errors import InputError
from scorejump.execution import run_blocks
from scorejump.realized.days import measure_days
from scorejump.realized.simulation import MINUTES, as_days, diffusion
from scorejump.realized.threshold import ctz_statistic

LEVELS = (0.05, 0.01, 0.001)
INTERVALS = MINUTES // 5
# Each design's `smile`, and the standard deviation of its noise over that of a minute's return.
DESIGNS = {"Constant variance": (0, 0), "Noise": (0, 0.5), "Busy open and close": (4, 0)}
FEWEST_DAYS = 20
_BLOCK = 2000


def rejections(ctz: Any) -> pd.Series:
    """The share of days on which the test rejects, by level."""
    return pd.Series({level: np.mean(ctz > -ndtri(level)) for level in LEVELS})


def rate_error(rate: Any, days: int) -> Any:
    """The standard error of a share of so many independent days."""
    return np.sqrt(rate * (1 - rate) / days)


def _without_jumps(design: str, days: int, seed: tuple[int, int]) -> pd.Series:
    generator = np.random.default_rng(seed)
    smile, noise = DESIGNS[design]
    returns = diffusion(np.ones(days), generator, smile)
    paths = as_days(returns, generator.normal(0, noise / np.sqrt(MINUTES), (days, MINUTES + 1)))
    minutes = np.diff([path.log_prices for path in paths])
    measures = measure_days(paths).assign(rv1=np.sum(minutes**2, axis=1))
    parts = {
        "mean": measures[["rv1", "rv5", "rv", "rbv", "tbpv"]].mean(),
        "deviation": measures[["rv"]].std(),
        "five minutes": rejections(measures["ctz"]),
        "one minute": rejections(ctz_statistic(minutes)),
    }
    return pd.concat(parts)


def _with_jumps(case: tuple[int, float], days: int, seed: tuple[int, int]) -> pd.Series:
    generator = np.random.default_rng(seed)
    count, size = case
    returns = diffusion(np.ones(days), generator)
    intervals = generator.random((days, INTERVALS)).argsort(axis=1)[:, :count]
    minutes = 5 * intervals + generator.integers(5, size=intervals.shape)
    sizes = generator.choice([-size, size], intervals.shape) / np.sqrt(INTERVALS)
    returns[np.arange(days)[:, None], minutes] += sizes
    measures = measure_days(as_days(returns))
    found = measures["jumps"]
    return pd.Series(
        {
            "detected": (found > 0).mean(),
            "counted": (found == count).mean(),
            "crv": measures["crv"].mean(),
            "rbv": measures["rbv"].mean(),
            "deviation": measures[["crv", "rbv"]].std().sum(),  # bounds that of their difference
        }
    )


def _averaged(
    block: Callable[..., pd.Series], cases: Sequence[Any], days: int, seed: int
) -> pd.DataFrame:
    blocks = -(-days // _BLOCK)
    tasks = [(case, days // blocks, (seed, number)) for case in cases for number in range(blocks)]
    results = pd.DataFrame(run_blocks(block, tasks, "Simulated days"))
    return results.groupby(np.arange(len(tasks)) // blocks).mean().set_axis(pd.Index(cases))


def without_jumps(days: int, seed: int) -> pd.DataFrame:
    """By design, on days of unit variance: the estimators' means, and the test's size."""
    return _averaged(_without_jumps, list(DESIGNS), days, seed)


def with_jumps(counts: Sequence[int], sizes: Sequence[float], days: int, seed: int) -> pd.DataFrame:
    """What is measured on days of unit continuous variance, by the count and size of their jumps.

    Sizes are in standard deviations of a five-minute return. No two jumps share an interval.
    """
    return _averaged(_with_jumps, [(count, size) for count in counts for size in sizes], days, seed)


def periods(measures: pd.DataFrame, as_in_paper: bool) -> dict[str, pd.DataFrame]:
    """The paper's two periods as far as the data go and the years since, or else two halves."""
    if len(measures) < FEWEST_DAYS:
        raise InputError(
            f"This chapter needs {FEWEST_DAYS} days with a return, and there are {len(measures)}."
        )
    half = len(measures) // 2
    parts = [measures.iloc[:half], measures.iloc[half:]] if half >= 250 else [measures]
    if as_in_paper:
        spans = [(None, "2007-06-28"), ("2007-07-02", "2011-06-28"), ("2011-06-29", None)]
        parts = [measures.loc[first:last] for first, last in spans]
    return {f"{part.index[0]:%b %Y} to {part.index[-1]:%b %Y}": part for part in parts}


def autocorrelations(series: pd.Series, lags: int = 60) -> pd.DataFrame:
    """By lag: the autocorrelation `value`, and the half-widths of two 95% bands about zero.

    `plain` holds for independent days. `robust` holds for uncorrelated days whose variance moves.
    """
    centred = (series - series.mean()).to_numpy()
    total = centred @ centred or np.nan
    index = pd.RangeIndex(1, min(lags, len(series) // 4) + 1, name="lag")
    products = [centred[lag:] * centred[:-lag] / total for lag in index]
    columns = {
        "value": [each.sum() for each in products],
        "plain": ndtri(0.975) / np.sqrt(len(series)),
        "robust": [ndtri(0.975) * np.sqrt(each @ each) for each in products],
    }
    return pd.DataFrame(columns, index=index)


def significant_lags(spans: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """By period (rows): the `lags` tested, and how many autocorrelations are significant.

    `plain` and `robust` count the returns' outside each band. A variance's are counted above it.
    """
    rows = {}
    for title, part in spans.items():
        returns = autocorrelations(part["return"])
        row = {"lags": len(returns)}
        for band in ("plain", "robust"):
            row[band] = (returns["value"].abs() > returns[band]).sum()
        for name in ("rv", "crv", "jrv"):
            row[name] = autocorrelations(part[name]).eval("value > plain").sum()
        rows[title] = row
    return pd.DataFrame(rows).T
