"""A Markov model drawn as a tree, either nested or collapsed."""

from collections.abc import Iterable

import pandas as pd

from hazen_utils.models.inputs import slips, validation
from hazen_utils.models.inputs.validation import ByState
from hazen_utils.models.markov.markov_model import MarkovModel
from hazen_utils.models.trees.cycle_tree import MarkovCycleTree
from hazen_utils.plots.arguments import require
from hazen_utils.plots.decision_trees import diagram_of
from hazen_utils.plots.figure import DescribedFigure
from hazen_utils.plots.style import PLAIN, QUIET, STRONG, VALUE
from hazen_utils.plots.text import label, number_label, text_width
from hazen_utils.plots.tree_drawing import Column, draw_trees
from hazen_utils.plots.tree_layout import Branch, Node
from hazen_utils.plots.wording import amount, count, listing, probability

SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def cycle_tree(cycle_tree: MarkovCycleTree, states: Iterable[str] | None = None) -> DescribedFigure:
    """Draw a Markov-cycle tree: the Markov node, then each state, then that state's tree.

    Parameters
    ----------
    states
        The states whose trees to draw. By default, all of them.
    """
    require(cycle_tree, MarkovCycleTree, "cycle_tree")
    trees = {state: cycle_tree.trees[state] for state in _chosen(states, list(cycle_tree.trees))}
    branches = [
        Branch(diagram_of(tree), above=label(state, STRONG, width=65))
        for state, tree in trees.items()
    ]
    sizes = listing(f"{count(len(tree.paths()), 'path')} from {s}" for s, tree in trees.items())
    description = (
        f"A Markov-cycle tree with {sizes}. Each ends in the state where the next cycle starts. "
        + _first_row(cycle_tree.collapse(), next(iter(trees)))
    )
    return draw_trees([Node("markov", branches)], description, after=[Column("Next state")])


def collapsed_tree(
    model: MarkovModel, utility: "ByState | None" = None, cycle: int | None = None
) -> DescribedFigure:
    """Draw a Markov model as a one-cycle tree, with a branch for each possible transition.

    If the probabilities change from cycle to cycle, these are the first cycle's.

    Parameters
    ----------
    utility
        The quality of each state, to be shown beside it.
    cycle
        With ``utility``, the step n of value iteration to show: V_(n-1) on the right, its
        average at each chance node, and V_n on the left. The layout is the same for every n.
    """
    require(model, MarkovModel, "model")
    roots = {state: _one_cycle(state, row) for state, row in model.transitions().items()}
    before, after = [Column("State")], [Column("Next state")]
    key, result = "", _first_row(model, model.states[0])
    if utility is not None:
        qualities = validation.one_per_state(utility, model.states, "utility")
        slips.ratings(dict(zip(model.states, qualities, strict=True)), "value_iteration()")
        before = [Column("State (quality)")]
        for root, quality in zip(roots.values(), qualities, strict=True):
            root.before[0] += number_label(f"({amount(quality)})")

    if cycle is not None:
        if utility is None:
            raise ValueError("cycle needs utility too, because the values are made from it.")
        cycle = validation.whole_number(cycle, "cycle", minimum=1)
        history = model.value_iteration(utility, cycle)
        # The columns have room for 999 cycles whatever the cycle, so that nothing moves.
        room = len(f"{999 * max(abs(qualities).max(), 1):.4f}") + int(qualities.min() < 0)
        _add_values(roots, model, history, room)
        bold, plain = (text_width("." + "0" * (room - 1), font) + 1 for font in (VALUE, PLAIN))
        v_now, v_before = (f"V{n}".translate(SUBSCRIPTS) for n in (cycle, cycle - 1))
        before += [Column(v_now, "right", bold), Column("Average", "right", plain)]
        after += [Column(v_before, "right", plain)]
        key = "Vₙ = quality + average of Vₙ₋₁, weighted by the probabilities."
        values = listing(f"{value:.4f} for {state}" for state, value in history.iloc[-1].items())
        result = f"At cycle {cycle} of value iteration, the values are {values}."

    description = f"A one-cycle tree of {count(len(roots), 'state')}: {listing(roots)}. {result}"
    return draw_trees(list(roots.values()), description, key, before, after)


def _add_values(
    roots: dict[str, Node], model: MarkovModel, history: pd.DataFrame, room: int
) -> None:
    """Put the last step of value iteration beside each root and leaf."""
    previous, current = history.iloc[-2], history.iloc[-1]
    for state, row in model.transitions().items():
        average = sum(p * previous[target] for target, p in row.items())
        roots[state].before += [
            number_label(_fitted(current[state], room), VALUE),
            number_label(_fitted(average, room)),
        ]
        for target, branch in zip(row, roots[state].branches, strict=True):
            branch.node.after.append(number_label(_fitted(previous[target], room)))


def _chosen(states: Iterable[str] | None, known: list[str]) -> list[str]:
    if states is None:
        return known
    chosen = [states] if isinstance(states, str) or not isinstance(states, Iterable) else [*states]
    if not chosen:
        raise ValueError("states is empty, so there is nothing to draw.")
    for state in chosen:
        validation.known_name(state, known, "among the states to draw")
    return chosen


def _one_cycle(state: str, row: dict[str, float]) -> Node:
    branches = [
        Branch(Node("outcome", after=[label(target)]), above=number_label(probability(p), QUIET))
        for target, p in row.items()
    ]
    return Node("chance", branches, before=[label(state, STRONG, width=65)])


def _first_row(model: MarkovModel, state: str) -> str:
    ends = listing(f"{end} ({probability(p)})" for end, p in model.transitions()[state].items())
    return f"From {state}, one cycle leads to {ends}."


def _fitted(value: float, characters: int) -> str:
    """Write four decimals, or as many as there is room for."""
    spare = characters - len(f"{value:.0f}.")
    return f"{value:.{min(max(spare, 0), 4)}f}"
