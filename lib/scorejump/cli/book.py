"""Commands that run chapters. They import the publishing tools late, since those load slowly."""

import io
import os
import re
import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from scorejump.cli.flags import End, Jobs, Scheduler, Seed, Start
from scorejump.cli.reading import with_reading_options, with_realized_options
from scorejump.data import QuoteFilters, ReadingOptions, open_returns
from scorejump.data.intraday.settings import flag
from scorejump.data.period import check_dates
from scorejump.data.reading_options import options_from
from scorejump.errors import InputError
from scorejump.execution import Workers
from scorejump.report import checks

_BOOK = Path("_build")

Profile = Annotated[
    checks.Profile,
    typer.Option(help="quick has full samples and fewer replications; paper, the papers' sizes."),
]
Out = Annotated[Path | None, typer.Option(metavar="DIR", help="The folder for the results.")]
Prices = Annotated[
    str | None, typer.Option(metavar="FILE", help="Your own daily prices, or a series' name.")
]
Intraday = Annotated[
    str | None,
    typer.Option(
        "--intraday",
        "--measures",
        metavar="FILE",
        help="Your own intraday bars or ticks, as a file or folder, or daily realized measures.",
    ),
]


def _data_parameters(
    prices: str | None, reading: ReadingOptions, start: str | None, end: str | None
) -> dict[str, Any]:
    # Reading the file now refuses a bad one before any chapter starts.
    if prices is not None:
        data = open_returns(prices, reading, stand_in=True, start=start, end=end)
        prices = _absolute(prices) if data.origin == "file" else prices
    given = {"prices": prices, "reading": reading.given() or None, "start": start, "end": end}
    return {name: value for name, value in given.items() if value is not None}


def _absolute(source: str) -> str:
    """A chapter runs in another folder. A data set's name stays as it is."""
    path = os.path.expanduser(source)
    return os.path.abspath(path) if os.path.exists(path) else source


def _with_intraday(
    data: dict[str, Any], intraday: str | None, realized: dict[str, Any]
) -> dict[str, Any]:
    """With no daily file to describe, the reading flags describe the intraday one."""
    data = dict(data)
    reading = ({} if "prices" in data else data.pop("reading", {})) | realized
    if returns := reading.pop("returns", None):
        data["returns"] = _absolute(returns)
    if intraday:
        data["intraday"] = _absolute(intraday)
    return data | ({"intraday_reading": reading} if reading else {})


def _refuse_unused(realized: dict[str, Any], why: str) -> None:
    if realized:
        raise InputError(f"{flag(min(realized))} is for realized measures, {why}.")


def _check(parameters: dict[str, Any]) -> None:
    """Refuse now what a chapter would meet only some way in, and mostly with a traceback."""
    check_dates(parameters.get("start"), parameters.get("end"))
    if parameters.get("seed", 0) < 0:
        raise InputError(f"seed is {parameters['seed']}. Give a whole number, 0 or more.")
    options_from(ReadingOptions, parameters.get("reading"), "Daily prices")
    options_from(QuoteFilters, parameters.get("filters"), "The filters")


def _rerun_folder(what: str, parameters: dict[str, Any]) -> Path:
    """A folder beside the main book, named after the chapter, the data and the dates."""
    files = [
        Path(parameters[name]).stem[:40]
        for name in ("prices", "quotes", "indices", "intraday")
        if name in parameters
    ]
    dates = [f"{name}-{parameters[name]}" for name in ("start", "end") if name in parameters]
    return _BOOK / "reruns" / re.sub(r"\W+", "-", "-".join([what, *files, *dates]))


@with_reading_options
@with_realized_options
def build(
    profile: Profile = "quick",
    out: Out = None,
    prices: Prices = None,
    intraday: Intraday = None,
    start: Start = None,
    end: End = None,
    seed: Seed = 0,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    *,
    reading: ReadingOptions,
    realized: dict[str, Any],
) -> None:
    from scorejump.publish.book import build_book

    parameters = _data_parameters(prices, reading, start, end)
    if intraday:
        parameters = _with_intraday(parameters, intraday, realized)
    else:
        _refuse_unused(realized, "and there is no --intraday FILE")
    _check(parameters)
    out = out or (_rerun_folder("book", parameters) if parameters else _BOOK)
    parameters |= {"profile": profile, "seed": seed}
    print(build_book(out, parameters, workers=Workers(jobs, scheduler)))


@with_reading_options
@with_realized_options
def run(
    chapter: Annotated[str, typer.Argument(metavar="CHAPTER", help="Such as estimation.")],
    profile: Profile = "quick",
    out: Out = None,
    prices: Prices = None,
    start: Start = None,
    end: End = None,
    quotes: Annotated[
        str | None, typer.Option(metavar="FILE", help="Your own option quotes: a file or folder.")
    ] = None,
    indices: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Your own VIX and the like: a file or folder."),
    ] = None,
    intraday: Intraday = None,
    settings: Annotated[
        list[str] | None,
        typer.Option("--parameter", "-p", metavar="NAME VALUE", help="Set a chapter's parameter."),
    ] = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    *,
    reading: ReadingOptions,
    realized: dict[str, Any],
) -> None:
    from scorejump.publish.book import build_chapter
    from scorejump.publish.chapters import chapter_named

    found = chapter_named(chapter)
    pairs = [setting.partition("=")[::2] for setting in settings or ()]
    chosen = {name: found.parse(name, text) for name, text in pairs}
    prices = chosen.pop("prices", prices)
    intraday, quotes = chosen.pop("intraday", intraday), chosen.pop("quotes", quotes)
    if "intraday" in found.defaults and "prices" not in found.defaults and not intraday:
        prices, intraday = None, prices
    data = _data_parameters(prices, reading, start, end)
    if indices := chosen.pop("indices", indices):
        data["indices"] = _absolute(indices)
    if quotes:
        data["quotes"] = _absolute(quotes)
        if "calendar" in realized:
            data["quote_reading"] = {"calendar": realized["calendar"]}
            if not intraday:
                del realized["calendar"]
    if intraday or "intraday" in found.defaults:
        data = _with_intraday(data, intraday, realized)
    else:
        _refuse_unused(realized, f"which the chapter {found.name} does not read")
    for name in {"intraday_reading", "quote_reading"} & data.keys() & chosen.keys():
        chosen[name] = data[name] | chosen[name]
    parameters = {"profile": profile} | data | chosen
    _check(parameters)
    out = out or _rerun_folder(found.name, parameters)
    print(build_chapter(out, found, parameters, Workers(jobs, scheduler)))


def findings(
    folder: Annotated[
        Path, typer.Argument(metavar="DIR", help="A build's folder, or its scorecard.json.")
    ] = _BOOK,
    against: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Another build: print where the verdicts differ."),
    ] = None,
) -> None:
    from scorejump.publish.agreement import agreement, agreement_page
    from scorejump.publish.findings import findings_page, plain
    from scorejump.publish.scorecard_json import read_scorecard

    if isinstance(sys.stdout, io.TextIOWrapper):
        # The page has Greek letters, which the locale's encoding may lack.
        sys.stdout.reconfigure(encoding="utf-8")
    checks = read_scorecard(folder)
    if against is None:
        print(findings_page(checks), end="")
    else:
        print(plain(agreement_page(agreement(checks, read_scorecard(against)))), end="")
