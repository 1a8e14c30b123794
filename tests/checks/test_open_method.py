"""Where the method is the learner's own, every sound one passes and the slips are named."""

import itertools
import math
import sys
from typing import get_args

import numpy as np
import pytest

from hazen_utils import StochasticTree
from hazen_utils.cases import briefs
from hazen_utils.checks.making import SELF_CHECK_SEED, key_for
from hazen_utils.judge.causes.explaining import explain
from hazen_utils.judge.causes.likeness import known_in_part
from hazen_utils.judge.marking.comparing import largest_error, readings_of
from hazen_utils.judge.marking.deciding import mark
from hazen_utils.judge.running.calling import Attempt
from hazen_utils.judge.running.plain import plain
from tests.judge.answering import SHORT, judged
from tests.the_course import CHAPTERS, key_module

f2 = key_module("f2")
models = sys.modules[f2.valve_totals.__module__]
VALVE, BOWEL, ULCER = CHAPTERS["f2_blank_page"]
TOTALS = {
    VALVE: lambda brief, method: f2.valve_totals(brief, method),
    BOWEL: lambda b, m: briefs.compared(*(briefs.bowel_totals(b, on, m) for on in (0, 1))),
    ULCER: lambda b, m: briefs.compared(*(f2.ulcer_totals(b, on, m) for on in (0, 1))),
}
every_exercise = pytest.mark.parametrize("exercise", TOTALS, ids=lambda each: each.id)
several_seeds = pytest.mark.parametrize("seed", [SELF_CHECK_SEED, 1, 2])


def marked(exercise, results, seed=SELF_CHECK_SEED, rounds=False):
    attempts = [Attempt("returned", plain(result), rounds=rounds) for result in results]
    return mark(key_for(exercise, seed), attempts)


def exact(exercise):
    return [dict(each.figures) for each in key_for(exercise, SELF_CHECK_SEED).right[0]]


@every_exercise
@several_seeds
def test_weekly_cycles_for_a_century_pass_by_any_convention(exercise, seed):
    for way in itertools.product([52], (False, True), get_args(models.Split), (0, 0.5, 1), [100]):
        results = [
            TOTALS[exercise](each["brief"], models.Method(*way)) for each in exercise.cases(seed)
        ]
        assert marked(exercise, results, seed).status == "right", way


@every_exercise
@several_seeds
def test_no_known_mistake_passes(exercise, seed):
    for known in key_for(exercise, seed).mistakes:
        results = [answer.figures for answer in known.answers]
        assert marked(exercise, results, seed).mistake == known.name


@pytest.mark.parametrize(
    ("factor", "is_right"),
    [(0.969, False), (0.971, True), (1.029, True), (1.031, False), (math.nan, False)],
)
@pytest.mark.parametrize("label", briefs.COMPARISON)
def test_each_figure_may_be_out_by_three_per_cent(label, factor, is_right):
    results = [each | {label: factor * each[label]} for each in exact(BOWEL)]
    verdict = marked(BOWEL, results, rounds=True)
    assert (verdict.status == "right") == is_right
    assert "3%" in verdict.message + verdict.evidence


def test_every_figure_of_the_example_is_shown_with_its_error():
    results = [each | {"icer": 1.1 * each["icer"]} for each in exact(BOWEL)]
    lines = [line.split() for line in marked(BOWEL, results).evidence.splitlines()]
    assert ["cost_without", "31,588", "31,588", "+0.0%"] in lines
    assert ["icer", "24,407", "22,188", "+10.0%", "*"] in lines
    assert set(briefs.COMPARISON) <= {line[0] for line in lines if line}


def nudged(factor, first_line):
    """The exact valve model, with its cost out by a factor that no edit can reach."""
    above = f"""
    def exact(b, rho):
        later = 1 / (rho - math.log(1 - b["later_death_risk"]) / b["later_death_risk_years"])
        rate = b["operation_rate_per_year"]
        after = rate * np.array([b["later_cost_per_year"], b["later_utility"]]) * later
        yearly = 12 * b["waiting_cost_per_month"] + rate * b["operation_cost"]
        waiting = [yearly, b["waiting_utility"]]
        return (waiting + after) / (rate + b["waiting_death_rate_per_year"] + rho) * [{factor}, 1]
    """
    body = f"{first_line}\nreturn exact(brief, math.log1p(brief['discount_per_year']))"
    return judged("f2.valve", body, above, supplied=["exact"], special=[], work=SHORT).message


@pytest.mark.parametrize(
    ("factor", "first_line", "advice"),
    [
        (0.95, "for _ in []: pass", {"shorter"}),
        (0.95, "np.random.default_rng(0)", {"sampling noise"}),
        (0.95, "", set()),
        (0.7, "for _ in []: np.random.default_rng(0)", set()),
    ],
)
def test_a_finer_method_is_advised_only_if_it_could_help(factor, first_line, advice):
    message = nudged(factor, first_line)
    assert {each for each in ("shorter", "sampling noise") if each in message} == advice


@pytest.mark.parametrize("per_year", [3, 6, 12])
def test_too_long_a_cycle_is_named_at_any_length(per_year):
    method = models.Method(per_year, counted_at=0)
    results = [TOTALS[VALVE](each["brief"], method) for each in VALVE.cases(SELF_CHECK_SEED)]
    assert marked(VALVE, results).mistake == "cycles too long"


@every_exercise
def test_a_slip_is_too_large_for_any_method_to_hide(exercise):
    """A horizon or a cycle can be wrong by any amount, so those cannot all be large."""
    key = key_for(exercise, SELF_CHECK_SEED)
    for known in key.mistakes:
        if not known.is_gradual and known.name != "horizon too short":
            figures = [answer.figures for answer in known.answers]
            assert largest_error(key, figures) > 2 * f2.WITHIN, known.name


def test_the_long_wait_is_no_harder_for_any_sound_method():
    *usual, long_wait, example = (each["brief"] for each in VALVE.cases(SELF_CHECK_SEED))

    def error(brief, method):
        return max(abs(np.divide(f2.valve_totals(brief, method), f2.valve_totals(brief)) - 1))

    ways = itertools.product(
        [12, 52], (False, True), get_args(models.Split), (0, 0.5, 1), [35, 100]
    )
    for method in itertools.starmap(models.Method, ways):
        assert error(long_wait, method) < max(error(each, method) for each in (*usual, example))


def test_months_are_named_in_the_ulcer():
    cases = ULCER.cases(SELF_CHECK_SEED)
    results = [TOTALS[ULCER](each["brief"], models.Method(12, horizon=100)) for each in cases]
    assert marked(ULCER, results).mistake == "cycles too long"


@pytest.mark.parametrize(
    ("fades", "mistake"), [(True, "effect ends at a rate"), (False, "effect never ends")]
)
def test_an_effect_with_no_end_date_is_named(fades, mistake):
    def answer(b):
        heal, dying = 12 * math.log(2) / b["median_months_to_heal"], b["death_rate_per_year"]
        recur, infections = briefs.rate_from(b, "recurrence_risk"), b["infection_rate_per_year"]
        exits = {
            "Open": {"Healed": heal, "Dead": dying},
            "Healed": {"Open": recur, "Dead": dying},
            "Open+": {"Healed+": heal, "Dead": dying},
            "Healed+": {"Open+": recur * b["operation_hazard_ratio"], "Dead": dying},
        }
        if fades:
            exits["Open+"]["Open"] = exits["Healed+"]["Healed"] = 1 / b["effect_years"]
        open_cost = 12 * b["open_cost_per_month"] + infections * b["infection_cost"]
        open_qalys = b["open_utility"] - infections * b["infection_qalys_lost"]
        costs, quality = (
            dict(zip(exits, 2 * pair, strict=True)) | {"Dead": 0}
            for pair in ([open_cost, b["healed_cost_per_year"]], [open_qalys, b["healed_utility"]])
        )
        tree = StochasticTree(exits, quality=quality)
        discount = {"yearly_discount": b["discount_per_year"], "units_per_year": 1}
        without, with_it = (
            np.array([tree.total(yearly, start, **discount) for yearly in (costs, quality)])
            for start in ("Open", "Open+")
        )
        with_it[0] += b["operation_cost"]
        return briefs.compared(without, with_it)

    results = [answer(each["brief"]) for each in ULCER.cases(SELF_CHECK_SEED)]
    assert marked(ULCER, results).mistake == mistake


def test_a_typed_in_input_is_caught_on_the_other_inputs():
    results = [BOWEL.solution(each["brief"] | {"surgery_cost": 14_000}) for each in BOWEL.cases(1)]
    assert marked(BOWEL, results, 1).status != "right"


@pytest.mark.parametrize(
    ("per_year", "mistake"), [(1, "yearly cycles"), (12, "cycles too long"), (52, None)]
)
def test_a_cohort_written_by_hand(per_year, mistake):
    body = f"""
    b, n, out = brief, {per_year}, []
    for ratio, price in [(1, 0), (b["drug_hazard_ratio"], b["drug_cost_per_year"])]:
        death, fatal = b["death_rate_per_year"], b["surgery_death_risk"]
        flare = -ratio * math.log(1 - b["flare_risk"]) / b["flare_risk_years"]
        def split(*rates):
            return [(1 - math.exp(-sum(rates) / n)) * rate / sum(rates) for rate in rates]
        p_flare, p_die = split(flare, death)
        remit, cut = 12 * b["remission_rate_per_month"], b["surgery_rate_per_year"]
        p_remit, p_cut, p_die_ill = split(remit, cut, death * b["flare_death_ratio"])
        P = np.array([[1 - p_flare - p_die, p_flare, 0],
                      [p_remit, 1 - p_remit - p_cut - p_die_ill, p_cut * (1 - fatal)],
                      [0, 0, math.exp(-death / n)]])
        c = [b["remission_cost_per_year"] + price, 12 * b["flare_cost_per_month"],
             b["cured_cost_per_year"]]
        u = [b["remission_utility"], b["flare_utility"], b["cured_utility"]]
        x, cost, qalys = np.array([1.0, 0, 0]), 0, 0
        for t in range(100 * n):
            factor, middle = (1 + b["discount_per_year"]) ** (-(t + 0.5) / n), (x + x @ P) / 2
            cost += factor * (middle @ c / n + x[1] * p_cut * b["surgery_cost"])
            qalys += factor * middle @ u / n
            x = x @ P
        out += [cost, qalys]
    return *out, (out[2] - out[0]) / (out[3] - out[1])
    """
    verdict = judged("f2.bowel", body)
    assert verdict.mistake == mistake if mistake else verdict.status == "right", verdict


@pytest.mark.parametrize(
    ("per_year", "by_rate", "cost", "icer"),
    [
        (None, False, 31_588, 22_188),
        (None, True, 31_588, 22_188),
        (12, True, 33_768, 21_921),
        (12, False, 33_080, 22_247),
        (1, True, 64_029, 13_636),
        (1, False, 53_886, 20_155),
    ],
)
def test_the_figures_that_the_chapter_quotes(per_year, by_rate, cost, icer):
    results = briefs.bowel_in_cycles(per_year, by_rate)
    assert (round(results["cost_without"]), round(results["icer"])) == (cost, icer)


@pytest.mark.parametrize(
    ("per_year", "cost", "icer"),
    [(None, 31_588, 22_188), (12, 31_586, 22_191), (1, 31_272, 22_540)],
)
def test_cycles_that_allow_several_moves_are_near_at_any_length(per_year, cost, icer):
    results = briefs.bowel_in_cycles(per_year, several_moves=True)
    assert (round(results["cost_without"]), round(results["icer"])) == (cost, icer)


@pytest.mark.parametrize(
    ("exercise", "entry", "factor"),
    [
        (BOWEL, "flare_cost_per_month", 0.5),
        (BOWEL, "remission_rate_per_month", 2),
        (ULCER, "infection_qalys_lost", 2),
    ],
)
def test_one_figure_that_is_near_another_by_luck_names_nothing(exercise, entry, factor):
    key = key_for(exercise, SELF_CHECK_SEED)
    given = [each["brief"] for each in exercise.cases(SELF_CHECK_SEED)]
    results = [TOTALS[exercise](b | {entry: factor * b[entry]}, models.EXACT) for b in given]
    attempts = [Attempt("returned", plain(result)) for result in results]
    assert known_in_part(key, readings_of(attempts, key)) is None
    assert "wrong places" not in explain(mark(key, attempts), key, attempts, None).message


def cause_of_misreading(exercise, change, method):
    given = [each["brief"] for each in exercise.cases(SELF_CHECK_SEED)]
    attempts = [Attempt("returned", plain(TOTALS[exercise](b | change(b), method))) for b in given]
    key = key_for(exercise, SELF_CHECK_SEED)
    return explain(mark(key, attempts), key, attempts, None).mistake


@pytest.mark.parametrize("method", [models.EXACT, models.Method(52, counted_at=0, horizon=100)])
@pytest.mark.parametrize(
    ("exercise", "entry", "misread"),
    [
        (VALVE, "waiting_death_rate_per_year", lambda rate: -math.expm1(-rate)),
        (BOWEL, "remission_rate_per_month", lambda rate: -math.expm1(-rate)),
        (ULCER, "effect_years", lambda years: years / 2),
    ],
)
def test_a_mistake_that_is_not_listed_is_not_taken_for_others(exercise, entry, misread, method):
    cause = cause_of_misreading(exercise, lambda b: {entry: misread(b[entry])}, method)
    assert cause not in [known.name for known in exercise.mistakes]


def test_a_known_mistake_shows_through_monthly_cycles():
    method = models.Method(12, counted_at=0, horizon=100)
    cause = cause_of_misreading(BOWEL, lambda b: {"surgery_death_risk": 0}, method)
    assert cause == "nobody dies of surgery"
