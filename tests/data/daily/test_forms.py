"""However the same closes are saved, the returns are the same."""

import gzip
import io

import numpy as np
import pandas as pd
import pytest

from scorejump.data import ReadingOptions, open_returns, read_returns

DAYS = pd.to_datetime(["2024-01-10", "2024-01-11", "2024-01-12", "2024-01-15", "2024-01-16"])
CLOSES = np.array([995.5, 1002.25, 1010.0, 998.75, 1004.5])
EXPECTED = np.diff(np.log(CLOSES))
FRAME = pd.DataFrame({"Open": CLOSES[::-1], "Close": CLOSES}, index=DAYS.rename("Date"))


def rows(template, step=1):
    """One line a day: d is the date, p the close, e the close as Europe writes it, x a decoy."""
    lines = [
        template.format(
            d=day,
            p=close,
            e=f"{close:,.2f}".translate(str.maketrans(",.", ".,")),
            spaced=f"{close:,.2f}".translate(str.maketrans(",.", "\xa0,")),
            x=decoy,
            serial=(day - pd.Timestamp("1899-12-30")).days,
            unix=int(day.timestamp()),
        )
        for day, close, decoy in zip(DAYS, CLOSES, CLOSES[::-1], strict=True)
    ]
    return "\n".join(lines[::step]) + "\n"


def assert_expected(returns, expected=EXPECTED):
    assert list(returns.index) == list(DAYS[1:])
    assert returns.index.name == "date"
    np.testing.assert_allclose(returns, expected, rtol=1e-9)


BODY = rows("{d:%Y-%m-%d},{p}")
CLEAN = "Date,Close\n" + BODY
CHINESE = "日期,开盘价,收盘价(元)\n" + rows("{d:%Y/%m/%d},{x},{p}")

FORMS = {
    "clean": CLEAN,
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")},
    "gbk": CHINESE.encode("gbk"),
    "windows-1252": ("Date;Ouverture;Clôture\n" + rows("{d:%d/%m/%Y};{x};{e} €")).encode("cp1252"),
    "other code page": ("Date,Note,Close\n" + rows("{d:%Y-%m-%d},日本、株,{p}")).encode("cp932"),
    "gzip": gzip.compress(CLEAN.encode()),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "pipes": CLEAN.replace(",", "|"),
    "spaces": CLEAN.replace(",", "   "),
    "decimal comma": "sep=;\nDatum;Schluss\n" + rows("{d:%d.%m.%Y};{e}"),
    "spaced thousands": "Date;Close\n" + rows("{d:%d.%m.%Y};{spaced}"),
    "currency": "Date,Close\n" + rows('{d:%Y-%m-%d},"US${p:,.2f}"'),
    "stray spaces": "  dATE , Open,  CLOSE \n" + rows(" {d:%Y-%m-%d} , {x}, {p} "),
    "titles": "Prices, daily\nLast,2024-01-16,1004.5\n\n# 1, 2\n" + CLEAN + "\n,\nSource: a vendor",
    "units and totals": "Date,Close\n,USD\n" + BODY + "Average,1002.2\n",
    "commented row": CLEAN + "# 2024-01-17,1\n",
    "repeated header": CLEAN + CLEAN,
    "wrapped name": 'Date,Close,"Adj\nClose"\n' + rows("{d:%Y-%m-%d},{x},{p}"),
    "no header": BODY,
    "no header, serial": rows("{serial},{p}"),
    "unknown names": "Jour,Valeur\n" + BODY,
    "row numbers": FRAME.Close.rename("SPX").reset_index().to_csv(),
    "trailing commas": CLEAN.replace("\n", ",\n"),
    "yahoo": "Date,Open,Close,Adj Close,Volume\n"
    + rows("{d:%Y-%m-%d},{x},{x},{p},100")
    + "2024-01-17,null,null,null,null\n",
    "yfinance": "Price,Close,Open\nTicker,GS,GS\nDate,,\n" + rows("{d:%Y-%m-%d},{p},{x}"),
    "yfinance by ticker": "Ticker,GS,GS\nPrice,Open,Close\nDate,,\n" + rows("{d:%Y-%m-%d},{x},{p}"),
    "quantmod": "Index,GS.Close,GS.Adjusted\n" + rows("{d:%Y-%m-%d},{x},{p}"),
    "stooq": "<TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<CLOSE>\n"
    + rows("GS.US,D,{d:%Y%m%d},000000,{x},{p}"),
    "fred": "observation_date,SP500\n2024-01-09,.\n" + BODY,
    "nasdaq": "Date,Close/Last,Volume,Open\n" + rows("{d:%m/%d/%Y},${p},100,${x}", step=-1),
    "investing": '"Date","Price","Open","Vol.","Change %"\n'
    + rows('"{d:%b %d, %Y}","{p:,.2f}","{x:,.2f}","1.2M","0.5%"', step=-1),
    "tushare": ",ts_code,trade_date,close,pre_close,pct_chg\n"
    + rows("7,510050.SH,{d:%Y%m%d},{p},{x},0.5", step=-1),
    "akshare": "日期,股票代码,开盘,收盘,涨跌幅\n" + rows("{d:%Y-%m-%d},600519,{x},{p},0.5"),
    "tongdaxin": (
        "510050 上证50ETF 日线\n   日期\t  开盘\t  收盘\n"
        + rows("{d:%Y/%m/%d},{x},{p}")
        + "数据来源:通达信\n"
    ).encode("gbk"),
    "stooq in Polish": "Data,Otwarcie,Zamkniecie,Wolumen\n" + rows("{d:%Y-%m-%d},{x},{p},9"),
    **{
        f"{close} in {page}": (f"{day};{other};{close}\n" + rows("{d:%Y-%m-%d};{x};{p}")).encode(
            page
        )
        for page, day, other, close in map(
            str.split,
            (
                "cp1250 Data Najwyższy Zamknięcie",
                "cp1251 Дата Открытие Закрытие",
                "koi8_r Дата Откр. Цена",
                "cp1254 Tarih Açılış Kapanış",
                "cp1252 Datum Öppning Stängningskurs",
                "cp932 日付 始値 終値",
                "euc_jp 日付 始値 終値",
                "cp949 날짜 시가 종가",
                "cp950 日期 開盤價 收盤價",
            ),
        )
    },
    "Russian months": ("Date;Close\n" + rows("{d.day} янв. {d.year} г.;{p}")).encode("cp1251"),
    "metatrader": rows("{d:%Y.%m.%d},00:00,{x},1011,990,{p},1500"),
    "R's row names": '"Open","Close"\n' + rows('"{d:%Y-%m-%d}",{x},{p}'),
    "R's row numbers": '"Date" "Close"\n' + rows('"{d.day}" {d:%Y-%m-%d} {p}'),
    "line break in a cell": "Date,Name,Open,Close\n" + rows('{d:%Y-%m-%d},"A\nB",{x},{p}'),
    "crsp": "PERMNO,date,TICKER,PRC,RET\n" + rows("1,{d:%Y%m%d},A,-{p},C") + "1,20240117,A,0,B",
    "codes for missing values": CLEAN + "2024-01-17,-99.99\n2024-01-18,k.A.\n2024-01-19,#WERT!\n",
}


@pytest.mark.parametrize("form", FORMS)
def test_text_forms(write, form):
    assert_expected(read_returns(write(FORMS[form])))


@pytest.mark.parametrize(
    "spelling",
    [
        "{d:%d/%m/%y}",
        "{d:%m-%d-%Y}",
        "{d:%y/%m/%d}",
        "{d:%d-%b-%y}",
        "{d:%d%b%Y}",
        "{d:%d %B %Y}",
        "{d:%a %b %d %Y}",
        "{d.year}年{d.month}月{d.day}日",
        "{d:%Y-%m-%d} 00:00:00+08:00",
        "{d:%Y-%m-%d} 23:30:00-05:00",
        "{d:%Y-%m-%d}T21:00:00.000Z",
        "{d:%m/%d/%Y} 4:00 PM EST",
        "{serial}",
        "{serial}.667",
        "{unix}",
        "{unix}000",
        "{unix}000000",
        "{d:%y%m%d}",
        "113/{d:%m/%d}",
        "{d:%Y%m%d} 160000",
        "{d:%Y%m%d}160000123",
        "{d:%Y-%m-%d} 16:00:00.123456789",
        "{d.year}년 {d.month}월 {d.day}일",
        "{d:%Y/%m/%d}(水)",
        "{d.day}. Jänner {d.year}",
        "mercredi {d.day} janv. {d.year}",
        "{d.day} de enero de {d.year}",
        "{d.day}-gen-{d:%y}",
        "{d.day} stycznia {d.year} r.",
    ],
)
def test_date_spellings(write, spelling):
    assert_expected(read_returns(write("Date,Close\n" + rows(spelling + ",{p}"))))


def test_a_month_is_not_known_by_its_first_letters_in_english(write):
    text = "Date,Close\n29. marraskuuta 2023,1\n1 Dez 2023,2\n4 déc. 2023,3\n"
    assert list(open_returns(write(text)).returns.index.month) == [12, 12]


@pytest.mark.parametrize(
    "header",
    [
        "Price,Open,,Close,\nTicker,A,B,A,B\nDate,,,,\n",
        "Date,A,,,B\n,Open,Volume,Close,Close\n",
        ",A,,,B\nDate,Open,Volume,Close,Close\n",
    ],
)
def test_merged_header_cells(write, header):
    assert_expected(read_returns(write(header + rows("{d:%Y-%m-%d},1,2,{x},{p}")), ticker="B"))


def test_polars_tables():
    polars = pytest.importorskip("polars")
    frame = polars.from_pandas(FRAME.reset_index())
    assert_expected(read_returns(frame))
    assert_expected(read_returns(frame.lazy()))


def test_two_digit_years_run_through_the_century(write):
    returns = read_returns(write("Date,Close\n12/30/99,1\n12/31/99,1.01\n01/03/00,1.02\n"))
    assert list(returns.index.year) == [1999, 2000]


@pytest.mark.parametrize("mark", ["", "NA", "n/a", "NaN", "null", ".", "--", "#N/A", "#DIV/0!"])
def test_a_missing_price_is_bridged_and_reported(write, mark):
    data = open_returns(write(CLEAN + f"2024-01-13,{mark}\n"))
    assert_expected(data.returns)
    assert "Dropped 1 row with no value under 'Close' (row 7)." in data.notes


@pytest.mark.parametrize(
    "data",
    [
        FRAME,
        FRAME.reset_index(),
        FRAME.reset_index().set_index("Date", drop=False),
        FRAME.tz_localize("Asia/Shanghai"),
        FRAME.to_period("D"),
        FRAME.astype("Float64"),
        pd.concat({"GS": FRAME}, axis=1),
        pd.concat({"GS": FRAME}, axis=1).swaplevel(axis=1),
        FRAME.Close[::-1],
        pd.Series(CLOSES, index=DAYS.date),
    ],
)
def test_pandas_objects_are_read_and_left_alone(data):
    before = data.copy()
    assert_expected(read_returns(data))
    assert data.equals(before)


def test_parquet(write):
    assert_expected(read_returns(write(FRAME.to_parquet(), "prices.parquet")))


def test_workbook_with_a_cover_sheet_and_an_offset_table(write):
    buffer = io.BytesIO()
    with pd.ExcelWriter(buffer) as workbook:
        pd.DataFrame({"About": ["An export"]}).to_excel(workbook, sheet_name="Cover", index=False)
        FRAME.to_excel(workbook, sheet_name="Prices", startrow=3, startcol=1)
    data = open_returns(write(buffer.getvalue(), "prices.xlsx"))
    assert_expected(data.returns)
    assert "The sheet 'Prices' was used." in data.notes


@pytest.mark.parametrize(
    ("name", "cell", "options"),
    [
        ("log return", lambda r: r, {}),
        ("Return", np.expm1, {}),
        ("Return", lambda r: 100 * np.expm1(r), {}),
        ("涨跌幅(%)", lambda r: 100 * np.expm1(r), {}),
        ("Return", lambda r: f"{100 * np.expm1(r)}%", {}),
        ("Return", lambda r: f"({-np.expm1(r)})" if r < 0 else np.expm1(r), {}),
        ("Return", lambda r: r, {"kind": "log-returns"}),
        ("Change %", np.expm1, {"percent": False}),
    ],
)
def test_returns_become_decimal_log_returns(write, name, cell, options):
    lines = [f"{day.date()},{cell(value)}\n" for day, value in zip(DAYS[1:], EXPECTED, strict=True)]
    assert_expected(read_returns(write(f"Date,{name}\n" + "".join(lines)), **options))


def test_returns_survive_being_saved_and_read_again(write):
    assert_expected(read_returns(write(read_returns(FRAME).to_csv())))


@pytest.mark.parametrize(
    ("columns", "options", "added"),
    [
        ({}, {}, True),
        ({}, {"dividends": False}, False),
        ({"Adj Close": CLOSES}, {}, False),
        ({"Adj Close": CLOSES[::-1], "Stock Splits": 0}, {"column": "close"}, True),
        ({"Stock Splits": 0}, {}, False),
        ({"Stock Splits": 0}, {"dividends": True}, True),
    ],
)
def test_dividends_count_once(columns, options, added):
    returns = read_returns(FRAME.assign(Dividends=[0, 0, 5, 0, 0], **columns), **options)
    expected = EXPECTED.copy()
    expected[1] = np.log((1010 + 5 * added) / 1002.25)
    assert_expected(returns, expected)
    assert ("were added" if added else "were not added") in " ".join(returns.attrs["notes"])


def test_a_dividend_on_a_day_without_a_price_counts_on_the_next(write):
    text = "Date,Close,Dividend\n2024-01-10,100,\n2024-01-11,,2\n2024-01-12,99,\n"
    assert read_returns(write(text)).tolist() == pytest.approx([np.log(1.01)])


def test_provenance_names_the_file_but_not_its_folder(write, tmp_path):
    data = open_returns(write(FORMS["decimal comma"], "kurse.csv"), ReadingOptions())
    assert (data.label, data.name, data.origin) == ("kurse.csv", None, "file")
    assert data.notes == (
        "Log returns were computed from the prices in 'Schluss'.",
        "Skipped 1 row of titles or comments.",
        "The dates in 'Datum' were read with the day first.",
        "The numbers in 'Schluss' were read with a decimal comma.",
    )
