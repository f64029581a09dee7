"""Each of the paper's claims reaches each of its verdicts on made-up results."""

import numpy as np
import pandas as pd
import pytest

from scorejump.replication.alitab.claims import lharg, realized_measures
from scorejump.replication.alitab.experiments.premia_fit import ARJ, PRICERS
from scorejump.replication.alitab.experiments.results import (
    FREE,
    Consistency,
    Estimates,
    Memory,
    Pricing,
)

MODELS = ["LHARG", ARJ]


def verdicts(claims):
    """The verdicts' initials: reproduced, close, differs, not comparable."""
    return "".join(claim.verdict[0] for claim in claims)


@pytest.mark.parametrize(
    ("mean", "rate", "expected"), [(0.99, 0.012, "rr"), (1.04, 0.004, "cc"), (0.9, 0.04, "dd")]
)
def test_days_without_jumps(mean, rate, expected):
    columns = {("mean", "rv"): [2, mean], ("five minutes", 0.01): [rate, 1]}
    calm = pd.DataFrame(columns, ["Constant variance", "Noise"])
    assert verdicts(realized_measures.without_jumps(calm)) == expected


@pytest.mark.parametrize(
    ("counted", "crv", "expected"), [(0.95, 0.9, "rr"), (0.8, 0.5, "cd"), (0.7, 1.5, "dd")]
)
def test_days_with_jumps(counted, crv, expected):
    index = pd.MultiIndex.from_product([[1], [5, 10]])
    power = pd.DataFrame({"counted": [0, counted], "crv": crv, "rbv": 1.3}, index)
    assert verdicts(realized_measures.with_jumps(power)) == expected


@pytest.mark.parametrize(
    ("stray", "above", "expected"), [(6, 60, "rr"), (7, 54, "dc"), (0, 53, "rd")]
)
def test_dependence_is_judged_in_the_papers_two_periods(stray, above, expected):
    significant = pd.DataFrame({"robust": stray, "rv": above}, list("abc"))
    claims = list(realized_measures.on_prices([1, 2.5, 9], significant))
    assert verdicts(claims) == "nn" + 2 * expected
    assert claims[1].replicated == 2.5


def estimates(variance=0.8, intensity=0.995, **changes):
    values = {"lambda_c": 1, "lambda_j": 0, "alpha_d": 1, "gamma": 1, "zeta": 1, "Lambda": 0}
    params = pd.DataFrame(values | {"delta": 0.01} | changes, [0, 1])
    facts = pd.DataFrame({"variance": variance, "intensity": intensity}, [0, 1])
    return Estimates(params, 0 * params + 1, facts, [0, 1], [pd.Series([True, False])] * 2)


@pytest.mark.parametrize(
    ("changes", "premia", "dynamics"),
    [
        ({}, "r", "rrnn"),
        ({"lambda_c": [1, -2], "gamma": [1, -1]}, "c", "drnn"),
        ({"lambda_c": 2, "zeta": [1, 0]}, "d", "rdnn"),
        ({"intensity": [0.995, 0.98]}, "r", "rdnn"),
    ],
)
def test_estimates(changes, premia, dynamics):
    claims = list(lharg.estimates(dict.fromkeys([*MODELS, FREE], estimates(**changes))))
    assert verdicts(claims) == 3 * f"nnn{premia}" + dynamics
    assert claims[1].replicated.endswith(
        "1 of 2 within two joint standard errors, leaving out 1 on a bound"
    )


def test_what_cannot_be_tested_has_no_verdict():
    means = pd.DataFrame({"crv": [9, 3], "jrv": 1})
    claims = list(lharg.not_testable(pd.Series([3, 4], MODELS), means))
    assert verdicts(claims) == "nnn"
    assert claims[1].replicated.startswith("10.0% and 25.0%")


@pytest.mark.parametrize(
    ("bpjvm", "arj", "filtered", "jrv", "expected"),
    [(0.995, 0.8, 0.6, 0.01, "rrr"), (0.98, 0.8, 0.4, [0.01, 0.1], "ddc"), (1, 0.95, 1, 1, "drd")],
)
def test_persistence(bpjvm, arj, filtered, jrv, expected):
    means = pd.DataFrame({"h_z": filtered, "uncapped": 0.5}, [0, 1])
    memory = Memory({}, means, pd.DataFrame({"jrv": jrv, "rjv": 0.01}, [0, 1]))
    found = {FREE: estimates(bpjvm), ARJ: estimates(arj)}
    assert verdicts(lharg.persistence(found, memory)) == expected


@pytest.mark.parametrize(
    ("normality", "skewness", "dependent", "expected"),
    [(0.001, 0.1, 0, "rrr"), (0.02, -0.5, 1, "ddc"), (0.001, 0.1, 2, "rrd")],
)
def test_shocks(normality, skewness, dependent, expected):
    columns = {"jarque_bera_p": normality, "skewness": [0.3, skewness], "excess_kurtosis": [2, 1]}
    pvalues = pd.Series([0.01] * dependent + [0.5] * (4 - dependent))
    assert verdicts(lharg.shocks(pd.DataFrame(columns, MODELS), pvalues)) == expected


@pytest.mark.parametrize(("r2", "verdict"), [(0.41, "r"), (0.404, "c"), (0.396, "c"), (0.39, "d")])
def test_forecasts(r2, verdict):
    lines = pd.DataFrame({"r2": [0.4, r2], "slope": 1.5}, MODELS)
    assert verdicts(lharg.forecasts(lines)) == f"n{verdict}n"


@pytest.mark.parametrize(
    ("growth", "error", "corner", "factor", "expected"),
    [
        (0, 1, 1, 1, "rrrr"),
        ([0, 0, 0, -1e-6], 1, 3, 1, "crcc"),
        (1e-6, 3, 3, 1, "dddd"),
        (np.nan, 3, 3, 1, "dddd"),
        (0, 1, 1, 0.05, "rnnn"),
    ],
)
def test_options(growth, error, corner, factor, expected):
    ranges = [["0.8 to 0.9", "a", "b", "1.1 to 1.2"], ["up to 50", "c", "d", "over 160"]]
    cells = pd.MultiIndex.from_product(ranges, names=["moneyness", "maturity"])
    errors = dict.fromkeys(PRICERS, 2) | {ARJ: error}
    found = Pricing(
        premia=pd.DataFrame({"nu_c": -1, "nu_j": [np.nan, 1]}, MODELS),
        overall=pd.DataFrame(errors, [0, 1]),
        by_cell=pd.DataFrame(errors | {ARJ: [corner] + 15 * [error]}, cells),
        surfaces=dict.fromkeys(PRICERS, pd.DataFrame({"model": 2, "market": 1}, cells)),
        jump_factors=pd.Series({ARJ: factor}),
        simulated=pd.DataFrame({"growth": growth}, pd.Index(PRICERS, name="model")),
        later_start=pd.Timestamp("2010"),
        later_premium=1.0,
        unpriced=0.0,
    )
    claims = list(lharg.options(found))
    assert verdicts(claims) == f"n{expected}nnnnnn"
    assert claims[0].replicated.startswith("in 2 of 3 premia")


@pytest.mark.parametrize(("apart", "expected"), [(0, "r"), (1, "c"), (2, "d")])
def test_printed_tables(apart, expected):
    gaps = pd.DataFrame({"LHARG": [0.03] * apart + [0.01] * (4 - apart)})
    assert verdicts(lharg.printed_tables(Consistency(gaps, gaps))) == expected


@pytest.mark.parametrize(
    ("printed", "shifted", "growth", "mapped", "expected"),
    [
        (2, [0, 0, 0, 4], 0, 0, "rcrr"),
        ([0, 0, 0, np.nan], -4, -1e-6, -1e-6, "cddr"),
        (4, 0, 0, [0, np.nan], "drrd"),
    ],
)
def test_propositions(printed, shifted, growth, mapped, expected):
    columns = {"printed": printed, "shifted": shifted, "simulated": 0, "std_err": 1}
    kernel = pd.DataFrame({"kernel": growth, "mapped": mapped}, [1.0, 3.0])
    assert verdicts(lharg.propositions(pd.DataFrame(columns, range(4)), kernel)) == expected
