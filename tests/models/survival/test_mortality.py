"""Erlang mortality, and fitting it to a life table."""

import math

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from hazen_utils import Erlang, life_table
from hazen_utils.models.survival.mortality import survival_curve

WOMAN_OF_40 = survival_curve(life_table("white_female_1979_81"), 40)


def test_survival_is_the_chance_of_fewer_events_than_stages():
    expected = [math.exp(-0.2 * t) * (1 + 0.2 * t + (0.2 * t) ** 2 / 2) for t in (0, 5, 30)]
    assert Erlang(3, 0.2).survival([0, 5, 30]) == approx(expected)
    assert Erlang(1, 0.2).survival(5) == approx(math.exp(-1))


def test_mean_is_the_area_under_survival():
    erlang = Erlang(5, 0.1068)
    midpoints = np.arange(0.05, 600, 0.1)
    assert erlang.mean == approx(0.1 * erlang.survival(midpoints).sum())


@pytest.mark.parametrize(
    ("stages", "rate", "message"),
    [(0, 0.1, "stages is 0"), (2.5, 0.1, "stages is 2.5"), (2, 0, "above 0"), (2, math.nan, "nan")],
)
def test_impossible_parameters_are_refused(stages, rate, message):
    with pytest.raises(ValueError, match=message):
        Erlang(stages, rate)


@pytest.mark.parametrize("time", [-1, [1, math.nan], math.inf])
def test_impossible_times_are_refused(time):
    with pytest.raises(ValueError, match="The time is"):
        Erlang(2, 0.1).survival(time)


def test_survival_curve_chains_the_years_from_the_given_age():
    table = pd.Series({62: 0.5, 60: 0.1, 59: 0.9, 61: 0.2})
    assert survival_curve(table, 60).to_dict() == approx({0: 1, 1: 0.9, 2: 0.72, 3: 0.36})


@pytest.mark.parametrize(
    ("table", "age", "message"),
    [
        ({60: 0.1, 62: 0.2}, 60, "at age 61"),
        ({60: 0.1}, 59, "at age 59"),
        ({60: 0.1}, 70, "at age 70"),
        ({60: 12}, 60, "at age 60 is 12"),
        ({60: 0.1}, 60.5, "whole number"),
        ({"60": 0.1, "Total": 0.2}, 60, "'Total', but must be a whole number"),
        ({"60": 0.1, "60-61": 0.2}, 60, "two rows for age 60"),
        ({"0": 0.01, "1-4": 0.01, "5-9": 0.01}, 0, "'1-4'.*abridged"),
        ({"60–65": 0.1, "65–70": 0.2}, 60, "abridged"),
        ({0: 0.01, 1: 0.01, 5: 0.01, 10: 0.01}, 0, "abridged"),
        ({60: 0.1, 65: 0.2}, 62, "abridged"),
        ({60: 0.1, 61: 0.1, 62: 0.1, 64: 0.1}, 60, r"at age 63\.$"),
        ({60: 0.9, 61: 45}, 60, "percentages, divide it by 100"),
        ({60: "0.9%", 61: "45%"}, 60, "Remove the % signs"),
        ({60: 9, 61: 450}, 60, "per 1,000, divide it by 1000"),
        ({60: 88_000, 61: 87_000}, 60, "counts people"),
    ],
)
def test_a_bad_life_table_is_refused(table, age, message):
    with pytest.raises(ValueError, match=message):
        survival_curve(pd.Series(table), age)


@pytest.mark.parametrize("seed", range(4))
def test_fit_recovers_an_erlang_in_any_unit_of_time(seed):
    rng = np.random.default_rng(seed)
    truth = Erlang(int(rng.integers(1, 30)), 10 ** rng.uniform(-4, 2))
    times = np.linspace(0, 2 * truth.mean, 30)
    fitted = Erlang.fit(pd.Series(truth.survival(times), times))
    assert (fitted.stages, fitted.rate) == (truth.stages, approx(truth.rate))


@pytest.mark.parametrize("cutoff", [None, 42])
def test_no_point_on_a_grid_beats_the_fit(cutoff):
    from scipy.stats import erlang

    curve, rates = WOMAN_OF_40.loc[:cutoff], np.linspace(0.01, 0.6, 600)[:, np.newaxis]
    best = min(
        np.abs(erlang.sf(curve.index, n, scale=1 / rates) - curve.to_numpy()).max(axis=1).min()
        for n in range(1, 20)
    )
    gap = Erlang.fit(WOMAN_OF_40, cutoff=cutoff).gap(WOMAN_OF_40, cutoff=cutoff)
    assert best - 0.002 < gap <= best


def test_a_whole_lifespan_needs_twelve_stages():
    fitted = Erlang.fit(WOMAN_OF_40)
    assert (fitted.stages, fitted.rate) == (12, approx(0.2891, abs=5e-5))
    assert Erlang(5, 0.1068).gap(WOMAN_OF_40) == approx(0.225, abs=5e-4)


def test_stages_can_be_fixed():
    fitted = Erlang.fit(WOMAN_OF_40, stages=5, cutoff=42)
    assert (fitted.stages, fitted.rate) == (5, approx(0.1064, abs=5e-5))


def test_gap_counts_either_direction_and_includes_the_cutoff():
    erlang = Erlang(1, math.log(2))
    curve = pd.Series({0: 1, 1: 0.6, 2: 0.05})
    assert erlang.gap(curve, cutoff=1) == approx(0.1)
    assert erlang.gap(curve) == approx(0.2)


@pytest.mark.parametrize(
    ("curve", "options", "message"),
    [
        (life_table("white_male_1979_81"), {}, "pass it through survival_curve"),
        ([1, 0.5], {}, "must be labelled"),
        ({}, {}, "empty"),
        ({0: 100, 1: 50}, {}, "between 0 and 1"),
        ({0: 1, 1: 1, 2: 0}, {}, "some have died and some are alive"),
        ({5: 0.5}, {"cutoff": 2}, "before the curve's first time"),
        ({5: 0.5}, {"stages": 0}, "stages is 0"),
    ],
)
def test_a_curve_that_cannot_be_fitted_is_refused(curve, options, message):
    with pytest.raises(ValueError, match=message):
        Erlang.fit(curve, **options)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "ages",
    [
        ["99", "100+"],
        ["99-100", "100 and over"],
        ["99–100", "100 years and older"],
        [" 99 ", "100 or more"],
        [99.0, 100.0],
    ],
)
def test_ages_are_read_as_tables_print_them(ages):
    assert survival_curve(pd.Series([0.25, 1], ages), 99.0).tolist() == [1, 0.75, 0]


def test_a_table_that_closes_early_brings_a_warning():
    with pytest.warns(UserWarning, match="'85\\+' counts as one year") as heard:
        survival_curve(pd.Series({"84": 0.1, "85+": 1}), 84)
    assert heard[0].filename == __file__


def test_a_whole_float_will_do_for_stages():
    assert repr(Erlang(3.0, 0.1)) == "Erlang(stages=3, rate=0.1)"
