"""Simulating the patients of a Markov model, many at a time."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from hazen_utils.models.lifetime import earning_states
from hazen_utils.models.validation import Array

# A group's working arrays fit in the processor's cache, so time grows in step with the patients.
GROUP_SIZE = 25_000


def simulate_totals(
    matrices: Sequence[Array],
    rewards: Array,
    states: Sequence[str],
    current: NDArray[np.int64],
    horizon: float,
    rng: np.random.Generator,
) -> Array:
    """Return each patient's total reward, given the index of the state that each starts in."""
    changing = matrices[: int(min(len(matrices) - 1, horizon))]
    moves_by_cycle = [matrix - np.diag(np.diag(matrix)) for matrix in changing]
    cycles_left = horizon - len(changing)
    totals = []
    for group in np.split(current.copy(), range(GROUP_SIZE, len(current), GROUP_SIZE)):
        earned = np.zeros(len(group))
        for moves in moves_by_cycle:
            earned += rewards[group]
            # Most patients stay put, and only the rest need a destination.
            leaving = np.flatnonzero(rng.random(len(group)) < moves.sum(axis=1)[group])
            group[leaving] = _draw_next(moves, group[leaving], rng)
        earned += _stay_by_stay(matrices[-1], rewards, states, group, cycles_left, rng)
        totals.append(earned)
    return np.concatenate(totals)


def _stay_by_stay(
    matrix: Array,
    rewards: Array,
    states: Sequence[str],
    current: NDArray[np.int64],
    horizon: float,
    rng: np.random.Generator,
) -> Array:
    """While the matrix is constant, a whole stay in a state is one geometric draw."""
    moves = matrix - np.diag(np.diag(matrix))
    p_leave = moves.sum(axis=1).clip(max=1)
    if np.isinf(horizon):
        earning = earning_states(moves, rewards, states)
    else:
        earning = np.ones(len(states), dtype=bool)

    totals = np.zeros(len(current))
    cycles_left = np.full(len(current), float(horizon))
    active = np.flatnonzero(earning[current])
    current = current[active]
    while active.size:
        stay = cycles_left[active]
        leaves = p_leave[current] > 0
        stay[leaves] = np.minimum(stay[leaves], rng.geometric(p_leave[current[leaves]]))
        totals[active] += stay * rewards[current]
        cycles_left[active] -= stay

        has_time = cycles_left[active] > 0
        active, current = active[has_time], _draw_next(moves, current[has_time], rng)
        active, current = active[earning[current]], current[earning[current]]
    return totals


def _draw_next(
    weights: Array, current: NDArray[np.int64], rng: np.random.Generator
) -> NDArray[np.int64]:
    """Draw each patient's next state, in proportion to the weights in the current state's row."""
    thresholds = weights.cumsum(axis=1)[current]
    draws = rng.random(len(current)) * thresholds[:, -1]
    following: NDArray[np.int64] = (thresholds[:, :-1] <= draws[:, None]).sum(axis=1)
    return following
