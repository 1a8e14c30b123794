"""What "best" means at a decision node: the highest weighted sum of payoffs."""

from collections.abc import Mapping, Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from hazen_utils.models.inputs import validation
from hazen_utils.models.inputs.draws import Uncertain

Payoffs: TypeAlias = dict[str, Uncertain]
Weights: TypeAlias = Mapping[str, float]
Goal: TypeAlias = str | Weights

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


def weights(goal: object) -> Weights:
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


def tied_for_best(options: Mapping[str, Payoffs], weights: Weights) -> list[str]:
    """Return the options with the highest weighted sum, give or take rounding error."""
    tied = _still_running(list(options.values()), [weights])
    return [label for label, is_tied in zip(options, tied, strict=True) if is_tied]


def best(options: Sequence[Payoffs], weights: Weights) -> NDArray[np.intp]:
    """Return the position of the best option, in each draw if there are draws.

    Ties are broken so that a dominated option is never taken.
    """
    running = _still_running(options, [weights, {"cost": -1.0}, {"qaly": 1.0}])
    return np.asarray(running.argmax(axis=0))


def _still_running(options: Sequence[Payoffs], rules: Sequence[Weights]) -> NDArray[np.bool_]:
    """Mark the options that are best by the first rule, and among those by the next, and so on."""
    shape = np.broadcast_shapes(*(np.shape(x) for payoffs in options for x in payoffs.values()))
    running = np.ones((len(options), *shape), dtype=bool)
    for rule in rules:
        terms = np.array(
            [
                [np.full(shape, w * own.get(name, 0.0)) for own in options]
                for name, w in rule.items()
            ]
        )
        scores = np.where(running, terms.sum(axis=0), -np.inf)
        top = scores.max(axis=0)
        # Measured against the terms, because a net benefit can be the difference of two large ones.
        size = np.where(scores == top, np.abs(terms).max(axis=0), 0).max(axis=0)
        running = scores >= top - 1e-12 * size
    return running


def shared_payoffs(branches: Sequence[Payoffs]) -> list[str]:
    return [name for name in branches[0] if all(name in payoffs for payoffs in branches)]
