import numpy as np
import pytest
from scipy import stats

import scorejump as sj
from examples import SDJ
from scorejump.data import open_realized

GARCH = {"mu": 2e-4, "omega": 2e-6, "alpha": 0.1, "beta": 0.88, "h1": 1e-4}


def test_garch_has_its_closed_forms(sp500):
    fit = sj.GARCH().fix(sp500[-1001:], GARCH)
    checks, h = fit.diagnostics(), fit.states["variance"]
    np.testing.assert_allclose(checks.pit, stats.norm.cdf(fit.returns, 2e-4, h**0.5), rtol=1e-10)
    assert checks.persistence == pytest.approx(0.98)
    assert 0.98**checks.half_life == pytest.approx(0.5, rel=1e-4)
    impact = checks.news_impact
    expected = 2e-6 + 0.1 * (impact.index - 2e-4) ** 2 + 0.88 * h.median()
    np.testing.assert_allclose(impact**2, expected)
    assert "half-life is 34.3 days" in checks.summary()
    assert len(checks.plot().axes) == 2


def test_persistence_is_that_of_the_expected_step(sp500):
    params = {"omega": 1e-7, "alpha": 3e-6, "beta": 0.8, "c": 200.0, "lambda_z": 2.0, "h1": 1e-4}
    for model, values, expected in [
        (sj.HestonNandi(), params, 0.8 + 3e-6 * 200**2),
        (sj.TGAS(), GARCH | {"nu": 5.0}, 0.98),
        (sj.SDJ(), SDJ, SDJ["beta_h"]),
    ]:
        assert model.fix(sp500[-500:], values).diagnostics().persistence == pytest.approx(expected)


def test_the_tests_pass_a_right_model_and_catch_a_wrong_one():
    paths = sj.SDJ().simulate(SDJ, days=1500, paths=60, seed=0).returns
    right = [sj.SDJ().fix(paths[each], SDJ).diagnostics().tests["pvalue"] for each in paths]
    assert (np.mean(np.array(right) < 0.05, axis=0) < 0.15).all()
    constant = GARCH | {"omega": paths[0].var(), "alpha": 0.0, "beta": 0.0}
    wrong = sj.GARCH().fix(paths[0], constant).diagnostics().tests["pvalue"]
    assert (wrong.iloc[[0, 1, 3]] < 0.01).all()


def test_the_other_engines_have_diagnostics(sp500):
    table = open_realized("spy-1min", stand_in=True).measures[-400:]
    for fit in (sj.Reset().fit(sp500[-400:], starts=1), sj.LHARGARJ().fit(table, starts=1)):
        checks = fit.diagnostics()
        assert 0.3 < checks.persistence < 1.1
        assert checks.pit.mean() == pytest.approx(0.5, abs=0.05)
        assert checks.news_impact.nunique() > 10
