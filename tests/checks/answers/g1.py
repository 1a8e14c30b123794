import math

import numpy as np


def mean_utility(better, worse, years):
    """Cut off at -1, with arrays."""
    healthy = np.array(worse, dtype=float)
    negative = np.clip(healthy / (healthy - years), -1, 0)
    return (sum(better) / years + negative.sum()) / (len(better) + len(worse))


def patient_qalys(profiles, months, value_set):
    """Each visit counts for the time that is nearer to it than to any other."""
    levels = np.array([[int(digit) for digit in profile] for profile in profiles])
    lost = (levels == 2) @ value_set["level_2"] + (levels == 3) @ value_set["level_3"]
    once = np.cumsum([0, value_set["any_problem"], value_set["any_level_3"]])
    edges = [months[0], *np.convolve(months, [0.5, 0.5], "valid"), months[-1]]
    return (1 - lost - once[levels.max(axis=1) - 1]) @ np.diff(edges) / 12


def accepted_risk(ill_years, healthy_years, aversion):
    """The share of the weight that falls on the years given up."""
    if aversion == 0:
        return (ill_years - healthy_years) / ill_years
    at_end = math.exp(-aversion * ill_years)
    return (math.exp(-aversion * healthy_years) - at_end) / (1 - at_end)


def certain_years(rates, quality, order, start, p_die, aversion):
    """Recursion, and then bisection."""

    def value(state):
        if state == "Dead":
            return 0
        onward = sum(rate * value(end) for end, rate in rates[state].items())
        return (quality[state] + onward) / (sum(rates[state].values()) + aversion)

    wanted, low, high = (1 - p_die) * value(start), 0, 200
    while high - low > 1e-9:
        middle = (low + high) / 2
        is_short = (1 - math.exp(-aversion * middle)) / aversion < wanted
        low, high = (middle, high) if is_short else (low, middle)
    return low
