"""Conversions between a constant rate and the probability of an event within some time."""

from typing import overload

import numpy as np

from hazen_utils.models import draws, validation
from hazen_utils.models.draws import Uncertain
from hazen_utils.models.validation import Array


@overload
def rate_to_probability(rate: float, time: float = 1.0) -> float: ...
@overload
def rate_to_probability(rate: Array, time: float = 1.0) -> Array: ...
def rate_to_probability(rate: Uncertain, time: float = 1.0) -> Uncertain:
    """Return the probability that an event with this rate happens within ``time``.

    Both use one unit: for a yearly rate, a month is ``time=1 / 12``. An array of rates gives
    an array of probabilities.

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
    probability = draws.checked(validation.probability, probability, "The probability")
    time = validation.positive(time, "The time")
    if np.any(probability == 1):
        raise ValueError("The probability is 1, and no finite rate makes an event certain.")
    return draws.unwrapped(-np.log1p(-probability) / time)
