"""Decision trees with several payoffs, later decisions and whole models as leaves."""

import pytest

from hazen_utils import Decision, Outcome, plots
from tests.models.trees.test_trees import ILL, MARKOV, RETRY, REWARDS, STOCHASTIC, TREE, net_benefit
from tests.plots.inspection import faults, row_of, words


def test_both_payoffs_follow_the_same_choices():
    figure = plots.decision_tree(TREE, ["cost", "qaly"], by=net_benefit(1000))
    assert row_of(figure, "Mended")[-3:] == ["Mended", "5,000", "0.9"]
    assert words(figure).count("490") == words(figure).count("0.96") == 2
    assert words(figure).count("✓ best") == 2
    assert "Treat is best. Best means the highest 1,000 × QALYs − cost." in figure.description
    assert faults(figure) == []


def test_a_decision_at_the_root_can_be_left_open():
    figure = plots.decision_tree(RETRY, ["cost", "qaly"])
    assert "✓ best" not in words(figure)
    assert "5,000 for Operate and 400 for Stop" in figure.description


def test_payoffs_can_be_shown_before_they_are_rolled_back():
    figure = plots.decision_tree(TREE, ["cost", "qaly"], roll_back=False)
    assert row_of(figure, "5,000")[-2:] == ["5,000", "0.9"]
    assert "Mended (5,000 and 0.9)" in figure.description
    assert not {"490", "0.96", "✓ best"} & set(words(figure))
    assert faults(figure) == []


def test_models_are_drawn_as_leaves():
    options = {
        "Operate": Outcome.from_model("Operated", STOCHASTIC, "Alive"),
        "Drugs": Outcome.from_model("On drugs", MARKOV, "Alive", REWARDS),
        "Wait": ILL,
    }
    figure = plots.decision_tree(Decision(options), "qaly")
    assert row_of(figure, "Operated")[-3:] == ["Alive", "Operated", "5"]
    assert row_of(figure, "On drugs")[-3:] == ["M", "On drugs", "4"]
    assert faults(figure) == []


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((["cost", "qaly"],), "say how the decisions inside the tree are taken"),
        (("qlay",), "Did you mean 'qaly'"),
        ((net_benefit(1000),), "a name or a list of names"),
        (("cost", {"cost": 1}), "dearest"),
        ((None, 20_000), "name of a payoff"),
    ],
)
def test_a_mistake_is_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        plots.decision_tree(TREE, *arguments)
