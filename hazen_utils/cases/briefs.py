"""The three clinical briefs of F2. Every figure is made up, so there is nothing to replicate.

Costs are in pounds. Each brief is a new dict, which is safe to change. The chapter goes on to
vary the bowel model, so ``bowel_totals`` is here too, and gives that exercise away.
"""

import math
from collections.abc import Sequence
from typing import TypeAlias

from hazen_utils.cases.rate_models import EXACT, Event, Method, SeveralMoves, State

__all__ = ["bowel", "bowel_in_cycles", "ulcer", "valve"]

Brief: TypeAlias = dict[str, float]
Results: TypeAlias = dict[str, float]

COMPARISON = ("cost_without", "qalys_without", "cost_with", "qalys_with", "icer")


def valve() -> Brief:
    """Return the figures for a patient who is waiting for a heart valve."""
    return {
        "operation_rate_per_year": 1.8,
        "waiting_death_rate_per_year": 0.2,
        "waiting_utility": 0.55,
        "waiting_cost_per_month": 400,
        "operation_cost": 18_000,
        "later_death_risk": 0.3,
        "later_death_risk_years": 5,
        "later_utility": 0.8,
        "later_cost_per_year": 500,
        "discount_per_year": 0.035,
    }


def bowel() -> Brief:
    """Return the figures for a relapsing bowel disease, and a drug that prevents flares."""
    return {
        "flare_risk": 0.8,
        "flare_risk_years": 5,
        "remission_rate_per_month": 0.25,
        "surgery_rate_per_year": 0.3,
        "surgery_cost": 14_000,
        "surgery_death_risk": 0.03,
        "death_rate_per_year": 0.015,
        "flare_death_ratio": 3,
        "remission_utility": 0.9,
        "remission_cost_per_year": 600,
        "flare_utility": 0.55,
        "flare_cost_per_month": 900,
        "cured_utility": 0.75,
        "cured_cost_per_year": 1200,
        "drug_cost_per_year": 1500,
        "drug_hazard_ratio": 0.55,
        "discount_per_year": 0.035,
    }


def ulcer() -> Brief:
    """Return the figures for a leg ulcer, and an operation that keeps it healed for a while."""
    return {
        "median_months_to_heal": 10,
        "recurrence_risk": 0.4,
        "recurrence_risk_years": 2,
        "infection_rate_per_year": 0.4,
        "infection_cost": 2500,
        "infection_qalys_lost": 0.02,
        "death_rate_per_year": 0.025,
        "open_utility": 0.5,
        "open_cost_per_month": 300,
        "healed_utility": 0.85,
        "healed_cost_per_year": 150,
        "operation_cost": 4500,
        "operation_hazard_ratio": 0.4,
        "effect_years": 4,
        "discount_per_year": 0.035,
    }


def rate_from(brief: Brief, risk: str) -> float:
    """Return the yearly rate behind the entry ``risk``, which has its period beside it."""
    return -math.log(1 - brief[risk]) / brief[f"{risk}_years"]


def compared(without: Sequence[float], with_it: Sequence[float]) -> Results:
    icer = (with_it[0] - without[0]) / (with_it[1] - without[1])
    return dict(zip(COMPARISON, [*without, *with_it, icer], strict=True))


def bowel_totals(brief: Brief, treated: bool, method: Method = EXACT) -> list[float]:
    death = Event(brief["death_rate_per_year"], {})
    flare = rate_from(brief, "flare_risk") * (brief["drug_hazard_ratio"] if treated else 1)
    survivors = {"Cured": 1 - brief["surgery_death_risk"]}
    model = {
        "Remission": State(
            brief["remission_cost_per_year"] + treated * brief["drug_cost_per_year"],
            brief["remission_utility"],
            [death, Event(flare, {"Flare": 1})],
        ),
        "Flare": State(
            12 * brief["flare_cost_per_month"],
            brief["flare_utility"],
            [
                Event(brief["flare_death_ratio"] * death.rate, {}),
                Event(brief["surgery_rate_per_year"], survivors, brief["surgery_cost"]),
                Event(12 * brief["remission_rate_per_month"], {"Remission": 1}),
            ],
        ),
        "Cured": State(brief["cured_cost_per_year"], brief["cured_utility"], [death]),
    }
    return method.totals(brief["discount_per_year"], model)


def bowel_in_cycles(
    cycles_per_year: int | None, events_by_rate: bool = False, *, several_moves: bool = False
) -> Results:
    """Compare the arms in half-cycle corrected cycles. ``None`` is exact.

    A cycle allows one move at most. With ``several_moves`` it allows any number, and surgery is
    always costed by its rate.
    """
    method = Method(cycles_per_year, events_by_rate)
    if several_moves and cycles_per_year:
        method = SeveralMoves(cycles_per_year)
    return compared(bowel_totals(bowel(), False, method), bowel_totals(bowel(), True, method))
