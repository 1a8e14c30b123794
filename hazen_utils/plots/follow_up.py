"""A trial's follow-up: a line for each patient, or a Kaplan-Meier curve for each arm."""

from collections.abc import Mapping, Sequence
from itertools import cycle

import numpy as np
from matplotlib.artist import Artist

from hazen_utils.plots import style
from hazen_utils.plots.chart_frame import Chart
from hazen_utils.plots.charts import DASHES
from hazen_utils.plots.figure import DescribedFigure
from hazen_utils.plots.text import font_properties
from hazen_utils.plots.wording import amount, count, listing


def follow_up(relapsed: Sequence[float], censored: Sequence[float]) -> DescribedFigure:
    """Draw the weeks for which each patient was followed, shortest first.

    Parameters
    ----------
    relapsed, censored
        The week of each relapse, and the week in which each other patient was last seen.
    """
    patients = sorted([(week, False) for week in relapsed] + [(week, True) for week in censored])
    if not patients:
        raise ValueError("relapsed and censored are both empty, so there is nothing to draw.")
    chart = Chart("Weeks in the trial", "Patient", whole_x=True)
    rows = range(1, len(patients) + 1)
    chart.axes.hlines(rows, 0, [week for week, _ in patients], color=style.GREY, linewidth=1.5)
    ends = {False: ("Relapsed", "X", style.VERMILION), True: ("Censored", ">", style.BLUE)}
    key: list[tuple[Artist, object]] = []
    for kind, (name, marker, colour) in ends.items():
        mine = {row: week for row, (week, its) in enumerate(patients, start=1) if its == kind}
        (marks,) = chart.axes.plot(list(mine.values()), list(mine), marker, color=colour, ms=10)
        key.append((marks, name))
    chart.axes.set(yticks=rows, ylim=(len(patients) + 0.6, 0.4), xlim=(0, None))
    stories = listing(f"{ends[kind][0].lower()} at week {amount(week)}" for week, kind in patients)
    return chart.finish(f"A line for each of {count(len(patients), 'patient')}: {stories}.", key)


def kaplan_meier_curves(
    arms: Mapping[str, tuple[Sequence[float], Sequence[float]]], weeks: Sequence[float]
) -> DescribedFigure:
    """Draw each arm's curve, with a tick at each censoring and the numbers at risk underneath.

    Parameters
    ----------
    arms
        ``{arm: (relapsed, censored)}``, each pair as for ``follow_up``.
    weeks
        The weeks to mark on the axis, at which those at risk are counted.
    """
    if not arms or not all(len(relapsed) + len(censored) for relapsed, censored in arms.values()):
        raise ValueError("arms or one of its arms is empty, so there is nothing to draw.")
    chart = Chart("Weeks", "Share in remission")

    def write(text: str, x: float, row: int, colour: str, side: str = "center") -> None:
        """Write under the axis, whose left edge is x = 0."""
        label = chart.axes.annotate(
            text, (x, 0), (-16 * (side == "right"), -48 - 15 * row), ("data", "axes fraction"),
            "offset points", ha=side, color=colour, parse_math=False,
        )  # fmt: skip
        label.set_fontproperties(font_properties(style.PLAIN))

    write("At risk", 0, 0, style.INK, "right")
    key: list[tuple[Artist, object]] = []
    stories = []
    for row, (name, colour, dashes) in enumerate(
        zip(arms, cycle(style.LINE_COLOURS), cycle(DASHES)), start=1
    ):
        relapsed, censored = arms[name]
        last_seen = np.array([*relapsed, *censored])
        times = np.unique([0, *last_seen])
        shares = np.cumprod([1 - list(relapsed).count(t) / np.sum(last_seen >= t) for t in times])
        (line,) = chart.axes.step([0, *times], [1, *shares], where="post", color=colour)
        line.set(linestyle=dashes, linewidth=2)
        (ticks,) = chart.axes.plot(censored, np.interp(censored, times, shares), "|", ms=10)
        ticks.set(color=style.INK, markeredgewidth=1.3)
        key.append((line, name))
        at_risk = [str(np.sum(last_seen >= week)) for week in weeks]
        write(name, 0, row, colour, "right")
        for week, number in zip(weeks, at_risk, strict=True):
            write(number, week, row, colour)
        stories.append(
            f"{name} falls to {amount(shares[-1], 3)} by week {amount(times[-1])}, with "
            f"{len(censored)} censored and {listing(at_risk)} at risk."
        )
    chart.axes.set(xticks=weeks, xlim=(0, None), ylim=(0, 1.04))
    chart.axes.grid(axis="y", color="#E8E8E8")
    chart.axes.figure.figure.set_figheight(3.5 + 0.21 * len(arms))
    counted = listing(map(amount, weeks))
    return chart.finish(
        f"Kaplan-Meier curves, with the numbers at risk in weeks {counted}. {' '.join(stories)}",
        [*key, (ticks, "Censored")],
    )
