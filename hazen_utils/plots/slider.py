"""A slider that steps through figures. It needs no kernel, so it works on a static page."""

import html
from collections.abc import Mapping
from typing import Any

from hazen_utils.models import validation
from hazen_utils.plots.figure import DescribedFigure

# An attribute and no ids, so that the HTML works wherever it is put, and however often.
SHOW_CHOSEN_FRAME = (
    "const box = this.closest('.hazen-slider'), frames = box.querySelectorAll('.hazen-frame');"
    "frames.forEach((frame, i) => { frame.hidden = i != this.value; });"
    "const name = frames[this.value].dataset.name;"
    "box.querySelector('.hazen-frame-name').textContent = name;"
    "this.setAttribute('aria-valuetext', name);"
)


class Slider:
    """Figures in order, of which a notebook or web page shows one at a time."""

    def __init__(self, frames: dict[str, DescribedFigure], label: str) -> None:
        self.frames = frames
        self.label = label

    def __repr__(self) -> str:
        return "\n".join(f"{self.label} {name}: {figure}" for name, figure in self.frames.items())

    def _repr_html_(self) -> str:
        label, names = html.escape(self.label), [html.escape(name) for name in self.frames]
        frames = "".join(
            f'<div class="hazen-frame" data-name="{name}"{" hidden" if i else ""}>'
            f"{figure._repr_html_()}</div>"
            for i, (name, figure) in enumerate(zip(names, self.frames.values(), strict=True))
        )
        return (
            # The data attribute keeps JupyterLab from taking the arrow keys for itself.
            '<div class="hazen-slider" data-lm-suppress-shortcuts="true">'
            f'<div>{label}: <strong class="hazen-frame-name">{names[0]}</strong></div>'
            f'<input type="range" min="0" max="{len(names) - 1}" value="0" autocomplete="off" '
            f'aria-label="{label}" aria-valuetext="{names[0]}" oninput="{SHOW_CHOSEN_FRAME}" '
            f'style="width:95%;max-width:30em;height:2em">{frames}</div>'
        )


def slider(frames: Mapping[Any, DescribedFigure], label: str) -> Slider:
    """Show one figure at a time, chosen with a slider or the arrow keys.

    Parameters
    ----------
    frames
        ``{name: figure}``, with figures from this package, in the order to show them.
    label
        What the names are, such as ``"Month"``.
    """
    figures = validation.labelled(frames, "The frames")
    if not figures:
        raise ValueError("frames is empty, so there is nothing to show.")
    for name, figure in figures.items():
        if not isinstance(figure, DescribedFigure):
            raise ValueError(f"Frame {name!r} is not a figure made by hazen_utils.plots.")
    return Slider({str(name): figure for name, figure in figures.items()}, str(label))
