"""Inputs that may be one number, or an array with a number for each draw of the parameters."""

from collections.abc import Callable, Iterable
from typing import TypeAlias

import numpy as np
import pandas as pd

from hazen_utils.models import validation
from hazen_utils.models.validation import Array

Uncertain: TypeAlias = float | Array


def checked(check: Callable[[object, str], float], value: object, what: str) -> Uncertain:
    """Apply one of ``validation``'s range checks to a number, or to every draw of it."""
    if not isinstance(value, np.ndarray | pd.Series) or value.ndim == 0:
        return check(value, what)
    numbers = np.asarray(value)
    if numbers.ndim != 1 or not numbers.size or numbers.dtype.kind not in "iuf":
        raise ValueError(f"{what} is {value!r}, but must be a number, or one for each draw.")
    # If both extremes are in range, so is the rest. A NaN counts as an extreme.
    extremes = numbers.argmin(), numbers.argmax()
    low, high = (check(numbers[draw], f"{what} in draw {draw}") for draw in extremes)
    in_range: Array = numbers.astype(float).clip(low, high)
    return in_range


def shape(shapes: Iterable[tuple[int, ...]], what: str) -> tuple[int, ...]:
    """Return ``(draws,)`` if any of these shapes has draws, and otherwise ``()``."""
    found = sorted(set(shapes) - {()})
    if len(found) > 1:
        raise ValueError(
            f"{what} must all have the same number of draws, "
            f"but one has {found[0][0]} and another has {found[-1][0]}."
        )
    return found[0] if found else ()


def shape_of(number: Uncertain) -> tuple[int, ...]:
    return getattr(number, "shape", ())


def unwrapped(result: Uncertain) -> Uncertain:
    """Return an array of draws as it is, and one of numpy's numbers as a plain float."""
    return result if shape_of(result) else float(result)


def stacked(numbers: list[Uncertain], what: str) -> Array:
    """Return the numbers as a vector, or as a vector for each draw."""
    shape(map(shape_of, numbers), what)
    return np.stack(np.broadcast_arrays(*numbers), axis=-1)


def distribution(values: object, where: str) -> dict[str, Uncertain]:
    """Return probabilities that sum to 1 in every draw, with any rounding error scaled away."""
    given = validation.labelled(values, f"The probabilities {where}")
    if not any(isinstance(p, np.ndarray | pd.Series) and p.ndim for p in given.values()):
        return dict(validation.distribution(given, where))
    shares = {
        label: checked(validation.probability, p, f"The probability of {label!r} {where}")
        for label, p in given.items()
    }
    shape(map(shape_of, shares.values()), f"The probabilities {where}")
    total = np.asarray(sum(shares.values()))
    worst = np.abs(total - 1).argmax()
    validation.distribution(
        {label: p[worst] if isinstance(p, np.ndarray) else p for label, p in shares.items()},
        f"{where} in draw {worst}",
    )
    return {label: share / total for label, share in shares.items()}
