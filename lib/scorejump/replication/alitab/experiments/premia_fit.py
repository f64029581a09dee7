"""Section 4 of Alitab et al.: premia from options, with everything else from the measures."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from scorejump.errors import ConvergenceWarning, ExplosionWarning
from scorejump.execution import run_blocks
from scorejump.models.realized.bpjvm import BPJVM
from scorejump.models.realized.lharg import LHARG, LHARGARJ
from scorejump.models.result import Fit
from scorejump.pricing.black import black_vega, implied_total_volatility
from scorejump.pricing.contracts import Contracts
from scorejump.pricing.cos import cos_price
from scorejump.replication.common.option_fit import ivrmse
from scorejump.workflows.calibration.cells import grid_cells
from scorejump.workflows.calibration.premia import Premia, calibrate_premia

ARJ = "LHARG-ARJ"
PRICERS: dict[str, tuple[Any, str]] = {
    "LHARG": (LHARG(), "variance"),
    ARJ: (LHARGARJ(), "variance"),
    "BPJVM directional": (BPJVM(), "directional"),
    "BPJVM variance": (BPJVM(), "variance"),
}
# The paper's, as arguments of `QuoteFilters`.
FILTERS = {"days": (10, 365), "min_price": 0.05, "most_traded": None}
JUMPS_OFF = 0.1  # below this `jump_factor`, the prices say nothing of the jumps
_HIGHEST_VOLATILITY = 0.7


@dataclass(frozen=True, eq=False)
class PremiaFit:
    """`fit` runs over all days. The volatilities are its indices, or else the quotes'.

    For quotes there are two columns: with `none` and with the `premia`.
    """

    fit: Fit
    premia: Premia
    volatilities: pd.DataFrame
    troubles: list[str]

    @property
    def neutral_persistence(self) -> dict[str, float]:
        model: Any = self.fit.model
        return model.persistence(model.risk_neutral(self.fit.params, self.premia.params)[0])

    @property
    def jump_factor(self) -> float:
        """What the pricing measure multiplies the next day's expected jump variation by."""
        return self.jump_factor_at(self.premia.params)

    def jump_factor_at(self, premia: pd.Series) -> float:
        model: Any = self.fit.model
        if "delta" not in model.names:
            return np.nan
        starred, factors = model.risk_neutral(self.fit.params, premia)
        sizes = ["Lambda" if "Lambda" in model.names else "theta", "delta"]
        return factors[-1] * (starred[sizes] ** 2).sum() / (self.fit.params[sizes] ** 2).sum()


def on_grid(quotes: pd.DataFrame, every: int = 1) -> pd.DataFrame:
    """The quotes within the paper's limit on volatility, with their cells, all in sample.

    `every` thins out the expiries of each date, starting from another one each time.
    """
    quotes = quotes[quotes["implied_vol"] <= _HIGHEST_VOLATILITY]
    quotes = quotes[quotes.groupby(["date", "expiry"]).ngroup() % every == 0]
    return quotes.join(grid_cells(quotes)).assign(held_out=False)


def fit_premia(
    table: pd.DataFrame, quotes: pd.DataFrame, labels: Sequence[str] = tuple(PRICERS)
) -> dict[str, PremiaFit]:
    """Estimate and calibrate on nothing after the last date in sample, and price all quotes.

    A model is left out if the table lacks its measures.
    """
    Contracts.of(quotes, table.index)
    labels = [label for label in labels if set(PRICERS[label][0].measures) <= set(table)]
    tasks = [(*PRICERS[label], table, quotes) for label in labels]
    return dict(zip(labels, run_blocks(_fit, tasks, "Premia"), strict=True))


def without_lambdas(model: Any, table: pd.DataFrame, last: pd.Timestamp) -> Fit:
    """Estimated up to `last`, and run on through all days.

    The paper prices with the lambdas at zero. Estimating the rest anew is our own step.
    """
    held = {name: 0.0 for name in model.names if name.startswith("lambda_")}
    return model.fix(table, model.fit(table.loc[:last], fixed=held).params)


def _fit(model: Any, kernel: str, table: pd.DataFrame, quotes: pd.DataFrame) -> PremiaFit:
    inside = quotes[~quotes["held_out"]]
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        fit = without_lambdas(model, table, inside["date"].max())
        premia = calibrate_premia(fit, inside, kernel=kernel)
        volatilities = {
            name: fit.price(quotes, premia=given)["implied_vol"]
            for name, given in [("none", 0 * premia.params), ("premia", premia.params)]
        }
    kinds = (ConvergenceWarning, ExplosionWarning)
    troubles = [str(each.message) for each in caught if each.category in kinds]
    return PremiaFit(
        Fit(model, fit.sample, fit.vector), premia, pd.DataFrame(volatilities), troubles
    )


def volatilities(fits: dict[str, PremiaFit], kind: str = "premia") -> pd.DataFrame:
    return pd.DataFrame({label: each.volatilities[kind] for label, each in fits.items()})


def unpriced_share(fit: Fit, table: pd.DataFrame, quotes: pd.DataFrame) -> float:
    """The share of quotes for which the model's generating function gives no price."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ExplosionWarning)
        return float(fit.model.fix(table, fit.params).price(quotes)["price"].isna().mean())


def near_the_money(quotes: pd.DataFrame) -> pd.DataFrame:
    return quotes[(quotes["strike"] / quotes["spot"]).between(0.9, 1.1, inclusive="neither")]


def overall_errors(model: pd.DataFrame, quotes: pd.DataFrame) -> pd.DataFrame:
    """The two ranges of moneyness of the paper's Table 5 (rows), by model."""
    parts = {"0.9 to 1.1": near_the_money(quotes), "0.8 to 1.2": quotes}
    return pd.concat(
        [ivrmse(model, part.assign(span=name), "span") for name, part in parts.items()]
    )


def against_simulation(found: PremiaFit, paths: int, seed: int) -> pd.DataFrame:
    """Implied volatilities in points by COS and by simulation, from the state of the last day.

    The strikes are the 1%, 50% and 99% quantiles of the simulated price. `growth` is
    ln E[S_T / F] by the generating function, which is zero for a martingale.
    """
    model: Any = found.fit.model
    starred, factors = model.risk_neutral(found.fit.params, found.premia.params)
    vector, state = starred.to_numpy(), found.fit.state_path[-1] * factors
    growth = model.paths_from(vector, state, 63, paths, 0.0, seed).returns.cumsum()
    parts = {}
    for steps in (5, 63):

        def log_mgf(z: Any, steps: int = steps) -> Any:
            return model.rule.log_mgf(vector, state[None], [steps], z)

        final = np.exp(growth.loc[steps].to_numpy())
        strikes, calls = np.quantile(final, [0.01, 0.5, 0.99]), np.array([False, False, True])
        payoffs = np.maximum(np.where(calls, 1, -1) * (final[:, None] - strikes), 0)
        prices = [cos_price(log_mgf, 1.0, strikes, calls), payoffs.mean(axis=0)]
        exact, simulated = implied_total_volatility(prices, 1.0, strikes, calls)
        error = payoffs.std(axis=0) / paths**0.5 / black_vega(1.0, strikes, simulated)
        points = pd.DataFrame({"cos": exact, "simulated": simulated, "std_err": error}, strikes)
        parts[steps] = (100 * points * (252 / steps) ** 0.5).assign(growth=log_mgf([1])[0, 0].real)
    return pd.concat(parts, names=["steps", "strike"])


def implied_arj_errors(published: pd.DataFrame, overall: bool = False) -> pd.DataFrame:
    """LHARG-ARJ's error in each cell of Tables 6 to 9, as each rival's error times its ratio.

    With `overall`, the cells are those of Table 5.
    """
    cells = published[(published["maturity"] == "all") == overall]
    cells = cells.set_index(["period", "moneyness", "maturity", "rival"]).astype(float)
    return (cells["error"] * cells["ratio"]).unstack("rival")
