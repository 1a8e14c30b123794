"""The equations behind every exact lifetime, in discrete and in continuous time.

For a Markov model they are those of chapter C5, in which Q is the matrix without death:

>>> from hazen_utils import MarkovModel
>>> model = MarkovModel({"Well": {"Well": 0.5, "Ill": 0.25, "Dead": 0.25},
...                      "Ill": {"Ill": 0.75, "Dead": 0.25}, "Dead": {"Dead": 1}})
>>> Q = model.matrix().to_numpy()[:2, :2]
>>> np.linalg.solve(np.eye(2) - Q, [1.0, 0.5]).tolist()
[3.0, 2.0]
>>> model.value({"Well": 1.0, "Ill": 0.5, "Dead": 0.0}).tolist()
[3.0, 2.0, 0.0]

The code below also finds which states to leave out, and solves many draws at once.
"""

from collections.abc import Sequence

import numpy as np

from hazen_utils.models.inputs import slips
from hazen_utils.models.inputs.validation import Array, Marks


def solve_lifetimes(
    flows: Array, rewards: Array, states: Sequence[str], first_draw: int = 0
) -> Array:
    """Solve ``outflow(i) * L(i) = reward(i) + sum of flow(i, j) * L(j)`` for every state.

    ``flows[i, j]`` is the probability a cycle, or the rate, of going from i to j. Staying put
    cancels from both sides, so the diagonal is ignored. Either input may have draws on a first
    axis, and then so does the result. An error counts them from ``first_draw``.
    """
    identity = np.eye(len(states))
    moves = flows * (1 - identity)
    equations = identity * moves.sum(axis=-1, keepdims=True) - moves
    earning = earning_states(moves, rewards, states, first_draw)
    # A state with nothing ahead, such as death, gets the equation L = 0 instead.
    equations = np.where(earning[..., :, None] & earning[..., None, :], equations, identity)
    return solve(equations, earning * rewards)


def solve(equations: Array, right_side: Array) -> Array:
    """Solve linear equations, draw by draw if either input has draws."""
    equations, column = np.broadcast_arrays(equations, right_side[..., None])
    return np.asarray(np.linalg.solve(equations, column[..., :1])[..., 0], dtype=float)


def earning_states(
    flows: Array, rewards: Array, states: Sequence[str], first_draw: int = 0
) -> Marks:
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
            f"The lifetime is infinite{f' in draw {first_draw + draw[0]}' if draw else ''}: "
            f"a patient in {culprits} goes on earning for ever. "
            "Add a way out to a state that earns 0, such as death."
        )
    return earning


def warn_of_endless_earning(links: Array, earns: Marks, states: Sequence[str]) -> None:
    """Warn of a state that earns and has no way out, where a discount keeps the total finite.

    ``links`` marks the moves that were written, even with a 0. A model in which nobody can die is
    left alone: it is an annuity, and has no row to lose.
    """
    final = final_states(links)
    dead = ~links.any(axis=1) & links.any(axis=0) & ~earns
    for position in np.flatnonzero(final & earns).tolist()[:1] if dead.any() else []:
        slips.warn(
            f"A patient who reaches {states[position]!r} never dies, and goes on "
            "earning or paying for ever. Only the discount keeps the total finite. Add that "
            "state's way out. If there should be none, write its move to death with a 0. An amount "
            "that is paid once, as at death, belongs in on_transition."
        )


def reachable(flows: Array) -> Marks:
    """Mark, in row i, the states that a patient can get to from state i, itself included."""
    reached = (flows > 0) | np.eye(flows.shape[-1], dtype=bool)
    for _ in range(flows.shape[-1].bit_length()):  # each squaring doubles the length of path
        reached = reached.astype(float) @ reached > 0
    return reached


def final_states(flows: Array) -> Marks:
    """Mark the states from which, wherever a patient goes, there is a way back."""
    ahead = reachable(flows)
    return np.asarray((ahead <= ahead.T).all(axis=1))


def _can_reach(flows: Array, targets: Marks) -> Marks:
    links, reached = flows > 0, targets
    while True:
        wider: Marks = reached | (links & reached[..., None, :]).any(axis=-1)
        if (wider == reached).all():
            return wider
        reached = wider
