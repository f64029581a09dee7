"""Fits side by side: descriptive statistics, profile likelihoods, and `arch`'s models."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd
from scipy import stats

from scorejump.errors import InputError
from scorejump.execution import run_blocks
from scorejump.models.base import Model
from scorejump.models.result import Fit
from scorejump.models.return_equation import Scale
from scorejump.numerics.compiled import Array
from scorejump.replication.common.likelihood_gaps import Scored
from scorejump.workflows.backtesting.benchmarks import ARCH_MODELS, arch_fit

_CRITERIA = ["n_params", "loglikelihood", "aic", "bic", "converged"]


def describe(returns: pd.Series) -> pd.Series:
    """Mean, standard deviation, skewness and kurtosis (3 for a normal)."""
    shape = {"skewness": stats.skew(returns), "kurtosis": stats.kurtosis(returns, fisher=False)}
    return pd.Series({"mean": returns.mean(), "deviation": returns.std()} | shape)


def default_fits(models: Sequence[Model], returns: pd.Series) -> dict[str, Fit]:
    """Each model's fit, as stored blocks."""
    fits = run_blocks(_fit, [(model, returns) for model in models], "Fits")
    return {fit.model.label: fit for fit in fits}


def _fit(model: Model, returns: pd.Series) -> Fit:
    return model.fit(returns)


def criteria(fits: Iterable[Fit]) -> pd.DataFrame:
    """Each fit's criteria, and in `set_aside` any higher maximum outside the model's domain."""
    rows = {}
    for fit in fits:
        higher = fit.runs.query(
            "converged and rejection != '' and loglikelihood > @fit.loglikelihood + 0.01"
        )
        row = {name: getattr(fit, name) for name in _CRITERIA}
        rows[fit.model.label] = row | {"set_aside": higher["loglikelihood"].max()}
    return pd.DataFrame.from_dict(rows, orient="index")


def within_narrow_bounds(fit: Fit) -> Fit:
    """The same model's best fit within its narrow bounds."""
    starts = fit.model.starting_points(Scale.of(fit.sample.excess))
    return fit.model.estimate(fit.sample, starts, narrow=True)


def scored_peers(returns: pd.Series) -> dict[str, Scored]:
    """`arch`'s fat-tailed models, with log densities in the units of decimal returns."""
    scale = 1 / returns.std()  # arch's optimiser wants returns of order one
    peers = {}
    for label in ARCH_MODELS:
        fit = arch_fit(label, scale * returns.to_numpy())
        shock = fit.model.distribution
        shape, variance = fit.params.to_numpy()[-shock.num_params :], fit.conditional_volatility**2
        daily = shock.loglikelihood(shape, fit.resid, variance, individual=True) + np.log(scale)
        densities = pd.Series(daily, returns.index)
        peers[label] = Scored(label, densities, fit.num_params, fit.convergence_flag == 0)
    return peers


def peer_criteria(returns: pd.Series) -> pd.DataFrame:
    """`criteria` for `scored_peers`."""
    rows = {}
    for label, peer in scored_peers(returns).items():
        total, size = peer.log_densities.sum(skipna=False), peer.n_params
        aic, bic = (penalty * size - 2 * total for penalty in (2, np.log(len(returns))))
        rows[label] = [size, total, aic, bic, peer.converged]
    return pd.DataFrame.from_dict(rows, orient="index", columns=_CRITERIA)


def profile_likelihood(fit: Fit, name: str, values: Array) -> pd.Series:
    """The highest log-likelihood with `name` held at each value, and NaN where there is none.

    It walks outward from the estimate, and adds each result to its neighbour's starting points.
    """
    estimate, profile = fit.params[name], pd.Series(np.nan, np.sort(values))
    built_in = fit.model.starting_points(Scale.of(fit.sample.excess))
    for side in (
        profile.index[profile.index >= estimate],
        profile.index[profile.index < estimate][::-1],
    ):
        previous = fit
        for value in side:
            starts = [dict(previous.params), *built_in]
            try:
                previous = fit.model.estimate(fit.sample, starts, {name: value})
            except InputError:
                continue
            profile[value] = previous.loglikelihood if previous.converged else np.nan
    return profile


def criteria_with_peers(fits: Iterable[Fit], returns: pd.Series) -> pd.DataFrame:
    """`criteria` of these fits, then `peer_criteria` on the same returns."""
    return pd.concat([criteria(fits), peer_criteria(returns)])


def jump_share(fit: Fit) -> float:
    """The share of the whole sample's variance that the jumps carry."""
    return 1 - fit.states["variance"].sum() / fit.states["total_variance"].sum()
