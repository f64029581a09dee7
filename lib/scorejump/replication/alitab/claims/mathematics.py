"""The claims that need no data: the paper's propositions, and the arithmetic of its figures."""

from collections.abc import Callable, Iterator, Mapping
from typing import TypeVar

import pandas as pd

from scorejump.replication.alitab.experiments.lharg import PAPERS_MEANS, jump_share
from scorejump.replication.alitab.experiments.results import Consistency, Propositions
from scorejump.report.claims import Claim, in_all_cases, statement
from scorejump.report.text import listed, number, percent

PLACES = {"Proposition 1": "tab-lharg-recursion"}
_EXACT = 1e-9  # the error allowed in the logarithm of a generating function
_PRINTED_SHARES = "18% and 9%"
_Case = TypeVar("_Case")


def propositions(found: Propositions) -> Iterator[Claim]:
    """Proposition 1, and Propositions 2 and 3 with their corollary."""
    yield _in_each_case(_physical, found.recursion)
    yield _in_each_case(_risk_neutral, found.kernel)


def _in_each_case(rule: Callable[[_Case], Claim], cases: Mapping[str, _Case]) -> Claim:
    (_, first), *others = cases.items()
    return rule(first).as_headline(robustness={name: rule(case) for name, case in others})


def _physical(errors: pd.Series) -> Claim:
    claim = "The moment generating function of the model's returns has a closed form"
    judged = _by_integration("model-closed-form", claim, errors.abs().max(skipna=False))
    return judged.noting("a misprint in its lags is corrected")


def _risk_neutral(kernel: pd.DataFrame) -> Claim:
    claim = (
        "A kernel with separate premia for equity, variance and jump risk allows no arbitrage, and "
        "keeps that closed form for pricing"
    )
    errors = pd.Series([kernel["kernel"][1.0], *(kernel["kernel"] - kernel["mapped"])])
    return _by_integration("model-pricing-kernel", claim, errors.abs().max(skipna=False))


def _by_integration(key: str, claim: str, error: float) -> Claim:
    found = f"Within {number(max(error, 1e-15), 1)} of numerical integration"
    return statement(key, "Abstract", claim, "Proved", found, error < _EXACT)


def printed_recursion(recursion: pd.DataFrame) -> Iterator[Claim]:
    """From `recursion_check`, whose simulation is not needed."""
    agrees = (recursion["printed"] - recursion["shifted"]).abs() < _EXACT
    claim = "The recursion (A.2), as printed in our copy, gives the generating function"
    right, wrong = (listed(map(str, agrees.index[each])) for each in (agrees, ~agrees))
    text = f"horizons in days at which it is right: {right}; wrong: {wrong}"
    yield statement("model-printed-recursion", "Proposition 1", claim, "holds", text, agrees.all())


def printed_figures(found: Consistency) -> Iterator[Claim]:
    """Whether the paper's figures agree with each other."""
    claim = "The tables against LHARG and against BPJVM imply the same error for LHARG-ARJ"
    note = f"cells of the accepted manuscript, but in {found.overall_agree} columns of Table 5"
    cases = found.cells_agree["LHARG"]
    yield in_all_cases("options-printed-tables", "Tables 6 to 9", claim, cases, note)
    shares = listed(PAPERS_MEANS.apply(jump_share, axis=1).map(percent))
    ratios = listed((PAPERS_MEANS["jrv"] / PAPERS_MEANS["crv"]).map(percent))
    claim = "The jumps' share of the variation follows from the printed means"
    text = f"{shares}; JRV over CRV alone is {ratios}"
    holds = shares == _PRINTED_SHARES
    yield statement("model-printed-share", "Section 4.2", claim, _PRINTED_SHARES, text, holds)
