"""The exhibits of the chapter on volatility reset, and the numbers that it quotes."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from scorejump.models.result import Fit
from scorejump.numerics.compiled import Array
from scorejump.replication.common.likelihood_gaps import Scored, likelihood_gap
from scorejump.replication.pan import experiments, published
from scorejump.replication.pan.claims import CRITICAL_RATIO, roughly, with_interval
from scorejump.replication.pan.exhibits import figures
from scorejump.replication.pan.exhibits.cells import as_published, side_by_side, with_errors
from scorejump.replication.pan.experiments import around
from scorejump.report.page import Page
from scorejump.report.text import MISSING, date, fixed, listed, number, percent


def sample(page: Page, returns: pd.Series, worst: pd.Timestamp, year: int) -> None:
    fall = percent(-np.expm1(returns[worst]), 1)
    page.glue(count=fixed(len(returns), 0), year=fixed(year, 0), worst=date(worst), fall=fall)


def tree(page: Page, exact: Fit, worst: pd.Timestamp, year: int) -> None:
    page.figure(
        "fig-reset-tree",
        figures.plot_tree(exact, around(exact.returns, worst, 15, 35), year),
        "The tree around the sample's worst day, by the exact recursion. Each disc is a value that "
        "the day's volatility may have, given the returns before it. Its area is its probability, "
        "and the least likely are left out.",
        alt="Bars of daily returns above a chart of the tree: for each day, discs at its possible "
        "volatilities, with a line through their mean and a dotted line at the reset level",
    )


def approximations(page: Page, exact: Fit, misplaced: pd.Series, shift: float) -> None:
    """Quote the errors of the printed recursion and of merging nodes."""
    bounds = experiments.merging_errors(exact, [16, 32, 64, 128])
    page.glue(
        usual_gap=percent(misplaced.median(), 1),
        largest_gap=percent(misplaced.max(), 1),
        shift=fixed(shift),
        **{f"bound{nodes}": number(each, 2) for nodes, each in bounds.items()},
    )


def estimates(page: Page, exact: Fit, printed: Fit, garch: Fit, alone: Fit) -> None:
    fits = {"Exact": exact, "Printed": printed, "GARCH": garch, "Jumps alone": alone}
    cells, values = side_by_side(fits)
    caption = (
        "Daily parameters of the full model, by the exact and the printed recursion, and of its "
        "two special cases. Standard errors from the Hessian are in brackets, and † marks an "
        "estimate on a bound."
    )
    page.table("tab-reset-estimates", cells, caption, values)


def characteristics(page: Page, implied: Mapping[str, pd.DataFrame], year: int) -> None:
    """`implied` holds the characteristics under the "Exact" and the "Printed" recursion."""
    cells = pd.DataFrame({title: with_errors(each, 4) for title, each in implied.items()})
    if page.replicates:
        cells["Published"] = as_published(published.characteristics())
    caption = (
        "What the full model's estimates imply under each recursion, with standard errors by the "
        "delta method. Volatilities are annual decimals, and leave out the jumps."
    )
    cells = cells.rename(published.CHARACTERISTICS)
    page.table("tab-reset-characteristics", cells, caption, pd.concat(implied, axis=1))
    page.glue(jumps_a_year=fixed(year * implied["Exact"]["estimate"]["p"], 1))


def waits(page: Page, printed: Fit, year: int) -> None:
    """Quote the wait for a fall of 20%, with the range that the jumps' standard error allows."""
    tau, error = experiments.derived(printed, experiments.characteristics, year).loc["tau"]
    for name, size in [("wait", tau), ("wait_short", tau + error), ("wait_long", tau - error)]:
        params = dict(printed.params) | {"tau2": max(size, 0.0) ** 2}
        page.glue(**{name: roughly(experiments.years_between_falls(params, 0.2, year))})
    for name, fall in [("stated_wait", 0.2), ("stated_wait_in_logs", -np.expm1(-0.2))]:
        page.glue(**{name: roughly(published.wait_from_text(fall))})


def likelihood_ratios(page: Page, to_alone: float, to_garch: float, null: Array) -> None:
    """`null` holds the ratio to GARCH on each sample simulated from GARCH, if there are any."""
    simulated, samples = "The `paper` profile finds its distribution by simulation.", len(null)
    if samples:
        p_value = (1 + np.sum(null >= to_garch)) / (1 + samples)
        simulated = (
            f"On {samples} samples simulated from the fitted GARCH, the largest ratio is "
            f"{fixed(null.max(), 1)}, and ours has a p-value of {fixed(p_value)}. "
            f"So few samples allow none below {fixed(1 / (1 + samples))}."
        )
    page.glue(ratio_alone=fixed(to_alone, 1), critical=fixed(CRITICAL_RATIO, 1))
    page.glue(ratio_garch=fixed(to_garch, 1), simulated=simulated)


def jumps(page: Page, full: Fit, alone: Fit) -> None:
    page.figure(
        "fig-reset-jumps",
        figures.plot_jump_probabilities({"Full model": full, "Jumps alone": alone}),
        "The probability that a day held a jump, given the returns up to and including it.",
        alt="Two charts of the daily probability of a jump through time: the full model above, "
        "and jumps alone below",
    )
    for name, fit in [("full", full), ("alone", alone)]:
        count, size = experiments.jumps_found(fit)
        page.glue(**{f"found_{name}": fixed(count, 0), f"size_{name}": percent(size, 1)})


def overshoot(page: Page, garch: Fit, full: Fit, worst: pd.Timestamp, year: int) -> None:
    page.figure(
        "fig-reset-overshoot",
        figures.plot_overshoot([garch, full], around(full.returns, worst, 20, 90), year),
        "The next day's volatility without jumps, as each evening's returns give it. The right "
        "panel enlarges the months around the worst day.",
        alt="GARCH volatility and the reset model's, over the sample and around its worst day",
    )
    page.figure(
        "fig-reset-hidden",
        figures.plot_hidden_variance(full, year),
        "The mean and the variance of the next day's annualised variance, over the nodes of the "
        "tree.",
        alt="Filtered mean of the variance, and the variance of the variance, through time",
    )
    hidden = experiments.annual_variance(full, year)
    page.glue(
        garch_peak=percent(experiments.annual_variance(garch, year)["mean"].max() ** 0.5, 1),
        reset_peak=percent(hidden["mean"].max() ** 0.5, 1),
        peak_day=date(hidden["mean"].idxmax()),
        doubt=number(hidden["variance"].max(), 2),
        doubt_day=date(hidden["variance"].idxmax()),
    )


def moments(page: Page, sources: Mapping[str, pd.DataFrame]) -> None:
    rows = {}
    for title, each in sources.items():
        rows[title] = with_errors(each, 4)
        if page.replicates:
            rows[f"*{title}, published*"] = as_published(published.moments(title))
    caption = (
        "Moments of the daily return, with standard errors. The mean and the standard deviation "
        "are annualised."
    )
    cells = pd.DataFrame(rows).T.rename(columns=str.capitalize)
    page.table("tab-reset-moments", cells, caption, pd.concat(sources))
    error = sources["Sample"]["std_err"]["deviation"]
    page.glue(deviation_error=number(error, 2), error_squared=fixed(error**2, 4))


def other_moments(page: Page, full: Fit, alone: Fit, year: int) -> None:
    """Quote the moments by the paper's own estimates, and by our guess at its formulas."""
    from_text = published.moments_from_text()
    guessed = [experiments.shortened_moments(fit.params, year) for fit in (full, alone)]
    page.glue(
        text_skewness=fixed(from_text["skewness"]),
        text_deviation=fixed(from_text["deviation"], 3),
        guessed_skewness=listed(fixed(each["skewness"], 3) for each in guessed),
        guessed_deviation=listed(fixed(each["deviation"], 4) for each in guessed),
    )


def extensions(page: Page, exact: Fit, clustering: Fit, exponential: Fit, year: int) -> None:
    cells, values = side_by_side({"Clustering": clustering, "Exponential": exponential})
    caption = "The two extensions, by the exact recursion, with standard errors from the Hessian."
    page.table("tab-reset-extensions", cells, caption, values, "Estimates of the extensions")
    decade = exponential.simulate(10 * year, 1000, seed=page.seed)
    page.glue(
        p_after=percent(clustering.params["p_reset"], 1),
        p_later=percent(clustering.params["p"], 1),
        ratio_clustering=fixed(experiments.likelihood_ratio(clustering, exact), 1),
        gain_exponential=fixed(exponential.loglikelihood - exact.loglikelihood, 1),
        exploded=percent(decade.exploded.mean()),
        wildest=number(100 * (year * exponential.laws.h.max()) ** 0.5) + "%",
    )


def ranking(page: Page, fits: Sequence[Fit]) -> None:
    values = pd.DataFrame(
        [[fit.n_params, fit.loglikelihood, fit.bic] for fit in fits],
        pd.Index([fit.model.label for fit in fits], name="Model"),
        ["$k$", "Log-likelihood", "BIC"],
    )
    cells = fixed(values, 1).assign(**{"$k$": values["$k$"]})
    first, *others = map(Scored.of, fits)
    gaps = {each.label: likelihood_gap(each, first) for each in others}
    cells[f"Lead over {first.label}"] = [MISSING, *(with_interval(g, 0) for g in gaps.values())]
    caption = (
        "The model's variants, GARCH, and three rivals from the rest of the book, each with $k$ "
        "parameters. The variant with a constant variance is jumps alone. A lower BIC is better, "
        "and the lead is in BIC points."
    )
    page.table("tab-reset-ranking", cells, caption, values)
    page.glue(
        surely_better=listed(label for label, gap in gaps.items() if gap.sign > 0),
        surely_worse=listed(label for label, gap in gaps.items() if gap.sign < 0),
    )


def weekly_kurtosis(page: Page, weekly: pd.Series) -> None:
    page.glue(weekly=listed(f"{fixed(each, 1)} ({day})" for day, each in weekly.items()))
