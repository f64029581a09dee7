"""How often intervals made from standard errors cover the truth, by a parametric bootstrap."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

from scorejump.errors import InputError, require_count
from scorejump.estimation.sample import make_sample
from scorejump.execution import run_blocks
from scorejump.models.base import Model
from scorejump.models.result import Fit
from scorejump.report.checks import last_digit
from scorejump.report.gaps import SIZE, Gap, mean_gap

# More days tell nothing more about the first one, so no normal interval applies to these.
FIRST_STATES = ["h1", "chi1"]

_BLOCK = 4  # samples


class Refits(NamedTuple):
    """Fits to samples (rows) simulated from the `truth`. A fit that did not converge is dropped."""

    truth: pd.Series
    estimates: pd.DataFrame
    std_errs: pd.DataFrame  # from each fit's own Hessian
    samples: int

    def covered(self, std_errs: pd.DataFrame | pd.Series) -> pd.DataFrame:
        """Whether each 95% interval holds the truth. With no error there is none, so it misses."""
        return (self.estimates - self.truth).abs().le(stats.norm.isf(SIZE / 2) * std_errs)

    def coverage(self, std_errs: pd.DataFrame | pd.Series) -> Gap:
        """The percentage covered, over samples and all parameters but the first states."""
        shares = self.covered(std_errs).drop(columns=FIRST_STATES, errors="ignore").mean(axis=1)
        return mean_gap(100 * shares, "%", independent=True)


def generous_errors(printed: pd.DataFrame) -> pd.Series:
    """Published errors plus a unit of their last digit, since they may have been cut short."""
    errors = printed.set_index("parameter")["std_err"]
    return errors.astype(float) + errors.map(last_digit)


def parametric_bootstrap(fit: Fit, samples: int, seed: int) -> Refits:
    """Simulate samples of the fit's length, and estimate each from the true parameters."""
    require_count("samples", samples)
    truth = {name: float(value) for name, value in zip(fit.model.names, fit.vector, strict=True)}
    tasks = [
        (fit.model, truth, fit.n_obs, range(first, min(first + _BLOCK, samples)), seed)
        for first in range(0, samples, _BLOCK)
    ]
    blocks = run_blocks(_block, tasks, f"{fit.model.label} bootstrap")
    found = [each for block in blocks for each in block]
    estimates, std_errs = (
        pd.DataFrame([each[part] for each in found], columns=list(truth), dtype=float)
        for part in (0, 1)
    )
    return Refits(fit.params, estimates, std_errs, samples)


def _block(
    model: Model, truth: dict[str, float], days: int, numbers: range, seed: int
) -> list[tuple[list[float], list[float]]]:
    found = []
    for number in numbers:
        stream = int(np.random.SeedSequence([seed, number]).generate_state(1)[0])
        returns = model.simulate(truth, days, seed=stream).returns[0]
        try:
            fit = model.estimate(make_sample(returns), [truth])
        except InputError:  # the path exploded
            continue
        if fit.converged:
            found.append((list(fit.params), list(fit.std_err)))
    return found
