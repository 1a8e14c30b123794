"""Right answers to D3, written differently from the solutions."""

import numpy as np
import pandas as pd


def weekly_risks(p_high, rate_high, rate_low, weeks):
    free = np.exp(-np.outer(range(weeks + 1), [rate_high, rate_low])) @ [p_high, 1 - p_high]
    return -np.diff(free)


def two_groups(start, limit, slope):
    excess = start - limit
    p_high = excess**2 / (excess**2 - slope)
    return {"rate_low": limit, "rate_high": limit + excess / p_high, "p_high": p_high}


def after_tolls(chances, values, tolls):
    return pd.Series(chances) @ pd.Series(values).sub(pd.Series(tolls), fill_value=0)


def lifetime_weeks(groups, chances, quality, tolls, stages, yearly_gamma):
    """Go forwards: the time spent waiting, and then what is left of the undisturbed lifetime."""
    gamma = yearly_gamma * 7 / 365.25
    mean_quality = sum(p * quality[end] for end, p in chances.items())
    mean_toll = sum(chances[end] * toll for end, toll in tolls.items())
    total = 0
    for share, rate in groups:
        p_rebleed = 1 - (gamma / (gamma + rate)) ** stages
        waiting = p_rebleed / rate
        total += share * (
            waiting + mean_quality * (stages / gamma - waiting) - p_rebleed * mean_toll
        )
    return total
