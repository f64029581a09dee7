"""What a chapter calls to open its data and to file its verdicts."""

import warnings
from collections.abc import Iterable
from dataclasses import asdict, replace
from typing import Any, NamedTuple, TypeVar, get_args

import matplotlib.pyplot as plt
import pandas as pd

from scorejump.data import (
    IndexData,
    QuoteData,
    ReadingOptions,
    RealizedData,
    ReturnData,
    open_indices,
    open_quotes,
    open_realized,
    open_returns,
)
from scorejump.data.indices.sources import CBOE
from scorejump.data.indices.stand_in import simulate_indices
from scorejump.data.measures.columns import lacking
from scorejump.data.period import select_period
from scorejump.errors import ConvergenceWarning, InputError, require_seed
from scorejump.models.inputs import silence_doubts
from scorejump.models.result import Fit
from scorejump.models.summary import ignores_returns
from scorejump.plotting.style import RC
from scorejump.realized.days import COLUMNS
from scorejump.report.checks import OURS, PAPERS, Check, Profile, Verdict, key_from_words, unused
from scorejump.report.claims import Claim, figure_claim, statement
from scorejump.report.outputs import Outputs, emit
from scorejump.report.text import date, fixed, literal
from scorejump.report.verdicts import checks_table, robustness_table, survival

PROFILES = get_args(Profile)

_Size = TypeVar("_Size")
_Other = QuoteData | RealizedData | IndexData
_Data = ReturnData | _Other


class Study(NamedTuple):
    """A paper, and the series and dates on which its results can be checked."""

    paper: str
    series: str
    start: str
    end: str


BALLESTRA = Study("ballestra", "sp500", "1990-01-03", "2019-12-31")
SHI = Study("shi", "sse50", "2005-02-24", "2024-10-28")
ALITAB = Study("alitab", "sp500", "2001-01-02", "2019-12-31")
ALITAB_BARS = ALITAB._replace(series="spy-1min")
BLASQUES = Study("blasques", "google", "2008-04-02", "2012-03-19")


class Page(Outputs):
    """One run of a chapter: its returns, its settings and its checks."""

    def __init__(
        self,
        study: Study,
        prices: str,
        reading: dict[str, Any],
        start: str | None,
        end: str | None,
        profile: str,
        seed: int,
    ) -> None:
        if profile not in PROFILES:
            raise InputError(f"Unknown profile {profile!r}. Choose from {', '.join(PROFILES)}.")
        require_seed(seed)
        warnings.filterwarnings("ignore", "IProgress not found")  # plain progress bars will do
        self.study, self.profile, self.seed = study, profile, seed
        # A file's rows outside the period need not be readable. The study's data are read whole.
        period = {} if prices == study.series else {"start": start, "end": end}
        self.data = self._open(prices, reading, period)
        same_series = self.data.name == study.series
        if same_series and start is None and end is None:
            start, end = study.start, study.end
        self.returns = select_period(self.data.returns, start, end)
        # Whether these are the paper's data, so that its figures can be set beside ours.
        self.replicates = (
            same_series
            and self.data.origin == "dataset"
            and self.returns.equals(self.data.returns.loc[study.start : study.end])
        )
        self._others: list[_Other] = []
        self.checks: list[Check] = []
        plt.rcParams.update(RC)
        warnings.simplefilter("ignore", ConvergenceWarning)  # `vet` puts it on the page instead
        silence_doubts()
        self._announce()

    def _open(self, prices: str, reading: dict[str, Any], period: dict[str, Any]) -> ReturnData:
        options = ReadingOptions(**reading)
        return open_returns(prices, options, stand_in=True, seed=self.seed, **period)

    def open_quotes(self, quotes: str, reading: dict[str, Any], usual: str) -> pd.DataFrame:
        """Option quotes. Any but the `usual` data set makes this a run on other data."""
        data = open_quotes(quotes, reading, stand_in=True, seed=self.seed)
        count = fixed(len(data.quotes), 0)
        self._add(data, usual, f"**Options:** {literal(data.label)}, {count} quotes.")
        return data.quotes

    def open_realized(
        self, intraday: str, reading: dict[str, Any], usual: str = ALITAB_BARS.series
    ) -> pd.DataFrame:
        """Realized measures beside the page's returns, and otherwise as `open_quotes`."""
        data = open_realized(intraday, reading, stand_in=True, seed=self.seed)
        count = fixed(len(data.measures), 0)
        what = "Daily measures" if data.daily else "Intraday prices"
        self._add(data, usual, f"**{what}:** {literal(data.label)}, {count} days.")
        return data.measures

    def open_indices(self, indices: str, reading: dict[str, Any]) -> pd.DataFrame:
        """Implied indices, as `open_quotes`. A stand-in follows the page's returns."""
        data = open_indices(indices, reading, stand_in=True, seed=self.seed)
        if data.origin == "simulated":
            data = replace(data, indices=simulate_indices(self.returns, self.seed))
        count = fixed(len(data.indices), 0)
        self._add(data, CBOE, f"**Indices:** {literal(data.label)}, {count} days.")
        return data.indices

    def _add(self, data: _Other, usual: str, heading: str) -> None:
        self._others.append(data)
        self.replicates &= data.name == usual and data.origin == "dataset"
        self._describe(data, heading)

    def size(self, *, quick: _Size, paper: _Size) -> _Size:
        """The value for this run's profile."""
        return quick if self.profile == "quick" else paper

    def vet(self, *fits: Fit) -> None:
        """Warn the reader of any fit that the page's prose cannot take at face value."""
        for fit in fits:
            if not fit.converged:
                self.caution(
                    f"**{fit.model.label} has no usable maximum here.** {fit.status} "
                    "Its figures below describe the highest point found, and rank nothing."
                )
            elif ignores_returns(fit):
                self.caution(
                    f"**{fit.model.label} puts no weight on news here.** Its variance follows "
                    "a fixed path, as happens when a short sample has a trend in volatility but "
                    "little clustering. What this page says about its score does not apply. "
                    "Try a longer sample."
                )

    def judge(self, claims: Iterable[Claim], *, needs_full_size: bool = False) -> None:
        """File the verdicts of these claims. On other data, or on a stand-in, there are none.

        Set `needs_full_size` if they rest on anything that `size` chose. A quick run then
        withholds them, so that it never contradicts the full one.
        """
        sources: list[_Data] = [self.data, *self._others]
        if any(each.origin == "simulated" for each in sources):
            return
        for claim in claims:
            if needs_full_size and self.profile == "quick":
                claim = claim.withheld()
            if not self.replicates:
                claim = replace(claim.on_other_data(), reply="", follows_from=None)
            check = self._check(claim, "; ".join(each.label for each in sources))
            self.checks.append(check)
            emit("check", {}, check=asdict(check))

    def _check(self, claim: Claim, data: str) -> Check:
        paper, fields = self.study.paper, dict(vars(claim))
        key, cause = fields.pop("key"), fields.pop("follows_from")
        name = f"{paper}-{key or key_from_words(claim.item, claim.claim)}"
        taken = {check.id for check in self.checks}
        if key and name in taken:
            raise InputError(f"Two claims have the key {key!r}. Give each its own.")
        fields |= {"id": unused(name, taken), "follows_from": cause and f"{paper}-{cause}"}
        return Check(PAPERS[paper], data=data, profile=self.profile, **fields)

    def compare(
        self, item: str, claim: str, published: Any, replicated: float, within: tuple[float, float]
    ) -> None:
        """File a `figure_claim`."""
        self.judge([figure_claim("", item, claim, published, replicated, within)])

    def claim(self, item: str, claim: str, published: str, replicated: str, holds: Any) -> None:
        """File a `statement`."""
        self.judge([statement("", item, claim, published, replicated, holds)])

    def record(
        self,
        item: str,
        claim: str,
        published: float | str,
        replicated: float | str,
        verdict: Verdict,
    ) -> None:
        """File a verdict."""
        self.judge([Claim("", item, claim, published, replicated, verdict)])

    def verdicts(self, name: str, places: dict[str, str] | None = None) -> None:
        """Show the checks made so far, and each headline's reply and robustness.

        `places` gives, for a claim's key or its item, the figure or table to which its row of the
        scorecard links.
        """
        given, prefix = places or {}, f"{self.study.paper}-"
        targets = {
            check.id: given.get(check.id.removeprefix(prefix), given.get(check.item, name))
            for check in self.checks
        }
        emit("places", {}, places=targets)
        if not self.checks:
            return
        values = pd.DataFrame(map(asdict, self.checks)).set_index("item").drop(columns="robustness")
        caption = "Published beside replicated."
        if any(check.headline for check in self.checks):
            caption += " Headline claims are in bold."
        if any(check.follows_from in targets for check in self.checks if not check.headline):
            caption += " An arrow marks a consequence of the finding above it."
        if self.study.paper != OURS:  # "Section 4.2" could as well be the book's
            caption += " Items are numbered as in the paper."
        self.table(name, checks_table(self.checks), caption, values)
        for check in self.checks:
            self._defend(check)

    def _defend(self, check: Check) -> None:
        """What can be said for a headline, and whether our choices decided it."""
        if not (check.reply or check.robustness):
            return
        who = "Our" if self.study.paper == OURS else "The authors’"
        reply = f"*{who} best reply.* {literal(check.reply)}" * bool(check.reply)
        text = f"**{literal(check.claim)}.** {reply} {survival(check)}"
        emit("prose", {"text/markdown": text}, text=text)
        if check.robustness:
            values = pd.DataFrame(map(asdict, check.robustness)).set_index("choice")
            caption, bar = f"{literal(check.claim)}: other choices.", "Under other choices"
            self.table(f"tab-{check.id}-choices", robustness_table(check), caption, values, bar)

    def _announce(self) -> None:
        first, last = (date(day) for day in self.returns.index[[0, -1]])
        label, days = literal(self.data.label), fixed(len(self.returns), 0)
        self.glue(label=label, days=days, first=first, last=last)
        self._describe(
            self.data,
            f"**Data:** {label}, {days} daily log returns from {first} to {last}. "
            f"**Profile:** {self.profile}. **Seed:** {self.seed}.",
        )

    def _describe(self, data: _Data, heading: str) -> None:
        lines = [heading]
        if data.origin == "file":
            lines.append(" ".join(map(literal, data.notes)))
        shown = {"text/markdown": "\n\n".join(lines)}
        facts = {"label": data.label, "replicates": self.replicates, "first": data is self.data}
        emit("banner", shown, lines=lines, **facts)
        self.flag(data)

    def flag(self, data: _Data) -> None:
        """Show the data's warnings, and say so if they are a stand-in."""
        for warning in data.warnings:
            self.caution(literal(warning))
        if data.origin == "simulated":
            self.caution(
                "**These data are simulated**, so they say nothing about any market and "
                f"earn no verdict. For the real data, run `{data.fetch_command}` and rebuild."
            )


class IntradayPage(Page):
    """A page on intraday prices or daily measures. Its returns are theirs, from close to close.

    A cell tagged `needs-jumps`, or likewise for another measure, is left out if they lack that.
    """

    realized: RealizedData

    def has(self, *measures: str, purpose: str = "") -> bool:
        """Whether the data have these measures. If not, say that any `purpose` is left out."""
        missing = lacking(self.realized.measures, measures)
        if missing and purpose:
            self.caution(f"**This run leaves out {purpose}.** The file has no {missing}.")
        return not missing

    def _open(self, prices: str, reading: dict[str, Any], period: dict[str, Any]) -> ReturnData:
        options = period | reading
        self.realized = data = open_realized(prices, options, stand_in=True, seed=self.seed)
        returns = data.measures["return"].dropna()
        if returns.empty:
            raise InputError(f"{data.label}: a chapter needs at least two sessions in a row.")
        emit("unwanted", {}, tags=[f"needs-{name}" for name in COLUMNS if not self.has(name)])
        return ReturnData(
            returns,
            data.label,
            data.name,
            data.origin,
            data.notes,
            data.warnings,
            data.fetch_command,
        )

    @property
    def measures(self) -> pd.DataFrame:
        """The realized measures of the days that have a return."""
        return self.realized.measures.loc[self.returns.index]
