"""The volatility tree: against arch, against the unmerged tree, and on ten times the sample."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from arch import arch_model
from timing import report, seconds

import scorejump as sj
from scorejump.filters.tree import merge_schedule

model = sj.Reset()
returns = sj.load_returns("sp500")["1986":"1996"]
fit = model.fit(returns)

peer = f"arch, GARCH-t, {len(returns):,} days"
tasks = {
    peer: lambda: arch_model(100 * returns, dist="t").fit(disp="off"),
    "Reset, one start": lambda: model.fit(returns, starts=1),
    "Reset, default fit": lambda: model.fit(returns),
}
report(seconds(tasks, rounds=3), peer)

dynamics = model.rule.dynamics(fit.vector[:, None])
trees = {"One likelihood, merged": model.rule.tree}
trees["One likelihood, the whole tree"] = replace(model.rule.tree, nodes=len(returns))
tasks = {name: partial(tree.run, dynamics, returns.to_numpy()) for name, tree in trees.items()}
report(seconds(tasks, rounds=5), "One likelihood, merged")


def afresh(task: Callable[[np.ndarray], object], sample: np.ndarray) -> None:
    merge_schedule.cache_clear()
    task(sample)


# Repeating the sample keeps the maximum, and so the climb, much the same.
samples = {"once": returns.to_numpy(), "ten times": np.tile(returns, 10)}
for title, task in [
    ("Filter", lambda sample: model.fix(sample, fit.params).states),
    ("Fit from one start, and filter", lambda sample: model.fit(sample, starts=1).states),
]:
    tasks = {f"{title}, {name}": partial(afresh, task, each) for name, each in samples.items()}
    report(seconds(tasks, rounds=3), f"{title}, once")
