"""The threshold search, and the ways of asking it the wrong question."""

import math

import numpy as np
import pytest

from hazen_utils.models.economics.threshold import threshold


@pytest.mark.parametrize(
    ("function", "low", "high", "root"),
    [
        (lambda x: x - 225, 0, 1000, 225),
        (lambda x: 0.5 - math.exp(-x), 0, 50, math.log(2)),
        (lambda x: 9e-28 - x**2, 0, 1e-12, 3e-14),
        (lambda x: 7e9 - x, 0, 1e12, 7e9),
        (lambda x: x - 2, 2, 3, 2),
        (lambda x: x - 3, 2, 3, 3),
        (lambda x: -1 if x < 0.3 else 5, 0, 1, 0.3),
    ],
)
def test_the_crossing_is_found_at_any_scale(function, low, high, root):
    assert threshold(function, low, high) == pytest.approx(root, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("function", "low", "high", "message"),
    [
        (75.0, 0, 1, "without brackets"),
        (abs, 1, 1, "must be below high"),
        (abs, 0, math.inf, "high is inf"),
        (lambda x: x + 5, 0, 1, "is 5 at 0 and 6 at 1"),
        (lambda x: 0, 0, 1, "does not change sign"),
        (lambda x: x > 0.5, 0, 1, "a - b instead"),
        (lambda x: np.float64(x) > 0.5, 0, 1, "a - b instead"),
        (lambda x: None, 0, 1, "result at 0 is None"),
        (lambda x: math.nan if 0 < x < 1 else x - 0.5, 0, 1, "is nan"),
        (lambda x: 75 / (x**2 - 0.3) - 20, 0, 1, "search on net benefit"),
    ],
)
def test_a_mistake_is_named(function, low, high, message):
    with pytest.raises(ValueError, match=message):
        threshold(function, low, high)


def test_the_functions_own_error_says_which_value_was_tried():
    with pytest.raises(ZeroDivisionError, match="tried the value 0"):
        threshold(lambda x: 1 / x, 0, 1)
