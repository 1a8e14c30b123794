"""Reading a life table as statistical offices print it."""

import re
from itertools import pairwise
from numbers import Real

from hazen_utils.models.inputs import slips, validation

_AGE = re.compile(
    r"(?P<first>\d+)(\.0*)?(\s*(-|–|—|to)\s*(?P<last>\d+))?(\s*years?)?"
    r"\s*(?P<open>\+|(and|or|&)\s+(over|older|above|more))?"
)
_ABRIDGED = (
    "An abridged table gives the risk over a band of several years, and a curve needs it for "
    "each year. Use the complete table, or give each age in a band of n years the probability "
    "1 - (1 - q) ** (1 / n)."
)


def risks_from(life_table: object, age: object) -> list[float]:
    """Return the probability of dying in each year, from ``age`` to the end of the table."""
    table = validation.labelled(life_table, "The life table")
    first = _age(age, "The age")
    by_age: dict[int, object] = {}
    for label, risk in table.items():
        year = _age(label, "An age in the life table")
        if year in by_age:
            raise ValueError(f"The life table has two rows for age {year}. Keep one.")
        by_age[year] = risk
    years = range(first, max([first, *by_age]) + 1)
    for year in years:
        if year not in by_age:
            steps = [older - younger for younger, older in pairwise(sorted(by_age))]
            cause = f" {_ABRIDGED}" if steps and 2 * sum(s > 1 for s in steps) >= len(steps) else ""
            raise ValueError(f"The life table has no probability of dying at age {year}.{cause}")
    _refuse_other_units({year: by_age[year] for year in years})
    risks = [
        validation.probability(by_age[y], f"The probability of dying at age {y}") for y in years
    ]
    for label in table:
        _warn_if_open_early(label)
    return risks


def _read(label: object) -> re.Match[str] | None:
    return _AGE.fullmatch(str(label).strip().lower())


def _age(label: object, what: str) -> int:
    """Read 60, 60.0, "60", "60-61", "60+" or "60 and over" as 60."""
    found = _read(label)
    if not found:
        raise ValueError(
            f"{what} is {label!r}, but must be a whole number, 0 or more, or a label such as "
            "'99-100', '110+' or '100 and over'."
        )
    first = int(found["first"])
    if found["last"] and int(found["last"]) - first not in (0, 1):
        raise ValueError(f"{what} is {label!r}, which is not a single year. {_ABRIDGED}")
    return first


def _warn_if_open_early(label: object) -> None:
    """So few live past 100 that ending there hardly matters. Ending at 85 loses years."""
    found = _read(label)
    if found and found["open"] and int(found["first"]) < 100:
        slips.warn(
            f"The life table's row {label!r} counts as one year, so the curve leaves out all life "
            "after it. Use a table that goes on to 100, or add a row for each later age."
        )


def _refuse_other_units(by_age: dict[int, object]) -> None:
    for age, risk in by_age.items():
        if isinstance(risk, str) and "%" in risk:
            raise ValueError(
                f"The probability of dying at age {age} is {risk!r}, a percentage written as text. "
                "Remove the % signs, and divide the numbers by 100."
            )
    numbers = {age: float(risk) for age, risk in by_age.items() if isinstance(risk, Real)}
    too_large = {age: risk for age, risk in numbers.items() if risk > 1 + validation.ROUNDING_ERROR}
    if not too_large:
        return
    age, largest = max(too_large.items(), key=lambda row: row[1])
    if largest <= 100:
        remedy = "If the table holds percentages, divide it by 100; if deaths per 1,000, by 1000."
    elif largest <= 1000:
        remedy = "If the table holds deaths per 1,000, divide it by 1000."
    else:
        remedy = "If the table counts people, use its column of probabilities, often headed qx."
    raise ValueError(
        f"The probability of dying at age {age} is {largest}, but must lie between 0 and 1. "
        + remedy
    )
