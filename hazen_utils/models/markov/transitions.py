"""Reading a Markov model's transitions from dicts, DataFrames or arrays into checked matrices."""

from collections.abc import Mapping, Sequence
from numbers import Real
from os import PathLike
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import numpy as np

from hazen_utils.models.inputs import slips, validation
from hazen_utils.models.inputs.draws import Uncertain
from hazen_utils.models.inputs.pairing import Pairing
from hazen_utils.models.inputs.validation import PRINTING_ERROR, REST, ROUNDING_ERROR, Array, Rest
from hazen_utils.models.markov.large_tables import QuickReader
from hazen_utils.models.markov.matrices import Matrix, Move, as_matrix
from hazen_utils.models.markov.printed_tables import Rows, Table, read_frame, warn_of_gaps
from hazen_utils.models.markov.rounding import NOT_ROUNDING, rounding_explains

if TYPE_CHECKING:
    import pandas as pd

Transitions: TypeAlias = "Mapping[str, Mapping[str, Uncertain | Rest]] | pd.DataFrame | Array"
_CELLS = (float, np.ndarray)  # far quicker to test for than a Mapping


class Written(NamedTuple):
    """The moves that a model's tables name, even with a 0, and the rows of padded tables."""

    moves: set[Move]
    padded: set[int]

    def links(self, size: int) -> Array:
        """Return a matrix with 1 for each move to another state."""
        return np.asarray(as_matrix({(i, j): 1.0 for i, j in self.moves if i != j}, size))


def read_transitions(
    transitions: "Transitions | Sequence[Transitions]",
    names: Sequence[str] | None,
    normalise: bool,
    pairing: Pairing,
) -> tuple[tuple[str, ...], list[Matrix], Written]:
    """Return the states, as named or else as the first table has them, and each table's matrix."""
    states = () if names is None else _named_states(names)
    given, moves, padded = by_cycle(transitions), set[Move](), set[int]()
    matrices: dict[int, Matrix] = {}  # by identity, since a list often repeats one table
    quick: QuickReader | None = None
    for when, each in given.items():
        if id(each) not in matrices:
            table = as_table(each, states if names is not None else None, when)
            states = states or tuple(table.rows)
            # Warnings look at the first inputs that have draws, so those are read in full.
            may_skip = not table.gaps and (pairing.has_enough_columns or not pairing.shape)
            entries = quick.entries(table.rows, pairing.shape) if quick and may_skip else None
            entries = entries or _entries(table, states, normalise, pairing)
            quick = quick or QuickReader(states)
            matrices[id(each)] = as_matrix(entries, len(states))
            moves.update(entries)
            padded.update(range(len(states)) if table.padded else ())
    if not states:
        raise ValueError("A Markov model needs at least one state, but has none.")
    return states, [matrices[id(each)] for each in given.values()], Written(moves, padded)


def by_cycle(tables: Any) -> dict[str, Any]:
    """Return each table under the words that say which it is."""
    if not isinstance(tables, list | tuple) or _is_list_of_rows(tables):
        return {"": tables}
    return {f" in cycle {cycle}": table for cycle, table in enumerate(tables)}


def as_table(
    table: Any, states: Sequence[str] | None, when: str, rows_needed: bool = True
) -> Table:
    """Read one table, of probabilities or of rates, in any of its forms."""
    if isinstance(table, np.ndarray) or _is_list_of_rows(table):
        return Table(_array_rows(table, states, when), when, padded=True)
    if validation.is_frame(table):
        return read_frame(table, when, rows_needed)
    if isinstance(table, str | PathLike):
        raise ValueError(
            f"The table{when} is {str(table)!r}. If that is a file, read it first, with "
            "pd.read_csv(file, index_col=0, keep_default_na=False). The last part stops pandas "
            "from reading #N/A as a blank, which would count as 0."
        )
    if not isinstance(table, Mapping):
        raise ValueError(
            f"The transitions{when} must be a dict of dicts, a DataFrame labelled by state or an "
            f"array, or a list with one of those for each cycle, but got {table!r}."
        )
    rows = {}
    for state, row in table.items():
        is_dict = isinstance(row, dict)
        first = next(iter(row.values()), None) if is_dict or isinstance(row, Mapping) else row
        if not isinstance(first, _CELLS) and (
            isinstance(first, Mapping) or validation.is_frame(first)
        ):
            raise ValueError(
                f"Under {state!r} there is a whole table, where one state's row should be. For "
                "transitions that change, give a list of tables, whose first is for cycle 0: "
                "[tables[t] for t in sorted(tables)]."
            )
        rows[state] = row if is_dict else validation.labelled(row, f"The row from {state!r}{when}")
    return Table(rows, when)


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


def _entries(
    table: Table, states: tuple[str, ...], normalise: bool, pairing: Pairing
) -> dict[Move, Uncertain]:
    rows, when = table.rows, table.when
    allowed = PRINTING_ERROR if normalise else ROUNDING_ERROR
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
            raise ValueError(f"{error}{_remedy(table, state)}") from None
        if normalise or table.gaps:
            _warn_of_a_lost_cell(table, state, pairing)
        for target, p in row.items():
            if target not in position:
                where = f"reached from {state!r}{when} (every state needs its own row)"
                validation.known_name(target, states, where)
            entries[i, position[target]] = p
    return entries


def _warn_of_a_lost_cell(table: Table, state: str, pairing: Pairing) -> None:
    """Rescaling and REST both make a row sum to 1, and so can hide that a number is missing."""
    cells = [p for p in table.rows[state].values() if p is not REST]
    total = sum(pairing.read(validation.probability, p, "A probability") for p in cells)
    lowest, highest, has_rest = np.min(total), np.max(total), len(cells) < len(table.rows[state])
    for each in [max(highest, 1)] if has_rest else [lowest, highest]:
        if not rounding_explains(each - 1, table, state):
            slips.warn(
                f"The probabilities from {state!r}{table.when} sum to {each:.6g}, and normalise "
                f"has rescaled them. {NOT_ROUNDING}"
            )
            return
    if lowest < 1 - ROUNDING_ERROR:
        warn_of_gaps(table, state)


def _remedy(table: Table, state: str) -> str:
    """Say what is wrong with the table as a whole, when one of its rows has been refused."""
    rows = table.rows
    if any(isinstance(cell, list | tuple) for cell in rows[state].values()):
        return " For probabilities that change, give a list of tables, one for each cycle."
    if not all(isinstance(cell, Real) for row in rows.values() for cell in row.values()):
        return ""
    targets = {target for row in rows.values() for target in row}
    cells = np.array([[row.get(target, 0) for target in targets] for row in rows.values()], float)
    total, columns = sum(rows[state].values()), np.nansum(cells, axis=0)
    if np.allclose(np.nansum(cells, axis=1), 100, atol=0.5):
        return " The rows sum to 100, so they are percentages: divide the table by 100."
    if 0 < abs(total - 1) <= PRINTING_ERROR + 1e-12:
        if not rounding_explains(total - 1, table, state):
            return f" {NOT_ROUNDING}"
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
