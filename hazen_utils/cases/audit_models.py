"""Sick-Sicker by age as one short function, twice: with faults for F4 to find, and without.

``audit.inputs`` gives the inputs. The faults were planted for this course, and are not the
source's. If you are working through F4, reading on will spoil it.

This file is sent to wherever an answer runs. So it imports only numpy and the standard library,
and ``sound_model`` shares no line with ``their_model`` or with the answer to Exercise 4.
"""

import math
from typing import Any

import numpy as np

__all__ = ["sound_model", "their_model"]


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
    """Follow the flows of people between named states, and give the trace, cost and QALYs."""
    taken = {"Standard care": "", "A": "A", "B": "B", "AB": "AB"}[strategy]
    pharmacy = sum(p[f"c_{drug}"] for drug in taken)
    states = {  # what a year there costs and earns
        "Healthy": (p["c_healthy"], p["u_healthy"]),
        "Sick": (pharmacy + p["c_sick"], p["u_sick_on_A" if "A" in taken else "u_sick"]),
        "Sicker": (pharmacy + p["c_sicker"], p["u_sicker"]),
        "Dead": (0, 0),
    }
    frailty = {"Healthy": 1, "Sick": p["hr_die_sick"], "Sicker": p["hr_die_sicker"]}
    routes = {
        ("Healthy", "Sick"): p["r_fall_sick"],
        ("Sick", "Healthy"): p["r_recover"],
        ("Sick", "Sicker"): p["r_worsen"],
    }
    if "B" in taken:
        routes["Sick", "Sicker"] = p["hr_worsen_on_B"] * p["r_worsen"]
    chances = {route: -math.expm1(-hazard) for route, hazard in routes.items()}

    people = dict.fromkeys(states, 0.0) | {"Healthy": 1.0}
    history = [(people, 0.0, 0.0)]  # who is where, who has just fallen sick, who has just died
    for hazard in p["death_rates"]:
        left = {state: people[state] * math.exp(-hazard * frailty[state]) for state in frailty}
        buried = sum(people[state] - left[state] for state in left)
        flows = {route: left[route[0]] * chance for route, chance in chances.items()}
        people = left | {"Dead": people["Dead"] + buried}
        for (origin, destination), flow in flows.items():
            people[origin] -= flow
            people[destination] += flow
        history.append((people, flows["Healthy", "Sick"], buried))

    money = health = np.float64(0)
    for year, (people, stricken, buried) in enumerate(history):
        bill = p["c_falling_sick"] * stricken + p["c_dying"] * buried
        benefit = -p["du_falling_sick"] * stricken
        for state, (price, quality) in states.items():
            bill, benefit = bill + price * people[state], benefit + quality * people[state]
        weight, present_value = p["weights"][year], (1.0 + p["discount"]) ** -year
        money += bill * weight * present_value
        health += benefit * weight * present_value
    shares = [[people[state] for state in states] for people, _, _ in history]
    return {"trace": np.array(shares), "cost": money, "qalys": health}
