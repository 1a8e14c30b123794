"""Markov-cycle trees collapse into the model that their paths describe."""

from ast import literal_eval
from random import Random

import pytest

from hazen_utils import Chance, Decision, MarkovCycleTree, Outcome

WELL, ILL, DEAD = Outcome("Well"), Outcome("Ill"), Outcome("Dead")


def either(p, yes, no):
    return Chance({"Yes": (p, yes), "No": (1 - p, no)})


def test_paths_to_the_same_state_are_added():
    trees = {"Dead": DEAD, "Well": either(0.1, DEAD, either(0.2, either(0.5, DEAD, ILL), WELL))}
    rows = MarkovCycleTree(trees | {"Ill": either(0.3, WELL, ILL)}).collapse().transitions()
    assert rows["Well"] == pytest.approx({"Dead": 0.19, "Ill": 0.09, "Well": 0.72})
    assert rows["Ill"] == pytest.approx({"Well": 0.3, "Ill": 0.7})
    assert rows["Dead"] == {"Dead": 1}


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.filterwarnings("ignore:Collapsing keeps only")
def test_collapsing_keeps_every_trees_expected_value(seed):
    rng = Random(seed)
    worth = {state: rng.random() for state in "ABCD"}

    def grow(depth):
        if depth == 0:
            state = rng.choice(list(worth))
            return Outcome(state, worth=worth[state])
        return either(rng.random(), grow(rng.randrange(depth)), grow(depth - 1))

    trees = {state: grow(4) for state in worth}
    for state, row in MarkovCycleTree(trees).collapse().transitions().items():
        one_step = sum(p * worth[end] for end, p in row.items())
        assert one_step == pytest.approx(trees[state].expected("worth"))


def test_costs_in_the_trees_are_not_lost_in_silence_and_the_remedy_counts_them():
    bleed, die = Outcome("Ill", cost=5000), Outcome("Dead", cost=2000)
    ill = Chance({"Bleed": (0.2, bleed), "Die": (0.1, die), "Nothing": (0.7, ILL)})
    trees = MarkovCycleTree(
        {"Well": Chance({"Test": (1, ILL)}, cost=300), "Ill": ill, "Dead": DEAD}
    )
    with pytest.warns(UserWarning, match="the cost in these trees is left out") as caught:
        model = trees.collapse()
    moves = literal_eval(str(caught[0].message).partition("on_transition=")[2].rstrip("."))
    nothing = dict.fromkeys(model.states, 0)
    assert model.total(nothing, "Well", on_transition=moves) == pytest.approx(300 + 12_000)


def test_changing_the_dict_afterwards_does_not_change_the_model():
    trees = {"Well": either(0.1, DEAD, WELL), "Dead": DEAD}
    model = MarkovCycleTree(trees)
    trees["Well"] = DEAD
    assert model.collapse().transitions()["Well"]["Well"] == pytest.approx(0.9)


@pytest.mark.parametrize(
    ("trees", "message"),
    [
        ({"Well": either(0.1, Outcome("Daed"), WELL), "Dead": DEAD}, "Did you mean 'Dead'"),
        ({"Well": either(0.1, DEAD, WELL)}, "'Dead'"),
        ({"Dead": "Dead"}, r"Write Outcome\('Dead'\)"),
        ({"Well": Decision({"Stay": WELL})}, "has no probabilities"),
        ([DEAD], "labelled"),
        ({}, "state"),
    ],
)
def test_a_bad_tree_is_refused_at_once(trees, message):
    with pytest.raises(ValueError, match=message):
        MarkovCycleTree(trees)
