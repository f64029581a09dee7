"""SDSDJ's lead in fit over the GARCH models with jumps, as in the paper and under other choices."""

from collections.abc import Collection, Mapping
from dataclasses import replace

import pandas as pd

from scorejump.data.daily.reader import log_returns, read_values
from scorejump.data.datasets.registry import data_sets
from scorejump.data.datasets.sse50 import UNADJUSTED
from scorejump.data.datasets.store import checked_paths
from scorejump.execution import run_blocks
from scorejump.models import DVSDJ, GARCHJ, SDSDJ1
from scorejump.models.base import Model
from scorejump.models.result import Fit
from scorejump.replication.common.likelihood_gaps import Criterion, Scored, likelihood_gap
from scorejump.replication.shi.experiments.returns import LABELS
from scorejump.report.gaps import Gap

RIVALS = ["GARCHJ", "DVSDJ"]
POSITIVE = "DVSDJ's states kept positive"

_FIRST_STATES = ("h1", "chi1")  # The paper does not estimate them, and they are soon forgotten.
_SHORTEST_REFIT = 250  # days


def at_any_intensity(fit: Fit) -> Fit:
    """The highest maximum found, even if it breaks our limit on jumps, which the paper lacks."""
    assert fit.search is not None
    maxima = [each for each in fit.search.candidates if each.finished and each.result.converged]
    highest = max(maxima, key=lambda each: each.value, default=None)
    if highest is None or not highest.rejection or highest.value < fit.loglikelihood:
        return fit
    others = [each for each in fit.search.candidates if each is not highest]
    search = replace(fit.search, candidates=[replace(highest, rejection=""), *others])
    return replace(fit, vector=highest.params, search=search)


def as_in_paper(fits: Mapping[str, Fit]) -> dict[str, Fit]:
    """The paper's five fits by family, from fits by label."""
    return {family: at_any_intensity(fits[label]) for family, label in LABELS.items()}


def scored(fit: Fit, own_bounds: Collection[str] = ()) -> Scored:
    return Scored.of(fit, [*_FIRST_STATES, *own_bounds])


def leads(fits: Mapping[str, Scored], criterion: Criterion = "bic") -> dict[str, Gap]:
    """SDSDJ's lead over each rival, from fits by family."""
    return {
        f"against {rival}": likelihood_gap(fits["SDSDJ-1"], fits[rival], criterion)
        for rival in RIVALS
    }


def varied_leads(
    fits: Mapping[str, Fit], positive: Fit, samples: Mapping[str, pd.Series]
) -> dict[str, dict[str, Gap]]:
    """`leads` under each other choice. `positive` is DVSDJ within its narrow bounds."""
    usual = {family: scored(fit) for family, fit in as_in_paper(fits).items()}
    found = {
        "By likelihood, with no penalty for parameters": leads(usual, "loglikelihood"),
        "The score with its square": leads(
            usual | {"SDSDJ-1": scored(at_any_intensity(fits["SDSDJ-1"]))}
        ),
        "At most ten jumps a day": leads({name: scored(fits[LABELS[name]]) for name in usual}),
        POSITIVE: leads(usual | {"DVSDJ": scored(positive, DVSDJ.narrow_bounds)}),
    }
    models = [SDSDJ1(score="printed"), GARCHJ(), DVSDJ()]
    tasks = [(model, returns) for returns in samples.values() for model in models]
    refits = iter(run_blocks(_refit, tasks, "Other samples") if tasks else [])
    for choice in samples:
        found[choice] = leads({model.family: next(refits) for model in models})
    return found


def _refit(model: Model, returns: pd.Series) -> Scored:
    return scored(at_any_intensity(model.fit(returns)))


def other_samples(returns: pd.Series, is_the_etf: bool) -> dict[str, pd.Series]:
    """The returns on which to refit, by the name of the choice."""
    samples = {}
    if len(returns) >= 2 * _SHORTEST_REFIT:
        samples["Refitted on the second half of the days"] = returns.iloc[len(returns) // 2 :]
    if is_the_etf:
        closes = read_values(checked_paths(data_sets()["sse50"], [UNADJUSTED])[UNADJUSTED])
        samples["Refitted on returns without dividends"] = log_returns(closes)[returns.index]
    return samples
