"""Fits on the S&P 500, 1990 to 2019, against arch's GJR-GARCH skew-t on the same returns."""

import os
from functools import partial

import numpy as np
import pandas as pd
from arch import arch_model
from timing import report, seconds

import scorejump as sj
from scorejump.execution import JOBS, Workers
from scorejump.models.base import Model

returns = sj.load_returns("sp500")["1990-01-03":"2019"]
six = [sj.SDJ(), sj.SDSDJ1(), sj.SDSDJ2(), sj.GARCHJ(), sj.DVSDJ(), sj.HestonNandi()]
PEER = "arch, GJR skew-t"

tasks = {
    PEER: lambda: arch_model(100 * returns, o=1, dist="skewt").fit(disp="off"),
    "SDJ, one start": lambda: sj.SDJ().fit(returns, starts=1),
    "SDJ, default fit with standard errors": lambda: sj.SDJ().fit(returns).std_err,
    "All six default fits": lambda: [model.fit(returns) for model in six],
}
print(f"With {Workers().count} threads")
report(seconds(tasks, rounds=7), PEER)
print("With one thread")
os.environ[JOBS] = "1"
report(seconds(tasks, rounds=7), PEER)

longer = np.tile(returns, 10)


def fit_and_filter(model: Model, sample: np.ndarray) -> pd.DataFrame:
    return model.fit(sample, starts=1).states


for model in (sj.SDJ(), sj.SDSDJ1(), sj.GARCHJ(), sj.SDCJ(), sj.TGAS()):
    short = f"{model.label}, fit from one start and filter"
    samples = {short: returns.to_numpy(), "The same returns ten times over": longer}
    tasks = {name: partial(fit_and_filter, model, each) for name, each in samples.items()}
    report(seconds(tasks, rounds=3), short)
