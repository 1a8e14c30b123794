"""C4's two pictures show the library's own numbers, legibly."""

import numpy as np

from hazen_utils import MarkovModel
from hazen_utils.plots import state_arithmetic
from tests.plots.inspection import faults, row_of, words


def test_a_row_times_a_column() -> None:
    matrix = np.array([[0.7, 0.2, 0.1], [0, 0.6, 0.4], [0, 0, 1]])
    cohort, states = np.array([0.6, 0.3, 0.1]), ["Well", "Ill", "Dead"]
    figure = state_arithmetic.row_times_column(cohort, matrix, states, "Dead")
    assert "0.6 × 0.1 + 0.3 × 0.4 + 0.1 × 1 = 0.28" in words(figure)
    assert row_of(figure, "=") == ["=", "0.42", "0.3", "0.28"]
    assert faults(figure) == []


def test_the_three_conventions_are_those_of_total() -> None:
    model = MarkovModel({"Alive": {"Alive": 0.5, "Dead": 0.5}, "Dead": {"Dead": 1}})
    totals = [
        model.total({"Alive": 1, "Dead": 0}, "Alive", 3, rewards_at=when)
        for when in ("start", "end", "half-cycle")
    ]
    figure = state_arithmetic.three_conventions(0.5, 3)
    assert [word for word in words(figure) if word[0] == "="] == [f"= {x:g}" for x in totals]
    assert figure.description.endswith(f"{np.mean(0.5 ** np.linspace(0, 3, 10_001)) * 3:.2f}.")
    assert faults(figure) == []
