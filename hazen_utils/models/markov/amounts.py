"""What a cohort earns in each row of its trace, whichever kind of model made the trace."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from hazen_utils.models.inputs import row_labels, validation
from hazen_utils.models.inputs.pairing import Pairing
from hazen_utils.models.inputs.validation import ROUNDING_ERROR, Array, ByState
from hazen_utils.models.markov.rewards import Rewards, RewardsAt

if TYPE_CHECKING:
    import pandas as pd


def amounts_by_cycle(
    trace: "pd.DataFrame",
    rewards: "ByState | Sequence[ByState]",
    *,
    rewards_at: RewardsAt = "start",
    yearly_discount: float | Sequence[float] = 0.0,
    cycles_per_year: float | None = None,
    one_off: float = 0.0,
    on_transition: None = None,
) -> "pd.DataFrame":
    """Return the cost, or effect, that each state earns in each row of a trace.

    The entries sum to what ``MarkovModel.total`` gives over the same cycles.

    Parameters
    ----------
    trace
        A column for each state and a row for each cycle from 0, as from ``MarkovModel.trace`` or
        ``partitioned_trace``. Shares give amounts for one patient, and numbers of patients give
        amounts for them all. The rows may instead be labelled with evenly spaced times from 0 or,
        if the index has a name such as ``"age"``, from any number. The earliest is cycle 0.
    rewards, rewards_at, yearly_discount, cycles_per_year
        As in ``MarkovModel.total``, but without draws.
    one_off
        An amount for each patient in row 0. It is added to that row, under the patient's state.
    on_transition
        Is refused, because a trace does not show who moved where.

    Returns
    -------
    pandas.DataFrame
        The rows and columns of the trace. An entry is the trace's entry, times the state's reward,
        the row's weight and the row's discount factor. So a row is a moment, t cycles from the
        start, and which cycle it pays for depends on ``rewards_at``:

        - ``"start"``: the cycle that starts at t. The last row is 0.
        - ``"end"``: the cycle that ends at t. Row 0 holds only ``one_off``.
        - ``"half-cycle"``: half of each of those. The first and last rows hold only one half.
        - a list of weights: whatever they say. To count every row in full, as when each is
          already the mean of a cycle's two ends, give ``[1] * len(trace)``.

    Examples
    --------
    >>> trace = pd.DataFrame({"Alive": [1, 0.75, 0.5], "Dead": [0, 0.25, 0.5]})
    >>> costs = amounts_by_cycle(trace, {"Alive": 100, "Dead": 0}, rewards_at="half-cycle")
    >>> costs
       Alive  Dead
    0   50.0   0.0
    1   75.0   0.0
    2   25.0   0.0
    >>> print(costs.to_numpy().sum())
    150.0
    """
    from hazen_utils.models.inputs import frames

    if on_transition:
        raise ValueError(
            "A trace shows who is in each state, and not who moved where, so it cannot pay "
            "on_transition. Use MarkovModel.total, or give the move a state of its own that "
            "lasts one cycle, and put the amount in that state's reward."
        )
    trace = _in_order(trace)
    patients, pairing = _patients(trace), Pairing()
    settings = rewards_at, yearly_discount, cycles_per_year, one_off
    earned = Rewards(list(trace.columns), pairing, rewards, len(trace) - 1, *settings)
    if pairing.shape:
        raise ValueError(
            f"{pairing.columns[0].what} holds {pairing.shape[0]} draws, but a table of amounts is "
            "for one draw, or the base case. For rewards that change by cycle, give a list with a "
            "dict for each cycle instead."
        )
    worth = earned.present_values(len(trace))
    each = np.array([worth[row] * earned.in_row(row)[:, 0] for row in range(len(trace))])
    each[0] += earned.one_off
    amounts = patients * each + 0.0  # adding 0 turns -0.0 into 0.0
    return frames.DataFrame(amounts, trace.index, trace.columns)


def _in_order(trace: object) -> "pd.DataFrame":
    if not validation.is_frame(trace) or trace.empty:
        raise ValueError(
            "The trace must be a DataFrame with a column for each state and a row for each cycle. "
            "Label an array with pd.DataFrame(array, columns=states)."
        )
    validation.no_repeats(trace.columns, "The trace's columns")
    if "cycle" in trace.columns:
        raise ValueError(
            "The trace has a column 'cycle', but each column must be a state. Use "
            "trace.set_index('cycle'), or read its file with index_col=0."
        )
    order = row_labels.time_order(trace.index, "the trace")
    return trace if (np.diff(order) == 1).all() else trace.iloc[order]


def _patients(trace: "pd.DataFrame") -> Array:
    cells = trace.to_numpy()
    if cells.dtype.kind in "iuf" and np.isfinite(cells).all() and cells.min() >= -ROUNDING_ERROR:
        return cells.astype(float)
    for row, entries in zip(trace.index, cells.tolist(), strict=True):
        for state, entry in zip(trace.columns, entries, strict=True):
            what = f"The entry for {state!r} in row {row} of the trace"
            if validation.finite_number(entry, what) < -ROUNDING_ERROR:
                raise ValueError(
                    f"{what} is {entry:g}, but cannot be negative. If it is the gap between two "
                    "survival curves that cross, use partitioned_trace."
                )
    return cells.astype(float)
