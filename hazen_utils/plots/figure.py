"""A figure that describes itself, and shows itself in a notebook or on a web page."""

import base64
import html
import io
from typing import Self

from matplotlib import rc_context
from matplotlib.figure import Figure

PIXELS_PER_INCH = 96
SMALLEST_TEXT = 7.5  # points, or 10 pixels: below this a figure scrolls instead of shrinking


class DescribedFigure(Figure):
    """A matplotlib figure with a ``description``, which is also its alternative text."""

    description = ""
    text_size = 10.0

    @classmethod
    def blank(cls) -> Self:
        """Return a white figure that no automatic layout will rearrange."""
        figure = cls(facecolor="white")
        figure.set_layout_engine("none")
        return figure

    def __repr__(self) -> str:
        return self.description

    __str__ = __repr__

    def _repr_html_(self) -> str:
        width = self.get_figwidth() * PIXELS_PER_INCH
        narrowest = width * SMALLEST_TEXT / self.text_size
        return (
            '<div class="hazen-figure" style="overflow-x:auto;max-width:100%" tabindex="0" '
            'role="group" aria-label="Figure, which scrolls sideways if it does not fit">'
            f'<img alt="{html.escape(self.description)}" '
            f'src="data:image/svg+xml;base64,{base64.b64encode(self._svg()).decode()}" '
            f'style="display:block;width:{width:.0f}px;min-width:{narrowest:.0f}px;'
            'max-width:100%;height:auto;background:#fff"></div>'
        )

    def _svg(self) -> bytes:
        svg = io.BytesIO()
        # A fixed salt and no date give the same bytes each time. Outlines need no installed font.
        with rc_context({"svg.hashsalt": "hazen", "svg.fonttype": "path", "savefig.bbox": None}):
            self.savefig(
                svg,
                format="svg",
                facecolor="white",
                transparent=False,
                metadata={"Date": None, "Creator": None},
            )
        return b" ".join(svg.getvalue().split())  # without the indentation
