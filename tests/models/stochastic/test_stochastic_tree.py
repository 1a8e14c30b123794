"""Rollback of stochastic trees: by hand, against independent methods, and on bad models."""

import math

import pandas as pd
import pytest
from pytest import approx

from hazen_utils import Decision, Erlang, Outcome, StochasticTree
from hazen_utils.cases import cancer_aids
from tests.models.stochastic.stochastic_references import (
    expanded,
    random_erlang,
    random_tree,
    simulated,
)

LIVING = ["Well", "Cancer", "AIDS", "Cancer + AIDS"]
BLEED = {
    "rates": {"Well": {"Bleed": 0.1, "Dead": 0.01}, "OK": {"Dead": 0.02}},
    "quality": {"Well": 1.0, "OK": 0.9, "Dead": 0.0},
    "chances": {"Bleed": {"OK": 0.7, "Dead": 0.3}},
    "tolls": {("Bleed", "OK"): 0.1},
}


def bleed(**changes):
    return StochasticTree(**BLEED | changes)


def test_running_example_with_constant_mortality():
    years = cancer_aids.stochastic_tree().rollback()
    assert years[LIVING].tolist() == approx([7.4752, 1.4747, 0.4861, 0.2274], abs=5e-5)
    assert years["Dead"] == 0


def test_running_example_by_stage():
    tree, mortality = cancer_aids.stochastic_tree(die_other=0), Erlang(3, 0.13)
    table = tree.rollback_by_stage(mortality)
    assert list(table.columns) == [1, 2, 3]
    assert table.loc["Well"].tolist() == approx([7.2600, 6.2125, 4.1189], abs=5e-5)
    assert table.loc["AIDS"].tolist() == approx([0.4922, 0.4866, 0.4371], abs=5e-5)
    assert tree.rollback(mortality).to_dict() == table[1].to_dict()


def test_one_stage_is_a_constant_rate():
    implicit = cancer_aids.stochastic_tree(die_other=0).rollback(Erlang(1, 0.014191))
    assert implicit.to_dict() == approx(cancer_aids.stochastic_tree().rollback().to_dict())


def test_instantaneous_state_and_toll_by_hand():
    after_bleed = 0.7 * (45 - 0.1)
    assert bleed().rollback().to_dict() == approx(
        {"Well": (1 + 0.1 * after_bleed) / 0.11, "OK": 45, "Bleed": after_bleed, "Dead": 0}
    )


def test_toll_on_a_rate_that_returns_to_its_own_state():
    # Four attacks are expected in two years of life.
    rates, quality = {"Ill": {"Ill": 2, "Dead": 0.5}}, {"Ill": 1, "Dead": 0}
    tree = StochasticTree(rates, quality, tolls={("Ill", "Ill"): 0.1})
    assert tree.rollback()["Ill"] == approx(2 - 4 * 0.1)


def test_instantaneous_loop_with_a_way_out():
    chances = {"Bleed": {"Bleed": 0.5, "OK": 0.5}}
    assert bleed(chances=chances).rollback()["Bleed"] == approx(45 - 0.1)


def test_mortality_ends_a_state_that_is_never_left():
    tree = StochasticTree({"Well": {"Ill": 1.0}}, {"Well": 1.0, "Ill": 1.0})
    assert tree.rollback(Erlang(4, 0.1))["Well"] == approx(40)


def test_an_instantaneous_root_comes_first():
    tree = bleed(chances=BLEED["chances"] | {"Start": {"Well": 0.5, "OK": 0.5}})
    assert tree.states == ["Start", "Well", "OK", "Bleed", "Dead"]


@pytest.mark.parametrize("seed", range(25))
def test_implicit_stages_equal_the_expanded_tree(seed):
    tree, mortality = random_tree(seed), random_erlang(seed)
    explicit = expanded(tree, mortality).rollback()
    for (state, stage), value in tree.rollback_by_stage(mortality).stack().items():
        assert value == approx(explicit[f"{state}@{stage}"])


@pytest.mark.parametrize("ageing", [False, True])
@pytest.mark.parametrize("seed", range(10))
def test_rollback_is_the_mean_of_simulated_patients(seed, ageing):
    tree, mortality = random_tree(seed), random_erlang(seed) if ageing else None
    totals = simulated(tree, "S0", 20_000, seed, mortality)
    standard_error = totals.std() / math.sqrt(len(totals))
    assert tree.rollback(mortality)["S0"] == approx(totals.mean(), abs=4 * standard_error)


def test_simulation_is_precise_enough_to_notice_a_missing_toll():
    tree = random_tree(0)
    totals = simulated(tree, "S0", 20_000, seed=0)
    untolled = StochasticTree(tree.rates, tree.quality, tree.chances).rollback()["S0"]
    assert untolled - totals.mean() > 8 * totals.std() / math.sqrt(len(totals))


@pytest.mark.parametrize("ageing", [False, True])
@pytest.mark.parametrize("seed", range(10))
def test_iteration_approaches_the_exact_answer(seed, ageing):
    tree, mortality = random_tree(seed), random_erlang(seed) if ageing else None
    history = tree.value_iteration(400, mortality=mortality)
    assert not history.loc[0].any()
    assert history.loc[400].to_dict() == approx(tree.rollback(mortality).to_dict())


@pytest.mark.parametrize("seed", range(10))
def test_one_pass_is_exact_without_cycles(seed):
    tree, mortality = random_tree(seed, cyclic=False), random_erlang(seed) if seed % 3 else None
    first = tree.value_iteration(1, mortality=mortality).loc[1]
    assert first.to_dict() == approx(tree.rollback(mortality).to_dict())


@pytest.mark.parametrize("seed", range(5))
def test_labels_decide_and_not_order(seed):
    tree = random_tree(seed)
    parts = (tree.rates, tree.quality, tree.chances, tree.tolls)
    backwards = StochasticTree(*(dict(reversed(part.items())) for part in parts))
    assert backwards.rollback().to_dict() == approx(tree.rollback().to_dict())


def test_a_decision_chooses_between_cyclic_trees_with_tolls_and_ageing():
    trees, mortality = {"A": random_tree(0), "B": random_tree(2)}, Erlang(3, 0.5)
    explicit = {name: expanded(tree, mortality).rollback()["S0@1"] for name, tree in trees.items()}
    choice = Decision(
        {name: Outcome.from_model(name, t, "S0", mortality=mortality) for name, t in trees.items()}
    )
    assert choice.expected_by_option("qaly").to_dict() == approx(explicit)
    assert choice.best("qaly") == max(explicit, key=explicit.get)


def test_series_are_accepted():
    assert bleed(quality=pd.Series(BLEED["quality"])).rollback().equals(bleed().rollback())


def test_a_tree_shares_nothing_with_its_inputs_or_its_readers():
    rates = {"Ill": {"Dead": 0.5}}
    tree = StochasticTree(rates, {"Ill": 1.0, "Dead": 0.0})
    rates["Ill"]["Dead"] = tree.rates["Ill"]["Dead"] = tree.quality["Ill"] = 9
    assert tree.rollback()["Ill"] == 2


def test_repr_rebuilds_the_tree():
    assert eval(repr(bleed())).rollback().equals(bleed().rollback())


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"rates": {"Well": {"Bleed": -0.1}}}, "'Well' → 'Bleed' is -0.1"),
        ({"rates": {"Well": {"Bleed": math.nan}}}, "'Well' → 'Bleed' is nan"),
        ({"rates": {"Well": {"Bleeed": 0.1}}}, "'Bleeed' reached from 'Well'.*mean 'Bleed'"),
        ({"rates": [[0.1]]}, "must be labelled"),
        ({"rates": {"Bleed": {"OK": 1}}}, "'Bleed' is both lasting and instantaneous"),
        ({"rates": {}, "chances": {}}, "at least one state"),
        ({"quality": {"Well": 1, "Dead": 0}}, "'OK'.*needs a quality"),
        ({"quality": BLEED["quality"] | {"Wel": 1}}, "'Wel' in the quality"),
        ({"quality": BLEED["quality"] | {"Bleed": 0.5}}, "No time passes"),
        ({"chances": {"Bleed": {"OK": 0.7, "Dead": 0.2}}}, "from 'Bleed' sum to 0.9"),
        ({"chances": {"Bleed": {"Bleed": 1}}}, r"\['Bleed'\].*no way out"),
        ({"chances": {"Bleed": {"A": 1}, "A": {"Bleed": 1, "OK": 0}}}, "'Bleed', 'A'.*no way out"),
        ({"tolls": {("Well", "OK"): 1}}, "'Well' → 'OK', a branch that does not exist"),
        ({"tolls": {("Dead", "OK"): 1}}, "'Dead' → 'OK', a branch that does not exist"),
        ({"tolls": {"Bleed": 1}}, "belongs on a branch"),
        ({"tolls": {("Bleed", "OK"): -4}}, "rollback subtracts.*cannot be negative"),
        ({"tolls": 4}, "must be a dict"),
    ],
)
def test_a_bad_model_is_refused_with_its_cause(changes, message):
    with pytest.raises(ValueError, match=message):
        bleed(**changes)


def test_endless_lifetimes_are_refused():
    immortal = bleed(rates={"Well": {"Bleed": 0.1}})
    for solve in (immortal.rollback, lambda: immortal.value_iteration(3)):
        with pytest.raises(ValueError, match=r"infinite.*'OK'"):
            solve()


def test_an_endless_toll_is_refused_even_if_it_cancels_the_quality():
    tree = StochasticTree({"A": {"A": 1}}, {"A": 1}, tolls={("A", "A"): 1})
    with pytest.raises(ValueError, match="paid again and again"):
        tree.rollback()


@pytest.mark.parametrize("mortality", [0.01, 0, (3, 0.13)])
def test_mortality_must_be_an_erlang(mortality):
    for solve in (bleed().rollback, lambda m: bleed().value_iteration(2, mortality=m)):
        with pytest.raises(ValueError, match="must be an Erlang"):
            solve(mortality)
