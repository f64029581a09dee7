import io
import json
import unicodedata
from dataclasses import asdict

import pytest

import scorejump as sj
from scorejump.cli import main
from scorejump.publish import findings
from scorejump.publish.reference import reference_page
from scorejump.report.checks import PAPERS, Check
from scorejump.resources import ROOT

CLAIM = "SDSDJ prices best in sample"


def check(verdict, claim=CLAIM, paper="shi"):
    return Check(PAPERS[paper], "Table 7", claim, "SDSDJ-1", "a|b*", verdict, "data", "paper")


@pytest.mark.parametrize(
    ("verdict", "heading"),
    [
        ("reproduced", "What reproduces"),
        ("close", "What reproduces"),
        ("differs", "What does not"),
        ("not comparable", "What this run cannot decide"),
    ],
)
def test_a_headline_stands_under_its_computed_verdict(verdict, heading):
    text = findings.summary([check(verdict), check("differs", "A minor claim")])
    assert text.startswith(f"## {heading}\n\n- {CLAIM}.")
    assert "minor" not in text


def test_other_data_give_neither_a_summary_nor_evidence():
    checks, page = [check("not comparable")], "{{ evidence shi: SDSDJ prices * }}"
    assert "no verdicts" in findings.summary(checks)
    assert "did not run" in findings.with_evidence(page, checks)
    assert r"a\|b\*" in findings.with_evidence(page, [check("differs")])
    assert "did not run" in findings.with_evidence(page, [check("differs", paper="pan")])


def test_the_findings_come_from_a_scorecard_on_disk(tmp_path):
    with pytest.raises(sj.InputError, match="scorejump build"):
        findings.read_scorecard(tmp_path)
    (tmp_path / "scorecard.json").write_text('[{"paper": 1}]')
    with pytest.raises(sj.InputError, match="not the scorecard"):
        findings.read_scorecard(tmp_path)
    (tmp_path / "scorecard.json").write_text(json.dumps([asdict(check("differs"))]))
    page = findings.findings_page(findings.read_scorecard(tmp_path))
    assert rf"| Table 7 | {CLAIM} | SDSDJ-1 | a\|b\* | differs |" in page


def card(**changes):
    return json.dumps([asdict(check("differs")) | changes], ensure_ascii=False)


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
    assert findings.read_scorecard(tmp_path) == [check("differs")]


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
    ],
)
def test_a_damaged_scorecard_is_refused_with_the_cause(tmp_path, content, cause):
    (tmp_path / "scorecard.json").write_bytes(content)
    with pytest.raises(sj.InputError, match=cause):
        findings.read_scorecard(tmp_path)


def test_checks_of_an_unknown_paper_do_not_vanish_in_silence(tmp_path):
    (tmp_path / "scorecard.json").write_bytes(card(paper="Shi (2025)").encode())
    with pytest.warns(sj.DataWarning, match="Shi .* left out"):
        findings.read_scorecard(tmp_path)


def test_the_page_is_printed_in_utf8_whatever_the_locale(tmp_path, monkeypatch):
    (tmp_path / "scorecard.json").write_bytes(card().encode())
    with io.TextIOWrapper(io.BytesIO(), "ascii", write_through=True) as stream:
        monkeypatch.setattr("sys.stdout", stream)
        with pytest.raises(SystemExit):
            main(["findings", str(tmp_path)])
        assert "Härdle".encode() in stream.buffer.getvalue()


def test_every_headline_and_erratum_names_a_row_of_the_published_findings():
    lines = (ROOT / "docs" / "findings.md").read_text("utf-8").splitlines()
    checks, paper = [], ""
    for line in lines:
        paper = line.removeprefix("## ") if line.startswith("## ") else paper
        if line.startswith("| "):
            checks.append(Check(paper, "", line.split(" | ")[1], "", "", "differs", "", ""))
    errata = findings.evidence_patterns((ROOT / "book" / "errata.md").read_text("utf-8"))
    for key, patterns in [*findings.headline_patterns().items(), *errata]:
        assert not [each for each in patterns if not findings.matching(checks, key, [each])]


def test_the_reference_has_every_public_name():
    page = reference_page()
    assert not [name for name in sj.__all__ if f"### `{name}`" not in page]
    assert "`forecast(horizon=5" in page


def test_the_reference_sets_equations_as_code_and_sentences_as_prose():
    code = "".join(reference_page().split("```")[1::2])
    assert "psi' = omega_h" in code
    assert "Each component follows" not in code
