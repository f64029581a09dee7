"""The public names, which `import scorejump` loads at first use."""

from scorejump.data import (
    load_indices,
    load_quotes,
    load_realized,
    load_returns,
    read_indices,
    read_quotes,
    read_realized,
    read_returns,
)
from scorejump.errors import (
    ConvergenceWarning,
    DataWarning,
    ExplosionWarning,
    ForecastWarning,
    InputError,
    ModelWarning,
)
from scorejump.filters.simulation import Simulation
from scorejump.models.garch.affine import DVSDJ, GARCHJ, HestonNandi
from scorejump.models.garch.standard import GARCH, TGARCH
from scorejump.models.realized.bpjvm import BPJVM
from scorejump.models.realized.lharg import LHARG, LHARGARJ
from scorejump.models.reset import Reset
from scorejump.models.result import Fit, load_fit
from scorejump.models.score_driven.beta_t_egarch import BetaTEGARCH
from scorejump.models.score_driven.gas import TGAS, LogGAS
from scorejump.models.score_driven.sdcj import SDCJ
from scorejump.models.score_driven.sdj import SDJ
from scorejump.models.score_driven.sdsdj import SDSDJ1, SDSDJ2
from scorejump.workflows.backtesting.backtest import backtest
from scorejump.workflows.backtesting.results import Backtest
from scorejump.workflows.calibration.joint import Calibration, calibrate
from scorejump.workflows.calibration.premia import Premia, calibrate_premia

__all__ = [
    "BPJVM",
    "DVSDJ",
    "GARCH",
    "GARCHJ",
    "LHARG",
    "LHARGARJ",
    "SDCJ",
    "SDJ",
    "SDSDJ1",
    "SDSDJ2",
    "TGARCH",
    "TGAS",
    "Backtest",
    "BetaTEGARCH",
    "Calibration",
    "ConvergenceWarning",
    "DataWarning",
    "ExplosionWarning",
    "Fit",
    "ForecastWarning",
    "HestonNandi",
    "InputError",
    "LogGAS",
    "ModelWarning",
    "Premia",
    "Reset",
    "Simulation",
    "backtest",
    "calibrate",
    "calibrate_premia",
    "load_fit",
    "load_indices",
    "load_quotes",
    "load_realized",
    "load_returns",
    "read_indices",
    "read_quotes",
    "read_realized",
    "read_returns",
]
