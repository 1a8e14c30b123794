"""Two pictures for C4, of the arithmetic on a cohort's states. They suit only its small numbers."""

import numpy as np
from matplotlib.patches import Circle, Polygon, Rectangle

from hazen_utils.models.inputs.validation import Array
from hazen_utils.plots.diagram_canvas import Canvas
from hazen_utils.plots.figure import DescribedFigure
from hazen_utils.plots.style import BLUE, INK, PALE_BLUE, QUIET, STRONG, VALUE, VERMILION
from hazen_utils.plots.text import label, number_label

CELL, ROW = 36, 26  # the room for one entry of a matrix
CYCLE, WHOLE = 50, 70  # the width of one cycle, and the height of a share of 1


def row_times_column(
    cohort: Array, matrix: Array, states: list[str], state: str
) -> DescribedFigure:
    """Draw ``cohort @ matrix``, picking out the entries that give next month's ``state``."""
    canvas, column, later = Canvas(), states.index(state), cohort @ matrix
    width, height = CELL * len(states), ROW * len(states)
    left, bottom = width + 62, height + 62

    def draw_row(numbers: Array, x: float, y: float, picked: int | None, title: str = "") -> None:
        for j, number in enumerate(numbers):
            is_used, middle = picked in (j, None), x + CELL * (j + 0.5)
            canvas.box(x + CELL * j + 1, y, CELL - 2, ROW - 2, faint=not is_used)
            canvas.write(label(f"{number:g}", VALUE if is_used else QUIET), middle, y, "center")
            if title:
                canvas.write(label(states[j], QUIET), middle, y - 21, "center")
        if title:
            canvas.write(number_label(title, STRONG), x + width / 2, y - 37, "center")

    draw_row(cohort, 0, (height - ROW) / 2, None, "Cohort now")
    canvas.write(label("×", STRONG), width + 14, (height - ROW) / 2, "center")
    for i, row in enumerate(matrix):
        draw_row(row, left, ROW * i, column, "" if i else "Transition matrix")
        canvas.write(label(states[i], QUIET), left - 4, ROW * i, "right")
    canvas.write(label("=", STRONG), width + 14, bottom, "center")
    draw_row(later, left, bottom, column, "Cohort next month")
    pairs = zip(cohort, matrix[:, column], strict=True)
    working = f"{' + '.join(f'{a:g} × {b:g}' for a, b in pairs)} = {later[column]:g}"
    canvas.write(number_label(working, VALUE), left + width, bottom + 30, "right")
    return canvas.finish(
        f"The cohort's row times the matrix's {state} column gives the share that is {state} "
        f"next month: {working}."
    )


def three_conventions(p_survive: float, cycles: int) -> DescribedFigure:
    """Draw the share alive, over the bars that each convention counts in its place."""
    canvas, rows, times = Canvas(), np.arange(cycles + 1), np.linspace(0, cycles, 40)
    alive, sums = p_survive**rows, []
    conventions = {
        "Count at the start": alive[:-1],
        "Count at the end": alive[1:],
        "Half-cycle correction": (alive[:-1] + alive[1:]) / 2,
    }
    for panel, (name, heights) in enumerate(conventions.items()):
        floor, beside = panel * (WHOLE + 40), CYCLE * cycles - 35
        for cycle, share in enumerate(heights):
            bar = Rectangle((CYCLE * cycle, floor), CYCLE, -WHOLE * share)
            canvas.shape(bar, PALE_BLUE, BLUE)
        curve = np.column_stack([CYCLE * times, floor - WHOLE * p_survive**times])
        canvas.shape(Polygon(curve, closed=False), "none", VERMILION)
        for row, share in enumerate(alive):
            canvas.shape(Circle((CYCLE * row, floor - WHOLE * share), 3), INK, INK)
            canvas.write(label(f"Row {row}", QUIET), CYCLE * row, floor + 11, "center")
        terms, total = " + ".join(f"{share:g}" for share in heights), f"{heights.sum():g}"
        text = number_label(name, STRONG) + number_label(terms) + number_label(f"= {total}", VALUE)
        canvas.write(text, beside, floor - WHOLE + 16)
        sums.append(f"{name}: {terms} = {total}.")
    area = (alive[-1] - 1) / np.log(p_survive)
    key = f"The true area under the curve is {area:.2f}."
    return canvas.finish(" ".join(["Three sets of bars under one falling curve.", *sums, key]), key)
