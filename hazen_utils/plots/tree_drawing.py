"""Drawing any tree diagram from its nodes and branches."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.patches import Circle, Polygon, Rectangle

from hazen_utils.plots import style
from hazen_utils.plots.diagram_canvas import Align, Canvas
from hazen_utils.plots.figure import DescribedFigure
from hazen_utils.plots.text import Label, label
from hazen_utils.plots.tree_layout import CLEARANCE, MARKER, PAD, Branch, Node, lay_out

COLUMN_GAP = 10
WAVELENGTH, WAVE_HEIGHT = 9, 1.8
PALE_ORANGE = "#FDF3DC"

Rows = Sequence[tuple[float, Sequence[Label]]]  # each row's y, and its cells


class Column(NamedTuple):
    """A column of the table before the roots, or of the one after the leaves."""

    heading: str = ""
    align: Align = "left"
    least_width: float = 0


def draw_trees(
    roots: Sequence[Node],
    description: str,
    key: str = "",
    before: Sequence[Column] = (),
    after: Sequence[Column] = (),
) -> DescribedFigure:
    """Draw the trees one under another, growing from left to right."""
    lay_out(roots)
    canvas = Canvas()
    nodes = [node for root in roots for node in root.walk()]
    for node in nodes:
        _draw_node(canvas, node)
        for branch in node.branches:
            _draw_branch(canvas, node, branch)
    for root in roots:
        if root.value.lines:
            canvas.write(root.value, root.x - PAD, root.y, "right")

    rows = [(root.y, root.before) for root in roots if root.before]
    _draw_table(canvas, before, rows, -sum(width + COLUMN_GAP for width in _widths(before, rows)))
    rows = [(node.y, node.after) for node in nodes if node.after]
    _draw_table(canvas, after, rows, max(node.x + node.width for node in nodes) + PAD)
    return canvas.finish(description, key)


def _draw_node(canvas: Canvas, node: Node) -> None:
    x, y, half = node.x, node.y, MARKER / 2
    if node.is_box:
        if node.shape == "instant":
            box = Rectangle((x, y - node.height / 2), node.width, node.height)
            canvas.shape(box, PALE_ORANGE, style.ORANGE)
        else:
            canvas.box(x, y, node.width, node.height, faint=node.shape == "reference")
        canvas.write(node.text, x + node.width / 2, y, "center")
        if node.branches:
            canvas.line([(x + node.width, y), (node.fork, y)])
    elif node.shape == "decision":
        canvas.shape(Rectangle((x, y - half), MARKER, MARKER), style.SKY, style.INK)
    elif node.shape == "chance":
        canvas.shape(Circle((x + half, y), half), style.ORANGE, style.INK)
    elif node.shape == "outcome":
        corners = [(x, y), (x + MARKER - 2, y - half + 1), (x + MARKER - 2, y + half - 1)]
        canvas.shape(Polygon(corners), style.GREEN, style.INK)
    else:
        canvas.shape(Circle((x + half, y), half + 3.5), style.PALE_BLUE, style.INK)
        canvas.write(label("M", style.STRONG), x + half, y, "center")


def _draw_branch(canvas: Canvas, parent: Node, branch: Branch) -> None:
    node, start, y = branch.node, parent.fork, branch.node.y
    # A line starts at the edge of the Markov node, so that it stays off the letter inside.
    inset = MARKER / 2 + 3.5 if parent.shape == "markov" else 0
    if abs(y - parent.y) > inset:
        path = [(start, parent.y + np.sign(y - parent.y) * inset), (start, y)]
    else:
        path = [(start + np.sqrt(inset**2 - (y - parent.y) ** 2), y)]

    if branch.style == "wavy":
        canvas.arrow([*path, *_wave(start + PAD, node.x - 10, y), (node.x, y)])
    elif branch.style == "chosen":
        canvas.line([*path, (node.x, y)], style.BLUE, width=2.6)
    else:
        canvas.line([*path, (node.x, y)])

    left = start + MARKER / 2 + PAD
    lift = CLEARANCE + (WAVE_HEIGHT if branch.style == "wavy" else 0)
    canvas.write(branch.above, left, y - lift - branch.above.height / 2)
    canvas.write(branch.below, left, y + lift + branch.below.height / 2)
    canvas.write(node.value, node.x - PAD / 2, y + CLEARANCE + node.value.height / 2, "right")


def _wave(start: float, end: float, y: float) -> list[tuple[float, float]]:
    waves = round((end - start) / WAVELENGTH)
    along = np.linspace(0, 1, 8 * waves + 1)
    heights = y + WAVE_HEIGHT * np.sin(2 * np.pi * waves * along)
    return list(zip(start + (end - start) * along, heights, strict=True))


def _draw_table(canvas: Canvas, columns: Sequence[Column], rows: Rows, left: float) -> None:
    for i, (column, width) in enumerate(zip(columns, _widths(columns, rows), strict=True)):
        x = left + (width if column.align == "right" else 0)
        if column.heading:
            heading = _heading(column)
            canvas.write(heading, x, -PAD - heading.height / 2, column.align)
            canvas.line([(left, -2), (left + width, -2)], style.SILVER, width=0.8)
        for y, cells in rows:
            canvas.write(cells[i], x, y, column.align)
        left += width + COLUMN_GAP


def _widths(columns: Sequence[Column], rows: Rows) -> list[float]:
    return [
        max(column.least_width, _heading(column).width, *(cells[i].width for _, cells in rows))
        for i, column in enumerate(columns)
    ]


def _heading(column: Column) -> Label:
    return label(column.heading, style.QUIET, width=70)
