"""Backtests of normal returns in which each model's VaR is the true one times a chosen factor."""

import numpy as np
import pandas as pd
from scipy import stats

from scorejump.replication.common.value_at_risk import Study
from scorejump.workflows.backtesting.results import Backtest


def made_up_study(factors, days=1500, periods=1, seed=0, horizons=(1,)):
    """`factors` has a number for each model, or one for each of its periods."""
    generator, found = np.random.default_rng(seed), {}
    for period, dates in enumerate(
        np.split(pd.date_range("1970", periods=periods * days).to_numpy(), periods)
    ):
        returns = pd.Series(generator.normal(0, 0.01, days), dates)
        cells = [list(factors), horizons, (0.01, 0.05), dates]
        rows = pd.MultiIndex.from_product(cells, names=["model", "horizon", "level", "target"])
        rows = rows.to_frame(index=False)
        now = {model: np.broadcast_to(each, periods)[period] for model, each in factors.items()}
        scale, z = 0.01 * rows["model"].map(now), stats.norm.ppf(rows["level"])
        measures = {
            "var": scale * z,
            "es": -scale * stats.norm.pdf(z) / rows["level"],
            "var_error": 0.0,
            "realised": rows["target"].map(returns),
        }
        forecasts = rows.assign(
            origin=rows["target"] - pd.to_timedelta(rows["horizon"], "D"),
            exploded=0,
            **measures,
            **{f"cumulative_{name}": values for name, values in measures.items()},
        )
        windows = forecasts[["model", "origin"]].drop_duplicates()
        windows = windows.assign(source="fitted", variance=windows["origin"].dt.day)
        found[f"period {period}"] = Backtest(forecasts, windows, 250)
    return Study(found)
