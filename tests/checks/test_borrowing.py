"""No answer in the course earns its points from reference code, and no honest one is accused."""

import pytest

from hazen_utils.checks.making import SELF_CHECK_SEED
from tests.judge.answering import SHORT, judged
from tests.the_course import EXERCISES, assess, key_module

REFUSED = "library solver called"

IMPORTS = """
import functools
from concurrent.futures import ThreadPoolExecutor
from hazen_utils import run_draws, threshold
from hazen_utils.cases import (
    atrial_fibrillation, audit_models, brain_biopsy, briefs, cancer_aids, heparin, hiv_therapy,
    leukaemia_remission as trial, rate_models, sick_sicker, sick_sicker_by_age, treatment_choice,
)
from hazen_utils.cases.briefs import bowel_totals as my_own_arm
from hazen_utils.cases.rate_models import Event, State
draws = sick_sicker.draw_parameters(2, seed=1)
"""

# The exercise, the function that it should be refused for, and the answer's body.
BORROWED = {
    "a brief's model": (
        "f2.bowel",
        "bowel_totals",
        "return briefs.compared(*(briefs.bowel_totals(brief, on) for on in (False, True)))",
    ),
    "the briefs' solver, for the valve": (
        "f2.valve",
        "Method.totals",
        """
        b, dying = brief, Event(briefs.rate_from(brief, "later_death_risk"), {})
        exits = [Event(b["waiting_death_rate_per_year"], {}),
                 Event(b["operation_rate_per_year"], {"Later": 1}, b["operation_cost"])]
        model = {"Waiting": State(12 * b["waiting_cost_per_month"], b["waiting_utility"], exits),
                 "Later": State(b["later_cost_per_year"], b["later_utility"], [dying])}
        return rate_models.EXACT.totals(b["discount_per_year"], model)
        """,
    ),
    "the briefs' solver, for the ulcer": (
        "f2.ulcer",
        "Method.totals",
        """
        ulcer = State(1, brief["open_utility"], [Event(brief["death_rate_per_year"], {})])
        return rate_models.EXACT.totals(brief["discount_per_year"], {"Open": ulcer})
        """,
    ),
    "under another name": (
        "f2.bowel",
        "bowel_totals",
        "return briefs.compared(my_own_arm(brief, False), my_own_arm(brief, True))",
    ),
    "through a partial": (
        "f2.bowel",
        "bowel_totals",
        "return briefs.compared(*map(functools.partial(my_own_arm, brief), (False, True)))",
    ),
    "in a thread": (
        "f2.bowel",
        "bowel_totals",
        """
        with ThreadPoolExecutor(1) as pool:
            return briefs.compared(*pool.map(my_own_arm, [brief, brief], [False, True]))
        """,
    ),
    "inside a search": (
        "f2.valve",
        "lead",
        "return 2 * [threshold(lambda aids: treatment_choice.lead(aids=aids), 0, 1)]",
    ),
    "called by the library itself": (
        "f2.valve",
        "outcomes",
        """
        model = functools.partial(sick_sicker.outcomes, rewards_at="end")
        return [table["A"].mean() for table in run_draws(model, draws)]
        """,
    ),
    "B1's tree": (
        "b1.roll_back",
        "tree",
        """
        tree = heparin.tree(p_dvt_heparin=p_dvt, p_bleed_heparin=p_bleed)
        return sum(p * payoff[end] for end, p in tree.options["Heparin"].paths())
        """,
    ),
    "B3's tree": (
        "b3.after_result",
        "tree",
        """
        tree = brain_biopsy.tree(
            prevalence=prevalence, sensitivity=sensitivity, specificity=specificity
        )
        return {result: choice.options["Treat"].branches["HSE"][0]
                for result, (_, choice) in tree.options["Biopsy"].branches.items()}
        """,
    ),
    "C7's tree": (
        "c7.disease_rates",
        "stochastic_tree",
        'return cancer_aids.stochastic_tree(**r | {"die_other": 0}).rates',
    ),
    "E1's model": (
        "e1.treated_matrix",
        "markov_model",
        "return hiv_therapy.markov_model(effect_years=1).matrix(0)",
    ),
    "F1's decision": (
        "f1.arms",
        "decision",
        'return treatment_choice.decision(**r).expected_by_option("months")',
    ),
    "F3's curve": ("f3.kaplan_meier", "kaplan_meier", 'return trial.kaplan_meier("6-MP", week)'),
    "F4's sound model": (
        "f4.mended",
        "sound_model",
        """
        runs = [audit_models.sound_model(p, name) for name in ("Standard care", "A", "B", "AB")]
        return [run[what] for what in ("cost", "qalys") for run in runs]
        """,
    ),
    "F4's rebuilt model": (
        "f4.mended",
        "transitions",
        "return 8 * [len(sick_sicker_by_age.transitions(p, False, False))]",
    ),
}

HONEST = {
    "a default, for what the arguments lack": (
        "c1.expected",
        """
        factors = cancer_aids.quality() | quality
        return sum(p * factors[state] for state, p in probabilities.items())
        """,
    ),
    "a published figure": (
        "c1.probability",
        """
        assert cancer_aids.PUBLISHED["die_other"].value < 1
        return 1 - math.exp(-yearly_rate / 12)
        """,
    ),
    "an arm of the trial": (
        "f3.cycles",
        """
        print(trial.weeks("Placebo"))
        ends = curve[::weeks_per_cycle]
        return [1 - end / start for start, end in zip(ends, ends[1:])]
        """,
    ),
    "a brief, and the formula for a rate": (
        "f2.valve",
        """
        b = briefs.valve() | brief
        rho, operation = math.log1p(b["discount_per_year"]), b["operation_rate_per_year"]
        waiting = 1 / (operation + b["waiting_death_rate_per_year"] + rho)
        later = operation * waiting / (briefs.rate_from(b, "later_death_risk") + rho)
        cost = (12 * b["waiting_cost_per_month"] + operation * b["operation_cost"]) * waiting
        qalys = b["waiting_utility"] * waiting + b["later_utility"] * later
        return cost + b["later_cost_per_year"] * later, qalys
        """,
    ),
    "the model that gains a state": (
        "b2.memory",
        """
        rows = atrial_fibrillation.transitions(p_stroke)
        return rows | {
            "Well": {"Well": 1 - p_stroke - p_die_well, "New stroke": p_stroke, "Dead": p_die_well},
            "New stroke": {"Stroke": 1 - p_die_first, "Dead": p_die_first},
            "Stroke": {"Stroke": 1 - p_die_later, "Dead": p_die_later},
        }
        """,
    ),
}

# These take an input from the chapter and not from an argument, which is wrong but no borrowing.
TYPED_IN = {
    "b1.highest_price": """
        trial_price = heparin.inputs(c_heparin=price)["c_heparin"]
        costs = heparin.tree(c_heparin=trial_price).expected_by_option("cost")
        return price + willingness_to_pay * extra_qalys - costs["Heparin"] + costs["Conventional"]
        """,
    "f3.beyond": """
        return [1 - (1 - p) ** hazard_ratio for p in trial.placebo_probabilities(len(p_placebo))]
        """,
}


@pytest.mark.parametrize(("id_", "lender", "body"), BORROWED.values(), ids=list(BORROWED))
def test_the_work_of_a_worked_example_is_refused(id_, lender, body):
    verdict = judged(id_, body, above=IMPORTS)
    assert verdict.mistake == REFUSED, verdict
    assert verdict.evidence == f"It calls {lender}."


@pytest.mark.parametrize("exercise", EXERCISES.values(), ids=list(EXERCISES))
def test_the_keys_own_answer_is_refused(exercise):
    verdict = assess(exercise, lambda *given: exercise.solution(*given), SELF_CHECK_SEED)
    assert verdict.mistake == REFUSED, verdict


def test_the_notebook_behind_a_key_is_refused():
    trace = key_module("c4").notebook.cohort_trace
    verdict = assess(EXERCISES["c4.trace"], lambda *given: trace(*given), SELF_CHECK_SEED)
    assert verdict.mistake == REFUSED, verdict


def test_a_file_that_keys_share_is_refused():
    totals = key_module("f2").valve_totals
    verdict = assess(EXERCISES["f2.valve"], lambda brief: totals(brief), SELF_CHECK_SEED)
    assert verdict.mistake == REFUSED, verdict


def test_a_known_mistake_put_right_is_refused():
    exercise = EXERCISES["c4.matrix"]
    [transposed] = exercise.mistakes[0].implementations
    verdict = assess(exercise, lambda *given: transposed(*given).T, SELF_CHECK_SEED)
    assert verdict.mistake == REFUSED, verdict


@pytest.mark.parametrize(("id_", "body"), HONEST.values(), ids=list(HONEST))
def test_an_answer_may_look_up_the_chapters_inputs(id_, body):
    verdict = judged(id_, body, above=IMPORTS)
    assert verdict.status == "right", verdict


def test_a_rate_may_be_changed_as_the_chapter_changes_it():
    body = """
    months = {}
    for name, arm in treatments.items():
        after = cancer_aids.rates(**r | {"cancer": arm["hr_cancer"] * r["cancer"]})
        months[name] = (1 - arm["p_die"]) * (months_from_well(after, quality) - arm["months_lost"])
    return months
    """
    names = {"months_from_well": key_module("f1").notebook.as_a_learners("months_from_well")}
    verdict = judged("f1.arms", body, above=IMPORTS, names=names)
    assert verdict.status == "right", verdict


@pytest.mark.parametrize("id_", TYPED_IN)
def test_the_chapters_inputs_in_place_of_the_arguments_are_only_wrong(id_):
    verdict = judged(id_, TYPED_IN[id_], above=IMPORTS, work=SHORT)
    assert verdict.status in ("wrong", "mistake") and verdict.mistake != REFUSED, verdict
