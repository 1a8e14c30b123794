"""A row for each student and chapter, whichever way it is then written out."""

import functools
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from hazen_utils.book.asking import Reply
from hazen_utils.book.writing import prompts_in
from hazen_utils.checks.catalogue import Catalogue
from hazen_utils.grading.file_names import in_order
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
from hazen_utils.grading.reports.hand_marks import HandMarks
from hazen_utils.grading.reports.resemblance import note_resemblances
from hazen_utils.grading.spreadsheet import written

RULE = "The highest score counts, and the latest attempt if they tie."


@dataclass(frozen=True)
class Grade:
    """Only a grade whose status is "graded" has marks. ``notes`` call for a person to look.

    ``points`` is what the chapter's exercises are worth, and ``by_hand`` its written answers.
    ``written`` has each text of each written answer, and its file: the counted notebook's first.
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
    submission: Submission | None = None
    written: dict[str, dict[str, str]] = field(default_factory=dict)
    replies: dict[str, Reply] = field(default_factory=dict)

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
    """``names`` and ``full_names`` are the intake's. The rest is about the whole run.

    ``facts`` are only for information, and ``notes`` call for a person to look.
    """

    catalogue: Catalogue
    grades: list[Grade]
    skipped: list[Skipped]
    names: Mapping[Student, str]
    full_names: Mapping[Student, str]
    by_hand: Mapping[str, float]
    facts: list[str]
    notes: list[str]

    @functools.cached_property
    def by_student(self) -> dict[Student, list[Grade]]:
        grades: dict[Student, list[Grade]] = {student: [] for student in self.names}
        for grade in self.grades:
            grades[grade.student].append(grade)
        return dict(sorted(grades.items(), key=lambda pair: self.names[pair[0]].casefold()))

    @functools.cached_property
    def chapters(self) -> list[str]:
        """Those that anyone has a row for, in the book's order."""
        handed_in = {grade.chapter for grade in self.grades}
        return [chapter for chapter in self.catalogue.chapters if chapter in handed_in]

    @property
    def to_look_at(self) -> int:
        return len(self.notes) + sum(bool(grade.notes) for grade in self.grades)

    def maximum(self, chapter: str) -> float:
        return self.catalogue.points_of(chapter) + self.by_hand.get(chapter, 0)


def gather(intake: Intake, batch: Batch) -> Results:
    """Choose among each student's attempts, adjust them, and give a row to those who have none."""
    attempts: dict[tuple[Student, str], list[Submission]] = defaultdict(list)
    for submission in intake.submissions:
        attempts[submission.origin.student, submission.chapter].append(submission)
    chosen, skipped = {}, list(intake.skipped)
    for key, several in attempts.items():
        grade, others = _choose(several, batch, intake.catalogue)
        texts = _written(several, grade, intake.catalogue)
        chosen[key] = replace(grade, written=texts, replies=_replies(several))
        skipped += others
    if intake.assignment:
        personal = [(g.submission, g.marks, g.notes) for g in chosen.values()]
        note_resemblances(personal, intake.assignment)
    by_hand, unused = _adjust(chosen, intake.adjustments, intake.catalogue)
    grades = [*chosen.values(), *_without_marks(intake, {student for student, _ in chosen})]
    names, catalogue = intake.names, intake.catalogue
    seating = intake.gradebook.seating if intake.gradebook else Seating()
    for grade in grades:
        said = seating.problems.get(grade.student) or seating.doubts.get(grade.student)
        # It can name someone else, and a student without a score is shown their notes.
        if said and grade.score is not None:
            grade.notes.append(f"In the gradebook, this student {said.removesuffix('.')}.")
    grades.sort(key=lambda g: (names[g.student].casefold(), g.student, not g.chapter, g.chapter))
    notes = intake.notes + [
        f"Not applied: {each.where}, as {intake.full_names[each.student]} has no score "
        f"for {catalogue.label(each.chapter)}. To give one, use `set`."
        for each in unused
    ]
    skipped.sort(key=lambda file: file.file)
    facts = [intake.layout] + [
        f"Hand marks add {written(points)} to the maximum for {catalogue.label(chapter)}."
        for chapter, points in by_hand.items()
        if points
    ]
    return Results(catalogue, grades, skipped, names, intake.full_names, by_hand, facts, notes)


def _recency(attempt: Submission) -> tuple[str, list[list[str]], str]:
    return attempt.origin.stamp, in_order(attempt.file), attempt.file


def _written(
    attempts: list[Submission], grade: Grade, catalogue: Catalogue
) -> dict[str, dict[str, str]]:
    """The words may be in one attempt, and the best code in another."""
    prompts = prompts_in(catalogue.chapters[grade.chapter].exercise_cells)
    versions: dict[str, dict[str, str]] = {prompt.id: {} for prompt in prompts}
    for each in sorted(attempts, key=lambda a: (a.file == grade.file, _recency(a)), reverse=True):
        for id, text in each.written:
            versions[id].setdefault(text, each.file)
    return versions


def _replies(attempts: list[Submission]) -> dict[str, Reply]:
    replies: dict[str, Reply] = {}
    for attempt in sorted(attempts, key=_recency):
        for id, reply in attempt.replies:
            replies[id] = Reply(replies.get(id, reply).first, reply.last)
    return replies


def _choose(
    attempts: list[Submission], batch: Batch, catalogue: Catalogue
) -> tuple[Grade, list[Skipped]]:
    student, chapter = attempts[0].origin.student, attempts[0].chapter
    for attempt in attempts:
        if attempt not in batch.marks:
            reason = batch.failures.get(attempt, "Grading was interrupted. Run it again.")
            late = attempt.origin.late
            return Grade(student, "not graded", attempt.file, chapter, None, late, [reason]), []
    best = max(attempts, key=lambda a: (batch.marks[a].score, _recency(a)))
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
    passed_in = {id: each.file for each in attempts for id in each.passed_own_check}
    passed_in |= dict.fromkeys(best.passed_own_check, "the notebook")
    notes += [
        f"`{catalogue.exercises[id].function}` is not right here, but passed the check that is "
        f"saved in {passed_in[id]}. The code, the inputs or a version differs: it was graded with "
        f"{batch.versions}."
        for id, verdict in marks.verdicts.items()
        if id in passed_in and verdict.status != "right"
    ]
    if others:
        scores = ", ".join(f"{a.file} ({batch.marks[a].score})" for a in attempts if a is not best)
        notes.append(f"This is the best of {len(attempts)} attempts. Not counted: {scores}.")
    grade = Grade(student, "graded", best.file, chapter, marks, best.origin.late, notes)
    return replace(grade, submission=best), others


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
    by_hand = {c: HandMarks(a for a in adjustments if a.chapter == c) for c in catalogue.chapters}
    for key, grade in grades.items():
        grades[key] = grade = replace(
            grade,
            adjustments=own[key],
            points=catalogue.points_of(grade.chapter),
            by_hand=by_hand[grade.chapter].maximum,
        )
        if grade.score is not None:
            blank = [id for id, versions in grade.written.items() if not versions]
            grade.notes.extend(by_hand[grade.chapter].doubts(grade.student, blank))
        if (grade.score or 0) > (grade.max_score or 0):
            grade.notes.append("The adjustments take the score above the maximum.")
    used = {key for key, grade in grades.items() if grade.score is not None}
    unused = [each for each in adjustments if (each.student, each.chapter) not in used]
    return {chapter: marks.maximum for chapter, marks in by_hand.items()}, unused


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
