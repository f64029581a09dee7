"""Section 7 of Ballestra et al.: joint estimates, and option errors in and out of sample."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from scorejump.errors import ConvergenceWarning, ExplosionWarning, InputError
from scorejump.execution import run_blocks
from scorejump.models.base import Model
from scorejump.models.option_prices import price
from scorejump.models.result import Fit
from scorejump.pricing.contracts import TRADING_DAYS, Contracts
from scorejump.pricing.grid.states import has_grid
from scorejump.pricing.measure import measure_of
from scorejump.workflows.calibration import joint as calibration
from scorejump.workflows.calibration.confirmation import fine_volatilities, on_few_dates
from scorejump.workflows.calibration.joint import STOPPED_SHORT, Calibration, calibrate

BLACK_SCHOLES = "Black-Scholes"
SETTLED = calibration.SETTLED  # readers' downloaded notebooks look for it here
_TROUBLES = (ConvergenceWarning, ExplosionWarning)

# The paper's groups, as upper limits.
MONEYNESS = {"0.8 to 0.9": 0.9, "0.9 to 1.02": 1.02, "1.02 to 1.2": np.inf}
MATURITY = {"14 to 50": 50, "51 to 150": 150, "151 to 365": np.inf}
VIX = {"up to 22": 22, "22 to 30": 30, "over 30": np.inf}


@dataclass(frozen=True)
class Sizes:
    fitting_paths: int  # for a model with too many states for a grid
    iterations: int
    pricing_paths: int


# Chapters that use the same sizes on the same panel share their stored fits.
QUICK, FULL = Sizes(256, 10, 4096), Sizes(1024, 60, 32_768)


@dataclass(frozen=True, eq=False)
class OptionFit:
    """A joint estimate, and the model's volatilities from `returns` alone and from the `joint`."""

    params: pd.Series
    std_err: pd.Series
    on_bound: tuple[str, ...]
    facts: pd.Series
    volatilities: pd.DataFrame
    troubles: list[str]
    caveats: tuple[str, ...] = ()

    @property
    def settled(self) -> bool:
        """Whether it may be ranked: a global search found it, with a small convergence gap."""
        facts = self.facts
        return bool(facts["starts"] > 1 and facts["slack"] < SETTLED and not facts["rejected"])


def group(values: pd.Series, limits: Mapping[str, float]) -> pd.Series:
    return pd.cut(values, [-np.inf, *limits.values()], labels=list(limits))


def require_quotes(quotes: pd.DataFrame) -> None:
    if quotes.empty:
        raise InputError("No quote passes the filters. Loosen them with the parameter `filters`.")


def classify(quotes: pd.DataFrame, held_out: int, vix: pd.Series | None) -> pd.DataFrame:
    """Add each quote's groups, and whether its date is among the last `held_out`."""
    require_quotes(quotes)
    dates = quotes["date"].drop_duplicates().sort_values()
    if not 0 < held_out < len(dates):
        raise InputError(
            f"{len(quotes)} quotes on {len(dates)} dates pass the filters, so {held_out} dates "
            "cannot be held out. Loosen the filters, or set held_out."
        )

    level = np.nan if vix is None else vix.reindex(quotes["date"]).to_numpy()
    return quotes.assign(
        held_out=quotes["date"] >= dates.iloc[-held_out],
        moneyness=group(quotes["strike"] / quotes["spot"], MONEYNESS),
        maturity=group(quotes["days"], MATURITY),
        vix=group(pd.Series(level, quotes.index), VIX),
    )


def fit_options(
    models: Sequence[Model], returns: pd.Series, quotes: pd.DataFrame, sizes: Sizes, seed: int
) -> dict[str, OptionFit]:
    """Estimate on nothing after the last date in sample, and price all the classified quotes."""
    return fit_panels(models, returns, {"": quotes}, sizes, seed)[""]


def fit_panels(
    models: Sequence[Model],
    returns: pd.Series,
    panels: Mapping[str, pd.DataFrame],
    sizes: Sizes,
    seed: int,
) -> dict[str, dict[str, OptionFit]]:
    """`fit_options` on each panel, as one piece of parallel work."""
    for quotes in panels.values():
        Contracts.of(quotes, returns.index)
    # A copy forgets how the table has been used, which would change the key of its stored blocks.
    tasks = [
        (model, returns, each.copy(), sizes, seed) for each in panels.values() for model in models
    ]
    fits = iter(run_blocks(_fit, tasks, "Options"))
    return {name: {model.label: next(fits) for model in models} for name in panels}


def implied_volatilities(fit: Fit, quotes: pd.DataFrame, paths: int, seed: int) -> pd.Series:
    if has_grid(fit.model.pricing_rule()):
        return fine_volatilities(fit, quotes)
    return price(fit, quotes, paths, seed)["implied_vol"]


def simulation_gap(
    fit: Fit, quotes: pd.DataFrame, found: pd.Series, paths: int, seed: int
) -> float:
    """The root mean square distance from `Fit.price` on a few dates, in volatility points."""
    some = quotes[on_few_dates(quotes)]
    gaps = price(fit, some, paths, seed)["implied_vol"] - found[some.index]
    return 100 * (gaps**2).mean() ** 0.5


def _fit(
    model: Model, returns: pd.Series, quotes: pd.DataFrame, sizes: Sizes, seed: int
) -> OptionFit:
    inside = quotes[~quotes["held_out"]]
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        warnings.filterwarnings("ignore", f".*{STOPPED_SHORT}")  # the facts say by how much
        alone = model.fit(returns.loc[: inside["date"].max()])
        joint = calibrate(
            alone, inside, paths=sizes.fitting_paths, iterations=sizes.iterations, seed=seed, jobs=1
        )
        known = returns.loc[: quotes["date"].max()]
        fits = {"returns": model.fix(known, alone.params), "joint": model.fix(known, joint.params)}
        paths = sizes.pricing_paths
        volatilities = {
            name: implied_volatilities(fit, quotes, paths, seed + 1) for name, fit in fits.items()
        }
        gap = simulation_gap(fits["joint"], quotes, volatilities["joint"], paths, seed + 2)
    found, measure = described(joint, alone), measure_of(joint.fit.next_law)
    facts = {"normal_tilt": measure.normal, "jump_tilt": measure.jump, "simulation_gap": gap}
    facts |= found.facts.to_dict() | {"n_obs": len(alone.sample) + len(inside)}
    troubles = [str(each.message) for each in caught if each.category in _TROUBLES] + found.troubles
    if missing := pd.DataFrame(volatilities).isna().sum().max():
        troubles.append(
            f"{model.label}: {missing} quotes have no volatility, which counts as zero."
        )
    table = pd.DataFrame(volatilities)
    return replace(found, facts=pd.Series(facts), volatilities=table, troubles=troubles)


def described(joint: Calibration, alone: Fit) -> OptionFit:
    """A calibration that started from the fit `alone`, before it has priced anything."""
    reason = joint.search.best.rejection
    facts = {
        "sigma_u": joint.sigma_u,
        "loglikelihood": joint.loglikelihood,
        "returns_cost": alone.loglikelihood - joint.fit.loglikelihood,
        "converged": joint.converged,
        "slack": joint.convergence_gap,
        **joint.evidence._asdict(),
        "rejected": bool(reason),
        "set_aside": higher.value if (higher := joint.search.set_aside) else np.nan,
        "n_params": len(joint.params),
    }
    trouble = f"{alone.model.label}: every optimum was rejected. The best is shown, but {reason}."
    return OptionFit(
        joint.params,
        joint.std_err,
        joint.on_bound,
        pd.Series(facts),
        pd.DataFrame(),
        [trouble] if reason else [],
        tuple(joint.caveats),
    )


def volatilities(
    fits: dict[str, OptionFit], kind: str, returns: pd.Series, quotes: pd.DataFrame
) -> pd.DataFrame:
    """Each model's volatilities, and Black-Scholes's: the returns' own, or the best for (41)."""
    inside = quotes[~quotes["held_out"]]
    if kind == "joint":
        constant = (1 / inside["implied_vol"]).sum() / (inside["implied_vol"] ** -2).sum()
    else:
        constant = np.sqrt(TRADING_DAYS) * returns.loc[: inside["date"].max()].std()
    table = pd.DataFrame({label: each.volatilities[kind] for label, each in fits.items()})
    return table.assign(**{BLACK_SCHOLES: constant})


def repriced(
    models: Sequence[Model],
    fits: Mapping[str, OptionFit],
    returns: pd.Series,
    quotes: pd.DataFrame,
    sizes: Sizes,
    seed: int,
) -> pd.DataFrame:
    """Each joint estimate's (columns) volatilities when the filter runs on other `returns`."""
    known = returns.loc[: quotes["date"].max()]
    fixed = {model.label: model.fix(known, fits[model.label].params) for model in models}
    paths = sizes.pricing_paths
    return pd.DataFrame(
        {label: implied_volatilities(fit, quotes, paths, seed + 1) for label, fit in fixed.items()}
    )


def log_densities(
    models: Sequence[Model], fits: Mapping[str, OptionFit], returns: pd.Series, quotes: pd.DataFrame
) -> pd.DataFrame:
    """Of the returns up to the last of the quotes, at each joint estimate (columns)."""
    known = returns.loc[: quotes["date"].max()]
    fixed = {model.label: model.fix(known, fits[model.label].params) for model in models}
    return pd.DataFrame({label: fit.states["log_density"] for label, fit in fixed.items()})


def ivrmse(model: pd.DataFrame, quotes: pd.DataFrame, by: str | list[str]) -> pd.DataFrame:
    """(42) in volatility points, by group and model. A missing volatility counts as zero."""
    squares = model.fillna(0.0).sub(quotes["implied_vol"], axis=0).loc[quotes.index] ** 2
    keys = [quotes[name] for name in np.atleast_1d(by)]
    return 100 * squares.groupby(keys, observed=True).mean() ** 0.5
