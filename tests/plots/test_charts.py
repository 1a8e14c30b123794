"""The charts show the numbers that they are given."""

import numpy as np
import pandas as pd
import pytest

from hazen_utils import plots
from tests.plots.inspection import faults, words
from tests.plots.running_example import MODEL


def test_cohort_trace_stacks_the_states_in_order() -> None:
    trace = MODEL.trace("Well", 2000)
    figure = plots.cohort_trace(trace, "month")
    assert {"Month", *MODEL.states} <= set(words(figure))
    xs, ys = figure.axes[0].collections[1].get_paths()[0].vertices.T
    assert xs.max() == 2000
    for x in np.unique(xs):
        assert ys[xs == x].max() == pytest.approx(trace.loc[int(x), ["Well", "Cancer"]].sum())


def test_convergence_labels_its_limit() -> None:
    figure = plots.convergence(pd.Series([0, 1, 1.5]), limit=2)
    values, limit = figure.axes[0].lines
    assert list(values.get_ydata()) == [0, 1, 1.5]
    assert list(limit.get_ydata()) == [2, 2]
    assert figure.axes[0].get_ylim()[1] > 2
    assert "Limit: 2" in words(figure)


@pytest.mark.parametrize("totals", [[3], [0.5, 0.5], [1, 2, 2, 7], [0.1, 0.7, 90.3], range(1000)])
def test_lifetimes_counts_every_patient(totals: list[float]) -> None:
    figure = plots.lifetimes(totals, exact=2.5)
    assert figure.axes[0].patches[0].get_data().values.sum() == len(totals)
    assert {f"Mean: {np.mean(totals):.5g}", "Exact: 2.5"} <= set(words(figure))
    assert faults(figure) == []


def test_curves_differ_by_more_than_colour() -> None:
    table = pd.DataFrame({"a": [1, 50, 10], "_b": [0, 2, np.nan]}, index=[5, 6, 7])
    figure = plots.curves(table, "x", "y", log=True)
    first, second = figure.axes[0].lines
    assert figure.axes[0].get_yscale() == "log"
    assert first.get_linestyle() != second.get_linestyle()
    assert {"a", "_b"} <= set(words(figure))
    assert "a goes from 1 at 5 through 50 at 6 to 10 at 7" in figure.description


def test_a_vertical_guide_is_drawn_and_named():
    figure = plots.curves(pd.Series([1.0, 0.5, 0.2]), "Weeks", "Share", vertical={"Trial ends": 1})
    assert list(figure.axes[0].lines[-1].get_xdata()) == [1, 1]
    assert [text.get_text() for text in figure.legends[0].get_texts()] == ["Trial ends"]
    assert figure.description.endswith("Marked at 1: Trial ends.")
