"""Reducing whatever a function returns to numbers, text, lists and dicts."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from hazen_utils.models.cycle_tree import MarkovCycleTree
from hazen_utils.models.trees import Chance, Outcome


def plain(value: Any) -> Any:
    """Return ``value`` as data that JSON can hold. A tree becomes the list of its paths."""
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, Real | Decimal | np.bool_):
        return float(value)
    if isinstance(value, np.ndarray):
        return plain(value.tolist())
    if isinstance(value, pd.DataFrame):
        return plain(dict(value.iterrows()))
    if isinstance(value, Outcome | Chance):
        return plain(value.paths())
    if isinstance(value, MarkovCycleTree):
        return plain(value.trees)
    if isinstance(value, Mapping | pd.Series):
        items = {str(label): plain(item) for label, item in value.items()}
        positions = [str(position) for position in range(len(items))]
        # Labels 0, 1, 2... are only positions.
        return [items[p] for p in positions] if items and set(items) == set(positions) else items
    if isinstance(value, Iterable):
        return [plain(item) for item in value]
    return f"<{type(value).__name__}>"
