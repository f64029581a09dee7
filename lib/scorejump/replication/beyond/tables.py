"""Markdown cells for SDCJ's comparisons, in which only a lead beyond its noise is bold."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from scorejump.replication.beyond.experiments import (
    CANDIDATE,
    KINDS,
    Evaluation,
    OptionErrors,
)
from scorejump.replication.beyond.in_sample import Ranking
from scorejump.replication.beyond.leads import forecast_lead, option_leads
from scorejump.replication.common.value_at_risk import SET_SIZE
from scorejump.report.estimates import criteria_table
from scorejump.report.gaps import Gap
from scorejump.report.text import fixed, percent


def lead_cell(gap: Gap, decimals: int) -> str:
    """A lead and the reach of its interval, in bold if that decides its sign."""
    reach = (gap.high - gap.low) / 2
    cell = fixed(gap.estimate, decimals)
    cell += f" ±&nbsp;{fixed(reach, decimals)}" if np.isfinite(reach) else ""
    return f"**{cell}**" if gap.sign else cell


def _ends(gaps: Mapping[str, Gap], title: str) -> pd.DataFrame:
    rows = {name: (gap.estimate, gap.low, gap.high) for name, gap in gaps.items()}
    return pd.DataFrame.from_dict(rows, "index", columns=["lead", "low", "high"]).add_prefix(
        f"{title} "
    )


def ranking_table(ranking: Ranking) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Markdown cells and their values: the criteria, and SDCJ's lead in BIC over each row."""
    gaps = ranking.leads(ranking.criteria.index.drop(CANDIDATE.label))
    # The lowest figure may lead by less than its noise, so only the leads are marked.
    cells = criteria_table(ranking.criteria, None).replace(r"\*\*", "", regex=True)
    cells["SDCJ's lead"] = ["", *(lead_cell(gap, 0) for gap in gaps.values())]
    held = [bool(each.on_bound) for each in ranking.scored.values()]
    cells.loc[held, "Log-likelihood"] += "†"
    return cells, ranking.criteria.join(_ends(gaps, "BIC"))


def evaluation_table(evaluation: Evaluation) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Markdown cells and their values: SDCJ's lead in each loss, and the lowest VaR's hits."""
    daily, coverage = evaluation.daily_losses(), evaluation.coverage()
    rivals = evaluation.losses.columns.drop(CANDIDATE.label)
    cells = pd.DataFrame("0", evaluation.losses.columns, list(daily))
    values = [evaluation.losses.T, evaluation.pvalues.T.add_suffix(" p"), coverage]
    for loss in daily:
        gaps = {rival: forecast_lead(daily, loss, rival) for rival in rivals}
        cells.loc[rivals, loss] = [lead_cell(gap, 1) for gap in gaps.values()]
        values.append(_ends(gaps, loss))
    cells = cells.mask(evaluation.pvalues.T < SET_SIZE, cells + "‡")
    cells["Hits"] = percent(coverage["hit_rate"], 2)
    return cells.rename_axis("Model"), pd.concat(values, axis=1)


def option_table(result: OptionErrors) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Markdown cells and their values: the errors, and SDCJ's lead on the held-out quotes."""
    cells, values = {}, []
    for kind in result.kinds:
        title, gaps = KINDS[kind], option_leads(result, kind)
        names = {False: f"{title}, in sample", True: f"{title}, held out"}
        errors = result.errors(kind).T.rename(columns=names)
        stalled = [name for name, fit in result.fits.items() if kind == "joint" and not fit.settled]
        marked = errors.map(fixed)
        marked.loc[stalled] += "†"
        marked["SDCJ's lead"] = pd.Series({name: lead_cell(gap, 2) for name, gap in gaps.items()})
        cells[kind] = marked
        values += [errors, _ends(gaps, title)]
    return pd.concat(cells.values(), axis=1).rename_axis("Model"), pd.concat(values, axis=1)
