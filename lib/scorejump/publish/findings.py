"""The scorecard in brief: the front page's summary, the errata's evidence, and `findings.md`."""

import re
import warnings
from collections.abc import Sequence
from fnmatch import fnmatchcase
from pathlib import Path
from typing import get_args

import pandas as pd
import yaml

from scorejump.errors import DataWarning, InputError
from scorejump.publish.scorecard_json import parse_checks
from scorejump.report.checks import OURS, PAPERS, Check, Verdict, shown
from scorejump.report.text import listed, literal, markdown_table
from scorejump.report.verdicts import checks_table
from scorejump.resources import ROOT

_EVIDENCE = re.compile(r"^\{\{ evidence (\w+): (.+) \}\}$", re.MULTILINE)
_NO_EVIDENCE = "*This build did not run that check on the paper's data.*"
QUICK = (
    "This is the quick profile. The rows on Value-at-Risk, on option fits and on simulation "
    "experiments rest on far fewer refits and paths than the papers use, and some verdicts change "
    "at full size. Quote them only from a build with `--profile paper`."
)
QUICK_BOX = f":::{{warning}}\n{QUICK}\n:::"


def is_quick(checks: Sequence[Check]) -> bool:
    return any(check.profile == "quick" for check in checks)


def matching(checks: Sequence[Check], paper: str, patterns: Sequence[str]) -> list[Check]:
    """A paper's checks whose claims fit the patterns, in which * stands for any text."""
    own = [check for check in checks if check.paper == PAPERS[paper]]
    return [check for pattern in patterns for check in own if fnmatchcase(check.claim, pattern)]


def headline_patterns(root: Path = ROOT) -> dict[str, list[str]]:
    return yaml.safe_load((root / "book" / "headlines.yml").read_text(encoding="utf-8"))


def evidence_patterns(text: str) -> list[tuple[str, list[str]]]:
    return [(paper, claims.split(" | ")) for paper, claims in _EVIDENCE.findall(text)]


def with_evidence(text: str, checks: Sequence[Check]) -> str:
    """Replace each line `{{ evidence PAPER: CLAIM | CLAIM }}` with a table of those checks."""

    def table(match: re.Match[str]) -> str:
        found = matching(checks, *evidence_patterns(match[0])[0])
        decided = [check for check in found if check.verdict != "not comparable"]
        return markdown_table(checks_table(decided)) if decided else _NO_EVIDENCE

    return _EVIDENCE.sub(table, text)


def summary(checks: Sequence[Check], root: Path = ROOT) -> str:
    """The headline claims under their computed verdicts, and a count of all verdicts by paper."""
    if all(check.verdict == "not comparable" for check in checks):
        return "This build ran on none of the papers' own data, so it has no verdicts to sum up."
    titles = "What reproduces", "What does not", "What this run cannot decide", "What is new"
    groups: dict[str, list[str]] = {title: [] for title in titles}
    holds, fails, undecided, new = groups.values()
    for paper, patterns in headline_patterns(root).items():
        for check in matching(checks, paper, patterns):
            claim = literal(check.claim)
            if paper == OURS:
                new.append(f"- {claim}: {shown(check.replicated)}.")
            elif check.verdict == "not comparable":
                undecided.append(f"- {claim}. *{_source(check)}.*")
            else:
                line = f"- {claim}. *{_source(check)}. {_figures(check)}.*"
                (fails if check.verdict == "differs" else holds).append(line)
    if new and is_quick(checks):
        new.append("- That sample flatters it. Its trial on other data needs the paper profile.")
    parts = [f"## {title}\n\n" + "\n".join(lines) for title, lines in groups.items() if lines]
    return "\n\n".join([*parts, "## All checks, by paper", _tally(checks)])


def _source(check: Check) -> str:
    first, *others = check.paper.split(" (")[0].split(",")
    return f"{first}{' et al.' * bool(others)}, {literal(check.item)}"


def _figures(check: Check) -> str:
    ours = shown(check.replicated) + ", which is close" * (check.verdict == "close")
    if check.published == "holds":
        return f"It holds {ours}" if ours.startswith("in ") else f"Here: {ours}"
    return f"Published: {shown(check.published)}. Here: {ours}"


def _tally(checks: Sequence[Check]) -> str:
    papers = pd.Series([check.paper for check in checks], name="Paper")
    counts = pd.crosstab(papers, pd.Series([check.verdict for check in checks]))
    rows = [paper for key, paper in PAPERS.items() if key != OURS and paper in counts.index]
    counts = counts.reindex(index=rows, columns=list(get_args(Verdict)), fill_value=0)
    return markdown_table(counts.rename(columns=str.capitalize))


def read_scorecard(path: Path) -> list[Check]:
    """The checks in a `scorecard.json`, or in that of a build's folder."""
    file = path / "scorecard.json" if path.is_dir() else path
    try:
        checks = parse_checks(file.read_bytes())
    except OSError as error:
        mend = "Give the folder in which `scorejump build` left scorecard.json."
        raise InputError(f"Cannot read {file}: {error.strerror}. {mend}") from None
    except InputError as error:
        raise InputError(f"{file} is not the scorecard of a build: {error}") from None
    if not checks:
        raise InputError(f"{file} has no checks, as after a run on simulated stand-ins.")
    if strangers := sorted({check.paper for check in checks} - set(PAPERS.values())):
        left_out = f"the checks of {listed(map(repr, strangers))} are left out"
        warnings.warn(
            f"{file}: {left_out}, as the book has no such paper.", DataWarning, stacklevel=2
        )
    return checks


def findings_page(checks: Sequence[Check]) -> str:
    """A page that reads without the book: the summary, then every check."""
    profiles = listed(f"`{each}`" for each in dict.fromkeys(check.profile for check in checks))
    parts = [
        "# Findings",
        f"Generated by `scorejump findings` from a build at the {profiles} profile. Each chapter "
        "of the book states its tolerances and the causes of a difference.",
        *[QUICK] * is_quick(checks),
        summary(checks),
    ]
    for paper in PAPERS.values():
        if own := [check for check in checks if check.paper == paper]:
            table = checks_table(own)
            parts += [f"## {paper}", markdown_table(table)]
    # Outside the book only these characters need their escapes.
    return re.sub(r"\\([^|*_<\[`$\\])", r"\1", "\n\n".join(parts)).replace("&nbsp;", " ") + "\n"
