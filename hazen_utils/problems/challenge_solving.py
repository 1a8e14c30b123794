"""A patient of the ``challenges`` set as matrices over the living states, for speed.

A problem is solved again for each known mistake. The tests compare this with the library.
"""

import itertools
import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from hazen_utils.models.inputs.validation import Array
from hazen_utils.problems.challenge_briefs import OTHER_CAUSES, WELL
from hazen_utils.problems.events import DEAD, Events

# The rows of a trace that each convention counts, as the weights of its first and last.
CONVENTIONS = {"start": (1, 0), "end": (0, 1), "half-cycle": (0.5, 0.5)}


def monthly_probability(yearly_rate: float) -> float:
    return -math.expm1(-yearly_rate / 12)


class Solver:
    """The last three arguments are for making mistakes.

    ``chained=False`` forgets that an event can only happen if no earlier one has, and
    ``both_can_start`` lets a healthy patient get two diseases in one month.
    """

    def __init__(
        self,
        events: Events,
        utility: dict[str, float],
        probability: Callable[[float], float] = monthly_probability,
        chained: bool = True,
        both_can_start: bool = False,
    ) -> None:
        self.events, self.place = events, {state: n for n, state in enumerate(utility)}
        self.utility, self.identity = np.array(list(utility.values())), np.eye(len(utility))
        self.matrix = np.zeros_like(self.identity)
        for state, row in self.place.items():
            nothing_yet = 1.0
            for event in (each for each in events if state in each.moves):
                p = probability(event.rate_in(state)) * (nothing_yet if chained else 1)
                nothing_yet -= p
                if event.moves[state] != DEAD:
                    self.matrix[row, self.place[event.moves[state]]] += p * (1 - event.fatal)
            self.matrix[row, row] = nothing_yet
        if both_can_start:
            self._add_second_onset()
        self.lifetime = np.linalg.inv(self.identity - self.matrix)  # the fundamental matrix

    def _add_second_onset(self) -> None:
        onsets = [e for e in self.events if e.moves.get(WELL, DEAD) != DEAD]
        for first, second in itertools.combinations(onsets, 2):
            one = first.moves[WELL]
            if one in second.moves and second.moves[WELL] in first.moves:
                moved = self.matrix[0, self.place[one]] * monthly_probability(second.rate_in(WELL))
                self.matrix[0, self.place[one]] -= moved
                self.matrix[0, self.place[second.moves[one]]] += moved * (1 - second.fatal)

    def after(self, months: int) -> Array:
        return np.linalg.matrix_power(self.matrix, months)

    def months_in(self, months: int | None = None, convention: str = "start") -> Array:
        """Return the months in each state, from each, for life or up to a horizon."""
        first, last = CONVENTIONS[convention]
        end = self.after(months) if months else 0 * self.identity
        all_but_the_last = self.lifetime - self.lifetime @ end
        return np.asarray(all_but_the_last + (first - 1) * self.identity + last * end)

    def years(self, stages: int, ageing: float, keeps_other_causes: bool = False) -> float:
        """Roll back the stochastic tree, with Erlang mortality, to the first state."""
        leaving = ageing * self.identity
        for event in self.events:
            for state, end in event.moves.items():
                rate = event.rate_in(state) * (keeps_other_causes or event.name != OTHER_CAUSES)
                leaving[self.place[state], self.place[state]] += rate
                if end != DEAD:
                    leaving[self.place[state], self.place[end]] -= rate * (1 - event.fatal)
        later, stays = 0 * self.utility, np.linalg.inv(leaving)
        for _ in range(stages):
            later = stays @ (self.utility + ageing * later)
        return float(later[0])


def with_a_path_missed(events: Events) -> Events:
    """Leave out death from other causes wherever a disease can kill."""
    sick = {
        s for e in events for s, end in e.moves.items() if end == DEAD and e.name != OTHER_CAUSES
    }
    return [
        replace(e, moves={s: DEAD for s in e.moves if s not in sick})
        if e.name == OTHER_CAUSES
        else e
        for e in events
    ]
