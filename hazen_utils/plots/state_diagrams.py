"""The state-transition diagram of a Markov model."""

from hazen_utils.models.inputs import slips
from hazen_utils.models.markov.markov_model import MarkovModel
from hazen_utils.models.markov.matrices import entries_of, whole
from hazen_utils.plots.arguments import require
from hazen_utils.plots.figure import DescribedFigure
from hazen_utils.plots.state_ladder import draw_ladder
from hazen_utils.plots.state_ring import draw_ring
from hazen_utils.plots.style import STRONG
from hazen_utils.plots.text import label, number_label
from hazen_utils.plots.wording import amount, count, listing, probability


def state_diagram(model: MarkovModel, *, rates: bool | None = None) -> DescribedFigure:
    """Draw the states, with an arrow and its probability for each possible transition.

    The states stand in a ring, or in a column if a ring would be crowded. Five states may stand in
    a kite, so that no arrows cross. If the probabilities change from cycle to cycle, these are the
    first cycle's.

    Parameters
    ----------
    rates
        For a model made by ``from_rates``. ``True`` draws the rates that it was given. ``False``
        draws the probabilities, with an arrow for every chain of moves that fits in one cycle.
        The default is ``False``, with a warning if there is such an arrow.
    """
    require(model, MarkovModel, "model")
    states, matrix = model.states, model._matrix(0)
    if rates:
        if model._rates is None:
            raise ValueError("This model has no rates to draw: it was not made by from_rates.")
        matrix = whole(model._rates.flows[0])
    moves = {
        move: amount(float(x), 4) if rates else probability(float(x))
        for move, x in entries_of(matrix).items()
    }
    for i, j in sorted(moves.keys() - model._written.moves)[:1] if rates is None else []:
        slips.warn(
            f"The diagram has an arrow from {states[i]!r} to {states[j]!r}, which has no rate, "
            "because a patient can move more than once in a cycle. Pass rates=True to draw the "
            "rates that you gave, or rates=False to keep these probabilities."
        )
    names = [label(state, STRONG, width=75) for state in states]
    arrows = {move: number_label(number) for move, number in moves.items()}
    canvas = draw_ring(names, arrows) or draw_ladder(names, arrows)
    each = listing((f"{states[i]} to {states[j]} {n}" for (i, j), n in moves.items()), most=16)
    return canvas.finish(
        f"A diagram of {count(len(states), 'state')}: {listing(states)}. "
        f"The {'rates' if rates else 'probabilities in one cycle'} are: {each or 'all 0'}."
    )
