"""Figures as wide as the text, and daily series on them."""

from typing import Any

import matplotlib.dates
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from scorejump.plotting.style import WIDTH
from scorejump.pricing.contracts import TRADING_DAYS


def annualised(variance: Any) -> Any:
    """A daily variance as a volatility in percent a year."""
    return 100 * np.sqrt(TRADING_DAYS * variance)


def panels(rows: int = 1, columns: int = 1, height: float = 3.0, **options: Any) -> Any:
    """A figure as wide as the text, and its axes."""
    return plt.subplots(rows, columns, figsize=(WIDTH, height), **options)


def through_time(axes: Axes, series: pd.Series, tint: str, ticks: int = 9, **style: Any) -> None:
    """Draw a daily series, with no more date labels than fit."""
    style.setdefault("linewidth", 0.6)
    axes.plot(series.index, series.to_numpy(), color=tint, **style)
    if isinstance(series.index, pd.DatetimeIndex):
        locator = matplotlib.dates.AutoDateLocator(minticks=2, maxticks=ticks)
        axes.xaxis.set_major_locator(locator)
        axes.xaxis.set_major_formatter(matplotlib.dates.ConciseDateFormatter(locator))
