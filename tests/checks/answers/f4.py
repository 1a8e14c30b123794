"""Other tests than the chapter's: tiny horizons, swapped drugs, and a model built of matrices."""

import itertools
import math

import numpy as np

STANDARD = "Standard care"


def trace_passes(trace):
    for row in trace:
        if not math.isclose(sum(row), 1) or not all(0 <= share <= 1 + 1e-9 for share in row):
            return False
    return all(before[-1] <= after[-1] for before, after in itertools.pairwise(trace))


def totals_pass(model, p):
    nothing = {name: 0 for name in p if name.startswith(("c_", "r_", "du_"))}
    # All die in the first year of three.
    doomed = p | nothing | {"death_rates": [100] * 3, "weights": np.ones(4), "discount": 0}
    brief = model(doomed | {"c_dying": 7}, STANDARD)
    endless = model(doomed | {"death_rates": np.zeros(3), "discount": 1}, strategy=STANDARD)
    found = [brief["cost"], brief["qalys"], endless["qalys"]]
    return np.allclose(found, [7, p["u_healthy"], 1.875 * p["u_healthy"]])


def strategies_pass(model, p):
    useless = p | {"u_sick_on_A": p["u_sick"], "hr_worsen_on_B": 1}
    swapped = useless | {"c_A": p["c_B"], "c_B": p["c_A"]}
    free = {name: 0 for name in p if name.startswith("c_")}
    pairs = [
        (model(useless, "AB")["qalys"], model(p, STANDARD)["qalys"]),
        (model(useless, "A")["cost"], model(swapped, "B")["cost"]),
        (model(p | {"u_sick_on_A": p["u_sick"]}, "AB")["qalys"], model(p | free, "B")["qalys"]),
        (
            model(p | free | {"c_A": 1}, "A")["cost"],
            model(p | free | {"c_sick": 1, "c_sicker": 1}, STANDARD)["cost"],
        ),
    ]
    return all(math.isclose(a, b) for a, b in pairs)


def mended_results(p):
    results = {}
    for name in (STANDARD, "A", "B", "AB"):
        drugs = sum(p[f"c_{drug}"] for drug in "AB" if drug in name)
        costs = np.array([p["c_healthy"], p["c_sick"] + drugs, p["c_sicker"] + drugs, 0])
        sick = p["u_sick_on_A" if "A" in name else "u_sick"]
        utilities = np.array([p["u_healthy"], sick, p["u_sicker"], 0])
        worsening = p["r_worsen"] * p["hr_worsen_on_B"] ** ("B" in name)
        rates = np.zeros((4, 4))
        rates[0, 1], rates[1, 0], rates[1, 2] = p["r_fall_sick"], p["r_recover"], worsening
        row = np.eye(4)[0]
        cost, qalys = p["weights"][0] * costs[0], p["weights"][0] * utilities[0]
        for year, rate in enumerate(p["death_rates"], start=1):
            die = -np.expm1(-rate * np.array([1, p["hr_die_sick"], p["hr_die_sicker"], 0]))
            matrix = -np.expm1(-rates) * (1 - die[:, None])
            matrix[:, 3] = die
            matrix += np.diag(1 - matrix.sum(axis=1))
            fell, died, row = row[0] * matrix[0, 1], row @ die, row @ matrix
            worth = p["weights"][year] * (1 + p["discount"]) ** -year
            cost += worth * (row @ costs + fell * p["c_falling_sick"] + died * p["c_dying"])
            qalys += worth * (row @ utilities - fell * p["du_falling_sick"])
        results |= {f"cost of {name}": cost, f"QALYs of {name}": qalys}
    return results
