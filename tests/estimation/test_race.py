"""The global search, on a function whose maxima are known."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from scipy import optimize

from scorejump.estimation.gauss_newton import Evaluation, gauss_newton
from scorejump.estimation.newton import Effort
from scorejump.estimation.race import Race, Start
from scorejump.estimation.space import Parameter, Space

SPACE = Space(["x"], [Parameter("x", -10, 10)], {})


def least_squares(residuals):
    def objective(points):
        found = [np.asarray(residuals(*point), float) for point in points.T]
        return [Evaluation(-r @ r / 2, np.zeros(1), 1.0, r, np.ones(len(r))) for r in found]

    return objective


def waves(x, centre=0.0):
    """Local maxima near the multiples of pi, the highest at the one nearest `centre`."""
    return [30 * np.sin(x), x - centre]


def optimiser(residuals):
    box = {"lower": SPACE.lower, "upper": SPACE.upper}
    return partial(gauss_newton, least_squares(residuals), effort=Effort(50, 1e-6), **box)


RACE = Race(SPACE, optimiser(waves), lambda params: "", 0.1)


def batch(*points, nested=False):
    return [Start("test", np.array([x], float), nested) for x in points]


def test_a_curved_ridge_is_followed_to_scipys_minimum():
    def residuals(x, y):
        return [1e3 * (y - x**2), 1 - x, 0.5 + x * y]

    start, box = np.array([-1.2, 1.0]), np.array([0.4, 5.0])
    *_, end = gauss_newton(least_squares(residuals), start, -5 - box, box, Effort(200, 1e-3))
    tight = {"xtol": 1e-14, "ftol": 1e-14, "gtol": 1e-14}
    peer = optimize.least_squares(
        lambda p: residuals(*p), end.slope.point - 0.01, bounds=(-5 - box, box), **tight
    )
    assert end.converged
    assert end.slope.value == pytest.approx(-peer.cost, abs=1e-3)


def test_the_evidence_counts_starts_and_gives_the_next_best_maximum():
    found = RACE.search([batch(3.0, 0.3, -0.4, 6.0, np.nan)])
    assert found.best.params == pytest.approx([0.0], abs=1e-3)
    assert found.evidence[:2] == (5, 2)
    assert found.evidence.next_best == pytest.approx(-(np.pi**2) / 2, rel=2e-3)


def test_the_search_goes_on_only_while_one_start_alone_has_the_best_value():
    found = RACE.search([batch(3.0, 6.0), batch(0.2), batch(-0.2), batch(0.1)])
    assert found.evidence[:2] == (4, 2)
    alone = RACE.search([batch(3.0, 6.0), batch(0.2)])
    assert str(alone.evidence).startswith("Only 1 of 3 starts")


def test_the_finisher_decides_between_maxima_that_the_race_misjudges():
    race = replace(
        RACE,
        optimiser=optimiser(partial(waves, centre=1.7)),
        finisher=optimiser(partial(waves, centre=1.4)),
        rounds=[(None, 1), (3, 1)],
        finalists=2,
    )
    starts = [batch(3.0, 0.3, 0.4, 6.0, 9.0, -7.0)]
    found = race.search(starts)
    assert found.best.params == pytest.approx([0.0], abs=0.01)
    assert found.table()["finished"].tolist() == [True] * 3 + [False] * 3

    def backwards(function, runs, title):
        with ThreadPoolExecutor(3) as pool:
            list(pool.map(function, runs[::-1]))

    assert replace(race, each=backwards).search(starts).table().equals(found.table())


def test_a_rejected_maximum_is_set_aside_with_its_reason():
    race = replace(RACE, rejection=lambda params: "too central" * int(abs(params[0]) < 1))
    found = race.search([batch(0.3, 3.0, 3.3)])
    assert found.best.params == pytest.approx([np.pi], abs=0.01)
    assert found.set_aside.rejection == "too central"


def test_a_nested_estimate_stands_if_its_run_ends_on_a_rejected_maximum():
    race = replace(RACE, rejection=lambda params: "too central" * int(abs(params[0]) < 0.01))
    found = race.search([batch(3.0, 6.0) + batch(0.02, nested=True)])
    assert found.best.params == pytest.approx([0.02])
    assert not found.best.confirmed


def test_rejected_leaders_make_room_for_runs_that_the_race_had_dropped():
    race = replace(
        RACE,
        rejection=lambda params: "too central" * int(abs(params[0]) < 4),
        finisher=RACE.optimiser,
        rounds=[(None, 1)],
        finalists=1,
    )
    found = race.search([batch(0.3, 3.0, 6.0, 9.0)])
    assert found.best.confirmed
    assert found.best.params == pytest.approx([2 * np.pi], abs=0.01)


def test_a_repeated_start_is_no_evidence():
    assert RACE.search([batch(0.3, 0.3, 3.0)]).evidence[:2] == (2, 1)
