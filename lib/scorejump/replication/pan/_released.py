"""Calls that only readers' downloaded notebooks make."""

import pandas as pd

from scorejump.replication.pan.claims import with_error, without_error
from scorejump.report.page import Page


def compare_estimate(page: Page, item: str, claim: str, printed: str, ours: pd.Series) -> None:
    page.record(*with_error(item, claim, printed, ours))


def compare_figure(page: Page, item: str, claim: str, printed: str, ours: float) -> None:
    page.record(*without_error(item, claim, printed, ours))
