import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

from scorejump.data import read_quotes
from scorejump.errors import DataWarning, InputError

SPOT, RATE, YIELD, VOLATILITY = 2900.0, 0.03, 0.01, 0.2
YEARS = 51 / 365
STRIKES = (2800, 2850, 2900, 2950, 3000)
PLAIN = "date,expiry,kind,strike,bid,ask,spot\n"
ROW = "2019-05-01,2019-06-21,call,2900,50,51,2900\n"


def price(strike, kind):
    sign, deviation = 1 if kind == "call" else -1, VOLATILITY * YEARS**0.5
    d = (np.log(SPOT / strike) + (RATE - YIELD) * YEARS) / deviation + deviation / 2
    asset = SPOT * np.exp(-YIELD * YEARS) * norm.cdf(sign * d)
    return sign * (asset - strike * np.exp(-RATE * YEARS) * norm.cdf(sign * (d - deviation)))


def market(strike, kind):
    return f"{price(strike, kind) - 0.5:.8f},{price(strike, kind) + 0.5:.8f}"


def long(header, row):
    return header + "".join(
        row.format(k=k, kind=kind, letter=kind[0].upper(), market=market(k, kind)) + "\n"
        for kind in ("call", "put")
        for k in STRIKES
    )


def wide(header, row):
    return header + "".join(
        row.format(k=k, call=market(k, "call"), put=market(k, "put")) + "\n" for k in STRIKES
    )


def chain():
    rows = [(kind, k, price(k, kind)) for kind in ("call", "put") for k in STRIKES]
    frame = pd.DataFrame(rows, columns=["kind", "strike", "price"])
    return frame.assign(date="2019-05-01", expiry="2019-06-21", spot=SPOT)


def contracts(**columns):
    usual = {"date": "2019-05-01", "expiry": "2019-06-21", "kind": "put", "strike": 95, "spot": 100}
    return pd.DataFrame(
        {name: pd.Series(value) for name, value in (usual | columns).items()}
    ).ffill()


LAYOUTS = {
    "plain": long(PLAIN, "2019-05-01,2019-06-21,{kind},{k},{market},2900"),
    "european": long(PLAIN, "01.05.2019,21.06.2019,{kind},{k},{market},2900")
    .replace(",", ";")
    .replace(".", ",")
    .replace(",05,", ".05.")
    .replace(",06,", ".06."),
    "2019 files": long(
        "underlying,underlying_last,optionroot,type,expiration,quotedate,strike,last,bid,ask\n",
        "SPX,2900,SPXW190621{letter}0{k}000,{kind},06/21/2019,05/01/2019,{k},1,{market}",
    ),
    "yfinance": long(
        "contractSymbol,lastTradeDate,strike,lastPrice,bid,ask,expiration\n",
        "SPXW190621{letter}0{k}000,2019-04-02 16:45:44+00:00,{k},1,{market},2019-06-21",
    ),
    "OptionMetrics": long(
        "secid,date,exdate,cp_flag,strike_price,best_bid,best_offer,volume\n",
        "108105,20190501,20190621,{letter},{k}000,{market},7",
    ),
    "OptionMetrics, already divided": long(
        "date,exdate,cp_flag,strike_price,best_bid,best_offer\n",
        "01MAY2019,21JUN2019,{letter},{k},{market}",
    ),
    "Cboe": wide(
        '\nS&P 500,Last: 2900,Change: 2\n"Date: May 1, 2019 at 4:15 PM EDT",Bid: 1,Ask: 2\n'
        "Expiration Date,Calls,Last Sale,Bid,Ask,Strike,Puts,Last Sale,Bid,Ask\n",
        "Fri Jun 21 2019,SPXW190621C0{k}000,0,{call},{k},SPXW190621P0{k}000,0,{put}",
    ),
    "optionsDX": wide(
        "[QUOTE_READTIME], [QUOTE_DATE], [UNDERLYING_LAST], [EXPIRE_DATE], [C_SIZE], [C_BID], "
        "[C_ASK], [STRIKE], [P_BID], [P_ASK], [P_VOLUME], [STRIKE_DISTANCE]\n",
        "2019-05-01 16:00, 2019-05-01, 2900, 2019-06-21, 1 x 2, {call}, {k}, {put}, , 5",
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_back_the_rate_the_forward_and_the_volatility(write, layout):
    date = "2019-05-01" if layout == "yfinance" else None
    quotes = read_quotes(write(LAYOUTS[layout]), date=date)
    assert list(quotes["kind"]) == ["call"] * 5 + ["put"] * 5
    assert list(quotes["strike"]) == list(STRIKES) * 2
    assert (quotes["date"] == "2019-05-01").all()
    # 37 weekdays, less Memorial Day.
    assert (quotes[["days", "steps"]] == [51, 36]).all(axis=None)
    np.testing.assert_allclose(quotes["discount"], np.exp(-RATE * YEARS), rtol=1e-9)
    np.testing.assert_allclose(quotes["forward"], SPOT * np.exp((RATE - YIELD) * YEARS), rtol=1e-9)
    np.testing.assert_allclose(quotes["implied_vol"], VOLATILITY, rtol=1e-8)
    np.testing.assert_allclose(quotes["spot"], SPOT, rtol=2e-3)


def test_a_stale_quote_does_not_move_parity():
    quotes = chain()
    quotes.loc[0, "price"] += 30
    np.testing.assert_allclose(read_quotes(quotes)["implied_vol"][1:], VOLATILITY)


def test_rates_serve_where_there_are_no_pairs():
    rate = pd.Series([RATE, 0.2], pd.to_datetime(["2019-04-29", "2019-05-02"]))
    quotes = read_quotes(chain().query("kind == 'put'"), rate=rate, dividend_yield=YIELD)
    np.testing.assert_allclose(quotes["implied_vol"], VOLATILITY)


def test_an_expiry_without_pairs_borrows_the_days_rates():
    lone = contracts(expiry="2020-04-30", spot=SPOT)
    last = read_quotes(pd.concat([chain(), lone], ignore_index=True)).iloc[-1]
    assert last["forward"] == pytest.approx(SPOT * np.exp(RATE - YIELD))


def test_contracts_without_prices_keep_their_rows_and_say_what_was_assumed():
    quotes = read_quotes(contracts(strike=[95, 90, 95]))
    assert list(quotes["strike"]) == [95, 90, 95]
    assert (quotes[["forward", "discount", "no_vol_reason"]] == [100, 1, "no price"]).all(axis=None)
    assert any("no rate given, 0" in note for note in quotes.attrs["notes"])


def test_given_columns_are_kept():
    quotes = read_quotes(chain().assign(forward=2910.0, discount=0.98, steps=30))
    assert (quotes[["forward", "discount", "steps"]] == [2910, 0.98, 30]).all(axis=None)


def test_steps_for_morning_saturday_and_holiday_expiries():
    quotes = read_quotes(
        contracts(
            date="2014-04-09",
            expiry=["2014-04-11", "2014-04-11", "2014-04-12", "2014-04-19", "2014-04-09"],
            root=["SPXW", "SPX", "SPX", "SPX", "SPX"],
        )
    )
    # The 18th was Good Friday, so that contract settled at Thursday's open.
    assert list(quotes["steps"]) == [2, 1, 1, 5, 0]
    assert list(read_quotes(contracts(am_settlement=[0, 1]))["steps"]) == [36, 35]


def test_other_calendars_and_closed_days():
    golden_week = contracts(date="2019-09-29", expiry=["2019-10-09", "2045-01-04"])
    quotes = read_quotes(golden_week, calendar="XSHG")
    assert (quotes["date"][0], quotes["steps"][0]) == (pd.Timestamp("2019-09-27"), 3)
    assert 6100 < quotes["steps"][1] < 6600
    assert any("every weekday" in note for note in quotes.attrs["notes"])


def test_reasons_and_reading_its_own_output(write):
    quotes = read_quotes(
        contracts(
            strike=[95, 96, 97, 120, 98],
            bid=[1, 2, 0, 5, 1],
            ask=[2, 1, 0, 6, 2],
            expiry=["2019-06-21"] * 4 + ["2019-05-01"],
        )
    )
    assert list(quotes["no_vol_reason"]) == [
        *("", "bid above ask", "no price"),
        *("at or below intrinsic value", "expires on the quote date"),
    ]
    pd.testing.assert_frame_equal(read_quotes(quotes), quotes)
    pd.testing.assert_frame_equal(read_quotes(write(quotes.to_csv())), quotes)


def test_a_folder_or_a_list_is_one_panel(write):
    first = write(PLAIN + ROW, "panel/a.csv")
    second = write(
        PLAIN + ROW + ROW.replace("05-01", "05-08") + "Total,,,5800,100\nBy me\n", "panel/b.csv"
    )
    write("About these files", "panel/README.md")
    assert list(read_quotes(first.parent)["days"]) == [51, 44]
    assert list(read_quotes([second, first])["days"]) == [51, 44]


def test_doubtful_panels_warn(write):
    with pytest.warns(DataWarning, match="quoted differently"):
        read_quotes(write(PLAIN + ROW + ROW.replace("51", "52")))
    with pytest.warns(DataWarning, match="spot is 290 but"):
        read_quotes(chain(), spot=290)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("call", "straddle", "row 3, 'straddle' under 'kind' is not call or put"),
        ("call,2900", "call,", "row 3, '' under 'strike' is not a strike"),
        ("call,2900", "call,-5", "row 3, '-5' under 'strike' is not above zero"),
        ("50", "5o", "row 3, '5o' under 'bid' is not a number"),
        ("2019-06-21", "June", "row 3, 'June' under 'expiry' is not a date"),
    ],
)
def test_a_bad_cell_is_named(write, old, new, message):
    with pytest.raises(InputError, match=f"^prices.csv: in {message}"):
        read_quotes(write(PLAIN + ROW + ROW.replace(old, new) + ROW))


@pytest.mark.parametrize(
    ("frame", "options", "message"),
    [
        (contracts().drop(columns="date"), {}, "on which day.* --date"),
        (contracts().drop(columns="spot"), {}, "no spot for 2019-05-01.* --spot"),
        (contracts().drop(columns="kind"), {}, "tells calls from puts"),
        (contracts().drop(columns="strike"), {}, "holds the strike"),
        (contracts(date="01/05/2019", expiry="02/06/2019"), {}, "cannot be told apart"),
        (contracts(ticker=["SPX", "NDX"]), {}, "one underlying"),
        (contracts(bid=1, calls="A", puts="B").drop(columns="kind"), {}, "belong to either"),
        (contracts(bid=1), {}, "only one side"),
        (contracts(date=["2019-05-01", "2019-05-02"]), {"spot": 100}, "several dates"),
        (contracts(), {"rate": 2.4}, "0.02 for 2%"),
        (
            contracts(),
            {"date": "2019-05-02"},
            "no quotes of 2019-05-02.* nearest day is 2019-05-01",
        ),
        (contracts(expiry="2019-04-01"), {}, "every contract expired"),
        (contracts().drop(columns="expiry"), {}, "holds the expiry.* --expiry"),
        (contracts(), {"ticker": "SPX"}, "No column names the underlying"),
        (contracts(), {"columns": {"cost": "spot"}}, "no column can be chosen as 'cost'"),
        (contracts(), {"columns": {"price": "Mark"}}, "no column 'Mark'.* --quote-column"),
        (contracts(), {"calendar": "Mars"}, "no calendar 'Mars'"),
    ],
)
def test_refusals(frame, options, message):
    with pytest.raises(InputError, match=message):
        read_quotes(frame, **options)
