"""A sheet for diagrams. Lengths are in points, y runs down, and it grows to fit what is drawn."""

from typing import Literal

import numpy as np
from matplotlib.lines import Line2D
from matplotlib.patches import Ellipse, FancyBboxPatch, Patch, Polygon
from numpy.typing import ArrayLike

from hazen_utils.plots.figure import DescribedFigure
from hazen_utils.plots.style import BLUE, GREY, LINE_HEIGHT, PALE_BLUE, QUIET
from hazen_utils.plots.text import Label, font_properties, label

Align = Literal["left", "center", "right"]

MARGIN = 8
ARROWHEAD = 7


class Canvas:
    def __init__(self) -> None:
        self._figure = DescribedFigure.blank()
        self._axes = self._figure.add_axes((0, 0, 1, 1))
        self._axes.set_axis_off()
        self._corners: list[ArrayLike] = []

    def write(self, text: Label, x: float, y: float, align: Align = "left") -> None:
        """Write a label whose middle is at height ``y``."""
        top = y - text.height / 2
        for row, (line, font) in enumerate(text.lines):
            self._axes.text(
                x,
                top + (row + 0.77) * LINE_HEIGHT,
                line,
                color=font.colour,
                fontproperties=font_properties(font),
                horizontalalignment=align,
                parse_math=False,
                usetex=False,
            )
        left = x - text.width * {"left": 0, "center": 0.5, "right": 1}[align]
        self._corners += [(left, top), (left + text.width, top + text.height)]

    def line(self, points: ArrayLike, colour: str = GREY, width: float = 1.1) -> None:
        xs, ys = np.asarray(points, dtype=float).T
        line = Line2D(xs, ys, color=colour, linewidth=width, solid_capstyle="round", clip_on=False)
        line.set_zorder(2 + width / 10)  # a thick line covers a thin one that shares its route
        self._axes.add_artist(line)
        self._corners += [(xs.min(), ys.min()), (xs.max(), ys.max())]

    def arrow(self, points: ArrayLike, colour: str = GREY) -> None:
        """Draw a line with a head at its last point."""
        path = np.asarray(points, dtype=float)
        tip = path[-1]
        shaft = path[: np.flatnonzero(np.hypot(*(path - tip).T) >= ARROWHEAD)[-1] + 1]
        back = (shaft[-1] - tip) * ARROWHEAD / np.hypot(*(shaft[-1] - tip))
        across = 0.4 * np.array([-back[1], back[0]])
        self.line([*shaft, tip + back], colour)
        self.shape(Polygon([tip, tip + back + across, tip + back - across]), colour, "none")

    def box(self, left: float, y: float, width: float, height: float, faint: bool = False) -> None:
        patch = FancyBboxPatch((left, y - height / 2), width, height, "round,pad=0,rounding_size=5")
        self.shape(patch, *(("white", GREY) if faint else (PALE_BLUE, BLUE)))

    def ellipse(self, x: float, y: float, width: float, height: float) -> None:
        self.shape(Ellipse((x, y), width, height), PALE_BLUE, BLUE)

    def shape(self, patch: Patch, fill: str, edge: str) -> None:
        outline = patch.get_patch_transform().transform(patch.get_path().vertices)
        self._corners += [outline.min(axis=0), outline.max(axis=0)]
        patch.set(facecolor=fill, edgecolor=edge, linewidth=1, zorder=2.5, clip_on=False)
        self._axes.add_artist(patch)

    def finish(self, description: str, key: str = "") -> DescribedFigure:
        """Write the key under the drawing, and cut the figure to size."""
        if key:
            left, _, right, bottom = self._bounds()
            note = label(key, QUIET, width=max(right - left, 300))
            self.write(note, left, bottom + 10 + note.height / 2)
        left, top, right, bottom = self._bounds(MARGIN)
        self._axes.set(xlim=(left, right), ylim=(bottom, top))
        self._figure.set_size_inches((right - left) / 72, (bottom - top) / 72)
        self._figure.description = description
        return self._figure

    def _bounds(self, margin: float = 0) -> list[float]:
        corners = np.array(self._corners)
        return [*(corners.min(axis=0) - margin), *(corners.max(axis=0) + margin)]
