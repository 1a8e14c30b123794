"""The value of learning some parameters, against exact answers and nested simulation."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from hazen_utils import MarkovModel, evpi, evppi, run_draws, with_hazard_ratio
from hazen_utils.models.economics import regression
from tests.models.economics.evppi_references import CASES, estimated, exact


def two_normals(count=10_000):
    """The example of the voi package's vignette, in which the gain is p1 - p2."""
    rng = np.random.default_rng(1)
    draws = pd.DataFrame({"p1": rng.normal(1, 1, count), "p2": rng.normal(0, 2, count)})
    effects = pd.DataFrame({"Wait": 0, "Treat": draws["p1"] - draws["p2"]})
    return 0 * effects, effects, draws


@pytest.mark.parametrize(
    ("names", "value"), [("p1", 0.0833155), (["p2"], 0.3955931), (["p1", "p2"], 0.4798107)]
)
def test_two_normals(names, value):
    costs, effects, draws = two_normals(40_000)
    # Three standard errors of a mean of this many draws.
    assert evppi(costs, effects, draws[names], [1])[1] == approx(value, abs=0.015)


@pytest.mark.parametrize("case", CASES)
def test_known_answers(case):
    partial, whole = estimated(case, 10_000, seed=1)
    assert 0 <= partial <= whole
    # Three times the error that the docstring states: typical, or worst for a long tail.
    error = 0.06 if case.__name__ in ("skewed", "rarely_not_zero") else 0.02
    assert partial == approx(exact(case), abs=3 * error * whole)


def test_a_markov_model_against_nested_simulation():
    def analysis(p):
        costs, effects = {}, {}
        for name, price, ratio in (("None", 0, 1), ("A", 900, p["hr"]), ("B", 400, 0.85)):
            q = with_hazard_ratio(p["risk"], ratio)
            model = MarkovModel({"Alive": {"Dead": q, "Alive": 1 - q}, "Dead": {"Dead": 1}})
            years = model.total({"Alive": 1, "Dead": 0}, "Alive")
            costs[name], effects[name] = price * years, p["utility"] * years
        return costs, effects

    rng = np.random.default_rng(1)

    def draw(count):
        risk, hr = rng.beta(10, 90, count), rng.lognormal(-0.3, 0.2, count)
        return pd.DataFrame({"risk": risk, "hr": hr, "utility": rng.beta(7, 3, count)})

    draws, thresholds = draw(200_000), [3000, 5000, 10_000]
    # Evenly spaced quantiles keep both loops short. Net benefit is linear in the utility.
    grid = (np.arange(200) + 0.5) / 200
    inner = pd.merge(draws[["hr"]].quantile(grid), draws[["risk"]].quantile(grid), how="cross")
    inner["utility"] = 0.7
    means = [table.groupby(inner["hr"]).mean() for table in run_draws(analysis, inner)]
    found = evppi(*run_draws(analysis, draws), draws["hr"], thresholds)
    assert found.tolist() == approx(evpi(*means, thresholds).tolist(), rel=0.06)


def test_labels_decide_and_units_do_not():
    costs, effects, draws = two_normals()
    expected = evppi(costs, effects, draws["p2"], [1, 2])
    shuffled = 1e-9 * draws[["p2"]].sample(frac=1, random_state=1)
    found = evppi(costs[["Treat", "Wait"]], effects[::-1], shuffled, [1, 2])
    pd.testing.assert_series_equal(found, expected)
    assert expected.index.name == "threshold"


@pytest.mark.filterwarnings("error")
def test_constants_and_copies_tell_nothing():
    costs, effects, draws = two_normals()
    draws = draws.assign(fixed=0.1, copy=draws["p2"])
    assert evppi(costs, effects, draws["fixed"], [0, 1]).tolist() == [0, 0]
    assert evppi(costs[["Treat"]], effects[["Treat"]], draws["p2"], [1]).tolist() == [0]
    alone = evppi(costs, effects, draws["p2"], [1])[1]
    assert evppi(costs, effects, draws[["fixed", "p2"]], [1])[1] == approx(alone)
    assert evppi(costs, effects, draws[["p2", "copy"]], [1])[1] == approx(alone, rel=0.01)


def test_learning_everything_is_worth_the_evpi():
    costs, effects, draws = two_normals(1000)
    assert evppi(costs, effects, draws, [1])[1] == approx(evpi(costs, effects, [1])[1])


def test_too_few_draws():
    with pytest.warns(UserWarning, match="999 draws are too few"):
        evppi(*two_normals(999), [1])
    with pytest.raises(ValueError, match="99 draws are too few"):
        evppi(*two_normals(99), [1])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda draws: draws.assign(a=1, b=2), "one to three parameters together, but got 4"),
        (lambda draws: draws[1:], "only one has 0"),
        (lambda draws: draws.set_axis([0] * 1000), "some are repeated"),
        (lambda draws: "p1", "must be a DataFrame"),
        (lambda draws: draws.assign(p1=np.nan), "'p1' in draw 0"),
    ],
)
def test_bad_parameters(change, message):
    costs, effects, draws = two_normals(1000)
    with pytest.raises(ValueError, match=message):
        evppi(costs, effects, change(draws), [1])


def test_batches_change_nothing(monkeypatch):
    costs, effects, draws = two_normals(3000)
    at_once = evppi(costs, effects, draws["p2"], [1, 2])
    monkeypatch.setattr(regression, "_NUMBERS_AT_ONCE", 24 * 333)  # the last batch has 3 draws
    assert evppi(costs, effects, draws["p2"], [1, 2]).tolist() == approx(
        at_once.tolist(), rel=1e-12
    )
