"""What must hold for every exercise in the catalogue."""

import ast
import contextlib
import copy
import inspect
import io
import runpy
from functools import cache
from pathlib import Path

import nbformat
import pytest

from hazen_utils.checks import SELF_CHECK_SEED
from hazen_utils.checks.catalogue import CHAPTERS, EXERCISES
from hazen_utils.checks.judging import assess

ROOT = Path(__file__).parents[2]
STEM = {exercise.id: stem for stem, exercises in CHAPTERS.items() for exercise in exercises}
SEEDS = [SELF_CHECK_SEED, 1, 2]

every_exercise = pytest.mark.parametrize("exercise", EXERCISES.values(), ids=list(EXERCISES))


def code_cells(folder, stem):
    cells = nbformat.read(ROOT / folder / f"{stem}.ipynb", as_version=4).cells
    return [cell.source for cell in cells if cell.cell_type == "code"]


@cache
def notebook_names(folder, stem):
    """Run a notebook's code here, leaving out its checks and the figures that end its cells."""
    names = {"__name__": "notebook"}
    with contextlib.redirect_stdout(io.StringIO()):
        for source in code_cells(folder, stem):
            module = ast.parse(source)
            module.body = [line for line in module.body if not only_shows(line)]
            exec(compile(module, stem, "exec"), names)
    return names


def only_shows(statement):
    return ast.unparse(statement).startswith(("check(", "plots."))


def test_every_notebook_has_exercises_and_every_exercise_a_notebook():
    assert sorted(CHAPTERS) == sorted(path.stem for path in (ROOT / "solutions").glob("*.ipynb"))
    assert all(2 <= len(exercises) <= 4 for exercises in CHAPTERS.values())


@every_exercise
def test_the_blank_is_not_attempted(exercise):
    blank = notebook_names("chapters", STEM[exercise.id])[exercise.function]
    assert assess(exercise, blank, SELF_CHECK_SEED).status == "not attempted"


@every_exercise
def test_the_notebook_checks_it_with_the_same_signature(exercise):
    stem = STEM[exercise.id]
    assert f'check("{exercise.id}", {exercise.function})' in code_cells("chapters", stem)
    parameters = list(
        inspect.signature(notebook_names("chapters", stem)[exercise.function]).parameters
    )
    assert all(list(inputs) == parameters for inputs in exercise.cases(SELF_CHECK_SEED))


@every_exercise
@pytest.mark.parametrize("seed", SEEDS)
def test_the_solution_is_right(exercise, seed):
    solution = notebook_names("solutions", STEM[exercise.id])[exercise.function]
    verdict = assess(exercise, solution, seed)
    assert verdict.status == "right", verdict


@every_exercise
def test_an_answer_written_another_way_is_right(exercise):
    label = exercise.id.split(".")[0]
    answers = runpy.run_path(str(Path(__file__).parent / "answers" / f"{label}.py"))
    verdict = assess(exercise, answers[exercise.function], SELF_CHECK_SEED)
    assert verdict.status == "right", verdict


@pytest.mark.parametrize(
    ("exercise", "mistake"),
    [
        pytest.param(exercise, mistake, id=f"{exercise.id}-{mistake.name}")
        for exercise in EXERCISES.values()
        for mistake in exercise.mistakes
    ],
)
def test_a_known_mistake_gets_its_own_explanation(exercise, mistake):
    assert [other.explanation for other in exercise.mistakes].count(mistake.explanation) == 1
    for implementation in mistake.implementations:
        verdict = assess(exercise, implementation, SELF_CHECK_SEED)
        assert (verdict.status, verdict.message) == ("mistake", mistake.explanation), verdict


@every_exercise
def test_the_examples_answer_typed_in_fails(exercise):
    answer = exercise.solution(*exercise.example().values())
    verdict = assess(exercise, lambda *_: copy.deepcopy(answer), SELF_CHECK_SEED)
    assert verdict.status in ("mistake", "wrong"), verdict


@pytest.mark.parametrize("id_", [id_ for id_, e in EXERCISES.items() if e.target.published])
def test_the_published_number_typed_in_fails(id_):
    exercise = EXERCISES[id_]
    verdict = assess(exercise, lambda *_: exercise.target.published.value, SELF_CHECK_SEED)
    assert verdict.mistake == "number typed in", verdict


@every_exercise
def test_another_seed_gives_other_inputs(exercise):
    assert repr(exercise.cases(1)) != repr(exercise.cases(2))


def test_saved_notebooks_still_find_their_exercises():
    """Lines may be added to the released list, but never changed or removed."""
    released = Path(__file__).with_name("released_exercises.txt").read_text(encoding="utf-8")
    present = {
        f"{STEM[id_]} {id_} {exercise.function}({', '.join(exercise.example())})"
        for id_, exercise in EXERCISES.items()
    }
    assert set(released.splitlines()) <= present
