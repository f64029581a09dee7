"""The book's look: one typeface, one width, and one colour a model."""

from typing import Any

WIDTH = 7.4  # inches: the text column
INK, GREY, FAINT = "#222222", "#7a7a7a", "#d5d5d5"

_COLOURS = {
    "SDJ": "#0072b2",
    "SDSDJ-1": "#009e73",
    "SDSDJ-2": "#7b4fa6",
    "SDSDJ-2 (damped)": "#cc79a7",
    "GARCHJ": "#d55e00",
    "DVSDJ": "#c99700",
    "GARCH-t": "#56b4e9",
    "GJR skew-t": "#333333",
    "Heston-Nandi": "#8c564b",
    "GARCH": "#8d99ae",
    "t-GARCH": "#56b4e9",  # the model that `arch` calls GARCH-t
    "t-GAS": "#a61c3c",
    "log-GAS": "#7f9c2c",
    "Beta-t-EGARCH": "#5e60ce",
    "LHARG": "#6b8fb3",
    "LHARG-ARJ": "#1b2f6b",
    "BPJVM": "#b5179e",
    "BPJVM directional": "#e07bd0",
    "BPJVM variance": "#b5179e",
    "Reset": "#b03a2e",
    "SDCJ": "#00707a",
    "EGARCH skew-t": "#e0709b",
    "APARCH skew-t": "#4d4d4d",
}

RC: dict[Any, Any] = {
    "font.family": "STIXGeneral",
    "mathtext.fontset": "stix",
    "font.size": 11,
    "axes.titlesize": 11.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.linewidth": 0.7,
    "axes.xmargin": 0.01,
    "xtick.color": GREY,
    "ytick.color": GREY,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "lines.linewidth": 1.3,
    "legend.frameon": False,
    "legend.fontsize": 10,
    "date.converter": "concise",
    "figure.constrained_layout.use": True,
    "savefig.dpi": 190,
}


def colour(label: str) -> str:
    """The colour of the model with this label, or failing that of its family."""
    return _COLOURS.get(label) or _COLOURS.get(label.split(" (")[0], GREY)
