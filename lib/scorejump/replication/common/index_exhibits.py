"""Tables and figures of models beside the market's indices and chains."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from scorejump.models.result import Fit
from scorejump.plotting.axes import annualised, panels, through_time
from scorejump.plotting.style import GREY, INK, colour
from scorejump.pricing.indices.definitions import CALENDAR_DAYS, INDICES
from scorejump.replication.common.index_panel import (
    AT_THE_VIX,
    BASELINES,
    TITLES,
    level_of,
    shape_explained,
)
from scorejump.replication.common.option_fit import ivrmse
from scorejump.replication.common.option_scores import Scores
from scorejump.report.page import Page
from scorejump.report.text import date, fixed, listed, percent

Tables = Mapping[str, pd.DataFrame]

_MONTH, _PATHS = 21, 4000


def design(page: Page, panel: pd.DataFrame) -> None:
    """The dates and counts that the prose names."""
    for name, rows in {"fitted": ~panel["held_out"], "later": panel["held_out"]}.items():
        days = panel.loc[rows, "date"]
        words = f"{fixed(days.nunique(), 0)} days from {date(days.min())} to {date(days.max())}"
        page.glue(**{f"{name}_days": words})
    page.glue(indices_used=listed(TITLES[name] for name in INDICES if name in set(panel["index"])))


def market(page: Page, indices: pd.DataFrame, panel: pd.DataFrame) -> None:
    shown, rows = indices[panel["date"].min() : panel["date"].max()], 1 + ("skew" in indices)
    figure, grid = panels(rows, height=1.2 + 1.6 * rows, sharex=True, squeeze=False)
    tints = {"vix9d": "#e0a030", "vix": INK, "vix3m": GREY, "vix6m": "#0072b2"}
    for name, values in shown.filter(CALENDAR_DAYS).items():
        through_time(grid[0, 0], values.dropna(), tints[name], label=TITLES[name])
    grid[0, 0].set(ylabel="% a year", yscale="log")
    grid[0, 0].yaxis.set(major_formatter="{x:g}", minor_formatter="{x:g}")
    grid[0, 0].set_yticks([], minor=True)
    low, high = grid[0, 0].get_ylim()
    grid[0, 0].set_yticks([each for each in (5, 10, 20, 40, 80, 160) if low < each < high])
    figure.legend(loc="outside upper center", ncols=4)
    if rows > 1:
        through_time(grid[1, 0], shown["skew"].dropna(), INK)
        grid[1, 0].set_ylabel("SKEW")
    later = panel.loc[panel["held_out"], "date"]
    for axes in grid[:, 0]:
        axes.axvspan(later.min(), later.max(), color="#f2f2f2", linewidth=0, zorder=0)
    figure.align_ylabels()
    caption = "The market's indices. No estimate sees the shaded years."
    page.figure("fig-" + _name(page, "market"), figure, caption, "The indices through time")


def _name(page: Page, what: str) -> str:
    return f"{page.study.paper}-indices-{what}"


def errors_by_index(page: Page, scores: Scores, what: str, caption: str) -> None:
    """Each model's (rows) error in each index, in all, and at each level of the VIX."""
    quotes = scores.quotes.assign(every="All")
    parts = [ivrmse(scores.volatilities, quotes, by) for by in ("index", "every", "vix")]
    parts[0] = parts[0].reindex(INDICES).dropna(how="all").rename(index=TITLES)
    parts[2] = parts[2].rename(index="VIX {}".format)
    errors = pd.concat(part.set_axis(part.index.astype(str)) for part in parts).T
    page.table("tab-" + _name(page, what), fixed(errors).rename_axis("Model"), caption, errors)


def against_baselines(page: Page, scores: Scores, rough: bool = True) -> str:
    """How the best model fares against each baseline. Only `rough` fits depend on the profile."""
    if rough and page.profile == "quick":
        return "The fits of the quick profile are too rough to rank."
    errors = scores.errors()
    best = errors.drop(list(BASELINES)).idxmin()
    text = f"The model with the lowest error is {best}, with {fixed(errors[best])} points."
    for name in BASELINES:
        gap = scores.gap(best, name)
        result = "The baseline wins" if gap.high < 0 else "Neither surely wins"
        result = "The model wins" if gap.sign > 0 else result
        text += f" *{name}* has {fixed(errors[name])}. {result}: {best} is {gap}."
    if "index" in scores.quotes and (skew := scores.quotes["index"] == "skew").any():
        gap = scores.where(~skew).gap(best, AT_THE_VIX)
        text += f" A flat smile errs most in SKEW. Without that index, {best} against it is {gap}."
    return text


def crises(page: Page, indices: pd.DataFrame, models: Tables) -> None:
    """The 30-day index around its two highest peaks that are a year apart."""
    level = level_of(indices).dropna()
    level = level[level.index.intersection(next(iter(models.values())).index)]
    others = level[abs(level.index - level.idxmax()) > pd.Timedelta(days=365)]
    peaks = sorted([level.idxmax(), *others.nlargest(1).index])
    years = [peak.year for peak in peaks]
    figure, grid = panels(len(years), height=0.6 + 2.3 * len(years), squeeze=False)
    for axes, peak in zip(grid[:, 0], peaks, strict=True):
        days = slice(peak - pd.Timedelta(days=90), peak + pd.Timedelta(days=180))
        for label, table in models.items():
            through_time(axes, table["vix"][days], colour(label), label=label, linewidth=0.9)
        through_time(axes, level[days], INK, label="Market", linewidth=1.6)
        axes.set(ylabel="VIX", ylim=(0, min(axes.get_ylim()[1], 2 * level[peak])))
    figure.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=6)
    caption = (
        f"The VIX and each model's, around the peaks of {listed(map(str, years))}. The axis stops "
        "at twice the market's peak."
    )
    page.figure("fig-" + _name(page, "crises"), figure, caption, "Model and market VIX in crises")


def two_days(page: Page, indices: pd.DataFrame, models: Tables, smiles: Scores) -> None:
    """`smiles` has one expiry on each of two dates."""
    days = smiles.quotes.groupby("date")
    figure, grid = panels(2, len(days), height=5.2, squeeze=False)
    for (term, smile), (day, rows) in zip(grid.T, days, strict=True):
        rows = rows.sort_values("strike")
        moneyness, maturities = rows["strike"] / rows["forward"], list(CALENDAR_DAYS.values())
        for label, table in models.items():
            style = {"color": colour(label), "linewidth": 1.1}
            term.plot(maturities, table.loc[day, list(CALENDAR_DAYS)], label=label, **style)
            smile.plot(moneyness, 100 * smiles.volatilities.loc[rows.index, label], **style)
        quoted = indices.reindex(columns=list(CALENDAR_DAYS)).loc[day]
        term.plot(maturities, quoted, "o", color=INK, markersize=4, label="Market")
        smile.plot(moneyness, 100 * rows["implied_vol"], "o", color=INK, markersize=1.5)
        term.set(title=date(day), xlabel="Days to expiry")
        smile.set_xlabel(f"Strike over forward, at {rows['days'].iloc[0]} days")
    grid[0, 0].set_ylabel("Volatility index, %")
    grid[1, 0].set_ylabel("Implied volatility, %")
    figure.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=6)
    caption = "The term structure and the smile on the calmest and the wildest of the later chains."
    page.figure("fig-" + _name(page, "days"), figure, caption, "Term structures and smiles")


def chain_errors(page: Page, scores: Scores) -> None:
    """Date by date, and in all."""
    quotes = scores.quotes
    daily = ivrmse(scores.volatilities, quotes, "date")
    summary = pd.DataFrame({"All quotes": scores.errors(), "Median date": daily.median()})
    summary["Shape matched"] = shape_explained(scores.volatilities, quotes)
    cells = fixed(summary).assign(**{"Shape matched": percent(summary["Shape matched"])})
    caption = (
        f"Errors on {fixed(len(quotes), 0)} quotes of {len(daily)} later dates, in volatility "
        "points. The last column is the share of the variance across a date's strikes and "
        "maturities that is matched, whatever the error in the day's level."
    )
    page.table("tab-" + _name(page, "chains"), cells.rename_axis("Model"), caption, summary)
    daily.insert(0, "VIX", quotes.groupby("date")["level"].first())
    cells = fixed(daily, 1).rename(index=lambda day: f"{day:%Y-%m-%d}".replace("-", "‑"))
    name, caption = "tab-" + _name(page, "dates"), "The errors on each date, in volatility points."
    page.table(name, cells.rename_axis("Date"), caption, daily, folded="Date by date")


def expected_volatility(fit: Fit, days: pd.Index, seed: int) -> pd.Series:
    """Of the next month's return under the physical measure, on the same draws for each day."""
    states = fit.state_path[fit.sample.index.get_indexer(days) + 1]
    paths = (fit.model.paths_from(fit.vector, each, _MONTH, _PATHS, 0.0, seed) for each in states)
    variances = [np.nanmean(each.returns.to_numpy() ** 2) for each in paths]
    return pd.Series(annualised(np.array(variances)), days)


def risk_premium(
    page: Page, indices: pd.DataFrame, models: Tables, fits: Mapping[str, Fit], panel: pd.DataFrame
) -> None:
    days = pd.DatetimeIndex(panel["date"].unique())
    days = days[:: max(len(days) // 100, 1)]
    figure, axes = panels(height=3.2)
    premia = pd.DataFrame(
        {
            label: models[label]["vix"][days] - expected_volatility(fit, days, page.seed)
            for label, fit in fits.items()
        }
    )
    for label, values in premia.items():
        through_time(axes, values, colour(str(label)), label=label, linewidth=1.1)
    came = annualised((page.returns**2).rolling(_MONTH).mean().shift(-_MONTH))
    usual = (level_of(indices) - came)[days[0] : days[-1]].mean()
    axes.axhline(usual, color=INK, linestyle="--", linewidth=0.9, label="Market, mean")
    axes.axhline(0, color=GREY, linewidth=0.6)
    axes.set_ylabel("Volatility points")
    figure.legend(loc="outside upper center", ncols=6)
    caption = (
        "The variance risk premium, as each model's VIX less the volatility that it expects over "
        "the same month. The dashed line is the mean of the market's VIX less the volatility that "
        "came."
    )
    page.figure("fig-" + _name(page, "premium"), figure, caption, "The variance risk premium")
    means = (f"{fixed(value, 1)} in {label}" for label, value in premia.mean().items())
    page.glue(market_premium=fixed(usual, 1), model_premia=listed(means))
