"""The results of the chapter on LHARG, as plain tables for its exhibits and claims."""

from collections.abc import Mapping
from typing import NamedTuple

import pandas as pd

from scorejump.models.realized.lharg import LHARG
from scorejump.models.result import Fit
from scorejump.replication.alitab.data import printed_column
from scorejump.replication.alitab.experiments import lharg, premia_fit
from scorejump.replication.alitab.experiments.premia_fit import ARJ, PremiaFit
from scorejump.replication.common.option_fit import ivrmse
from scorejump.report.checks import published_table

FREE = lharg.FREE_BPJVM.label
Fits = Mapping[str, Mapping[str, Fit]]  # by model and period
_ROUNDING = 0.02  # the relative gap that the rounding of the printed errors allows


class Estimates(NamedTuple):
    """One model's results, with a row or an entry for each period."""

    params: pd.DataFrame
    std_err: pd.DataFrame
    facts: pd.DataFrame
    on_bound: list[int]
    near_published: list[pd.Series]


class Memory(NamedTuple):
    """The autocorrelations of the paper's Figure 3. The last two have a row for each period."""

    by_period: dict[str, pd.DataFrame]
    means: pd.DataFrame
    jump_pvalues: pd.DataFrame


class Diagnostics(NamedTuple):
    """`table` and `lines` are by model. `powers` and `pvalues` are of LHARG-ARJ's shock."""

    days: pd.Index
    table: pd.DataFrame
    forecasts: dict[str, pd.DataFrame]
    lines: pd.DataFrame
    powers: pd.DataFrame
    pvalues: pd.Series


class Pricing(NamedTuple):
    """The premia by model (rows), their errors by model (columns), and checks on the prices."""

    premia: pd.DataFrame
    overall: pd.DataFrame
    by_cell: pd.DataFrame
    surfaces: dict[str, pd.DataFrame]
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
    return Estimates(
        pd.DataFrame([fit.params for fit in fits]).reset_index(drop=True),
        pd.DataFrame([fit.std_errors["sandwich"] for fit in fits]).reset_index(drop=True),
        pd.DataFrame(map(lharg.facts, fits)),
        [len(fit.on_bound) for fit in fits],
        [
            lharg.near_published(fit, printed_column(fit.model.family, period))
            for fit, period in zip(fits, lharg.PERIODS, strict=False)
        ],
    )


def memory(fits: Fits, uncapped: pd.Series) -> Memory:
    """Over 60 lags. `uncapped` is the continuous variance before its cap."""
    by_period, pvalues = {}, []
    for title, fit in fits[ARJ].items():
        series = lharg.persistent_series(fit, fits[FREE][title])
        series["uncapped"] = uncapped[fit.sample.index].to_numpy()
        by_period[title] = found = lharg.autocorrelations(series, 60)
        pvalues.append(lharg.ljung_box_pvalues(found[["jrv", "rjv"]], len(series)))
    means = pd.DataFrame([each.mean() for each in by_period.values()])
    return Memory(by_period, means, pd.DataFrame(pvalues))


def diagnostics(fits: Mapping[str, Fit]) -> Diagnostics:
    """Section 3.3, for LHARG and LHARG-ARJ on the same days."""
    shocks = pd.DataFrame({label: lharg.shocks(fit) for label, fit in fits.items()})
    forecasts = {label: lharg.variance_forecasts(fit) for label, fit in fits.items()}
    lines = pd.DataFrame({label: lharg.regression(each) for label, each in forecasts.items()}).T
    table = shocks.apply(lharg.shock_moments).T.join(lines[["slope", "r2"]])
    table["log_score"] = [fit.states["log_density"].mean() for fit in fits.values()]
    powers = lharg.autocorrelations(pd.DataFrame({n: shocks[ARJ] ** n for n in range(1, 5)}), 50)
    pvalues = lharg.ljung_box_pvalues(powers, len(shocks))
    return Diagnostics(shocks.index, table, forecasts, lines, powers, pvalues)


def recursion(paths: int, seed: int) -> pd.DataFrame:
    """`recursion_check` at the paper's Table 3 for its first period."""
    params = lharg.as_params(LHARG(), printed_column("LHARG", "first")["estimate"])
    return lharg.recursion_check(params, paths, seed)


def kernel() -> pd.DataFrame:
    """`kernel_check` at the paper's Table 1 for its first period."""
    return lharg.kernel_check(printed_column(ARJ, "first")["estimate"])


def pricing(
    priced: dict[str, PremiaFit], table: pd.DataFrame, quotes: pd.DataFrame, paths: int, seed: int
) -> Pricing:
    """Section 4, from the premia that were fitted to these measures and quotes."""
    volatilities = premia_fit.volatilities(priced)
    simulated = {
        label: premia_fit.against_simulation(each, paths, seed) for label, each in priced.items()
    }
    free = lharg.FREE_BPJVM.fit(table.loc[: quotes["date"].max()])
    unpriced = premia_fit.unpriced_share(free, table, quotes.iloc[:: 1 + len(quotes) // 20])
    before = table.loc[: quotes["date"].min()].index
    start = before[len(before) // 2]
    later = premia_fit.fit_premia(table.loc[start:], quotes, ["LHARG"])["LHARG"]
    return Pricing(
        premia=pd.DataFrame({label: each.premia.params for label, each in priced.items()}).T,
        overall=premia_fit.overall_errors(volatilities, quotes),
        by_cell=ivrmse(volatilities, quotes, ["moneyness", "maturity"]),
        surfaces={label: each.premia.surface for label, each in priced.items()},
        jump_factors=pd.Series({label: each.jump_factor for label, each in priced.items()}),
        simulated=pd.concat(simulated, names=["model"]),
        later_start=start,
        later_premium=later.premia.params["nu_c"],
        unpriced=unpriced,
    )


def consistency() -> Consistency:
    """The paper's Tables 6 to 9, and its Table 5, each against its panel for BPJVM's variance."""
    published = published_table("alitab-option-errors")
    implied = (premia_fit.implied_arj_errors(published, overall) for overall in (False, True))
    return Consistency(*((each.div(each["BPJVM variance"], axis=0) - 1).abs() for each in implied))
