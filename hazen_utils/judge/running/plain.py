"""Reducing whatever a function returns to numbers, text, lists and dicts."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

# A stray comma makes a tuple of one, which can stand for a list of one but not for a number.
ONE_TUPLE = "(,)"


def plain(value: Any) -> Any:
    """Return ``value`` as data that JSON can hold. A tree becomes the list of its paths."""
    if value is None or type(value) is float or isinstance(value, str):
        return value
    if type(value) is list:  # the abstract classes below are slow to test for
        return list(map(plain, value))
    if isinstance(value, Real | Decimal | np.bool_):
        return float(value)
    if isinstance(value, np.ndarray):
        return plain(value.tolist())
    library = str(type(value).__module__).partition(".")[0]
    if library == "hazen_utils" and hasattr(value, "paths"):
        return plain(value.paths())
    if library == "hazen_utils" and hasattr(value, "trees"):
        return plain(value.trees)
    if isinstance(value, Mapping) or (library == "pandas" and hasattr(value, "items")):
        return _labelled(value.iterrows() if hasattr(value, "iterrows") else value.items())
    if isinstance(value, tuple) and len(value) == 1:
        return {ONE_TUPLE: plain(value[0])}
    if isinstance(value, Iterable) and not isinstance(value, set | frozenset):  # it has no order
        return [plain(item) for item in value]
    return f"<{type(value).__name__}>"


def _labelled(pairs: Iterable[tuple[object, Any]]) -> Any:
    """Labels 0, 1, 2... are only positions, and so are labels that repeat."""
    entries = [(str(label), plain(item)) for label, item in pairs]
    items, positions = dict(entries), [str(position) for position in range(len(entries))]
    if len(items) < len(entries):
        return [item for _, item in entries]
    return [items[p] for p in positions] if items and set(items) == set(positions) else items
