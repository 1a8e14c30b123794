"""Running draws, and summing them up by net benefit."""

import math

import numpy as np
import pandas as pd
import pytest

from hazen_utils import MarkovModel, acceptability, evpi, run_draws


def analysis(p):
    effects = {}
    for name, risk in (("Wait", p["risk"]), ("Treat", p["risk"] * p["ratio"])):
        model = MarkovModel({"Alive": {"Dead": risk, "Alive": 1 - risk}, "Dead": {"Dead": 1}})
        effects[name] = model.total({"Alive": 1, "Dead": 0}, "Alive")
    return {"Treat": 100, "Wait": 0}, effects


def parameters(count):
    return pd.DataFrame({"risk": np.linspace(0.1, 0.5, count), "ratio": 0.5})


@pytest.mark.parametrize("count", [1, 2, 2501, 6000])
def test_every_draw_comes_back_in_order_after_few_calls(count):
    calls, draws = [], parameters(count)
    costs, effects = run_draws(lambda p: calls.append(p) or analysis(p), draws)
    assert costs.to_dict("list") == {"Treat": [100] * count, "Wait": [0] * count}
    np.testing.assert_allclose(effects["Treat"], 2 / draws["risk"])
    assert len(calls) <= 10


@pytest.mark.parametrize("first", [0, 1, 2500, 2998])
def test_the_first_invalid_draw_is_reported_with_its_parameters(first):
    draws = parameters(3000).set_axis(range(1, 3001))
    draws.iloc[[first, -1]] = [0.5, 2.25]
    with pytest.raises(ValueError) as raised:
        run_draws(analysis, draws)
    assert str(raised.value) == (
        f"Draw {first + 1} makes an invalid model. The probability of 'Dead' from 'Alive' is "
        "1.125, but must lie between 0 and 1.\nIts parameters: risk = 0.5, ratio = 2.25."
    )


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("cost", [lambda x: 1 / x, lambda x: np.log(x), lambda x: np.sqrt(x - 1)])
def test_a_result_that_is_not_finite_is_reported(cost):
    with pytest.raises(ValueError, match=r"(?s)Draw 2 .*x = 0\.0"):
        run_draws(lambda p: ({"A": cost(p["x"])}, {"A": 1}), pd.DataFrame({"x": [1, 2, 0, 3]}))


@pytest.mark.parametrize("cost", [lambda x: math.fabs(x), lambda x: x if x > 0 else -x])
def test_a_function_of_single_numbers_works_too(cost):
    costs, _ = run_draws(lambda p: ({"A": cost(p["x"])}, {"A": 1}), pd.DataFrame({"x": [1, -2, 3]}))
    assert costs["A"].tolist() == [1, 2, 3]


@pytest.mark.parametrize("mix", [np.sum, np.max, np.min, np.mean])
def test_a_function_that_mixes_draws_is_refused(mix):
    with pytest.raises(ValueError, match="one result alone and another among other draws"):
        run_draws(lambda p: ({"A": mix(p["risk"])}, {"A": 1}), parameters(5))


def test_an_analysis_cannot_change_the_draws():
    def doubling(p):
        p["risk"] *= 2
        return {"A": p["risk"]}, {"A": 1}

    draws = parameters(3)
    assert run_draws(doubling, draws)[0]["A"].tolist() == pytest.approx([0.2, 0.6, 1])
    assert draws.equals(parameters(3))


@pytest.mark.parametrize(
    ("function", "draws", "message"),
    [
        (analysis, parameters(0), "one or more draws"),
        (analysis, {"risk": [0.1]}, "must be a DataFrame"),
        (analysis, pd.DataFrame({"risk": [0.1, np.nan]}), "'risk' in draw 1 of the parameters"),
        (analysis, pd.DataFrame({"risk": ["high"]}), "only numbers"),
        (lambda p: 3, parameters(2), r"must return \(costs, effects\)"),
        (lambda p: ({"A": 1}, {"B": 1}), parameters(2), "'B' in the effects has no cost"),
        (lambda p: 2 * [{"A" if p["risk"] < 0.2 else "B": 1}], parameters(2), "Draw 1 gives"),
    ],
)
def test_bad_input(function, draws, message):
    with pytest.raises(ValueError, match=message):
        run_draws(function, draws)


@pytest.mark.parametrize("seed", range(5))
def test_summaries_follow_their_definitions(seed):
    rng = np.random.default_rng(seed)
    costs, effects = (pd.DataFrame(rng.normal(size=(50, 3)), columns=list("ABC")) for _ in "ce")
    reordered = effects[["C", "A", "B"]]
    for threshold in (0, 0.5, 4):
        benefit = threshold * effects - costs
        shares = acceptability(costs, reordered, [threshold]).loc[threshold]
        assert shares.to_dict() == benefit.idxmax(axis=1).value_counts(normalize=True).to_dict()
        value = evpi(costs, reordered, [threshold]).loc[threshold]
        assert value == pytest.approx(benefit.max(axis=1).mean() - benefit.mean().max())


def test_a_tie_is_shared_and_certainty_needs_no_information():
    costs = pd.DataFrame({"A": [0.3] * 3, "B": [0.1 + 0.2] * 3, "C": [1] * 3})
    assert acceptability(costs, 0 * costs, [1]).iloc[0].tolist() == [0.5, 0.5, 0]
    assert evpi(costs, costs, [0, 7]).tolist() == [0, 0]


@pytest.mark.parametrize("summary", [acceptability, evpi])
@pytest.mark.parametrize(
    ("effects", "thresholds", "message"),
    [
        ({"A": [1, 2]}, 100, "must be a list"),
        ({"A": [1, 2]}, [], "at least one threshold"),
        ({"A": [1, 2]}, [-1], "threshold is -1"),
        ({"A": [1]}, [1], "the same draws"),
        ({"B": [1, 2]}, [1], "'B' in the effects has no cost"),
        ({"A": [1, np.nan]}, [1], "'A' in draw 1 of the effects is nan"),
    ],
)
def test_bad_summary_input(summary, effects, thresholds, message):
    with pytest.raises(ValueError, match=message):
        summary(pd.DataFrame({"A": [1, 2]}), pd.DataFrame(effects), thresholds)
