"""Right answers to D1, written differently from the solutions."""

import numpy as np
import pandas as pd


def first_event(exits):
    rates = pd.Series(exits)
    return rates / rates.sum()


def without_instant(exits, instant, chances):
    rates = pd.Series(exits)
    return rates.drop(instant).add(rates[instant] * pd.Series(chances), fill_value=0)


def roll_back(rates, chances, quality, order, passes):
    weights = pd.DataFrame(rates | chances).T.reindex(columns=[*order, "Dead"]).fillna(0)
    values = pd.Series(0.0, index=order)
    for state in order * passes:
        onward = weights.loc[state, order] @ values
        values[state] = (quality.get(state, 0) + onward) / weights.loc[state].sum()
    return values


def years_in(rates, chances, counted, start):
    weights = pd.DataFrame(rates | chances).T.fillna(0)
    states = list(weights.index)
    equations = np.diag(weights.sum(axis=1)) - weights.reindex(columns=states, fill_value=0)
    return np.linalg.solve(equations, np.isin(states, counted))[states.index(start)]
