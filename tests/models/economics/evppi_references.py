"""Decisions whose EVPPI is known, because the mean gain given the parameters has a formula.

Each takes a generator and a number of draws. It returns the parameters to learn, each strategy's
mean gain over doing nothing given those, and the noise that the other parameters add.
Run ``python -m tests.models.economics.evppi_references`` for the errors that ``evppi`` states.
"""

import numpy as np
import pandas as pd

from hazen_utils import evpi, evppi


def linear(rng, n):
    x = rng.normal(1, 1, n)
    return [x], [x], rng.normal(0, 2, n)


def u_shaped(rng, n):
    x = rng.normal(size=n)
    return [x], [x**2 - 1], rng.normal(0, 2, n)


def wavy(rng, n):
    x = rng.normal(size=n)
    return [x], [np.sin(4 * x)], rng.normal(size=n)


def step(rng, n):
    x = rng.random(n)
    return [x], [np.where(x > 0.8, 2, -1)], rng.normal(size=n)


def skewed(rng, n):
    x = rng.lognormal(0, 1, n)
    return [x], [x - 2], x * rng.normal(size=n)


def very_skewed(rng, n):
    x = rng.lognormal(0, 3, n)
    return [x], [np.log(x) - 1], rng.normal(0, 3, n)


def discrete(rng, n):
    x = rng.integers(0, 5, n)
    return [x], [np.array([-1, 1, -2, 0.5, -1])[x]], rng.normal(0, 2, n)


def rarely_not_zero(rng, n):
    x = (rng.random(n) < 0.05) * rng.gamma(4, 2, n)
    return [x], [x - 1], rng.normal(size=n)


def interacting(rng, n):
    x, y = rng.normal(size=(2, n))
    return [x, y], [x * y], rng.normal(size=n)


def correlated(rng, n):
    x = rng.normal(size=n)
    y = x + rng.normal(0, 0.1, n)
    return [x, y], [10 * (y - x)], rng.normal(size=n)


def three_interacting(rng, n):
    x, y, z = rng.normal(size=(3, n))
    return [x, y, z], [x * y * z], rng.normal(size=n)


def mixed_kinds(rng, n):
    x, y, z = rng.integers(0, 2, n), rng.gamma(2, 1, n), rng.beta(2, 8, n)
    return [x, y, z], [(2 * x - 1) * np.sqrt(y) - 3 * z], rng.normal(size=n)


def one_of_three_matters(rng, n):
    x, y, z = rng.normal(size=(3, n))
    return [x, y, z], [np.cos(2 * y)], rng.normal(size=n)


def five_strategies(rng, n):
    x, y = rng.normal(size=(2, n))
    return [x, y], [x, y - 0.3, 0.5 - x**2, np.abs(x * y) - 1], rng.normal(size=(4, n))


def irrelevant(rng, n):
    return [rng.lognormal(size=n)], [np.zeros(n)], rng.normal(size=n)


def three_irrelevant(rng, n):
    return list(rng.lognormal(size=(3, n))), [np.zeros(n)] * 3, rng.standard_t(4, (3, n))


CASES = [
    *(linear, u_shaped, wavy, step, skewed, very_skewed, discrete, rarely_not_zero),
    *(interacting, correlated, three_interacting, mixed_kinds, one_of_three_matters),
    *(five_strategies, irrelevant, three_irrelevant),
]


def exact(case):
    means = np.array(case(np.random.default_rng(0), 1_000_000)[1])
    return np.maximum(means.max(axis=0), 0).mean() - max(means.mean(axis=1).max(), 0)


def estimated(case, draws, seed):
    """Return the EVPPI and the EVPI."""
    parameters, means, noise = case(np.random.default_rng(seed), draws)
    effects = pd.DataFrame((np.array(means) + noise).T).assign(nothing=0)
    learnt = pd.DataFrame(np.transpose(parameters))
    return evppi(0 * effects, effects, learnt, [1])[1], evpi(0 * effects, effects, [1])[1]


if __name__ == "__main__":
    print("Error as a percentage of the EVPI, over 20 seeds: mean, root mean square and worst")
    for case in CASES:
        truth, row = exact(case), f"{case.__name__:22}"
        for draws in (1000, 10_000):
            partial, whole = np.transpose([estimated(case, draws, seed) for seed in range(1, 21)])
            errors = 100 * (partial - truth) / whole.mean()
            summary = errors.mean(), np.sqrt((errors**2).mean()), np.abs(errors).max()
            row += f"{draws:>10,} draws:" + "".join(f"{figure:6.1f}" for figure in summary)
        print(row)
