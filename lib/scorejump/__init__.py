"""Score-driven jump models: estimation, filtering, simulation, risk forecasts and option prices."""

from importlib.metadata import version

from scorejump.data import (
    load_quotes,
    load_realized,
    load_returns,
    read_quotes,
    read_realized,
    read_returns,
)
from scorejump.errors import ConvergenceWarning, DataWarning, ExplosionWarning, InputError
from scorejump.models.affine import DVSDJ, GARCHJ, HestonNandi
from scorejump.models.bpjvm import BPJVM
from scorejump.models.garch import GARCH, TGARCH
from scorejump.models.gas import TGAS, LogGAS
from scorejump.models.lharg import LHARG, LHARGARJ
from scorejump.models.reset import Reset
from scorejump.models.result import Fit
from scorejump.models.sdcj import SDCJ
from scorejump.models.sdj import SDJ
from scorejump.models.sdsdj import SDSDJ1, SDSDJ2
from scorejump.models.simulation import Simulation
from scorejump.pricing.calibration import Calibration, calibrate
from scorejump.pricing.premia import Premia, calibrate_premia
from scorejump.risk.backtest import Backtest, backtest

__version__ = version("scorejump")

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
    "Calibration",
    "ConvergenceWarning",
    "DataWarning",
    "ExplosionWarning",
    "Fit",
    "HestonNandi",
    "InputError",
    "LogGAS",
    "Premia",
    "Reset",
    "Simulation",
    "backtest",
    "calibrate",
    "calibrate_premia",
    "load_quotes",
    "load_realized",
    "load_returns",
    "read_quotes",
    "read_realized",
    "read_returns",
]
