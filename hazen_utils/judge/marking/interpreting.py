"""Reading a result into labelled numbers, whether it came as a list, array, dict or Series."""

import math
import reprlib
import statistics
from collections.abc import Sequence
from typing import Any

import numpy as np

from hazen_utils.judge.key import Answer, Shape
from hazen_utils.judge.running.plain import ONE_TUPLE

ROWS = "number of rows"


class WrongShape(Exception):
    """The result is not the kind of thing that the exercise asks for."""

    def __init__(self, wanted: str, value: object) -> None:
        if isinstance(value, dict) and list(value) == [ONE_TUPLE]:
            value = (value[ONE_TUPLE],)
        super().__init__(f"Expected {wanted}, but got {reprlib.repr(value)}")
        self.wanted, self.value = wanted, value


def read(value: Any, shape: Shape) -> Answer:
    """Read a plain result, or raise ``WrongShape``."""
    if isinstance(value, dict) and list(value) == [ONE_TUPLE]:
        is_a_list_of_one = shape.kind != "number" and not isinstance(value[ONE_TUPLE], dict)
        if not is_a_list_of_one:
            raise WrongShape("the result itself", value)
        value = [value[ONE_TUPLE]]
    return _READERS[shape.kind](value, shape.labels)


def _single(value: Any, labels: Sequence[str]) -> Answer:
    return {"result": _number(value, "a single number")}


def _vector(value: Any, labels: Sequence[str]) -> Answer:
    return {f"entry {i}": entry for i, entry in enumerate(_numbers(value))}


def _by_name(value: Any, names: Sequence[str]) -> Answer:
    if isinstance(value, list) and len(value) == len(names):
        value = dict(zip(names, value, strict=True))
    if not isinstance(value, dict):
        raise WrongShape("a dict from each name to a number", value)
    given = {name: _number(entry, f"a number for {name!r}") for name, entry in value.items()}
    # The learner's own labels come first, so that a misspelt one is what gets reported.
    return {name: x for name, x in given.items() if name not in names and x != 0} | {
        name: given.get(name, 0.0) for name in names
    }


def _figures(value: Any, names: Sequence[str]) -> Answer:
    if not isinstance(value, list | dict) or len(value) != len(names):
        raise WrongShape(f"the {len(names)} figures ({', '.join(names)})", value)
    return _by_name(value, names)


def _where_given(value: Any, labels: Sequence[str]) -> Answer:
    if not isinstance(value, dict):
        raise WrongShape("a dict from names to numbers", value)
    given = {n: _number(x, f"a number for {n!r}") for n, x in value.items() if x is not None}
    return {name: x for name, x in given.items() if x != 0 and not math.isnan(x)}


def _from_and_to(value: Any, states: Sequence[str]) -> Answer:
    if not isinstance(value, dict):
        raise WrongShape("a dict with an entry for each state", value)
    return {
        f"{state} → {target}": entry
        for state in dict.fromkeys([*value, *states])
        for target, entry in _by_name(value.get(state, {}), states).items()
        if state in states or entry != 0
    }


def _trees(value: Any, roots: Sequence[str]) -> Answer:
    rows: dict[str, Answer] = {root: {} for root in roots}
    try:
        for root, row in rows.items():
            for end, probability in value[root]:
                row[end] = row.get(end, 0.0) + probability
    except (KeyError, TypeError, ValueError):
        wanted = " and for ".join(map(repr, roots))
        raise WrongShape(f"a dict with a Chance tree for {wanted}", value) from None
    return {f"{root} → {end}": p for root, row in rows.items() for end, p in row.items() if p}


def _table(value: Any, states: Sequence[str]) -> Answer:
    if not isinstance(value, list | dict):
        raise WrongShape("a table with rows and columns", value)
    rows = [_in_order(row, states) for row in _in_order(value, states)]
    if not all(isinstance(row, list) for row in rows):
        raise WrongShape("a table with rows and columns", value)
    return {ROWS: len(rows)} | {
        f"row {i}, column {j}": entry
        for i, row in enumerate(rows)
        for j, entry in enumerate(_numbers(row))
    }


def _sample(value: Any, labels: Sequence[str]) -> Answer:
    totals = _numbers(value)
    if not totals or not all(abs(total) < 1e100 for total in totals):
        raise WrongShape("a finite total for each patient", value)
    return {
        "number of patients": len(totals),
        "mean": statistics.fmean(totals),
        "standard deviation": float(np.std(totals)),
    }


_READERS = {
    "number": _single,
    "vector": _vector,
    "by name": _by_name,
    "figures": _figures,
    "where given": _where_given,
    "from and to": _from_and_to,
    "trees": _trees,
    "table": _table,
    "sample": _sample,
}


def _number(value: Any, wanted: str) -> float:
    while isinstance(value, list) and len(value) == 1:
        value = value[0]
    if not isinstance(value, float):
        raise WrongShape(wanted, value)
    return value


def _numbers(value: Any) -> list[float]:
    value = _in_order(value, [])
    if not isinstance(value, list):
        raise WrongShape("a list or array of numbers", value)
    if len(value) == 1 and isinstance(value[0], list):  # a matrix with one row
        value = value[0]
    if any(isinstance(entry, list) and len(entry) > 1 for entry in value):
        raise WrongShape("one row of numbers, not a whole matrix", value)
    return [_number(entry, "a number in each place") for entry in value]


def _in_order(value: Any, states: Sequence[str]) -> Any:
    if not isinstance(value, dict):
        return value
    if set(value) == set(states):
        return [value[state] for state in states]
    return list(value.values())
