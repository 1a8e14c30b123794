import pandas as pd


def probability_of_death(risks):
    dead = 0
    for risk in risks:
        dead += (1 - dead) * risk
    return dead


def collapse(tree):
    return pd.DataFrame(tree.paths(), columns=["end", "p"]).groupby("end")["p"].sum()


def lifetimes(steps, quality, order):
    def lifetime(state):
        exits = {end: p for end, p in steps[state].items() if end != state}
        onward = sum(p * lifetime(end) for end, p in exits.items() if end != "Dead")
        return (quality[state] + onward) / sum(exits.values())

    return {state: lifetime(state) for state in order}
