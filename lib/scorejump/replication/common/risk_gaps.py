"""Gaps between VaR forecasts, in loss, in hit rate and in rejections, with their intervals.

Each takes any selection of the rows of `scored`.
"""

from collections.abc import Mapping, Sequence
from functools import cache

import numpy as np
import pandas as pd
from scipy import stats

from scorejump.numerics.compiled import Array
from scorejump.replication.common.value_at_risk import SIZE, Study
from scorejump.report.gaps import Gap, bootstrap_gap, heavy_tailed_gap, mean_gap
from scorejump.risk.coverage import independence, kupiec

# Named comparisons, each of the models that a claim favours against their rivals.
Sides = Mapping[str, tuple[Sequence[str], Sequence[str]]]

ALL_PERIODS = "All"

_CONFIRMED = ["fitted", "narrowed"]
_UNITS = {"quantile_loss": "% of the rival's loss", "shortfall_loss": "hundredths of a loss point"}
_MONTH = 21  # days
_STRETCHES = 40  # into which the bootstrap cuts each period
_KEPT_TOGETHER = 2  # stretches, on average


def scored(*studies: Study, cumulative: bool = False) -> pd.DataFrame:
    """Every forecast with its `period`, `hit`, losses, `es` and its VaR's numerical `error`.

    `confirmed` says whether it came from a confirmed maximum, and `variance` is the model's
    forecast for the day after its origin.
    """
    parts = [
        each.scored(cumulative).merge(each.windows, on=["model", "origin"]).assign(period=name)
        for study in studies
        for name, each in study.periods.items()
    ]
    rows = pd.concat(parts, ignore_index=True)
    kept = ["period", "model", "origin", "target", "level", "horizon", "hit", "variance", *_UNITS]
    return rows[kept].assign(
        period=pd.Categorical(rows["period"], rows["period"].unique()),
        model=rows["model"].astype("category"),
        error=rows["cumulative_" * cumulative + "var_error"],
        es=rows["cumulative_" * cumulative + "es"],
        confirmed=rows["source"].isin(_CONFIRMED),
    )


def rescored(scores: pd.DataFrame, summed: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Other ways to score the same forecasts. `summed` are the cumulative ones."""
    return {
        "Re-scored one day ahead only": scores[scores["horizon"] == 1],
        "Re-scored on the sum of the days' returns": summed,
        "Re-scored only on forecasts from confirmed maxima": scores[scores["confirmed"]],
    }


def daily_leads(
    scores: pd.DataFrame, favoured: Sequence[str], rivals: Sequence[str], loss: str
) -> pd.DataFrame:
    """By day, the `lead` of the favoured models' mean loss, and a bound on its numerical `noise`.

    Quantile losses are percentages of the rivals' mean in that period and at that level, so that
    each counts alike. Shortfall losses are logarithms, and have no scale to remove.
    """
    rows = scores[scores["model"].isin([*favoured, *rivals])]
    noise = rows["error"] * (rows["level"] - rows["hit"]).abs()  # by the loss's slope in the VaR
    relative = loss == "quantile_loss"
    rows = rows.assign(noise=noise if relative else noise / (rows["level"] * rows["es"].abs()))
    cell = ["period", "level", "horizon", "target"]
    table = rows.pivot(index=cell, columns="model", values=[loss, "noise"])
    table = table.reindex(
        columns=pd.MultiIndex.from_product([[loss, "noise"], [*favoured, *rivals]])
    ).dropna()
    ours, theirs = (table[loss][list(side)].mean(axis=1) for side in (favoured, rivals))
    leads = pd.DataFrame({"lead": theirs - ours, "noise": table["noise"].sum(axis=1)})
    if relative:
        leads = leads.div(
            theirs.groupby(["period", "level"], observed=True).transform("mean"), axis=0
        )
    return 100 * leads.groupby("target").mean()


def loss_gap(
    scores: pd.DataFrame,
    favoured: Sequence[str],
    rivals: Sequence[str],
    loss: str = "quantile_loss",
) -> Gap:
    """The lead in loss, with one observation a day, since all horizons forecast the same return."""
    return _mean_lead(daily_leads(scores, favoured, rivals, loss), loss)


def _mean_lead(daily: pd.DataFrame, loss: str) -> Gap:
    noise = np.sqrt((daily["noise"] ** 2).mean() / max(len(daily), 1))
    # One forecast of almost no shortfall can outweigh all the other days.
    rule = heavy_tailed_gap if loss == "shortfall_loss" else mean_gap
    return rule(daily["lead"], _UNITS[loss]).with_noise(noise)


def loss_gaps(scores: pd.DataFrame, sides: Sides, loss: str = "quantile_loss") -> dict[str, Gap]:
    return {name: loss_gap(scores, *pair, loss) for name, pair in sides.items()}


def varied_loss_gaps(
    scores: pd.DataFrame, summed: pd.DataFrame, sides: Sides
) -> dict[str, dict[str, Gap]]:
    """`loss_gaps` under each of the `rescored` choices, and by the shortfall loss."""
    found = {choice: loss_gaps(rows, sides) for choice, rows in rescored(scores, summed).items()}
    # A backtest screens only the first day's shortfall, and this loss explodes on one near zero.
    by_shortfall = loss_gaps(scores[scores["horizon"] == 1], sides, "shortfall_loss")
    return found | {"Re-scored one day ahead by the shortfall loss": by_shortfall}


def lead_table(scores: pd.DataFrame, sides: Sides) -> pd.DataFrame:
    """Leads in quantile loss by comparison and period, with that of the `median` month."""
    periods = dict(iter(scores.groupby("period", observed=True)))
    periods = {ALL_PERIODS: scores} | (periods if len(periods) > 1 else {})
    rows = {}
    for name, pair in sides.items():
        for period, part in periods.items():
            daily = daily_leads(part, *pair, "quantile_loss")
            months = daily["lead"].groupby(np.arange(len(daily)) // _MONTH).mean()
            gap = _mean_lead(daily, "quantile_loss")
            rows[name, period] = gap.estimate, *gap.interval, months.median()
    index = pd.MultiIndex.from_tuples(rows, names=["comparison", "period"])
    return pd.DataFrame([*rows.values()], index, ["lead", "low", "high", "median"])


def excess_hits(scores: pd.DataFrame, model: str, level: float) -> Gap:
    """How far the hit rate lies above the promised one, in percent of it."""
    rows = scores[(scores["model"] == model) & (scores["level"] == level)]
    daily = 100 * (rows.groupby("target")["hit"].mean() / level - 1)
    found = mean_gap(daily, "%")
    # A sample with hardly a hit has hardly any variance, and is no surer for that.
    promised = Gap.of(found.estimate, 100 * np.sqrt((1 / level - 1) / max(len(daily), 1)), "%")
    return max(found, promised, key=lambda gap: gap.high - gap.low)


def rejection_gap(
    scores: pd.DataFrame,
    favoured: Sequence[str],
    rivals: Sequence[str],
    tests: Sequence[str] = ("kupiec",),
) -> Gap:
    """The rivals' rejections less the favoured models', with a block bootstrap's interval.

    Every model, level and horizon is resampled on the same dates, and each period keeps its length.
    """
    rows = scores[scores["model"].isin([*favoured, *rivals])]
    cases = rows.groupby(["model", "period", "level", "horizon"], observed=True)["hit"]
    signs, counts = zip(
        *((1 if key[0] in rivals else -1, _by_stretch(hits.to_numpy(int))) for key, hits in cases),
        strict=True,
    )
    critical = stats.chi2.isf(SIZE, 1)
    rate, clustering = cache(kupiec), cache(independence)
    levels = [key[2] for key, _ in cases]

    def difference(stretches: Array) -> float:
        total = 0
        for sign, level, each in zip(signs, levels, stretches.sum(axis=0).tolist(), strict=True):
            total += sign * ("kupiec" in tests and rate(*each[:2], level) > critical)
            total += sign * ("independence" in tests and clustering(*each[2:]) > critical)
        return total

    return bootstrap_gap(difference, np.stack(counts, axis=1), "rejections", block=_KEPT_TOGETHER)


def _by_stretch(hits: Array) -> Array:
    """For each stretch of days: its length, its hits, and its four kinds of pair of days.

    Pairs are counted before resampling, which would otherwise break runs of hits at every seam.
    """
    stretch = np.arange(len(hits)) * _STRETCHES // len(hits)
    pairs = np.bincount(4 * stretch[1:] + 2 * hits[:-1] + hits[1:], minlength=4 * _STRETCHES)
    days, count = (np.bincount(each, minlength=_STRETCHES) for each in (stretch, stretch[hits > 0]))
    return np.column_stack([days, count, pairs.reshape(-1, 4)])
