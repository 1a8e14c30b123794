"""Markov-cycle trees: a chance tree for each state, walked once a cycle."""

from collections.abc import Mapping

from hazen_utils.models import validation
from hazen_utils.models.markov import MarkovModel
from hazen_utils.models.trees import Node, as_node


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
        self.collapse()  # so that a misspelt leaf is reported now

    def collapse(self) -> MarkovModel:
        """Add up the paths that end in the same state, and return the equivalent model."""
        transitions: dict[str, dict[str, float]] = {}
        for state, tree in self.trees.items():
            row = transitions[state] = {}
            for end, probability in tree.paths():
                row[end] = row.get(end, 0.0) + probability
        return MarkovModel(transitions)

    def __repr__(self) -> str:
        return f"<MarkovCycleTree with states {list(self.trees)}>"
