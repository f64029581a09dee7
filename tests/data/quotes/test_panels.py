import numpy as np
import pandas as pd
import pytest

from scorejump.data import (
    QuoteFilters,
    filter_quotes,
    load_quotes,
    load_vix,
    open_quotes,
    read_quotes,
)
from scorejump.errors import DataWarning, InputError


def panel(*changes):
    usual = {"date": pd.Timestamp("2019-05-01"), "expiry": pd.Timestamp("2019-06-21"), "days": 51}
    usual |= {"kind": "put", "strike": 95, "spot": 100, "price": 5, "implied_vol": 0.2}
    return pd.DataFrame([usual | {"volume": 9, "open_interest": 1} | change for change in changes])


def test_each_filter_removes_its_own_quote_and_can_be_switched_off():
    quotes = panel(
        {"days": 13},
        {"kind": "call"},
        {"strike": 79},
        {"date": pd.Timestamp("2019-05-02")},
        {"price": 3.7},
        {"implied_vol": np.nan},
        *({"strike": 80 + at, "volume": 7 - at, "days": 14, "price": 3.8} for at in range(7)),
    )
    kept, table = filter_quotes(quotes, QuoteFilters())
    assert list(kept.index) == list(range(6, 12))
    assert list(table["removed"]) == [1] * 7
    assert list(table["left"]) == list(range(12, 5, -1))
    kept, table = filter_quotes(quotes, QuoteFilters(**dict.fromkeys(vars(QuoteFilters()))))
    assert (len(kept), len(table)) == (13, 0)


def test_a_strike_listed_twice_takes_one_place():
    quotes = panel(
        {"volume": 8}, {"volume": 9}, {"strike": 90, "volume": 2}, {"strike": 85, "volume": 1}
    )
    assert list(filter_quotes(quotes, QuoteFilters(most_traded=2))[0].index) == [1, 2]


def test_no_volumes_and_no_quotes():
    quotes = panel({}, {"strike": 90}).assign(volume=np.nan, open_interest=np.nan)
    kept, table = filter_quotes(quotes, QuoteFilters(most_traded=1))
    assert len(kept) == 2
    assert "not applied" in table["rule"].iloc[-1]
    with pytest.warns(DataWarning, match="'Fridays' removed the last 2 .* weekday") as caught:
        assert filter_quotes(quotes, QuoteFilters(weekday="Friday"))[0].empty
    assert len(caught) == 1


@pytest.mark.parametrize(
    "given",
    [
        {"days": (365, 14)},
        {"days": [14, None]},
        {"moneyness": ["0.8", "1.2"]},
        {"most_traded": "6"},
        {"most_traded": 2.5},
        {"min_price": "3.8"},
    ],
)
def test_a_bad_filter_is_named(given):
    with pytest.raises(InputError, match=f"^{next(iter(given))} is"):
        QuoteFilters(**given)


def test_an_absent_data_set_is_an_error_or_a_labelled_seeded_stand_in():
    with pytest.raises(InputError, match="scorejump data fetch spx-options"):
        load_quotes("spx-options")
    assert load_vix() is None
    first, again, other = (open_quotes("spx-options", stand_in=True, seed=s) for s in (0, 0, 1))
    assert (first.origin, first.label[:9]) == ("simulated", "Simulated")
    assert first.quotes.equals(again.quotes)
    assert not first.quotes.equals(other.quotes)
    kept, _ = filter_quotes(first.quotes)
    assert kept["date"].nunique() == 12
    assert kept["implied_vol"].between(0.05, 0.4).all()
    assert kept["implied_vol"].corr(kept["strike"] / kept["spot"]) < -0.5


def test_a_date_picks_one_day_of_a_named_set_and_changes_no_number():
    def opened(**options):
        return open_quotes("spx-options", options, stand_in=True).quotes

    every = opened()
    expected = every[every["date"] == "2019-06-05"].reset_index(drop=True)
    pd.testing.assert_frame_equal(opened(date="2019-06-05"), expected, check_exact=True)
    assert (opened(date="2019-06-05", spot=2830)["spot"] == 2830).all()
    with pytest.raises(InputError, match=r"^spx-options: .* nearest day is 2019-06-05"):
        opened(date="2019-06-06")


def test_the_2019_quotes_agree_with_parity_and_the_vix(shared):
    data = open_quotes("spx-options")
    assert (len(data.quotes), data.warnings) == (168_060, ())
    kept, _ = filter_quotes(data.quotes)
    assert 1850 < len(kept) < 1950
    long = kept[kept["days"] > 90]
    assert (-np.log(long["discount"]) * 365 / long["days"]).between(0.015, 0.035).all()
    near = data.quotes.query("25 <= days <= 35 and abs(strike / forward - 1) < 0.005")
    by_kind = near.pivot_table("implied_vol", "date", "kind")
    np.testing.assert_allclose(by_kind["call"], by_kind["put"], atol=1e-3)
    assert by_kind["put"].corr(load_vix()) > 0.9


def test_vendors_exports(shared):
    cboe = read_quotes(shared / "formats" / "cboe_quote_table.csv")
    assert (cboe[["date", "spot"]] == [pd.Timestamp("2022-02-04"), 4500.5298]).all(axis=None)
    assert cboe["kind"].value_counts().to_dict() == {"call": 10_257, "put": 10_257}
    assert list(cboe.loc[10_257, ["strike", "ask", "open_interest", "steps"]]) == [
        2400,
        0.05,
        106,
        1,
    ]
    yahoo = open_quotes(shared / "formats" / "yfinance_chain.csv", {"date": "2026-01-30"}).quotes
    assert len(yahoo) == 17_107
    assert yahoo["spot"][0] == pytest.approx(6939.03, rel=2e-3)
