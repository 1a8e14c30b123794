"""Partitioned survival, against counted patients, a Markov model and a published example."""

import numpy as np
import pandas as pd
import pytest

from hazen_utils import MarkovModel, amounts_by_cycle, partitioned_trace, run_draws

STATES = FREE, PROGRESSED, DEAD = ["Progression-free", "Progressed", "Dead"]
YEARS = np.arange(21)


def test_it_agrees_with_counting_patients():
    rng = np.random.default_rng(1)
    progresses, dies = rng.weibull(1.3, (2, 500, 1)) * np.array([5, 9])[:, None, None]
    state = np.where(dies <= YEARS, DEAD, np.where(progresses <= YEARS, PROGRESSED, FREE))
    curves = [(time > YEARS).mean(axis=0) for time in (np.minimum(progresses, dies), dies)]
    counted = pd.DataFrame({name: (state == name).mean(axis=0) for name in STATES})
    pd.testing.assert_frame_equal(partitioned_trace(*curves), counted.rename_axis("cycle"))


def test_the_curves_of_a_markov_model_give_its_trace():
    model = MarkovModel.from_rates({FREE: {PROGRESSED: 0.2, DEAD: 0.05}, PROGRESSED: {DEAD: 0.4}})
    free = np.exp(-0.25 * YEARS)
    overall = free + 0.2 / 0.15 * (free - np.exp(-0.4 * YEARS))
    pd.testing.assert_frame_equal(partitioned_trace(free, overall), model.trace(FREE, 20))


def test_a_published_model_of_breast_cancer():
    """From github.com/drpakhare/HTA-R-Workshop-2026, session 8 (CC BY 4.0)."""

    def totals(progression, death, first_year):
        free, overall = np.exp(-progression * YEARS**1.05), np.exp(-death * YEARS**1.15)
        trace = partitioned_trace(free, overall)
        means = ((trace + trace.shift(-1)) / 2).dropna()
        cost = [{FREE: price, PROGRESSED: 180_000, DEAD: 0} for price in (first_year, 25_000)]
        rules = {"rewards_at": [1] * 20, "yearly_discount": 0.03, "cycles_per_year": 1}
        rewards = cost, {FREE: 0.8, PROGRESSED: 0.55, DEAD: 0}
        return np.array([amounts_by_cycle(means, r, **rules).to_numpy().sum() for r in rewards])

    cost, qalys = totals(0.12 * 0.5, 0.045 * 0.7, 420_000) - totals(0.12, 0.045, 25_000)
    assert round(cost / qalys) == 112_006


@pytest.mark.parametrize(
    ("times", "others"),
    [
        ([0, 1, 2, 3], [0.0, 1.0, 2.0, 3.0]),
        ([0, 0.1, 0.2, 0.3], np.arange(4) * 0.1),
        (list("wxyz"), list("wxyz")),
    ],
)
def test_series_are_paired_by_label(times, others):
    free, overall = [1, 0.6, 0.3, 0.1], (1, 0.9, 0.7, 0.4)
    trace = partitioned_trace(pd.Series(free, times), pd.Series(overall, others).iloc[::-1])
    pd.testing.assert_frame_equal(trace, partitioned_trace(free, overall))


def test_crossing_is_capped_with_one_warning_at_the_callers_line():
    free = np.array([1, 0.7, 0.6, 0.5])
    with pytest.warns(UserWarning, match=r"cross.* 2 of the 4 rows, first in row 2") as caught:
        trace = partitioned_trace(free, [1, 0.8, 0.5, 0.2])
    assert [warning.filename for warning in caught] == [__file__]
    assert trace[FREE].tolist() == [1, 0.7, 0.5, 0.2]
    assert trace[PROGRESSED].tolist() == pytest.approx([0, 0.1, 0, 0])
    assert free[3] == 0.5


def test_noise_brings_no_error_warning_or_negative_share():
    trace = partitioned_trace([1 + 1e-12, 0.3, 0.1 + 0.2, -1e-17], [1, 0.3, 0.3, 0])
    assert trace.to_numpy().min() == 0


def test_some_may_start_progressed_but_starting_dead_brings_a_warning():
    assert partitioned_trace([0.75, 0.5], [1, 0.5]).loc[0, PROGRESSED] == 0.25
    with pytest.warns(UserWarning, match="put a 1 for time 0"):
        assert partitioned_trace([0.5, 0.25], [0.75, 0.5]).loc[0, DEAD] == 0.25


@pytest.mark.parametrize("draws", [5, len(YEARS)])
def test_run_draws_takes_it_even_with_as_many_draws_as_times(draws):
    def analysis(p):
        trace = partitioned_trace(np.exp(-p["rate"] * YEARS), np.exp(-0.1 * YEARS))
        years = amounts_by_cycle(trace, {FREE: 1, PROGRESSED: 0, DEAD: 0})
        return {"A": 0}, {"A": years.to_numpy().sum()}

    rates = np.linspace(0.05, 0.3, draws)
    with pytest.warns(UserWarning, match="cross") as caught:
        _, years = run_draws(analysis, pd.DataFrame({"rate": rates}))
    assert len(caught) == 1
    capped = np.maximum(rates, 0.1)
    assert years["A"].to_numpy() == pytest.approx(np.expm1(-20 * capped) / np.expm1(-capped))


@pytest.mark.parametrize(
    ("overall", "message"),
    [
        ([1, 0.8, 0.9], "overall rises from 0.8 in row 1 to 0.9 in row 2"),
        ([1.2, 0.9, 0.8], "overall is 1.2 in row 0, but must lie between 0 and 1"),
        ([1, 0.5, -0.1], "-0.1 in row 2, but must lie between 0 and 1"),
        ([100, 90, 80], "percentages"),
        ([1, 0.9], "different lengths: progression_free has 3 values and overall has 2"),
        (pd.Series([1, 0.9]), "different lengths"),
        ([1, np.nan, 0.8], "overall in row 1 is nan"),
        ([1, "0.9", 0.8], "overall in row 1 is '0.9'"),
        (pd.Series([1, 0.9, 0.8], [0, 2, 4]), "different times: only one has 1"),
        (np.ones((5, 3)), "one at a time"),
        ([1.0, np.ones(5), np.ones(5)], "overall in row 1 is array"),
        ([], "must be one curve"),
        (np.exp, "must be one curve"),
    ],
)
def test_a_bad_curve_is_refused(overall, message):
    with pytest.raises(ValueError, match=message):
        partitioned_trace(pd.Series([1, 0.5, 0.25]), overall)


def test_the_times_of_events_are_not_taken_for_cycles():
    curve = pd.Series([1, 0.5, 0.25], [0, 6, 7])
    with pytest.raises(ValueError, match="one cycle apart, but 6 is followed by 7"):
        partitioned_trace(curve, curve)
