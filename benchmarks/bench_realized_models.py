"""LHARG-ARJ's likelihood against SciPy's density, and its prices against its own simulation."""

import numpy as np
import pandas as pd
from scipy import stats
from timing import report, seconds

import scorejump as sj
from scorejump.pricing.cos import panel_prices
from scorejump.replication.alitab.data import printed_estimates
from scorejump.replication.alitab.experiments.lharg import as_params
from scorejump.report.checks import published_table

model = sj.LHARGARJ()
printed = printed_estimates(published_table("alitab-estimates"), model.family, "first")
params = as_params(model, printed["estimate"])
table = model.simulate(params, 5000, seed=0).table()
fit = model.fix(table.set_axis(pd.bdate_range(end="2019-05-01", periods=len(table))), params)

observed, centrality = model.observations(fit.sample), fit.state_path[:-1, 0].clip(0)
peer = "SciPy's non-central chi-square density, 5,000 days"
tasks = {
    peer: lambda: stats.ncx2.logpdf(
        table["crv"], 2 * params["kappa"], 2 * centrality, scale=params["theta"] / 2
    ),
    "The whole likelihood, filter included": lambda: model.rule.log_densities(
        fit.vector[:, None], observed
    ),
    "A fit": lambda: model.fit(table),
}
report(seconds(tasks, 5), peer)

steps, strikes = (
    each.ravel() for each in np.meshgrid(np.arange(10, 251, 20), np.linspace(0.8, 1.2, 81))
)
transform, first = model.generating_function(params, None), np.zeros_like(steps)
peer = "Simulating 32,768 paths of 250 days"
tasks = {
    peer: lambda: model.rule.simulator(np.random.default_rng(0), 250, 32_768)(
        fit.vector, fit.state_path[-1]
    ),
    f"{len(steps)} prices at 13 maturities": lambda: panel_prices(
        transform, fit.state_path[-1:], first, steps, first + 1.0, strikes, strikes > 1
    ),
}
report(seconds(tasks, 3), peer)
