"""Parameters of the realized models, and plain transcriptions of the paper to test them against."""

import numpy as np
import pandas as pd
from scipy import stats

import scorejump as sj

# Table 3 and Table 1 for 1990-2007, with larger premia and jumps so that errors in them show.
_CONTINUOUS = {"lambda_c": 6.0, "theta": 8.7e-6, "kappa": 1.43, "gamma": 350.0, "overnight": 1.3}
_CONTINUOUS |= {"beta_d": 4.2e4, "beta_w": 3.4e4, "beta_m": 1.7e4}
_CONTINUOUS |= {"alpha_d": 0.1, "alpha_w": 0.08, "alpha_m": 0.11}
_JUMPS = {"lambda_j": 20.0, "omega_bar": 0.02, "xi": 0.85, "zeta": 0.1}
_JUMPS |= {"Lambda": -0.003, "delta": 0.005}
# Unlike the published ones, these keep the variance positive.
_BPJVM = {"lambda_z": 5.0, "lambda_y": 4e-4, "gamma": 200.0, "sigma": 6e-6, "rho": 0.6}
_BPJVM |= {"omega_z": 6e-6, "b_z": 0.53, "a_z": 0.4, "theta": -0.001, "delta": 0.003}
_BPJVM |= {"omega_y": 0.1, "b_y": 0.8, "a_y": 1e4, "overnight": 1.3}

PARAMS = {"LHARG": _CONTINUOUS, "LHARG-ARJ": _CONTINUOUS | _JUMPS, "BPJVM": _BPJVM}
MODELS = [sj.LHARG(), sj.LHARGARJ(), sj.BPJVM()]
KERNELS = [
    (sj.LHARG(), {"nu_c": -6000.0}),
    (sj.LHARGARJ(), {"nu_c": -6000.0, "nu_j": -3000.0}),
    (sj.BPJVM(), {"nu_c": -6000.0, "nu_j": -6000.0}),
    (sj.BPJVM(), {"chi": -15.0, "nu_3": -80.0}),
]


def label(value):
    return getattr(value, "label", None) or "-".join(value)


def simulated_table(model, days, seed=0):
    table = model.simulate(PARAMS[model.family], days, seed=seed).table()
    return table.set_axis(pd.bdate_range(end="2019-05-01", periods=days))


def lag_weights(p, name):
    return np.repeat([p[f"{name}_d"], p[f"{name}_w"] / 4, p[f"{name}_m"] / 17], [1, 4, 17])


def lharg_history(p, table):
    """The scaled CRV, the shocks of (2.3), and the intensities of (2.7) with the next one."""
    p = dict.fromkeys(_JUMPS, 0.0) | dict(p)
    crv, n = p["overnight"] * table["crv"].to_numpy(), np.asarray(table.get("jumps", 0.0))
    drift = p["lambda_j"] * (p["Lambda"] ** 2 + p["delta"] ** 2) - p["Lambda"] - p["delta"] ** 2 / 2
    adjusted = table["return"] - p["overnight"] ** 0.5 * table.get("jump_sum", 0.0)
    shocks = (adjusted.to_numpy() - (p["lambda_c"] - 0.5) * crv - drift * n) / crv**0.5
    intensity = [p["omega_bar"] / (1 - p["xi"] - p["zeta"])]
    for count in np.broadcast_to(n, crv.shape):
        intensity.append(p["omega_bar"] + p["xi"] * intensity[-1] + p["zeta"] * count)
    return crv, shocks, np.array(intensity)


def lharg_terms(p, table):
    """Section 3.2's three log densities from day 22 on, by SciPy's laws."""
    crv, shocks, intensity = lharg_history(p, table)
    leverage = (shocks - p["gamma"] * crv**0.5) ** 2 - 1 - p["gamma"] ** 2 * crv
    centrality = np.convolve(crv, lag_weights(p, "beta"), "valid")
    centrality += np.convolve(leverage, lag_weights(p, "alpha"), "valid")
    scale = p["theta"] / 2
    continuous = stats.ncx2.logpdf(crv[22:], 2 * p["kappa"], 2 * centrality[:-1], scale=scale)
    n, squares = table["jumps"].to_numpy(), p["overnight"] * table["jrv"].to_numpy()
    sizes = stats.ncx2.logpdf(squares, n, n * (p["Lambda"] / p["delta"]) ** 2, 0, p["delta"] ** 2)
    jumps = stats.poisson.logpmf(n, intensity[:-1]) + np.where(n > 0, sizes, 0.0)
    return (stats.norm.logpdf(shocks) - np.log(crv) / 2)[22:], continuous, jumps[22:]


def log_jump_mgf(linear, square, mean, deviation):
    shrink = 1 - 2 * square * deviation**2
    spread = (linear + 2 * square * mean) ** 2 * deviation**2 / (2 * shrink)
    return -np.log(shrink) / 2 + linear * mean + square * mean**2 + spread


def lharg_log_mgf(p, premia, table, steps, z):
    """(A.2) with its lags shifted, and the kernel (2.13) applied day by day with no mapping."""
    p = dict.fromkeys(_JUMPS, 0.0) | {"delta": 1.0} | dict(p)
    gamma, theta, mean, delta = p["gamma"], p["theta"], p["Lambda"], p["delta"]
    drift = p["lambda_j"] * (mean**2 + delta**2) - mean - delta**2 / 2
    nu_c, nu_j = premia["nu_c"], premia.get("nu_j", 0.0)
    mu_c, mu_j = p["lambda_c"], 0.5 + (mean + drift * (1 + 2 * nu_j * delta**2)) / delta**2
    alpha = lag_weights(p, "alpha")
    beta = lag_weights(p, "beta") - gamma**2 * alpha
    x0, v0 = mu_c**2 / 2 - nu_c, log_jump_mgf(-mu_j, -nu_j, mean, delta)
    a, b, c, d = 0j, np.zeros(22, complex), np.zeros(22, complex), 0j
    for _ in range(steps):
        y = z - mu_c
        x = (y * y / 2 + gamma**2 * c[0] - 2 * c[0] * gamma * y) / (1 - 2 * c[0])
        x += z * (p["lambda_c"] - 0.5) + b[0] - nu_c
        gain = theta * x / (1 - theta * x) - theta * x0 / (1 - theta * x0)
        a += d * p["omega_bar"] - np.log(1 - 2 * c[0]) / 2 - alpha.sum() * gain
        a -= p["kappa"] * np.log((1 - theta * x) / (1 - theta * x0))
        b, c = np.append(b[1:], 0) + beta * gain, np.append(c[1:], 0) + alpha * gain
        v = log_jump_mgf(z - mu_j, -nu_j, mean, delta) + z * drift
        d = np.exp(v + p["zeta"] * d) - np.exp(v0) + p["xi"] * d
    crv, shocks, intensity = lharg_history(p, table)
    parabola = (shocks - gamma * crv**0.5) ** 2
    return a + b @ crv[:-23:-1] + c @ parabola[:-23:-1] + d * intensity[-1]


def contracts(steps, strikes):
    table = pd.MultiIndex.from_product([steps, strikes], names=["steps", "strike"]).to_frame(False)
    days = np.ceil(1.45 * table["steps"])
    return table.assign(
        date=pd.Timestamp("2019-05-01"),
        days=days,
        expiry=pd.Timestamp("2019-05-01") + pd.to_timedelta(days, "D"),
        kind=np.where(table["strike"] < 1, "put", "call"),
        spot=1.0,
        forward=1.0,
        discount=1.0,
        no_vol_reason="",
    )
