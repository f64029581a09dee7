"""Joint fits to the SPX panel, against SciPy's L-BFGS-B on the same likelihood.

Without the data set the quotes are simulated. With `--all`, also the five models' global searches.
"""

import sys
import time

import numpy as np
from scipy import optimize
from timing import report, seconds

import scorejump as sj
from scorejump.data import filter_quotes, open_quotes
from scorejump.estimation.space import Space
from scorejump.numerics.compiled import Array
from scorejump.workflows.calibration.option_likelihood import JointLikelihood

data = open_quotes("spx-options", stand_in=True, seed=0)
quotes = filter_quotes(data.quotes)[0].query("date <= '2019-06-19'")
returns = sj.load_returns("sp500")["1990-01-03":"2019-06-19"]
print(f"{data.label}: {len(quotes)} quotes")

fit = sj.SDJ().fit(returns)
parameters = fit.model.parameters(fit.model.scale(fit.sample))
space = Space(fit.model.names, [each.with_options or each for each in parameters], {})
likelihood = JointLikelihood(fit, quotes, 0, 0)
PEER = "SDJ, one run of L-BFGS-B"
reached: dict[str, float] = {}


def loss(point: Array) -> float:
    return -np.nan_to_num(likelihood(space.decode(point[:, None])).value)


def peer() -> None:
    bounds = optimize.Bounds(space.lower, space.upper)
    reached[PEER] = -optimize.minimize(loss, space.encode(fit.params), bounds=bounds).fun


def ours(name: str, starts: int | None) -> None:
    reached[name] = sj.calibrate(fit, quotes, starts=starts, jobs=1).loglikelihood


tasks = {
    PEER: peer,
    "SDJ, one run": lambda: ours("one run", 1),
    "SDJ, the global search": lambda: ours("global search", None),
}
report(seconds(tasks, rounds=1), PEER)
print("Log-likelihoods:", {name: round(value, 1) for name, value in reached.items()})

if "--all" in sys.argv:
    for model in (sj.HestonNandi(), sj.SDJ(), sj.GARCHJ(), sj.SDSDJ1(), sj.DVSDJ()):
        start = time.perf_counter()
        joint = sj.calibrate(model.fit(returns), quotes)
        print(f"{time.perf_counter() - start:4.0f} s {joint} {joint.evidence}")
