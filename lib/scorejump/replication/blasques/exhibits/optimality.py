"""The exhibits of the Monte Carlo study, and the numbers that the chapter quotes from it.

`study` pools the independent replications in `studies`, whose spread gives each interval.
"""

from collections.abc import Iterable, Sequence
from operator import itemgetter

import pandas as pd

from scorejump.replication.blasques.claims.rules import LEAD, over, span
from scorejump.replication.blasques.claims.simulation import median_leads, smaller_misses
from scorejump.replication.blasques.exhibits import figures
from scorejump.replication.blasques.experiments import summaries, updates
from scorejump.replication.blasques.experiments.optimality import (
    BURN_IN,
    DAYS,
    FINITE,
    LIMIT,
    TAILS,
    Design,
    Study,
)
from scorejump.replication.blasques.experiments.replications import average
from scorejump.replication.blasques.experiments.set_paths import phases
from scorejump.replication.blasques.experiments.stochastic_volatility import Process
from scorejump.replication.blasques.experiments.summaries import LABELS
from scorejump.report.gaps import Gap, mean_gap
from scorejump.report.page import Page
from scorejump.report.text import fixed, listed, number, percent


def _wins(studies: Iterable[Study]) -> str:
    """The share of samples in which t-GAS beats t-GARCH, by tails."""
    shares = (summaries.win_shares(each.leads("divergence")) for each in studies)
    gaps = zip(TAILS, over(shares, itemgetter("t-GARCH"), "").values(), strict=True)
    return listed(f"{bracketed(gap, 0)} percent at $\\nu_0 = {nu}$" for nu, gap in gaps)


def bracketed(gap: Gap, decimals: int = 2) -> str:
    """An estimate with its interval in brackets."""
    estimate, low, high = (fixed(each, decimals) for each in (gap.estimate, *gap.interval))
    return f"{estimate} ({low} to {high})"


def _gap_table(page: Page, name: str, columns: dict[str, dict[str, Gap]], caption: str) -> None:
    """Leads in percent, each column's by tails, on the scale of the figures."""
    gaps = pd.DataFrame({title: list(each.values()) for title, each in columns.items()})
    gaps = gaps.set_axis(pd.Index(TAILS, name="$\\nu_0$")).map(lambda gap: gap.times(0.01))
    page.table(name, gaps.map(bracketed), caption, gaps.map(lambda gap: gap.estimate))


def constants(page: Page) -> None:
    page.glue(
        short=fixed(DAYS, 0), burn_in=fixed(BURN_IN, 0), window=str(updates.TURBULENCE_WINDOW)
    )
    page.glue(b=str(Process.b), sigma=str(Process.sigma))


def true_density(page: Page, study: Study, design: Design, replications: int) -> None:
    truth, estimated = study.truth, study.fits.xs(FINITE, level="kind")
    means = fixed(truth[["grid", "particle"]], 5)
    cells = means.join(number(truth[["gap", "daily_gap"]], 2))
    cells.columns = pd.Index(["Grid", "Particles", "Mean gap", "Typical daily gap"])
    caption = (
        "Simulated: the mean of the true log density on one path by two methods, the second "
        "with "
        f"{fixed(design.particles, 0)} particles. The typical gap is a root mean square."
    )
    page.table("tab-true-density", cells.rename_axis("$\\nu_0$"), caption, truth)
    page.glue(
        replications=str(replications),
        samples=fixed(design.samples, 0),
        long_days=fixed(design.long_days, 0),
        backward=fixed(design.backward_paths, 0),
        fits=fixed(len(estimated), 0),
        unconverged=str((estimated["converged"] == 0).sum() or "none"),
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
        alpha_range=" to ".join(fixed(estimates["t-GAS"].quantile([0.05, 0.95]), 3)),
    )


def leads(page: Page, study: Study, studies: Sequence[Study]) -> None:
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
    columns = {f"Median over {m}": median_leads(studies, itemgetter(m)) for m in lead.columns}
    limits = (each.leads("divergence").loc[LIMIT].droplevel("sample") for each in studies)
    columns["Pseudo-true, over t-GARCH"] = over(limits, itemgetter("t-GARCH"), LEAD)
    caption = "Simulated: the lead of t-GAS in divergence, with 95% intervals over replications."
    _gap_table(page, "tab-leads", columns, caption)
    page.glue(
        wins=_wins(studies),
        garch_wins=percent((lead["GARCH"][FINITE] > 0).mean(), 1),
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
        estimation_cost=listed(fixed(1000 * (gas[FINITE] - gas[LIMIT]))),
        rule_cost=listed(fixed(1000 * (garch[LIMIT] - gas[LIMIT]))),
    )


def value_at_risk(page: Page, study: Study, studies: Sequence[Study]) -> None:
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
        shown = (summaries.shown_breaks(one).loc[:, [FINITE], [3]] for one in studies)
        (gap,) = smaller_misses((one[[(state, 0.05)]] for one in shown), state).values()
        page.glue(**{f"{state}_gap": str(gap)})


def without_zero_alpha(page: Page, study: Study, studies: Sequence[Study]) -> None:
    """Quote what changes when the samples with α = 0 are left out."""
    heeding = study.heeding_news()
    every, kept = study.leads("divergence"), heeding.leads("divergence")
    page.glue(
        zero_alpha=percent(summaries.zero_alpha_share(study)),
        lowest=fixed(summaries.lower_whisker(every)),
        kept_lowest=fixed(summaries.lower_whisker(kept)),
        kept_wins=_wins(each.heeding_news() for each in studies),
        kept_worst=fixed(100 * summaries.largest_miss(summaries.shown_breaks(heeding))),
    )


def given_variance(page: Page, study: Study, studies: Sequence[Study]) -> None:
    page.figure(
        "fig-given-variance",
        figures.plot_given_variance(study.given_variance, summaries.MIDDLE),
        "Simulated: the lead of t-GAS over t-GARCH, given the true variance. Four days in five "
        "fall in the shaded range. After the paper's Figure 5.",
        alt="Two line charts of the lead of t-GAS against the last day's true variance, at the "
        "pseudo-true values and over the estimates, with a line for each degree of freedom",
    )
    states = [summaries.by_state(each.given_variance).loc[FINITE] for each in studies]
    columns = {
        f"{state.capitalize()} variance": over(states, itemgetter(state), LEAD)
        for state in ("low", "median", "high")
    }
    columns["High less median"] = over(states, lambda each: each["high"] - each["median"], LEAD)
    caption = (
        "Simulated: the mean lead over t-GARCH with estimated parameters, below the shaded range, "
        "at its centre and above it, with 95% intervals over replications."
    )
    _gap_table(page, "tab-given-variance", columns, caption)


def set_paths(page: Page, each_along: Sequence[pd.DataFrame], paths: int) -> None:
    along, paths = average(each_along), paths * len(each_along)
    page.figure(
        "fig-set-paths",
        figures.plot_set_paths(along),
        f"Simulated: the lead of t-GAS over t-GARCH along four paths, from {fixed(paths, 0)} draws "
        "of the returns. After the paper's Figure 6.",
        alt="Four rows, for a sine, a pulse, a sawtooth and a constant: the true variance by day "
        "on the left, and the lead of t-GAS along it on the right",
    )
    means = pd.DataFrame(map(_phase_means, each_along))
    page.glue(**{str(n): span(mean_gap(v, independent=True), 2) for n, v in means.items()})


def _phase_means(along: pd.DataFrame) -> dict[str, float]:
    turns, at_once, later = phases(along)
    tables = {"at_once": at_once, "later": later, "constant": along["Constant"]}
    return dict(turns.mean(axis=1)) | {name: t.to_numpy().mean() for name, t in tables.items()}
