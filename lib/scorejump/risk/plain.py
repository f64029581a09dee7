"""Risk on later days by plain simulation, which checks the conditioned forecasts."""

from collections.abc import Sequence

import numpy as np

from scorejump.filters.simulation import exploded_by
from scorejump.numerics.compiled import Array
from scorejump.risk.estimates import Estimates
from scorejump.risk.sample_tails import empirical_tail

_FEWEST_BATCHES, _MOST_BATCHES = 8, 64
_BATCH_PATHS = 5000  # a smaller batch has too few paths in its tail


@np.errstate(all="ignore")
def plain_risk(simulated: Array, first: Array, levels: Sequence[float]) -> Estimates:
    """From a `Simulator`'s paths. The errors come from the spread of batches of them."""
    excess, variance, _ = simulated
    found, exploded = Estimates.starting_with(first, len(excess)), exploded_by(excess, variance)
    total = excess[0].copy()
    count = int(np.clip(len(total) // _BATCH_PATHS, _FEWEST_BATCHES, _MOST_BATCHES))
    for day in range(1, len(excess)):
        total += excess[day]
        kept = ~exploded[day] if exploded[day].any() else slice(None)
        samples = np.array([excess[day][kept], total[kept]])
        batches = [_of_samples(each, levels) for each in np.array_split(samples, count, axis=1)]
        found.values[day] = _of_samples(samples, levels)
        found.errors[day] = np.std(batches, axis=0, ddof=1) / count**0.5
        found.exploded[day] = exploded[day].mean()
    return found


def _of_samples(samples: Array, levels: Sequence[float]) -> Array:
    volatilities = samples.std(axis=1) if samples.size else np.full(2, np.nan)
    tails = [empirical_tail(each, levels) for each in samples]
    return np.hstack([*tails, np.tile(volatilities, (len(levels), 1))])
