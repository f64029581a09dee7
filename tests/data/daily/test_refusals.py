"""What cannot be settled from the file is refused, and the mend that is named works."""

import gzip
import io
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scorejump.data import open_returns, read_returns
from scorejump.data.tables import files
from scorejump.errors import InputError

START = "Date,Close\n2024-01-02,100\n"
END = "2024-01-04,102\n2024-01-05,103\n"
RISE = np.log(1.01)


def two_sheets():
    buffer = io.BytesIO()
    with pd.ExcelWriter(buffer) as workbook:
        for sheet, close in (("A", 105), ("B", 101)):
            frame = pd.DataFrame({"Date": ["2024-01-02", "2024-01-03"], "Close": [100, close]})
            frame.to_excel(workbook, sheet_name=sheet, index=False)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("content", "message", "mend"),
    [
        ("Date,Close\n02/01/2024,100\n03/01/2024,101", "row 2.*--day-first", {"day_first": True}),
        ("Date,Close\n01.02.2024,100\n01.03.2024,101", "--month-first", {"day_first": False}),
        ("Date,A,B\n2024-01-02,1,100\n2024-01-03,2,101", "'A', 'B'.*--column", {"column": "b"}),
        ("Date,Close,Close\n2024-01-02,100,1\n2024-01-03,101,2", "--column", {"column": "Close"}),
        ("Date,A,B\n2024-01-02,1,100\n2024-01-03,2,101", "'A', 'B'", {"ticker": "B"}),
        (
            "Date,Symbol,Close\n2024-01-02,A,1\n2024-01-02,B,100\n2024-01-03,B,101",
            "'A', 'B'.*--ticker",
            {"ticker": "b"},
        ),
        (
            "Price,Close,Close\nTicker,A,B\nDate,,\n2024-01-02,1,100\n2024-01-03,2,101",
            "'A', 'B'.*--ticker",
            {"ticker": "B"},
        ),
        (
            "From,To,Close\n2024-01-01,2024-01-02,100\n2024-01-02,2024-01-03,101",
            "'From', 'To'.*--date-column",
            {"date_column": "To"},
        ),
        (
            "Date;Close\n2024-01-02;100\n2024-01-03;101,000",
            "row 3.*--decimal-comma",
            {"decimal_comma": True},
        ),
        ("Date,X\n2024-01-02,-0.02\n2024-01-03,0.01", "simple or log.*--kind", {"kind": "returns"}),
        ("Date,Return %\n2024-01-03,0.01", "--percent or --decimal", {"percent": False}),
        (
            "Date,Open,Закрытие\n2024-01-02,1,100\n2024-01-03,2,101".encode("utf-16")[:-1],
            "not utf-16 text.*--encoding",
            None,
        ),
        (two_sheets(), "'A', 'B'.*--sheet", {"sheet": "B"}),
        (START + "2024-01-02,101\n" + END, "rows 2 and 3 are both dated 2024-01-02", None),
        (START + "2024-01-03,0\n" + END, "row 3 has the price '0'", None),
        (START + "2024-01-03,-1\n" + END, "row 3 has the price '-1'", None),
        (START + "2024-01-03,1O1\n" + END, "row 3, '1O1' under 'Close' is not a number", None),
        (START + "2024-01-03,1e999\n" + END, "row 3.*not a number", None),
        (START + "2024-02-30,101\n" + END, "row 3, '2024-02-30' is not a date", None),
        (START + "2024-01-03;101\n" + END, "row 3.*is not a date", None),
        (
            ",Close,Close\n,A,\nDate,,\n2024-01-02,100,1\n2024-01-03,101,2",
            "--ticker",
            {"ticker": "A"},
        ),
        (START + ",101\n" + END, "row 3.*is not a date", None),
        (START + END + "2024-01-,101\n", "row 5.*is not a date", None),
        (START + "2024-01-03,1,001.5\n" + END, "row 3 has 3 cells", None),
        (START + '2024-01-03,"101\n' + END, "row 3 opens a quotation mark", None),
        (START + END + "Date,Open\n2024-01-08,1\n", "row 5 begins a second table", None),
        ("Date Adj Close Volume\n2024-01-02 100 7\n2024-01-03 101 8", "row 2 has 3 cells", None),
        ("Date,Close\n13/01/2024,1\n14/01/2024,2\n01/15/2024,3", "row 4.*day first", None),
        ("Date;Close\n2024-01-02;1.5\n2024-01-03;1,6", "row 3.*decimal point", None),
        ("Date,Return\n2024-01-02,1%\n2024-01-03,0.01", "row 3 has no percent sign", None),
        ("Date,Return\n2024-01-02,1%\n2024-01-03,-150%", "row 3.*loss of everything", None),
        ("Date,Close,Div\n2024-01-02,1,0\n2024-01-03,1,-1", "row 3.*dividend below zero", None),
        ("Date,Strike,Last\n2024-01-02,100,2\n2024-01-03,100,3", "option quotes", None),
        ("Date,Volume\n2024-01-02,100\n2024-01-03,101", "no closing prices", None),
        ("Date,Close\n2024-01-02,\n2024-01-03,", "no values under 'Close'", None),
        ("Close\n100\n101\n", "both a date and a number", None),
        (START, "prices on two days", None),
        ("Date,Close\n", "no rows under the header", None),
        ("", "empty", None),
        (gzip.compress(START.encode())[:-9], "gzip file is damaged", None),
        (two_sheets()[:500], "damaged workbook", None),
        (b"PAR1 and no more", "parquet file is damaged", None),
        (b"\xd0\xcf\x11\xe0", "old xls", None),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "zero bytes", None),
    ],
    ids=lambda value: value[:40] if isinstance(value, str) else "",
)
def test_refusal_names_the_file_and_the_cause(write, content, message, mend):
    path = write(content)
    with pytest.raises(InputError, match=f"^prices.csv: .*{message}"):
        read_returns(path)
    if mend:
        assert read_returns(path, **mend)["2024-01-03"] == pytest.approx(RISE)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"column": "Shut"}, "no column 'Shut'. Choose from 'Date', 'Close'"),
        ({"column": "Date"}, "holds the dates"),
        ({"kind": "levels"}, "'prices', 'returns', 'log-returns'"),
        ({"day_first": "False"}, "True, False or None"),
        ({"encoding": "klingon"}, "not an encoding"),
        ({"sheet": "A"}, "not a workbook"),
        ({"percent": True}, "taken for prices"),
        ({"dividends": True}, "no dividends"),
    ],
)
def test_an_override_that_does_not_fit_is_refused(write, options, message):
    with pytest.raises(InputError, match=message):
        read_returns(write(START + END), **options)


def test_a_named_encoding_is_used(write):
    path = write("Date,Макс,Цена\n2024-01-02,1,100\n2024-01-03,2,101".encode("cp1251"))
    assert read_returns(path, encoding="cp1251", column="Цена").tolist() == pytest.approx([RISE])


def test_sources_that_are_not_tables(tmp_path):
    with pytest.raises(InputError, match="cannot open"):
        read_returns(tmp_path)
    with pytest.raises(InputError, match=r"no file or return series 'sp5000'.*sp500-long"):
        open_returns("sp5000")
    with pytest.raises(InputError, match="not list"):
        read_returns([100, 101])
    with pytest.raises(InputError, match="holds dates"):
        read_returns(pd.Series([100.0, 101.0]))


@pytest.mark.parametrize(
    "content",
    [
        (START + END * 1000).encode(),
        gzip.compress((START + END * 1000).encode()),
        two_sheets(),
        pd.DataFrame({"Close": np.ones(5000)}).to_parquet(),
    ],
    ids=["csv", "gzip", "xlsx", "parquet"],
)
def test_the_size_limit_applies_to_the_unpacked_contents(write, monkeypatch, content):
    monkeypatch.setattr(files, "SIZE_LIMIT", 10_000)
    with pytest.raises(InputError, match=r"limit of 0\.01 MB"):
        read_returns(write(content))


def test_control_characters_do_not_reach_a_note(write):
    data = open_returns(write("Date,A\x1b[2J\n2024-01-02,100\n" + END, "a\nb.csv"))
    assert data.label == "a b.csv"
    assert "'A [2J'" in data.notes[0]


NAMES = st.sampled_from(["Close", "Adj Close", "Return", "Dividend", "Ticker", "Date", "X", ""])
ODD = st.sampled_from(["", "0", "-1", "1,234", "5%", "NA", '"', "#", "1e308", "45300", "1/2/03"])
CELLS = st.one_of(st.floats(1, 2).map(str), ODD, NAMES, st.text(max_size=3))
DATES = st.one_of(st.dates().map(str), st.dates().map(str), CELLS)


@st.composite
def near_tables(draw):
    """Random text is refused at once, so most examples are tables with something wrong."""
    width = draw(st.integers(1, 3))
    cells = draw(st.sampled_from([CELLS, st.floats(1, 2).map(str)]))
    rows = draw(st.lists(st.tuples(*[NAMES] * (width + 1)), max_size=2))
    rows += [("Date", *draw(st.tuples(*[NAMES] * width)))] * draw(st.integers(0, 1))
    rows += draw(st.lists(st.tuples(DATES, *[cells] * width), min_size=2, max_size=6))
    return "\n".join(map(draw(st.sampled_from(",;\t ")).join, rows)).encode()


@settings(max_examples=300, derandomize=True, deadline=None, database=None)
@given(content=st.one_of(st.text().map(str.encode), st.binary(), near_tables(), near_tables()))
def test_any_text_gives_returns_or_a_clear_error(tmp_path_factory, content):
    path = tmp_path_factory.getbasetemp() / "any.csv"
    path.write_bytes(content)
    try:
        returns = open_returns(path).returns
    except InputError as error:
        assert str(error).startswith("any.csv: ")
        assert str(error).isprintable()
    else:
        assert len(returns) and np.isfinite(returns).all()
        assert returns.index.is_unique and returns.index.is_monotonic_increasing


@pytest.mark.skipif(sys.platform != "linux", reason="it reads its size from /proc")
def test_a_long_panel_is_read_within_ten_times_its_size(write):
    days = pd.bdate_range("2000-01-03", periods=4000).strftime("%Y-%m-%d").tolist()
    rows = [
        f"{day},T{t},{100 + at % 7}.{at}{t}\n" for t in range(120) for at, day in enumerate(days)
    ]
    path = write("date,ticker,close\n" + "".join(rows))
    script = """if True:
        import os, resource, sys
        from scorejump.data import read_returns
        size = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (size + 10 * os.path.getsize(sys.argv[1]),) * 2)
        print(len(read_returns(sys.argv[1], ticker="T7")))
    """
    done = subprocess.run([sys.executable, "-c", script, path], capture_output=True, text=True)
    assert done.stdout == "3999\n", done.stderr
