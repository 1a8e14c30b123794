"""Traces, values and simulations, against numbers worked out by hand."""

import numpy as np
import pandas as pd
import pytest

from hazen_utils import MarkovModel

STROKE = {
    "Well": {"Well": 0.92, "Stroke": 0.07, "Dead": 0.01},
    "Stroke": {"Stroke": 0.75, "Dead": 0.25},
    "Dead": {"Dead": 1.0},
}
UTILITY = {"Well": 1.0, "Stroke": 0.4, "Dead": 0.0}
MODEL = MarkovModel(STROKE)
ALIVE = {"Alive": 1, "Dead": 0}


def dying(p):
    return {"Alive": {"Alive": 1 - p, "Dead": p}, "Dead": {"Dead": 1.0}}


def test_trace_has_a_row_for_the_start_and_one_for_each_cycle():
    trace = MODEL.trace("Well", cycles=2)
    assert list(trace.columns) == ["Well", "Stroke", "Dead"]
    assert list(trace.index) == [0, 1, 2]
    assert trace.index.name == "cycle"
    np.testing.assert_allclose(trace, [[1, 0, 0], [0.92, 0.07, 0.01], [0.8464, 0.1169, 0.0367]])


def test_trace_starts_from_a_mix():
    trace = MODEL.trace({"Stroke": 0.1, "Well": 0.9}, cycles=1)
    np.testing.assert_allclose(trace, [[0.9, 0.1, 0], [0.828, 0.138, 0.034]])


def test_no_cycles_earn_nothing():
    assert len(MODEL.trace("Well", 0)) == 1
    assert MODEL.value(UTILITY, 0).tolist() == [0, 0, 0]
    assert MODEL.simulate(UTILITY, "Well", 3, cycles=0).tolist() == [0, 0, 0]


def test_finite_value_leaves_out_the_last_row():
    expected = {"Well": 1.948, "Stroke": 0.7, "Dead": 0}
    assert MODEL.value(UTILITY, cycles=2).to_dict() == pytest.approx(expected)


def test_exact_value():
    assert MODEL.value(UTILITY).to_dict() == pytest.approx({"Well": 13.9, "Stroke": 1.6, "Dead": 0})


def test_exact_value_keeps_its_digits_when_death_is_very_rare():
    assert MarkovModel(dying(1e-13)).value(ALIVE)["Alive"] == pytest.approx(1e13, rel=1e-12)


def test_a_loop_that_earns_nothing_is_not_an_infinite_lifetime():
    model = MarkovModel({"A": {"A": 0.5, "B": 0.5}, "B": {"C": 1}, "C": {"B": 1}})
    reward = {"A": 1, "B": 0, "C": 0}
    assert model.value(reward).tolist() == [2, 0, 0]
    assert model.simulate(reward, "B", 2).tolist() == [0, 0]


def test_value_iteration_keeps_its_history():
    history = MODEL.value_iteration(UTILITY, 2)
    np.testing.assert_allclose(history, [[0, 0, 0], [1, 0.4, 0], [1.948, 0.7, 0]])


def test_labels_decide_and_not_positions():
    frame = MODEL.matrix().loc[["Dead", "Well", "Stroke"], ["Stroke", "Dead", "Well"]]
    value = MarkovModel(frame).value(pd.Series(UTILITY).iloc[::-1])
    assert value.to_dict() == pytest.approx(MODEL.value(UTILITY).to_dict())


def test_a_model_does_not_change_with_its_inputs_or_results():
    table = dying(0.5)
    model = MarkovModel(table)
    table["Alive"]["Dead"] = 0
    matrix = model.matrix()
    matrix.iloc[0, 0] = 9
    assert model.transitions() == dying(0.5)


def test_tables_apply_in_order_and_the_last_goes_on():
    model = MarkovModel([dying(0), dying(0.2), dying(0.5)])
    assert model.trace("Alive", 4)["Alive"].tolist() == pytest.approx([1, 1, 0.8, 0.4, 0.2])
    assert model.value(ALIVE, 2)["Alive"] == 2
    assert model.value(ALIVE)["Alive"] == pytest.approx(2 + 0.8 / 0.5)
    assert model.transitions(99) == dying(0.5)


def test_a_simulation_without_chance_is_exact():
    model = MarkovModel([dying(0), dying(0), dying(1)])
    assert model.simulate(ALIVE, "Alive", 4).tolist() == [3] * 4
    assert model.simulate(ALIVE, "Alive", 4, cycles=2).tolist() == [2] * 4
    assert MarkovModel(dying(0)).simulate(ALIVE, "Alive", 4, cycles=7).tolist() == [7] * 4


def test_simulated_stays_are_geometric():
    totals = MarkovModel(dying(0.5)).simulate(ALIVE, "Alive", 40_000, seed=1)
    shares = totals.value_counts(normalize=True)
    assert shares.loc[[1.0, 2.0, 3.0]].tolist() == pytest.approx([0.5, 0.25, 0.125], abs=0.01)


def test_a_seed_repeats_a_simulation():
    first, again, other = (MODEL.simulate(UTILITY, "Well", 50, seed) for seed in (1, 1, 2))
    assert first.equals(again)
    assert not first.equals(other)
