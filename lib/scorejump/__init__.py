"""Score-driven jump models: estimation, filtering and simulation."""

from importlib.metadata import version

from scorejump.data import load_returns, read_returns
from scorejump.errors import ConvergenceWarning, DataWarning, InputError
from scorejump.models.affine import DVSDJ, GARCHJ, HestonNandi
from scorejump.models.result import Fit
from scorejump.models.sdj import SDJ
from scorejump.models.sdsdj import SDSDJ1, SDSDJ2
from scorejump.models.simulation import Simulation

__version__ = version("scorejump")

__all__ = [
    "DVSDJ",
    "GARCHJ",
    "SDJ",
    "SDSDJ1",
    "SDSDJ2",
    "ConvergenceWarning",
    "DataWarning",
    "Fit",
    "HestonNandi",
    "InputError",
    "Simulation",
    "load_returns",
    "read_returns",
]
