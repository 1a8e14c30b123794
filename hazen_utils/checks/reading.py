"""Reading a result into labelled numbers, whether it came as a list, array, dict or Series."""

import math
import reprlib
import statistics
from collections.abc import Sequence
from typing import Any

from hazen_utils.checks.exercise import Answer, Inputs


class WrongShape(Exception):
    """The result is not the kind of thing that the exercise asks for."""

    def __init__(self, wanted: str, value: object) -> None:
        super().__init__(f"Expected {wanted}, but got {reprlib.repr(value)}")


def number(value: Any, inputs: Inputs) -> Answer:
    return {"result": _number(value, "a single number")}


def vector(value: Any, inputs: Inputs) -> Answer:
    """Read one number for each position."""
    return {f"entry {i}": entry for i, entry in enumerate(_numbers(value))}


def by_state(value: Any, states: Sequence[str]) -> Answer:
    """Read one number for each state. A state left out counts as 0; a list follows ``states``."""
    if isinstance(value, list) and len(value) == len(states):
        value = dict(zip(states, value, strict=True))
    if not isinstance(value, dict):
        raise WrongShape("a dict from each state to a number", value)
    given = {state: _number(entry, f"a number for {state!r}") for state, entry in value.items()}
    # The learner's own labels come first, so that a misspelt one is what gets reported.
    return {s: x for s, x in given.items() if s not in states and x != 0} | {
        state: given.get(state, 0.0) for state in states
    }


def from_and_to(value: Any, states: Sequence[str]) -> Answer:
    """Read ``{from state: {to state: number}}``."""
    if not isinstance(value, dict):
        raise WrongShape("a dict with an entry for each state", value)
    return {
        f"{state} → {target}": entry
        for state in dict.fromkeys([*value, *states])
        for target, entry in by_state(value.get(state, {}), states).items()
        if state in states or entry != 0
    }


def table(value: Any, inputs: Inputs) -> Answer:
    """Read rows of numbers. Labels that are the input's ``states`` decide the order."""
    states = inputs.get("states", [])
    if not isinstance(value, list | dict):
        raise WrongShape("a table with rows and columns", value)
    rows = [_in_order(row, states) for row in _in_order(value, states)]
    if not all(isinstance(row, list) for row in rows):
        raise WrongShape("a table with rows and columns", value)
    return {"number of rows": len(rows)} | {
        f"row {i}, column {j}": entry
        for i, row in enumerate(rows)
        for j, entry in enumerate(_numbers(row))
    }


def sample(value: Any, inputs: Inputs) -> Answer:
    """Read random totals as their size, centre and spread."""
    totals = _numbers(value)
    if not totals or not all(abs(total) < 1e100 for total in totals):
        raise WrongShape("a finite total for each patient", value)
    return {
        "number of patients": len(totals),
        "mean": statistics.fmean(totals),
        "standard deviation": statistics.pstdev(totals),
    }


def sampling_tolerance(label: str, expected: Answer) -> float:
    """Allow what chance can do to two right simulations, with about six standard errors."""
    spread = expected["standard deviation"]
    error_of_difference = spread * math.sqrt(2 / expected["number of patients"])
    # A skewed sample's SD is about 1.5 times as noisy as its mean.
    errors = {"number of patients": 0, "mean": 6, "standard deviation": 9}[label]
    return errors * error_of_difference + 1e-9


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
        raise WrongShape("one row of numbers, not a whole matrix (`*` for `@`?)", value)
    return [_number(entry, "a number in each place") for entry in value]


def _in_order(value: Any, states: Sequence[str]) -> Any:
    if not isinstance(value, dict):
        return value
    if states and set(value) <= set(states):
        return [value.get(state, 0.0) for state in states]
    return list(value.values())
