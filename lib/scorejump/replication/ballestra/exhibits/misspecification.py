"""The simulation of Section 5.1: wrong filters on Bates paths."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from scorejump.plotting.axes import annualised, panels
from scorejump.plotting.style import GREY, INK, colour
from scorejump.replication.ballestra.claims.misspecification import Losses, table_9, with_interval
from scorejump.replication.ballestra.experiments.bates import DAY, Bates
from scorejump.replication.ballestra.experiments.misspecification import (
    ALL_PATHS,
    BY_INTENSITY,
    NO_JUMP,
    READINGS,
    SOME_JUMP,
    WITH_JUMPS,
    Experiment,
    mean_ratio,
    median_ratio,
    worst_share,
)
from scorejump.replication.ballestra.experiments.replies import COUNTERPARTS
from scorejump.report.page import Page
from scorejump.report.text import fixed, listed, percent

_SYMBOLS = ["m", r"\kappa", r"\theta", r"\sigma", r"\rho", r"\lambda", r"\sigma_J", r"\mu_J"]
_MEASURES = {"Ratio of means": mean_ratio, "Median path": median_ratio}


def design(page: Page, process: Bates, experiment: Experiment) -> None:
    """Quote the process and the size of the run."""
    length, paths = experiment.paths.returns.shape
    values = zip(_SYMBOLS, process, strict=True)
    page.glue(
        table_8=listed(f"${name} = {value:g}$" for name, value in values),
        fall=percent(1 - np.exp(process.mu_j)),
        wait=fixed(1 / process.lam, 0),
        paths=fixed(paths, 0),
        length=fixed(length, 0),
        calm=percent(1 - experiment.jumped.mean()),
        calm_expected=percent(np.exp(-process.lam * length * DAY)),
    )
    if page.profile == "quick":
        page.caution(
            "This is the quick profile. Its few paths show the method but rank nothing, so "
            "the verdicts on the filters wait for "
            "`scorejump run misspecification --profile paper`."
        )


def fit_outcomes(page: Page, experiment: Experiment) -> None:
    tally = experiment.tally()
    page.table(
        "tab-bates-fits",
        fixed(tally, 0).rename(columns=str.capitalize).rename_axis("Model"),
        "How the fits to the simulated paths ended. An unconfirmed fit is the highest point "
        "reached, and is kept. A fit fails if its filter breaks down at every start, and its path "
        "is then dropped for all five models.",
        tally,
    )
    usable, confirmed = experiment.usable.sum(), experiment.confirmed.sum()
    page.glue(usable=fixed(usable, 0), confirmed=fixed(confirmed, 0))


def one_path(page: Page, experiment: Experiment) -> None:
    """The first usable path with a jump, or else the first usable one."""
    path = int((experiment.usable * (1 + experiment.jumped)).argmax())
    which = "The first simulated path with a jump"
    if not experiment.jumped[path]:
        which = "A simulated path, which like all that were fitted has no jump"
    shown = annualised(experiment.variances(path))
    figure, rows = panels(3, 1, 5.8, sharex=True, height_ratios=[0.6, 1, 1])
    rows[0].plot(shown.index, 100 * experiment.paths.returns[:, path], color=GREY, linewidth=0.6)
    rows[0].set_ylabel("Log return, %")
    for axes, group in zip(rows[1:], BY_INTENSITY, strict=True):
        axes.plot(shown["True"], color=INK, linewidth=1.1, label="True")
        for label in group:
            axes.plot(shown[label], color=colour(label), linewidth=0.8, label=label)
        axes.set(ylabel="Volatility, % a year", ylim=(0, 1.5 * shown["True"].max()))
        axes.legend(loc="lower right", bbox_to_anchor=(1, 0.95), ncols=4)
    rows[2].set_xlabel("Day")
    figure.align_ylabels()
    page.figure(
        "fig-bates-path",
        figure,
        f"{which}: its returns, and the true and filtered volatility "
        "of the normal shock. A filter may leave the top of its panel.",
        alt="Three panels by day: the returns of one simulated path, the true volatility with "
        "those of SDJ and GARCHJ, and the true volatility with those of SDSDJ-1, SDSDJ-2 and "
        "DVSDJ.",
    )


def _ratios(cases: Mapping[Any, tuple[pd.DataFrame, str, str]]) -> pd.DataFrame:
    """Both measures of each case, which is some losses and the two models to compare."""
    columns = {
        title: [measure(*each) for each in cases.values()] for title, measure in _MEASURES.items()
    }
    return pd.DataFrame(columns, pd.MultiIndex.from_tuples(list(cases)))


def _figures(ratios: pd.DataFrame) -> pd.DataFrame:
    parts = {
        f"{title}, {part}": [getattr(gap, part) for gap in column]
        for title, column in ratios.items()
        for part in ("estimate", "low", "high")
    }
    return pd.DataFrame(parts, ratios.index)


def loss_ratios(page: Page, experiment: Experiment, losses: Losses) -> None:
    """Each model's losses over SDJ's beside Table 9, and how much a few paths weigh in them."""
    published = table_9().drop("SDJ")
    cases = {(k, one): (each, one, "SDJ") for k, each in losses.items() for one in published.index}
    ratios = _ratios(cases).rename_axis(["Loss", "Model"])
    worst = {loss: worst_share(each) for loss, each in losses.items()}
    shares = pd.Series([worst[loss][label] for loss, label in cases], ratios.index)
    theirs = pd.Series([published[loss][label] for loss, label in cases], ratios.index)
    cells = ratios.map(with_interval)
    cells.insert(0, "Published", fixed(theirs, 4))
    cells["Worst paths"] = shares.map(percent)
    page.table(
        "tab-bates-losses",
        cells.reset_index("Model"),
        "Filtering losses on the simulated paths, relative to SDJ's, with 95% intervals. Below "
        "one, the model is closer to the true variance. “Median path” is the median of the paths' "
        "own ratios. “Worst paths” is the share of the model's total loss that comes from its "
        "worst hundredth of them, or its worst one if there are fewer than 200.",
        _figures(ratios).assign(published=theirs, worst_share=shares),
    )
    gaps, heaviest = (theirs - 1).abs(), str(worst["MSE"].idxmax())
    page.glue(
        sdj_error=percent(losses["MAE"]["SDJ"].mean() / experiment.paths.variance.mean()),
        gaps=f"{percent(gaps.min(), 1)} to {percent(gaps.max(), 1)}",
        worst_model=heaviest,
        worst_share=percent(worst["MSE"][heaviest]),
        sdj_worst_share=percent(worst["MSE"]["SDJ"]),
        garchj_mean=cells["Ratio of means"]["MSE", "GARCHJ"],
        garchj_median=cells["Median path"]["MSE", "GARCHJ"],
    )


def readings(page: Page, parts: Mapping[str, Losses]) -> None:
    """Each score-driven model against its counterpart, in an experiment's `comparisons`."""
    cases = {
        (f"{one} over {other}", f"{title} ({fixed(len(each), 0)})", loss): (each, one, other)
        for one, other in COUNTERPARTS
        for title, losses in parts.items()
        for loss, each in losses.items()
    }
    ratios = _ratios(cases).rename_axis(["Models", "Paths", "Loss"])
    page.table(
        "tab-bates-readings",
        ratios.map(with_interval).reset_index(["Paths", "Loss"]),
        "Each score-driven model's losses over its GARCH counterpart's, on the simulated paths, "
        "with 95% intervals. Below one, the score-driven model is closer to the true variance.",
        _figures(ratios),
    )
    for name, part in [("calm", NO_JUMP), ("jumped", SOME_JUMP)]:
        found = (median_ratio(parts[part]["MAE"], *pair) for pair in COUNTERPARTS)
        page.glue(**{f"median_{name}": listed(map(with_interval, found))})
    total, alone = (parts[part]["MAE"]["SDJ"].mean() for part in (WITH_JUMPS, ALL_PATHS))
    page.glue(inflation=fixed(total / alone, 1))


def mean_volatility(page: Page, experiment: Experiment) -> None:
    figure, grid = panels(2, 2, 5.2, sharex=True, sharey="row")
    lines = {}
    for row, reading, words in zip(grid, READINGS, ("Normal shock", "Jumps included"), strict=True):
        averaged = annualised(experiment.mean_volatility(reading) ** 2)
        for axes, group in zip(row, BY_INTENSITY, strict=True):
            (lines["True"],) = axes.plot(averaged["True"], color=INK, linewidth=1.4, zorder=3)
            for label in group:
                (lines[label],) = axes.plot(averaged[label], color=colour(label), linewidth=0.7)
        row[0].set_ylabel(f"{words}, % a year")
    for (top, bottom), title in zip(grid.T, ("Constant", "Moving"), strict=True):
        top.set_title(f"{title} intensity")
        bottom.set_xlabel("Day")
    figure.legend(lines.values(), lines, loc="outside lower center", ncols=6)
    page.figure(
        "fig-bates-means",
        figure,
        r"Volatility averaged over the simulated paths. Top: $\sqrt{h_t}$. Bottom: the filters "
        r"with the jumps' variance included. The true volatility, $\sqrt{v_t}$, is the same in all "
        "four panels.",
        alt="Four panels of mean true and filtered volatility by day. The columns are the models "
        "with constant and with moving intensity, and the rows leave out and include the jumps' "
        "variance.",
    )
    levels = annualised(experiment.mean_volatility().mean() ** 2)
    filtered = (f"{fixed(level, 1)}% in {label}" for label, level in levels.drop("True").items())
    page.glue(true_level=fixed(levels["True"], 1), levels=listed(filtered))
