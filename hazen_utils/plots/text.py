"""Measuring and wrapping text, so that a layout can leave room for it."""

import math
import textwrap
from dataclasses import dataclass
from functools import lru_cache

from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from hazen_utils.plots.style import FAMILY, LINE_HEIGHT, PLAIN, Font


@dataclass(frozen=True)
class Label:
    """Lines of text, each with its font. Adding two labels stacks them."""

    lines: tuple[tuple[str, Font], ...] = ()

    @property
    def width(self) -> float:
        return max((text_width(line, font) for line, font in self.lines), default=0.0)

    @property
    def height(self) -> float:
        return LINE_HEIGHT * len(self.lines)

    def __add__(self, below: "Label") -> "Label":
        return Label(self.lines + below.lines)


BLANK = Label()


def label(text: object, font: Font = PLAIN, width: float = 95) -> Label:
    """Return ``text`` as a label no wider than ``width`` points."""
    return Label(tuple((line, font) for line in wrap(text, font, width)))


def number_label(text: str, font: Font = PLAIN) -> Label:
    """Return a label that is never broken across lines."""
    return Label(((text, font),))


def wrap(text: object, font: Font, width: float, longest_word: float = 125) -> list[str]:
    """Break at spaces, and inside a word only if it is wider than ``longest_word`` too."""
    lines: list[str] = []
    for word in str(text).split():
        if lines and text_width(f"{lines[-1]} {word}", font) <= width:
            lines[-1] += f" {word}"
            continue
        pieces = math.ceil(text_width(word, font) / max(width, longest_word))
        lines += textwrap.wrap(word, math.ceil(len(word) / max(pieces, 1)))
    return lines


def font_properties(font: Font) -> FontProperties:
    return FontProperties(family=FAMILY, style="normal", weight=font.weight, size=font.size)


@lru_cache(maxsize=4096)
def text_width(line: str, font: Font) -> float:
    width, _, _ = text_to_path.get_text_width_height_descent(line, font_properties(font), False)
    return 1.03 * width  # letters spread a little when they are fitted to pixels
