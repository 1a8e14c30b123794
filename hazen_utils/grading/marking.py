"""Marking one notebook.

The cells run from the top. A function is tried as soon as it is defined, and again whenever
something that it uses changes, until it is right: so nothing further down can spoil it. One that
still fails for no known reason gets a last try in a clean copy, where nothing above can either.
"""

import functools
import time
import typing
from dataclasses import dataclass, field
from typing import Any

from hazen_utils.checks.calling import Attempt, Ending
from hazen_utils.checks.catalogue import CHAPTERS, EXERCISES
from hazen_utils.checks.exercise import Exercise, Inputs
from hazen_utils.checks.judging import Verdict, judge
from hazen_utils.grading.clean_copy import clean_copy
from hazen_utils.grading.notebooks import Cell, defines
from hazen_utils.grading.session import Lost, Session, Setting, too_much_output

BLANK = Verdict("not attempted", "The function is still blank.")
_RANK = {"not attempted": 0, "error": 1, "wrong": 2, "mistake": 2, "right": 3}
# No --seed can then give the self-check's inputs.
_SEED_OFFSET = 2**32


@dataclass
class Marks:
    """A verdict for each exercise's id, and anything that a person should know."""

    verdicts: dict[str, Verdict] = field(default_factory=dict)
    doubts: list[str] = field(default_factory=list)
    hit_a_limit: bool = False

    @property
    def score(self) -> int:
        return sum(EXERCISES[id].points for id, v in self.verdicts.items() if v.status == "right")


def mark(cells: list[Cell], chapter: str, setting: Setting) -> Marks:
    """Run a notebook's cells, and judge each of the chapter's exercises."""
    run = _Run(CHAPTERS[chapter], setting)
    run.through(cells)
    marks = Marks(doubts=run.doubts, hit_a_limit=run.hit_a_limit)
    for exercise in CHAPTERS[chapter]:
        verdict = run.verdicts.get(exercise.id)
        unexplained = verdict is None or verdict.status in ("error", "wrong")
        worth_a_try = run.cut_short or (unexplained and exercise.id not in run.too_slow)
        if worth_a_try and not _is_right(verdict):
            again = _Run([exercise], setting)
            again.through(clean_copy(cells, chapter, exercise.function))
            marks.hit_a_limit |= again.hit_a_limit
            second = again.verdicts.get(exercise.id)
            if second and (not verdict or _RANK[second.status] > _RANK[verdict.status]):
                verdict = second
                marks.doubts.append(
                    f"`{exercise.function}` did not work where it stands, so it was marked in a "
                    "clean copy of the chapter."
                )
        if verdict is None:
            missing = f"There is no function called `{exercise.function}`."
            verdict = Verdict("not attempted", f"{missing} Was it renamed or deleted?")
            marks.doubts.append(missing)
        elif exercise.id in run.trouble and not _is_right(verdict):
            marks.doubts.append(f"`{exercise.function}` {run.trouble[exercise.id]}.")
        marks.verdicts[exercise.id] = verdict
    marks.doubts = list(dict.fromkeys(marks.doubts))
    return marks


def _is_right(verdict: Verdict | None) -> bool:
    return verdict is not None and verdict.status == "right"


@functools.cache
def _cases(exercise: str, seed: int) -> list[Inputs]:
    return EXERCISES[exercise].cases(seed + _SEED_OFFSET)


class _Run:
    """One pass down a list of cells, which outlasts the loss of its kernel."""

    def __init__(self, exercises: list[Exercise], setting: Setting) -> None:
        self.exercises, self.setting = exercises, setting
        self.verdicts: dict[str, Verdict] = {}
        self.trouble: dict[str, str] = {}
        self.too_slow: set[str] = set()
        self.doubts: list[str] = []
        self.hit_a_limit = self.cut_short = False
        self._session: Session | None = None
        self._survivors: list[Cell] = []
        # Under "" for the cells. Each exercise has its own account, so none can starve another.
        self._seconds_spent = dict.fromkeys(["", *(exercise.id for exercise in exercises)], 0.0)

    def through(self, cells: list[Cell]) -> None:
        try:
            for cell in cells:
                if not self._unsettled():
                    return
                if self._out_of_time(""):
                    self._give_up(cell)
                    return
                self._step(cell)
            for exercise in self._unsettled():
                # A later cell may have filled in a list or dict that the function uses.
                tried = self.verdicts.get(exercise.id, BLANK) != BLANK
                if tried and exercise.id not in self.trouble:
                    self._try(exercise, is_new=False)
        finally:
            self._close()

    def _unsettled(self) -> list[Exercise]:
        return [e for e in self.exercises if not _is_right(self.verdicts.get(e.id))]

    def _out_of_time(self, account: str) -> bool:
        spent = self._seconds_spent[account] > self.setting.limits.notebook_seconds
        self.hit_a_limit |= spent
        return spent

    def _give_up(self, cell: Cell) -> None:
        self.cut_short = True
        self.doubts.append(
            f"The cells used up the limit of {self.setting.limits.notebook_seconds:g} s "
            f"(--notebook-seconds) before cell {cell.number}."
        )

    def _step(self, cell: Cell) -> None:
        report = self._execute(self._kernel(), cell)
        if self._session:
            self._survivors.append(cell)
        changed = report.get("changed", {})
        for exercise in self._unsettled():
            name = exercise.function
            if name in changed:
                self._try(exercise, is_new=changed[name])
            elif defines(cell.source, name) and self.verdicts.get(exercise.id, BLANK) == BLANK:
                message = f"Cell {cell.number} ended without defining `{name}`."
                self.verdicts[exercise.id] = Verdict("error", message, str(report.get("error", "")))

    def _kernel(self) -> Session:
        """Return the kernel, or a new one that has run every cell so far that did no harm."""
        while self._session is None:
            functions = [exercise.function for exercise in self.exercises]
            start = time.monotonic()
            self._session = session = Session(functions, self.setting)
            if self.hit_a_limit:  # or a notebook could crash kernels all day
                self._seconds_spent[""] += time.monotonic() - start
            for cell in list(self._survivors):
                self._execute(session, cell)
                if self._session is None:
                    self._survivors.remove(cell)
                    if self._out_of_time(""):
                        self._survivors.clear()
                    break
        return self._session

    def _execute(self, session: Session, cell: Cell) -> dict[str, Any]:
        start = time.monotonic()
        try:
            report = session.run(cell.source)
            problem = too_much_output(self.setting.limits) if report.get("flooded") else ""
        except Lost as lost:
            self._close()
            report, problem = {"error": f"It {lost}."}, str(lost)
        self._seconds_spent[""] += time.monotonic() - start
        if problem:
            self.hit_a_limit = True
            self.doubts.append(f"Cell {cell.number} {problem}, and was passed over.")
        return report

    def _try(self, exercise: Exercise, is_new: bool) -> None:
        if self._out_of_time(exercise.id):
            return
        session, start = self._kernel(), time.monotonic()
        try:
            verdict = self._verdict(session, exercise)
        except Lost as lost:
            self._close()
            self._note_trouble(exercise, str(lost))
            advice = f" {exercise.if_slow}" if exercise.id in self.too_slow else ""
            verdict = Verdict("error", f"Your function {lost}.{advice}")
        self._seconds_spent[exercise.id] += time.monotonic() - start
        before = self.verdicts.get(exercise.id)
        if verdict and (
            before is None
            or _RANK[verdict.status] > _RANK[before.status]
            or (is_new and verdict != BLANK)
        ):
            self.verdicts[exercise.id] = verdict

    def _verdict(self, session: Session, exercise: Exercise) -> Verdict | None:
        cases, attempts = _cases(exercise.id, self.setting.seed), []
        seconds = self.setting.limits.seconds_for(exercise)
        for inputs in cases:
            report = session.call(exercise.id, inputs, seconds)
            if report.get("missing"):
                return None
            if report.get("flooded"):
                raise Lost(too_much_output(self.setting.limits))
            attempts.append(_attempt_in(report))
            if attempts[-1].ending != "returned":
                break
        if attempts[-1].ending == "stopped":
            limit = f"ran for longer than the limit of {seconds:g} s (--call-seconds)"
            self._note_trouble(exercise, limit)
        if attempts[-1].ending == "used solver":
            self.trouble[exercise.id] = f"calls {attempts[-1].detail}, and so earns nothing"
        try:
            verdict = judge(exercise, cases, attempts)
        except Exception as error:  # one odd result must not cost the other exercises
            self.trouble[exercise.id] = (
                f"returned something that the checker cannot read: {error!r}"
            )
            return Verdict("wrong", "Your function's result is not of the kind that is asked for.")
        return BLANK if verdict.status == "not attempted" else verdict

    def _note_trouble(self, exercise: Exercise, problem: str) -> None:
        self.trouble[exercise.id], self.hit_a_limit = problem, True
        if "--call-seconds" in problem:
            self.too_slow.add(exercise.id)

    def _close(self) -> None:
        if self._session:
            self._session.close()
        self._session = None


def _attempt_in(report: dict[str, Any]) -> Attempt:
    try:
        attempt = Attempt(**report["attempt"])
    except (KeyError, TypeError):
        raise Lost("broke the kernel") from None
    if attempt.ending not in typing.get_args(Ending) or not isinstance(attempt.detail, str):
        raise Lost("broke the kernel")
    return attempt
