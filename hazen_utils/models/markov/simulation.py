"""Simulating the patients of a Markov model, many at a time.

It equals the plain loop of chapter C2, give or take chance:

>>> from hazen_utils import MarkovModel
>>> model = MarkovModel({"Alive": {"Alive": 0.75, "Dead": 0.25}, "Dead": {"Dead": 1}})
>>> utility, rows = {"Alive": 1.0, "Dead": 0.0}, model.transitions()
>>> rng, lives = np.random.default_rng(1), []
>>> for patient in range(5000):
...     state, total = "Alive", 0.0
...     while state != "Dead":
...         total += utility[state]
...         state = rng.choice(list(rows[state]), p=list(rows[state].values()))
...     lives.append(total)
>>> print(round(np.mean(lives), 1), round(model.simulate(utility, "Alive", 5000, 1).mean(), 1))
4.0 4.0

The code below moves thousands of patients together, and draws the length of a whole stay at once.
Rewards have no say in what is drawn, so one seed gives the same patients for costs and for QALYs.
"""

from collections.abc import Sequence

import numpy as np

from hazen_utils.models.inputs.lifetime import earning_states, final_states
from hazen_utils.models.inputs.validation import Array, Marks
from hazen_utils.models.markov.rewards import Rewards
from hazen_utils.models.markov.stay_rewards import Positions, StayRewards

# A group's working arrays fit in the processor's cache, so time grows in step with the patients.
GROUP_SIZE = 25_000


def simulate_totals(
    matrices: Sequence[Array], rewards: Rewards, first: Positions, rng: np.random.Generator
) -> Array:
    """Return each patient's total reward, given the position of the state that each starts in."""
    horizon = np.inf if rewards.cycles is None else rewards.cycles
    changing = [_moves(matrix) for matrix in matrices[: int(min(len(matrices) - 1, horizon))]]
    pay = StayRewards(rewards)
    follow = _for_life if rewards.cycles is None else _to_horizon
    totals = []
    for group in np.split(first.copy(), range(GROUP_SIZE, len(first), GROUP_SIZE)):
        earned = np.zeros(len(group))
        for cycle, moves in enumerate(changing):
            earned += pay.for_cycle(cycle)[group]
            # Most patients stay put, and only the rest need a destination.
            leaving = np.flatnonzero(rng.random(len(group)) < moves.sum(axis=1)[group])
            following = _draw_next(moves, group[leaving], rng)
            earned[leaving] += pay.for_move(group[leaving], following, np.array(cycle + 1.0))
            group[leaving] = following
        totals.append(earned + follow(matrices[-1], pay, group, len(changing), rng))
    return np.concatenate(totals) + rewards.one_off


def _for_life(
    matrix: Array, pay: StayRewards, state: Positions, row: int, rng: np.random.Generator
) -> Array:
    """Follow patients, stay by stay, until they reach states that have no way out."""
    moves = _moves(matrix)
    p_leave, final = moves.sum(axis=1).clip(max=1), final_states(moves)
    _refuse_endless_earning(matrix, pay, final & (p_leave > 0))
    earns_for_ever = (final & pay.earns).any()

    totals, active = np.zeros(len(state)), np.arange(len(state))
    now = np.full(len(state), float(row))
    while active.size:
        done = final[state]
        if earns_for_ever:
            totals[active[done]] += pay.for_ever(state[done], now[done])
        active, state, now = active[~done], state[~done], now[~done]
        end = now + rng.geometric(p_leave[state])
        following = _draw_next(moves, state, rng)
        totals[active] += pay.for_stay(state, now, end) + pay.for_move(state, following, end)
        state, now = following, end
    return totals


def _to_horizon(
    matrix: Array, pay: StayRewards, state: Positions, row: int, rng: np.random.Generator
) -> Array:
    """Follow patients, stay by stay, until time is up."""
    moves, horizon = _moves(matrix), pay.horizon
    p_leave = moves.sum(axis=1).clip(max=1)
    # Moves in the very last cycle have their own stream, so that a seed keeps its results.
    (last_moves,) = rng.spawn(1)

    totals, active = np.zeros(len(state)), np.arange(len(state))
    now = np.full(len(state), float(row))
    while active.size:
        leaves, due = p_leave[state] > 0, np.full(len(state), np.inf)
        due[leaves] = now[leaves] + rng.geometric(p_leave[state[leaves]])
        end, following = np.minimum(due, horizon), state.copy()
        going_on = due < horizon
        following[going_on] = _draw_next(moves, state[going_on], rng)
        following[due == horizon] = _draw_next(moves, state[due == horizon], last_moves)
        totals[active] += pay.for_stay(state, now, end) + pay.for_move(state, following, end)
        totals[active[~going_on]] += pay.last_row[following[~going_on]]
        active, state, now = active[going_on], following[going_on], end[going_on]
    return totals


def _refuse_endless_earning(matrix: Array, pay: StayRewards, restless: Marks) -> None:
    states = pay.rewards.states
    if pay.rewards.discounts[-1] == 1:
        earning_states(_moves(matrix), pay.expected_each_cycle(matrix), states)
    for position in np.flatnonzero(restless & pay.earns).tolist():
        raise ValueError(
            f"A patient who reaches {states[position]!r} never stops moving and earning, so "
            "cannot be followed for life. Give cycles, or add a way out such as death."
        )


def _moves(matrix: Array) -> Array:
    moves: Array = matrix - np.diag(np.diag(matrix))
    return moves


def _draw_next(weights: Array, current: Positions, rng: np.random.Generator) -> Positions:
    """Draw each patient's next state, in proportion to the weights in the current state's row."""
    thresholds = weights.cumsum(axis=1)[current]
    draws = rng.random(len(current)) * thresholds[:, -1]
    following: Positions = (thresholds[:, :-1] <= draws[:, None]).sum(axis=1)
    return following
