import math

import numpy as np
import pandas as pd
import pytest

from hazen_utils import life_table, probability_to_rate, rate_to_probability, with_hazard_ratio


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
        (probability_to_rate, [np.array([0.3, 1])], "position 1 is 1.*with_hazard_ratio.*last age"),
        (probability_to_rate, [pd.Series({109: 0.5, 110: 1}).rename_axis("age")], "age 110 is 1"),
        (with_hazard_ratio, [1.5, 2], "probability is 1.5"),
        (with_hazard_ratio, [0.5, -0.2], "hazard ratio is -0.2"),
        (with_hazard_ratio, [pd.Series([0.1, 0.2]), np.ones(3)], "one age at a time"),
        (with_hazard_ratio, [pd.Series({60: 0.1}), pd.Series({0: 2})], "only one has 60"),
    ],
)
def test_bad_input(convert, arguments, message):
    with pytest.raises(ValueError, match=message):
        convert(*arguments)


@pytest.mark.parametrize("probability", [1e-18, 0.02, 0.9])
def test_a_hazard_ratio_multiplies_the_rate(probability):
    changed = with_hazard_ratio(probability, 3)
    assert type(changed) is float
    assert changed == pytest.approx(
        3 * probability - 3 * probability**2 + probability**3, rel=1e-12, abs=0
    )


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("ratio", [0, 0.5, 1, 40])
def test_no_hazard_ratio_changes_a_certainty(ratio):
    assert [with_hazard_ratio(0, ratio), with_hazard_ratio(1, ratio)] == [0, 1]
    assert with_hazard_ratio(np.array([0, 1]), ratio).tolist() == [0, 1]


def test_hazard_ratios_may_be_draws():
    ratios = np.array([0, 1, 2])
    assert with_hazard_ratio(0.5, ratios).tolist() == pytest.approx([0, 0.5, 0.75])
    assert with_hazard_ratio(ratios / 10, ratios).tolist() == pytest.approx([0, 0.1, 0.36])


def test_a_life_table_keeps_its_ages():
    table = life_table("white_male_1979_81").loc[60:]
    pd.testing.assert_series_equal(with_hazard_ratio(table, 2), 1 - (1 - table) ** 2)


def test_two_series_are_paired_by_label():
    risks, ratios = pd.Series({60: 0.5, 61: 0.1}), pd.Series({61: 1, 60: 2})
    assert with_hazard_ratio(risks, ratios).to_dict() == pytest.approx({60: 0.75, 61: 0.1})
    assert with_hazard_ratio(0.5, ratios).to_dict() == pytest.approx({60: 0.75, 61: 0.5})
