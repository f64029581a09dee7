from dataclasses import replace

import pytest

from scorejump.cli import main
from scorejump.publish.agreement import agreement
from scorejump.publish.errata import with_evidence
from scorejump.publish.findings import findings_page
from scorejump.publish.scorecard import Scorecard, scorecard_page
from scorejump.publish.scorecard_json import write_scorecard
from scorejump.publish.summary import claims_here, summary
from scorejump.report.checks import PAPERS, Check
from scorejump.report.claims import NEEDS_FULL_SIZE
from scorejump.report.verdicts import unlinked


def check(name, verdict="differs", **more):
    found = Check(PAPERS["shi"], "Table 7", f"Claim {name}", "SDJ", "a|b*", verdict, "x", "paper")
    return replace(found, id=name, **more)


def set_aside(name, reason, **more):
    return check(name, "not comparable", reason=reason, **more)


WITHHELD = {"replicated": NEEDS_FULL_SIZE, "profile": "quick"}


@pytest.mark.parametrize("reason", ["other data", "undecided", "nothing to test"])
def test_a_headline_is_shown_by_its_reason_and_a_detail_is_not_shown(reason):
    text = summary([set_aside("head", reason, headline=True), check("minor")])
    assert f">{reason}</span> **Claim head.**" in text
    assert "not comparable" not in text
    assert "minor" not in text


def test_one_cause_is_one_finding():
    effects = [check(f"effect{number}", follows_from="cause") for number in range(3)]
    checks = [check("head", headline=True, reply="It is noise"), *effects, check("cause")]
    text = summary(checks)
    assert text.count("\n- ") == 2
    assert "It is noise" in text
    names = [each.id for each in checks]
    card = Scorecard(checks, dict.fromkeys(names, "one"), dict.fromkeys(names, "place"))
    rows = [
        line for line in scorecard_page(card).splitlines() if "Claim " in line and "id=" in line
    ]
    assert [line.split('"')[1] for line in rows] == ["head", "cause", *names[1:4]]
    assert ["↳" in line for line in rows] == [False, False, True, True, True]


def test_an_undecided_ranking_says_what_the_papers_own_criterion_finds():
    row = set_aside("head", "undecided", outcome="undecided", recurs=True)
    assert "By the point estimates alone it would hold" in findings_page([row])
    assert "it would fail" in findings_page([replace(row, recurs=False)])


def test_other_data_give_neither_a_summary_nor_evidence():
    checks, page = [set_aside("a", "other data", headline=True)], "{{ evidence a b }}"
    assert "no verdicts" in summary(checks)
    assert "did not run" in with_evidence(page, checks)
    assert r"a\|b\*" in with_evidence(page, [check("b")])
    assert "did not run" in with_evidence(page, [check("c")])


def test_a_report_lists_only_the_headlines_tested_on_the_users_series():
    mine = {"headline": True, "data": "eth.csv"}
    checks = [
        set_aside("tested", "other data", outcome="fails", **mine),
        set_aside("waiting", "other data", **mine, **WITHHELD),
        set_aside("figure", "other data", **mine),
        check("simulated", headline=True, outcome="fails"),
    ]
    text = claims_here(checks, "eth.csv", unlinked)
    assert ">fails</span> Claim tested" in text
    assert "can judge these:\n\n- Claim waiting." in text
    assert "figure" not in text
    assert "simulated" not in text


def test_two_builds_differ_by_a_verdict_or_an_outcome_but_not_by_what_one_withholds():
    first = [check("same"), check("moved"), check("quick"), check("only")]
    second = [check("same", replicated="c"), check("moved", "close")]
    first.append(set_aside("outcome", "other data", outcome="holds"))
    second += [set_aside("quick", "undecided", **WITHHELD), replace(first[-1], outcome="fails")]
    found = agreement(first, second)
    assert [pair[0].id for pair in found.changed] == ["moved", "outcome"]
    assert (len(found.shared), found.alone) == (3, ["only"])


def test_the_command_compares_two_builds(tmp_path, capsys):
    write_scorecard([check("a", headline=True), check("b")], tmp_path / "one.json")
    write_scorecard([check("a", headline=True), check("b", "close")], tmp_path / "two.json")
    with pytest.raises(SystemExit):
        main(["findings", str(tmp_path / "one.json"), "--against", str(tmp_path / "two.json")])
    assert "1 of 1 headlines, and on 1 of the 2 rows" in capsys.readouterr().out
