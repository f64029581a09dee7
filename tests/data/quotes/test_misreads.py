"""Chains whose columns, units or dates are not what they seem. All have a volatility of 0.2."""

import warnings

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

from scorejump.data import open_quotes, read_quotes
from scorejump.errors import DataWarning, InputError

DATE, EXPIRY, RATE = "2019-05-15", "2019-06-21", 0.045
STRIKES = np.array([90.0, 95, 100, 105, 110])


def chain(spot=100.0, rate=RATE):
    years, strikes = 37 / 365, np.tile(STRIKES * spot / 100, 2)
    sign, total = np.repeat([1, -1], 5), 0.2 * years**0.5
    d = (np.log(spot / strikes) + rate * years) / total + total / 2
    bond = strikes * np.exp(-rate * years)
    prices = sign * (spot * norm.cdf(sign * d) - bond * norm.cdf(sign * (d - total)))
    kinds = np.repeat(["call", "put"], 5)
    quotes = {"kind": kinds, "strike": strikes, "bid": prices * 0.99, "ask": prices * 1.01}
    return pd.DataFrame({"date": DATE, "expiry": EXPIRY} | quotes)


CHAIN = chain()
MID = (CHAIN["bid"] + CHAIN["ask"]) / 2
CALLS, PUTS = (CHAIN[CHAIN["kind"] == kind].reset_index(drop=True) for kind in ("call", "put"))


def assert_right(quotes, rows=10):
    assert len(quotes) == rows
    assert (quotes["date"] == DATE).all() and (quotes["expiry"] == EXPIRY).all()
    np.testing.assert_allclose(quotes["implied_vol"], 0.2, rtol=1e-5)


@pytest.fixture(autouse=True)
def no_other_warnings():
    with warnings.catch_warnings(action="error", category=DataWarning):
        yield


def test_a_price_that_is_the_underlyings():
    for frame in (CHAIN, CHAIN.drop(columns=["bid", "ask"]).assign(Last=MID)):
        quotes = read_quotes(frame.assign(Price=100.0))
        assert_right(quotes)
        assert (quotes["spot"] == 100).all()


@pytest.mark.parametrize("price", [100 * MID, MID.mask(MID.index == 2, 9.0)])
def test_a_price_far_outside_its_bid_and_ask(price):
    with pytest.warns(DataWarning, match="far outside the bid and ask"):
        assert_right(read_quotes(CHAIN.assign(price=price)))


def test_a_settlement_price_a_little_outside_is_kept():
    np.testing.assert_allclose(read_quotes(CHAIN.assign(settle=1.02 * MID))["price"], 1.02 * MID)


@pytest.mark.parametrize(
    ("columns", "factor"), [(["bid", "ask"], f) for f in (1 / 6e4, 100, 0.01)] + [(["strike"], 1e3)]
)
def test_other_units(columns, factor):
    frame = chain(6e4).assign(spot=6e4)
    frame[columns] *= factor
    with pytest.warns(DataWarning, match="as put-call parity requires"):
        assert_right(read_quotes(frame))


def test_other_units_without_pairs_are_warned_of_or_refused():
    coins = chain(6e4).assign(bid=lambda q: q["bid"] / 6e4, ask=lambda q: q["ask"] / 6e4)
    with pytest.warns(DataWarning, match="another unit"):
        read_quotes(coins.head(5), spot=6e4)
    with pytest.raises(InputError, match=r"units of the underlying.* --spot"):
        read_quotes(coins)
    with pytest.raises(InputError, match="calls and puts swapped"):
        read_quotes(CHAIN.assign(kind=CHAIN["kind"].to_numpy()[::-1]))


def american(strike, sign, steps=200):
    up, growth = np.exp(0.2 / steps**0.5), np.exp(RATE / steps)
    chance, values = (growth - 1 / up) / (up - 1 / up), np.zeros(steps + 2)
    for step in range(steps, -1, -1):
        held = (chance * values[1:] + (1 - chance) * values[:-1]) / growth
        values = np.maximum(held, sign * (100 * up ** np.arange(-step, step + 1, 2) - strike))
    return values[0]


def test_american_options_take_the_rate_given():
    rows = [
        (kind, k, american(k, s)) for kind, s in (("C", 1), ("P", -1)) for k in range(85, 120, 5)
    ]
    frame = pd.DataFrame(rows, columns=["kind", "strike", "price"])
    frame = frame.assign(date=DATE, expiry="2020-05-14", spot=100)
    with pytest.warns(DataWarning, match=r"look American.* give --rate"):
        read_quotes(frame)
    with pytest.warns(DataWarning, match=r"look American.* rate given was used"):
        quotes = read_quotes(frame, rate=RATE, dividend_yield=0)
    np.testing.assert_allclose(quotes["discount"], np.exp(-RATE))
    np.testing.assert_allclose(quotes.query("kind == 'call'")["implied_vol"], 0.2, atol=1e-3)
    with pytest.warns(DataWarning, match="look American"):
        read_quotes(CHAIN.assign(Style="American"))


def test_a_plausible_parity_outweighs_the_rate_given():
    with pytest.warns(DataWarning, match=r"rate of 4\.5%, which was used"):
        assert_right(read_quotes(CHAIN, rate=0))


@pytest.mark.parametrize("rate", [-0.011, 0.21, 0.4])
def test_a_clean_parity_may_give_an_unusual_rate(rate):
    assert_right(read_quotes(chain(rate=rate)))


def test_coins_are_known_by_their_symbols_without_pairs():
    calls = chain(6e4, rate=0).head(5)
    names = [f"BTC-21JUN19-{strike:g}-C" for strike in calls["strike"]]
    frame = (calls[["bid", "ask"]] / 6e4).assign(instrument_name=names, underlying_price=6e4)
    with pytest.warns(DataWarning, match="units of the underlying"):
        assert_right(read_quotes(frame, date=DATE), rows=5)


def test_futures_marks_for_no_quote_and_expiries_without_a_year():
    future = CHAIN.head(1).assign(kind="XX", strike=0)
    assert_right(read_quotes(pd.concat([future, CHAIN], ignore_index=True)))
    assert_right(read_quotes(CHAIN.assign(expiry="Jun 21")))
    with pytest.warns(DataWarning, match="out of hours"):
        assert_right(read_quotes(CHAIN.assign(bid=-1, ask=-1, close=MID)))
    with pytest.raises(InputError, match="may hold prices"):
        read_quotes(CHAIN.rename(columns={"bid": "Bid1", "ask": "Ask1"}))


def test_two_underlyings():
    def both(name):
        parts = [chain(spot).assign(spot=spot, **{name: t}) for t, spot in (("A", 100), ("B", 150))]
        return pd.concat(parts, ignore_index=True).assign(vol=0.2)

    with pytest.raises(InputError, match="'A', 'B' with --quote-ticker"):
        read_quotes(both("act_symbol"))
    with pytest.raises(InputError, match="several underlyings"):
        read_quotes(both("Papier"))
    with pytest.warns(DataWarning, match="several underlyings"):
        read_quotes(both("Papier").query("kind == 'call' and strike != 150"), rate=RATE)
    for name in ("act_symbol", "Papier"):
        quotes = read_quotes(both(name), ticker="b")
        assert_right(quotes)
        assert (quotes["spot"] == 150).all() and quotes["volume"].isna().all()


@pytest.mark.parametrize(
    "form",
    [
        "SPXW190621{letter}{k:05.0f}000",
        "SPXW  190621{letter}{k:05.0f}000",
        ".SPXW190621{letter}{k:g}",
        "19 Jun {k:.2f} (SPXW1921{month}{k:g}-E)",
        "BTC-21JUN19-{k:g}-{letter}",
        "BTC-USD-190621-{k:g}-{letter}",
        "SPXW US 06/21/19 {letter}{k:g} Index",
    ],
)
def test_symbols_alone_give_the_contracts(write, form):
    symbols = [
        form.format(k=k, letter=kind[0].upper(), month="F" if kind == "call" else "R")
        for kind, k in zip(CHAIN["kind"], CHAIN["strike"], strict=True)
    ]
    text = CHAIN[["bid", "ask"]].assign(option=symbols).to_csv(index=False)
    assert_right(read_quotes(write(text), date=DATE))


def test_symbols_give_the_settlement_and_outweigh_a_mangled_expiry():
    symbols = [f"SPX190621{row.kind[0].upper()}{row.strike:g}" for row in CHAIN.itertuples()]
    for written in (EXPIRY, "21-06-19", "2021-06-19", "June"):
        quotes = read_quotes(CHAIN.assign(option=symbols, expiry=written))
        assert_right(quotes)
        assert (quotes["steps"] == 25).all()


def test_times_of_last_trades_are_not_the_date():
    frame = CHAIN.drop(columns="date").assign(Time=["04/22/19"] * 2 + ["05/15/19"] * 8)
    assert_right(read_quotes(frame, date=DATE))
    assert_right(read_quotes(frame.assign(Time=["15:59 ET", "N/A"] * 5), date=DATE))
    with pytest.warns(DataWarning, match="last trade"):
        assert_right(read_quotes(frame))


def test_date_and_expiry_pick_from_a_table_that_has_several():
    others = [CHAIN.assign(date="2019-05-14"), CHAIN.assign(expiry="2019-06-24")]
    panel = pd.concat([*others, CHAIN], ignore_index=True)
    for name in ("date", "timestamp"):
        assert_right(read_quotes(panel.rename(columns={"date": name}), date=DATE, expiry=EXPIRY))


@pytest.mark.parametrize(
    "title",
    [
        "^SPX (An index),100.0,0.5\nMay 15 2019 @ 16:20 ET,Bid,99,Ask,101",
        "An index,Last: 100\nDate: 15 May 2019, 19:12 UTC−4,Bid: 99",
        'An index,Last: 100\n"Date: 15 de mayo de 2019, 10:11 GMT-4"',
        "An index,Last: 100\nDate: 15 мая 2019 г. в 13:49 GMT-5",
        'An index,Last: 100\n"Date: May 16, 2019 at 6:40 AM EDT"',
    ],
)
def test_titles_and_expired_contracts(write, title):
    rows = pd.concat([CHAIN.assign(expiry="2019-05-14"), CHAIN]).drop(columns="date")
    data = open_quotes(write(f"{title}\n{rows.to_csv(index=False)}"))
    assert_right(data.quotes)
    assert (data.quotes["spot"] == 100).all()
    assert "Dropped 10 rows of contracts that had expired (the first is row 4)." in data.notes


@pytest.mark.parametrize("sides", [(CALLS, PUTS), (PUTS, CALLS)])
def test_a_mirrored_chain(write, sides):
    left, right = (side[["bid", "ask"]] for side in sides)
    path = write(
        "CALLS,,PUTS\n" + pd.concat([left, CALLS["strike"], right], axis=1).to_csv(index=False)
    )
    assert_right(read_quotes(path, date=DATE, expiry=EXPIRY))
    assert_right(read_quotes(pd.read_csv(path, skiprows=1), date=DATE, expiry=EXPIRY))


def test_merged_sides_and_headings_among_the_rows(write):
    rows = [f"1.SH,{MID[at]},{k},2.SH,{MID[at + 5]}\n" for at, k in enumerate(STRIKES)]
    head = "认购,,行权价,认沽,\n代码,最新价,,代码,最新价\n"
    text = "".join([head, "6月(到期日2019-06-21;乘数10000)\n", *rows, "9月 2019-09-25\n", *rows])
    assert_right(read_quotes(write(text.encode("gbk")), date=DATE, expiry=EXPIRY))


def test_last_trades_serve_when_the_market_is_closed():
    with pytest.warns(DataWarning, match="out of hours"):
        assert_right(read_quotes(CHAIN.assign(bid=0.0, ask=0.0, lastPrice=MID)))


def test_junk_in_a_column_that_is_not_needed():
    assert_right(read_quotes(CHAIN.assign(volume="1.2K", last="halted", open_interest=-1)))
    assert_right(read_quotes(CHAIN.assign(spot="closed"), spot=100))


def test_columns_can_be_chosen():
    frame = CHAIN.rename(columns={"strike": "X", "bid": "B", "ask": "A", "expiry": "Ende"})
    columns = {"strike": "X", "bid": "b", "ask": "A", "expiry": "Ende"}
    assert_right(read_quotes(frame, columns=columns))
    wide = CALLS[["date", "expiry", "strike"]].assign(one=MID[:5], two=MID[5:].to_numpy())
    assert_right(read_quotes(wide, columns={"call_price": "one", "put_price": "two"}))


def test_polars_tables():
    assert_right(read_quotes(pytest.importorskip("polars").from_pandas(CHAIN)))


def test_the_real_quote_tables_open_as_saved(shared):
    paths = sorted((shared / "data/spx-quote-tables").iterdir())
    # Each layout and language once: all 24 would take half a minute.
    for path in paths:
        day = path.name[4:12]
        if day in "20110124 20200320 20220323 20220913 20230203 20230414 20231208 20240212":
            quotes = read_quotes(path, date=day if day == "20220913" else None)
            assert (quotes["date"] == day).all()
            near = quotes[
                (np.abs(quotes["strike"] / quotes["spot"] - 1) < 0.01) & (quotes["days"] > 7)
            ]
            assert 0.1 < near["implied_vol"].median() < 0.8
