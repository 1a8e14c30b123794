"""Sick-Sicker by age as one short function, twice: with faults for F4 to find, and without.

The inputs and their source are in ``sick_sicker_by_age``. The faults were planted for this course,
and are not the source's. If you are working through F4, reading on will spoil it.

Both functions need only numpy, because the checks send their source to wherever an answer runs.
"""

from typing import Any

import numpy as np

from hazen_utils.cases.sick_sicker import DISCOUNT, published_weights
from hazen_utils.cases.sick_sicker_by_age import DEATH_RATES, base_case

__all__ = ["inputs", "sound_model", "their_model"]


def inputs() -> dict[str, Any]:
    """Return everything that the two models read, as published."""
    p = {name: x for name, x in base_case().items() if not name.startswith("weibull")}
    return p | {"discount": DISCOUNT, "death_rates": [*DEATH_RATES], "weights": published_weights()}


def their_model(p: dict[str, Any], strategy: str) -> dict[str, Any]:
    """Return the trace, cost and QALYs of one strategy."""
    on_a, on_b = {"Standard care": (0, 0), "A": (1, 0), "B": (0, 1), "AB": (1, 1)}[strategy]
    drugs = on_a * p["c_A"] + on_b * p["c_B"]
    costs = np.array([p["c_healthy"], p["c_sick"] + drugs, p["c_sicker"], 0])
    u_sick = p["u_sick_on_A"] if on_a else p["u_sick"]
    utilities = np.array([p["u_healthy"], u_sick, p["u_sicker"], 0])

    hr = p["hr_worsen_on_B"] if on_b else 1
    fall = 1 - np.exp(-p["r_fall_sick"])
    recover = 1 - np.exp(-p["r_recover"])
    worsen = hr * (1 - np.exp(-p["r_worsen"]))
    moves = np.array([[1 - fall, fall, 0], [recover, 1 - recover - worsen, worsen], [0, 0, 1]])
    hr_die = np.array([1, p["hr_die_sick"], p["hr_die_sicker"]])

    row = np.array([1.0, 0, 0, 0])
    trace, spent, gained = [row], [row @ costs], [row @ utilities]
    for rate in p["death_rates"]:
        dying = row[:3] * (1 - np.exp(-hr_die * rate))
        survivors = row[:3] - dying
        new_cases, deaths = survivors[0] * fall, dying[:2].sum()
        row = np.append(survivors @ moves, row[3] + deaths)
        trace.append(row)
        spent.append(row @ costs + new_cases * p["c_falling_sick"] + row[3] * p["c_dying"])
        gained.append(row @ utilities - new_cases * p["du_falling_sick"])

    years = np.arange(len(trace))
    worth = np.array(p["weights"])[years] / (1 + p["discount"]) ** years
    return {"trace": np.array(trace), "cost": worth @ spent, "qalys": worth @ gained}


def sound_model(p: dict[str, Any], strategy: str) -> dict[str, Any]:
    """Return the trace, cost and QALYs of one strategy."""
    on_a, on_b = {"Standard care": (0, 0), "A": (1, 0), "B": (0, 1), "AB": (1, 1)}[strategy]
    drugs = on_a * p["c_A"] + on_b * p["c_B"]
    costs = np.array([p["c_healthy"], p["c_sick"] + drugs, p["c_sicker"] + drugs, 0])
    u_sick = p["u_sick_on_A"] if on_a else p["u_sick"]
    utilities = np.array([p["u_healthy"], u_sick, p["u_sicker"], 0])

    hr = p["hr_worsen_on_B"] if on_b else 1
    fall = 1 - np.exp(-p["r_fall_sick"])
    recover = 1 - np.exp(-p["r_recover"])
    worsen = 1 - np.exp(-hr * p["r_worsen"])
    moves = np.array([[1 - fall, fall, 0], [recover, 1 - recover - worsen, worsen], [0, 0, 1]])
    hr_die = np.array([1, p["hr_die_sick"], p["hr_die_sicker"]])

    row = np.array([1.0, 0, 0, 0])
    trace, spent, gained = [row], [row @ costs], [row @ utilities]
    for rate in p["death_rates"]:
        dying = row[:3] * (1 - np.exp(-hr_die * rate))
        survivors = row[:3] - dying
        new_cases, deaths = survivors[0] * fall, dying.sum()
        row = np.append(survivors @ moves, row[3] + deaths)
        trace.append(row)
        spent.append(row @ costs + new_cases * p["c_falling_sick"] + deaths * p["c_dying"])
        gained.append(row @ utilities - new_cases * p["du_falling_sick"])

    years = np.arange(len(trace))
    worth = np.array(p["weights"])[years] / (1 + p["discount"]) ** years
    return {"trace": np.array(trace), "cost": worth @ spent, "qalys": worth @ gained}
