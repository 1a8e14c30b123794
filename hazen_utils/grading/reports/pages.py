"""The results as web pages that need no other file: for each student, and for the instructor."""

import base64
import functools
import hashlib
import statistics
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from importlib import resources
from typing import Any

import jinja2
from markdown_it import MarkdownIt
from markupsafe import Markup

from hazen_utils.book.writing import prompts_in
from hazen_utils.checks.catalogue import Catalogue
from hazen_utils.checks.loading import LoadedKey
from hazen_utils.grading.file_names import safe_stems
from hazen_utils.grading.options import ADJUSTMENT_COLUMNS, WRITTEN_MARKS
from hazen_utils.grading.records import Column, Gradebook, Student
from hazen_utils.grading.reports.class_replies import polls
from hazen_utils.grading.reports.own_code import code_by_function
from hazen_utils.grading.reports.results import Grade, Results
from hazen_utils.grading.reports.written_answers import Question, heading_of
from hazen_utils.grading.spreadsheet import written
from hazen_utils.grading.weeks import weeks_of
from hazen_utils.judge.showing import with_code
from hazen_utils.problems import rate_diagram

CLASS_PAGE, FEEDBACK, WRITTEN = "class.html", "feedback", "written_answers.html"


def feedback_files(names: Mapping[Student, str]) -> dict[Student, str]:
    return {student: f"{FEEDBACK}/{stem}.html" for student, stem in safe_stems(names).items()}


def scaled_marks(column: Column, entered: Mapping[Student, str]) -> dict[Student, str]:
    """Tell each student what their score became in the gradebook."""
    maximum = written(column.maximum or 0, column.decimal_mark)
    return {s: f"{column.title}: {mark} of {maximum}" for s, mark in entered.items()}


def feedback_pages(
    results: Results, gradebook: Gradebook | None, in_gradebook: Mapping[Student, str]
) -> Iterator[tuple[Student, bytes]]:
    chapters, counts = results.catalogue.chapters, Counter(g.chapter for g in results.grades)
    marked = filter(results.maximum, results.chapters)
    usual = [chapter for chapter in marked if 2 * counts[chapter] >= len(results.names)]
    expected = gradebook.chapters if gradebook else usual
    prompts = (
        p for chapter in results.chapters for p in prompts_in(chapters[chapter].exercise_cells)
    )
    headings = {prompt.id: heading_of(prompt) for prompt in prompts}
    for student, grades in results.by_student.items():
        own = [grade.chapter for grade in grades if grade.chapter]
        page = _render(
            "feedback.html",
            results.catalogue,
            name=results.full_names[student],
            grades=grades,
            code={
                grade.chapter: code_by_function(grade.submission.cells(), chapters[grade.chapter])
                for grade in grades
                if grade.submission
            },
            headings=headings,
            scaled=in_gradebook.get(student),
            missing=[chapter for chapter in expected if chapter not in own],
            column=gradebook.column.title if gradebook else "",
            not_counted=[chapter for chapter in own if gradebook and chapter not in expected],
        )
        yield student, page


def written_page(results: Results, questions: list[Question], spare: list[list[str]]) -> bytes:
    """The file that the page saves keeps the ``spare`` lines, as it may replace theirs."""
    script = resources.files(__package__).joinpath("templates/marking.js").read_text("utf-8")
    return _render(
        WRITTEN,
        results.catalogue,
        results=results,
        questions=questions,
        # With the id, a line stays its owner's when a namesake hands in late.
        handles={s: f"{s.name} ({s.id})" if s.id else name for s, name in results.names.items()},
        lines=[ADJUSTMENT_COLUMNS, *spare],
        file_name=f"{WRITTEN_MARKS}.csv",
        script=Markup(script),
        script_digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def class_page(
    results: Results, questions: list[Question], gradebook: list[str], uploads: list[str]
) -> bytes:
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
        chapters=[_summary(results.catalogue.keys[c], by_chapter[c]) for c in sorted(by_chapter)],
        questions=questions,
        maximum={chapter: results.maximum(chapter) for chapter in results.chapters},
        gradebook=gradebook,
        uploads=uploads,
    )


def _render(template: str, catalogue: Catalogue, **values: object) -> bytes:
    titles = {stem: chapter.title for stem, chapter in catalogue.chapters.items()}
    weeks = weeks_of(catalogue).values()
    names = {id: e.function for id, e in catalogue.exercises.items()}
    names |= {id: id for week in weeks for id in week.points}
    points = {id: worth for key in catalogue.keys.values() for id, worth in key.points.items()}
    values |= {"names": names, "points": points, "titles": titles}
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
        "diagram": lambda rates: Markup(rate_diagram.svg(rates)),
        "lookup": lambda key, table: table[key],
        "markdown": _markdown,
    }
    return templates


@functools.lru_cache(maxsize=1024)
def _markdown(text: str) -> Markup:
    """Only for the course's own prose. A student's is never read as Markdown."""
    return Markup(MarkdownIt("js-default").render(text))


def _summary(key: LoadedKey, grades: list[Grade]) -> dict[str, Any]:
    marks = [grade.marks for grade in grades if grade.marks]
    caused = [(id, v) for each in marks for id, v in each.verdicts.items() if v.mistake]
    mistakes = Counter((id, verdict.mistake) for id, verdict in caused)
    # A cause can name a line or a variable, so one student's message stands for the rest.
    messages = {(id, verdict.mistake): verdict.message for id, verdict in reversed(caused)}
    return {
        "name": key.chapter.stem,
        "polls": polls(key, grades),
        "grades": grades,
        "points": grades[0].max_score,
        "mean": statistics.mean(grade.score or 0 for grade in grades),
        "counts": {
            id: Counter(each.verdicts[id].status for each in marks) for id in marks[0].points
        },
        "mistakes": [((*each, messages[each]), count) for each, count in mistakes.most_common()],
    }
