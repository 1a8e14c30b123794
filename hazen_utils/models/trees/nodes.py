"""Decision trees, made of three kinds of node.

pandas is loaded only for a labelled result.
"""

import copy
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias, TypeVar

import numpy as np

from hazen_utils.models.inputs import draws, validation
from hazen_utils.models.inputs.draws import Uncertain
from hazen_utils.models.inputs.pairing import Pairing
from hazen_utils.models.inputs.validation import Rest
from hazen_utils.models.trees import choosing, node_payoffs
from hazen_utils.models.trees.choosing import Goal, Payoffs, Weights

if TYPE_CHECKING:
    from hazen_utils.models.markov.markov_model import Start
    from hazen_utils.models.trees.model_payoffs import Model, ModelRewards

Node: TypeAlias = "Outcome | Chance | Decision"
T = TypeVar("T", bound="Tree")

_WHERE_COSTS_GO = " A cost goes on the node that the branch leads to: Chance({...}, cost=50)."


class Path(NamedTuple):
    """One way through a tree: the outcome it ends in, and how likely it is."""

    end: str
    probability: float


class Tree:
    """What every node can do, since each is the root of a tree."""

    payoffs: Payoffs

    def expected(self, payoff: str, by: Goal | None = None) -> Any:
        """Roll back: average at each chance node, and take the best option at each decision.

        Any payoff or probability may be an array of draws, and the result is then one too. Each
        draw then takes its own decisions, as if its values were known. To compare fixed
        strategies, give each a tree with no decision in it.

        Parameters
        ----------
        payoff
            The payoff to report, such as ``"cost"``.
        by
            What "best" means, as for ``Decision.best``. By default it is ``payoff`` itself. Give
            the same ``by`` for a cost and an effect, or they may belong to different choices.
        """
        tree = with_payoffs_at_leaves(self, Pairing())
        return draws.unwrapped(tree._roll_back(tree._weights(payoff, by))[payoff])

    def _weights(self, payoff: str | None, by: Goal | None) -> Weights:
        """Return what decisions maximise, having checked that every leaf has what is needed."""
        nodes = list(walk(self))
        leaves = [node for node in nodes if isinstance(node, Outcome)]

        def require(name: str) -> None:
            for leaf in leaves:
                validation.known_name(name, leaf.payoffs, f"at outcome {leaf.name!r}", "payoff")

        if payoff is not None:
            require(payoff)
            if by is None and not any(isinstance(node, Decision) for node in nodes):
                return {}
        goal = payoff if by is None else by
        for name in choosing.payoffs_in(goal):
            require(name)
        return choosing.weights(goal)

    def _roll_back(self, weights: Weights) -> Payoffs:
        """Return the expected value of each payoff that all the leaves have."""
        raise NotImplementedError

    def _with_payoffs(self, text: str) -> str:
        for payoff, value in self.payoffs.items():
            text += f", {payoff}=" + ("<draws>" if draws.is_drawn(value) else f"{value:g}")
        return f"{text})"


class Outcome(Tree):
    """A leaf: where a path ends, and what that is worth.

    Parameters
    ----------
    name
        What has happened. In a Markov-cycle tree, the state that has been reached.
    **payoffs
        Any numbers that go with it, such as ``cost=500, qaly=0.8``.

    Examples
    --------
    >>> Outcome("Cured", cost=500, qaly=0.8).expected("cost")
    500.0
    """

    def __init__(self, name: str, /, **payoffs: Uncertain) -> None:
        self.name = name
        self.payoffs = node_payoffs.read(payoffs, f"outcome {name!r}")

    @staticmethod
    def from_model(
        name: str,
        model: "Model",
        start: "Start",
        rewards: "ModelRewards | None" = None,
        *,
        one_off: Mapping[str, Uncertain] | None = None,
        **settings: Any,
    ) -> "Outcome":
        """Return a leaf that stands for life in a ``MarkovModel`` or a ``StochasticTree``.

        Parameters
        ----------
        start
            The state in which the patient enters the model, or ``{state: share}``.
        rewards
            For a Markov model, ``{payoff: {state: reward for one cycle}}``. A stochastic tree
            takes none: its payoff is ``"qaly"``, in the unit of time of its rates.
        one_off
            ``{payoff: amount}`` to add once, such as the cost of an operation.
        **settings
            Passed to a Markov model's ``total`` for every payoff, such as ``cycles`` or
            ``yearly_discount``. A stochastic tree takes only ``mortality``.

        Examples
        --------
        >>> from hazen_utils import StochasticTree
        >>> def life(rate):
        ...     return StochasticTree({"Ill": {"Dead": rate}}, {"Ill": 0.5, "Dead": 0.0})
        >>> choice = Decision({"Treat": Outcome.from_model("Treated", life(0.1), "Ill"),
        ...                    "Wait": Outcome.from_model("Untreated", life(0.25), "Ill")})
        >>> choice.expected_by_option("qaly").to_dict()
        {'Treat': 5.0, 'Wait': 2.0}
        """
        from hazen_utils.models.trees.model_payoffs import model_payoffs

        payoffs = model_payoffs(model, start, rewards, one_off, settings)
        return ModelOutcome(name, model, start, payoffs)

    def paths(self) -> list[Path]:
        """Return the only path: this outcome, for certain."""
        return [Path(self.name, 1.0)]

    def _roll_back(self, weights: Weights) -> Payoffs:
        return self.payoffs

    def __repr__(self) -> str:
        return self._with_payoffs(f"Outcome({self.name!r}")


class ModelOutcome(Outcome):
    """A leaf that remembers the model behind its payoffs, so that a diagram can show it."""

    def __init__(self, name: str, model: "Model", start: "Start", payoffs: Payoffs) -> None:
        super().__init__(name, **payoffs)
        self.model = model
        self.start = start


class Chance(Tree):
    """A node at which chance picks one branch.

    Parameters
    ----------
    branches
        ``{label: (probability, next node)}``. The probabilities sum to 1, and one may be ``REST``.
    **payoffs
        Added to every path through this node, such as a test's ``cost=300``.

    Examples
    --------
    >>> coin = Chance({"Heads": (0.5, Outcome("Win", prize=10)),
    ...                "Tails": (0.5, Outcome("Lose", prize=0))})
    >>> coin.expected("prize")
    5.0
    >>> Chance(coin.branches, prize=-2).expected("prize")
    3.0
    """

    def __init__(
        self, branches: Mapping[str, tuple[Uncertain | Rest, Node]], **payoffs: Uncertain
    ) -> None:
        pairs = validation.labelled(branches, "The branches of a Chance node")
        for label, pair in pairs.items():
            if not isinstance(pair, tuple | list) or len(pair) != 2:
                raise ValueError(
                    f"Branch {label!r} must be a pair (probability, next node), but is {pair!r}."
                    + (_WHERE_COSTS_GO if isinstance(pair, tuple) and len(pair) > 2 else "")
                )
        pairing = Pairing()
        probabilities = pairing.distribution(
            {label: pair[0] for label, pair in pairs.items()}, "at a chance node"
        )
        self.branches: dict[str, tuple[Any, Node]] = {
            label: (pairing.labelled(probabilities[label]), as_node(pair[1], f"Branch {label!r}"))
            for label, pair in pairs.items()
        }
        self.payoffs = node_payoffs.read_inner(payoffs, "a chance node", _payoffs_below(self))

    def paths(self) -> list[Path]:
        """Return ``(end, probability)`` for every leaf, from the top of the tree down."""
        return [
            Path(end, p * p_rest)
            for p, node in self.branches.values()
            for end, p_rest in node.paths()
        ]

    def _roll_back(self, weights: Weights) -> Payoffs:
        branches = [(p, node._roll_back(weights)) for p, node in self.branches.values()]
        shared = choosing.shared_payoffs([payoffs for _, payoffs in branches])
        return {name: sum(p * payoffs[name] for p, payoffs in branches) for name in shared}

    def __repr__(self) -> str:
        return self._with_payoffs(f"Chance({self.branches!r}")


class Decision(Tree):
    """A node at which someone chooses a branch.

    Parameters
    ----------
    options
        ``{label: next node}``. Further decisions may follow, at any depth.
    **payoffs
        Added to every path through this node.

    Examples
    --------
    >>> choice = Decision({"Treat": Outcome("Well", cost=900, qaly=1.0),
    ...                    "Wait": Outcome("Ill", cost=400, qaly=0.6)})
    >>> choice.best("cost"), choice.best("qaly")
    ('Wait', 'Treat')
    >>> choice.expected("cost", by={"qaly": 20_000, "cost": -1})
    900.0
    """

    def __init__(self, options: Mapping[str, Node], **payoffs: Uncertain) -> None:
        self.options: dict[str, Node] = {
            label: as_node(node, f"Option {label!r}")
            for label, node in validation.labelled(options, "The options of a Decision").items()
        }
        if not self.options:
            raise ValueError("A Decision needs at least one option, but has none.")
        self.payoffs = node_payoffs.read_inner(payoffs, "a decision node", _payoffs_below(self))

    def best(self, by: Goal) -> str:
        """Return the label of the best option.

        Parameters
        ----------
        by
            ``"cost"`` for the lowest cost, ``"qaly"`` for the most QALYs, or ``{payoff: weight}``
            for the highest weighted sum. ``{"qaly": 20_000, "cost": -1}`` is net benefit at 20,000
            a QALY, and ``{"deaths": -1}`` is fewest deaths. A name that does not say which way is
            better is refused. A tie goes to the lower cost, the more QALYs, and then the first.
        """
        tree = with_payoffs_at_leaves(self, Pairing())
        weights = tree._weights(None, by)
        position = choosing.best(tree._by_option(weights), weights)
        if position.ndim:
            raise ValueError(
                "This tree holds draws, which may each favour another option. Compare the means "
                "of expected_by_option instead."
            )
        return list(self.options)[position]

    def expected_by_option(self, payoff: str, by: Goal | None = None) -> Any:
        """Return each option's expected ``payoff``, as a Series that is ready for ``icer_table``.

        With draws it is a DataFrame, with a row for each draw.

        If another decision follows, ``by`` must say how it is taken, so that an option's cost
        and its effect come from the same choices.
        """
        from hazen_utils.models.inputs import frames

        for label, option in self.options.items():
            if by is None and any(isinstance(node, Decision) for node in walk(option)):
                raise ValueError(
                    f"Another decision follows {label!r}. Say how it is taken, such as by='qaly' "
                    f"or by={choosing.NET_BENEFIT}."
                )
        pairing = Pairing()
        options = with_payoffs_at_leaves(self, pairing).options
        values = {label: option.expected(payoff, by) for label, option in options.items()}
        if pairing.shape:
            index = range(*pairing.shape) if pairing.labels is None else pairing.labels
            return frames.DataFrame(values, index)
        return frames.Series(values, name=payoff)

    def paths(self) -> list[Path]:
        """Refuse: paths have probabilities only once an option has been chosen."""
        raise ValueError(
            f"The decision between {list(self.options)} has no probabilities. "
            "Use the tree of one of its options."
        )

    def _by_option(self, weights: Weights) -> list[Payoffs]:
        options = [node._roll_back(weights) for node in self.options.values()]
        shared = choosing.shared_payoffs(options)
        return [{name: own[name] for name in shared} for own in options]

    def _roll_back(self, weights: Weights) -> Payoffs:
        options = self._by_option(weights)
        best = choosing.best(options, weights)
        if not best.ndim:
            return options[best]
        chosen = [best == position for position in range(len(options))]
        return {name: np.select(chosen, [own[name] for own in options]) for name in options[0]}

    def __repr__(self) -> str:
        return self._with_payoffs(f"Decision({self.options!r}")


def walk(tree: Tree) -> Iterator[Tree]:
    """Yield every node, from the root and from the top down."""
    yield tree
    if isinstance(tree, Chance):
        for _, node in tree.branches.values():
            yield from walk(node)
    elif isinstance(tree, Decision):
        for node in tree.options.values():
            yield from walk(node)


def with_payoffs_at_leaves(
    tree: T, pairing: Pairing, above: Sequence[Payoffs] = (), at_leaves: Sequence[str] = ()
) -> T:
    """Return a copy in which each leaf has its whole path's payoffs, and all draws are in step.

    A leaf that lacks a payoff which the leaves beside it have (``at_leaves``) was probably
    forgotten, so it goes on lacking it, and ``expected`` says so.
    """
    node = copy.copy(tree)
    node.payoffs = {}
    if tree.payoffs:
        above = [*above, tree.payoffs]
        at_leaves = [*at_leaves, *set(_payoffs_below(tree)) & set(tree.payoffs)]
    if isinstance(node, Chance):
        node.branches = {
            label: (
                pairing.read(validation.probability, p, f"The probability of {label!r}"),
                with_payoffs_at_leaves(child, pairing, above, at_leaves),
            )
            for label, (p, child) in node.branches.items()
        }
    elif isinstance(node, Decision):
        node.options = {
            label: with_payoffs_at_leaves(child, pairing, above, at_leaves)
            for label, child in node.options.items()
        }
    else:
        node.payoffs = node_payoffs.added(above, pairing, set(at_leaves) - set(tree.payoffs))
    return node


def _payoffs_below(tree: Tree) -> Iterator[str]:
    return (name for node in walk(tree) if isinstance(node, Outcome) for name in node.payoffs)


def as_node(node: object, where: str) -> Node:
    if isinstance(node, Outcome | Chance | Decision):
        return node
    advice = f" Write Outcome({node!r})." if isinstance(node, str) else ""
    if isinstance(node, tuple):
        advice = _WHERE_COSTS_GO
    if hasattr(node, "states") and not hasattr(node, "collapse"):
        advice = " Write Outcome.from_model(name, model, start)."
    raise ValueError(f"{where} leads to {node!r}, not an Outcome, Chance or Decision.{advice}")
