"""Amounts on moves that a cycle can hide, and on moves that have been switched off."""

import numpy as np
import pandas as pd
import pytest

from hazen_utils import REST, MarkovModel, StochasticTree

RATES = {"PF": {"PD": 1.4}, "PD": {"Dead": 1.2}}
NOTHING, PROGRESSION = {"PF": 0, "PD": 0, "Dead": 0}, {("PF", "PD"): 10_000}


def cost(rates=RATES, moves=PROGRESSION, length=1, start="PF", **option):
    model = MarkovModel.from_rates(rates, length, **option)
    return model.total(dict.fromkeys(model.states, 0), start, on_transition=moves)


@pytest.mark.parametrize(("length", "seen"), [(1, 5073), (1 / 12, 9507)])
def test_everyone_progresses_once(length, seen):
    assert cost(length=length, every_move=True) == pytest.approx(10_000, rel=1e-12)
    assert round(cost(length=length, every_move=False)) == seen
    with pytest.warns(UserWarning, match="from 'PF' pays.*every_move=True"):
        assert round(cost(length=length)) == seen


def test_there_is_no_warning_where_nothing_is_lost():
    assert cost(moves=PROGRESSION | {("PF", "Dead"): 10_000}) == pytest.approx(10_000)
    assert cost(moves={("PD", "Dead"): 5}, start="PD") == pytest.approx(5)
    assert cost({"PF": {"PD": 1, "Dead": 3}}) == pytest.approx(2500)


def test_draws_and_lists():
    rate, price = np.array([0.3, 2.0, 0.0]), np.array([1.0, 20, 300])
    by_age = [{"PF": {"PD": rate * k, "Dead": k}, "PD": {"Dead": 2}} for k in (0.5, 1, 2)]
    moves = [{("PF", "PD"): price}] * 2
    assert cost(by_age, moves, every_move=True) == pytest.approx(price * rate / (rate + 1))
    first_cycle = cost(RATES, [PROGRESSION, {}], every_move=True)
    assert first_cycle == pytest.approx(10_000 * (1 - np.exp(-1.4)))
    with pytest.warns(UserWarning, match="every_move=True"):
        cost(by_age, [{}, *moves])


@pytest.mark.parametrize("seed", range(5))
def test_moves_back_and_forth_cost_what_they_do_in_a_stochastic_tree(seed):
    rng, states = np.random.default_rng(seed), ["PF", "PD", "Ill", "Dead"]
    rates = {a: {b: rng.uniform(0.1, 3) for b in states if b != a} for a in states[:-1]}
    moves = {(a, b): rng.uniform(-50, 100) for a in rates for b in rates[a]}
    zero = dict.fromkeys(states, 0)
    exact = StochasticTree(rates, zero).total(zero, "PF", on_transition=moves)
    assert cost(rates, moves, every_move=True) == pytest.approx(exact, rel=1e-11)
    model = MarkovModel.from_rates([rates, dict(rates)], 0.5, every_move=True)
    paid = model.simulate(zero, "PF", 4000, seed, on_transition=moves)
    assert paid.mean() == pytest.approx(exact, abs=4 * paid.sem())


def test_with_every_move_staying_is_paid_as_before_and_a_short_cut_is_no_move():
    stays = {("PF", "PF"): 1}
    assert cost(moves=stays, every_move=True) == pytest.approx(1 / np.expm1(1.4))
    with pytest.warns(UserWarning, match="cannot happen"):
        assert cost(moves={("PF", "Dead"): 1}, every_move=True) == 0


OFF = {"PF": {"PD": 0, "Dead": 0.02}, "PD": {"Dead": 0.1}}
BACK = OFF | {"PD": {"Dead": 0.1, "PF": 0.3}}


@pytest.mark.parametrize(
    "rates",
    [
        OFF,
        BACK,
        [OFF, BACK],
        OFF | {"PF": {"PD": np.zeros(3), "Dead": 0.02}},
        pd.DataFrame(BACK).T.reindex(columns=list(NOTHING)),
        pd.DataFrame(OFF).T.fillna(0),
    ],
)
def test_a_rate_of_zero_is_a_test_and_its_cost_is_right(rates):
    assert np.all(cost(rates) == 0)


def test_so_is_a_probability_of_zero():
    rows = {state: row | {state: REST} for state, row in OFF.items()} | {"Dead": {"Dead": 1}}
    model = MarkovModel(rows)
    for each in (model, MarkovModel(model.matrix()), MarkovModel([rows, dict(rows)])):
        assert each.total(NOTHING, "PF", on_transition=PROGRESSION) == 0
    immortal = MarkovModel(rows | {"PF": {"PF": 1, "Dead": 0}})
    assert immortal.total(NOTHING, "PF", 3, on_transition={("PF", "PF"): 1}) == 3


def test_a_pair_that_is_backwards_is_still_noticed_among_zeros():
    model = MarkovModel(MarkovModel.from_rates(RATES).matrix())
    with pytest.warns(UserWarning, match=r"did you mean \('PF', 'PD'\)"):
        model.total(NOTHING, "PF", on_transition={("PD", "PF"): 1})


def test_no_move_is_lost_where_nobody_goes():
    rates = {"A": {"B": 0, "D": 0.1}, "B": {"C": 0.3}, "C": {"D": 0.4}}
    model, zero, cost = MarkovModel.from_rates(rates), dict.fromkeys("ABCD", 0), {("B", "C"): 9}
    assert model.total(zero, "A", on_transition=cost) == 0
    assert model.total(zero, "B", 0, on_transition=cost) == 0


def test_a_large_amount_does_not_hide_the_loss_of_a_small_one():
    model = MarkovModel.from_rates({"A": {"B": 0.001}, "B": {"D": 0.1}, "C": {"D": 9, "A": 0}})
    costs = {("A", "B"): 10, ("C", "D"): 1e6}
    with pytest.warns(UserWarning, match="A cycle from 'A'"):
        model.total(dict.fromkeys("ABCD", 0), {"A": 0.5, "C": 0.5}, on_transition=costs)
