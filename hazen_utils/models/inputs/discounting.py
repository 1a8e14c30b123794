"""From a yearly discount rate, which may step from year to year, to a factor for each cycle."""

import math
from collections.abc import Sequence

import numpy as np

from hazen_utils.models.inputs import draws, validation


def discount_factors(
    yearly_discount: float | Sequence[float], cycles_per_year: float | None
) -> list[float]:
    """Return, for each cycle, what 1 at its end is worth at its start. The last factor goes on."""
    if draws.is_drawn(yearly_discount):
        raise ValueError(
            "yearly_discount is an array or a Series, but must be one rate, or a list with a rate "
            "for every year in turn, such as [0.035] * 30 + [0.03]. For draws of the rate, make "
            "it a parameter of run_draws."
        )
    if isinstance(yearly_discount, list | tuple) and yearly_discount:
        rates = [yearly_rate(r, f"yearly_discount[{n}]") for n, r in enumerate(yearly_discount)]
    else:
        rates = [yearly_rate(yearly_discount)]
    if cycles_per_year is None:
        if any(rates):
            raise ValueError(
                "yearly_discount needs cycles_per_year too: 1 if a cycle is a year, 12 if a month."
            )
        return [1.0]
    per_year = validation.positive(cycles_per_year, "cycles_per_year")
    steady = (1 + rates[-1]) ** (-1 / per_year)
    if len(rates) == 1:
        return [steady]
    # In logarithms the discount grows evenly through each year, so a cycle may straddle two.
    years = np.arange(math.ceil((len(rates) - 1) * per_year) + 1) / per_year
    by_year = np.cumsum([0, *np.log1p(rates), *[np.log1p(rates[-1])] * math.ceil(1 / per_year)])
    return [*np.exp(-np.diff(np.interp(years, range(len(by_year)), by_year))).tolist(), steady]


def yearly_rate(value: object, what: str = "yearly_discount") -> float:
    rate = validation.non_negative(value, what)
    if rate >= 1:
        raise ValueError(f"{what} is {rate:g}. For {rate:g}% a year, give {rate / 100:g}.")
    return rate
