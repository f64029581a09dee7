"""Section 3 of Alitab et al.: estimates, diagnostics, and checks of the paper's own figures."""

from collections.abc import Mapping
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd
from scipy import special, stats

from scorejump.models.realized.bpjvm import BPJVM
from scorejump.models.realized.bpjvm_day import LEAST_VARIANCE
from scorejump.models.realized.lharg import LHARG, LHARGARJ
from scorejump.models.realized.lharg_day import jump_drift, residual
from scorejump.models.result import Fit
from scorejump.numerics.compiled import Array
from scorejump.realized.adjust import clean_extremes
from scorejump.replication.alitab.experiments import realized_measures

FREE_BPJVM = BPJVM(variance="free")
PERIODS = ("first", "second")  # as the published tables name them
# The means of the measures, from the paper's Section 4.2.
PAPERS_MEANS = pd.DataFrame({"crv": [6.62e-5, 1.91e-4], "jrv": [1.21e-5, 1.74e-5]}, list(PERIODS))
_NODES = 40


def cleaned(measures: pd.DataFrame) -> pd.DataFrame:
    """The days with a return, with the extremes of `crv` capped by what earlier days showed."""
    return measures.assign(crv=clean_extremes(measures["crv"])).dropna(subset="return")


def split_periods(table: pd.DataFrame, papers: bool) -> dict[str, pd.DataFrame]:
    """The paper's two periods, or else two halves, or the whole of a short sample."""
    return dict(list(realized_measures.periods(table, papers).items())[: len(PERIODS)])


def jump_share(means: pd.Series) -> float:
    """Of the whole variation, from the means of `crv` and `jrv`."""
    return float(means["jrv"] / (means["crv"] + means["jrv"]))


def near_published(fit: Fit, published: pd.DataFrame) -> pd.Series:
    """Whether each estimate is within two joint standard errors. Those on a bound have none."""
    printed = published.dropna().astype(float)
    errors = np.hypot(printed["std_err"], fit.std_errors["sandwich"].fillna(0))
    gaps = (fit.params.drop(list(fit.on_bound)) - printed["estimate"]).abs() / errors
    return gaps.dropna() < 2


def jump_leverage(p: Any) -> Any:
    """(2.9): the covariance of a return with the next intensity, for each unit of today's."""
    return p["zeta"] * (p["lambda_j"] * (p["Lambda"] ** 2 + p["delta"] ** 2) - p["delta"] ** 2 / 2)


def facts(fit: Fit) -> pd.Series:
    """The persistences, and the log-likelihood by its terms."""
    model: Any = fit.model
    terms = model.rule.terms(fit.vector[:, None], model.observations(fit.sample)).sum(axis=(1, 2))
    likelihoods = dict(zip(("return", "continuous", "jumps"), terms, strict=True))
    return pd.Series(model.persistence(fit.params) | likelihoods | {"total": terms.sum()})


def shocks(fit: Fit) -> pd.Series:
    """The normal shocks of LHARG or LHARG-ARJ, which the measures make observable."""
    model: Any = fit.model
    p = model.rule.records(fit.vector[:, None]).view(np.recarray)[0]
    day: Any = model.observations(fit.sample).T * p.overnight ** np.array([[0, 1, 1, 0, 0.5]]).T
    return pd.Series(residual(p, day) / np.sqrt(day[1]), fit.sample.index)


def shock_moments(values: pd.Series) -> pd.Series:
    shape = {"skewness": stats.skew(values), "excess_kurtosis": stats.kurtosis(values)}
    normality = {"jarque_bera_p": stats.jarque_bera(values).pvalue}
    return pd.Series({"mean": values.mean(), "variance": values.var()} | shape | normality)


def persistent_series(arj: Fit, bpjvm: Fit) -> pd.DataFrame:
    """The seven series of the paper's Figure 3."""
    measured = {name: arj.sample.measures[name] for name in ("crv", "rbv", "jrv", "rjv")}
    filtered = {"h_z": bpjvm.laws.h, "chi": arj.laws.chi, "h_y": bpjvm.laws.chi}
    return pd.DataFrame(measured | filtered)


def autocorrelations(series: pd.DataFrame, lags: int) -> pd.DataFrame:
    """By lag from one. NaN for a series that is constant."""
    moving = series.loc[:, series.std() > 1e-9 * series.abs().mean()]
    found = moving.apply(lambda each: realized_measures.autocorrelations(each, lags)["value"])
    return found.reindex(columns=series.columns)


def ljung_box_pvalues(correlations: pd.DataFrame, days: int) -> pd.Series:
    weights = days * (days + 2) / (days - correlations.index.to_numpy())
    return pd.Series(stats.chi2.sf(weights @ correlations**2, len(weights)), correlations.columns)


def variance_forecasts(fit: Fit) -> pd.DataFrame:
    """Each day's `predicted` variation, and the `realized` one, rescaled but not cleaned."""
    p, laws = fit.params, fit.laws
    predicted = laws.h + laws.chi * (p.get("Lambda", 0.0) ** 2 + laws.tau2)
    realized = p["overnight"] * fit.sample.measures["rv"]
    return pd.DataFrame({"predicted": predicted, "realized": realized}, fit.sample.index)


def regression(forecasts: pd.DataFrame) -> pd.Series:
    line = stats.linregress(forecasts["predicted"], forecasts["realized"])
    return pd.Series({"intercept": line.intercept, "slope": line.slope, "r2": line.rvalue**2})


def as_params(model: Any, published: Mapping[str, Any]) -> dict[str, float]:
    """A published column, whose measures were rescaled already."""
    return {name: float(published.get(name, 1.0)) for name in model.names}


def long_run_state(model: Any, params: Mapping[str, float]) -> Any:
    vector = np.array([params[name] for name in model.names])
    return model.rule.filter(vector[:, None], np.empty(0))[0][0].T


def variance_nodes(p: Mapping[str, float], centrality: float) -> tuple[Array, Array]:
    """Values of tomorrow's CRV and their probabilities, by Gauss and Laguerre's quadrature.

    The non-central gamma density is a gamma density times a hypergeometric function.
    """
    nodes, weights = special.roots_genlaguerre(_NODES, p["kappa"] - 1)
    weights = weights * special.hyp0f1(p["kappa"], centrality * nodes)
    return p["theta"] * nodes, weights / weights.sum()


def kernel_check(published: Mapping[str, Any]) -> pd.DataFrame:
    """One day's ln E* exp(zX) by z, for a column of Table 1 in its long-run state.

    `kernel` integrates (2.13) against the physical law, with the mu of (2.14). `mapped` is the
    generating function at the starred parameters, a martingale by construction.
    """
    model, powers = LHARGARJ(), [-3.0, 1.0, 3.0]
    p = as_params(model, published)
    premia = {name: float(published[name]) for name in ("nu_c", "nu_j")}
    state, variance = long_run_state(model, p), p["delta"] ** 2
    drift = jump_drift(SimpleNamespace(**p))
    mu_j = 0.5 + (p["Lambda"] + drift * (1 + 2 * premia["nu_j"] * variance)) / variance
    crv, crv_weights = variance_nodes(p, state[0, 0])
    normals = np.linspace(-15, 15, 601)
    sizes = p["Lambda"] + p["delta"] * normals

    def log_mean(z: float) -> float:
        slope = z * (p["lambda_c"] - 0.5) + (z - p["lambda_c"]) ** 2 / 2 - premia["nu_c"]
        exponent = z * drift + (z - mu_j) * sizes - premia["nu_j"] * sizes**2
        jump = np.average(np.exp(exponent), weights=stats.norm.pdf(normals))
        return np.log(np.average(np.exp(slope * crv), weights=crv_weights)) + state[0, -1] * jump

    mapped = model.generating_function(p, premia)(state, [1], powers)[0].real
    kernel = [log_mean(z) - log_mean(0.0) for z in powers]
    return pd.DataFrame({"kernel": kernel, "mapped": mapped}, powers)


def recursion_check(params: Mapping[str, float], paths: int, seed: int) -> pd.DataFrame:
    """LHARG's ln E exp(zX) at z = -3, from its long-run state: (A.2) both ways, and simulation."""
    model, z, days = LHARG(), -3.0, [1, 2, 5, 22]
    vector = np.array([params[name] for name in model.names])
    state = long_run_state(model, params)
    shifted = model.rule.log_mgf(vector, state.repeat(len(days), axis=0), days, [z])
    growth = model.simulate(params, days[-1], paths, seed=seed).returns.cumsum().loc[days]
    values = np.exp(z * growth)
    columns = {
        "printed": [_printed_log_mgf(params, state[0, 0], steps, z) for steps in days],
        "shifted": shifted[:, 0].real,
        "simulated": np.log(values.mean(axis=1)),
        "std_err": values.sem(axis=1) / values.mean(axis=1),
    }
    return pd.DataFrame(columns)


@np.errstate(invalid="ignore")
def _printed_log_mgf(p: Mapping[str, float], centrality: float, steps: int, z: float) -> float:
    """With no shift, each lag's coefficient is its weight times the sum of all the V so far."""
    gamma, constant, total = p["gamma"], 0.0, 0.0
    for _ in range(steps):
        b, c = (p["beta_d"] - gamma**2 * p["alpha_d"]) * total, p["alpha_d"] * total
        x = z * (p["lambda_c"] - 0.5) + b + (z * z / 2 + c * gamma * (gamma - 2 * z)) / (1 - 2 * c)
        constant -= np.log(1 - 2 * c) / 2 + p["kappa"] * np.log(1 - p["theta"] * x)
        total += p["theta"] * x / (1 - p["theta"] * x)
    return constant + total * centrality


def floored_share(params: Mapping[str, float], seed: int) -> float:
    """The share of simulated days on which LHARG's centrality is below zero."""
    variance = LHARG().simulate(params, 500, 40, seed=seed).variance.to_numpy()
    return float(np.mean(variance <= params["theta"] * params["kappa"]))


def neutral_intensity_persistence(published: Mapping[str, Any]) -> float:
    """xi* + zeta* for a column of Table 1, with the lambdas at zero as in its calibration."""
    model = LHARGARJ()
    params = as_params(model, published) | {"lambda_c": 0.0, "lambda_j": 0.0}
    premia = {name: float(published[name]) for name in ("nu_c", "nu_j")}
    return model.persistence(dict(model.risk_neutral(params, premia)[0]))["intensity"]


def negative_variance_share(published: Mapping[str, Any], paths: int, seed: int) -> float:
    """The share of BPJVM's paths whose variance reaches zero in a year, from the paper's mean.

    The printed b_z and a_z add up to one, so b_z is taken from the targeting of that mean.
    """
    p = as_params(FREE_BPJVM, published)
    p["b_z"] = 1 - p["a_z"] - p["omega_z"] / PAPERS_MEANS["crv"]["first"]
    variance = FREE_BPJVM.simulate(p, 252, paths, seed=seed).variance
    return float((variance.min() <= LEAST_VARIANCE).mean())
