import pandas as pd
import pytest

from hazen_utils import plots
from tests.plots.inspection import faults, words

COHORT = {"Well": 700, "Ill": 0.25, "Dead": 299.75}


@pytest.mark.parametrize("values", [COHORT, pd.Series(COHORT)])
def test_bars_run_from_the_top_in_the_order_given(values):
    (axes,) = plots.bars(values, "Patients").axes
    assert [bar.get_width() for bar in axes.patches] == list(COHORT.values())
    assert [name.get_text() for name in axes.get_yticklabels()] == list(COHORT)
    assert axes.yaxis_inverted()


def test_each_number_is_written_and_described():
    figure = plots.bars({"Well": 1000, "Dead": 0}, "Patients")
    assert words(figure)[:2] == ["1,000", "0"]
    assert figure.description == "Patients: Well 1,000 and Dead 0."


def test_largest_keeps_the_axes_still():
    frames = [
        plots.bars({"Well": well, "Dead": 1000 - well}, "Patients", largest=1000).axes[0]
        for well in (1000, 999.9, 500, 0)
    ]
    for axes in frames[1:]:
        assert axes.get_xlim() == frames[0].get_xlim()
        assert axes.get_position().bounds == pytest.approx(frames[0].get_position().bounds)


def test_a_bar_beyond_largest_is_not_cut_short():
    assert plots.bars({"Well": 30}, "Patients", largest=10).axes[0].get_xlim()[1] > 30


@pytest.mark.parametrize(
    "values",
    [
        {"Well": 0, "Dead": 0},
        {"Well": 123_456_789, "Dead": 1e-9},
        {"A state with a very long name that has to wrap": 1, "$x^$": 2},
        {f"State {n}": n for n in range(20)},
    ],
)
def test_no_label_is_hidden(values):
    assert faults(plots.bars(values, "Patients")) == []


@pytest.mark.parametrize(
    ("values", "largest", "cause"),
    [
        ({}, None, "empty"),
        ([1, 2], None, "The values"),
        ({"Ill": -1}, None, "'Ill'"),
        ({"Ill": float("nan")}, None, "'Ill'"),
        ({"Ill": 1}, 0, "largest"),
    ],
)
def test_bad_input_names_its_cause(values, largest, cause):
    with pytest.raises(ValueError, match=cause):
        plots.bars(values, "Patients", largest=largest)
