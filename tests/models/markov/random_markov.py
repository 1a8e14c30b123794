"""Seeded Markov models of every kind that the solvers must handle."""

import numpy as np

from hazen_utils import MarkovModel

KINDS = [(recovery, tables) for recovery in (False, True) for tables in (1, 7)]


def random_table(rng, states, recovery, draws=()):
    """Every living state can die; about a third of the other moves are impossible."""
    table = {"Dead": {"Dead": 1.0}}
    for i, state in enumerate(states):
        targets = [s for s in states[0 if recovery else i :] if rng.random() > 0.3] + ["Dead"]
        weights = rng.uniform(0.1, 1, (len(targets), *draws))
        table[state] = dict(zip(targets, weights / weights.sum(axis=0), strict=True))
    return table


def random_tables(rng, recovery, tables, draws=()):
    states = [f"S{i}" for i in range(rng.integers(2, 6))]
    return [random_table(rng, states, recovery, draws) for _ in range(tables)]


def random_rewards(rng, states, draws=None):
    return {state: 0.0 if state == "Dead" else rng.uniform(-0.2, 1, draws) for state in states}


def random_model(seed, recovery, tables):
    rng = np.random.default_rng(seed)
    model = MarkovModel(random_tables(rng, recovery, tables))
    return model, random_rewards(rng, model.states)


def step_by_step(model, start, cycles):
    """The trace by its definition, with none of the library's short cuts."""
    rows = [np.array([float(state == start) for state in model.states])]
    for cycle in range(cycles):
        rows.append(rows[-1] @ model.matrix(cycle).to_numpy())
    return np.array(rows)
