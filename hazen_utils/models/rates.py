"""Conversions between a constant rate and the probability of an event within some time."""

import math

from hazen_utils.models import validation


def rate_to_probability(rate: float, time: float = 1.0) -> float:
    """Return the probability that an event with this rate happens within ``time``.

    Both use one unit: for a yearly rate, a month is ``time=1 / 12``.

    Examples
    --------
    >>> round(rate_to_probability(0.5, time=2), 4)
    0.6321
    """
    rate = validation.non_negative(rate, "The rate")
    time = validation.non_negative(time, "The time")
    return -math.expm1(-rate * time)  # 1 - exp(-rate * time), without losing digits


def probability_to_rate(probability: float, time: float = 1.0) -> float:
    """Return the constant rate that gives an event this probability within ``time``.

    Examples
    --------
    >>> round(probability_to_rate(0.6321, time=2), 3)
    0.5
    """
    probability = validation.probability(probability, "The probability")
    time = validation.positive(time, "The time")
    if probability == 1:
        raise ValueError("The probability is 1, and no finite rate makes an event certain.")
    return -math.log1p(-probability) / time
