"""Each release's model answers are still right.

Add to `released_answers.json`, and change nothing in it.
"""

import json
from pathlib import Path

import pandas as pd
import pytest

from hazen_utils.checks.making import SELF_CHECK_SEED
from tests.browser.answering import model_code
from tests.checks.notebook_code import notebook_names
from tests.the_course import EXERCISES, STEM, assess

RELEASED = json.loads(Path(__file__).with_name("released_answers.json").read_bytes())


@pytest.mark.parametrize(
    ("id_", "code"),
    [
        pytest.param(id_, code, id=id_)
        for id_, versions in RELEASED.items()
        for code in versions
        if code != model_code(id_)  # which other tests try
    ],
)
def test_a_released_answer_is_still_right(id_, code):
    exercise, names = EXERCISES[id_], {"pd": pd} | notebook_names("solutions", STEM[id_])
    exec(code, names)
    verdict = assess(exercise, names[exercise.function], SELF_CHECK_SEED)
    assert verdict.status == "right", verdict
