import html
import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.myst_role import myst_role_plugin

from scorejump.report.checks import grade, last_digit
from scorejump.report.text import fixed, literal, number, percent, symbol

MARKDOWN = MarkdownIt().use(dollarmath_plugin).use(myst_role_plugin)


@given(st.text("ab1 \n<>&*_`$[](){}\\|#!:-\"'价", min_size=1))
def test_literal_text_renders_as_itself(text):
    rendered = re.sub("^<p>|</p>\n$", "", MARKDOWN.render(literal(text)))
    assert "<" not in rendered
    assert html.unescape(rendered) == " ".join(text.split())


@pytest.mark.parametrize(
    ("value", "text"),
    [(0.09996, "0.100"), (-8.77e-5, "−8.77×10⁻⁵"), (25082.76, "25,083"), (np.nan, "–"), (0, "0")],
)
def test_numbers(value, text):
    assert number(value) == text


def test_a_column_or_a_table_is_written_cell_by_cell():
    table = pd.DataFrame({"a": [0.125, -2.0], "b": [np.nan, 1234.5]})
    assert fixed(table, 1).to_numpy().tolist() == [["0.1", "–"], ["−2.0", "1,234.5"]]
    assert percent(table["a"], decimals=1).to_dict() == {0: "12.5%", 1: "−200.0%"}


def test_symbols():
    assert symbol("beta_h_chi").replace(" ", "") == r"$\beta_{h\chi}$"


def test_verdicts():
    assert [last_digit(each) for each in ("-0.610", "8e-05")] == pytest.approx([1e-3, 1e-5])
    verdicts = [grade(gap, 0.1, 2) for gap in (-0.05, 1, -3, np.nan)]
    assert verdicts == ["reproduced", "close", "differs", "differs"]
