import io
import json
import unicodedata
from dataclasses import asdict

import pytest

import scorejump as sj
from scorejump.cli import main
from scorejump.publish.findings import findings_page
from scorejump.publish.scorecard_json import read_scorecard, write_scorecard
from scorejump.report.checks import PAPERS, Check, Variation

RELEASED = {
    "paper": PAPERS["shi"],
    "item": "Table 7",
    "claim": "SDSDJ prices best in sample",
    "published": "SDSDJ-1",
    "replicated": 4.31,
    "verdict": "not comparable",
    "data": "SSE 50 ETF",
    "profile": "paper",
}
CHECK = Check(
    **RELEASED,
    id="shi-best",
    reason="undecided",
    interval=(-1.0, 2.0),
    robustness=(Variation("Calls alone", "ahead", "holds"),),
)


def test_what_is_written_is_read(tmp_path):
    with pytest.raises(sj.InputError, match="scorejump build"):
        read_scorecard(tmp_path)
    write_scorecard([CHECK], tmp_path / "scorecard.json")
    assert read_scorecard(tmp_path) == [CHECK]


def test_a_file_of_version_1_opens_whole_and_keeps_its_headlines(tmp_path):
    detail = RELEASED | {"claim": "SDJ: overall error", "verdict": "close"}
    rows = [RELEASED, detail, detail]
    (tmp_path / "scorecard.json").write_text(json.dumps(rows))
    checks = read_scorecard(tmp_path)
    assert [{key: getattr(each, key) for key in RELEASED} for each in checks] == rows
    assert [each.headline for each in checks] == [True, False, False]
    assert len({each.id for each in checks}) == 3
    assert "- *not comparable:* **SDSDJ prices best in sample.**" in findings_page(checks)


def card(**changes):
    return json.dumps([asdict(CHECK) | changes], ensure_ascii=False)


@pytest.mark.parametrize(
    "content",
    [
        card().encode("utf-16"),
        card().encode("utf-8-sig"),
        unicodedata.normalize("NFD", card()).encode(),
        card(remark="seen").encode(),
        card(item="Table\x1b7").encode(),
    ],
)
def test_a_scorecard_that_was_saved_again_reads_the_same(tmp_path, content):
    (tmp_path / "scorecard.json").write_bytes(content)
    assert read_scorecard(tmp_path) == [CHECK]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (card().encode("cp1252"), "line 1 is not utf-8"),
        (b"[\n// remark\n]", "not JSON at line 2"),
        (b"{}", "a list of objects"),
        (b'[{"paper": "Pan"}]', "check 1 lacks 'item'"),
        (card(claim=None).encode(), "claim is null, not text"),
        (card(replicated=[1]).encode(), "not a number or text"),
        (card(verdict="Differs").encode(), "verdict is 'Differs'"),
        (card(profile="quick.").encode(), "profile is 'quick.'"),
        (card(reason="unknown").encode(), "reason is 'unknown'"),
        (card(headline="false").encode(), "not true or false"),
        (card(interval=[1]).encode(), "not two numbers"),
        (card(robustness=[{"choice": "a"}]).encode(), "robustness of check 1 lacks 'replicated'"),
        (card(robustness=[3]).encode(), "robustness of check 1 lacks"),
        (card(version=3).encode(), "Upgrade scorejump"),
        (json.dumps([asdict(CHECK)] * 2).encode(), "check 2 repeats the id"),
    ],
)
def test_a_damaged_scorecard_is_refused_with_the_cause(tmp_path, content, cause):
    (tmp_path / "scorecard.json").write_bytes(content)
    with pytest.raises(sj.InputError, match=cause):
        read_scorecard(tmp_path)


def test_checks_of_an_unknown_paper_do_not_vanish_in_silence(tmp_path):
    (tmp_path / "scorecard.json").write_bytes(card(paper="Shi (2025)").encode())
    with pytest.warns(sj.DataWarning, match="Shi .* left out"):
        read_scorecard(tmp_path)


def test_the_page_is_printed_in_utf8_whatever_the_locale(tmp_path, monkeypatch):
    (tmp_path / "scorecard.json").write_bytes(card().encode())
    with io.TextIOWrapper(io.BytesIO(), "ascii", write_through=True) as stream:
        monkeypatch.setattr("sys.stdout", stream)
        with pytest.raises(SystemExit):
            main(["findings", str(tmp_path)])
        assert "Härdle".encode() in stream.buffer.getvalue()
