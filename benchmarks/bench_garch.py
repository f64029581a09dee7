"""Fits without jumps on the S&P 500, against arch's GARCH-t on the same returns."""

from functools import partial

import pandas as pd
from arch import arch_model
from timing import report, seconds

import scorejump as sj


def compare(returns: pd.Series) -> None:
    peer = f"arch, GARCH-t, {len(returns):,} days"
    tasks = {
        peer: lambda: arch_model(100 * returns, dist="t").fit(disp="off"),
        "t-GARCH, one start as in arch": lambda: sj.TGARCH().fit(returns, starts=1),
    }
    for model in (sj.TGARCH(), sj.GARCH(), sj.TGAS(), sj.LogGAS()):
        tasks[f"{model.label}, default fit"] = partial(model.fit, returns)
    report(seconds(tasks, rounds=11), peer)


sp500 = sj.load_returns("sp500")["1990-01-03":"2019"]
compare(sp500)
compare(sp500[-1000:])
