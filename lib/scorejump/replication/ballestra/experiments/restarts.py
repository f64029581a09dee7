"""Short runs from a model's built-in starts. Readers' downloaded notebooks import this."""

import warnings
from collections.abc import Sequence

import numpy as np
import pandas as pd

from scorejump.errors import InputError
from scorejump.estimation.sample import make_sample
from scorejump.execution import run_blocks
from scorejump.models.base import Model
from scorejump.workflows.calibration.joint import calibrate


def restarts(
    models: Sequence[Model], returns: pd.Series, quotes: pd.DataFrame, steps: int, starts: int
) -> pd.DataFrame:
    """Where a run of so many steps ends, by model and start. NaN if the start has no prices."""
    known = returns.loc[: quotes["date"].max()]
    tasks = {
        (model.label, number): (model, known, quotes.copy(), start, steps)
        for model in models
        for number, start in enumerate(model.starting_points(model.scale(make_sample(known))), 1)
        if number <= starts
    }
    index = pd.MultiIndex.from_tuples(list(tasks), names=["model", "start"])
    ends = run_blocks(_run, list(tasks.values()), "Restarts")
    return pd.DataFrame(ends, index, ["loglikelihood", "sigma_u"])


def _run(
    model: Model, returns: pd.Series, quotes: pd.DataFrame, start: dict[str, float], steps: int
) -> tuple[float, float]:
    fit = model.fix(returns, {name: start[name] for name in model.names})
    try:
        with warnings.catch_warnings(action="ignore"):  # so short a run is not meant to converge
            end = calibrate(fit, quotes, iterations=steps, jobs=1, starts=1)
    except InputError:
        return np.nan, np.nan
    return end.loglikelihood, end.sigma_u
