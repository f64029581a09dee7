import itertools

import numpy as np
import pytest

import scorejump as sj
from scorejump.estimation.threads import run_ahead
from scorejump.execution import JOBS


def test_threads_change_no_number_of_a_fit(sp500, monkeypatch):
    results = []
    for jobs in ("1", "3"):
        monkeypatch.setenv(JOBS, jobs)
        fit = sj.SDSDJ1().fit(sp500[-1200:])
        results.append((fit.runs, fit.std_errors))
    assert all(one.equals(two) for one, two in zip(*results, strict=True))


def test_the_reader_gets_each_error_and_can_leave_an_endless_iterator():
    failing = (1 / each for each in (1, 0))
    with run_ahead([iter("ab"), failing, itertools.count()], 2) as (letters, ratios, endless):
        assert list(letters) == ["a", "b"]
        with pytest.raises(ZeroDivisionError):
            list(ratios)
        assert next(endless) == 0


def test_a_coarse_likelihood_is_close_and_ignores_the_other_lanes(sp500):
    fit = sj.SDJ().fit(sp500[-1200:])
    rule, excess = fit.model.rule, fit.sample.excess
    alone = rule.log_densities(fit.vector[:, None], excess, 1e-4)[:, 0]
    others = fit.vector[:, None] * np.where(np.array(fit.model.names) == "chi", 20, 1)[:, None]
    beside = rule.log_densities(np.hstack([fit.vector[:, None], others]), excess, 1e-4)[:, 0]
    np.testing.assert_array_equal(alone, beside)
    assert 0 < np.abs(alone - fit.states["log_density"]).max() < 5e-3
