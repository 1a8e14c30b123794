"""Running draws, and summing them up by net benefit."""

import math
import warnings

import numpy as np
import pandas as pd
import pytest

from hazen_utils import MarkovModel, acceptability, evpi, icer_table, rate_to_probability, run_draws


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


def costing(cost):
    return lambda p: ({"A": cost(p["x"])}, {"A": 1})


def in_place(x):
    doubled = x
    doubled *= 2  # changes x too, if it is an array
    return doubled + x


SOUND_FOR_ONE_DRAW = {
    "sum": np.sum,
    "max": np.max,
    "min": np.min,
    "mean": np.mean,
    "tiny": lambda x: 1e-12 * np.max(x),
    "AttributeError": lambda x: x.is_integer(),
    "hashing": lambda x: {x: 1}[x],
    "grid": lambda x: np.exp(-x * np.arange(20)).sum(),
    "running total": lambda x: np.cumsum(x * np.ones(20))[-1],
    "changed in place": in_place,
    "wrong at the highest only": lambda x: np.min([np.maximum(x - 0.9, 0)]),
    "wrong at the lowest only": lambda x: 5 if np.all(x < 0.1) else 1,
    "capped": lambda x: np.minimum(x, np.percentile(x, 99)),
    "fixed seed": lambda x: np.random.default_rng(1).normal(x, 1),
    "array of one": lambda x: np.atleast_1d(x),
}


@pytest.mark.parametrize("count", [1, 20, 320, 2520])
@pytest.mark.parametrize("name", SOUND_FOR_ONE_DRAW)
def test_whatever_is_sound_for_one_draw_gives_each_draws_own_result(name, count):
    cost, x = SOUND_FOR_ONE_DRAW[name], np.random.default_rng(1).uniform(0.2, 0.8, count)
    x[count // 3], x[count // 5] = 0.95, 0.05
    costs, _ = run_draws(costing(cost), pd.DataFrame({"x": x}))
    np.testing.assert_allclose(costs["A"], [np.sum(cost(each)) for each in x.tolist()], rtol=1e-12)


def test_a_batch_that_is_right_at_both_ends_is_still_caught():
    x = np.r_[0, np.random.default_rng(1).random(998), 1]
    costs, _ = run_draws(costing(lambda x: np.sort(np.atleast_1d(x))), pd.DataFrame({"x": x}))
    assert costs["A"].tolist() == x.tolist()


RARELY_TRUE = {
    "allclose": lambda a, b: np.allclose(a, b, atol=0.01),
    "all": lambda a, b: np.all(abs(a - b) < 0.01),
    "any": lambda a, b: not np.any(abs(a - b) > 0.01),
    "method": lambda a, b: np.isclose(a, b, atol=0.01).all(),
    "list": lambda a, b: np.all([a < b + 0.01, b < a + 0.01]),
    "max": lambda a, b: np.max(np.abs(a - b)) < 0.01,
    "norm": lambda a, b: np.linalg.norm(a - b) < 0.01,
    "array_equal": lambda a, b: np.array_equal(np.round(a, 2), np.round(b, 2)),
    "a result": lambda a, b: np.allclose(rate_to_probability(a), rate_to_probability(b), atol=0.01),
}


@pytest.mark.parametrize("name", RARELY_TRUE)
def test_a_question_about_all_draws_at_once_is_asked_of_each(name):
    holds, draws = RARELY_TRUE[name], pd.DataFrame(np.random.default_rng(1).random((600, 2)))
    costs, _ = run_draws(
        lambda p: ({"A": p[0] + (100 if holds(p[0], p[1]) else 0)}, {"A": 1}), draws
    )
    expected = [bool(holds(a, b)) for a, b in draws.to_numpy().tolist()]
    assert any(expected)
    assert (costs["A"] > 1).tolist() == expected


def test_guards_and_choices_by_draw_keep_the_speed_of_arrays():
    def careful(x):
        calls.append(x)
        assert np.all(x > 0) and not np.any(x > 1) and np.allclose(x + (1 - x), 1)
        steps = sum(np.where((x > t) & (x < 0.9), 1, 0) for t in (0.2, 0.4)) + 2 * (x > 0.5)
        return steps + np.select([x < 0.3], [x]) + np.stack([x, 1 - x]).max(axis=0)

    calls, draws = [], pd.DataFrame({"x": np.random.default_rng(1).random(1000)})
    costs, _ = run_draws(costing(careful), draws)
    assert len(calls) < 20
    assert costs["A"].tolist() == careful(draws["x"].to_numpy()).tolist()


def test_a_column_of_integers_can_count_and_index():
    draws = pd.DataFrame({"x": [2, 0, 1], "other": 0.5})
    costs, _ = run_draws(costing(lambda x: [10, 20, 30][x] + len(range(x))), draws)
    assert costs["A"].tolist() == [32, 10, 21]


def test_single_draws_cost_little_more_than_a_call_each():
    calls = []
    run_draws(costing(lambda x: calls.append(x) or math.exp(x)), pd.DataFrame({"x": [0.5] * 6000}))
    assert len(calls) < 6030


def test_an_invalid_draw_is_found_without_running_every_draw_before_it():
    calls, draws = [], parameters(2500)
    draws.loc[2400, "ratio"] = 9
    with pytest.raises(ValueError, match="Draw 2400"):
        run_draws(lambda p: calls.append(p) or analysis(p), draws)
    assert len(calls) < 20


def test_a_bug_keeps_its_kind_and_names_the_draw():
    with pytest.raises(KeyError) as raised:
        run_draws(costing(lambda x: {1: 5}[x]), pd.DataFrame({"x": [1.0, 2.0]}))
    assert raised.value.__notes__ == ["This was in draw 1. Its parameters: x = 2.0."]


def test_random_numbers_are_pointed_out():
    rng, draws = np.random.default_rng(1), pd.DataFrame({"x": np.arange(100.0)})
    for cost in (rng.normal, lambda x: x + rng.random(), lambda x: rng.binomial(1, 0.5 + 0 * x)):
        with pytest.raises(ValueError, match="must not use random numbers"):
            run_draws(costing(cost), draws)
    with pytest.warns(UserWarning, match="must not use random numbers") as heard:
        run_draws(costing(lambda x: math.fabs(x) + rng.random()), draws)
    assert [warning.filename for warning in heard] == [__file__]


@pytest.mark.parametrize("action", ["always", "default"])
@pytest.mark.parametrize("cost", [np.abs, math.fabs, np.max])
def test_each_warning_reaches_the_user_once(cost, action):
    def noisy(x):
        for state in ("S1", "S2"):
            warnings.warn(f"{state} looks odd at {x}", stacklevel=1)
        if np.any(x == 1234):
            warnings.warn("Rare", RuntimeWarning, stacklevel=1)
        return cost(x)

    with warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter(action)
        run_draws(costing(noisy), pd.DataFrame({"x": np.arange(2600.0)}))
    assert [str(warning.message).split()[0] for warning in heard] == ["S1", "S2", "Rare"]
    assert {warning.filename for warning in heard} == {__file__}


def test_a_warning_is_not_lost_with_an_invalid_draw():
    def noisy(x):
        warnings.warn("Odd", stacklevel=1)
        return x * np.nan

    with pytest.warns(UserWarning, match="Odd"), pytest.raises(ValueError, match="Draw 0"):
        run_draws(costing(noisy), pd.DataFrame({"x": [1, 2]}))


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
        (lambda p: ({"A": np.ones(2)}, {"A": 1}), parameters(2), "'A' has 2 numbers"),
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
    reordered = effects[["C", "A", "B"]].iloc[::-1]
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


def test_dalys_with_a_minus_sign_give_the_cost_of_averting_one():
    table = icer_table({"None": 0, "Vaccine": 100}, {"None": -5, "Vaccine": -3})
    assert table.loc["Vaccine", "icer"] == 50
