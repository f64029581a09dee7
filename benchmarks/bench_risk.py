"""Five-day VaR forecasts against arch's fastest simulated one, and their noise over seeds.

With `--study`, also the rolling study of the chapter on Value-at-Risk, on two seeds.
"""

import os
import sys
import tempfile
import time
from functools import partial

import pandas as pd
from arch import arch_model
from timing import report, seconds

import scorejump as sj
from scorejump.execution import BLOCKS
from scorejump.replication.common.value_at_risk import rejections, run_study, split_periods

returns = sj.load_returns("sp500")["1990":"2019"]
fits = [model.fit(returns) for model in (sj.SDJ(), sj.SDSDJ1())]
egarch = arch_model(100 * returns, vol="EGARCH", o=1).fit(disp="off")

PEER = "arch, EGARCH with normal shocks, 100,000 paths"
tasks = {PEER: partial(egarch.forecast, horizon=5, method="simulation", simulations=100_000)}
tasks |= {f"{fit.model.label}, the default forecast": fit.forecast for fit in fits}
report(seconds(tasks, rounds=31), PEER)


def fifth_day(fit: sj.Fit, seeds: int, **options: object) -> pd.DataFrame:
    tables = (fit.forecast(seed=seed, **options) for seed in range(seeds))
    return pd.concat(tables).query("horizon == 5 and level == 0.01")


for fit in fits:
    ours, plain = fifth_day(fit, 30), fifth_day(fit, 10, method="plain", paths=1_000_000)
    for name in ("var", "cumulative_var"):
        size = -ours[name].mean()
        print(
            f"{fit.model.label} {name} {-size:.6f}: noise {ours[name].std() / size:.3%}, reported "
            f"{ours[f'{name}_error'].mean() / size:.3%}. Ten million plain paths give "
            f"{plain[name].mean():.6f} ± {plain[name].sem():.6f}."
        )

if "--study" in sys.argv:
    periods, counts = split_periods(returns, [(1996, 2003), (2004, 2011), (2012, 2019)]), []
    for seed in (0, 1):
        with tempfile.TemporaryDirectory() as os.environ[BLOCKS]:
            start = time.perf_counter()
            study = run_study(periods, paths=100_000, refit_every=1, seed=seed)
        print(f"The study with seed {seed}: {(time.perf_counter() - start) / 60:.1f} minutes")
        counts.append(study.summary().groupby("period").apply(rejections))
    print(
        f"Rejection counts that differ: {(counts[0] != counts[1]).sum().sum()} of {counts[0].size}"
    )
