"""Decision trees: rolling back, choosing, and refusing a bad tree."""

from itertools import product
from random import Random

import numpy as np
import pytest

from hazen_utils import (
    Chance,
    Decision,
    Erlang,
    MarkovCycleTree,
    MarkovModel,
    Outcome,
    StochasticTree,
)

WELL = Outcome("Well", cost=500, qaly=1.0)
ILL = Outcome("Ill", cost=400, qaly=0.6)
RETRY = Decision({"Operate": Outcome("Mended", cost=5000, qaly=0.9), "Stop": ILL})
TREE = Decision({"Treat": Chance({"Cured": (0.9, WELL), "Not cured": (0.1, RETRY)}), "Wait": ILL})


def net_benefit(price):
    return {"qaly": price, "cost": -1}


def test_a_chance_node_averages_and_multiplies_along_paths():
    inner = Chance({"Yes": (0.2, ILL), "No": (0.8, WELL)})
    tree = Chance({"Dies": (0.1, Outcome("Dead", cost=0, qaly=0)), "Lives": (0.9, inner)})
    assert tree.expected("qaly") == pytest.approx(0.18 * 0.6 + 0.72)
    assert dict(tree.paths()) == pytest.approx({"Dead": 0.1, "Ill": 0.18, "Well": 0.72})


def test_effects_are_maximised_and_costs_minimised_at_every_depth():
    assert (TREE.best("qaly"), TREE.expected("qaly")) == ("Treat", pytest.approx(0.99))
    assert (TREE.best("cost"), TREE.expected("cost")) == ("Wait", 400)
    assert TREE.options["Treat"].expected("cost") == pytest.approx(490)


@pytest.mark.parametrize(
    ("by", "cost", "qaly"),
    [
        ("qaly", 950, 0.99),
        ("cost", 400, 0.6),
        (net_benefit(0), 400, 0.6),
        (net_benefit(1000), 490, 0.96),
        (net_benefit(20_000), 950, 0.99),
    ],
)
def test_choosing_by_one_thing_and_reporting_another(by, cost, qaly):
    assert [TREE.expected("cost", by), TREE.expected("qaly", by)] == pytest.approx([cost, qaly])


def test_options_are_not_tabulated_from_different_later_choices():
    with pytest.raises(ValueError, match="Another decision follows 'Treat'"):
        TREE.expected_by_option("cost")
    costs = TREE.expected_by_option("cost", by="qaly")
    assert costs.to_dict() == pytest.approx({"Treat": 950, "Wait": 400})


@pytest.mark.parametrize("name", ["price", "deaths", "total_cost", "daly"])
def test_the_direction_of_another_payoff_is_never_guessed(name):
    tree = Decision({"Low": Outcome("A", **{name: 1}), "High": Outcome("B", **{name: 2})})
    with pytest.raises(ValueError, match=f"whether more '{name}' is better or worse"):
        tree.expected(name)
    assert (tree.best({name: -1}), tree.best({name: 1})) == ("Low", "High")
    assert tree.expected_by_option(name).to_dict() == {"Low": 1, "High": 2}


@pytest.mark.parametrize("name", ["cost", "Cost", "COSTS"])
def test_a_cost_cannot_be_maximised(name):
    tree = Decision({"High": Outcome("B", **{name: 2}), "Low": Outcome("A", **{name: 1})})
    assert tree.best(name) == "Low"
    with pytest.raises(ValueError, match="would favour the dearest"):
        tree.best({name: 1})


@pytest.mark.parametrize("order", [1, -1])
def test_a_tie_never_goes_to_a_dominated_option(order):
    options = {
        "Dear": Outcome("A", cost=9, qaly=0.1 + 0.2),
        "Weak": Outcome("B", cost=1, qaly=0.2),
        "Good": Outcome("C", cost=1, qaly=0.3),
    }
    tree = Decision(dict(list(options.items())[::order]))
    assert tree.best("qaly") == tree.best("cost") == "Good"


def random_tree(rng, depth):
    if depth == 0:
        return Outcome("End", cost=rng.uniform(-100, 9000), qaly=rng.random())
    one, other = (random_tree(rng, rng.choice([0, depth - 1, depth - 1])) for _ in range(2))
    if rng.random() < 0.5:
        return Decision({"A": one, "B": other})
    p = rng.random()
    return Chance({"A": (p, one), "B": (1 - p, other)})


def every_strategy(node):
    """Return [cost, qaly] for every way of taking the decisions."""
    if isinstance(node, Outcome):
        return [np.array([node.payoffs["cost"], node.payoffs["qaly"]])]
    if isinstance(node, Decision):
        return [each for option in node.options.values() for each in every_strategy(option)]
    weighted = [[p * each for each in every_strategy(n)] for p, n in node.branches.values()]
    return [sum(parts) for parts in product(*weighted)]


@pytest.mark.parametrize("seed", range(30))
def test_rollback_finds_the_best_of_all_strategies(seed):
    rng = Random(seed)
    tree, price = random_tree(rng, 4), rng.uniform(0, 30_000)
    best = max(every_strategy(tree), key=lambda each: price * each[1] - each[0])
    found = [tree.expected(payoff, net_benefit(price)) for payoff in ("cost", "qaly")]
    assert found == pytest.approx(best)


def test_a_long_chain_of_decisions():
    tree = WELL
    for _ in range(100):
        tree = Decision({"Stop": ILL, "Go on": tree})
    assert tree.expected("cost", by="qaly") == 500


MARKOV = MarkovModel({"Alive": {"Alive": 0.75, "Dead": 0.25}, "Dead": {"Dead": 1}})
REWARDS = {"qaly": {"Alive": 1, "Dead": 0}, "cost": {"Alive": 100, "Dead": 0}}
STOCHASTIC = StochasticTree({"Alive": {"Dead": 0.1}}, {"Alive": 0.5, "Dead": 0})


def test_a_decision_between_a_markov_model_and_a_stochastic_tree():
    operated = Outcome.from_model("Operated", STOCHASTIC, "Alive", one_off={"cost": 3000})
    drugs = Outcome.from_model("On drugs", MARKOV, "Alive", REWARDS, one_off={"cost": 50})
    assert operated.payoffs == pytest.approx({"qaly": 5, "cost": 3000})
    assert drugs.payoffs == pytest.approx({"qaly": 4, "cost": 450})
    tree = Decision({"Operate": operated, "Drugs": drugs})
    assert [tree.best(net_benefit(price)) for price in (2500, 2600)] == ["Drugs", "Operate"]


def test_a_model_leaf_takes_a_starting_mix_and_the_solvers_settings():
    mix = {"Dead": 0.5, "Alive": 0.5}
    leaf = Outcome.from_model("Two years", MARKOV, mix, REWARDS, cycles=2)
    assert leaf.expected("qaly") == pytest.approx(0.5 * 1.75)
    leaf = Outcome.from_model("Ageing", STOCHASTIC, "Alive", mortality=Erlang(1, 0.15))
    assert leaf.expected("qaly") == pytest.approx(0.5 / 0.25)


def test_a_markov_leaf_can_be_discounted_but_its_one_off_cost_is_not():
    settings = {"yearly_discount": 0.5, "cycles_per_year": 1, "one_off": {"cost": 50}}
    leaf = Outcome.from_model("Discounted", MARKOV, "Alive", REWARDS, **settings)
    assert leaf.payoffs == pytest.approx({"qaly": 2, "cost": 250})


@pytest.mark.parametrize(
    ("cost", "message"),
    [
        ({"one_off": 900}, "one_off must be labelled"),
        ({"on_transition": {("Alive", "Dead"): 900}}, "added to each of"),
    ],
)
def test_a_cost_is_not_added_to_the_qalys(cost, message):
    with pytest.raises(ValueError, match=message):
        Outcome.from_model("A", MARKOV, "Alive", REWARDS, **cost)


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: Outcome("A", cost="£5"), "cost of outcome 'A' is '£5'"),
        (lambda: Outcome("A", cost=float("nan")), "finite"),
        (lambda: Chance({}), "sum to 0"),
        (lambda: Chance({"A": (0.5, WELL), "B": (0.4, ILL)}), "sum to 0.9"),
        (lambda: Chance({"A": (1.2, WELL), "B": (-0.2, ILL)}), "'A'.* is 1.2"),
        (lambda: Chance({"A": WELL}), "must be a pair"),
        (lambda: Chance({"A": (WELL, 1.0)}), "not a number"),
        (lambda: Chance({"A": (1.0, "Well")}), r"Write Outcome\('Well'\)"),
        (lambda: Chance([(1.0, WELL)]), "labelled"),
        (lambda: Decision({}), "at least one option"),
        (lambda: Decision({"A": (0.5, WELL)}), "Option 'A' leads to"),
        (lambda: Decision({"A": MARKOV}), "Outcome.from_model"),
        (lambda: TREE.paths(), "has no probabilities"),
        (lambda: TREE.expected("qlay"), "Did you mean 'qaly'"),
        (lambda: TREE.expected(["cost", "qaly"]), "Unknown payoff"),
        (lambda: TREE.expected("cost", by="qlay"), "Did you mean 'qaly'"),
        (lambda: TREE.best({"qlay": 1}), "Did you mean 'qaly'"),
        (lambda: TREE.best(20_000), "name of a payoff, or weights"),
        (lambda: TREE.best(None), "name of a payoff, or weights"),
        (lambda: TREE.best({}), "at least one weight"),
        (lambda: TREE.best({"qaly": "a lot"}), "weight of 'qaly'"),
        (lambda: Decision({"A": WELL, "B": Outcome("Gap", qaly=1)}).best("cost"), "'Gap'"),
        (lambda: Outcome.from_model("A", MARKOV, "Alve", REWARDS), "Did you mean 'Alive'"),
        (lambda: Outcome.from_model("A", MARKOV, {"Alive": 0.5}, REWARDS), "sum to 0.5"),
        (lambda: Outcome.from_model("A", STOCHASTIC, "Alve"), "Did you mean 'Alive'"),
        (lambda: Outcome.from_model("A", MARKOV, "Alive"), "needs rewards"),
        (lambda: Outcome.from_model("A", MARKOV, "Alive", REWARDS["qaly"]), "by payoff and then"),
        (lambda: Outcome.from_model("A", STOCHASTIC, "Alive", REWARDS), "takes no rewards"),
        (
            lambda: Outcome.from_model("A", STOCHASTIC, "Alive", one_off=5),
            "one_off must be labelled",
        ),
        (lambda: Outcome.from_model("A", MarkovCycleTree({"Ill": ILL}), "Ill"), "Collapse it"),
    ],
)
def test_a_mistake_is_named(mistake, message):
    with pytest.raises(ValueError, match=message):
        mistake()
