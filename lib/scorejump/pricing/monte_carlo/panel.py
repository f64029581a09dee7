"""Implied volatilities of a whole panel, at a cost that barely grows with its dates.

A price depends on its date only through the state. So a few *anchor* dates, spread over the states,
are simulated, and the others are read off a polynomial in the state: first the at-the-money
total volatility, then the smile at the same distance from the money in units of that.
"""

from itertools import combinations_with_replacement

import numpy as np

from scorejump.filters.recursion import FilteredPath
from scorejump.numerics.compiled import Array
from scorejump.pricing.contracts import Contracts
from scorejump.pricing.monte_carlo.paths import Draws, Smiles, growth_simulator
from scorejump.pricing.states import StateKinds

# By the number of state variables: the polynomial's degree, and the anchors. With more, every date
# is simulated.
_DESIGNS = {1: (4, 7), 2: (3, 14), 3: (2, 16)}


class PanelPricer:
    """Prices one panel at any parameters of the rule. The filtered states pick the anchors."""

    def __init__(self, filtered: FilteredPath, contracts: Contracts) -> None:
        self.rule, self.contracts = filtered.rule, contracts
        self._in_levels = StateKinds.of(filtered).in_levels
        states = filtered.states[contracts.state_rows]
        self._degree, count = _DESIGNS.get(states.shape[1], (0, len(states)))
        self.anchors = _spread(self._coordinates(states), count)
        self._steps, self._row = np.unique(contracts.steps, return_inverse=True)
        self.lost = 0.0  # the largest share of paths that exploded, in the last call

    def volatilities(self, params: Array, states: Array, draws: Draws) -> Array:
        """Each option's annual implied volatility. `states` holds one row a date."""
        contracts, row = self.contracts, self._row
        growth = growth_simulator(self.rule, params, draws)
        direct = len(self.anchors) == len(states)

        def simulate(date: int) -> Smiles:
            steps = np.unique(contracts.steps[contracts.date == date]) if direct else self._steps
            return Smiles(growth(states[date], steps))

        anchored = list(map(simulate, self.anchors))
        self.lost = max(each.lost for each in anchored)

        if direct:
            totals = np.empty(len(row))
            for date, smiles in enumerate(anchored):
                own = contracts.date == date
                rows = np.unique(contracts.steps[own], return_inverse=True)[1]
                totals[own] = smiles.total_volatilities(rows, contracts.log_strike[own])
            return totals / contracts.root_years

        weights = self._weights(states)[contracts.date].T
        levels = np.array([each.at_the_money[row] for each in anchored])
        level = np.exp((weights * np.log(levels)).sum(axis=0))
        distance = contracts.log_strike / level
        shapes = [
            each.total_volatilities(row, distance * own) / own
            for each, own in zip(anchored, levels, strict=True)
        ]
        return level * np.exp((weights * np.log(shapes)).sum(axis=0)) / contracts.root_years

    def _coordinates(self, states: Array) -> Array:
        """The states in logs, where the rule does not keep them so, and standardised."""
        logs, levels = states.copy(), self._in_levels
        logs[:, levels] = np.log(states[:, levels])
        return (logs - logs.mean(axis=0)) / (logs.std(axis=0) + 1e-9)

    def _weights(self, states: Array) -> Array:
        """The least-squares polynomial through the anchors, as weights on them for each date."""
        x = np.column_stack([np.ones(len(states)), self._coordinates(states) / 2])
        terms = combinations_with_replacement(x.T, self._degree)
        basis = np.column_stack([np.prod(term, axis=0) for term in terms])
        anchored = basis[self.anchors]
        # A faint ridge, since two states may move together or not at all.
        gram = anchored.T @ anchored + 1e-6 * np.eye(basis.shape[1])
        return basis @ np.linalg.solve(gram, anchored.T)


def _spread(points: Array, count: int) -> list[int]:
    """The most extreme point, then again and again the one farthest from those chosen."""
    if len(points) <= count:
        return list(range(len(points)))
    chosen = [int(np.linalg.norm(points, axis=1).argmax())]
    distance = np.full(len(points), np.inf)
    while len(chosen) < count:
        distance = np.minimum(distance, np.linalg.norm(points - points[chosen[-1]], axis=1))
        chosen.append(int(distance.argmax()))
    return chosen
