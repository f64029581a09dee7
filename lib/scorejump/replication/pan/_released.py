"""Calls that only readers' downloaded notebooks make."""

import numpy as np
import pandas as pd

from scorejump.replication.pan.claims import with_error, without_error
from scorejump.report.page import Page


def compare_estimate(page: Page, item: str, claim: str, printed: str, ours: pd.Series) -> None:
    # Those notebooks tell their readers that anything within two standard errors is close.
    page.judge([with_error("", item, claim, printed, ours, furthest=np.inf)])


def compare_figure(page: Page, item: str, claim: str, printed: str, ours: float) -> None:
    page.judge([without_error("", item, claim, printed, ours)])
