"""Amounts on the moves of a model made from rates, in which one cycle can hold several moves.

A patient who falls ill and dies in one cycle is seen only to go from Well to Dead. Paying for every
move means giving that pair the mean of what such patients pay on the way.
"""

import numpy as np

from hazen_utils.models.inputs.draws import Uncertain
from hazen_utils.models.inputs.lifetime import reachable
from hazen_utils.models.inputs.slips import warn
from hazen_utils.models.inputs.validation import ROUNDING_ERROR, Array, Marks
from hazen_utils.models.markov.exponential import exponential
from hazen_utils.models.markov.matrices import (
    Matrix,
    Move,
    as_matrix,
    entries_of,
    in_cycle,
    mean_matrix,
    whole,
)
from hazen_utils.models.markov.rate_tables import Rates, generator
from hazen_utils.models.markov.rewards import Rewards


def with_every_move(rates: Rates, rewards: Rewards) -> list[dict[Move, Uncertain]]:
    """Return, for each cycle, the mean amount of a patient who starts and ends it in each pair."""
    cycles, different = _cycles(rates, rewards)
    found = {}
    for key, (flows, amounts) in different.items():
        chance, paid = _paid(whole(flows), whole(amounts), rates.cycle_length)
        found[key] = entries_of(np.divide(paid, chance, out=np.zeros(paid.shape), where=chance > 0))
    return [found[key] for key in cycles]


def warn_of_unseen_moves(rates: Rates, rewards: Rewards, starts: Marks) -> None:
    """Warn if paying for every move would change what a cycle pays, in the mean of any draws."""
    means = np.array([[*map(mean_matrix, each)] for each in _cycles(rates, rewards)[1].values()])
    flows, amounts = means[:, 0], means[:, 1]
    chance, paid = _paid(flows, amounts, rates.cycle_length)
    seen, every = (chance * amounts).sum(axis=-1), paid.sum(axis=-1)
    visited = reachable(flows.sum(axis=0))[starts].any(axis=0)
    lost = np.abs(seen - every) * visited
    lost[lost <= ROUNDING_ERROR * np.abs(paid).sum(axis=-1)] = 0
    if lost.any():
        worst = np.unravel_index(lost.argmax(), lost.shape)
        warn(
            "With these rates a patient can move more than once in a cycle, but on_transition "
            f"sees only its start and end. A cycle from {rewards.states[worst[1]]!r} pays "
            f"{seen[worst]:.6g} on average, where every move would pay {every[worst]:.6g}. "
            "Give from_rates every_move=True, or every_move=False if you have allowed for this."
        )


def _cycles(rates: Rates, rewards: Rewards) -> tuple[list[object], dict[object, list[Matrix]]]:
    """Return a key for each cycle, and each key's rates and amounts. Lists often repeat a table."""
    count, keys, different = max(len(rates.flows), len(rewards.moves)), list[object](), {}
    for cycle in range(min(count, rewards.cycles or count)):
        flows, moves = in_cycle(rates.flows, cycle), in_cycle(rewards.moves, cycle)
        keys.append((id(flows), id(moves)))
        different[keys[-1]] = [flows, as_matrix(moves, len(rewards.states))]
    return keys, different


def _paid(flows: Array, amounts: Array, time: float) -> tuple[Array, Array]:
    """Return the chance of each start and end, and that chance times the mean amount on the way.

    The second is an integral over the time of each move. One exponential of twice the size gives
    both (Van Loan's method).
    """
    size, unit = flows.shape[-1], np.abs(amounts).max() or 1.0
    own, paying = np.broadcast_arrays(generator(flows, time), time * flows * amounts / unit)
    both = exponential(np.block([[own, paying], [np.zeros(own.shape), own]]))
    chance, paid = both[..., :size, :size], unit * both[..., :size, size:]
    # Staying has no rate, so its amount goes to those who end the cycle where they began it.
    return chance, paid + chance * amounts * np.eye(size)
