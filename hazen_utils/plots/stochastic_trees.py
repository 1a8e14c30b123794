"""The diagram of a stochastic tree."""

from collections import deque

from hazen_utils.models.mortality import Erlang
from hazen_utils.models.stochastic_tree import StochasticTree
from hazen_utils.plots.arguments import require
from hazen_utils.plots.figure import DescribedFigure
from hazen_utils.plots.style import VALUE
from hazen_utils.plots.text import BLANK, Label, label, number_label
from hazen_utils.plots.tree_drawing import draw_trees
from hazen_utils.plots.tree_layout import Branch, Node
from hazen_utils.plots.wording import amount, count, listing


def stochastic_tree(
    tree: StochasticTree, mortality: Erlang | None = None, values: bool = True
) -> DescribedFigure:
    """Draw a stochastic tree from its first state, with a wavy arrow for each rate.

    A state's exits are drawn once. Wherever else it is reached, its name is in brackets.

    Parameters
    ----------
    mortality
        Erlang background mortality, which gives each state a value for each stage.
    values
        Whether to show the rolled-back values.
    """
    require(tree, StochasticTree, "tree")
    if mortality is not None:
        require(mortality, Erlang, "mortality")
    lifetimes = _lifetimes(tree, mortality) if values else {}
    roots = _unfold(tree, {state: _stacked(stages) for state, stages in lifetimes.items()})

    first = tree.states[0]
    exits = listing(f"{to} at rate {amount(r)}" for to, r in tree.rates[first].items())
    description = (
        f"A stochastic tree of {count(len(tree.states), 'state')}, "
        f"in which {first} {f'leads to {exits}' if exits else 'is never left'}."
    )
    key = "Rates on arrows; quality in ( )"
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


def _stacked(stages: list[float]) -> Label:
    if not any(stages):
        return number_label("0", VALUE)
    if len(stages) == 1:
        return number_label(f"{stages[0]:.4f}", VALUE)
    lines = (number_label(f"{k}: {value:.4f}", VALUE) for k, value in enumerate(stages, start=1))
    return sum(lines, BLANK)


def _unfold(tree: StochasticTree, values: dict[str, Label]) -> list[Node]:
    """Return a root for the first state, and one for each that the earlier roots do not reach."""
    rates, quality = tree.rates, tree.quality
    drawn: set[str] = set()
    # Breadth first, so that each state opens as near the root as it can and the tree is narrow.
    waiting: deque[tuple[str, Node]] = deque()

    def node_for(state: str) -> Node:
        repeated = state in drawn and bool(rates.get(state))
        name = f"[{state}]" if repeated else state
        text = label(f"{name} ({amount(quality[state])})", width=88) + values.get(state, BLANK)
        node = Node("reference" if repeated else "state", text=text)
        if state not in drawn:
            drawn.add(state)
            waiting.append((state, node))
        return node

    roots = []
    for start in tree.states:
        if start not in drawn:
            roots.append(node_for(start))
        while waiting:
            state, node = waiting.popleft()
            node.branches = [
                Branch(node_for(target), above=number_label(amount(rate)), style="wavy")
                for target, rate in rates.get(state, {}).items()
            ]
    return roots
