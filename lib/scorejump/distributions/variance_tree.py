"""One day's law when the variance is one of several nodes, and there is at most one jump.

f(x) = sum_i w_i [(1 - q_i) Normal(x; mu, H_i) + q_i Normal(x; mu + mu_jump, H_i + tau2)]
"""

import math
from collections import namedtuple
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from scorejump.distributions.base import Distribution, on_arrays
from scorejump.distributions.tails import Tail, Tails, added, normal_tail
from scorejump.numerics.compiled import Array
from scorejump.numerics.elementary import LOWEST_EXPONENT, at_most, exp, inverse_sqrt, log, square
from scorejump.numerics.lanes import Lanes, broadcast, inlined, where

NODES = 64

_ROOT_2PI = math.sqrt(2.0 * math.pi)
_HEAD = ("h", "chi", "mu", "mu_jump", "tau2")  # h and chi are means over the nodes
_FIRST = len(_HEAD)

NODE_FIELDS = [f"{name}{i}" for i in range(NODES) for name in ("weight", "variance", "hazard")]
Tree = namedtuple("Tree", [*_HEAD, *NODE_FIELDS])  # type: ignore[misc]


class Node(NamedTuple):
    """A possible variance, its probability, and the chance of a jump if it is the true one."""

    weight: Lanes
    variance: Lanes
    hazard: Lanes


@inlined
def branches(node: Node, mu_jump: Lanes, tau2: Lanes) -> tuple[Any, Any]:
    """The probability, mean shock and variance of a node's day without a jump, and with one."""
    chance = node.weight * node.hazard
    return (node.weight - chance, 0.0, node.variance), (chance, mu_jump, node.variance + tau2)


@inlined
def weigh(branch: Any, shock: Lanes, shift: Lanes) -> tuple[Lanes, Lanes]:
    """A branch's term in the density, up to what `log_total` undoes, and its squared z-score."""
    probability, mean, variance = branch
    inverse_deviation = inverse_sqrt(variance)
    distance = square((shock - mean) * inverse_deviation)
    exponent = 0.5 * (shift - distance)
    term = where(exponent < LOWEST_EXPONENT, 0.0, probability * inverse_deviation * exp(exponent))
    return term, where(probability > 0.0, distance, math.inf)


@inlined
def log_total(total: Lanes, shift: Lanes) -> Lanes:
    return log(total / _ROOT_2PI) - 0.5 * shift


@inlined
def decompose(day: Any, x: Lanes) -> tuple[Lanes, Lanes, Lanes, Lanes]:
    """log f(x), the probability that x holds a jump, and the filtered normal and jump shocks."""
    shock, nearest = x - day.mu, broadcast(0.0)
    shift = total = jumps = jump_shock = nearest
    for _ in range(2):  # the first pass finds the shift that keeps the terms representable
        shift, nearest = nearest, broadcast(math.inf)
        total = jumps = jump_shock = broadcast(0.0)
        for row in range(_FIRST, len(day), 3):
            node = Node(day[row], day[row + 1], day[row + 2])
            calm, jump = branches(node, day.mu_jump, day.tau2)
            (without, one), (term, two) = weigh(calm, shock, shift), weigh(jump, shock, shift)
            nearest = at_most(nearest, at_most(one, two))
            total += without + term
            jumps += term
            jump_shock += term * (day.mu_jump + (shock - day.mu_jump) * day.tau2 / jump[2])
    jump_shock /= total
    return log_total(total, shift), jumps / total, shock - jump_shock, jump_shock


def nodes_of(day: Any) -> Node:
    """A law's nodes, along a new last axis."""
    return Node(*(np.stack(day[_FIRST + field :: 3], axis=-1) for field in range(3)))


def components(day: Any) -> list[Array]:
    """The probability, mean and variance of every branch, along a new last axis."""
    mu, mu_jump, tau2 = (np.asarray(each)[..., None] for each in (day.mu, day.mu_jump, day.tau2))
    calm, jump = (np.broadcast_arrays(*each) for each in branches(nodes_of(day), mu_jump, tau2))
    weight, shock, variance = (np.concatenate(pair, -1) for pair in zip(calm, jump, strict=True))
    return [weight, mu + shock, variance]


def mixture_moments(weight: Array, mean: Array, variance: Array, fourth: Array) -> dict[str, Array]:
    """The moments of a mixture, on the last axis, of symmetric laws with these central moments."""
    centre = (weight * mean).sum(axis=-1)
    gap = mean - centre[..., None]
    powers = gap**2 + variance, gap**3 + 3 * gap * variance, gap**4 + 6 * gap**2 * variance + fourth
    m2, m3, m4 = ((weight * each).sum(axis=-1) for each in powers)
    return {"mean": centre, "total_variance": m2, "skewness": m3 / m2**1.5, "kurtosis": m4 / m2**2}


def _normal_moments(weight: Array, mean: Array, variance: Array) -> dict[str, Array]:
    return mixture_moments(weight, mean, variance, 3 * variance**2)


def _normal_tail(x: Array, weight: Array, mean: Array, variance: Array) -> tuple[Array, Array]:
    deviation = np.sqrt(variance)
    z = (np.asarray(x)[..., None] - mean) / deviation
    below = special.ndtr(z)
    partial = mean * below - deviation * np.exp(-0.5 * z**2) / _ROOT_2PI
    return (weight * below).sum(axis=-1), (weight * partial).sum(axis=-1)


def moments(day: Any) -> dict[str, Array]:
    return _normal_moments(*components(day))


def lower_tail(day: Any, x: Array) -> tuple[Array, Array]:
    """P(X < x) and E[X; X < x]."""
    return _normal_tail(x, *components(day))


class _Row(NamedTuple):
    position: Any


class TreeDistribution(Distribution):
    def tail_risk(self, law: Any, level: Array) -> tuple[Array, Array]:
        """The base's solver broadcasts a law's fields, and NumPy takes at most 64 arrays at once.

        So it is handed each law's row in a table of their components.
        """
        parts = np.array(components(law))
        table = parts.reshape(3, -1, 2 * NODES)

        def found(row: _Row) -> Array:
            return table[:, np.asarray(row.position, dtype=int)]

        by_row = replace(
            self,
            record=_Row,
            moments=lambda row: _normal_moments(*found(row)),
            lower_tail=lambda row, x: _normal_tail(x, *found(row)),
        )
        rows = _Row(np.arange(table.shape[1]).reshape(parts.shape[1:-1]))
        return Distribution.tail_risk(by_row, rows, level)


class Branching(NamedTuple):
    """The law at one node, whose variance is `h` and whose chance of a jump is `chi`."""

    h: Lanes
    chi: Lanes
    mu: Lanes
    mu_jump: Lanes
    tau2: Lanes


@inlined
def _node_tail(day: Branching, x: Lanes, side: Lanes, _: Lanes) -> Tail:
    zero = broadcast(0.0)
    calm, jump = branches(Node(broadcast(1.0), day.h, day.chi), day.mu_jump, day.tau2)
    total = added((zero, zero, zero), calm[0], normal_tail(day.mu, calm[2], x, side))
    return added(total, jump[0], normal_tail(day.mu + jump[1], jump[2], x, side))


@inlined
def _node_spread(day: Branching) -> tuple[Lanes, Lanes]:
    jump_variance = day.chi * (day.tau2 + (1.0 - day.chi) * square(day.mu_jump))
    return day.mu + day.chi * day.mu_jump, day.h + jump_variance


NODE_TAILS = Tails(Branching, _node_tail, _node_spread)
TREE = TreeDistribution(Tree, on_arrays(decompose), moments, lower_tail)
