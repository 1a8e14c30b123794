"""Right answers to B1, written differently from the solutions."""

import pandas as pd


def roll_back(p_dvt, p_bleed, payoff):
    paths = {
        "Both": p_dvt * p_bleed,
        "DVT": p_dvt * (1 - p_bleed),
        "Bleed": (1 - p_dvt) * p_bleed,
    }
    paths["Neither"] = 1 - sum(paths.values())
    return sum(paths[end] * value for end, value in payoff.items())


def icer(cost_new, qaly_new, cost_old, qaly_old):
    return (cost_old - cost_new) / (qaly_old - qaly_new)


def net_benefits(costs, qalys, willingness_to_pay):
    return pd.Series(qalys) * willingness_to_pay - pd.Series(costs)


def highest_price(price, extra_cost, extra_qalys, willingness_to_pay):
    saved_elsewhere = price - extra_cost
    return saved_elsewhere + extra_qalys * willingness_to_pay
