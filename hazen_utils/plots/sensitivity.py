"""The tornado plot of a one-way sensitivity analysis."""

from collections.abc import Mapping

import numpy as np
from matplotlib.artist import Artist

from hazen_utils.models.inputs import validation
from hazen_utils.plots import style
from hazen_utils.plots.chart_frame import Chart
from hazen_utils.plots.charts import REFERENCE_DASHES
from hazen_utils.plots.figure import DescribedFigure
from hazen_utils.plots.text import wrap
from hazen_utils.plots.wording import amount, listing


def tornado(
    results: Mapping[str, tuple[float, float]], base: float, xlabel: str, *, zero_label: str = ""
) -> DescribedFigure:
    """Draw how far each parameter moves a result, with the widest swing at the top.

    Parameters
    ----------
    results
        ``{parameter: (result at its low value, result at its high value)}``.
    base
        The result with every parameter at its base case, from which the bars start.
    zero_label
        What a result of 0 means, to name its line in the legend. The axis then always includes 0.

    Examples
    --------
    >>> from hazen_utils import plots
    >>> figure = plots.tornado({"risk": (9, 12), "price": (15, 5)}, base=10, xlabel="Net benefit")
    >>> figure.description.split(": ")[-1]
    'price from 15 to 5 and risk from 9 to 12.'
    """
    base = validation.finite_number(base, "The base case")
    ends = {n: _pair(n, pair) for n, pair in validation.labelled(results, "The results").items()}
    if not ends:
        raise ValueError("results is empty, so there is nothing to draw.")
    order = sorted(ends, key=lambda name: -np.ptp([base, *ends[name]]))
    names = [wrap(name, style.PLAIN, 120, longest_word=120) for name in order]

    chart = Chart(xlabel, "")
    chart.axes.use_sticky_edges = False
    rows = np.arange(len(order))
    # Each end has its own half of the row, as both may fall on the same side of the base case.
    low, high = (
        chart.axes.barh(
            rows + shift, [ends[name][end] - base for name in order], 0.4, base, color=colour
        )
        for end, shift, colour in ((0, -0.2, style.BLUE), (1, 0.2, style.ORANGE))
    )
    line = chart.axes.axvline(base, color=style.INK, linestyle=REFERENCE_DASHES, linewidth=1.2)
    key: list[tuple[Artist, object]] = [(low[0], "Low value"), (high[0], "High value")]
    key.append((line, "Base case"))
    leftmost, rightmost = chart.axes.get_xlim()
    if zero_label:
        key.append((chart.axes.axvline(0, color=style.INK, linewidth=1.4), zero_label))
    elif leftmost < 0 < rightmost:  # where an incremental net benefit changes sign
        chart.axes.axvline(0, color=style.INK, linewidth=0.8)
    chart.axes.set_yticks(rows, ["\n".join(name) for name in names], parse_math=False)
    chart.axes.set_ylim(len(order) - 0.4, -0.6)
    chart.axes.locator_params(axis="x", nbins=4)
    chart.axes.grid(axis="x", color="#E8E8E8")
    chart.axes.set_axisbelow(True)
    chart.axes.figure.figure.set_figheight(1 + len(order) * (0.06 + 0.19 * max(map(len, names))))

    swings = listing(f"{n} from {amount(ends[n][0], 4)} to {amount(ends[n][1], 4)}" for n in order)
    zero = f" A line at 0 is marked: {zero_label}." if zero_label else ""
    return chart.finish(
        f"A tornado plot of {xlabel}, which is {amount(base, 4)} in the base case. As each "
        f"parameter goes from low to high, the widest swings come first: {swings}.{zero}",
        key,
    )


def _pair(name: str, pair: object) -> list[float]:
    if not isinstance(pair, list | tuple | np.ndarray) or np.shape(pair) != (2,):
        raise ValueError(f"{name!r} has {pair!r}, but needs two results: at low and at high.")
    return [validation.finite_number(result, f"A result of {name!r}") for result in pair]
