import numpy as np
import pandas as pd
import pytest

from scorejump.replication.blasques import claims
from scorejump.replication.blasques.experiments.optimality import FINITE, LIMIT, Study
from scorejump.replication.blasques.experiments.set_paths import Phases
from scorejump.report.claims import Claim

PAIR, TAILS = ["t-GARCH", "t-GAS"], [3, 5, 9]
SAMPLES = pd.MultiIndex.from_tuples(
    [(FINITE, nu, each) for nu in TAILS for each in range(10)] + [(LIMIT, nu, 0) for nu in TAILS],
    names=["kind", "tails", "sample"],
)
FALLING = {3: 0.6, 5: 0.4, 9: 0.2}


def verdicts(found):
    """A letter a claim: reproduced, close, differs or not comparable."""
    return "".join(each.verdict[0] for each in found)


def alphas(garch, gas, nearer):
    """t-GAS's estimate is the nearer in so many samples of four."""
    estimates = pd.DataFrame({"t-GARCH": garch + 0.01, "t-GAS": gas + (np.arange(4) >= nearer)})
    return estimates, pd.DataFrame({"alpha": [garch, gas], "nu": 60.0}, PAIR)


def leads(by_tails=FALLING, log_gas=0.0, losses=0, in_limit=0.0):
    """t-GAS trails in the first `losses` samples of ten."""
    kind, tails, sample = (SAMPLES.get_level_values(level) for level in range(3))
    lead = np.array(tails.map(by_tails)) + in_limit * (kind == LIMIT)
    lead[(kind == FINITE) & (sample < losses)] = -1
    return pd.DataFrame({"GARCH": lead, "t-GARCH": lead, "log-GAS": log_gas}, SAMPLES)


def breaks(overall, garch, gas):
    """The excess at high variance in four cases. At low variance it has the other sign."""
    excess = np.append(np.broadcast_to(garch, 4), np.broadcast_to(gas, 4))
    columns = {("all", 0.05): overall, ("high", 0.05): excess, ("low", 0.05): -excess}
    return pd.DataFrame(columns, pd.MultiIndex.from_product([PAIR, range(4)]))


def given(extreme, centre):
    """Leads with the estimates and then at the pseudo-true values, each by tails."""
    rows = pd.MultiIndex.from_product([[FINITE, LIMIT], TAILS], names=["kind", "tails"])
    return pd.DataFrame({0.4: extreme, 1.0: centre, 2.5: extreme}, rows)


def phases(lead, between=0.0):
    turns = pd.DataFrame([lead, lead, [between] * 4], ["peak", "trough", "between"])
    return Phases(turns, -pd.DataFrame([lead]), pd.DataFrame([lead]))


def responses(steps):
    return pd.DataFrame({"width": -np.array(steps), "step": steps})


def steps(gain, size=1.0):
    """t-GAS's gain in each share by tails, and its size of wrong steps over t-GARCH's."""
    shares = ["right", "right_on_average", "right_when_high"]
    garch = pd.DataFrame(0.5, [3, 4, 5, 9], shares)
    gas = garch.add(gain, axis=0).assign(wrong_size=size)
    return pd.concat({"t-GARCH": garch.assign(wrong_size=1.0), "t-GAS": gas})


def periods(turbulent, calm=0.1, gas=0.0):
    columns = dict.fromkeys(["volatility_gap", "gain", "t-GARCH"], (turbulent, calm))
    return pd.DataFrame(columns | {"t-GAS": gas}, ["turbulent", "calm"])


def daily(lowering, variance):
    """Ten days of the crisis, on each of which t-GARCH lowers the likelihood."""
    columns = {("lowers", "t-GARCH"): True, ("lowers", "t-GAS"): np.arange(10) < lowering}
    columns |= {("variance", "t-GARCH"): 1.0, ("variance", "t-GAS"): variance}
    return pd.DataFrame(columns, pd.date_range("2008-10-01", periods=10))


@pytest.mark.parametrize(
    ("function", "results", "expected"),
    [
        (claims.weight_on_news, alphas(0.015, 0.021, 1), "rrrr"),
        (claims.weight_on_news, alphas(0.019, 0.024, 4), "cccd"),
        (claims.weight_on_news, alphas(0.03, 0.04, 0), "dddd"),
        (claims.divergence, [leads()], "rrrrrrr"),
        (claims.divergence, [leads(losses=3, in_limit=0.2)], "rrddrcc"),
        (claims.divergence, [leads({3: -0.6, 5: -0.4, 9: -0.2})], "ddrdddd"),
        (claims.divergence, [leads().assign(GARCH=leads(FALLING | {9: -1})["GARCH"])], "crrrdrr"),
        (claims.both_losses, [leads()] * 3, "rrr"),
        (claims.both_losses, [leads(log_gas=0.2), leads(losses=9), leads(losses=9)], "ddd"),
        (claims.both_losses, [leads(log_gas=0.2 * (np.arange(33) < 10)), leads(), leads()], "crr"),
        (claims.value_at_risk, [breaks(0.004, 0.02, 0.01)], "rrr"),
        (claims.value_at_risk, [breaks(-0.008, 0.02, [0.01, 0.01, 0.01, -0.03])], "ccc"),
        (claims.value_at_risk, [breaks(0.02, -0.02, 0.01)], "ddd"),
        (claims.given_variance, [given([3, 2, 1, 6, 5, 4], 0)], "rrrrr"),
        (claims.given_variance, [given([3, 2, -1, 6, 4, 5], 0)], "ccrcc"),
        (claims.given_variance, [given([-3, -2, -1, -6, -5, -4], 0)], "ddddd"),
        (claims.set_paths, [phases([1, 1, 1, 1])], "rrr"),
        (claims.set_paths, [phases([1, 1, 1, -1])], "ccc"),
        (claims.set_paths, [phases([1, 1, 1, 1], between=2)], "drr"),
        (claims.set_paths, [phases([-1, -1, -1, -1], between=-2)], "ddd"),
        (claims.scores, [responses([1, 2, 3, 4])], "rr"),
        (claims.scores, [responses([1, 2, 4, 3])], "dd"),
        (claims.step_directions, [steps([0.02, 0, 0, 0])], "rrr"),
        (claims.step_directions, [steps([0, 0.02, 0.02, 0.02])], "ccc"),
        (claims.step_directions, [steps([-0.02] * 4, size=0.9)], "rdd"),
        (claims.step_directions, [steps([0] * 4)], "ddd"),
        (claims.google, [periods(0.2)], "rrn"),
        (claims.google, [periods(0.05)], "ddn"),
        (claims.lowering_updates, ["A", daily(6, 1.1), periods(0.2, gas=0.04)], "rrrr"),
        (claims.lowering_updates, ["A", daily(9, 1.1), periods(0.2, gas=0.08)], "ccrr"),
        (claims.lowering_updates, ["A", daily(10, 0.9), periods(0.05, gas=0.2)], "dddd"),
    ],
)
def test_verdicts(function, results, expected):
    assert verdicts(function(*results)) == expected


@pytest.mark.parametrize(
    ("second", "expected"),
    [
        (("in 9", "close"), ("in 9", "close")),
        (("in 8", "close"), ("in 9 (in 8 without α = 0)", "close")),
        (("in 2", "differs"), ("in 9 (in 2 without α = 0)", "not comparable")),
    ],
)
def test_a_claim_that_is_judged_twice(second, expected):
    both = ([Claim("Item", "Claim", "holds", *each)] for each in (("in 9", "close"), second))
    assert next(claims.judged_twice(*both))[3:] == expected


def test_a_verdict_that_rests_on_samples_with_zero_alpha_decides_nothing():
    fit = pd.DataFrame({"alpha": 0.02, "nu": 5.0, "divergence": 2.0, "rmse": 1.0}, SAMPLES)
    gas = fit.assign(divergence=1.0)
    gas.loc[(FINITE, 3, 0), ["alpha", "divergence"]] = [0.0, 9.0]
    fits = {"GARCH": fit, "t-GARCH": fit, "t-GAS": gas, "log-GAS": fit}
    table = pd.concat(fits, names=["model"]).sort_index()
    excess = pd.DataFrame(0.0, table.index, breaks(0, 0, 0).columns)
    study = Study(pd.DataFrame(), table, excess, pd.DataFrame(0.1, SAMPLES, [0.4, 1.0, 2.5]))
    undecided = [each for each in claims.monte_carlo(study) if each.verdict == "not comparable"]
    assert [each.replicated for each in undecided] == ["from −0.49 (from 0.50 without α = 0)"]
