"""The report's figures, tables and answers."""

from collections.abc import Mapping

import pandas as pd

from scorejump.models.result import Fit
from scorejump.plotting.axes import panels, through_time
from scorejump.plotting.style import GREY, INK, colour
from scorejump.replication.your_series import experiments
from scorejump.replication.your_series.experiments import Ranking
from scorejump.report.gaps import Gap
from scorejump.report.page import Page
from scorejump.report.text import MISSING, date, fixed, listed, literal, percent
from scorejump.workflows.backtesting.results import Backtest

_LIKELY, _LISTED = 0.9, 10
_RISK = {
    "volatility": "Volatility, next day",
    "var": "VaR, next day",
    "es": "Shortfall, next day",
    "cumulative_var": "VaR, five days",
    "cumulative_es": "Shortfall, five days",
}


def evidence_of_jumps(page: Page, fits: Mapping[str, Fit]) -> None:
    jumps, fat_tails = (
        experiments.lowest_bic(fits, models)
        for models in (experiments.WITH_JUMPS, experiments.FAT_TAILED)
    )
    over_normal = experiments.bic_gap(jumps, fits[experiments.NORMAL.label])
    over_fat_tails = experiments.bic_gap(jumps, fat_tails)
    page.glue(
        jump_model=jumps.model.label,
        fat_model=fat_tails.model.label,
        over_normal=str(over_normal),
        over_fat_tails=str(over_fat_tails),
        jumps_answer=jumps_answer(over_normal, over_fat_tails),
    )


def jumps_answer(over_normal: Gap, over_fat_tails: Gap) -> str:
    if over_normal.sign <= 0:
        return "The data do not show that jumps improve on normal shocks with a moving volatility."
    return (
        "Jumps describe the returns better than normal shocks do, "
        + {
            1: "and better than fat-tailed shocks too.",
            0: "but the data cannot tell them from fat-tailed shocks.",
            -1: "but fat-tailed shocks without jumps do better still.",
        }[over_fat_tails.sign]
    )


def jump_days(page: Page, fit: Fit) -> None:
    chances, states = experiments.jump_chances(fit), fit.states
    likely = page.returns[chances > _LIKELY]
    figure, (above, below) = panels(2, height=4.2, sharex=True, height_ratios=[3, 2])
    through_time(above, 100 * page.returns, GREY)
    above.plot(likely.index, 100 * likely, "o", color=INK, markersize=3.5)
    above.set_ylabel("Log return, %")
    through_time(below, 100 * states["total_variance"] ** 0.5, colour(fit.model.label))
    below.set_ylabel("Daily volatility, %")
    figure.align_ylabels()
    caption = (
        f"The returns, and {fit.model.label}'s forecast of each day's volatility. A dot marks a "
        f"day on which it puts the probability of a jump above {percent(_LIKELY)}."
    )
    page.figure("fig-your-series", figure, caption, "Daily returns with likely jumps marked")

    values = pd.DataFrame({"return": page.returns, "chance": chances})
    values["size"] = (page.returns - states["mean"]) / states["total_variance"] ** 0.5
    values = values.loc[values["size"].abs().nlargest(_LISTED).index].sort_index()
    cells = pd.DataFrame(
        {
            "Log return": values["return"].map(lambda each: percent(each, 1)),
            "In standard deviations": values["size"].map(lambda each: fixed(each, 1)),
            "Probability of a jump": values["chance"].map(lambda each: percent(each, 1)),
        }
    ).set_axis(pd.Index(map(date, values.index), name="Day"))
    caption = f"The {_LISTED} days that surprised {fit.model.label} most."
    page.table("tab-your-jumps", cells, caption, values)
    when = f"No day has a probability of a jump above {percent(_LIKELY)}."
    if len(likely):
        largest = likely.abs().idxmax()
        when = (
            f"The probability of a jump is above {percent(_LIKELY)} on {fixed(len(likely), 0)} of "
            f"the days. The largest of those moves was {percent(likely[largest], 1)}, on "
            f"{date(largest)}."
        )
    page.glue(when=when, intensity=fixed(100 * states["intensity"].mean(), 1))


def fit_ranking(page: Page, fits: Mapping[str, Fit], ranking: Ranking) -> None:
    values = pd.DataFrame(
        {name: [getattr(fit, name) for fit in fits.values()] for name in ("n_params", "bic")},
        list(fits),
    ).sort_values("bic")
    cells = pd.DataFrame({"Parameters": values["n_params"], "BIC": values["bic"].map(fixed)})
    cells[f"Lead of {ranking.best}"] = [
        _lead(ranking, label) if fits[label].converged else "not converged" for label in cells.index
    ]
    caption = f"The fit to the whole series by BIC, where lower is better. {_INTERVALS}"
    page.table("tab-your-fits", _marked(cells, ranking), caption, values)
    page.glue(fits_best=verdict(ranking, "the lowest BIC"))


def forecast_ranking(page: Page, result: Backtest, ranking: Ranking) -> None:
    order = [ranking.best, *ranking.leads]
    values = result.summary().droplevel(["level", "horizon"]).loc[order]
    values["replaced"] = result.sources().get("historical", 0)
    cells = pd.DataFrame(
        {
            f"Lead of {ranking.best}": [_lead(ranking, label) for label in order],
            "Days beyond the 1% VaR": values["hit_rate"].map(lambda each: percent(each, 2)),
            "Kupiec's p-value": values["kupiec_p"].map(lambda each: fixed(each, 3)),
            "Forecasts replaced": values["replaced"],
        },
        order,
    )
    caption = (
        f"One-day forecasts. The lead is in log score per 1,000 days. {_INTERVALS} An implausible "
        "forecast is replaced by historical simulation."
    )
    page.table("tab-your-forecasts", _marked(cells, ranking), caption, values)
    page.glue(
        forecasts_best=verdict(ranking, "the best log score out of sample"),
        window=fixed(result.window, 0),
        forecast_days=fixed(result.windows["origin"].nunique(), 0),
    )


def verdict(ranking: Ranking, prize: str) -> str:
    if not (level := ranking.level_with_best):
        return f"{ranking.best} has {prize}, and its lead over every other model exceeds the noise."
    rivals = "any other model" if len(level) == len(ranking.leads) > 1 else listed(level)
    return f"{ranking.best} has {prize}, but the data cannot separate it from {rivals}."


def risk(page: Page, values: pd.DataFrame, troubles: list[str]) -> None:
    """`values` are the forecasts of the models that share the lead, the best first."""
    for trouble in troubles:
        page.caution(f"{literal(trouble)} That forecast is left out.")
    cells = values.reindex(columns=list(_RISK)).map(lambda each: percent(each, 2))
    caption = "Log returns at the 1% level, by the models that lead out of sample."
    page.table("tab-your-risk", cells.rename(columns=_RISK).rename_axis("Model"), caption, values)
    if values.empty:
        page.glue(risk="No leading model gives a plausible forecast from the last day.")
        return
    first = values.iloc[0]
    answer = (
        f"By {first.name}, the next day has a 1% chance of a log return below "
        f"{percent(first['var'], 1)}, and such a day would average {percent(first['es'], 1)}."
    )
    if len(values) > 1:
        low, high = (percent(end, 1) for end in values["var"].agg(["min", "max"]))
        answer += f" The leading models put the first figure between {low} and {high}."
    page.glue(risk=answer)


_INTERVALS = (
    "The intervals are at 95% for all the comparisons together, and the models in bold cannot be "
    "told from the best."
)


def _lead(ranking: Ranking, label: str) -> str:
    if (lead := ranking.leads.get(label)) is None:
        return MISSING
    return "{} ({} to {})".format(*(fixed(each, 1) for each in (lead.estimate, *lead.interval)))


def _marked(cells: pd.DataFrame, ranking: Ranking) -> pd.DataFrame:
    leaders = {label: f"**{label}**" for label in [ranking.best, *ranking.level_with_best]}
    return cells.rename(index=leaders).rename_axis("Model")
