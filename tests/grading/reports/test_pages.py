"""What the pages say. Every name here is made up."""

import html
import json
import re

import pytest

from hazen_utils.book.notebooks import Cell
from hazen_utils.grading.reports.own_code import code_by_function
from hazen_utils.judge.showing import as_html, as_text
from hazen_utils.judge.verdict import Verdict
from tests.grading.classroom import C1, C4, FULL, NOTHING, RIGHT, answered, notebook, rows
from tests.the_course import COURSE

EXPORT = 'Student,ID,Homework (5)\n"Sample, Ann",101,\n"Sample, Ben",102,\n'


def text_of(path):
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", path.read_text("utf-8"))).split())


def test_pages_use_the_gradebooks_name_and_files_keep_the_downloads(filled, out):
    filled({"sampleann_101_9001_c4.ipynb": RIGHT, "team_102_9002_c4.ipynb": RIGHT}, EXPORT)
    assert "Feedback for Ann Sample" in text_of(out / "feedback/sampleann.html")
    assert "Ben" not in text_of(out / "feedback/team.html")
    names = [(row["student"], row["name"]) for row in rows(out / "grades.csv")]
    assert names == [("sampleann", "Ann Sample"), ("team", "team")]


def test_totals_and_the_chapters_that_were_left_out(filled, out):
    files = {"Ann Sample c1.ipynb": notebook(answered(C1)), "Ann Sample c4.ipynb": RIGHT}
    filled(files | {"Ben Sample c1.ipynb": files["Ann Sample c1.ipynb"]}, EXPORT, "--chapter", "c4")
    one = COURSE.points_of(C1)
    totals = f"Ann Sample {one + FULL} {one} {FULL} Ben Sample {one} {one} –"
    assert totals in text_of(out / "class.html")
    ann, ben = (text_of(out / f"feedback/{name}_Sample.html") for name in ("Ann", "Ben"))
    assert ann.count('not counted in "Homework"') == 1 and "No notebook" not in ann
    assert f"No notebook was found for: {COURSE.chapters[C4].title}" in ben


def test_the_feedback_shows_the_students_code_as_text(filled, out):
    cells = [cell.replace('"""', '"""</pre><b>') for cell in answered()]
    filled({"Ann Sample.ipynb": notebook(cells), "Ben Sample.ipynb": NOTHING}, EXPORT)
    page = (out / "feedback/Ann_Sample.html").read_text("utf-8")
    assert all(page.count(f"def {each.function}(") == 1 for each in COURSE.exercises_of(C4))
    assert "&lt;/pre&gt;&lt;b&gt;" in page and "<b>" not in page


def test_a_function_is_shown_with_its_helpers_and_even_if_it_cannot_be_read():
    helper, trace = "def step(x):\n    return x", "def cohort_trace(a):\n    return step(a)"
    months, broken = "def quality_months(t):\n    cohort_trace(t)", "def quality_months(t)\n  t"
    sources = [f"{helper}\n\ndef unused(): pass", f"{trace}\nprint(1)", months, broken]
    shown = code_by_function([Cell(*each) for each in enumerate(sources)], COURSE.chapters[C4])
    assert {function: code for function, code in shown.items() if code} == {
        "cohort_trace": f"{helper}\n\n{trace}",
        "quality_months": f"{months}\n\n{broken}",
    }


def displayed(status):
    verdict = Verdict(status, "A sample.")
    return {"data": {"text/html": [as_html(verdict)], "text/plain": [as_text(verdict)]}}


def printed(*statuses):
    return {"text": [f"{as_text(Verdict(status, 'A sample.'))}\n" for status in statuses]}


def with_checks(*checks):
    saved = json.loads(NOTHING)
    saved["cells"] += [{"source": source, "outputs": outputs} for source, outputs in checks]
    return json.dumps(saved).encode()


TRACE = 'check("c4.trace", cohort_trace)'
BOTH = f'check("c4.matrix", f)\n{TRACE}'


@pytest.mark.parametrize(
    ("checks", "told"),
    [
        ([(TRACE, [displayed("right")])], ["cohort_trace"]),
        ([(TRACE, [displayed("wrong")])], []),
        ([(TRACE, [printed("right")]), (TRACE, [printed("error")])], ["cohort_trace"]),
        ([(BOTH, [displayed("wrong"), displayed("right")])], ["cohort_trace"]),
        ([(BOTH, [printed("wrong", "right")])], ["cohort_trace"]),
        ([(f"print((1)\n{TRACE}", [displayed("right")])], ["cohort_trace"]),
    ],
)
def test_a_saved_pass_is_always_told_and_earns_nothing(checks, told, filled, out, marked):
    filled({"Ann Sample.ipynb": with_checks(*((source, []) for source, _ in checks))}, EXPORT)
    filled({"Ann Sample.ipynb": with_checks(*checks)}, EXPORT)
    look = text_of(out / "class.html").split("Needs a human look")[1].split("Gradebook")[0]
    assert re.findall(r"(\w+) is not right here, but passed", look) == told
    assert (len(marked), rows(out / "grades.csv")[0]["score"]) == (1, "0")


def test_a_pass_in_an_attempt_that_does_not_count_is_told(filled, out):
    first = with_checks((TRACE, [displayed("right")]))
    filled({"Ann Sample/c4.ipynb": first, "Ann Sample/c4 (1).ipynb": NOTHING}, EXPORT)
    assert "that is saved in Ann Sample/c4.ipynb" in rows(out / "grades.csv")[0]["notes"]
