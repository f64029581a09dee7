"""The two simulations of Section 5: filters on Bates paths, and the models' own paths."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from scorejump.filters.simulation import EXPLOSION
from scorejump.models.result import Fit
from scorejump.plotting.axes import annualised, panels
from scorejump.plotting.style import GREY, INK, colour
from scorejump.replication.ballestra.claims.misspecification import (
    interval,
    ratio,
    table_9,
    table_10,
)
from scorejump.replication.ballestra.experiments import explosions
from scorejump.replication.ballestra.experiments.bates import DAY, Bates
from scorejump.replication.ballestra.experiments.explosions import KEPT, REFITTED
from scorejump.replication.ballestra.experiments.misspecification import (
    BY_INTENSITY,
    READINGS,
    Experiment,
    Reading,
)
from scorejump.report.checks import as_printed
from scorejump.report.page import Page
from scorejump.report.text import MISSING, date, fixed, listed, number, percent

Tables = Mapping[str, pd.DataFrame]

_SYMBOLS = ["m", r"\kappa", r"\theta", r"\sigma", r"\rho", r"\lambda", r"\sigma_J", r"\mu_J"]
_LIMIT = fixed(EXPLOSION, 0)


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
            "This is the quick profile. Its few paths show the method but settle no small gap, and "
            "its verdicts can differ from those of "
            "`scorejump run misspecification --profile paper`."
        )


def fit_outcomes(page: Page, experiment: Experiment) -> None:
    tally = experiment.tally()
    page.table(
        "tab-bates-fits",
        tally.map(fixed, decimals=0).rename(columns=str.capitalize).rename_axis("Model"),
        "How the fits to the simulated paths ended. An unconfirmed fit is the highest point "
        "reached, and is kept. A fit fails if its filter breaks down at every start, and its path "
        "is then dropped for all five models.",
        tally,
    )
    usable, confirmed = experiment.usable.sum(), experiment.confirmed.sum()
    page.glue(usable=fixed(usable, 0), confirmed=fixed(confirmed, 0))


def path_with_a_jump(page: Page, experiment: Experiment) -> None:
    path = int((experiment.jumped & experiment.usable).argmax())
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
        "The first simulated path with a jump: its returns, and the true and filtered volatility "
        "of the normal shock. A filter may leave the top of its panel.",
        alt="Three panels by day: the returns of one simulated path, the true volatility with "
        "those of SDJ and GARCHJ, and the true volatility with those of SDSDJ-1, SDSDJ-2 and "
        "DVSDJ.",
    )


def _against_sdj(relative: pd.DataFrame) -> str:
    better, worse = relative["high"] < 1, relative["low"] > 1
    return "; ".join(
        f"{listed(relative.index[flags])} {'is' if flags.sum() == 1 else 'are'} {words}"
        for flags, words in [
            (better, "better than SDJ"),
            (worse, "worse than SDJ"),
            (~better & ~worse, "not distinguishable from SDJ"),
        ]
        if flags.any()
    )


def loss_ratios(page: Page, relative: Tables) -> None:
    """Each loss's `relative_losses` beside Table 9, and whether its gaps could be resolved."""
    published = table_9().drop("SDJ")
    rivals = {loss: each.loc[list(published.index)] for loss, each in relative.items()}
    values = pd.concat(rivals, names=["loss", "model"]).assign(published=published.T.stack())
    columns = {
        "Ratio of means": values["ratio"].map(ratio),
        "95% interval": values.apply(interval, axis=1),
        "Median path": values["median"].map(ratio),
        "Published": values["published"].map(fixed, decimals=4),
    }
    page.table(
        "tab-bates-losses",
        pd.DataFrame(columns).rename_axis(["Loss", "Model"]).reset_index("Model"),
        "Filtering losses on the simulated paths, relative to SDJ's. Below one, the model is "
        "closer to the true variance. “Median path” is the median of the paths' own ratios.",
        values,
    )
    margins = (values["high"] - values["low"]) / 2 / values["ratio"]
    gaps = (values["published"] - 1).abs()
    page.glue(
        by_mae=_against_sdj(rivals["MAE"]),
        by_mse=_against_sdj(rivals["MSE"]),
        gaps=f"{percent(gaps.min(), 1)} to {percent(gaps.max(), 1)}",
        margins=f"{percent(margins.min(), 1)} to {percent(margins.max(), 1)}",
        resolved=f"{(gaps > margins).sum()} of the {len(gaps)}",
    )


def loss_sizes(page: Page, experiment: Experiment, losses: Tables) -> None:
    """Quote SDJ's error, and the largest share that one path has in a model's squared errors."""
    worst = losses["MSE"].max() / losses["MSE"].sum()
    page.glue(
        sdj_error=percent(losses["MAE"]["SDJ"].mean() / experiment.paths.variance.mean()),
        worst_model=str(worst.idxmax()),
        worst_share=percent(worst.max()),
    )


def readings(page: Page, experiment: Experiment, powers: Mapping[str, int]) -> None:
    """The comparison on subsets of the paths, and with the jumps' variance included."""
    variants: dict[str, tuple[Reading, pd.Series]] = {
        "All paths": ("variance", experiment.usable),
        "All maxima confirmed": ("variance", experiment.confirmed),
        "No jump": ("variance", ~experiment.jumped),
        "Some jump": ("variance", experiment.jumped),
        "Total variance": ("total_variance", experiment.usable),
        "Total variance, no jump": ("total_variance", ~experiment.jumped),
    }
    parts = {
        (loss, title): experiment.losses(power, *variant)
        for loss, power in powers.items()
        for title, variant in variants.items()
    }
    means = pd.DataFrame({key: each.mean() for key, each in parts.items()}).T
    values = means.drop(columns="SDJ").div(means["SDJ"], axis=0)
    cells = values.map(ratio)
    cells.insert(0, "Paths", [fixed(len(each), 0) for each in parts.values()])
    page.table(
        "tab-bates-readings",
        cells.rename_axis(["Loss", "Comparison"]).reset_index("Comparison"),
        "Mean losses relative to SDJ's in the same row, on the simulated paths.",
        values.rename_axis(["loss", "comparison"]),
    )
    best, sdj = means.loc["MAE"].dropna().idxmin(axis=1), means["SDJ"]["MAE"]
    page.glue(
        best_calm=best.get("No jump", "undefined"),
        best_jumped=best.get("Some jump", "undefined"),
        best_total=best["Total variance"],
        inflation=fixed(sdj["Total variance"] / sdj["All paths"], 1),
    )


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


def _explosion_cells(summary: pd.DataFrame) -> pd.DataFrame:
    def size(variance: float) -> str:
        return f"{_LIMIT}+" if variance > EXPLOSION else number(variance, 2)

    columns = {
        "Exploded": summary["exploded"].map(percent, decimals=1),
        "Past the limit": summary["passed"].map(percent, decimals=1),
        "Mean day": summary["day"].map(fixed, decimals=0),
        "Median peak": summary["median"].map(size),
        "Highest peak": summary["highest"].map(size),
    }
    return pd.DataFrame(columns).rename_axis("Model")


def our_explosions(page: Page, summary: pd.DataFrame, fits: Mapping[str, Fit]) -> None:
    """The `summary` of paths simulated from our `fits`."""
    caption = (
        "Simulated paths at our estimates. “Exploded” counts those that passed the limit or broke "
        "down, and “mean day” says when. A path's peak is its largest daily variance."
    )
    if doubtful := [label for label, fit in fits.items() if not fit.converged]:
        caption += f" The fit did not converge for {listed(doubtful)}."
    page.table("tab-explosions", _explosion_cells(summary), caption, summary)
    shares = summary["exploded"]
    exploding = shares[shares > 0].index.drop([KEPT, REFITTED], errors="ignore")
    page.glue(
        trials=fixed(explosions.PATHS, 0),
        horizon=fixed(explosions.DAYS, 0),
        limit=_LIMIT,
        exploding=listed(exploding, "none of the five models"),
        kept=percent(shares[KEPT], 1),
        kept_passed=percent(summary["passed"][KEPT], 1),
        refitted=percent(shares[REFITTED], 1),
        alpha=number(fits["SDJ"].params["alpha_h"], 2),
        new_alpha=number(fits[REFITTED].params["alpha_h"], 2),
        unseen=percent(1 - 0.05 ** (1 / explosions.PATHS), 1),
    )


def largest_variances(page: Page, cases: explosions.Cases, ours: Tables, theirs: Tables) -> None:
    """Each case's fates at our estimates and, unless `theirs` is empty, at the paper's."""
    columns = {"At our estimates": ours}
    if theirs:
        columns["At the published estimates"] = theirs
    figure, (row,) = panels(1, len(columns), 3.7, sharey=True, squeeze=False)
    for axes, (title, fates) in zip(row, columns.items(), strict=True):
        for label, each in fates.items():
            tint, dashes = (
                colour(cases[label][0].label),
                {KEPT: "--", REFITTED: ":"}.get(label, "-"),
            )
            largest = each["largest"].clip(upper=EXPLOSION)
            axes.ecdf(largest, complementary=True, color=tint, linestyle=dashes, label=label)
        axes.set(title=title, xscale="log", yscale="log", xlabel="Daily variance")
        axes.set(xlim=(page.returns.var() / 5, EXPLOSION / 1.1), ylim=(1 / explosions.PATHS, 1.2))
    row[0].set_ylabel("Share of paths with a higher peak")
    figure.legend(*row[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    page.figure(
        "fig-peaks",
        figure,
        "The distribution of a simulated path's largest variance. The axis ends at the limit for "
        "an explosion. A path that breaks down counts with its peak until then.",
        alt="A falling curve for each model, on log scales: the share of simulated paths whose "
        "largest variance exceeds each level.",
    )


def published_explosions(page: Page, summary: pd.DataFrame, checks: explosions.Diagnostics) -> None:
    """The `summary` of paths at the paper's estimates beside Table 10, and what may part them."""
    published = table_10()
    shares = published["exploded"].astype(float)
    cells = _explosion_cells(summary)
    cells.insert(0, "Published", shares.map(percent))
    page.table(
        "tab-explosions-published",
        cells.fillna(MISSING),
        "Simulated paths at the rounded estimates of the paper's Table 1, beside the share that "
        "explode in its Table 10.",
        summary.assign(published=shares),
    )
    page.glue(
        their_share=percent(shares["SDSDJ-2"]),
        their_day=as_printed(published["day"]["SDSDJ-2"]),
        our_share=percent(summary["exploded"]["SDSDJ-2"], 1),
        draws=fixed(len(checks.nearby), 0),
        each_draw=fixed(checks.paths, 0),
        nearby=percent(checks.nearby.max(), 1),
        real_peak=number(checks.filtered.max(), 2),
        real_day=date(checks.filtered.idxmax()),
        garchj_floored=percent(checks.floored["GARCHJ"]),
        dvsdj_floored=percent(checks.floored["DVSDJ"]),
    )
