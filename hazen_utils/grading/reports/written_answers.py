"""The class's written answers, gathered under each question for a person to mark."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from hazen_utils.book.writing import Prompt, prompts_in
from hazen_utils.grading.records import Adjustment, Student
from hazen_utils.grading.reports.results import Grade, Results

_HEADING = re.compile(r"^#+ +(.+)", re.MULTILINE)


@dataclass(frozen=True)
class Entry:
    """One student's answer, or one group's. ``versions`` gives the file that each text is in.

    ``facts`` are the results of a personal problem, against which the words are to be read.
    """

    students: list[Student]
    versions: dict[str, str]
    file: str
    mark: Adjustment | None
    facts: list[str]


@dataclass(frozen=True)
class Question:
    """``asked`` is the question and its rubric, in Markdown."""

    id: str
    chapter: str
    heading: str
    asked: str
    out_of: float | None
    entries: list[Entry]


def questions(results: Results) -> list[Question]:
    return [
        _question(prompt, chapter, grades)
        for chapter in results.chapters
        for prompt in prompts_in(results.catalogue.chapters[chapter].exercise_cells)
        if (grades := [g for g in results.grades if g.chapter == chapter and g.written])
    ]


def heading_of(prompt: Prompt) -> str:
    return str([prompt.id, *_HEADING.findall(prompt.question.source)][-1])


def _question(prompt: Prompt, chapter: str, grades: list[Grade]) -> Question:
    # A group is marked once, unless its members already have different marks.
    alike: dict[object, list[Student]] = defaultdict(list)
    entries = {}
    for grade in grades:
        versions = grade.written[prompt.id]
        mark = next((each for each in grade.adjustments if each.answer == prompt.id), None)
        key = (grade.file, *versions, mark and (mark.points, mark.reason))
        alike[key].append(grade.student)
        entries[key] = Entry(alike[key], versions, grade.file, mark, list(_facts(grade)))
    source = prompt.question.source
    asked = source[max((heading.end() for heading in _HEADING.finditer(source)), default=0) :]
    out_of = max((e.mark.out_of for e in entries.values() if e.mark), default=_worth(asked))
    answered_first = sorted(entries.values(), key=lambda entry: not entry.versions)
    return Question(prompt.id, chapter, heading_of(prompt), asked, out_of, answered_first)


def _facts(grade: Grade) -> Iterator[str]:
    if grade.marks and grade.submission and (owner := grade.submission.owner):
        for part in owner.problem.parts[-2:]:  # on which the advice rests
            given = grade.marks.answers.get(part.id)
            theirs = "none" if given is None else part.with_unit(given)
            exact = part.with_unit(part.answer)
            yield f"{part.title}: {exact}. Their answer: {theirs}."
        yield owner.problem.parts[-2].right  # which says what the advice should be


def _worth(asked: str) -> float | None:
    """Read a rubric that gives so many "points for each row". The instructor can change it."""
    each = re.search(r"(\d+) points? for each row", asked)
    rows = len(re.findall(r"^\|", asked, re.MULTILINE)) - 2
    return int(each[1]) * rows if each and rows > 0 else None
