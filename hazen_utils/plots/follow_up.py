"""A line for each patient in a trial, from entry to relapse or censoring."""

from collections.abc import Sequence

from matplotlib.artist import Artist

from hazen_utils.plots import style
from hazen_utils.plots.chart_frame import Chart
from hazen_utils.plots.figure import DescribedFigure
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
