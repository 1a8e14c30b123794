"""Finding answers that fit a classmate's problem, and not the student's own.

In a large class, almost any wrong number is near somebody's answer. So a fit is reported only if
it is too close, on too many questions, to be expected by chance anywhere in the class.
"""

import math
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from hazen_utils.grading.records import Marks, Submission
from hazen_utils.problems.assignment import Assignment, Enrolled

FALSE_ALARMS = 0.001  # for a whole class of honest students, roughly and at most
# A small class cannot show how its answers vary, so they are taken to vary by this much more.
_LEAST_SPREAD = 0.05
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
        shown = by_code.get(submission.problem_code, owner)
        if 2 * len(wrong) > len(owner.problem.parts) and shown.code != owner.code:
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
            ]


def _too_close(given: list[float], logs: Array, covariance: Array, tolerance: float) -> list[int]:
    """Return the rows of ``logs``, the classmates' answers, that chance does not explain."""
    if not given:
        return []
    # A number typed as 12.3 is not known to be any closer than 0.05.
    blur = [0.5 * 10.0 ** int(Decimal(repr(x)).normalize().as_tuple().exponent) / x for x in given]
    gaps = abs(logs - np.log(given))
    fitting = gaps <= tolerance * 1.02
    gaps = np.maximum(gaps, blur)
    chances = FALSE_ALARMS / (len(logs) ** 2 * len(given))  # for each pair, and number of fits
    rows = []
    for row in np.flatnonzero(fitting.any(axis=1)):
        closest = sorted(np.flatnonzero(fitting[row]), key=gaps[row].__getitem__)
        for count in range(1, len(closest) + 1):
            some = closest[:count]
            # The size of a box that holds these fits, times the density where answers crowd most.
            density = 1 / math.sqrt(np.linalg.det(2 * math.pi * covariance[np.ix_(some, some)]))
            size = (2 * gaps[row, some[-1]]) ** count
            if math.comb(len(given), count) * size * density < chances:
                rows.append(int(row))
                break
    return rows


def _called(student: Enrolled) -> str:
    name, id_ = student.person.name, student.person.id
    return f"{name} ({id_})" if name else id_


def _score_for(student: Enrolled, marks: Marks) -> str:
    parts = (part for part in student.problem.parts if part.id in marks.answers)
    points = sum(p.points for p in parts if p.verdict_on(marks.answers[p.id]).status == "right")
    return f"For that problem, these answers would earn {points} of {sum(marks.points.values())}."
