"""The results as CSV files that Excel opens as they are."""

from hazen_utils.grading.reports.results import Results
from hazen_utils.grading.spreadsheet import as_csv

GRADES, BY_EXERCISE, NOT_GRADED = "grades.csv", "exercises.csv", "not_graded.csv"
WRITTEN = "written_answers.csv"
_WRITTEN = "student chapter answer text file"
_GRADES = "student chapter status score max_score id late file notes unadjusted_score name"
_BY_EXERCISE = "student chapter exercise status score max_score mistake"


def tables(results: Results) -> dict[str, bytes]:
    """Return the content of each file, by its name."""
    names = results.names
    grades = (
        [
            *(names[grade.student], grade.chapter, grade.status, grade.score, grade.max_score),
            *(grade.student.id, "late" if grade.late else "", grade.file, " ".join(grade.notes)),
            *(grade.marks.score if grade.marks else None, results.full_names[grade.student]),
        ]
        for grade in results.grades
    )
    exercises = (
        [
            *(names[grade.student], grade.chapter, id, verdict.status),
            *(grade.marks.points[id] * (verdict.status == "right"), grade.marks.points[id]),
            verdict.mistake,
        ]
        for grade in results.grades
        if grade.marks
        for id, verdict in grade.marks.verdicts.items()
    )
    skipped = (
        [file.file, names.get(file.student) if file.student else "", file.reason]
        for file in results.skipped
    )
    answers = (
        [names[grade.student], grade.chapter, id, text, file]
        for grade in results.grades
        for id, versions in grade.written.items()
        for text, file in (versions or {"": grade.file}).items()
    )
    any_asked = any(grade.written for grade in results.grades)
    return ({WRITTEN: as_csv(_WRITTEN.split(), answers)} if any_asked else {}) | {
        GRADES: as_csv(_GRADES.split(), grades),
        BY_EXERCISE: as_csv(_BY_EXERCISE.split(), exercises),
        NOT_GRADED: as_csv(["file", "student", "reason"], skipped),
    }
