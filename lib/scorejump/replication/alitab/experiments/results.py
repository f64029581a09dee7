"""The results of the chapter on LHARG, as plain tables for its exhibits and claims."""

from collections.abc import Mapping
from typing import NamedTuple

import pandas as pd
from scipy.special import ndtri

from scorejump.models.realized.lharg import LHARG, LHARGARJ
from scorejump.models.realized.lharg_day import LAGS
from scorejump.models.result import Fit
from scorejump.replication.alitab.data import YEARS, printed_column
from scorejump.replication.alitab.experiments import intervals, lharg, premia_fit
from scorejump.replication.alitab.experiments.floor import simulation_gaps
from scorejump.replication.alitab.experiments.induction import induction_errors
from scorejump.replication.alitab.experiments.option_errors import Errors, later_half, recalibrated
from scorejump.replication.alitab.experiments.premia_fit import ARJ, PremiaFit
from scorejump.replication.common.option_fit import ivrmse
from scorejump.report.checks import published_table
from scorejump.report.gaps import Gap, mean_gap

FREE = lharg.FREE_BPJVM.label
Fits = Mapping[str, Mapping[str, Fit]]  # by model and period
JUMP_LEVELS = (0.001, 0.01)  # of the test, for counts that need no model
_ROUNDING = 0.02  # the relative gap that the rounding of the printed errors allows


class Estimates(NamedTuple):
    """One model's results, with a row or an entry for each period."""

    params: pd.DataFrame
    std_err: pd.DataFrame
    facts: pd.DataFrame
    on_bound: list[int]
    near_published: list[pd.Series]
    persistence: dict[str, dict[str, Gap]]  # by state and period


class Dynamics(NamedTuple):
    """What one fit of LHARG-ARJ says of how jumps and variance move."""

    excitation: Gap  # zeta
    older_weight: Gap
    leverages: dict[str, Gap]


class Choices(NamedTuple):
    """The dynamics under other choices, and the mean autocorrelation of jump days by level."""

    refitted: dict[str, Dynamics]
    uncapped: Dynamics
    jump_days: dict[float, Gap]


class Memory(NamedTuple):
    """The autocorrelations of the paper's Figure 3. `means` has a row for each period."""

    by_period: dict[str, pd.DataFrame]
    means: pd.DataFrame
    leads: dict[str, Gap]  # of BPJVM's variance over the uncapped CRV, in the mean
    jumps: dict[str, Gap]  # the means of JRV and RJV


class Diagnostics(NamedTuple):
    """`table` and `lines` are by model. `powers` and `pvalues` are of the last one's shock."""

    days: pd.Index
    table: pd.DataFrame
    forecasts: dict[str, pd.DataFrame]
    lines: pd.DataFrame
    powers: pd.DataFrame
    pvalues: pd.Series
    slopes: dict[str, Gap]
    # Its leads over LHARG.
    shape: dict[str, Gap]
    explained: Gap
    log_score: Gap


class Propositions(NamedTuple):
    """By case: `induction_errors`, and `kernel_check`."""

    recursion: dict[str, pd.Series]
    kernel: dict[str, pd.DataFrame]


class Pricing(NamedTuple):
    """The premia by model (rows), their errors by model (columns), and checks on the prices."""

    errors: Errors
    premia: pd.DataFrame
    overall: pd.DataFrame
    by_cell: pd.DataFrame
    jump_factors: pd.Series
    simulated: pd.DataFrame
    later_start: pd.Timestamp
    later_premium: float  # LHARG's, if it is estimated from `later_start`
    unpriced: float  # the share of quotes that the free BPJVM fails to price

    @property
    def martingale_errors(self) -> pd.Series:
        return self.simulated["growth"].abs().fillna(float("inf")).groupby("model").max()


class Consistency(NamedTuple):
    """By rival (columns): the relative gap in the error that the paper implies for LHARG-ARJ."""

    cells: pd.DataFrame
    overall: pd.DataFrame

    @property
    def cells_agree(self) -> pd.DataFrame:
        return self.cells < _ROUNDING

    @property
    def overall_agree(self) -> str:
        return f"{(self.overall < _ROUNDING).all(axis=1).sum()} of {len(self.overall)}"


def estimates(by_period: Mapping[str, Fit]) -> Estimates:
    fits = list(by_period.values())
    facts = pd.DataFrame(map(lharg.facts, fits))
    return Estimates(
        pd.DataFrame([fit.params for fit in fits]).reset_index(drop=True),
        pd.DataFrame([fit.std_errors["sandwich"] for fit in fits]).reset_index(drop=True),
        facts,
        [len(fit.on_bound) for fit in fits],
        [
            lharg.near_published(fit, printed_column(fit.model.family, period))
            for fit, period in zip(fits, lharg.PERIODS, strict=False)
        ],
        {
            state: {title: intervals.persistence(fit, state) for title, fit in by_period.items()}
            for state in ("variance", "intensity")
            if state in facts
        },
    )


def dynamics(fit: Fit) -> Dynamics:
    def leverage(name: str) -> Gap:
        return intervals.of_estimates(fit, lambda p: intervals.leverages(p, fit.params)[name])

    leverages = {name: leverage(name) for name in ("intensity", "JRV", "CRV")}
    excitation = intervals.of_estimates(fit, lambda p: p["zeta"])
    return Dynamics(excitation, intervals.of_estimates(fit, intervals.older_weight), leverages)


def choices(by_period: Mapping[str, Fit], span: pd.DataFrame, measures: pd.DataFrame) -> Choices:
    """`by_period` has LHARG-ARJ's fits to the parts of `span`. The `measures` are not capped."""
    model, table = LHARGARJ(), lharg.cleaned(measures)
    fits = {f"Fitted to {title} alone": fit for title, fit in by_period.items()}
    if len(fits) == 1:
        fits = {}
    if len(table) > len(span):
        fits[f"Fitted to all days up to {table.index[-1]:%b %Y}"] = model.fit(table)
    flagged = {level: 1.0 * (span["ctz"] > -ndtri(level)) for level in JUMP_LEVELS}
    return Choices(
        {choice: dynamics(fit) for choice, fit in fits.items()},
        dynamics(model.fit(measures.loc[span.index])),
        {level: intervals.mean_autocorrelation(each, LAGS) for level, each in flagged.items()},
    )


def memory(fits: Fits, uncapped: pd.Series) -> Memory:
    """Over 60 lags. `uncapped` is the continuous variance before its cap."""
    by_period, leads, jumps = {}, {}, {}
    for title, fit in fits[ARJ].items():
        series = lharg.persistent_series(fit, fits[FREE][title])
        series["uncapped"] = uncapped[fit.sample.index].to_numpy()
        by_period[title] = lharg.autocorrelations(series, 60)
        lags = len(by_period[title])
        leads[title] = intervals.mean_autocorrelation(series["h_z"], lags, series["uncapped"])
        for name in ("jrv", "rjv"):
            jumps[f"{name.upper()}, {title}"] = intervals.mean_autocorrelation(series[name], lags)
    means = pd.DataFrame([each.mean() for each in by_period.values()])
    return Memory(by_period, means, leads, jumps)


def diagnostics(fits: Mapping[str, Fit]) -> Diagnostics:
    """Section 3.3, for LHARG and then any LHARG-ARJ on the same days."""
    last = list(fits)[-1]
    shocks = pd.DataFrame({label: lharg.shocks(fit) for label, fit in fits.items()})
    forecasts = {label: lharg.variance_forecasts(fit) for label, fit in fits.items()}
    lines = pd.DataFrame({label: lharg.regression(each) for label, each in forecasts.items()}).T
    table = shocks.apply(lharg.shock_moments).T.join(lines[["slope", "r2"]])
    scores = pd.DataFrame({label: fit.states["log_density"] for label, fit in fits.items()})
    table["log_score"] = scores.mean()
    powers = lharg.autocorrelations(pd.DataFrame({n: shocks[last] ** n for n in range(1, 5)}), 50)
    pvalues = lharg.ljung_box_pvalues(powers, len(shocks))
    shape = {
        name: intervals.nearer_to_normal(shocks[last], shocks["LHARG"], power)
        for name, power in [("skewness", 3), ("excess kurtosis", 4)]
    }
    return Diagnostics(
        *(shocks.index, table, forecasts, lines, powers, pvalues),
        slopes={label: intervals.slope(each) for label, each in forecasts.items()},
        shape=shape,
        explained=intervals.explained_gap(forecasts[last], forecasts["LHARG"]),
        log_score=mean_gap(scores[last] - scores["LHARG"], "log points a year").times(252),
    )


def recursion(paths: int, seed: int) -> pd.DataFrame:
    """`recursion_check` at the paper's Table 3 for its first period."""
    params = lharg.as_params(LHARG(), printed_column("LHARG", "first")["estimate"])
    return lharg.recursion_check(params, paths, seed)


def propositions() -> Propositions:
    """At the paper's Table 1. The first case of each kind is the chapter's."""
    first, second = (printed_column(ARJ, period)["estimate"].astype(float) for period in YEARS)
    # As printed, the second period's xi and zeta add up to one, which leaves no long-run state.
    second["xi"] = second["intensity"] - second["zeta"]
    early, late = (f"Table 1's figures for {years}" for years in YEARS.values())
    recursion = {early: (first, -3.0), late: (second, -3.0)}
    recursion |= {f"At z = {z:g}": (first, z) for z in (1.0, 3.0)}
    premia = first[["nu_c", "nu_j"]]
    kernel = {
        early: first,
        late: second,
        "No variance premia": dict(first) | dict(0 * premia),
        "Variance premia of the other sign": dict(first) | dict(-premia),
    }
    return Propositions(
        {name: induction_errors(*case) for name, case in recursion.items()},
        {name: lharg.kernel_check(column) for name, column in kernel.items()},
    )


def pricing(
    priced: dict[str, PremiaFit], table: pd.DataFrame, quotes: pd.DataFrame, paths: int, seed: int
) -> Pricing:
    """Section 4, from the premia that were fitted to these measures and quotes."""
    volatilities = premia_fit.volatilities(priced)
    free = lharg.FREE_BPJVM.fit(table.loc[: quotes["date"].max()])
    unpriced = premia_fit.unpriced_share(free, table, quotes.iloc[:: 1 + len(quotes) // 20])
    recent = later_half(table, quotes)
    later = recalibrated(recent, quotes, ["LHARG"])["LHARG"]
    return Pricing(
        errors=Errors.of(priced, quotes),
        premia=pd.DataFrame({label: each.premia.params for label, each in priced.items()}).T,
        overall=premia_fit.overall_errors(volatilities, quotes),
        by_cell=ivrmse(volatilities, quotes, ["moneyness", "maturity"]),
        jump_factors=pd.Series({label: each.jump_factor for label, each in priced.items()}),
        simulated=simulation_gaps(priced, paths, seed),
        later_start=recent.index[0],
        later_premium=later.premia.params["nu_c"],
        unpriced=unpriced,
    )


def consistency() -> Consistency:
    """The paper's Tables 6 to 9, and its Table 5, each against its panel for BPJVM's variance."""
    published = published_table("alitab-option-errors")
    implied = (premia_fit.implied_arj_errors(published, overall) for overall in (False, True))
    return Consistency(*((each.div(each["BPJVM variance"], axis=0) - 1).abs() for each in implied))
