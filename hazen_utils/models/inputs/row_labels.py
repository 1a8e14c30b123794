"""Reading the rows of tables by label, whatever their order."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from hazen_utils.models.inputs import validation

if TYPE_CHECKING:
    import pandas as pd


def same_rows(first: "pd.Index[Any]", second: "pd.Index[Any]", what: str) -> NDArray[np.intp]:
    """Return the position in ``second`` of each label in ``first``."""
    if first.equals(second):
        return np.arange(len(first))
    if first.has_duplicates or second.has_duplicates:
        raise ValueError(
            f"The {what} cannot be paired, because their rows' labels differ and some are "
            "repeated. Give each row a label of its own."
        )
    for label in first.symmetric_difference(second, sort=False):
        raise ValueError(
            f"The {what} are paired by label, so they must have the same draws or rows, but only "
            f"one has {label!r}. Give both the same index."
        )
    return second.get_indexer(first)


def time_order(index: "pd.Index[Any]", what: str) -> NDArray[np.intp]:
    """Return the positions of rows from earliest to latest, refusing any not a cycle apart.

    Labels that are not numbers, such as "Year 1", are taken in the order given.
    """
    labels, name = np.array(index.tolist()), str(index.name).lower()
    if labels.ndim > 1:
        raise ValueError(
            f"The rows of {what} have several labels each, such as {index[0]}. Give one strategy "
            "or draw at a time, with a row for each cycle."
        )
    if labels.dtype.kind not in "iuf":
        validation.no_repeats(index, f"The rows of {what}")
        return np.arange(len(labels))
    order = labels.argsort()
    times = labels[order].astype(float)
    steps = np.diff(times)
    usual = 1 if name == "cycle" else steps[:1]
    # The margin lets months pass as 0.08, 0.17, 0.25 of a year.
    for row in np.flatnonzero(~(np.abs(steps - usual) < 0.15 * usual))[:1]:
        raise ValueError(
            f"The rows of {what} must be one cycle apart, but {times[row]:g} is followed by "
            f"{times[row + 1]:g}. Give a row for every cycle, with none missing or repeated."
        )
    if times[0] != 0 and name in ("none", "cycle"):
        raise ValueError(
            f"The rows of {what} start at {times[0]:g}, but must start at time 0. Add the earlier "
            "rows or, if the first is the start, renumber them with .reset_index(drop=True)."
        )
    return order
