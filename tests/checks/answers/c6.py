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


def gain_from_operating(steps, quality, risks, cycles):
    @cache
    def actions(state, n):
        rows = [steps[state]]
        if state in risks:
            rows.append({"Repaired": 1 - risks[state], "Dead": risks[state]})
        return [sum(p * value(end, n - 1) for end, p in row.items()) for row in rows]

    def value(state, n):
        return n and quality[state] + max(actions(state, n))

    return {state: actions(state, cycles)[1] - actions(state, cycles)[0] for state in risks}
