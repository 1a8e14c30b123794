"""The cost-effectiveness plane."""

from itertools import cycle

import pandas as pd
from matplotlib.artist import Artist

from hazen_utils.models.economics.frontier import ByStrategy, icer_table
from hazen_utils.models.economics.net_benefit import paired
from hazen_utils.models.inputs import validation
from hazen_utils.plots import style
from hazen_utils.plots.chart_frame import Chart
from hazen_utils.plots.charts import REFERENCE_DASHES
from hazen_utils.plots.figure import DescribedFigure
from hazen_utils.plots.wording import amount, count, listing

MARKERS = ("o", "s", "^", "D", "v", "P", "X", "*")
MOST_DOTS = 1200  # more would only make the page heavy


def cost_effectiveness_plane(
    costs: "ByStrategy | pd.DataFrame",
    effects: "ByStrategy | pd.DataFrame",
    *,
    relative_to: str | None = None,
    cost_label: str = "Cost",
    effect_label: str = "QALYs",
    threshold: float | None = None,
) -> DescribedFigure:
    """Draw each strategy's cost against its effect, with a line along the frontier.

    Parameters
    ----------
    costs, effects
        ``{strategy: total}``, or the two tables from ``run_draws``. The first few hundred draws
        become a cloud, and the markers and the frontier are those of the means of all of them.
    relative_to
        A strategy whose cost and effect are subtracted from every strategy's, draw by draw.
    threshold
        A willingness to pay. It is the slope of a dashed line through ``relative_to``, or else
        through the cheapest strategy. A point below it has a higher net benefit than that one.

    Examples
    --------
    >>> from hazen_utils import plots
    >>> figure = plots.cost_effectiveness_plane({"A": 100, "B": 300}, {"A": 1.0, "B": 1.5})
    >>> figure.description.split(". ")[-1]
    'The frontier joins A and B.'
    """
    if not isinstance(costs, pd.DataFrame) and not isinstance(effects, pd.DataFrame):
        one_draw = icer_table(costs, effects).loc[list(costs.keys())]
        costs, effects = one_draw[["cost"]].T.set_axis([0]), one_draw[["effect"]].T.set_axis([0])
    cost, effect = paired(costs, effects)
    if relative_to is not None:
        validation.known_name(relative_to, list(cost.columns), "for relative_to", kind="strategy")
        cost, effect = (table.sub(table[relative_to], axis="index") for table in (cost, effect))
    means = icer_table(cost.mean(), effect.mean())
    frontier = means[means["status"] == "frontier"]

    chart = Chart(effect_label, cost_label)
    chart.axes.grid(color="#E8E8E8")
    shown = min(len(cost), MOST_DOTS // len(means)) if len(cost) > 1 else 0
    key: list[tuple[Artist, object]] = []
    for name, colour, marker in zip(cost.columns, cycle(style.LINE_COLOURS), cycle(MARKERS)):
        look = {"marker": marker, "color": colour, "linestyle": ""}
        (cloud,) = chart.axes.plot(effect[name].iloc[:shown], cost[name].iloc[:shown])
        cloud.set(**look, markersize=3, markeredgewidth=0, alpha=0.4)
        (mean,) = chart.axes.plot(means["effect"][name], means["cost"][name], zorder=4)
        mean.set(**look, markersize=9, markeredgecolor=style.INK)
        key.append((mean, name))
    (line,) = chart.axes.plot(frontier["effect"], frontier["cost"], color=style.INK, zorder=3)
    key.append((line, "Frontier"))
    slope = ""
    if threshold is not None:
        threshold = validation.non_negative(threshold, "The threshold")
        comparator = frontier.index[0] if relative_to is None else relative_to
        through = (means["effect"][comparator], means["cost"][comparator])
        guide = chart.axes.axline(through, slope=threshold, color=style.INK, linewidth=1.2)
        guide.set_linestyle(REFERENCE_DASHES)
        key.append((guide, f"Threshold: {amount(threshold, 9)}"))
        slope = f" A dashed line through {comparator} marks the threshold, {amount(threshold, 9)}."

    places = listing(
        f"{name} at ({amount(row['effect'], 4)}; {amount(row['cost'], 4)}; {row['status']})"
        for name, row in means.iterrows()
    )
    clouds = f" Each is a mean, in a cloud of {count(shown, 'draw')}." if shown else ""
    joins = "joins" if len(frontier) > 1 else "is only"
    return chart.finish(
        f"{cost_label} against {effect_label}, with {places}.{clouds} "
        f"The frontier {joins} {listing(frontier.index)}.{slope}",
        key,
    )
