"""Checks on what a plot is asked to draw."""

import numpy as np
import pandas as pd


def require(value: object, kind: type, name: str) -> None:
    if not isinstance(value, kind):
        raise ValueError(
            f"{name} must be of type {kind.__name__}, but is of type {type(value).__name__}."
        )


def numeric_table(values: object, name: str, series_name: str) -> pd.DataFrame:
    """Return a DataFrame or Series as a table of floats, in which NaN is a gap."""
    if isinstance(values, pd.Series):
        values = values.to_frame(series_name if values.name is None else values.name)
    if not isinstance(values, pd.DataFrame):
        raise ValueError(
            f"{name} must be a DataFrame or a Series, but is of type {type(values).__name__}."
        )
    try:
        table = values.astype(float)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must hold only numbers: {error}.") from None
    if table.empty:
        raise ValueError(f"{name} is empty, so there is nothing to draw.")
    for column, numbers in table.items():
        if not np.isfinite(numbers).any():
            raise ValueError(f"{name} has no finite number in {column!r}.")
    return table.where(np.isfinite(table))
