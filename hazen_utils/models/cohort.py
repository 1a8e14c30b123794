"""A cohort's trace and its total reward, without a step for each of many identical cycles.

Squaring a one-cycle matrix gives the matrix for 2 cycles, then 4, then 8, so a thousand cycles
take ten steps. Cycles are only taken one at a time while the inputs are still changing.
"""

from collections.abc import Sequence

import numpy as np

from hazen_utils.models.lifetime import solve, solve_lifetimes
from hazen_utils.models.rewards import Rewards, in_cycle
from hazen_utils.models.validation import Array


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


def expected_totals(
    matrices: Sequence[Array],
    rewards: Rewards,
    states: Sequence[str],
    cycles: int | None,
    discount: float,
) -> Array:
    """Return the total from each state, or a row of totals for each draw.

    This is value iteration, with everything that comes a cycle later multiplied by ``discount``.
    """

    def roll_back(cycle: int, later: Array) -> Array:
        matrix, reward = in_cycle(matrices, cycle), in_cycle(rewards.by_cycle, cycle)
        at_end = _times(matrix, rewards.share_at_end * reward + later)
        for (left, reached), amount in rewards.on_transition.items():
            at_end = at_end + np.multiply.outer(matrix[..., left, reached] * amount, unit[left])
        return (1 - rewards.share_at_end) * reward + discount * at_end

    unit = np.eye(len(states))
    changing = max(len(matrices), len(rewards.by_cycle)) - 1
    each_cycle = roll_back(changing, np.zeros(len(states)))
    if cycles is None:
        values = _for_ever(matrices[-1], each_cycle, states, discount)
    else:
        changing = min(changing, cycles)
        values = _repeated(discount * matrices[-1], each_cycle, rewards.last_row, cycles - changing)
    for cycle in reversed(range(changing)):
        values = roll_back(cycle, values)
    return values


def _repeated(jump: Array, earned: Array, values: Array, cycles: int) -> Array:
    """Apply ``values = earned + jump @ values`` many times, in blocks of 1, 2, 4... cycles."""
    while cycles:
        if cycles % 2:
            values = earned + _times(jump, values)
        cycles //= 2
        if cycles:
            earned, jump = earned + _times(jump, earned), jump @ jump
    return values


def _for_ever(matrix: Array, earned: Array, states: Sequence[str], discount: float) -> Array:
    if discount == 1:
        return solve_lifetimes(matrix, earned, states)
    return solve(np.eye(len(states)) - discount * matrix, earned)


def _times(matrix: Array, vector: Array) -> Array:
    """Return ``matrix @ vector``, draw by draw if either has draws."""
    product: Array = np.einsum("...ij,...j->...i", matrix, vector)
    return product
