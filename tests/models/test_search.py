"""The search on returns alone: nested models, the intensity's limit, and the evidence."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import scorejump as sj
from examples import EXAMPLES, SHARED, each_model, needs_shared
from scorejump.estimation.space import Space
from scorejump.models.return_equation import Scale
from scorejump.models.starts import design

NESTING = sj.SDSDJ1(), sj.SDSDJ2(damped=True), sj.GARCHJ(), sj.DVSDJ()


@each_model(*NESTING, sj.SDSDJ1(score="printed"))
def test_a_nested_model_keeps_its_likelihood_inside_the_larger_ones_bounds(model, sp500):
    ((smaller, embedded),) = model.nested().items()
    space = Space(model.names, model.parameters(Scale.of(sp500.to_numpy())), {})
    params = space.values(space.encode(embedded(EXAMPLES[smaller])))
    expected = smaller.fix(sp500, EXAMPLES[smaller]).loglikelihood
    assert model.fix(sp500, params).loglikelihood == pytest.approx(expected, abs=0.05)


@each_model(*NESTING)
@pytest.mark.filterwarnings("ignore::scorejump.ConvergenceWarning")
@settings(max_examples=5)
@given(seed=st.integers(0, 10_000))
def test_a_model_never_ends_below_one_that_it_nests(model, seed):
    (smaller,) = model.nested()
    returns = smaller.simulate(EXAMPLES[smaller], days=300, seed=seed).returns[0]
    assert model.fit(returns).loglikelihood > smaller.fit(returns).loglikelihood - 0.1


@needs_shared
def test_a_fit_whose_free_maximum_has_too_many_jumps_is_held_at_the_limit():
    returns = sj.read_returns(SHARED / "data/large-stocks/JNJ.csv")[-2500:]
    fit = sj.DVSDJ().fit(returns)
    free = sj.DVSDJ().estimate(fit.sample, sj.DVSDJ().starting_points(Scale.of(returns.to_numpy())))
    assert not free.converged
    assert fit.converged
    assert 7.5 < fit.states["intensity"].max() <= 10
    assert "held back by its limit" in fit.summary()


def test_more_starts_than_the_built_in_ones_come_from_a_seeded_design(sp500):
    one, again, other = (sj.SDJ().fit(sp500["2015":], starts=9, seed=seed) for seed in (0, 0, 1))
    assert one.runs["start"].value_counts().to_dict() == {"design": 6, "built-in": 3}
    assert one.runs.equals(again.runs)
    assert not one.runs.equals(other.runs)
    assert f"{one.evidence.reached} of 9 starts" in one.summary()


@each_model(sj.SDJ(), sj.SDSDJ1(), sj.DVSDJ())
def test_the_design_includes_rare_large_falls(model, sp500):
    scale = Scale.of(sp500.to_numpy())
    space = Space(model.names, [each.with_options or each for each in model.parameters(scale)], {})
    points = design(model, scale, space, 0)
    laws = [model.fix(sp500[:1], space.values(next(points))).laws for _ in range(32)]
    chi, mu = np.array([[each.chi[0], each.mu[0]] for each in laws]).T
    assert ((chi < 0.01) & (mu < -3 * scale.deviation)).any()
    assert (chi > 0.3).any()


def test_a_subclass_may_treat_its_starts_as_dictionaries(sp500):
    class Calm(sj.GARCHJ):
        def estimate(self, sample, starts, *more, **options):
            return super().estimate(
                sample, [each | {"c": 0.0} for each in starts], *more, **options
            )

    assert Calm().fit(sp500["2017":]).converged


def test_the_design_spreads_out_from_a_single_built_in_start(sp500):
    class Single(sj.HestonNandi):
        def starting_points(self, scale):
            return super().starting_points(scale)[:1]

    assert Single().fit(sp500["2017":], starts=5).evidence.starts == 5
