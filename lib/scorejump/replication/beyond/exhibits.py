"""SDCJ's estimates, and its comparisons in sample, out of sample and on options."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from scorejump.models.result import Fit
from scorejump.plotting.axes import annualised, panels, through_time
from scorejump.plotting.style import FAINT, INK, colour
from scorejump.replication.beyond import claims
from scorejump.replication.beyond.experiments import (
    CANDIDATE,
    LOG_SCORE,
    REFIT_EVERY,
    RIVALS,
    TO_BEAT,
    Evaluation,
    OptionErrors,
    wins_by_market,
)
from scorejump.replication.common.value_at_risk import SET_SIZE
from scorejump.report.estimates import criteria_table, estimates_caption, estimates_table
from scorejump.report.page import Page
from scorejump.report.text import date, fixed, listed, literal, percent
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


def in_sample(page: Page, forms: pd.DataFrame, criteria: pd.DataFrame) -> None:
    """The criteria of SDCJ's restricted `forms`, and of the other models."""
    page.table(
        "tab-sdcj-forms",
        criteria_table(forms, None).drop(columns="Set aside").rename_axis("Form"),
        "SDCJ and five restrictions of it, each with $k$ parameters. The best of each column is in "
        "bold.",
        forms,
    )
    cells = criteria_table(criteria, None).drop(columns="Set aside")
    caption = "SDCJ beside the papers' models and, in the last four rows, those of `arch`."
    page.table("tab-sdcj-criteria", cells, caption, criteria)
    runner_up, lead = claims.bic_lead(criteria)
    page.glue(standing=claims.lead_over("it", lead, 0), runner_up=runner_up)


def omissions(page: Page, absent: Sequence[str]) -> None:
    """Warn of the series that are `absent`, and of what the quick profile leaves out."""
    if absent:
        page.caution(
            f"The evaluation leaves out the series that are not here: {listed(absent)}. Run "
            "`scorejump data fetch` and rebuild for those, and for the S&P 500 after 2022."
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


def evaluation_table(evaluation: Evaluation) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Markdown cells and their values: each loss against SDCJ's, and the hits of the lowest VaR."""
    losses = evaluation.losses.T
    own = losses.loc[CANDIDATE.label]
    # The other losses are logarithms, whose differences do not depend on the returns' units.
    gaps = 100 * (losses - own) / own.where(own.index.str.startswith("VaR"), 1.0)
    gaps[LOG_SCORE] = len(evaluation.daily_log_score) * (losses - own)[LOG_SCORE]
    cells = gaps.map(fixed, decimals=1)
    cells = cells.mask(losses == losses.min(), "**" + cells + "**")
    cells = cells.mask(evaluation.pvalues.T < SET_SIZE, cells + "‡")
    coverage = evaluation.coverage()
    cells["Hits"] = coverage["hit_rate"].map(percent, decimals=2)
    values = [losses, evaluation.pvalues.T.add_suffix(" p"), coverage]
    return cells.rename_axis("Model"), pd.concat(values, axis=1)


def losses(page: Page, evaluations: Mapping[str, Evaluation]) -> None:
    """A table for each market."""
    key = (
        "The gaps are totals for the log score, percentages for VaR, and hundredths a day for ES. "
        f"The best is in bold, and ‡ marks a model outside the {percent(1 - SET_SIZE)} Model "
        "Confidence Set. Hits are those of the 1% VaR."
    )
    for position, (market, each) in enumerate(evaluations.items(), 1):
        caption = (
            f"{literal(span(market, each))}: {fixed(len(each.daily_log_score), 0)} forecasts. Each "
            f"figure is the model's loss less SDCJ's, so **a negative one beats SDCJ**. {key}"
        )
        if counts := [f"{days} for {name}" for name, days in _replaced(each).items()]:
            caption += f" Historical simulation replaced implausible forecasts: {listed(counts)}."
        cells, values = evaluation_table(each)
        page.table(f"tab-trial-{position}", cells, caption, values)
        key = "Units and marks are those of {numref}`tab-trial-1`."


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
        "fig-trial",
        plot_leads(evaluations, page.size(quick=TO_BEAT, paper=[*TO_BEAT, "SDSDJ-1", "DVSDJ"])),
        "SDCJ's running total of log score, less each rival's. A line rises while SDCJ forecasts "
        "better.",
        alt="One line chart for each market: SDCJ's cumulative lead in log score through time, "
        "with a line for each rival",
    )


def _against_the_papers(evaluations: Mapping[str, Evaluation]) -> str:
    with_jumps = [model for model in RIVALS if "tau2" in model.names]
    planned, unplanned = (
        wins_by_market(evaluations, [model.label for model in models]).loc[LOG_SCORE].sum()
        for models in (RIVALS, with_jumps)
    )
    return (
        "We also planned to set it against the papers' models, t-GAS included. Its log score is "
        f"above all of theirs on {planned} of {len(evaluations)} series. Without t-GAS, which "
        f"leaves the models with jumps, the count is {unplanned}, but we had not planned that "
        "comparison."
    )


def _stand_ins(evaluations: Mapping[str, Evaluation]) -> str:
    models = sorted({name for each in evaluations.values() for name in _replaced(each).index})
    if not models:
        return ""
    return (
        f" On some days the scores of {listed(models)} are those of a stand-in: historical "
        "simulation, with the window's normal density for the log score. The captions count those "
        "days."
    )


def _count(cases: pd.Series | pd.DataFrame) -> str:
    return f"{cases.to_numpy().sum()} of {cases.size}"


def outcome(page: Page, evaluations: Mapping[str, Evaluation]) -> None:
    """Quote where SDCJ wins, and answer the chapter's question."""
    wins, full = wins_by_market(evaluations, TO_BEAT), page.profile == "paper"
    density, tails = wins.loc[LOG_SCORE], wins.drop(LOG_SCORE)
    if not full:
        answer = "The quick profile cannot say. Over one year of each series,"
    elif wins.all(axis=None):
        answer = "In this evaluation, yes:"
    else:
        answer = "Not across the board:" if wins.any(axis=None) else "In this evaluation, no:"
    page.glue(
        answer=f"{answer} SDCJ's log score is above both of theirs on {_count(density)} series, "
        f"and its VaR and ES losses are below both in {_count(tails)} comparisons.",
        aside=(_against_the_papers(evaluations) if full else "") + _stand_ins(evaluations),
        window=fixed([*evaluations.values()][-1].backtest.window, 0),
        refit=fixed(REFIT_EVERY, 0),
        won=listed(map(literal, density.index[density]), "no market"),
        lost=listed(map(literal, density.index[~density]), "no market"),
        tails=_count(tails),
        kept=_count(pd.concat(each.in_confidence_set() for each in evaluations.values())),
    )


def option_cells(errors: pd.DataFrame, settled: pd.DataFrame) -> pd.DataFrame:
    """Each column's lowest `settled` error is in bold, and † marks those that are not settled."""
    cells = errors.map(fixed)
    cells = cells.mask(settled & errors.eq(errors[settled].min()), "**" + cells + "**")
    return cells.where(settled, cells + "†").rename_axis("Model")


def _option_tally(verdicts: Counter[str]) -> str:
    if not verdicts:
        return "This run has no real quotes, so these errors rank nothing."
    tally = (
        "Each set of held-out quotes and each way of fitting makes one comparison. This run has "
        f"{verdicts.total()}: SDCJ wins {verdicts['reproduced'] or 'none'} and loses "
        f"{verdicts['differs'] or 'none'}."
    )
    if undecided := verdicts["not comparable"]:
        tally += f" Fits that are not settled leave {undecided} undecided."
    return tally


def options(page: Page, results: Mapping[str, OptionErrors]) -> None:
    """A table for each set of quotes, and the count of SDCJ's wins on those that are real."""
    verdicts: Counter[str] = Counter()
    for key, ((data, quotes, _), errors, settled, troubles) in results.items():
        page.flag(data)
        caption = (
            f"{literal(data.label)}: root mean square errors in implied volatility, in points, on "
            f"{fixed(len(quotes), 0)} quotes. The best is in bold."
        )
        if not settled.all(axis=None):
            caption += (
                " † marks a joint fit that is not settled, and so ranks nothing: its search "
                f"stopped with a convergence gap of {percent(SETTLED)} or more."
            )
        values = errors.assign(settled=settled.all(axis=1))
        page.table(f"tab-trial-{key}", option_cells(errors, settled), caption, values)
        for trouble in troubles:
            page.caution(literal(trouble))
        if data.origin != "simulated":
            verdicts.update(each.verdict for each in claims.options(data.label, errors, settled))
    page.glue(option_tally=_option_tally(verdicts))
