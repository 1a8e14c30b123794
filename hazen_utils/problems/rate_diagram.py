"""A problem's model as a picture. It needs no matplotlib, so a page can draw it, and quickly."""

import math
from collections.abc import Iterator
from html import escape

from hazen_utils.problems.events import DEAD

Point = tuple[float, float]
_WIDTH, _HEIGHT = 420, 400
_HALF_BOX = (68, 16)
_ABOVE, _BELOW = (210, 24), (210, 376)


def description(rates: dict[str, dict[str, float]]) -> str:
    moves = (f"{s} to {end} {rate:.4g}" for s, ends in rates.items() for end, rate in ends.items())
    return f"A diagram of the model. Its yearly rates are: {', '.join(moves)}."


def svg(rates: dict[str, dict[str, float]]) -> str:
    """Draw up to four living states. Dead stands both above and below, to keep arrows apart."""
    corners = [
        (80, 115),
        (340, 115),
        *([(80, 285), (340, 285)] if len(rates) > 3 else [(210, 285)]),
    ]
    states = list(rates)
    if states[3:] and states[2] in rates[states[1]]:  # or two arrows would cross
        states[2:] = reversed(states[2:])
    places = dict(zip(states, corners, strict=False))
    shapes = [_box(DEAD, place, "#eee") for place in (_ABOVE, _BELOW)]
    for state, ends in rates.items():
        shapes.append(_box(state, start := places[state], "#e3f1fa"))
        for end, rate in ends.items():
            target = places.get(end, _ABOVE if start[1] < _HEIGHT / 2 else _BELOW)
            shapes += _arrow(start, target, f"{rate:.4g}", state in rates.get(end, ()))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img" '
        f'aria-label="{escape(description(rates))}" width="{_WIDTH}" text-anchor="middle" '
        'font-family="sans-serif" font-size="15" style="max-width:100%;background:#fff">'
        '<marker id="tip" viewBox="0 0 10 10" refX="9" refY="5" markerWidth="7" markerHeight="7" '
        f'orient="auto"><path d="M0 0L10 5L0 10z"/></marker>{"".join(shapes)}</svg>'
    )


def _box(name: str, centre: Point, colour: str) -> str:
    (x, y), (across, down) = centre, _HALF_BOX
    return (
        f'<rect x="{x - across}" y="{y - down}" width="{2 * across}" height="{2 * down}" rx="9" '
        f'fill="{colour}" stroke="#456"/><text x="{x}" y="{y + 5}">{escape(name)}</text>'
    )


def _arrow(start: Point, end: Point, label: str, has_a_twin: bool) -> Iterator[str]:
    dx, dy = end[0] - start[0], end[1] - start[1]
    margin = min(half / abs(d) for half, d in zip(_HALF_BOX, (dx, dy), strict=True) if d) + 0.02 * (
        1 + 2 * has_a_twin
    )
    aside = 9 * has_a_twin / math.hypot(dx, dy)

    def at(share: float, out: float = aside) -> str:
        return f"{start[0] + share * dx + out * dy:.0f} {start[1] + share * dy - out * dx:.0f}"

    yield f'<path d="M{at(margin)}L{at(1 - margin)}" stroke="#000" marker-end="url(#tip)"/>'
    beside = aside * (3.4 if dy else 1.3)  # clear of its twin
    yield (
        f'<text transform="translate({at(0.5, beside)})" y="5" stroke="#fff" stroke-width="9" '
        f'paint-order="stroke" stroke-linejoin="round">{label}</text>'
    )
