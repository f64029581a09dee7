"""Fits on the S&P 500, 1990 to 2019, against arch's GJR-GARCH skew-t on the same returns."""

import numpy as np
from arch import arch_model
from timing import report, seconds

import scorejump as sj

returns = sj.load_returns("sp500")["1990-01-03":"2019"]
six = [sj.SDJ(), sj.SDSDJ1(), sj.SDSDJ2(), sj.GARCHJ(), sj.DVSDJ(), sj.HestonNandi()]
PEER = "arch, GJR skew-t"

tasks = {
    PEER: lambda: arch_model(100 * returns, o=1, dist="skewt").fit(disp="off"),
    "SDJ, one start": lambda: sj.SDJ().fit(returns, starts=1),
    "SDJ, default fit with standard errors": lambda: sj.SDJ().fit(returns).std_err,
    "All six default fits": lambda: [model.fit(returns) for model in six],
}
report(seconds(tasks, rounds=3), PEER)

longer = np.tile(returns, 10)
SHORT = "SDJ fit and filter, 7,558 days"
tasks = {
    SHORT: lambda: sj.SDJ().fit(returns).states,
    "SDJ fit and filter, the same returns ten times over": lambda: sj.SDJ().fit(longer).states,
}
report(seconds(tasks, rounds=3), SHORT)
