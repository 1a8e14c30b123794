"""What a Markov model's patients earn, and when it is counted."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypeVar

import numpy as np

from hazen_utils.models.inputs import slips, validation
from hazen_utils.models.inputs.discounting import discount_factors
from hazen_utils.models.inputs.draws import Uncertain
from hazen_utils.models.inputs.pairing import Pairing
from hazen_utils.models.inputs.validation import Array
from hazen_utils.models.markov.matrices import Move, in_cycle

if TYPE_CHECKING:
    import pandas as pd

StateRewards: TypeAlias = "Mapping[str, Uncertain] | pd.Series[float]"
MoveRewards: TypeAlias = Mapping[tuple[str, str], Uncertain]
RewardsAt: TypeAlias = Literal["start", "end", "half-cycle"] | Sequence[float] | Array
T = TypeVar("T")

# The part of a cycle's reward that goes to the states in which the cycle ends.
_SHARE_AT_END = {"start": 0.0, "end": 1.0, "half-cycle": 0.5}


class Rewards:
    """The arguments of ``MarkovModel.total`` that say what is earned, checked.

    Attributes
    ----------
    by_cycle, moves, discounts
        For each cycle: what each state earns, with a column a draw; what each move earns; and
        what 1 at its end is worth at its start. The last entry of each goes on applying.
    """

    def __init__(
        self,
        states: Sequence[str],
        pairing: Pairing,
        rewards: "StateRewards | Sequence[StateRewards]",
        cycles: int | None = None,
        rewards_at: RewardsAt = "start",
        yearly_discount: float | Sequence[float] = 0.0,
        cycles_per_year: float | None = None,
        one_off: Uncertain = 0.0,
        on_transition: MoveRewards | Sequence[MoveRewards] | None = None,
    ) -> None:
        self.states, self.pairing = states, pairing
        self.cycles = None if cycles is None else validation.whole_number(cycles, "cycles")
        self.by_cycle = _each_cycle(self._by_state, rewards)
        self.moves = _each_cycle(self._by_move, {} if on_transition is None else on_transition)
        self.discounts = discount_factors(yearly_discount, cycles_per_year)
        self.cycles_per_year = cycles_per_year
        self.could_change_with_time = list(pairing.columns)
        self.one_off = pairing.read(validation.finite_number, one_off, "one_off")
        self._share_at_end, self._weights = _counting(rewards_at, self.cycles)
        if self._weights:
            self._warn_of_misused_weights()

    @property
    def steady_from(self) -> int:
        """The first row of the trace from which nothing changes, until time is up."""
        return max(
            len(self.by_cycle) - (self._share_at_end == 0),
            *(len(changing) - 1 for changing in (self.moves, self.discounts, self._weights)),
        )

    def in_row(self, row: int) -> Array:
        """Return what each state earns in a row of the trace, before discounting."""
        if self._weights:
            return self._weights[row] * in_cycle(self.by_cycle, row)
        # A row ends one cycle and starts the next, and earns its share of each.
        ending = self._share_at_end if row > 0 else 0.0
        starting = 1 - self._share_at_end if row != self.cycles else 0.0
        earned = starting * in_cycle(self.by_cycle, row)
        return earned + ending * in_cycle(self.by_cycle, row - 1) if ending else earned

    def present_values(self, rows: int) -> Array:
        """Return what 1 in each of the trace's first ``rows`` rows is worth at time 0."""
        factors = [in_cycle(self.discounts, cycle) for cycle in range(rows - 1)]
        return np.array([1.0, *factors]).cumprod()

    def _by_state(self, rewards: object, when: str) -> Array:
        given = validation.for_every_state(rewards, self.states, f"reward{when}")
        numbers = [
            self.pairing.read(validation.finite_number, reward, f"The reward{when} of {state!r}")
            for state, reward in given.items()
        ]
        if not any(isinstance(number, np.ndarray) for number in numbers):
            return np.array(numbers)[:, None]
        return np.stack(np.broadcast_arrays(*numbers))

    def _by_move(self, on_transition: object, when: str) -> dict[Move, Uncertain]:
        moves = {}
        for move, reward in validation.labelled(on_transition, f"on_transition{when}").items():
            pair: object = move
            if not isinstance(pair, tuple) or len(pair) != 2:
                raise ValueError(
                    f"on_transition{when} has the key {move!r}, not (from state, to state)."
                )
            for state in pair:
                validation.known_name(state, self.states, f"in on_transition{when}")
            moves[self.states.index(pair[0]), self.states.index(pair[1])] = self.pairing.read(
                validation.finite_number, reward, f"The reward{when} on the transition {move!r}"
            )
        return moves

    def _warn_of_misused_weights(self) -> None:
        inner = np.array(self._weights[1:-1])
        falling = len(inner) > 1 and inner[0] <= 1 and (np.diff(inner) < 0).all()
        if falling and any(self.moves):
            slips.warn(
                "The weights in rewards_at look like discount factors, but weights do not apply "
                "to on_transition. Give yearly_discount instead, as a list if the rate changes."
            )
        changing = any((each != self.by_cycle[0]).any() for each in self.by_cycle[1:])
        if changing and self._weights[0] < 1 and len(self.by_cycle) < len(self._weights):
            slips.warn(
                "With these weights, row t earns entry t of the rewards, so the cycle before a "
                "change is not paid in full. Use rewards_at='half-cycle', or give a dict for each "
                f"of the {len(self._weights)} rows."
            )


def _each_cycle(read: Callable[[object, str], T], given: object) -> list[T]:
    if isinstance(given, list | tuple) and given:
        return [read(entry, f" in cycle {cycle}") for cycle, entry in enumerate(given)]
    return [read(given, "")]


def _counting(rewards_at: object, cycles: int | None) -> tuple[float, list[float]]:
    """Return a convention's share at the end, or else weights that are no named convention."""
    if isinstance(rewards_at, str):
        validation.known_name(rewards_at, _SHARE_AT_END, "for rewards_at", kind="choice")
        return _SHARE_AT_END[rewards_at], []
    weights = _row_weights(rewards_at, cycles)
    for share in _SHARE_AT_END.values():
        if cycles and weights == [1 - share, *[1] * (cycles - 1), share]:
            return share, []
    return 0.0, weights


def _row_weights(weights: Any, cycles: int | None) -> list[float]:
    if not (isinstance(weights, list | tuple | np.ndarray) or validation.is_series(weights)):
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
