"""A figure that describes itself, and shows itself in a notebook or on a web page."""

import base64
import html
import io
import math
from collections.abc import Sequence
from typing import Self

from matplotlib import rc_context
from matplotlib.figure import Figure

PIXELS_PER_INCH = 96
SMALLEST_TEXT = 6.4  # points, or 8.5 pixels: below this a figure scrolls instead of shrinking
# JupyterLab takes the arrow keys for itself, unless the very element in focus has this attribute.
OWN_KEYS = 'data-lm-suppress-shortcuts="true"'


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
        return scrolling_box([self], image(self))

    def _repr_png_(self) -> bytes:
        """For viewers that show no HTML, such as a console or a notebook exported to PDF."""
        return self._saved("png", {"Software": None})

    def _saved(self, kind: str, metadata: dict[str, None]) -> bytes:
        file = io.BytesIO()
        # A fixed salt and no date give the same bytes each time. Outlines need no installed font.
        with rc_context({"svg.hashsalt": "hazen", "svg.fonttype": "path", "savefig.bbox": None}):
            self.savefig(
                file,
                format=kind,
                dpi=PIXELS_PER_INCH,
                facecolor="white",
                transparent=False,
                metadata=metadata,
            )
        return file.getvalue()


def image(figure: DescribedFigure, share: float = 1) -> str:
    """Return the HTML of a figure that takes this share of the width available."""
    svg = figure._saved("svg", {"Date": None, "Creator": None})
    svg = b" ".join(svg.split())  # without the indentation
    return (
        f'<img alt="{html.escape(figure.description)}" '
        f'src="data:image/svg+xml;base64,{base64.b64encode(svg).decode()}" '
        f'style="display:block;width:{share:.2%};height:auto;margin:0">'
    )


def scrolling_box(figures: Sequence[DescribedFigure], content: str) -> str:
    """Put HTML in a box with room for any of the figures. It shrinks while they stay legible."""
    width = max(figure.get_figwidth() for figure in figures) * PIXELS_PER_INCH
    height = max(figure.get_figheight() for figure in figures) * PIXELS_PER_INCH
    narrowest = width * SMALLEST_TEXT / min(figure.text_size for figure in figures)
    return (
        '<div class="hazen-figure" style="overflow-x:auto;max-width:100%" tabindex="0" '
        f'{OWN_KEYS} role="group" aria-label="Figure, which scrolls sideways if it does not fit">'
        f'<div style="width:{width:.0f}px;min-width:{narrowest:.0f}px;max-width:100%;'
        f'aspect-ratio:{width:.0f}/{math.ceil(height) + 1};background:#fff">{content}</div></div>'
    )
