"""Measures of simulated minute prices, for a chapter whose data set has not been fetched."""

import numpy as np
import pandas as pd

from scorejump.data.sessions import weekdays
from scorejump.realized.days import measure_days
from scorejump.realized.simulation import MINUTES, as_days, diffusion

_VARIANCE, _OVERNIGHT_SHARE, _DRIFT = 6e-5, 0.3, 2e-4
# Log variance is a slow factor plus a fast one, and both rise when the price falls.
_PERSISTENCE, _SHOCK, _LEVERAGE = np.array([0.985, 0.6]), np.array([0.12, 0.3]), -0.5
# Each jump raises the intensity, which then decays.
_JUMPS_A_DAY, _DECAY, _EXCITATION, _JUMP_MEAN, _JUMP_SD = 0.15, 0.95, 0.035, -5e-4, 6e-3


def simulate_measures(start: str, end: str, seed: int, level: float) -> pd.DataFrame:
    """Stochastic volatility with self-exciting jumps on weekdays, measured as real prices are."""
    dates = weekdays(start, end).rename("date")
    generator = np.random.default_rng(seed)
    returns = diffusion(np.ones(len(dates)), generator)
    nights = np.sqrt(_OVERNIGHT_SHARE) * generator.standard_normal(len(dates))
    news = np.sqrt(1 - _LEVERAGE**2) * generator.standard_normal((len(dates), 2))
    news += _LEVERAGE * returns.sum(axis=1, keepdims=True)
    factors, intensity = np.zeros(2), _JUMPS_A_DAY
    for day, minutes in enumerate(returns):
        volatility = np.sqrt(_VARIANCE * np.exp(factors.sum()))
        minutes *= volatility
        nights[day] *= volatility
        count = generator.poisson(intensity)
        for _ in range(count):
            minutes[generator.integers(MINUTES)] += generator.normal(_JUMP_MEAN, _JUMP_SD)
        factors = _PERSISTENCE * factors + _SHOCK * news[day]
        intensity = (
            _JUMPS_A_DAY * (1 - _DECAY - _EXCITATION) + _DECAY * intensity + _EXCITATION * count
        )
    measures = measure_days(as_days(returns), level=level).set_axis(dates)
    measures.insert(0, "return", _DRIFT + nights + measures["open_to_close"])
    return measures
