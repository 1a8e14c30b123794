"""Trying an instructor's keys before any learner meets them. The course's own have tests."""

import contextlib
from pathlib import Path

from hazen_utils.book import own_book
from hazen_utils.book.answers import Answers
from hazen_utils.book.chapters import Book, Chapter
from hazen_utils.checks.catalogue import Catalogue
from hazen_utils.checks.exercise import Exercise
from hazen_utils.checks.making import SELF_CHECK_SEED, key_for
from hazen_utils.judge.key import Key
from hazen_utils.judge.marking.comparing import behaves_like
from hazen_utils.judge.marking.deciding import mark
from hazen_utils.judge.running import packing
from hazen_utils.judge.running.calling import attempt_all
from hazen_utils.user_error import UserError


def course_with(own: Path | None) -> Catalogue:
    """Return the course's exercises, and those of an instructor's book once it is proofread."""
    if own is None:
        return Catalogue(Book.course())
    own_book.title_of(own)
    catalogue, chapters = Catalogue(Book.course(own)), Book(own.resolve()).chapters
    if not chapters:
        raise UserError(f"There are no notebooks in {own / 'solutions'}.")
    for chapter in chapters:
        if not chapter.title:
            raise UserError(f"{chapter.path} needs a title: a Markdown line such as `# Screening`.")
        for exercise in catalogue.keys[chapter.stem].exercises if chapter.checks else []:
            if fault := _fault_in(exercise, chapter):
                raise UserError(f"{chapter.key}: in {exercise.id}, {fault}")
    return catalogue


def _fault_in(exercise: Exercise, chapter: Chapter) -> str:
    answer = Answers(chapter).as_a_learners(exercise.function)
    key, name = key_for(exercise, SELF_CHECK_SEED), f"`{exercise.function}`"
    blank = next(each.answer for each in chapter.checks if each.id == exercise.id)
    if "raise NotImplementedError" not in blank.source:
        return (
            f"learners would be given the answer. In {chapter.path.name}, put the body of {name} "
            "between the lines `### BEGIN SOLUTION` and `### END SOLUTION`."
        )
    with contextlib.chdir(chapter.path.parent):  # where its data files are
        verdict = mark(key, attempt_all(answer, key))
    if verdict.mistake == "library solver called":
        remedy = "Take that out of `solvers`, or add it to `may_call`."
        return f"the notebook's own {name} breaks the key's rules. {verdict.evidence} {remedy}"
    if verdict.status != "right":
        return f"the notebook's own {name} does not pass. {verdict.message} {verdict.evidence}"
    if packing.pack(exercise.cases(SELF_CHECK_SEED)) != [case.inputs for case in key.cases]:
        return "`made_up` gives other inputs each time. Draw its numbers from its argument `rng`."
    if all(answer.figures == key.right[0][-1].figures for answer in key.right[0]):
        return "every input has the same answer, so typing it in would pass. Vary `made_up`."
    for mistake in exercise.mistakes:
        if not _can_be_recognised(mistake.name, key):
            return (
                f'the mistake "{mistake.name}" could never be recognised: on these inputs it gives '
                "the right answer, or raises an error, or gives no numbers."
            )
    return ""


def _can_be_recognised(mistake: str, key: Key) -> bool:
    return any(
        not behaves_like([answer.figures for answer in known.answers], key.right[0])
        for known in key.mistakes
        if known.name == mistake
    )
