"""F2's briefs as models, and the many ways in which a learner might solve one.

The bowel's model is in ``hazen_utils.cases.briefs``, because the chapter calls it.
"""

import math
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from hazen_utils.cases import rate_models
from hazen_utils.cases.briefs import Brief, rate_from
from hazen_utils.cases.rate_models import Event, Model, State
from hazen_utils.models.inputs.validation import Array

# How rates that compete become probabilities. Each way allows at most one move in a cycle.
Split: TypeAlias = Literal["shared", "separately", "in order", "in reverse"]


@dataclass(frozen=True)
class Method(rate_models.Method):
    """The choices that the chapter shows, and those that it leaves to the learner.

    Attributes
    ----------
    counted_at
        0 counts each cycle at its start, 1 at its end, and 0.5 is the half-cycle correction.
    horizon
        In years.
    immortal
        A state in which, by mistake, nobody dies.
    start
        The place of the state in which everyone starts.
    """

    split: Split = "shared"
    counted_at: float = 0.5
    horizon: float = math.inf
    immortal: str = ""
    start: int = 0

    def totals(self, discount: float, model: Model) -> list[float]:
        return self.in_phases(discount, (math.inf, model))

    def in_phases(self, discount: float, *phases: tuple[float, Model]) -> list[float]:
        """Return the cost and the QALYs. Each phase is the year in which it ends, and its model."""
        totals, cohort, now = np.zeros(2), np.eye(len(phases[0][1]))[self.start], 0.0
        for end, model in phases:
            years = min(end, self.horizon) - now
            if state := model.get(self.immortal):
                events = [event for event in state.events if event.to]
                model = model | {self.immortal: state._replace(events=events)}
            for_life, moves = self._solved(model, discount)
            left = cohort @ self._over(years, moves)
            totals += (cohort - left) @ for_life
            cohort, now = left, now + years
            if now >= self.horizon:
                break
        return list(map(float, totals))

    def _over(self, years: float, moves: Array) -> Array:
        if years == math.inf:
            return np.zeros_like(moves)
        if self.cycles_per_year:
            return np.linalg.matrix_power(moves, round(years * self.cycles_per_year))
        from scipy.linalg import expm  # loaded here, so that reading the keys stays quick

        return np.asarray(expm(moves * years))

    def _probabilities(self, rates: Array) -> Array:
        before, alone = np.cumsum(rates) - rates, -np.expm1(-rates)
        by_split: dict[Split, Array] = {
            "shared": super()._probabilities(rates),
            "separately": alone,
            "in order": alone * np.exp(-before),
            "in reverse": alone * np.exp(before + rates - rates.sum()),
        }
        return by_split[self.split]

    def _counted(self, at_start: Array, at_end: Array) -> Array:
        return (1 - self.counted_at) * at_start + self.counted_at * at_end


EXACT = Method()


def valve_totals(brief: Brief, method: Method = EXACT) -> list[float]:
    operation = Event(brief["operation_rate_per_year"], {"Later": 1}, brief["operation_cost"])
    model = {
        "Waiting": State(
            12 * brief["waiting_cost_per_month"],
            brief["waiting_utility"],
            [Event(brief["waiting_death_rate_per_year"], {}), operation],
        ),
        "Later": State(
            brief["later_cost_per_year"],
            brief["later_utility"],
            [Event(rate_from(brief, "later_death_risk"), {})],
        ),
    }
    return method.totals(brief["discount_per_year"], model)


def ulcer_states(brief: Brief, ratio: float, suffix: str = "") -> Model:
    """Return the living states under a hazard ratio, with ``suffix`` after each one's name."""
    death, infections = Event(brief["death_rate_per_year"], {}), brief["infection_rate_per_year"]
    is_open, is_healed = f"Open{suffix}", f"Healed{suffix}"
    return {
        is_open: State(
            12 * brief["open_cost_per_month"] + infections * brief["infection_cost"],
            brief["open_utility"] - infections * brief["infection_qalys_lost"],
            [death, Event(12 * math.log(2) / brief["median_months_to_heal"], {is_healed: 1})],
        ),
        is_healed: State(
            brief["healed_cost_per_year"],
            brief["healed_utility"],
            [death, Event(ratio * rate_from(brief, "recurrence_risk"), {is_open: 1})],
        ),
    }


def ulcer_totals(brief: Brief, treated: bool, method: Method = EXACT) -> list[float]:
    at_first = ulcer_states(brief, brief["operation_hazard_ratio"] if treated else 1)
    cost, qalys = method.in_phases(
        brief["discount_per_year"],
        (brief["effect_years"], at_first),
        (math.inf, ulcer_states(brief, 1)),
    )
    return [cost + treated * brief["operation_cost"], qalys]
