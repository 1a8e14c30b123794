"""An experiment and its sliders, and how they are shown."""

import html
import json
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from hazen_utils.live.web_charts import NO_MATHS, WebChart

FOR_THE_SITE = "HAZEN_SITE"  # a variable of the environment, which a build sets


def steps(low: float, high: float, step: float) -> list[float]:
    """Return the numbers from ``low`` to ``high``, both included, that are ``step`` apart."""
    if not (step > 0 and high > low):
        raise ValueError("steps needs a step above 0, and a high end above the low one.")
    return [round(low + n * step, 10) for n in range(int((high - low) / step + 1e-9) + 1)]


class Slider:
    """One input that the reader can move.

    Parameters
    ----------
    label
        What the input is, in words and with its unit.
    values
        Its numbers, or ``{name: value}`` for a slider whose stops have names.
    start
        The base case: a name, or a number, which need not be among the ``values``.
    shown
        How a number is written, such as ``"£{:,.0f}"``.
    """

    def __init__(
        self,
        label: str,
        values: Iterable[float] | Mapping[str, Any],
        start: float | str,
        shown: str = "{:,.10g}",
    ) -> None:
        if isinstance(values, Mapping):
            stops = dict(values)
        else:
            stops = {shown.format(each): each for each in sorted({*values, start})}
            stops[shown.format(start)], start = start, shown.format(start)
        if start not in stops or len(stops) < 2:
            raise ValueError(f"The slider {label!r} needs two or more values, and to start at one.")
        self.label, self.names, self.values = label, list(stops), list(stops.values())
        self.start = self.names.index(start)

    def as_html(self) -> str:
        label, name = html.escape(self.label), html.escape(self.names[self.start])
        return (
            f'<label style="display:block"><span>{label}: <strong>{name}</strong></span>'
            f'<input type="range" min="0" max="{len(self.names) - 1}" value="{self.start}" '
            f'aria-label="{label}" aria-valuetext="{name}" autocomplete="off" disabled="disabled" '
            f'data-names="{html.escape(json.dumps(self.names))}" style="width:100%"></label>'
        )


@dataclass(frozen=True)
class Experiment:
    """Nothing is computed until it is shown. A slider's *place* counts its stops from 0."""

    id: str
    result_for: Callable[..., tuple[WebChart, str]]
    sliders: Mapping[str, Slider]

    @property
    def base_case(self) -> list[int]:
        return [slider.start for slider in self.sliders.values()]

    def at(self, places: Sequence[int]) -> tuple[str, str]:
        """Return the chart's HTML, and the result in words."""
        sliders = zip(self.sliders.items(), places, strict=True)
        match self.result_for(**{name: slider.values[place] for (name, slider), place in sliders}):
            case (WebChart() as chart, str(words)):
                return chart._repr_html_(), words
        raise ValueError(f"The function of {self.id} must return a live chart and a sentence.")

    def __repr__(self) -> str:
        inputs = (f"{each.label}: {each.names[each.start]}." for each in self.sliders.values())
        return " ".join([*inputs, self.at(self.base_case)[1]])

    def _repr_mimebundle_(self, **_: object) -> dict[str, Any]:
        if os.environ.get(FOR_THE_SITE):
            return {"text/html": self._still("Moving its inputs needs JavaScript.")}
        advice = "To move its inputs, run <code>%pip install ipywidgets</code> and restart Jupyter."
        try:
            widgets: dict[str, Any] = self._widgets()._repr_mimebundle_()
        except ImportError:
            widgets = {}
        return widgets | {"text/html": self._still(advice), "text/plain": repr(self)}

    def _result(self, places: Sequence[int]) -> str:
        chart, words = self.at(places)
        return (
            f'<div class="hazen-outcome {NO_MATHS}" style="max-width:36rem;line-height:1.4">'
            f'<div class="hazen-chart">{chart}</div><p class="hazen-readout" role="status" '
            f'aria-live="polite">{html.escape(words)}</p></div>'
        )

    def _still(self, advice: str) -> str:
        """The base case, which ``experiment.js`` brings to life."""
        controls = "".join(slider.as_html() for slider in self.sliders.values())
        return (
            f'<div class="hazen-experiment {NO_MATHS}" data-experiment="{html.escape(self.id)}">'
            f'<div class="hazen-inputs">{controls}</div>{self._result(self.base_case)}'
            f'<p class="hazen-still">This is the base case. {advice}</p></div>'
        )

    def _widgets(self) -> Any:
        import ipywidgets  # type: ignore[import-untyped]

        result, rows = ipywidgets.HTML(self._result(self.base_case)), []
        handles = [
            ipywidgets.SelectionSlider(options=each.names, index=each.start, tooltip=each.label)
            for each in self.sliders.values()
        ]

        def redraw(_: object) -> None:
            try:
                result.value = self._result([handle.index for handle in handles])
            except Exception as error:  # JupyterLab would hide it, and leave the old result up
                result.value = html.escape(f"{type(error).__name__}: {error}")

        for slider, handle in zip(self.sliders.values(), handles, strict=True):
            handle.observe(redraw, "index")
            handle.layout.width = "min(36rem, 95%)"
            rows += [ipywidgets.HTML(f'<b class="{NO_MATHS}">{html.escape(slider.label)}</b>')]
            rows += [handle]
        return ipywidgets.VBox([*rows, result])


def experiment(
    id: str, result_for: Callable[..., tuple[WebChart, str]], /, **sliders: Slider
) -> Experiment:
    """Give a function a slider for each argument. Leave the call as the last line of its cell.

    Parameters
    ----------
    id
        Such as ``"c4.cohort"``.
    result_for
        Returns a chart from ``live.lines`` or ``live.bars``, and the result in words.
    """
    if not sliders or not all(isinstance(each, Slider) for each in sliders.values()):
        raise ValueError("An experiment needs a live.Slider for each argument of its function.")
    return Experiment(id, result_for, sliders)
