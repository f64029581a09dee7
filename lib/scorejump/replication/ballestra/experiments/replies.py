"""The comparisons of fit again, on the terms that the paper's authors could ask for."""

from collections import namedtuple
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np

from scorejump.distributions import scores
from scorejump.distributions.poisson_normal import Mixture, mean_and_variance
from scorejump.estimation.runs import SAME_MAXIMUM
from scorejump.estimation.search import search
from scorejump.estimation.space import Parameter
from scorejump.filters.recursion import Rule
from scorejump.models.base import Model, Nested
from scorejump.models.result import Fit
from scorejump.models.return_equation import Scale
from scorejump.models.score_driven import sdj
from scorejump.numerics.compiled import Array
from scorejump.numerics.elementary import inverse_sqrt
from scorejump.numerics.lanes import Lanes, inlined
from scorejump.replication.common.likelihood_gaps import Scored

# The score-driven model first, then its GARCH counterpart.
COUNTERPARTS = ("SDJ", "GARCHJ"), ("SDSDJ-1", "DVSDJ")
DAMPED = "SDSDJ-2 (damped)"

AS_ESTIMATED = "As estimated"
NO_LEVERAGE, BOTH_LEVERAGED = "No asymmetry terms", "Leverage in both"
NO_LIMIT, LOW_LIMIT = "No limit on the intensity", "Intensity held near SDSDJ-1's highest"
AS_PUBLISHED = {"GARCHJ": "Published asymmetry", "DVSDJ": "Published jump sizes"}

_STEEPNESS = 300.0
_ASYMMETRIES = "c_h", "c_chi", "e_h", "e_chi"  # what DVSDJ has and SDSDJ-1 lacks

# By the score-driven model's label and the terms of the comparison: that model, then its rival.
Pairs = dict[tuple[str, str], tuple[Scored, Scored]]

Params = namedtuple("Params", (*sdj.Params._fields, "leverage"))  # type: ignore[misc]


@inlined
def _update(p: Any, state: Any, day: Mixture, x: Lanes, s_h: Lanes, s_chi: Lanes) -> Any:
    mean, variance = mean_and_variance(day)
    symmetric = sdj.update(p, state, day, x, s_h, s_chi)
    return sdj.State(symmetric.psi - p.leverage * (x - mean) * inverse_sqrt(variance))


@dataclass(frozen=True)
class LeveragedSDJ(Model):
    """SDJ, whose log variance also falls by `leverage` times the standardised return."""

    family: ClassVar[str] = "SDJ with leverage"
    rule: ClassVar[Rule] = Rule(Params, sdj.State, sdj.start, sdj.law, scores.damped, _update)

    def parameters(self, scale: Scale) -> list[Parameter]:
        return [*sdj.SDJ().parameters(scale), Parameter("leverage", -1.0, 1.0)]

    def starting_points(self, scale: Scale) -> list[dict[str, float]]:
        return [each | {"leverage": 0.0} for each in sdj.SDJ().starting_points(scale)]

    def nested(self) -> Nested:
        return {sdj.SDJ(): dict}


def without_limit(fit: Fit) -> Scored:
    """The highest maximum that the search confirmed, whatever its intensity."""
    assert fit.search is not None
    higher = [
        each
        for each in fit.search.candidates
        if each.result.converged and each.value > fit.loglikelihood + SAME_MAXIMUM
    ]
    if not higher:
        return Scored.of(fit)
    best = replace(max(higher, key=lambda each: each.value), rejection="")
    search = replace(fit.search, candidates=[best])
    return Scored.of(Fit(fit.model, fit.sample, best.params, search))


def within_intensity(fit: Fit, limit: float) -> Scored:
    """The best fit that a steep penalty keeps from passing `limit` jumps a day by much."""
    model, excess = fit.model, fit.sample.excess
    rule = model.rule
    assert isinstance(rule, Rule) and fit.search is not None

    def penalised(params: Array) -> Array:
        trace = rule.trace(params, excess)[:-1]
        with np.errstate(all="ignore"):  # a trial step may break the filter
            return trace[:, 0] - _STEEPNESS * np.maximum(np.log(trace[:, 1] / limit), 0) ** 2

    starts = [dict(fit.params), *model.starting_points(model.scale(fit.sample))[:2]]
    found = search(penalised, fit.search.space, starts, lambda params: "")
    return Scored.of(Fit(model, fit.sample, found.best.params, found))


def on_other_terms(fits: Mapping[str, Fit], held: Mapping[str, Fit]) -> Pairs:
    """Each comparison as it stands, with leverage made equal, and with other limits on jumps.

    `held` has the rivals with some of their published values, or is empty on other data.
    """
    scored = {label: Scored.of(fit) for label, fit in fits.items()}
    returns = fits["SDJ"].returns

    def symmetric(label: str, *names: str) -> Scored:
        return Scored.of(fits[label].model.fit(returns, fixed=dict.fromkeys(names, 0.0)))

    def as_published(one: str, other: str) -> Pairs:
        if other not in held:
            return {}
        # The authors estimated the values that we hold, so they count in the penalty.
        rival = Scored.of(held[other])._replace(n_params=fits[other].n_params)
        return {(one, AS_PUBLISHED[other]): (scored[one], rival)}

    highest = fits["SDSDJ-1"].states["intensity"].max()
    unlimited = without_limit(fits["DVSDJ"])
    return {
        ("SDJ", AS_ESTIMATED): (scored["SDJ"], scored["GARCHJ"]),
        **as_published("SDJ", "GARCHJ"),
        ("SDJ", NO_LEVERAGE): (scored["SDJ"], symmetric("GARCHJ", "c")),
        ("SDJ", BOTH_LEVERAGED): (Scored.of(LeveragedSDJ().fit(returns)), scored["GARCHJ"]),
        ("SDSDJ-1", AS_ESTIMATED): (scored["SDSDJ-1"], scored["DVSDJ"]),
        **as_published("SDSDJ-1", "DVSDJ"),
        ("SDSDJ-1", NO_LEVERAGE): (scored["SDSDJ-1"], symmetric("DVSDJ", *_ASYMMETRIES)),
        ("SDSDJ-1", NO_LIMIT): (without_limit(fits["SDSDJ-1"]), unlimited),
        ("SDSDJ-1", LOW_LIMIT): (scored["SDSDJ-1"], within_intensity(fits["DVSDJ"], highest)),
        (DAMPED, AS_ESTIMATED): (scored[DAMPED], scored["DVSDJ"]),
        (DAMPED, NO_LIMIT): (without_limit(fits[DAMPED]), unlimited),
    }
