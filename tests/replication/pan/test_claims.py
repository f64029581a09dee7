from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from scorejump.replication.pan import _released, claims, published


def verdicts(found):
    """A letter a claim: reproduced, close, differs or not comparable."""
    return "".join(each.verdict[0] for each in found)


def series(**values):
    return pd.Series(values)


def printed(table, shift=0.0, errors=1.0):
    """The paper's own figures, moved by so many standard errors, with the errors scaled."""
    values = table[["estimate", "std_err"]].astype(float).fillna(0.01)
    estimate, std_err = values["estimate"], values["std_err"]
    return values.assign(estimate=estimate + shift * std_err, std_err=errors * std_err)


def table_two(**changes):
    titles = ["Sample", "Full model", "GARCH", "Jumps alone"]
    return {title: printed(published.moments(title), **changes) for title in titles}


def highest(scale):
    garch = pd.DataFrame({"mean": [0.01, (scale[0] * 1.126) ** 2]})
    return garch, pd.DataFrame({"mean": [0, scale[1] * 0.07], "variance": [0, scale[2] * 3e-4]})


FULL = series(count=30, size=0.05)
EXPECTED = series(GARCH=0.8, Reset=0.2)


@pytest.mark.parametrize(
    ("function", "results", "expected"),
    [
        (claims.tree, [pd.Series([0.0, 1e-12])], "nr"),
        (claims.tree, [pd.Series([0.0, 0.0, 0.01])], "nd"),
        (claims.tree, [pd.Series([0.0, np.nan])], "nd"),
        (claims.better_fit, [14, 100, 1], "rr"),
        (claims.better_fit, [13, 100, -1], "dd"),
        (claims.jumps, [FULL, series(count=90, size=0.02)], "r"),
        (claims.jumps, [FULL, series(count=20, size=0.02)], "d"),
        (claims.jumps, [FULL, series(count=90, size=0.06)], "d"),
        (claims.highest_variances, highest([1, 1, 1]), "rrr"),
        (claims.highest_variances, highest([1.05, 1.12, 1.22]), "ccc"),
        (claims.highest_variances, highest([1.2, 1.2, 1.3]), "ddd"),
        (claims.overshoot, [EXPECTED, 0.6], "r"),
        (claims.overshoot, [EXPECTED, 0.9], "d"),
        (claims.garch_parameters, [series(alpha=3, beta=-3)], "r"),
        (claims.garch_parameters, [series(alpha=1, beta=-3)], "d"),
        (claims.garch_parameters, [series(alpha=3, beta=np.nan)], "d"),
        (claims.own_estimates, [series(deviation=0.157, skewness=-0.65)], "rr"),
        (claims.own_estimates, [series(deviation=0.165, skewness=-0.7)], "cc"),
        (claims.own_estimates, [series(deviation=0.2, skewness=-1.6)], "dd"),
        (claims.extensions, [{"one": True, "other": False}], "rdn"),
        (claims.extensions, [{"one": False, "other": True}], "drn"),
    ],
)
def test_verdicts(function, results, expected):
    assert verdicts(function(*results)) == expected


@pytest.mark.parametrize(
    ("changes", "wait", "year", "expected"),
    [
        ({}, 2e4, 260, "nrr" + 8 * "r" + "rrr" + "r"),
        ({"shift": 1, "errors": 1.07}, 9e3, 170, "ncr" + 8 * "c" + "ccc" + "d"),
        ({"shift": 5, "errors": 1.5}, np.inf, 260, "ndr" + 8 * "d" + "ddd" + "r"),
    ],
)
def test_estimates(changes, wait, year, expected):
    implied = printed(published.characteristics(), **changes)
    assert verdicts(claims.estimates(implied, wait, year)) == expected


def test_a_reset_below_the_long_run_level_differs():
    implied = printed(published.characteristics())
    implied.loc["reset_volatility", "estimate"] = 0.1
    claim = list(claims.estimates(implied, 2e4, 260))[2]
    assert claim[2:] == ("16.6% against 13.0%", "10.0% against 13.0%", "differs")


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, 20 * "r"),
        ({"shift": 1, "errors": 1.07}, "cccrcccc" + 11 * "c" + "r"),
        ({"shift": 5, "errors": 1.5}, 20 * "d"),
    ],
)
def test_moments(changes, expected):
    assert verdicts(claims.moments(table_two(**changes))) == expected


def test_one_stray_error_among_the_models_is_close():
    sources = table_two()
    sources["GARCH"].loc["mean", "std_err"] = 1.0
    assert list(claims.moments(sources))[-1][3:] == ("in 10 of 11", "close")


@pytest.mark.parametrize(
    ("skewness", "kurtosis", "calm", "expected"),
    [(-1, 30, 9, "rrn"), (0.1, 30, 11, "ddn"), (-5, 30, 9, "drn"), (-1, 200, 9, "drn")],
)
def test_tails(skewness, kurtosis, calm, expected):
    sources = table_two()
    sources["Full model"].loc[["skewness", "kurtosis"], "estimate"] = [skewness, kurtosis]
    assert verdicts(claims.tails(sources, calm, pd.Series([8.0, 30.0]))) == expected


def test_the_released_calls_file_their_verdicts():
    filed = []
    page = SimpleNamespace(record=lambda *row: filed.append(row[-1]))
    _released.compare_estimate(page, "Item", "Claim", "1.00", series(estimate=1.1, std_err=0.1))
    _released.compare_figure(page, "Item", "Claim", "1.00", 1.2)
    assert filed == ["close", "differs"]
