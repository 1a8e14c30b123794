"""A small model in yearly rates, solved exactly or as a modeller might solve it in cycles.

F2 uses it to show what the length of a cycle does to the answer, unsound lengths included. For real
work use ``StochasticTree.total`` or ``MarkovModel.from_rates``.
"""

import math
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple, TypeAlias

import numpy as np

from hazen_utils.models.inputs.validation import Array
from hazen_utils.models.markov.markov_model import MarkovModel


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
    """How to solve a model for life. The default is exact, in continuous time.

    Attributes
    ----------
    cycles_per_year
        Each cycle allows at most one move, and is half-cycle corrected.
    events_by_rate
        Whether events are paid for as rate times time in the state, in place of moves made.
    """

    cycles_per_year: int | None = None
    events_by_rate: bool = False

    def totals(self, discount: float, model: Model) -> list[float]:
        """Return the cost and the QALYs."""
        for_life, _ = self._solved(model, discount)
        return list(map(float, for_life[0]))

    def _solved(self, model: Model, discount: float) -> tuple[Array, Array]:
        """Return each state's lifetime totals, and the discounted moves: a cycle's, or as rates."""
        size, per_year = len(model), self.cycles_per_year
        moves, paid = np.zeros((size, size)), np.zeros((size, 2))
        yearly = np.array([[state.cost, state.utility] for state in model.values()], dtype=float)
        for row, state in enumerate(model.values()):
            rates = np.array([event.rate for event in state.events])
            flows = rates if per_year is None else self._probabilities(rates / per_year)
            for event, flow in zip(state.events, flows, strict=True):
                moves[row] += [flow * event.to.get(name, 0) for name in model]
                moves[row, row] -= flow
                if self.events_by_rate:
                    yearly[row, 0] += event.rate * event.cost
                else:
                    paid[row, 0] += flow * event.cost
        if per_year is None:
            moves -= math.log1p(discount) * np.eye(size)
            return np.linalg.solve(-moves, yearly + paid), moves
        factor = (1 + discount) ** (-1 / per_year)
        step = factor * (np.eye(size) + moves)
        earned = self._counted(yearly, step @ yearly) / per_year + factor * paid
        return np.linalg.solve(np.eye(size) - step, earned), step

    def _probabilities(self, rates: Array) -> Array:
        """Share out the chance that anything happens in a cycle."""
        return rates / float(rates.sum()) * -math.expm1(-rates.sum())

    def _counted(self, at_start: Array, at_end: Array) -> Array:
        return (at_start + at_end) / 2


@dataclass(frozen=True)
class SeveralMoves(Method):
    """Cycles from ``MarkovModel.from_rates``, half-cycle corrected. Events are costed by rate."""

    cycles_per_year: int = 12

    def totals(self, discount: float, model: Model) -> list[float]:
        per_year = self.cycles_per_year
        rates: dict[str, dict[str, float]] = {name: {} for name in model}
        costs, qalys = {"Dead": 0.0}, {"Dead": 0.0}
        for name, state in model.items():
            for event in state.events:
                for end, share in (event.to | {"Dead": 1 - sum(event.to.values())}).items():
                    rates[name][end] = rates[name].get(end, 0) + share * event.rate
            costs[name] = (state.cost + sum(e.rate * e.cost for e in state.events)) / per_year
            qalys[name] = state.utility / per_year
        total = partial(
            MarkovModel.from_rates(rates, cycle_length=1 / per_year).total,
            start=next(iter(model)),
            rewards_at="half-cycle",
            yearly_discount=discount,
            cycles_per_year=per_year,
        )
        return [float(total(costs)), float(total(qalys))]


EXACT = Method()
