"""The diagram of a decision tree."""

from collections.abc import Sequence

from hazen_utils.models.inputs.pairing import Pairing
from hazen_utils.models.markov.markov_model import MarkovModel
from hazen_utils.models.trees import choosing, nodes
from hazen_utils.models.trees.choosing import Goal
from hazen_utils.models.trees.nodes import Chance, Decision, ModelOutcome, Outcome
from hazen_utils.plots.figure import DescribedFigure
from hazen_utils.plots.style import QUIET, STRONG, VALUE
from hazen_utils.plots.text import BLANK, Label, label, number_label
from hazen_utils.plots.tree_drawing import Column, draw_trees
from hazen_utils.plots.tree_layout import Branch, Node
from hazen_utils.plots.wording import amount, count, listing, probability

BRANCH_WIDTH = 82


def decision_tree(
    tree: nodes.Node,
    payoff: str | Sequence[str] | None = None,
    by: Goal | None = None,
    *,
    roll_back: bool = True,
) -> DescribedFigure:
    """Draw a tree: squares are decisions, circles are chances and triangles are outcomes.

    Parameters
    ----------
    tree
        A ``Decision``, ``Chance`` or ``Outcome``. If it holds no decision, each leaf shows the
        probability of its path.
    payoff
        The payoff to roll back, such as ``"cost"``, or a list of several.
    by
        What decisions are taken by, as for ``Decision.best``. A single payoff is its own default.
        With several and no ``by``, a decision at the root is left open.
    roll_back
        With ``False``, only the leaves show their payoffs, to four digits. No decision is taken.

    Examples
    --------
    >>> from hazen_utils import Decision, Outcome, plots
    >>> choice = Decision({"Treat": Outcome("Well", cost=900), "Wait": Outcome("Ill", cost=400)})
    >>> plots.decision_tree(choice, "cost").description.split(". ")[-1]
    'The expected cost is 900 for Treat and 400 for Wait, so Wait is best.'
    """
    if not isinstance(tree, Decision | Chance | Outcome):
        raise ValueError(
            f"tree must be a Decision, Chance or Outcome, but is of type {type(tree).__name__}."
        )
    payoffs, pairing = _names(payoff), Pairing()
    has_inner_payoffs = any(n.payoffs for n in nodes.walk(tree) if not isinstance(n, Outcome))
    tree = nodes.with_payoffs_at_leaves(tree, pairing)
    if pairing.shape:
        raise ValueError("This tree holds draws. Draw the tree of the base case instead.")
    if payoffs and not roll_back:
        return _before_rolling_back(tree, payoffs)
    every_node = list(nodes.walk(tree))
    has_decision = any(isinstance(node, Decision) for node in every_node)
    own_goal = by is None and len(payoffs) == 1 and has_decision
    goal = payoffs[0] if own_goal else by
    if payoffs and goal is None and any(isinstance(node, Decision) for node in every_node[1:]):
        raise ValueError(
            f"To show {listing(payoffs)} together, say how the decisions inside the tree are "
            f"taken, such as by='qaly' or by={choosing.NET_BENEFIT}."
        )

    root = diagram_of(tree, payoffs, goal)
    leaves = [node for node in root.walk() if not node.branches]
    columns = [Column("Outcome"), *(Column(_spelt(name), "right") for name in payoffs)]
    description = [f"A tree with {count(len(leaves), 'path')}."]
    if isinstance(tree, Decision):
        description.append(f"It starts with a decision between {listing(tree.options)}.")
    if not has_decision:
        columns.append(Column("Path probability", "right"))
        for leaf, path in zip(leaves, tree.paths(), strict=True):
            leaf.after.append(number_label(probability(path.probability)))
        ends = listing(f"{end} ({probability(p)})" for end, p in tree.paths())
        description.append(f"Their outcomes and probabilities are {ends}.")

    stacked = " and, under it, the ".join(map(_spelt, payoffs))
    key = [f"In bold at each node: the expected {stacked}."] if payoffs else []
    if payoffs and has_inner_payoffs:
        key.append("Each figure includes what is paid or gained on the way to its node.")
    results = [_result(tree, name, goal) for name in payoffs]
    if isinstance(tree, Decision) and goal is not None:
        if own_goal:
            results = [f"{results[0]}, so {_verdict(tree, goal)}"]
        else:
            results.append(_verdict(tree, goal))
    notes = _model_notes(leaves)
    if has_decision and by is not None:
        notes.insert(0, f"Best means the {_goal_in_words(by)}.")
    description += [f"{result}." for result in results] + notes
    return draw_trees([root], " ".join(description), " ".join(key + notes), after=columns)


def diagram_of(tree: nodes.Node, payoffs: Sequence[str] = (), by: Goal | None = None) -> Node:
    """Translate a model's nodes into a diagram's."""
    is_open = isinstance(tree, Decision) and by is None
    values = [number_label(amount(tree.expected(p, by)), VALUE) for p in payoffs if not is_open]
    if isinstance(tree, Outcome):
        return _leaf(tree, [label(tree.name), *values])
    if isinstance(tree, Chance):
        branches = [
            Branch(
                diagram_of(child, payoffs, by),
                above=label(name, width=BRANCH_WIDTH),
                below=number_label(probability(p), QUIET),
            )
            for name, (p, child) in tree.branches.items()
        ]
        return Node("chance", branches, value=sum(values, BLANK))

    best = [] if by is None else _best_options(tree, by)
    branches = [
        Branch(
            diagram_of(child, payoffs, by),
            above=label(name, width=BRANCH_WIDTH),
            below=label("✓ best") if name in best else BLANK,
            style="chosen" if name in best else "plain",
        )
        for name, child in tree.options.items()
    ]
    return Node("decision", branches, value=sum(values, BLANK))


def _before_rolling_back(tree: nodes.Node, payoffs: Sequence[str]) -> DescribedFigure:
    """The payoffs take the place of the outcomes' names, so that a deep tree still fits."""
    root, names, spoken = diagram_of(tree), [_spelt(name) for name in payoffs], []
    leaves = [node for node in root.walk() if not node.branches]
    outcomes = (node for node in nodes.walk(tree) if isinstance(node, Outcome))
    for leaf, outcome in zip(leaves, outcomes, strict=True):
        amounts = [amount(outcome.expected(name), 4) for name in payoffs]
        leaf.after[:] = map(number_label, amounts)
        spoken.append(f"{outcome.name} ({listing(amounts)})")
    description = (
        f"A tree with {count(len(leaves), 'path')}. From the top, its outcomes and their "
        f"{listing(names)} are {listing(spoken)}."
    )
    key = " ".join(_model_notes(leaves))
    return draw_trees([root], description, key, after=[Column(name) for name in names])


def _names(payoff: object) -> list[str]:
    names = [] if payoff is None else [payoff] if isinstance(payoff, str) else payoff
    if not isinstance(names, list | tuple):
        raise ValueError(f"payoff is {payoff!r}, but must be a name or a list of names.")
    return list(names)


def _leaf(outcome: Outcome, row: list[Label]) -> Node:
    if not isinstance(outcome, ModelOutcome):
        return Node("outcome", after=row)
    if isinstance(outcome.model, MarkovModel):
        return Node("markov", after=row)
    start = outcome.start if isinstance(outcome.start, str) else listing(outcome.start.keys())
    return Node("state", text=label(start, STRONG), after=row)


def _model_notes(leaves: Sequence[Node]) -> list[str]:
    notes = {
        "markov": "M stands for a Markov model.",
        "state": "A box stands for a stochastic tree, and names the state in which it starts.",
    }
    return [note for shape, note in notes.items() if any(leaf.shape == shape for leaf in leaves)]


def _best_options(decision: Decision, by: Goal) -> list[str]:
    """Return more than one if they tie."""
    options = {
        name: {payoff: option.expected(payoff, by) for payoff in choosing.payoffs_in(by)}
        for name, option in decision.options.items()
    }
    return choosing.tied_for_best(options, choosing.weights(by))


def _spelt(payoff: str) -> str:
    return "QALYs" if payoff == "qaly" else payoff


def _result(tree: nodes.Node, payoff: str, by: Goal | None) -> str:
    opening = f"The expected {_spelt(payoff)} {'are' if payoff == 'qaly' else 'is'}"
    if not isinstance(tree, Decision):
        return f"{opening} {amount(tree.expected(payoff, by))}"
    values = tree.expected_by_option(payoff, by).items()
    return f"{opening} {listing(f'{amount(x)} for {name}' for name, x in values)}"


def _verdict(decision: Decision, by: Goal) -> str:
    best = _best_options(decision, by)
    return f"{listing(best)} {'is best' if len(best) == 1 else 'tie for best'}"


def _goal_in_words(by: Goal) -> str:
    """Write "lowest cost", or "highest 20,000 × QALYs − cost"."""
    weights = {_spelt(name): weight for name, weight in choosing.weights(by).items() if weight}
    if len(weights) == 1:
        ((name, weight),) = weights.items()
        return f"{'highest' if weight > 0 else 'lowest'} {name}"
    formula = ""
    for name, weight in sorted(weights.items(), key=lambda item: item[1] < 0):
        factor = "" if abs(weight) == 1 else f"{amount(abs(weight))} × "
        formula += f" {'+' if weight > 0 else '−'} {factor}{name}"
    return f"highest{formula.removeprefix(' +')}"
