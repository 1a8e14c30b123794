"""The plane, the tornado and the acceptability curves show the numbers that they are given."""

import numpy as np
import pandas as pd
import pytest

from hazen_utils import plots
from tests.plots.inspection import faults, words

LONG = "Surgery at $5 and then radiotherapy at $9 for the rest of life"
COSTS = pd.DataFrame({"Wait": [0, 10, 20], LONG: [100, 110, 120]})
EFFECTS = pd.DataFrame({LONG: [1, 1, 7], "Wait": [1, 1, 1]})


def test_the_frontier_passes_by_both_kinds_of_dominated_strategy():
    costs = {"Best": 80, "None": 0, "Extended": 60, "Dominated": 90}
    figure = plots.cost_effectiveness_plane(
        costs, {"None": 0, "Extended": 1, "Best": 2, "Dominated": 1}
    )
    assert figure.axes[0].lines[-1].get_xydata().tolist() == [[0, 0], [2, 80]]
    assert "Extended at (1; 60; extendedly dominated)" in figure.description
    assert {*costs, "Frontier"} <= set(words(figure))
    assert faults(figure) == []


def test_one_strategy_makes_a_plane():
    assert (
        "The frontier is only A." in plots.cost_effectiveness_plane({"A": -5}, {"A": 1}).description
    )


def test_a_cloud_is_measured_from_the_comparator_in_the_same_draw():
    figure = plots.cost_effectiveness_plane(COSTS, EFFECTS, relative_to="Wait")
    _, _, cloud, mean, _ = (line.get_xydata().tolist() for line in figure.axes[0].lines)
    assert cloud == [[0, 100], [0, 100], [6, 100]]
    assert mean == [[2, 100]]
    assert faults(figure) == []


def test_a_large_cloud_is_thinned_but_its_mean_is_not():
    draws = pd.DataFrame({"A": np.arange(10_001)})
    cloud, mean, _ = plots.cost_effectiveness_plane(draws, draws).axes[0].lines
    assert len(cloud.get_xydata()) < 2000
    assert mean.get_xydata().tolist() == [[5000, 5000]]


def test_a_tornado_has_its_widest_swing_on_top_and_keeps_low_and_high_apart():
    results = {"flat": (10, 10), "one side": (11, 13), LONG: (1_500_000, -500_000)}
    figure = plots.tornado(results, 10, "Net benefit")
    (axes,) = figure.axes
    low, high = ([bar.get_x() + bar.get_width() for bar in bars] for bars in axes.containers)
    assert (low, high) == ([1_500_000, 11, 10], [-500_000, 13, 10])
    assert [label.get_text() for label in axes.get_yticklabels()][1:] == ["one side", "flat"]
    assert axes.yaxis_inverted()
    assert faults(figure) == []


@pytest.mark.parametrize(("comparator", "through"), [(None, (1, 10)), (LONG, (0, 0))])
def test_the_threshold_line_passes_through_the_comparator(comparator, through):
    figure = plots.cost_effectiveness_plane(COSTS, EFFECTS, relative_to=comparator, threshold=40)
    (axes,) = figure.axes
    line = axes.lines[-1]
    ends = (line.get_transform() - axes.transData).transform(line.get_xydata())
    assert ends[:, 1] - through[1] == pytest.approx(40 * (ends[:, 0] - through[0]))
    assert "Threshold: 40" in words(figure)
    assert faults(figure) == []


def test_a_labelled_zero_is_shown_even_if_no_bar_reaches_it():
    figure = plots.tornado({"price": (15, 9)}, 10, "Net benefit", zero_label="A tie")
    assert figure.axes[0].get_xlim()[0] < 0
    assert "A tie" in words(figure) and "A tie" in figure.description


def test_the_acceptability_frontier_follows_the_mean_and_not_the_highest_curve():
    figure = plots.acceptability_curves(COSTS, EFFECTS, [80, 0, 40])
    wait, _, band = figure.axes[0].lines
    assert list(wait.get_ydata()) == pytest.approx([1, 2 / 3, 2 / 3])
    np.testing.assert_allclose(band.get_ydata(), [1, 2 / 3, np.nan, 1 / 3, np.nan])
    assert faults(figure) == []


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda: plots.tornado({}, 0, "x"), "empty"),
        (lambda: plots.tornado({"a": 1}, 0, "x"), "'a' has 1, but needs two"),
        (lambda: plots.tornado({"a": (1, np.nan)}, 0, "x"), "'a' is nan"),
        (lambda: plots.cost_effectiveness_plane([1], [1]), "must be labelled"),
        (lambda: plots.cost_effectiveness_plane(COSTS, {"Wait": 1}), "must be a DataFrame"),
        (lambda: plots.cost_effectiveness_plane(COSTS, EFFECTS, relative_to="Wiat"), "mean 'Wait'"),
        (lambda: plots.cost_effectiveness_plane(COSTS, EFFECTS, threshold=-1), "threshold is -1"),
        (lambda: plots.acceptability_curves(COSTS, EFFECTS, []), "at least one threshold"),
    ],
)
def test_bad_input(draw, message):
    with pytest.raises(ValueError, match=message):
        draw()
