"""The diagrams show the model's own numbers."""

import warnings
from collections import Counter
from itertools import combinations
from random import Random

import numpy as np
import pytest

from hazen_utils import Chance, Decision, MarkovModel, Outcome, StochasticTree, plots
from hazen_utils.cases import cancer_aids
from hazen_utils.plots.wording import probability
from tests.plots import made_up
from tests.plots.inspection import faults, outlines, row_of, texts, words
from tests.plots.running_example import FIGURES, MODEL, QUALITY

TREAT = Chance(
    {
        "Cured": (0.9, Outcome("Well", cost=500, qaly=1.0)),
        "Not cured": (0.1, Outcome("Ill", cost=900, qaly=0.6)),
    }
)
CHOICE = Decision({"Treat": TREAT, "Wait": Outcome("Waiting", cost=400, qaly=0.6)})


def test_leaves_show_payoff_and_path_probability() -> None:
    figure = plots.decision_tree(TREAT, payoff="cost")
    assert row_of(figure, "Ill")[-3:] == ["Ill", "900", "0.1"]
    assert "540" in words(figure)
    assert "probability" not in words(plots.decision_tree(CHOICE))


@pytest.mark.parametrize(("payoff", "best"), [("qaly", "Treat"), ("cost", "Wait")])
def test_the_best_option_is_marked_in_words(payoff: str, best: str) -> None:
    figure = plots.decision_tree(CHOICE, payoff)
    heights = {text.get_text(): text.get_position()[1] for text in texts(figure)}
    assert words(figure).count("✓ best") == 1
    assert 0 < heights["✓ best"] - heights[best] < 20
    assert f"{best} is best" in figure.description


def test_options_that_tie_are_both_marked() -> None:
    tie = Decision({"A": Outcome("A", qaly=1), "B": Outcome("B", qaly=1)})
    assert words(plots.decision_tree(tie, "qaly")).count("✓ best") == 2


def test_cycle_tree_can_be_limited_to_some_states() -> None:
    drawn = words(plots.cycle_tree(cancer_aids.cycle_tree(), states=["AIDS"]))
    assert {"0.001182", "0.08", "0.0027"} <= set(drawn)
    assert "Well" not in drawn


def test_collapsed_tree_is_figure_3() -> None:
    figure = FIGURES["collapsed_tree"]()
    assert row_of(figure, "2.9805")[2:] == ["2.9805", "1.9805", "0.008268", "AIDS", "0.9590"]
    assert row_of(figure, "0.9879") == ["0.9879", "Well", "1.9936"]
    assert row_of(figure, "2.238e-5") == ["2.238e-5", "Cancer + AIDS", "0.5688"]
    assert {"V₃", "V₂", "1.7460", "1.1460", "1.3802", "0.8802", "0.8096"} <= set(words(figure))


@pytest.mark.parametrize("utility", [QUALITY, dict.fromkeys(QUALITY, -1.0)])
def test_nothing_moves_from_one_cycle_to_another(utility: dict[str, float]) -> None:
    first, *later = (plots.collapsed_tree(MODEL, utility, cycle) for cycle in (1, 100, 2000))
    for figure in later:
        assert (figure.get_size_inches() == first.get_size_inches()).all()
        assert [t.get_position() for t in texts(figure)] == [t.get_position() for t in texts(first)]


def test_changing_probabilities_are_those_of_the_first_cycle() -> None:
    model = MarkovModel([{"A": {"A": p, "B": 1 - p}, "B": {"B": 1}} for p in (0.8, 0.5)])
    drawn = words(plots.collapsed_tree(model, {"A": 1, "B": 0}, cycle=3))
    assert {"0.8", "1.5000", "1.2000", "2.2000"} <= set(drawn)


@pytest.mark.parametrize("model", [MODEL, made_up.markov_model(Random(1), 9)])
def test_state_diagram_labels_each_transition_once(model: MarkovModel) -> None:
    expected = Counter(probability(p) for row in model.transitions().values() for p in row.values())
    drawn = Counter(words(plots.state_diagram(model)))
    assert {text: drawn[text] for text in expected} == expected


def test_a_probability_sits_on_the_arrow_between_its_states() -> None:
    figure = plots.state_diagram(MODEL)
    at = {text.get_text(): np.array(text.get_position()) for text in texts(figure)}
    for start, end in [("Well", "Cancer"), ("Cancer", "Dead")]:
        spot = at[probability(MODEL.transitions()[start][end])]
        detour = np.hypot(*(spot - at[start])) + np.hypot(*(spot - at[end]))
        assert detour == pytest.approx(np.hypot(*(at[end] - at[start])))


@pytest.mark.parametrize("revived", [0, 0.5])  # which needs an arrow round each side
def test_no_arrows_of_the_running_example_cross(revived: float) -> None:
    model = MarkovModel(MODEL.transitions() | {"Dead": {"Well": revived, "Dead": 1 - revived}})
    figure = plots.state_diagram(model)
    lines = outlines(figure)[: len(figure.axes[0].lines)]
    assert not any(a.intersects_path(b, filled=False) for a, b in combinations(lines, 2))
    assert faults(figure) == []


def test_stochastic_tree_shows_rates_qualities_and_values() -> None:
    drawn = words(FIGURES["stochastic_tree"]())
    assert {"0.014191", "0.0325", "Cancer (0.6)", "7.4752", "1.4747", "0.4861"} <= set(drawn)
    assert drawn.count("[Cancer + AIDS]") == 1


def test_erlang_mortality_gives_a_value_a_stage() -> None:
    figure = plots.stochastic_tree(
        cancer_aids.stochastic_tree(die_other=0), cancer_aids.ERLANG_AT_55
    )
    assert {"1: 7.2600", "2: 6.2125", "3: 4.1189"} <= set(words(figure))


def test_cycles_and_unreached_states_need_no_finite_value() -> None:
    rates = {"A": {"B": 1}, "B": {"A": 2}, "C": {"B": 3}}
    figure = plots.stochastic_tree(StochasticTree(rates, dict.fromkeys("ABC", 1)), values=False)
    assert {"A (1)", "B (1)", "[A] (1)", "C (1)", "[B] (1)"} <= set(words(figure))
    assert "value" not in figure.description


def test_a_near_certainty_is_not_written_as_1() -> None:
    assert [probability(p) for p in (0, 0.99999, 1)] == ["0", "0.99999", "1"]


def test_a_model_of_rates_can_be_drawn_as_it_was_written() -> None:
    rates = {"Well": {"Sick": 0.006}, "Sick": {"Worse": 0.1}, "Worse": {"Dead": 0.1}}
    model = MarkovModel.from_rates(rates, 1 / 12)
    assert plots.state_diagram(model, rates=True).description.endswith(
        "The rates are: Well to Sick 0.006, Sick to Worse 0.1 and Worse to Dead 0.1."
    )
    with pytest.warns(UserWarning, match="from 'Well' to 'Worse'.*rates=True"):
        default = plots.state_diagram(model).description
    with warnings.catch_warnings(action="error"):
        assert default == plots.state_diagram(model, rates=False).description
        plots.state_diagram(MarkovModel.from_rates({"Alive": {"Dead": 0.1}}))
    assert "Well to Worse 2.0" in default
    with pytest.raises(ValueError, match="no rates"):
        plots.state_diagram(MODEL, rates=True)


def test_a_rating_out_of_100_beside_a_state():
    model = MarkovModel({"Ill": {"Ill": 0.9, "Dead": 0.1}, "Dead": {"Dead": 1}})
    with pytest.warns(UserWarning, match="quality of 'Ill' is 85.*by 100") as heard:
        plots.collapsed_tree(model, {"Ill": 85, "Dead": 0})
    assert [warning.filename for warning in heard] == [__file__]
