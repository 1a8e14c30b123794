"""Checks on the four inputs of a stochastic tree. Each returns a clean copy."""

from collections.abc import Collection, Mapping

from hazen_utils.models import validation
from hazen_utils.models.branching import Branches, refuse_instant_loops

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
        if not isinstance(branch, tuple) or len(branch) != 2:
            raise ValueError(f"A toll belongs on a branch (from, to), but one is on {branch!r}.")
        state, target = branch
        where = f"in the toll on {state!r} → {target!r}, a branch that does not exist"
        validation.known_name(state, branches, where, kind="start")
        validation.known_name(target, branches[state], where, kind="end")
        what = f"The toll on {state!r} → {target!r}, which rollback subtracts,"
        checked[state, target] = validation.non_negative(toll, what)
    return checked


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
