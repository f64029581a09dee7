from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from scorejump.replication.pan import _released, claims, published
from scorejump.report.gaps import Gap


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


SURE, UNSURE = Gap.of(1.0, 0.1), Gap.of(1.0, 1.0)
ERRORS = series(alpha=3, beta=-3)


@pytest.mark.parametrize(
    ("function", "results", "expected"),
    [
        (claims.tree, [pd.Series([0.0, 0.005]), 0.05], "rr"),
        (claims.tree, [pd.Series([0.0, 0.005]), 1.1], "rc"),
        (claims.tree, [pd.Series([0.0, 0.0, 0.02]), 2.1], "dd"),
        (claims.tree, [pd.Series([0.0, np.nan]), np.nan], "dd"),
        (claims.footnote, [2e4], "r"),
        (claims.footnote, [9e3], "d"),
        (claims.footnote, [np.inf], "n"),
        (claims.footnote, [np.nan], "n"),
        (claims.special_cases, [14, {"alpha": SURE, "beta": SURE}, ERRORS], "rr"),
        (claims.special_cases, [13, {"alpha": SURE, "beta": -SURE}, ERRORS], "dd"),
        (claims.special_cases, [14, {"alpha": UNSURE, "beta": SURE}, ERRORS], "rn"),
        (claims.highest_variances, highest([1, 1, 1]), "rr"),
        (claims.highest_variances, highest([1.05, 1, 1.22]), "cc"),
        (claims.highest_variances, highest([1.2, 1.2, 1]), "dd"),
    ],
)
def test_verdicts(function, results, expected):
    assert verdicts(function(*results)) == expected


@pytest.mark.parametrize(
    ("ours", "expected"), [(1.005, "r"), (1.08, "c"), (1.15, "d"), (np.nan, "d")]
)
def test_a_large_standard_error_does_not_make_a_wide_gap_close(ours, expected):
    found = claims.with_error("key", "Item", "Claim", "1.000", series(estimate=ours, std_err=0.3))
    assert verdicts([found]) == expected


@pytest.mark.parametrize(
    ("errors", "shift", "expected"), [(1, 0, "nrr"), (1.07, 0.004, "ncc"), (1.5, 0.05, "ndd")]
)
def test_one_stray_estimate_decides_its_row(errors, shift, expected):
    implied = printed(published.characteristics(), errors=errors)
    implied.loc["persistence", "estimate"] -= shift
    assert verdicts(claims.estimates(implied)) == expected


def test_a_row_of_figures_quotes_the_worst():
    parts = [claims.without_error("", "", name, "2.00", x) for name, x in [("a", 2), ("b", 2.1)]]
    row = claims.together("key", "Item", "Claim", parts)
    assert row.replicated == "1 of 2 reproduced; the furthest is b, 2.1 against 2"
    missing = claims.without_error("", "", "c", "2.00", np.nan)
    assert claims.together("key", "Item", "Claim", [*parts, missing]).verdict == "differs"


@pytest.mark.parametrize(
    ("changes", "skewness", "expected"),
    [
        ({}, -0.65, "rrrrrr"),
        ({"errors": 1.07}, -0.7, "crcccc"),
        ({"shift": 5, "errors": 1.5}, -1.7, "dddddd"),
    ],
)
def test_moments(changes, skewness, expected):
    assert verdicts(claims.moments(table_two(**changes), series(skewness=skewness))) == expected


def test_a_fitted_skewness_far_from_the_published_one_differs_whatever_its_error():
    sources = table_two()
    sources["Full model"].loc["skewness"] = [-1.68, 1.0]
    *_, cause, fitted = claims.moments(sources, series(skewness=-1.7))
    assert (fitted.verdict, fitted.follows_from) == ("differs", cause.key)


@pytest.mark.parametrize(
    ("skewness", "kurtosis", "calm", "expected"),
    [(-1, 30, 9, "rrn"), (0.1, 30, 11, "ddn"), (-5, 30, 9, "drn"), (-1, 200, 9, "drn")],
)
def test_tails(skewness, kurtosis, calm, expected):
    sources = table_two()
    sources["Full model"].loc[["skewness", "kurtosis"], "estimate"] = [skewness, kurtosis]
    assert (
        verdicts(claims.tails(sources, calm, pd.Series({"Monday": 8, "Wednesday": 30}))) == expected
    )


def test_the_released_calls_file_their_verdicts_by_the_released_rule():
    filed = []
    page = SimpleNamespace(judge=filed.extend)
    _released.compare_estimate(page, "Item", "Claim", "1.00", series(estimate=1.3, std_err=0.2))
    _released.compare_figure(page, "Item", "Claim", "1.00", 1.2)
    assert verdicts(filed) == "cd"
