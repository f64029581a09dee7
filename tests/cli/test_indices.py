import json

import pytest

import scorejump as sj
from scorejump.data.indices.stand_in import simulate_indices

PERIOD = ("sp500", "--start", "2015", "--end", "2019")


def test_a_fits_own_indices(scorejump):
    found = json.loads(scorejump("indices", "heston-nandi", *PERIOD, "--json").out)["indices"]
    fit = sj.HestonNandi().fit(sj.load_returns("sp500")["2015":"2019"])
    assert found[-1].pop("date") == "2019-12-31"
    assert found[-1] == pytest.approx(fit.implied_indices().iloc[-1].to_dict())


def test_a_calibration_to_a_users_file_holds_out_the_later_days(scorejump, tmp_path):
    path = tmp_path / "own.csv"
    simulate_indices(sj.load_returns("sp500")["2015":"2019"], 0)["vix"].rename("Own").to_csv(path)
    command = "indices", "heston-nandi", *PERIOD, path, "--last-fitted", "2018", "--starts", 1
    assert "--index-column" in scorejump(*command).err
    errors = json.loads(scorejump(*command, "--index-column", "vix=Own", "--json").out)["errors"]
    assert (errors["in_sample"]["days"], errors["out_of_sample"]["days"]) == (1006, 252)
    assert 0 < errors["in_sample"]["vix"] < 5
