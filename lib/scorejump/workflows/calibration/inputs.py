"""What both kinds of calibration check first."""

from typing import Any

import pandas as pd

from scorejump.errors import InputError, require_seed
from scorejump.models.result import Fit
from scorejump.workflows.calibration.index_errors import is_index_table


def require_calibration_inputs(fit: Any, quotes: Any, seed: int) -> None:
    require_seed(seed)
    if not isinstance(fit, Fit):
        raise InputError("A calibration starts from a fit, such as SDJ().fit(returns).")
    options = isinstance(quotes, pd.DataFrame) and {"steps", "implied_vol"} <= set(quotes)
    if not (options or is_index_table(quotes)):
        raise InputError(
            "A calibration needs the table that read_quotes makes of your quotes, or that of "
            "read_indices."
        )
