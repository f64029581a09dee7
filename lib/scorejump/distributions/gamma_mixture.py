"""One day's return when its variance V is itself drawn, from a non-central gamma law.

Given V and j jumps the excess return is Normal(a V + b chi + j mu, V + j tau2), and V / theta is
Gamma(kappa + K) with K Poisson. A scale theta of zero means that V is known.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from scorejump.distributions import poisson_normal
from scorejump.distributions.base import Distribution, tail_mean
from scorejump.numerics.compiled import Array
from scorejump.numerics.kernel_cache import cached_njit
from scorejump.numerics.lanes import inlined

_NODES, _WEIGHTS = special.roots_sh_legendre(48)
_REACH = 7.0  # of sqrt(V / theta) from its centre, where the density is down by exp(-49)
_MOST_JUMPS, _MOST_STEPS = 2000, 60
_AT_ONCE = 256  # days whose mixtures are held in memory


class GammaMixture(NamedTuple):
    """The fields of a `Mixture`, with h the mean of V, and then V's shape and scale."""

    h: Any
    chi: Any
    a: Any
    b: Any
    mu: Any
    tau2: Any
    kappa: Any
    theta: Any


@inlined
def log_noncentral_gamma(x: float, shape: float, centrality: float) -> float:
    """The log density at x of Gamma(shape + K) with unit scale, where K is Poisson(centrality)."""
    w, order = x * centrality, shape - 1.0
    z = 2.0 * math.sqrt(w)
    term = total = 1.0
    if z > 25.0 + order * order:
        # The sum over K is a Bessel function, and Hankel's expansion of it is exact here.
        for k in range(1, 40):
            term *= ((k - 0.5) ** 2 - order * order) / (2.0 * k * z)
            total += term
            if abs(term) < 1e-17:
                break
        power = 0.5 * order * math.log(x / centrality)
        return z - x - centrality + power + math.log(total / math.sqrt(2.0 * math.pi * z))
    count, carried = 0.0, 0.0
    while term > 1e-17 * total and count < 1e6:
        count += 1.0
        term *= w / (count * (order + count))
        total += term
        if total > 1e200:
            carried, term, total = carried + math.log(total), term / total, 1.0
    return order * math.log(x) - x - centrality + math.log(total) + carried - math.lgamma(shape)


@cached_njit(error_model="numpy", nogil=True)
def _log_densities(x: Array, shape: Array, centrality: Array) -> Array:
    out = np.empty(len(x))
    for i in range(len(x)):
        out[i] = log_noncentral_gamma(x[i], shape[i], centrality[i])
    return out


def _variances(day: GammaMixture) -> tuple[Array, Array]:
    """Quadrature nodes for V along the last axis, and their log weights."""
    if not day.theta.any():
        return day.h, np.zeros(1)
    mean = day.h / day.theta
    low = np.maximum(np.sqrt(mean) - _REACH, 0.0)
    # Squared nodes smooth the power of V with which the density leaves zero.
    root = low + (np.sqrt(mean) + _REACH - low) * _NODES**2
    inputs = np.array(np.broadcast_arrays(root**2, day.kappa, np.maximum(mean - day.kappa, 0.0)))
    density = _log_densities(*inputs.reshape(3, -1)).reshape(root.shape)
    log_weights = density + np.log(root * _NODES * _WEIGHTS)
    return day.theta * root**2, special.log_softmax(log_weights, axis=-1)


class _Normals(NamedTuple):
    """The law as a finite mixture. The last two axes are the jump count and the node of V."""

    log_weight: Array
    jumps: Array
    continuous: Array
    drift: Array
    mean: Array
    variance: Array

    @classmethod
    def of(cls, law: GammaMixture) -> "_Normals":
        day = GammaMixture(*(each[..., None, None] for each in np.broadcast_arrays(*law)))
        busiest = np.max(day.chi, where=np.isfinite(day.chi), initial=0.0)
        count = min(busiest + 8 * busiest**0.5 + 8, _MOST_JUMPS) if busiest else 1
        j = np.arange(math.ceil(count), dtype=float)[:, None]
        poisson = special.xlogy(j, day.chi) - day.chi - special.gammaln(j + 1)
        continuous, log_weights = _variances(day)
        given = poisson_normal.Mixture(continuous, *day[1:6])
        drift = poisson_normal.drift(given)
        return cls(poisson + log_weights, j, continuous, drift, *poisson_normal.component(given, j))

    def lower_tail(self, x: Array) -> tuple[Array, Array, Array]:
        """P(X < x), E[X; X < x] and the density at x."""
        weight, deviation = np.exp(self.log_weight), np.sqrt(self.variance)
        z = (np.asarray(x)[..., None, None] - self.mean) / deviation
        below, bell = special.ndtr(z), np.exp(-0.5 * z**2) / math.sqrt(2 * math.pi)
        terms = below, self.mean * below - deviation * bell, bell / deviation
        below, partial, density = ((weight * each).sum(axis=(-2, -1)) for each in terms)
        return below, partial, density


def lower_tail(day: GammaMixture, x: Array) -> tuple[Array, Array]:
    return _Normals.of(day).lower_tail(x)[:2]


@np.errstate(all="ignore")
def decompose(day: GammaMixture, x: Array) -> Array:
    """log f(x), and given x alone the expected jump count, normal shock and jump shock."""
    parts = np.split(np.array([x, *day]), range(_AT_ONCE, len(x), _AT_ONCE), axis=1)
    return np.hstack([_decomposed(GammaMixture(*each[1:]), each[0]) for each in parts])


def _decomposed(day: GammaMixture, x: Array) -> tuple[Array, ...]:
    parts, x = _Normals.of(day), np.asarray(x)[..., None, None]
    pull = (x - parts.mean) / parts.variance
    joint = parts.log_weight - 0.5 * (pull * (x - parts.mean) + np.log(2 * np.pi * parts.variance))
    top = joint.max(axis=(-2, -1))
    weight = np.exp(joint - top[..., None, None])
    total, normal = weight.sum(axis=(-2, -1)), parts.continuous * pull
    quantities = parts.jumps, normal, x - parts.drift - normal
    return top + np.log(total), *((weight * each).sum(axis=(-2, -1)) / total for each in quantities)


def moments(day: GammaMixture) -> dict[str, Array]:
    """Those of the mixture at V = h, with what the cumulants of V add."""
    known, a = poisson_normal.moments(poisson_normal.Mixture(*day[:6])), day.a
    k2, k3, k4 = (
        math.factorial(n - 1) * day.theta ** (n - 1) * (n * day.h - (n - 1) * day.kappa * day.theta)
        for n in (2, 3, 4)
    )
    base = known["total_variance"]
    variance = base + a**2 * k2
    third = known["skewness"] * base**1.5 + 3 * a * k2 + a**3 * k3
    fourth = (known["kurtosis"] - 3) * base**2 + 3 * k2 + 6 * a**2 * k3 + a**4 * k4
    return known | {
        "total_variance": variance,
        "skewness": third / variance**1.5,
        "kurtosis": 3 + fourth / variance**2,
    }


class _GammaDistribution(Distribution):
    def tail_risk(self, law: Any, level: Array) -> tuple[Array, Array]:
        """Newton's method on log P in a bracket, so that the quadrature is set up only once."""
        parts, known = _Normals.of(law), moments(law)
        mean, deviation = known["mean"], np.sqrt(known["total_variance"])
        low, high = (mean + side * deviation / np.sqrt(level * (1 - level)) for side in (-1, 1))
        x = mean + deviation * special.ndtri(level)
        for _ in range(_MOST_STEPS):
            below, partial, density = parts.lower_tail(x)
            gap = np.log(level / below)
            if not (np.abs(gap) > 1e-10).any():
                break
            low, high = np.where(gap > 0, x, low), np.where(gap > 0, high, x)
            newton = x + gap * below / density
            x = np.where((low <= newton) & (newton <= high), newton, (low + high) / 2)
        return np.where(np.isfinite(partial), x, np.nan), tail_mean(partial, mean, level)


GAMMA_MIXTURE = _GammaDistribution(GammaMixture, decompose, moments, lower_tail)
