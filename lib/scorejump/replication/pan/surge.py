"""Why a score-driven variance can surge after a crash: the score's parts, and other estimates."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from scorejump.distributions import scores
from scorejump.distributions.poisson_normal import Mixture, posterior_means
from scorejump.estimation.runs import SAME_MAXIMUM
from scorejump.estimation.sample import make_sample
from scorejump.execution import run_blocks
from scorejump.models.base import Model
from scorejump.models.result import Fit
from scorejump.numerics.compiled import evaluate
from scorejump.numerics.lanes import Lanes, inlined
from scorejump.replication.pan.experiments import aftermath

BEST, NEXT = "as estimated", "next maximum"
LARGE_JUMPS, WITHOUT_THE_DAY = "with the reset model's τ", "fitted without that day"
LATER = "fitted to 1990–2019"


@inlined
def _adjusted_scores(day: Mixture, x: Lanes) -> tuple[Lanes, Lanes, Lanes]:
    return posterior_means(scores.damped, day, x)


def score_parts(fit: Fit, year: int) -> pd.DataFrame:
    """By day, SDJ's adjusted score as its `damping` factor times its `surprise`.

    `no_jumps` is what the surprise would be if the normal shock had to explain the whole return,
    and `multiplier` is what the score does to the next day's h.
    """
    laws, states, returns = fit.laws, fit.states, fit.sample.excess
    score = evaluate(_adjusted_scores, laws, returns, 3)[1]
    total = laws.h + laws.chi * laws.tau2
    damping = (laws.h / total) ** 2 / (1 + total)
    with np.errstate(over="ignore"):
        multiplier = np.exp(fit.params["alpha_h"] * score)
    columns = {
        "return": fit.returns,
        "volatility": np.sqrt(year * states["total_variance"]),
        "jumps": states["expected_jumps"],
        "damping": damping,
        "surprise": score / damping,
        "no_jumps": evaluate(_adjusted_scores, laws._replace(chi=0.0), returns, 3)[1]
        * (1 + laws.h),
        "multiplier": multiplier,
    }
    return pd.DataFrame(columns, fit.sample.index)


def next_maximum(fit: Fit) -> Fit | None:
    """The model at the highest other local maximum that its search confirmed, if there is one."""
    for each in fit.search.candidates if fit.search else []:
        if each.confirmed and each.value < fit.loglikelihood - SAME_MAXIMUM:
            return Fit(fit.model, fit.sample, each.params)
    return None


def other_estimates(
    sdj: Fit, sdsdj: Fit, day: Any, tau2: float, later: pd.Series | None
) -> dict[tuple[str, str], Fit]:
    """Both models on their sample at several estimates, by model and by the estimate's origin.

    `tau2` is a variance of jumps to impose on SDJ, and `later` holds the returns of 1990 to 2019.
    """
    returns = sdj.returns
    tasks: dict[tuple[str, str], tuple[Any, ...]] = {
        ("SDJ", LARGE_JUMPS): (sdj.model, returns, {"tau2": tau2}),
        ("SDJ", WITHOUT_THE_DAY): (sdj.model, returns.drop(day), {}),
    }
    if later is not None:
        tasks |= {(fit.model.label, LATER): (fit.model, later, {}) for fit in (sdj, sdsdj)}
    found = dict(zip(tasks, run_blocks(_estimate, [*tasks.values()], "Estimates"), strict=True))
    fits: dict[tuple[str, str], Fit | None] = {}
    for fit in (sdj, sdsdj):
        label = fit.model.label
        fits |= {(label, BEST): fit, (label, NEXT): next_maximum(fit)}
        for name, params in found.items():
            if name[0] == label and params is not None:
                fits[name] = fit.model.fix(returns, params)
    return {name: fit for name, fit in fits.items() if fit is not None}


def responses(fits: Mapping[tuple[str, str], Fit], day: Any, year: int) -> pd.DataFrame:
    """Each fit's `aftermath`, with the size of its jumps and the number that it puts on the day."""
    rows = {
        name: dict(aftermath(fit, day, year))
        | {"tau": fit.params["tau2"] ** 0.5, "alpha_h": fit.params["alpha_h"]}
        | {"jumps": fit.states["expected_jumps"][day]}
        for name, fit in fits.items()
    }
    return pd.DataFrame(rows).T


def _estimate(model: Model, returns: pd.Series, fixed: dict[str, float]) -> pd.Series | None:
    fit = model.best_fit(make_sample(returns), fixed=fixed)
    return fit.params if fit.converged else None
