"""The equations behind every exact lifetime, in discrete and in continuous time."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from hazen_utils.models.validation import Array


def solve_lifetimes(flows: Array, rewards: Array, states: Sequence[str]) -> Array:
    """Solve ``outflow(i) * L(i) = reward(i) + sum of flow(i, j) * L(j)`` for every state.

    ``flows[i, j]`` is the probability a cycle, or the rate, of going from i to j. Staying put
    cancels from both sides, so the diagonal is ignored. Either input may have draws on a first
    axis, and then so does the result.
    """
    identity = np.eye(len(states))
    moves = flows * (1 - identity)
    equations = identity * moves.sum(axis=-1, keepdims=True) - moves
    earning = earning_states(moves, rewards, states)
    # A state with nothing ahead, such as death, gets the equation L = 0 instead.
    equations = np.where(earning[..., :, None] & earning[..., None, :], equations, identity)
    return solve(equations, earning * rewards)


def solve(equations: Array, right_side: Array) -> Array:
    """Solve linear equations, draw by draw if either input has draws."""
    equations, column = np.broadcast_arrays(equations, right_side[..., None])
    return np.asarray(np.linalg.solve(equations, column[..., :1])[..., 0], dtype=float)


def earning_states(flows: Array, rewards: Array, states: Sequence[str]) -> NDArray[np.bool_]:
    """Mark the states that still have a reward ahead, and refuse rewards that never end."""
    earning = _can_reach(flows, rewards != 0)
    trapped = ~_can_reach(flows, ~earning) & (rewards != 0)
    if trapped.any():
        draw = tuple(np.argwhere(trapped)[0][:-1])  # empty if there are no draws
        earned = np.broadcast_to(rewards, trapped.shape)[draw]
        culprits = ", ".join(
            f"{states[i]!r} ({earned[i]:g})" for i in np.flatnonzero(trapped[draw]).tolist()
        )
        raise ValueError(
            f"The lifetime is infinite{f' in draw {draw[0]}' if draw else ''}: "
            f"a patient in {culprits} goes on earning for ever. "
            "Add a way out to a state that earns 0, such as death."
        )
    return earning


def _can_reach(flows: Array, targets: NDArray[np.bool_]) -> NDArray[np.bool_]:
    links, reached = flows > 0, targets
    while True:
        wider: NDArray[np.bool_] = reached | (links & reached[..., None, :]).any(axis=-1)
        if (wider == reached).all():
            return wider
        reached = wider
