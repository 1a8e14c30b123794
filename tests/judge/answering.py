"""Judging the text of a cell, as a learner would have typed it."""

import dataclasses
import textwrap
from unittest import mock

from hazen_utils.checks.making import SELF_CHECK_SEED, key_for
from hazen_utils.judge import verdict_on
from hazen_utils.judge.causes import search
from tests.checks.notebook_code import run_cell
from tests.the_course import EXERCISES

IMPORTS = "import math\nimport numpy as np\n"
NO_PAIRS = {"pairs": -search.WORK["singles"]}  # they also inherit what the singles leave
SHORT = dict.fromkeys(search.WORK, 20_000)


def cell(exercise_id, body):
    """Put a body under the exercise's own first line, which is then line 1."""
    exercise = EXERCISES[exercise_id]
    heading = f"def {exercise.function}({', '.join(exercise.example_inputs())}):\n"
    return heading + textwrap.indent(textwrap.dedent(body).strip("\n"), "    ") + "\n"


def judged(exercise_id, body, above="", names=None, work=None, **limits):
    """``above`` is an earlier cell. ``names`` receives the notebook's variables.

    ``work`` cuts short some stages of the search, for a test that they could only slow down.
    """
    names = {} if names is None else names
    names["__name__"] = "__main__"
    run_cell(IMPORTS + textwrap.dedent(above), names)
    run_cell(cell(exercise_id, body), names)
    exercise = EXERCISES[exercise_id]
    key = dataclasses.replace(key_for(exercise, SELF_CHECK_SEED), **limits)
    with mock.patch.dict(search.WORK, work or {}):
        return verdict_on(names[exercise.function], key)
