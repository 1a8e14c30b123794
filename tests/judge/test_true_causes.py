"""A cause is true, and depends on nothing but what the code means."""

import json
import time
from pathlib import Path

import pytest

from hazen_utils.checks.making import SELF_CHECK_SEED, key_for
from hazen_utils.judge import verdict_on
from hazen_utils.judge.causes import explaining
from hazen_utils.judge.marking.deciding import mark
from hazen_utils.judge.running.calling import attempt
from hazen_utils.judge.running.watching import Watch
from tests.checks.notebook_code import run_cell
from tests.judge.answering import NO_PAIRS, SHORT, judged
from tests.the_course import EXERCISES

ANSWERS = json.loads((Path(__file__).parents[2] / "benchmarks/answers/mixed.json").read_bytes())
SLIP = "alive = 1\nfor risk in risks:\n    alive *= 1 + risk\nreturn 1 - alive"


@pytest.mark.parametrize("answer", ANSWERS, ids=lambda each: each["exercise"])
def test_a_labelled_answer_gets_its_mark_and_its_cause(answer, monkeypatch):
    """A model read each ``cause`` beside its answer, and found it true. Read any that changes."""
    exercise = EXERCISES[answer["exercise"]]
    key, function = (
        key_for(exercise, SELF_CHECK_SEED),
        run_cell(answer["source"])[exercise.function],
    )
    if answer.get("is endless"):  # stop it by its steps, and not by waiting
        monkeypatch.setattr(
            "hazen_utils.judge.running.calling.Watch", lambda seconds, **_: Watch(seconds, 100_000)
        )
    verdict = verdict_on(function, key)
    assert (verdict.status == "right") == (answer["kind"] == "right")
    assert verdict.mistake == answer.get("cause", "")


@pytest.mark.parametrize(
    ("exercise", "body", "said"),
    [
        (
            "c3.death",
            "alive = 1\nfor i in range(1, len(risks)):\n    alive *= 1 - risks[i]\nreturn alive",
            ["Two small changes", "line 3", "line 5"],
        ),
        (
            "b1.icer",
            "return round((cost_new - cost_old) / (qaly_old - qaly_new), -3)",
            ["swaps two things", "It rounds"],
        ),
        (
            "c4.trace",
            "rows = [start]\nfor _ in range(cycles):\n    rows += [matrix @ rows[-1]]\n"
            "return [row for row in rows][1:]",
            ["Row 0 is missing", "one small change to line 4"],
        ),
    ],
)
def test_two_slips_are_both_named(exercise, body, said):
    message = judged(exercise, body).message
    assert [words for words in said if words not in message] == []


def test_a_known_mistake_that_only_an_edit_would_make_is_not_named():
    body = """
    total = 0
    for month in range(12 * len(yearly_risks)):
        total += start @ quality
        start = start @ Q * (1 - yearly_risks[month % len(yearly_risks)]) ** (1 / 12)
    return total
    """
    assert judged("c5.ageing", body, work={"pairs": 0, "special": 0}).mistake != "age never rises"


@pytest.mark.parametrize(
    "first_line",
    [
        "n = 0  # of 1,000 patients, so n =+ 1",
        "note = '20,000, and locals(), and open'",
        "hist = options = plot = check = open = 0",
    ],
)
def test_a_comment_a_text_or_a_name_changes_nothing(first_line):
    assert judged("c3.death", f"{first_line}\n{SLIP}") == judged("c3.death", f"pass\n{SLIP}")


def test_a_variable_outside_the_function_may_have_any_name():
    assert "line 4" in judged("c3.death", SLIP.replace("= 1\n", "= hist\n"), "hist = 1").message


def test_a_slow_machine_finds_the_same_cause_or_none(monkeypatch):
    body = "return (cost_new - qaly_old) / (qaly_new - qaly_old)"
    quick, clock = judged("b1.icer", body), time.monotonic
    monkeypatch.setattr(time, "monotonic", lambda: 1000 * clock())
    monkeypatch.setattr(explaining, "SECONDS", 1e6)
    assert judged("b1.icer", body, seconds=1e6) == quick and "line 2" in quick.message
    monkeypatch.setattr(explaining, "SECONDS", 0)
    assert judged("b1.icer", body, seconds=1e6).mistake == ""


def test_the_words_are_about_the_input_that_is_shown():
    """The smallest failure has the right length, and a larger one does not."""
    body = "return [1.0] + [0.5] * min(len(p_die), 2)"
    verdict = judged("d2.survival", body, work=SHORT)
    wanted = int(verdict.message.partition("in place of ")[2].partition(".")[0])
    shown = run_cell(verdict.evidence.partition("\n\n")[0])["p_die"]
    assert wanted == len(shown) + 1 > 3


@pytest.mark.parametrize(
    ("test", "rule"),
    [
        ("trace.min() >= 0 and trace[0].sum() > 0.9999", "must sum to 1"),
        (
            "np.allclose(trace.sum(1), 1) and min(np.diff(trace[:, -1])) >= 0",
            "No share may be negative",
        ),
        ("np.allclose(trace.sum(1), 1) and trace.min() >= 0", "The dead must stay dead"),
        ("len(trace) > 3", "breaks no rule"),
    ],
)
def test_true_or_false_names_the_rule(test, rule):
    function = run_cell(f"import numpy as np\nf = lambda trace: {test}")["f"]
    key = key_for(EXERCISES["f4.trace"], SELF_CHECK_SEED)
    evidence = mark(key, [attempt(function, case.inputs, Watch(60)) for case in key.cases]).evidence
    assert "You give" in evidence and rule in evidence


VALVE = """
b, rho = brief, math.log1p(brief["discount_per_year"])
rate = b["operation_rate_per_year"]
later = rho - math.log(1 - b["later_death_risk"]) / b["later_death_risk_years"]
leaving = rate + b["waiting_death_rate_per_year"] + rho
care = 12 * b["waiting_cost_per_month"] + rate * b["later_cost_per_year"] / later
cost = (care + rate * b["operation_cost"]) / leaving
qalys = (b["waiting_utility"] + rate * b["later_utility"] / later) / leaving
"""


@pytest.mark.parametrize(
    ("ending", "said"),
    [
        ("return qalys, cost", "`qalys` stands where `cost` belongs"),
        ("return {'cost': cost, 'QALYs': qalys}", "Did you mean 'qalys'?"),
        ("return {'pounds': cost, 'health': qalys}", "in this order: cost, qalys"),
        ("return cost, qalys * 26", "about 26 times too large"),
        (
            "return cost + 40 * b['waiting_cost_per_month'] / leaving, qalys",
            '_per_month"]` is 0. At other values, its effect on your result is about 4.33 times',
        ),
    ],
)
def test_an_open_method_is_told_what_is_out(ending, said):
    assert (
        said
        in judged(
            "f2.valve", VALVE + ending, work=SHORT | {"singles": 0, "special": 50_000}
        ).message
    )


def test_an_edit_that_only_comes_near_is_not_named():
    """Without the last term, the cost would pass, but it would still be 2% too high."""
    ending = "return cost * 1.02 + 1.1 * rate * b['operation_cost'] / leaving, qalys"
    verdict = judged("f2.valve", VALVE + ending, work=NO_PAIRS | {"singles": 300_000}, special=[])
    assert "small change" not in verdict.message


@pytest.mark.parametrize(
    "harmless", ["sign = +1", "ends = {'Dead', len(risks)}", "a = b = True; either = a ^ b"]
)
def test_correct_code_that_looks_like_a_slip_is_not_blamed(harmless):
    assert judged("c3.death", f"{harmless}\n{SLIP}").evidence.startswith("Line 5")


@pytest.mark.parametrize(
    ("exercise", "body"),
    [
        ("c1.probability", "yearly_rate <- yearly_rate / 12\nreturn 1 - math.exp(-yearly_rate)"),
        ("c3.death", "p = 100 * (1 - math.prod(1 - r for r in risks))\np <- p / 100\nreturn p"),
    ],
)
def test_a_line_that_does_nothing_outranks_what_the_results_look_like(exercise, body):
    verdict = judged(exercise, body)
    assert verdict.mistake == "<- for =" and verdict.message.startswith("To give a variable")


@pytest.mark.parametrize(
    ("body", "untrue"),
    [
        ("return trace[0]", "np.trace"),
        ("return max(quality, key=0.5)", "hides"),
        ("row = np.zeros(2)\nrow[0] = quality", "cannot be indexed"),
        ("return [quality[name] for name in ['Nowhere']]", "left out"),
    ],
)
def test_an_error_is_not_blamed_on_what_it_does_not_show(body, untrue):
    verdict = judged("c1.expected", body, work=dict.fromkeys(SHORT, 0))
    assert verdict.status == "error" and untrue not in verdict.message


def test_a_half_hidden_mistake_is_not_named_if_another_shows_as_much():
    body = "rows, s = [], 1\nfor p in p_die:\n    s = s - p\n    rows.append(s)\nreturn rows"
    verdict = judged("d2.survival", body, work={"pairs": 0, "special": 0, "singles": 300_000})
    assert verdict.mistake != "earlier years forgotten"
