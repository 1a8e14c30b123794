"""What must hold for every exercise in the catalogue."""

import copy
import dataclasses
import inspect
import re
import runpy
from pathlib import Path

import pytest

from hazen_utils.book import places
from hazen_utils.checks.making import SELF_CHECK_SEED, key_for
from hazen_utils.grading.running.trials import SEED_OFFSET
from hazen_utils.judge.key import Key
from hazen_utils.judge.marking.deciding import mark
from hazen_utils.judge.running.calling import attempt_all
from tests.checks import transcript
from tests.checks.notebook_code import cells_of, model_answer, notebook_names
from tests.the_course import (
    CHAPTERS,
    COURSE,
    EXERCISES,
    MORE_SEEDS,
    STEM,
    assess,
    marked,
    marked_on,
    right_answers,
)

every_exercise = pytest.mark.parametrize("exercise", EXERCISES.values(), ids=list(EXERCISES))


def test_every_notebook_has_exercises_and_every_exercise_a_notebook():
    assert sorted(CHAPTERS) == sorted(
        path.stem for path in (places.root() / "solutions").glob("?[0-9]*.ipynb")
    )
    assert all(2 <= len(COURSE.exercises_of(stem)) <= 4 for stem in CHAPTERS)


@every_exercise
def test_the_blank_is_not_attempted(exercise):
    assert transcript.verdicts_on(exercise)["blank"].status == "not attempted"


@every_exercise
def test_the_verdicts_are_worded_as_in_the_transcript(exercise):
    assert transcript.section_for(exercise) in transcript.PATH.read_text("utf-8"), transcript.HOW


@every_exercise
def test_the_notebook_checks_it_with_the_same_signature(exercise):
    stem = STEM[exercise.id]
    assert f'check("{exercise.id}", {exercise.function})' in cells_of("chapters", stem)
    parameters = list(
        inspect.signature(notebook_names("chapters", stem)[exercise.function]).parameters
    )
    assert all(list(inputs) == parameters for inputs in exercise.cases(SELF_CHECK_SEED))


@every_exercise
def test_the_solution_is_right(exercise):
    verdicts = [marked_on(right_answers(exercise, n), model_answer(exercise)) for n in MORE_SEEDS]
    for verdict in [transcript.verdicts_on(exercise)["solution"], *verdicts]:
        assert verdict.status == "right", verdict


@every_exercise
def test_any_seed_gives_a_key_with_readable_right_answers(exercise):
    for key in (key_for(exercise, SEED_OFFSET), *(right_answers(exercise, n) for n in MORE_SEEDS)):
        assert not any(answer.unreadable for answers in key.right for answer in answers)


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
        verdict = marked(exercise, implementation, SELF_CHECK_SEED)
        assert (verdict.status, verdict.message) == ("mistake", mistake.explanation), verdict


@every_exercise
def test_the_examples_answer_typed_in_fails(exercise):
    answer = exercise.solution(*exercise.example_inputs().values())
    key = key_for(exercise, SELF_CHECK_SEED)
    verdict = mark(key, attempt_all(lambda *_: copy.deepcopy(answer), key))
    assert verdict.status in ("mistake", "wrong"), verdict


@pytest.mark.parametrize("id_", [id_ for id_, e in EXERCISES.items() if e.target.published])
def test_the_published_number_typed_in_fails(id_):
    exercise = EXERCISES[id_]
    verdict = transcript.verdicts_on(exercise)["published number"]
    assert "the same result whatever it is given" in verdict.message, verdict


@every_exercise
def test_another_seed_gives_other_inputs(exercise):
    first, second = (repr(right_answers(exercise, n).cases) for n in MORE_SEEDS)
    assert first != second


@every_exercise
def test_the_key_is_plain_data(exercise):
    key = key_for(exercise, SELF_CHECK_SEED)
    again = Key.from_json(key.to_json())
    assert again.to_json() == key.to_json()  # NaN is equal to nothing, but its text is
    assert dataclasses.replace(again, mistakes=[]) == dataclasses.replace(key, mistakes=[])


@every_exercise
def test_the_chapter_says_all_that_the_check_demands(exercise):
    stem = STEM[exercise.id]
    prose = "\n".join(cells_of("chapters", stem, "markdown"))
    [note] = re.findall(r"<summary>What this chapter's checks ask(.*?)</details>", prose, re.DOTALL)
    assert "other names and sizes" in note and "arguments unchanged" in note
    assert f"{exercise.seconds:g}" in re.findall(r"\d+", note)
    for solver in exercise.solvers:
        assert set(solver.__qualname__.split(".")) & set(re.findall(r"\w+", note)), solver
    statement = prose.split("### Exercise ")[1 + CHAPTERS[stem].index(exercise)]
    is_banned = re.search("without rounding|do not round", statement.partition("<details")[0])
    assert bool(is_banned) != exercise.may_round


def test_saved_notebooks_still_find_their_exercises():
    """Lines may be added to the released list, but never changed or removed."""
    released = Path(__file__).with_name("released_exercises.txt").read_text(encoding="utf-8")
    present = {
        f"{STEM[id_]} {id_} {exercise.function}({', '.join(exercise.arguments)}) {exercise.points}"
        for id_, exercise in EXERCISES.items()
    }
    assert set(released.splitlines()) <= present
