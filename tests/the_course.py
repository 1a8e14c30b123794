"""The course's own exercises, which most tests use for their examples."""

import dataclasses
from functools import cache
from unittest import mock

from hazen_utils.book.chapters import Book
from hazen_utils.checks.catalogue import Catalogue
from hazen_utils.checks.making import key_for
from hazen_utils.judge import verdict_on
from hazen_utils.judge.marking.deciding import mark
from hazen_utils.judge.running.calling import attempt
from hazen_utils.judge.running.plain import plain
from hazen_utils.judge.running.watching import Watch

COURSE = Catalogue(Book.course())
EXERCISES = COURSE.exercises
CHAPTERS = {stem: key.exercises for stem, key in COURSE.keys.items() if key.exercises}
TASKS = {id_: task for key in COURSE.keys.values() for id_, task in key.tasks.items()}
STEM = {id_: stem for stem, key in COURSE.keys.items() for id_ in key.tasks}
JOINED = {id_: task for id_, task in TASKS.items() if task.parts}
MORE_SEEDS = (1, 2)  # besides the self-check's, and the one for the grader's unseen inputs


@cache
def right_answers(exercise, seed):
    """Return a key without what only explains a wrong answer, which is most of the work."""
    with mock.patch("hazen_utils.checks.making._special_cases", return_value=[]):
        return key_for(dataclasses.replace(exercise, mistakes=[]), seed)


def assess(exercise, function, seed):
    return verdict_on(function, key_for(exercise, seed))


class _Unwatched(Watch):
    """A key's own functions are known to end, and watching makes them several times slower."""

    def call(self, function, arguments):
        return plain(function(*arguments))


def marked_on(key, implementation):
    """Judge one of a key's own functions, which a learner would not be allowed to call."""
    return mark(key, [attempt(implementation, case.inputs, _Unwatched(60)) for case in key.cases])


def marked(exercise, implementation, seed):
    return marked_on(key_for(exercise, seed), implementation)


def key_module(label):
    [stem] = COURSE.called(label)
    return COURSE.keys[stem].module
