"""A row for each student and chapter, whichever way it is then written out."""

import functools
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from hazen_utils.checks.catalogue import Catalogue
from hazen_utils.grading.records import (
    Adjustment,
    Batch,
    Intake,
    Marks,
    Seating,
    Skipped,
    Student,
    Submission,
)
from hazen_utils.grading.spreadsheet import written

RULE = "The highest score counts, and the latest attempt if they tie."


@dataclass(frozen=True)
class Grade:
    """Only a grade whose status is "graded" has marks. ``notes`` call for a person to look.

    ``points`` is what the chapter's exercises are worth, and ``by_hand`` its written answers.
    """

    student: Student
    status: Literal["graded", "marked by hand", "unreadable", "no notebook", "not graded"]
    file: str
    chapter: str = ""
    marks: Marks | None = None
    late: bool = False
    notes: list[str] = field(default_factory=list)
    adjustments: list[Adjustment] = field(default_factory=list)
    points: float = 0
    by_hand: float = 0

    @property
    def max_score(self) -> float | None:
        return self.points + self.by_hand if self.chapter else None

    @property
    def score(self) -> float | None:
        """The exercises' score, or the one that is set in its place, with the other changes."""
        starts = [each.points for each in self.adjustments if each.action == "set"]
        starts += [self.marks.score] if self.marks else []
        return max(0, starts[0] + sum(map(self.change, self.adjustments))) if starts else None

    def change(self, adjustment: Adjustment) -> float:
        worth = (self.max_score or 0) / 100 if adjustment.percent else 1
        return {"set": 0, "add": 1, "deduct": -1}[adjustment.action] * worth * adjustment.points


@dataclass(frozen=True)
class Results:
    """``names`` gives each student a name that no other has. ``notes`` are about the whole run."""

    catalogue: Catalogue
    grades: list[Grade]
    skipped: list[Skipped]
    names: Mapping[Student, str]
    by_hand: Mapping[str, float]
    notes: list[str]

    @functools.cached_property
    def by_student(self) -> dict[Student, list[Grade]]:
        grades: dict[Student, list[Grade]] = {student: [] for student in self.names}
        for grade in self.grades:
            grades[grade.student].append(grade)
        return dict(sorted(grades.items(), key=lambda pair: self.names[pair[0]].casefold()))

    def maximum(self, chapter: str) -> float:
        return self.catalogue.points_of(chapter) + self.by_hand.get(chapter, 0)


def gather(intake: Intake, batch: Batch) -> Results:
    """Choose among each student's attempts, adjust them, and give a row to those who have none."""
    attempts: dict[tuple[Student, str], list[Submission]] = defaultdict(list)
    for submission in intake.submissions:
        attempts[submission.origin.student, submission.chapter].append(submission)
    chosen, skipped = {}, list(intake.skipped)
    for key, several in attempts.items():
        chosen[key], others = _choose(several, batch, intake.catalogue)
        skipped += others
    by_hand, unused = _adjust(chosen, intake.adjustments, intake.catalogue)
    grades = [*chosen.values(), *_without_marks(intake, {student for student, _ in chosen})]
    names = intake.names
    seating = intake.gradebook.seating if intake.gradebook else Seating()
    for grade in grades:
        said = seating.problems.get(grade.student) or seating.doubts.get(grade.student)
        # It can name someone else, and a student without a score is shown their notes.
        if said and grade.score is not None:
            grade.notes.append(f"In the gradebook, this student {said.removesuffix('.')}.")
    grades.sort(key=lambda g: (names[g.student].casefold(), g.student, not g.chapter, g.chapter))
    notes = [
        f"Not applied: the adjustment in row {each.line}, as {names[each.student]} has no score "
        f"for {intake.catalogue.label(each.chapter)}. To give one, use `set`."
        for each in unused
    ]
    skipped.sort(key=lambda file: file.file)
    return Results(intake.catalogue, grades, skipped, names, by_hand, [*intake.notes, *notes])


def _choose(
    attempts: list[Submission], batch: Batch, catalogue: Catalogue
) -> tuple[Grade, list[Skipped]]:
    student, chapter = attempts[0].origin.student, attempts[0].chapter
    for attempt in attempts:
        if attempt not in batch.marks:
            reason = batch.failures.get(attempt, "Grading was interrupted. Run it again.")
            late = attempt.origin.late
            return Grade(student, "not graded", attempt.file, chapter, None, late, [reason]), []
    best = max(attempts, key=lambda a: (batch.marks[a].score, a.origin.stamp, a.file))
    others = [
        Skipped(
            other.file,
            other.origin,
            f"It scored {written(batch.marks[other].score)} of "
            f"{written(catalogue.points_of(chapter))}, and {best.file} counted instead. {RULE}",
        )
        for other in attempts
        if other is not best
    ]
    marks = batch.marks[best]
    notes = [*best.doubts, *marks.doubts]
    notes += [
        f"`{catalogue.exercises[id].function}` is not right here, but passed the check that is "
        "saved in the notebook. The code, the inputs or a version differs: it was graded with "
        f"{batch.versions}."
        for id, verdict in marks.verdicts.items()
        if id in best.passed_own_check and verdict.status != "right"
    ]
    if others:
        scores = ", ".join(f"{a.file} ({batch.marks[a].score})" for a in attempts if a is not best)
        notes.append(f"This is the best of {len(attempts)} attempts. Not counted: {scores}.")
    return Grade(student, "graded", best.file, chapter, marks, best.origin.late, notes), others


def _adjust(
    grades: dict[tuple[Student, str], Grade], adjustments: list[Adjustment], catalogue: Catalogue
) -> tuple[dict[str, float], list[Adjustment]]:
    """Change the grades in place. Return each chapter's points by hand, and what was not used."""
    own: dict[tuple[Student, str], list[Adjustment]] = defaultdict(list)
    for each in adjustments:
        own[each.student, each.chapter].append(each)
        if each.action == "set":
            by_hand_only = Grade(each.student, "marked by hand", "", each.chapter)
            grades.setdefault((each.student, each.chapter), by_hand_only)
    # A written answer that one student is marked on is worth as much for all.
    by_hand: dict[str, float] = defaultdict(float)
    for (_, chapter), several in own.items():
        by_hand[chapter] = max(by_hand[chapter], sum(each.out_of for each in several))
    for key, grade in grades.items():
        grades[key] = grade = replace(
            grade,
            adjustments=own[key],
            points=catalogue.points_of(grade.chapter),
            by_hand=by_hand[grade.chapter],
        )
        unmarked = grade.by_hand - sum(each.out_of for each in grade.adjustments)
        if grade.score is not None and unmarked > 1e-9:
            grade.notes.append(f"{written(unmarked)} points have no hand mark yet, and count as 0.")
        if (grade.score or 0) > (grade.max_score or 0):
            grade.notes.append("The adjustments take the score above the maximum.")
    used = {key for key, grade in grades.items() if grade.score is not None}
    return by_hand, [each for each in adjustments if (each.student, each.chapter) not in used]


def _without_marks(intake: Intake, have_a_row: set[Student]) -> Iterator[Grade]:
    by_student: dict[Student, list[Skipped]] = {student: [] for student in intake.names}
    for file in intake.skipped:
        if file.student:
            by_student[file.student].append(file)
    for student, files in by_student.items():
        unreadable = [file for file in files if file.unreadable]
        if unreadable or student not in have_a_row:
            shown = (unreadable or files)[:5]
            notes = [f"{f.file}: {f.reason}" if shown[1:] else f.reason for f in shown]
            yield Grade(
                student,
                "unreadable" if unreadable else "no notebook",
                shown[0].file if shown else "",
                late=any(file.origin and file.origin.late for file in shown),
                notes=notes or ["Nothing was handed in."],
            )
