"""The short cut for later tables accepts, refuses and returns what the full reading does."""

import numpy as np
import pandas as pd
import pytest

from hazen_utils import REST, MarkovModel

RISK, ALIVE = np.array([0.5, 0.25, 0.1]), {"A": 1, "D": 0}


def table(**row):
    return {"A": row, "D": {"D": 1}}


def after_many(last):
    """Nobody dies in the first 120 cycles, which are enough to start the short cut."""
    return MarkovModel([*(table(D=0 * RISK, A=REST) for _ in range(120)), last])


@pytest.mark.parametrize(
    "row",
    [
        {"D": RISK, "A": REST},
        {"D": RISK, "A": 1 - RISK},
        {"D": RISK * (1 + 1e-7), "A": (1 - RISK) * (1 + 1e-7)},
        {"D": pd.Series(RISK, [*"abc"]), "A": pd.Series(1 - RISK, [*"abc"])[::-1]},
        {"D": 0.5, "A": REST},
    ],
)
def test_a_sound_table(row):
    alone = MarkovModel(table(**row)).total(ALIVE, "A")
    assert after_many(table(**row)).total(ALIVE, "A") - 120 == pytest.approx(alone, rel=1e-12)


@pytest.mark.parametrize(
    "last",
    [
        table(D=RISK - 0.2, A=REST),
        table(D=RISK + 0.6, A=REST),
        table(D=RISK, A=RISK),
        table(D=-0.5, A=1.5),
        table(D=np.array([0.1, np.nan, 0.1]), A=REST),
        table(D=RISK[:2], A=REST),
        table(D=REST, A=REST),
        table(X=RISK, A=REST),
        table(),
        {"A": {"A": 1}},
    ],
)
def test_a_bad_table(last):
    with pytest.raises(ValueError, match="in cycle 120"):
        after_many(last)


def test_the_draws_are_copied():
    risk = RISK.copy()
    model = after_many(table(D=risk, A=REST))
    risk[:] = 1
    assert model.total(ALIVE, "A") == pytest.approx(120 + 1 / RISK)
