"""SDCJ beside its restrictions and its rivals, on the returns that they were all fitted to."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from scorejump.data import open_returns
from scorejump.estimation.sample import MIN_RETURNS
from scorejump.models.base import Model
from scorejump.models.result import Fit
from scorejump.replication.beyond.experiments import BETA_T, CANDIDATE, RIVALS
from scorejump.replication.common.comparison import criteria, default_fits, peer_criteria
from scorejump.replication.common.likelihood_gaps import Criterion, Scored, likelihood_gap
from scorejump.report.gaps import Gap
from scorejump.workflows.backtesting.benchmarks import ARCH_MODELS, arch_fit

# Simpler forms of SDCJ, as the values that they hold fixed.
_ONE_COMPONENT = {"alpha_fast": 0.0, "gamma_fast": 0.0, "beta_fast": 0.0, "kappa": 1.0}
RESTRICTIONS = {
    "SDCJ": {},
    "No score in the fast component": {"alpha_fast": 0.0},
    "No leverage in the slow component": {"gamma_slow": 0.0},
    "Jumps follow both components alike": {"kappa": 1.0},
    "No fast component": _ONE_COMPONENT,
    "No leverage": {"gamma_slow": 0.0, "gamma_fast": 0.0},
}


class Ranking(NamedTuple):
    """Fits to one sample by name, with SDCJ's first."""

    criteria: pd.DataFrame
    scored: dict[str, Scored]
    set_aside: dict[str, Scored]  # higher maxima that lie beyond the limit on jumps

    @classmethod
    def of(cls, fits: Mapping[str, Fit]) -> Self:
        table = pd.concat(criteria([fit]) for fit in fits.values()).set_axis(list(fits))
        scored = {name: Scored.of(fit)._replace(label=name) for name, fit in fits.items()}
        higher = table["set_aside"].dropna()
        return cls(table, scored, {name: _at(fits[name], higher[name]) for name in higher.index})

    def leads(self, rivals: Iterable[str], criterion: Criterion = "bic") -> dict[str, Gap]:
        """SDCJ's lead over each of `rivals`. Its bounds are part of it, so they excuse no loss."""
        own = self.scored[CANDIDATE.label]._replace(on_bound=())
        return {name: likelihood_gap(own, self.scored[name], criterion) for name in rivals}

    def with_set_aside(self) -> Self:
        """With each model at its highest maximum, whatever its intensity."""
        return self._replace(scored=self.scored | self.set_aside)


def _at(fit: Fit, loglikelihood: float) -> Scored:
    """The fit's optimiser run that ended at this value."""
    assert fit.search is not None
    run = min(fit.search.candidates, key=lambda each: abs(each.value - loglikelihood))
    densities = Fit(fit.model, fit.sample, run.params).states["log_density"]
    return Scored(fit.model.label, densities, fit.n_params)


def restricted(returns: pd.Series) -> Ranking:
    """SDCJ under each of `RESTRICTIONS`."""
    fits = {name: CANDIDATE.fit(returns, fixed=held) for name, held in RESTRICTIONS.items()}
    return Ranking.of(fits)


def rank(returns: pd.Series, others: Sequence[Model] = ()) -> Ranking:
    """SDCJ, the papers' models and any `others`, Beta-t-EGARCH, and the models of `arch`."""
    ours = Ranking.of(default_fits([CANDIDATE, *RIVALS, *others, *BETA_T], returns))
    peers = {label: _arch_scored(label, returns) for label in ARCH_MODELS}
    table = pd.concat([ours.criteria, peer_criteria(returns)])
    return Ranking(table, ours.scored | peers, ours.set_aside)


def _arch_scored(label: str, returns: pd.Series) -> Scored:
    scale = 1 / returns.std()
    fit = arch_fit(label, scale * returns.to_numpy())
    shock = fit.model.distribution
    shape, variances = fit.params.to_numpy()[-shock.num_params :], fit.conditional_volatility**2
    daily = shock.loglikelihood(shape, fit.resid, variances, individual=True) + np.log(scale)
    return Scored(label, pd.Series(daily, returns.index), fit.num_params, fit.convergence_flag == 0)


def on_other_samples(returns: pd.Series, of_the_index: bool) -> dict[str, Ranking]:
    """`rank` on each half, and if the returns are `of_the_index`, on its total return."""
    samples, middle = {}, len(returns) // 2
    if middle >= MIN_RETURNS:
        samples["Refitted to the first half of the sample"] = returns.iloc[:middle]
        samples["Refitted to the second half of the sample"] = returns.iloc[middle:]
    if of_the_index:
        total = open_returns("sp500-total-return", stand_in=True)
        if total.origin != "simulated":
            same_dates = total.returns.loc[returns.index[0] : returns.index[-1]]
            samples["Refitted to the total return, with dividends"] = same_dates
    return {choice: rank(each) for choice, each in samples.items()}
