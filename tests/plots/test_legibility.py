"""No label overlaps another, is crossed by a line or is cut off."""

from random import Random

import pytest
from matplotlib.patches import Ellipse, FancyBboxPatch

from hazen_utils import Erlang, MarkovModel, plots
from hazen_utils.plots.diagram_canvas import Canvas
from hazen_utils.plots.text import label
from tests.plots import made_up
from tests.plots.inspection import faults, outlines
from tests.plots.running_example import FIGURES

SIZES = [1, 2, 3, 4, 5, 6, 10]


def test_the_check_finds_each_kind_of_fault() -> None:
    canvas = Canvas()
    canvas.write(label("One"), 0, 0)
    canvas.write(label("Two"), 5, 5)
    canvas.write(label("Three"), 0, 50)
    canvas.line([(10, 30), (10, 70)])
    figure = canvas.finish("")
    figure.axes[0].text(500, 0, "Four")
    assert faults(figure) == ["'Four' is cut off", "'One' overlaps 'Two'", "'Three' is crossed"]


@pytest.mark.parametrize("name", FIGURES)
def test_running_example(name: str) -> None:
    assert faults(FIGURES[name]()) == []


@pytest.mark.parametrize("seed", range(8))
def test_decision_trees(seed: int) -> None:
    tree = made_up.decision_tree(Random(seed), depth=seed % 5)
    assert faults(plots.decision_tree(tree, payoff="cost" if seed % 3 else None)) == []


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.filterwarnings("ignore:The quality of")  # the widest numbers are no qualities
def test_collapsed_trees(size: int) -> None:
    rng = Random(size)
    model = made_up.markov_model(rng, size)
    utility = {state: rng.choice([0, 0.5, -2, 12_000]) for state in model.states}
    assert faults(plots.collapsed_tree(model, utility, cycle=7)) == []


@pytest.mark.parametrize("size", SIZES)
def test_stochastic_trees(size: int) -> None:
    tree = made_up.stochastic_tree(Random(size), size)
    assert faults(plots.stochastic_tree(tree, Erlang(2, 0.1) if size % 2 else None)) == []


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("exits", [2, 10])
def test_state_diagrams(size: int, exits: int) -> None:
    figure = plots.state_diagram(made_up.markov_model(Random(size), size, exits))
    assert faults(figure) == []
    (axes,) = figure.axes
    shapes = zip(axes.patches, outlines(figure)[len(axes.lines) :], strict=True)
    states = [edge for patch, edge in shapes if isinstance(patch, Ellipse | FancyBboxPatch)]
    assert len(states) == size
    for line in outlines(figure)[: len(axes.lines)]:
        points = line.interpolated(5).vertices
        assert not any(state.contains_points(points[1:]).any() for state in states)


def test_every_state_leading_to_every_other() -> None:
    states = "ABCDEFG"
    model = MarkovModel(dict.fromkeys(states, dict.fromkeys(states, 1 / 7)))
    assert faults(plots.state_diagram(model)) == []


@pytest.mark.parametrize("size", [1, 10])
def test_charts_with_awkward_names(size: int) -> None:
    model = made_up.markov_model(Random(size), size)
    trace = model.trace(model.states[0], 20)
    long = made_up.NAMES[6]
    assert faults(plots.cohort_trace(trace)) == []
    assert faults(plots.curves(trace * 1e9, long, long)) == []
    assert faults(plots.curves(trace.iloc[0], long, long)) == []
