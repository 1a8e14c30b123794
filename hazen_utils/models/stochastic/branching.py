"""Where the branches of a stochastic tree lead, whether they carry rates or probabilities."""

from collections.abc import Collection, Mapping, Sequence
from typing import TypeAlias

Branches: TypeAlias = Mapping[str, Mapping[str, float]]


def rollback_order(branches: Branches, starts: Sequence[str]) -> list[str]:
    """List every state that can be reached, each after the states that it leads to.

    In a cycle that is impossible, and only the branch that closes the cycle breaks the rule.
    """
    order: list[str] = []
    seen: set[str] = set()
    waiting = [(state, False) for state in reversed(starts)]
    while waiting:
        state, exits_done = waiting.pop()
        if exits_done:
            order.append(state)
        elif state not in seen:
            seen.add(state)
            exits = [to for to, weight in branches.get(state, {}).items() if weight > 0]
            waiting += [(state, True), *((to, False) for to in reversed(exits))]
    return order


def refuse_instant_loops(chances: Branches) -> None:
    """Refuse instantaneous states that lead only to each other."""
    for state in chances:
        ahead = rollback_order(chances, [state])
        if all(other in chances for other in ahead):
            raise ValueError(
                f"The instantaneous states {ahead[::-1]} lead only to each other, in a loop with "
                "no way out, so no time would ever pass. Add a branch to a state that lasts."
            )


def refuse_endless_tolls(branches: Branches, tolled: Collection[tuple[str, str]]) -> None:
    """Refuse a toll on a branch that a patient is certain to come back to."""
    for state, target in tolled:
        if branches[state][target] > 0 and _never_escaped(branches, state):
            raise ValueError(
                f"The lifetime is infinite: the toll on {state!r} → {target!r} is paid again and "
                "again for ever. Add a way out of the cycle, such as death."
            )


def refuse_endless_costs(branches: Branches, paying: Collection[str]) -> None:
    """Refuse a cost in, or on leaving, a state that a patient stays in or keeps coming back to."""
    for state in paying:
        if _never_escaped(branches, state):
            raise ValueError(
                f"The total is infinite: a patient who reaches {state!r} goes on paying for ever. "
                "Add a way out, such as death, or give mortality or yearly_discount. A cost that "
                "is paid once, as at death, belongs in on_transition."
            )


def _never_escaped(branches: Branches, state: str) -> bool:
    """Say whether everything that can follow a state can also lead back to it."""
    ahead = rollback_order(branches, [state])
    return all(state in rollback_order(branches, [other]) for other in ahead)
