"""Conversions between a constant rate and the probability of an event within some time."""

from typing import TYPE_CHECKING, TypeAlias, overload

import numpy as np

from hazen_utils.models.inputs import draws, validation
from hazen_utils.models.inputs.draws import Uncertain
from hazen_utils.models.inputs.row_labels import same_rows
from hazen_utils.models.inputs.validation import Array

if TYPE_CHECKING:
    import pandas as pd

Numbers: TypeAlias = "Uncertain | pd.Series[float]"


@overload
def rate_to_probability(rate: float, time: float = 1.0) -> float: ...
@overload
def rate_to_probability(rate: Array, time: float = 1.0) -> Array: ...
def rate_to_probability(rate: Uncertain, time: float = 1.0) -> Uncertain:
    """Return the probability that an event with this rate happens within ``time``.

    Both use one unit: for a yearly rate, a month is ``time=1 / 12``. An array of rates gives
    an array of probabilities, and so does a Series, whose labels are dropped.

    Examples
    --------
    >>> round(rate_to_probability(0.5, time=2), 4)
    0.6321
    """
    rate = draws.checked(validation.non_negative, rate, "The rate")
    time = validation.non_negative(time, "The time")
    return draws.unwrapped(-np.expm1(-rate * time))  # 1 - exp(-rate * time), to every digit


@overload
def probability_to_rate(probability: float, time: float = 1.0) -> float: ...
@overload
def probability_to_rate(probability: Array, time: float = 1.0) -> Array: ...
def probability_to_rate(probability: Uncertain, time: float = 1.0) -> Uncertain:
    """Return the constant rate that gives an event this probability within ``time``.

    Examples
    --------
    >>> round(probability_to_rate(0.6321, time=2), 3)
    0.5
    """
    risk = draws.checked(validation.probability, probability, "The probability")
    time = validation.positive(time, "The time")
    for position in np.flatnonzero(risk == 1).tolist():
        raise ValueError(
            f"The probability{_place(probability, position)} is 1, and no finite rate makes an "
            "event certain. To apply a hazard ratio, use with_hazard_ratio, which accepts 1. If "
            "the 1 closes a life table, you can also drop the last age."
        )
    return draws.unwrapped(-np.log1p(-risk) / time)


@overload
def with_hazard_ratio(probability: float, ratio: float) -> float: ...
@overload
def with_hazard_ratio(probability: "pd.Series[float]", ratio: Numbers) -> "pd.Series[float]": ...
@overload
def with_hazard_ratio(probability: Uncertain, ratio: "pd.Series[float]") -> "pd.Series[float]": ...
@overload
def with_hazard_ratio(probability: Uncertain, ratio: Uncertain) -> Uncertain: ...
def with_hazard_ratio(probability: Numbers, ratio: Numbers) -> Numbers:
    """Return the probability of an event once its rate is multiplied by ``ratio``.

    It is ``1 - (1 - probability) ** ratio``, for the same length of time. A probability of 0 or 1
    stays as it is, whatever the ratio. Either argument may be an array of draws. A Series, such as
    a life table, comes back with its labels, and two Series are paired by label.

    Examples
    --------
    >>> round(with_hazard_ratio(0.5, 2), 4)
    0.75
    >>> with_hazard_ratio(pd.Series({98: 0.3, 99: 0.4, 100: 1.0}), 2).round(4).to_dict()
    {98: 0.51, 99: 0.64, 100: 1.0}
    """
    if validation.is_series(probability) and validation.is_series(ratio):
        ratio = ratio.iloc[same_rows(probability.index, ratio.index, "probabilities and ratios")]
    risk = draws.checked(validation.probability, probability, "The probability")
    times = draws.checked(validation.non_negative, ratio, "The hazard ratio")
    if np.ndim(risk) and np.ndim(times) and np.size(risk) != np.size(times):
        raise ValueError(
            f"There are {np.size(risk)} probabilities and {np.size(times)} hazard ratios. Give the "
            "same number of draws of each. For a life table and draws of a ratio, take one age "
            "at a time: [with_hazard_ratio(q, ratios) for q in table]."
        )
    with np.errstate(divide="ignore", invalid="ignore"):  # a certain event has an infinite rate
        result = np.fmin(-np.expm1(times * np.log1p(-risk)), 1)  # fmin takes 1 for 0 × infinity
    for given in (probability, ratio):
        if validation.is_series(given):
            from hazen_utils.models.inputs import frames

            return frames.Series(np.asarray(result), given.index, name=given.name)
    return draws.unwrapped(result)


def _place(numbers: object, position: int) -> str:
    if validation.is_series(numbers):
        return f" at {numbers.index.name or 'label'} {numbers.index[position]}"
    return f" at position {position}" if isinstance(numbers, np.ndarray) and numbers.ndim else ""
