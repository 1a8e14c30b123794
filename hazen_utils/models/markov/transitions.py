"""Reading a Markov model's transitions from dicts, DataFrames or arrays into checked matrices."""

from collections.abc import Mapping, Sequence
from numbers import Real
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from hazen_utils.models.inputs import validation
from hazen_utils.models.inputs.draws import Uncertain
from hazen_utils.models.inputs.pairing import Pairing
from hazen_utils.models.inputs.validation import PRINTING_ERROR, ROUNDING_ERROR, Array, Rest
from hazen_utils.models.markov.matrices import Matrix, Move, as_matrix
from hazen_utils.models.markov.printed_tables import rows_of

if TYPE_CHECKING:
    import pandas as pd

Transitions: TypeAlias = "Mapping[str, Mapping[str, Uncertain | Rest]] | pd.DataFrame | Array"
Rows: TypeAlias = dict[str, dict[str, Any]]


def read_transitions(
    transitions: "Transitions | Sequence[Transitions]",
    names: Sequence[str] | None,
    normalise: bool,
    pairing: Pairing,
) -> tuple[tuple[str, ...], list[Matrix]]:
    """Return the states, as named or else as the first table has them, and each table's matrix."""
    states = () if names is None else _named_states(names)
    allowed = PRINTING_ERROR if normalise else ROUNDING_ERROR
    tables = by_cycle(transitions)
    matrices: dict[int, Matrix] = {}  # by identity, since a list often repeats one table
    for when, table in tables.items():
        if id(table) not in matrices:
            rows = as_rows(table, states if names is not None else None, when)
            states = states or tuple(rows)
            matrices[id(table)] = _matrix(rows, states, when, allowed, pairing)
    if not states:
        raise ValueError("A Markov model needs at least one state, but has none.")
    return states, [matrices[id(table)] for table in tables.values()]


def by_cycle(tables: Any) -> dict[str, Any]:
    """Return each table under the words that say which it is."""
    if not isinstance(tables, list | tuple) or _is_list_of_rows(tables):
        return {"": tables}
    return {f" in cycle {cycle}": table for cycle, table in enumerate(tables)}


def as_rows(table: Any, states: Sequence[str] | None, when: str, rows_needed: bool = True) -> Rows:
    """Return one table, of probabilities or of rates, as ``{from state: {to state: number}}``."""
    if isinstance(table, np.ndarray) or _is_list_of_rows(table):
        return _array_rows(table, states, when)
    if validation.is_frame(table):
        return rows_of(table, when, rows_needed)
    if not isinstance(table, Mapping):
        raise ValueError(
            f"The transitions{when} must be a dict of dicts, a DataFrame labelled by state or an "
            f"array, or a list with one of those for each cycle, but got {table!r}."
        )
    rows = {}
    for state, row in table.items():
        cells = row.values() if isinstance(row, Mapping) else []
        if validation.is_frame(row) or isinstance(next(iter(cells), None), Mapping):
            raise ValueError(
                f"Under {state!r} there is a whole table, where one state's row should be. For "
                "transitions that change, give a list of tables, whose first is for cycle 0: "
                "[tables[t] for t in sorted(tables)]."
            )
        rows[state] = validation.labelled(row, f"The row from {state!r}{when}")
    return rows


def _is_list_of_rows(table: Any) -> bool:
    row = table[0] if isinstance(table, list | tuple) and table else None
    if isinstance(row, np.ndarray):
        return row.ndim == 1
    return isinstance(row, list | tuple) and all(isinstance(cell, Real | Rest) for cell in row)


def _named_states(names: Sequence[str]) -> tuple[str, ...]:
    if isinstance(names, str | set):
        raise ValueError(f"states is {names!r}, but must be a list of names, in the array's order.")
    states = tuple(names.tolist() if isinstance(names, np.ndarray) else names)
    validation.no_repeats(states, "states")
    return states


def _array_rows(array: Any, states: Sequence[str] | None, when: str) -> Rows:
    if states is None:
        raise ValueError(
            f"The array{when} is not labelled by state. Name its rows and columns, in order: "
            "MarkovModel(array, states=['Well', 'Ill', 'Dead'])."
        )
    cells = array if isinstance(array, np.ndarray) else np.array(array, dtype=object)
    if cells.shape != (len(states), len(states)):
        advice = " For one matrix a cycle, give a list of them." if cells.ndim > 2 else ""
        raise ValueError(
            f"The array{when} has the shape {cells.shape}, but {len(states)} states need "
            f"{(len(states), len(states))}.{advice}"
        )
    return {
        state: {target: cell for target, cell in zip(states, row, strict=True) if cell != 0}
        for state, row in zip(states, cells.tolist(), strict=True)
    }


def _matrix(
    rows: Rows, states: tuple[str, ...], when: str, allowed: float, pairing: Pairing
) -> Matrix:
    position = {state: i for i, state in enumerate(states)}
    for state in rows.keys() - position.keys():
        validation.known_name(state, states, f"among the rows{when}")
    entries: dict[Move, Uncertain] = {}
    for i, state in enumerate(states):
        if state not in rows:
            raise ValueError(f"State {state!r} has no row{when}.")
        try:
            row = pairing.distribution(rows[state], f"from {state!r}{when}", allowed)
        except ValueError as error:
            raise ValueError(f"{error}{_remedy(rows, state)}") from None
        for target, p in row.items():
            if target not in position:
                where = f"reached from {state!r}{when} (every state needs its own row)"
                validation.known_name(target, states, where)
            entries[i, position[target]] = p
    return as_matrix(entries, len(states))


def _remedy(rows: Rows, state: str) -> str:
    """Say what is wrong with the table as a whole, when one of its rows has been refused."""
    if any(isinstance(cell, list | tuple) for cell in rows[state].values()):
        return " For probabilities that change, give a list of tables, one for each cycle."
    if not all(isinstance(cell, Real) for row in rows.values() for cell in row.values()):
        return ""
    targets = {target for row in rows.values() for target in row}
    table = np.array([[row.get(target, 0) for target in targets] for row in rows.values()], float)
    total, columns = sum(rows[state].values()), np.nansum(table, axis=0)
    if np.allclose(np.nansum(table, axis=1), 100, atol=0.5):
        return " The rows sum to 100, so they are percentages: divide the table by 100."
    if 0 < abs(total - 1) <= PRINTING_ERROR + 1e-12:
        return " If that comes of rounding in a printed table, pass normalise=True."
    if len(columns) == len(rows) and np.allclose(columns, 1, atol=PRINTING_ERROR):
        return (
            " The columns sum to 1, so the table is transposed. A row must be the state left, "
            "and a column the state reached: pass table.T."
        )
    if total >= 2 and all(cell % 1 == 0 for cell in rows[state].values()):
        return " If these are counts, divide each row by its total."
    if any(cell < 0 for cell in rows[state].values()) and abs(total) < ROUNDING_ERROR:
        return " The row sums to 0, as rates do: use MarkovModel.from_rates."
    if total < 1 and state not in rows[state]:
        return f" Staying in {state!r} needs a probability too, here {1 - total:.10g}, or REST."
    return ""
