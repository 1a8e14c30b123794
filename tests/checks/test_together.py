"""The cell that joins a learner's functions, run as it stands in each exercise notebook."""

import copy
import dataclasses
import runpy
from pathlib import Path

import pytest

from hazen_utils import check
from hazen_utils.judge import verdict_on_task
from tests.checks.notebook_code import cells_of, model_answer, notebook_names, run_cell
from tests.the_course import COURSE, EXERCISES, JOINED, STEM

every_assembly = pytest.mark.parametrize("id_", JOINED)


def notebook(id_, **answers):
    """Return the untouched chapter's variables, with these answers and a fresh joining cell."""
    stem = STEM[JOINED[id_].parts[0]]
    [cell] = [cell for cell in cells_of("chapters", stem) if f'check("{id_}", ' in cell]
    assert cell.endswith(f'check("{id_}", {JOINED[id_].function})')
    return run_cell(cell, notebook_names("chapters", stem) | answers)


def solved(id_, **changes):
    exercises = [EXERCISES[part] for part in JOINED[id_].parts]
    return notebook(id_, **{each.function: model_answer(each) for each in exercises} | changes)


def verdict(id_, names, **limits):
    chapter = COURSE.keys[STEM[id_]]

    def key_of(part):
        return dataclasses.replace(chapter.key(part), **limits)

    return verdict_on_task(names[JOINED[id_].function], id_, chapter.tasks, key_of)


@every_assembly
def test_the_model_answers_give_the_published_number(id_):
    said, number = verdict(id_, solved(id_)), JOINED[id_].published
    assert said.status == "right"
    assert f"gives {number} quality-adjusted months, which matches" in said.message


@every_assembly
def test_answers_written_another_way_give_it_too(id_):
    answers = runpy.run_path(str(Path(__file__).parent / "answers" / f"{id_[:2]}.py"))
    names = [EXERCISES[part].function for part in JOINED[id_].parts]
    said = verdict(id_, notebook(id_, **{name: answers[name] for name in names}))
    assert said.status == "right", said


@every_assembly
def test_the_parts_are_exactly_the_answers_that_the_cell_calls(id_):
    assembly = JOINED[id_]
    called = notebook(id_)[assembly.function].__code__.co_names
    chapter = [each for each in EXERCISES.values() if each.id[:2] == id_[:2]]
    assert [each.id for each in chapter if each.function in called] == list(assembly.parts)


@every_assembly
def test_each_blank_is_named_and_no_other(id_):
    names = [EXERCISES[part].function for part in JOINED[id_].parts]
    for name in names:
        said = verdict(id_, solved(id_, **{name: notebook(id_)[name]}))
        assert said.status == "not attempted"
        assert [each for each in names if f"`{each}`" in said.message] == [name]


def test_check_names_blanks_and_cells_never_run(capsys):
    names = notebook("c4.together")
    del names["cohort_trace"]
    check("c4.together", names["put_together"])
    assert (
        "Still missing: Exercise 1 (`transition_matrix`), Exercise 2 (`cohort_trace`) and "
        "Exercise 3 (`quality_months`)."
    ) in capsys.readouterr().out


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (lambda trace, q: trace[1:].sum(axis=0) * q, "89.473 quality-adjusted months, which does"),
        (lambda trace, q: trace.sum(axis=0) * q, "but a part is wrong for other inputs"),
        (lambda trace, q: float("nan"), "does not match"),
        (lambda trace, q: print(trace), "no single number"),
        (lambda trace, q: "ninety", "no single number"),
        (lambda trace, q: 1 / 0, "no number yet"),
    ],
)
def test_a_wrong_answer_is_named(answer, words):
    said = verdict("c4.together", solved("c4.together", quality_months=answer))
    assert said.status == "wrong"
    assert words in said.message
    assert said.message.endswith("Go back to the check of Exercise 3 (`quality_months`).")


def test_an_endless_answer_is_stopped():
    def endless(Q, start):
        while True:
            start = start + 0

    said = verdict("c5.together", solved("c5.together", months_in_states=endless), seconds=0.1)
    assert "no number yet" in said.message


def test_an_answer_that_changes_its_arguments_is_kept_from_the_notebooks_variables():
    def spoiling(Q, start):
        start *= 0
        return start

    names = solved("c5.together", months_in_states=spoiling)
    before = copy.deepcopy(names["start"])
    assert verdict("c5.together", names).status == "wrong"
    assert (names["start"] == before).all()


def test_right_answers_with_a_spoilt_variable_point_to_the_notebook():
    said = verdict("c6.together", solved("c6.together", quality={}))
    assert "run the notebook from the top" in said.message
    assert said.evidence.startswith("KeyError")


def test_the_model_rollback_handles_a_state_with_no_step_to_itself():
    steps = {"New": {"Ill": 0.8, "Dead": 0.2}, "Ill": {"Ill": 0.9, "Dead": 0.1}}
    lifetimes = model_answer(EXERCISES["c3.lifetimes"])
    assert lifetimes(steps, {"New": 0.2, "Ill": 0.5}, ["Ill", "New"])["New"] == pytest.approx(4.2)
