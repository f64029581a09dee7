"""The figure of one model's filtered states."""

import matplotlib.pyplot as plt
import pandas as pd
from matplotlib.figure import Figure

from scorejump.plotting.axes import annualised, panels, through_time
from scorejump.plotting.style import GREY, RC, colour

STATE_LABELS = {
    "volatility": "$\\sqrt{h_t}$, % a year",
    "intensity": "Intensity, jumps a day",
    "expected_jumps": "Expected jumps",
    "skewness": "Skewness",
    "kurtosis": "Kurtosis",
}


def with_volatility(states: pd.DataFrame) -> pd.DataFrame:
    return states.assign(volatility=annualised(states["variance"]))


def plot_filtered(label: str, returns: pd.Series, states: pd.DataFrame) -> Figure:
    """Returns and volatility, and where the model has them, the intensity and the jumps."""
    states, rows = with_volatility(states), ["volatility"]
    rows += ["intensity"] if states["intensity"].nunique() > 1 else []
    rows += ["expected_jumps"] if states["intensity"].any() else []
    with plt.rc_context(RC):
        figure, axes = panels(len(rows) + 1, height=1.8 * len(rows) + 2.2, sharex=True)
        through_time(axes[0], 100 * returns, GREY)
        axes[0].set(title=label, ylabel="Log return, %")
        for each, row in zip(axes[1:], rows, strict=True):
            through_time(each, states[row], colour(label))
            each.set_ylabel(STATE_LABELS[row])
        figure.align_ylabels()
    return figure
