"""The paper's equations (5) to (7): what one update does to the expected divergence.

The expectation is over the day's return, and the divergence is an integral over a second one. Both
are taken by quadrature against the true density, so only the choice of days is random.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from scorejump.distributions.student import Student, log_densities
from scorejump.execution import run_blocks
from scorejump.models import TGARCH, TGAS
from scorejump.numerics.compiled import Array
from scorejump.replication.blasques.experiments.directions import HIGH
from scorejump.replication.blasques.experiments.optimality import (
    BURN_IN,
    FINITE,
    LIMIT,
    Design,
    Stream,
    Study,
    generator_for,
)
from scorejump.replication.blasques.experiments.stochastic_volatility import Process
from scorejump.replication.blasques.experiments.true_density import HiddenLaws, hidden_laws

TINY, SMALL = 1e-8, 1e-3  # values of alpha
CLEAR = 1e-3  # a mean scaled score, over the variance, beside which TINY is small enough
APART = 25  # days

_NAMES = list(TGAS().names)


class OneDay:
    """t-GAS on several days, each with its own parameters (columns) and variance `h`."""

    def __init__(self, process: Process, hidden: HiddenLaws, params: Array, h: Array) -> None:
        self.params, self.h = dict(zip(_NAMES, params, strict=True)), h
        self.returns, weights = process.quadrature()
        widths = weights / np.exp(process.log_density(self.returns))
        volatility = np.sqrt(hidden.variances)[:, None]
        given = widths * np.exp(process.log_density(self.returns / volatility)) / volatility
        self.chances = hidden.weights @ given  # of each size of return, by day
        # The chances of a pair of returns: two draws for today, or today's and tomorrow's.
        self.today = self.chances[:, :, None] * self.chances[:, None, :]
        pairs = given[:, :, None] * (hidden.transition @ given)[:, None, :]
        self.tomorrow = np.tensordot(hidden.weights, pairs, 1)

    def updated(self, model: TGAS | TGARCH, alpha: Array | float | None = None) -> Array:
        """The next variance after each return. With `alpha`, by that step and no mean reversion."""
        values = dict(self.params)
        if alpha is not None:
            values |= {"omega": 0.0, "alpha": alpha, "beta": 1 - alpha}
        size = len(self.returns)
        *params, h = (
            np.repeat(each, size) for each in np.broadcast_arrays(*values.values(), self.h)
        )
        returns = np.tile(self.returns, len(self.h))
        return model.rule.step(np.array(params), h[None], returns).reshape(-1, size)

    def gains(self, updated: Array) -> dict[str, Array]:
        """The expected fall in divergence from today's true density, and from tomorrow's."""
        change = self._log_density(updated) - self._log_density(self.h[:, None])
        return {
            "today": (self.today * change).sum(axis=(1, 2)),
            "tomorrow": (self.tomorrow * change).sum(axis=(1, 2)),
        }

    def first_order(self, alpha: float) -> dict[str, Array]:
        """Equation (7) for a scaled score: with the slope of log p, and with that of p."""
        nudge = 1e-5 * self.h[:, None]
        above, below = (self._log_density(self.h[:, None] + s * nudge)[:, 0] for s in (1, -1))
        changes = {"with_log": above - below, "as_printed": np.exp(above) - np.exp(below)}
        return {
            name: alpha * 2 * self.h**2 * (self.chances * change / (2 * nudge)).sum(axis=1) ** 2
            for name, change in changes.items()
        }

    def _log_density(self, h: Array) -> Array:
        eta = 1 / self.params["nu"][:, None, None]
        return log_densities(Student(h[..., None], 0.0, 0.0, eta), self.returns)


def _block(nu: int, estimates: dict[str, Array], count: int, seed: int) -> pd.DataFrame:
    """Means over `count` days, which take turns among the columns of each kind of estimates."""
    process, days = Process(nu), BURN_IN + APART * np.arange(count)
    returns, variance = process.simulate(days[-1] + 1, generator_for(seed, Stream.THEOREM, nu))
    high = variance[days] >= np.quantile(variance[days], HIGH)
    hidden, rows = hidden_laws(process, returns, days.tolist()), {}
    for kind, params in estimates.items():
        turns = np.arange(count) % params.shape[1]
        h = TGAS().rule.filter(params, returns)[0][days, 0, turns]
        day = OneDay(process, hidden, params[:, turns], h)
        steps = {"tiny": day.updated(TGAS(), TINY), "whole": day.updated(TGAS())}
        if kind == LIMIT:
            steps["small"] = day.updated(TGAS(), SMALL)
            steps["fitted"] = day.updated(TGAS(), day.params["alpha"])
            steps["reversed"] = day.updated(TGAS(), -TINY)
            steps["squared"] = day.updated(TGARCH(), TINY)
        first_order = day.first_order(TINY)
        clear = 2 * first_order["with_log"] / TINY > CLEAR**2
        for name, updated in steps.items():
            gains = day.gains(updated)
            falls = gains["today"] > 0
            found = {"share": falls, "share_when_high": falls[high]} | gains
            if name == "tiny":
                found |= first_order | {"clear": clear, "exceptions": clear & ~falls}
            rows[kind, name] = {column: values.mean() for column, values in found.items()}
    return pd.DataFrame(rows).T.rename_axis(["kind", "step"])


def expected_gains(
    studies: Sequence[Study], designs: Sequence[Design], days: int
) -> list[pd.DataFrame]:
    """A table for each study, by tails, kind of parameters and step.

    `share` is that of the days on which the expected divergence falls, and `share_when_high` counts
    the tenth with the highest true variance. `clear` is the share whose mean score is beyond
    `CLEAR`, and `exceptions` the share on which it is and the divergence does not fall. The rest
    are the means of `OneDay.gains` and `OneDay.first_order`.
    """
    tails, tasks = list(studies[0].truth.index), []
    for study, design in zip(studies, designs, strict=True):
        fits = study.fits.loc["t-GAS", _NAMES]
        for nu in tails:
            estimates = {kind: fits.loc[kind].loc[nu].to_numpy().T for kind in (LIMIT, FINITE)}
            tasks.append((nu, estimates, days, design.seed))
    tables = iter(run_blocks(_block, tasks, "Small steps"))
    return [pd.concat({nu: next(tables) for nu in tails}, names=["tails"]) for _ in studies]
