"""Simulated returns that let a chapter run when its data set has not been fetched."""

import numpy as np
import pandas as pd

from scorejump.data.daily.reader import as_returns
from scorejump.data.sessions import weekdays

_DRIFT = 3e-4
_ALPHA, _LEVERAGE, _BETA = 0.02, 0.12, 0.90
# Jump sizes are in units of the day's diffusive volatility, so the variance stays stationary.
_JUMPS_A_DAY, _JUMP_MEAN, _JUMP_SD = 0.02, -1.5, 2.0


def simulate_returns(start: str, end: str, volatility: float, seed: int) -> pd.Series:
    """A GJR-GARCH path with Poisson-normal jumps, on weekdays, at about this daily volatility."""
    days = weekdays(start, end)
    generator = np.random.default_rng(seed)
    counts = generator.poisson(_JUMPS_A_DAY, len(days))
    jumps = generator.normal(_JUMP_MEAN * counts, _JUMP_SD * np.sqrt(counts))
    shocks = generator.standard_normal(len(days)) + jumps - _JUMPS_A_DAY * _JUMP_MEAN
    shocks /= np.sqrt(1 + _JUMPS_A_DAY * (_JUMP_MEAN**2 + _JUMP_SD**2))

    variance = volatility**2
    omega = variance * (1 - _ALPHA - _LEVERAGE / 2 - _BETA)
    surprises = np.empty(len(days))
    for day, shock in enumerate(shocks):
        surprises[day] = surprise = np.sqrt(variance) * shock
        variance = omega + (_ALPHA + _LEVERAGE * (surprise < 0)) * surprise**2 + _BETA * variance
    return as_returns(_DRIFT + surprises, days)
