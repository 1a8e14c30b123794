"""Markov-cycle trees: a chance tree for each state, walked once a cycle."""

from collections.abc import Mapping

import numpy as np

from hazen_utils.models.inputs import slips, validation
from hazen_utils.models.inputs.draws import Uncertain
from hazen_utils.models.inputs.pairing import Pairing
from hazen_utils.models.markov.markov_model import MarkovModel
from hazen_utils.models.trees.nodes import Node, Outcome, as_node, walk, with_payoffs_at_leaves


class MarkovCycleTree:
    """A tree for each state, whose leaves name the state in which the next cycle starts.

    Parameters
    ----------
    trees
        ``{state: Chance tree}``. A state that is never left has its own ``Outcome`` as its tree.

    Examples
    --------
    >>> from hazen_utils import Chance, Outcome
    >>> infection = Chance({"Fatal": (0.5, Outcome("Dead")), "Clears": (0.5, Outcome("Ill"))})
    >>> ill = Chance({"Bleed": (0.25, Outcome("Dead")), "Infection": (0.75, infection)})
    >>> MarkovCycleTree({"Ill": ill, "Dead": Outcome("Dead")}).collapse().transitions()["Ill"]
    {'Ill': 0.375, 'Dead': 0.625}
    """

    def __init__(self, trees: Mapping[str, Node]) -> None:
        self.trees: dict[str, Node] = {
            state: as_node(tree, f"State {state!r}")
            for state, tree in validation.labelled(trees, "The trees").items()
        }
        self._model()  # so that a misspelt leaf is reported now

    def collapse(self) -> MarkovModel:
        """Add up the paths that end in the same state, and return the equivalent model.

        The model holds probabilities only. If the trees have payoffs, a warning gives them in the
        form that ``total`` takes, as the mean payoff of each move.
        """
        for payoff, moves in self._payoffs_by_move().items():
            slips.warn(
                f"Collapsing keeps only the probabilities, so the {payoff} in these trees is left "
                f"out. To count it, give the model's total() on_transition={moves}."
            )
        return self._model()

    def _model(self) -> MarkovModel:
        transitions: dict[str, dict[str, float]] = {}
        for state, tree in self.trees.items():
            row = transitions[state] = {}
            for end, probability in tree.paths():
                row[end] = row.get(end, 0.0) + probability
        return MarkovModel(transitions)

    def _payoffs_by_move(self) -> dict[str, dict[tuple[str, str], Uncertain]]:
        by_payoff: dict[str, dict[tuple[str, str], Uncertain]] = {}
        for state, tree in self.trees.items():
            if not any(node.payoffs for node in walk(tree)):
                continue
            tree = with_payoffs_at_leaves(tree, Pairing())
            leaves, paths = [n for n in walk(tree) if isinstance(n, Outcome)], tree.paths()
            for leaf, (end, p) in zip(leaves, paths, strict=True):
                p_move = sum(path.probability for path in paths if path.end == end)
                for payoff, amount in leaf.payoffs.items():
                    if np.any(p * amount):
                        moves = by_payoff.setdefault(payoff, {})
                        moves[state, end] = moves.get((state, end), 0.0) + p / p_move * amount
        return by_payoff

    def __repr__(self) -> str:
        return f"<MarkovCycleTree with states {list(self.trees)}>"
