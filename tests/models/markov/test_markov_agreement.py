"""On random models, every way of solving gives the same answer."""

import numpy as np
import pytest

from hazen_utils import MarkovModel
from tests.models.markov.random_markov import (
    KINDS,
    random_model,
    random_rewards,
    random_tables,
    step_by_step,
)

pytestmark = [
    pytest.mark.parametrize(("recovery", "tables"), KINDS),
    pytest.mark.parametrize("seed", range(5)),
]


def test_the_trace_follows_its_definition_and_sums_to_the_cohort(seed, recovery, tables):
    model, _ = random_model(seed, recovery, tables)
    expected = step_by_step(model, "S0", 70)
    for cycles in (0, 1, 2, 5, 6, 7, 8, 63, 64, 70):
        np.testing.assert_allclose(model.trace("S0", cycles), expected[: cycles + 1], rtol=1e-12)
    np.testing.assert_allclose(model.trace("S0", 5000).sum(axis=1), 1, rtol=1e-12)


def test_cohort_iteration_and_exact_solution_agree(seed, recovery, tables):
    model, utility = random_model(seed, recovery, tables)
    for cycles in (3, 10, 600):
        cohort = model.trace("S0", cycles).iloc[:-1].sum() @ list(utility.values())
        assert model.value(utility, cycles)["S0"] == pytest.approx(cohort)
        assert model.value_iteration(utility, cycles).loc[cycles, "S0"] == pytest.approx(cohort)
        assert model.total(utility, "S0", cycles) == pytest.approx(cohort)
    assert model.value(utility)["S0"] == pytest.approx(cohort)
    assert model.total(utility, "S0") == pytest.approx(cohort)


@pytest.mark.parametrize("cycles", [None, 3, 9])
def test_simulation_agrees(seed, recovery, tables, cycles):
    model, utility = random_model(seed, recovery, tables)
    start = {"S0": 0.7, "S1": 0.3}
    totals = model.simulate(utility, start, 20_000, seed, cycles)
    assert abs(totals.mean() - model.total(utility, start, cycles)) < 4 * totals.sem()


@pytest.mark.filterwarnings("ignore:.*a move that cannot happen")
@pytest.mark.parametrize(("rewards_at", "late"), [("start", 0), ("end", 1), ("half-cycle", 0.5)])
def test_every_option_together_agrees_with_a_ledger(seed, recovery, tables, rewards_at, late):
    model, _ = random_model(seed, recovery, tables)
    rng = np.random.default_rng(seed)
    rewards = [random_rewards(rng, model.states) for _ in range(3)]
    moves = {("S0", "Dead"): 7.0, ("S0", "S1"): -2.0, ("S1", "S1"): 0.5}
    position = model.states.index
    trace, ledger = step_by_step(model, "S0", 200), [40.0]
    for t in range(200):
        reward, matrix = list(rewards[min(t, 2)].values()), model.matrix(t).to_numpy()
        before = (1 - late) * trace[t] @ reward
        after = late * trace[t + 1] @ reward + sum(
            trace[t, position(a)] * matrix[position(a), position(b)] * amount
            for (a, b), amount in moves.items()
        )
        ledger.append(ledger[-1] + before / 1.2 ** (t / 4) + after / 1.2 ** ((t + 1) / 4))
    options = {"yearly_discount": 0.2, "cycles_per_year": 4, "one_off": 40, "on_transition": moves}
    for cycles in (0, 1, 2, 5, 13, None):
        total = model.total(rewards, "S0", cycles, rewards_at=rewards_at, **options)
        assert total == pytest.approx(ledger[-1 if cycles is None else cycles], rel=1e-9)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"cycles": 21, "rewards_at": "half-cycle"},
        {"cycles": 3, "rewards_at": [0.2, 1, 3, 0.5]},
        {"yearly_discount": 0.1, "cycles_per_year": 1, "rewards_at": "end"},
    ],
)
def test_draws_together_give_what_each_gives_alone(seed, recovery, tables, options):
    rng = np.random.default_rng(seed)
    # As many draws as states, so that confusing the two axes raises no error by itself.
    count = len(random_tables(np.random.default_rng(seed), recovery, 1)[0])
    transitions = random_tables(rng, recovery, tables, draws=(count,))
    rewards, extra = random_rewards(rng, transitions[0], count), rng.random(count)

    def pick(value, draw):
        if isinstance(value, dict):
            return {key: pick(item, draw) for key, item in value.items()}
        return value[draw] if np.ndim(value) else value

    def total(model_draw, reward_draw):
        amount = extra[reward_draw]
        return MarkovModel([pick(table, model_draw) for table in transitions]).total(
            pick(rewards, reward_draw),
            "S0",
            one_off=amount,
            on_transition={("S0", "Dead"): amount},
            **options,
        )

    every = slice(None)
    assert total(every, every) == pytest.approx([total(n, n) for n in range(count)])
    assert total(0, every) == pytest.approx([total(0, n) for n in range(count)])
    assert total(every, 0) == pytest.approx([total(n, 0) for n in range(count)])
