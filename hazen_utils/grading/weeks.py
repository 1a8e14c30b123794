"""Each week of an assignment as a chapter, so that the rest of grading need not tell them apart."""

import copy
import functools
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType

from hazen_utils.book.chapters import Chapter
from hazen_utils.book.notebooks import Cell
from hazen_utils.checks.catalogue import Catalogue
from hazen_utils.checks.loading import LoadedKey
from hazen_utils.problems.assignment import Assignment, Week
from hazen_utils.problems.problem import Problem
from hazen_utils.problems.worksheet import writing_cells
from hazen_utils.user_error import UserError


@dataclass(frozen=True, eq=False)
class _WeekChapter(Chapter):
    """It has no files, and only those cells that are the same for every student."""

    week: Week
    example: Problem

    @property
    def label(self) -> str:
        return self.week.name

    @functools.cached_property
    def cells(self) -> list[Cell]:
        return [Cell(0, f"# {self.week.title}", "markdown", "title"), *writing_cells(self.example)]

    @functools.cached_property
    def exercise_cells(self) -> list[Cell]:
        return self.cells


@dataclass(frozen=True)
class WeekKey(LoadedKey):
    """It has points, but no answers: those are each student's own."""

    chapter: _WeekChapter

    @property
    def points(self) -> dict[str, float]:
        return {part.id: part.points for part in self.chapter.example.parts}


def with_weeks(catalogue: Catalogue, assignment: Assignment) -> Catalogue:
    both, anyone = copy.copy(catalogue), next(iter(assignment.students.values()))
    for week in assignment.weeks:
        if catalogue.called(week.name):
            raise UserError(f"Your book has a chapter called {week.name}. Leave out --book.")
        path = Path(__file__, "solutions", f"{week.name}.ipynb")  # where no file can be
        chapter = _WeekChapter(path, week, anyone.problem.on(week.chapters))
        key = WeekKey(chapter, ModuleType(week.name), [], {}, {})
        both.keys, both.chapters = (
            both.keys | {week.name: key},
            both.chapters | {week.name: chapter},
        )
    return both


def weeks_of(catalogue: Catalogue) -> dict[str, WeekKey]:
    return {stem: key for stem, key in catalogue.keys.items() if isinstance(key, WeekKey)}
