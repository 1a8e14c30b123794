"""Inputs that may be one number, or an array with a number for each draw of the parameters."""

from collections.abc import Callable, Iterable
from contextvars import ContextVar
from typing import Any, TypeAlias

import numpy as np

from hazen_utils.models.inputs import validation
from hazen_utils.models.inputs.validation import Array

Uncertain: TypeAlias = float | Array
Check: TypeAlias = Callable[[object, str], float]

# While run_draws follows what an analysis does with its arrays, it follows our results too.
RESULT_TYPE: ContextVar[type[np.ndarray[Any, Any]]] = ContextVar("result_type", default=np.ndarray)


def is_drawn(value: object) -> bool:
    """Say whether this is an array or a Series, and not a single number."""
    return value.ndim > 0 if isinstance(value, np.ndarray) else validation.is_series(value)


def checked(check: Check, value: object, what: str) -> Uncertain:
    """Apply one of ``validation``'s range checks to a number, or to every draw of it."""
    if not is_drawn(value):
        return check(value, what)
    numbers = as_floats(value, what)
    # If both extremes are in range, so is the rest. A NaN counts as an extreme.
    extremes = numbers.argmin(), numbers.argmax()
    low, high = (check(numbers[draw], f"{what} in draw {draw}") for draw in extremes)
    in_range: Array = numbers.clip(low, high)
    return in_range


def as_floats(value: object, what: str) -> Array:
    numbers = np.asarray(value)
    if numbers.ndim != 1 or not numbers.size or numbers.dtype.kind not in "iuf":
        raise ValueError(f"{what} is {value!r}, but must be a number, or one for each draw.")
    return numbers.astype(float, copy=False)


def shape(shapes: Iterable[tuple[int, ...]], what: str) -> tuple[int, ...]:
    """Return ``(draws,)`` if any of these shapes has draws, and otherwise ``()``."""
    found = sorted(set(shapes) - {()})
    if len(found) > 1:
        raise ValueError(
            f"{what} must all have the same number of draws, "
            f"but one has {found[0][0]} and another has {found[-1][0]}."
        )
    return found[0] if found else ()


def unwrapped(result: Uncertain) -> Uncertain:
    """Return an array of draws as it is, and one of numpy's numbers as a plain float."""
    return np.asarray(result).view(RESULT_TYPE.get()) if is_drawn(result) else float(result)
