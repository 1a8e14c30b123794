"""Random stochastic trees, and two ways to value them that share no code with rollback."""

import numpy as np

from hazen_utils import Erlang, StochasticTree


def random_tree(seed, cyclic=True):
    """Return a tree with instantaneous states, tolls and, if asked, cycles and self-loops."""
    rng = np.random.default_rng(seed)
    names = [f"S{i}" for i in range(rng.integers(2, 7))]
    rates, chances, tolls, quality = {}, {}, {}, {"Dead": 0.0}
    for i, state in enumerate(names):
        targets = [to for to in (names if cyclic else names[i + 1 :]) if rng.random() < 0.7]
        weights = {to: rng.uniform(0.1, 2) for to in targets} | {"Dead": rng.uniform(0.1, 0.5)}
        tolls |= {(state, to): rng.uniform(0, 0.5) for to in weights if rng.random() < 0.4}
        if i != seed % 2 and rng.random() < 0.5:
            chances[state] = {to: w / sum(weights.values()) for to, w in weights.items()}
        else:
            rates[state], quality[state] = weights, rng.uniform(0.2, 1)
    return StochasticTree(rates, quality, chances, tolls)


def random_erlang(seed):
    rng = np.random.default_rng([seed, 1])
    return Erlang(int(rng.integers(1, 6)), rng.uniform(0.3, 3))


def expanded(tree, mortality):
    """Return the tree with a copy of every state for each stage, named "state@stage"."""
    rates, chances, tolls, quality = {}, {}, {}, {"Old age": 0.0}
    for k in range(1, mortality.stages + 1):
        for state, factor in tree.quality.items():
            older = f"{state}@{k + 1}" if k < mortality.stages else "Old age"
            exits = {f"{to}@{k}": rate for to, rate in tree.rates.get(state, {}).items()}
            rates[f"{state}@{k}"] = exits | {older: mortality.rate}
            quality[f"{state}@{k}"] = factor
        for state, exits in tree.chances.items():
            chances[f"{state}@{k}"] = {f"{to}@{k}": p for to, p in exits.items()}
        tolls |= {(f"{a}@{k}", f"{b}@{k}"): toll for (a, b), toll in tree.tolls.items()}
    return StochasticTree(rates, quality, chances, tolls)


def simulated(tree, start, patients, seed, mortality=None):
    """Return each patient's total, with a clock for every rate and a drawn date of death."""
    rng = np.random.default_rng(seed)
    rates, chances, quality, tolls = tree.rates, tree.chances, tree.quality, tree.tolls
    time_left = np.full(patients, np.inf)
    if mortality:
        time_left = rng.gamma(mortality.stages, 1 / mortality.rate, patients)
    totals, where = np.zeros(patients), np.full(patients, start, dtype=object)
    while (where != "Dead").any():
        for state, exits in (rates | chances).items():
            here = np.flatnonzero(where == state)
            weights = np.array(list(exits.values()))
            if state in chances:
                taken = rng.choice(len(exits), len(here), p=weights)
            else:
                clocks = rng.exponential(1 / weights, (len(here), len(exits)))
                stay = np.minimum(clocks.min(axis=1), time_left[here])
                totals[here] += quality[state] * stay
                time_left[here] -= stay
                where[here] = "Dead"  # unless there is time left to take a branch
                alive = time_left[here] > 0
                here, taken = here[alive], clocks.argmin(axis=1)[alive]
            totals[here] -= np.array([tolls.get((state, to), 0) for to in exits])[taken]
            where[here] = np.array(list(exits), dtype=object)[taken]
    return totals
