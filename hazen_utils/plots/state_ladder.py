"""A state diagram with the states in a column, which has room for any number of arrows.

Arrows run down on the right and up on the left. Each leaves from its own rung, which carries its
probability, and joins the one lane that leads to its target.
"""

import numpy as np

from hazen_utils.plots.diagram_canvas import Canvas
from hazen_utils.plots.state_ring import Move
from hazen_utils.plots.style import LINE_COLOURS
from hazen_utils.plots.text import Label

RUNG = 21  # between the arrows on one side of a state
LANE = 11
CORNER = 7
LOOP = 9
RIGHT, LEFT = 1, -1


def draw_ladder(names: list[Label], arrows: dict[Move, Label]) -> Canvas:
    canvas = Canvas()
    half = max(30, *(name.width / 2 + 8 for name in names))
    rungs: dict[Move, float] = {}
    entrances: dict[tuple[int, int], float] = {}
    top = 0.0
    for state, name in enumerate(names):
        below = [b for b in reversed(range(len(names))) if b > state and (state, b) in arrows]
        above = [b for b in range(state) if (state, b) in arrows]
        height = max(name.height + 12, RUNG * (max(len(below), len(above)) + 1))
        if (state, state) in arrows:
            top += 2 * LOOP
            _draw_loop(canvas, arrows[state, state], top, half)
        canvas.box(-half, top + height / 2, 2 * half, height)
        canvas.write(name, 0, top + height / 2, "center")
        # Arrows enter at the end they come from, and the longest leave nearest to that end.
        entrances[state, RIGHT], entrances[state, LEFT] = top + 6, top + height - 6
        rungs |= {(state, b): top + 6 + RUNG * k for k, b in enumerate(below, start=1)}
        rungs |= {(state, b): top + height - 6 - RUNG * k for k, b in enumerate(above, start=1)}
        top += height + 14

    first_lane = half + max(text.width for text in arrows.values()) + 12 + CORNER
    for side in (RIGHT, LEFT):
        moves = [(a, b) for a, b in rungs if np.sign(b - a) == side]
        lanes = _lanes(moves)
        for a, b in moves:
            x, start, end = first_lane + LANE * lanes[b], rungs[a, b], entrances[b, side]
            turn = np.linspace(0, np.pi / 2, 5)
            across, along = x - CORNER * (1 - np.sin(turn)), side * CORNER * (1 - np.cos(turn))
            xs = side * np.array([half, *across, *across[::-1], half + 1])
            ys = [start, *(start + along), *(end - along[::-1]), end]
            canvas.arrow(np.column_stack([xs, ys]), LINE_COLOURS[b % len(LINE_COLOURS)])
            canvas.write(
                arrows[a, b], side * (half + 10), start - 7, "left" if side == RIGHT else "right"
            )
    return canvas


def _draw_loop(canvas: Canvas, text: Label, top: float, half: float) -> None:
    turn = np.linspace(-0.5, np.pi + 0.5, 30)
    x = -half + LOOP + 8
    canvas.arrow(np.column_stack([x + LOOP * np.cos(turn), top - 5 - LOOP * np.sin(turn)]))
    canvas.write(text, x + LOOP + 4, top - 11)


def _lanes(moves: list[Move]) -> dict[int, int]:
    """Give each target the innermost lane that is free all the way from its furthest source."""
    spans: dict[int, set[int]] = {}
    for a, b in moves:
        spans.setdefault(b, set()).update(range(min(a, b), max(a, b)))
    lanes: dict[int, int] = {}
    for target in sorted(spans, key=lambda b: len(spans[b])):
        taken = {lane for other, lane in lanes.items() if spans[other] & spans[target]}
        lanes[target] = min(set(range(len(spans))) - taken)
    return lanes
