import pandas as pd
import pytest

import scorejump as sj
from scorejump.data import open_quotes
from scorejump.data.datasets.shibor import discount_factors
from scorejump.data.datasets.sse50_options import strikes_as_listed
from scorejump.replication.shi.experiments import smiles


def test_a_strike_is_put_back_only_before_an_ex_date_in_its_life():
    closes = pd.Series([2.5, 2.45], pd.to_datetime(["2020-11-27", "2020-11-30"]))
    dividends = pd.Series([0.05, 0.06], pd.to_datetime(["2020-11-30", "2020-12-15"]))
    rows = [
        ("2020-11-27", "2020-12-23", 2.94, 3.0),
        ("2020-11-30", "2020-12-23", 2.94, 2.94),
        ("2020-11-02", "2020-11-25", 3.0, 3.0),
    ]
    table = pd.DataFrame(rows, columns=["date", "expiry", "strike", "listed"])
    table = table.astype({"date": "datetime64[us]", "expiry": "datetime64[us]"})
    assert list(strikes_as_listed(table, closes, dividends)) == list(table["listed"])


def test_discounts_use_the_last_curve_between_its_tenors():
    curve = pd.DataFrame({30: [0.02, 0.5], 90: [0.04, 0.5]}, pd.to_datetime(["2020", "2021"]))
    found = discount_factors(
        curve, pd.Series(pd.to_datetime(["2020-06"] * 2)), pd.Series([60, 180])
    )
    assert found == pytest.approx([1 / (1 + 0.03 / 6), 1 / (1 + 0.04 / 2)])


def test_absent_quotes_get_a_labelled_stand_in_and_the_whole_fetch_command(tmp_path, monkeypatch):
    monkeypatch.delenv("SCOREJUMP_DATA", raising=False)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    data = open_quotes("sse50-options", stand_in=True)
    assert data.origin == "simulated"
    assert data.fetch_command == "scorejump data fetch sse50-options sse50 shibor"
    with pytest.raises(sj.InputError, match=data.fetch_command):
        open_quotes("sse50-options")


@pytest.mark.filterwarnings("ignore:Missing constructor", "ignore:Unknown encoding")
def test_the_real_panel_is_continuous_and_tracks_the_exchanges_own_index(shared):
    import rdata

    quotes = sj.load_quotes("sse50-options")
    assert not quotes.duplicated(["date", "expiry", "kind", "strike"]).any()
    # An unrepaired strike would put the forward 2% below the spot on the eve of a dividend.
    eve = quotes[(quotes["date"] == "2018-11-30") & (quotes["days"] < 30)]
    assert (eve["forward"] / eve["spot"]).mean() == pytest.approx(1, abs=0.008)
    index = rdata.read_rda(shared / "reference" / "ivx.rda")["iVX"]
    index = index.set_index(pd.to_datetime(index["date"], unit="s"))["iVX"]
    ours = smiles.at_the_money(quotes).mean(axis=1).reindex(index.index)
    assert ours.count() > 700
    assert ours.corr(index) >= 0.97
