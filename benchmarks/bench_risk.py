"""VaR forecasts and the rolling study, against arch's simulated forecasts of the same size."""

from functools import partial

import numpy as np
from arch import arch_model
from timing import report, seconds

import scorejump as sj
from scorejump.estimation.sample import make_sample
from scorejump.replication.common.value_at_risk import JUMP_MODELS
from scorejump.workflows.backtesting.design import Design
from scorejump.workflows.backtesting.rolling import RollingModel

returns = sj.load_returns("sp500")["1996":"2019"]
SIMULATION = {"horizon": 5, "method": "simulation", "simulations": 100_000}

sdj = sj.SDJ().fit(returns)
for shocks in ("normal", "skewt"):
    egarch = arch_model(100 * returns, vol="EGARCH", o=1, dist=shocks).fit(disp="off")
    PEER = f"arch, EGARCH forecast, {shocks} shocks"
    tasks = {PEER: partial(egarch.forecast, **SIMULATION), "SDJ": partial(sdj.forecast, seed=0)}
    report(seconds(tasks, rounds=9), PEER)

design = Design(window=403)
firsts = range(300, len(returns) - 500, 1000)
blocks = [make_sample(returns[day : day + design.window + design.block]) for day in firsts]


def ours() -> None:
    for model in JUMP_MODELS:
        for block in blocks:
            RollingModel(model).forecast(block, design, np.random.default_rng(0))


def theirs() -> None:
    for block in blocks:
        for window in design.windows(block)[::10]:
            fit = arch_model(100 * window.returns, o=1, dist="skewt").fit(disp="off")
            fit.forecast(**SIMULATION)


PEER, OURS = "arch, GJR skew-t fit and forecast, a window", "The study's five models, a window"
times = seconds({PEER: theirs, OURS: ours}, rounds=1)
windows = len(blocks) * design.block
report({PEER: times[PEER] / (windows / 10), OURS: times[OURS] / (5 * windows)}, PEER)
