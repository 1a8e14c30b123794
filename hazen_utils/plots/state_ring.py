"""A state diagram with the states in a ring, and each probability set into its arrow.

Five states whose arrows would cross in a ring stand in a kite instead, if two of them have no
arrow between them. Those two go at the sides, and the others down the middle.
"""

from itertools import combinations, permutations

import numpy as np
from numpy.typing import NDArray

from hazen_utils.models.inputs.validation import Array
from hazen_utils.plots.diagram_canvas import Canvas
from hazen_utils.plots.text import Label

Move = tuple[int, int]  # the positions, in the list of states, of an arrow's two ends
Mask = NDArray[np.bool_]

MOST_STATES = 6
RADII = range(65, 200, 10)
LOOP_RADIUS = 13
ALONG = np.linspace(0, 1, 201)[:, None]
KITE = np.array(
    [(0, -1.1), (0, 0.1), (0, 1.2), (-0.74, -0.33), (0.74, -0.33)]
)  # middle, then sides
# Where each of those places has room for its loop.
KITE_LOOPS = np.array([(0, -1), (1.6, 1), (0, 1), (-0.3, -1), (0.3, -1)])


def draw_ring(names: list[Label], arrows: dict[Move, Label]) -> Canvas | None:
    """Draw the smallest kite or ring in which nothing collides, or return None."""
    if len(names) > MOST_STATES:
        return None
    outwards, crossings = _directions(len(names), list(arrows))
    seats = _kite_seats(arrows) if crossings and len(names) == len(KITE) else []
    ends = {seats.index(0), seats.index(2)} if seats else set()
    kite = _draw(names, arrows, KITE[seats], KITE_LOOPS[seats], ends) if seats else None
    return kite or _draw(names, arrows, outwards, outwards, set())


def _draw(
    names: list[Label], arrows: dict[Move, Label], places: Array, outwards: Array, ends: set[int]
) -> Canvas | None:
    """An arrow between the two ``ends`` goes round the outside of the other states."""
    # Every state is an ellipse with these half-axes, which enclose the corners of any name.
    half = np.max([np.array([14.0, 0.0]), *map(_half_size, names)], axis=0) * np.sqrt(2) + (3, 6)
    for radius in RADII:
        centres = radius * places
        paths = {
            (a, b): _loop(centres[a], outwards[a], half)
            if a == b
            else _detour(centres[a], centres[b], half, centres[:, 0].max() + half[0] + 22)
            if {a, b} == ends
            else _curve(centres[a], centres[b], half, bend=32 if (b, a) in arrows else 0)
            for a, b in arrows
        }
        if _crowded(centres, half, paths):
            continue
        spots = _label_spots(arrows, paths, centres, outwards, half)
        if spots is None:
            continue

        canvas = Canvas()
        for name, (x, y) in zip(names, centres, strict=True):
            canvas.ellipse(x, y, *(2 * half))
            canvas.write(name, x, y, "center")
        for move, path in paths.items():
            _draw_arrow(canvas, path, arrows[move], spots[move])
        return canvas
    return None


def _draw_arrow(canvas: Canvas, path: Array, text: Label, spot: Array) -> None:
    """Draw an arrow with a gap for its label."""
    hidden = np.flatnonzero(_within(path, spot, _half_size(text) + 2))
    if hidden.size:
        canvas.line(path[: hidden[0]])
        path = path[hidden[-1] + 1 :]
    canvas.arrow(path)
    canvas.write(text, spot[0], spot[1], "center")


def _directions(states: int, moves: list[Move]) -> tuple[Array, int]:
    """Point from the middle to each state so that the fewest arrows cross, and count those."""

    def crossings(seats: tuple[int, ...]) -> int:
        chords = sorted({tuple(sorted((seats[a], seats[b]))) for a, b in moves})
        return sum(a < c < b < d for (a, b), (c, d) in combinations(chords, 2))

    seats = min(((0, *rest) for rest in permutations(range(1, states))), key=crossings)
    # The first state is at the top left, or at the very top of a ring of five.
    first = -np.pi / 2 if states in (1, 5) else -np.pi / 2 - np.pi / states
    angles = first + 2 * np.pi * np.array(seats) / states
    return np.column_stack([np.cos(angles), np.sin(angles)]), crossings(seats)


def _kite_seats(arrows: dict[Move, Label]) -> list[int]:
    """Return each state's row of ``KITE``, or nothing if every two states have an arrow."""
    states = range(len(KITE))
    for sides in combinations(states, 2):
        if sides not in arrows and sides[::-1] not in arrows:
            order = [*(state for state in states if state not in sides), *sides]
            return [order.index(state) for state in states]
    return []


def _detour(start: Array, end: Array, half: Array, reach: float) -> Array:
    """Return a wide arc, which runs down on the right and up on the left."""
    across = np.sign(end[1] - start[1]) * reach * np.sin(np.pi * ALONG) ** 0.7
    path: Array = start + (1 - np.cos(np.pi * ALONG)) / 2 * (end - start) + across * (1, 0)
    return path[~_inside(path, start, half + 1) & ~_inside(path, end, half + 1)]


def _curve(start: Array, end: Array, half: Array, bend: float) -> Array:
    dx, dy = (end - start) / np.hypot(*(end - start))
    path: Array = start + ALONG * (end - start) + bend * 2 * ALONG * (1 - ALONG) * (dy, -dx)
    return path[~_inside(path, start, half + 1) & ~_inside(path, end, half + 1)]


def _loop(centre: Array, outward: Array, half: Array) -> Array:
    """Return the part outside a state of a small circle on its top or bottom edge."""
    side = _loop_side(outward)
    turn = 2 * np.pi * ALONG
    circle = LOOP_RADIUS * np.hstack([side * np.sin(turn), -side * np.cos(turn)])
    toward = np.array([0.55 * outward[0], side])
    edge = half * toward / np.hypot(*toward)
    path: Array = centre + edge + (0, side * LOOP_RADIUS / 2) + circle
    # Start inside the state, so that what is left is in one piece.
    path = np.roll(path[:-1], -int(np.hypot(*((path - centre) / half).T).argmin()), axis=0)
    return path[~_inside(path, centre, half + 1)]


def _loop_side(outward: Array) -> int:
    return 1 if outward[1] > 0.01 else -1


def _crowded(centres: Array, half: Array, paths: dict[Move, Array]) -> bool:
    if any(_inside(a[None], b, 2 * half + 12)[0] for a, b in combinations(centres, 2)):
        return True
    for (a, b), path in paths.items():
        others = [centre for i, centre in enumerate(centres) if i not in (a, b)]
        if any(_inside(path, centre, half + 6).any() for centre in others):
            return True
        if a == b:
            passing = [other for move, other in paths.items() if move != (a, b)]
            if any(
                _inside(p, path.mean(axis=0), np.full(2, LOOP_RADIUS + 4)).any() for p in passing
            ):
                return True
    return False


def _label_spots(
    arrows: dict[Move, Label],
    paths: dict[Move, Array],
    centres: Array,
    outwards: Array,
    half: Array,
) -> dict[Move, Array] | None:
    """Find each label a place near the middle of its arrow that is clear of everything else."""
    turn = 2 * np.pi * ALONG
    outlines = [centre + half * np.hstack([np.cos(turn), np.sin(turn)]) for centre in centres]
    spots: dict[Move, Array] = {}
    for move, path in paths.items():
        size = _half_size(arrows[move])
        others = [other for key, other in paths.items() if key != move]
        if move[0] == move[1]:
            side = _loop_side(outwards[move[0]])
            candidates = path[[(side * path[:, 1]).argmax()]] + (0, side * (size[1] + 3))
            obstacles = np.vstack(outlines + others)
        else:
            nearest_middle_first = np.argsort(abs(np.arange(len(path)) - len(path) / 2))
            candidates = path[nearest_middle_first[::3]]
            # Enough of the arrow must show at both ends.
            ends = np.minimum(*(np.hypot(*(path - end).T) for end in path[[0, -1]])) < 13
            obstacles = np.vstack([*outlines, *others, path[ends]])
        for spot in candidates:
            if not _within(obstacles, spot, size + 4).any() and not any(
                _within(spot[None], taken, size + _half_size(arrows[key]) + 4)[0]
                for key, taken in spots.items()
            ):
                spots[move] = spot
                break
        else:
            return None
    return spots


def _half_size(text: Label) -> Array:
    return np.array([text.width / 2, text.height / 2])


def _inside(points: Array, centre: Array, half: Array) -> Mask:
    """Mark the points inside an ellipse."""
    return np.asarray(np.hypot(*((points - centre) / half).T) < 1)


def _within(points: Array, centre: Array, half: Array) -> Mask:
    """Mark the points inside a rectangle."""
    return np.asarray((abs(points - centre) < half).all(axis=1))
