"""An exercise's inputs again, each time with one thing made simple.

A wrong answer that becomes right when, say, every year's matrix is the same has shown what it
assumes. The changes go by the type of each argument, so every exercise has them.
"""

import math
import statistics
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from hazen_utils.judge.key import Inputs, Simplification

Change = Callable[[Inputs], Inputs]
Found = Iterator[tuple[Simplification, str, Change]]

_LEFT_ALONE = {"tolerance"}  # at 0 nothing finishes, and when tiny it hides any stopping rule
_MOST_ROUNDS = 60  # a larger whole number is taken for an amount, not a count


def simplifications(cases: list[Inputs], example: Inputs) -> Found:
    """Yield how the inputs are changed, what in them is changed, and the change itself."""
    if sum(isinstance(value, dict) for value in example.values()) > 1:
        yield "same order", "", _in_one_order
    for name, usual in example.items():
        if any(name not in case for case in cases):  # it is left to its default
            continue
        for way, subject, change in _of_argument(name, usual, [case[name] for case in cases]):
            yield way, subject, _applied_to(name, change)


def _applied_to(name: str, change: Callable[[Any], Any]) -> Change:
    return lambda inputs: inputs | {name: change(inputs[name])}


def _of_argument(
    name: str, usual: Any, values: list[Any]
) -> Iterator[tuple[Simplification, str, Callable[[Any], Any]]]:
    if all(isinstance(value, int | float) for value in values):
        if all(isinstance(value, int) and 0 <= value <= _MOST_ROUNDS for value in values):
            yield "one", name, lambda _: 1
            yield "two", name, lambda _: 2
        elif name not in _LEFT_ALONE:
            yield "example", name, lambda _: usual
            yield "zero", name, lambda _: 0.0
    elif all(map(_numbers_in, values)):
        yield "alike", name, _each_as(_evened_out)
        if all(math.isclose(sum(_numbers_in(value)), 1) for value in values):
            yield "one place", name, _each_as(lambda xs: [1.0] + [0.0] * (len(xs) - 1))
        elif all(isinstance(value, dict) and set(value) == set(usual) for value in values):
            for entry in usual:
                yield "zero", f'{name}["{entry}"]', _without(entry)
        else:
            yield "zero", name, _each_as(lambda xs: [0.0] * len(xs))
    elif all(isinstance(v, list) and v and not isinstance(v[0], str) for v in values):
        yield "alike", name, lambda value: value[:1] * len(value)


def _evened_out(numbers: list[float]) -> list[float]:
    """A 0 stays, since it often belongs to Dead."""
    mean = statistics.fmean([x for x in numbers if x] or [0])
    return [mean if x else 0.0 for x in numbers]


def _without(entry: str) -> Callable[[Any], Any]:
    return lambda value: value | {entry: 0.0}


def _numbers_in(value: Any) -> list[float]:
    """Return the entries of a flat list, array or dict of numbers, and none for anything else."""
    entries = list(value.values()) if isinstance(value, dict) else value
    is_flat = isinstance(entries, list | np.ndarray) and all(map(np.isscalar, entries))
    return list(entries) if is_flat and not any(isinstance(x, str) for x in entries) else []


def _each_as(change: Callable[[list[float]], list[float]]) -> Callable[[Any], Any]:
    def changed(value: Any) -> Any:
        numbers = change(_numbers_in(value))
        if isinstance(value, dict):
            return dict(zip(value, numbers, strict=True))
        return np.array(numbers) if isinstance(value, np.ndarray) else numbers

    return changed


def _in_one_order(inputs: Inputs) -> Inputs:
    def ordered(value: Any) -> Any:
        if not isinstance(value, dict):
            return value
        return {name: ordered(value[name]) for name in sorted(value)}

    return {name: ordered(value) for name, value in inputs.items()}
