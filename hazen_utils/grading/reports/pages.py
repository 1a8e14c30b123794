"""The results as web pages that need no other file: one for each student, one for the class."""

import functools
import re
import statistics
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

import jinja2
from markupsafe import Markup

from hazen_utils.checks.catalogue import Catalogue
from hazen_utils.grading.records import Column, Student
from hazen_utils.grading.reports.results import Grade, Results
from hazen_utils.grading.spreadsheet import written
from hazen_utils.judge.showing import with_code

CLASS_PAGE, FEEDBACK = "class.html", "feedback"
_RESERVED = re.compile(r"con|prn|aux|nul|(com|lpt)\d", re.IGNORECASE)  # on Windows


def feedback_files(names: Mapping[Student, str]) -> dict[Student, str]:
    """Give each student a file name that is safe, and distinct even where case is ignored."""
    files: dict[Student, str] = {}
    taken = set()
    for student in sorted(names):
        base = re.sub(r"[^\w-]+", "_", names[student]).strip("_-")[:50] or "student"
        stem, copy = base, 1
        while stem.casefold() in taken or _RESERVED.fullmatch(stem):
            copy += 1
            stem = f"{base}_{copy}"
        taken.add(stem.casefold())
        files[student] = f"{FEEDBACK}/{stem}.html"
    return files


def scaled_marks(column: Column, entered: Mapping[Student, str]) -> dict[Student, str]:
    """Tell each student what their score became in the gradebook."""
    maximum = written(column.maximum or 0, column.decimal_mark)
    return {s: f"{column.title}: {mark} of {maximum}" for s, mark in entered.items()}


def feedback_pages(
    results: Results, in_gradebook: Mapping[Student, str]
) -> Iterator[tuple[Student, bytes]]:
    for student, grades in results.by_student.items():
        scaled = in_gradebook.get(student)
        yield (
            student,
            _render(
                "feedback.html", results.catalogue, student=student, grades=grades, scaled=scaled
            ),
        )


def class_page(results: Results, gradebook: list[str], uploads: list[str]) -> bytes:
    """``gradebook`` and ``uploads`` are the notes on each."""
    by_chapter = defaultdict(list)
    for grade in results.grades:
        if grade.marks:
            by_chapter[grade.chapter].append(grade)
    return _render(
        CLASS_PAGE,
        results.catalogue,
        results=results,
        files=feedback_files(results.names),
        chapters=[_summary(chapter, by_chapter[chapter]) for chapter in sorted(by_chapter)],
        gradebook=gradebook,
        uploads=uploads,
    )


def _render(template: str, catalogue: Catalogue, **values: object) -> bytes:
    titles = {stem: chapter.title for stem, chapter in catalogue.chapters.items()}
    values |= {"exercises": catalogue.exercises, "titles": titles}
    page = _templates().get_template(template).render(values)
    return page.encode(errors="replace")


@functools.cache
def _templates() -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters |= {
        "with_code": lambda text: Markup(with_code(text)),
        "number": written,
    }
    return templates


def _summary(chapter: str, grades: list[Grade]) -> dict[str, Any]:
    marks = [grade.marks for grade in grades if grade.marks]
    caused = [(id, v) for each in marks for id, v in each.verdicts.items() if v.mistake]
    mistakes = Counter((id, verdict.mistake) for id, verdict in caused)
    # A cause can name a line or a variable, so one student's message stands for the rest.
    messages = {(id, verdict.mistake): verdict.message for id, verdict in reversed(caused)}
    return {
        "name": chapter,
        "grades": grades,
        "points": grades[0].max_score,
        "mean": statistics.mean(grade.score or 0 for grade in grades),
        "counts": {
            id: Counter(each.verdicts[id].status for each in marks) for id in marks[0].points
        },
        "mistakes": [((*key, messages[key]), count) for key, count in mistakes.most_common()],
    }
