"""Amounts by cycle, against arithmetic by hand, ``total``'s backward solver and a textbook."""

import numpy as np
import pandas as pd
import pytest

from hazen_utils import MarkovModel, amounts_by_cycle
from hazen_utils.cases import hiv_therapy
from tests.models.markov.random_markov import random_rewards, random_tables

TRACE = pd.DataFrame({"Well": [1, 0.5, 0.25], "Ill": [0, 0.25, 0.25], "Dead": [0, 0.25, 0.5]})
COST = {"Dead": 0, "Ill": 400, "Well": 100}
DISCOUNT = {"yearly_discount": 0.25, "cycles_per_year": 1}


@pytest.mark.parametrize("cycles", [0, 1, 9])
@pytest.mark.parametrize("rewards_at", ["start", "end", "half-cycle", "weights"])
@pytest.mark.parametrize("discount", [0, 0.035, [0.06, 0.03, 0.01]])
@pytest.mark.parametrize("dicts", [1, 4, 12])
def test_the_entries_sum_to_the_total(cycles, rewards_at, discount, dicts):
    rng = np.random.default_rng([cycles, dicts])
    model = MarkovModel(random_tables(rng, recovery=True, tables=3))
    rewards = [random_rewards(rng, model.states) for _ in range(dicts)]
    rules = {
        "rewards_at": rng.uniform(1, 2, cycles + 1) if rewards_at == "weights" else rewards_at,
        "yearly_discount": discount,
        "cycles_per_year": 2.5,
        "one_off": 7,
    }
    start = {"S0": 0.25, "S1": 0.75}
    amounts = amounts_by_cycle(model.trace(start, cycles), rewards, **rules)
    assert amounts.to_numpy().sum() == pytest.approx(model.total(rewards, start, cycles, **rules))


@pytest.mark.parametrize(
    ("rewards_at", "weights"),
    [("start", [1, 1, 0]), ("end", [0, 1, 1]), ("half-cycle", [0.5, 1, 0.5]), ([1] * 3, [1] * 3)],
)
def test_each_entry_is_a_share_times_a_reward_a_weight_and_a_discount(rewards_at, weights):
    in_full = pd.DataFrame({"Well": [100, 40, 16], "Ill": [0, 80, 64], "Dead": 0}, dtype=float)
    amounts = amounts_by_cycle(TRACE, COST, rewards_at=rewards_at, **DISCOUNT)
    pd.testing.assert_frame_equal(amounts, in_full.mul(weights, axis=0))


def test_the_published_cost_of_monotherapy_for_hiv():
    trace = hiv_therapy.markov_model().trace("A", 20)
    rules = {"rewards_at": "end", "yearly_discount": 0.06, "cycles_per_year": 1}
    amounts = amounts_by_cycle(trace, hiv_therapy.costs(), **rules)
    assert amounts.to_numpy().sum() == pytest.approx(44663.4535637)
    assert amounts.index.name == "cycle"


@pytest.mark.parametrize("dtype", [int, "Int64", object])
def test_numbers_of_patients_give_the_amounts_for_them_all(dtype):
    everyone = amounts_by_cycle((TRACE * 200).astype(int).astype(dtype), COST, one_off=30)
    pd.testing.assert_frame_equal(everyone, 200 * amounts_by_cycle(TRACE, COST, one_off=30))
    assert everyone.loc[0, "Well"] == 200 * 130


@pytest.mark.parametrize(
    "index", [pd.RangeIndex(3), pd.Index([0, 0.08, 0.17]), pd.Index([60, 61, 62], name="age")]
)
def test_labels_decide(index):
    shuffled = TRACE.set_axis(index).iloc[[2, 0, 1], ::-1]
    expected = amounts_by_cycle(TRACE, COST, **DISCOUNT).set_axis(index).iloc[:, ::-1]
    pd.testing.assert_frame_equal(amounts_by_cycle(shuffled, pd.Series(COST), **DISCOUNT), expected)


@pytest.mark.parametrize(
    ("trace", "message"),
    [
        (TRACE.to_numpy(), "must be a DataFrame"),
        (TRACE.iloc[:0], "must be a DataFrame"),
        (TRACE.iloc[1:], "start at 1, but must start at time 0"),
        (TRACE.rename_axis("cycle").iloc[::2], "0 is followed by 2"),
        (TRACE.set_axis([0, 1, 5]), "1 is followed by 5"),
        (pd.concat([TRACE, TRACE]), "0 is followed by 0"),
        (pd.concat({"A": TRACE, "B": TRACE}), "one strategy"),
        (TRACE.rename_axis("cycle").reset_index(), "set_index"),
        (TRACE.set_axis(["Well", "Ill", "Ill"], axis=1), "'Ill' appears twice"),
        (TRACE.assign(Ill=[0, np.nan, 0]), "'Ill' in row 1 of the trace is nan"),
        (TRACE.assign(Ill=[0, "n/a", 0]), "'Ill' in row 1 of the trace is 'n/a'"),
        (TRACE.assign(Ill=[0, 0, -0.1]), "'Ill' in row 2 .* cannot be negative"),
        (TRACE.assign(Cured=0), "reward of state 'Cured' is missing"),
        (TRACE.rename(columns={"Ill": "ill"}), "Did you mean 'ill'"),
    ],
)
def test_a_bad_trace_is_refused(trace, message):
    with pytest.raises(ValueError, match=message):
        amounts_by_cycle(trace, COST)


def test_what_a_trace_cannot_support_is_refused():
    with pytest.raises(ValueError, match="not who moved where"):
        amounts_by_cycle(TRACE, COST, on_transition={("Well", "Ill"): 5})
    with pytest.raises(ValueError, match="'Ill' holds 3 draws"):
        amounts_by_cycle(TRACE, COST | {"Ill": np.array([1.0, 2, 3])})
