"""The committed results of the full build, and the quick build beside them."""

import re

import pytest

from scorejump.publish.agreement import agreement
from scorejump.publish.errata import cited
from scorejump.publish.findings import findings_page
from scorejump.publish.scorecard_json import read_scorecard
from scorejump.report.checks import PAPERS
from scorejump.report.claims import NEEDS_FULL_SIZE
from scorejump.resources import ROOT

QUICK = ROOT / "_build" / "scorecard.json"


@pytest.fixture(scope="module")
def published():
    return read_scorecard(ROOT / "docs" / "scorecard.json")


def test_the_findings_are_those_of_the_scorecard(published):
    assert (ROOT / "docs" / "findings.md").read_text("utf-8") == findings_page(published)
    assert {check.profile for check in published} == {"paper"}
    assert NEEDS_FULL_SIZE not in [check.replicated for check in published]


def test_every_erratum_and_every_cause_is_a_row(published):
    errata = cited((ROOT / "book" / "errata.md").read_text("utf-8"))
    causes = [check.follows_from for check in published if check.follows_from]
    assert errata
    assert not {*errata, *causes} - {check.id for check in published}


def test_ids_are_plain_and_were_not_numbered_to_make_them_unique(published):
    names = {check.id for check in published}
    assert not [name for name in names if not re.fullmatch(r"[a-z]+(-[a-z0-9]+)+", name)]
    assert not [name for name in names if f"{name}-2" in names]


def test_a_row_has_a_reason_exactly_if_it_is_not_comparable(published):
    assert all((each.verdict == "not comparable") == bool(each.reason) for each in published)


def test_every_paper_has_headlines_and_each_failed_one_has_a_reply(published):
    headlines = [check for check in published if check.headline]
    assert {check.paper for check in headlines} == set(PAPERS.values())
    assert not [each.id for each in headlines if each.verdict == "differs" and not each.reply]


@pytest.mark.skipif(not QUICK.exists(), reason="run `make book` first")
def test_no_verdict_of_the_quick_build_contradicts_the_full_one(published):
    quick = read_scorecard(QUICK)
    assert not {check.id for check in quick} - {check.id for check in published}
    found = agreement(quick, published)
    assert found.shared
    # A row may also wait for a data set that has not been fetched.
    assert not [one.id for one, _ in found.changed if one.verdict != "not comparable"]
