"""Plausible parameters for every model, shared by the tests."""

from pathlib import Path

import pytest

import scorejump as sj

SHARED = Path(__file__).resolve().parents[2] / "shared"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the reference files are absent")

JUMPS = {"lambda_z": 2.0, "lambda_y": 0.002, "mu": -0.008, "tau2": 1.5e-4, "h1": 8e-5}
SDJ = {"omega_h": -9.6, "alpha_h": 0.12, "beta_h": 0.98, "chi": 0.1} | JUMPS
SDSDJ = (
    {"omega_h": -9.6, "alpha_h": 0.06, "beta_h": 0.96, "gamma_h": 0.05, "chi1": 0.1}
    | {"omega_chi": -1.3, "alpha_chi": 0.1, "beta_chi": 0.93, "gamma_chi": 0.03}
    | JUMPS
)
CROSS = {"beta_h_chi": 0.02, "beta_chi_h": 0.01}
GENTLE = {"alpha_h": 0.01, "gamma_h": 0.005, "alpha_chi": 0.01, "gamma_chi": 0.002}
GARCH = {"omega": 2e-7, "alpha": 3e-6, "beta": 0.86, "c": 180.0}
DVSDJ = (
    {"omega_h": 2e-7, "alpha_h": 2e-6, "beta_h": 0.86, "gamma_h": 0.03, "c_h": 190.0, "e_h": 1e-3}
    | {"omega_chi": 1e-3, "alpha_chi": 4e-3, "beta_chi": 0.9, "gamma_chi": 40.0, "c_chi": 100.0}
    | {"e_chi": 3e-3, "chi1": 0.1}
    | JUMPS
)

EXAMPLES = {
    sj.SDJ(): SDJ,
    sj.SDJ(score="printed"): SDJ | {"alpha_h": 200.0},
    sj.SDJ(score="unadjusted"): SDJ | {"alpha_h": 0.01},
    sj.SDSDJ1(): SDSDJ,
    sj.SDSDJ1(score="printed"): SDSDJ | {"alpha_h": 100.0},
    sj.SDSDJ1(score="unadjusted"): SDSDJ | GENTLE,
    sj.SDSDJ2(): SDSDJ | CROSS | GENTLE,
    sj.SDSDJ2(damped=True): SDSDJ | CROSS,
    sj.GARCHJ(): GARCH | JUMPS | {"chi": 0.06},
    sj.DVSDJ(): DVSDJ,
    sj.HestonNandi(): GARCH | {"lambda_z": 2.0, "h1": 8e-5},
}


def each_model(*models):
    return pytest.mark.parametrize("model", models or EXAMPLES, ids=lambda model: model.label)
