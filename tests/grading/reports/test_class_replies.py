"""Questions and practice in grading. Every name here is made up."""

import re

import pytest

from hazen_utils.book.asking import Reply, source_for
from hazen_utils.book.notebooks import written
from tests.grading.classroom import C4, FULL, answered, grade, rows, write_folder
from tests.the_course import COURSE

REVIEW = "c_review"


def first_question(stem, is_a_choice):
    return next(q for q in COURSE.keys[stem].questions.values() if bool(q.letters) == is_a_choice)


def replying(stem, replies):
    chapter = COURSE.chapters[stem]
    own = {q.cell.id: source_for(q.id, replies.get(q.id)) for q in chapter.questions}
    return written([c._replace(source=own.get(c.id, c.source)) for c in chapter.exercise_cells])


def counts_in(page, question):
    """Return each row's first and last tries."""
    poll = page.partition(f'id="{question.id}"')[2].partition("</section>")[0]
    found = re.findall(r'<tr class="(\w+)".*?number">(\d+).*?number">(\d+)', poll, re.DOTALL)
    return [
        (status, int(first), int(last)) for status, first, last in found if first + last != "00"
    ]


def test_the_class_page_counts_first_and_last_tries(tmp_path, out, marked):
    choice, number = first_question(C4, True), first_question(C4, False)
    wrong, known = next(iter(choice.wrong)), next(iter(number.wrong))
    replies = {
        "Ann": {choice.id: Reply(wrong, choice.answer), number.id: Reply(-7e9, number.answer)},
        "Ben": {choice.id: Reply(wrong, wrong), number.id: Reply(known, known)},
        "Cy": {choice.id: Reply(choice.answer, choice.answer)},
        "Di": {},
    }
    files = {f"{name} Sample/c4.ipynb": replying(C4, each) for name, each in replies.items()}
    grade(write_folder(tmp_path / "class", files), "--out", out)
    page = (out / "class.html").read_text("utf-8")
    assert sorted(counts_in(page, choice)) == [("mistake", 2, 1), ("right", 1, 2)]
    assert counts_in(page, number) == [("right", 0, 1), ("mistake", 1, 1), ("wrong", 1, 0)]
    assert "3 of 4 answered, and 1 of those" in page
    assert page.index(f'id="{number.id}"') < page.index(f'id="{choice.id}"')
    assert page.count('class="poll"') == 2
    assert {(row["score"], row["notes"]) for row in rows(out / "grades.csv")} == {("0", "")}


def test_a_review_is_counted_on_the_class_page_and_nowhere_in_the_gradebook(filled, out):
    question = first_question(REVIEW, True)
    review = replying(REVIEW, {question.id: Reply(question.answer, question.answer)})
    files = {f"{name} Sample/c4.ipynb": replying(C4, {}) for name in ("Ann", "Ben", "Cy")}
    files |= {f"{name} Sample/{REVIEW}.ipynb": review for name in ("Ann", "Ben")}
    _, said = filled(files, "Name,Homework\nAnn Sample,\nBen Sample,\nCy Sample,\n")
    assert f"for 3 of 3 students, with {C4} out of {FULL}." in said
    assert "Need a human look: 0" in said
    assert counts_in((out / "class.html").read_text("utf-8"), question) == [("right", 2, 2)]
    assert "Review" not in (out / "feedback" / "Cy_Sample.html").read_text("utf-8")


@pytest.mark.parametrize(("text", "last"), [("c7-d1", "d1_cyclic_trees"), (REVIEW, REVIEW)])
def test_a_range_of_chapters_passes_over_a_review(text, last):
    assert COURSE.called(text) == ["c7_stochastic_tree"] * (last != REVIEW) + [last]


def test_a_notebook_without_the_practice_exercise_has_full_marks_and_no_doubt(marks_of):
    [practice] = [each for each in COURSE.keys[C4].exercises if not each.points]
    marks = marks_of([cell for cell in answered() if practice.function not in cell])
    assert (marks.score, marks.doubts, practice.id in marks.verdicts) == (FULL, [], False)
