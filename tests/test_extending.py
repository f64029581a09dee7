import re
import sys

import scorejump as sj
from scorejump.resources import ROOT


def test_the_manuals_own_model_fits_forecasts_and_prices(tmp_path, monkeypatch):
    page = (ROOT / "docs" / "extending.md").read_text("utf-8")
    model, use = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    (tmp_path / "leveraged.py").write_text(model)
    monkeypatch.syspath_prepend(tmp_path)
    names = {}
    try:
        exec(use, names)
    finally:
        sys.modules.pop("leveraged", None)

    fit, (price,) = names["fit"], names["prices"].itertuples()
    assert fit.converged
    assert fit.params["gamma"] > 0
    assert fit.loglikelihood > sj.SDJ().fit(names["returns"]).loglikelihood + 10
    assert names["rival"].converged
    assert (names["risk"]["es"] < names["risk"]["var"]).all()
    assert 0.05 < price.implied_vol < 0.3
