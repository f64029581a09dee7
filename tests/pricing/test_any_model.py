"""The pricers learn from a model's law, whatever its parameters and states are called."""

import math
from collections import namedtuple
from dataclasses import dataclass

import numpy as np
import pytest
from scipy import optimize, stats

import scorejump as sj
from examples import EXAMPLES
from scorejump.distributions.poisson_normal import Mixture, count_and_normal_shock
from scorejump.filters.recursion import Rule
from scorejump.models import MODELS
from scorejump.models.base import Model
from scorejump.models.option_prices import filtered_path
from scorejump.numerics.lanes import inlined
from scorejump.pricing.states import StateKinds
from scorejump.workflows.calibration.confirmation import fine_volatilities

Params = namedtuple("Params", "level weight rate lean spread reward fear power")
State = namedtuple("State", "delta")  # a variance, under the name of the papers' log intensity
PARAMS = Params(1e-4, 0.05, 0.1, -1.0, 2.0, 0.0, 0.0, 1.0)._asdict()
TODAY, STEPS, STRIKES = ["2019-12-31"], 30, np.array([90.0, 96, 100, 104])


@inlined
def start(p):
    return State(1e-4)


@inlined
def law(p, state):
    """With `power` 1 the jumps are in proportion to volatility, and with 0 they are constant."""
    size = 0.01 * (state.delta / 1e-4) ** (p.power / 2)
    mu, tau2 = p.lean * size, p.spread * size**2
    premium = p.fear * size + 1 - math.exp(mu + tau2 / 2)
    return Mixture(state.delta, p.rate, p.reward / math.sqrt(state.delta) - 0.5, premium, mu, tau2)


@inlined
def update(p, state, day, x, jumps, z):
    return State(0.05 * p.level + 0.88 * state.delta + p.weight * min(x**2, 0.01))


@dataclass(frozen=True)
class Proportional(Model):
    family = "Proportional"
    rule = Rule(Params, State, start, law, count_and_normal_shock, update)

    def parameters(self, scale):
        return []

    def starting_points(self, scale):
        return []


def put_values(returns):
    payoffs = np.maximum(STRIKES[:, None] - 100 * np.exp(returns), 0)
    return payoffs.mean(axis=1), stats.sem(payoffs, axis=1)


def assert_prices(fit, contracts, expected, noise):
    quotes = contracts(TODAY, [STEPS], STRIKES, "put")
    found = fit.price(quotes, paths=65_536, seed=0)
    gaps = (found["price"] / 0.99 - expected) / np.hypot(noise, found["std_err"])
    assert gaps.abs().max() < 4
    np.testing.assert_allclose(fine_volatilities(fit, quotes), found["implied_vol"], rtol=0.02)


PRICEABLE = [each for each in MODELS.values() if not (each.kernels or each.unpriceable)]


@pytest.mark.parametrize("model", [*PRICEABLE, Proportional()], ids=lambda model: model.label)
def test_with_no_premia_a_price_is_the_mean_payoff_on_the_models_own_paths(model, sp500, contracts):
    returns = sp500[-500:]
    params = PARAMS if model == Proportional() else EXAMPLES.get(model)
    params = params or dict(model.fit(returns, starts=1).params)
    fit = model.fix(returns, params | {k: 0.0 for k in params if k.startswith("lambda")})
    paths = fit.simulate(STEPS, 100_000, seed=1).returns.sum().to_numpy()
    assert_prices(fit, contracts, *put_values(paths))


@pytest.mark.parametrize("power", [0.0, 1.0])
def test_premia_are_removed_as_a_plain_change_of_measure_does(power, sp500, contracts):
    p = Params(**PARAMS | {"reward": 0.1, "fear": 0.8, "power": power, "level": 4e-4})
    fit = Proportional().fix(sp500[-500:], p._asdict())

    def jump_tilt(size):
        def mgf(s):
            return np.exp(s * p.lean * size + s**2 * p.spread * size**2 / 2)

        root = optimize.brentq(
            lambda s: mgf(s + 1) - mgf(s) + p.fear * size + 1 - mgf(1), -5 / size, 0
        )
        return mgf(root), p.lean * size + root * p.spread * size**2

    sizes = np.geomspace(0.003, 0.2, 400)
    factors, means = np.transpose([jump_tilt(each) for each in sizes])
    generator, h, total = np.random.default_rng(0), np.full(100_000, fit.next_law.h), 0.0
    for _ in range(STEPS):
        size = 0.01 * (h / 1e-4) ** (power / 2)
        chi, mu = p.rate * np.interp(size, sizes, factors), np.interp(size, sizes, means)
        jumps, tau2 = generator.poisson(chi), p.spread * size**2
        drift = -h / 2 - chi * np.expm1(mu + tau2 / 2)
        x = generator.normal(drift + jumps * mu, np.sqrt(h + jumps * tau2))
        h, total = 0.05 * p.level + 0.88 * h + p.weight * np.minimum(x**2, 0.01), total + x
    assert_prices(fit, contracts, *put_values(total))


def test_a_premium_that_no_measure_removes_is_refused(sp500, contracts):
    fit = Proportional().fix(sp500[-50:], PARAMS | {"spread": 0.0, "fear": -2.0})
    with pytest.raises(sj.InputError, match="No change of measure"):
        fit.price(contracts(TODAY, [5], [100]))


@pytest.mark.parametrize(
    ("model", "levels", "ceilings"),
    [
        (sj.SDSDJ1(), [False, False], [np.inf, np.log(20)]),
        (sj.DVSDJ(), [True, True], [np.inf, 20]),
        (Proportional(), [True], [np.inf]),
    ],
)
def test_the_law_shows_what_each_state_is(model, levels, ceilings, sp500):
    kinds = StateKinds.of(filtered_path(model.fix(sp500[-50:], EXAMPLES.get(model, PARAMS))))
    assert (kinds.in_levels.tolist(), kinds.ceilings.tolist()) == (levels, ceilings)
