"""Checks on a model's inputs. Each error names the place and the value."""

import difflib
import math
import sys
from collections.abc import Collection, Iterable, Mapping
from decimal import Decimal
from enum import Enum
from numbers import Real
from typing import TYPE_CHECKING, Any, TypeAlias, TypeGuard

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    import pandas as pd

Array: TypeAlias = NDArray[np.float64]
Marks: TypeAlias = NDArray[np.bool_]
ByState: TypeAlias = "Mapping[str, float] | pd.Series[float]"

# What arithmetic alone can add to a sum of probabilities.
NOISE = 1e-14
# Lets 0.3333333 pass for a third, and stops a forgotten branch of 1 in 100,000.
ROUNDING_ERROR = 1e-6
# As much as ten probabilities can be out, when each is printed to three decimals.
PRINTING_ERROR = 0.005


class Rest(Enum):
    """``REST`` stands for the probability that the others leave of 1.

    Write it once among the branches of a ``Chance`` node, or in a row of a ``MarkovModel``.

    Examples
    --------
    >>> from hazen_utils import REST, MarkovModel
    >>> MarkovModel({"Alive": {"Dead": 0.25, "Alive": REST}, "Dead": {"Dead": 1}}).matrix()
           Alive  Dead
    Alive   0.75  0.25
    Dead    0.00  1.00
    """

    REST = "REST"

    def __repr__(self) -> str:
        return "REST"


REST = Rest.REST


def finite_number(value: object, what: str) -> float:
    """Return ``value`` as a float, refusing text, NaN and infinity."""
    if isinstance(value, np.ndarray) and value.ndim == 0:  # as np.where gives for one number
        value = value.item()
    if not isinstance(value, Real | Decimal):
        raise ValueError(f"{what} is {value!r}, which is not a number.")
    if not math.isfinite(value):
        raise ValueError(f"{what} is {value}, but must be a finite number.")
    return float(value)


def non_negative(value: object, what: str) -> float:
    number = finite_number(value, what)
    if number < 0:
        raise ValueError(f"{what} is {number}, but cannot be negative.")
    return number


def positive(value: object, what: str) -> float:
    number = finite_number(value, what)
    if number <= 0:
        raise ValueError(f"{what} is {number}, but must be above 0.")
    return number


def probability(value: object, what: str) -> float:
    number = finite_number(value, what)
    if not -1e-12 <= number <= 1 + ROUNDING_ERROR:  # 1 - 0.9 - 0.1 is just below zero
        advice = f" If that is {number:g}%, give {number / 100:g}." if 2 <= number <= 100 else ""
        raise ValueError(f"{what} is {number}, but must lie between 0 and 1.{advice}")
    return min(max(number, 0.0), 1.0)


def whole_number(value: object, what: str, minimum: int = 0) -> int:
    """Return ``value`` as an int. A float will do if it is whole, as ``40 / (1 / 12)`` is."""
    if isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value):
        nearest = round(float(value))
        if abs(float(value) - nearest) < 1e-9 and nearest >= minimum:
            return nearest
    raise ValueError(f"{what} is {value!r}, but must be a whole number, {minimum} or more.")


def is_series(value: object) -> "TypeGuard[pd.Series[Any]]":
    return isinstance(value, getattr(_loaded_tables(), "Series", ()))


def is_frame(value: object) -> "TypeGuard[pd.DataFrame]":
    return isinstance(value, getattr(_loaded_tables(), "DataFrame", ()))


def _loaded_tables() -> object:
    """Until pandas or its stand-ins have been loaded, nothing is a Series or a DataFrame."""
    return sys.modules.get("pandas") or sys.modules.get("hazen_utils.models.inputs.stand_ins")


def labelled(values: object, what: str) -> dict[str, Any]:
    """Return a dict or Series as a new dict, refusing anything that has only positions."""
    if isinstance(values, dict):
        return dict(values)
    if is_series(values):
        no_repeats(values.index, what)
        return dict(zip(values.index, values, strict=True))
    if not isinstance(values, Mapping):
        raise ValueError(f"{what} must be labelled (a dict or a Series), but got {values!r}.")
    return dict(values)


def no_repeats(labels: Iterable[object], what: str) -> None:
    seen = set()
    for label in labels:
        if label in seen:
            raise ValueError(f"{what}: the label {label!r} appears twice.")
        seen.add(label)


def distribution(values: object, where: str, allowed: float = ROUNDING_ERROR) -> dict[str, float]:
    """Return probabilities that sum to 1, with an error of up to ``allowed`` scaled away."""
    given = labelled(values, f"The probabilities {where}")
    shares = {
        label: float(p)
        if isinstance(p, float) and 0 <= p <= 1  # saves wording an error for each of thousands
        else probability(p, f"The probability of {label!r} {where}")
        for label, p in given.items()
        if p is not REST
    }
    total = math.fsum(shares.values())
    if len(shares) < len(given):
        if len(shares) < len(given) - 1:
            raise ValueError(f"The probabilities {where} have REST more than once: {given}.")
        if total > 1 + allowed:
            raise ValueError(
                f"The probabilities {where} sum to {total:.10g} without REST, which leaves "
                f"less than nothing for it: {shares}."
            )
        shares = {label: shares.get(label, max(0.0, 1 - total)) for label in given}
        total = max(total, 1.0)
    if abs(total - 1) > allowed + 1e-12:
        raise ValueError(f"The probabilities {where} sum to {total:.10g}, not 1: {shares}.")
    return {label: share / total for label, share in shares.items()}


def known_name(name: object, names: Collection[str], where: str, kind: str = "state") -> None:
    """Refuse a name that is not in ``names``, suggesting the nearest that is."""
    if name in list(names):
        return
    nearest = nearest_name(name, names)
    suggestion = "" if nearest is None else f" Did you mean {nearest!r}?"
    raise ValueError(f"Unknown {kind} {name!r} {where}.{suggestion} Known: {list(names)}.")


def nearest_name(name: object, names: Collection[str], cutoff: float = 0.6) -> str | None:
    spelt = {str(known).lower(): known for known in names}
    nearest = difflib.get_close_matches(str(name).lower(), spelt, n=1, cutoff=cutoff)
    return spelt[nearest[0]] if nearest else None


def for_every_state(values: object, states: Collection[str], what: str) -> dict[str, Any]:
    """Return an entry for every state and no other, in the order of ``states``."""
    by_state = labelled(values, f"The {what}")
    for state in by_state:
        known_name(state, states, f"in the {what}")
    for state in states:
        if state not in by_state:
            raise ValueError(f"The {what} of state {state!r} is missing.")
    return {state: by_state[state] for state in states}


def one_per_state(values: object, states: Collection[str], what: str) -> Array:
    """Return a number for every state, in the order of ``states``."""
    by_state = for_every_state(values, states, what)
    return np.array([finite_number(by_state[s], f"The {what} of {s!r}") for s in states])


def starting_shares(start: object, states: Collection[str]) -> Array:
    """Read a state, or ``{state: share}``, as a share for each state in the order of ``states``."""
    shares = distribution(by_starting_state(start, states), "at the start")
    return np.array([shares.get(state, 0.0) for state in states])


def by_starting_state(start: object, states: Collection[str]) -> dict[str, Any]:
    """Return a state, or shares, as ``{state: share}``, refusing numbers of people."""
    is_shares = isinstance(start, Mapping) or is_series(start)
    for state in labelled(start, "The start") if is_shares else [start]:
        known_name(state, states, "given as the start")
    shares = labelled(start if is_shares else {start: 1.0}, "The start")
    if (
        all(isinstance(share, Real) for share in shares.values())
        and max([0, *shares.values()]) >= 2
    ):
        people = sum(shares.values())
        raise ValueError(
            f"The start counts {people:g} people, but must give shares that sum to 1. "
            f"Divide each by {people:g}, and multiply the result by {people:g}."
        )
    return shares


def by_strategy(costs: object, effects: object) -> tuple[dict[str, Any], dict[str, Any]]:
    """Return costs and effects as dicts, refusing a strategy that is in only one of them."""
    cost_of, effect_of = labelled(costs, "The costs"), labelled(effects, "The effects")
    for name in effect_of:
        known_name(name, cost_of, "in the effects has no cost", kind="strategy")
    for name in cost_of:
        known_name(name, effect_of, "in the costs has no effect", kind="strategy")
    if not cost_of:
        raise ValueError("There must be at least one strategy, but there are none.")
    return cost_of, effect_of


def draws_table(table: object, what: str) -> "pd.DataFrame":
    """Return a table of finite floats with a row for each draw."""
    import pandas as pd

    if not isinstance(table, pd.DataFrame) or table.empty:
        raise ValueError(
            f"The {what} must be a DataFrame with a row for each of one or more draws."
        )
    no_repeats(table.columns, f"The {what}")
    try:
        numbers = table.to_numpy(dtype=float)
    except (TypeError, ValueError) as error:
        raise ValueError(f"The {what} must hold only numbers: {error}.") from None
    for row, column in np.argwhere(~np.isfinite(numbers))[:1]:
        place = f"{table.columns[column]!r} in draw {table.index[row]} of the {what}"
        finite_number(numbers[row, column], place)
    return pd.DataFrame(numbers, table.index, table.columns)
