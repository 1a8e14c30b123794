from functools import cache

import pandas as pd


def value_of(steps, quality, state, cycles):
    @cache
    def value(s, n):
        return n and quality[s] + sum(p * value(end, n - 1) for end, p in steps[s].items())

    return value(state, cycles)


def values_after(steps, quality, cycles):
    return pd.Series({state: value_of(steps, quality, state, cycles) for state in steps})


def settled_values(steps, quality, tolerance):
    states = list(steps)
    matrix = pd.DataFrame(steps).T.reindex(index=states, columns=states).fillna(0).to_numpy()
    total = change = pd.Series(quality)[states].to_numpy()
    while abs(change).max() >= tolerance:
        change = matrix @ change
        total = total + change
    return dict(zip(states, total, strict=True))
