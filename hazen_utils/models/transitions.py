"""Reading a Markov model's transitions from dicts or DataFrames into checked matrices."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from hazen_utils.models import draws, validation
from hazen_utils.models.draws import Uncertain
from hazen_utils.models.validation import Array

Transitions: TypeAlias = Mapping[str, Mapping[str, Uncertain]] | pd.DataFrame


def read_transitions(
    transitions: Transitions | Sequence[Transitions],
) -> tuple[tuple[str, ...], list[Array]]:
    """Return the states, in the order of the first table's rows, and a matrix for each table.

    A table with draws gives a stack of matrices, one a draw.
    """
    if isinstance(transitions, list | tuple):
        tables = {f" in cycle {cycle}": table for cycle, table in enumerate(transitions)}
    else:
        tables = {"": transitions}
    rows = {when: _rows(table, when) for when, table in tables.items()}
    states = tuple(next(iter(rows.values()), ()))
    if not states:
        raise ValueError("A Markov model needs at least one state, but has none.")
    return states, [_matrix(table, states, when) for when, table in rows.items()]


def _rows(table: object, when: str) -> dict[str, Any]:
    if isinstance(table, pd.DataFrame):
        validation.no_repeats(table.index, f"The rows{when}")
        return {state: table.loc[state] for state in table.index}
    if not isinstance(table, Mapping):
        raise ValueError(
            f"The transitions{when} must be a dict of dicts or a DataFrame labelled by state, "
            f"but got {table!r}."
        )
    return dict(table)


def _matrix(rows: dict[str, Any], states: tuple[str, ...], when: str) -> Array:
    for state in rows:
        validation.known_name(state, states, f"among the rows{when}")
    entries: dict[tuple[int, int], Uncertain] = {}
    for i, state in enumerate(states):
        if state not in rows:
            raise ValueError(f"State {state!r} has no row{when}.")
        for target, p in draws.distribution(rows[state], f"from {state!r}{when}").items():
            validation.known_name(
                target, states, f"reached from {state!r}{when} (every state needs its own row)"
            )
            entries[i, states.index(target)] = p
    shape = draws.shape(map(draws.shape_of, entries.values()), f"The probabilities{when}")
    matrix = np.zeros((*shape, len(states), len(states)))
    for (i, j), p in entries.items():
        matrix[..., i, j] = p
    return matrix
