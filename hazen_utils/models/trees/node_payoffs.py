"""The payoffs on the nodes of a decision tree."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

from hazen_utils.models.inputs import validation
from hazen_utils.models.inputs.pairing import Pairing
from hazen_utils.models.trees.choosing import Payoffs


def read(payoffs: Mapping[str, Any], where: str) -> Payoffs:
    """Return checked payoffs. Draws keep their labels, by which the tree will pair them."""
    pairing = Pairing()
    checked = {
        name: pairing.read(validation.finite_number, value, f"The {name} of {where}")
        for name, value in payoffs.items()
    }
    return {name: pairing.labelled(value) for name, value in checked.items()}


def read_inner(payoffs: Mapping[str, Any], where: str, at_leaves: Iterable[str]) -> Payoffs:
    """Read an inner node's payoffs, refusing a misspelt one, which would never be counted."""
    if not payoffs:
        return {}
    known = set(at_leaves)
    for name, value in payoffs.items():
        if isinstance(value, bool):
            raise ValueError(f"{name}={value} at {where} is no setting, and no payoff either.")
        if nearest := misspelling(name, known):
            raise ValueError(
                f"No leaf below {where} has its payoff {name!r}. Did you mean {nearest!r}? "
                f"If not, give those leaves {name}=0."
            )
    return read(payoffs, where)


def misspelling(name: str, known: Collection[str]) -> str | None:
    """Return the payoff of which ``name`` is probably a misspelling, if there is one."""
    nearest = None if name in known else validation.nearest_name(name, known, cutoff=0.75)
    return nearest if nearest and abs(len(nearest) - len(name)) <= 1 else None


def added(path: Iterable[Payoffs], pairing: Pairing, left_out: Collection[str] = ()) -> Payoffs:
    """Return the sum of each payoff along a path."""
    totals: Payoffs = {}
    for payoffs in path:
        for name, value in payoffs.items():
            if name not in left_out:
                amount = pairing.read(validation.finite_number, value, f"The {name}")
                totals[name] = totals.get(name, 0.0) + amount
    return totals
