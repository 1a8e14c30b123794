"""A bad Markov model is refused at once, with the state and the value named."""

import re

import numpy as np
import pandas as pd
import pytest

from hazen_utils import REST, MarkovModel

DEAD = {"Dead": {"Dead": 1.0}}
GOOD = {"Well": {"Well": 0.9, "Dead": 0.1}} | DEAD
MODEL = MarkovModel(GOOD)
UTILITY = {"Well": 1, "Dead": 0}
USES = {
    "value": lambda model, utility: model.value(utility),
    "total": lambda model, utility: model.total(utility, "Well"),
    "simulate": lambda model, utility: model.simulate(utility, "Well", 5),
}


def refused(message):
    return pytest.raises(ValueError, match=re.escape(message))


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ({"Well": 0.9, "Dead": 0.2}, "from 'Well' sum to 1.1, not 1"),
        ({"Well": 0.9, "Dead": 0.09999}, "from 'Well' sum to 0.99999, not 1"),
        ({}, "from 'Well' sum to 0, not 1"),
        ({"Dead": -0.1, "Well": 1.1}, "'Dead' from 'Well' is -0.1"),
        ({"Well": 90, "Dead": 10}, "'Well' from 'Well' is 90.0"),
        ({"Well": np.nan, "Dead": 1}, "'Well' from 'Well' is nan"),
        ({"Well": "0.9", "Dead": 0.1}, "is '0.9', which is not a number"),
        ({"Well": 0.9, "Daed": 0.1}, "'Daed' reached from 'Well'"),
        ({"Well": 0.9, "Daed": 0.1}, "Did you mean 'Dead'?"),
        ([0.9, 0.1], "from 'Well' must be labelled"),
    ],
)
def test_bad_row(row, message):
    with refused(message):
        MarkovModel({"Well": row} | DEAD)


@pytest.mark.parametrize(
    ("transitions", "message"),
    [
        ({}, "at least one state"),
        ([], "at least one state"),
        (np.eye(2), "labelled by state"),
        ([GOOD, DEAD], "'Well' has no row in cycle 1"),
        ([GOOD, GOOD, {"Well": {"Well": 0.5}} | DEAD], "from 'Well' in cycle 2 sum to 0.5"),
        (MODEL.matrix().T, "from 'Well' sum to 0.9"),
        ({1: GOOD, 2: GOOD}, "give a list of tables"),
        ({"Well": {"Well": [0.9, 0.8], "Dead": [0.1, 0.2]}} | DEAD, "give a list of tables"),
        ({"Well": {"Dead": 0.1}} | DEAD, "Staying in 'Well' needs a probability too, here 0.9"),
        ({"Well": {"Well": REST, "Dead": REST}} | DEAD, "REST more than once"),
        ({"Well": {"Well": REST, "Ill": 0.7, "Dead": 0.7}} | DEAD, "sum to 1.4 without REST"),
        ({"Well": {"Well": -0.1, "Dead": 0.1}} | DEAD, "use MarkovModel.from_rates"),
        (pd.DataFrame(np.eye(2), ["A", "A"], ["A", "B"]), "'A' appears twice"),
    ],
)
def test_bad_table(transitions, message):
    with refused(message):
        MarkovModel(transitions)


def test_rounding_error_passes_and_does_not_build_up():
    model = MarkovModel({state: dict.fromkeys("ABC", 0.3333333) for state in "ABC"})
    assert model.trace("A", 10_000).iloc[-1].sum() == pytest.approx(1, abs=1e-10)
    just_below_zero = MarkovModel({"Well": {"Well": 1 - 0.9 - 0.1, "Dead": 1}} | DEAD)
    assert just_below_zero.transitions()["Well"] == {"Dead": 1}


@pytest.mark.parametrize("use", USES)
@pytest.mark.parametrize(
    ("utility", "message"),
    [
        ({"Well": 1}, "of state 'Dead' is missing"),
        ({"Wel": 1, "Dead": 0}, "Did you mean 'Well'?"),
        ({"Well": np.nan, "Dead": 0}, "of 'Well' is nan"),
        ([1, 0], "must be labelled"),
        ({"Well": 1, "Dead": 0.5}, "'Dead' (0.5) goes on earning for ever"),
    ],
)
def test_bad_utility(use, utility, message):
    with refused(message):
        USES[use](MODEL, utility)


@pytest.mark.parametrize("use", USES)
def test_a_loop_with_no_way_out_is_infinite(use):
    model = MarkovModel({"Well": {"Ill": 1}, "Ill": {"Well": 1}} | DEAD)
    with refused("The lifetime is infinite: a patient in 'Well' (1)"):
        USES[use](model, UTILITY | {"Ill": 0})


@pytest.mark.parametrize(
    ("start", "cycles", "message"),
    [
        ("Wel", 1, "'Wel' given as the start"),
        ({"Wel": 1}, 1, "'Wel' given as the start"),
        ({"Well": 0.5}, 1, "at the start sum to 0.5"),
        ({"Well": 1000}, 1, "counts 1000 people"),
        ("Well", -1, "cycles is -1"),
        ("Well", 2.5, "cycles is 2.5"),
    ],
)
def test_bad_start_or_horizon(start, cycles, message):
    with refused(message):
        MODEL.trace(start, cycles)
    with refused(message):
        MODEL.total(UTILITY, start, cycles)
    with refused(message):
        MODEL.simulate(UTILITY, start, 5, cycles=cycles)


def test_no_patients():
    with refused("patients is 0"):
        MODEL.simulate(UTILITY, "Well", 0)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"rewards_at": "half cycle"}, "Did you mean 'half-cycle'?"),
        ({"rewards_at": "beginning"}, "Known: ['start', 'end', 'half-cycle']"),
        ({"rewards_at": True}, "rewards_at is True"),
        ({"rewards_at": [1, 1]}, "give cycles too"),
        ({"rewards_at": [1, 1], "cycles": 2}, "has 2 weights, but 2 cycles need 3"),
        ({"rewards_at": [1, -1], "cycles": 1}, "weight of row 1 is -1"),
        ({"yearly_discount": 3.5, "cycles_per_year": 1}, "For 3.5% a year, give 0.035"),
        ({"yearly_discount": -0.1, "cycles_per_year": 1}, "yearly_discount is -0.1"),
        ({"yearly_discount": [0.035, 3], "cycles_per_year": 1}, "yearly_discount[1] is 3"),
        ({"yearly_discount": np.full(2, 0.03), "cycles_per_year": 1}, "a parameter of run_draws"),
        ({"on_transition": [{}, {("Well", "Ded"): 1}]}, "in on_transition in cycle 1"),
        ({"yearly_discount": 0.035}, "needs cycles_per_year"),
        ({"yearly_discount": 0.035, "cycles_per_year": 0}, "cycles_per_year is 0"),
        ({"one_off": np.nan}, "one_off is nan"),
        ({"on_transition": {"Dead": 1}}, "the key 'Dead', not (from state, to state)"),
        ({"on_transition": {("Well", "Daed"): 1}}, "Did you mean 'Dead'?"),
        ({"on_transition": {("Well", "Dead"): "1"}}, "('Well', 'Dead') is '1'"),
        ({"on_transition": {("Dead", "Dead"): 1}}, "The lifetime is infinite"),
        ({"one_off": np.ones(2), "on_transition": {("Well", "Dead"): np.ones(3)}}, "one has 2"),
    ],
)
@pytest.mark.filterwarnings("ignore:on_transition has an amount")
def test_bad_option(options, message):
    with refused(message):
        MODEL.total(UTILITY, "Well", **options)


@pytest.mark.parametrize(
    ("stay", "die", "message"),
    [
        ([0.9, 0.8, 0.7], [0.1, 0.3, 0.3], "from 'Well' in draw 1 sum to 1.1"),
        ([0.9, 0.8, -0.1], [0.1, 0.2, 1.1], "'Well' from 'Well' in draw 2 is -0.1"),
        ([0.9, np.nan], [0.1, 0.2], "in draw 1 is nan"),
        ([0.9, 0.8], [0.1], "one has 1 and another has 2"),
        ([[0.9]], [0.1], "must be a number, or one for each draw"),
        ([0.9, 1], [0.1, 0], "infinite in draw 1: a patient in 'Well'"),
    ],
)
def test_bad_draw(stay, die, message):
    row = {"Well": np.array(stay), "Dead": np.array(die)}
    with refused(message):
        MarkovModel({"Well": row} | DEAD).total(UTILITY, "Well")


def test_only_total_takes_draws():
    p = np.array([0.1, 0.2])
    model = MarkovModel({"Well": {"Well": 1 - p, "Dead": p}} | DEAD)
    for use in (
        model.matrix,
        model.transitions,
        lambda: model.trace("Well", 1),
        lambda: model.value(UTILITY),
        lambda: model.value_iteration(UTILITY, 1),
        lambda: model.simulate(UTILITY, "Well", 2),
    ):
        with refused("hold 2 draws"):
            use()
