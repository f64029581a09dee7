"""The chapter's account of SDJ after the crash of 1987, against a filter written out plainly."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import scorejump as sj
from scorejump.replication.pan import surge
from scorejump.replication.pan.experiments import on_weekdays

CRASH = pd.Timestamp("1987-10-19")


@pytest.fixture(scope="module")
def sdj():
    return sj.SDJ().fit(on_weekdays(sj.load_returns("sp500"), "1986-01-01", "1996-12-31"))


@pytest.fixture(scope="module")
def estimates(sdj, sp500):
    return surge.other_estimates(sdj, sj.SDSDJ1().fit(sdj.returns), CRASH, 0.049**2, sp500)


def by_the_chapters_formula(p, h, x):
    """The expected number of jumps, the damping and the surprise."""
    j, xi = np.arange(50), np.expm1(p["mu"] + p["tau2"] / 2)
    u = x - (p["lambda_z"] - 0.5) * h - (p["lambda_y"] - xi) * p["chi"] - j * p["mu"]
    v, total = h + j * p["tau2"], h + p["chi"] * p["tau2"]
    weights = stats.poisson.pmf(j, p["chi"]) * stats.norm.pdf(u, 0, v**0.5)
    weights /= weights.sum()
    return weights @ j, (h / total) ** 2 / (1 + total), weights @ (u**2 / v - 1)


@pytest.mark.parametrize("origin", [surge.BEST, surge.NEXT, surge.LATER])
def test_the_parts_are_the_formulas_and_give_the_next_days_variance(estimates, origin):
    fit = estimates["SDJ", origin]
    p, h, parts = fit.params, fit.states["variance"], surge.score_parts(fit, 260).loc[CRASH]
    expected = by_the_chapters_formula(p, h[CRASH], fit.returns[CRASH])
    np.testing.assert_allclose(parts[["jumps", "damping"]], expected[:2], rtol=1e-6)
    assert parts["surprise"] == pytest.approx(expected[2], rel=0.05)
    reverted = np.exp(p["omega_h"] + p["beta_h"] * (np.log(h[CRASH]) - p["omega_h"]))
    assert h.shift(-1)[CRASH] == pytest.approx(reverted * parts["multiplier"])


def test_at_the_estimate_neither_jumps_nor_damping_discount_the_crash(sdj):
    parts = surge.score_parts(sdj, 260)
    day = parts.loc[CRASH]
    assert day["jumps"] == pytest.approx(sdj.params["chi"], rel=0.05)
    assert day["surprise"] == pytest.approx(day["no_jumps"], rel=0.01)
    assert day["damping"] > 0.95 and parts["damping"].median() < 0.1


def test_larger_jumps_or_a_variance_led_by_the_intensity_end_the_surge(estimates):
    after = surge.responses(estimates, CRASH, 260)["after"]
    calm = [("SDJ", surge.NEXT), ("SDJ", surge.LARGE_JUMPS)]
    calm += [("SDSDJ-1", surge.NEXT), ("SDSDJ-1", surge.LATER)]
    assert len(after) == 8 and after[calm].max() < 1 and after.drop(calm).min() > 3


def test_the_crash_day_is_more_than_the_whole_lead_of_the_highest_maximum(estimates):
    taken = surge.responses(estimates, CRASH, 260).loc["SDJ"]
    gain = taken.loc[surge.BEST] - taken.loc[surge.NEXT]
    assert gain["on_the_day"] + gain["following"] > gain["loglikelihood"] > 0
    assert taken["alpha_h"][surge.WITHOUT_THE_DAY] < taken["alpha_h"][surge.BEST] / 3


def test_a_fit_without_a_search_has_no_next_maximum(sdj):
    assert surge.next_maximum(sdj.model.fix(sdj.returns, sdj.params)) is None
