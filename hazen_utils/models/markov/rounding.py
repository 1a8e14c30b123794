"""How far the rounding of a printed table can move the sum of one of its rows."""

from decimal import Decimal
from typing import Any

import numpy as np

from hazen_utils.models.inputs.validation import REST, ROUNDING_ERROR
from hazen_utils.models.markov.printed_tables import Table

# As PRINTING_ERROR assumes. With fewer, 0.9 could stand for anything from 0.85 to 0.95.
_FEWEST_DIGITS = 3
NOT_ROUNDING = (
    "Rounding to these digits cannot explain that. Look for a missing or mistyped number in "
    "that row: a blank or #N/A is read as 0."
)


def rounding_explains(excess: float, table: Table, state: str) -> bool:
    """Say whether a row's sum can be this much too high, or too low if that is negative.

    Each cell can be out by half of its last printed place. A float does not keep the zeros at its
    end, so the rest of the row shows where that place is. A table is printed either to so many
    decimals or to so many significant digits, and the rougher of the two is allowed.
    """
    cells = [_as_printed(cell) for cell in table.rows[state].values()]
    printed = [cell for cell in cells if cell]
    last_decimal = min((_last_place(cell) for cell in printed), default=-_FEWEST_DIGITS)
    digits = max([_FEWEST_DIGITS, *(len(cell.as_tuple().digits) for cell in printed)])
    places = [max(last_decimal, cell.adjusted() + 1 - digits) for cell in printed]
    places += [-_FEWEST_DIGITS] * cells.count(None)  # draws show no digits
    if excess < 0:  # a 0 may have been rounded down
        width = len(table.headings or table.rows) if table.padded else len(cells)
        places += [last_decimal] * (width - len(places))
    return abs(excess) <= sum(0.5 * 10.0**place for place in places) + ROUNDING_ERROR


def _as_printed(cell: Any) -> Decimal | None:
    """Six digits leave out the noise of arithmetic, as in 0.1 + 0.2."""
    if cell is REST:
        return Decimal(0)
    return Decimal(f"{float(cell):.6g}").normalize() if np.ndim(cell) == 0 else None


def _last_place(number: Decimal) -> int:
    return int(number.as_tuple().exponent)
