"""From the rates of competing events to the probabilities for one cycle."""

from typing import Any

import numpy as np

from hazen_utils.models.inputs import validation
from hazen_utils.models.inputs.draws import Uncertain
from hazen_utils.models.inputs.pairing import Pairing
from hazen_utils.models.inputs.validation import Array
from hazen_utils.models.markov.exponential import exponential
from hazen_utils.models.markov.matrices import DrawnMatrix, Move, as_matrix
from hazen_utils.models.markov.transitions import Rows, as_rows, by_cycle


def tables_from_rates(rates: Any, cycle_length: float) -> list[Rows]:
    """Do the work of ``MarkovModel.from_rates``, which describes the arguments."""
    length = validation.positive(cycle_length, "cycle_length")
    given = by_cycle(rates)
    if any(isinstance(table, np.ndarray | list) for table in given.values()):
        raise ValueError(
            "An array of rates is not labelled by state. Pass pd.DataFrame(array, states, states)."
        )
    rows = {
        id(table): (as_rows(table, None, when, rows_needed=False), when)
        for when, table in given.items()
    }
    left = [state for table, _ in rows.values() for state in table]
    reached = [state for table, _ in rows.values() for row in table.values() for state in row]
    states, pairing = list(dict.fromkeys([*left, *reached])), Pairing()
    if not states:
        raise ValueError("The rates must name at least one state, but name none.")
    tables = {}
    for key, (table, when) in rows.items():
        stack = _probabilities(length * _flows(table, states, when, pairing))
        table = {state: {} for state in states}
        for i, j in np.argwhere(stack.any(axis=0) if stack.ndim > 2 else stack).tolist():
            table[states[i]][states[j]] = pairing.labelled(stack[..., i, j])
        tables[key] = table
    return [tables[id(table)] for table in given.values()]


def _flows(table: Rows, states: list[str], when: str, pairing: Pairing) -> Array:
    """Return the rate from each row's state to each column's, in each draw if there are any."""
    entries: dict[Move, Uncertain] = {}
    for state, row in table.items():
        exits = {
            target: pairing.read(
                validation.non_negative, r, f"The rate {state!r} → {target!r}{when}"
            )
            for target, r in row.items()
            if target != state
        }
        what = f"The rate {state!r} → {state!r}{when}"
        own = row.get(state, 0.0)
        own = 1.0 if own is validation.REST else pairing.read(validation.finite_number, own, what)
        # A generator matrix, as R's msm prints it, holds minus each row's total on its diagonal.
        if np.any(own) and not np.allclose(-own, sum(exits.values()), rtol=0.01):
            entering = sum(other.get(state, 0) for name, other in table.items() if name != state)
            if np.allclose(-own, entering, rtol=0.01):
                raise ValueError(
                    f"The column of {state!r}{when} sums to 0, and its row does not, so the table "
                    "is transposed. A row must be the state left: pass table.T."
                )
            raise ValueError(
                f"{what} is given, but staying put has no rate: leave it out. If the table holds "
                "probabilities, pass it to MarkovModel itself."
            )
        entries |= {(states.index(state), states.index(to)): rate for to, rate in exits.items()}
    flows = as_matrix(entries, len(states))
    return flows.stack() if isinstance(flows, DrawnMatrix) else flows


def _probabilities(flows: Array) -> Array:
    matrix = exponential(flows - np.eye(flows.shape[-1]) * flows.sum(axis=-1, keepdims=True))
    return np.asarray(matrix / matrix.sum(axis=-1, keepdims=True))
