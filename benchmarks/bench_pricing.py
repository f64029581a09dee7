"""A simulated panel of 7,200 quotes on 300 dates, against plain simulation date by date.

With `--fit`, also one joint SDSDJ-1 fit to that panel.
"""

import sys
import time
from functools import partial

import numpy as np
import pandas as pd
from timing import report, seconds

import scorejump as sj
from scorejump.models.option_prices import filtered_path
from scorejump.numerics.compiled import Array
from scorejump.pricing.black import implied_total_volatility
from scorejump.pricing.contracts import Contracts
from scorejump.pricing.grid.pricer import GridPricer
from scorejump.pricing.monte_carlo.panel import PanelPricer
from scorejump.pricing.monte_carlo.paths import Draws, growth_simulator

PATHS = 2048
SAMPLED = range(5, 300, 30)  # plain simulation costs the same on each date, so ten stand for all

returns = sj.load_returns("sp500")["1990-01-03":"2019"]
fit = sj.SDSDJ1().fit(returns, starts=1)
generator = np.random.default_rng(0)
steps = generator.integers(10, 253, 1200).repeat(6)
quotes = pd.DataFrame({"date": returns.index[-1500::5].repeat(24), "steps": steps, "forward": 1.0})
quotes["days"] = steps * 365 / 252
quotes["strike"] = np.exp(generator.uniform(-2, 1.2, len(steps)) * 0.13 * np.sqrt(steps / 252))
panel = Contracts.of(quotes, returns.index)
states = fit.state_path[panel.state_rows]
pricer = PanelPricer(filtered_path(fit), panel)


grid = partial(GridPricer(filtered_path(fit), panel).volatilities, fit.vector, fit.state_path)


def ours(seed: int) -> Array:
    return pricer.volatilities(fit.vector, states, Draws.sobol(252, PATHS, seed))


def plain(seed: int, paths: int = PATHS) -> Array:
    found = []
    for date in SAMPLED:
        own = panel.date == date
        maturities, rows = np.unique(panel.steps[own], return_inverse=True)
        draws = Draws.plain(maturities[-1], paths, np.random.default_rng([seed, date]))
        growth = growth_simulator(fit.model.pricing_rule(), fit.vector, draws)(
            states[date], maturities
        )[rows]
        strikes = np.exp(panel.log_strike[own])
        payoffs = np.where(strikes >= 1, 1, -1)[:, None] * (growth - strikes[:, None])
        deviations = implied_total_volatility(
            payoffs.clip(0).mean(axis=1), 1.0, strikes, strikes >= 1
        )
        found.append(np.nan_to_num(deviations) / panel.root_years[own])
    return np.concatenate(found)


reference = np.mean([plain(seed, 16 * PATHS) for seed in range(100, 104)], axis=0)
sampled = np.isin(panel.date, SAMPLED)
our_error = np.mean([(ours(seed)[sampled] - reference) ** 2 for seed in range(8)]) ** 0.5
plain_error = np.mean([(plain(seed) - reference) ** 2 for seed in range(8)]) ** 0.5
print(
    f"Error on {PATHS} paths, in points: ours {100 * our_error:.3f}, plain {100 * plain_error:.3f}"
)
print(f"Error of the grid: {100 * np.mean((grid()[sampled] - reference) ** 2) ** 0.5:.3f}")

times = seconds({"grid": grid, "ours": lambda: ours(0), "plain": lambda: plain(0)}, rounds=3)
whole = times["plain"] * len(states) / len(SAMPLED)
PEER = "Plain simulation, at equal error"
equal_error = whole * (plain_error / our_error) ** 2
ours_too = {"The panel pricer": times["ours"], "The grid": times["grid"]}
report({PEER: equal_error, "Plain, on equal paths": whole} | ours_too, PEER)

if "--fit" in sys.argv:
    # A market that the fit does not already match: other jumps and premia, and errors of 5%.
    other = fit.model.fix(returns, {**fit.params, "lambda_y": -0.009, "tau2": 1.4e-4})
    other_states = other.state_path[panel.state_rows]
    market = PanelPricer(filtered_path(other), panel)
    exact = market.volatilities(other.vector, other_states, Draws.sobol(252, 4 * PATHS, 99))
    quotes["implied_vol"] = exact / (1 - generator.normal(0, 0.05, len(exact)))
    start = time.perf_counter()
    joint = sj.calibrate(fit, quotes)
    print(f"Joint fit: {time.perf_counter() - start:.0f} s, converged {joint.converged}")
    print(f"Relative error {joint.sigma_u:.4f}, and {joint.params[['lambda_y', 'tau2']].to_dict()}")
