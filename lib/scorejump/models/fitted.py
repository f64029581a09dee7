"""A model at given parameters on a given sample: its likelihood, states and standard errors."""

from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, Generic, TypeVar

import numpy as np
import pandas as pd

from scorejump.errors import InputError
from scorejump.estimation.covariance import KINDS, covariances
from scorejump.estimation.runs import Evidence, Search
from scorejump.estimation.sample import Sample, day_name
from scorejump.estimation.threads import by_columns, threads_for
from scorejump.models.specification import Specification
from scorejump.numerics.compiled import Array

_Model = TypeVar("_Model", bound=Specification, covariant=True)

# Of a return in standard deviations. It is a normal's peak at a fiftieth of the usual volatility.
_HIGHEST_DENSITY = 20.0
_FEWEST_SPIKES = 5


@dataclass(frozen=True, eq=False, repr=False)
class Fitted(Generic[_Model]):
    """The part of a `Fit` that describes the sample. `Fit` adds what looks beyond it."""

    model: _Model
    sample: Sample
    vector: Array
    search: Search | None = None

    def __repr__(self) -> str:
        return (
            f"<{self.model.label} on {self.n_obs} returns, loglikelihood {self.loglikelihood:.2f}>"
        )

    @property
    def params(self) -> pd.Series:
        """The parameters, by name."""
        return pd.Series(self.vector, self.model.names, name="params")

    @property
    def returns(self) -> pd.Series:
        """The sample's log returns."""
        return pd.Series(self.sample.returns, self.sample.index, name="return")

    @property
    def n_obs(self) -> int:
        """The number of returns."""
        return len(self.sample)

    @property
    def n_params(self) -> int:
        """The count in AIC and BIC: all parameters but those that were held still."""
        if self.search is None:
            return len(self.vector)
        return sum(each.lower < each.upper for each in self.search.space.free)

    @cached_property
    def loglikelihood(self) -> float:
        """Minus infinity if the filter breaks down."""
        total = float(self._log_densities(self.vector[:, None]).sum())
        return total if np.isfinite(total) else -np.inf

    @property
    def aic(self) -> float:
        """Akaike's criterion; lower is better."""
        return 2 * self.n_params - 2 * self.loglikelihood

    @property
    def bic(self) -> float:
        """Schwarz's criterion; lower is better."""
        return float(np.log(self.n_obs)) * self.n_params - 2 * self.loglikelihood

    @property
    def converged(self) -> bool:
        """Whether the score test confirms a maximum inside the model's domain. False from `fix`."""
        return self.search is not None and self.search.best.confirmed and not self._spikes

    @property
    def status(self) -> str:
        """How the parameters came about, in a sentence."""
        if not np.isfinite(self.loglikelihood):
            broken = ~np.isfinite(self._log_densities(self.vector[:, None])[:, 0])
            return f"The filter breaks down on {day_name(self.sample.index[broken.argmax()])}."
        if self.search is None:
            return "The parameters were given, not estimated."
        if self._spikes:
            return (
                f"Not converged: the variance collapses on {self._spikes} days with a return of "
                "zero, where the likelihood has no upper bound. Drop any days with no trading."
            )
        best = self.search.best
        if best.rejection:
            return f"No run ended inside the model's domain: at the highest, {best.rejection}."
        if not best.result.converged:
            return (
                f"Not converged: after {best.result.iterations} iterations the scores are not "
                "zero. The likelihood may be rough, or the sample too short for this model."
            )
        return "Converged."

    @property
    def on_bound(self) -> tuple[str, ...]:
        """The parameters that ended on a bound. They have no standard error."""
        return self.search.on_bound if self.search else ()

    @property
    def evidence(self) -> Evidence:
        """The `starts` that were tried, how many `reached` this maximum, and the `next_best`."""
        return self.search.evidence if self.search else Evidence(0, 0, np.nan)

    @property
    def runs(self) -> pd.DataFrame:
        """Where each start ended, the chosen one first, with any reason for its `rejection`."""
        return self.search.table() if self.search else pd.DataFrame()

    @property
    def climbs(self) -> pd.DataFrame:
        """The same as `runs`, with the column `rejection` named `objection`."""
        return self.runs.rename(columns={"rejection": "objection"})

    def covariance(self, kind: str = "hessian") -> pd.DataFrame:
        """The estimates' covariance: "hessian", "outer_product" or "sandwich"."""
        if kind not in KINDS:
            raise InputError(f"Unknown covariance {kind!r}. Choose from {', '.join(KINDS)}.")
        names = list(self.model.names)
        return pd.DataFrame(self._covariances[kind], names, names)

    @property
    def std_errors(self) -> pd.DataFrame:
        """Standard errors of all three kinds, one a column."""
        errors = {kind: np.sqrt(each.diagonal()) for kind, each in self._covariances.items()}
        return pd.DataFrame(errors, list(self.model.names))

    @property
    def std_err(self) -> pd.Series:
        """Standard errors from the Hessian."""
        return self.std_errors["hessian"].rename("std_err")

    @property
    def laws(self) -> Any:
        """Each day's distribution of the excess return, given the days before it."""
        return self.model.rule.distribution.record(*self._filtered[1][:-1].T)

    @property
    def next_law(self) -> Any:
        """The distribution of the excess return on the day after the sample."""
        return self.model.rule.distribution.record(*self._filtered[1][-1])

    @property
    def state_path(self) -> Array:
        """The rule's own state variables (columns) on each day and the day after (rows)."""
        return self._filtered[0]

    @property
    def states(self) -> pd.DataFrame:
        """By date. Known the evening before: `variance` (h, of the normal shock alone),
        `intensity`, and the return's `mean`, `total_variance`, `skewness` and `kurtosis`. Given
        the day's return: `log_density`, `expected_jumps`, `normal_shock` and `jump_shock`.
        """
        laws, family = self.laws, self.model.rule.distribution
        with np.errstate(all="ignore"):
            columns: dict[str, Any] = {"variance": laws.h, "intensity": laws.chi} | family.moments(
                laws
            )
        columns["mean"] = columns["mean"] + self.sample.rate
        observed = ("log_density", "expected_jumps", "normal_shock", "jump_shock")
        columns.update(zip(observed, self.model.decompose(laws, self.sample.excess), strict=True))
        return pd.DataFrame(columns, self.sample.index)

    def _log_densities(self, params: Array) -> Array:
        return self.model.rule.log_densities(params, self.model.observations(self.sample))

    @cached_property
    def _spikes(self) -> int:
        """How many zero returns get a density that only a vanishing variance gives, if several."""
        returns = self.sample.returns
        if np.count_nonzero(still := np.abs(returns) < 1e-12) < _FEWEST_SPIKES:
            return 0
        highest = np.log(_HIGHEST_DENSITY / returns.std())
        count = np.count_nonzero(self._log_densities(self.vector[:, None])[still] > highest)
        return int(count) if count >= _FEWEST_SPIKES else 0

    @cached_property
    def _filtered(self) -> tuple[Array, Array]:
        observed = self.model.observations(self.sample)
        states, laws = self.model.rule.filter(self.vector[:, None], observed)
        return states[:, :, 0].copy(), laws[:, :, 0].copy()

    @cached_property
    def _covariances(self) -> dict[str, Array]:
        if self.search is None:
            return dict.fromkeys(KINDS, np.full((len(self.vector),) * 2, np.nan))
        shared = partial(by_columns, self._log_densities, threads=threads_for(self.n_obs))
        return covariances(shared, self.search.space, self.search.best.result.slope)
