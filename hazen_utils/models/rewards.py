"""Reading what a cohort earns, when it is counted and how it is discounted."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
import pandas as pd

from hazen_utils.models import draws, validation
from hazen_utils.models.draws import Uncertain
from hazen_utils.models.validation import Array

StateRewards: TypeAlias = "Mapping[str, Uncertain] | pd.Series[float]"
RewardsAt: TypeAlias = Literal["start", "end", "half-cycle"] | Sequence[float] | Array

# The part of a cycle's reward that goes to the states in which the cycle ends.
_SHARE_AT_END = {"start": 0.0, "end": 1.0, "half-cycle": 0.5}


@dataclass(frozen=True)
class Rewards:
    """Checked rewards. An array has one number a state, or a row of them for each draw.

    Attributes
    ----------
    by_cycle
        What each state earns in each cycle. The last entry goes on applying.
    share_at_end
        How much of that is counted after the cycle's transitions, the rest being counted before.
    last_row
        What each state earns when time is up, beyond the above.
    on_transition
        What a move earns, by the positions of the states left and reached.
    """

    by_cycle: list[Array]
    share_at_end: float
    last_row: Array
    on_transition: dict[tuple[int, int], Uncertain]

    def draw_shapes(self) -> list[tuple[int, ...]]:
        return [
            *(rewards.shape[:-1] for rewards in [*self.by_cycle, self.last_row]),
            *map(draws.shape_of, self.on_transition.values()),
        ]


def read_rewards(
    rewards: "StateRewards | Sequence[StateRewards]",
    rewards_at: RewardsAt,
    on_transition: Mapping[tuple[str, str], Uncertain],
    states: Sequence[str],
    cycles: int | None,
) -> Rewards:
    """Check the arguments of ``MarkovModel.total`` that say what is earned."""
    if isinstance(rewards, list | tuple) and rewards:
        by_cycle = [_by_state(r, states, f" in cycle {n}") for n, r in enumerate(rewards)]
    else:
        by_cycle = [_by_state(rewards, states, "")]
    moves = _by_move(on_transition, states)
    if isinstance(rewards_at, str):
        validation.known_name(rewards_at, _SHARE_AT_END, "for rewards_at", kind="choice")
        return Rewards(by_cycle, _SHARE_AT_END[rewards_at], np.zeros(len(states)), moves)
    weights = _row_weights(rewards_at, cycles)
    rows = [weight * in_cycle(by_cycle, row) for row, weight in enumerate(weights)]
    return Rewards(rows, 0.0, rows[-1], moves)


def in_cycle(by_cycle: Sequence[Array], cycle: int) -> Array:
    """Return a cycle's entry from a list whose last entry goes on applying."""
    return by_cycle[min(cycle, len(by_cycle) - 1)]


def discount_factor(yearly_discount: float, cycles_per_year: float | None) -> float:
    """Return what 1 is worth if it comes a cycle later."""
    rate = validation.non_negative(yearly_discount, "yearly_discount")
    if rate >= 1:
        raise ValueError(f"yearly_discount is {rate:g}. For {rate:g}% a year, give {rate / 100:g}.")
    if cycles_per_year is None:
        if rate > 0:
            raise ValueError(
                "yearly_discount needs cycles_per_year too: 1 if a cycle is a year, 12 if a month."
            )
        return 1.0
    return float((1 + rate) ** (-1 / validation.positive(cycles_per_year, "cycles_per_year")))


def _by_state(rewards: object, states: Sequence[str], when: str) -> Array:
    given = validation.for_every_state(rewards, states, f"reward{when}")
    numbers = [
        draws.checked(validation.finite_number, reward, f"The reward{when} of {state!r}")
        for state, reward in given.items()
    ]
    return draws.stacked(numbers, f"The rewards{when}")


def _by_move(on_transition: object, states: Sequence[str]) -> dict[tuple[int, int], Uncertain]:
    moves = {}
    for move, reward in validation.labelled(on_transition, "on_transition").items():
        pair: object = move
        if not isinstance(pair, tuple) or len(pair) != 2:
            raise ValueError(f"on_transition has the key {move!r}, not (from state, to state).")
        for state in pair:
            validation.known_name(state, states, "in on_transition")
        moves[states.index(pair[0]), states.index(pair[1])] = draws.checked(
            validation.finite_number, reward, f"The reward on the transition {move!r}"
        )
    return moves


def _row_weights(weights: object, cycles: int | None) -> list[float]:
    if not isinstance(weights, list | tuple | np.ndarray | pd.Series):
        raise ValueError(
            f"rewards_at is {weights!r}, but must be one of {list(_SHARE_AT_END)}, "
            "or a list with a weight for each row of the trace."
        )
    if cycles is None:
        raise ValueError("rewards_at has a weight for each row of the trace, so give cycles too.")
    if len(weights) != cycles + 1:
        raise ValueError(
            f"rewards_at has {len(weights)} weights, but {cycles} cycles need {cycles + 1}: "
            f"one for each row of the trace, from 0 to {cycles}."
        )
    return [validation.non_negative(w, f"The weight of row {n}") for n, w in enumerate(weights)]
