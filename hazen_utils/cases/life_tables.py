"""US decennial life tables.

The figures are federal statistics from the National Center for Health Statistics, as the
Society of Actuaries' tables 623, 624, 589 and 590 give them.
"""

from importlib.resources import files

import pandas as pd

from hazen_utils.models.inputs import validation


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
    with (files("hazen_utils.cases") / "us_life_tables.csv").open(encoding="utf-8") as file:
        tables = pd.read_csv(file, index_col="age")
    validation.known_name(name, list(tables.columns), "asked for", kind="life table")
    return tables[name]
