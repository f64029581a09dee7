import pytest

import scorejump as sj
from scorejump.replication.common.likelihood_gaps import Scored, likelihood_gap


@pytest.fixture(scope="module")
def fits():
    returns = sj.load_returns("sp500")["1990":"2019"]
    return sj.SDJ().fit(returns), sj.HestonNandi().fit(returns)


def test_the_estimate_is_the_difference_of_the_fits_own_criteria(fits):
    one, other = fits
    for criterion, sign in {"loglikelihood": 1, "aic": -1, "bic": -1}.items():
        gap = likelihood_gap(Scored.of(one), Scored.of(other), criterion)
        expected = sign * (getattr(one, criterion) - getattr(other, criterion))
        assert gap.estimate == pytest.approx(expected)
        assert gap.low < expected < gap.high


def test_a_bound_voids_only_a_loss_and_no_convergence_voids_all(fits):
    rival = Scored.of(fits[0])
    better = rival._replace(log_densities=rival.log_densities + 0.1)
    assert likelihood_gap(better._replace(on_bound=("mu",)), rival).sign == 1
    assert likelihood_gap(better, rival._replace(on_bound=("mu",))).sign == 0
    assert likelihood_gap(better._replace(converged=False), rival).sign == 0
