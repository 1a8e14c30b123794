"""A risk that falls with time, made of two constant rates."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from hazen_utils.models.inputs import validation
from hazen_utils.models.inputs.validation import Array
from hazen_utils.models.survival.mortality import checked_times


@dataclass(frozen=True)
class TwoGroupHazard:
    """A hidden mix of high-risk and low-risk patients, each group with a constant rate.

    The high-risk patients have their events sooner, so the hazard among the rest keeps falling.

    Parameters
    ----------
    p_high
        The share of patients who are at high risk at time 0.
    rate_high, rate_low
        The rate of the event in each group.

    Examples
    --------
    >>> TwoGroupHazard.from_curve(start=1.0, limit=0.5, slope=-0.25)
    TwoGroupHazard(p_high=0.5, rate_high=1.5, rate_low=0.5)
    """

    p_high: float
    rate_high: float
    rate_low: float

    def __post_init__(self) -> None:
        p_high = validation.probability(self.p_high, "The share at high risk")
        object.__setattr__(self, "p_high", p_high)  # without any rounding error beyond 0 or 1
        high = validation.non_negative(self.rate_high, "The high rate")
        low = validation.non_negative(self.rate_low, "The low rate")
        if high < low:
            raise ValueError(f"The high rate, {high}, is below the low rate, {low}.")

    @classmethod
    def from_curve(cls, *, start: float, limit: float, slope: float) -> "TwoGroupHazard":
        """Return the mix whose hazard curve has these three features.

        Parameters
        ----------
        start, limit
            The hazard at time 0, and the lower one that it settles to.
        slope
            The hazard's change per unit of time at time 0, which is negative.
        """
        start = validation.non_negative(start, "The hazard's start")
        limit = validation.non_negative(limit, "The hazard's limit")
        slope = validation.finite_number(slope, "The hazard's slope")
        impossible = "No mixture of two groups has this hazard, because a mixture's always falls"
        if start <= limit:
            raise ValueError(f"{impossible}: the start, {start}, must be above the limit, {limit}.")
        if slope >= 0:
            raise ValueError(f"{impossible}: the slope, {slope}, must be negative.")
        fall = start - limit
        rate_high = start - slope / fall
        return cls(fall / (rate_high - limit), rate_high, limit)

    def survival(self, time: ArrayLike) -> Array:
        """Return the probability that the event has not happened by each ``time``."""
        times = checked_times(time)
        high = self.p_high * np.exp(-self.rate_high * times)
        low = (1 - self.p_high) * np.exp(-self.rate_low * times)
        return high + low

    def hazard(self, time: ArrayLike) -> Array:
        """Return the rate of the event at each ``time``, among those who have not yet had it."""
        # On the scale of log odds, so that late times do not give 0 / 0.
        excess = self.rate_high - self.rate_low
        with np.errstate(divide="ignore", over="ignore"):
            log_odds = np.log(self.p_high) - np.log1p(-self.p_high) - excess * checked_times(time)
            still_high: Array = 1 / (1 + np.exp(-log_odds))
        return self.rate_low + excess * still_high
