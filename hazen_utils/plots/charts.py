"""Charts of a model's results."""

from collections.abc import Mapping
from itertools import cycle

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullFormatter
from numpy.typing import ArrayLike

from hazen_utils.models.inputs import validation
from hazen_utils.plots import style
from hazen_utils.plots.arguments import numeric_table, require
from hazen_utils.plots.chart_frame import Chart
from hazen_utils.plots.figure import DescribedFigure
from hazen_utils.plots.wording import amount, count, listing

DASHES = ("-", (0, (4, 1, 1, 1)), (0, (1, 1)), (0, (7, 1)), (0, (3, 1, 1, 1, 1, 1)), (0, (2, 1)))
REFERENCE_DASHES = (0, (5, 3))  # kept for limits and exact values
HATCHES = ("", "///", "\\\\\\", "|||", "", "xx", "--", "//", "++")


def cohort_trace(trace: pd.DataFrame, time_unit: str = "cycle") -> DescribedFigure:
    """Draw ``model.trace(...)`` as stacked areas, with the first state at the bottom.

    Parameters
    ----------
    trace
        A row for each cycle and a column for each state, holding shares or numbers of patients.
    time_unit
        What one cycle is, such as ``"month"``.
    """
    require(trace, pd.DataFrame, "trace")
    table = _by_cycle(trace, "trace", "")
    if not (table >= -1e-9).all(axis=None):
        raise ValueError("trace has a negative or missing value, which cannot be stacked.")
    if len(table) < 2:
        raise ValueError("trace has only one row, but an area needs at least two.")
    totals = table.sum(axis="columns")
    ylabel = "Share of the cohort" if totals.max() < 1.001 else "Patients"
    chart = Chart(_capitalised(time_unit), ylabel, whole_x=True)

    shown = _thinned(table)
    areas = chart.axes.stackplot(shown.index, shown.to_numpy().T, edgecolor="white", linewidth=0.5)
    for area, colour, hatch in zip(areas, cycle(style.AREA_COLOURS), cycle(HATCHES)):
        area.set(facecolor=colour, hatch=hatch)
    if len(areas) <= style.AREA_COLOURS.index(style.SILVER):
        areas[-1].set(facecolor=style.SILVER, hatch="")  # usually Dead, so the same in any model
    chart.axes.margins(0)

    moments = [
        f"At {time_unit} {table.index[row]}: "
        + listing(f"{state} {amount(share, 3)}" for state, share in table.iloc[row].items())
        for row in (len(table) // 4, -1)
    ]
    description = f"{ylabel} in each state, as stacked areas. {'. '.join(moments)}."
    return chart.finish(description, list(zip(areas, table.columns, strict=True)))


def convergence(
    values: "pd.Series[float] | pd.DataFrame",
    limit: float | None = None,
    ylabel: str = "Value",
    time_unit: str = "cycle",
) -> DescribedFigure:
    """Draw values by cycle, and the ``limit`` that they approach as a dashed line."""
    table = _by_cycle(values, "values", ylabel)
    chart = Chart(_capitalised(time_unit), ylabel, whole_x=True)
    key = draw_lines(chart, table, ylabel)
    description = f"{ylabel} by {time_unit}. {_courses(table)}."
    if limit is not None:
        limit = validation.finite_number(limit, "The limit")
        line = chart.axes.axhline(limit, color=style.INK, linestyle=REFERENCE_DASHES, linewidth=1.2)
        key.append((line, f"Limit: {amount(limit, 5)}"))
        description += f" A dashed line marks the limit, {amount(limit, 5)}."
    return chart.finish(description, key)


def lifetimes(
    totals: ArrayLike, exact: float | None = None, unit: str = "cycles"
) -> DescribedFigure:
    """Draw a histogram of simulated patients' totals, with their mean and the ``exact`` one."""
    try:
        numbers = np.asarray(totals, dtype=float)
    except (TypeError, ValueError) as error:
        raise ValueError(f"totals must hold only numbers: {error}.") from None
    if numbers.ndim != 1 or not numbers.size or not np.isfinite(numbers).all():
        raise ValueError("totals must hold one finite number for each of one or more patients.")

    chart = Chart(f"Total ({unit})", "Patients")
    chart.axes.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10], integer=True))
    chart.axes.stairs(*np.histogram(numbers, _bin_edges(numbers)), fill=True, color=style.SKY)
    mean = amount(numbers.mean(), 5)
    line = chart.axes.axvline(numbers.mean(), color=style.VERMILION, linewidth=2.2)
    key: list[tuple[Artist, object]] = [(line, f"Mean: {mean}")]
    description = (
        f"A histogram of the totals of {count(len(numbers), 'simulated patient')}, from "
        f"{amount(numbers.min(), 5)} to {amount(numbers.max(), 5)} {unit}. "
        f"The median is {amount(float(np.median(numbers)), 5)} and the mean is {mean}."
    )
    if exact is not None:
        exact = validation.finite_number(exact, "The exact value")
        line = chart.axes.axvline(exact, color=style.INK, linestyle=REFERENCE_DASHES, linewidth=1.2)
        key.append((line, f"Exact: {amount(exact, 5)}"))
        description += f" The exact mean is {amount(exact, 5)}."
    return chart.finish(description, key)


def curves(
    table: "pd.DataFrame | pd.Series[float]",
    xlabel: str,
    ylabel: str,
    log: bool = False,
    *,
    vertical: Mapping[str, float] | None = None,
) -> DescribedFigure:
    """Draw a labelled line for each column of ``table``, against its index.

    With ``log``, the y axis is logarithmic, and values of 0 or less are left out.
    ``vertical`` has dashed guide lines, by their labels.
    """
    table = numeric_table(table, "table", ylabel)
    chart = Chart(xlabel, ylabel, whole_x=pd.api.types.is_integer_dtype(table.index))
    if log:
        if not (table > 0).any().all():
            raise ValueError("log=True needs a value above 0 in every column of the table.")
        table = table.where(table > 0)
        chart.axes.set_yscale("log")
        chart.axes.yaxis.set_major_formatter(FuncFormatter(lambda y, _: amount(y)))
        # Whole powers of ten at both ends, so that even a narrow range has labelled ticks.
        low, high = np.log10([table.min().min(), table.max().max()])
        chart.axes.set_ylim(10 ** np.floor(low) / 1.2, 10 ** np.ceil(high) * 1.2)
        chart.axes.yaxis.set_minor_formatter(NullFormatter())
    key = draw_lines(chart, table, ylabel)
    scale = ", on a logarithmic scale," if log else ""
    description = f"{ylabel}{scale} against {xlabel}. {_courses(table)}."
    for name, place in (vertical or {}).items():
        x = validation.finite_number(place, f"The place of {name!r}")
        line = chart.axes.axvline(x, color=style.GREY, linestyle=REFERENCE_DASHES, linewidth=1.2)
        key.append((line, name))
        description += f" Marked at {amount(x, 5)}: {name}."
    return chart.finish(description, key)


def _by_cycle(values: object, name: str, series_name: str) -> pd.DataFrame:
    table = numeric_table(values, name, series_name)
    if not pd.api.types.is_numeric_dtype(table.index):
        raise ValueError(f"{name} needs a row for each cycle, but has the row {table.index[0]!r}.")
    return table


def draw_lines(chart: Chart, table: pd.DataFrame, ylabel: str) -> list[tuple[Artist, object]]:
    """Draw each column, and return the legend's entries."""
    xs = table.index.to_numpy()
    if not pd.api.types.is_numeric_dtype(table.index):
        xs = np.arange(len(table))
        chart.name_positions(list(table.index))
    chart.axes.grid(axis="y", color="#E8E8E8")
    key: list[tuple[Artist, object]] = []
    for (name, ys), colour, dashes in zip(table.items(), cycle(style.LINE_COLOURS), cycle(DASHES)):
        marker = "o" if ys.count() <= 12 else ""
        (line,) = chart.axes.plot(
            xs, ys, color=colour, linestyle=dashes, linewidth=2, marker=marker, markersize=4
        )
        key.append((line, name))
    return [] if list(table.columns) == [ylabel] else key


def _courses(table: pd.DataFrame) -> str:
    """Say where each line starts and ends, and any peak or trough in between."""

    def point(ys: "pd.Series[float]", row: int) -> str:
        x = ys.index[row]
        return f"{amount(ys.iloc[row], 5)} at {amount(x, 5) if isinstance(x, float) else x}"

    courses = []
    for name, column in table.items():
        ys = column.dropna()
        if ys.nunique() == 1:
            courses.append(f"{name} stays at {amount(ys.iloc[0], 5)}")
            continue
        ends = (ys.iloc[0], ys.iloc[-1])
        turns = sorted(
            int(row)
            for row in (ys.argmax(), ys.argmin())
            if not np.isclose(ys.iloc[row], ends).any()
        )
        through = "".join(f" through {point(ys, row)}" for row in turns)
        courses.append(f"{name} goes from {point(ys, 0)}{through} to {point(ys, -1)}")
    return listing(courses)


def _thinned(table: pd.DataFrame) -> pd.DataFrame:
    """Keep a long trace's picture small, with most rows early, where it changes fastest."""
    most = max(40, 700 // len(table.columns))
    if len(table) <= most:
        return table
    return table.iloc[np.unique((np.linspace(0, 1, most) ** 2 * (len(table) - 1)).astype(int))]


def _bin_edges(numbers: validation.Array) -> list[float]:
    """Use round widths, so that totals in whole cycles do not fall into a comb."""
    bins = int(np.clip(np.sqrt(len(numbers)), 5, 50))
    low, high = numbers.min(), numbers.max()
    if (numbers == numbers.round()).all() or np.isclose(low, high):
        width = max(1, np.ceil((high - low) / bins))
        return list(np.arange(low - 0.5, high + width, width))
    return list(MaxNLocator(bins, steps=[1, 2, 5, 10]).tick_values(low, high))


def _capitalised(text: object) -> str:
    return str(text)[:1].upper() + str(text)[1:]
