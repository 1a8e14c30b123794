"""The diagram of a decision tree."""

import math

from hazen_utils.models import trees
from hazen_utils.models.trees import Chance, Decision, Outcome
from hazen_utils.plots.figure import DescribedFigure
from hazen_utils.plots.style import QUIET, VALUE
from hazen_utils.plots.text import BLANK, label, number_label
from hazen_utils.plots.tree_drawing import Column, draw_trees
from hazen_utils.plots.tree_layout import Branch, Node
from hazen_utils.plots.wording import amount, count, listing, probability

BRANCH_WIDTH = 82


def decision_tree(tree: trees.Node, payoff: str | None = None) -> DescribedFigure:
    """Draw a tree: squares are decisions, circles are chances and triangles are outcomes.

    Parameters
    ----------
    tree
        A ``Decision``, ``Chance`` or ``Outcome``. If it holds no decision, each leaf shows the
        probability of its path.
    payoff
        The name of a payoff, such as ``"cost"``, to roll back and to choose the best options by.
    """
    if not isinstance(tree, Decision | Chance | Outcome):
        raise ValueError(
            f"tree must be a Decision, Chance or Outcome, but is of type {type(tree).__name__}."
        )
    root = diagram_of(tree, payoff)
    leaves = [node for node in root.walk() if not node.branches]
    columns = [Column("Outcome")]
    if payoff is not None:
        columns.append(Column(payoff, "right"))

    description = f"A tree with {count(len(leaves), 'path')}."
    if isinstance(tree, Decision):
        description += f" It starts with a decision between {listing(tree.options)}."
    if all(node.shape != "decision" for node in root.walk()):
        columns.append(Column("Path probability", "right"))
        for leaf, path in zip(leaves, tree.paths(), strict=True):
            leaf.after.append(number_label(probability(path.probability)))
        ends = listing(f"{end} ({probability(p)})" for end, p in tree.paths())
        description += f" Their outcomes and probabilities are {ends}."
    if payoff is None:
        return draw_trees([root], description, after=columns)
    key = f"In bold at each node: the expected {payoff}."
    return draw_trees([root], f"{description} {_result(tree, payoff)}", key, after=columns)


def diagram_of(tree: trees.Node, payoff: str | None = None) -> Node:
    """Translate a model's nodes into a diagram's."""
    value = BLANK if payoff is None else number_label(amount(tree.expected(payoff)), VALUE)
    if isinstance(tree, Outcome):
        return Node("outcome", after=[label(tree.name), *([] if payoff is None else [value])])
    if isinstance(tree, Chance):
        branches = [
            Branch(
                diagram_of(child, payoff),
                above=label(name, width=BRANCH_WIDTH),
                below=number_label(probability(p), QUIET),
            )
            for name, (p, child) in tree.branches.items()
        ]
        return Node("chance", branches, value=value)

    best = [] if payoff is None else _best_options(tree, payoff)
    branches = [
        Branch(
            diagram_of(child, payoff),
            above=label(name, width=BRANCH_WIDTH),
            below=label("✓ best") if name in best else BLANK,
            style="chosen" if name in best else "plain",
        )
        for name, child in tree.options.items()
    ]
    return Node("decision", branches, value=value)


def _best_options(decision: Decision, payoff: str) -> list[str]:
    """Return more than one if they tie."""
    best = decision.expected(payoff)
    return [
        name
        for name, option in decision.options.items()
        if math.isclose(option.expected(payoff), best, rel_tol=1e-12)
    ]


def _result(tree: trees.Node, payoff: str) -> str:
    if not isinstance(tree, Decision):
        return f"The expected {payoff} is {amount(tree.expected(payoff))}."
    values = listing(
        f"{amount(option.expected(payoff))} for {name}" for name, option in tree.options.items()
    )
    best = _best_options(tree, payoff)
    verdict = "is best" if len(best) == 1 else "tie for best"
    return f"The expected {payoff} is {values}, so {listing(best)} {verdict}."
