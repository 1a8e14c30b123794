"""A small model in yearly rates, solved exactly or as a modeller might solve it in cycles.

F2 uses it to show what a choice of method does to the answer, unsound choices included. For real
work use ``StochasticTree.total`` or ``MarkovModel.from_rates``.
"""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from hazen_utils.models.inputs.validation import Array

# How rates that compete become probabilities. Each way allows at most one move in a cycle.
Split: TypeAlias = Literal["shared", "separately", "in order", "in reverse"]


class Event(NamedTuple):
    """A way out of a state. ``to`` shares out its survivors, so for death it is empty."""

    rate: float
    to: dict[str, float]
    cost: float = 0


class State(NamedTuple):
    """A living state, with what a year in it costs and earns."""

    cost: float
    utility: float
    events: list[Event]


# Everyone starts in the first state.
Model: TypeAlias = dict[str, State]


@dataclass(frozen=True)
class Method:
    """How to solve a model. The default is exact: continuous time, for life.

    Attributes
    ----------
    counted_at
        0 counts each cycle at its start, 1 at its end, and 0.5 is the half-cycle correction.
    events_by_rate
        Whether events are paid for as rate times time in the state, in place of moves made.
    horizon
        In years.
    """

    cycles_per_year: int | None = None
    split: Split = "shared"
    counted_at: float = 0.5
    events_by_rate: bool = False
    horizon: float = math.inf

    def totals(self, discount: float, *phases: tuple[float, Model]) -> Array:
        """Return the cost and the QALYs. Each phase is a model and the year in which it ends."""
        totals, cohort, now = np.zeros(2), np.eye(len(phases[0][1]))[0], 0.0
        for end, model in phases:
            years = min(end, self.horizon) - now
            for_life, carried = self._solved(model, discount, years)
            totals += (cohort - cohort @ carried) @ for_life
            cohort, now = cohort @ carried, now + years
            if now >= self.horizon:
                break
        return totals

    def _solved(self, model: Model, discount: float, years: float) -> tuple[Array, Array]:
        """Return each state's lifetime totals, and the discounted moves over ``years``."""
        size, per_year = len(model), self.cycles_per_year
        moves, paid, never = np.zeros((size, size)), np.zeros((size, 2)), np.zeros((size, size))
        yearly = np.array([[state.cost, state.utility] for state in model.values()], dtype=float)
        for row, state in enumerate(model.values()):
            flows = self._flows(np.array([event.rate for event in state.events]))
            for event, flow in zip(state.events, flows, strict=True):
                moves[row] += [flow * event.to.get(name, 0) for name in model]
                moves[row, row] -= flow
                if self.events_by_rate:
                    yearly[row, 0] += event.rate * event.cost
                else:
                    paid[row, 0] += flow * event.cost
        if per_year is None:
            moves -= math.log1p(discount) * np.eye(size)
            carried = _exponential(moves * years) if years < math.inf else never
            return np.linalg.solve(-moves, yearly + paid), carried
        factor = (1 + discount) ** (-1 / per_year)
        step = factor * (np.eye(size) + moves)
        counted = (1 - self.counted_at) * yearly + self.counted_at * step @ yearly
        for_life = np.linalg.solve(np.eye(size) - step, counted / per_year + factor * paid)
        if years == math.inf:
            return for_life, never
        return for_life, np.linalg.matrix_power(step, round(years * per_year))

    def _flows(self, rates: Array) -> Array:
        """Return each event's probability in a cycle, or its rate if there are no cycles."""
        if self.cycles_per_year is None:
            return rates
        rates = rates / self.cycles_per_year
        before = np.cumsum(rates) - rates
        alone = -np.expm1(-rates)
        flows: dict[Split, Array] = {
            "shared": rates / rates.sum() * -math.expm1(-rates.sum()),
            "separately": alone,
            "in order": alone * np.exp(-before),
            "in reverse": alone * np.exp(before + rates - rates.sum()),
        }
        return flows[self.split]


EXACT = Method()


def _exponential(matrix: Array) -> Array:
    from scipy.linalg import expm  # loaded here, because it would slow every first cell

    return np.asarray(expm(matrix))
