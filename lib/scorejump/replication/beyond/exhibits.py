"""SDCJ's estimates, and its comparisons in sample, out of sample and on options."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from scorejump.models.result import Fit
from scorejump.plotting.axes import annualised, panels, through_time
from scorejump.plotting.style import FAINT, INK, colour
from scorejump.replication.beyond.claims import IN_SAMPLE_RIVALS, in_words
from scorejump.replication.beyond.experiments import (
    BETA_T,
    CANDIDATE,
    REFIT_EVERY,
    TO_BEAT,
    Evaluation,
    OptionErrors,
)
from scorejump.replication.beyond.in_sample import Ranking
from scorejump.replication.beyond.leads import MONTH
from scorejump.replication.beyond.tables import evaluation_table, option_table, ranking_table
from scorejump.replication.common.value_at_risk import SET_SIZE
from scorejump.report.claims import Claim
from scorejump.report.estimates import estimates_caption, estimates_table
from scorejump.report.page import Page
from scorejump.report.text import date, fixed, listed, literal, percent, symbol
from scorejump.workflows.calibration.joint import SETTLED


def plot_components(fit: Fit) -> Figure:
    """The volatility with and without the fast component, and the intensity."""
    states, tint = fit.states, colour(fit.model.label)
    slow = pd.Series(np.exp(fit.params["omega_h"] + fit.state_path[:-1, 0]), states.index)
    figure, (top, bottom) = panels(2, height=4.4, sharex=True, height_ratios=[3, 2])
    through_time(top, annualised(states["variance"]), tint, linewidth=0.5, label="Both components")
    through_time(top, annualised(slow), INK, linewidth=0.9, label="Slow component alone")
    through_time(bottom, states["intensity"], tint, linewidth=0.5)
    top.set(yscale="log", ylabel="$\\sqrt{h_t}$, % a year")
    top.yaxis.set_major_formatter("{x:g}")
    top.yaxis.set_minor_formatter(lambda x, _: f"{x:g}" if f"{x:g}"[0] in "25" else "")
    bottom.set_ylabel("Intensity, jumps a day")
    figure.legend(loc="outside upper center", ncols=2)
    figure.align_ylabels()
    return figure


def estimates(page: Page, fit: Fit) -> None:
    """SDCJ's parameters, its filtered states, and the half-life of each component."""
    cells, values = estimates_table(fit, None)
    page.table("tab-sdcj", cells.rename_axis("Parameter"), estimates_caption(fit), values)
    page.figure(
        "fig-sdcj",
        plot_components(fit),
        "SDCJ's filtered volatility of the normal shock, on a logarithmic scale, and its jump "
        "intensity.",
        alt="Two line charts through time: the volatility with both components and with the slow "
        "one alone, and below it the jump intensity",
    )
    with np.errstate(divide="ignore"):
        slow, fast = np.log(0.5) / np.log(fit.params[["beta_slow", "beta_fast"]].to_numpy())
    page.glue(slow_half=fixed(slow, 0), fast_half=fixed(fast, 1))
    page.glue(on_bound=listed(map(symbol, fit.on_bound), "none"))


def in_sample(page: Page, forms: Ranking, ranking: Ranking) -> None:
    """SDCJ beside its restricted `forms`, and beside the other models."""
    cells, values = ranking_table(forms)
    caption = (
        "SDCJ and five restrictions of it, each with $k$ parameters. SDCJ's lead is in BIC, with "
        "its 95% interval, and is in bold if that decides it. † marks a fit on a bound. "
        "“Set aside” is a higher maximum that breaks one of our limits, such as ten "
        "jumps a day."
    )
    page.table("tab-sdcj-forms", cells.rename_axis("Form"), caption, values)
    cells, values = ranking_table(ranking)
    caption = (
        "SDCJ beside the papers' models, Beta-t-EGARCH and, in the last four rows, the models of "
        "`arch`. The columns and marks are those of {numref}`tab-sdcj-forms`."
    )
    page.table("tab-sdcj-criteria", cells, caption, values)
    gaps = ranking.leads(IN_SAMPLE_RIVALS)
    closest = min(TO_BEAT, key=lambda name: gaps[name].estimate)
    theirs, variant = (literal(gaps[model.label]) for model in BETA_T)
    page.glue(peer=closest, over_peer=literal(gaps[closest]))
    page.glue(over_beta_t=theirs, over_variant=variant, set_aside=_if_counted(ranking))


def _if_counted(ranking: Ranking) -> str:
    gaps = ranking.with_set_aside().leads(ranking.set_aside.keys() - {CANDIDATE.label})
    if not gaps:
        return ""
    closest = min(gaps, key=lambda name: gaps[name].estimate)
    return (
        "Our limits hold some rivals back too. Of the maxima that were set aside, the best by BIC "
        f"is that of {closest}, and against it SDCJ is {literal(gaps[closest])}."
    )


def omissions(page: Page, absent: Sequence[str]) -> None:
    """Warn of the series that are `absent`, and of what the quick profile leaves out."""
    if absent:
        page.caution(
            f"The evaluation leaves out the series that are not here: {listed(absent)}. So it "
            "gives no verdict. Run `scorejump data fetch` and rebuild."
        )
    if page.profile == "quick":
        page.caution(
            "This is the quick profile. It shows each market's first year of forecasts against two "
            "rivals, and makes no joint fits to options, so it cannot decide the evaluation. For "
            "the whole of it, run `scorejump run beyond-the-papers --profile paper`."
        )


def span(market: str, evaluation: Evaluation) -> str:
    """The market, and the dates that were forecast."""
    first, last = evaluation.daily_log_score.index[[0, -1]]
    return f"{market}, {date(first)} to {date(last)}"


def _replaced(evaluation: Evaluation) -> pd.Series:
    """The number of days on which historical simulation stood in, for each model that has any."""
    windows = evaluation.backtest.windows.query("source == 'historical'")
    return windows["model"].astype(str).value_counts()


def losses(page: Page, evaluations: Mapping[str, Evaluation]) -> None:
    """A table for each market."""
    key = (
        "Leads are in log points in 1,000 days for the log score, percentages for VaR, and "
        "hundredths a day for ES. Each has its 95% interval, and is in bold if that excludes zero. "
        f"‡ marks a model outside the {percent(1 - SET_SIZE)} Model Confidence Set. Hits are "
        "those of the 1% VaR."
    )
    for position, (market, each) in enumerate(evaluations.items(), 1):
        caption = (
            f"{literal(span(market, each))}: {fixed(len(each.daily_log_score), 0)} forecasts. Each "
            f"figure is the model's loss less SDCJ's, so a negative one is in its favour. {key}"
        )
        if counts := [f"{days} for {name}" for name, days in _replaced(each).items()]:
            caption += f" Historical simulation replaced implausible forecasts: {listed(counts)}."
        cells, values = evaluation_table(each)
        page.table(f"tab-sdcj-losses-{position}", cells, caption, values)
        key = "Units and marks are those of {numref}`tab-sdcj-losses-1`."


def plot_leads(evaluations: Mapping[str, Evaluation], rivals: list[str]) -> Figure:
    """For each market, SDCJ's running total of log score over each of `rivals`."""
    columns = min(len(evaluations), 2)
    rows = -(-len(evaluations) // columns)
    figure, grid = panels(rows, columns, 2.3 * rows + 0.6, squeeze=False)
    for axes, (market, evaluation) in zip(grid.flat, evaluations.items(), strict=False):
        scores = evaluation.daily_log_score
        axes.axhline(0, color=FAINT, linewidth=0.8)
        for rival in rivals:
            lead = (scores[CANDIDATE.label] - scores[rival]).cumsum()
            through_time(axes, lead, colour(rival), ticks=6, linewidth=1.0, label=rival)
        axes.set_title(market, parse_math=False)
    for axes in grid.flat[len(evaluations) :]:
        axes.set_visible(False)
    figure.supylabel("SDCJ's lead in log score", size=11)
    figure.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=4)
    return figure


def leads(page: Page, evaluations: Mapping[str, Evaluation]) -> None:
    page.figure(
        "fig-sdcj-leads",
        plot_leads(
            evaluations, page.size(quick=TO_BEAT, paper=[*TO_BEAT, BETA_T[0].label, "DVSDJ"])
        ),
        "SDCJ's running total of log score, less each rival's. A line rises while SDCJ forecasts "
        "better.",
        alt="One line chart for each market: SDCJ's cumulative lead in log score through time, "
        "with a line for each rival",
    )


def _stand_ins(evaluations: Mapping[str, Evaluation]) -> str:
    models = sorted({name for each in evaluations.values() for name in _replaced(each).index})
    if not models:
        return ""
    return (
        f"On some days the scores of {listed(models)} are those of a stand-in: historical "
        "simulation, with the window's normal density for the log score. The captions count those "
        "days."
    )


def outcome(page: Page, evaluations: Mapping[str, Evaluation], found: Sequence[Claim]) -> None:
    """What the claims that were `found` out of sample come to, in words."""
    density, tails = (each for each in found if each.headline)
    summary = answer = "The quick profile cannot say."
    if page.profile != "quick":
        summary = (
            f"By the log score, {literal(in_words(density))}. By the losses of VaR and ES, "
            f"{literal(in_words(tails))}."
        )
        outcomes = {density.outcome, tails.outcome}
        answer = "This evaluation does not show that it is."
        if "fails" in outcomes:
            answer = "Not in general: on at least one series, one of them surely forecasts better."
        elif outcomes == {"holds"}:
            answer = "In this evaluation, yes: it forecasts better in every case."
    page.glue(
        answer=answer,
        summary=summary,
        aside=_stand_ins(evaluations),
        window=fixed([*evaluations.values()][-1].backtest.window, 0),
        refit=fixed(REFIT_EVERY, 0),
        month=fixed(MONTH, 0),
    )


def options(page: Page, results: Mapping[str, OptionErrors]) -> None:
    """A table for each set of quotes."""
    for key, result in results.items():
        data, quotes, _ = result.market
        page.flag(data)
        caption = (
            f"{literal(data.label)}: root mean square errors in implied volatility, in points, on "
            f"{fixed(len(quotes), 0)} quotes. SDCJ's lead is on the "
            f"{quotes.query('held_out')['date'].nunique()} dates that are held out. It has its 95% "
            "interval, and is in bold if that decides it."
        )
        if "joint" in result.kinds and not all(fit.settled for fit in result.fits.values()):
            caption += (
                " † marks a joint fit that is not settled, and so cannot lose: its search stopped "
                f"with a convergence gap of {percent(SETTLED)} or more, or our checks rejected it."
            )
        cells, values = option_table(result)
        page.table(f"tab-sdcj-{key}", cells, caption, values)
        for fit in result.fits.values():
            for trouble in fit.troubles:
                page.caution(literal(trouble))
