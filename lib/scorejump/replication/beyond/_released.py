"""Released names that the chapter has renamed or no longer uses. Only `_moved` leads here."""

from collections.abc import Sequence

import pandas as pd
from matplotlib.figure import Figure

from scorejump.models.base import Model
from scorejump.replication.beyond import exhibits, in_sample
from scorejump.replication.beyond.experiments import CANDIDATE, LOG_SCORE, Evaluation
from scorejump.replication.common.comparison import criteria, default_fits
from scorejump.replication.common.value_at_risk import SET_SIZE
from scorejump.report.checks import Verdict
from scorejump.report.text import fixed, listed, percent

TARGET = 25340.0  # the log-likelihood aimed at on the design sample


def restricted_criteria(returns: pd.Series) -> pd.DataFrame:
    return in_sample.restricted(returns).criteria


def rival_criteria(models: Sequence[Model], returns: pd.Series) -> pd.DataFrame:
    return criteria(default_fits(models, returns).values())


def beats(hearing: Evaluation, rivals: list[str]) -> pd.Series:
    return hearing.losses[CANDIDATE.label] < hearing.losses[list(rivals)].min(axis=1)


def hearing_table(hearing: Evaluation) -> tuple[pd.DataFrame, pd.DataFrame]:
    losses, coverage = hearing.losses.T, hearing.coverage()
    own = losses.loc[CANDIDATE.label]
    gaps = 100 * (losses - own) / own.where(own.index.str.startswith("VaR"), 1.0)
    gaps[LOG_SCORE] = len(hearing.daily_log_score) * (losses - own)[LOG_SCORE]
    cells = fixed(gaps, 1)
    cells = cells.mask(losses == losses.min(), "**" + cells + "**")
    cells = cells.mask(hearing.pvalues.T < SET_SIZE, cells + "‡")
    cells["Hits"] = percent(coverage["hit_rate"], 2)
    values = [losses, hearing.pvalues.T.add_suffix(" p"), coverage]
    return cells.rename_axis("Model"), pd.concat(values, axis=1)


def plot_leads(hearings: dict[str, Evaluation], rivals: list[str]) -> Figure:
    return exhibits.plot_leads(hearings, rivals)


def option_cells(errors: pd.DataFrame, settled: pd.DataFrame) -> pd.DataFrame:
    cells = errors.map(fixed)
    cells = cells.mask(settled & errors.eq(errors[settled].min()), "**" + cells + "**")
    return cells.where(settled, cells + "†").rename_axis("Model")


def option_standing(errors: pd.Series, settled: pd.Series) -> tuple[str, Verdict]:
    own, rivals = errors[CANDIDATE.label], errors.drop(CANDIDATE.label)
    best = rivals[settled].idxmin()
    found = f"{fixed(own)} against {fixed(errors[best])} for {best}"
    if not settled.all():
        left_out = (f"{name} ({fixed(error)})" for name, error in errors[~settled].items())
        found += f"; not settled: {listed(left_out)}"
    if not settled[CANDIDATE.label] or rivals.min() <= own < errors[best]:
        return found, "not comparable"
    return found, "reproduced" if own < errors[best] else "differs"
