"""The gaps on which the paper's conclusions turn, for its sample and for variations of it."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd

from scorejump.estimation.sample import make_sample
from scorejump.execution import run_blocks
from scorejump.models.garch.standard import GARCH
from scorejump.models.reset import Recursion, Reset
from scorejump.models.result import Fit
from scorejump.replication.common.likelihood_gaps import Scored, likelihood_gap
from scorejump.replication.pan.experiments import characteristics, derived, outside_month, slopes
from scorejump.report.gaps import Gap, mean_gap

# At these bounds the jumps and the persistence still mean what the claims take them to mean.
_HARMLESS_BOUNDS = {"h1", "omega"}
EXACT = "Refitted by the exact recursion"
USUAL = "The book's usual interval"
_SIGNS = {"fall": "mu_jump", "restart": "restart", "asymmetry": "correlation"}


class Fits(NamedTuple):
    """The full model, its two special cases, and its extensions if they were estimated."""

    full: Fit
    garch: Fit
    alone: Fit
    extensions: tuple[Fit, ...] = ()

    @classmethod
    def of(cls, returns: pd.Series, recursion: Recursion) -> Self:
        sample = make_sample(returns)
        full = Reset(recursion).best_fit(sample)
        garch = GARCH().best_fit(sample, fixed={"h1": full.params["h1"]})
        extended = [Reset(recursion, clustering=True), Reset(recursion, "exponential")]
        alone = Reset(variance="constant").best_fit(sample)
        return cls(full, garch, alone, tuple(each.best_fit(sample) for each in extended))


class Findings(NamedTuple):
    """What the claims need of one set of `Fits`. Each gap is positive if the paper is right."""

    gaps: dict[str, Gap]
    converged: bool
    evidence: str
    extensions: dict[str, bool]
    other_errors: dict[str, dict[str, Gap]]  # some of `gaps`, under other standard errors

    @classmethod
    def of(cls, fits: Fits, year: int) -> Self:
        full, garch, alone = (influence(fit, quantities, year) for fit in fits[:3])
        terms = {
            "persistence": (full["persistence"], [fits.full]),
            "fall": (-full["mu_jump"], [fits.full]),
            "restart": (full["restart"], [fits.full]),
            "asymmetry": (-full["correlation"], [fits.full]),
            "count": (year * (alone["p"] - full["p"]), [fits.full, fits.alone]),
            "size": (full["size"] - alone["size"], [fits.full, fits.alone]),
            "alpha": (garch["alpha"] - full["alpha"], [fits.full, fits.garch]),
            "beta": (full["beta"] - garch["beta"], [fits.full, fits.garch]),
        }
        gaps = {
            name: _doubted(_wider(partial(mean_gap, daily)), used)
            for name, (daily, used) in terms.items()
        }
        turbulence = jumps_in_turbulence(fits.alone, fits.full, year)
        gaps["turbulence"] = _doubted(turbulence, [fits.full, fits.alone])
        implied = derived(fits.full, quantities, year)["std_err"]
        other_errors = {
            name: {
                USUAL: _doubted(mean_gap(terms[name][0]), [fits.full]),
                "The Hessian's errors, which trust the model": _doubted(
                    Gap.of(gaps[name].estimate, implied[quantity]), [fits.full]
                ),
            }
            for name, quantity in _SIGNS.items()
        }
        for name, rival in [("garch", fits.garch), ("alone", fits.alone)]:
            sides = Scored.of(fits.full), Scored.of(rival, _HARMLESS_BOUNDS)
            gaps[name] = _wider(partial(likelihood_gap, *sides))
            other_errors[name] = {USUAL: likelihood_gap(*sides)}
        starts, reached, _ = fits.full.evidence
        extensions = {fit.model.label: fit.converged for fit in fits.extensions}
        return cls(
            gaps, fits.full.converged, f"{reached} of {starts} starts", extensions, other_errors
        )


def influence(fit: Fit, function: Callable[[Any, int], pd.Series], year: int) -> pd.DataFrame:
    """Daily terms whose means are functions of the estimates, and err as those functions do.

    An estimate's error is the sum of the daily scores times the inverse Hessian. Unlike the
    Hessian's standard errors, these terms hold for a wrong model, and can be subtracted across
    fits to the same returns.
    """

    def log_densities(params: pd.Series) -> pd.Series:
        return Fit(fit.model, fit.sample, params.to_numpy()).states["log_density"]

    covariance, values = fit.covariance(), function(fit.params, year)
    scores = slopes(log_densities, fit.params, covariance)
    if scores.empty:
        return pd.DataFrame(np.nan, fit.sample.index, values.index)
    free, gradient = scores.columns, slopes(lambda at: function(at, year), fit.params, covariance)
    errors = (scores - scores.mean()) @ covariance.loc[free, free] @ gradient.T
    return values + fit.n_obs * errors


def jumps_in_turbulence(fit: Fit, full: Fit, year: int) -> Gap:
    """The jumps a year that `fit` finds on the more volatile half of the days, less on the rest.

    The halves are by the full model's forecasts. Jumps that come independently favour neither.
    """
    variance, found = full.states["variance"], fit.states["expected_jumps"]
    side = np.where(variance > variance.median(), 2.0, -2.0)
    return mean_gap(year * side * (found - found.mean()))


def other_samples(
    returns: pd.Series, worst: pd.Timestamp, longer: pd.Series | None
) -> dict[str, pd.Series]:
    """The returns under other choices. `longer` has January 1997, if they are the paper's."""
    samples = {
        "Refitted to simple returns": returns.map(np.expm1),
        "Refitted without the worst day's month": outside_month(returns, worst),
    }
    if longer is not None:
        samples["Refitted without the zero returns of holidays"] = returns[returns != 0]
        samples["Refitted with January 1997"] = longer
    return samples


def refitted(
    returns: pd.Series, samples: Mapping[str, pd.Series], year: int
) -> dict[str, Findings]:
    """The findings by the exact recursion, and by the printed one on each of the `samples`."""
    tasks = [(returns, "exact", year), *((each, "printed", year) for each in samples.values())]
    titles = [EXACT, *samples]
    return dict(zip(titles, run_blocks(_findings, tasks, "Other choices"), strict=True))


def _findings(returns: pd.Series, recursion: Recursion, year: int) -> Findings:
    return Findings.of(Fits.of(returns, recursion), year)


def quantities(params: pd.Series, year: int) -> pd.Series:
    """The parameters, with what the claims read off them as far as the model has it."""
    found = dict(params)
    if "p" in params:
        found["size"] = np.hypot(params["mu_jump"], params["tau2"] ** 0.5)
    if "p" in params and "alpha" in params:
        found |= dict(characteristics(params, year))
        found["restart"] = found["reset_volatility"] - found["mean_volatility"]
    return pd.Series(found)


def _wider(gap: Callable[..., Gap]) -> Gap:
    """With or without serial dependence: a crash and its rebound can cancel in the first."""
    return max(gap(), gap(independent=True), key=lambda each: each.high - each.low)


def _doubted(gap: Gap, fits: list[Fit]) -> Gap:
    """The interval is that of an interior maximum, and decides nothing elsewhere."""
    for fit in fits:
        if not fit.converged or set(fit.on_bound) - _HARMLESS_BOUNDS:
            doubt = f"{fit.model.label} has no maximum inside its bounds"
            return gap.with_doubts(favoured=doubt, rival=doubt)
    return gap
