"""Risk-neutral paths from one state, and the implied volatilities of options on them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import fft, special
from scipy.stats import qmc

from scorejump.distributions.poisson_normal import noise
from scorejump.filters.recursion import Rule
from scorejump.numerics.compiled import Array
from scorejump.numerics.kernel_cache import cached_njit
from scorejump.numerics.lanes import WIDTH
from scorejump.numerics.random_numbers import Seed
from scorejump.pricing.black import black_price, implied_total_volatility
from scorejump.pricing.measure import solved_at
from scorejump.pricing.monte_carlo.transport import (
    SCORES,
    Table,
    score_positions,
    smooth_draw,
    tabulate,
)
from scorejump.pricing.tilted import Sampler, Solved, exact_draw, summed_returns

_NO_TABLE = Table(np.zeros((2, 2, 1)), 0.0, 0.0)

# This share of each price is Black's at the money's volatility. An option that no path reaches
# would otherwise have no volatility, and a model could escape its error on it.
_LOGNORMAL_SHARE = 1e-4


@dataclass(frozen=True, eq=False)
class Draws:
    """Random numbers by day and path, which stay the same as the parameters move."""

    noise: tuple[Array, Array]
    smooth: bool

    @classmethod
    def sobol(cls, days: int, paths: int, seed: Seed) -> "Draws":
        """Scrambled Sobol points, whose best coordinates set the slowest waves of each path.

        `paths` is rounded up to a power of two, at which such points are balanced.
        """
        power = max(int(np.ceil(np.log2(paths))), 6)
        uniforms = qmc.Sobol(days, rng=np.random.default_rng(seed)).random_base2(power)
        normals = fft.idct(special.ndtri(uniforms.T.clip(1e-12)), axis=0, norm="ortho")
        positions = np.ascontiguousarray(score_positions(normals))
        return cls((positions, positions), smooth=True)

    @classmethod
    def plain(cls, days: int, paths: int, seed: Seed) -> "Draws":
        """Independent draws of jump counts and sizes, as the papers use."""
        return cls(noise(np.random.default_rng(seed), (days, paths + -paths % WIDTH)), smooth=False)

    @cached_property
    def exact_noise(self) -> tuple[Array, Array]:
        """A uniform number for the jump count and a normal one, for laws that have no table."""
        if not self.smooth:
            return self.noise
        positions = self.noise[0].astype(int)
        return np.random.default_rng(positions[0, :64]).random(positions.shape), SCORES[positions]


def _sampler(known: Solved, assumed: int) -> Sampler:
    """For any laws (0), for those with the known jumps (1), or with its intensity too (2)."""
    if not assumed:
        return Sampler(exact_draw, _NO_TABLE)
    chi = known.day.chi * known.tilt.intensity if assumed == 2 else None
    return Sampler(smooth_draw, tabulate(known.tilt.mu, known.day.tau2, chi), True, assumed == 2)


def growth_simulator(rule: Rule, params: Array, draws: Draws) -> Callable[[Array, Any], Array]:
    """A function from a state and ascending steps to S_T / F, by step and path."""
    assumed = 2 if draws.smooth else 0

    def growth(state: Array, steps: Any) -> Array:
        nonlocal assumed
        if steps[-1] > len(draws.noise[0]):
            raise ValueError("The draws do not reach the last step.")
        known = solved_at(rule, params, state)
        # The quickest sampler assumes the most, and gives way when a path shows it wrong.
        while True:
            noise = draws.noise if assumed else draws.exact_noise
            sampler = _sampler(known, assumed)
            total = summed_returns(rule, params, state, known, sampler, noise, steps)
            if total is not None:
                break
            assumed -= 1
        # As the variance explodes the drift of -h/2 takes the price to zero, so that is its value.
        total[~(total < 50)] = -np.inf
        return np.exp(total, out=total)

    return growth


class Smiles:
    """Option values on simulated growth, rescaled so that each maturity's mean is exactly one.

    That makes the paths a martingale in sample, and put-call parity exact.
    """

    def __init__(self, growth: Array) -> None:
        growth.sort(axis=1)
        self._sums = growth.cumsum(axis=1)
        self._growth, self.lost = growth, float(np.mean(growth[-1] == 0))
        rows = np.arange(len(growth))
        self.at_the_money = implied_total_volatility(
            self.values(rows, np.ones(len(rows))), 1.0, 1.0, True
        )

    def values(self, rows: Any, strikes: Array) -> Array:
        """Undiscounted out-of-the-money prices, with strikes as multiples of the forward."""
        return _out_of_the_money(self._growth, self._sums, rows, strikes)

    def total_volatilities(self, rows: Any, log_strikes: Array) -> Array:
        strikes, calls = np.exp(log_strikes), log_strikes >= 0
        lognormal = black_price(1.0, strikes, self.at_the_money[rows], calls)
        value = self.values(rows, strikes)
        found = implied_total_volatility(
            value + _LOGNORMAL_SHARE * (lognormal - value), 1.0, strikes, calls
        )
        return np.where(lognormal + value < 1e-280, self.at_the_money[rows], found)


@cached_njit(nogil=True, error_model="numpy")
def _out_of_the_money(growth: Array, sums: Array, rows: Any, strikes: Array) -> Array:
    paths = growth.shape[1]
    values = np.empty(len(rows))
    for i, row in enumerate(rows):
        total, strike = sums[row, -1], strikes[i]
        below = np.searchsorted(growth[row], strike * total / paths)
        share = (sums[row, below - 1] if below else 0.0) / total
        put, call = strike * below / paths - share, 1 - share - strike * (1 - below / paths)
        values[i] = max(put if strike < 1 else call, 0.0)
    return values
