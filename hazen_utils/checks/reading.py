"""How an exercise's result is to be read. Each gives the ``Shape`` for one call's inputs."""

from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

from hazen_utils.judge.key import Inputs, Kind, Shape

Reader: TypeAlias = Callable[[Inputs], Shape]


def labelled(kind: Kind, labels: Iterable[str] | Callable[[Inputs], Iterable[str]] = ()) -> Reader:
    """``judge.key.Kind`` lists the kinds. The labels may depend on the inputs."""
    return lambda inputs: Shape(kind, list(labels(inputs) if callable(labels) else labels))


number = labelled("number")
vector = labelled("vector")
sample = labelled("sample")
table = labelled("table", lambda inputs: inputs.get("states", []))


def shape_of(right: Any) -> Shape:
    """Return how to read results that should be like this plain one."""
    entries = list(right.values()) if isinstance(right, dict) else right
    if not isinstance(entries, list):
        return Shape("number")
    rows = [entry for entry in entries if isinstance(entry, list | dict)]
    if not isinstance(right, dict) or any(isinstance(row, list) for row in rows):
        return Shape("table" if rows else "vector")
    labels = dict.fromkeys([*right, *(label for row in rows for label in row)])
    return Shape("from and to" if rows else "by name", list(labels))
