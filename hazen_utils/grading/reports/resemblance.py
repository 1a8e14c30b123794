"""Finding answers that fit a classmate's problem, and not the student's own.

In a large class, almost any wrong number is near somebody's answer. So a fit is reported only if
it is too close, on too many questions, to be expected by chance anywhere in the class.
"""

import math

import numpy as np
from numpy.typing import NDArray

from hazen_utils.grading.records import Marks, Submission
from hazen_utils.problems.assignment import Assignment, Enrolled

FALSE_ALARMS = 0.001  # for a whole class of honest students, roughly and at most
# A small class cannot show how its answers vary, so they are taken to vary by this much more.
_LEAST_SPREAD = 0.05
_LAST_DIGIT = 2e-6  # of the six that an answer has
Array = NDArray[np.float64]


def note_resemblances(
    counted: list[tuple[Submission | None, Marks | None, list[str]]], assignment: Assignment
) -> None:
    """Add to the notes that go with each submission and its marks. Students do not see them."""
    everyone = list(assignment.students.values())
    ids = [part.id for part in everyone[0].problem.parts if not part.letters]
    logs = np.log([[float(p.answer) for p in s.problem.parts if p.id in ids] for s in everyone])
    centred = logs - logs.mean(axis=0)
    covariance = (centred.T @ centred + _LEAST_SPREAD**2 * np.eye(len(ids))) / len(everyone)
    by_code = {student.code: student for student in everyone}
    for submission, marks, notes in counted:
        if not (submission and marks and (owner := submission.owner)):
            continue
        wrong = [part for part in owner.problem.parts if marks.verdicts[part.id].status != "right"]
        numbers = {
            p.id: x for p in wrong if isinstance(x := marks.answers.get(p.id), float) and x > 0
        }
        places = [ids.index(id_) for id_ in numbers if id_ in ids]
        given = [numbers[ids[place]] for place in places]
        tolerance, spread = owner.problem.parts[0].share, covariance[np.ix_(places, places)]
        fits = _too_close(given, logs[:, places], spread, tolerance)
        shown = by_code.get(submission.problem_code or owner.code)
        is_mostly_wrong = 2 * len(wrong) > len(owner.problem.parts)
        if is_mostly_wrong and shown is None:
            notes.append(
                "The notebook shows a problem that is not in this assignment. It may be from "
                "another folder or another year, or the wrong folder was given to --assignment."
            )
        elif is_mostly_wrong and shown and shown.code != owner.code:
            notes.append(
                f"The notebook shows the problem that was set for {_called(shown)}. The student "
                f"may have typed the wrong id. {_score_for(shown, marks)}"
            )
        else:
            notes += [
                f"Some answers do not fit this student's problem, but do fit the one that was set "
                f"for {_called(everyone[row])}. That does not show how it happened, or who knew. "
                + _score_for(everyone[row], marks)
                for row in fits
                if everyone[row].code != owner.code
            ]


def _too_close(given: list[float], logs: Array, covariance: Array, tolerance: float) -> list[int]:
    """Return the rows of ``logs``, the classmates' answers, that chance does not explain."""
    if not given:
        return []
    gaps = np.maximum(abs(logs - np.log(given)), _LAST_DIGIT)
    # How much each answer still varies when the earlier ones are known, and so the most that the
    # chance of so small a gap could be.
    spreads = np.diag(np.linalg.cholesky(covariance))
    chances = np.minimum(1, 2 * gaps / (math.sqrt(2 * math.pi) * spreads))
    # Fisher's method gives the chance of so small a product.
    surprise = -np.log(chances).sum(axis=1)
    chance = np.exp(-surprise) * sum(surprise**n / math.factorial(n) for n in range(len(given)))
    fits = (gaps <= 1.02 * tolerance).any(axis=1)
    return list(map(int, np.flatnonzero(fits & (chance < FALSE_ALARMS / len(logs) ** 2))))


def _called(student: Enrolled) -> str:
    name, id_ = student.person.name, student.person.id
    return f"{name} ({id_})" if name else id_


def _score_for(student: Enrolled, marks: Marks) -> str:
    parts = (part for part in student.problem.parts if part.id in marks.answers)
    points = sum(p.points for p in parts if p.verdict_on(marks.answers[p.id]).status == "right")
    return f"For that problem, these answers would earn {points} of {sum(marks.points.values())}."
