"""Inputs that share a seed bring a warning, and those that are tied by design do not."""

import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from hazen_utils import (
    REST,
    Chance,
    MarkovModel,
    Outcome,
    acceptability,
    beta_distribution,
    evpi,
    evppi,
    gamma_distribution,
    rate_to_probability,
    ratio_distribution,
    run_draws,
    with_hazard_ratio,
)

A, B = ratio_distribution(0.7, 0.5, 0.98), ratio_distribution(0.8, 0.6, 1.07)
RNG = np.random.default_rng(1)
X, GRID = RNG.beta(5, 20, 500), np.linspace(0.1, 0.9, 40)


def run(**columns):
    return run_draws(
        lambda p: ({"A": 0, "B": 0}, {"A": 1 / p["a"], "B": 1 / p["b"]}), pd.DataFrame(columns)
    )


def warns():
    return pytest.warns(UserWarning, match="same seed.*one generator")


def test_two_drugs_from_separate_trials():
    with warns() as heard:
        tied = run(a=A.rvs(10_000, random_state=1), b=B.rvs(10_000, random_state=1))
    assert [warning.filename for warning in heard] == [__file__]
    assert acceptability(*tied, [1]).loc[1, "B"] < 0.001
    rng = np.random.default_rng(1)
    apart = run(a=A.rvs(10_000, random_state=rng), b=B.rvs(10_000, random_state=rng))
    assert acceptability(*apart, [1]).loc[1, "B"] == pytest.approx(0.278, abs=0.014)  # 3 errors


@pytest.mark.parametrize("seed", [lambda: 7, lambda: np.random.default_rng(7)])
@pytest.mark.parametrize(
    ("first", "second"),
    [
        (beta_distribution(0.2, 0.04), beta_distribution(0.6, 0.1)),
        (gamma_distribution(100, 20), gamma_distribution(500, 100)),
        (A, A),
        (A, stats.norm(10, 1)),
        (stats.norm(10, 1), stats.norm(30, 2)),
        (stats.uniform(1, 2), stats.weibull_min(2)),
    ],
)
def test_other_distributions(first, second, seed):
    with warns():
        run(a=first.rvs(200, random_state=seed()), c=1, b=second.rvs(200, random_state=seed()))


@pytest.mark.parametrize(
    ("a", "b"),
    [
        (X, 1 - X),
        (X, 3 * X),
        (X, X**2),
        (X, X / (1 - X)),
        (X, np.exp(X)),
        (X, rate_to_probability(X, 1 / 12)),
        (X, with_hazard_ratio(X, 0.7)),
        (X, X + RNG.random(500)),
        RNG.dirichlet([3, 4, 5], 500).T[:2],
        RNG.multivariate_normal([9, 9], [[1, 0.999], [0.999, 1]], 500).T,
        (GRID, 2 + GRID**2),
        (GRID[::-1], 2 + GRID[::-1]),
        (np.tile(GRID, 3), np.tile(2 + GRID, 3)),
        (np.ones(40), np.ones(40)),
        (A.rvs(200, random_state=1), B.rvs(200, random_state=2)),
    ],
)
def test_designs_are_left_alone(a, b):
    assert run(a=a, b=b)[1]["B"].tolist() == pytest.approx(1 / b)


def test_without_run_draws():
    a, b = (beta_distribution(mean, 0.05).rvs(1000, random_state=3) for mean in (0.2, 0.7))
    table, model = (
        pd.DataFrame({"a": a, "b": b}),
        MarkovModel({"A": {"D": a, "A": REST}, "D": {"D": 1}}),
    )
    for use in (
        lambda: model.total({"A": b, "D": 0}, "A"),
        lambda: Chance(
            {"x": (a, Outcome("x", qaly=b)), "y": (REST, Outcome("y", qaly=0))}
        ).expected("qaly"),
        lambda: acceptability(0 * table, table, [1]),
        lambda: evpi(0 * table, table, [1]),
        lambda: evppi(0 * table, 2 * table, table, [1]),
    ):
        with warns():
            use()
    assert model.total({"A": a, "D": 0}, "A") == pytest.approx(1)


def test_the_draws_are_scipys_own():
    plain = stats.lognorm(*A.args, **A.kwds)
    for ours in (A, pickle.loads(pickle.dumps(A))):
        assert ours.rvs(random_state=1) == plain.rvs(random_state=1)
        assert (ours.rvs(size=(2, 3), random_state=1) == plain.rvs((2, 3), 1)).all()
    assert A.rvs(3, np.random).shape == (3,)


RISK, COST = beta_distribution(0.2, 0.04), gamma_distribution(900, 200)


@pytest.mark.parametrize("seed", [lambda: np.int64(4), lambda: np.random.RandomState(4)])
def test_one_seed_in_another_form(seed):
    with warns():
        run(a=RISK.rvs(200, random_state=4), b=COST.rvs(200, random_state=seed()))


@pytest.mark.parametrize("convert", [lambda p: 1 - p, lambda p: rate_to_probability(p, 1 / 12)])
def test_draws_that_were_converted(convert):
    drawn = RISK.rvs(200, random_state=5)
    risk, monthly = convert(drawn), COST.rvs(200, random_state=5) / 12
    model = MarkovModel({"A": {"D": risk, "A": REST}, "D": {"D": 1}})
    with warns():
        run(a=risk, b=monthly)
    with warns():
        model.total({"A": monthly, "D": 0}, "A")
    for apart in drawn, COST.rvs(200, random_state=6) / 12:
        assert model.total({"A": apart, "D": 0}, "A") == pytest.approx(apart / risk)


def test_a_seed_that_is_no_longer_shared():
    a, _ = A.rvs(200, random_state=8), B.rvs(200, random_state=8)
    assert run(a=a, b=a / 2)[1]["B"].tolist() == pytest.approx(2 / a)


def test_two_monthly_costs():
    costs = COST, gamma_distribution(50, 40)
    a, b = (cost.rvs(2000, random_state=1) / 12 for cost in costs)
    with warns():
        run(a=a, b=b)
