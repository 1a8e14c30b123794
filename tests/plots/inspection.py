"""Reading a figure as a reader sees it: its words, and anything that gets in their way."""

from itertools import combinations

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.text import Text


def texts(figure: Figure) -> list[Text]:
    """Return the text that is really drawn, which leaves out ticks beyond the axes."""
    (axes,) = figure.axes
    found = [*axes.texts, *(text for legend in figure.legends for text in legend.get_texts())]
    if axes.axison:
        for axis in (axes.xaxis, axes.yaxis):
            low, high = sorted(axis.get_view_interval())
            ticks = zip(axis.get_majorticklocs(), axis.get_majorticklabels(), strict=True)
            found += [axis.label, *(text for at, text in ticks if low <= at <= high)]
    return [text for text in found if text.get_text()]


def words(figure: Figure) -> list[str]:
    return [text.get_text() for text in texts(figure)]


def row_of(figure: Figure, word: str) -> list[str]:
    """Return, from left to right, the words of a diagram that are level with ``word``."""
    placed = sorted((*text.get_position(), text.get_text()) for text in texts(figure))
    level = next(y for _, y, text in placed if text == word)
    return [text for _, y, text in placed if abs(y - level) < 10]


def outlines(figure: Figure) -> list[Path]:
    """Return every line and every shape's edge, in pixels."""
    (axes,) = figure.axes
    artists = [*axes.lines, *axes.patches]
    return [artist.get_transform().transform_path(artist.get_path()) for artist in artists]


def faults(figure: Figure) -> list[str]:
    """List the text that is cut off, overlaps other text, or is crossed by a diagram's line."""
    renderer = FigureCanvasAgg(figure).get_renderer()
    for legend in figure.legends:
        legend.draw(renderer)  # its entries have no place until then
    boxes = [(text.get_text(), text.get_window_extent(renderer)) for text in texts(figure)]
    found = [
        f"{word!r} is cut off"
        for word, box in boxes
        if not all(figure.bbox.contains(*corner) for corner in box.corners())
    ]
    found += [f"{a!r} overlaps {b!r}" for (a, p), (b, q) in combinations(boxes, 2) if p.overlaps(q)]
    if not figure.axes[0].axison:
        lines = outlines(figure)
        found += [
            f"{word!r} is crossed"
            for word, box in boxes
            if any(line.intersects_bbox(box.padded(-1), filled=False) for line in lines)
        ]
    return found
