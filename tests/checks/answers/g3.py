import numpy as np
from scipy import stats


def discounted_total(pfs, overall, reward_free, reward_progressed, rate):
    """Everyone alive gets the reward of Progressed, and the progression-free get the difference."""
    rows = reward_progressed * np.array(overall) + (reward_free - reward_progressed) * np.array(pfs)
    return np.polyval(np.convolve(rows, [0.5, 0.5], "valid")[::-1], 1 / (1 + rate))


def cure_log_likelihood(events, censored, cured, rate):
    uncured = stats.expon(scale=1 / rate)
    seen = uncured.logpdf(events) + np.log1p(-cured)
    return seen.sum() + np.log1p((cured - 1) * uncured.cdf(censored)).sum()


def with_floor(curve, population):
    hazards = np.maximum(-np.diff(np.log(curve)), -np.log1p(-np.array(population)))
    return np.exp(-np.append(0, hazards.cumsum()))


def state_shares(pfs, overall):
    """Trust progression-free survival."""
    return np.diff([pfs, np.maximum(pfs, overall)], axis=0, prepend=0, append=1).T
