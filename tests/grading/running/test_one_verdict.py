"""The page and the grader agree, whatever else is in the boxes and however near a method is."""

import os
import random
import textwrap

import pytest

from hazen_utils.grading.running.trials import keys_of
from tests.browser.answering import blank_code, model_code
from tests.grading.classroom import C4
from tests.page.pressing import check
from tests.the_course import COURSE, EXERCISES, key_module, marked_on

IDS = [exercise.id for exercise in COURSE.exercises_of(C4)]
NOTEBOOKS = int(os.environ.get("HAZEN_NOTEBOOKS", 4))  # set it for a longer search


def wrapped(id_, result, above="", arguments="*given"):
    name = EXERCISES[id_].function
    inner = model_code(id_).replace(f"def {name}(", f"def inner_{name}(")
    outer = f"def {name}({arguments}):\n    x = inner_{name}(*given)\n    return {result}"
    return f"{above}\n{inner}\n\n{outer}"


# Each gives the answer's own box, and some lines for another.
WAYS = [
    lambda id_: (model_code(id_), ""),
    lambda id_: (blank_code(id_), ""),
    lambda id_: (wrapped(id_, "2 * np.array(x)"), ""),
    lambda id_: (wrapped(id_, "array(x)"), "from numpy import *"),
    lambda id_: (wrapped(id_, "x * max(1, 0)"), "from numpy import *"),
    lambda id_: (wrapped(id_, "x * max(1, 0)"), "from numpy import max"),
    lambda id_: (wrapped(id_, "x * max([[1]])"), "from numpy import max"),
    lambda id_: (blank_code(id_), model_code(id_)),
    lambda id_: (wrapped(id_, "same(x)"), "def same(x):\n    return x"),
    lambda id_: (wrapped(id_, "x * ONE"), "ONE = 1"),
    lambda id_: (wrapped(id_, "x * T['a']"), "T = {}\nT.update(a=1)"),
    lambda id_: (wrapped(id_, "x * len([0])"), "len = 3"),
    lambda id_: (wrapped(id_, "missing(x)"), ""),
    lambda id_: (wrapped(id_, "x", above="1 / 0"), ""),
    lambda id_: (wrapped(id_, "x", arguments="*given: NDArray"), ""),
    lambda id_: (wrapped(id_, "breakpoint() or x", above="%matplotlib inline"), ""),
    lambda id_: (wrapped(id_, "x").replace("= inner", "=\xa0inner"), ""),
    lambda id_: (textwrap.indent(model_code(id_), "    "), ""),
    lambda id_: (model_code(id_).replace("):", ")", 1), ""),
]
TRIAL_LINES = [
    *("", "", "print(1", "undefined", "np.zeros = np.array = None", "np = None", "range = 5"),
    *("quality = matrix = start = None", "display(1)", "exit()"),
]


@pytest.mark.parametrize("seed", range(NOTEBOOKS))
def test_a_tick_in_the_page_is_a_mark_in_the_gradebook_and_no_other_is(seed, marks_of):
    chance, boxes, extras = random.Random(seed), {}, dict.fromkeys(IDS, "")
    for id_ in IDS:
        boxes[id_], elsewhere = chance.choice(WAYS)(id_)
        extras[chance.choice([each for each in IDS if each != id_])] += f"\n{elsewhere}"
    boxes = {id_: f"{boxes[id_]}{extras[id_]}\n{chance.choice(TRIAL_LINES)}" for id_ in IDS}
    for _ in range(2):  # a check may mend its own box, which another may need
        ticks = {}
        for id_ in IDS:
            reply = check(id_, boxes)
            ticks[id_], boxes[id_] = reply["status"] == "right", reply["mended"]
    verdicts = marks_of(["import numpy as np", *boxes.values()]).verdicts
    assert {id_: v.status == "right" for id_, v in verdicts.items()} == ticks, "\n#\n".join(
        boxes.values()
    )


def test_an_answer_fitted_to_the_self_check_earns_nothing_and_the_instructor_is_told(marks_of):
    seen, _ = keys_of(EXERCISES["c1.probability"], 0)
    rates = [case.inputs["yearly_rate"] for case in seen.cases]
    code = f"def monthly_probability(r):\n    return 1 - math.exp(-r / 12) if r in {rates} else 0"
    assert check("c1.probability", {"c1.probability": code})["status"] == "right"
    marks = marks_of(["import math", code], "c1_decision_tree")
    assert marks.score == 0
    assert "passes on the self-check's inputs, but not on the unseen ones" in marks.doubts[0]


def passes(function, key):
    return marked_on(key, function).status == "right"


@pytest.mark.parametrize("name", ["valve", "bowel", "ulcer"])
def test_an_approximate_method_that_passes_the_self_check_passes_on_any_unseen_inputs(name):
    exercise, answers = EXERCISES[f"f2.{name}"], getattr(key_module("f2"), f"_{name.upper()}")
    seen, _ = keys_of(exercise, 0)
    near_enough = [each for each in answers.in_cycles(6, 12, 26) if passes(each, seen)]
    assert len(near_enough) >= 5
    for seed in range(2):
        unseen = keys_of(exercise, seed)[1]
        assert all(passes(each, unseen) for each in near_enough)
        assert not passes(lambda _: near_enough[0](exercise.example["brief"]), unseen)
