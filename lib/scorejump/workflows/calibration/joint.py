"""Joint maximum likelihood on returns and either options or implied indices."""

import warnings
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cached_property
from numbers import Real

import numpy as np
import pandas as pd
from tqdm import tqdm

from scorejump.errors import ConvergenceWarning, InputError, require_count
from scorejump.estimation.covariance import covariances
from scorejump.estimation.newton import predicted_improvement
from scorejump.estimation.runs import Evidence, Search
from scorejump.execution import Workers
from scorejump.models.result import Fit
from scorejump.models.summary import Summary, search_caveats
from scorejump.workflows.calibration.index_errors import HIGHEST_PERSISTENCE, is_index_table
from scorejump.workflows.calibration.index_likelihood import IndexLikelihood
from scorejump.workflows.calibration.inputs import require_calibration_inputs
from scorejump.workflows.calibration.likelihood import Likelihood
from scorejump.workflows.calibration.option_likelihood import JointLikelihood
from scorejump.workflows.calibration.search import JointSearch

STOPPED_SHORT = "the joint fit stopped short of a maximum"
SETTLED = 0.01  # a convergence gap below this would hardly change a ranking
_TOO_FEW_FOR_A_RACE = 10  # iterations


@dataclass(frozen=True, eq=False, repr=False)
class Calibration:
    """A joint estimate. `fit` is the model at these parameters, which prices and forecasts.

    Examples
    --------
    >>> joint = sj.calibrate(fit, quotes, starts=1)
    >>> list(joint.fit.price(quotes, seed=0))
    ['price', 'std_err', 'implied_vol']
    """

    fit: Fit
    likelihood: Likelihood
    search: Search

    def __repr__(self) -> str:
        return f"<{self.fit.model.label}, joint loglikelihood {self.loglikelihood:.2f}>"

    @property
    def params(self) -> pd.Series:
        """The joint estimates, by name."""
        return self.fit.params

    @property
    def loglikelihood(self) -> float:
        """Of the returns and the options, each with half the weight; or the sum with indices."""
        return self.search.best.result.slope.value

    @property
    def converged(self) -> bool:
        """Whether `convergence_gap` is under 0.05%, and there is no reason to reject the fit."""
        return self.search.best.confirmed

    @property
    def convergence_gap(self) -> float:
        """The predicted improvement, as the share of `sigma_u` it is worth."""
        space = self.search.space
        gain = predicted_improvement(self.search.best.result.slope, space.lower, space.upper)
        return gain / self.likelihood.half

    slack = convergence_gap  # its released name

    @property
    def on_bound(self) -> tuple[str, ...]:
        """The parameters that ended on a bound."""
        return self.search.on_bound

    @property
    def evidence(self) -> Evidence:
        """The `starts` that were tried, how many `reached` this maximum, and the `next_best`."""
        return self.search.evidence

    @property
    def runs(self) -> pd.DataFrame:
        """Where each start ended, the chosen one first, with any reason for rejecting it."""
        return self.search.table()

    def summary(self) -> Summary:
        """A table of the estimates, with everything that qualifies them."""
        table = pd.DataFrame({"estimate": self.params, "s.e.": self.std_err})
        status = "Converged" if self.converged else f"Not converged: {self.shortfall}"
        lines = [
            f"{self.fit.model.label}: {self.fit.n_obs} returns and {self.likelihood.described}",
            f"Joint log-likelihood {self.loglikelihood:.2f}   sigma_u {self.sigma_u:.4f}",
            "",
            table.to_string(col_space=14, float_format="{:.6g}".format, na_rep="-"),
            "",
            f"{status}. {self.evidence}",
            *self.caveats,
        ]
        return Summary("\n".join(lines))

    @property
    def shortfall(self) -> str:
        """Why the fit has not converged, or an empty string."""
        if self.converged:
            return ""
        return (
            self.search.best.rejection
            or f"the predicted improvement is still {self.convergence_gap:.2%} of sigma_u"
        )

    @property
    def caveats(self) -> list[str]:
        """The bounds and limits that bind, and any higher optimum that was set aside."""
        notes = self.fit.model.remarks(self.fit.laws) + search_caveats(self.search)
        if self.search.narrowed:
            names = ", ".join(self.fit.model.safe_bounds)
            notes.append(f"The free optimum was rejected, so the bounds of {names} were narrowed.")
        return notes + self.likelihood.limits_reached(self.fit)

    @cached_property
    def sigma_u(self) -> float:
        """The root mean square of the relative errors in implied volatility, or in the indices."""
        return float(np.sqrt(np.mean(self.likelihood.errors(self.fit.vector) ** 2)))

    @property
    def std_err(self) -> pd.Series:
        """From the expected Hessian. It takes the options' errors as independent; they are not."""
        found = covariances(None, self.search.space, self.search.best.result.slope)
        return pd.Series(
            found["outer_product"].diagonal() ** 0.5, self.params.index, name="std_err"
        )


def calibrate(
    fit: Fit,
    quotes: pd.DataFrame,
    *,
    paths: int = 1024,
    iterations: int = 60,
    seed: int = 0,
    jobs: int | None = None,
    starts: int | None = None,
    progress: bool = False,
    persistence: float = HIGHEST_PERSISTENCE,
) -> Calibration:
    """Re-estimate a fit on its returns and on option `quotes` or implied indices together.

    The search races the fit's parameters, the joint estimates of nested models, the built-in starts
    and a space-filling design, and checks the best against another pricer.

    Parameters
    ----------
    fit
        The model on the returns up to the last quote.
    quotes
        A table of `read_quotes`, with an implied volatility in every row, which gets half the
        weight. Or a table of `read_indices`, of which the days that have a return are used.
    paths
        A model with one or two states is priced on a grid. One with more is simulated on so many
        paths: price it with other draws afterwards.
    iterations
        The most steps from each start.
    seed
        It scrambles the design, and draws any paths.
    jobs
        Threads, one a core by default. They change no number.
    starts
        By default, starts are added while only one reaches the best value. With 1, or by default
        with ten `iterations` or fewer, there is one run from the fit's parameters, and no check.
    progress
        Whether to show a bar.
    persistence
        The most that a day's error in an index may carry over to the next. With 0, all errors
        are taken as independent.

    Returns
    -------
    Calibration
        If it has not `converged`, a `ConvergenceWarning` says why.

    Examples
    --------
    >>> joint = sj.calibrate(fit, quotes, starts=1)
    >>> joint.sigma_u < 0.2
    True
    """
    require_calibration_inputs(fit, quotes, seed)
    if starts is not None:
        require_count("starts", starts)
    elif iterations <= _TOO_FEW_FOR_A_RACE:
        starts = 1
    if not (isinstance(persistence, Real) and 0 <= persistence < 1):
        raise InputError(f"persistence is {persistence!r}. Give a number from 0 to under 1.")

    def likelihood_of(each: Fit) -> Likelihood:
        if is_index_table(quotes):
            return IndexLikelihood(each, quotes, persistence)
        return JointLikelihood(each, quotes, paths, seed)

    threads = Workers(jobs).count
    with (
        ThreadPoolExecutor(threads) as runs,
        ThreadPoolExecutor(threads) as points,
        tqdm(disable=not progress, unit="run") as bar,
    ):
        over_runs, over_points = (runs.map, points.map) if threads > 1 else (map, map)
        search = JointSearch(likelihood_of, iterations, seed, over_runs, over_points, bar)
        likelihood, found = search.run(fit, starts)
    result = Calibration(Fit(fit.model, fit.sample, found.best.params), likelihood, found)
    if not result.converged:
        message = f"{fit.model.label}: {STOPPED_SHORT}: {result.shortfall}."
        warnings.warn(message, ConvergenceWarning, stacklevel=2)
    return result
