"""Made-up indices, for when the real ones have not been fetched."""

import numpy as np
import pandas as pd
from scipy import signal

from scorejump.pricing.contracts import DAYS_A_YEAR, TRADING_DAYS
from scorejump.pricing.indices.definitions import CALENDAR_DAYS

_LONG_RUN, _REVERSION, _PREMIUM = 0.2, 4.0, 1.15
_PERSISTENCE, _SHOCK = 0.95, 0.02


def simulate_indices(returns: pd.Series, seed: int) -> pd.DataFrame:
    """A moving average of squared returns that reverts to its mean, with persistent errors."""
    recent = TRADING_DAYS * (returns**2).ewm(alpha=0.08).mean().to_numpy()
    shocks = np.random.default_rng(seed).normal(0, _SHOCK, (len(CALENDAR_DAYS) + 2, len(returns)))
    common, skew, *own = signal.lfilter([1], [1, -_PERSISTENCE], shocks)
    indices = {}
    for (name, days), error in zip(CALENDAR_DAYS.items(), own, strict=True):
        decay = _REVERSION * days / DAYS_A_YEAR
        variance = _LONG_RUN**2 + (recent - _LONG_RUN**2) * -np.expm1(-decay) / decay
        indices[name] = 100 * _PREMIUM * np.sqrt(variance) * np.exp(common + error / 3)
    return pd.DataFrame(indices | {"skew": 120 * np.exp(skew / 2)}, returns.index)
