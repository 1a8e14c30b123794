"""US decennial life tables.

The figures are federal statistics from the National Center for Health Statistics, as the
Society of Actuaries' tables 623, 624, 589 and 590 give them.
"""

import csv
from pathlib import Path
from typing import TYPE_CHECKING

from hazen_utils.models.inputs import frames, validation

if TYPE_CHECKING:
    import pandas as pd


def life_table(name: str) -> "pd.Series[float]":
    """Return the probability of dying within a year, by age from 0 to 109.

    Parameters
    ----------
    name
        ``"white_male_1979_81"``, ``"white_female_1979_81"``, ``"white_male_1989_91"`` or
        ``"white_female_1989_91"``.

    Examples
    --------
    >>> print(life_table("white_male_1979_81")[80])
    0.09099
    """
    with Path(__file__).with_name("us_life_tables.csv").open(encoding="utf-8") as file:
        rows = {int(row.pop("age")): row for row in csv.DictReader(file)}
    validation.known_name(name, list(rows[0]), "asked for", kind="life table")
    risks = {age: float(row[name]) for age, row in rows.items()}
    return frames.Series(risks, name=name).rename_axis("age")
