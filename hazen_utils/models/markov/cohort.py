"""A cohort's trace and its total reward.

Both equal the plain loop of chapter C4:

>>> from hazen_utils import MarkovModel
>>> model = MarkovModel({"Alive": {"Alive": 0.75, "Dead": 0.25}, "Dead": {"Dead": 1}})
>>> P, reward = model.matrix().to_numpy(), np.array([1.0, 0.0])
>>> cohort, total = np.array([1.0, 0.0]), 0.0
>>> for cycle in range(4):
...     total += cohort @ reward
...     cohort = cohort @ P
>>> print(cohort, total)
[0.31640625 0.68359375] 2.734375
>>> print(model.trace("Alive", 4).to_numpy()[4], model.total({"Alive": 1, "Dead": 0}, "Alive", 4))
[0.31640625 0.68359375] 2.734375

The code below takes a short cut once the inputs stop changing. Squaring a one-cycle matrix gives
the matrix for 2 cycles, then 4, then 8, so a thousand cycles take ten steps.
"""

from collections.abc import Sequence

import numpy as np

from hazen_utils.models.inputs.lifetime import solve, solve_lifetimes
from hazen_utils.models.inputs.validation import Array
from hazen_utils.models.markov.matrices import DrawnMatrix, Matrix, in_cycle
from hazen_utils.models.markov.rewards import Rewards

# The short cut needs each draw's whole matrix. This many numbers at a time keeps memory flat.
_NUMBERS_AT_ONCE = 1_000_000


def trace_rows(matrices: Sequence[Array], start: Array, cycles: int) -> Array:
    """Return the share of the cohort in each state, in rows 0 to ``cycles``."""
    rows = np.empty((cycles + 1, len(start)))
    rows[0] = start
    changing = min(len(matrices) - 1, cycles)
    for cycle in range(changing):
        rows[cycle + 1] = rows[cycle] @ matrices[cycle]

    steady, jump, known = rows[changing:], matrices[-1], 1
    while known < len(steady):
        more = min(known, len(steady) - known)
        steady[known : known + more] = steady[:more] @ jump  # each row, `known` cycles later
        jump, known = jump @ jump, 2 * known
    return rows


def expected_totals(matrices: Sequence[Matrix], rewards: Rewards, draws: tuple[int, ...]) -> Array:
    """Return the total from each state, with a row for each state and a column for each draw.

    This is the value iteration of chapter C6, with what comes a cycle later discounted.
    """

    def roll_back(cycle: int, later: Array) -> Array:
        matrix = in_cycle(matrices, cycle)
        ahead = matrix @ later
        for move, amount in in_cycle(rewards.moves, cycle).items():
            ahead[move[0]] += matrix[move] * amount
        return rewards.in_row(cycle) + in_cycle(rewards.discounts, cycle) * ahead

    cycles, nothing = rewards.cycles, np.zeros((len(rewards.states), *(draws or [1])))
    values = nothing if cycles is None else nothing + rewards.in_row(cycles)
    changing = max(len(matrices) - 1, rewards.steady_from)
    if cycles is not None and cycles - changing < len(rewards.states):
        changing = cycles  # too few are left for the short cut to be shorter
    else:
        each_cycle = roll_back(changing, nothing)
        left = None if cycles is None else cycles - changing
        values = _steady(matrices[-1], each_cycle.T, values.T, left, rewards, bool(draws)).T
    for cycle in reversed(range(changing)):
        values = roll_back(cycle, values)
    return values


def _steady(
    matrix: Matrix, earned: Array, last: Array, cycles: int | None, rewards: Rewards, drawn: bool
) -> Array:
    """Return the totals over cycles that are all alike. Here each row is a draw."""
    discount, size = rewards.discounts[-1], len(rewards.states)
    totals, at_once = np.empty(earned.shape), max(1, _NUMBERS_AT_ONCE // size**2)
    for first in range(0, len(earned), at_once):
        some = slice(first, first + at_once)
        jump = discount * (matrix.stack(some) if isinstance(matrix, DrawnMatrix) else matrix)
        each_cycle = earned[some] if drawn else earned[0]
        if cycles is not None:
            totals[some] = _repeated(jump, each_cycle, last[some], cycles)
        elif discount == 1:
            totals[some] = solve_lifetimes(jump, each_cycle, rewards.states, first)
        else:
            totals[some] = solve(np.eye(size) - jump, each_cycle)
    return totals


def _repeated(jump: Array, earned: Array, values: Array, cycles: int) -> Array:
    """Apply ``values = earned + jump @ values`` many times, in blocks of 1, 2, 4... cycles."""
    while cycles:
        if cycles % 2:
            values = earned + _times(jump, values)
        cycles //= 2
        if cycles:
            earned, jump = earned + _times(jump, earned), jump @ jump
    return values


def _times(matrix: Array, vector: Array) -> Array:
    """Return ``matrix @ vector``, draw by draw if either has draws."""
    product: Array = np.einsum("...ij,...j->...i", matrix, vector)
    return product
