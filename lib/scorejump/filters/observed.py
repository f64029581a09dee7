"""The loops that run an affine model whose state is driven by observed daily measures."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from scorejump.distributions.base import Distribution
from scorejump.distributions.gamma_mixture import GAMMA_MIXTURE, GammaMixture
from scorejump.distributions.poisson_normal import POISSON_NORMAL, Mixture
from scorejump.filters.protocol import Scenarios, Simulator
from scorejump.numerics.compiled import Array, Kernel, compile_kernel
from scorejump.numerics.lanes import inlined
from scorejump.numerics.lattice import Points

# An observation is a tuple: the excess return, the continuous and the jump variation, the number
# of jumps and their sum. The measures are in the units of the whole day, night included.
Observation = tuple[float, float, float, float, float]
DAY_FIELDS = 5


@dataclass(frozen=True)
class Formulas:
    """One day of a model, as `inlined` formulas on a record p of parameters and a state vector."""

    start: Callable[..., None]  # p, state: fills in the first day's state
    law: Callable[..., GammaMixture]  # p, state -> the law of the return alone
    terms: Callable[..., tuple[float, float, float]]  # p, state, day -> its log densities
    draw: Callable[..., Observation]  # p, state, generator
    update: Callable[..., None]  # p, state, day: moves the state on
    backward: Callable[..., complex]  # p, z, slopes: moves them a day back; gives the constant


@dataclass(frozen=True)
class ObservedRule:
    """The `Filter` of a state that each day's realized measures update.

    `observed` has a row for each `Observation`, with the measures of the trading hours alone: the
    parameter `overnight` scales them. `constants` are the fields of p that are not estimated.
    """

    formulas: Formulas
    names: tuple[str, ...]
    states: int
    constants: tuple[tuple[str, float], ...] = ()
    distribution: Distribution = GAMMA_MIXTURE

    def terms(self, params: Array, observed: Array) -> Array:
        """The log densities of the return, the continuous and the jump variation (first axis)."""
        out = np.empty((3, params.shape[1], len(observed)))
        _likelihood_kernel(self.formulas)(self.records(params), observed, self.states, out)
        return out.transpose(0, 2, 1)

    def log_densities(self, params: Array, observed: Array) -> Array:
        return np.ascontiguousarray(self.terms(params, observed).sum(axis=0))

    def filter(self, params: Array, observed: Array) -> tuple[Array, Array]:
        days = observed.reshape(-1, DAY_FIELDS)
        out = np.empty((params.shape[1], len(days) + 1, self.states + len(GammaMixture._fields)))
        _filter_kernel(self.formulas)(self.records(params), days, self.states, out)
        out = out.transpose(1, 2, 0)
        return out[:, : self.states], out[:, self.states :]

    def simulator(
        self, generator: np.random.Generator, days: int, paths: int, measures: bool = False
    ) -> Simulator:
        """With `measures`, the simulated measures follow h and chi."""
        # How many numbers a gamma draw needs is not known beforehand, so a seed stands for them.
        seed = generator.integers(2**63, size=2)

        def simulate(params: Array, state: Array) -> Array:
            out = np.empty((2 + (DAY_FIELDS if measures else 1), paths, days))
            records, draws = self.records(params[:, None]), np.random.default_rng(seed)
            _simulation_kernel(self.formulas)(records, state.copy(), draws, out)
            return out.transpose(0, 2, 1)

        return simulate

    def scenarios(
        self, params: Array, state: Array, points: Points, days: int
    ) -> Iterator[Scenarios]:
        """The paths are pseudo-random, since a day takes no fixed count of numbers.

        Given its continuous variance, a day's return is a Poisson-normal mixture.
        """
        records, draws = self.records(params[:, None]), np.random.default_rng(points.seed)
        states, previous = np.tile(state, (points.paths, 1)), None
        for _ in range(days):
            out = np.empty((1 + len(Mixture._fields), points.paths))
            _scenario_kernel(self.formulas)(records, states, draws, out)
            if previous is not None:
                yield Scenarios(POISSON_NORMAL.tails, out[1:], previous, np.ones(points.paths))
            previous = out[0]

    def log_mgf(self, params: Array, states: Array, steps: Any, z: Any) -> Any:
        """ln E exp(z X) at each z (columns), for X the sum of `steps` excess returns.

        There is a row for each row of `states` and its entry of `steps`.
        """
        due, place = np.unique(np.asarray(steps, dtype=np.int64), return_inverse=True)
        z = np.ascontiguousarray(z, dtype=complex)
        table = np.empty((len(due), 1 + self.states, len(z)), dtype=complex)
        _generating_kernel(self.formulas)(self.records(params[:, None]), due, z, table)
        out = np.empty((len(states), len(z)), dtype=complex)
        for row, each in enumerate(table):
            slopes = np.einsum("ls,sz->lz", states[place == row], each[1:].view(float))
            out[place == row] = each[0] + slopes.view(complex)
        return out

    def records(self, params: Array) -> Any:
        """Each column of `params` as the record p of the formulas."""
        values = dict(self.constants) | dict(zip(self.names, params, strict=True))
        # One order of fields, so that models with the same formulas share their compiled loops.
        records = np.empty(params.shape[1], [(name, float) for name in sorted(values)])
        for name, value in values.items():
            records[name] = value
        return records


@inlined
def _scaled(observed: Array, t: int, factor: float) -> Observation:
    continuous, jump = observed[t, 1] * factor, observed[t, 2] * factor
    return observed[t, 0], continuous, jump, observed[t, 3], observed[t, 4] * factor**0.5


@cache
def _likelihood_kernel(formulas: Formulas) -> Kernel:
    start, terms, update = formulas.start, formulas.terms, formulas.update

    def likelihood(params: Any, observed: Array, size: int, out: Array) -> None:
        state = np.empty(size)
        for lane in range(len(params)):
            p = params[lane]
            start(p, state)
            for t in range(len(observed)):
                day = _scaled(observed, t, p.overnight)
                out[0, lane, t], out[1, lane, t], out[2, lane, t] = terms(p, state, day)
                update(p, state, day)

    return compile_kernel(likelihood)


@cache
def _filter_kernel(formulas: Formulas) -> Kernel:
    start, law, update = formulas.start, formulas.law, formulas.update

    def filtering(params: Any, observed: Array, size: int, out: Array) -> None:
        state = np.empty(size)
        for lane in range(len(params)):
            p = params[lane]
            start(p, state)
            for t in range(len(observed) + 1):
                for i in range(size):
                    out[lane, t, i] = state[i]
                for i, field in enumerate(law(p, state)):
                    out[lane, t, size + i] = field
                if t < len(observed):
                    update(p, state, _scaled(observed, t, p.overnight))

    return compile_kernel(filtering)


@cache
def _simulation_kernel(formulas: Formulas) -> Kernel:
    law, draw, update = formulas.law, formulas.draw, formulas.update

    def simulation(params: Any, first: Array, generator: Any, out: Array) -> None:
        p, state = params[0], np.empty(len(first))
        for path in range(out.shape[1]):
            for i in range(len(first)):
                state[i] = first[i]
            for t in range(out.shape[2]):
                known, day = law(p, state), draw(p, state, generator)
                out[0, path, t], out[1, path, t], out[2, path, t] = day[0], known.h, known.chi
                for i in range(3, len(out)):
                    out[i, path, t] = day[i - 2]
                update(p, state, day)

    return compile_kernel(simulation)


@cache
def _scenario_kernel(formulas: Formulas) -> Kernel:
    law, draw, update = formulas.law, formulas.draw, formulas.update

    def scenarios(params: Any, states: Array, generator: Any, out: Array) -> None:
        p = params[0]
        for path in range(len(states)):
            state = states[path]
            known, day = law(p, state), draw(p, state, generator)
            for i in range(len(out) - 1):
                out[1 + i, path] = known[i]
            out[0, path], out[1, path] = day[0], day[1] if known.theta > 0 else known.h
            update(p, state, day)

    return compile_kernel(scenarios)


@cache
def _generating_kernel(formulas: Formulas) -> Kernel:
    backward = formulas.backward

    def generating(params: Any, due: Any, z: Any, out: Any) -> None:
        p, slopes = params[0], np.empty(out.shape[1] - 1, np.complex128)
        for column in range(len(z)):
            for i in range(len(slopes)):
                slopes[i] = 0j
            constant, step = 0j, 0
            for row in range(len(due)):
                while step < due[row]:
                    constant += backward(p, z[column], slopes)
                    step += 1
                out[row, 0, column] = constant
                for i in range(len(slopes)):
                    out[row, 1 + i, column] = slopes[i]

    return compile_kernel(generating)
