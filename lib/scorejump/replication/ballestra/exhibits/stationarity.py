"""Theorem 1's condition, the filter's contraction, and paths from different starts."""

import numpy as np
import pandas as pd

from scorejump.plotting.axes import annualised, panels, through_time
from scorejump.plotting.style import FAINT, GREY, INK, colour
from scorejump.replication.ballestra.claims.levels import bracketed
from scorejump.replication.ballestra.experiments.stationarity import Estimate, days_to_merge
from scorejump.report.gaps import Gap
from scorejump.report.page import Page
from scorejump.report.text import fixed, number, percent


def condition(page: Page, g: pd.DataFrame, bound: float, draws: int) -> None:
    """The result of `expected_g`, and whether its total is within the `bound`."""
    columns = {
        "Mean": number(g["value"], 4),
        "Standard error": number(g["std_err"], 2),
    }
    cells = pd.DataFrame(columns).set_axis(["$g_1$", "$g_2$", "$g_3$", "$g_4$", "$g$"])
    caption = (
        f"The terms of $g$ at SDJ's estimates, averaged over {fixed(draws, 0)} draws of the shocks."
    )
    page.table("tab-g", cells.rename_axis("Term"), caption, g)
    total = g["value"]["total"]
    page.glue(total=number(total), bound=number(bound), holds="holds" if total < bound else "fails")


def condition_map(page: Page, means: pd.DataFrame, params: pd.Series) -> None:
    """The `means` of g over the jumps' parameters, and the dynamics that the least one allows."""
    least, alpha, beta = means.min().min(), params["alpha_h"], params["beta_h"]
    figure, (left, right) = panels(1, 2, 3.3)
    powers = [1.5, 2, 4, 8, 12, 16, 20]
    lines = left.contour(
        means.columns, means.index, np.log10(means), powers, colors=INK, linewidths=0.8
    )
    left.set(xscale="log", xlabel=r"Intensity $\chi$, jumps a day")
    left.set(yscale="log", ylabel=r"Standard deviation of a jump, $\tau$")
    left.clabel(lines, fmt=lambda power: f"$10^{{{power:g}}}$", fontsize=9)
    left.plot(params["chi"], np.sqrt(params["tau2"]), "o", color=colour("SDJ"), label="Estimate")
    left.set_title(r"$\mathbb{E}\,g$")
    betas, allowed = np.linspace(0, 0.9999, 2000), r"Allowed at the lowest $\mathbb{E}\,g$"
    right.fill_between(betas, 1e-6, (1 - betas) / least, color=FAINT, label=allowed)
    right.plot(beta, np.clip(alpha, 1e-5, 3), "o", color=colour("SDJ"), clip_on=False)
    right.set(yscale="log", ylim=(1e-5, 3), title="Dynamics")
    right.set(xlabel=r"Persistence $\beta_h$", ylabel=r"Weight $\alpha_h$")
    figure.legend(loc="outside lower center", ncols=2)
    page.figure(
        "fig-condition",
        figure,
        r"Left: contours of $\mathbb E\, g$, with $\mu$ at its estimate. At $\tau = 1$, a jump of "
        "one standard deviation multiplies the price by $e$. Right: the dynamics that the "
        "condition allows when the jumps are the most favourable on that map.",
        alt="Left: contours of the mean of g, which falls as jumps grow more frequent and larger. "
        "Right: the shaded region of persistence and weight that the condition allows. A dot marks "
        "the estimate in each.",
    )
    page.glue(least=number(least), most_alpha=number((1 - beta) / least, 2), alpha=number(alpha))


def contraction(page: Page, daily: pd.Series, rate: Estimate, beta: float) -> None:
    """Each day's log contraction factor, and their mean beside that of the persistence alone."""
    window = min(252, len(daily) // 4)
    figure, axes = panels(height=2.8)
    through_time(
        axes, daily, GREY, linestyle="none", marker=".", markersize=1.5, alpha=0.5, label="Each day"
    )
    mean = daily.rolling(window, center=True).mean()
    through_time(axes, mean, colour("SDJ"), linewidth=1.8, label=f"Mean of {window} days")
    axes.axhline(0, color=INK, linewidth=0.7)
    axes.set_ylabel(r"$\log\,|\partial\psi_{t+1} / \partial\psi_t|$")
    axes.set_ylim(daily.quantile(0.01) - 0.01, daily.max() + 0.05)
    figure.legend(loc="outside upper center", ncols=2, markerscale=5)
    page.figure(
        "fig-contraction",
        figure,
        "The log of the factor by which each day multiplies an error in the log variance. Below "
        "zero, the error shrinks. Up to 1% of days fall below the bottom of the panel.",
        alt="A dot for each day's log contraction factor through time, with a line for their "
        "moving mean and another at zero.",
    )
    meaning = "the data do not show that errors die out"
    if rate.value + 2 * rate.std_err < 0:
        meaning = f"an error halves every {fixed(np.log(0.5) / rate.value, 1)} days"
    page.glue(
        rate=number(rate.value, 2),
        rate_error=fixed(rate.std_err, 3),
        stretching=percent((daily > 0).mean()),
        meaning=meaning,
        log_beta=number(np.log(beta), 2),
    )


def merging(page: Page, filtered: pd.DataFrame, simulated: pd.DataFrame, closed: Gap) -> None:
    """Paths of the variance, a column for each multiple of h1, until just after they merge."""
    figure, (left, right) = panels(1, 2, sharey=True)
    for axes, paths, title, name in [
        (left, filtered, "Filter, on the returns", "filter_merges"),
        (right, simulated, "Process, on simulated shocks", "process_merges"),
    ]:
        day = days_to_merge(paths)
        shown = annualised(paths.iloc[: int(1.1 * (day or len(paths))) + 5])
        axes.semilogy(shown.drop(columns=1), color=GREY, linewidth=0.8)
        axes.semilogy(shown[1], color=colour("SDJ"))
        axes.set(title=title, xlabel="Day")
        page.glue(**{name: f"from day {fixed(day, 0)}" if day else "on no day examined"})
    page.glue(closed=bracketed(closed))
    left.set_ylabel(r"$\sqrt{h_t}$, % a year")
    left.yaxis.set_major_formatter("{x:g}")
    page.figure(
        "fig-merging",
        figure,
        "Volatility from the estimated $h_1$ (blue) and from 0.01, 0.1, 10 and 100 times it "
        "(grey). The right panel is simulated from the fitted model. The panels cover different "
        "lengths of time.",
        alt="Five volatility paths by day on a log scale, from starts far apart. Left: filtered "
        "from the returns. Right: simulated on common shocks.",
    )
