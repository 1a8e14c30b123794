"""From the rates of competing events to the probabilities for one cycle."""

from typing import Any, NamedTuple

import numpy as np

from hazen_utils.models.inputs import slips, validation
from hazen_utils.models.inputs.draws import Uncertain
from hazen_utils.models.inputs.pairing import Pairing
from hazen_utils.models.inputs.validation import Array
from hazen_utils.models.markov.exponential import exponential
from hazen_utils.models.markov.matrices import Matrix, Move, as_matrix, entries_of, whole
from hazen_utils.models.markov.missing_rows import warn_of_a_hole, warn_of_missing_rows
from hazen_utils.models.markov.printed_tables import Table, warn_of_gaps
from hazen_utils.models.markov.rounding import NOT_ROUNDING, rounding_explains
from hazen_utils.models.markov.transitions import Written, as_table, by_cycle


class Rates(NamedTuple):
    """What ``MarkovModel.from_rates`` was given, with a matrix of rates for each cycle."""

    flows: list[Matrix]
    cycle_length: float
    every_move: bool | None

    def probabilities(self) -> list[Matrix]:
        matrices = {}  # by identity, since a list often repeats one table
        for key, flows in {id(flows): flows for flows in self.flows}.items():
            matrix = exponential(generator(flows, self.cycle_length))
            matrix /= matrix.sum(axis=-1, keepdims=True)  # so that rounding loses nobody
            drawn = matrix.ndim > 2
            matrices[key] = as_matrix(entries_of(matrix), matrix.shape[-1]) if drawn else matrix
        return [matrices[id(flows)] for flows in self.flows]


def generator(flows: Matrix, time: float) -> Array:
    """Put minus each row's total on the diagonal, so that what one state gains another loses."""
    matrix = time * whole(flows)
    np.einsum("...ii->...i", matrix)[...] = -matrix.sum(axis=-1)
    return matrix


def read_rates(rates: Any, pairing: Pairing) -> tuple[tuple[str, ...], list[Matrix], Written]:
    """Return the states, each table's matrix of rates, and the moves that can be made."""
    given = by_cycle(rates)
    if any(isinstance(each, np.ndarray | list) for each in given.values()):
        raise ValueError(
            "An array of rates is not labelled by state. Pass pd.DataFrame(array, states, states)."
        )
    tables: dict[int, Table] = {}
    for when, each in given.items():
        if id(each) not in tables:
            tables[id(each)] = as_table(each, None, when, rows_needed=False)
    left = [state for table in tables.values() for state in table.rows]
    reached = [state for table in tables.values() for row in table.rows.values() for state in row]
    states = tuple(dict.fromkeys([*left, *reached]))
    if not states:
        raise ValueError("The rates must name at least one state, but name none.")
    position = {state: i for i, state in enumerate(states)}
    entries = {key: _entries(table, position, pairing) for key, table in tables.items()}
    warn_of_missing_rows(list(tables.values()))
    warn_of_a_hole([tables[id(each)] for each in given.values()])
    flows = {key: as_matrix(each, len(states)) for key, each in entries.items()}
    moves = {(i, i) for i in position.values()}.union(*entries.values())
    padded = {position[state] for table in tables.values() if table.padded for state in table.rows}
    return states, [flows[id(each)] for each in given.values()], Written(moves, padded)


def _entries(table: Table, position: dict[str, int], pairing: Pairing) -> dict[Move, Uncertain]:
    entries: dict[Move, Uncertain] = {}
    for state, row in table.rows.items():
        exits = {
            target: pairing.read(
                validation.non_negative, r, f"The rate {state!r} → {target!r}{table.when}"
            )
            for target, r in row.items()
            if target != state
        }
        if not (state in row and _has_diagonal(table, state, sum(exits.values()), pairing)):
            warn_of_gaps(table, state)
        entries |= {(position[state], position[to]): rate for to, rate in exits.items()}
    return entries


def _has_diagonal(table: Table, state: str, leaving: Uncertain, pairing: Pairing) -> bool:
    """A generator matrix, as R's msm prints it, holds minus each row's total on its diagonal."""
    what, own = f"The rate {state!r} → {state!r}{table.when}", table.rows[state][state]
    own = 1.0 if own is validation.REST else pairing.read(validation.finite_number, own, what)
    if not np.any(own):
        return False
    if not np.allclose(-own, leaving, rtol=0.01):
        entering = sum(row.get(state, 0) for name, row in table.rows.items() if name != state)
        if np.allclose(-own, entering, rtol=0.01):
            raise ValueError(
                f"The column of {state!r}{table.when} sums to 0, and its row does not, so the "
                "table is transposed. A row must be the state left: pass table.T."
            )
        raise ValueError(
            f"{what} is given, but staying put has no rate: leave it out. If the table holds "
            "probabilities, pass it to MarkovModel itself."
        )
    excess = np.ravel(own + leaving)
    worst = float(excess[np.abs(excess).argmax()])
    if not rounding_explains(worst, table, state):
        slips.warn(f"The row of {state!r}{table.when} sums to {worst:.3g}, not 0. {NOT_ROUNDING}")
    return True
