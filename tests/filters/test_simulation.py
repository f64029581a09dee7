import numpy as np
import pytest
from scipy import stats

import scorejump as sj
from examples import EXAMPLES, SDJ, each_model
from scorejump.replication.ballestra.experiments import derivations


@each_model()
def test_filtering_a_simulated_path_gives_back_its_states(model):
    paths = model.simulate(EXAMPLES[model], days=200, paths=3, seed=1)
    states = model.fix(paths.returns[2], EXAMPLES[model]).states
    np.testing.assert_allclose(states["variance"], paths.variance[2], rtol=1e-7)
    np.testing.assert_allclose(states["intensity"], paths.intensity[2], rtol=1e-7)


@pytest.mark.parametrize("chi", [0.1, 8.0])
def test_draws_follow_the_density(chi):
    params = SDJ | {"chi": chi}
    draws = sj.SDJ().simulate(params, days=1, paths=100_000, seed=2).returns.loc[1]
    x, weight = derivations.quadrature(derivations.typical_day(sj.SDJ().fix([0.0], params)))
    cdf = np.cumsum(weight) - weight / 2
    assert stats.kstest(draws, lambda value: np.interp(value, x, cdf)).pvalue > 0.01


def test_a_fit_carries_on_from_its_last_day_and_seeds_repeat(sp500):
    fit = sj.SDJ().fix(sp500[:-1], SDJ, rate=1e-4)
    tomorrow = sj.SDJ().fix(sp500, SDJ, rate=1e-4).states.iloc[-1]
    paths = fit.simulate(days=2, paths=50_001, seed=0)
    np.testing.assert_allclose(paths.variance.loc[1], tomorrow["variance"])
    first = paths.returns.loc[1]
    assert first.mean() == pytest.approx(tomorrow["mean"], abs=3 * first.sem())
    assert paths.returns.equals(fit.simulate(days=2, paths=50_001, seed=0).returns)
    assert not paths.returns.equals(fit.simulate(days=2, paths=50_001, seed=1).returns)


def test_exploded_paths_are_flagged():
    wild = sj.SDJ(score="unadjusted").simulate(SDJ | {"alpha_h": 1.0}, 300, 100, seed=0)
    assert wild.exploded.any()
    assert not sj.SDJ().simulate(SDJ, 300, 100, seed=0).exploded.any()
