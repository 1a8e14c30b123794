"""Colours and type. The palette is Okabe and Ito's, which colour-blind readers can tell apart."""

from typing import NamedTuple

BLUE, VERMILION, GREEN, ORANGE = "#0072B2", "#D55E00", "#009E73", "#E69F00"
PURPLE, SKY, YELLOW = "#CC79A7", "#56B4E9", "#F0E442"
INK, GREY, SILVER, PALE_BLUE = "#1A1A1A", "#555555", "#CCCCCC", "#EEF6FC"

# Yellow is too faint for a line on white. Orange comes late: on a dark page it is near vermilion.
LINE_COLOURS = (BLUE, VERMILION, GREEN, PURPLE, INK, ORANGE, SKY)
AREA_COLOURS = (SKY, ORANGE, GREEN, VERMILION, SILVER, BLUE, YELLOW, PURPLE)

FAMILY = "DejaVu Sans"  # comes with matplotlib, so text measures the same everywhere
LINE_HEIGHT = 13.0  # in points, like every length in a diagram


class Font(NamedTuple):
    colour: str = INK
    weight: str = "normal"
    size: float = 10


PLAIN = Font()
QUIET = Font(GREY)
STRONG = Font(weight="bold")
VALUE = Font(BLUE, "bold")
CHART = Font(size=11)
