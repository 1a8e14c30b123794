"""The results as web pages that need no other file: one for each student, one for the class."""

import re
import statistics
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

import jinja2
from markupsafe import Markup

from hazen_utils.checks.catalogue import CHAPTERS, EXERCISES
from hazen_utils.checks.showing import with_code
from hazen_utils.grading.chapters import points_of, title_of
from hazen_utils.grading.results import Grade, Results
from hazen_utils.grading.students import Student

CLASS_PAGE, FEEDBACK = "class.html", "feedback"
_RESERVED = re.compile(r"con|prn|aux|nul|(com|lpt)\d", re.IGNORECASE)  # on Windows


def feedback_files(names: dict[Student, str]) -> dict[Student, str]:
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


def pages(results: Results, gradebook_notes: list[str]) -> Iterator[tuple[str, bytes]]:
    """Yield the name and content of each page."""
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("hazen_utils.grading"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters |= {
        "with_code": lambda text: Markup(with_code(text)),
        "chapter_title": title_of,
    }

    def render(template: str, **values: object) -> bytes:
        page = templates.get_template(template).render(exercises=EXERCISES, **values)
        return page.encode(errors="replace")

    files = feedback_files(results.names)
    by_student, by_chapter = defaultdict(list), defaultdict(list)
    for grade in results.grades:
        by_student[grade.student].append(grade)
        if grade.marks:
            by_chapter[grade.chapter].append(grade)
    for student, grades in by_student.items():
        yield files[student], render("feedback.html", student=student, grades=grades)
    chapters = [_summary(chapter, by_chapter[chapter]) for chapter in sorted(by_chapter)]
    page = render(
        CLASS_PAGE, results=results, files=files, chapters=chapters, gradebook=gradebook_notes
    )
    yield CLASS_PAGE, page


def _summary(chapter: str, grades: list[Grade]) -> dict[str, Any]:
    marks = [grade.marks for grade in grades if grade.marks]
    mistakes = Counter(
        (id, verdict.mistake, verdict.message)
        for each in marks
        for id, verdict in each.verdicts.items()
        if verdict.mistake
    )
    return {
        "name": chapter,
        "grades": grades,
        "points": points_of(chapter),
        "mean": statistics.mean(each.score for each in marks),
        "counts": {
            exercise.id: Counter(each.verdicts[exercise.id].status for each in marks)
            for exercise in CHAPTERS[chapter]
        },
        "mistakes": mistakes.most_common(),
    }
