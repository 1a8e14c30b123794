"""What a learner sees from ``check``, whatever their function does."""

import dataclasses
import math
import re
import sys
from unittest import mock

import numpy as np
import pytest

from hazen_utils import check
from hazen_utils import rate_to_probability as renamed_solver
from hazen_utils.checks.making import SELF_CHECK_SEED
from hazen_utils.judge.causes import search
from hazen_utils.judge.showing import as_html
from hazen_utils.judge.verdict import Verdict
from tests.checks.notebook_code import model_answer, run_cell
from tests.the_course import EXERCISES, assess


def right(rate):
    return 1 - math.exp(-rate / 12)


def verdict_on(function, exercise="c1.probability"):
    return assess(EXERCISES[exercise], function, SELF_CHECK_SEED)


def test_a_right_answer_is_shown_beside_the_published_figure(capsys):
    check("c1.probability", right)
    assert "gives 0.001182, against 0.001182 (published)" in capsys.readouterr().out


def test_a_body_of_pass_is_not_attempted():
    def blank(rate):
        pass

    assert verdict_on(blank).status == "not attempted"


def test_printing_is_told_apart_from_returning():
    assert verdict_on(lambda rate: print(right(rate))).mistake == "printed, not returned"


def test_the_library_solver_does_not_count_under_any_name():
    assert verdict_on(lambda r: renamed_solver(r, time=1 / 12)).mistake == "library solver called"


def test_an_error_is_reported_with_the_learners_line():
    def faulty(rate):
        return rate / 0

    verdict = verdict_on(faulty)
    assert verdict.status == "error"
    assert "ZeroDivisionError" in verdict.evidence
    assert "return rate / 0" in verdict.evidence


@pytest.mark.parametrize("function", [lambda: 1, lambda rate: sys.exit(), lambda r: verdict_on])
def test_a_broken_function_gives_no_traceback(function):
    assert verdict_on(function).status in ("error", "wrong", "mistake")


def test_an_endless_loop_is_stopped():
    def endless(rate):
        while True:
            rate += 1

    impatient = dataclasses.replace(EXERCISES["c1.probability"], seconds=0.2)
    assert "stopped before it finished" in assess(impatient, endless, seed=1).message


def test_a_wrong_answer_is_shown_the_smallest_input_that_fails():
    def only_two_risks(risks):
        return 1 - math.prod(1 - risk for risk in risks[:2])

    verdict = verdict_on(only_two_risks, "c3.death")
    assert verdict.status != "right"
    assert re.search(r"^risks = \[[^,]+,[^,]+,[^,]+\]$", verdict.evidence, re.MULTILINE)


def test_a_function_may_not_change_its_arguments():
    def consuming(risks):
        alive = 1
        while risks:
            alive *= 1 - risks.pop()
        return 1 - alive

    assert verdict_on(consuming, "c3.death").mistake == "argument changed"


@pytest.mark.parametrize("exercise", EXERCISES)
@mock.patch.dict(search.WORK, dict.fromkeys(search.WORK, 2000))
def test_a_result_of_any_shape_gets_a_verdict(exercise):
    names = run_cell("def answer(*given):\n    return result")
    for result in ["text", math.nan, [], {}, [[1], [1, 2]], {"a": "b"}, object()]:
        names["result"] = result
        assert verdict_on(names["answer"], exercise).status in ("wrong", "mistake"), result


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [(("c9.none", right), "no such exercise"), (("c1.probability", 0.5), "function itself")],
)
def test_a_wrong_call_of_check_is_explained(capsys, arguments, advice):
    check(*arguments)
    assert advice in capsys.readouterr().out


def test_a_learners_text_stays_text():
    page = as_html(Verdict("error", "<script>", "<img src=x>"))
    assert "<script>" not in page
    assert "<img" not in page


def shared_new_dict(steps, quality, cycles):
    values, newer = dict.fromkeys(steps, 0.0), {}
    for _ in range(cycles):
        for state in steps:
            newer[state] = quality[state] + sum(p * values[j] for j, p in steps[state].items())
        values = newer
    return values


WELL_PATHS = model_answer(EXERCISES["c1.paths"])


def misspelt_state(*probabilities):
    paths = WELL_PATHS(*probabilities)
    return {state.replace(" ", ""): p for state, p in paths.items()}


@pytest.mark.parametrize(
    ("exercise", "slip", "advice"),
    [
        ("c1.probability", lambda rate: 1 - math.e ^ (-rate / 12), "power is `**`"),
        ("c1.paths", misspelt_state, "Did you mean 'Cancer + AIDS'?"),
        ("c2.cohort", lambda trees, *_: trees["Well"], "from the arguments"),
        ("c2.simulate", lambda trees, quality, start, *_: start.name, "`start` is text"),
        (
            "c4.trace",
            lambda matrix, start, n: np.array([start, start * matrix]),
            "rows must all be alike",
        ),
        (
            "c4.quality_months",
            lambda trace, quality: trace[:-1].sum(axis=1) * quality,
            "down the columns",
        ),
        ("c5.exact", lambda Q, start: np.linalg.inv(np.eye(len(Q)) - Q), "not a whole matrix"),
        ("c6.remembered", shared_new_dict, "empty dict inside the loop"),
    ],
)
def test_a_beginners_slip_gets_advice_that_names_its_cause(exercise, slip, advice):
    verdict = verdict_on(slip, exercise)
    assert advice in verdict.message + verdict.evidence
