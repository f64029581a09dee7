import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

from scorejump.replication.common.option_exhibits import plot_yearly_errors


@pytest.mark.parametrize(
    ("errors", "labels"),
    [
        ([[2.4, 15.0], [150.0, 3.0]], ["2", "5", "10", "20", "50", "100", "200"]),
        ([[2.6, 3.1]], ["2", "5"]),
        ([[0.7, np.nan], [1.2, 1.5]], ["0.5", "1", "2"]),
    ],
)
def test_yearly_errors_have_a_log_axis_with_plain_labels(errors, labels):
    table = pd.DataFrame(errors, columns=["Heston-Nandi", "SDJ"]).rename(
        lambda row: f"{2016 + row}"
    )
    figure = plot_yearly_errors(table)
    (axes,) = figure.axes
    plt.close(figure)
    assert axes.get_yscale() == "log"
    assert [label.get_text() for label in axes.get_yticklabels()] == labels
    low, high = axes.get_ylim()
    assert low < np.nanmin(errors) <= np.nanmax(errors) < high
