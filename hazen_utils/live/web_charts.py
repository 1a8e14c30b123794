"""Charts as HTML. matplotlib does not run in a page, and one drawing should serve a notebook too.

Positions are percentages and text is ordinary text, so a chart fits any width and either theme.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from html import escape
from itertools import cycle

import numpy as np
from numpy.typing import ArrayLike

Range = tuple[float, float]

# Okabe and Ito's colours. Each line also has dashes of its own.
_COLOURS = ("#1E88C7", "#D55E00", "#009E73", "#CC79A7", "#888888", "#E69F00")
_DASHES = ("none", "9 4", "2 3", "12 3 2 3", "5 3", "14 6")
_GUIDE = 'stroke="currentColor" stroke-dasharray="4 4"'
_PAPER = "var(--pst-color-background, var(--jp-layout-color0, #fff))"
_HALO = f'style="stroke:{_PAPER};stroke-width:4px;stroke-linejoin:round;paint-order:stroke"'
_HEIGHT = 220  # pixels
# Or JupyterLab would read two dollar amounts as maths.
NO_MATHS = "tex2jax_ignore mathjax_ignore"


@dataclass(frozen=True)
class WebChart:
    """Its ``description`` is for those who cannot see it."""

    description: str
    drawing: str

    def __repr__(self) -> str:
        return self.description

    def _repr_html_(self) -> str:
        return (
            f'<div class="hazen-web-chart {NO_MATHS}" role="img" '
            f'aria-label="{escape(self.description)}" '
            f'style="max-width:36rem;font-size:13.5px;line-height:1.4">{self.drawing}</div>'
        )


class _Scale:
    def __init__(self, limits: Range | None, *values: ArrayLike) -> None:
        numbers = np.concatenate([np.asarray(each, dtype=float).ravel() for each in values])
        numbers = numbers[np.isfinite(numbers)]
        if not limits and not numbers.size:
            raise ValueError("The chart has no numbers to draw.")
        self.low, self.high = limits or (float(numbers.min()), float(numbers.max()))
        if self.high <= self.low:
            self.high = self.low + (abs(self.low) or 1)

    def __call__(self, value: float) -> float:
        """Return how far along a value is, from 0 to 100."""
        return 100 * (value - self.low) / (self.high - self.low)

    def holds(self, value: float) -> bool:
        return bool(-1e-6 <= self(value) <= 100 + 1e-6)

    def ticks(self, most: int) -> dict[str, float]:
        """Return round numbers as text, each with how far along it is."""
        least = (self.high - self.low) / most
        power = 10 ** math.floor(math.log10(least))
        step = next(power * each for each in (1, 2, 5, 10) if power * each >= least * 0.999)
        counts = range(math.ceil(self.low / step - 1e-9), math.floor(self.high / step + 1e-9) + 1)
        return {f"{n * step + 0.0:,.10g}".replace("-", "−"): self(n * step) for n in counts}


def lines(
    x: ArrayLike,
    series: Mapping[str, ArrayLike],
    xlabel: str,
    ylabel: str,
    *,
    y_range: Range | None = None,
    horizontal: Mapping[str, float] | None = None,
    vertical: Mapping[str, float] | None = None,
    points: Mapping[str, tuple[float, float]] | None = None,
) -> WebChart:
    """Draw a line for each of ``{name: values}``, against ``x``.

    Parameters
    ----------
    y_range
        The bottom and the top. Give it, or the axis will move whenever the lines do.
    horizontal, vertical, points
        Dashed guide lines and dots, by their labels. Any outside the chart are left out.
    """
    xs = np.asarray(x, dtype=float)
    columns = {name: np.asarray(ys, dtype=float) for name, ys in series.items()}
    if not columns or any(ys.shape != xs.shape or xs.ndim != 1 for ys in columns.values()):
        raise ValueError(f"Each line needs one value for each of the {xs.size} values of x.")
    across = _Scale(None, xs)
    up = _Scale(y_range, *columns.values(), [*(horizontal or {}).values()])
    horizontal = {name: y for name, y in (horizontal or {}).items() if up.holds(y)}
    vertical = {name: at for name, at in (vertical or {}).items() if across.holds(at)}
    points = {n: p for n, p in (points or {}).items() if across.holds(p[0]) and up.holds(p[1])}
    y_ticks = up.ticks(6)
    margin = 10 + 8 * max(map(len, y_ticks))
    back, front, legend = [], [], []
    for text, y in y_ticks.items():
        back += [_rule(0, y, 100, y, 'stroke="#8884"'), _text(text, 0, y, "end", -6, 4)]
    for text, place in across.ticks(6 if abs(xs).max() < 10_000 else 4).items():
        back += [
            _rule(place, 0, place, -2, 'stroke="#888"'),
            _text(text, place, 0, "middle", 0, 20),
        ]
    back += [_rule(0, 0, 100, 0, 'stroke="#888"')]
    for (name, ys), colour, dashes in zip(columns.items(), cycle(_COLOURS), cycle(_DASHES)):
        pen = f'stroke="{colour}" stroke-width="2.5" stroke-dasharray="{dashes}" fill="none"'
        path = "".join(_path(xs, ys, across, up))
        back += [  # an inner picture stretches the line, and cuts off what is out of range
            '<svg viewBox="0 0 100 100" preserveAspectRatio="none" style="overflow:hidden">'
            f'<path d="{path}" {pen} vector-effect="non-scaling-stroke"/></svg>'
        ]
        swatch = f'<svg width="30" height="10"><path d="M0 5H26" {pen}/></svg>'
        legend += [f'<span style="margin-right:1em;display:inline-block">{swatch}{escape(name)}']
        legend += ["</span>"]
    for name, y in zip(horizontal, map(up, horizontal.values()), strict=True):
        back += [_rule(0, y, 100, y, _GUIDE)]
        front += [_text(name, 100, y, "end", 0, -5 if y < 90 else 14)]
    for row, (name, place) in enumerate(vertical.items()):
        back += [_rule(across(place), 0, across(place), 100, _GUIDE)]
        front += [_label(name, across(place), 100, 12 + 16 * row)]
    for name, (place, y) in points.items():
        front += [f'<circle cx="{across(place):.2f}%" cy="{100 - up(y):.2f}%" r="5"/>']
        front += [_label(name, across(place), up(y), -8 if up(y) < 80 else 18)]
    courses = [
        f"{name} goes from {_course(drawn)}."
        for name, ys in columns.items()
        if (drawn := ys[np.isfinite(ys)]).size
    ]
    places = {**horizontal, **vertical, **{name: place for name, (place, _) in points.items()}}
    marks = [f"Marked at {_spoken(place)}: {name}." for name, place in places.items()]
    return WebChart(
        " ".join([f"{ylabel} against {xlabel}.", *courses, *marks]),
        f"<div>{''.join(legend) if list(columns) != [ylabel] else ''}</div>"
        f'<div style="font-weight:600">{escape(ylabel)}</div>'
        f'<div style="padding:10px 20px 26px {margin}px"><svg width="100%" height="{_HEIGHT}" '
        f'fill="currentColor" style="display:block;overflow:visible">{"".join(back + front)}</svg>'
        f'</div><div style="font-weight:600;text-align:center">{escape(xlabel)}</div>',
    )


def bars(
    values: Mapping[str, float],
    label: str,
    *,
    limits: Range | None = None,
    shown: str = "{:,.2f}",
    vertical: Mapping[str, float] | None = None,
) -> WebChart:
    """Draw a bar from 0 for each of ``{name: value}``, with its number written as ``shown``.

    ``limits`` are the ends of the scale, and ``vertical`` has dashed guide lines by their labels.
    """
    vertical = vertical or {}
    across = _Scale(limits, [0, *values.values(), *vertical.values()])
    guides = {name: across(place) for name, place in vertical.items() if across.holds(place)}
    rules = "".join(_rule(place, -15, place, 115, _GUIDE) for place in guides.values())
    rules += _rule(across(0), -15, across(0), 115, 'stroke="currentColor"') * across.holds(0)
    numbers = {name: shown.format(value).replace("-", "−") for name, value in values.items()}
    rows = []
    for name, value in values.items():
        start, end = sorted(min(max(across(each), 0), 100) for each in (0, value))
        rows += [
            f'<div style="margin-top:0.5em">{escape(name)}: <b>{escape(numbers[name])}</b></div>'
            '<svg width="100%" height="18" style="display:block;overflow:visible;background:#8882">'
            f'<rect x="{start:.2f}%" width="{end - start:.2f}%" height="100%" '
            f'fill="{_COLOURS[int(value < 0)]}"/>{rules}</svg>'
        ]
    for name, place in guides.items():
        guide = _rule(place, 0, place, 100, _GUIDE) + _label(name, place, 0, -4)
        rows += [f'<svg width="100%" height="22" fill="currentColor">{guide}</svg>']
    return WebChart(
        f"{label}. {'; '.join(f'{name}: {number}' for name, number in numbers.items())}.",
        f'<div style="font-weight:600">{escape(label)}</div>{"".join(rows)}',
    )


def _course(ys: np.ndarray) -> str:
    """Give the two ends, and any peak or trough between them."""
    turns = sorted(int(n) for n in (ys.argmax(), ys.argmin()) if ys[n] not in (ys[0], ys[-1]))
    return " to ".join(_spoken(ys[n]) for n in (0, *turns, -1))


def _spoken(number: float) -> str:
    return f"{number:,.0f}" if abs(number) >= 1000 else f"{number:.3g}"


def _path(xs: np.ndarray, ys: np.ndarray, across: _Scale, up: _Scale) -> Iterator[str]:
    """A value that is missing leaves a gap."""
    move = "M"
    for x, y in zip(xs.tolist(), ys.tolist(), strict=True):
        if math.isfinite(y):
            yield f"{move}{across(x):.2f} {100 - up(y):.2f}"
        move = "L" if math.isfinite(y) else "M"


def _rule(x1: float, y1: float, x2: float, y2: float, pen: str) -> str:
    ends = f'x1="{x1:.2f}%" y1="{100 - y1:.2f}%" x2="{x2:.2f}%" y2="{100 - y2:.2f}%"'
    return f"<line {ends} {pen}/>"


def _text(text: str, x: float, y: float, anchor: str, right: int, down: int) -> str:
    place = f'x="{x:.2f}%" y="{100 - y:.2f}%" dx="{right}" dy="{down}" text-anchor="{anchor}"'
    return f"<text {place} {_HALO}>{escape(text)}</text>"


def _label(text: str, x: float, y: float, down: int) -> str:
    """Write on whichever side has more room."""
    return _text(text, x, y, *(("start", 7) if x < 50 else ("end", -7)), down)
