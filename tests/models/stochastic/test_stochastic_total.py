"""Costs and discounting in a stochastic tree."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad

from hazen_utils import Erlang, MarkovModel, StochasticTree
from tests.models.stochastic.stochastic_references import expanded, random_erlang, random_tree

ILL = StochasticTree({"Ill": {"Dead": 0.25}}, {"Ill": 0.5, "Dead": 0})
COSTS = {"Ill": 1000, "Dead": 0}
YEARLY = {"yearly_discount": 0.035, "units_per_year": 1}
FORCE = math.log(1.035)
SURGERY = StochasticTree(
    rates={"Ill": {"Dead": 0.25}},
    quality={"Ill": 0.5, "Dead": 0},
    chances={"Operation": {"Ill": 0.9, "Dead": 0.1}},
    tolls={("Operation", "Ill"): 1},
)


def test_one_state_in_years_and_in_months():
    death, expected = {("Ill", "Dead"): 500}, (1000 + 0.25 * 500) / (0.25 + FORCE)
    assert ILL.total(COSTS, "Ill", on_transition=death, **YEARLY) == approx(expected)
    monthly = StochasticTree({"Ill": {"Dead": 0.25 / 12}}, ILL.quality)
    options = {"yearly_discount": 0.035, "units_per_year": 12, "on_transition": death}
    assert monthly.total({"Ill": 1000 / 12, "Dead": 0}, "Ill", **options) == approx(expected)


def test_an_instantaneous_start_is_not_discounted_and_tolls_are_left_out():
    ill, fee = 1000 / (0.25 + FORCE), {("Operation", "Ill"): 200}
    options = {"on_transition": fee, **YEARLY}
    assert SURGERY.total(COSTS, "Operation", **options) == approx(0.9 * (200 + ill))
    mixed = SURGERY.total(COSTS | {"Operation": 0}, {"Ill": 0.25, "Operation": 0.75}, **options)
    assert mixed == approx(0.25 * ill + 0.75 * 0.9 * (200 + ill))


def test_background_deaths_pay_nothing_on_the_branch_to_dead():
    mortality = Erlang(3, 0.4)
    years, _ = quad(lambda t: mortality.survival(t) * math.exp(-0.25 * t) / 1.035**t, 0, 200)
    options = {"on_transition": {("Ill", "Dead"): 500}, "mortality": mortality, **YEARLY}
    assert ILL.total(COSTS, "Ill", **options) == approx((1000 + 0.25 * 500) * years)


@pytest.mark.parametrize("seed", range(8))
def test_quality_less_tolls_is_the_rollback(seed):
    tree = random_tree(seed)
    moves = {branch: -toll for branch, toll in tree.tolls.items()}
    for mortality in (None, random_erlang(seed)):
        for state, years in tree.rollback(mortality).items():
            found = tree.total(tree.quality, state, on_transition=moves, mortality=mortality)
            assert found == approx(years)


@pytest.mark.parametrize("seed", range(8))
def test_a_markov_model_with_very_short_cycles_agrees(seed):
    tree, mortality, step = random_tree(seed), random_erlang(seed), 1e-6
    staged = expanded(tree, mortality)
    rows = dict(staged.chances)
    for state in staged.quality:
        row = {to: rate * step for to, rate in staged.rates.get(state, {}).items()}
        rows[state] = row | {state: row.get(state, 0) + 1 - sum(row.values())}
    # A Markov model cannot tell a return to the same lasting state from staying there.
    moves = {(a, b): cost for (a, b), cost in staged.tolls.items() if a != b}
    expected = MarkovModel(rows).total(
        {state: step * staged.quality.get(state, 0) for state in rows},
        "S0@1",
        yearly_discount=0.2,
        cycles_per_year=2 / step,
        on_transition=moves,
    )
    found = tree.total(
        tree.quality,
        "S0",
        yearly_discount=0.2,
        units_per_year=2,
        on_transition={(a, b): cost for (a, b), cost in tree.tolls.items() if a != b},
        mortality=mortality,
    )
    assert found == approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("costs", "moves"), [({"A": 6, "B": 0}, {}), ({"A": 0, "B": 0}, {("A", "B"): 3})]
)
def test_an_endless_cycle_is_finite_only_if_discounted(costs, moves):
    tree = StochasticTree({"A": {"B": 2}, "B": {"A": 2}}, {"A": 1, "B": 1})
    with pytest.raises(ValueError, match=r"total is infinite.*'A'.*yearly_discount"):
        tree.total(costs, "B", on_transition=moves)
    assert tree.total(costs, {"A": 0.5, "B": 0.5}, on_transition=moves, **YEARLY) == approx(
        3 / FORCE
    )


def test_a_state_that_cannot_be_reached_does_not_count():
    tree = StochasticTree({"Ill": {"Dead": 0.25, "Home": 0}}, ILL.quality | {"Home": 1})
    assert tree.total(COSTS | {"Home": 5}, "Ill") == approx(4000)


def test_paying_for_time_dead_brings_a_warning():
    with pytest.warns(UserWarning, match="'Dead' is never left.*on_transition"):
        assert ILL.total({"Ill": 0, "Dead": 1}, "Dead", **YEARLY) == approx(1 / FORCE)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"yearly_discount": 0.035}, "needs units_per_year"),
        (YEARLY | {"yearly_discount": 3.5}, "give 0.035"),
        (YEARLY | {"yearly_discount": [0.035, 0.03]}, "takes only one"),
        (YEARLY | {"yearly_discount": np.array([0.035, 0.03])}, "takes only one"),
        (YEARLY | {"units_per_year": 0}, "units_per_year is 0"),
        ({"on_transition": {("Ill", "Operation"): 1}}, "branch that does not exist"),
        ({"on_transition": {("Dead", "Dead"): 1}}, "branch that does not exist"),
        ({"on_transition": {"Dead": 1}}, "belongs on a branch"),
        ({"costs": {"Ill": 1}}, "cost of state 'Dead' is missing"),
        ({"costs": COSTS | {"Il": 1}}, "Did you mean 'Ill'"),
        ({"costs": COSTS | {"Operation": 9000}}, "instantaneous.*on_transition"),
        ({"costs": {"Ill": 1, "Dead": 1}}, "total is infinite.*'Dead'.*on_transition"),
        ({"start": "Well"}, "Unknown state 'Well'"),
        ({"mortality": 0.1}, "must be an Erlang"),
    ],
)
def test_bad_input(changes, message):
    with pytest.raises(ValueError, match=message):
        SURGERY.total(**{"costs": COSTS, "start": "Operation"} | changes)
