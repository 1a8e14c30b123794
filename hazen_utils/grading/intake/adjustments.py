"""Reading the instructor's own changes to the scores. Grading never writes over their files."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator
from pathlib import Path
from typing import cast, get_args

from hazen_utils.book.writing import prompts_in
from hazen_utils.checks.catalogue import Catalogue
from hazen_utils.grading.intake.class_list import ClassList
from hazen_utils.grading.options import ADJUSTMENT_COLUMNS
from hazen_utils.grading.records import Action, Adjustment, Student
from hazen_utils.grading.spreadsheet import Sheet, number_in, sheets, unguarded, written
from hazen_utils.user_error import UserError

_NEEDED = ADJUSTMENT_COLUMNS[:4]


class Adjustments:
    """The lines of some files, each counted once.

    Attributes
    ----------
    notes
        On each line that is not applied, and on each file whose accents are a guess.
    spare_marks
        The cells of marks for written answers that are not in this download.
    """

    def __init__(self, paths: list[Path], everyone: ClassList, catalogue: Catalogue) -> None:
        self.everyone, self.catalogue = everyone, catalogue
        self.notes: list[str] = []
        self.spare_marks: list[list[str]] = []
        self._counted: dict[Hashable, Adjustment] = {}
        for path in paths:
            for where, cells in self._rows(path):
                self._take(where, cells)

    @property
    def counted(self) -> list[Adjustment]:
        return list(self._counted.values())

    def _rows(self, path: Path) -> Iterator[tuple[str, dict[str, str]]]:
        def headings(sheet: Sheet) -> list[str]:
            return ["_".join(h.casefold().replace("-", " ").split()) for h in sheet.headings]

        readings = sheets(path, "file of adjustments", self.everyone.accented_words())
        sheet = next((each for each in readings if set(_NEEDED) <= set(headings(each))), None)
        if not sheet:
            if path.read_bytes().strip(b"\xef\xbb\xbf \r\n"):
                raise UserError(
                    f"{path} needs the columns {', '.join(ADJUSTMENT_COLUMNS)}. If it is a file "
                    "of another kind, rename it."
                )
            return
        self.notes += sheet.export.warnings
        for row in sheet.body:
            where, values = f"{path.name}, row {row + 1}", sheet.export.values(row)
            if any(values[len(sheet.headings) :]):
                raise UserError(
                    f"{where}: there are more cells than headings. Put quotes around any text or "
                    f'number that holds "{sheet.export.separator}".'
                )
            cells = zip(headings(sheet), map(unguarded, values), strict=False)
            yield where, defaultdict(str, cells)

    def _take(self, where: str, cells: dict[str, str]) -> None:
        students = self.everyone.called(cells["student"])
        chapter, answer = _written_answer(cells["chapter"], self.catalogue)
        if answer and not any((each, chapter) in self.everyone.handed_in for each in students):
            self.spare_marks.append([cells[column] for column in ADJUSTMENT_COLUMNS])
        if not students:
            self.notes.append(
                f'Not applied: {where}, as "{cells["student"]}" is not exactly one student here. '
                "Use the name in grades.csv or, if two people have it, an id."
            )
        for student in students:
            try:
                self._count(_adjustment(where, student, cells, self.catalogue))
            except ValueError as problem:
                raise UserError(f"{where}: {problem}") from None

    def _count(self, new: Adjustment) -> None:
        """A student has one mark for each answer, one set score, and each other line once."""
        amount = (new.points, new.percent, new.out_of)
        line = (new.action, amount, *new.reason.casefold().split())
        key = (new.student, new.chapter, new.answer or ("set" if new.action == "set" else line))
        old, self._counted[key] = self._counted.get(key), new
        if not old:
            return
        differs = (old.points, old.percent, old.out_of) != amount
        if new.action == "set" and differs:
            raise ValueError(f"it sets the same score as {old.where}. Keep one of them.")
        if differs:
            self.notes.append(
                f"Not applied: {old.where} ({written(old.points)} of {written(old.out_of)}), as "
                f"{new.where} marks the same answer ({written(new.points)} of "
                f"{written(new.out_of)})."
            )
        elif not new.answer:
            remedy = "" if new.action == "set" else " To count both, give them different reasons."
            self.notes.append(f"Counted once: {new.where} repeats {old.where}.{remedy}")


def _written_answer(text: str, catalogue: Catalogue) -> tuple[str, str]:
    """Return the chapter and the id of the written answer that is called so, if there is one."""
    found = (
        (stem, prompt.id)
        for stem, chapter in catalogue.chapters.items()
        for prompt in prompts_in(chapter.exercise_cells)
        if prompt.id.casefold() == text.casefold()
    )
    return next(found, ("", ""))


def _adjustment(
    where: str, student: Student, cells: dict[str, str], catalogue: Catalogue
) -> Adjustment:
    chapter, answer = _written_answer(cells["chapter"], catalogue)
    chapters = [chapter] if answer else catalogue.called(cells["chapter"])
    action = cells["action"].casefold()
    if len(chapters) != 1:
        raise ValueError(f'the chapter is "{cells["chapter"]}". Give one, such as c4.')
    if action not in get_args(Action):
        raise ValueError(f'the action is "{cells["action"]}". Give set, add or deduct.')
    percent = cells["points"].endswith("%")
    points = _amount(cells["points"].removesuffix("%"), "points")
    out_of = _amount(cells["out_of"], "out_of") if cells["out_of"] else 0
    if percent and (action != "deduct" or points > 100):
        raise ValueError("a percentage goes with deduct, and is at most 100%.")
    if out_of and (action != "add" or points > out_of):
        raise ValueError("out_of goes with add, and is at least the points. Is a column shifted?")
    if answer and not out_of:
        raise ValueError(f"{answer} is a written answer, so it needs add and out_of.")
    kind, reason = cast(Action, action), cells["reason"]
    return Adjustment(where, student, chapters[0], kind, points, percent, out_of, reason, answer)


def _amount(text: str, column: str) -> float:
    number = number_in(text)
    if number is None or number < 0 or not math.isfinite(number):
        raise ValueError(f'{column} is "{text}". Give a number of 0 or more, such as 2 or 1.5.')
    return number
