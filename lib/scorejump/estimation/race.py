"""The global search: race optimiser runs from many starts, and finish the best."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import dropwhile, islice
from typing import Any, NamedTuple

import numpy as np

from scorejump.estimation.newton import RunResult
from scorejump.estimation.runs import Candidate, Search
from scorejump.estimation.space import Space
from scorejump.numerics.compiled import Array

# A starting point to where the run stands before its first step, and after each one.
Optimiser = Callable[[Array], Iterator[RunResult]]

_ROUNDING = 1e-6
_MOST_FINISHED = 8  # distinct maxima
_MOST_REPLACEMENTS = 3  # how often, in one batch, rejected leaders make room for other runs


class Start(NamedTuple):
    origin: str
    point: Array
    nested: bool = False  # a nested model's estimate, below which the search does not end


@dataclass(eq=False)
class _Run:
    start: Start
    steps: Iterator[RunResult]
    at: RunResult | None = None
    ended: bool = False
    finished: Candidate | None = None

    @property
    def value(self) -> float:
        return -np.inf if self.at is None else self.at.slope.value

    @np.errstate(all="ignore")  # a new thread does not inherit this
    def advance(self, steps: int | None = None) -> None:
        wanted = None if steps is None else steps + (self.at is None)
        taken = list(islice(self.steps, wanted))
        self.at = taken[-1] if taken else self.at
        self.ended = len(taken) != wanted or taken[-1].converged


def _is_rejected(group: list[_Run]) -> bool:
    return any(run.finished and run.finished.rejection for run in group)


def _in_turn(function: Callable[[Any], Any], items: Sequence[Any], title: str) -> None:
    for each in items:
        function(each)


@dataclass(frozen=True)
class Race:
    """How to search one objective. With no `rounds`, every run goes on to its end.

    A run depends on its start alone, and choices are made only between rounds. So `each` may work
    in parallel, and changes no number.
    """

    space: Space
    optimiser: Optimiser
    rejection: Callable[[Array], str]  # why these parameters are rejected, or an empty string
    tolerance: float  # runs that end this near in value have reached the same maximum
    rounds: Sequence[tuple[int | None, int]] = ()  # how many of the leaders take how many steps
    finalists: int | None = None  # this many distinct leaders then run to their end
    finisher: Optimiser | None = None  # goes on from the best, if `optimiser` only approximates
    margin: float = 0.0  # by how much that approximation may misjudge a gap
    trusts_unconverged: bool = False  # whether a run that stopped short may beat a maximum
    each: Callable[..., None] = field(default=_in_turn)

    def search(self, batches: Iterable[Sequence[Start]]) -> Search | None:
        """Take further batches while only one start reaches the best. None if no run can start."""
        runs: list[_Run] = []
        found = None
        for batch in batches:
            for start in batch:
                # A start that repeats another would count as evidence, and is none.
                if start.nested or not any(
                    np.array_equal(start.point, run.start.point) for run in runs
                ):
                    runs.append(_Run(start, self.optimiser(start.point)))
            self._race(runs)
            found = self._result(runs)
            if found and found.evidence.reached > 1 and found.best.accepted:
                break
        return found

    def _advance(self, runs: list[_Run], steps: int | None, title: str) -> None:
        self.each(lambda run: run.advance(steps), runs, title)

    def _race(self, runs: list[_Run]) -> None:
        for number, (leaders, steps) in enumerate(self.rounds, 1):
            waiting = [run for run in runs if not run.ended and (number > 1 or run.at is None)]
            waiting.sort(key=lambda run: -run.value)
            self._advance(waiting[:leaders], steps, f"round {number}")
        if self.finalists is None:
            self._advance([run for run in runs if not run.ended], None, "every start")
        for _ in range(1 + _MOST_REPLACEMENTS):
            while waiting := [
                run for run, *_ in self._contenders(runs)[: self.finalists] if not run.ended
            ]:
                self._advance(waiting, None, "last round")
            contenders = self._contenders(runs)
            self._finish_leaders(contenders)
            if not (contenders and _is_rejected(contenders[0])):
                return

    def _contenders(self, runs: list[_Run]) -> list[list[_Run]]:
        return [*dropwhile(_is_rejected, self._groups(runs))]

    def _groups(self, runs: list[_Run]) -> list[list[_Run]]:
        """The runs from the highest down, with those that reached one maximum together."""
        groups: list[list[_Run]] = []
        for run in sorted((run for run in runs if run.at), key=lambda run: -run.value):
            if groups and self.finisher and groups[-1][0].value - run.value < self.tolerance:
                groups[-1].append(run)
            else:
                groups.append([run])
        return groups

    def _candidate(self, result: RunResult, origin: str, finished: bool = True) -> Candidate:
        params = self.space.decode(result.slope.point[:, None])[:, 0]
        rejection = self.rejection(params) if finished else ""
        return Candidate(result, params, rejection, origin, finished)

    def _finish(self, run: _Run) -> None:
        assert run.at is not None
        if self.finisher is None:
            run.finished = self._candidate(run.at, run.start.origin)
            return
        # A reason for rejection seldom goes away, and costs less to find than finishing does.
        end = self._candidate(run.at, run.start.origin)
        last = _Run(run.start, self.finisher(run.at.slope.point))
        last.advance(0 if end.rejection else None)
        if last.at is None:
            reason = "it has no likelihood without the race's approximations"
            run.finished = replace(end, rejection=end.rejection or reason)
        elif end.rejection:
            run.finished = replace(end, result=run.at._replace(slope=last.at.slope))
        else:
            result = last.at._replace(iterations=run.at.iterations + last.at.iterations)
            run.finished = self._candidate(result, run.start.origin)

    def _finish_leaders(self, groups: list[list[_Run]]) -> None:
        """Until two are accepted, and no other might overtake them. Two at a time."""
        if self.finisher is None:
            self.each(self._finish, [run for run, *_ in groups if not run.finished], "finishing")
            return
        ended = [group for group in groups if any(run.ended for run in group)][:_MOST_FINISHED]
        waiting = [group[0] for group in ended if not any(run.finished for run in group)]
        while True:
            done = [run for group in groups for run in group if run.finished]
            accepted = [run.value for run in done if run.finished and run.finished.accepted]
            least = max(accepted) - self.margin if len(accepted) > 1 else -np.inf
            chosen = [run for run in waiting if not run.finished and run.value > least]
            if not chosen:
                return
            self.each(self._finish, chosen[: 2 - (len(accepted) == 1)], "finishing")

    def _result(self, runs: list[_Run]) -> Search | None:
        candidates = []
        for group in self._groups(runs):
            shared = next((run.finished for run in group if run.finished), None)
            for run in group:
                assert run.at is not None
                end = run.finished or shared or self._candidate(run.at, "", finished=False)
                if not run.finished:
                    end = replace(end, result=end.result._replace(iterations=run.at.iterations))
                candidates.append(replace(end, origin=run.start.origin))
        floor = -np.inf
        for start in (run.start for run in runs if run.start.nested):
            floor = max(floor, self._keep_above(start, candidates))

        # A run that stopped short gives way to a maximum that is as high, within the tolerance.
        highest = max((each.value for each in candidates if each.accepted), default=-np.inf)
        least = highest - self.tolerance if self.trusts_unconverged else -np.inf

        def rank(each: Candidate) -> tuple[Any, ...]:
            above = each.value >= floor - _ROUNDING and not each.rejection
            confirmed = each.confirmed and each.value > least
            return each.finished, above, confirmed, not each.rejection, each.value

        ranked = sorted(candidates, key=rank, reverse=True)
        if not (ranked and ranked[0].finished):
            return None
        return Search(self.space, ranked, tried=len(runs), tolerance=self.tolerance, floor=floor)

    def _keep_above(self, start: Start, candidates: list[Candidate]) -> float:
        """The value at a nested model's estimate. Add a candidate there if none is as high."""
        steps = (self.finisher or self.optimiser)(start.point)
        with np.errstate(all="ignore"):
            first = next(steps, None)
            if first is None:
                return -np.inf
            floor = first.slope.value
            if not any(each.accepted and each.value >= floor - _ROUNDING for each in candidates):
                last = self._candidate([first, *steps][-1], start.origin)
                candidates.append(self._candidate(first, start.origin) if last.rejection else last)
        return floor
