"""The models in plain NumPy, straight from the papers' equations, with every term up to j = 50."""

from types import SimpleNamespace

import numpy as np
from scipy import special, stats

J = np.arange(51)


def observe(p, h, chi, x):
    """Everything that equations (8) to (28) compute from one excess return."""
    mu, tau2 = p.get("mu", 0.0), p.get("tau2", 0.0)
    a = p["lambda_z"] - 0.5
    b = p.get("lambda_y", 0.0) - (np.exp(mu + tau2 / 2) - 1)
    u, v = x - a * h - b * chi - mu * J, h + J * tau2
    log_terms = stats.poisson.logpmf(J, chi) - 0.5 * np.log(2 * np.pi * v) - u**2 / (2 * v)
    log_f = special.logsumexp(log_terms)
    weight = np.exp(log_terms - log_f)
    normal = weight @ (h / v * u)
    day = SimpleNamespace(log_f=log_f, jumps=weight @ J, normal=normal, jump=u[0] - normal)
    if chi == 0:
        return day

    grad_h = h / (2 * v) * (u**2 / v + 2 * a * u - 1)
    grad_chi = chi * (b * u / v + J / chi - 1)
    info_h = h**2 * (1 + 2 * a**2 * v) / (2 * v**2)
    info_chi = chi * (1 + chi * b**2 / v)
    cross = h * chi * a * b / v
    d_h = h**3 / ((1 + h + chi * tau2) * (h + chi * tau2) ** 2 * v * (1 + mu**2 * J**2))
    d_chi = h / (v * (1 + mu**2 * J**2))
    s_chi = weight @ (d_chi * grad_chi / info_chi)
    printed = (u**2 / v + 2 * a * u - 1) / (1 + 2 * a**2 * v) / (1 + mu**2 * J**2)
    matrices = np.array([[info_h, cross], [cross, info_chi]]).transpose(2, 0, 1)
    full = np.linalg.solve(matrices, np.array([grad_h, grad_chi]).T[:, :, None])[:, :, 0]
    day.scores = {
        "adjusted": (weight @ (d_h * grad_h / info_h), s_chi),
        "printed": (h**2 / ((1 + h + chi * tau2) * (h + chi * tau2)) * weight @ printed, s_chi),
        "unadjusted": (weight @ (grad_h / info_h), weight @ (grad_chi / info_chi)),
        "full": tuple(weight @ full),
    }
    return day


def step(model, p, h, chi, x):
    """The day's quantities, and the next h and chi."""
    day = observe(p, h, chi, x)
    if model.family in ("Heston-Nandi", "GARCHJ"):
        shock = (day.normal + day.jump) / np.sqrt(h)
        h = p["omega"] + p["beta"] * h + p["alpha"] * (shock - p["c"] * np.sqrt(h)) ** 2
        return day, max(h, 1e-8), chi
    if model.family == "DVSDJ":
        h, chi = (
            p[f"omega_{s}"]
            + p[f"beta_{s}"] * old
            + p[f"alpha_{s}"] / h * (day.normal - p[f"c_{s}"] * h) ** 2
            + p[f"gamma_{s}"] * (day.jump - p[f"e_{s}"]) ** 2
            for s, old in (("h", h), ("chi", chi))
        )
        return day, max(h, 1e-8), chi if chi > 1e-4 else 1e-8 / (2e-4 - chi)

    form = getattr(model, "score", None) or ("adjusted" if model.damped else "full")
    s_h, s_chi = day.scores[form]
    gap_h = np.log(h) - p["omega_h"]
    psi = p["omega_h"] + p["alpha_h"] * s_h + p["beta_h"] * gap_h
    if model.family == "SDJ":
        return day, np.exp(psi), chi
    gap_chi = np.log(chi) - p["omega_chi"]
    psi += p["gamma_h"] * s_chi + p.get("beta_h_chi", 0) * gap_chi
    delta = p["omega_chi"] + p["alpha_chi"] * s_chi + p["gamma_chi"] * s_h
    delta += p["beta_chi"] * gap_chi + p.get("beta_chi_h", 0) * gap_h
    return day, np.exp(psi), np.exp(delta)


def run(model, p, returns):
    """Rows of h, chi, log density, expected jumps, normal shock and jump shock."""
    h, chi, rows = p["h1"], p.get("chi1", p.get("chi", 0.0)), []
    for x in returns:
        day, *following = step(model, p, h, chi, x)
        rows.append((h, chi, day.log_f, day.jumps, day.normal, day.jump))
        h, chi = following
    return np.array(rows)
