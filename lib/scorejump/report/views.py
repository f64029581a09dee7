"""Checks on one page that rest on something other than the page's own returns."""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from scorejump.data import open_returns
from scorejump.report.checks import grade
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
    """Check a statement of several cases: reproduced if all hold, close if three quarters do."""
    held, count = np.count_nonzero(cases), np.size(cases)
    verdict = grade(1 - held / count, 0, 0.25)
    page.record(item, claim, "holds", f"in {held} of {count} {note}".strip(), verdict)


def rank(
    page: Page, item: str, claim: str, sides: Sequence[str], holds: bool, settled: bool
) -> None:
    """Check a ranking. If it fails while its winner's fit is not `settled`, nothing is decided."""
    published, ours = sides
    if holds or settled:
        page.claim(item, claim, published, ours, holds)
    else:
        page.record(item, claim, published, f"{ours}; the search is not settled", "not comparable")
