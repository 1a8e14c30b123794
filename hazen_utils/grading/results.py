"""A row for each student and chapter, whichever way it is then written out."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import Literal

from hazen_utils.grading.batch import Batch
from hazen_utils.grading.chapters import points_of
from hazen_utils.grading.intake import Intake, Skipped, Submission
from hazen_utils.grading.marking import Marks
from hazen_utils.grading.students import Student

RULE = "The highest score counts, and the latest attempt if they tie."


@dataclass(frozen=True)
class Grade:
    """Only a grade whose status is "graded" has marks. ``notes`` call for a person to look."""

    student: Student
    status: Literal["graded", "unreadable", "no notebook", "not graded"]
    file: str
    chapter: str = ""
    marks: Marks | None = None
    late: bool = False
    notes: list[str] = field(default_factory=list)

    @property
    def score(self) -> int | None:
        return self.marks.score if self.marks else None

    @property
    def max_score(self) -> int | None:
        return points_of(self.chapter) if self.chapter else None


@dataclass(frozen=True)
class Results:
    """``names`` gives each student a name that no other has."""

    grades: list[Grade]
    skipped: list[Skipped]
    names: dict[Student, str]


def gather(intake: Intake, batch: Batch) -> Results:
    """Choose among each student's attempts, and give a row to those who have none."""
    attempts: dict[tuple[Student, str], list[Submission]] = defaultdict(list)
    for submission in intake.submissions:
        attempts[submission.origin.student, submission.chapter].append(submission)
    grades, skipped = [], list(intake.skipped)
    for several in attempts.values():
        grade, others = _choose(several, batch)
        grades.append(grade)
        skipped += others
    grades += _without_marks(intake.skipped, {student for student, _ in attempts})
    names = _distinct_names({grade.student for grade in grades})
    grades.sort(key=lambda g: (names[g.student].casefold(), g.student, not g.chapter, g.chapter))
    return Results(grades, sorted(skipped, key=lambda file: file.file), names)


def _choose(attempts: list[Submission], batch: Batch) -> tuple[Grade, list[Skipped]]:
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
            student,
            f"It scored {batch.marks[other].score} of {points_of(chapter)}, and {best.file} "
            f"counted instead. {RULE}",
        )
        for other in attempts
        if other is not best
    ]
    notes = [*best.doubts, *batch.marks[best].doubts]
    if others:
        scores = ", ".join(f"{a.file} ({batch.marks[a].score})" for a in attempts if a is not best)
        notes.append(f"This is the best of {len(attempts)} attempts. Not counted: {scores}.")
    marks = batch.marks[best]
    return Grade(student, "graded", best.file, chapter, marks, best.origin.late, notes), others


def _without_marks(skipped: list[Skipped], have_notebooks: set[Student]) -> list[Grade]:
    by_student: dict[Student, list[Skipped]] = defaultdict(list)
    for file in skipped:
        if file.student:
            by_student[file.student].append(file)
    grades = []
    for student, files in by_student.items():
        unreadable = [file for file in files if file.unreadable]
        if unreadable or student not in have_notebooks:
            shown = (unreadable or files)[:5]
            notes = [f"{f.file}: {f.reason}" if shown[1:] else f.reason for f in shown]
            status: Literal["unreadable", "no notebook"]
            status = "unreadable" if unreadable else "no notebook"
            grades.append(Grade(student, status, shown[0].file, notes=notes))
    return grades


def _distinct_names(students: set[Student]) -> dict[Student, str]:
    def plain(student: Student) -> str:
        return student.id if student.source == "blackboard" else student.name

    uses = Counter(map(plain, students))
    return {
        student: plain(student)
        + (f" ({student.id or student.source})" * (uses[plain(student)] > 1))
        for student in students
    }
