"""The diagram of a stochastic tree."""

import math
from collections import deque

from hazen_utils.models.stochastic.stochastic_tree import StochasticTree
from hazen_utils.models.survival.mortality import Erlang
from hazen_utils.plots.arguments import require
from hazen_utils.plots.figure import DescribedFigure
from hazen_utils.plots.style import QUIET, VALUE
from hazen_utils.plots.text import BLANK, Label, label, number_label
from hazen_utils.plots.tree_drawing import draw_trees
from hazen_utils.plots.tree_layout import Branch, Node, Shape
from hazen_utils.plots.wording import amount, count, listing, probability


def stochastic_tree(
    tree: StochasticTree, mortality: Erlang | None = None, values: bool = True
) -> DescribedFigure:
    """Draw a stochastic tree from its first state, with a wavy arrow for each rate.

    An instantaneous state is an orange box with square corners, and a straight line for each
    probability. A toll is written under its branch. A state's exits are drawn once: wherever
    else it is reached, its name is in brackets.

    Parameters
    ----------
    mortality
        Erlang background mortality, which gives each state a value for each stage.
    values
        Whether to show the rolled-back values.

    Examples
    --------
    >>> from hazen_utils import StochasticTree, plots
    >>> tree = StochasticTree({"Ill": {"Dead": 0.25}}, quality={"Ill": 0.5, "Dead": 0.0})
    >>> plots.stochastic_tree(tree, values=False).description
    'A stochastic tree of 2 states, in which Ill leads to Dead at rate 0.25.'
    """
    require(tree, StochasticTree, "tree")
    if mortality is not None:
        require(mortality, Erlang, "mortality")
    lifetimes = _lifetimes(tree, mortality) if values else {}
    roots = _unfold(tree, {state: _stacked(stages) for state, stages in lifetimes.items()})

    first = tree.states[0]
    exits = listing(
        [f"{to} at rate {_rate(r)}" for to, r in tree.rates.get(first, {}).items()]
        + [
            f"{to} with probability {probability(p)}"
            for to, p in tree.chances.get(first, {}).items()
        ]
    )
    description = (
        f"A stochastic tree of {count(len(tree.states), 'state')}, "
        f"in which {first} {f'leads to {exits}' if exits else 'is never left'}."
    )
    key = "Rates on arrows; utility in ( )"
    if tree.chances:
        description += f" No time passes in {listing(tree.chances)}."
        key += "; square corners: an instant"
    if tree.tolls:
        tolls = (f"{amount(toll)} from {a} to {b}" for (a, b), toll in tree.tolls.items())
        description += f" There is a toll of {listing(tolls)}."
    if values:
        results = listing(f"{stages[0]:.4f} for {state}" for state, stages in lifetimes.items())
        when = f" in Erlang stage 1 of {mortality.stages}" if mortality else ""
        description += f" The rolled-back values{when} are {results}."
        key += "; value by stage in bold" if mortality else "; value in bold"
    if any(node.shape == "reference" for root in roots for node in root.walk()):
        key += "; [ ] is a repeat"
    return draw_trees(roots, description, f"{key}.")


def _lifetimes(tree: StochasticTree, mortality: Erlang | None) -> dict[str, list[float]]:
    table = tree.rollback_by_stage(mortality) if mortality else tree.rollback().to_frame()
    return dict(zip(tree.states, (table.to_numpy() + 0.0).tolist(), strict=True))


def _rate(rate: float) -> str:
    """Write a rate as it was typed, or to four digits if it never ends, such as a third."""
    return amount(rate, 6 if math.isclose(rate, float(f"{rate:.8g}"), rel_tol=1e-12) else 4)


def _stacked(stages: list[float]) -> Label:
    if not any(stages):
        return number_label("0", VALUE)
    if len(stages) == 1:
        return number_label(f"{stages[0]:.4f}", VALUE)
    lines = (number_label(f"{k}: {value:.4f}", VALUE) for k, value in enumerate(stages, start=1))
    return sum(lines, BLANK)


def _unfold(tree: StochasticTree, values: dict[str, Label]) -> list[Node]:
    """Return a root for the first state, and one for each that the earlier roots do not reach."""
    chances, quality, tolls = tree.chances, tree.quality, tree.tolls
    exits = tree.rates | chances
    drawn: set[str] = set()
    # Breadth first, so that each state opens as near the root as it can and the tree is narrow.
    waiting: deque[tuple[str, Node]] = deque()

    def node_for(state: str) -> Node:
        repeated = state in drawn and bool(exits.get(state))
        name = f"[{state}]" if repeated else str(state)
        if state in quality:
            name += f" ({amount(quality[state])})"
        text = label(name, width=88 if state in quality else 50) + values.get(state, BLANK)
        shape: Shape = "instant" if state in chances else "state"
        node = Node("reference" if repeated else shape, text=text)
        if state not in drawn:
            drawn.add(state)
            waiting.append((state, node))
        return node

    def branch_for(state: str, target: str) -> Branch:
        weight, toll = exits[state][target], tolls.get((state, target))
        below = BLANK if toll is None else number_label(f"toll {amount(toll)}", QUIET)
        if state in chances:
            return Branch(node_for(target), number_label(probability(weight)), below)
        return Branch(node_for(target), number_label(_rate(weight)), below, style="wavy")

    roots = []
    for start in tree.states:
        if start not in drawn:
            roots.append(node_for(start))
        while waiting:
            state, node = waiting.popleft()
            node.branches = [branch_for(state, target) for target in exits.get(state, {})]
    return roots
