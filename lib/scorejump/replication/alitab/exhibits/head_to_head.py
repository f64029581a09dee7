"""The exhibits that compare observed variance and jumps with filtered ones."""

import pandas as pd
from matplotlib.figure import Figure

from scorejump.models.result import Fit
from scorejump.plotting.axes import panels, through_time
from scorejump.plotting.style import GREY, colour
from scorejump.replication.alitab.exhibits.premia import troubles
from scorejump.replication.alitab.experiments import head_to_head
from scorejump.replication.alitab.experiments.premia_fit import PremiaFit
from scorejump.replication.common.option_fit import OptionFit
from scorejump.replication.common.value_at_risk import SET_SIZE
from scorejump.report.page import Page
from scorejump.report.text import date, fixed, listed, number, percent
from scorejump.workflows.backtesting.results import Backtest

# Each loss's title and decimals.
_LOSSES = {
    "realized": ("Variance, realized", 3),
    "squared": ("Variance, squared return", 3),
    "log_score": ("Log score", 4),
    "var_0.01": ("1% VaR", 2),
    "var_0.05": ("5% VaR", 2),
}
_OPTION_TITLES = {
    "unfitted": "Not fitted to options, all dates",
    "fitted": "Parameters fitted to options",
    "in_sample": "Fitted, in sample",
    "held_out": "Fitted, held out",
    "converged": "Converged",
}
_DECIDED = {True: ", and the gap exceeds its uncertainty", False: ", and leaves the order open"}
# By whether a jump was called, and whether one was seen.
_KINDS = {
    (False, False): "Neither",
    (False, True): "Seen only",
    (True, False): "Called only",
    (True, True): "Both",
}


def rankings(page: Page, means: pd.DataFrame, pvalues: pd.DataFrame) -> None:
    """The mean losses `as_reported`, and their confidence sets."""
    cells = {
        title: ranked_cells(means[name], pvalues[name], decimals, SET_SIZE)
        for name, (title, decimals) in _LOSSES.items()
    }
    caption = (
        "One day ahead, out of sample. A higher log score is better, and otherwise a lower loss; "
        f"quantile losses are in basis points. Bold marks the {percent(1 - SET_SIZE)} Model "
        "Confidence Set: the models that the data cannot tell from the best."
    )
    values = means.join(pvalues.add_suffix("_p"))
    page.table("tab-contest", pd.DataFrame(cells).rename_axis("Model"), caption, values)
    sets = {name: listed(each.index[each >= SET_SIZE]) for name, each in pvalues.items()}
    held = (
        "In {numref}`tab-contest`, the confidence set for the loss against the realized variance "
        f"holds {sets['realized']}. For the log score it holds {sets['log_score']}. For the 1% VaR "
        f"it holds {sets['var_0.01']}. These days cannot rank the models within a set. "
        "A model leaves a set when it trails steadily, however little, so one with a good mean may "
        "be out while one with a worse and noisier mean stays in."
    )
    short = "The confidence sets of {numref}`tab-contest` are those of this short run alone."
    page.glue(sets=page.size(quick=short, paper=held))


def coverage(page: Page, result: Backtest) -> None:
    values, cells = result.summary().droplevel("horizon"), {}
    for level, group in values.groupby("level"):
        rows = group.droplevel("level")
        cells[f"{percent(level)}: hits"] = percent(rows["hit_rate"], 1)
        cells[f"{percent(level)}: $p$"] = fixed(rows["conditional_p"], 3)
    table = pd.DataFrame(cells)
    fallbacks = result.sources().drop(columns=["fitted", "narrowed"], errors="ignore")
    table["No maximum"] = fallbacks.sum(axis=1).astype(int)
    caption = (
        "How often each VaR was hit, with the $p$-value of the conditional coverage test. The last "
        "column counts the days whose forecast came from older parameters, an unconfirmed point or "
        "historical simulation."
    )
    page.table("tab-contest-coverage", table.rename_axis("Model"), caption, values)


def advantage(page: Page, log_scores: pd.DataFrame) -> None:
    caption = (
        "Each model's running total of log score, less SDSDJ-1's. A line rises while its model "
        "forecasts better. The observed models are solid and the filtered ones dashed."
    )
    alt = "Cumulative log score of each model relative to SDSDJ-1 through time"
    page.figure("fig-advantage", plot_advantage(log_scores, "SDSDJ-1"), caption, alt)
    observed, filtered = head_to_head.best_of_each_school(log_scores.mean())
    gap = head_to_head.schools_gap(-log_scores, observed, filtered)
    lead = (
        f"The highest log score among the observed models is {observed}'s, and among the filtered "
        f"ones {filtered}'s. {observed} is {gap}. The interval allows for the pairs from which we "
        f"picked this one{_DECIDED[gap.sign != 0]}."
    )
    page.glue(
        lead=page.size(quick="A quick run compares no leaders of the two schools.", paper=lead)
    )


def design(page: Page, scored: pd.DataFrame, window: int, refit_every: int) -> None:
    """What the prose says of the evaluation. `scored` are the measures of the days forecast."""
    page.glue(
        proxy_scale=fixed(head_to_head.realized_proxy(scored)[1]),
        forecasts=fixed(len(scored), 0),
        first_target=date(scored.index[0]),
        last_target=date(scored.index[-1]),
        window=fixed(window, 0),
        refit_every=fixed(refit_every, 0),
    )
    if page.profile == "quick":
        caution = (
            "This is the quick profile, with few days and few refits, so its rankings can differ "
            "from those of `scorejump run observed-or-filtered --profile paper`."
        )
        page.caution(caution)


def option_panel(page: Page, quotes: pd.DataFrame, returns: pd.Series, table: pd.DataFrame) -> None:
    """What the prose says of the data of each school."""
    panel = (
        f"There are {fixed(len(quotes), 0)} quotes, of which {fixed(quotes['held_out'].sum(), 0)} "
        "are held out. The filtered models are estimated on returns from "
        f"{date(returns.index[0])}, and the observed ones on measures from {date(table.index[0])}. "
        "The premia are calibrated on the cells' mean volatilities, and the joint fits on each "
        "quote's relative error."
    )
    page.glue(panel=panel)


def option_errors(
    page: Page, joint: dict[str, OptionFit], priced: dict[str, PremiaFit], quotes: pd.DataFrame
) -> None:
    troubles(page, [*joint.values(), *priced.values()])
    if page.profile == "quick":
        caution = (
            "The quick profile cannot afford the global search, so the joint fits are rough and "
            "their errors rank nothing."
        )
        page.caution(caution)
    errors, by_group = head_to_head.option_errors(joint, priced, quotes)
    cells = errors.map(fixed).assign(
        fitted=fixed(errors["fitted"], 0),
        converged=errors["converged"].map({True: "yes", False: "no"}),
    )
    cells = cells.rename(columns=_OPTION_TITLES).rename_axis("Model")
    caption = (
        "Root mean square errors in implied volatility, in points, on the same quotes. BPJVM has "
        "the variance kernel."
    )
    page.table("tab-contest-options", cells, caption, errors)
    names = {"moneyness": "$K/S$ {}", "maturity": "{} days"}
    titles = [names[kind].format(group) for kind, group in by_group]
    cells = by_group.map(fixed).set_axis(titles, axis=1).rename_axis("Model")
    caption = (
        "The errors of the fitted models on the held-out dates, in volatility points, by strike "
        "over spot and by days to expiry."
    )
    page.table("tab-contest-groups", cells, caption, by_group)
    outcome = _option_outcome(errors, joint, priced, quotes)
    page.glue(outcome=page.size(quick="", paper=outcome))


def _option_outcome(
    errors: pd.DataFrame,
    joint: dict[str, OptionFit],
    priced: dict[str, PremiaFit],
    quotes: pd.DataFrame,
) -> str:
    unfitted, held_out, counts = errors["unfitted"], errors["held_out"], errors["fitted"]
    observed, filtered = (str(held_out[list(school)].idxmin()) for school in (priced, joint))
    leaders = listed(
        f"{label}'s ({fixed(held_out[label])}, with {counts[label]} of its parameters fitted to "
        "options)"
        for label in (observed, filtered)
    )
    gap = head_to_head.held_out_gap(joint, priced, quotes, observed, filtered)
    return (
        f"With no help from options, the errors run from {fixed(unfitted.min())} to "
        f"{fixed(unfitted.max())} points. On the {quotes['date'][quotes['held_out']].nunique()} "
        f"held-out dates, the lowest errors of each school are {leaders}. {filtered} is {gap}. The "
        f"interval again allows for the choice of the pair{_DECIDED[gap.sign != 0]}. Any gap mixes "
        "the worth of the dynamics with that of the extra freedom."
    )


def same_jumps(page: Page, fit: Fit, days: pd.DataFrame, agreement: pd.Series) -> None:
    page.vet(fit)
    caption = (
        "The filter's probability of a jump. Left: against the return, on every day. Right: "
        "against the sum of the jumps seen, which is not rescaled, on the days that have any. "
        "Above the dotted line, the filter calls a jump."
    )
    alt = (
        "Two scatter plots of the filtered probability of a jump: against the daily return, with "
        "the days of intraday jumps marked, and against the sum of those jumps"
    )
    page.figure("fig-same-jumps", plot_jump_days(days, fit.model.label), caption, alt)
    page.glue(
        **fixed(agreement[["called", "seen", "both"]], 0),
        by_chance=fixed(agreement["by_chance"], 1),
        fisher_p=number(agreement["fisher_p"], 2),
        area=fixed(agreement["area"]),
    )


def kinds_of_day(page: Page, days: pd.DataFrame) -> None:
    kinds = head_to_head.kinds_of_day(days)
    columns = {
        "Days": fixed(kinds["days"], 0),
        "Falls": kinds["falls"].map(percent),
        "Return": percent(kinds["return"], 2),
        "Overnight": percent(kinds["overnight"], 2),
        "Jumps seen": percent(kinds["jump_sum"], 2),
        "CRV over forecast": kinds["surprise"].map(fixed),
    }
    cells = pd.DataFrame(columns).set_axis([_KINDS[kind] for kind in kinds.index])
    caption = (
        "Four kinds of day: their number, the share on which the price fell, and the median "
        "absolute size of the return, of its overnight part and of the jumps seen. The last column "
        "is the median of CRV, in trading hours, divided by SDSDJ-1's variance for the whole day."
    )
    page.table("tab-kinds-of-day", cells.rename_axis("Jump"), caption, kinds)


def ranked_cells(means: pd.Series, pvalues: pd.Series, decimals: int, size: float) -> pd.Series:
    """Mean losses, in bold for the models in the confidence set of this size."""
    cells = fixed(means, decimals)
    return cells.mask(pvalues >= size, "**" + cells + "**")


def plot_advantage(log_scores: pd.DataFrame, reference: str) -> Figure:
    """Each model's running total of log score, less that of `reference`."""
    figure, axes = panels(height=3.6)
    observed = {model.label for model in head_to_head.OBSERVED}
    for label, values in log_scores.sub(log_scores[reference], axis=0).cumsum().items():
        # LHARG's blue is near SDJ's, so the two schools differ in their dashes too.
        dashes = "-" if label in observed else (0, (3, 1))
        through_time(axes, values, colour(label), linewidth=1.1, linestyle=dashes, label=label)
    axes.set_ylabel(f"Running lead in log score over {reference}")
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    return figure


def plot_jump_days(days: pd.DataFrame, label: str) -> Figure:
    """The filter's probability of a jump against the day's return, and against the seen jumps."""
    figure, (left, right) = panels(1, 2, 3.3, sharey=True)
    seen, other, tint = days[days["seen"]], days[~days["seen"]], colour("LHARG-ARJ")
    for rows, size, shade, name in [
        (other, 5, "#b5b5b5", "No jump seen"),
        (seen, 9, tint, "Jump seen"),
    ]:
        left.scatter(
            100 * rows["return"], rows["probability"], size, shade, linewidths=0, label=name
        )
    right.scatter(100 * seen["jump_sum"], seen["probability"], 9, tint, linewidths=0)
    left.set(xlabel="Day's return, %", ylabel=f"{label}'s probability of a jump")
    right.set_xlabel("Sum of the jumps seen, %")
    for axes in (left, right):
        axes.axhline(0.5, color=GREY, linewidth=0.7, linestyle=":")
        axes.margins(x=0.04)
    figure.legend(loc="outside upper center", ncols=2, markerscale=2)
    return figure
