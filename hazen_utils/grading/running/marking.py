"""Marking one notebook.

The cells run from the top. A function is tried as soon as it is defined, and again whenever
something that it uses changes, until it is right: so nothing further down can spoil it. One that
still fails for no known reason gets a last try in a clean copy, where nothing above can either.
The mark is then final, and that copy is searched for the cause.
"""

import contextlib
import time
from typing import Any

from IPython.core.inputtransformer2 import TransformerManager

from hazen_utils.book.clean_copy import clean_copy
from hazen_utils.book.dependencies import defines, statements
from hazen_utils.book.notebooks import Cell
from hazen_utils.checks.exercise import Exercise
from hazen_utils.checks.loading import LoadedKey
from hazen_utils.grading.records import NO_HELPERS, Helpers, Marks
from hazen_utils.grading.running.installation import versions
from hazen_utils.grading.running.session import Lost, Session, Setting, too_much_output
from hazen_utils.grading.running.trials import BLANK, Trial, explained, try_function
from hazen_utils.judge.verdict import Verdict

_CELLS = "cells"


def mark(
    cells: list[Cell], chapter: LoadedKey, setting: Setting, helpers: Helpers = NO_HELPERS
) -> Marks:
    """Run a notebook's cells, and judge each of the chapter's exercises."""
    given = chapter.chapter.data_files.items()
    files = {(*helpers.folder, *name.split("/")): path for name, path in given}
    helpers = Helpers(tuple((dict(helpers.files) | files).items()), helpers.folder)
    with contextlib.closing(_Run(chapter.graded, setting, helpers)) as run:
        run.through(cells)
    marks = Marks(
        chapter.points, doubts=list(dict.fromkeys(run.doubts)), hit_a_limit=run.hit_a_limit
    )
    for exercise in chapter.graded:
        name, trial = f"`{exercise.function}`", run.trials.get(exercise.id)
        suspects = run.suspects_for(exercise)
        if run.may_have_spoilt(exercise) or (trial and trial.too_slow and trial.attempts):
            with contextlib.closing(_Run([exercise], setting, helpers)) as clean:
                copy = clean_cells(cells, chapter, exercise.function)
                if trial and trial.too_slow:
                    clean.define(copy)  # there is no need to wait for it a second time
                else:
                    clean.through(copy)
                marks.hit_a_limit |= clean.hit_a_limit
                suspects += clean.suspects.values()
                if (second := clean.trials.get(exercise.id)) and second.beats(trial):
                    trial = second
                    marks.doubts.append(
                        f"{name} did not work where it stands, so it was marked in a clean copy "
                        "of the chapter."
                    )
                if trial:
                    is_the_same = trial.too_slow or (second and second.verdict == trial.verdict)
                    session = clean.session if is_the_same else None
                    trial = explained(trial, exercise, session)
        if trial is None:
            missing = f"There is no function called {name}."
            trial = Trial(Verdict("not attempted", f"{missing} Was it renamed or deleted?"))
            marks.doubts.append(missing)
        if trial.trouble:
            marks.doubts.append(f"{name} {trial.trouble}.")
        if not trial.is_right and (suspect := trial.suspect or next(iter(suspects), "")):
            marks.doubts.append(
                f"{name} met `{suspect}`. A missing package or file, or another version, could "
                f"be the cause: it was graded with {versions()}."
            )
        marks.verdicts[exercise.id] = trial.verdict
    return marks


def answers_from(
    cells: list[Cell], setting: Setting, helpers: Helpers
) -> tuple[Marks, dict[int, str]]:
    """Run every cell. Return unmarked ``answers`` as ``ask`` got them, and each cell's error."""
    with contextlib.closing(_Run([], setting, helpers)) as run:
        run.through(cells)
    return Marks({}, {}, run.doubts, run.hit_a_limit, run.answers), run.errors


def clean_cells(cells: list[Cell], chapter: LoadedKey, function: str) -> list[Cell]:
    """Each statement is a cell of its own, so that one failure takes nothing else with it."""
    as_python = TransformerManager().transform_cell  # type: ignore[no-untyped-call]
    blanks = {exercise.function for exercise in chapter.exercises}
    given = statements([c._replace(number=0) for c in chapter.chapter.exercise_cells], as_python)
    own = statements(cells, as_python)
    if not any(each.is_definition and function in each.sets for each in own):
        return []
    copy = clean_copy(own, [function], [each for each in given if not each.sets & blanks])
    return [each.as_a_cell() for each in copy]


class _Run:
    """One pass down a list of cells, which outlasts the loss of its kernel."""

    def __init__(self, exercises: list[Exercise], setting: Setting, helpers: Helpers) -> None:
        self.exercises, self.setting, self.helpers = exercises, setting, helpers
        self.suspects: dict[Cell, str] = {}  # errors that this installation may have caused
        self.trials: dict[str, Trial] = {}
        self.doubts: list[str] = []
        self.answers: dict[str, Any] = {}
        self.errors: dict[int, str] = {}
        self.hit_a_limit = False
        self._not_run = ""  # the code of the cells that failed or were never reached
        self.session: Session | None = None
        self._survivors: list[Cell] = []
        # Each exercise has its own account, so that none can starve another.
        self._seconds_spent = dict.fromkeys([_CELLS, *(each.id for each in exercises)], 0.0)

    def through(self, cells: list[Cell]) -> None:
        for place, cell in enumerate(cells):
            if self.exercises and not self._unsettled():
                return
            if self._out_of_time(_CELLS):
                self._give_up(cells[place:])
                return
            self._step(cell)
        for exercise in self._unsettled():
            # A later cell may have filled in a list or dict that the function uses.
            trial = self.trials.get(exercise.id, BLANK)
            if trial != BLANK and not trial.trouble:
                self._try(exercise, is_new=False)

    def define(self, cells: list[Cell]) -> None:
        """Run the cells without trying any function."""
        self._survivors = list(cells)
        self._kernel()

    def may_have_spoilt(self, exercise: Exercise) -> bool:
        """Say whether the rest of the notebook could be why this exercise is not right."""
        trial = self.trials.get(exercise.id)
        if trial is None or trial.is_right:
            return trial is None
        if defines(self._not_run, r"\w+" if trial != BLANK else exercise.function):
            return True
        return trial.verdict.status in ("error", "wrong") and not trial.too_slow

    def suspects_for(self, exercise: Exercise) -> list[str]:
        """Return the suspect errors of the cells that the exercise may have needed."""
        trial = self.trials.get(exercise.id)
        lacks_a_name = trial is None or trial.verdict.evidence.startswith("NameError")
        return [
            error
            for cell, error in self.suspects.items()
            if lacks_a_name or defines(cell.source, exercise.function)
        ]

    def _unsettled(self) -> list[Exercise]:
        return [e for e in self.exercises if not self.trials.get(e.id, BLANK).is_right]

    def _out_of_time(self, account: str) -> bool:
        spent = self._seconds_spent[account] > self.setting.limits.notebook_seconds
        self.hit_a_limit |= spent
        return spent

    def _give_up(self, rest: list[Cell]) -> None:
        self._not_run += "".join(f"{cell.source}\n" for cell in rest)
        self.doubts.append(
            f"The cells used up the limit of {self.setting.limits.notebook_seconds:g} s "
            f"(--notebook-seconds) before cell {rest[0].number}."
        )

    def _step(self, cell: Cell) -> None:
        report = self._execute(self._kernel(), cell)
        if self.session:
            self._survivors.append(cell)
        changed, error = report.get("changed", {}), str(report.get("error", ""))
        self.answers |= report.get("answers", {})
        self.errors[cell.number] = error
        if suspect := report.get("suspect"):
            self.suspects[cell] = str(suspect)
        if error and not any(changed.values()):
            self._not_run += f"{cell.source}\n"
        for exercise in self._unsettled():
            name = exercise.function
            if name in changed:
                self._try(exercise, is_new=changed[name])
            elif defines(cell.source, name) and self.trials.get(exercise.id, BLANK) == BLANK:
                message = f"Cell {cell.number} ended without defining `{name}`."
                self.trials[exercise.id] = Trial(Verdict("error", message, error))

    def _kernel(self) -> Session:
        """Return the kernel, or a new one that has run every cell so far that did no harm."""
        while self.session is None:
            start = time.monotonic()
            functions = [exercise.function for exercise in self.exercises]
            self.session = session = Session(functions, self.setting, self.helpers)
            if self.hit_a_limit:  # or a notebook could crash kernels all day
                self._seconds_spent[_CELLS] += time.monotonic() - start
            for cell in list(self._survivors):
                self._execute(session, cell)
                if self.session is None:
                    self._survivors.remove(cell)
                    if self._out_of_time(_CELLS):
                        self._survivors.clear()
                    break
        return self.session

    def _execute(self, session: Session, cell: Cell) -> dict[str, Any]:
        start = time.monotonic()
        try:
            report = session.run(cell.source)
            problem = too_much_output(self.setting.limits) if report.get("flooded") else ""
        except Lost as lost:
            self.close()
            report, problem = {"error": f"It {lost}."}, str(lost)
        self._seconds_spent[_CELLS] += time.monotonic() - start
        if problem:
            self.hit_a_limit = True
            self.doubts.append(f"Cell {cell.number} {problem}, and was passed over.")
        return report

    def _try(self, exercise: Exercise, is_new: bool) -> None:
        """Keep the latest version's verdict, unless it is a blank or only its helpers changed."""
        if self._out_of_time(exercise.id):
            return
        session, start = self._kernel(), time.monotonic()
        trial = try_function(session, exercise, self.setting)
        self._seconds_spent[exercise.id] += time.monotonic() - start
        if trial is None:
            return
        self.hit_a_limit |= trial.too_slow or trial.lost_kernel
        if trial.lost_kernel:
            self.close()
        if trial.beats(self.trials.get(exercise.id)) or (is_new and trial != BLANK):
            self.trials[exercise.id] = trial

    def close(self) -> None:
        if self.session:
            self.session.close()
        self.session = None
