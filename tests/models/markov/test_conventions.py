"""Every setting of total() and simulate(), against a plain sum over the trace."""

import numpy as np
import pytest

from hazen_utils import REST, MarkovModel
from tests.models.markov.random_markov import KINDS, random_model, random_rewards, step_by_step

SHARE_AT_END = {"start": 0, "end": 1, "half-cycle": 0.5}


def entry(by_cycle, cycle):
    return by_cycle[min(cycle, len(by_cycle) - 1)]


def worth(rates, years):
    whole = int(years)
    so_far = np.prod([1 + entry(rates, year) for year in range(whole)])
    return 1 / (so_far * (1 + entry(rates, whole)) ** (years - whole))


def by_hand(model, rewards, cycles, rewards_at, yearly_discount, cycles_per_year, **extras):
    rows, states, end = step_by_step(model, "S0", cycles), model.states, SHARE_AT_END[rewards_at]
    total = extras["one_off"]
    for t in range(cycles):
        now, later = (worth(yearly_discount, row / cycles_per_year) for row in (t, t + 1))
        reward = [entry(rewards, t)[state] for state in states]
        total += ((1 - end) * now * rows[t] + end * later * rows[t + 1]) @ reward
        moves = model.transitions(t)
        for (left, reached), amount in entry(extras["on_transition"], t).items():
            total += later * rows[t][states.index(left)] * moves[left].get(reached, 0) * amount
    return total


def random_analysis(seed, kind):
    model, _ = random_model(seed, *kind)
    rng = np.random.default_rng(seed)
    living = {state: row for state, row in model.transitions().items() if state != "Dead"}
    possible = [(state, target) for state, row in living.items() for target in row]
    rewards = [random_rewards(rng, model.states) for _ in range(rng.integers(1, 10))]
    settings = {
        "rewards_at": list(SHARE_AT_END)[seed % 3],
        "yearly_discount": (rng.uniform(0, 0.3, rng.integers(1, 5)) * (seed % 4 > 0)).tolist(),
        "cycles_per_year": rng.choice([0.4, 1, 2.5, 4]),
        "one_off": 2.0,
        "on_transition": [
            {move: rng.uniform(0, 3) for move in possible} for _ in range(rng.integers(1, 10))
        ],
    }
    return model, rewards, settings


@pytest.mark.parametrize("cycles", [0, 1, 5, 30, None])
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(6))
def test_the_cohort_and_the_patients_agree_with_a_plain_sum(seed, kind, cycles):
    model, rewards, settings = random_analysis(seed, kind)
    total = model.total(rewards, "S0", cycles, **settings)
    assert total == pytest.approx(
        by_hand(model, rewards, 0 if cycles == 0 else cycles or 150, **settings)
    )
    patients = model.simulate(rewards, "S0", 20_000, seed, cycles, **settings)
    assert abs(patients.mean() - total) <= 4 * patients.sem() + 1e-12


@pytest.mark.parametrize("cycles", [1, 2, 3, 8, None])
@pytest.mark.parametrize("rewards_at", SHARE_AT_END)
def test_a_patient_whose_path_is_certain_earns_exactly_the_total(rewards_at, cycles):
    path = {"A": {"B": 1}, "B": {"C": 1}, "C": {"C": 1}}
    model = MarkovModel([path | {"A": {"A": 1}}, path])
    rewards = [{"A": 1, "B": 20, "C": 300}] * 3 + [{"A": 4, "B": 50, "C": 600}]
    settings = {
        "rewards_at": rewards_at,
        "yearly_discount": [0.1, 0.2, 0.05],
        "cycles_per_year": 2,
        "on_transition": [{("A", "A"): 7, ("A", "B"): 11}, {("A", "B"): 13, ("B", "C"): 17}],
    }
    patient = model.simulate(rewards, "A", 1, cycles=cycles, **settings)[0]
    assert patient == pytest.approx(model.total(rewards, "A", cycles, **settings), rel=1e-12)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("rewards_at", SHARE_AT_END)
def test_a_conventions_weights_equal_its_name_when_rewards_change(rewards_at, kind):
    model, rewards, settings = random_analysis(1, kind)
    weights = [1 - SHARE_AT_END[rewards_at], *[1] * 11, SHARE_AT_END[rewards_at]]
    by_name, by_weights = (
        model.total(rewards, "S0", 12, **settings | {"rewards_at": at})
        for at in (rewards_at, weights)
    )
    assert len(rewards) > 1
    assert by_name == by_weights


def test_patients_take_weights_too():
    model, utility = random_model(1, True, 7)
    options = {"cycles": 4, "rewards_at": [1 / 3, 4 / 3, 2 / 3, 4 / 3, 1 / 3]}
    patients = model.simulate(utility, "S0", 20_000, seed=1, **options)
    assert abs(patients.mean() - model.total(utility, "S0", **options)) < 4 * patients.sem()


@pytest.mark.parametrize("cycles", [6, None])
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(3))
def test_a_seed_gives_the_same_patients_whatever_they_earn(seed, kind, cycles):
    model, utility = random_model(seed, *kind)
    nothing = dict.fromkeys(model.states, 0)

    def run(rewards, **settings):
        return model.simulate(rewards, "S0", 30_000, seed, cycles, **settings)

    time_in = {state: run(nothing | {state: 1}) for state in model.states if state != "Dead"}
    assert np.allclose(run(utility), sum(utility[s] * time for s, time in time_in.items()))
    deaths = run(nothing, on_transition={(state, "Dead"): 1 for state in time_in})
    halved = run(nothing | dict.fromkeys(time_in, 1), rewards_at="half-cycle")
    assert np.allclose(halved, sum(time_in.values()) - deaths / 2)


def test_a_seed_gives_the_totals_that_it_gave_in_the_first_release():
    model = MarkovModel(
        {"A": {"B": 0.2, "D": 0.1, "A": REST}, "B": {"A": 0.3, "D": 0.1, "B": REST}, "D": {"D": 1}}
    )
    utility = {"A": 1, "B": 0.5, "D": 0}
    assert model.simulate(utility, "A", 8, seed=1).tolist() == [
        8.5,
        6.5,
        12.0,
        3.5,
        1.0,
        7.5,
        4.5,
        3.0,
    ]
    assert model.simulate(utility, "A", 8, seed=1, cycles=6).tolist() == [
        4.0,
        4.5,
        5.0,
        5.5,
        1.0,
        5.5,
        3.5,
        3.0,
    ]


def test_patients_who_never_settle_need_a_horizon_only_if_they_earn():
    model = MarkovModel({"New": {"A": 1}, "A": {"B": 1}, "B": {"A": 1}})
    assert model.simulate({"New": 1, "A": 0, "B": 0}, "New", 2).tolist() == [1, 1]
    with pytest.raises(ValueError, match="Give cycles"):
        model.simulate({"New": 0, "A": 1, "B": 0}, "New", 2, yearly_discount=0.1, cycles_per_year=1)


def test_patients_take_no_draws():
    with pytest.raises(ValueError, match="The rewards hold 2 draws"):
        MarkovModel({"A": {"A": 1}}).simulate({"A": np.ones(2)}, "A", 2, cycles=1)
