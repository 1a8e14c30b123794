"""Pairing the rows of two tables by label, whatever their order."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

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
