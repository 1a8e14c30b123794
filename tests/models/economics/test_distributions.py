"""Distributions made from reported figures."""

import math

import pytest
from pytest import approx

from hazen_utils import beta_distribution, gamma_distribution, ratio_distribution


def test_the_shapes_are_those_worked_out_by_hand():
    assert beta_distribution(0.2, 0.04).args == approx((19.8, 79.2))
    assert gamma_distribution(50, 50).sf(100) == approx(math.exp(-2))  # an exponential


@pytest.mark.parametrize("make", [beta_distribution, gamma_distribution])
@pytest.mark.parametrize(("mean", "se"), [(0.5, 0.49), (1e-6, 1e-7), (0.99, 0.01)])
def test_the_mean_and_standard_error_are_those_given(make, mean, se):
    assert (make(mean, se).mean(), make(mean, se).std()) == approx((mean, se), rel=1e-9)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("figures", [(2, 1, 4), (0.509, 0.365, 0.710), (1.02, 1.01, 1.04)])
def test_a_ratio_has_the_estimate_as_its_median_and_the_intervals_width(figures):
    estimate, lower, upper = figures
    low, middle, high = ratio_distribution(*figures).ppf([0.025, 0.5, 0.975])
    assert (middle, high / low) == approx((estimate, upper / lower))


def test_a_lopsided_interval_brings_a_warning_with_the_real_one():
    with pytest.warns(UserWarning, match=r"far from symmetric.*0\.167 to 1\.5\..*give 0\.3 "):
        assert ratio_distribution(0.5, 0.1, 0.9).median() == approx(0.5)


@pytest.mark.parametrize(
    ("make", "figures", "message"),
    [
        (beta_distribution, (20, 4), "Divide a percentage"),
        (beta_distribution, (1, 0.1), "use the number itself"),
        (beta_distribution, (-0.1, 0.1), "1 - utility"),
        (beta_distribution, (0.2, 0.4), "must be below 0.4"),
        (beta_distribution, (0.2, 0), "Use the mean itself"),
        (gamma_distribution, (-5, 1), "draw its size and subtract"),
        (gamma_distribution, (5, -1), "cannot be negative"),
        (gamma_distribution, (math.nan, 1), "mean is nan"),
        (ratio_distribution, (-0.2, -0.5, 0.1), "logarithms"),
        (ratio_distribution, (0.5, 0.8, 1.2), "then the lower limit"),
        (ratio_distribution, (0.8, 1.2, 0.5), "then the lower limit"),
        (ratio_distribution, (1, 1, 1), "no width"),
    ],
)
def test_impossible_figures(make, figures, message):
    with pytest.raises(ValueError, match=message):
        make(*figures)
