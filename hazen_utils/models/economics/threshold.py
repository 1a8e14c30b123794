"""Threshold analysis: the value of one input at which a decision changes."""

from collections.abc import Callable

import numpy as np

from hazen_utils.models.inputs import validation


def threshold(function: Callable[[float], float], low: float, high: float) -> float:
    """Return the input, between ``low`` and ``high``, at which ``function`` crosses zero.

    Parameters
    ----------
    function
        Takes the input and returns a difference between two options, in cost or in net benefit.
        If it crosses zero more than once, only one crossing is found: plot it first.
    low, high
        The range to search. The function must be above zero at one end and below at the other.

    Examples
    --------
    >>> def extra_cost(price):
    ...     return 2 * price - 450
    >>> round(threshold(extra_cost, 0, 1000), 2)
    225.0
    """
    from scipy.optimize import brentq  # here, because it is slow to import

    if not callable(function):
        raise ValueError(
            f"function is {function!r}, which cannot be called. Pass the function's name, "
            "without brackets after it."
        )
    low, high = validation.finite_number(low, "low"), validation.finite_number(high, "high")
    if low >= high:
        raise ValueError(f"low is {low:g}, but must be below high, which is {high:g}.")

    def difference(x: float) -> float:
        try:
            result = function(x)
        except Exception as error:
            error.add_note(f"This happened when threshold tried the value {x:g}.")
            raise
        if isinstance(result, bool | np.bool_):  # False would pass for a zero
            raise ValueError(f"The function returns {result}. Return a - b instead of a < b.")
        return validation.finite_number(result, f"The function's result at {x:g}")

    at_low, at_high = difference(low), difference(high)
    if np.sign(at_low) == np.sign(at_high):
        raise ValueError(
            f"The function is {at_low:g} at {low:g} and {at_high:g} at {high:g}, so it does not "
            "change sign between the ends. Try another range: there may be no threshold."
        )
    root = float(brentq(difference, low, high, xtol=1e-15 * (high - low), maxiter=500))
    if abs(difference(root)) > 1000 * max(abs(at_low), abs(at_high)):
        raise ValueError(
            f"The function changes sign near {root:g} by passing through infinity, not zero. "
            "An ICER does that where two effects are equal: search on net benefit instead."
        )
    return root
