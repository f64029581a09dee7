"""Released functions whose arguments have since been renamed. Only `_moved` leads here."""

import pandas as pd
from matplotlib.figure import Figure

from scorejump.replication.beyond import exhibits
from scorejump.replication.beyond.experiments import Evaluation


def beats(hearing: Evaluation, rivals: list[str]) -> pd.Series:
    return hearing.beats(rivals)


def hearing_table(hearing: Evaluation) -> tuple[pd.DataFrame, pd.DataFrame]:
    return exhibits.evaluation_table(hearing)


def plot_leads(hearings: dict[str, Evaluation], rivals: list[str]) -> Figure:
    return exhibits.plot_leads(hearings, rivals)
