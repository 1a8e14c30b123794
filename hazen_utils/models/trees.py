"""Decision trees, made of three kinds of node."""

from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

from hazen_utils.models import validation

Node: TypeAlias = "Outcome | Chance | Decision"


class Path(NamedTuple):
    """One way through a tree: the outcome it ends in, and how likely it is."""

    end: str
    probability: float


class Outcome:
    """A leaf: where a path ends, and what that is worth.

    Parameters
    ----------
    name
        What has happened. In a Markov-cycle tree, the state that has been reached.
    **payoffs
        Any numbers that go with it, such as ``cost=500, qaly=0.8``.
    """

    def __init__(self, name: str, /, **payoffs: float) -> None:
        self.name = name
        self.payoffs = {
            payoff: validation.finite_number(value, f"The {payoff} of outcome {name!r}")
            for payoff, value in payoffs.items()
        }

    def expected(self, payoff: str) -> float:
        """Return this outcome's own ``payoff``."""
        validation.known_name(payoff, self.payoffs, f"at outcome {self.name!r}", kind="payoff")
        return self.payoffs[payoff]

    def paths(self) -> list[Path]:
        """Return the only path: this outcome, for certain."""
        return [Path(self.name, 1.0)]

    def __repr__(self) -> str:
        payoffs = "".join(f", {payoff}={value:g}" for payoff, value in self.payoffs.items())
        return f"Outcome({self.name!r}{payoffs})"


class Chance:
    """A node at which chance picks one branch.

    Parameters
    ----------
    branches
        ``{label: (probability, next node)}``. The probabilities sum to 1.

    Examples
    --------
    >>> coin = Chance({"Heads": (0.5, Outcome("Win", prize=10)),
    ...                "Tails": (0.5, Outcome("Lose", prize=0))})
    >>> coin.expected("prize")
    5.0
    """

    def __init__(self, branches: Mapping[str, tuple[float, Node]]) -> None:
        pairs = validation.labelled(branches, "The branches of a Chance node")
        for label, pair in pairs.items():
            if not isinstance(pair, tuple | list) or len(pair) != 2:
                raise ValueError(
                    f"Branch {label!r} must be a pair (probability, next node), but is {pair!r}."
                )
        probabilities = validation.distribution(
            {label: pair[0] for label, pair in pairs.items()}, "at a chance node"
        )
        self.branches: dict[str, tuple[float, Node]] = {
            label: (probabilities[label], as_node(pair[1], f"Branch {label!r}"))
            for label, pair in pairs.items()
        }

    def expected(self, payoff: str) -> float:
        """Roll back: return the average of the branches, weighted by their probabilities."""
        return sum(p * node.expected(payoff) for p, node in self.branches.values())

    def paths(self) -> list[Path]:
        """Return ``(end, probability)`` for every leaf, from the top of the tree down."""
        return [
            Path(end, p * p_rest)
            for p, node in self.branches.values()
            for end, p_rest in node.paths()
        ]

    def __repr__(self) -> str:
        return f"Chance({self.branches!r})"


class Decision:
    """A node at which someone chooses a branch.

    Parameters
    ----------
    options
        ``{label: next node}``.
    """

    def __init__(self, options: Mapping[str, Node]) -> None:
        self.options: dict[str, Node] = {
            label: as_node(node, f"Option {label!r}")
            for label, node in validation.labelled(options, "The options of a Decision").items()
        }
        if not self.options:
            raise ValueError("A Decision needs at least one option, but has none.")

    def best(self, payoff: str) -> str:
        """Return the label of the best option: lowest for ``"cost"``, otherwise highest."""
        choose = min if payoff == "cost" else max
        return choose(self.options, key=lambda label: self.options[label].expected(payoff))

    def expected(self, payoff: str) -> float:
        """Roll back: return the expected ``payoff`` of the option that is best for it."""
        return self.options[self.best(payoff)].expected(payoff)

    def paths(self) -> list[Path]:
        """Refuse: paths have probabilities only once an option has been chosen."""
        raise ValueError(
            f"The decision between {list(self.options)} has no probabilities. "
            "Use the tree of one of its options."
        )

    def __repr__(self) -> str:
        return f"Decision({self.options!r})"


def as_node(node: object, where: str) -> Node:
    if isinstance(node, Outcome | Chance | Decision):
        return node
    advice = f" Write Outcome({node!r})." if isinstance(node, str) else ""
    raise ValueError(f"{where} leads to {node!r}, not an Outcome, Chance or Decision.{advice}")
