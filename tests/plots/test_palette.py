"""The colours stay apart for readers who lack one of the three kinds of cone."""

from itertools import combinations

import numpy as np
import pytest
from matplotlib.colors import to_rgb

from hazen_utils.plots import style

# Machado, Oliveira and Fernandes (2009), at full severity. They act on linear RGB.
VISION = {
    "typical": np.eye(3),
    "protanopia": [
        [0.152286, 1.052583, -0.204868],
        [0.114503, 0.786281, 0.099216],
        [-0.003882, -0.048116, 1.051998],
    ],
    "deuteranopia": [
        [0.367322, 0.860646, -0.227968],
        [0.280085, 0.672501, 0.047413],
        [-0.011820, 0.042940, 0.968881],
    ],
    "tritanopia": [
        [1.255528, -0.076749, -0.178779],
        [-0.078411, 0.930809, 0.147602],
        [0.004733, 0.691367, 0.303900],
    ],
}
RGB_TO_XYZ = np.array(
    [[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]]
)
CLEARLY_APART = 10  # in CIELAB, where about 2 is just noticeable


def seen(colour, vision):
    """Return the colour's CIELAB coordinates for this reader."""
    rgb = np.array(to_rgb(colour))
    linear = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    xyz = RGB_TO_XYZ @ np.clip(VISION[vision] @ linear, 0, 1) / RGB_TO_XYZ.sum(axis=1)
    x, y, z = np.where(xyz > 0.008856, np.cbrt(xyz), 7.787 * xyz + 16 / 116)
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


def confusable(colours, vision):
    return [
        (a, b)
        for a, b in combinations(colours, 2)
        if np.linalg.norm(seen(a, vision) - seen(b, vision)) < CLEARLY_APART
    ]


@pytest.mark.parametrize("vision", VISION)
@pytest.mark.parametrize("palette", [style.LINE_COLOURS, style.AREA_COLOURS])
def test_colours_differ_from_each_other_and_from_the_paper(palette, vision):
    assert confusable([*palette, "white"], vision) == []


@pytest.mark.parametrize(
    ("vision", "pair"),
    [("protanopia", ("tab:orange", "tab:green")), ("deuteranopia", ("tab:red", "tab:green"))],
)
def test_matplotlibs_default_colours_would_fail(vision, pair):
    assert confusable(pair, "typical") == []
    assert confusable(pair, vision) == [pair]


def test_the_first_five_lines_are_far_apart_on_a_dark_page():
    """The site shows figures through the filter ``invert(0.9) hue-rotate(180deg)``."""
    half_turn = 2 * np.array([0.213, 0.715, 0.072]) - np.eye(3)

    def dark(colour):
        shown = np.clip(half_turn @ (0.9 - 0.8 * np.array(to_rgb(colour))), 0, 1)
        return seen(tuple(shown), "typical")

    def gap(a, b):
        return np.linalg.norm(dark(a) - dark(b))

    assert gap(style.VERMILION, style.ORANGE) < 3 * CLEARLY_APART
    assert all(gap(*pair) > 3 * CLEARLY_APART for pair in combinations(style.LINE_COLOURS[:5], 2))
