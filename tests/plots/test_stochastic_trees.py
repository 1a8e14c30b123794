"""Diagrams of stochastic trees with instantaneous states, tolls and cycles."""

import pytest

from hazen_utils import Erlang, plots
from hazen_utils.cases import cancer_aids, rebleeding, recurrent_stroke
from tests.models.stochastic.stochastic_references import random_tree
from tests.plots.inspection import faults, words


def text_of(figure):
    return " ".join(words(figure))


def test_a_state_that_is_entered_again_is_in_brackets():
    figure = plots.stochastic_tree(recurrent_stroke.stochastic_tree())
    text = text_of(figure)
    assert "[Stroke]" in text and "[Big stroke]" in text and "[Dead]" not in text
    assert "9.325" in text
    assert "No time passes in Stroke, Big stroke and Small stroke" in figure.description
    assert faults(figure) == []


def test_tolls_and_every_stage_are_written_on_the_tree():
    figure = plots.stochastic_tree(rebleeding.stochastic_tree(), rebleeding.MORTALITY)
    assert words(figure).count("toll 4") == 2
    assert "1: 1823.4324" in text_of(figure) and "7: 294.6992" in text_of(figure)
    assert "toll of 4 from Rebleed to Disabled" in figure.description
    assert faults(figure) == []


def test_typed_rates_are_kept_and_endless_ones_are_cut_short():
    assert "0.014191" in words(plots.stochastic_tree(cancer_aids.stochastic_tree()))
    assert "0.03333" in words(plots.stochastic_tree(recurrent_stroke.stochastic_tree()))


@pytest.mark.parametrize("seed", range(8))
def test_random_trees_are_legible_and_complete(seed):
    tree = random_tree(seed)
    figure = plots.stochastic_tree(tree, Erlang(2, 0.1) if seed % 2 else None)
    assert faults(figure) == []
    assert sum(word.startswith("toll") for word in words(figure)) == len(tree.tolls)
