"""Implied indices on 7,559 days, beside simulating each day's. Then joint fits to Cboe's indices.

Without the data set the market's indices are simulated.
"""

import time
import warnings

from timing import report, seconds

import scorejump as sj
from scorejump.data import open_indices
from scorejump.pricing.indices.moments import simulated_moments

SIMULATED_DAYS, PATHS = 20, 2048

returns = sj.load_returns("sp500")["1990-01-03":"2019"]
fits = [model.fit(returns) for model in (sj.HestonNandi(), sj.SDJ(), sj.SDSDJ1(), sj.DVSDJ())]
sdj, peer = fits[1], f"SDJ, simulated on {PATHS} paths (scaled from {SIMULATED_DAYS} days)"
states = sdj.state_path[-SIMULATED_DAYS:]
tasks = {peer: lambda: simulated_moments(sdj.model.pricing_rule(), sdj.vector, states, PATHS, 0)}
times = seconds(tasks | {f"{fit.model.label}, all days": fit.implied_indices for fit in fits}, 3)
times[peer] *= len(returns) / SIMULATED_DAYS
report(times, peer)

data = open_indices("cboe-indices", stand_in=True)
print(f"Global searches on {data.label}, 2013 to 2019")
warnings.simplefilter("ignore", sj.ConvergenceWarning)
for fit in fits:
    start = time.perf_counter()
    joint = sj.calibrate(fit, data.indices["2013":"2019"])
    print(f"{fit.model.label:<14}{time.perf_counter() - start:6.1f} s   {joint.evidence}")
