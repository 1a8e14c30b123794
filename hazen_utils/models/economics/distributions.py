"""Distributions for a probabilistic analysis, from the figures that a study reports.

scipy is imported where it is used, because loading it would slow every notebook's first cell.
"""

import math
from copy import deepcopy
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from hazen_utils.models.inputs import slips, validation

if TYPE_CHECKING:
    from scipy.stats._distn_infrastructure import rv_continuous_frozen

_Z = 1.959963984540054  # 95% of a normal distribution lies within this many deviations


def beta_distribution(mean: float, se: float) -> "rv_continuous_frozen":
    """Return the beta distribution with this mean and standard error, as scipy freezes it.

    It stays between 0 and 1, so it suits a probability or a utility.

    Examples
    --------
    >>> risk = beta_distribution(0.2, 0.04)
    >>> print(risk.mean().round(4), risk.std().round(4))
    0.2 0.04
    >>> rng = np.random.default_rng(1)  # one generator for all inputs keeps them independent
    >>> risk.rvs(1000, random_state=rng).shape
    (1000,)
    """
    from scipy import stats

    mean, se = validation.finite_number(mean, "The mean"), _standard_error(se)
    if not 0 < mean < 1:
        raise ValueError(
            f"The mean is {mean:g}, but a beta distribution's must be above 0 and below 1. "
            + _remedy_for(mean)
        )
    size = mean * (1 - mean) / se**2 - 1  # alpha + beta
    if size <= 1e-12:
        raise ValueError(
            f"The standard error is {se:g}, but with a mean of {mean:g} a beta distribution's must "
            f"be below {math.sqrt(mean * (1 - mean)):.4g}. Give it as a proportion, not a "
            "percentage, and divide a standard deviation by the square root of the sample size."
        )
    return _noting_seeds(stats.beta(mean * size, (1 - mean) * size))


def gamma_distribution(mean: float, se: float) -> "rv_continuous_frozen":
    """Return the gamma distribution with this mean and standard error, as scipy freezes it.

    It is never negative and has a long upper tail, so it suits a cost or a rate.

    Examples
    --------
    >>> cost = gamma_distribution(2000, 200)
    >>> print(cost.mean(), cost.std())
    2000.0 200.0
    """
    from scipy import stats

    mean, se = validation.finite_number(mean, "The mean"), _standard_error(se)
    if mean <= 0:
        raise ValueError(
            f"The mean is {mean:g}, but a gamma distribution's must be above 0. For a saving or a "
            "loss, draw its size and subtract it. For a certain 0, use the number itself."
        )
    return _noting_seeds(stats.gamma((mean / se) ** 2, scale=se**2 / mean))


def ratio_distribution(estimate: float, lower: float, upper: float) -> "rv_continuous_frozen":
    """Return the lognormal distribution of a hazard ratio, relative risk or odds ratio.

    Parameters
    ----------
    estimate
        The reported ratio. It becomes the median, so the mean is a little higher.
    lower, upper
        Its 95% interval, whose width on the log scale sets the spread.

    Warns
    -----
    UserWarning
        If, on the log scale, one limit is over half as far again from the estimate as the other,
        by more than rounding explains. No lognormal with that median has such an interval.

    Examples
    --------
    >>> ratio = ratio_distribution(0.8, 0.64, 1.0)
    >>> ratio.ppf([0.025, 0.5, 0.975]).round(4).tolist()
    [0.64, 0.8, 1.0]
    """
    from scipy import stats

    estimate = validation.finite_number(estimate, "The estimate")
    lower = validation.finite_number(lower, "The lower limit")
    upper = validation.finite_number(upper, "The upper limit")
    given = f"{estimate:g} ({lower:g} to {upper:g})"
    if min(estimate, lower, upper) <= 0:
        raise ValueError(
            f"A ratio and its limits must be above 0, but got {given}. If these are logarithms, "
            "take np.exp of each. If a limit was rounded to 0, give more of its digits."
        )
    if lower == upper:
        raise ValueError(f"The interval of {given} has no width. Use the number itself.")
    if not lower <= estimate <= upper:
        raise ValueError(
            f"The estimate must lie in its interval, but got {given}. "
            "Give the estimate, then the lower limit, then the upper."
        )
    below, above = math.log(estimate / lower), math.log(upper / estimate)
    distribution = stats.lognorm((below + above) / (2 * _Z), scale=estimate)
    # Rounding to two decimals can move each distance by 0.01, which matters in a narrow interval.
    if max(below, above) > 1.5 * min(below, above) + 0.02:
        low, high = distribution.interval(0.95)
        slips.warn(
            f"The interval of {given} is far from symmetric on the log scale, so the draws will "
            f"have a 95% interval of {low:.3g} to {high:.3g}. Check the three figures. To match "
            f"the limits instead, give {math.sqrt(lower * upper):.3g} as the estimate."
        )
    return _noting_seeds(distribution)


def _noting_seeds(distribution: "rv_continuous_frozen") -> "rv_continuous_frozen":
    """Have ``rvs`` note where its random numbers began, so that a seed used twice is noticed."""
    vars(distribution)["rvs"] = partial(_rvs, distribution)
    return distribution


def _rvs(distribution: Any, size: Any = None, random_state: Any = None) -> Any:
    rng = random_state
    if isinstance(rng, int | np.integer):
        rng = np.random.RandomState(rng)  # as scipy does
    if size is None or not isinstance(rng, np.random.RandomState | np.random.Generator):
        return type(distribution).rvs(distribution, size, random_state)
    seed = deepcopy(rng).bytes(16)
    numbers = type(distribution).rvs(distribution, size, rng)
    slips.Seeds.record(np.ravel(numbers), seed)
    return numbers


def _standard_error(se: float) -> float:
    if validation.non_negative(se, "The standard error") == 0:
        raise ValueError("The standard error is 0, so nothing is uncertain. Use the mean itself.")
    return float(se)


def _remedy_for(mean: float) -> str:
    if mean < 0:
        return "For a utility below 0, draw 1 - utility from gamma_distribution."
    if mean in (0, 1):
        return "For a value that is certain, use the number itself."
    return "Divide a percentage, and its standard error, by 100. For a cost use gamma_distribution."
