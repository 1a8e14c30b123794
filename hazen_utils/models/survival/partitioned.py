"""Partitioned survival: a cohort's trace, read from two survival curves."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from hazen_utils.models.inputs import row_labels, slips, validation
from hazen_utils.models.inputs.validation import ROUNDING_ERROR, Array

if TYPE_CHECKING:
    import pandas as pd

Curve: TypeAlias = "Sequence[float] | Array | pd.Series[float]"


def partitioned_trace(progression_free: Curve, overall: Curve) -> "pd.DataFrame":
    """Return the share of a cohort that is progression-free, progressed and dead, in rows 0 to n.

    The progressed are those between the two curves. Give the result to ``amounts_by_cycle`` for
    costs and QALYs. It is for one draw, so ``run_draws`` will call it once for each.

    Parameters
    ----------
    progression_free, overall
        The share alive without progression, and the share alive, at time 0 and at the end of each
        of n cycles. Each is a list, an array or a Series. Two Series are paired by their labels,
        which must be the same evenly spaced times.

    Raises
    ------
    ValueError
        If a curve rises or leaves 0 to 1, by more than a millionth, or has a missing value, or if
        the two have different lengths or times.

    Warns
    -----
    UserWarning
        If the curves cross. Progression-free survival is then capped at overall survival. Also if
        overall survival starts below 1, as it does when time 0 has been left out.

    Examples
    --------
    >>> partitioned_trace([1, 0.6, 0.3], [1, 0.9, 0.7])
           Progression-free  Progressed  Dead
    cycle
    0                   1.0         0.0   0.0
    1                   0.6         0.3   0.1
    2                   0.3         0.4   0.3
    """
    from hazen_utils.models.inputs import frames

    if validation.is_series(progression_free) and validation.is_series(overall):
        overall = _on_the_same_times(progression_free, overall)
    free, alive = _curve(progression_free, "progression_free"), _curve(overall, "overall")
    if len(free) != len(alive):
        raise ValueError(
            f"The curves have different lengths: progression_free has {len(free)} values and "
            f"overall has {len(alive)}. Work out both at the same times, from 0 to the horizon."
        )
    if alive[0] < 1 - ROUNDING_ERROR:
        slips.warn(
            f"Overall survival starts at {alive[0]:g}, so some of the cohort are dead in row 0. "
            "If the curves begin at the end of the first cycle, put a 1 for time 0 before each."
        )
    _warn_of_crossing(free, alive)
    free = np.minimum(free, alive)
    rows = np.column_stack([free, alive - free, 1 - alive])
    trace = frames.DataFrame(rows, columns=["Progression-free", "Progressed", "Dead"])
    return trace.rename_axis("cycle")


def _on_the_same_times(free: "pd.Series[Any]", alive: "pd.Series[Any]") -> "pd.Series[Any]":
    """Return the second curve with its labels in the order of the first's."""
    if len(free) != len(alive) or free.index.equals(alive.index):
        return alive
    # One twelfth may differ in its last digit with the way that it was worked out.
    times, others = (
        [round(time, 9) if isinstance(time, float) else time for time in curve.index]
        for curve in (free, alive)
    )
    for time in [*times, *others]:
        if time not in times or time not in others:
            raise ValueError(
                f"The curves are on different times: only one has {time!r}. Work out both at the "
                "same times, and give them the same index."
            )
    return alive.iloc[[others.index(time) for time in times]]


def _curve(given: Any, name: str) -> Array:
    """Return a curve's values in order of time, with the noise of arithmetic taken out."""
    values = np.asarray(given, object if isinstance(given, list | tuple) else None)
    if values.ndim != 1 or not values.size:
        raise ValueError(
            f"{name} must be one curve: a list, an array or a Series with a number for each time. "
            "Give draws one at a time, as run_draws does. For a function, give its values."
        )
    if validation.is_series(given):
        values = values[row_labels.time_order(given.index, name)]
    if values.dtype.kind not in "iuf" or not np.isfinite(values).all():
        for row, value in enumerate(values.tolist()):
            try:
                validation.finite_number(value, f"{name} in row {row}")
            except ValueError as error:
                raise ValueError(f"{error} Give one share for every time, with no gaps.") from None
    curve: Array = values.astype(float)
    for row in np.flatnonzero((curve < -ROUNDING_ERROR) | (curve > 1 + ROUNDING_ERROR))[:1]:
        remedy = (
            "If these are percentages or patients, divide by 100 or by the number at the start."
            if curve[row] >= 2
            else "Give the share of the cohort who have had no event since time 0."
        )
        raise ValueError(
            f"{name} is {curve[row]:.10g} in row {row}, but must lie between 0 and 1. {remedy}"
        )
    for row in np.flatnonzero(np.diff(curve) > ROUNDING_ERROR)[:1]:
        raise ValueError(
            f"{name} rises from {curve[row]:.10g} in row {row} to {curve[row + 1]:.10g} in row "
            f"{row + 1}, but a survival curve cannot rise. Give the share who have had no event "
            "since time 0. If the rise is an error of reading from a chart, remove it with "
            "np.minimum.accumulate(curve)."
        )
    return np.minimum.accumulate(curve.clip(0, 1))


def _warn_of_crossing(free: Array, alive: Array) -> None:
    rows = np.flatnonzero(free > alive + ROUNDING_ERROR)
    if rows.size:
        first = rows[0]
        slips.warn(
            f"The curves cross: progression-free survival is above overall survival in {rows.size} "
            f"of the {len(free)} rows, first in row {first} ({free[first]:.6g} against "
            f"{alive[first]:.6g}), and has been capped at overall survival there. Check that "
            "progression_free is given first, and that each curve is plausible that far out."
        )
