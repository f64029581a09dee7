"""A backtest's forecasts beside what happened, with their tests and losses."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import pandas as pd

from scorejump.errors import InputError, require_seed
from scorejump.risk.coverage import coverage_tests, overlap_tests, shortfall_test, traffic_light
from scorejump.risk.levels import side_of, tail_probability
from scorejump.risk.losses import confidence_set_pvalues, quantile_loss, shortfall_loss

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FEWEST_TO_RANK = 20
_CELL = ["level", "horizon"]


@dataclass(frozen=True, eq=False, repr=False)
class Backtest:
    """Rolling forecasts beside what happened.

    `forecasts` has a row for each model, origin, horizon and level whose target is in the sample.
    `windows` has one for each model and origin: the `source` of its forecast, and the next
    return's `log_score` and forecast `variance`.

    Examples
    --------
    >>> result = sj.backtest(sj.GARCH(), returns, horizon=1, refit_every=250, jobs=1)
    >>> result.summary().index.names
    FrozenList(['model', 'level', 'horizon'])
    """

    forecasts: pd.DataFrame
    windows: pd.DataFrame
    window: int

    def __repr__(self) -> str:
        models, origins = self.windows["model"].unique(), self.windows["origin"].nunique()
        return f"<Backtest of {', '.join(models)}: {origins} windows of {self.window} returns>"

    def scored(self, cumulative: bool = False) -> pd.DataFrame:
        """`forecasts` with each one's `hit`, `quantile_loss` and `shortfall_loss`."""
        table = self.forecasts
        realised, var, es = _measures(table, cumulative)
        return table.assign(
            hit=side_of(table["level"]) * (realised - var) < 0,
            quantile_loss=quantile_loss(realised, var, table["level"]),
            shortfall_loss=shortfall_loss(realised, var, es, table["level"]),
        )

    def summary(self, cumulative: bool = False) -> pd.DataFrame:
        """Hits, tests of VaR and of shortfall, and mean losses, by model, level and horizon."""
        rows = {
            key: coverage_tests(cell["hit"], tail_probability(key[1]))
            | cell[["quantile_loss", "shortfall_loss"]].mean().to_dict()
            | {"exploded": cell["exploded"].sum()}
            | overlap_tests(cell["hit"], tail_probability(key[1]), key[2])
            | {"shortfall_p": shortfall_test(_depths(cell, cumulative), cell["hit"], key[2])}
            for key, cell in self.scored(cumulative).groupby(["model", *_CELL], observed=True)
        }
        return pd.DataFrame.from_dict(rows, orient="index").rename_axis(["model", *_CELL])

    def traffic_light(self) -> pd.DataFrame:
        """The Basel zone of each model and level, from the last 250 one-day forecasts."""
        scored = self.scored()
        cells = scored[scored["horizon"] == 1].groupby(["model", "level"], observed=True)["hit"]
        rows = {key: traffic_light(hits, tail_probability(key[1])) for key, hits in cells}
        return pd.DataFrame.from_dict(rows, orient="index").rename_axis(["model", "level"])

    def plot(self) -> "Figure":
        """Each model's one-day VaR through time, with its hits."""
        from scorejump.plotting.risk import plot_backtest  # Matplotlib loads slowly

        return plot_backtest(self.scored())

    def confidence_set(self, loss: str = "quantile_loss", seed: int = 0) -> pd.DataFrame:
        """Model Confidence Set p-values by level and horizon (rows) and model."""
        require_seed(seed)
        if loss not in ("quantile_loss", "shortfall_loss"):
            raise InputError(f"Unknown loss {loss!r}. Choose quantile_loss or shortfall_loss.")
        days = self.forecasts.groupby(["model", *_CELL], observed=True).size().min()
        if days < _FEWEST_TO_RANK:
            raise InputError(
                f"There are too few forecasts for a confidence set: {days}, and it needs "
                f"{_FEWEST_TO_RANK}. Use a longer sample or a shorter window."
            )
        rows = {
            key: confidence_set_pvalues(cell.pivot(index="origin", columns="model")[loss], seed)
            for key, cell in self.scored().groupby(_CELL)[["origin", "model", loss]]
        }
        return pd.DataFrame(rows).T.rename_axis(_CELL)

    def sources(self) -> pd.DataFrame:
        """How many of each model's origins had each source."""
        return pd.crosstab(self.windows["model"], self.windows["source"])

    def only(self, labels: Sequence[str]) -> "Backtest":
        """The backtest of these models alone."""
        forecasts, windows = (
            table[table["model"].isin(labels)].assign(
                model=lambda kept: kept["model"].cat.set_categories(labels)
            )
            for table in (self.forecasts, self.windows)
        )
        return Backtest(forecasts, windows, self.window)


def _depths(cell: pd.DataFrame, cumulative: bool) -> pd.Series:
    realised, var, es = _measures(cell, cumulative)
    return (realised - var) / (es - var)


def _measures(table: pd.DataFrame, cumulative: bool) -> list[pd.Series]:
    return [table["cumulative_" * cumulative + name] for name in ("realised", "var", "es")]
