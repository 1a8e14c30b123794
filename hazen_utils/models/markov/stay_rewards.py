"""What a simulated patient earns for a whole stay in a state, and for the move that ends it."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from hazen_utils.models.inputs.validation import Array
from hazen_utils.models.markov.rewards import Rewards

Positions: TypeAlias = NDArray[np.int64]


class StayRewards:
    """Rewards in today's value. Times are rows of the trace, with one for each patient.

    A stay is paid as if every one of its cycles ended in the same state, and the move that ends it
    makes up the difference. While rewards change there is a table. After that there is a formula.
    """

    def __init__(self, rewards: Rewards) -> None:
        self.rewards = rewards
        self.horizon = np.inf if rewards.cycles is None else rewards.cycles
        self._steady = int(min(rewards.steady_from, self.horizon))
        self._discount = rewards.discounts[-1]
        cycles, size = range(self._steady + 1), len(rewards.states)
        self._worth = rewards.present_values(len(cycles) + 1)

        self._moves = np.zeros((len(rewards.moves), size, size))
        for cycle, moves in enumerate(rewards.moves):
            for move, amount in moves.items():
                self._moves[cycle][move] = amount
        self._has_moves = bool(self._moves.any())
        self._staying = np.array(
            [
                self._worth[c] * rewards.in_row(c)[:, 0]
                + self._worth[c + 1] * np.diag(self._moves[min(c, len(self._moves) - 1)])
                for c in cycles
            ]
        )
        self._so_far = np.cumsum([np.zeros(size), *self._staying[:-1]], axis=0)
        self.earns = np.asarray(self._staying.any(axis=0) | self._moves.any(axis=(0, 2)))
        if rewards.cycles is not None:
            worth = self._worth_at(np.array(float(rewards.cycles)))
            self.last_row = worth * rewards.in_row(rewards.cycles)[:, 0]

    def for_cycle(self, cycle: int) -> Array:
        """Return what each state earns for staying through one cycle."""
        later = max(0, cycle - self._steady)
        earned: Array = self._staying[cycle - later] * self._discount**later
        return earned

    def for_stay(self, state: Positions, start: Array, end: Array) -> Array:
        steady, discount, early = self._steady, self._discount, np.zeros(1)
        if steady:
            first, last = (np.minimum(row, steady).astype(int) for row in (start, end))
            early = self._so_far[last, state] - self._so_far[first, state]
            start, end = np.maximum(start - steady, 0), np.maximum(end - steady, 0)
        cycles = (
            end - start if discount == 1 else (discount**start - discount**end) / (1 - discount)
        )
        earned: Array = early + self._staying[-1][state] * cycles
        return earned

    def for_ever(self, state: Positions, start: Array) -> Array:
        """Return what a state with no way out earns. Undiscounted, that must come to an end."""
        end = np.maximum(start, self._steady if self._discount == 1 else np.inf)
        return self.for_stay(state, start, end)

    def for_move(self, state: Positions, following: Positions, arrival: Array) -> Array | float:
        if not self._has_moves:
            return 0.0
        cycle = (arrival - 1).clip(0, len(self._moves) - 1).astype(int)
        extra: Array = self._moves[cycle, state, following] - self._moves[cycle, state, state]
        return self._worth_at(arrival) * extra

    def expected_each_cycle(self, matrix: Array) -> Array:
        """Return what each state earns on average, undiscounted, once nothing changes."""
        earned: Array = self.rewards.in_row(self._steady)[:, 0] + (matrix * self._moves[-1]).sum(1)
        return earned

    def _worth_at(self, row: Array) -> Array:
        tabled = np.minimum(row, self._steady)
        worth: Array = self._worth[tabled.astype(int)] * self._discount ** (row - tabled)
        return worth
