from fractions import Fraction
from itertools import combinations, permutations

import numpy as np
import pandas as pd
import pytest

from hazen_utils import icer_table

STATUS = {"F": "frontier", "D": "dominated", "E": "extendedly dominated"}


def table_of(points):
    return icer_table({s: p[0] for s, p in points.items()}, {s: p[1] for s, p in points.items()})


@pytest.mark.parametrize(
    ("points", "statuses", "icers"),
    [
        pytest.param([(5, 1)], "F", {}, id="one strategy"),
        pytest.param([(1, 9), (2, 3), (3, 4)], "FDD", {}, id="one dominates the rest"),
        pytest.param([(0, 1), (9, 2), (9, 4)], "FDF", {"C": 3}, id="tie in cost"),
        pytest.param([(0, 1), (4, 3), (9, 3)], "FFD", {"B": 2}, id="tie in effect"),
        pytest.param([(0, 1), (4, 3), (4, 3)], "FFF", {"B": 2, "C": 2}, id="tie in both"),
        pytest.param([(0, 1), (0, 1), (4, 3)], "FFF", {"C": 2}, id="cheapest tie in both"),
        pytest.param([(0, 0.3), (5, 0.1 + 0.2)], "FD", {}, id="tie but for rounding"),
        pytest.param([(0, 0), (2, 1), (4, 2)], "FFF", {"B": 2, "C": 2}, id="in a line"),
        pytest.param([(0, 0), (5, 1), (11, 2), (18, 3), (20, 10)], "FEEEF", {"E": 2}, id="run"),
        pytest.param([(-30, -1), (-10, 1), (20, 2)], "FFF", {"B": 10, "C": 30}, id="negative"),
    ],
)
def test_awkward_cases_in_any_order(points, statuses, icers):
    named = dict(zip("ABCDE", points, strict=False))
    table = table_of(named)
    assert table["status"].sort_index().tolist() == [STATUS[letter] for letter in statuses]
    assert table["icer"].dropna().to_dict() == icers
    assert table["icer"].dtype == float
    for order in permutations(named):
        assert table_of({name: named[name] for name in order}).equals(table)


def test_the_comparator_is_the_previous_strategy_on_the_frontier():
    costs, effects = pd.Series({"C": 30, "A": 10, "B": 25}), pd.Series({"A": 1, "B": 2, "C": 5})
    row = icer_table(costs, effects).loc["C"]
    assert row[["comparator", "incremental_cost", "incremental_effect"]].tolist() == ["A", 20, 4]


@pytest.mark.parametrize("seed", range(150))
def test_against_brute_force_net_benefit(seed):
    rng = np.random.default_rng(seed)
    size = rng.choice([4, 1000])  # few values give many ties
    points = {f"S{n}": rng.integers(-size, size, 2).tolist() for n in range(rng.integers(1, 9))}
    table = table_of(points)

    def winners(threshold):
        benefit = {name: threshold * effect - cost for name, (cost, effect) in points.items()}
        return {name for name in points if benefit[name] == max(benefit.values())}

    # The best strategy can only change where two of them cross.
    pairs = combinations(points.values(), 2)
    crossings = {Fraction(c - d, e - f) for (c, e), (d, f) in pairs if e != f}
    thresholds = [Fraction(1, 10**9), *sorted(x for x in crossings if x > 0), 10**9]
    best = [(threshold, winners(threshold)) for threshold in thresholds]
    for name, (cost, effect) in points.items():
        wins = [threshold for threshold, names in best if name in names]
        beaten = any(
            c <= cost and e >= effect and (c, e) != (cost, effect) for c, e in points.values()
        )
        assert table.loc[name, "status"] == STATUS["F" if wins else "D" if beaten else "E"]
        if wins and wins[0] != thresholds[0]:
            assert table.loc[name, "icer"] == pytest.approx(float(wins[0]))
        else:
            assert np.isnan(table.loc[name, "icer"])


@pytest.mark.parametrize(
    ("costs", "effects", "message"),
    [
        ({}, {}, "at least one strategy"),
        ({"A": 1}, {"A": 1, "B": 2}, "'B' in the effects has no cost"),
        ({"A": 1, "B": 2}, {"A": 1}, "'B' in the costs has no effect"),
        ({"A": np.nan}, {"A": 1}, "cost of 'A' is nan"),
        ([1], [1], "must be labelled"),
    ],
)
def test_bad_input(costs, effects, message):
    with pytest.raises(ValueError, match=message):
        icer_table(costs, effects)
