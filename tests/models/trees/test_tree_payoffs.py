"""Payoffs on a tree's inner nodes, and draws anywhere in a tree."""

from random import Random

import numpy as np
import pandas as pd
import pytest

from hazen_utils import REST, Chance, Decision, MarkovModel, Outcome, plots, run_draws

NET_BENEFIT = {"qaly": 1000, "cost": -1}
BELOW = {
    "Ill": (0.2, Outcome("Ill", cost=900, qaly=1)),
    "Well": (REST, Outcome("Well", cost=0, qaly=2)),
}


def grow(rng, number, at_leaves=False, depth=3, so_far=0):
    """A random tree, with its inner costs on their nodes or added by hand to every leaf below."""
    cost = 500 * number(rng)
    if depth == 0:
        return Outcome("End", cost=cost + so_far, qaly=number(rng))
    own, carried = ({}, so_far + cost) if at_leaves else ({"cost": cost}, 0)
    first, second = (grow(rng, number, at_leaves, depth - 1, carried) for _ in range(2))
    if rng.random() < 0.5:
        return Decision({"A": first, "B": second}, **own)
    return Chance({"A": (number(rng), first), "B": (REST, second)}, **own)


@pytest.mark.parametrize("seed", range(10))
def test_an_inner_payoff_goes_to_every_path_through_it(seed):
    inner, by_hand = (grow(Random(seed), Random.random, at_leaves) for at_leaves in (False, True))
    for payoff in ("cost", "qaly"):
        assert inner.expected(payoff, NET_BENEFIT) == pytest.approx(
            by_hand.expected(payoff, NET_BENEFIT)
        )


def test_an_inner_payoff_counts_in_the_choice_and_in_each_option():
    choice = Decision({"Test": Chance(BELOW, cost=50), "Wait": Outcome("Wait", cost=200)}, cost=5)
    assert choice.best("cost") == "Wait"
    assert choice.expected_by_option("cost").to_dict() == {"Test": 235, "Wait": 205}
    assert "235 for Test and 205 for Wait" in plots.decision_tree(choice, "cost").description
    assert repr(choice).endswith("cost=5)")


def test_leaves_need_no_payoff_that_only_inner_nodes_have():
    biopsy = Chance({"Yes": (1, Outcome("Ill"))}, cost=10)
    assert Chance({"A": (0.5, biopsy), "B": (0.5, Outcome("Well"))}, cost=50).expected("cost") == 55


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (
            lambda: Chance(BELOW | {"Well": (0.8, Outcome("Well"))}, cost=5).expected("cost"),
            "'Well'",
        ),
        (lambda: Chance(BELOW, costs=50), "Did you mean 'cost'"),
        (lambda: Chance(BELOW, normalise=True), "no setting"),
        (lambda: Chance(BELOW, cost="50"), "not a number"),
        (lambda: Chance({"Test": (1, Chance(BELOW), 50)}), "cost=50"),
        (lambda: Decision({"Test": (50, Chance(BELOW))}), "cost=50"),
        (lambda: Decision({"A": Outcome("A", cost=np.ones(2))}).best("cost"), "holds draws"),
        (lambda: plots.decision_tree(Outcome("A", cost=np.ones(2)), "cost"), "holds draws"),
        (lambda: Chance(BELOW, cost=np.ones(2), qaly=np.ones(3)), "same number of draws"),
    ],
)
def test_a_slip_is_named(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


@pytest.mark.parametrize("seed", range(10))
def test_a_batch_equals_its_draws_one_at_a_time(seed):
    def numbers(rng):  # coarse, so that some options tie, and each Series in an order of its own
        series = pd.Series([rng.randrange(3) / 2 for _ in range(6)], list("abcdef"))
        return series.iloc[rng.sample(range(6), 6)]

    choice = Decision({"A": grow(Random(seed), numbers), "B": Outcome("B", cost=1, qaly=1)})
    together = choice.expected_by_option("cost", NET_BENEFIT)
    for draw in "abcdef":
        alone = grow(Random(seed), lambda rng, draw=draw: numbers(rng)[draw])
        assert together.loc[draw].tolist() == pytest.approx(
            [alone.expected("cost", NET_BENEFIT), 1]
        )


def test_a_models_draws_keep_their_labels_at_a_leaf():
    risk, cure = pd.Series([0.1, 0.5], ["a", "b"]), pd.Series([1.0, 0.5], ["b", "a"])
    model = MarkovModel({"Alive": {"Dead": risk, "Alive": REST}, "Dead": {"Dead": 1}})
    life = Outcome.from_model(
        "Lives", model, "Alive", {"qaly": {"Alive": 1, "Dead": 0}}, one_off={"qaly": cure}
    )
    tree = Chance({"Lives": (cure, life), "Dies": (REST, Outcome("Dies", qaly=0))})
    assert tree.expected("qaly") == pytest.approx([3, 5.25])


def test_draws_in_a_tree_and_in_the_start_run_as_a_batch():
    calls = []

    def analysis(p):
        calls.append(p)
        model = MarkovModel({"Alive": {"Dead": p["risk"], "Alive": REST}, "Dead": {"Dead": 1}})
        rewards = {"qaly": {"Alive": 1, "Dead": 0}, "cost": {"Alive": 10, "Dead": 0}}
        life = Outcome.from_model("Lives", model, "Alive", rewards)
        dies = Outcome("Dies", qaly=0, cost=0)
        shares = {"Alive": p["cure"], "Dead": REST}
        choice = Decision(
            {
                "Tree": Chance({"Lives": (p["cure"], life), "Dies": (REST, dies)}),
                "Shares": Outcome.from_model("Mixed", model, shares, rewards),
            }
        )
        return choice.expected_by_option("cost"), choice.expected_by_option("qaly")

    draws = pd.DataFrame(
        np.random.default_rng(1).uniform(0.1, 0.9, (500, 2)), columns=["risk", "cure"]
    )
    _, qalys = run_draws(analysis, draws)
    assert np.allclose(qalys.T, draws["cure"] / draws["risk"])
    assert len(calls) < 20
