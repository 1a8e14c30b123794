"""Drawn inputs, against their distributions' own formulas."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from hazen_utils import (
    beta_distribution,
    draw_inputs,
    evppi,
    gamma_distribution,
    ratio_distribution,
    run_draws,
)

RISK = beta_distribution(0.2, 0.03)
ALONE = {
    "risk": RISK,
    "same risk": RISK,
    "cost": gamma_distribution(2000, 200),
    "ratio": ratio_distribution(0.8, 0.64, 1.0),
    "slope": stats.norm(1, 2),
    "binned": stats.rv_histogram(([1, 3], [0, 1, 2])),
}
COVARIANCE = np.array([[1, -1.2], [-1.2, 4]])
PAIR = stats.multivariate_normal([3, -5], COVARIANCE)
INPUTS = ALONE | {("a", "b"): PAIR, "price": 300, ("x", "y", "z"): stats.dirichlet([7, 2, 1])}


@pytest.fixture(scope="module")
def table():
    return draw_inputs(INPUTS, draws=10_000, seed=1)


def test_each_column_has_its_distribution(table):
    margins = {"a": stats.norm(3, 1), "b": stats.norm(-5, 2), "x": stats.beta(7, 3)}
    for name, distribution in (ALONE | margins).items():
        assert stats.kstest(table[name], distribution.cdf).pvalue > 0.001, name
    assert (table["price"] == 300).all()


def test_only_the_names_of_one_tuple_are_related(table):
    assert table[["a", "b"]].cov().to_numpy() == pytest.approx(COVARIANCE, rel=0.05)
    assert np.allclose(table[["x", "y", "z"]].sum(axis=1), 1)
    correlation = table[[*ALONE, "a", "x"]].corr().to_numpy()
    assert np.abs(correlation - np.eye(len(correlation))).max() < 0.04


@pytest.mark.parametrize("draws", [1, 2, 3])
def test_the_labels_hold_for_few_draws(draws):
    table = draw_inputs(INPUTS | {("one",): stats.multivariate_normal([0], [[1]])}, draws)
    assert list(table) == [*ALONE, "a", "b", "price", "x", "y", "z", "one"]
    assert (table.index.name, table.index.tolist()) == ("draw", list(range(draws)))
    assert np.allclose(table[["x", "y", "z"]].sum(axis=1), 1)


def test_a_seed_or_its_generator_repeats_the_table():
    first = draw_inputs(INPUTS, 5, seed=3)
    pd.testing.assert_frame_equal(first, draw_inputs(INPUTS, 5, np.random.default_rng(3)))
    assert not first.equals(draw_inputs(INPUTS, 5, seed=4))


@pytest.mark.skipif(not hasattr(stats, "Normal"), reason="scipy 1.15 added it")
def test_scipys_newer_distributions():
    table = draw_inputs({"a": stats.Normal(mu=3, sigma=2)}, 2000, seed=1)
    assert stats.kstest(table["a"], stats.norm(3, 2).cdf).pvalue > 0.001


def test_run_draws_and_evppi_take_the_table(table):
    def analysis(p):
        return {"Wait": p["price"], "Treat": 300}, {"Wait": 0, "Treat": p["a"] - 3}

    costs, effects = run_draws(analysis, table)
    # The mean of max(0, z), for a standard normal z.
    [worth] = evppi(costs, effects, table[["a", "price"]], [1])
    assert worth == pytest.approx(0.3989, abs=0.02)


def test_whole_numbers_stay_whole():
    table = draw_inputs({"years": 3, "visits": stats.poisson(2)}, 4, seed=1)
    costs, _ = run_draws(
        lambda p: ({"A": sum(p["visits"] for _ in range(p["years"]))}, {"A": 0}), table
    )
    assert costs["A"].tolist() == (3 * table["visits"]).tolist()


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({("a", "b", "c"): PAIR}, "has 3 names, but its distribution gives 2 numbers"),
        ({"a": PAIR}, "Give a tuple of 2 names"),
        ({("a", "b"): RISK}, "gives 1 number in each draw"),
        ({("a", "b"): 3}, "needs a joint distribution"),
        ({("a", "a"): PAIR}, "'a' appears twice"),
        ({"b": 1, ("a", "b"): PAIR}, "'b' appears twice"),
        ({"a": stats.norm}, "'a' has a family .* no parameters"),
        ({("a", "b"): stats.dirichlet}, "no parameters"),
        ({"a": beta_distribution}, "no parameters"),
        ({"a": stats.norm(0, -1)}, "of 'a' cannot be drawn from"),
        ({"a": stats.norm(np.nan, 1)}, "'a' are not finite"),
        ({"a": (0.2, 0.03)}, "not a number. Give one number, or a distribution"),
        ({"a": np.nan}, "'a' is nan"),
        ({}, "no inputs"),
        ([RISK], "must be labelled"),
    ],
)
@pytest.mark.parametrize("draws", [1, 6])
def test_bad_inputs_are_refused(inputs, message, draws):
    with pytest.raises(ValueError, match=message):
        draw_inputs(inputs, draws, seed=1)


@pytest.mark.parametrize("draws", [0, 2.5, "ten"])
def test_a_bad_number_of_draws_is_refused(draws):
    with pytest.raises(ValueError, match="must be a whole number, 1 or more"):
        draw_inputs(INPUTS, draws)
