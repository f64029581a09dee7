"""The exhibits of the chapter on when score-driven filters win, and the numbers that it quotes."""

from collections.abc import Callable, Sequence

import pandas as pd

from scorejump.pricing.contracts import TRADING_DAYS
from scorejump.replication.blasques.claims import SHARE_TIE, SIZE_TIE
from scorejump.replication.blasques.exhibits import figures
from scorejump.replication.blasques.experiments import summaries, updates
from scorejump.replication.blasques.experiments.optimality import (
    BURN_IN,
    DAYS,
    FINITE,
    LIMIT,
    Design,
    Study,
)
from scorejump.replication.blasques.experiments.set_paths import phases
from scorejump.replication.blasques.experiments.stochastic_volatility import Process
from scorejump.replication.blasques.experiments.summaries import LABELS
from scorejump.report.page import Page
from scorejump.report.text import fixed, listed, literal, number, percent


def _by_tails(values: pd.Series, form: Callable[[float], str] = fixed) -> str:
    return listed(f"{form(value)} at $\\nu_0 = {nu}$" for nu, value in values.items())


def constants(page: Page) -> None:
    page.glue(
        short=fixed(DAYS, 0), burn_in=fixed(BURN_IN, 0), window=str(updates.TURBULENCE_WINDOW)
    )
    page.glue(b=str(Process.b), sigma=str(Process.sigma))


def true_density(page: Page, study: Study, design: Design) -> None:
    truth, estimated = study.truth, study.fits.xs(FINITE, level="kind")
    means = truth[["grid", "particle"]].map(fixed, decimals=5)
    cells = means.join(truth[["gap", "daily_gap"]].map(number, digits=2))
    cells.columns = pd.Index(["Grid", "Particles", "Mean gap", "Typical daily gap"])
    caption = (
        "Simulated: the mean of the true log density by two methods, the second with "
        f"{fixed(design.particles, 0)} particles. The typical gap is a root mean square."
    )
    page.table("tab-true-density", cells.rename_axis("$\\nu_0$"), caption, truth)
    page.glue(
        samples=fixed(design.samples, 0),
        long_days=fixed(design.long_days, 0),
        backward=fixed(design.backward_paths, 0),
        fits=fixed(len(estimated), 0),
        unconverged=str((~estimated["converged"]).sum() or "none"),
        bounded=percent(estimated["on_bound"].mean()),
        particle_gap=number(truth["gap"].abs().max(), 2),
        least=number(summaries.pseudo_true_fits(study)["divergence"].abs().min(), 2),
    )


def weight_on_news(page: Page, study: Study) -> None:
    estimates, limit = summaries.alphas(study)
    page.figure(
        "fig-alpha",
        figures.plot_estimates(estimates, limit["alpha"]),
        "Simulated: the weight on news in each sample, at $\\nu_0 = 5$. The two are equal on the "
        "line. After the paper's Figure 1.",
        alt="Scatter plot of each sample's estimate of alpha in t-GARCH against that in t-GAS, "
        "with a ring at the pseudo-true pair",
    )
    page.glue(
        gas_alpha=fixed(limit["alpha"]["t-GAS"], 4),
        garch_alpha=fixed(limit["alpha"]["t-GARCH"], 4),
        rescaled=fixed(summaries.rescaled_alpha(limit), 4),
        alpha_range=" to ".join(estimates["t-GAS"].quantile([0.05, 0.95]).map(fixed, decimals=3)),
    )


def leads(page: Page, study: Study) -> None:
    page.figure(
        "fig-leads",
        figures.plot_leads(study),
        "Simulated: the lead of t-GAS across samples. A box holds the middle half and its whiskers "
        "the middle 95%. The white bar is the median and the black one the mean. After the paper's "
        "Figure 3.",
        alt="Box plots of the lead of t-GAS over GARCH, t-GARCH and log-GAS at three degrees of "
        "freedom, in divergence on the left and in RMSE on the right",
    )
    lead = study.leads("divergence")
    median = summaries.median_leads(lead)
    page.glue(
        wins=_by_tails(summaries.win_shares(lead)["t-GARCH"], percent),
        garch_wins=percent((lead["GARCH"][FINITE] > 0).mean(), 1),
        median_lead=fixed(median["t-GARCH"][5]),
        limit_lead=fixed(lead["t-GARCH"][LIMIT, 5, 0]),
        log_lead=fixed(median["log-GAS"].abs().max()),
    )


def divergences(page: Page, study: Study) -> None:
    typical = study.by_model("divergence").groupby(["kind", "tails"]).median().loc[[LIMIT, FINITE]]
    rows = [f"{kind.capitalize()}, $\\nu_0 = {nu}$" for kind, nu in typical.index]
    cells = (1000 * typical).map(fixed).set_axis(pd.Index(rows, name="Parameters"))
    caption = (
        "Simulated: the divergence itself, times 1,000. For estimated parameters it is the median "
        "over samples. Chance can make a tiny value negative, and it then counts as zero in a lead."
    )
    page.table("tab-divergence", cells, caption, typical)
    gas, garch = typical["t-GAS"], typical["t-GARCH"]
    page.glue(
        estimation_cost=fixed(1000 * (gas[FINITE, 5] - gas[LIMIT, 5])),
        rule_cost=fixed(1000 * (garch[LIMIT, 5] - gas[LIMIT, 5])),
    )


def value_at_risk(page: Page, study: Study) -> None:
    page.figure(
        "fig-breaks",
        figures.plot_breaks(study.breaks, summaries.BREAK_TAILS),
        "Simulated: the rate at which the Value-at-Risk is broken, less its level. Above zero, "
        "risk is understated. After the paper's Figure 4.",
        alt="Four line charts of the excess rate of breaks against the VaR's level, for t-GARCH "
        "and t-GAS on days of high variance, of low variance and on all days",
    )
    breaks = summaries.shown_breaks(study)
    page.glue(worst=fixed(100 * summaries.largest_miss(breaks)))
    for state in ("high", "low"):
        rates = 0.05 + breaks[state, 0.05]
        each = (f"{percent(rates[label, FINITE, 3], 1)} for {label}" for label in LABELS)
        page.glue(**{f"{state}_breaks": listed(each)})


def without_zero_alpha(page: Page, study: Study) -> None:
    """Quote what changes when the samples with α = 0 are left out."""
    heeding = study.heeding_news()
    every, kept = study.leads("divergence"), heeding.leads("divergence")
    page.glue(
        zero_alpha=percent(1 - len(kept.loc[FINITE]) / len(every.loc[FINITE])),
        lowest=fixed(summaries.lower_whisker(every)),
        kept_lowest=fixed(summaries.lower_whisker(kept)),
        kept_wins=_by_tails(summaries.win_shares(kept)["t-GARCH"], percent),
        kept_worst=fixed(100 * summaries.largest_miss(summaries.shown_breaks(heeding))),
    )


def given_variance(page: Page, given: pd.DataFrame) -> None:
    page.figure(
        "fig-given-variance",
        figures.plot_given_variance(given, summaries.MIDDLE),
        "Simulated: the lead of t-GAS over t-GARCH, given the true variance. Four days in five "
        "fall in the shaded range. After the paper's Figure 5.",
        alt="Two line charts of the lead of t-GAS against the last day's true variance, at the "
        "pseudo-true values and over the estimates, with a line for each degree of freedom",
    )
    page.glue(centre=_by_tails(given[1.0][FINITE]))
    for side, columns in summaries.extreme_variances(given).items():
        page.glue(**{f"{side}_lead": _by_tails(given[columns].mean(axis=1)[FINITE])})


def set_paths(page: Page, along: pd.DataFrame, paths: int) -> None:
    page.figure(
        "fig-set-paths",
        figures.plot_set_paths(along),
        f"Simulated: the lead of t-GAS over t-GARCH along four paths, from {fixed(paths, 0)} draws "
        "of the returns. After the paper's Figure 6.",
        alt="Four rows, for a sine, a pulse, a sawtooth and a constant: the true variance by day "
        "on the left, and the lead of t-GAS along it on the right",
    )
    turns, at_once, later = phases(along)
    page.glue(
        **turns.mean(axis=1).map(fixed),
        at_once=fixed(at_once.to_numpy().mean()),
        later=fixed(later.to_numpy().mean()),
        constant=fixed(along["Constant"].to_numpy().mean()),
    )


def scores(page: Page) -> None:
    page.figure(
        "fig-t-scores",
        figures.plot_scores(h=4.0),
        "Left: each filter's scaled score when $h_t = 4$. Right: at the same variance, t-GAS steps "
        "up and t-GARCH down in the black region. After the paper's Figure 7.",
        alt="Scaled scores of t-GAS and t-GARCH, and the region in which their signs differ",
    )


def step_directions(page: Page, steps: pd.DataFrame) -> None:
    cells = steps.map(percent, decimals=1)
    cells["wrong_size"] = steps["wrong_size"].map(fixed, decimals=3)
    cells.index = pd.Index(
        [f"{label}, $\\nu_0 = {nu}$" for label, nu in steps.index], name="Filter"
    )
    titles = ["Right", "Right on average", "The same, at high variance", "Size when wrong"]
    caption = (
        "Simulated: the share of days on which the update moves $h_t$ towards $f_t$, at the "
        "pseudo-true values. “On average” averages the step over the returns that the day might "
        "have had. The last column is the root mean square of the steps that go the wrong way."
    )
    page.table("tab-directions", cells.set_axis(titles, axis=1), caption, steps)
    page.glue(share_tie=fixed(100 * SHARE_TIE, 0), size_tie=percent(SIZE_TIE))


def quick_profile(page: Page) -> None:
    if page.profile == "quick":
        page.caution(
            "This is the quick profile, with few samples and shorter paths, so its verdicts can "
            "differ from those of `scorejump run optimality --profile paper`."
        )


def daily_updates(page: Page, stocks: Sequence[Page], daily: Sequence[pd.DataFrame]) -> None:
    """A figure of each stock's `updates.compare_updates`, and a table of them all."""
    periods, sentences = {}, []
    for place, (stock, days) in enumerate(zip(stocks, daily, strict=True)):
        name, turbulent = literal(stock.data.label), updates.turbulent(stock.returns)
        source = f" After the paper's {'Figure 8' if place else 'Figures 2 and 8'}."
        page.figure(
            f"fig-updates-{place}",
            figures.plot_updates(stock.returns, days, turbulent),
            f"{name}. From the top: returns, the two volatilities, t-GAS's log density less "
            "t-GARCH's, and the updates that make the day's return less likely."
            + (source if stock.replicates else ""),
            alt="Four panels through time, with turbulent days shaded: returns, the volatilities "
            "of t-GARCH and t-GAS, their gap in log density, and a tick for each update that makes "
            "the return less likely",
        )
        periods[name] = updates.by_period(days, turbulent)
        gain = periods[name]["gain"]["all"] * len(days)
        winner, margin = "t-GAS" if gain > 0 else "t-GARCH", fixed(abs(gain), 1)
        sentences.append(f"On {name}, {winner} has the higher log-likelihood, by {margin}.")
    _updates_table(page, pd.concat(periods, names=["series", "days"]))
    page.glue(likelihoods=" ".join(sentences))


def _updates_table(page: Page, periods: pd.DataFrame) -> None:
    cells = periods[LABELS].map(percent, decimals=1)
    gap = 100 * TRADING_DAYS**0.5 * periods["volatility_gap"]
    cells["Gap in volatility"] = gap.map(fixed, decimals=1)
    cells["Gain of t-GAS"] = periods["gain"].map(fixed, decimals=4)
    cells.index = pd.Index([f"{name}, {which}" for name, which in cells.index], name="Days")
    caption = (
        "The share of each model's updates that make the return less likely, the mean absolute gap "
        "between the two volatilities in percent a year, and t-GAS's mean gain in log density."
    )
    page.table("tab-updates", cells, caption, periods)
