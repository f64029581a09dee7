"""The settings of a rolling backtest, and what one block of it yields."""

from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

import numpy as np

from scorejump.errors import InputError, require_count
from scorejump.estimation.sample import MIN_RETURNS, Sample
from scorejump.numerics.compiled import Array
from scorejump.risk.estimates import MEASURES, Estimates
from scorejump.risk.levels import checked_levels


@dataclass(frozen=True)
class Design:
    window: int
    horizon: int = 5
    levels: tuple[float, ...] = (0.01, 0.05)
    paths: int = 100_000
    refit_every: int = 1

    def __post_init__(self) -> None:
        require_count("window", self.window)
        require_count("refit_every", self.refit_every)
        object.__setattr__(self, "levels", checked_levels(self.levels, self.horizon, self.paths))
        if self.window < MIN_RETURNS:
            raise InputError(f"The window must hold at least {MIN_RETURNS} returns.")

    @property
    def block(self) -> int:
        """Origins from one fresh start to the next: 50, or five refits if that is longer."""
        return self.refit_every * max(-(-50 // self.refit_every), 5)

    def windows(self, sample: Sample) -> list[Sample]:
        """Every window of `sample` that is followed by a day to forecast."""
        return [sample[day : day + self.window] for day in range(len(sample) - self.window)]


class Block(NamedTuple):
    """Forecasts from consecutive origins, which are the first axis of each array."""

    risk: Array
    log_score: Array  # the log density given to the next day's return
    variance: Array  # of that return
    exploded: Any
    source: Any  # where each origin's forecast came from: a key of SOURCES
    error: Array  # the numerical standard error of `risk`

    @classmethod
    def empty(cls, origins: int, design: Design, source: str) -> "Block":
        risk = np.full((origins, design.horizon, len(design.levels), len(MEASURES)), np.nan)
        exploded = np.zeros((origins, design.horizon), dtype=int)
        log_score, variance = np.full((2, origins), np.nan)
        sources = np.full(origins, source, dtype=object)
        return cls(risk, log_score, variance, exploded, sources, np.zeros(risk.shape))

    def record(self, origin: int, found: Estimates, paths: int) -> None:
        self.risk[origin], self.error[origin] = (each[..., : len(MEASURES)] for each in found[:2])
        self.variance[origin] = found.values[0, 0, -1] ** 2
        self.exploded[origin] = found.exploded_among(paths)


SOURCES = {
    "fitted": "a confirmed maximum",
    "narrowed": "a confirmed maximum within the model's narrow bounds",
    "carried": "no maximum, so the last confirmed parameters",
    "unconfirmed": "no maximum and none before it, so the best point found",
    "historical": "historical simulation",
}


class Forecaster(Protocol):
    @property
    def label(self) -> str: ...

    def forecast(self, sample: Sample, design: Design, generator: np.random.Generator) -> Block:
        """Forecasts from each of `design.windows(sample)`, using no later return."""
