"""Classes of made-up students who make mistakes or copy, for the tests and the benchmark."""

import random

from hazen_utils.grading.records import Marks, Origin, Student, Submission
from hazen_utils.grading.reports.resemblance import note_resemblances
from hazen_utils.problems.assignment import Assignment, Enrolled, Person


def flagged(problems, everyones_answers, chapters):
    """Return the notes on each student who has any, by the student's place."""
    students = [Enrolled(Person(f"s{n}", "", []), str(n), p) for n, p in enumerate(problems)]
    counted = []
    for student, answers in zip(students, everyones_answers, strict=True):
        owner = student._replace(problem=student.problem.on(chapters))
        verdicts = {part.id: part.verdict_on(answers[part.id]) for part in owner.problem.parts}
        marks = Marks({p.id: p.points for p in owner.problem.parts}, verdicts, answers=answers)
        counted.append((Submission("", Origin(Student("")), "", None, owner=owner), marks, []))
    note_resemblances(counted, Assignment("", students={s.person.id: s for s in students}))
    return {number: notes for number, (_, _, notes) in enumerate(counted) if notes}


def rounded(value, digits):
    return value if isinstance(value, str) else float(f"{value:.{digits}g}")


def honest(problems, chapters, seed=0):
    """One misreading spoils many answers together, as does an unknown fault in the model."""
    luck, everyone = random.Random(seed), []
    for number, problem in enumerate(problems):
        parts = problem.on(chapters).parts
        slip = luck.choice([name for part in parts for name in part.names])
        factor = luck.lognormvariate(0, luck.choice([0.02, 0.3]))
        digits, answers = luck.choice([2, 3, 4, 6, 16]), {}
        for part in parts:
            value = dict(zip(part.names, part.wrong, strict=True)).get(slip, part.answer)
            if number % 3 and not part.letters:
                value = part.answer * (factor if number % 3 == 1 else luck.lognormvariate(0, 0.5))
            answers[part.id] = rounded(value, digits)
        everyone.append(answers)
    return everyone


def copied(problems, chapters, digits, one_in):
    """The first student, and one in so many after, copies from the one before."""
    sources = [problems[n - 1 if n % one_in == 0 else n] for n in range(len(problems))]
    return [{p.id: rounded(p.answer, digits) for p in each.on(chapters).parts} for each in sources]
