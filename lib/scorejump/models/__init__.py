"""The models, one folder a family, and their names on the command line."""

from scorejump.errors import InputError
from scorejump.models.base import Model
from scorejump.models.garch.affine import DVSDJ, GARCHJ, HestonNandi
from scorejump.models.garch.standard import GARCH, TGARCH
from scorejump.models.realized.bpjvm import BPJVM
from scorejump.models.realized.lharg import LHARG, LHARGARJ
from scorejump.models.reset import Reset
from scorejump.models.score_driven.beta_t_egarch import BetaTEGARCH
from scorejump.models.score_driven.gas import TGAS, LogGAS
from scorejump.models.score_driven.sdcj import SDCJ
from scorejump.models.score_driven.sdj import SDJ
from scorejump.models.score_driven.sdsdj import SDSDJ1, SDSDJ2

MODELS: dict[str, Model] = {
    "sdj": SDJ(),
    "sdj-printed": SDJ(score="printed"),
    "sdj-unadjusted": SDJ(score="unadjusted"),
    "sdsdj1": SDSDJ1(),
    "sdsdj1-printed": SDSDJ1(score="printed"),
    "sdsdj2": SDSDJ2(),
    "sdsdj2-damped": SDSDJ2(damped=True),
    "sdcj": SDCJ(),
    "garchj": GARCHJ(),
    "dvsdj": DVSDJ(),
    "heston-nandi": HestonNandi(),
    "garch": GARCH(),
    "t-garch": TGARCH(),
    "t-gas": TGAS(),
    "log-gas": LogGAS(),
    "beta-t-egarch": BetaTEGARCH(),
    "beta-t-egarch-sdcj": BetaTEGARCH(leverage="sdcj"),
    "reset": Reset(),
    "reset-printed": Reset(recursion="printed"),
    "reset-clustering": Reset(clustering=True),
    "reset-exponential": Reset(variance="exponential"),
    "reset-constant": Reset(variance="constant"),
    "lharg": LHARG(),
    "lharg-arj": LHARGARJ(),
    "bpjvm": BPJVM(),
}


def model_named(name: str) -> Model:
    """The model of this name, in any letter case and with or without its hyphens."""
    for known, model in MODELS.items():
        if name.lower().replace("-", "") == known.replace("-", ""):
            return model
    raise InputError(f"Unknown model {name!r}. Choose from {', '.join(MODELS)}.")
