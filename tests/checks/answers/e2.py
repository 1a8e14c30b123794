"""Right answers to E2, written differently from the solutions."""

import pandas as pd


def frontier_icers(costs, qalys):
    table = pd.DataFrame({"cost": costs, "qalys": qalys}).sort_values("cost")
    table = table[table["qalys"] == table["qalys"].cummax()]
    while True:
        icers = table["cost"].diff() / table["qalys"].diff()
        beaten = icers > icers.shift(-1)
        if not beaten.any():
            return icers  # with NaN for the cheapest
        table = table[~beaten]


def net_benefits(costs, qalys, threshold):
    return threshold * pd.Series(qalys) - pd.Series(costs)


def chance_of_being_best(benefits):
    wins = dict.fromkeys(range(len(benefits[0])), 0)
    for row in benefits.tolist():
        wins[row.index(max(row))] += 1 / len(benefits)
    return wins


def value_of_information(benefits):
    choice = benefits.sum(axis=0).argmax()
    return sum(max(row) - row[choice] for row in benefits) / len(benefits)
