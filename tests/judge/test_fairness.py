"""No wrong answer passes, and no right one fails."""

import pytest

from hazen_utils.checks.making import SELF_CHECK_SEED, key_for
from hazen_utils.judge.marking.deciding import ROUNDED
from tests.judge.answering import SHORT, judged
from tests.the_course import EXERCISES

DEATH = "1 - math.prod(1 - risk for risk in risks)"
SETTLING = """
values = dict.fromkeys(steps, 0.0)
while True:
    new = {{s: quality[s] + sum(p * values[j] for j, p in steps[s].items()) for s in steps}}
    if {change} < tolerance:
        return new
    values = new
"""


@pytest.mark.parametrize(
    ("change", "is_right"),
    [
        ("max(abs(new[s] - values[s]) for s in steps)", True),
        ("max(new.values()) - max(values.values())", False),
        ("sum(abs(new[s] - values[s]) for s in steps)", False),
        ("[new[s] - values[s] for s in steps][0]", False),
    ],
)
def test_the_inputs_tell_plausible_stopping_rules_apart(change, is_right):
    verdict = judged("c6.stopping", SETTLING.format(change=change), work=SHORT)
    assert (verdict.status == "right") == is_right


def test_a_simulation_may_not_cut_a_life_short():
    body = """
    totals = []
    for _ in range(patients):
        state, total = start, 0
        for month in range(600):
            total += quality[state]
            ends, chances = zip(*trees[state].paths())
            state = random.choices(ends, chances)[0]
            if state == "Dead":
                break
        totals.append(total)
    return totals
    """
    key = key_for(EXERCISES["c2.simulate"], SELF_CHECK_SEED)
    certain = {"cases": key.cases[:2], "right": [key.right[0][:2]], "mistakes": []}  # and so quick
    verdict = judged("c2.simulate", body, above="import random", work=SHORT, **certain)
    assert verdict.status != "right"


def test_paths_to_a_living_state_must_be_merged_too():
    body = "return dict(tree.paths()) | {'Dead': sum(p for e, p in tree.paths() if e == 'Dead')}"
    assert judged("c3.collapse", body, work=SHORT).status != "right"


def test_an_array_that_is_changed_in_place_is_named():
    body = """
    rows = [start.copy()]
    for _ in range(cycles):
        start[:] = start @ matrix
        rows.append(start.copy())
    return rows
    """
    verdict = judged("c4.trace", body)
    assert verdict.mistake == "argument changed"
    assert "`start`" in verdict.message


def test_a_table_with_repeated_row_labels_keeps_its_rows():
    body = """
    rows = [start @ np.linalg.matrix_power(matrix, n) for n in range(cycles + 1)]
    return pd.concat([pd.DataFrame([row]) for row in rows])
    """
    assert judged("c4.trace", body, above="import pandas as pd").status == "right"


def test_rounding_that_keeps_the_targets_digits_passes_with_a_note():
    exact, rounded = (judged("c3.death", f"return round({DEATH}, {n})") for n in (15, 4))
    assert exact.status == rounded.status == "right"
    assert ROUNDED in rounded.message and ROUNDED not in exact.message


@pytest.mark.parametrize(
    ("places", "may_round", "why"),
    [(2, True, "needs 4 decimal places"), (6, False, "asks for no rounding")],
)
def test_other_rounding_is_named_as_the_cause(places, may_round, why):
    verdict = judged("c3.death", f"return round({DEATH}, {places})", may_round=may_round)
    assert verdict.mistake == "rounded too soon"
    assert why in verdict.message


def test_rounding_does_not_excuse_a_wrong_formula():
    assert judged("c3.death", "return round(sum(risks), 4)", work=SHORT).status != "right"
