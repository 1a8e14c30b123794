"""F4's planted faults: what the chapter says of them, and what a learner is told."""

import json

import numpy as np
import pytest

from hazen_utils.cases import audit
from hazen_utils.cases.sick_sicker import STRATEGIES
from hazen_utils.checks import f4
from hazen_utils.checks.judging import assess, key_for
from hazen_utils.checks.planting import Fault, model_with
from hazen_utils.judge.showing import as_text
from tests.checks.notebook_code import model_answer


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_their_model_has_just_the_planted_faults(strategy):
    p = audit.inputs()
    theirs, planted = audit.their_model(p, strategy), model_with(*f4.PLANTED)(p, strategy)
    assert all(np.allclose(theirs[name], planted[name], rtol=1e-12) for name in theirs)


def test_each_test_finds_one_fault_and_the_fourth_passes_them_all():
    p = audit.inputs()
    trace, totals, arms = map(model_answer, (f4.TRACE, f4.TOTALS, f4.ARMS))
    passed = [
        [trace(model(p, "Standard care")["trace"]), totals(model, p), arms(model, p)]
        for model in map(model_with, f4.PLANTED)
    ]
    assert [passed[n][n] for n in range(3)] == [False] * 3
    assert all(passed[3])


def test_differences_taken_along_the_rows_are_explained():
    def sideways(trace):
        shares = np.allclose(trace.sum(axis=1), 1) and trace.min() > -1e-9
        return shares and np.diff(trace)[:, -1].min() > -1e-9

    verdict = assess(f4.TRACE, sideways, 0)
    assert verdict.mistake == "sound trace rejected"
    assert "give it one column" in as_text(verdict)


def test_a_fault_that_fits_nowhere_is_refused():
    with pytest.raises(ValueError, match="once"):
        model_with(Fault("stale", "", "no such text", ""))


@pytest.mark.parametrize("exercise", [f4.TOTALS, f4.ARMS], ids=lambda each: each.id)
def test_what_a_student_receives_does_not_name_the_fault(exercise):
    keys = [key_for(exercise, seed) for seed in range(6)]
    sent = json.dumps([case.inputs for case in keys[0].cases])
    assert not any(word in sent for word in ("fault", "sound", "missed"))
    assert len({tuple(each.figures["result"] for each in key.right[0]) for key in keys}) > 1


@pytest.mark.parametrize("seed", range(5))
def test_an_exact_comparison_never_passes_by_luck(seed):
    def exact(model, p):
        once = {"death_rates": [0], "weights": [1, 0]}
        return model(p | once, "Standard care")["qalys"] == p["u_healthy"]

    assert assess(f4.TOTALS, exact, seed).mistake == "sound model rejected"
