"""The variants of the reset model, as special cases of the tree's most general dynamics."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from scorejump.distributions.base import Distribution
from scorejump.distributions.poisson_normal import noise
from scorejump.distributions.variance_tree import NODE_TAILS, TREE
from scorejump.filters.protocol import Scenarios, Simulator
from scorejump.filters.tree import Dynamics, TreeFilter
from scorejump.numerics.compiled import Array, as_table
from scorejump.numerics.lattice import Points


@dataclass(frozen=True)
class TreeRule:
    """The `Filter` of a hidden variance, whose state is its distribution. `tree` has its loops."""

    names: tuple[str, ...]
    tree: TreeFilter
    distribution: Distribution = TREE

    def dynamics(self, params: Array) -> Dynamics:
        """The variant's parameters (rows) as those of the most general model."""
        given = dict(zip(self.names, params, strict=True))
        reset = given.pop("h_reset")
        first = given.pop("h1", reset)
        if self.tree.exponential:
            first, reset = np.log(first), np.log(reset)
        absent = {"omega": reset, "gamma": 0.0, "alpha": 0.0, "beta": 0.0}
        absent |= {"p_reset": given["p"], "rho": 0.0}
        return Dynamics(first_level=first, reset_level=reset, **(absent | given))

    def log_densities(self, params: Array, excess: Array) -> Array:
        alike = not {"beta", "rho"} & set(self.names)  # then one node stands for all
        tree = replace(self.tree, nodes=1) if alike else self.tree
        return tree.run(self.dynamics(params), excess)[0]

    def filter(self, params: Array, excess: Array) -> tuple[Array, Array]:
        d = self.dynamics(params)
        states = self.tree.run(d, excess, keep=True)[1]
        nodes = states.copy()
        nodes[:, 1::3] = self.tree.variance(states[:, 1::3])
        h, chi = ((nodes[:, ::3] * nodes[:, field::3]).sum(axis=1) for field in (1, 2))
        chi = chi if "rho" in self.names else d.p  # so that rounding cannot vary it
        head = np.stack(np.broadcast_arrays(h, chi, d.mu, d.mu_jump, d.tau2), axis=1)
        return states, np.concatenate([head, nodes], axis=1)

    def simulator(self, generator: np.random.Generator, days: int, paths: int) -> Simulator:
        draws = noise(generator, (days, paths))
        return lambda params, state: self.tree.simulate(self.dynamics(params), state, draws)

    def scenarios(
        self, params: Array, state: Array, points: Points, days: int
    ) -> Iterator[Scenarios]:
        """A path knows its own jumps, and so its variance. A day takes two coordinates."""
        d, weights = self.dynamics(params), np.ones(points.paths)
        uniforms, normals = np.full((days, points.paths), 0.5), np.zeros((days, points.paths))
        by_day = []
        for day in range(days - 1):
            normal, first = points.coordinate(2 * day, 2 * days - 2)
            uniform, second = points.coordinate(2 * day + 1, 2 * days - 2, lean=False)
            uniforms[day] = special.expit(np.minimum(uniform, 30.0))
            normals[day] = -np.sign(normal) * special.ndtri(special.expit(-np.abs(normal)))
            by_day.append(weights := weights * first * second)
        excess, h, chi = self.tree.simulate(d, state, (uniforms, normals))
        for day, weights in enumerate(by_day, start=1):
            laws = as_table(h[day], chi[day], d.mu, d.mu_jump, d.tau2)
            yield Scenarios(NODE_TAILS, laws, excess[day - 1], weights)
