"""Checks on one page that rest on something other than the page's own returns."""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace

from numpy.typing import ArrayLike

from scorejump.data import open_returns
from scorejump.report.claims import in_all_cases, statement, undecided
from scorejump.report.page import Page


def on_design(page: Page, label: str) -> Page:
    """The page, for checks on a paper's own simulation. They count whatever its returns are."""
    view = copy(page)
    view.data = replace(page.data, label=label, origin="dataset")
    view.replicates, view.checks, view._others = True, [], []
    return view


def on_series(page: Page, name: str) -> Page:
    """The page, on another of the paper's series over the same dates. They share their checks."""
    view = copy(page)
    view.data = open_returns(name, stand_in=True, seed=page.seed + 1)
    view.returns = view.data.returns.loc[page.returns.index[0] : page.returns.index[-1]]
    view.flag(view.data)
    return view


def tally(page: Page, item: str, claim: str, cases: ArrayLike, note: str = "") -> None:
    """File `in_all_cases`. Readers' downloaded notebooks call this and `rank`."""
    page.judge([in_all_cases("", item, claim, cases, note)])


def rank(
    page: Page, item: str, claim: str, sides: Sequence[str], holds: bool, settled: bool
) -> None:
    """File a ranking. If it fails while its winner's fit is not `settled`, nothing is decided."""
    published, ours = sides
    if holds or settled:
        page.judge([statement("", item, claim, published, ours, holds)])
    else:
        page.judge([undecided("", item, claim, published, f"{ours}; the search is not settled")])
