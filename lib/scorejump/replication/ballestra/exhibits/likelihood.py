"""The mixture and its scores on a typical day, and their closed forms beside numerical values."""

import numpy as np
import pandas as pd

from scorejump.distributions.poisson_normal import Mixture
from scorejump.models.result import Fit
from scorejump.plotting.axes import annualised, panels
from scorejump.plotting.style import GREY, INK, colour
from scorejump.replication.ballestra.experiments import derivations
from scorejump.replication.common.likelihood_gaps import Scored, likelihood_gap
from scorejump.report.page import Page
from scorejump.report.text import fixed, number, percent

_PLOTTED = np.linspace(-7, 7, 600)  # standard deviations of the return


def mixture(page: Page, day: Mixture) -> None:
    """The density, its first terms, and the posterior probability of each."""
    x = _PLOTTED * derivations.standard_deviation(day)
    density = np.exp(derivations.log_density(day, x))
    figure, (left, right) = panels(1, 2)
    left.semilogy(100 * x, density / 100, color=colour("SDJ"), linewidth=2, label="Mixture")
    for j, (name, dashes) in enumerate([("No jump", "--"), ("One jump", "-."), ("Two jumps", ":")]):
        term = np.exp(derivations.log_term(day, j, x))
        left.semilogy(100 * x, term / 100, dashes, color=INK, linewidth=0.9, label=name)
        right.plot(100 * x, term / density, dashes, color=INK, linewidth=1.1)
    left.set(xlabel="Return, %", ylabel="Density, per percentage point")
    left.set_ylim(density.min() / 300, density.max() / 50)
    right.set(xlabel="Return, %", ylabel="Probability $P_j$", ylim=(0, 1))
    figure.legend(loc="outside upper center", ncols=4)
    page.figure(
        "fig-mixture",
        figure,
        "The density of a typical day's return and its first three terms (left), and the "
        "probability of each jump count once the return is known (right).",
        alt="Two panels against the return. Left: the mixture's density on a log scale, above its "
        "terms for no jump, one jump and two. Right: the probability of each of those three "
        "counts.",
    )
    volatility = fixed(annualised(day.h), 1)
    page.glue(volatility=volatility, chi=number(day.chi), tau=percent(day.tau2**0.5, 2))


def _error_cells(table: pd.DataFrame, rows: list[str], method: str, digits: int) -> pd.DataFrame:
    cells = number(table, digits).assign(error=number(table["error"], 1))
    return cells.set_axis(rows).set_axis(["Closed form", method, "Relative error"], axis=1)


def moments(page: Page, table: pd.DataFrame) -> None:
    """The result of `check_moments`."""
    rows = ["Total probability", "Mean", "Variance", "Skewness", "Kurtosis", r"$\mathbb E\, e^R$"]
    caption = "The closed forms against numerical integration of the density, on the typical day."
    page.table("tab-moments", _error_cells(table, rows, "Quadrature", 8), caption, table)


def gradients(page: Page, table: pd.DataFrame) -> None:
    """The result of `check_gradients`."""
    titles = [r"$\sum_j P_j \nabla^h_j$", r"Difference in $\psi$"]
    titles += [r"$\sum_j P_j \nabla^\chi_j$", r"Difference in $\delta$"]
    cells = fixed(table, 6).set_axis(titles, axis=1)
    page.table(
        "tab-scores",
        cells.rename(index=lambda each: percent(each, 2)).rename_axis("Return"),
        "The two scores against central differences of the log density.",
        table.rename_axis("return"),
    )


def information(page: Page, table: pd.DataFrame) -> None:
    """The results of `check_information` for no jump and for two."""
    rows = [f"$I^{{{pair}}}_{j}$" for j in (0, 2) for pair in ("hh", r"\chi\chi", r"h\chi")]
    page.table(
        "tab-information",
        _error_cells(table, rows, "Numerical", 6),
        r"The information given no jump and two jumps, against second differences of $\log f_j$ "
        "averaged by Gauss-Hermite quadrature.",
        table,
    )


def scores(page: Page, day: Mixture, curves: pd.DataFrame) -> None:
    """The scores against the log variance, which are the `curves`, and against the return."""
    x = _PLOTTED * derivations.standard_deviation(day)
    responses = derivations.variance_scores(day, x)
    responses["no_jumps"] = derivations.variance_scores(day._replace(chi=0.0), x)["unadjusted"]
    figure, (left, right) = panels(1, 2)
    for axes, lines in [(left, curves), (right, responses.set_axis(100 * x))]:
        axes.plot(lines["unadjusted"], "--", color=INK, label="Unadjusted")
        axes.plot(lines["adjusted"], color=colour("SDJ"), linewidth=2, label="Adjusted")
        axes.plot(lines["no_jumps"], ":", color=GREY, label="No jumps")
    left.set(xlabel=r"Log variance $\psi$", ylabel="Score", ylim=(-4, 0.3))
    right.set(xlabel="Return, %", ylabel="Score", ylim=(-3, 40))
    figure.legend(*left.get_legend_handles_labels(), loc="outside upper center", ncols=3)
    page.figure(
        "fig-scores",
        figure,
        "Left: the scores against the log variance when both shocks are zero, as in the paper's "
        "Figure 1 but at our estimates. Right: the scores against the return on the typical day.",
        alt="The unadjusted, adjusted and no-jump scores in two panels. Left: as the log variance "
        "falls, the unadjusted score plunges and the adjusted one returns to zero. Right: each "
        "against the return.",
    )
    page.glue(
        low_psi=fixed(curves.index[0], 1),
        low_unadjusted=number(abs(curves["unadjusted"].iloc[0])),
        most_adjusted=fixed(curves["adjusted"].abs().max()),
        far=percent(-x[0], 1),
        far_adjusted=fixed(responses["adjusted"].iloc[0], 1),
        far_unadjusted=fixed(responses["unadjusted"].iloc[0], 1),
        far_plain=fixed(x[0] ** 2 / day.h - 1, 1),
        shrinkage=number(day.h + day.chi * day.tau2, 2),
    )


def score_forms(page: Page, adjusted: Fit, printed: Fit, unadjusted: Fit) -> None:
    """SDJ's fit with each form of its score."""
    values = pd.DataFrame(
        [
            [fit.loglikelihood, *fit.params[["alpha_h", "beta_h"]], fit.converged]
            for fit in (adjusted, printed, unadjusted)
        ],
        ["Adjusted, with the square", "As printed, without it", "Unadjusted"],
        ["loglikelihood", "alpha_h", "beta_h", "converged"],
    )
    columns = {
        "Log-likelihood": values["loglikelihood"].map(fixed),
        r"$\alpha_h$": values["alpha_h"].map(number),
        r"$\beta_h$": fixed(values["beta_h"], 4),
        "Converged": values["converged"].map({True: "yes", False: "no"}),
    }
    cells = pd.DataFrame(columns).rename_axis("Score")
    page.table("tab-forms", cells, "SDJ estimated with each form of the score.", values)
    page.glue(gap=str(likelihood_gap(Scored.of(adjusted), Scored.of(printed), "loglikelihood")))


def missing_square(page: Page, reported: float, squared: float, unsquared: float) -> None:
    """Quote the log-likelihoods at the published estimates."""
    page.glue(reported=fixed(reported), squared=fixed(squared), unsquared=fixed(unsquared))
