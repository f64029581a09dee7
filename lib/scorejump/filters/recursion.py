"""The loops that turn a model's one-day rule into a likelihood, a filter and a simulator."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from scorejump.distributions.base import LaneDistribution
from scorejump.distributions.poisson_normal import POISSON_NORMAL
from scorejump.distributions.tails import at_log_odds
from scorejump.filters.protocol import Scenarios, Simulator
from scorejump.numerics.compiled import Array, Kernel, compile_kernel, fill_lanes
from scorejump.numerics.formula_errors import explained
from scorejump.numerics.lanes import WIDTH, Lanes, broadcast, load, load_record, store, widened
from scorejump.numerics.lattice import Points

_GAP = 2e-3  # in a drawn return's log probability, before the last Newton step squares it
TRACED = 3  # the fields of a trace that come before the states


@dataclass(frozen=True)
class Rule:
    """The `Filter` of a state that each return updates, as `inlined` formulas on lanes.

    Tables hold one parameter or state variable a row, and one lane a column.
    """

    params: Any  # a NamedTuple class
    state: Any  # a NamedTuple class
    start: Callable[[Any], Any]  # params -> the first day's state
    law: Callable[[Any, Any], Any]  # params, state -> the day's distribution
    signals: Callable[..., tuple[Lanes, Lanes]]  # what the distribution's `observe` evaluates
    update: Callable[..., Any]  # params, state, day, excess return, the two signals -> next state
    distribution: LaneDistribution = POISSON_NORMAL

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self.params._fields)

    def log_densities(self, params: Array, excess: Array, coarse: float = 0.0) -> Array:
        """A density that is a sum may leave out terms that are below the share `coarse` of it."""
        padded = fill_lanes(params)
        out = np.empty((len(excess), padded.shape[1]))
        _likelihood_kernel(self)(padded, excess, coarse, out)
        return out[:, : params.shape[1]]

    def filter(self, params: Array, excess: Array) -> tuple[Array, Array]:
        padded = fill_lanes(params)
        size, law_size = len(self.state._fields), len(self.distribution.record._fields)
        out = np.empty((len(excess) + 1, size + law_size, padded.shape[1]))
        _filter_kernel(self)(padded, excess, out.reshape(-1, padded.shape[1]))
        out = out[:, :, : params.shape[1]]
        return out[:, :size], out[:, size:]

    def trace(self, params: Array, excess: Array) -> Array:
        """Each day's log density, chi, h and states in one pass, as a (day, field, lane) array.

        The last row is the day after, which has no density. The lanes stay padded.
        """
        padded = fill_lanes(params)
        out = np.empty((len(excess) + 1, TRACED + len(self.state._fields), padded.shape[1]))
        _trace_kernel(self)(padded, excess, out.reshape(-1, padded.shape[1]))
        return out

    def laws(self, params: Array, states: Array) -> Any:
        """The law at each column of `states`, under one vector of parameters."""
        padded = fill_lanes(states)
        out = np.empty((len(self.distribution.record._fields), padded.shape[1]))
        _law_kernel(self)(fill_lanes(params[:, None]), padded, out)
        return self.distribution.record(*out[:, : states.shape[1]])

    def step(self, params: Array, states: Array, excess: Array) -> Array:
        """The next state from each column of `states`, given that column's excess return."""
        repeated = np.broadcast_to(params, (len(params), len(excess)))
        table = fill_lanes(np.vstack([repeated, states, excess]))
        out = np.empty((len(states), table.shape[1]))
        _step_kernel(self)(table, out)
        return out[:, : len(excess)]

    def simulator(self, generator: np.random.Generator, days: int, paths: int) -> Simulator:
        noise = self.distribution.noise(generator, (days, paths))
        return lambda params, state: self.simulate(params[:, None], state[:, None], noise)

    def scenarios(
        self, params: Array, state: Array, points: Points, days: int
    ) -> Iterator[Scenarios]:
        """Each return is a quantile of its law, so that a path is smooth in one number a day."""
        lanes, weights = fill_lanes(params[:, None]), np.ones(points.paths)
        states = np.repeat(np.asarray(state, dtype=float)[:, None], points.paths, axis=1)
        for day in range(days - 1):
            log_odds, weight = points.coordinate(day, days - 1)
            out = np.empty((1 + len(self.distribution.record._fields), points.paths))
            _scenario_kernel(self)(lanes, states, log_odds[None], out)
            weights = weights * weight
            yield Scenarios(self.distribution.tails, out[1:], out[0], weights)

    def simulate(self, params: Array, state: Array, noise: tuple[Array, Array]) -> Array:
        """Excess returns, h and chi as a (3, day, path) array, from the distribution's `noise`."""
        days, paths = noise[0].shape
        first, second = map(fill_lanes, noise)
        out = np.empty((days, 3, first.shape[1]))
        states = np.repeat(np.asarray(state[:, :1], dtype=float), first.shape[1], axis=1)
        table = out.reshape(-1, first.shape[1])
        _simulation_kernel(self)(fill_lanes(params), states, first, second, table)
        return out.transpose(1, 0, 2)[:, :, :paths]


class FilteredPath(NamedTuple):
    """A rule at one vector of parameters, and what it filtered from some excess returns."""

    rule: Rule
    params: Array
    excess: Array
    states: Array  # a row for each day and the day after


def rule_parts(rule: Rule) -> tuple[Any, ...]:
    formulas = rule.start, rule.law, rule.distribution.observe, rule.signals, rule.update
    return rule.params, rule.state, *formulas


@cache
def _likelihood_kernel(rule: Rule) -> Kernel:
    Params, _, start, law, observe, signals, update = rule_parts(rule)

    def likelihood(params: Array, excess: Array, coarse: float, out: Array) -> None:
        for lane in range(0, params.shape[1], WIDTH):
            p = load_record(Params, params, 0, lane)
            state = widened(start(p))
            for t in range(len(excess)):
                day, x = widened(law(p, state)), broadcast(excess[t])
                log_density, one, two = observe(signals, day, x, coarse)
                state = widened(update(p, state, day, x, one, two))
                store(out, t, lane, (log_density,))

    return explained(compile_kernel(likelihood))


@cache
def _filter_kernel(rule: Rule) -> Kernel:
    Params, State, start, law, observe, signals, update = rule_parts(rule)
    size = len(State._fields)
    rows = size + len(rule.distribution.record._fields)

    def filtering(params: Array, excess: Array, out: Array) -> None:
        for lane in range(0, params.shape[1], WIDTH):
            p = load_record(Params, params, 0, lane)
            state = widened(start(p))
            for t in range(len(excess) + 1):
                day = widened(law(p, state))
                store(out, t * rows, lane, state)
                store(out, t * rows + size, lane, day)
                if t < len(excess):
                    x = broadcast(excess[t])
                    _, one, two = observe(signals, day, x)
                    state = widened(update(p, state, day, x, one, two))

    return explained(compile_kernel(filtering))


@cache
def _trace_kernel(rule: Rule) -> Kernel:
    Params, State, start, law, observe, signals, update = rule_parts(rule)
    rows = TRACED + len(State._fields)

    def tracing(params: Array, excess: Array, out: Array) -> None:
        for lane in range(0, params.shape[1], WIDTH):
            p = load_record(Params, params, 0, lane)
            state = widened(start(p))
            for t in range(len(excess) + 1):
                day = widened(law(p, state))
                store(out, t * rows, lane, (0.0, day.chi, day.h))
                store(out, t * rows + TRACED, lane, state)
                if t < len(excess):
                    x = broadcast(excess[t])
                    log_density, one, two = observe(signals, day, x)
                    store(out, t * rows, lane, (log_density,))
                    state = widened(update(p, state, day, x, one, two))

    return compile_kernel(tracing)


@cache
def _law_kernel(rule: Rule) -> Kernel:
    Params, State, law = rule.params, rule.state, rule.law

    def laws(params: Array, states: Array, out: Array) -> None:
        p = load_record(Params, params, 0, 0)
        for lane in range(0, states.shape[1], WIDTH):
            store(out, 0, lane, law(p, load_record(State, states, 0, lane)))

    return compile_kernel(laws)


@cache
def _step_kernel(rule: Rule) -> Kernel:
    Params, State, _, law, observe, signals, update = rule_parts(rule)
    state_row = len(Params._fields)

    def stepping(table: Array, out: Array) -> None:
        for lane in range(0, table.shape[1], WIDTH):
            p = load_record(Params, table, 0, lane)
            state = load_record(State, table, state_row, lane)
            day, x = widened(law(p, state)), load(table, len(table) - 1, lane)
            _, one, two = observe(signals, day, x)
            store(out, 0, lane, update(p, state, day, x, one, two))

    return compile_kernel(stepping)


@cache
def _simulation_kernel(rule: Rule) -> Kernel:
    Params, State, _, law, observe, signals, update = rule_parts(rule)
    draw = rule.distribution.draw

    def simulation(params: Array, states: Array, first: Array, second: Array, out: Array) -> None:
        p = load_record(Params, params, 0, 0)
        # Short loops over independent paths, whose turns the processor can overlap.
        for t in range(len(first)):
            for lane in range(0, first.shape[1], WIDTH):
                day = widened(law(p, load_record(State, states, 0, lane)))
                x = draw(day, load(first, t, lane), load(second, t, lane))
                store(out, 3 * t, lane, (x, day.h, day.chi))
            if t + 1 < len(first):
                for lane in range(0, first.shape[1], WIDTH):
                    state = load_record(State, states, 0, lane)
                    day, x = widened(law(p, state)), load(out, 3 * t, lane)
                    _, one, two = observe(signals, day, x)
                    store(states, 0, lane, update(p, state, day, x, one, two))

    return compile_kernel(simulation)


@cache
def _scenario_kernel(rule: Rule) -> Kernel:
    Params, State, _, law, observe, signals, update = rule_parts(rule)
    tail, spread = rule.distribution.tails.tail, rule.distribution.tails.spread

    def scenarios(params: Array, states: Array, log_odds: Array, out: Array) -> None:
        p = load_record(Params, params, 0, 0)
        for lane in range(0, states.shape[1], WIDTH):
            state = load_record(State, states, 0, lane)
            day = widened(law(p, state))
            x, _ = at_log_odds(tail, spread, day, load(log_odds, 0, lane), _GAP)
            _, one, two = observe(signals, day, x)
            state = widened(update(p, state, day, x, one, two))
            store(states, 0, lane, state)
            store(out, 0, lane, (x,))
            store(out, 1, lane, law(p, state))

    return compile_kernel(scenarios)
