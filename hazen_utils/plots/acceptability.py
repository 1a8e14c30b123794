"""Cost-effectiveness acceptability curves, with their frontier."""

from collections.abc import Iterable
from itertools import groupby

import numpy as np
import pandas as pd

from hazen_utils.models.economics.net_benefit import acceptability
from hazen_utils.plots import style
from hazen_utils.plots.chart_frame import Chart
from hazen_utils.plots.charts import draw_lines
from hazen_utils.plots.figure import DescribedFigure
from hazen_utils.plots.wording import amount, listing


def acceptability_curves(
    costs: pd.DataFrame,
    effects: pd.DataFrame,
    thresholds: Iterable[float],
    xlabel: str = "Threshold",
) -> DescribedFigure:
    """Draw each strategy's chance of being best, from the arguments of ``acceptability``.

    A band marks the frontier: the curve of the strategy with the highest *expected* net benefit,
    which is the one to choose and is not always the highest curve.

    Examples
    --------
    >>> from hazen_utils import plots
    >>> costs = pd.DataFrame({"Wait": [0, 0, 0], "Treat": [100, 100, 100]})
    >>> effects = pd.DataFrame({"Wait": [1, 1, 1], "Treat": [1, 1, 7]})
    >>> figure = plots.acceptability_curves(costs, effects, [0, 40, 80, 120])
    >>> figure.description.split(". ")[-1]
    'The frontier follows Wait from 0 to 40 and Treat from 80 to 120.'
    """
    shares = acceptability(costs, effects, thresholds).sort_index()
    mean_cost, mean_effect = costs.mean(), effects.mean()
    choices = [(threshold * mean_effect - mean_cost).idxmax() for threshold in shares.index]

    chart = Chart(xlabel, "Chance of being best")
    key = draw_lines(chart, shares, "")
    chart.axes.set_ylim(-0.04, 1.04)
    xs: list[float] = []
    ys: list[float] = []
    stretches = []
    for name, rows in groupby(range(len(shares)), key=choices.__getitem__):
        stretch = shares[name].iloc[list(rows)]
        xs += [*stretch.index, np.nan]  # a gap, because the frontier jumps between curves
        ys += [*stretch, np.nan]
        stretches.append(f"{name} from {amount(stretch.index[0])} to {amount(stretch.index[-1])}")
    (band,) = chart.axes.plot(xs, ys, color=style.SILVER, linewidth=9, zorder=1.8)
    band.set(solid_capstyle="round", marker="o", markersize=9, markeredgewidth=0)

    peaks = listing(
        f"{name} peaks at {share.max():.0%} at {amount(shares.index[int(share.argmax())])}"
        if share.any()
        else f"{name} is never best"
        for name, share in shares.items()
    )
    return chart.finish(
        f"Each strategy's chance of being best against {xlabel}: {peaks}. "
        f"The frontier follows {listing(stretches)}.",
        [*key, (band, "Frontier")],
    )
