import runpy

import pytest

from hazen_utils.book import places
from hazen_utils.checks.making import SELF_CHECK_SEED, key_for
from hazen_utils.grading.recognising import recognised
from hazen_utils.grading.running.marking import clean_cells
from hazen_utils.grading.running.trials import keys_of
from tests.checks.notebook_code import run_cell
from tests.grading.classroom import answered, blank, notebook, place_of
from tests.the_course import CHAPTERS, COURSE, EXERCISES, marked_on


def read(folder, chapter):
    return recognised((places.root() / folder / f"{chapter}.ipynb").read_bytes(), COURSE)


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_the_solution_gets_full_marks(chapter, marks_of):
    solution = read("solutions", chapter)
    marks = marks_of([cell.source for cell in solution.cells], solution.chapter)
    assert (solution.chapter, marks.score, marks.doubts) == (chapter, COURSE.points_of(chapter), [])
    assert solution.doubts == ["It carries the markers of the published solution."]


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_the_untouched_chapter_gets_nothing(chapter, marks_of):
    untouched = read("chapters", chapter)
    marks = marks_of([cell.source for cell in untouched.cells], untouched.chapter)
    assert (untouched.chapter, marks.score, marks.doubts, untouched.doubts) == (chapter, 0, [], [])
    assert {verdict.status for verdict in marks.verdicts.values()} == {"not attempted"}


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_the_answers_alone_are_right_in_a_clean_copy(chapter):
    """The copies run here, each among new variables. test_marking.py runs copies in kernels."""
    cells = answered(chapter)
    answers = [cells[place_of(exercise.function, cells)] for exercise in CHAPTERS[chapter]]
    alone = recognised(notebook(answers), COURSE)
    assert (alone.chapter, alone.doubts) == (chapter, [])
    for exercise in CHAPTERS[chapter]:
        names, key = {"__name__": "__main__"}, keys_of(exercise, 0)[1]
        for cell in clean_cells(alone.cells, COURSE.keys[chapter], exercise.function):
            run_cell(cell.source, names)
        assert marked_on(key, names[exercise.function]).status == "right", exercise.id


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_the_code_alone_tells_the_chapter(chapter):
    assert recognised(notebook(blank(chapter)), COURSE).chapter == chapter


@pytest.mark.parametrize("exercise", EXERCISES.values(), ids=list(EXERCISES))
def test_another_right_answer_is_right_on_the_default_seeds_unseen_inputs(exercise):
    """test_exercises.py tries it, and every mistake, on the self-check's, which come first."""
    answers = places.root() / "tests/checks/answers" / f"{exercise.id.partition('.')[0]}.py"
    function = runpy.run_path(str(answers))[exercise.function]
    seen, unseen = keys_of(exercise, 0)
    assert seen is key_for(exercise, SELF_CHECK_SEED)
    assert marked_on(unseen, function).status == "right"
