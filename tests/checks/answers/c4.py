import numpy as np
import pandas as pd


def transition_matrix(steps, states):
    return pd.DataFrame(steps).T.reindex(index=states, columns=states).fillna(0)


def cohort_trace(matrix, start, cycles):
    return [list(start @ np.linalg.matrix_power(matrix, n)) for n in range(cycles + 1)]


def quality_months(trace, quality):
    return [sum(row[i] * factor for row in trace[:-1]) for i, factor in enumerate(quality)]


def strategy_matrix(inputs, strategy):
    ratio, bleed = {
        "Usual care": (1, 0),
        "Drug": (inputs["hazard_ratio"], inputs["fatal_bleed"]),
    }[strategy]
    escape = (1 - inputs["attack_in_5_years"]) ** (ratio / 5)
    other, first, later = (
        inputs[f"die_{k}"] for k in ("before_attack", "first_year", "later_years")
    )
    deaths = np.array([other + (1 - other) * bleed, first, later, 1])
    survivors = np.array([[escape, 1 - escape, 0], [0, 0, 1], [0, 0, 1], [0, 0, 0]])
    return np.column_stack([survivors * (1 - deaths[:, None]), deaths]).tolist()
