"""Gaps between fits to the same returns, by likelihood and by information criteria."""

from collections.abc import Collection
from typing import Literal, NamedTuple, Self

import numpy as np
import pandas as pd

from scorejump.models.result import Fit
from scorejump.report.gaps import Gap, mean_gap
from scorejump.report.text import listed

Criterion = Literal["loglikelihood", "aic", "bic"]

_UNITS = {"loglikelihood": "log points", "aic": "AIC points", "bic": "BIC points"}


class Scored(NamedTuple):
    """What a ranking needs of a fit. `on_bound` lists the limits of ours that hold it back."""

    label: str
    log_densities: pd.Series
    n_params: int
    converged: bool = True
    on_bound: tuple[str, ...] = ()

    @classmethod
    def of(cls, fit: Fit, own_bounds: Collection[str] = ()) -> Self:
        """`own_bounds` names the parameters whose bounds are part of the model as published."""
        ours = tuple(name for name in fit.on_bound if name not in own_bounds)
        return cls(fit.model.label, fit.states["log_density"], fit.n_params, fit.converged, ours)


def likelihood_gap(
    favoured: Scored, rival: Scored, criterion: Criterion = "bic", *, independent: bool = False
) -> Gap:
    """The favoured fit's lead, with Vuong's interval from the daily differences.

    Between nested models that interval is wider than the likelihood-ratio test would need. A fit
    on a bound might do better without it, so it can win a ranking but not lose one. A fit that
    has not converged can do neither.
    """
    daily = favoured.log_densities - rival.log_densities
    gap = mean_gap(daily, _UNITS[criterion], independent=independent).times(len(daily))
    if criterion != "loglikelihood":
        penalty = np.log(len(daily)) if criterion == "bic" else 2.0
        gap = gap.times(2).plus(penalty * (rival.n_params - favoured.n_params))
    if unconverged := [each.label for each in (favoured, rival) if not each.converged]:
        doubt = f"{listed(unconverged)} did not converge"
        return gap.with_doubts(favoured=doubt, rival=doubt)
    return gap.with_doubts(favoured=_held_back(favoured), rival=_held_back(rival))


def _held_back(fit: Scored) -> str:
    return f"{fit.label} is on a bound of ours" if fit.on_bound else ""
