"""What the change of measure does: to the martingale, to densities, and to smiles."""

from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np
import pandas as pd
from scipy import stats

from scorejump.distributions.poisson_normal import Mixture
from scorejump.models.result import Fit
from scorejump.numerics.compiled import Array
from scorejump.pricing.black import implied_total_volatility
from scorejump.pricing.contracts import TRADING_DAYS
from scorejump.pricing.measure import Measure, measure_of, risk_neutral
from scorejump.pricing.monte_carlo.paths import Draws, Smiles, growth_simulator
from scorejump.pricing.tilted import tilted
from scorejump.replication.ballestra.experiments.derivations import quadrature, typical_day


def tilts(fits: Mapping[str, Fit], measures: Mapping[str, Measure]) -> pd.DataFrame:
    """Each model's change of measure beside its jump parameters, which are NaN if it has none."""
    rows = {}
    for label, (normal, jump, tilt) in measures.items():
        params = fits[label].params
        rows[label] = {"normal": normal}
        if "mu" in params:
            rows[label] |= {"lambda_y": params["lambda_y"], "mu": params["mu"], "jump": jump}
            rows[label] |= {"intensity": tilt.intensity, "neutral_mu": tilt.mu}
    columns = ["lambda_y", "normal", "jump", "intensity", "mu", "neutral_mu"]
    return pd.DataFrame(rows, columns, dtype=float).T


def tilt_range(params: pd.Series, digits: pd.Series) -> tuple[float, float]:
    """The lowest and highest jump tilt when each jump parameter moves by just under one digit."""
    names = ["lambda_y", "mu", "tau2"]
    roots = [
        risk_neutral({**params, **(params[names] + digits[names] * signs)}).jump
        for signs in map(np.array, product((-0.99, 0.99), repeat=len(names)))
    ]
    return min(roots), max(roots)


def typical_state(fit: Fit) -> Array:
    """The state of the day whose total variance is the median."""
    variance = fit.states["total_variance"].to_numpy()
    return fit.state_path[np.argsort(variance)[len(variance) // 2]]


def neutral_growth(
    fit: Fit, steps: Sequence[int], draws: Draws, params: Array | None = None
) -> Array:
    """S_T / F by step and path, from the fit's typical state, at its parameters or at `params`."""
    params = fit.vector if params is None else params
    return growth_simulator(fit.model.pricing_rule(), params, draws)(
        typical_state(fit), np.asarray(steps)
    )


def neutral_gain(day: Mixture) -> float:
    """The risk-neutral mean of exp(excess return) less one, by quadrature."""
    return _gain(tilted(day, measure_of(day).tilt))


def martingale_check(fit: Fit, steps: int, paths: int, seed: int) -> pd.Series:
    """E exp(excess return) less one: for a day by quadrature, and over `steps` by plain draws."""
    day = typical_day(fit)
    gains = {"physical": _gain(day), "neutral": neutral_gain(day)}
    (growth,) = neutral_growth(fit, [steps], Draws.plain(steps, paths, seed))
    return pd.Series(gains | {"simulated": growth.mean() - 1, "std_err": stats.sem(growth)})


def gains_on_other_days(fits: Mapping[str, Fit]) -> pd.DataFrame:
    """Each model's (rows) `neutral_gain` on three days of the sample that are not typical."""
    rows = {}
    for label, fit in fits.items():
        variance = fit.states["total_variance"].to_numpy()
        days = {"calmest": variance.argmin(), "most turbulent": variance.argmax(), "last": -1}
        fields = np.broadcast_arrays(*fit.laws)
        rows[label] = {
            name: neutral_gain(Mixture(*(float(field[day]) for field in fields)))
            for name, day in days.items()
        }
    return pd.DataFrame(rows).T


def _gain(law: Mixture) -> float:
    x, weight = quadrature(law)
    return float(weight @ np.expm1(x))


def horizon_densities(fit: Fit, steps: int, paths: int, seed: int) -> pd.DataFrame:
    """Histograms of the log return over `steps` days from the typical state, under each measure."""
    draws = Draws.plain(steps, paths, seed)
    state = typical_state(fit)[:, None]
    physical = fit.model.rule.simulate(fit.vector[:, None], state, draws.noise)[0].sum(axis=0)
    neutral = np.log(neutral_growth(fit, [steps], draws)[0].clip(1e-300))
    low, high = np.nanquantile([physical, neutral], [3e-4, 1 - 3e-4])
    edges = np.linspace(low, high, 61)
    counts = {
        "physical": np.histogram(physical, edges)[0],
        "neutral": np.histogram(neutral, edges)[0],
    }
    return pd.DataFrame(counts, (edges[1:] + edges[:-1]) / 2) / (
        len(neutral) * (edges[1] - edges[0])
    )


def surface(
    fit: Fit, steps: Sequence[int], strikes: Array, draws: Draws, params: Array | None = None
) -> pd.DataFrame:
    """Annual implied volatility by strike over forward (rows) and trading days (columns)."""
    smiles = Smiles(neutral_growth(fit, steps, draws, params))
    return pd.DataFrame(
        {
            days: smiles.total_volatilities(np.full(len(strikes), row), np.log(strikes))
            / np.sqrt(days / TRADING_DAYS)
            for row, days in enumerate(steps)
        },
        strikes,
    )


def smiles_and_levels(
    fits: Mapping[str, Fit], steps: int, strikes: Array, draws: Draws
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Each model's (columns) volatility by strike at `steps` days, and by maturity at the money."""
    maturities = [5, 10, 21, 42, 63, 126, 189, 252]
    smiles = {label: surface(fit, [steps], strikes, draws)[steps] for label, fit in fits.items()}
    levels = {
        label: surface(fit, maturities, np.ones(1), draws).iloc[0] for label, fit in fits.items()
    }
    return pd.DataFrame(smiles), pd.DataFrame(levels)


def premium_smiles(
    fit: Fit, name: str, values: Sequence[float], steps: int, strikes: Array, draws: Draws
) -> pd.DataFrame:
    """The smile at each value of one premium, from the same state and on the same draws."""
    columns = {}
    for value in values:
        params = np.where(np.array(fit.model.names) == name, value, fit.vector)
        columns[value] = surface(fit, [steps], strikes, draws, params)[steps]
    return pd.DataFrame(columns)


def premium_effects(
    fit: Fit, daily_volatility: float, steps: int, strikes: Array, draws: Draws
) -> dict[str, pd.DataFrame]:
    """`premium_smiles` for each premium, at zero and at a round value on either side."""
    effects = {}
    for name, size in {"lambda_z": 0.1 / daily_volatility, "lambda_y": daily_volatility}.items():
        values = [float(f"{sign * size:.1g}") for sign in (-1, 0, 1)]
        effects[name] = premium_smiles(fit, name, values, steps, strikes, draws)
    return effects


def volatility_noise(
    fit: Fit, steps: int, strikes: Array, paths: int, repeats: int, seed: int
) -> pd.DataFrame:
    """The standard deviation of an implied volatility over repeated simulations, by strike.

    "plain" averages payoffs over independent paths, and counts a price of zero as no volatility.
    """
    plain, ours = [], []
    for generator in np.random.default_rng(seed).spawn(repeats):
        (growth,) = neutral_growth(fit, [steps], Draws.plain(steps, paths, generator))
        calls = strikes >= 1
        payoffs = np.maximum(np.where(calls, 1, -1) * (growth[:, None] - strikes), 0)
        total = implied_total_volatility(payoffs.mean(axis=0), 1.0, strikes, calls)
        plain.append(np.nan_to_num(total) / np.sqrt(steps / TRADING_DAYS))
        ours.append(surface(fit, [steps], strikes, Draws.sobol(steps, paths, generator))[steps])
    return pd.DataFrame(
        {"plain": np.std(plain, 0, ddof=1), "ours": np.std(ours, 0, ddof=1)}, strikes
    )
