"""Checks on the inputs of a stochastic tree and of its total. Each returns a clean copy."""

import math
from collections.abc import Collection, Mapping

from hazen_utils.models.inputs import slips, validation
from hazen_utils.models.inputs.discounting import yearly_rate
from hazen_utils.models.stochastic.branching import Branches, refuse_instant_loops

_RULE = "(every state needs a quality, or chances if it is instantaneous)"


def quality(values: object, instantaneous: Collection[str]) -> dict[str, float]:
    checked = {
        state: validation.finite_number(value, f"The quality of {state!r}")
        for state, value in validation.labelled(values, "The quality").items()
    }
    for state in instantaneous:
        if factor := checked.pop(state, 0):
            raise ValueError(
                f"{state!r} is both lasting and instantaneous: it has a quality of {factor} and "
                "also chances. No time passes in an instantaneous state, so it earns nothing."
            )
    slips.ratings(checked, "the tree's total()")
    return checked


def chances(values: object) -> dict[str, dict[str, float]]:
    checked = {
        state: validation.distribution(exits, f"from {state!r}")
        for state, exits in validation.labelled(values, "The chances").items()
    }
    refuse_instant_loops(checked)
    return checked


def rates(values: object, instantaneous: Collection[str]) -> dict[str, dict[str, float]]:
    checked = {}
    for state, exits in validation.labelled(values, "The rates").items():
        if state in instantaneous:
            raise ValueError(
                f"{state!r} is both lasting and instantaneous: it has rates and also chances. "
                "Keep one, or split it into two states with different names."
            )
        checked[state] = {
            target: validation.non_negative(rate, f"The rate {state!r} → {target!r}")
            for target, rate in validation.labelled(exits, f"The rates from {state!r}").items()
        }
    return checked


def tolls(values: object, branches: Branches) -> dict[tuple[str, str], float]:
    if not isinstance(values, Mapping):
        raise ValueError(f"The tolls must be a dict {{(from, to): toll}}, but got {values!r}.")
    checked = {}
    for branch, toll in values.items():
        state, target = _branch(branch, branches, "toll")
        what = f"The toll on {state!r} → {target!r}, which rollback subtracts,"
        checked[state, target] = validation.non_negative(toll, what)
    return checked


def branch_costs(values: object, branches: Branches) -> dict[tuple[str, str], float]:
    checked = {}
    for branch, cost in validation.labelled(values, "on_transition").items():
        state, target = _branch(branch, branches, "cost")
        what = f"The cost on {state!r} → {target!r}"
        checked[state, target] = validation.finite_number(cost, what)
    return checked


def costs(
    values: object, lasting: Collection[str], instantaneous: Collection[str]
) -> dict[str, float]:
    given = validation.labelled(values, "The costs")
    for state in instantaneous:
        if cost := validation.finite_number(given.pop(state, 0), f"The cost of {state!r}"):
            raise ValueError(
                f"{state!r} has a cost of {cost:g} for each unit of time, but it is instantaneous, "
                "so that would never be paid. Put the cost on its branches, with on_transition."
            )
    return {
        state: validation.finite_number(cost, f"The cost of {state!r}")
        for state, cost in validation.for_every_state(given, lasting, "cost").items()
    }


def discount_rate(yearly_discount: object, units_per_year: object) -> float:
    """Return the continuous rate that makes a year worth ``1 / (1 + yearly_discount)``."""
    if isinstance(yearly_discount, list | tuple) or getattr(yearly_discount, "shape", None):
        raise ValueError(
            "yearly_discount holds several rates, but a stochastic tree takes only one, such as "
            "0.035. For a rate that changes by year, use MarkovModel.from_rates and its total."
        )
    rate = yearly_rate(yearly_discount)
    if units_per_year is None:
        if rate > 0:
            raise ValueError(
                "yearly_discount needs units_per_year too: 1 for yearly rates, 12 for monthly."
            )
        return 0.0
    return math.log1p(rate) / validation.positive(units_per_year, "units_per_year")


def the_dead_pay(
    costs: Mapping[str, float], quality: Mapping[str, float], branches: Branches
) -> bool:
    """Warn if so. A state that has no quality and no branch is taken to be death."""
    for state, cost in costs.items():
        if cost and not quality[state] and not branches.get(state):
            slips.warn(
                f"{state!r} is never left and has a quality of 0, yet costs {cost:g} for each unit "
                "of time. To pay once at death, give it 0 and put the cost in on_transition."
            )
            return True
    return False


def refuse_unknown_states(
    branches: Branches, lasting: Collection[str], instantaneous: Collection[str]
) -> None:
    """Refuse a state that only the branches name, or that only the quality does."""
    if not branches:
        raise ValueError("A stochastic tree needs the rates of at least one state.")
    known = [*lasting, *instantaneous]
    for state, exits in branches.items():
        validation.known_name(state, known, f"in the rates {_RULE}")
        for target in exits:
            validation.known_name(target, known, f"reached from {state!r} {_RULE}")
    mentioned = sorted(set(branches).union(*branches.values()), key=str)
    for state in lasting:
        validation.known_name(state, mentioned, "in the quality")


def _branch(branch: object, branches: Branches, kind: str) -> tuple[str, str]:
    if not isinstance(branch, tuple) or len(branch) != 2:
        raise ValueError(f"A {kind} belongs on a branch (from, to), but one is on {branch!r}.")
    state, target = branch
    where = f"in the {kind} on {state!r} → {target!r}, a branch that does not exist"
    validation.known_name(state, branches, where, kind="start")
    validation.known_name(target, branches[state], where, kind="end")
    return state, target
