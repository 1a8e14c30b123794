"""Filling one column of a platform's gradebook."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from hazen_utils.grading.history import History
from hazen_utils.grading.records import Column, Gradebook, Student
from hazen_utils.grading.reports.results import Results
from hazen_utils.grading.spreadsheet import number_in, written

NEW_MARKS = "marks_to_import.csv"
_NUMBER = re.compile(r"[+-]?[\d\s.,]*\d[.,]?")
_NO_MARK = ("ex", "n/a", "na", "excused", "exempt", "absent")  # and no sign of a scale
_SAME_EXPORT = (
    "The export is the same as in the last run. If any mark has been imported or entered since, "
    "export the gradebook again and repeat this command, or the copy may undo it."
)


@dataclass(frozen=True)
class Filled:
    """The copy, each student's new cell, and what to know before uploading it.

    ``new_marks`` is the part of the copy that is safe to import, if the platform takes a part.
    """

    content: bytes
    new_marks: bytes | None
    entered: dict[Student, str]
    notes: list[str]


def fill(gradebook: Gradebook, results: Results, history: History) -> Filled:
    """Fill in the copy, and note in the history what it holds."""
    column, chapters, seating = gradebook.column, gradebook.chapters, gradebook.seating
    points = sum(map(results.maximum, chapters))
    factor = column.maximum / points if gradebook.scale and column.maximum and points else 1
    entered, notes = {}, []
    known = history.cells.setdefault(" ".join([column.heading, *chapters]), {})
    for row, key in gradebook.keys.items():
        known.setdefault(key, [number_in(column.sheet.cell(row, column.index))])
    for student, own in results.by_student.items():
        name = results.full_names[student]
        scores = {g.chapter: g.score for g in own if g.score is not None and g.chapter in chapters}
        lacking = ", ".join(chapter for chapter in chapters if chapter not in scores)
        if student in seating.problems:
            notes.append(f"Not filled in: {name} {seating.problems[student]}.")
        elif lacking and not (scores and all(grade.score is not None for grade in own)):
            notes.append(f"Not filled in: {name} has no score for {lacking}.")
        elif _is_a_word(old := column.sheet.cell(seating.rows[student], column.index), column):
            notes.append(f'Not filled in: {name} has "{old}", which is left as it is.')
        elif not column.closed:
            new = written(factor * sum(scores.values()), column.decimal_mark)
            ours = known[gradebook.keys[seating.rows[student]]]
            if number_in(old) not in (None, number_in(new), *ours):
                notes.append(
                    f"Not filled in: {name} has {old}, which somebody entered after an earlier "
                    f"run. The score here is {new}. To use that, empty the cell in the export."
                )
                continue
            entered[student] = new
            ours += [number_in(new)] * (number_in(new) not in ours)
            notes += [f"{name} did not hand in {lacking}, which counts as 0."] * bool(lacking)
            if old.strip("-–—") and number_in(old) != number_in(new):
                notes.append(f"{name} had {old}, and now has {new}.")
    values = {seating.rows[student]: value for student, value in entered.items()}
    summary = (
        f'Filled in "{column.heading}" for {len(values)} of {len(results.names)} students, with '
        f"{' + '.join(chapters)} out of {written(points)}"
        + (f", scaled to {written(points * factor)}." if factor != 1 else ".")
    )
    notes += [f"{results.full_names[s]} {doubt}" for s, doubt in seating.doubts.items()]
    notes = [summary, *_about_the_column(gradebook, points, results), *notes]
    if not column.closed and (left := [n for r, n in gradebook.people.items() if r not in values]):
        notes.append(f"Rows that got no mark ({len(left)}): {', '.join(left)}.")
    copy, new_marks = column.sheet.export.with_column(column.index, values), None
    if column.imported:
        unmarked = set(gradebook.people) - set(values)
        new_marks = copy.only(column.imported, column.sheet.header, unmarked).encoded()
        notes.append(
            f"Import {NEW_MARKS}, and not {gradebook.file_name}. It leaves out the other columns "
            "and the rows with no mark, whose old cells would undo marks entered since the export."
        )
    digest = hashlib.sha256(column.sheet.export.encoded()).hexdigest()
    notes += [_SAME_EXPORT] * (digest == history.export)
    history.export = digest
    return Filled(copy.encoded(), new_marks, entered, notes)


def _is_a_word(cell: str, column: Column) -> bool:
    """Somebody chose to write EX, B+ or 90%, and it is not ours to replace."""
    return not _NUMBER.fullmatch(cell) and not re.fullmatch(column.placeholders, cell, re.I)


def _about_the_column(gradebook: Gradebook, points: float, results: Results) -> Iterator[str]:
    column = gradebook.column
    yield from column.warnings
    if column.closed:
        yield f"{column.closed}, so nothing is filled in. Make it take points, and export it again."
        return
    cells = {column.sheet.cell(row, column.index) for row in gradebook.people}
    if marks := sorted(c for c in cells if _is_a_word(c, column) and c.casefold() not in _NO_MARK):
        yield f"The column holds {', '.join(marks[:5])}, so it may take a scale, and not points."
    if column.maximum is None:
        yield (
            "The column's maximum is unknown, as the export does not give it. If it is not "
            f"{written(points)}, add --scale and --out-of."
        )
    elif column.maximum != points and not gradebook.scale:
        yield (
            f"The column is out of {written(column.maximum)}. The scores are not scaled to that "
            "maximum: add --scale to fit them."
        )
    counts = Counter(grade.chapter for grade in results.grades if grade.score)
    catalogue = results.catalogue
    if others := [c for c in catalogue.chapters if c not in gradebook.chapters and counts[c]]:
        labels = ", ".join(f"{catalogue.label(each)} (by {counts[each]})" for each in others)
        yield f"Also handed in, and not counted: {labels}. To count more, give --chapter for each."
