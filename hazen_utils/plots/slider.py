"""A slider that steps through figures. It needs no kernel, so it works on a static page."""

import html
from collections.abc import Mapping
from typing import Any

from hazen_utils.models.inputs import validation
from hazen_utils.plots.figure import OWN_KEYS, DescribedFigure, image, scrolling_box
from hazen_utils.plots.style import STRONG
from hazen_utils.plots.text import text_width

# An attribute and no ids, so that the HTML works wherever it is put, and however often.
SHOW_CHOSEN_FRAME = (
    "const box = this.closest('.hazen-slider'), frames = box.querySelectorAll('.hazen-frame');"
    "frames.forEach((frame, i) => { frame.hidden = i != this.value; });"
    "const name = frames[this.value].dataset.name;"
    "box.querySelector('.hazen-frame-name').textContent = name;"
    "this.setAttribute('aria-valuetext', name);"
)
HIDDEN = ' hidden="hidden"'  # an untrusted notebook drops an attribute that has no value


class Slider:
    """Figures in order, of which a notebook or web page shows one at a time."""

    def __init__(self, frames: dict[str, DescribedFigure], label: str) -> None:
        self.frames = frames
        self.label = label

    def __repr__(self) -> str:
        return "\n".join(f"{self.label} {name}: {figure}" for name, figure in self.frames.items())

    def _repr_html_(self) -> str:
        figures = list(self.frames.values())
        widest = max(figure.get_figwidth() for figure in figures)
        frames = "".join(
            f'<div class="hazen-frame" data-name="{html.escape(name)}"{HIDDEN if i else ""}>'
            f"{image(figure, figure.get_figwidth() / widest)}</div>"
            for i, (name, figure) in enumerate(self.frames.items())
        )
        return (
            # The last two classes keep JupyterLab from reading two dollar amounts as maths.
            '<div class="hazen-slider tex2jax_ignore mathjax_ignore">'
            f"{self._controls()}{scrolling_box(figures, frames)}</div>"
        )

    def _repr_png_(self) -> bytes:
        return next(iter(self.frames.values()))._repr_png_()

    def _controls(self) -> str:
        label, first = html.escape(self.label), html.escape(next(iter(self.frames)))
        longest = html.escape(max(self.frames, key=lambda name: text_width(name, STRONG)))
        return (
            '<div class="hazen-controls" style="max-width:36em"><div style="display:grid">'
            f'<div style="grid-area:1/1">{label}: '
            f'<strong class="hazen-frame-name">{first}</strong></div>'
            # Room for the longest name, so that the handle stays put when a name wraps.
            f'<div style="grid-area:1/1;visibility:hidden">{label}: <strong>{longest}</strong>'
            "</div></div>"
            f'<input type="range" min="0" max="{len(self.frames) - 1}" value="0" {OWN_KEYS} '
            f'autocomplete="off" aria-label="{label}" aria-valuetext="{first}" '
            f'oninput="{SHOW_CHOSEN_FRAME}" style="width:100%;height:2em;margin:0"></div>'
        )


def slider(frames: Mapping[Any, DescribedFigure], label: str) -> Slider:
    """Show one figure at a time, chosen with a slider or the arrow keys.

    Parameters
    ----------
    frames
        ``{name: figure}``, with figures from this package, in the order to show them.
    label
        What the names are, such as ``"Month"``.

    Examples
    --------
    >>> from hazen_utils import plots
    >>> frames = {year: plots.bars({"Well": 100 / 2**year}, "Patients") for year in [0, 1]}
    >>> plots.slider(frames, "Year")
    Year 0: Patients: Well 100.
    Year 1: Patients: Well 50.
    """
    figures = validation.labelled(frames, "The frames")
    if not figures:
        raise ValueError("frames is empty, so there is nothing to show.")
    for name, figure in figures.items():
        if not isinstance(figure, DescribedFigure):
            raise ValueError(f"Frame {name!r} is not a figure made by hazen_utils.plots.")
    named = {str(name): figure for name, figure in figures.items()}
    if len(named) < len(figures):
        raise ValueError("Two frames would be shown under the same name.")
    return Slider(named, str(label))
