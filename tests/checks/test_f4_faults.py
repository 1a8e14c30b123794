"""F4's planted faults: what the chapter says of them, and what a learner is told."""

import ast
import inspect
import json
import math
import sys

import numpy as np
import pytest

from hazen_utils.cases import audit, audit_models
from hazen_utils.cases.audit_models import sound_model, their_model
from hazen_utils.cases.sick_sicker import STRATEGIES
from hazen_utils.checks.making import key_for
from hazen_utils.judge.running import packing
from hazen_utils.judge.showing import as_text
from tests.checks.notebook_code import cells_of, model_answer
from tests.the_course import CHAPTERS, assess, key_module

f4, CHAPTER = key_module("f4"), "f4_auditing_a_model"
TRACE, TOTALS, ARMS, MENDED = CHAPTERS[CHAPTER]


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_their_model_has_just_the_planted_faults(strategy):
    for case in [MENDED.example_inputs(), *MENDED.made_up(np.random.default_rng(0))]:
        sound, mended = sound_model(case["p"], strategy), f4.still_with()(case["p"], strategy)
        assert all(np.allclose(sound[name], mended[name], rtol=1e-12) for name in mended)


@pytest.mark.parametrize("exercise", [TOTALS, ARMS], ids=lambda each: each.id)
def test_the_notebooks_tests_pass_just_the_sound_model(exercise):
    """They make the key, so on any seed a fault that they missed would be marked as sound."""
    for seed in range(20):
        for case in exercise.cases(seed):
            passes = exercise.solution(*packing.unpack(packing.pack(case)).values())
            assert passes == (case["model"] == f4.model_with())


def lines_of(source):
    """Laid out one way, so that neither quotes nor indentation hide a match."""
    return {line.strip() for line in ast.unparse(ast.parse(source)).splitlines()} - {""}


def test_the_two_models_share_no_line():
    sound, theirs = (lines_of(inspect.getsource(model)) for model in (sound_model, their_model))
    assert not sound & theirs


def test_nothing_that_is_sent_holds_a_hidden_line_of_an_answer():
    shown = lines_of("\n".join([*cells_of("chapters", CHAPTER), inspect.getsource(their_model)]))
    hidden = lines_of("\n".join(cells_of("solutions", CHAPTER))) - shown
    assert hidden and not hidden & lines_of(inspect.getsource(audit_models))
    keys = "".join(key_for(exercise, 0).to_json() for exercise in CHAPTERS[CHAPTER])
    assert "def calculate" in keys
    assert not [line for line in hidden if json.dumps(line)[1:-1] in keys]


def test_the_models_need_only_numpy_and_the_standard_library():
    nodes = list(ast.walk(ast.parse(inspect.getsource(audit_models))))
    names = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    names |= {each.name for node in nodes if isinstance(node, ast.Import) for each in node.names}
    assert names <= {"numpy", *sys.stdlib_module_names}


def test_handing_the_work_to_the_sound_model_is_refused():
    def borrowed(model, p):
        return all(np.isclose(model(p, "A")[x], sound_model(p, "A")[x]) for x in ("cost", "qalys"))

    assert "sound_model" in as_text(assess(TOTALS, borrowed, 0))


@pytest.mark.parametrize("seed", range(5))
def test_only_sums_need_forgiving(seed):
    def exact_shares(trace):
        shares = np.allclose(trace.sum(axis=1), 1) and trace.min() >= 0 and trace.max() <= 1
        return shares and np.diff(trace[:, -1]).min() >= 0

    assert "Right." in as_text(assess(TRACE, exact_shares, seed))


def test_a_hazard_ratio_of_0_for_a_useless_drug_is_explained():
    def zero(model, p):
        runs = [model(p | {"hr_worsen_on_B": 0}, name) for name in ("Standard care", "B")]
        return np.isclose(runs[0]["qalys"], runs[1]["qalys"])

    assert "hazard ratio of 1" in as_text(assess(ARMS, zero, 0))


def test_the_notebooks_tests_find_each_fault_of_their_model():
    p = audit.inputs()
    trace, totals, arms = map(model_answer, (TRACE, TOTALS, ARMS))
    passed = [
        [trace(model(p, "Standard care")["trace"]), totals(model, p), arms(model, p)]
        for model in map(f4.still_with, f4.PLANTED)
    ]
    assert [passed[n][n] for n in range(3)] == [False] * 3
    assert passed[3] == [True, True, False]


@pytest.mark.parametrize(
    ("sound", "faulty"),
    [
        ('p["u_sick_on_A" if "A" in taken else "u_sick"]', 'p["u_sick"]'),
        ('p["hr_worsen_on_B"] * p["r_worsen"]', 'p["r_worsen"]'),
        ('p["hr_worsen_on_B"] * p["r_worsen"]', 'p["r_worsen"] / p["hr_worsen_on_B"]'),
        ('if "A" in taken else', 'if taken == "A" else'),
    ],
    ids=["A does nothing", "B does nothing", "ratio upside down", "A lost in AB"],
)
def test_the_notebooks_comparisons_catch_faults_that_the_check_does_not_plant(sound, faulty):
    assert not model_answer(ARMS)(f4.model_with(f4.Fault("", "", sound, faulty)), audit.inputs())


@pytest.mark.parametrize("seed", range(5))
def test_comparisons_with_useless_drugs_still_earn_their_points(seed):
    """Saved notebooks hold this answer, which an earlier edition's hints led to."""

    def useless_drugs(model, p):
        useless = p | {"u_sick_on_A": p["u_sick"], "hr_worsen_on_B": 1}
        for name, price in {"A": p["c_A"], "B": p["c_B"], "AB": p["c_A"] + p["c_B"]}.items():
            priced = {"c_sick": p["c_sick"] + price, "c_sicker": p["c_sicker"] + price}
            treated, usual = model(useless, name), model(p | priced, "Standard care")
            if not all(np.isclose(treated[x], usual[x]) for x in ("cost", "qalys")):
                return False
        return np.allclose(model(p, "AB")["trace"], model(p, "B")["trace"])

    assert assess(ARMS, useless_drugs, seed).status == "right"


PERFECT = {"u_healthy": 1, "u_sick": 1, "u_sicker": 1, "du_falling_sick": 0, "discount": 0}
ONLY_DYING = {"c_healthy": 0, "c_sick": 0, "c_sicker": 0, "c_falling_sick": 0, "discount": 0}


def years_in(p):
    return len(p["death_rates"])


def run_with(model, p, changes, death_rate=None):
    rates = {} if death_rate is None else {"death_rates": [death_rate] * years_in(p)}
    return model(p | changes | rates, "Standard care")


def immortal(model, p):
    return run_with(model, p, PERFECT, 0)["qalys"]


def within_the_trace(model, p):
    run = run_with(model, p, PERFECT)
    return run["qalys"] <= (1 - run["trace"][:-1, -1]).sum()


def last_row_is_a_third(model, p):
    cut = p | {"weights": [*p["weights"][:-1], 0]}
    return np.isclose(immortal(model, p) - immortal(model, cut), 1 / 3)


def marked_with(extra_test, seed):
    others = model_answer(TOTALS)
    return assess(TOTALS, lambda model, p: extra_test(model, p) and others(model, p), seed).status


# Each held under the report's own weights, which an earlier edition's check gave.
SAVED_TESTS = {
    "at most the years": lambda m, p: immortal(m, p) <= years_in(p),
    "fewer than the years": lambda m, p: years_in(p) - 1 < immortal(m, p) < years_in(p),
    "weights within the years": lambda m, p: sum(p["weights"]) <= years_in(p),
    "at most the years begun alive": within_the_trace,
    "dying is paid at most once": lambda m, p: run_with(m, p, ONLY_DYING)["cost"] <= p["c_dying"],
    "even if all die at once": lambda m, p: run_with(m, p, ONLY_DYING, 99)["cost"] <= p["c_dying"],
    "row 0 is a third": lambda m, p: np.isclose(run_with(m, p, PERFECT, 99)["qalys"], 1 / 3),
    "row 1 is two thirds": lambda m, p: np.isclose(
        run_with(m, p, ONLY_DYING, 99)["cost"], p["c_dying"] * 2 / 3
    ),
    "the last row is a third": last_row_is_a_third,
    "no weight is above 4/3": lambda m, p: max(p["weights"]) <= 4 / 3,
}


@pytest.mark.parametrize("saved", SAVED_TESTS.values(), ids=list(SAVED_TESTS))
def test_a_saved_test_that_relies_on_the_reports_weights_keeps_its_points(saved):
    assert saved(f4.model_with(), audit.inputs())
    for years in range(8, 16):
        p = f4._made_up_inputs(np.random.default_rng(years), years)
        assert saved(f4.model_with(), p) and saved(f4.model_with(), f4._with_whole_years(p))
    assert [marked_with(saved, seed) for seed in range(3)] == ["right"] * 3


@pytest.mark.parametrize(
    "is_near",
    [np.isclose, math.isclose, lambda a, b: abs(a - b) < 1e-10],
    ids=["np", "math", "abs"],
)
def test_a_test_that_finds_the_fault_in_the_reports_weights_is_not_marked_wrong(is_near):
    def counts_the_years(model, p):
        return is_near(immortal(model, p), years_in(p))

    assert not counts_the_years(sound_model, audit.inputs())
    assert [marked_with(counts_the_years, seed) for seed in range(5)] == ["right"] * 5


def test_weights_that_are_typed_in_are_explained():
    def typed_in(model, p):
        weights = [0.5, *[1] * (years_in(p) - 1), 0.5]
        return model_answer(TOTALS)(
            lambda q, s: model(q | {"weights": p["weights"]}, s), p | {"weights": weights}
        )

    assert "read them from" in as_text(assess(TOTALS, typed_in, 0))


def test_differences_taken_along_the_rows_are_explained():
    def sideways(trace):
        shares = np.allclose(trace.sum(axis=1), 1) and trace.min() > -1e-9
        return shares and np.diff(trace)[:, -1].min() > -1e-9

    verdict = assess(TRACE, sideways, 0)
    assert verdict.mistake == "sound trace rejected"
    assert "give it one column" in as_text(verdict)


def test_a_fault_that_fits_nowhere_is_refused():
    with pytest.raises(ValueError, match="once"):
        f4.model_with(f4.Fault("stale", "", "no such text", ""))


@pytest.mark.parametrize("exercise", [TOTALS, ARMS], ids=lambda each: each.id)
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

    assert assess(TOTALS, exact, seed).mistake == "sound model rejected"
