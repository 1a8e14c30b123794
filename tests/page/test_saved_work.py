"""A notebook that was edited in JupyterLab, read back into the page."""

import pytest

from hazen_utils.book.notebooks import Cell, read_cells, written
from hazen_utils.page.saved_work import work_in
from tests.browser.answering import model_code
from tests.grading.classroom import C1
from tests.page.pressing import check
from tests.the_course import COURSE, STEM

CHAPTER = COURSE.keys[C1].chapter
BLANK = CHAPTER.exercise_cells
BOXES = [
    {"id": each.id, "function": each.function, "cell": each.answer.id}
    for each in CHAPTER.checks
    if each.id in COURSE.exercises
]
ANSWER = "def monthly_probability(r):\n    return 1 - exp(-monthly(r))"
HELPERS = ["from math import exp", "def monthly(r):\n    return r / MONTHS", "MONTHS = 12"]


def read(cells):
    return work_in(written(cells), written(BLANK), BOXES)


def test_an_untouched_notebook_holds_nothing():
    assert (read(BLANK)["answers"], read(BLANK)["left"]) == ({}, 0)


@pytest.mark.parametrize("has_ids", [True, False])
def test_an_answer_in_a_new_cell_comes_with_its_helpers(has_ids):
    own = [Cell(0, source, id=f"n{n}") for n, source in enumerate([*HELPERS, ANSWER, "1 + 1"])]
    work = read([cell if has_ids else cell._replace(id="") for cell in [*BLANK, *own]])
    assert (list(work["answers"]), work["left"]) == (["c1.probability"], 1)
    assert check("c1.probability", work["answers"])["status"] == "right"


def test_a_broken_or_renamed_answer_comes_as_it_is():
    code = model_code("c1.paths").replace("well_paths", "mine").replace("):", ")")
    cells = [c._replace(source=code) if c.id == BOXES[1]["cell"] else c for c in BLANK]
    assert read(cells)["answers"] == {"c1.paths": code}


def test_another_chapter_and_another_kind_of_file_are_told_apart():
    other = read_cells(COURSE.keys[STEM["c2.simulate"]].chapter.path.read_bytes())
    assert "c2.simulate" in read(other)["foreign"]
    assert "a web page" in work_in(b"<html>", written(BLANK), BOXES)["problem"]


def test_a_later_experiment_does_not_take_the_answers_place():
    cells = [c._replace(source=ANSWER) if c.id == BOXES[0]["cell"] else c for c in BLANK]
    experiment = "def monthly_probability(r):\n    return r"
    work = read([*cells, Cell(0, experiment, id="new")])
    assert work["answers"] == {"c1.probability": ANSWER}
    assert work["earlier"]["c1.probability"] == [experiment]


def test_several_answers_in_one_cell_go_each_to_its_box():
    helper = "def quality(x):\n    return x"  # a name that the chapter also uses
    codes = {each["id"]: model_code(each["id"]).strip() for each in BOXES}
    codes["c1.probability"] = "def monthly_probability(r):\n    return quality(r)"
    work = read([*BLANK, Cell(0, "\n".join([helper, *codes.values()]), id="new")])
    assert work["answers"] == codes | {"c1.probability": f"{helper}\n\n\n{codes['c1.probability']}"}


def test_replies_to_questions_come_in_the_form_that_the_page_keeps():
    one, other = CHAPTER.questions[:2]
    typed = {
        one.cell.id: f"ask('{one.id}', 'b')",
        other.cell.id: f'ask("{other.id}", answer=1 / 4)  # first try: 2',
    }
    work = read([cell._replace(source=typed.get(cell.id, cell.source)) for cell in BLANK])
    assert work["left"] == 0
    assert work["answers"] == {
        one.id: f'ask("{one.id}", answer="B")',
        other.id: f'ask("{other.id}", answer=0.25)  # first try: 2',
    }
