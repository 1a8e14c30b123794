import math

import numpy as np
import pytest

from hazen_utils import probability_to_rate, rate_to_probability


def test_a_half_life():
    assert rate_to_probability(math.log(2), time=2) == pytest.approx(0.75)
    assert probability_to_rate(0.75, time=2) == pytest.approx(math.log(2))


def test_twelve_months_compound_to_a_year():
    monthly = rate_to_probability(0.997, time=1 / 12)
    assert 1 - (1 - monthly) ** 12 == pytest.approx(rate_to_probability(0.997))


@pytest.mark.parametrize("rate", [0, 1e-18, 0.014191, 3])
def test_the_conversions_undo_each_other(rate):
    back = probability_to_rate(rate_to_probability(rate, 0.25), 0.25)
    assert back == pytest.approx(rate, rel=1e-12, abs=0)
    assert type(back) is float


def test_draws_are_converted_one_by_one():
    rates = np.array([0.1, 2.0])
    assert rate_to_probability(rates).tolist() == pytest.approx(1 - np.exp(-rates))
    assert probability_to_rate(rate_to_probability(rates)) == pytest.approx(rates)


@pytest.mark.parametrize(
    ("convert", "arguments", "message"),
    [
        (rate_to_probability, [-1], "rate is -1"),
        (rate_to_probability, [math.nan], "rate is nan"),
        (rate_to_probability, [np.array([1, -2])], "rate in draw 1 is -2"),
        (rate_to_probability, [1, -1], "time is -1"),
        (probability_to_rate, [1.5], "probability is 1.5"),
        (probability_to_rate, [1], "no finite rate"),
        (probability_to_rate, [0.5, 0], "time is 0"),
    ],
)
def test_bad_input(convert, arguments, message):
    with pytest.raises(ValueError, match=message):
        convert(*arguments)
