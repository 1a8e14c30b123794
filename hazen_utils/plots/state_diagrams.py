"""The state-transition diagram of a Markov model."""

from hazen_utils.models.markov.markov_model import MarkovModel
from hazen_utils.plots.arguments import require
from hazen_utils.plots.figure import DescribedFigure
from hazen_utils.plots.state_ladder import draw_ladder
from hazen_utils.plots.state_ring import draw_ring
from hazen_utils.plots.style import STRONG
from hazen_utils.plots.text import label, number_label
from hazen_utils.plots.wording import count, listing, probability


def state_diagram(model: MarkovModel) -> DescribedFigure:
    """Draw the states, with an arrow and its probability for each possible transition.

    The states stand in a ring, or in a column if a ring would be crowded. If the probabilities
    change from cycle to cycle, these are the first cycle's.
    """
    require(model, MarkovModel, "model")
    states = model.states
    moves = {(a, b): p for a, row in model.transitions().items() for b, p in row.items()}
    names = [label(state, STRONG, width=75) for state in states]
    arrows = {
        (states.index(a), states.index(b)): number_label(probability(p))
        for (a, b), p in moves.items()
    }
    canvas = draw_ring(names, arrows) or draw_ladder(names, arrows)
    chances = listing((f"{a} to {b} {probability(p)}" for (a, b), p in moves.items()), most=16)
    return canvas.finish(
        f"A diagram of {count(len(states), 'state')}: {listing(states)}. "
        f"The probabilities in one cycle are: {chances}."
    )
