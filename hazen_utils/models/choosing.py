"""What "best" means at a decision node: the highest weighted sum of payoffs."""

import math
from collections.abc import Mapping, Sequence
from typing import TypeAlias

from hazen_utils.models import validation

Payoffs: TypeAlias = dict[str, float]
Goal: TypeAlias = str | Mapping[str, float]

NET_BENEFIT = "{'qaly': 20_000, 'cost': -1}"  # the example in error messages

# Any other name needs a weight. A guess would one day maximise "price" or "deaths".
_LESS_IS_BETTER = ("cost", "costs")
_MORE_IS_BETTER = ("qaly", "qalys", "utility", "effect", "life_years")


def payoffs_in(goal: object) -> list[str]:
    """Return the names of the payoffs that ``goal`` depends on."""
    if isinstance(goal, str):
        return [goal]
    if not isinstance(goal, Mapping):
        raise ValueError(
            f"by is {goal!r}, but must be the name of a payoff, or weights such as {NET_BENEFIT}."
        )
    return list(goal)


def weights(goal: object) -> Payoffs:
    """Return ``goal`` as ``{payoff: weight}``, refusing any that would seek a higher cost."""
    if isinstance(goal, str):
        if goal.lower() in _LESS_IS_BETTER + _MORE_IS_BETTER:
            return {goal: -1.0 if goal.lower() in _LESS_IS_BETTER else 1.0}
        raise ValueError(
            f"A decision cannot tell whether more {goal!r} is better or worse. Pass "
            f"by={{{goal!r}: 1}} if it is better, or by={{{goal!r}: -1}} if it is worse."
        )
    checked = {
        name: validation.finite_number(weight, f"The weight of {name!r}")
        for name, weight in validation.labelled(goal, "The weights").items()
    }
    for name, weight in checked.items():
        if name.lower() in _LESS_IS_BETTER and weight > 0:
            raise ValueError(
                f"The weight of {name!r} is {weight:g}, which would favour the dearest option. "
                f"Make it negative, as in {NET_BENEFIT}."
            )
    if not any(checked.values()):
        raise ValueError(f"by is {goal!r}, but needs at least one weight that is not 0.")
    return checked


def tied_for_best(options: Mapping[str, Payoffs], weights: Payoffs) -> list[str]:
    """Return the options with the highest weighted sum, give or take rounding error."""
    terms = {
        label: [weight * payoffs.get(name, 0.0) for name, weight in weights.items()]
        for label, payoffs in options.items()
    }
    top = max(terms.values(), key=math.fsum)
    # Measured against the terms, because a net benefit can be the difference of two large ones.
    lowest = math.fsum(top) - 1e-12 * max(map(abs, top))
    return [label for label in options if math.fsum(terms[label]) >= lowest]


def best(options: Mapping[str, Payoffs], weights: Payoffs) -> str:
    """Return the best option. Ties are broken so that a dominated one is never taken."""
    for rule in (weights, {"cost": -1.0}, {"qaly": 1.0}):
        options = {label: options[label] for label in tied_for_best(options, rule)}
    return next(iter(options))


def shared_payoffs(branches: Sequence[Payoffs]) -> list[str]:
    return [name for name in branches[0] if all(name in payoffs for payoffs in branches)]
