"""Value-at-Risk, expected shortfall and volatility on each day ahead. The first day is exact."""

from collections.abc import Sequence
from functools import partial
from typing import Any, Literal

import numpy as np
import pandas as pd

from scorejump.distributions.base import Distribution
from scorejump.errors import InputError
from scorejump.filters.protocol import Filter
from scorejump.numerics.compiled import Array
from scorejump.risk.conditioning import conditioned_risk
from scorejump.risk.estimates import ESTIMATED, MEASURES, Estimates
from scorejump.risk.plain import plain_risk

Method = Literal["lattice", "plain"]


@np.errstate(all="ignore")
def first_day(family: Distribution, laws: Any, levels: Sequence[float]) -> Array:
    """The excess return's risk by law, level and `ESTIMATED`."""
    columns = family.record(*np.reshape(laws, (len(laws), -1, 1)))
    var, es = family.tail_risk(columns, np.asarray(levels))
    volatility = np.broadcast_to(np.sqrt(family.moments(columns)["total_variance"]), var.shape)
    return np.stack([var, es, var, es, volatility, volatility], axis=-1)


def all_days(
    rule: Filter,
    params: Array,
    state: Array,
    first: Array,
    levels: Sequence[float],
    days: int,
    paths: int,
    generator: np.random.Generator,
    method: Method = "lattice",
) -> Estimates:
    """The excess returns' risk from one state, whose `first_day` is known."""
    if method == "plain":
        return plain_risk(rule.simulator(generator, days, paths)(params, state), first, levels)
    if method != "lattice":
        raise InputError(f"Unknown method {method!r}. Choose lattice or plain.")
    scenarios = partial(rule.scenarios, params, state)
    return conditioned_risk(scenarios, first, np.asarray(levels), days, paths, generator)


def forecast_table(
    origin: Any, targets: Any, risk: Estimates, levels: Sequence[float], paths: int
) -> pd.DataFrame:
    """A row for each day ahead and level."""
    day = np.arange(len(risk.values)).repeat(len(levels))
    values, errors = (
        dict(zip(ESTIMATED, each.reshape(len(day), -1).T, strict=True)) for each in risk[:2]
    )
    return pd.DataFrame(
        {"origin": origin, "target": None if targets is None else targets[day], "horizon": day + 1}
        | {"level": np.tile(levels, len(risk.values))}
        | {name: values.pop(name) for name in MEASURES}
        | {"exploded": risk.exploded_among(paths)[day]}
        | values
        | {f"{name}_error": column for name, column in errors.items()}
    )
