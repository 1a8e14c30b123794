"""The conventions of an economic evaluation that are easiest to get wrong."""

import numpy as np
import pytest

from hazen_utils import MarkovModel

CHOICES = ["start", "end", "half-cycle"]
ALIVE, NOTHING = {"Alive": 1, "Dead": 0}, {"Alive": 0, "Dead": 0}


def dying(p):
    return MarkovModel({"Alive": {"Alive": 1 - p, "Dead": p}, "Dead": {"Dead": 1.0}})


def test_nothing_is_discounted_or_corrected_unless_asked():
    total = dying(0.5).total(ALIVE, "Alive", 3)
    assert total == 1 + 0.5 + 0.25
    assert type(total) is float


@pytest.mark.parametrize(("rewards_at", "earned"), [("start", 1), ("end", 0), ("half-cycle", 0.5)])
def test_a_patient_who_dies_in_the_first_cycle_is_alive_only_at_its_start(rewards_at, earned):
    assert dying(1).total(ALIVE, "Alive", 1, rewards_at=rewards_at) == earned
    assert dying(1).total(ALIVE, "Alive", rewards_at=rewards_at) == earned


@pytest.mark.parametrize("rewards_at", CHOICES)
@pytest.mark.parametrize("per_year", [1, 12, 52])
def test_ten_years_of_perfect_health_are_ten_qalys(rewards_at, per_year):
    qalys = {"Alive": 1 / per_year, "Dead": 0}
    total = dying(0).total(
        qalys, "Alive", 10 * per_year, rewards_at=rewards_at, cycles_per_year=per_year
    )
    assert total == pytest.approx(10, rel=1e-13)


@pytest.mark.parametrize("rewards_at", CHOICES)
def test_two_years_of_a_drug_cost_two_years(rewards_at):
    drug = [ALIVE, ALIVE, NOTHING]
    assert dying(0).total(drug, "Alive", 10, rewards_at=rewards_at) == 2


@pytest.mark.parametrize("rewards_at", [*CHOICES, [1 / 3, 4 / 3, 1 / 3], [0, 0, 0]])
def test_a_one_off_cost_is_never_weighted_or_discounted(rewards_at):
    options = {"rewards_at": rewards_at, "yearly_discount": 0.06, "cycles_per_year": 1}
    assert dying(0.3).total(NOTHING, "Alive", 2, one_off=4000, **options) == 4000


def test_explicit_weights_multiply_the_rows():
    total = dying(0.5).total(
        ALIVE, "Alive", 2, rewards_at=np.array([2, 3, 5]), yearly_discount=0.1, cycles_per_year=1
    )
    assert total == pytest.approx(2 + 3 * 0.5 / 1.1 + 5 * 0.25 / 1.21)


@pytest.mark.parametrize("rewards_at", [*CHOICES, [0.5, 1, 0.5]])
def test_a_reward_on_a_transition_is_earned_in_full_on_arrival(rewards_at):
    options = {"rewards_at": rewards_at, "on_transition": {("Alive", "Dead"): 1000}}
    assert dying(0.5).total(NOTHING, "Alive", 2, **options) == 750
    discounted = dying(0.5).total(
        NOTHING, "Alive", 2, yearly_discount=0.1, cycles_per_year=1, **options
    )
    assert discounted == pytest.approx(500 / 1.1 + 250 / 1.21)


def test_everyone_dies_exactly_once():
    funeral = {("Alive", "Dead"): 1000}
    assert dying(0.01).total(NOTHING, "Alive", on_transition=funeral) == pytest.approx(1000)


def test_twelve_monthly_cycles_are_discounted_by_one_year():
    in_month_24 = 24 * [NOTHING] + [ALIVE, NOTHING]
    total = dying(0).total(in_month_24, "Alive", yearly_discount=0.035, cycles_per_year=12)
    assert total == pytest.approx(1 / 1.035**2, rel=1e-13)


def test_costs_and_effects_can_have_different_rates():
    model = dying(0)
    cost = model.total(ALIVE, "Alive", yearly_discount=0.04, cycles_per_year=1)
    effect = model.total(ALIVE, "Alive", yearly_discount=0.015, cycles_per_year=1)
    assert (cost, effect) == pytest.approx((1.04 / 0.04, 1.015 / 0.015))


def test_draws_give_a_total_each_even_with_no_cycles():
    assert dying(np.array([0.5, 0.25])).total(ALIVE, "Alive").tolist() == [2, 4]
    assert dying(np.array([0.5, 0.25])).total(ALIVE, "Alive", 0).tolist() == [0, 0]
