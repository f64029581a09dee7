import json
from dataclasses import asdict

import pytest

import scorejump as sj
from scorejump.publish import findings
from scorejump.publish.reference import reference_page
from scorejump.report.checks import PAPERS, Check
from scorejump.resources import ROOT

CLAIM = "SDSDJ prices best in sample"


def check(verdict, claim=CLAIM, paper="shi"):
    return Check(PAPERS[paper], "Table 7", claim, "SDSDJ-1", "a|b*", verdict, "data", "paper")


@pytest.mark.parametrize(
    ("verdict", "heading"),
    [("reproduced", "What reproduces"), ("close", "What reproduces"), ("differs", "What does not")],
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
