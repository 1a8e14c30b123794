"""The equations behind every exact lifetime, in discrete and in continuous time."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from hazen_utils.models.validation import Array


def solve_lifetimes(flows: Array, rewards: Array, states: Sequence[str]) -> Array:
    """Solve ``outflow(i) * L(i) = reward(i) + sum of flow(i, j) * L(j)`` for every state.

    ``flows[i, j]`` is the probability a cycle, or the rate, of going from i to j. Staying put
    cancels from both sides, so the diagonal is ignored.
    """
    moves = flows - np.diag(np.diag(flows))
    equations = np.diag(moves.sum(axis=1)) - moves
    earning = earning_states(moves, rewards, states)
    lifetimes = np.zeros(len(states))
    lifetimes[earning] = np.linalg.solve(equations[np.ix_(earning, earning)], rewards[earning])
    return lifetimes


def earning_states(flows: Array, rewards: Array, states: Sequence[str]) -> NDArray[np.bool_]:
    """Mark the states that still have a reward ahead, and refuse rewards that never end."""
    earning = _can_reach(flows, rewards != 0)
    trapped = ~_can_reach(flows, ~earning) & (rewards != 0)
    if trapped.any():
        culprits = ", ".join(f"{s!r} ({rewards[i]:g})" for i, s in enumerate(states) if trapped[i])
        raise ValueError(
            f"The lifetime is infinite: a patient in {culprits} goes on earning for ever. "
            "Add a way out to a state that earns 0, such as death."
        )
    return earning


def _can_reach(flows: Array, targets: NDArray[np.bool_]) -> NDArray[np.bool_]:
    reached = targets
    while True:
        wider = reached | (flows[:, reached] > 0).any(axis=1)
        if (wider == reached).all():
            return reached
        reached = wider
