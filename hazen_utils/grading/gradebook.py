"""Filling one column of a platform's gradebook."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from hazen_utils.checks.catalogue import CHAPTERS
from hazen_utils.grading import matching
from hazen_utils.grading.chapters import label, points_of
from hazen_utils.grading.export import Export, readings
from hazen_utils.grading.intake import Submission
from hazen_utils.grading.results import Grade, Results
from hazen_utils.grading.students import Student
from hazen_utils.user_error import UserError

# What Canvas, Moodle and Blackboard add to an assignment's name.
_DECORATION = re.compile(r"^\w+: | ?\((\d+|real)\)$| ?\[.*\] ?(\|\d+)?$| ?\|\d+$")
_LATEST_HEADER = 20  # rows


@dataclass(frozen=True)
class Gradebook:
    export: Export
    header: int
    column: int
    file_name: str

    @property
    def heading(self) -> str:
        return self.export.values(self.header)[self.column]

    def cell(self, row: int, column: int) -> str:
        return "".join(self.export.values(row)[column : column + 1])

    @property
    def body(self) -> range:
        return range(self.header + 1, len(self.export.rows))


def open_gradebook(path: Path, column: str, students: Collection[Student]) -> Gradebook:
    """Find the separator, the header row and the column, or say which is missing."""
    words = {word for student in students for word in student.name.split()} | {column}
    headers = [
        (export, row)
        for export in readings(path, words)
        for row in range(min(_LATEST_HEADER, len(export.rows)))
        if len(export.rows[row]) > 1 and any(map(matching.kinds_of, export.values(row)))
    ]
    if not headers:
        raise UserError(
            f"{path} has no column that says who each student is. Head one Name, Username, ID "
            "or Email address, or two First name and Last name."
        )
    export, row = max(headers, key=lambda at: sum(map(bool, _kinds(*at))))
    index = _column(export.values(row), column, path)
    return Gradebook(export, row, index, f"gradebook{path.suffix or '.csv'}")


def _kinds(export: Export, row: int) -> list[list[str]]:
    return [matching.kinds_of(heading) for heading in export.values(row)]


def _column(headings: list[str], wanted: str, path: Path) -> int:
    def tidy(text: str) -> str:
        return " ".join(unicodedata.normalize("NFKC", text).casefold().split())

    for simplify in (str, tidy, lambda text: _DECORATION.sub("", tidy(text))):
        name = wanted if simplify is str else tidy(wanted)
        found = [i for i, heading in enumerate(headings) if simplify(heading) == name]
        if len(found) > 1:
            fits = " and ".join(f'"{headings[i]}"' for i in found)
            raise UserError(f'"{wanted}" fits several columns of {path}: {fits}.')
        if found and matching.kinds_of(headings[found[0]]):
            raise UserError(f'The column "{wanted}" says who the students are. Choose another.')
        if found:
            return found[0]
    others = ", ".join(f'"{h}"' for h in headings if h and not matching.kinds_of(h))
    raise UserError(f'{path} has no column "{wanted}". Its other columns are: {others or "none"}.')


def assigned_chapters(gradebook: Gradebook, submissions: list[Submission]) -> list[str]:
    """Return the chapters that the column names, or else those that most of the class handed in."""
    handed_in = {(each.origin.student, each.chapter) for each in submissions}
    counts = Counter(chapter for _, chapter in handed_in)
    if not counts:
        raise UserError("No notebook could be read. Leave out --gradebook to see why.")
    words = re.split(r"[\W_]+", gradebook.heading.casefold())
    if named := [chapter for chapter in CHAPTERS if label(chapter) in words]:
        if not set(named) & set(counts):
            raise UserError(
                f'The column "{gradebook.heading}" names a chapter that nobody handed in. '
                "Choose another column, or say which chapter it is for with --chapter."
            )
        return named
    half = len({student for student, _ in handed_in}) / 2
    if usual := [chapter for chapter in CHAPTERS if counts[chapter] > half]:
        return usual
    raise UserError(
        f"The class handed in different chapters ({', '.join(sorted(counts))}). Say which of "
        "them the column is for with --chapter."
    )


def fill(gradebook: Gradebook, chapters: list[str], results: Results) -> tuple[bytes, list[str]]:
    """Return the filled-in copy, and what the instructor should know before uploading it."""
    export = gradebook.export
    headings = export.values(gradebook.header)
    people = {row: matching.person(headings, export.values(row)) for row in gradebook.body}
    matches = matching.match(list(results.names), people)
    grades: dict[Student, list[Grade]] = defaultdict(list)
    for grade in results.grades:
        grades[grade.student].append(grade)
    values, notes = {}, []
    for student, own in grades.items():
        name = results.names[student]
        scores = {g.chapter: g.marks.score for g in own if g.marks and g.chapter in chapters}
        lacking = ", ".join(chapter for chapter in chapters if chapter not in scores)
        if student in matches.problems:
            notes.append(f"Not filled in: {name} {matches.problems[student]}.")
        elif lacking and not (scores and all(grade.marks for grade in own)):
            notes.append(f"Not filled in: {name} has no score for {lacking}.")
        else:
            row = matches.rows[student]
            values[row] = new = str(sum(scores.values()))
            if lacking:
                notes.append(f"{name} did not hand in {lacking}, which counts as 0.")
            old = gradebook.cell(row, gradebook.column)
            if _number(old) not in (None, float(new)):
                notes.append(f"{name} had {old}, and now has {new}.")
    points = sum(map(points_of, chapters))
    summary = (
        f'Filled in "{gradebook.heading}" for {len(values)} of {len(grades)} students, with '
        f"{' + '.join(chapters)} out of {points}."
    )
    if (maximum := _maximum(gradebook)) not in (None, points):
        notes.insert(0, f"The column is out of {maximum:g}. The scores are not scaled to that.")
    return export.with_column(gradebook.column, values), [summary, *notes]


def _maximum(gradebook: Gradebook) -> float | None:
    """Blackboard states it in the heading, Moodle in a column and Canvas in a row."""
    if stated := re.search(r"Total Pts: (?:up to )?([\d.,]+)", gradebook.heading):
        return _number(stated[1])
    headings = [heading.casefold() for heading in gradebook.export.values(gradebook.header)]
    for row in gradebook.body:
        if "maximum grade" in headings:
            return _number(gradebook.cell(row, headings.index("maximum grade")))
        if gradebook.cell(row, 0).casefold() == "points possible":
            return _number(gradebook.cell(row, gradebook.column))
    return None


def _number(text: str) -> float | None:
    return float(text.replace(",", ".")) if re.fullmatch(r"\d+([.,]\d+)?", text) else None
