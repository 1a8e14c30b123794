"""The arithmetic of the ``economics`` set: a new treatment, compared with usual care."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from hazen_utils.cases import rate_models
from hazen_utils.cases.rate_models import EXACT, Method
from hazen_utils.models.inputs.validation import Array
from hazen_utils.problems.economic_briefs import Case
from hazen_utils.problems.events import changed


@dataclass(frozen=True)
class _Chained(Method):
    """Ask about one event after another, as C1's tree does. Death is a state's last event."""

    death_first: bool = False

    def _probabilities(self, rates: Array) -> Array:
        earlier = rates.sum() - rates.cumsum() if self.death_first else rates.cumsum() - rates
        probabilities: Array = np.exp(-earlier) * -np.expm1(-rates)
        return probabilities


# Of the methods that the brief allows, these are the furthest from the exact answers.
_ROUGHEST = (
    Method(52, events_by_rate=True),
    _Chained(52, events_by_rate=True),
    _Chained(52, death_first=True),
)


class Results(NamedTuple):
    """``bought`` is what the price is multiplied by: the discounted years on a drug, or else 1."""

    cost_usual: float
    qalys_usual: float
    cost_new: float
    qalys_new: float
    icer: float
    price: float
    bought: float

    @property
    def gain(self) -> float:
        return self.qalys_new - self.qalys_usual


@dataclass(frozen=True)
class Appraisal:
    """The treatment is a drug that is ``taken_in`` some states or, if in none, one infusion."""

    case: Case
    hazard_ratio: float
    taken_in: list[str]
    discount: float
    threshold: int
    price: float = 0

    @property
    def treatment(self) -> str:
        return "drug" if self.taken_in else "infusion"

    def results(self, method: Method = EXACT) -> Results:
        case = self.case
        treated = replace(case, events=changed(case.events, case.target.name, self.hazard_ratio))
        cost_usual, qalys_usual = method.totals(self.discount, _model(case))
        care_new, qalys_new = method.totals(self.discount, _model(treated))
        bought = 1.0
        if self.taken_in:
            on_drug = replace(treated, utility={s: s in self.taken_in for s in case.utility})
            _, bought = method.totals(self.discount, _model(on_drug))
        cost_new, gain = care_new + self.price * bought, qalys_new - qalys_usual
        icer = (cost_new - cost_usual) / gain
        price = (self.threshold * gain - (care_new - cost_usual)) / bought
        return Results(cost_usual, qalys_usual, cost_new, qalys_new, icer, price, bought)

    def error_in_cycles(self) -> float:
        """Return the largest error that weekly cycles make, as a share of the exact result."""
        rough = np.array([self.results(method) for method in _ROUGHEST])
        return float(abs(rough / self.results() - 1).max())


def _model(case: Case) -> rate_models.Model:
    def events_in(state: str) -> list[rate_models.Event]:
        own = (event for event in case.events if state in event.moves)
        return [rate_models.Event(e.rate_in(state), e.outcomes_in(state), e.cost) for e in own]

    return {
        state: rate_models.State(case.costs[state], utility, events_in(state))
        for state, utility in case.utility.items()
    }
