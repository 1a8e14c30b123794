import numpy as np
import pandas as pd

from hazen_utils import Chance, Outcome


def disease_trees(p):
    def flat(**ends):
        return Chance({end: (chance, Outcome(end)) for end, chance in ends.items()})

    alive = (1 - p["die_other"]) * (1 - p["die_aids"])
    with_both = alive * (1 - p["die_cancer"])
    return {
        "AIDS": flat(
            Dead=1 - alive, AIDS=alive * (1 - p["cancer"]), **{"Cancer + AIDS": alive * p["cancer"]}
        ),
        "Cancer + AIDS": flat(Dead=1 - with_both, **{"Cancer + AIDS": with_both}),
    }


def _matrix(trees):
    states = list(trees)
    matrix = np.zeros((len(states), len(states)))
    for i, state in enumerate(states):
        for end, probability in trees[state].paths():
            matrix[i, states.index(end)] += probability
    return states, matrix


def cohort_lifetime(trees, quality, start, cycles):
    states, matrix = _matrix(trees)
    visits = sum(np.linalg.matrix_power(matrix, n) for n in range(cycles))
    return visits[states.index(start)] @ [quality[state] for state in states]


def simulate_patients(trees, quality, start, patients, rng):
    states, matrix = _matrix(trees)
    rewards = np.array([quality[state] for state in states])
    now, totals = np.full(patients, states.index(start)), np.zeros(patients)
    while (now != states.index("Dead")).any():
        totals += rewards[now]
        now = (matrix.cumsum(axis=1)[now] > rng.random((patients, 1))).argmax(axis=1)
    return totals


def standard_error(totals):
    return pd.Series(totals).sem()
