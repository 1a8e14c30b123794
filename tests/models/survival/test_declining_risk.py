"""The hazard of a hidden mix of two risk groups."""

import math

import numpy as np
import pytest
from pytest import approx

from hazen_utils.models.survival.declining_risk import TwoGroupHazard


@pytest.mark.parametrize("seed", range(10))
def test_the_mix_has_the_curve_that_was_asked_for(seed):
    rng = np.random.default_rng(seed)
    limit, start = np.sort(rng.uniform(0, 2, 2))
    slope = -rng.uniform(0.01, 1)
    mix = TwoGroupHazard.from_curve(start=start, limit=limit, slope=slope)
    assert mix.hazard([0, 1e6]) == approx([start, limit])
    assert (mix.hazard(1e-8) - start) / 1e-8 == approx(slope, rel=1e-4)


def test_hazard_is_the_rate_at_which_survival_falls():
    mix, times, step = TwoGroupHazard(0.3, 1.5, 0.2), np.array([0, 0.5, 3, 20]), 1e-7
    falling = (mix.survival(times) - mix.survival(times + step)) / step / mix.survival(times)
    assert mix.hazard(times) == approx(falling, rel=1e-5)
    assert mix.survival(1) == approx(0.3 * math.exp(-1.5) + 0.7 * math.exp(-0.2))


@pytest.mark.parametrize(("p_high", "rate"), [(0, 0.5), (1, 2)])
def test_one_group_alone_has_a_constant_hazard(p_high, rate):
    assert TwoGroupHazard(p_high, 2, 0.5).hazard([0, 1, 1e6]) == approx([rate] * 3)


@pytest.mark.parametrize(
    ("start", "limit", "slope", "message"),
    [
        (0.1, 0.2, -0.03, "No mixture.*start, 0.1, must be above the limit, 0.2"),
        (0.1, 0.1, -0.03, "No mixture.*must be above the limit"),
        (0.1, 0.01, 0.03, "No mixture.*slope, 0.03, must be negative"),
        (0.1, 0.01, 0, "No mixture.*must be negative"),
        (0.1, -0.01, -0.03, "limit is -0.01"),
        (math.nan, 0.01, -0.03, "start is nan"),
    ],
)
def test_a_curve_that_no_mixture_has_is_refused(start, limit, slope, message):
    with pytest.raises(ValueError, match=message):
        TwoGroupHazard.from_curve(start=start, limit=limit, slope=slope)


@pytest.mark.parametrize(
    ("parameters", "message"),
    [((1.2, 2, 1), "between 0 and 1"), ((0.5, 1, 2), "below the low"), ((0.5, 1, -1), "negative")],
)
def test_impossible_groups_are_refused(parameters, message):
    with pytest.raises(ValueError, match=message):
        TwoGroupHazard(*parameters)
