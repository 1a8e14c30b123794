"""One bar for each state."""

from hazen_utils.models.inputs import validation
from hazen_utils.models.inputs.validation import ByState
from hazen_utils.plots import style
from hazen_utils.plots.chart_frame import Chart
from hazen_utils.plots.figure import DescribedFigure
from hazen_utils.plots.text import font_properties, wrap
from hazen_utils.plots.wording import amount, listing

INCHES_A_LINE = 0.22


def bars(values: ByState, xlabel: str, *, largest: float | None = None) -> DescribedFigure:
    """Draw a bar for each state, with its number beside it.

    Parameters
    ----------
    largest
        The value that a full-length bar stands for. Give it to keep a slider's frames to one scale.

    Examples
    --------
    >>> from hazen_utils import plots
    >>> plots.bars({"Well": 700, "Ill": 200, "Dead": 100}, "Patients", largest=1000)
    Patients: Well 700, Ill 200 and Dead 100.
    """
    lengths = {
        state: validation.non_negative(value, f"The value of {state!r}")
        for state, value in validation.labelled(values, "The values").items()
    }
    if not lengths:
        raise ValueError("values is empty, so there is nothing to draw.")
    full = max(*lengths.values(), 0 if largest is None else validation.positive(largest, "largest"))
    names = [wrap(state, style.PLAIN, 110, longest_word=110) for state in lengths]
    numbers = [amount(length, 3) for length in lengths.values()]

    chart = Chart(xlabel, "")
    drawn = chart.axes.barh(range(len(names)), list(lengths.values()), color=style.BLUE)
    chart.axes.bar_label(
        drawn, numbers, padding=4, color=style.INK, fontproperties=font_properties(style.PLAIN)
    )
    chart.axes.set_yticks(range(len(names)), ["\n".join(n) for n in names], parse_math=False)
    chart.axes.set(xlim=(0, 1.25 * (full or 1)), ylim=(len(names) - 0.4, -0.6))
    chart.axes.set_xticks([x for x in chart.axes.get_xticks() if x <= 1.001 * (full or 1)])
    height = 0.9 + len(names) * (0.12 + INCHES_A_LINE * max(map(len, names)))
    chart.axes.figure.figure.set_figheight(height)
    pairs = listing(f"{state} {number}" for state, number in zip(lengths, numbers, strict=True))
    return chart.finish(f"{xlabel}: {pairs}.", key=[])
