"""Saying what has fallen or changed since earlier runs, and noting this run for the next."""

import hashlib
from collections.abc import Iterator

from hazen_utils.grading.history import History
from hazen_utils.grading.reports.results import Grade, Results
from hazen_utils.grading.spreadsheet import written


def compare(results: Results, history: History) -> None:
    """Add to the notes on the grades and on the run, and bring the history up to date."""
    keys = {student: student.id or name for student, name in results.names.items()}
    for grade in results.grades:
        grade.notes.extend(_below_its_best(grade, keys[grade.student], history))
        grade.notes.extend(_rewritten(grade, keys[grade.student], history))
    names, falls = {key: results.full_names[student] for student, key in keys.items()}, []
    for chapter in results.chapters:
        before = history.scores.get(chapter, {})
        grades = {keys[g.student]: g for g in results.grades if g.chapter == chapter}
        # One that is still to be graded keeps its place.
        now = {key: before[key] for key in grades if key in before}
        now |= {key: round(g.score, 2) for key, g in grades.items() if g.score is not None}
        falls += [
            f"{names.get(key, key)} in {results.catalogue.label(chapter)}, from {written(old)} to "
            + (written(now[key]) if key in now else "no score")
            for key, old in before.items()
            if now.get(key, -1) < old
        ]
        history.scores[chapter] = now
    if falls:
        results.notes.append(f"Scores that fell since the last run: {'; '.join(falls)}.")


def _below_its_best(grade: Grade, key: str, history: History) -> Iterator[str]:
    if not grade.marks:
        return
    bests, score = history.best.setdefault(grade.chapter, {}), round(grade.marks.score, 2)
    best = bests[key] = max(bests.get(key, 0), score)
    if score < best and all(each.action != "set" for each in grade.adjustments):
        yield (
            f"The exercises' score fell from {written(best)} in an earlier run to "
            f"{written(score)}. A download may hold only the latest attempt. To keep either "
            "score, `set` it in the adjustments."
        )


def _rewritten(grade: Grade, key: str, history: History) -> Iterator[str]:
    marked = {each.answer for each in grade.adjustments}
    for answer, versions in grade.written.items():
        seen = history.answers.setdefault(answer, {})
        digest = hashlib.sha256("\n".join(sorted(versions)).encode()).hexdigest()[:16]
        if seen.get(key, digest) != digest and answer in marked:
            yield f"The written answer {answer} has changed since the last run. Check its mark."
        seen[key] = digest
