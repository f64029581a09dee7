"""What the floor on LHARG's centrality adds to prices, which the generating function leaves out.

Let M_k(s) be the generating function of k days from the state s, and s+ that state with its
centrality floored. A day of the floored model from s is a day of the affine one from s+, so along
the floored model's paths the two generating functions differ by exactly

    the sum over t < n of E[exp(z X_t) (M_{n-t}(s_t+) - M_{n-t}(s_t))].

Only the days on the floor have a term, so few paths give the sum with little noise.
"""

from typing import Any

import numpy as np
import pandas as pd

from scorejump.execution import run_blocks
from scorejump.models.realized.lharg_day import CORNER, LAGS
from scorejump.numerics.compiled import Array
from scorejump.pricing.black import black_vega, implied_total_volatility
from scorejump.pricing.cos import cos_price
from scorejump.replication.alitab.experiments.premia_fit import PremiaFit, against_simulation

_SPACING, _FREQUENCIES = 0.2, 150  # the spacing is over the return's standard deviation


def simulation_gaps(priced: dict[str, PremiaFit], paths: int, seed: int) -> pd.DataFrame:
    """`against_simulation` by model, with the `floor`'s effect and its error, `floor_err`."""
    tasks = [(each, paths, seed) for each in priced.values()]
    return pd.concat(run_blocks(_gaps, tasks, "Simulated prices"), keys=priced, names=["model"])


def unexplained(gaps: pd.DataFrame) -> pd.DataFrame:
    """What is `left` of the `simulation_gaps` after the floor's effect, and its error."""
    left = gaps["simulated"] - gaps["cos"] - gaps["floor"]
    return pd.DataFrame({"left": left, "left_err": np.hypot(gaps["std_err"], gaps["floor_err"])})


def _gaps(found: PremiaFit, paths: int, seed: int) -> pd.DataFrame:
    table = against_simulation(found, paths, seed).assign(floor=0.0, floor_err=0.0)
    model: Any = found.fit.model
    if "kappa" in model.names:
        starred, factors = model.risk_neutral(found.fit.params, found.premia.params)
        state = found.fit.state_path[-1] * factors
        for steps in table.index.unique("steps"):
            strikes = table.loc[steps].index.to_numpy()
            # Other paths than the simulation's, so that the two errors are independent.
            few = max(paths // 100, 1000)
            effect = floor_effect(model, starred, state, steps, strikes, few, seed + 1)
            table.loc[steps, list(effect)] = effect.to_numpy()
    return table


def floor_effect(
    model: Any, params: pd.Series, state: Array, steps: int, strikes: Array, paths: int, seed: int
) -> pd.DataFrame:
    """By strike over the forward: the rise in implied volatility, in points, and its error."""
    vector, calls = params.to_numpy(), strikes > 1
    states, floored, growth = _paths(model, params, state, steps, paths, seed)
    path, day = np.nonzero(states[..., 0] < CORNER)

    def affine(z: Any) -> Any:
        return model.rule.log_mgf(vector, state[None], [steps], z)

    # Lewis's integral turns each term into prices. It has no poles, since the terms vanish at
    # z = 0 and z = 1, so the midpoint rule needs few frequencies.
    spacing = _SPACING / np.sqrt(-2 * affine([1j])[0, 0].real)
    u = spacing * (np.arange(_FREQUENCIES) + 0.5)
    z = 0.5 + 1j * u
    with_floor, without = (
        np.exp(model.rule.log_mgf(vector, each[path, day], steps - day, z))
        for each in (floored, states)
    )
    terms = np.exp(np.outer(growth[path, day], z)) * (without - with_floor) / (u**2 + 0.25)
    rises = np.zeros((paths, len(strikes)))
    np.add.at(rises, path, (terms @ strikes ** (1 - z[:, None])).real * spacing / np.pi)
    price = cos_price(affine, 1.0, strikes, calls)
    plain, lifted = implied_total_volatility([price, price + rises.mean(0)], 1.0, strikes, calls)
    error = rises.std(axis=0) / paths**0.5 / black_vega(1.0, strikes, lifted)
    effect = pd.DataFrame({"floor": lifted - plain, "floor_err": error}, strikes)
    return 100 * effect * (252 / steps) ** 0.5


def _paths(
    model: Any, params: pd.Series, state: Array, steps: int, paths: int, seed: int
) -> tuple[Array, Array, Array]:
    """By path and day, before that day: the state, the floored state, and the return so far."""
    vector, rule = params.to_numpy(), model.rule
    simulated = model.paths_from(vector, state, steps, paths, 0.0, seed)
    returns = simulated.returns.to_numpy().T
    days = np.zeros((paths, steps, 5))
    days[..., 0] = returns
    for column, name in enumerate(model.measures, start=1):
        days[..., column] = simulated.measures[name].to_numpy().T
    states = np.array([rule.filter(vector[:, None], each)[0][:-1, :, 0] for each in days])
    # The filter starts from the long-run state, and is linear in its start.
    excess = state - states[0, 0]
    for day in range(steps):
        states[:, day] += excess
        excess = np.array([*excess[1:LAGS], 0.0, params.get("xi", 0.0) * excess[LAGS]])
    floored = states.copy()
    floored[..., 0] = simulated.variance.to_numpy().T / params["theta"] - params["kappa"]
    return states, floored, returns.cumsum(axis=1) - returns
